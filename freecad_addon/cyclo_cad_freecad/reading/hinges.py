"""The hinges and slides of a document, whether or not anything drives them, and the bodies between those."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.model import Machine, Plan
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array

_IN_LINE_MM = 0.1
_IN_LINE = 1e-3


class Hinge(NamedTuple):
    """A gearbox, or a joint that only turns or only slides."""

    name: str
    bodies: tuple[int, int]
    frame: Array  # in millimetres
    slides: bool = False
    is_drive: bool = False


class Hinges:
    def __init__(self, machine: Machine) -> None:
        # A joint gets a link of its own only if it has a plan.
        joints = tuple(at if at.kind == "fixed" else replace(at, plan=Plan(held=True)) for at in machine.joints)
        self.topology = Topology(replace(machine, joints=joints))
        skeleton, self.by_name = self.topology.skeleton, dict[str, Hinge]()
        rows = {row.links[0]: row for row in skeleton.rows.values()}
        for index, drive in enumerate(machine.drives):
            ends = skeleton.ends(rows[skeleton.drive_link(index)])
            self.by_name[drive.name] = Hinge(drive.name, ends, in_millimetres(drive.frame), is_drive=True)
        for joint, link, _ in skeleton.coordinates():
            member = skeleton.members[link]
            ends = skeleton.ends(rows[link])
            self.by_name[joint.name] = Hinge(joint.name, ends, in_millimetres(member.frame), member.slides)
        self._at: dict[int, dict[tuple[int, int], Hinge]] = defaultdict(dict)
        for hinge in self.by_name.values():
            for body in hinge.bodies:
                self._at[body].setdefault(hinge.bodies, hinge)  # joints between the same two are one hinge

    def body_of(self, node: str) -> int | None:
        return None if self.topology.owner(node) is None else self.topology.skeleton.link_of(node)

    def beside(self, body: int) -> list[tuple[Hinge, int]]:
        """Return those that hold a body, each with the body on its other side."""
        return [(at, sum(at.bodies) - body) for at in self._at[body].values() if len({*at.bodies}) > 1]


def in_millimetres(frame_m: Array) -> Array:
    frame = frame_m.copy()
    frame[:3, 3] *= 1000
    return frame


def are_in_line(first: Array, second: Array) -> bool:
    """Whether two frames in millimetres have one Z axis."""
    tilt, shift = np.linalg.norm(np.cross(first[:3, 2], [second[:3, 2], second[:3, 3] - first[:3, 3]]), axis=1)
    return bool(tilt < _IN_LINE and shift < _IN_LINE_MM)
