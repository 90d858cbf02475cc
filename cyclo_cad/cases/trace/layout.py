"""Where a table's headings, units and first row stand among a file's first lines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cyclo_cad import units
from cyclo_cad.cases.trace.cells import is_no_value, is_numeric, split_unit, starts_with_figure
from cyclo_cad.cases.trace.column_units import bare, has_scale, is_unit, known_unit_size
from cyclo_cad.cases.trace.headings import Column, column_of
from cyclo_cad.cases.trace.labels import label_of
from cyclo_cad.cases.trace.rows import SEPARATORS, Row, is_rule, split_rows
from cyclo_cad.errors import InputError

MAX_TITLE_LINES = 500

Names = Sequence[Sequence[str]]  # for each column that is wanted, the headings that it may have

_USUAL_TITLE_LINES = 20
_MOST_HEADING_LINES = 6
_TELLING_COLUMNS = 50  # enough to tell headings and units from a title
_TELLING_ROWS = 20
_HEAD_LENGTH = 1_000_000
_DECIMAL_STEP = re.compile(r"1|0[.,]0*1")
# A comment sign, or a title's quote that the next lines do not close.
_BEFORE_HEADINGS = re.compile(r'^(?:#+|%|//) ?(?=[\w"])(?!N/?[AV]\b|[A-Z/0]+[!?])|^"(?=(?:[^"\n]*\n){3})', re.M)


class Layout(NamedTuple):
    separator: str
    columns: tuple[Column, ...]
    heading_rows: list[Row]  # the headings, and a units row
    body_line: int  # where the rows begin
    stray_line: int = 0  # of a row of data that stands above the headings

    def found(self, names: Names) -> int:
        """Return how many of the wanted columns it has."""
        return sum(any(column.answers_to(name) for name in group for column in self.columns) for group in names)


class _Candidate(NamedTuple):
    """A line that could be the headings."""

    separator: str
    above: list[Row]
    headings: Row
    units: Row | None
    below: list[Row]

    def rank(self, names: Names) -> tuple[int, bool, int]:
        columns = tuple(column_of(*entry) for entry in enumerate(self.headings.cells[:_TELLING_COLUMNS]))
        has_numbers = sum(map(_is_value, self.below[0].cells[:_TELLING_COLUMNS])) > 1
        return Layout("", columns, [], 0).found(names), has_numbers, -self.below[0].line

    def layout(self) -> Layout:
        unit_row = self.units or Row(0, [])
        columns = (column_of(place, text, unit_row.cell(place)) for place, text in enumerate(self.headings.cells))
        data = [row for row in self.below if not label_of(row.cells)]
        return Layout(
            self.separator,
            tuple(column if column.unit else _with_unit_of_cells(column, data) for column in columns),
            [self.headings, *([self.units] if self.units else [])],
            self.below[0].line,
            self._stray_line(),
        )

    def _stray_line(self) -> int:
        """A row just like the first is data, unless it has headings of its own."""
        shape = [_is_value(cell) for cell in self.below[0].cells]
        for row in self.above:
            if len(row.cells) == len(shape) and not _has_data(row):
                break
            if sum(shape) > 1 and shape[0] and [_is_value(cell) for cell in row.cells] == shape:
                return row.line
        return 0


def first_lines(text: str, count: int = MAX_TITLE_LINES) -> list[str]:
    return text[:_HEAD_LENGTH].split("\n", count)[:count]


def find_layout(text: str, names: Names) -> Layout | None:
    """Among lines that look like headings, take the first of those that have most of the wanted columns."""
    for count in (_USUAL_TITLE_LINES, MAX_TITLE_LINES):
        head = _BEFORE_HEADINGS.sub("", "\n".join(first_lines(text, count + 3)))
        candidates = (candidate for separator in SEPARATORS for candidate in _candidates(head, separator))
        best = max(candidates, key=lambda candidate: candidate.rank(names), default=None)
        if best and best.rank(names)[:2] == (len(names), True):
            break
    return best.layout() if best else None


def _candidates(head: str, separator: str) -> Iterator[_Candidate]:
    """Yield rows of words that have numbers below them, the likelier first. A units row may stand between."""
    try:
        rows = [row for row in split_rows(head, 1, separator, strict=False) if not is_rule(row)]
    except InputError:
        return
    has_data = [_has_data(row) for row in rows]
    starts = [index for index in range(1, len(rows)) if has_data[index] and not has_data[index - 1]]
    for start in starts[:20]:
        unit_row, first = None, start
        for index in reversed(range(max(start - _MOST_HEADING_LINES, 0), start)):
            row = rows[index]
            if has_data[index]:
                break
            if index and not unit_row and not has_data[index - 1] and _is_unit_row(row):
                unit_row = row
                continue
            if len(row.cells) > 1 or (len(rows[start].cells) == 1 and column_of(0, row.cells[0]).unit):
                own_units = unit_row or _units_above(rows, index)
                yield _Candidate(separator, rows[:index], row, own_units, rows[first : first + _TELLING_ROWS])
            if not unit_row and any(map(starts_with_figure, row.cells)):
                first = index  # a row with mistyped figures is refused, not passed over


def _units_above(rows: Sequence[Row], index: int) -> Row | None:
    cells = rows[index - 1].cells[:_TELLING_COLUMNS] if index else []
    return rows[index - 1] if sum(map(is_unit, cells)) > 1 and not _has_data(rows[index - 1]) else None


def _has_data(row: Row) -> bool:
    cells = row.cells[:_TELLING_COLUMNS]
    if any(is_numeric(cell) or is_no_value(cell) for cell in row.cells):
        return True
    return any(map(_unit_of, cells)) and not _is_unit_row(row)


def _is_unit_row(row: Row) -> bool:
    """`ms, 0.1 rpm, 5 Nm` and `1 ms, 0.1 rpm, 1 Nm` are units with scales; `0.3 s, 1250 rpm, 5 Nm` is data."""
    cells = row.cells[:_TELLING_COLUMNS]
    scales = [split_unit(cell)[0] for cell in cells if _unit_of(cell)]
    if not scales:
        return any(map(is_unit, cells))
    names_time = any(not has_scale(bare(cell)) and known_unit_size(bare(cell), units.TIME) for cell in cells)
    return names_time or all(map(_DECIMAL_STEP.fullmatch, scales))


def _unit_of(cell: str) -> str:
    """Return the unit of a cell that holds a number and one."""
    unit = split_unit(cell)[1] if has_scale(cell.lstrip("+-−")) else ""
    return unit if unit and is_unit(unit) else ""


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or bool(_unit_of(cell))


def _with_unit_of_cells(column: Column, rows: Sequence[Row]) -> Column:
    unit = next(filter(None, (_unit_of(row.cell(column.position)) for row in rows)), "")
    return column._replace(unit=unit, file_unit=unit, unit_in_cells=bool(unit))
