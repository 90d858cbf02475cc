"""A table in a CSV file or a workbook: its columns, and its rows in blocks."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files
from cyclo_cad.cases.trace.cells import is_numeric
from cyclo_cad.cases.trace.column_units import is_unit
from cyclo_cad.cases.trace.headings import Column, column_of
from cyclo_cad.cases.trace.layout import MAX_TITLE_LINES, Layout, Names, find_layout, first_lines
from cyclo_cad.cases.trace.rows import Row, is_rule, split_rows
from cyclo_cad.cases.trace.text import MAX_LINE_LENGTH, Sheet, decoded, tidied
from cyclo_cad.cases.trace.twincat import scope_layout
from cyclo_cad.errors import InputError, quoted

MAX_BYTES = 300_000_000
MAX_COLUMNS = 1000

_BLOCK_LENGTH = 1 << 18


class Block(NamedTuple):
    """Whole lines of the table's body."""

    first_line: int
    text: str


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    sha256: str
    layout: Layout
    sheet: Sheet = field(repr=False)
    other_sheets: tuple[str, ...] = ()  # that are not empty

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.layout.columns

    @property
    def separator(self) -> str:
        return self.layout.separator

    def find(self, *names: str) -> Column | None:
        """Return the column of the first of these names that one has, with or without its unit."""
        for name in names:
            found = [column for column in self.columns if column.name and column.answers_to(name)]
            if len(found) > 1:
                first, second = (f"{column.position + 1} ({quoted(column.heading)})" for column in found[:2])
                raise InputError(
                    f"{self.name}: columns {first} and {second} could both be {quoted(name)}; "
                    "rename the one that is not to be read"
                )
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

    def title_lines(self) -> dict[int, str]:
        """Return the lines before the first row, but for the headings and units."""
        lines = dict(enumerate(first_lines(self.sheet.text, self.layout.body_line - 1), 1))
        for row in self.layout.heading_rows:
            for line in range(row.line, row.line + "".join(row.cells).count("\n") + 1):
                lines.pop(line, None)
        return lines

    @cached_property
    def title_rows(self) -> list[Row]:
        lines = self.title_lines().items()
        return [row for line, text in lines for row in split_rows(text, line, self.separator, strict=False)]

    def text_at(self, line: int) -> str:
        if line < self.layout.body_line:
            return first_lines(self.sheet.text, line)[-1]
        block = next(block for block in self.blocks() if line < block.first_line + _line_count(block.text))
        return block.text.split("\n")[line - block.first_line]

    def row_at(self, line: int) -> Row:
        return next(split_rows(self.text_at(line), line, self.separator, strict=False), Row(line, []))

    def earlier_table_line(self) -> int:
        """Return where a title line has several headings with units, and numbers below it; else 0."""
        for heading, below in pairwise(self.title_rows):
            is_headed = sum(is_unit(column_of(0, cell).unit) for cell in heading.cells[:MAX_COLUMNS]) > 1
            if is_headed and not any(map(is_numeric, heading.cells)) and sum(map(is_numeric, below.cells)) > 1:
                return heading.line
        return 0

    def blocks(self) -> Iterator[Block]:
        text, start, line = self.sheet.text, 0, self.layout.body_line
        for _ in range(line - 1):
            start = _line_end(text, start)
        while start < len(text):
            end = _line_end(text, start + _BLOCK_LENGTH)
            if text.find('"', start, end) >= 0:
                end = _past_open_quote(text, start, end)
            yield Block(line, text[start:end])
            start, line = end, line + text.count("\n", start, end)

    def rows(self, block: Block) -> Iterator[Row]:
        """Yield the rows that hold anything."""
        for row in split_rows(block.text, block.first_line, self.separator, self.name):
            if any("\n" in cell and self.separator in cell and _has_row(cell, self.separator) for cell in row.cells):
                raise self.error_at(row.line, "a quote opens here and takes in the rows below; close it")
            if not is_rule(row):
                yield row

    def error_at(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")


def open_table(path: Path, names: Names, title: str = "", choosing: str = "keep only one in the workbook") -> Table:
    """Find the table that has these columns. `title` names a workbook's sheet, and `choosing` tells how to."""
    sheets, digest = _sheets(path)
    filled = [sheet for sheet in sheets if sheet.text and not sheet.text.isspace()]
    asked = [sheet for sheet in sheets if not title or sheet.title.strip().casefold() == title.strip().casefold()]
    if not asked:
        others = f"The sheets are {_titles(sheets)}." if sheets and sheets[0].title else "The file is no workbook."
        raise InputError(f"{path}: there is no sheet {quoted(title)}. {others}")
    tables = [table for sheet in asked if (table := _table(path, digest, sheet, names))]
    if not tables:
        raise InputError(
            f"{path}: found no headings with numbers below them in the first {MAX_TITLE_LINES} lines. "
            "Above the rows, put a line that says what each column holds, and in which unit."
        )
    ranks = [(table.layout.found(names), not table.sheet.is_hidden) for table in tables]
    table, *rivals = (table for table, rank in zip(tables, ranks, strict=True) if rank == max(ranks))
    if rivals:
        titles = _titles([rival.sheet for rival in (table, *rivals)])
        raise InputError(f"{path}: the sheets {titles} could each hold the cycle. If one holds all of it, {choosing}.")
    if len(table.columns) > MAX_COLUMNS:
        raise InputError(f"{table.name}: the table has more than the limit of {MAX_COLUMNS} columns")
    if line := table.layout.stray_line:
        raise table.error_at(line, "this looks like a row of data, but stands above the headings; move it or delete it")
    return replace(table, other_sheets=tuple(sheet.title for sheet in filled if sheet is not table.sheet))


def _sheets(path: Path) -> tuple[list[Sheet], str]:
    data, name = files.read_bytes(path, MAX_BYTES), str(path)
    digest = hashlib.sha256(data).hexdigest()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an .xls workbook, or one with a password; save the table as CSV")
    if data.startswith(b"PK\x03\x04"):
        from cyclo_cad.cases.trace.workbook import read_sheets

        return [sheet._replace(text=tidied(sheet.text, name)) for sheet in read_sheets(data, name)], digest
    text = decoded(data, name)
    del data
    return [Sheet(tidied(text, name))], digest


def _table(path: Path, digest: str, sheet: Sheet, names: Names) -> Table | None:
    layout = scope_layout(sheet.text) or find_layout(sheet.text, names)
    name = f"{path}, sheet {quoted(sheet.title)}" if sheet.title else str(path)
    return Table(name, digest, layout, sheet) if layout else None


def _titles(sheets: Sequence[Sheet]) -> str:
    return ", ".join(quoted(sheet.title) for sheet in sheets)


def _has_row(cell: str, separator: str) -> bool:
    return any(sum(map(is_numeric, line.split(separator))) > 1 for line in cell.split("\n")[1:])


def _past_open_quote(text: str, start: int, end: int) -> int:
    closing = text.find('"', end, end + MAX_LINE_LENGTH)
    return _line_end(text, closing) if text.count('"', start, end) % 2 and closing >= 0 else end


def _line_count(text: str) -> int:
    return text.count("\n") + (not text.endswith("\n"))


def _line_end(text: str, position: int) -> int:
    return text.find("\n", position) + 1 or len(text)
