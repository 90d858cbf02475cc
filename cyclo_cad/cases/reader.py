"""From a case file to a LoadCase."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from cyclo_cad import units, yamlio
from cyclo_cad.cases import keys
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.emergency_stop import read_emergency_stop
from cyclo_cad.cases.input_stage import read_input_stage
from cyclo_cad.cases.load_case import CASE_FORMAT, DriveElement, Factors, Limits, LoadCase
from cyclo_cad.cases.motor_list import read_motor
from cyclo_cad.cases.segments import read_segments
from cyclo_cad.cases.shaft_load_reader import read_direction, read_loads
from cyclo_cad.cases.stop_states import with_stop_states
from cyclo_cad.cases.user_ratings import read_ratings
from cyclo_cad.yamlio import Node


def read_case(path: Path) -> LoadCase:
    return case_from(yamlio.load(path), path.parent, str(path))


def parse_case(text: str, name: str = "case", folder: Path = Path()) -> LoadCase:
    """Read a case's text. A trace that it names is looked for in `folder`."""
    return case_from(yamlio.parse(text, name), folder, name)


def case_from(node: Node, folder: Path, name: str) -> LoadCase:
    if "format" in node.mapping():  # before the keys, of which a later format may have more
        node.mapping()["format"].require_format(CASE_FORMAT)
    entries = node.mapping(CASE_KEYS)
    values: dict[str, Any] = {"name": name} | keys.read_values(entries, keys.CASE)
    values |= {attribute: read(entries[key]) for key, (attribute, read) in _PARTS.items() if key in entries}
    values |= {key: entries[key].choice(options) for key, options in keys.CHOICES.items() if key in entries}
    for key in entries.keys() & keys.TEXT_LISTS:
        values[key] = tuple(entry.text() for entry in entries[key].one_or_more())
    if "factors" in entries:
        factors = entries["factors"].mapping((*keys.FACTORS, *keys.INPUT_FACTORS))
        shock_name = keys.FACTORS["shock"].name_in(factors["shock"]) if "shock" in factors else ""
        values["factors"] = Factors(**keys.read_values(factors, keys.FACTORS), shock_name=shock_name)
        values["input_factors"] = Factors(**keys.read_values(factors, keys.INPUT_FACTORS))
    if "motor" in entries:
        values["motor"] = read_motor(entries["motor"], folder)
    if "cycle" in entries:
        values["cycle"] = _cycle(entries["cycle"], folder, values)
        values["warnings"] = (*values.get("warnings", ()), *values["cycle"].warnings)
    case = LoadCase(**values)
    return with_stop_states(case, entries["stop_states"]) if "stop_states" in entries else case


def _cycle(node: Node, folder: Path, values: dict[str, Any]) -> Cycle:
    if node.is_list or (node.is_mapping and "segments" in node.mapping()):
        return read_segments(node)
    if node.is_mapping and "trace" in node.mapping():
        from cyclo_cad.cases.trace.read import read_trace

        return read_trace(node, folder, values.get("motor"), values.get("ratio"))
    if node.is_mapping and "moves" in node.mapping():
        from cyclo_cad.cases.moves import read_moves

        return read_moves(node, values.get("load_inertia_kgm2"))
    raise node.error("expected a list of segments, each after '- ', or 'trace: FILE.csv', or 'moves:'")


def _element(node: Node) -> DriveElement:
    return DriveElement(**keys.read_values(node.mapping(keys.ELEMENT, required=keys.ELEMENT), keys.ELEMENT))


def _ambient(node: Node) -> tuple[float, float]:
    if node.is_list and len(node.items()) != 2:
        raise node.error("give one temperature, or the lowest and the highest, as in [5 °C, 35 °C]")
    temperatures = [entry.quantity(units.TEMPERATURE) for entry in node.one_or_more()]
    return min(temperatures), max(temperatures)


# key: (attribute, reader)
_PARTS: dict[str, tuple[str, Callable[[Node], Any]]] = {
    "name": ("name", Node.text),
    "emergency_stop": ("emergency_stop", read_emergency_stop),
    "output_load": ("output_load", read_loads),
    "output_element": ("output_element", _element),
    **{key: (key, Node.flag) for key in keys.FLAGS},
    "input_load": ("input_load", read_loads),
    "input_element": ("input_element", _element),
    "input_stage": ("input_stage", read_input_stage),
    "ambient_temperature": ("ambient_c", _ambient),
    "conditions": ("conditions", lambda node: tuple(entry.choice(keys.CONDITIONS) for entry in node.one_or_more())),
    "ratings": ("ratings", read_ratings),
    "gravity": ("gravity", read_direction),
    "limits": ("limits", lambda node: Limits(**keys.read_values(node.mapping(keys.LIMITS), keys.LIMITS))),
}
CASE_KEYS = ("format", "cycle", *keys.CASE, "factors", *_PARTS, "motor", "stop_states", *keys.CHOICES, *keys.TEXT_LISTS)
