"""A shaft's loads in a case file: one state or a list, each by sizes or by vectors."""

import math
from typing import Any, NamedTuple

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.yamlio import Node

DIRECTIONS = ("signed", "unknown")
VECTORS = {"force": (units.FORCE, 3), "couple": (units.TORQUE, 2)}


class _State(NamedTuple):
    force: list[float]
    couple: list[float]
    distance: float
    loose_couple: float
    axial_offset: float
    name: str
    direction_known: bool
    gives: tuple[bool, bool]  # radial, axial


def read_loads(node: Node) -> ShaftLoads:
    nodes = node.one_or_more()
    states = [_state(entry) for entry in nodes]
    if not states:
        raise node.error("the list is empty")
    for entry, state in zip(nodes, states, strict=True):
        if state.gives != states[0].gives:
            raise entry.error("give 'radial' and 'axial' in every load state or in none; write 0 N where there is none")
    named = any(state.name for state in states)
    return ShaftLoads(
        np.array([state.force for state in states]),
        np.array([state.couple for state in states]),
        np.array([state.distance for state in states]),
        np.array([state.loose_couple for state in states]),
        tuple(state.name or f"load state {at}" for at, state in enumerate(states, 1)) if named else (),
        all(state.direction_known for state in states),
        *states[0].gives,
        axial_offset_mm=np.array([state.axial_offset for state in states]),
    )


def _state(node: Node) -> _State:
    entries = node.mapping((*keys.LOAD, *VECTORS, "name", "axial_direction"))
    given = keys.read_values(entries, keys.LOAD)
    name = entries["name"].text() if "name" in entries else ""
    known = "axial_direction" not in entries or entries["axial_direction"].choice(DIRECTIONS) == "signed"
    distance, moment, offset = (given.get(key, 0.0) for key in ("distance", "moment", "axial_offset"))
    if entries.keys() & VECTORS.keys():
        beside = ("distance", "moment", "axial_offset", "name", "axial_direction")
        node.mapping((*VECTORS, *beside), required=(*VECTORS, "distance"))
        force, couple = (read_vector(entries[key], *VECTORS[key]) for key in VECTORS)
        return _State(
            force, couple, distance, moment + abs(force[2]) * offset / 1000, offset, name, known, (True, True)
        )
    radial, axial = given.get("radial", 0.0), given.get("axial", 0.0)
    if radial and "distance" not in given:
        raise node.error("'distance' is missing: how far from the face does the radial force act?")
    for key, needed in (("distance", "radial"), ("axial_offset", "axial")):
        if given.get(key) and needed not in given:
            raise node.error(f"'{key}' is given, but not its force, '{needed}'")
    gives = bool(given.keys() & {"radial", "moment", "axial_offset"}), "axial" in given
    if not any(gives):
        raise node.error("give 'radial' with 'distance', 'axial' or 'moment'")
    moment += abs(axial) * offset / 1000
    return _State([radial, 0.0, axial], [0.0, radial * distance / 1000], distance, moment, offset, name, known, gives)


def read_vector(node: Node, kind: units.Kind | None, length: int) -> list[float]:
    if len(node.items()) != length:
        raise node.error(f"expected {length} values, for {', '.join('XYZ'[:length])}, with a point for decimals")
    return [part.quantity(kind) if kind else part.number() for part in node.items()]


def read_direction(node: Node) -> tuple[float, ...]:
    direction = read_vector(node, None, 3)
    if (length := math.hypot(*direction)) < keys.SMALLEST_POSITIVE:
        raise node.error("a direction cannot be [0, 0, 0]")
    return tuple(part / length for part in direction)


def write_loads(loads: ShaftLoads) -> Any:
    rows = [_written_state(loads, state) for state in range(len(loads.force_n))]
    return rows if len(rows) > 1 else rows[0]


def _written_state(loads: ShaftLoads, state: int) -> dict[str, Any]:
    row: dict[str, Any] = {"name": loads.names[state]} if loads.names else {}
    sizes = {}
    if loads.gives_radial and loads.gives_axial:
        for key, values in (("force", loads.force_n), ("couple", loads.couple_nm)):
            row[key] = [f"{float(value)!r} {VECTORS[key][0].unit}" for value in values[state]]
    elif loads.gives_radial:
        sizes["radial"] = loads.radial_n[state]
    else:
        sizes["axial"] = loads.axial_n[state]
    if loads.gives_radial:
        sizes["distance"] = loads.distance_mm[state]
    if loads.axial_offset_mm is not None and loads.axial_offset_mm[state]:
        sizes["axial_offset"] = loads.axial_offset_mm[state]
    if (moment_nm := loads.loose_couple_nm[state] - loads.thrust_couple_nm[state]) > 0:
        sizes["moment"] = moment_nm
    row |= {name: keys.LOAD[name].write(value) for name, value in sizes.items()}
    return row if loads.axial_direction_known else row | {"axial_direction": "unknown"}
