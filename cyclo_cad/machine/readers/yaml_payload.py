"""What a machine file asks of `capacity`: its payload and its markers."""

from __future__ import annotations

from collections.abc import Callable

from cyclo_cad import units
from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.model import Machine, Marker, Payload
from cyclo_cad.machine.readers.yaml_joints import read_frame, read_point
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.yamlio import Node

MAX_MARKERS = 20


def read_marker(name: str, node: Node, place: Callable[[Node], str]) -> Marker:
    entries = node.mapping(("part", "at", "limit"), required=("part", "at"))
    limit_m = entries["limit"].quantity(units.LENGTH) / 1000 if "limit" in entries else None
    if limit_m is not None and limit_m <= 0:
        raise entries["limit"].error("a limit is more than 0 mm")
    return Marker(name, name, place(entries["part"]), read_point(entries["at"]), limit_m)


def read_payload(node: Node, machine: Machine, topology: Topology) -> Payload:
    entries = node.mapping(("part", "at", "axis", "x_axis"), required=["part"]) if node.is_mapping else {"part": node}
    if has_flange := len(entries) > 1:
        node.mapping(required=("at", "axis"))
    parts = {part.name: part.name for part in machine.parts}
    masses = {load.label: load.part for load in machine.loads if load.kind == "mass" and load.side == "output"}
    names = {entry.text(): entry for entry in entries["part"].one_or_more()}
    for name, entry in names.items():
        if name not in parts and name not in masses:
            raise entry.error(f"there is no part or mass {quoted(name)}. {suggestion(name, [*parts, *masses][:200])}")
        if name in parts and name in masses:
            raise entry.error(f"{quoted(name)} is both a part and a load; rename one")
    places = [(masses | parts)[name] for name in names]
    if len(set(map(topology.skeleton.link_of, places))) != 1:
        raise entries["part"].error("name one part or mass, or several that are fixed to each other")
    if topology.owner(places[0]) == GROUND:
        raise entries["part"].error("no gearbox moves this, so it is no payload")
    of_parts, of_masses = (tuple(name for name in names if name in known) for known in (parts, masses))
    return Payload(", ".join(names), of_parts, of_masses, read_frame(entries) if has_flange else None)
