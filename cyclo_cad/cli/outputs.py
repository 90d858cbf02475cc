"""The files that a check writes. A build server must never find an earlier run's pass in them."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cyclo_cad.errors import InputError


class Output(NamedTuple):
    suffixes: tuple[str, ...]
    start: bytes  # a pattern for how every such file of ours begins


OUTPUTS = {
    "--report": Output((".html", ".htm"), rb"<!DOCTYPE html>.*Gearbox calculation report</title>"),
    "--junit": Output((".xml",), rb'<\?xml[^>]*>\s*<testsuites name="cyclo-cad verify"'),
    "--csv": Output((".csv",), rb"(\xef\xbb\xbf)?label,designation,maker,"),
}
_START_BYTES = 8000


def remove_earlier(words: Sequence[str]) -> None:
    """Remove the results of an earlier run. This comes before the arguments are parsed, as they may be refused."""
    if "-h" in words or "--help" in words:
        return
    kept = []
    for option, path in _named(words):
        if path.suffix.lower() in OUTPUTS[option].suffixes and _is_ours(option, path):
            try:
                Path(os.path.realpath(path)).unlink()
            except OSError as error:
                kept.append(f"{path}: cannot remove an earlier run's result: {error.strerror}")
    if kept:
        raise InputError("; ".join(kept))


def require_fit(option: str, path: Path, inputs: Sequence[Path]) -> None:
    """Refuse a name under which an output would replace an input."""
    suffixes = OUTPUTS[option].suffixes
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: end the name of the {option} file with {suffixes[0]}")
    if os.path.realpath(path) in map(os.path.realpath, inputs):
        raise InputError(f"{path}: this is an input; give the {option} file another name")
    # Angles and traces are CSV files too, and only the document knows which.
    if option == "--csv" and os.path.isfile(path) and path.stat().st_size and not _is_ours(option, path):
        raise InputError(f"{path}: this is no gearbox list, and may be an input; remove it, or give another name")


def _named(words: Sequence[str]) -> Iterator[tuple[str, Path]]:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        option, equals, value = word.partition("=")
        if word == "--":
            return
        if option in OUTPUTS:
            yield option, Path(value if equals else following)


def _is_ours(option: str, path: Path) -> bool:
    with suppress(OSError):
        if os.path.isfile(path):
            with path.open("rb") as file:
                return bool(re.match(OUTPUTS[option].start, file.read(_START_BYTES), re.DOTALL))
    return False
