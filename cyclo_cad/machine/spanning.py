"""Follows a machine from the ground outwards, which gives each rigid group a way to the ground and an owner."""

from __future__ import annotations

import heapq
from collections import defaultdict

import numpy as np

from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.linkages.skeleton import Growth, Step
from cyclo_cad.machine.model import TURNED_OVER, WORLD
from cyclo_cad.machine.rigid_groups import RigidGroups
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.progress import pulse

_Lead = tuple[bool, int, int, str, str]  # not a seat, minus the depth, the bundle's number, and from where to where


class Spanning:
    """An owner is the drive on which a group rides, by its index in the machine, or GROUND."""

    def __init__(self, groups: RigidGroups) -> None:
        self.machine, self.drives, self.group = groups.machine, groups.machine.drives, groups.group
        self._twist = groups.twist
        self.sides = {side: index for index, drive in enumerate(self.drives) for side in (drive.housing, drive.output)}
        self.parents: dict[int, int] = {}  # by drive, each after the one that carries it
        self.flipped: set[int] = set()  # the side that was declared as turning is the one that is held
        self.floating: list[int] = []  # nothing ties these to the ground
        self.owners: dict[str, int] = {}
        self.steps: dict[str, Step] = {}
        self.closers: list[Step] = []
        self.seats: list[tuple[Bundle, str]] = []  # each with the group that it holds
        self.afloat: dict[str, int | None] = {}  # by group: the floating drive with which it came to be placed
        self.placed_before: dict[str, int] = {}  # by group: how many drives were
        self.claims: dict[str, set[int]] = defaultdict(set)  # by group: the drives that list it as carried
        for index, drive in enumerate(self.drives):
            for group in {self.group(node) for node in drive.carries - {drive.fixed, drive.turning}}:
                self.claims[group].add(index)
        self._depths, self._loose, self._leads = {GROUND: 0}, dict(enumerate(groups.bundles)), list[_Lead]()
        self._touching: dict[str, list[int]] = defaultdict(list)
        for number, bundle in self._loose.items():
            for group in bundle.groups:
                self._touching[group].append(number)
        self._own(self.group(WORLD), GROUND)
        while not self.afloat or self._ground_next():
            while self._turn_next() or self._claim_next() or self._hang_next():
                pulse()
            self.afloat = dict.fromkeys(self.owners, self.floating[-1] if self.floating else None) | self.afloat
        self.closers += [Step(*at.groups, at) for at in self._loose.values() if self.owners.keys() >= {*at.groups}]

    def growth(self) -> Growth:
        turned = {at: TURNED_OVER if self.housing_turns(at) else np.eye(4) for at in self.parents}
        frames = {at: self.drives[at].frame @ by for at, by in turned.items()}
        return Growth(self.group, self.steps, self.closers, frames, self.is_bearing)

    def owner(self, node: str) -> int | None:
        if (index := self.sides.get(node)) in self.parents and node == self.turning_side(index):
            return index  # also in a closed loop, a drive turns one of its sides
        return self.owners.get(self.group(node))

    def housing_turns(self, index: int) -> bool:
        return (self.drives[index].case.fixed == "flange") != (index in self.flipped)

    def turning_side(self, index: int) -> str:
        return self.drives[index].housing if self.housing_turns(index) else self.drives[index].output

    def is_bearing(self, bundle: Bundle, index: int) -> bool:
        """Whether it lies on a drive's axis."""
        return bundle.turns_about(self._twist(self.drives[index]))

    def _own(self, group: str, owner: int) -> None:
        self.owners[group], self.placed_before[group] = owner, len(self.parents)
        for number in (at for at in self._touching[group] if at in self._loose):
            bundle = self._loose[number]
            if (new := bundle.across_from(group)) not in self.owners:
                heapq.heappush(self._leads, (not self._is_seat(bundle), -self._depths[owner], number, group, new))

    def _waiting(self) -> list[int]:
        return [index for index in range(len(self.drives)) if index not in self.parents]

    def _turn_next(self) -> bool:
        """Place a drive that has one side placed."""
        for flipped in (False, True):
            for index in self._waiting():
                drive = self.drives[index]
                held, turning = (drive.turning, drive.fixed) if flipped else (drive.fixed, drive.turning)
                if (parent := self.owner(held)) is not None:
                    self._place(index, parent, self.group(held), self.group(turning))
                    if flipped:
                        self.flipped.add(index)
                    return True
        return False

    def _place(self, index: int, parent: int, held: str, turning: str) -> None:
        self.parents[index], self._depths[index] = parent, self._depths[parent] + 1
        if turning in self.owners:
            self.closers.append(Step(held, turning, index))
        else:
            self.steps[turning] = Step(held, turning, index)
            self._own(turning, index)

    def _claim_next(self) -> bool:
        """Give a listed group to the outermost drive that lists it, unless a drive of its own will turn it."""
        spoken_for = {self.group(self.drives[index].turning) for index in self._waiting()}
        ready = [
            (group, drives)
            for group, drives in self.claims.items()
            if group not in self.owners and group not in spoken_for and drives <= self.parents.keys()
        ]
        for group, drives in ready:
            index = max(drives, key=self._depths.__getitem__)
            self.steps[group] = Step(self.group(self.turning_side(index)), group)
            self._own(group, index)
        return bool(ready)

    def _hang_next(self) -> bool:
        """Follow a joint that leaves some freedom. One that seats a part on a gearbox's axis is that gearbox's own."""
        turned = {self.group(self.drives[index].turning): index for index in self._waiting()}
        put_off, lead = [], None
        while self._leads and not lead:
            if (new := (at := heapq.heappop(self._leads))[-1]) in self.owners:
                continue
            if new in turned or new in self.claims:
                put_off.append(at)
            else:
                lead = at
        lead = lead or next((at for at in put_off if at[-1] not in self.claims and self._holds_up(at, turned)), None)
        for at in put_off:
            heapq.heappush(self._leads, at)
        if not lead:
            return False
        is_joint, _, number, known, new = lead
        bundle = self._loose.pop(number)
        self.steps[new] = Step(known, new, bundle if is_joint else None)
        if not is_joint:
            self.seats.append((bundle, new))
        self._own(new, self.owners[known])
        return True

    def _holds_up(self, lead: _Lead, turned: dict[str, int]) -> bool:
        """Whether a gearbox's output is bolted to something that moves without it, so that its housing turns."""
        bundles = [self._loose[at] for at in self._touching[lead[-1]] if at in self._loose]
        bundles = [at for at in bundles if self.owners.keys() & {*at.groups}]
        joints = (joint for at in bundles if not self.is_bearing(at, turned[lead[-1]]) for joint in at.joints)
        return any(map(self.machine.says_how_it_moves, joints)) or len(bundles) > 1

    def _is_seat(self, bundle: Bundle) -> bool:
        ends = (end for tie in bundle.ties for end in tie.joint.parts)
        return bundle.freedoms <= 2 and any(self.is_bearing(bundle, self.sides[at]) for at in ends if at in self.sides)

    def _ground_next(self) -> bool:
        """Take a drive that nothing holds as standing still; of several, one that rides on no other."""
        if not (waiting := self._waiting()):
            return False
        riding = {self.group(self.drives[index].turning) for index in waiting} | self.claims.keys()
        for _ in waiting:
            riding |= {
                group
                for bundle in self._loose.values()
                if riding & {*bundle.groups} and self._is_seat(bundle)
                for group in bundle.groups
            }
        index = min(waiting, key=lambda index: self.group(self.drives[index].fixed) in riding)
        self._own(self.group(self.drives[index].fixed), GROUND)
        self.floating.append(index)
        return True
