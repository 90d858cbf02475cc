"""Which parts ride on which gearbox, from the ties between them. Plain graph work: nothing here knows FreeCAD."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND

WORLD = ""  # the node that stands still

_SLACK = 1e-4


class Drive(NamedTuple):
    """A gearbox. Its two sides are nodes, named as the user has declared them."""

    label: str
    fixed: str
    turning: str
    twist: Array  # turning about its axis: angular velocity, then the velocity at the origin
    supported: bool
    listed: frozenset[str]  # nodes that the user says it carries


class Tie(NamedTuple):
    label: str
    ends: tuple[str, str]
    held: Array  # a row for each relative twist that it prevents
    seats: frozenset[int] = frozenset()  # the drives that it touches directly


@dataclass(frozen=True, eq=False)
class _Bundle:
    """All ties between two rigid groups."""

    groups: tuple[str, str]
    ties: list[Tie]

    @property
    def name(self) -> str:
        return f"joint {' with '.join(quoted(tie.label) for tie in self.ties)}"

    @property
    def freedoms(self) -> int:
        held = np.vstack([tie.held for tie in self.ties])
        return 6 - (int(np.linalg.matrix_rank(held, _SLACK)) if len(held) else 0)

    def turns_about(self, drive: Drive) -> bool:
        """Whether it is a bearing on the drive's axis."""
        return self.freedoms <= 3 and all((np.abs(tie.held @ drive.twist) < _SLACK).all() for tie in self.ties)


class Topology:
    """Grows from the ground outwards. Each rigid group gets an owner: the drive that turns it, or GROUND."""

    def __init__(
        self, drives: Sequence[Drive], rigid: Iterable[tuple[str, str]], ties: Sequence[Tie], counted: Iterable[str]
    ) -> None:
        """`counted` are the nodes with a mass that the user has not excluded. Joints to nothing counted are ignored."""
        self.drives = drives
        self.parents: dict[int, int] = {}  # by drive, each after the one that carries it
        self.flipped: set[int] = set()  # the side that was declared as turning is the one that is held
        self.floating: list[int] = []  # nothing ties these to the ground
        self.open_items: dict[int, list[str]] = defaultdict(list)
        self._leaders: dict[str, str] = {}
        for first, second in rigid:
            self._join(first, second)
        bundles = self._bundles(ties)
        real = {self.group(node) for node in (WORLD, *counted, *(side for d in drives for side in d[1:3]))}
        self._loose = [bundle for bundle in bundles if real.issuperset(bundle.groups)]
        self._owners = {self.group(WORLD): GROUND}
        self._undriven: dict[str, tuple[_Bundle, ...]] = defaultdict(tuple)  # by group, on the way from the ground
        self._claims: dict[str, set[int]] = defaultdict(set)
        for index, drive in enumerate(drives):
            for group in {self.group(node) for node in drive.listed - {drive.fixed, drive.turning}}:
                self._claims[group].add(index)
        while self._turn_next() or self._claim_next() or self._hang_next() or self._ground_next():
            pass
        self._report()

    def owner(self, node: str) -> int | None:
        """Return the drive that turns a node, GROUND, or None if nothing ties it to either."""
        return self._owners.get(self.group(node))

    def carriers(self, drive: int) -> list[int]:
        return [] if drive == GROUND else [drive, *self.carriers(self.parents[drive])]

    def group(self, node: str) -> str:
        while (leader := self._leaders.get(node, node)) != node:
            self._leaders[node] = node = self._leaders.get(leader, leader)
        return node

    def _join(self, first: str, second: str) -> None:
        self._leaders[self.group(first)] = self.group(second)

    def _bundles(self, ties: Sequence[Tie]) -> list[_Bundle]:
        """Join groups whose ties together leave no freedom, as two pins do, and return the ties that are left."""
        while True:
            between: dict[tuple[str, str], list[Tie]] = defaultdict(list)
            for tie in ties:
                first, second = sorted(map(self.group, tie.ends))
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
            "indeterminate. Make an outside bearing a revolute joint, and set OutputSupported."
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
                    f"No gearbox drives the {bundle.name}, so the parts beyond it count only as drawn. "
                    "Make it a fixed joint in their worst position."
                )
        self._doubt_idler(bundle, self._owners[known], new)
        return True

    def _is_seat(self, bundle: _Bundle) -> bool:
        seats = (self.drives[index] for tie in bundle.ties for index in tie.seats)
        return bundle.freedoms <= 2 and any(map(bundle.turns_about, seats))

    def _doubt_idler(self, bundle: _Bundle, owner: int, new: str) -> None:
        """A part that turns on a gearbox's axis is most likely meant to be driven by it."""
        for index, parent in self.parents.items():
            if parent == owner and bundle.turns_about(self.drives[index]):
                self.open_items[index].append(
                    f"The {bundle.name} lets a part turn about this gearbox's axis, but nothing ties that part to the "
                    "side that turns. Joint it there, list it as carried, or exclude it."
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
            drive = self.drives[index]
            if len(spanned) > 1 or not bundle.turns_about(drive):
                yield (
                    index,
                    f"The {bundle.name} closes a loop, so the loads are indeterminate. Exclude a part of the loop, "
                    "and annotate the forces that it exerts.",
                )
            elif not drive.supported:
                yield (
                    index,
                    f"The {bundle.name} is a second support, so the loads are indeterminate. If that outside bearing "
                    "takes all forces, set OutputSupported.",
                )
