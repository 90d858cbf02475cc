"""Joints that mimic another. A URDF gives their ratio, but not what ties them, so not where the forces go."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from cyclo_cad import units
from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Finding
from cyclo_cad.machine.readers.nodes import figures
from cyclo_cad.machine.readers.urdf import Mimic, Robot, UrdfJoint
from cyclo_cad.machine.readers.yaml_joints import NO_GEARBOX, has_gearbox, kind_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.yamlio import Node

MOTION_KEYS = frozenset(("moves", "angles", "formula", "cycle"))

_TRAVEL = {"revolute": "angle", "slider": "distance"}


def read_position(joint: UrdfJoint, node: Node) -> float:
    return node.quantity(units.LENGTH if joint.kind == "slider" else units.ANGLE) / joint.scale


def position_text(joint: UrdfJoint, position: float) -> str:
    return figures([joint.scale * position], joint.unit)[0]


def following(joint: UrdfJoint, mimic: Mimic, leader: UrdfJoint, stated: Node) -> dict[str, Any]:
    """Return the keys by which a joint follows its leader, as that is `stated`."""

    def positions(*nodes: Node, offset: float = mimic.offset) -> list[str]:
        found = sorted(mimic.multiplier * read_position(leader, node) + offset for node in nodes)
        return [position_text(joint, position) for position in found]

    def move(row: Node) -> dict[str, Any]:
        kept = {key: node for key, node in row.mapping().items() if key in ("time", "ramp", "profile", "dwell")}
        travel = row.mapping().get(_TRAVEL[leader.kind])
        return kept | ({_TRAVEL[joint.kind]: positions(travel, offset=0.0)[0]} if travel else {})

    if kind_of(stated) == "fixed":
        return {"kind": "fixed"}
    entries, found = stated.mapping(), dict[str, Any](gearbox=NO_GEARBOX)
    if span := entries.get("range"):
        found["range"] = positions(*span.items()) if span.is_list else span
    if "moves" in entries:
        found["moves"] = [move(row) for row in entries["moves"].one_or_more()]
    if "start" in entries:
        found["start"] = positions(entries["start"])[0]
    return found


def mimic_findings(
    robot: Robot, joints: Mapping[str, Node], given: Mapping[str, Mapping[str, Node]], topology: Topology
) -> Iterator[Finding]:
    """`joints` are as they were read, and `given` is what the machine file says of them."""
    tied = {joint.name for joint, link, _ in topology.skeleton.coordinates() if link in topology.gearing.clusters}
    for name, joint in robot.joints.items():
        if not (mimic := robot.leader_of(joint)) or name in tied or kind_of(joints[mimic.leader]) == "fixed":
            continue
        leader, about = robot.joints[mimic.leader], f"The joint {quoted(name)} mimics {quoted(mimic.leader)}"
        reaches_gearbox = len({*map(topology.owner, (leader.parent, leader.child, joint.parent))}) > 1
        if has_gearbox(joints[name]):
            yield Finding("warning", f"{about}. It has its own gearbox, so no rod, belt or gear is taken to tie them.")
        elif kind_of(joints[name]) == "fixed":
            yield Finding("warning", f"{about}, but is held as drawn. What ties them is in no figure.")
        elif not reaches_gearbox:
            yield Finding("note", f"{about}. Their moves are in step, and at rest their ranges are swept apart.")
        elif given.get(name, {}).keys() & {"range", *MOTION_KEYS}:
            yield Finding("warning", f"{about}, but is taken to have its own drive. What ties them is in no figure.")
        else:
            yield Finding(
                "open",
                f"{about}, and {robot.path.name} does not say what ties them, so the gearboxes' loads are not known. "
                "Add that coupling, or the joint that closes the loop. If it hardly matters, give it 'kind: fixed'.",
            )
