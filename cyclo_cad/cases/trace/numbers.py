"""A table's numbers. numpy reads each block of plain rows; any other block is read cell by cell."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.cells import (
    MARK_NAMES,
    Clock,
    Mark,
    is_no_value,
    is_numeric,
    number_in,
    read_number,
    split_unit,
    starts_with_figure,
)
from cyclo_cad.cases.trace.column_units import unit_ratio
from cyclo_cad.cases.trace.headings import Column
from cyclo_cad.cases.trace.labels import Label, label_of
from cyclo_cad.cases.trace.rows import SPACES, Row
from cyclo_cad.cases.trace.table import Block, Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array

Lines = NDArray[np.int32]
Timing = Literal["time", "duration", "period"]  # what the first column is; with a period, it is a signal too

REPEATED_HEADINGS = "the headings again"

_MOST_ODD_ROWS = 500
_COMMENT = re.compile(r"#(?:\s|$)")  # not #1, which may be a segment's name
_LOOSE_COMMENT = re.compile(r"#|//|%")
_WITHOUT_FIGURES = str.maketrans("", "", "0123456789.+-")


class OddRow(NamedTuple):
    """A row that cannot be read."""

    row: Row
    error: InputError
    figures: list[float]  # NaN where a cell holds none


@dataclass
class Numbers:
    table: Table
    timing: Timing
    columns: Sequence[Column]
    lines: Lines = field(default_factory=lambda: np.zeros(0, np.int32))
    values: list[Array] = field(default_factory=list)  # for each column; NaN for an empty cell
    labels: dict[int, Label] = field(default_factory=dict)  # by line
    odd_rows: list[OddRow] = field(default_factory=list)

    @property
    def first_signal(self) -> int:
        return int(self.timing != "period")

    def keep(self, rows: NDArray[np.bool_]) -> None:
        self.lines, self.values = self.lines[rows], [column[rows] for column in self.values]

    def error(self, row: int, cause: str) -> InputError:
        return self.table.error_at(int(self.lines[row]), cause)


def is_clock(table: Table, column: Column) -> bool:
    """Whether the column holds readings such as 12:00:01."""
    rows = islice((row for block in table.blocks() for row in table.rows(block)), _MOST_ODD_ROWS)
    cells = (row.cell(column.position) for row in rows if not _LOOSE_COMMENT.match(row.cells[0]))
    return ":" in next(filter(starts_with_figure, cells), "")


def read_numbers(table: Table, timing: Timing, columns: Sequence[Column], mark: Mark, account: Account) -> Numbers:
    numbers = Numbers(table, timing, columns)
    readers: list[Callable[[str], float]] = [partial(_read_cell, column, mark) for column in columns]
    by_clock = timing != "period" and is_clock(table, columns[0])
    if by_clock:
        readers[0] = Clock() if timing == "time" else _read_span
    is_plain = not by_clock and not any(column.unit_in_cells for column in columns)
    parts = [
        (_read_plain(table, block, columns, mark) if is_plain else None)
        or _read_cells(numbers, block, readers, account)
        for block in table.blocks()
    ]
    numbers.lines = np.concatenate([lines for lines, _ in parts])
    numbers.values = [np.concatenate([part[index] for _, part in parts]) for index in range(len(columns))]
    return numbers


def _read_plain(table: Table, block: Block, columns: Sequence[Column], mark: Mark) -> tuple[Lines, Array] | None:
    """Return a row of numbers for each column, or None unless every line is as `_read_cells` would take it."""
    text, separator = block.text.rstrip("\n"), table.separator
    if mark == ",":
        if separator == ",":
            return None
        text = text.replace(".", "!").replace(",", ".")
    lines = text.split("\n")
    positions = {column.position for column in columns}
    width = len(table.columns)
    spare = separator != SPACES and lines[0].count(separator) == width and lines[0].endswith(separator)
    if "#" in text or not text.strip():
        return None
    if len(positions) < width and _may_hold_summary(block.text, separator):
        return None
    # Every column is listed, so that numpy refuses a row with a cell too many or too few.
    layout = np.dtype([(str(index), "f8" if index in positions else "U1") for index in range(width + spare)])
    try:
        delimiter = None if separator == SPACES else separator
        rows = np.loadtxt(lines, layout, comments=None, delimiter=delimiter, quotechar='"', ndmin=1)
    except ValueError:
        return None
    places = np.arange(len(rows)) if len(rows) == len(lines) else np.flatnonzero([bool(line) for line in lines])
    if len(places) != len(rows) or ('"' in text and text.count('"') % 2):
        return None
    if spare and (rows[str(width)] != "").any():
        return None
    numbers = np.array([rows[str(column.position)] for column in columns])
    return ((places + block.first_line).astype(np.int32), numbers) if np.isfinite(numbers).all() else None


def _may_hold_summary(text: str, separator: str) -> bool:
    """Without their figures, few of a log's lines differ."""
    shapes = set(text.translate(_WITHOUT_FIGURES).split("\n"))
    return label_of({cell for shape in shapes for cell in shape.split(separator)}) is not None


def _read_cells(
    numbers: Numbers, block: Block, readers: Sequence[Callable[[str], float]], account: Account
) -> tuple[Lines, Array]:
    table, lines, values = numbers.table, [], []
    repeats = [row.cells for row in table.layout.heading_rows]
    unused = sorted(set(range(len(table.columns))) - {column.position for column in numbers.columns})
    for row in table.rows(block):
        if row.cells in repeats:
            account.leave_out(REPEATED_HEADINGS, [row.line])
        elif _COMMENT.match(row.cells[0]):
            account.leave_out("a comment", [row.line])
        elif (figures := _read_row(numbers, row, readers, account)) is not None:
            lines.append(row.line)
            values.append(figures)
            if unused and (label := label_of(cell for cell in map(row.cell, unused) if not is_numeric(cell))):
                numbers.labels[row.line] = label
    return np.array(lines, np.int32), np.array(values, dtype=float).reshape(-1, len(readers)).T


def _read_row(
    numbers: Numbers, row: Row, readers: Sequence[Callable[[str], float]], account: Account
) -> list[float] | None:
    table, figures, fault = numbers.table, [], _misfit(numbers.table, row)
    cells = [row.cell(column.position) for column in numbers.columns]
    if numbers.columns[0].clock is not None and not any(cells):
        return None  # this channel has ended, and others go on
    for index, (column, cell, read) in enumerate(zip(numbers.columns, cells, readers, strict=True)):
        try:
            figures.append(read(cell) if cell or index == 0 else math.nan)
        except InputError as error:
            figures.append(math.nan)
            fault = fault or f"column {quoted(column.heading)}: {error}"
    if not fault:
        return figures
    if _LOOSE_COMMENT.match(row.cells[0]) and not is_no_value(row.cells[0]) and math.isnan(figures[0]):
        account.leave_out("a comment", [row.line])
        return None
    if any(row.cells == title.cells for title in table.title_rows):
        account.leave_out(REPEATED_HEADINGS, [row.line])
        return None
    numbers.odd_rows.append(OddRow(row, table.error_at(row.line, fault), figures))
    if len(numbers.odd_rows) > _MOST_ODD_ROWS:
        raise numbers.odd_rows[0].error
    return None


def _misfit(table: Table, row: Row) -> str:
    width = len(table.columns)
    if len(row.cells) > width or (table.separator == SPACES and len(row.cells) < width):
        hint = "; with decimal commas, separate the columns by semicolons" if table.separator == "," else ""
        return f"{len(row.cells)} cells stand under {width} headings{hint}"
    return ""


def _read_cell(column: Column, mark: Mark, cell: str) -> float:
    """Return the number in the unit of its column. A cell's own unit counts."""
    number = number_in(cell, mark)
    if number and column.unit_in_cells:
        raise InputError(
            f"{quoted(cell)} has no unit, though other cells have. Put each column's unit into its heading, and "
            "delete any row that gives only units and their scales"
        )
    if number is not None:
        return number
    digits, unit = split_unit(cell)
    if not unit:
        return read_number(cell, mark)
    ratio = unit_ratio(unit, column.file_unit) or unit_ratio(unit, column.unit)
    if ratio is None:
        raise InputError(f"{quoted(cell)} is not a number in {column.file_unit or column.unit}")
    return read_number(digits, mark) * ratio


def _read_span(cell: str) -> float:
    if not re.fullmatch(r"[0-9:.,]+", cell):
        raise InputError(f"{quoted(cell)} is not a duration such as 0:00:01.25")
    return Clock()(cell)


def decimal_mark(table: Table, columns: Sequence[Column]) -> Mark:
    """Return the mark of the first number that can be read only one way."""
    doubtful: tuple[int, str] | None = None
    marks = [mark for mark in MARK_NAMES if mark != table.separator]
    for block in table.blocks():
        if table.separator == "," and '"' not in block.text:
            return "."
        if not any(sign in block.text for sign in (*marks, '"')):
            continue
        for row in table.rows(block):
            if _COMMENT.match(row.cells[0]) or not starts_with_figure(row.cell(columns[0].position)):
                continue
            for cell in (split_unit(row.cell(column.position))[0] for column in columns):
                by_point, by_comma = number_in(cell, "."), number_in(cell, ",")
                if (by_point is None) != (by_comma is None):
                    return "," if by_point is None else "."
                # Semicolons come from countries where a point groups the thousands.
                if by_point != by_comma and ("," in cell or table.separator == ";"):
                    doubtful = doubtful or (row.line, cell)
    if doubtful:
        line, cell = doubtful
        raise table.error_at(
            line,
            f"{quoted(cell)} could mean {number_in(cell, '.'):g} or {number_in(cell, ','):g}, and no other number "
            "shows which; save the file without grouping of thousands and with another count of decimals, "
            "or give a trace its decimal mark, as 'decimal: point' or 'decimal: comma'",
        )
    return "."
