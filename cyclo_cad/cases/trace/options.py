"""What a case may say about its trace. This module imports nothing heavy."""

from typing import NamedTuple

from cyclo_cad import units
from cyclo_cad.cases.trace.headings import TIME_NAMES


class Role(NamedTuple):
    """What a column can hold, and the headings by which it is found."""

    kind: units.Kind
    names: tuple[str, ...]


def _motion(kind: units.Kind, places: str, words: str, *symbols: str) -> Role:
    return Role(kind, (*(f"{place} {word}" for place in places.split() for word in words.split()), *symbols))


# One role of each group is needed; where a file has several, the first is taken.
CLOCKS = {"time": Role(units.TIME, TIME_NAMES), "duration": Role(units.TIME, ("duration",))}
MOTIONS = {
    "input_speed": _motion(units.SPEED, "input motor", "speed velocity", "n1"),
    "output_speed": _motion(units.SPEED, "output load", "speed velocity", "n2"),
    "input_position": _motion(units.ANGLE, "input motor", "position angle"),
    "output_position": _motion(units.ANGLE, "output load", "position angle"),
}
TORQUES = {
    "torque": Role(units.TORQUE, ("torque", "output torque", "load torque")),
    "input_torque": Role(units.TORQUE, ("input torque", "motor torque")),
}
ROLES = CLOCKS | MOTIONS | TORQUES


def _text(description: str) -> dict[str, object]:
    return {"type": "string", "description": description}


def _by_role(description: str) -> dict[str, object]:
    properties = {role: {"type": "string"} for role in ROLES}
    return {"type": "object", "description": description, "properties": properties, "additionalProperties": False}


_PROPERTIES = {
    "trace": _text("A CSV file or an .xlsx workbook, relative to this one"),
    "sheet": _text("The workbook's sheet, where several could hold the cycle"),
    "columns": _by_role("The heading of each column, where the file has names of its own"),
    "units": _by_role("The unit of each column that names none; it may carry a scale, as in '0.1 rpm'"),
    "sample_period": _text("The time between rows, where the file gives no times, such as '1 ms'"),
    "decimal": {"enum": ["point", "comma"], "description": "The decimal mark, where the numbers do not show it"},
    "between_samples": {"enum": ["hold", "linear"], "description": "A row holds until the next one, or ramps to it"},
    "standstill": _text("Speeds up to this one are a pause, such as '5 rpm'; without it, the noise is measured"),
    "wraps_at": _text("The position at which the count starts again from zero, such as '360 deg'"),
    "from": _text("Where the cycle starts, counted from the first row, such as '2 s'"),
    "to": _text("Where the cycle ends, counted from the first row"),
}
TRACE_KEYS = tuple(_PROPERTIES)
TRACE_SCHEMA = {"type": "object", "properties": _PROPERTIES, "required": ["trace"], "additionalProperties": False}
