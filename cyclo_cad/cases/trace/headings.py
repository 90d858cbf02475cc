"""Column headings as tools and people write them: `time [s]`, `Time (ms)`, `time/s`, `time_s`, `Time in s`."""

import math
import re
from typing import NamedTuple

from cyclo_cad import units
from cyclo_cad.cases.trace.column_units import (
    SHARE,
    bare,
    has_scale,
    is_unit,
    known_unit_size,
    names_a_measure,
    plain,
    unit_ratio,
    unit_size,
)
from cyclo_cad.errors import InputError, quoted

TIME_NAMES = ("time", "t", "timestamp", "elapsed time", "date time", "zeit", "時間", "時刻")

_BRACKETED = re.compile(r"(.*)[\[({]([^\[\](){}]*)[\])}]")
_BEFORE_UNIT = re.compile(r" in |[\s_/,:]+|(?<=[^\W\d])(?=[%‰]$)")
_WORDED = re.compile(r"([^/]+?)(?: in | / |/(?=A$))(\S+)")  # with a unit of another kind, as in "Iq in A"
_LONGEST_HEADING = 200


class Column(NamedTuple):
    position: int  # counted from 0
    heading: str
    name: str  # the heading without its unit
    unit: str  # that its numbers are read in; empty if none is known
    file_unit: str = ""  # that the file states
    fault: str = ""  # why it cannot be read in any unit
    unit_in_cells: bool = False  # and nowhere else
    clock: int | None = None  # the position of its own times, where each channel has some

    def answers_to(self, name: str) -> bool:
        return _folded(name) in (_folded(self.name), _folded(self.heading))

    @property
    def reinterpretation(self) -> str:
        """A sentence if the file's unit is read as another one."""
        if not self.file_unit or unit_ratio(self.unit, self.file_unit):
            return ""
        return f"The unit {quoted(self.file_unit)} of {quoted(self.name)} is taken as {self.unit}."


def column_of(position: int, heading: str, unit_cell: str = "") -> Column:
    """Return a column from its heading and its cell in the units row."""
    heading = " ".join(heading.split())[:_LONGEST_HEADING]
    (name, unit), below = _split(plain(heading)), bare(unit_cell)
    if not unit or (is_unit(below) and not names_a_measure(unit)):
        unit = below
    contradicts = names_a_measure(below) and not math.isclose(unit_ratio(below, unit) or 0, 1)
    fault = f"the heading gives {unit}, but the row of units gives {below}; delete the one that is wrong"
    return Column(position, heading, name, unit, unit, fault if contradicts else "")


def with_unit(column: Column, unit: str, kind: units.Kind) -> Column:
    """Return the column in a unit that is given outside the file. It must not contradict the file's own."""
    measured = SHARE if kind is units.TORQUE and known_unit_size(unit, SHARE) else kind
    size, stated = unit_size(unit, measured), column.file_unit
    own = known_unit_size(stated, measured) or known_unit_size(re.sub(r"(?i)kg(?!f)", "kgf", stated), measured)
    contradiction = f"the file gives {quoted(column.name)} in {stated}, not in {unit}"
    if own is not None and not math.isclose(own, size):
        raise InputError(f"{contradiction}; remove this unit, unless the file's is wrong")
    if own is None and measured is SHARE and known_unit_size(stated, kind):
        raise InputError(contradiction)
    if own is None and names_a_measure(stated) and not has_scale(unit):
        raise InputError(f"{contradiction}. Say how much one {quoted(stated)} is, as in 'NUMBER {unit}'")
    return column._replace(unit=unit, unit_in_cells=False)


def _split(heading: str) -> tuple[str, str]:
    if (bracketed := _BRACKETED.fullmatch(heading)) and bracketed[1]:
        name, unit = bracketed[1].strip(" _/,:"), bracketed[2].strip()
        if not names_a_measure(unit) and (inner := _split(name)[1]):  # as in "torque [Nm] (filtered)"
            return name, inner
        return name, unit
    for gap in list(_BEFORE_UNIT.finditer(heading))[-3:]:
        tail = heading[gap.end() :]
        for unit in (tail, tail.replace("_", "/"), tail.replace("_", " ")):
            if not re.match(r"[1-9][0-9.]*\s", unit) and is_unit(unit):  # the 1 of "axis 1 deg" is no scale
                return heading[: gap.start()], unit
    if (worded := _WORDED.fullmatch(heading)) and names_a_measure(worded[2]):
        return worded[1], worded[2]
    return heading, ""


def _folded(name: str) -> str:
    """A single letter keeps its case, as t is a time and T a torque."""
    name = plain(name)
    return name if len(name) == 1 else re.sub(r"^[%#]|[\s_.-]+", "", name).casefold()
