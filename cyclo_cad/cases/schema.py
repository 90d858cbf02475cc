"""The JSON Schema of a case file, for editors' completion. The reader has the last word on units."""

from collections.abc import Iterable, Mapping
from typing import Any

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.emergency_stop import STOP_KEYS
from cyclo_cad.cases.load_case import CASE_FORMAT
from cyclo_cad.cases.moves import MOVE_KEYS, MOVES_KEYS
from cyclo_cad.cases.segments import SIDES
from cyclo_cad.cases.shaft_load_reader import DIRECTIONS, VECTORS
from cyclo_cad.cases.trace.options import TRACE_SCHEMA

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_FLAG: Schema = {"type": "boolean"}


def case_schema() -> Schema:
    load = _object(
        _values(keys.LOAD)
        | {key: _list(_quantity(kind), length) for key, (kind, length) in VECTORS.items()}
        | {"name": _TEXT, "axial_direction": {"enum": list(DIRECTIONS)}}
    )
    loads, element = {"anyOf": [load, _list(load)]}, _object(_values(keys.ELEMENT), keys.ELEMENT)
    temperature = _quantity(units.TEMPERATURE)
    ratings = _object(_values(keys.RATINGS) | {"gearbox": _TEXT, "source": _TEXT}, ("gearbox", "input_speed"))
    properties = {
        "format": {"const": CASE_FORMAT},
        "name": _TEXT,
        "cycle": _cycle(),
        **_values(keys.CASE),
        "emergency_stop": _object(_by_kind(STOP_KEYS)),
        "output_load": loads,
        "output_element": element,
        "output_supported": _FLAG | {"description": "An outside bearing takes every force on the output"},
        "input_load": loads,
        "input_element": element,
        "factors": _object(_values(keys.FACTORS | keys.INPUT_FACTORS)),
        "ambient_temperature": {"anyOf": [temperature, _list(temperature, 2)]},
        "conditions": _list({"enum": list(keys.CONDITIONS)}) | {"description": "Each makes the result 'consult'"},
        "gravity": _list({"type": "number"}, 3) | {"description": "Its direction in the gearbox's frame"},
        "ratings": {"anyOf": [ratings, _list(ratings)], "description": "From the Cyclo 6000 selection tables"},
        "limits": _object(_values(keys.LIMITS)),
        "motor": _object(_values(keys.MOTOR)),
        **_by_kind(keys.CHOICES),
        **dict.fromkeys(keys.TEXT_LISTS, _list(_TEXT)),
    }
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "cyclo-cad load case"} | _object(properties)


def _cycle() -> Schema:
    segment = _object(_values(keys.SEGMENT) | {"name": _TEXT}, ("time", "torque"))
    segments = _list(segment | {"oneOf": [{"required": ["input_speed"]}, {"required": ["output_speed"]}]})
    saved = {"segments": segments, "sampled": _FLAG, "torque_at": {"enum": list(SIDES)}, "description": _TEXT}
    moves = _by_kind(MOVES_KEYS) | {"moves": _list(_object(_by_kind(MOVE_KEYS)))}
    return {"anyOf": [segments, TRACE_SCHEMA, _object(moves, ["moves"]), _object(saved, ["segments"])]}


def _object(properties: Schema, required: Iterable[str] = ()) -> Schema:
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def _list(item: Schema, length: int | None = None) -> Schema:
    return {"type": "array", "items": item} | ({"minItems": length, "maxItems": length} if length else {})


def _quantity(kind: units.Kind, unit: str = "") -> Schema:
    return {"type": "string", "pattern": r"[0-9].*[^0-9 .,]", "examples": [f"1 {unit or kind.unit}"]}


def _values(table: Mapping[str, keys.Key]) -> Schema:
    found = {}
    for name, key in table.items():
        number = {"type": ["number", "string"]} | ({"examples": list(key.names)} if key.names else {})
        found[name] = (_quantity(key.kind, key.unit) if key.kind else number) | {"description": key.description}
    return found


def _by_kind(table: Mapping[str, units.Kind | tuple[str, ...] | None]) -> Schema:
    return {
        name: _quantity(kind) if isinstance(kind, units.Kind) else {"enum": list(kind)}
        for name, kind in table.items()
        if kind
    }
