"""The rigid links into which a machine file merges a machine's parts, and the joints that it keeps between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.machine.bundles import Bundle, Tie
from cyclo_cad.machine.model import Joint, Part
from cyclo_cad.machine.readers.yaml_joints import JOINT_KINDS
from cyclo_cad.machine.rotors import motor_joints, rotors_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND

Link = int | str  # a rotor goes by the name of its joint, or of its drive's input


class ChainLinks:
    """Only gearboxes move, so each has one link."""

    is_chain = True

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.joints: list[tuple[Joint, tuple[Link, Link]]] = []
        self.bearings: dict[str, int] = {}  # by joint: the drive whose axis it is on

    def parts(self) -> dict[Link, list[Part]]:
        """Return those of each link that moves."""
        return {index: self.topology.riders[index] for index in self.topology.parents}

    def of(self, place: str, drive: int) -> Link:
        """Return the link of a place that counts on this drive."""
        return drive

    def sides(self, index: int) -> tuple[Link, Link]:
        """Return the link that holds a drive, and the one that it turns."""
        return self.topology.parents[index], index

    def title(self, link: Link) -> str:
        return f"Carrier of {self.topology.drives[int(link)].label}"


class LinkageLinks(ChainLinks):
    """Each joint that is known to move lies between two links, and so does a motor's before a stage."""

    is_chain = False

    def __init__(self, topology: Topology) -> None:
        super().__init__(topology)
        self.skeleton = skeleton = topology.skeleton
        rotors = rotors_of(topology.machine)
        self._rotors = {place: name for name, places in rotors.items() for place in places}
        self.bearings = {joint.name: index for index, joints in topology.supports.items() for joint in joints}
        kept = {joint for joints in topology.supports.values() for joint in joints}
        kept |= {joint for edge in skeleton.rows if isinstance(edge, Bundle) for joint in edge.joints}
        kept |= {joint for joint in motor_joints(topology.machine) if joint.name in rotors}
        self._coordinates = {joint: link for joint, link, _ in skeleton.coordinates()}
        for joint in (joint for joint in topology.machine.joints if joint.kind != "fixed"):
            if joint not in kept:
                self.joints += self._seat(joint)
            elif (told := self._told(joint)).kind in JOINT_KINDS:
                self.joints.append((told, (self.at(joint.parts[0]), self.at(joint.parts[1]))))

    def at(self, place: str) -> Link:
        return self._rotors.get(place) or self.skeleton.link_of(place)

    def parts(self) -> dict[Link, list[Part]]:
        ends = (*map(self.sides, self.topology.parents), *(links for _, links in self.joints))
        found: dict[Link, list[Part]] = {link: [] for links in ends for link in links}
        for part in self.topology.machine.every_part:
            found.setdefault(self.at(part.name), []).append(part)
        return {link: parts for link, parts in found.items() if link != GROUND}

    def of(self, place: str, drive: int) -> Link:
        if self.topology.owner(place) == drive and not (drive != GROUND and place == self.topology.turning_side(drive)):
            return self.at(place)
        return GROUND if drive == GROUND else self.sides(drive)[1]

    def sides(self, index: int) -> tuple[Link, Link]:
        drive, row = self.topology.drives[index], self.skeleton.rows.get(index)
        turning = self.topology.turning_side(index)
        held = drive.output if turning == drive.housing else drive.housing
        is_locked = row and row.step in self.topology.gearing.unclosed and self.at(held) == self.at(turning)
        is_open = row and (is_locked or row.step in self.skeleton.unclosed)
        return self.at(held), self.skeleton.drive_link(index) if is_open else self.at(turning)

    def title(self, link: Link) -> str:
        turned = [self.topology.drives[at].label for at in self.topology.parents if self.sides(at)[1] == link]
        joints = [joint.label for joint, links in self.joints if link in links]
        return f"Carrier of {turned[0]}" if turned else f"Link at {' and '.join(joints[:2])}"

    def _told(self, joint: Joint) -> Joint:
        """Only a hinge or a slide has a position in a file. Several joints of other kinds can make up one."""
        if joint.kind in ("revolute", "slider"):
            return joint
        if joint in self._coordinates and (joint.plan or joint.name in self.topology.machine.in_stages):
            member, frame = self.skeleton.members[self._coordinates[joint]], joint.frame.copy()
            frame[:3, 2] = member.frame[:3, 2] * np.sign(member.frame[:3, 2] @ frame[:3, 2])
            frame[:3, 3] = member.frame[:3, 3]
            return replace(joint, kind="slider" if member.slides else "revolute", frame=frame)
        if joint.name in self.bearings and joint.plan and joint.plan.friction_nm and joint.kind == "cylindrical":
            return replace(joint, kind="revolute", takes_thrust=False)
        return replace(joint, plan=None)

    def _seat(self, joint: Joint) -> Iterator[tuple[Joint, tuple[Link, Link]]]:
        """A joint that seats a part on a gearbox is merged with it. Its friction stays, in a bearing at that place."""
        topology = self.topology
        is_locked = len({*map(topology.group, joint.parts)}) < 2 and joint.name not in topology.seats
        if not (joint.plan or joint.name in topology.machine.in_stages) or is_locked:
            return
        if (index := topology.owner(joint.parts[0])) is None or index == GROUND:
            return
        bundle = Bundle(joint.parts, [Tie.of(joint, topology.drives[0].frame[:3, 3])])
        if {*map(self.at, joint.parts)} == {self.sides(index)[1]} and self.skeleton.growth.is_bearing(bundle, index):
            self.bearings[joint.name] = index
            if joint.plan and joint.plan.friction_nm:
                frame = topology.drives[index].frame
                yield replace(joint, kind="revolute", frame=frame, takes_thrust=False), self.sides(index)


def links_of(topology: Topology) -> ChainLinks:
    machine, skeleton = topology.machine, topology.skeleton
    is_supported = any(not topology.drives[index].case.output_supported for index in topology.supports)
    is_jointed = skeleton.loops or skeleton.twins or topology.gearing.stated or topology.gearing.frictions
    is_linkage = is_supported or is_jointed or machine.couplings or machine.springs or rotors_of(machine)
    return LinkageLinks(topology) if is_linkage else ChainLinks(topology)
