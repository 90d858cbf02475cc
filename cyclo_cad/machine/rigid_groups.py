"""The parts that cannot move against each other, and the joints that are left between such groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from cyclo_cad.machine.bracing import SLACK, braced_pairs
from cyclo_cad.machine.bundles import Bundle, Tie, constraints
from cyclo_cad.machine.model import WORLD, Drive, Joint, Machine
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each


class RigidGroups:
    """Joints to what has no mass, or is excluded, hold nothing up."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._leaders: dict[str, str] = {}
        loose = []
        for joint in each(machine.joints):
            if joint.kind == "fixed" or joint.name in machine.in_input_stages:  # a motor's rotor stays where it is
                self._join(*joint.parts)
            else:
                loose.append(self.tie(joint))
        self._spanned: list[Bundle] = []  # the seats on an output of what is fixed to another
        self.bundles = self._real_bundles(loose)
        # They hold nothing now, but their friction, range and moves are still those of the axis.
        self.bundles += [
            Bundle((self.group(at.groups[0]), f"{at.name} seat"), at.ties) for at in dict.fromkeys(self._spanned)
        ]

    def tie(self, joint: Joint) -> Tie:
        return Tie.of(joint, (self.machine.drives or self.machine.joints)[0].frame[:3, 3])

    def twist(self, drive: Drive) -> Array:
        """Turning about a drive's axis."""
        return np.roll(constraints(drive.frame, self.machine.drives[0].frame[:3, 3])[2], 3)

    def group(self, node: str) -> str:
        while (leader := self._leaders.get(node, node)) != node:
            self._leaders[node] = self._leaders.get(leader, leader)  # halves the way for the next time
            node = self._leaders[node]
        return node

    def _join(self, first: str, second: str) -> None:
        self._leaders[self.group(first)] = self.group(second)

    def _real_bundles(self, ties: Sequence[Tie]) -> list[Bundle]:
        """Join the groups that brace one another, as a pinned triangle's do, and return the ties that are left."""
        sides = (side for drive in self.machine.drives for side in (drive.housing, drive.output))
        counted = [WORLD, *sides, *(part.name for part in self.machine.parts if not part.excluded)]
        while True:
            bundles = self._bundles(ties)
            real = set(map(self.group, counted))
            bundles = [bundle for bundle in bundles if real.issuperset(bundle.groups)]
            braced = braced_pairs([(bundle.groups, bundle.held) for bundle in bundles])
            if not (pairs := braced or self._outputs_on_one_shaft(bundles) or self._parked_tailstocks(bundles)):
                return bundles
            for pair in pairs:
                self._join(*pair)

    def _outputs_on_one_shaft(self, bundles: Sequence[Bundle]) -> list[tuple[str, str]]:
        """A seat stands for a bolted flange, so a part that is seated on two outputs makes them turn as one."""
        drives = self.machine.drives
        seats: dict[str, list[tuple[Bundle, Drive]]] = defaultdict(list)  # by the group that they hold
        by_side = {at.turning: at for at in drives}
        for bundle in (at for at in bundles if at.freedoms <= 2):
            for side in dict.fromkeys(end for joint in bundle.joints for end in joint.parts if end in by_side):
                seats[bundle.across_from(self.group(side))].append((bundle, by_side[side]))
        pairs = []
        for group, found in seats.items():
            found += [(found[0][0], at) for at in drives if self.group(at.turning) == group]
            for (own, first), (other, second) in combinations(found, 2):
                sides = first.turning, second.turning
                moving = {group, *map(self.group, sides)}
                is_held = any(self.group(at) in moving for at in (WORLD, first.fixed, second.fixed))
                twists = self.twist(first), self.twist(second)
                is_in_line = all(at.turns_about(twist) for at in (own, other) for twist in twists)
                if is_in_line and not is_held and self.group(sides[0]) != self.group(sides[1]):
                    pairs.append(sides)
                    if self.group(second.turning) == group:
                        self._spanned.append(own)
        return pairs

    def _parked_tailstocks(self, bundles: Sequence[Bundle]) -> list[tuple[str, str]]:
        """A tailstock on a slide cannot move, as its own bearing holds it. If nothing pushes it, it is as if fixed."""
        machine, ground = self.machine, self.group(WORLD)
        slides = [at for at in bundles if ground in at.groups and all(it.kind == "slider" for it in at.joints)]
        if not slides:
            return []
        ends = [*(at.parts for at in machine.springs), *((at.housing, at.output) for at in machine.drives)]
        busy = {*(self.group(node) for at in ends for node in at), *(self.group(at.part) for at in machine.loads)}
        pairs = []
        for slide in slides:
            own = slide.across_from(ground)
            others = [at for at in bundles if own in at.groups and at is not slide]
            is_moved = any(at.name in machine.in_stages or (at.plan and at.plan.profile) for at in slide.joints)
            if own not in busy and len(others) == 1 and not is_moved:
                shaft = others[0].across_from(own)
                drives = (at for at in machine.drives if self._turns(at, shaft, bundles))
                if any(self._is_tailstock(at, slide, others[0]) for at in drives):
                    pairs.append(slide.groups)
        return pairs

    def _turns(self, drive: Drive, group: str, bundles: Sequence[Bundle]) -> bool:
        seats = (at for at in bundles if group in at.groups and any(drive.turning in it.parts for it in at.joints))
        return self.group(drive.turning) == group or any(at.turns_about(self.twist(drive)) for at in seats)

    def _is_tailstock(self, drive: Drive, slide: Bundle, bearing: Bundle) -> bool:
        """The slide takes no thrust. So the gearbox must, and the tailstock's weight must not add to that."""
        axis, way = drive.frame[:3, 2], slide.joints[0].frame[:3, 2]
        return bool(
            self.group(drive.fixed) == self.group(WORLD)
            and not drive.case.output_supported
            and max(float(np.linalg.norm(np.cross(axis, way))), abs(float(axis @ self.machine.gravity_ms2))) < SLACK
            and bearing.turns_about(self.twist(drive))
            and all(at.kind in ("revolute", "ball") and not at.takes_thrust for at in bearing.joints)
        )

    def _bundles(self, ties: Sequence[Tie]) -> list[Bundle]:
        """Join groups whose ties together leave no freedom, as two pins do, and return the ties that are left."""
        while True:
            between: dict[tuple[str, str], list[Tie]] = defaultdict(list)
            for tie in ties:
                first, second = sorted(map(self.group, tie.joint.parts))
                if first != second:
                    between[first, second].append(tie)
            bundles = [Bundle(*entry) for entry in between.items()]
            if not (locked := [bundle for bundle in each(bundles) if not bundle.freedoms]):
                return bundles
            for bundle in locked:
                self._join(*bundle.groups)
