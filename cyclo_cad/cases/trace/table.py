"""The layout of a CSV file as servo tools and spreadsheets save it: separator, title lines, headings, units row."""

from __future__ import annotations

import csv
import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.cases.trace.headings import TIME_NAMES, Column, column_of, is_unit
from cyclo_cad.errors import InputError, quoted

MAX_BYTES = 300_000_000
MAX_LINES = 12_000_000
MAX_LINE_LENGTH = 100_000
MAX_COLUMNS = 1000
MAX_TITLE_LINES = 500

SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|", SPACES)  # of two that fit equally, the first
_USUAL_TITLE_LINES = 20
_TELLING_COLUMNS = 50  # enough to tell headings and units from a title
_BLOCK_LENGTH = 1 << 18
_NUMERIC = re.compile(r"[-+−]?[.,]?[0-9][-+0-9.,:/'’\seETZ]*(?:[AP]M)?")
_SPACED_CELL = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?[\[(][^\[\]()]*[\])])?|\S+')
_COMMENT = re.compile(r"#(?:\s|$)")  # not #N/A
_NO_VALUE = re.compile(r"#N/?[AV]|#[A-Z/0]+[!?]|(?i:nan|-?inf)")
# A comment sign, or a title's quote that the next lines do not close.
_BEFORE_HEADINGS = re.compile(r'^(?:#+|%|//) ?(?=[\w"])(?!N/?[AV]\b|[A-Z/0]+[!?])|^"(?=(?:[^"\n]*\n){3})', re.M)
_END_LINES = re.compile(r"(?:\n[^\n\t,;|#\"0-9]*[\t,;|]*){1,20}\Z")  # such as "End of data"


class Row(NamedTuple):
    line: int
    cells: list[str]


class Block(NamedTuple):
    """Whole lines of the table's body."""

    first_line: int
    text: str


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    sha256: str
    separator: str
    columns: tuple[Column, ...]
    text: str = field(repr=False)
    body_line: int  # where the rows begin

    def find(self, *names: str) -> Column | None:
        """Return the column of the first of these names that one has, with or without its unit."""
        for name in names:
            found = [column for column in self.columns if column.heading and column.answers_to(name)]
            if len(found) > 1:
                first, second = (f"{column.position + 1} ({quoted(column.heading)})" for column in found[:2])
                raise InputError(f"{self.name}: columns {first} and {second} could both be {quoted(name)}; rename one")
            if found:
                return found[0]
        return None

    def named(self, name: str) -> Column:
        column = self.find(name)
        if column is None:
            raise InputError(f"{self.name}: there is no column {quoted(name)}. {self.listing}")
        return column

    @property
    def listing(self) -> str:
        shown = ", ".join(quoted(column.heading) for column in self.columns[:20])
        return f"The columns are {shown}{', ...' if len(self.columns) > 20 else ''}."

    def blocks(self) -> Iterator[Block]:
        start, line = 0, self.body_line
        for _ in range(line - 1):
            start = _line_end(self.text, start)
        while start < len(self.text):
            end = _line_end(self.text, start + _BLOCK_LENGTH)
            if self.text.find('"', start, end) >= 0:
                end = self._past_open_quote(start, end)
            yield Block(line, self.text[start:end])
            start, line = end, line + self.text.count("\n", start, end)

    def _past_open_quote(self, start: int, end: int) -> int:
        closing = self.text.find('"', end, end + MAX_LINE_LENGTH)
        return _line_end(self.text, closing) if self.text.count('"', start, end) % 2 and closing >= 0 else end

    def rows(self, block: Block) -> Iterator[Row]:
        """Yield the rows that hold data, leaving out empty ones, comments and repeated headings."""
        headings = [column.heading for column in self.columns]
        for row in _rows(block.text, block.first_line, self.separator, self.name):
            if _COMMENT.match(row.cells[0]) or row.cells == headings:
                continue
            if any("\n" in cell and self.separator in cell and _has_row(cell, self.separator) for cell in row.cells):
                raise self.error_at(row.line, "a quote opens here and takes in the rows below; close it")
            if len(row.cells) > len(headings) or (self.separator == SPACES and len(row.cells) < len(headings)):
                hint = "; with decimal commas, separate the columns by semicolons" if self.separator == "," else ""
                raise self.error_at(row.line, f"{len(row.cells)} cells stand under {len(headings)} headings{hint}")
            yield row

    def error_at(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")

    def error(self, row: int, cause: str) -> InputError:
        """Return an error that names the line of a data row, counted from 0."""
        rows = (found for block in self.blocks() for found in self.rows(block))
        return self.error_at(next(islice(rows, row, None)).line, cause)


def open_table(path: Path, time_names: Sequence[str] = TIME_NAMES) -> Table:
    """Find a file's headings. Among title lines that look like headings, those with a time column are preferred."""
    name = str(path)
    text, digest = _text_of(path)
    best = _best_header(text, time_names)
    if best is None:
        raise InputError(
            f"{name}: found no headings with numbers below them in the first {MAX_TITLE_LINES} lines. "
            "A table starts with a line such as 'time [s],input_speed [rpm],torque [Nm]'."
        )
    if len(best.headings) > MAX_COLUMNS:
        raise InputError(f"{name}: the table has more than the limit of {MAX_COLUMNS} columns")
    return Table(name, digest, best.separator, best.columns(), text, best.first_row.line)


def _text_of(path: Path) -> tuple[str, str]:
    data = files.read_bytes(path, MAX_BYTES)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: this is a workbook or an archive; save the table as CSV")
    digest = hashlib.sha256(data).hexdigest()
    text = files.decode(data, str(path))
    del data
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: the file has more than the limit of {MAX_LINES} lines")
    start = 0
    while len(text) - start > MAX_LINE_LENGTH:
        end = text.rfind("\n", start, start + MAX_LINE_LENGTH + 1)
        if end < 0:
            line = text.count("\n", 0, start) + 1
            raise InputError(f"{path}, line {line}: this line is over the limit of {MAX_LINE_LENGTH} characters")
        start = end + 1
    ending = _END_LINES.search(text, max(len(text) - 1000, 0))
    if ending and ending[0].strip():
        text = text[: ending.start()]
    return text.rstrip("\x1a").lstrip("\ufeff"), digest


class _Header(NamedTuple):
    """A line that could be the headings."""

    separator: str
    headings: list[str]
    units: list[str]
    first_row: Row

    def columns(self) -> tuple[Column, ...]:
        units = self.units + [""] * len(self.headings)
        return tuple(column_of(position, text, units[position]) for position, text in enumerate(self.headings))

    def rank(self, time_names: Sequence[str]) -> tuple[bool, bool, int]:
        has_numbers = sum(map(_is_numeric, self.first_row.cells)) > 1
        columns = [column_of(*entry) for entry in enumerate(self.headings[:_TELLING_COLUMNS])]
        has_time = any(column.answers_to(name) for column in columns for name in time_names)
        return has_time, has_numbers, -self.first_row.line


def _best_header(text: str, time_names: Sequence[str]) -> _Header | None:
    for count in (_USUAL_TITLE_LINES, MAX_TITLE_LINES):
        head = "\n".join(text[: 10 * MAX_LINE_LENGTH].split("\n", count + 3)[: count + 3])
        headers = (header for separator in _SEPARATORS for header in _headers(head, separator))
        best = max(headers, key=lambda header: header.rank(time_names), default=None)
        if best and all(best.rank(time_names)[:2]):
            break
    return best


def _headers(head: str, separator: str) -> Iterator[_Header]:
    """Yield rows of words that have numbers below them, the likelier first. A units row may stand between."""
    try:
        found = list(_rows(_BEFORE_HEADINGS.sub("", head), 1, separator, "", strict=False))
    except InputError:
        return
    rows = [row for row in found if any(cell.strip("-=#") for cell in row.cells)]  # not the rule under the headings
    has_data = [any(_is_numeric(cell) or _NO_VALUE.fullmatch(cell) for cell in row.cells) for row in rows]
    starts = [index for index in range(1, len(rows)) if has_data[index] and not has_data[index - 1]]
    for start in starts[:20]:
        units: list[str] = []
        for index in reversed(range(max(start - 3, 0), start)):
            cells = rows[index].cells
            if has_data[index]:
                break
            if index and not units and not has_data[index - 1] and any(map(is_unit, cells[:_TELLING_COLUMNS])):
                units = cells
            elif len(cells) > 1:
                yield _Header(separator, cells, units, rows[start])


def _rows(text: str, first_line: int, separator: str, name: str, strict: bool = True) -> Iterator[Row]:
    """Yield the rows that are not empty, without empty cells at their ends."""
    lines = text.split("\n")
    if separator == SPACES:
        spaced = ([cell.strip('"') for cell in _SPACED_CELL.findall(line)] for line in lines)
        yield from (Row(line, cells) for line, cells in enumerate(spaced, first_line) if cells)
        return
    # A line of its own for the end shows whether a quote was still open there.
    reader = csv.reader((line + "\n" for line in [*lines, ""]), delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for raw in reader:
            if strict and raw and reader.line_num > len(lines):
                raise csv.Error
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error:
        raise InputError(f"{name}, line {line}: a quote opens here and is never closed") from None


def _has_row(cell: str, separator: str) -> bool:
    return any(sum(map(_is_numeric, line.split(separator))) > 1 for line in cell.split("\n")[1:])


def _is_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def _line_end(text: str, position: int) -> int:
    return text.find("\n", position) + 1 or len(text)
