"""The JSON Schema of a machine file, for editors' completion. The reader has the last word on units and names."""

from cyclo_cad import units
from cyclo_cad.cases.moves import MOVE_KEYS
from cyclo_cad.cases.schema import DRAFT, FLAG, TEXT, Schema, by_kind, case_schema, list_of, object_of, quantity
from cyclo_cad.machine.model import FINDING_KINDS, FIT_STATUSES
from cyclo_cad.machine.readers.yaml import MACHINE_FORMAT
from cyclo_cad.machine.readers.yaml_joints import ANGLES_KEYS, AS_DRAWN, TYPED_KEYS
from cyclo_cad.models.envelope import DETAILS

_POINT = list_of(quantity(units.LENGTH), 3)
_DIRECTION = list_of({"type": "number"}, 3)
_ANGLE = quantity(units.ANGLE)
_NAME: Schema = {"type": ["string", "number"]}
_NAMES: Schema = {"anyOf": [_NAME, list_of(_NAME)]}
_INERTIA: Schema = {
    "anyOf": [list_of(quantity(units.INERTIA), length) for length in (3, 6)],
    "description": "The tensor about the centre, in the world's axes: xx, yy, zz, xy, xz, yz",
}


def machine_schema() -> Schema:
    finding = object_of({"kind": {"enum": list(FINDING_KINDS)}, "text": TEXT, "joints": _NAMES}, ("kind", "text"))
    found = object_of({"status": {"enum": list(FIT_STATUSES)}, "text": TEXT}, ("status", "text"))
    fit = object_of({"model": TEXT, "found": list_of(found)}, ("model", "found"))
    gravity = {"anyOf": [_DIRECTION, list_of(quantity(units.ACCELERATION), 3)]}
    properties = {
        "format": {"const": MACHINE_FORMAT},
        "gravity": _about(gravity, "Its direction, or with units its size too"),
        "parts": _by_name(_part() | {"type": ["object", "null"]}),
        "joints": _by_name(_joint()),
        "loads": _by_name(_load()),
        "findings": _about(list_of(finding), "What a saved machine left in doubt. An open one prevents a pass"),
        "fits": _about(_by_name(fit), "By joint: how the parts of a saved assembly fitted its gearbox"),
    }
    return {"$schema": DRAFT, "title": "cyclo-cad machine"} | object_of(properties, ["joints"])


def _part() -> Schema:
    body = {
        "mass": _about(quantity(units.MASS), "Without it the mass is unknown, and never zero"),
        "centre": _about(_POINT, "The centre of gravity, as drawn"),
        "inertia": _INERTIA,
    }
    doubt = {
        "why": _about(TEXT, "It reads on from the part's name"),
        "least": _about(object_of(body, ["mass"]), "Nothing by default"),
        "most": object_of(body, ["mass"]),
        "on": _about(_NAMES, "The parts on which its most may ride, if not where it is fixed"),
        "loose": _about(FLAG, "It may not be where it is fixed at all"),
    }
    more = {
        "source": _about(TEXT, "Where the mass comes from"),
        "fixed_to": _about(_NAME, "Another part, or ground"),
        "doubt": _about(object_of(doubt, ["most"]), "The machine is checked with its least and with its most"),
    }
    return object_of(body | more)


def _joint() -> Schema:
    move, typed = object_of(by_kind(MOVE_KEYS) | {"name": _NAME}), case_schema()["properties"]
    properties = {
        "kind": {"enum": ["revolute", "fixed"]},
        "between": _about(list_of(_NAME, 2), "The part on the housing, then the part on the output"),
        "at": _about(_POINT, "The centre of the output face"),
        "axis": _about(_DIRECTION, "It points out of the output face"),
        "x_axis": _about(_DIRECTION, "The gearbox's X, in which its loads are reported"),
        "gearbox": _about(TEXT, "The type code"),
        "edition": TEXT,
        "adapter": _NAME,
        "detail": {"enum": list(DETAILS)},
        "overrides": _about({"type": ["string", "object"]}, "An override file, or its content"),
        "range": _about({"anyOf": [list_of(_ANGLE, 2), {"const": AS_DRAWN}]}, "Right-handed about the axis"),
        "moves": {"anyOf": [move, list_of(move)]},
        "angles": _about({"anyOf": [TEXT, object_of(dict.fromkeys(ANGLES_KEYS, TEXT), ["file"])]}, "A table over time"),
        "friction_torque": _about(quantity(units.TORQUE), "It resists the moves"),
        "drawn_at": _about(_ANGLE, "The joint's angle as drawn; 0 by default"),
        "start": _about(_ANGLE, "Where the moves start; as drawn by default"),
    }
    return object_of(properties | {key: typed[key] for key in TYPED_KEYS}, ["between"])


def _load() -> Schema:
    return object_of(
        {
            "part": _NAME,
            "at": _POINT,
            "force": list_of(quantity(units.FORCE), 3),
            "torque": list_of(quantity(units.TORQUE), 3),
            "mass": quantity(units.MASS),
            "inertia": _INERTIA,
            "turns_with": _about(_NAME, "The part in whose axes the direction is fixed; ground by default"),
            "joint": _about(_NAME, "Whose segments are meant, or whose input is loaded"),
            "segments": _about(_NAMES, "The moves or segments in which it acts; all by default"),
            "emergency": _about(FLAG, "It acts only in an emergency stop"),
            "side": {"enum": ["output", "input"]},
        }
    )


def _by_name(entry: Schema) -> Schema:
    return {"type": "object", "additionalProperties": entry}


def _about(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}
