"""The JSON Schema of a case file, for editors' completion. The reader has the last word on units."""

from collections.abc import Iterable, Mapping
from typing import Any

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.emergency_stop import STOP_KEYS
from cyclo_cad.cases.input_stage import STAGE_KEYS
from cyclo_cad.cases.load_case import CASE_FORMAT
from cyclo_cad.cases.moves import MOVE_KEYS, MOVES_KEYS
from cyclo_cad.cases.segments import SIDES
from cyclo_cad.cases.shaft_load_reader import DIRECTIONS, VECTORS
from cyclo_cad.cases.trace.options import TRACE_SCHEMA

Schema = dict[str, Any]

DRAFT = "http://json-schema.org/draft-07/schema#"
TEXT: Schema = {"type": "string"}
FLAG: Schema = {"type": "boolean"}


def case_schema() -> Schema:
    load = object_of(_values(keys.LOAD) | _vectors() | {"name": TEXT, "axial_direction": {"enum": list(DIRECTIONS)}})
    loads, element = {"anyOf": [load, list_of(load)]}, object_of(_values(keys.ELEMENT), keys.ELEMENT)
    temperature = quantity(units.TEMPERATURE)
    ratings = object_of(_values(keys.RATINGS) | {"gearbox": TEXT, "source": TEXT}, ("gearbox", "input_speed"))
    properties = {
        "format": {"const": CASE_FORMAT},
        "name": TEXT,
        "cycle": _cycle(),
        **_values(keys.CASE),
        "emergency_stop": object_of(by_kind(STOP_KEYS)),
        "stop_states": _stop_states(),
        "output_load": loads,
        "output_element": element,
        **{key: FLAG | {"description": description} for key, description in keys.FLAGS.items()},
        "input_load": loads,
        "input_element": element,
        "input_stage": object_of(_values(STAGE_KEYS), ["ratio"]),
        "factors": object_of(_values(keys.FACTORS | keys.INPUT_FACTORS)),
        "ambient_temperature": {"anyOf": [temperature, list_of(temperature, 2)]},
        "conditions": list_of({"enum": list(keys.CONDITIONS)}) | {"description": "Each makes the result 'consult'"},
        "gravity": list_of({"type": "number"}, 3) | {"description": "Its direction in the gearbox's frame"},
        "ratings": {"anyOf": [ratings, list_of(ratings)], "description": "From the Cyclo 6000 selection tables"},
        "limits": object_of(_values(keys.LIMITS)),
        "motor": object_of(_values(keys.MOTOR) | {"name": TEXT, "list": TEXT}),
        **by_kind(keys.CHOICES),
        **dict.fromkeys(keys.TEXT_LISTS, list_of(TEXT)),
    }
    return {"$schema": DRAFT, "title": "cyclo-cad load case"} | object_of(properties)


def _cycle() -> Schema:
    segment = object_of(_values(keys.SEGMENT) | {"name": TEXT}, ("time", "torque"))
    segments = list_of(segment | {"oneOf": [{"required": ["input_speed"]}, {"required": ["output_speed"]}]})
    saved = {"segments": segments, "sampled": FLAG, "torque_at": {"enum": list(SIDES)}, "description": TEXT}
    saved["repeats"] = {"type": "integer", "minimum": 1}
    moves = by_kind(MOVES_KEYS) | {"moves": list_of(object_of(by_kind(MOVE_KEYS)))}
    return {"anyOf": [segments, TRACE_SCHEMA, object_of(moves, ["moves"]), object_of(saved, ["segments"])]}


def _stop_states() -> Schema:
    torque = _values(keys.STOP_STATE) | {"name": TEXT}
    vectors = _vectors()
    bearing = torque | vectors | {f"slowing_{key}": vector for key, vector in vectors.items()}
    bearing["distance"] = quantity(units.LENGTH)
    lists = {"torque": list_of(object_of(torque, torque)), "bearing": list_of(object_of(bearing, bearing))}
    about = _values(keys.STOP_STATES) | {"saved_with": TEXT}
    return object_of(about | lists) | {"description": "Saved from a machine: the worst instants of its stop"}


def _vectors() -> Schema:
    return {key: list_of(quantity(kind), length) for key, (kind, length) in VECTORS.items()}


def object_of(properties: Schema, required: Iterable[str] = ()) -> Schema:
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def list_of(item: Schema, length: int | None = None) -> Schema:
    return {"type": "array", "items": item} | ({"minItems": length, "maxItems": length} if length else {})


def quantity(kind: units.Kind, unit: str = "") -> Schema:
    return {"type": "string", "pattern": r"[0-9].*[^0-9 .,]", "examples": [f"1 {unit or kind.unit}"]}


def _values(table: Mapping[str, keys.Key]) -> Schema:
    found = {}
    for name, key in table.items():
        number = {"type": ["number", "string"]} | ({"examples": list(key.names)} if key.names else {})
        found[name] = (quantity(key.kind, key.unit) if key.kind else number) | {"description": key.description}
    return found


def by_kind(table: Mapping[str, units.Kind | tuple[str, ...] | None]) -> Schema:
    return {
        name: quantity(kind) if isinstance(kind, units.Kind) else {"enum": list(kind)}
        for name, kind in table.items()
        if kind
    }
