"""Column headings as tools and people write them: `time [s]`, `Time (ms)`, `time/s`, `time_s`, `Time in s`."""

import math
import re
from typing import NamedTuple

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted

TIME_NAMES = ("time", "t", "timestamp", "elapsed time", "date time", "zeit")

_KINDS = (units.TIME, units.SPEED, units.TORQUE, units.ANGLE)
_BRACKETED = re.compile(r"(.*)[\[({]([^\[\](){}]*)[\])}]")
_BEFORE_UNIT = re.compile(r" in |[\s_/,:]+")
_LONGEST_HEADING = 200


class Column(NamedTuple):
    position: int  # counted from 0
    heading: str
    name: str  # the heading without its unit
    unit: str  # empty if the file gives none

    def answers_to(self, name: str) -> bool:
        return _folded(name) in (_folded(self.name), _folded(self.heading))


def column_of(position: int, heading: str, unit_cell: str = "") -> Column:
    """Return a column from its heading and its cell in the units row."""
    heading = " ".join(heading.split())[:_LONGEST_HEADING]
    name, unit = _split(heading)
    return Column(position, heading, name, unit or _bare(unit_cell))


def is_unit(cell: str) -> bool:
    return any(known_unit_size(_bare(cell), kind) for kind in _KINDS)


def unit_size(unit: str, kind: units.Kind) -> float:
    """Return the size of a unit in the kind's own. It may carry a scale, as drives log in steps of `0.1 rpm`."""
    try:
        return units.unit_factor(unit, kind)
    except InputError:
        if not re.match(r"[0-9.]", unit):
            raise
    size = units.parse_quantity(unit, kind)
    if size <= 0:
        raise InputError("the scale of a unit must be above zero")
    return size


def known_unit_size(unit: str, kind: units.Kind) -> float | None:
    try:
        return unit_size(unit, kind)
    except InputError:
        return None


def with_unit(column: Column, unit: str, kind: units.Kind) -> Column:
    """Return the column in a unit that is given outside the file. It must not contradict the file's own."""
    size, own = unit_size(unit, kind), known_unit_size(column.unit, kind)
    if own is not None and not math.isclose(own, size):
        raise InputError(f"the file gives {quoted(column.name)} in {column.unit}, not in {unit}")
    return column._replace(unit=unit)


def _split(heading: str) -> tuple[str, str]:
    if (bracketed := _BRACKETED.fullmatch(heading)) and bracketed[1]:
        return bracketed[1].strip(" _/,:"), bracketed[2].strip()
    for gap in list(_BEFORE_UNIT.finditer(heading))[-3:]:
        tail = heading[gap.end() :]
        for unit in (tail, tail.replace("_", "/"), tail.replace("_", " ")):
            if not re.match(r"[0-9.]+\s", unit) and is_unit(unit):  # the 1 of "axis 1 deg" is no scale
                return heading[: gap.start()], unit
    return heading, ""


def _bare(unit_cell: str) -> str:
    return unit_cell.strip().strip("[](){}").strip()


def _folded(name: str) -> str:
    """A single letter keeps its case, as t is a time and T a torque."""
    return name if len(name) == 1 else re.sub(r"[\s_.-]+", "", name).casefold()
