"""The ranges that the limits of joints give: to the gearbox that moves such a joint, or else to the joint itself."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Finding, FindingKind, Joint, Plan
from cyclo_cad.machine.topology import Topology
from cyclo_cad.units import format_number
from cyclo_cad_freecad.reading.hinges import Hinge, Hinges
from cyclo_cad_freecad.reading.joints import PlacedJoint

Ends = tuple[float, float]  # in degrees or millimetres


class Limits:
    """A range that is typed comes first. `stated` has a joint of the topology for each that is placed."""

    def __init__(self, topology: Topology, placed: Sequence[PlacedJoint], stated: Sequence[Joint]) -> None:
        self.topology, self.drives, self.findings = topology, list(topology.drives), list[Finding]()
        self._changed: dict[Joint, Joint] = {}
        self._found: dict[int, dict[str, Ends]] = defaultdict(dict)  # by drive, and by the joint's label
        pairs = (pair for pair in zip(placed, stated, strict=True) if _is_limited(*pair))
        if others := [pair for pair in pairs if not self._is_on_gearbox(*pair)]:
            self._of_other_joints(others)
        for index, found in sorted(self._found.items()):
            drive = self.drives[index]
            ends = self._settled(found, topology.planned(index).plan, math.degrees(drive.drawn_angle), [index])
            self.drives[index] = replace(drive, plan=replace(drive.plan, range_deg=ends)) if ends else drive
        self.stated = [self._changed.get(joint, joint) for joint in stated]

    def _is_on_gearbox(self, placed: PlacedJoint, joint: Joint) -> bool:
        """A range that is typed on such a joint is the gearbox's too."""
        typed = joint.plan.range_deg if joint.plan and not joint.plan.slides else None
        ends, now, found = typed or placed.limits("Angle"), math.degrees(joint.drawn), False
        for index, drive in enumerate(self.drives):
            in_gearbox = np.linalg.inv(drive.frame) @ joint.frame
            is_coaxial = math.hypot(*in_gearbox[:2, 3]) < 1e-5 and math.hypot(*in_gearbox[:2, 2]) < 1e-3
            if is_coaxial and ends and (sense := _sense(self.topology, index, joint)):
                sense *= round(in_gearbox[2, 2])
                self._found[index][placed.label] = _moved(ends, now, sense, math.degrees(drive.drawn_angle))
                found = True
        if found and typed and joint.plan:
            self._changed[joint] = replace(joint, plan=replace(joint.plan, range_deg=None))
        return found

    def _of_other_joints(self, limited: Iterable[tuple[PlacedJoint, Joint]]) -> None:
        if not (limited := [pair for pair in limited if pair[0].limits("Angle") or pair[0].limits("Length")]):
            return
        hinges, machine = Hinges(self.topology.machine), self.topology.machine
        by_bodies: dict[tuple[int, int], list[tuple[PlacedJoint, Joint]]] = defaultdict(list)
        for placed, joint in limited:
            if (hinge := hinges.by_name.get(joint.name)) and placed.limits("Length" if hinge.slides else "Angle"):
                by_bodies[hinge.bodies].append((placed, joint))
        for bodies, pairs in by_bodies.items():  # as the two rails of one slide
            same = [at for at in machine.joints if (hinge := hinges.by_name.get(at.name)) and hinge.bodies == bodies]
            own = max(same, key=lambda at: (bool(at.plan), at.kind in ("revolute", "slider")))
            self._limit(own, hinges.by_name[own.name], pairs)

    def _limit(self, joint: Joint, hinge: Hinge, limited: list[tuple[PlacedJoint, Joint]]) -> None:
        topology, plan = self.topology, joint.plan or Plan(slides=hinge.slides)
        now, found = plan.shown(joint.drawn), {}
        for placed, other in limited:
            is_same_way = topology.group(other.parts[0]) == topology.group(joint.parts[0])
            sense = round(float(other.frame[:3, 2] @ joint.frame[:3, 2])) * (1 if is_same_way else -1)
            if ends := placed.limits("Length" if hinge.slides else "Angle"):
                found[placed.label] = _moved(ends, placed.travel_mm if hinge.slides else placed.angle_deg, sense, now)
        link = next((link for at, link, _ in topology.skeleton.coordinates() if at is joint), None)
        near = self._drives_near(joint)
        if link is None or not self._follows(link):
            if ends := self._settled(found, plan, now, near, joint.label):
                self._changed[joint] = replace(joint, plan=replace(plan, range_deg=ends))
            return
        for label, (low, high) in found.items():
            if not (
                ranges := self._at_gearboxes(joint, link, replace(plan, range_deg=(min(low, now), max(high, now))))
            ):
                text = f"The limits of the joint {quoted(label)} give no gearbox a range, so they are not used."
                self._say("note", text, near)
            for index, ends in ranges.items():
                self._found[index][label] = ends

    def _follows(self, link: int) -> bool:
        """Whether gearboxes and joints with plans of their own determine it."""
        gearing = self.topology.gearing
        if gearing.is_input(link):
            return False
        leaders = [gearing.leaders[link]] if link in gearing.leaders else gearing.clusters[link].inputs
        return bool(leaders) and {*leaders} <= {*gearing.drives, *(at.link for at in gearing.stated)}

    def _at_gearboxes(self, joint: Joint, link: int, plan: Plan) -> dict[int, Ends]:
        """Let the engine convert the range, in a machine in which nothing else says how far those turn."""
        machine, gearing = self.topology.machine, self.topology.gearing
        if (leader := gearing.leaders.get(link)) not in gearing.drives:
            return {}
        plans = {at.joint for at in gearing.stated if not gearing.is_input(at.link)}
        joints = tuple(
            replace(at, plan=Plan(range_deg=plan.range_deg, slides=plan.slides)) if at is joint
            else replace(at, plan=None) if at in plans else at
            for at in machine.joints
        )  # fmt: skip
        trial = Topology(
            replace(machine, joints=joints, drives=tuple(replace(at, plan=Plan()) for at in machine.drives))
        )
        team = self.topology.teams[gearing.drives[leader][0]].drives
        return {index: _moved(ends, 0, 1, 0) for index in team if (ends := trial.planned(index).plan.range_deg)}

    def _drives_near(self, joint: Joint) -> set[int]:
        """Return those that feel what it holds, or ride on it."""
        topology, skeleton = self.topology, self.topology.skeleton
        feeling = topology.all_carriers(map(topology.owner, joint.parts))
        groups = {*map(topology.group, joint.parts)}
        for index, drive in enumerate(self.drives):
            if any({step.start, step.end} == groups for step in skeleton.growth.path(topology.group(drive.housing))):
                feeling.add(index)
        return feeling

    def _settled(
        self, found: dict[str, Ends], plan: Plan, drawn: float, drives: Iterable[int], of: str = ""
    ) -> Ends | None:
        """Return the range, unless the plan states one."""
        low, high = max(low for low, _ in found.values()), min(high for _, high in found.values())
        joint = f"the joint {few(map(quoted, found))}"
        ends = f"{format_number(low)} to {format_number(high)} {plan.unit}"
        if low > high:
            self._say("open", f"The limits of {joint} leave no {'position' if of else 'angle'} in common.", drives)
        elif not (plan.range_deg or plan.held):
            whose = f"The range of {quoted(of)}" if of else "The range"
            self._say("note", f"{whose} is that of the limits of {joint}: {ends}.", drives)
            return min(low, drawn), max(high, drawn)
        elif not (stated := plan.range_deg) or stated[0] > low + 1e-6 or stated[1] < high - 1e-6:
            text = f"The limits of {joint} allow {ends}, which is more than the range that is stated and checked."
            self._say("warning", text, drives)
        return None

    def _say(self, kind: FindingKind, text: str, drives: Iterable[int]) -> None:
        if names := self.topology.names(drives):
            self.findings.append(Finding(kind, text, names))


def _is_limited(placed: PlacedJoint, joint: Joint) -> bool:
    has_range = placed.limits("Angle") or placed.limits("Length") or (joint.plan and joint.plan.range_deg)
    return joint.kind != "fixed" and bool(has_range)


def _moved(ends: Ends, now: float, sense: int, drawn: float) -> Ends:
    """Take a range to another coordinate, which is `drawn` where its own is `now`."""
    low, high = sorted(round(drawn + sense * (end - now), 9) + 0.0 for end in ends)
    return low, high


def _sense(topology: Topology, index: int, joint: Joint) -> int:
    """Return 1 if the joint's second part goes with the output, -1 if its first does, or 0 if it is not this axis's.

    FreeCAD keeps a gearbox in one piece, so a joint on one of its sides takes the whole turn.
    """
    drive, link_of = topology.drives[index], topology.skeleton.link_of
    for sense, end in zip((1, -1), joint.parts, strict=True):
        if end in (drive.output, drive.housing):
            return sense if end == drive.output else -sense
    if None in map(topology.owner, joint.parts):
        return 0
    links, sides = tuple(map(link_of, joint.parts)), tuple(map(link_of, (drive.housing, drive.output)))
    return 1 if links == sides else -1 if links == sides[::-1] else 0
