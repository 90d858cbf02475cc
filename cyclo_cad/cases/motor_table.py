"""A list of motors as a spreadsheet saves it: a row of headings, and a row for each motor."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.trace.cells import MARK_NAMES, Mark, number_in, read_number, split_unit
from cyclo_cad.cases.trace.column_units import bare, plain
from cyclo_cad.cases.trace.rows import Row, is_rule, split_rows
from cyclo_cad.errors import InputError, quoted

_NAMES = ("name", "motor name", "motor", "model", "motor model", "designation", "type", "motor type", "part number")
_HEADINGS = {
    "shaft_diameter": ("shaft", "shaft dia", "shaft ø"),
    "spigot": ("spigot diameter", "spigot ø", "pilot", "pilot diameter", "pilot ø"),
    "bolt_circle": ("bolt circle diameter", "bolt circle ø", "pcd", "pitch circle", "pitch circle diameter"),
    "bolt_hole": ("bolt holes", "bolt hole diameter", "bolt hole ø", "hole diameter"),
    "rated_torque": ("continuous torque", "nominal torque"),
    "peak_torque": ("max torque", "maximum torque"),
    "brake_torque": ("brake", "brake holding torque"),
    "max_speed": ("maximum speed", "top speed"),
    "inertia": ("rotor inertia", "moment of inertia", "rotor moment of inertia"),
    "mass": ("weight",),
    "flange_size": ("flange", "flange square"),
    "body_length": ("length",),
}
_SEPARATORS = "\t;,|"
_MOST_TITLE_LINES = 50
_NOT_GIVEN = re.compile(r"(?i)[-–—?]*|n/?a|n\.a\.|nan|none|null|no|tbd|#N/A")
_SUMMARY = re.compile(r"(?i)(?:grand )?(?:totals?|sum|summe|average|mean):?")
_BRACKETED = re.compile(r"(.+?)[\s_]*[\[({](.*)[\])}]")
_POWER_OF_TEN = re.compile(r"[x×*·]?\s*(?:10\s*\^?|1?[eE])\s*[-−–]([1-9])\s*[x×*·]?")
_FIT = re.compile(r"\s*(?:h|j|js|k|m)[5-8]$")
_FORMAT = re.compile(r"(?i)[#\s]*format[\s:=]*(\S+)")


class _Column(NamedTuple):
    position: int
    heading: str
    key: str  # of keys.MOTOR, or "name" or "format"; empty: it is not read
    unit: str = ""


class MotorTable(NamedTuple):
    motors: list[tuple[int, Motor]]  # by line
    unread: tuple[str, ...]  # headings
    formats: list[tuple[int, str]]  # as stated, by line


def read_table(text: str, name: str) -> MotorTable:
    separator, head = _find_headings(text, name)
    above = split_rows("\n".join(text.split("\n")[: head.line - 1]), 1, separator, strict=False)
    formats = [(row.line, found[1]) for row in above if (found := _FORMAT.fullmatch(" ".join(row.cells)))]
    below = split_rows("\n".join(text.split("\n")[head.line - 1 :]), head.line, separator, name)
    rows = [row for row in below if not (is_rule(row) or row.cells[0][:2] == "# " or row.cells == head.cells)]
    columns = _columns(head, f"{name}, line {head.line}")
    figures = [column for column in columns if column.key in keys.MOTOR]
    if rows and _is_unit_row(rows[0], figures):
        unit_row = rows.pop(0)
        figures = [_with_unit(column, unit_row, name) for column in figures]
    marks = {mark for row in rows for column in figures if (mark := _mark_of(_parts(row.cell(column.position))[0]))}
    at = {column.key: column.position for column in columns}
    formats += [(row.line, row.cell(at["format"])) for row in rows if "format" in at and row.cell(at["format"])]
    motors = []
    for row in rows:
        if len(row.cells) > len(head.cells):
            hint = " Put a figure with a decimal comma in quotes." if separator == "," else ""
            raise InputError(f"{name}, line {row.line}: this row has more cells than there are headings.{hint}")
        values: dict[str, Any] = dict(_values(row, figures, marks or ({"."} if separator == "," else set()), name))
        label = " ".join(row.cell(at["name"]).removeprefix("'").split())
        if values and not label:
            raise InputError(f"{name}, line {row.line}: this motor has no name")
        if values and not _SUMMARY.fullmatch(label):  # without a figure it is a subheading or a footnote
            motors.append((row.line, Motor(name=label, **values)))
    return MotorTable(motors, tuple(column.heading for column in columns if column.heading and not column.key), formats)


def _find_headings(text: str, name: str) -> tuple[str, Row]:
    def known(row: Row) -> int:
        return len({_column(0, cell).key for cell in row.cells[:200]} - {""})

    top = "\n".join(text.split("\n", _MOST_TITLE_LINES)[:_MOST_TITLE_LINES])
    rows = [(separator, row) for separator in _SEPARATORS for row in split_rows(top, 1, separator, name, False)]
    best = max(rows, key=lambda entry: known(entry[1]), default=None)
    if best is None or known(best[1]) < 2:
        raise InputError(f"{name}: there is no row of headings, such as 'name, rated torque [Nm], mass [kg]'")
    return best


def _folded(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


_KEYS = {
    _folded(heading): key
    for key, headings in ({"name": _NAMES, "format": ()} | dict.fromkeys(keys.MOTOR, ()) | _HEADINGS).items()
    for heading in (key, *headings)
}


def _column(position: int, cell: str) -> _Column:
    heading = " ".join(cell.split())[:200]
    text = plain(heading)
    if (bracketed := _BRACKETED.fullmatch(text)) and (key := _KEYS.get(_folded(bracketed[1]))):
        return _Column(position, heading, key, bracketed[2].strip())
    if key := _KEYS.get(_folded(text)):
        return _Column(position, heading, key)
    for gap in re.finditer(r" in |[\s_/,:]+", text):
        key, unit = _KEYS.get(_folded(text[: gap.start()]), ""), text[gap.end() :].replace("_", " ")
        if key in keys.MOTOR and _known_size(unit, key):
            return _Column(position, heading, key, unit)
    return _Column(position, heading, "")


def _columns(head: Row, place: str) -> list[_Column]:
    columns = [_column(*entry) for entry in enumerate(head.cells)]
    named = [column for column in columns if column.key == "name"]
    if not named:
        raise InputError(f"{place}: no column is headed 'name'")
    order = [_folded(heading) for heading in _NAMES]
    chosen = min(named, key=lambda column: order.index(_folded(re.split(r"[\[({]", plain(column.heading))[0])))
    columns = [column._replace(key="") if column in named and column is not chosen else column for column in columns]
    seen: dict[str, _Column] = {}
    for column in columns:
        if column.key and (first := seen.setdefault(column.key, column)) is not column:
            raise InputError(
                f"{place}: {quoted(first.heading)} and {quoted(column.heading)} both give the "
                f"{column.key.replace('_', ' ')}; rename the one that is not meant"
            )
    return columns


def _size(unit: str, key: str) -> float:
    """Data sheets give an inertia in units such as 10^-4 kg m2."""
    unit, kind = bare(unit), keys.MOTOR[key].kind
    assert kind
    if power := _POWER_OF_TEN.search(unit):
        return 10.0 ** -int(power[1]) * units.unit_factor(unit.replace(power[0], " "), kind)
    return units.unit_factor(unit, kind)


def _known_size(unit: str, key: str) -> float | None:
    try:
        return _size(unit, key)
    except InputError:
        return None


def _is_unit_row(row: Row, figures: list[_Column]) -> bool:
    return any(_known_size(row.cell(column.position), column.key) for column in figures)


def _with_unit(column: _Column, row: Row, name: str) -> _Column:
    if _NOT_GIVEN.fullmatch(unit := bare(row.cell(column.position))):
        return column
    if column.unit and _known_size(column.unit, column.key) != _known_size(unit, column.key):
        raise InputError(
            f"{name}, line {row.line}: the heading {quoted(column.heading)} gives another unit than {quoted(unit)}; "
            "delete the one that is wrong"
        )
    return column._replace(unit=unit)


def _parts(cell: str) -> tuple[str, str]:
    """A diameter may come as a drawing has it: Ø14 k6."""
    return split_unit(_FIT.sub("", cell.lstrip("'Øø⌀φΦ□ ")))


def _mark_of(digits: str) -> Mark | None:
    """Return the decimal mark that a figure proves."""
    fitting = [mark for mark in MARK_NAMES if number_in(digits, mark) is not None]
    return fitting[0] if len(fitting) == 1 else None


def _values(row: Row, figures: list[_Column], marks: set[Mark], name: str) -> Iterator[tuple[str, float]]:
    for column in figures:
        if _NOT_GIVEN.fullmatch(cell := row.cell(column.position)):
            continue
        try:
            digits, unit = _parts(cell)
            number = _number(digits, marks)
            if number == 0 and column.key == "brake_torque":
                continue
            if not (unit or column.unit):
                example = f"{column.heading} [{getattr(keys.MOTOR[column.key].kind, 'unit', '')}]"
                raise InputError(f"{quoted(cell)} has no unit; write it in the heading, as in {quoted(example)}")
            value = number * _size(unit or column.unit, column.key)
            if not keys.SMALLEST_POSITIVE <= value <= units.MAX_MAGNITUDE:
                raise InputError(f"{quoted(cell)} is out of range. A figure is above zero; if unknown, leave it empty")
        except InputError as error:
            raise InputError(f"{name}, line {row.line}, column {quoted(column.heading)}: {error}") from None
        yield keys.MOTOR[column.key].attribute, value


def _number(digits: str, marks: set[Mark]) -> float:
    """3,000 and 3.000 are read by the mark that the file's other figures have."""
    readings = {number for mark in MARK_NAMES if (number := number_in(digits, mark)) is not None}
    if len(readings) == 1:
        return readings.pop()
    if readings and len(marks) != 1:
        raise InputError(f"{quoted(digits)} could mean {min(readings):g} or {max(readings):g}; write it another way")
    return read_number(digits, next(iter(marks), "."))
