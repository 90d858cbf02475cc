"""A table's numbers. numpy reads each block of plain rows; any other block is read cell by cell."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.trace.cells import MARK_NAMES, Clock, Mark, number_in, read_number
from cyclo_cad.cases.trace.headings import TIME_NAMES, Column, unit_size
from cyclo_cad.cases.trace.table import SPACES, Block, Row, Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array

Wanted = Sequence[tuple[Column, units.Kind]]

_CLOCK_LIMIT = 1e20  # nanoseconds since 1970 fit


def time_column(table: Table) -> Column:
    column = table.find(*TIME_NAMES)
    if column is None:
        raise InputError(f"{table.name}: there is no column 'time'. {table.listing}")
    return column


def read_samples(table: Table, time: Column, wanted: Wanted, mark: Mark | None = None) -> tuple[Array, list[Array]]:
    """Return the times in seconds from the first row, and each wanted column in its kind's own unit.

    Times never step back, but neighbours may be equal.
    """
    first = next((row for block in table.blocks() for row in table.rows(block)), None)
    by_clock = first is not None and ":" in _cell(first, time)
    second_s = 1.0 if by_clock else _size(table, time, units.TIME)
    sizes = [_size(table, column, kind) for column, kind in wanted]
    columns = [column for column, _ in wanted]
    readings, *numbers = _read(table, [time, *columns], mark, by_clock)
    _require_within(table, time, readings, _CLOCK_LIMIT)
    if len(back := np.flatnonzero(readings[1:] < readings[:-1])):
        earlier, later = readings[back[0] : back[0] + 2]
        raise table.error(int(back[0]) + 1, f"the time steps back, from {earlier:.15g} to {later:.15g}")
    times = _from_start(readings) * second_s
    if times[-1] < 1e-9:
        raise InputError(f"{table.name}: no time passes; a trace needs at least two rows with different times")
    _require_within(table, time, times, units.MAX_MAGNITUDE)
    return times, [_scaled(table, *parts) for parts in zip(columns, numbers, sizes, strict=True)]


def read_columns(table: Table, wanted: Wanted, mark: Mark | None = None) -> list[Array]:
    """Return each wanted column in its kind's own unit."""
    sizes = [_size(table, column, kind) for column, kind in wanted]
    columns = [column for column, _ in wanted]
    return [_scaled(table, *parts) for parts in zip(columns, _read(table, columns, mark), sizes, strict=True)]


def _size(table: Table, column: Column, kind: units.Kind) -> float:
    place = f"{table.name}, column {quoted(column.heading)}"
    if not column.unit:
        raise InputError(f"{place}: it has no unit; write it as {quoted(f'{column.heading} [{kind.unit}]')}, say")
    try:
        return unit_size(column.unit, kind)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _scaled(table: Table, column: Column, numbers: Array, size: float) -> Array:
    _require_within(table, column, numbers, units.MAX_MAGNITUDE / max(size, 1))
    return numbers if size == 1 else numbers * size


def _require_within(table: Table, column: Column, numbers: Array, limit: float) -> None:
    if max(numbers.max(), -numbers.min()) > limit:
        row = int(np.argmax(np.abs(numbers) > limit))
        raise table.error(row, f"column {quoted(column.heading)}: the value is over the limit of {limit:g}")


def _from_start(readings: Array) -> Array:
    """Take off a clock's offset, and with it the digits that so large a float could not hold."""
    elapsed = readings - readings[0]
    if abs(readings[0]) <= max(elapsed[-1], 1):
        return elapsed
    return elapsed.round(-math.ceil(math.log10(2 * np.spacing(np.abs(readings).max()))))


def _read(table: Table, columns: Sequence[Column], mark: Mark | None, by_clock: bool = False) -> list[Array]:
    mark = mark or _decimal_mark(table, columns)
    readers: list[Callable[[str], float]] = [partial(read_number, mark=mark)] * len(columns)
    if by_clock:
        readers[0] = Clock()
    parts = []
    for block in table.blocks():
        plain = None if by_clock else _read_plain(table, block, columns, mark)
        parts.append(_read_cells(table, block, columns, readers) if plain is None else plain)
    if not any(part.size for part in parts):
        raise InputError(f"{table.name}: there are no rows below the headings")
    return [np.concatenate([part[index] for part in parts]) for index in range(len(columns))]


def _read_plain(table: Table, block: Block, columns: Sequence[Column], mark: Mark) -> Array | None:
    """Return a row of numbers for each column, or None unless every line is as `_read_cells` would take it."""
    text, separator = block.text.strip("\n"), table.separator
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
    # Every column is listed, so that numpy refuses a row with a cell too many or too few.
    layout = np.dtype([(str(index), "f8" if index in positions else "U1") for index in range(width + spare)])
    try:
        delimiter = None if separator == SPACES else separator
        rows = np.loadtxt(lines, layout, comments=None, delimiter=delimiter, quotechar='"', ndmin=1)
    except ValueError:
        return None
    if '"' in text and (len(rows) != len(lines) - lines.count("") or text.count('"') % 2):
        return None
    if spare and (rows[str(width)] != "").any():
        return None
    numbers = np.array([rows[str(column.position)] for column in columns])
    return numbers if np.isfinite(numbers).all() else None


def _read_cells(
    table: Table, block: Block, columns: Sequence[Column], readers: Sequence[Callable[[str], float]]
) -> Array:
    numbers = []
    for row in table.rows(block):
        for column, read in zip(columns, readers, strict=True):
            try:
                numbers.append(read(_cell(row, column)))
            except InputError as error:
                raise table.error_at(row.line, f"column {quoted(column.heading)}: {error}") from None
    return np.array(numbers, dtype=float).reshape(-1, len(columns)).T


def _cell(row: Row, column: Column) -> str:
    """Return a cell's text, without the column's unit if the cell repeats it."""
    cell = row.cells[column.position] if column.position < len(row.cells) else ""
    return cell.removesuffix(column.unit).rstrip() if column.unit[:1].isalpha() else cell


def _decimal_mark(table: Table, columns: Sequence[Column]) -> Mark:
    """Return the mark of the first number that can be read only one way."""
    doubtful: tuple[int, str] | None = None
    marks = [mark for mark in MARK_NAMES if mark != table.separator]
    for block in table.blocks():
        if table.separator == "," and '"' not in block.text:
            return "."
        if not any(sign in block.text for sign in (*marks, '"')):
            continue
        for row in table.rows(block):
            for cell in (_cell(row, column) for column in columns):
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
            "or give a trace 'decimal: point' or 'decimal: comma'",
        )
    return "."
