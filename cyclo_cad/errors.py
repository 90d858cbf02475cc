"""The one error that users see."""

from collections.abc import Iterable

BAD_INPUT = 2  # its exit status


class InputError(ValueError):
    """Something that the user can put right. The message names the place and the cause."""


def quoted(text: str, limit: int = 60) -> str:
    """Return a user's text for a message: on one line, escaped and short."""
    return repr(text if len(text) <= limit else text[:limit] + "...")


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """Return a sentence that names the nearest of the known words, or all of them."""
    import difflib

    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    near = difflib.get_close_matches(wrong[:80].casefold(), by_folded, n=3)
    if near:
        return f"Did you mean {' or '.join(by_folded[name] for name in near)}?"
    return f"Choose from {', '.join(names)}."
