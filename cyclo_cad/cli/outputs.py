"""The files that a check writes. A build server must never find an earlier run's pass in them."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.errors import InputError


class Output(NamedTuple):
    suffixes: tuple[str, ...]
    start: bytes  # a pattern for how every such file of ours begins


# With a column of the user's own, a list is no longer ours.
_OUR_LIST = (
    rb"(\xef\xbb\xbf)?label,designation,maker,mass_kg,adapter,verdict,governing_check,utilisation,not_requested,"
    rb"edition,catalogue_version(,unanswered)?\r?\n"
)
_OUR_BILL = rb"(\xef\xbb\xbf)?Item,Quantity,Part number,Description,Mass each \(kg\),Used on,Verdict,Remarks\r?\n"
OUTPUTS = {
    "--report": Output((".html", ".htm"), rb"<!DOCTYPE html>.*Gearbox calculation report</title>"),
    "--junit": Output((".xml",), rb'<\?xml[^>]*>\s*<testsuites name="cyclo-cad verify"'),
    "--csv": Output((".csv",), _OUR_LIST),
    "--bill": Output((".csv",), _OUR_BILL),
}
_ANY_JUNIT = rb"(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<testsuite"
_START_BYTES = 8000


def remove_earlier(words: Sequence[str]) -> None:
    """Remove the results of an earlier run. This comes before the arguments are parsed, as they may be refused."""
    if "-h" in words or "--help" in words:
        return
    kept = []
    for option, path in _named(words):
        if path.suffix.lower() in OUTPUTS[option].suffixes and _starts_as(OUTPUTS[option].start, path):
            try:
                Path(os.path.realpath(path)).unlink()
            except OSError as error:
                kept.append(f"{path}: cannot remove an earlier run's result: {error.strerror}")
    if kept:
        raise InputError("; ".join(kept))


def require_fit(named: Mapping[str, Path | None], inputs: Sequence[Path]) -> None:
    """Refuse, before any work, what the names alone tell. `named` has each option's file."""
    files.note_inputs(inputs)
    given = {option: path for option, path in named.items() if path}
    for option, path in given.items():
        if path.suffix.lower() not in (suffixes := OUTPUTS[option].suffixes):
            raise InputError(f"{path}: end the name of the {option} file with {suffixes[0]}")
    files.require_outputs(list(given.values()))
    # Angles and traces are CSV files too, and those of another document are as dear as this one's.
    for option, kind in (("--csv", "gearbox list"), ("--bill", "bill of materials")):
        if (csv := given.get(option)) and _holds_other_than(OUTPUTS[option].start, csv):
            raise InputError(
                f"{csv}: this is no {kind} as we write it, and may be an input; give the {option} file another name"
            )


def may_be_unread_input(junit: Path) -> bool:
    """A run that ends early has not met all its inputs. Only test results are surely none of them."""
    return _holds_other_than(_ANY_JUNIT, junit)


def _named(words: Sequence[str]) -> Iterator[tuple[str, Path]]:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        option, equals, value = word.partition("=")
        if word == "--":
            return
        if option in OUTPUTS:
            yield option, Path(value if equals else following)


def _holds_other_than(start: bytes, path: Path) -> bool:
    return os.path.isfile(path) and path.stat().st_size > 0 and not _starts_as(start, path)


def _starts_as(start: bytes, path: Path) -> bool:
    with suppress(OSError):
        if os.path.isfile(path):
            with path.open("rb") as file:
                return bool(re.match(start, file.read(_START_BYTES), re.DOTALL))
    return False
