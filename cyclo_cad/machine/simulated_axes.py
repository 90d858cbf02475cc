"""Whose motion it is when a simulation moves a joint, and which gearboxes feel it."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.model import Drive, Joint, Plan
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.linkage.layout import ancestry, beyond

Axis = Drive | Joint
Key = str | tuple[str, tuple[str, str]]

_IN_LINE_M, _IN_LINE = 1e-4, 1e-3


def key_of(axis: Axis) -> Key:
    """Return what stays the same when an axis gets another plan."""
    return axis.name if isinstance(axis, Drive) else (axis.name, axis.parts)


class Target(NamedTuple):
    axis: Axis  # the one that takes the motion as its plan
    sense: float  # its position for 1 of the joint's
    team: tuple[Axis, ...]  # all that move together with it, itself included; gearboxes first
    drives: tuple[str, ...]  # those that feel it
    fault: str = ""  # why it cannot take a motion


class SimulatedAxes:
    def __init__(self, topology: Topology, moved: Collection[Joint]) -> None:
        self._seats = {joint: seat for joint in moved if (seat := _seat(topology, joint))}
        held = {at: replace(at, plan=replace(at.plan or Plan(), held=True)) for at in moved if at not in self._seats}
        if held:  # only a joint with a plan gets a link
            topology = Topology(
                replace(topology.machine, joints=tuple(held.get(at, at) for at in topology.machine.joints))
            )
        self.topology, stated = topology, {probe: joint for joint, probe in held.items()}
        self._links: dict[Axis, int] = {at: topology.skeleton.drive_link(n) for n, at in enumerate(topology.drives)}
        self._links |= {stated.get(joint, joint): link for joint, link, _ in topology.skeleton.coordinates()}

    def target(self, joint: Joint, slides: bool) -> Target:
        machine = self.topology.machine
        tied = {*joint.parts}.union(*(stage.joints for stage in machine.couplings if joint.name in stage.joints))
        if drive := next((drive for drive in machine.drives if drive.input in tied), None):
            return self.on_input(drive)
        axis, sense = self._seats.get(joint, (joint, 1.0))
        found = self.of_axis(axis)._replace(sense=sense)
        if slides and joint.kind != "slider":
            return found._replace(fault="slides a joint that is no slider joint")
        is_slide = axis in self._links and self.topology.skeleton.members[self._links[axis]].slides
        if not slides and (is_slide or joint.kind not in ("revolute", "cylindrical")):
            return found._replace(fault="turns a joint that cannot turn")
        if axis not in self._links:
            return found._replace(fault="moves a joint that other joints hold, or that has more than one freedom")
        if not self.topology.gearing.is_input(self._leader(axis)):
            return found._replace(fault="moves a joint that depends on several axes, or on none that is known")
        return found

    def of_axis(self, axis: Axis) -> Target:
        return Target(axis, 1.0, self._team(axis), self._felt_by(axis))

    def on_input(self, drive: Drive) -> Target:
        fault = "turns the gearbox's input, and only a motion on the side of its output can be run"
        return self.of_axis(drive)._replace(fault=fault)

    def teams_beside(self, drives: Collection[str]) -> list[tuple[Axis, ...]]:
        """Return all that can move in the mechanisms of these drives."""
        families = (self.topology.names(family) for family in self.topology.families())
        names = {name for family in families if not {*family}.isdisjoint(drives) for name in family}
        return list(dict.fromkeys(self._team(at) for at in self._links if not names.isdisjoint(self._felt_by(at))))

    def _leader(self, axis: Axis) -> int:
        return self.topology.gearing.leaders.get(self._links[axis], self._links[axis])

    def _team(self, axis: Axis) -> tuple[Axis, ...]:
        if axis not in self._links:
            return (axis,)
        return tuple(other for other in self._links if self._leader(other) == self._leader(axis))

    def _felt_by(self, axis: Axis) -> tuple[str, ...]:
        topology, members = self.topology, self.topology.skeleton.members
        if isinstance(axis, Drive):
            own = topology.indices[axis.name]
            return topology.names([own, *topology.coupled(own)])
        if axis not in self._links:
            stages = (stage for stage in topology.machine.couplings if axis.name in stage.joints)
            tied = {axis.name}.union(*(stage.joints for stage in stages))
            places = [part for joint in topology.machine.joints if joint.name in tied for part in joint.parts]
            geared = (index for name, index in topology.indices.items() if name in tied)
            return topology.names(topology.all_carriers([*map(topology.owner, places), *geared]))
        link = self._links[axis]
        moving = beyond(members, {*cluster.links} if (cluster := topology.gearing.clusters.get(link)) else {link})
        for ends in ({*map(topology.skeleton.link_of, spring.parts)} for spring in topology.machine.springs):
            if ends & moving:
                moving |= ends
        near = moving.union(*(ancestry(members, at) for at in moving))
        near.update(*(at.links for link in tuple(near) if (at := topology.gearing.clusters.get(link))))
        return topology.names(
            topology.all_carriers(at for link in near for at in topology.gearing.drives.get(link, ()))
        )


def _seat(topology: Topology, joint: Joint) -> tuple[Drive, float] | None:
    """Return the gearbox whose own turn a joint shows, with its angle for 1 of the joint's.

    FreeCAD keeps a gearbox in one piece, so a joint on one of its sides takes the whole turn.
    """
    links, found = tuple(map(topology.skeleton.link_of, joint.parts)), []
    for drive in topology.drives if joint.kind in ("revolute", "cylindrical") else ():
        local, sides = np.linalg.inv(drive.frame) @ joint.frame, (drive.housing, drive.output)
        if math.hypot(*local[:2, 3]) > _IN_LINE_M or math.hypot(*local[:2, 2]) > _IN_LINE:
            continue
        along, own = float(np.sign(local[2, 2])), tuple(map(topology.skeleton.link_of, sides))
        if links in (own, own[::-1]) and own[0] != own[1] and None not in map(topology.owner, joint.parts):
            return drive, along if links == own else -along
        ends = ((end, sense) for end, sense in zip(joint.parts, (along, -along), strict=True) if end in sides)
        found += [(drive, sense if end == drive.output else -sense) for end, sense in ends]
    return next(iter(found), None)
