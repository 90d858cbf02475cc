"""Which parts ride on which gearbox, from the joints between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bracing import SLACK, braced_pairs
from cyclo_cad.machine.bundles import Bundle, Tie, constraints
from cyclo_cad.machine.linkages.beams import Supports, supports_of
from cyclo_cad.machine.linkages.gearing import Gearing
from cyclo_cad.machine.linkages.skeleton import Growth, Skeleton, Step
from cyclo_cad.machine.linkages.teams import Team
from cyclo_cad.machine.model import TURNED_OVER, WORLD, AppliedLoad, Drive, Finding, Joint, Machine, Part
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import ancestry, beyond
from cyclo_cad.progress import each

FIX_IN_TURN = (
    "Fix them in each position that may be the worst, in turn, and verify each. Add the forces of their own motion as "
    "loads."
)


class Topology:
    """Grows from the ground outwards. Each rigid group gets an owner: the drive that moves it, or GROUND.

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
        self.remarks: dict[int, list[Finding]] = defaultdict(list)  # notes and warnings
        self._steps: dict[str, Step] = {}
        self._closers: list[Step] = []
        self._seats: list[tuple[Bundle, str]] = []  # each with the group that it holds
        self._partners: dict[int, list[int]] = {}  # the other drives of a drive's loops, stages or axis
        self._leaders: dict[str, str] = {}
        self._sides = {side: index for index, drive in enumerate(self.drives) for side in (drive.housing, drive.output)}
        on_inputs = {name for at in machine.couplings if machine.input_of(at) for name in at.joints}
        rigid = {joint for joint in machine.joints if joint.kind == "fixed" or joint.name in on_inputs}
        for joint in each(machine.joints):
            if joint in rigid:  # a motor's rotor stays where it is
                self._join(*joint.parts)
        self._loose = self._real_bundles([self._tie(joint) for joint in machine.joints if joint not in rigid])
        self._owners = {self.group(WORLD): GROUND}
        self._claims: dict[str, set[int]] = defaultdict(set)
        for index, drive in enumerate(self.drives):
            for group in {self.group(node) for node in drive.carries - {drive.fixed, drive.turning}}:
                self._claims[group].add(index)
        self._afloat: dict[str, int | None] = {}  # by group: the floating drive with which it came to be placed
        while not self._afloat or self._ground_next():
            while self._turn_next() or self._claim_next() or self._hang_next():
                pass
            self._afloat = dict.fromkeys(self._owners, self.floating[-1] if self.floating else None) | self._afloat
        self._link_up()
        self._report()

        self.riders: dict[int | None, list[Part]] = defaultdict(list)  # by owner
        for part in machine.every_part:
            self.riders[self.owner(part.name)].append(part)
        self.loads: dict[int, list[AppliedLoad]] = defaultdict(list)  # by the drive on which they count
        for load in machine.loads:
            self.loads[self.seat_of(load)[0] if load.side == "output" else self.indices[load.drive]].append(load)

    def owner(self, node: str) -> int | None:
        """Return the drive that moves a node, GROUND, or None if nothing ties it to either."""
        if (index := self._sides.get(node)) in self.parents and node == self.turning_side(index):
            return index  # also in a closed loop, a drive turns one of its sides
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
        roots = {index: index for index in self.parents}
        for index in self.parents:
            for other in (*self.carriers(index)[1:], *self._sprung.get(index, ())):
                if (old := roots[index]) != (new := roots[other]):
                    roots = {at: new if root == old else root for at, root in roots.items()}
        by_root: dict[int, list[int]] = defaultdict(list)
        for index, root in roots.items():
            by_root[root].append(index)
        return list(by_root.values())

    def planned(self, index: int) -> Drive:
        """Return a drive with the plan that it follows, wherever that is given."""
        drive = self.drives[index]
        plan = self.teams[index].plans[index]
        return drive if plan is drive.plan else replace(drive, plan=plan)

    def is_linked(self, index: int) -> bool:
        """Whether a drive moves its load through loops or stages, or together with another."""
        return bool(self.teams[index].cluster or self._partners[index])

    def carried(self, drive: int) -> list[int]:
        """Return this drive, those that ride on it and those that share a linkage with it."""
        return self._carried[drive]

    def coupled(self, drive: int) -> list[int]:
        """Return the other drives whose angles bear on this one's load."""
        others = (*self.carriers(drive)[:0:-1], *self.carried(drive)[1:], *self._sprung.get(drive, ()))
        return [other for other in dict.fromkeys(others) if other != drive]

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
        together = Bundle(("", ""), list(map(self._tie, self.supports[index])))
        slides = bool((np.abs(together.held[:, 3:] @ self.drives[index].frame[:3, 2]) < SLACK).all())
        return slides, together.freedoms > 1 + slides

    @cached_property
    def _carried(self) -> dict[int, list[int]]:
        found = defaultdict(list, {index: [index] for index in self.parents})
        for index in self.parents:
            for carrier in self.carriers(index)[1:]:
                found[carrier].append(index)
        return found

    @cached_property
    def _sprung(self) -> dict[int, set[int]]:
        """By drive: those that move the other ends of the springs on what it moves."""
        found: dict[int, set[int]] = defaultdict(set)
        for spring in self.machine.springs:
            ends = self.all_carriers(map(self.owner, spring.parts))
            for index in ends:
                found[index] |= ends
        return found

    def _tie(self, joint: Joint) -> Tie:
        return Tie.of(joint, self.drives[0].frame[:3, 3])

    def _twist(self, index: int) -> Array:
        """Turning about a drive's axis."""
        return np.roll(constraints(self.drives[index].frame, self.drives[0].frame[:3, 3])[2], 3)

    def carriers(self, drive: int) -> list[int]:
        """Return the drives that feel what this one moves: itself, those of its linkage, and those that hold them."""
        return [] if drive == GROUND else [drive, *self._partners.get(drive, ()), *self.carriers(self.parents[drive])]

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

    def _real_bundles(self, ties: Sequence[Tie]) -> list[Bundle]:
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

    def _bundles(self, ties: Sequence[Tie]) -> list[Bundle]:
        """Join groups whose ties together leave no freedom, as two pins do, and return the ties that are left."""
        while True:
            between: dict[tuple[str, str], list[Tie]] = defaultdict(list)
            for tie in ties:
                first, second = sorted(map(self.group, tie.joint.parts))
                if first != second:
                    between[first, second].append(tie)
            bundles = [Bundle(*entry) for entry in between.items()]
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
        if turning in self._owners:
            self._closers.append(Step(held, turning, index))
        else:
            self._owners[turning], self._steps[turning] = index, Step(held, turning, index)

    def _claim_next(self) -> bool:
        """Give a listed group to the outermost drive that lists it, unless a drive of its own will turn it."""
        spoken_for = {self.group(self.drives[index].turning) for index in self._waiting()}
        ready = [
            (group, drives)
            for group, drives in self._claims.items()
            if group not in self._owners and group not in spoken_for and drives <= self.parents.keys()
        ]
        for group, drives in ready:
            self._owners[group] = index = max(drives, key=lambda drive: len(self.carriers(drive)))
            self._steps[group] = Step(self.group(self.turning_side(index)), group)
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
        is_seat = self._is_seat(bundle)
        self._owners[new], self._steps[new] = self._owners[known], Step(known, new, None if is_seat else bundle)
        self._seats += [(bundle, new)] if is_seat else []
        return True

    def _is_seat(self, bundle: Bundle) -> bool:
        ends = (end for tie in bundle.ties for end in tie.joint.parts)
        seats = (self._twist(self._sides[end]) for end in ends if end in self._sides)
        return bundle.freedoms <= 2 and any(map(bundle.turns_about, seats))

    def _doubt_idler(self, bundle: Bundle, owner: int) -> None:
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

    def _link_up(self) -> None:
        """Find the linkages, whose drives move more than what rides on them."""
        placed = (Step(*bundle.groups, bundle) for bundle in self._loose if self._owners.keys() >= {*bundle.groups})
        frames = {
            at: self.drives[at].frame @ (TURNED_OVER if self.housing_turns(at) else np.eye(4)) for at in self.parents
        }
        closers = [*self._closers, *placed]
        growth = Growth(
            self.group, self._steps, closers, frames, lambda bundle, at: bundle.turns_about(self._twist(at))
        )
        self.skeleton = skeleton = Skeleton(self.machine, growth)
        self.flipped ^= {index for index, (_, is_flipped) in skeleton.twins.items() if is_flipped}
        seats = {
            joint.name: owner
            for bundle, group in self._seats
            for joint in bundle.joints
            if (owner := self._owners[group]) != GROUND and bundle.turns_about(self._twist(owner))
        }
        self.gearing = gearing = Gearing(skeleton, seats)
        teams = [Team(gearing, link) for link in gearing.drives if gearing.is_input(link)]
        self.teams = {index: team for team in teams for index in team.drives}
        owners = gearing.owners()
        self._owners = {group: owners[skeleton.link_of(group)] for group in self._owners}
        for index, link in ((index, skeleton.drive_link(index)) for index in self.teams):
            self.parents[index] = owners[gearing.base_of(link)]
            self._partners[index] = [other for other in gearing.drives_in(link) if other != index]
        if any(map(self.is_linked, self.parents)):
            self.parents = dict(sorted(self.parents.items(), key=lambda entry: len(self.carriers(entry[0]))))
        self.supports = {
            at: [joint for one in bundles for joint in one.joints] for at, bundles in skeleton.supports.items()
        }
        self.beams = {index: found for index in self.teams if (found := self._supports_of(index))}

    def _supports_of(self, index: int) -> Supports | None:
        on_axis, drive = self.gearing.drives[self.skeleton.drive_link(index)], self.drives[index]
        joints, twins = self.supports.get(on_axis[0], []), [self.drives[at] for at in on_axis if at != index]
        if drive.case.output_supported or not (joints or twins):
            return None
        found = supports_of(drive, self.skeleton.drive_frame(index), joints, twins, self._advice)
        self.remarks[index] += found.findings
        return found if found.distances_m or not found.keeps_thrust else None

    def _report(self) -> None:
        for step in (*self._steps.values(), *self._closers):
            for index, fault in self._step_faults(step):
                self.open_items[index].append(fault)
        for bundle, group in self._seats:
            self._doubt_idler(bundle, self._owners[group])
        for step in self.gearing.unclosed:
            for index, fault in self._loop_faults(step):
                self.open_items[index].append(fault)
        for kind, text, links in self.gearing.remarks:
            members = self.skeleton.members
            near = beyond(members, {*links}).union(*(ancestry(members, link) for link in links))
            for index in (index for index in self.teams if self.skeleton.drive_link(index) in near):
                if kind == "open":
                    self.open_items[index] += [] if text in self.open_items[index] else [text]
                else:
                    self.remarks[index].append(Finding(kind, text, (self.drives[index].name,)))
        for group, drives in self._claims.items():
            for index in drives.difference(self.carriers(self._owners.get(group, GROUND))):
                self.open_items[index].append("A part that is listed as carried is also tied to something that is not.")

    def _step_faults(self, step: Step) -> Iterator[tuple[int, str]]:
        if isinstance(bundle := step.edge, Bundle) and bundle not in self.gearing.moving:
            fault = f"No gearbox drives the {bundle.name}, so the parts beyond it count only as drawn. {FIX_IN_TURN}"
            yield from ((drive, fault) for drive in self.carriers(self._owners[step.start]))
            self._doubt_idler(bundle, self._owners[step.start])
        before = self._steps.get(step.start)
        while isinstance(step.edge, int) and before:
            if isinstance(bundle := before.edge, Bundle) and bundle not in self.gearing.moving:
                yield (
                    step.edge,
                    f"It rides on the {bundle.name}, which no gearbox drives, so its pose and motion are unknown.",
                )
            before = self._steps.get(before.start)

    def _loop_faults(self, step: Step) -> Iterator[tuple[int, str]]:
        spanned = self._between(self._owners[step.start], self._owners[step.end])
        if isinstance(step.edge, Bundle):
            fault = f"The {step.edge.name} closes a loop, so the loads are indeterminate. {self._advice.loop}"
        else:
            spanned.add(index := step.edge or 0)
            fault = (
                f"The joints hold both sides of {quoted(self.drives[index].label)} in a closed loop, so the loads are "
                "indeterminate. Only a gearbox may hold what it turns; a bearing on its axis is a revolute joint."
            )
        yield from ((index, fault) for index in spanned)
