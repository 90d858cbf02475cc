"""A Distance joint between two points is a rod without mass, with a ball at each end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cyclo_cad.machine.model import Joint, Machine, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.mass import Body
from cyclo_cad_freecad.reading.joints import PlacedJoint
from cyclo_cad_freecad.reading.matter import in_metres


class Rod(NamedTuple):
    part: Part
    ends: tuple[Joint, Joint]


def rods_of(machine: Machine, joints: Sequence[tuple[PlacedJoint, Joint]]) -> dict[Joint, Rod]:
    """Return those between bodies that other joints hold. A part that hangs on such joints alone has no sure place."""
    topology = Topology(replace(machine, joints=tuple(at for at in machine.joints if at.kind != "points")))
    found = {}
    for placed, joint in joints:
        is_held = None not in map(topology.owner, joint.parts) and len({*map(topology.group, joint.parts)}) > 1
        if joint.kind == "points" and is_held:
            name, (first, second) = f"{joint.name}.rod", joint.parts
            far = Joint(f"{joint.name}.end", joint.label, "ball", (name, second), in_metres(placed.frames[1]))
            part = Part(name, joint.label, Body.point(0.0), "a Distance joint, which has none")
            found[joint] = Rod(part, (replace(joint, kind="ball", parts=(first, name)), far))
    return found
