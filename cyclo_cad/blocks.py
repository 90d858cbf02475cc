"""The blocks that a command's short form is made of. `cli/screen.py` fits them to a screen.

They are plain JSON, so that they can come out of another process. Each entry has a turn: those of ALWAYS are shown
even if they overflow the screen, and the others get what room is left, in turn.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal, TypedDict

CUT = "[...]"
# The turns. Entries of one block and one turn come together, so rows that may come one by one count up from theirs.
ALWAYS = 0
SOON = 1000
SPACING = 2000  # blank lines: around the tables, or if there is room between all blocks
LATER = 3000
LAST = 4000
NEVER = 5000

Kind = Literal["verdict", "text", "list", "table"]

FULL_STOP = r"(?<!\b[A-Z])(?<!\b[A-Z][a-z])(?<!\bFig)(?<!\.[a-z])\."  # not that of "J.", "No.", "Fig." or "e.g."
_SENTENCE_END = re.compile(rf"{FULL_STOP} (?=[A-Z])")


class Entry(TypedDict):
    cells: list[str]  # one, but for a table's row
    turn: int
    start: str  # if there is one, it is shown until the entry has its turn


class Block(TypedDict):
    kind: Kind
    heading: str
    entries: list[Entry]
    name: str  # what its entries are called where they are not shown
    columns: list[str]
    right: list[int]  # the columns of numbers
    spare: list[int]  # the columns that a narrow screen does without, in that order


def entry(text: str, turn: int = ALWAYS, start: str = "") -> Entry:
    return Entry(cells=[text], turn=turn, start=start)


def row(cells: Sequence[str], turn: int = ALWAYS) -> Entry:
    return Entry(cells=list(cells), turn=turn, start="")


def shortened(text: str, start: str, turn: int = SOON) -> Entry:
    """Return an entry of which the start, at least, is shown. That a figure is an estimate is never cut off."""
    if len(start) + len(CUT) >= len(text) or text.count("estimate") > start.count("estimate"):
        return entry(text)
    return entry(text, turn, start)


def first_sentence(text: str) -> str:
    return text[: end.start() + 1] if (end := _SENTENCE_END.search(text)) else text


def verdict(text: str) -> Block:
    """It is said again at the end, if it would scroll away."""
    return _block("verdict", "", [entry(text)], "")


def paragraph(texts: Iterable[str], name: str = "", turn: int = ALWAYS) -> Block:
    return _block("text", "", [entry(text, turn) for text in texts if text], name)


def listing(heading: str, entries: Iterable[str | Entry], turn: int = ALWAYS, name: str = "") -> Block:
    listed = [entry(one, turn) if isinstance(one, str) else one for one in entries]
    return _block("list", heading, listed, name or heading[:1].lower() + heading[1:])


def cautions(heading: str, texts: Iterable[str]) -> Block:
    """Each is shown. Where room is short, that is its first sentence, which names the cause."""
    return listing(heading, [shortened(text, first_sentence(text)) for text in texts])


def table(
    columns: Sequence[str],
    rows: Iterable[Entry],
    name: str = "",
    right: Sequence[int] = (),
    spare: Sequence[int] = (),
    heading: str = "",
) -> Block:
    block = _block("table", heading, list(rows), name)
    block["columns"], block["right"], block["spare"] = list(columns), list(right), list(spare)
    return block


def not_shown(*names: str) -> Block:
    """Name what only the full form has."""
    return _block("text", "", [entry("", NEVER)] if any(names) else [], ", ".join(filter(None, names)))


def _block(kind: Kind, heading: str, entries: list[Entry], name: str) -> Block:
    return Block(kind=kind, heading=heading, entries=entries, name=name, columns=[], right=[], spare=[])
