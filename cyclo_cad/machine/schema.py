"""The JSON Schema of a machine file, for editors' completion. The reader has the last word on units and names."""

from cyclo_cad import units
from cyclo_cad.cases.moves import MOVE_KEYS, SLIDE_MOVE_KEYS
from cyclo_cad.cases.schema import DRAFT, FLAG, TEXT, Schema, by_kind, case_schema, list_of, object_of, quantity
from cyclo_cad.machine.model import FINDING_KINDS, FIT_STATUSES, STAGE_KINDS
from cyclo_cad.machine.readers.yaml import MACHINE_FORMAT
from cyclo_cad.machine.readers.yaml_joints import (
    ANGLES_KEYS,
    ANY_GEARBOX,
    AS_DRAWN,
    JOINT_KINDS,
    NO_GEARBOX,
    TYPED_KEYS,
)
from cyclo_cad.models.envelope import DETAILS

_POINT = list_of(quantity(units.LENGTH), 3)
_DIRECTION = list_of({"type": "number"}, 3)
_ANGLE = quantity(units.ANGLE)
_LENGTH, _FORCE = quantity(units.LENGTH), quantity(units.FORCE)
_POSITION: Schema = {"anyOf": [_ANGLE, _LENGTH]}
_FRACTION: Schema = {"anyOf": [{"type": "number", "minimum": 0.01, "maximum": 1}, TEXT | {"examples": ["90 %"]}]}
_NAME: Schema = {"type": ["string", "number"]}
_NAMES: Schema = {"anyOf": [_NAME, list_of(_NAME)]}
_FRAME: Schema = {"frame": _NAME | {"description": "The link of the URDF in whose axes this is given"}}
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
        "urdf": _about(_urdf(), "It supplies parts, joints and ranges by their names, and this file adds to them"),
        "gravity": _about(gravity, "Its direction, or with units its size too"),
        "parts": _by_name(_part() | {"type": ["object", "null"]}),
        "joints": _by_name(_joint()),
        "couplings": _about(_by_name(_coupling()), "Gears, racks, belts and screws"),
        "springs": _by_name(_spring()),
        "loads": _by_name(_load()),
        "markers": _about(_by_name(_marker()), "Points whose deflection is asked for"),
        "payload": _about(_payload(), "The parts or masses that capacity varies"),
        "findings": _about(list_of(finding), "What a saved machine left in doubt. An open one prevents a pass"),
        "fits": _about(_by_name(fit), "By joint: how the parts of a saved assembly fitted its gearbox"),
    }
    return {"$schema": DRAFT, "title": "cyclo-cad machine"} | object_of(properties, ["joints"])


def _urdf() -> Schema:
    properties = {
        "file": _about(TEXT, "A .urdf or .xacro file"),
        "includes_drives": _about(FLAG, "Its masses include the gearboxes and motors; true by default"),
        "packages": _about({"anyOf": [TEXT, list_of(TEXT)]}, "Folders with ROS packages, for xacro"),
        "args": _about(_by_name({"type": ["string", "number", "boolean"]}), "Arguments for xacro"),
    }
    return {"anyOf": [TEXT, object_of(properties, ["file"])]}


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
        "fixed_to": _about(_NAME, "Another part, ground, or JOINT.input for a wheel on a gearbox's input"),
        "doubt": _about(object_of(doubt, ["most"]), "The machine is checked with its least and with its most"),
    }
    shape = {
        "shape": _about(TEXT, "A STEP file, which gives the centre and the inertia"),
        "density": _about(quantity(units.DENSITY), "Of the shape, in place of a mass"),
        "at": _about(_POINT, "Where the shape's origin is"),
        "axis": _about(_DIRECTION, "Where the shape's Z points"),
        "x_axis": _about(_DIRECTION, "Where the shape's X points"),
    }
    return object_of(body | more | shape | _FRAME)


def _joint() -> Schema:
    move = {"anyOf": [object_of(by_kind(keys) | {"name": _NAME}) for keys in (MOVE_KEYS, SLIDE_MOVE_KEYS)]}
    formula = object_of({"text": _NAME, "from": quantity(units.TIME), "to": quantity(units.TIME)}, ("text", "to"))
    typed = case_schema()["properties"]
    properties = {
        "kind": {"enum": list(JOINT_KINDS)},
        "between": _about(list_of(_NAME, 2), "Two parts. A gearbox has its housing on the first"),
        "at": _about(_POINT, "The centre of a gearbox's output face, or of any other joint"),
        "axis": _about(_DIRECTION, "A gearbox's points out of the output face"),
        "x_axis": _about(_DIRECTION, "The gearbox's X, in which its loads are reported"),
        "gearbox": _about(TEXT, f"The type code, {ANY_GEARBOX} for size to choose, or {NO_GEARBOX} for another drive"),
        "share": _about(_FRACTION, "The most of the torque that it gets, where several gearboxes drive one axis"),
        "takes_thrust": _about(FLAG, "This further bearing on a gearbox's axis takes all the thrust"),
        "edition": TEXT,
        "adapter": _NAME,
        "detail": {"enum": list(DETAILS)},
        "overrides": _about({"type": ["string", "object"]}, "An override file, or its content"),
        "range": _about(
            {"anyOf": [list_of(_POSITION, 2), {"const": AS_DRAWN}]}, "Right-handed about the axis, or along it"
        ),
        "moves": {"anyOf": [move, list_of(move)]},
        "angles": _about({"anyOf": [TEXT, object_of(dict.fromkeys(ANGLES_KEYS, TEXT), ["file"])]}, "A table over time"),
        "formula": _about(formula, "The position over `time`, in radians or mm"),
        "friction_force": _about(_FORCE, "It resists a slider's moves"),
        "friction_torque": _about(quantity(units.TORQUE), "It resists the moves"),
        "reversed": _about(FLAG, "A gearbox's angles count left-handed about its axis"),
        "drawn_at": _about(_POSITION, "The joint's position as drawn; 0 by default"),
        "start": _about(_POSITION, "Where the moves start; as drawn by default"),
    }
    return object_of(properties | {key: typed[key] for key in TYPED_KEYS} | _FRAME)


def _coupling() -> Schema:
    radii = {"anyOf": [_LENGTH, list_of(_LENGTH) | {"minItems": 1, "maxItems": 2}]}
    properties = {
        "kind": {"enum": list(STAGE_KINDS)},
        "joints": _about(list_of(_NAME, 2), "JOINT.input stands for a gearbox's input"),
        "radii": _about(radii, "The pitch radius at each joint that turns, in their order"),
        "radius": _about(_LENGTH, "The pitch radius, where the other joint slides"),
        "lead": _about(_LENGTH, "A screw's travel in one turn; negative if it is left-handed"),
        "at": _about(_POINT, "Where the teeth meet, or a point of the belt, in the middle of their width"),
        "efficiency": _about(_FRACTION, "It counts only where it raises a load; 1 by default"),
        "pretension": _about(_FORCE, "In each strand of a belt"),
        "pressure_angle": _about(_ANGLE, "20 deg by default"),
        "helix_angle": _about(_ANGLE, "Positive if the first wheel is right-handed"),
    }
    return object_of(properties | _FRAME, ("kind", "joints"))


def _spring() -> Schema:
    properties = {
        "between": list_of(_NAME, 2),
        "ends": _about(list_of(_POINT, 2), "A point on each of the parts, as drawn"),
        "force": _about(_FORCE, "Its pull as drawn; a gas spring's is negative"),
        "rate": _about(quantity(units.STIFFNESS), "By which the pull grows with the length; 0 by default"),
    }
    return object_of(properties | _FRAME, ("between", "ends", "force"))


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
        | _FRAME
    )


def _marker() -> Schema:
    return object_of({"part": _NAME, "at": _POINT, "limit": _about(_LENGTH, "The most that it may move")} | _FRAME)


def _payload() -> Schema:
    flange = {"at": _about(_POINT, "The centre of the tool flange"), "axis": _about(_DIRECTION, "Out of the flange")}
    flange["x_axis"] = _about(_DIRECTION, "The flange's X")
    return {"anyOf": [_NAMES, object_of({"part": _NAMES} | flange | _FRAME, ["part"])]}


def _by_name(entry: Schema) -> Schema:
    return {"type": "object", "additionalProperties": entry}


def _about(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}
