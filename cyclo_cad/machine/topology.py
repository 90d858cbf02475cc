"""Which parts ride on which gearbox, from the joints between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bracing import SLACK, braced_pairs
from cyclo_cad.machine.model import HELD, WORLD, AppliedLoad, Joint, Machine, Part
from cyclo_cad.machine.supports import CONDITION
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.progress import each

FIX_IN_TURN = (
    "Fix them in each position that may be the worst, in turn, and verify each. Add the forces of their own motion as "
    "loads."
)


class _Tie(NamedTuple):
    joint: Joint
    held: Array  # a row for each relative twist that it prevents


def _constraints(frame: Array, origin: Array) -> Array:
    """Return a row for a force along each of a frame's axes, then for a couple about each, as they meet a twist.

    A twist is an angular velocity, then the velocity at the origin.
    """
    axes = frame[:3, :3].T
    return np.block([[np.cross(frame[:3, 3] - origin, axes), axes], [axes, np.zeros((3, 3))]])


@dataclass(frozen=True, eq=False)
class _Bundle:
    """All ties between two rigid groups."""

    groups: tuple[str, str]
    ties: list[_Tie]

    @property
    def name(self) -> str:
        return f"joint {' with '.join(quoted(tie.joint.label) for tie in self.ties)}"

    @property
    def held(self) -> Array:
        return np.vstack([tie.held for tie in self.ties])

    @property
    def freedoms(self) -> int:
        return 6 - (int(np.linalg.matrix_rank(held, SLACK)) if len(held := self.held) else 0)

    def turns_about(self, twist: Array) -> bool:
        """Whether it is a bearing on a drive's axis."""
        return self.freedoms <= 3 and all((np.abs(tie.held @ twist) < SLACK).all() for tie in self.ties)


class Topology:
    """Grows from the ground outwards. Each rigid group gets an owner: the drive that turns it, or GROUND.

    Drives are known by their index in the machine. Joints to what has no mass, or is excluded, hold nothing up.
    """

    def __init__(self, machine: Machine) -> None:
        self.machine, self.drives, self._advice = machine, machine.drives, machine.advice
        self.indices = {drive.name: index for index, drive in enumerate(self.drives)}
        self.parents: dict[int, int] = {}  # by drive, each after the one that carries it
        self.flipped: set[int] = set()  # the side that was declared as turning is the one that is held
        self.floating: list[int] = []  # nothing ties these to the ground
        self.open_items: dict[int, list[str]] = defaultdict(list)
        self.supports: dict[int, list[Joint]] = {}  # the further bearings on a drive's axis
        self._leaders: dict[str, str] = {}
        self._sides = {side: index for index, drive in enumerate(self.drives) for side in (drive.housing, drive.output)}
        for joint in each(machine.joints):
            if joint.kind == "fixed":
                self._join(*joint.parts)
        self._loose = self._real_bundles([self._tie(joint) for joint in machine.joints if joint.kind != "fixed"])
        self._owners = {self.group(WORLD): GROUND}
        self._undriven: dict[str, tuple[_Bundle, ...]] = defaultdict(tuple)  # by group, on the way from the ground
        self._claims: dict[str, set[int]] = defaultdict(set)
        for index, drive in enumerate(self.drives):
            for group in {self.group(node) for node in drive.carries - {drive.fixed, drive.turning}}:
                self._claims[group].add(index)
        self._afloat: dict[str, int | None] = {}  # by group: the floating drive with which it came to be placed
        while not self._afloat or self._ground_next():
            while self._turn_next() or self._claim_next() or self._hang_next():
                pass
            self._afloat = dict.fromkeys(self._owners, self.floating[-1] if self.floating else None) | self._afloat
        self._report()

        self.riders: dict[int | None, list[Part]] = defaultdict(list)  # by owner
        for part in machine.every_part:
            self.riders[self.owner(part.name)].append(part)
        self.loads: dict[int, list[AppliedLoad]] = defaultdict(list)  # by the drive on which they count
        for load in machine.loads:
            self.loads[self.seat_of(load)[0] if load.side == "output" else self.indices[load.drive]].append(load)

    def owner(self, node: str) -> int | None:
        """Return the drive that turns a node, GROUND, or None if nothing ties it to either."""
        if (index := self._sides.get(node)) in self.parents:  # also in a closed loop, a drive turns one of its sides
            return index if (node == self.drives[index].housing) == self.housing_turns(index) else self.parents[index]
        return self._owners.get(self.group(node))

    def afloat_with(self, node: str) -> int | None:
        """Return the drive that nothing holds, if a node stands still only because that one is taken to."""
        return self._afloat.get(self.group(node)) if self.owner(node) == GROUND else None

    def housing_turns(self, index: int) -> bool:
        return (self.drives[index].case.fixed == "flange") != (index in self.flipped)

    def turning_side(self, index: int) -> str:
        return self.drives[index].housing if self.housing_turns(index) else self.drives[index].output

    def families(self) -> list[list[int]]:
        """Return the drives that carry one another, each after its carrier."""
        by_root: dict[int, list[int]] = defaultdict(list)
        for index in self.parents:
            by_root[self.carriers(index)[-1]].append(index)
        return list(by_root.values())

    def carried(self, drive: int) -> list[int]:
        """Return this drive and those that ride on it."""
        return self._carried[drive]

    def coupled(self, drive: int) -> list[int]:
        """Return the other drives whose angles bear on this one's load."""
        return [*self.carriers(drive)[:0:-1], *self.carried(drive)[1:]]

    def link_of(self, load: AppliedLoad) -> int | None:
        """Return the drive that takes a load round. None if the one that it is aimed at does not carry its part."""
        index, link = self.indices[load.drive], self.owner(load.part)
        if link is None or self._sides.get(load.part) == index or (link == GROUND and not self.riders[index]):
            return index  # no joint says otherwise
        return link if index in self.carriers(link) else None

    def seat_of(self, load: AppliedLoad) -> tuple[int, int]:
        """Return the drive on which a load counts, and the one that turns its direction, or GROUND."""
        link = self.indices[load.drive] if (found := self.link_of(load)) is None else found
        holder = link if load.turns_with == load.part != WORLD else self.owner(load.turns_with)
        return link, holder if holder is not None and holder in self.carriers(link) else GROUND

    def play_in_supports(self, index: int) -> tuple[bool, bool]:
        """Return whether a drive's further bearings would let its load slide along the axis, and tilt or shift."""
        together = _Bundle(("", ""), list(map(self._tie, self.supports[index])))
        slides = bool((np.abs(together.held[:, 3:] @ self.drives[index].frame[:3, 2]) < SLACK).all())
        return slides, together.freedoms > 1 + slides

    @cached_property
    def _carried(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index in self.parents:
            for carrier in self.carriers(index):
                found[carrier].append(index)
        return found

    def _tie(self, joint: Joint) -> _Tie:
        rows = _constraints(joint.frame, self.drives[0].frame[:3, 3])
        return _Tie(joint, rows[[letter in HELD.get(joint.kind, "") for letter in "xyzXYZ"]])

    def _twist(self, index: int) -> Array:
        """Turning about a drive's axis."""
        return np.roll(_constraints(self.drives[index].frame, self.drives[0].frame[:3, 3])[2], 3)

    def carriers(self, drive: int) -> list[int]:
        return [] if drive == GROUND else [drive, *self.carriers(self.parents[drive])]

    def all_carriers(self, owners: Iterable[int | None]) -> set[int]:
        """Return the drives that feel what these owners hold."""
        return {carrier for owner in owners if owner is not None for carrier in self.carriers(owner)}

    def names(self, drives: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.drives[index].name for index in sorted(drives))

    def group(self, node: str) -> str:
        while (leader := self._leaders.get(node, node)) != node:
            self._leaders[node] = node = self._leaders.get(leader, leader)
        return node

    def _join(self, first: str, second: str) -> None:
        self._leaders[self.group(first)] = self.group(second)

    def _real_bundles(self, ties: Sequence[_Tie]) -> list[_Bundle]:
        """Join the groups that brace one another, as a pinned triangle's do, and return the ties that are left."""
        counted = [WORLD, *self._sides, *(part.name for part in self.machine.parts if not part.excluded)]
        while True:
            bundles = self._bundles(ties)
            real = set(map(self.group, counted))
            bundles = [bundle for bundle in bundles if real.issuperset(bundle.groups)]
            if not (braced := braced_pairs([(bundle.groups, bundle.held) for bundle in bundles])):
                return bundles
            for pair in braced:
                self._join(*pair)

    def _bundles(self, ties: Sequence[_Tie]) -> list[_Bundle]:
        """Join groups whose ties together leave no freedom, as two pins do, and return the ties that are left."""
        while True:
            between: dict[tuple[str, str], list[_Tie]] = defaultdict(list)
            for tie in ties:
                first, second = sorted(map(self.group, tie.joint.parts))
                if first != second:
                    between[first, second].append(tie)
            bundles = [_Bundle(*entry) for entry in between.items()]
            if not (locked := [bundle for bundle in bundles if not bundle.freedoms]):
                return bundles
            for bundle in locked:
                self._join(*bundle.groups)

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
                    self.flipped.update([index][:flipped])
                    return True
        return False

    def _place(self, index: int, parent: int, held: str, turning: str) -> None:
        self.parents[index] = parent
        for bundle in self._undriven[held]:
            self.open_items[index].append(
                f"It rides on the {bundle.name}, which no gearbox drives, so its pose and motion are unknown."
            )
        if turning not in self._owners:
            self._owners[turning], self._undriven[turning] = index, self._undriven[held]
            return
        fault = (
            f"The joints hold both sides of {quoted(self.drives[index].label)} in a closed loop, so the loads are "
            "indeterminate. Only a gearbox may hold what it turns; a bearing on its axis is a revolute joint."
        )
        for drive in {index} | self._between(parent, self._owners[turning]):
            self.open_items[drive].append(fault)

    def _claim_next(self) -> bool:
        """Give a listed group to the outermost drive that lists it, unless a drive of its own will turn it."""
        spoken_for = {self.group(self.drives[index].turning) for index in self._waiting()}
        ready = [
            (group, drives)
            for group, drives in self._claims.items()
            if group not in self._owners and group not in spoken_for and drives <= self.parents.keys()
        ]
        for group, drives in ready:
            self._owners[group] = max(drives, key=lambda drive: len(self.carriers(drive)))
        return bool(ready)

    def _hang_next(self) -> bool:
        """Follow a joint that leaves some freedom. One that seats a part on a gearbox's axis is that gearbox's own."""
        spoken_for = {self.group(self.drives[index].turning) for index in self._waiting()} | self._claims.keys()
        steps = [
            (bundle, known, new)
            for bundle in self._loose
            for known, new in (bundle.groups, bundle.groups[::-1])
            if known in self._owners and new not in self._owners and new not in spoken_for
        ]
        if not steps:
            return False
        bundle, known, new = max(steps, key=lambda s: (self._is_seat(s[0]), len(self.carriers(self._owners[s[1]]))))
        self._loose.remove(bundle)
        self._owners[new], self._undriven[new] = self._owners[known], self._undriven[known]
        if not self._is_seat(bundle):
            self._undriven[new] += (bundle,)
            for drive in self.carriers(self._owners[known]):
                self.open_items[drive].append(
                    f"No gearbox drives the {bundle.name}, so the parts beyond it count only as drawn. {FIX_IN_TURN}"
                )
        self._doubt_idler(bundle, self._owners[known], new)
        return True

    def _is_seat(self, bundle: _Bundle) -> bool:
        ends = (end for tie in bundle.ties for end in tie.joint.parts)
        seats = (self._twist(self._sides[end]) for end in ends if end in self._sides)
        return bundle.freedoms <= 2 and any(map(bundle.turns_about, seats))

    def _doubt_idler(self, bundle: _Bundle, owner: int, new: str) -> None:
        """A part that turns on a gearbox's axis is most likely meant to be driven by it."""
        for index, parent in self.parents.items():
            if parent == owner and bundle.turns_about(self._twist(index)):
                self.open_items[index].append(
                    f"The {bundle.name} lets a part turn about this gearbox's axis, but nothing ties that part to the "
                    f"side that turns. {self._advice.idler}"
                )

    def _ground_next(self) -> bool:
        """Take a drive that nothing holds as standing still; of several, one that rides on no other."""
        if not (waiting := self._waiting()):
            return False
        riding = {self.group(self.drives[index].turning) for index in waiting} | self._claims.keys()
        for _ in waiting:
            riding |= {
                group
                for bundle in self._loose
                if riding & {*bundle.groups} and self._is_seat(bundle)
                for group in bundle.groups
            }
        index = min(waiting, key=lambda index: self.group(self.drives[index].fixed) in riding)
        self._owners[self.group(self.drives[index].fixed)] = GROUND
        self.floating.append(index)
        return True

    def _between(self, first: int, second: int) -> set[int]:
        return set(self.carriers(first)) ^ set(self.carriers(second))

    def _report(self) -> None:
        for bundle in self._loose:
            first, second = (self._owners.get(group, GROUND) for group in bundle.groups)
            for index, fault in self._loop_faults(bundle, self._between(first, second)):
                self.open_items[index].append(fault)
        for group, drives in self._claims.items():
            for index in drives.difference(self.carriers(self._owners.get(group, GROUND))):
                self.open_items[index].append("A part that is listed as carried is also tied to something that is not.")

    def _loop_faults(self, bundle: _Bundle, spanned: set[int]) -> Iterator[tuple[int, str]]:
        for index in spanned:
            if len(spanned) > 1 or not bundle.turns_about(self._twist(index)):
                yield (index, f"The {bundle.name} closes a loop, so the loads are indeterminate. {self._advice.loop}")
                continue
            self.supports.setdefault(index, []).extend(tie.joint for tie in bundle.ties)
            if not self.drives[index].case.output_supported:
                yield (
                    index,
                    f"The {bundle.name} is a second support, so the loads are indeterminate. If it stands for the "
                    "gearbox's own bearing, fix the part to the gearbox's output instead. "
                    f"Set {self._advice.supported} {CONDITION}.",
                )
