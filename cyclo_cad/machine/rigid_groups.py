"""The parts that cannot move against each other, and the joints that are left between such groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from cyclo_cad.machine.bracing import braced_pairs
from cyclo_cad.machine.bundles import Bundle, Tie
from cyclo_cad.machine.model import WORLD, Joint, Machine
from cyclo_cad.progress import each


class RigidGroups:
    """Joints to what has no mass, or is excluded, hold nothing up."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._leaders: dict[str, str] = {}
        on_inputs = {name for at in machine.couplings if machine.input_of(at) for name in at.joints}
        loose = []
        for joint in each(machine.joints):
            if joint.kind == "fixed" or joint.name in on_inputs:  # a motor's rotor stays where it is
                self._join(*joint.parts)
            else:
                loose.append(self.tie(joint))
        self.bundles = self._real_bundles(loose)

    def tie(self, joint: Joint) -> Tie:
        return Tie.of(joint, self.machine.drives[0].frame[:3, 3])

    def group(self, node: str) -> str:
        while (leader := self._leaders.get(node, node)) != node:
            self._leaders[node] = node = self._leaders.get(leader, leader)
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
            if not (locked := [bundle for bundle in each(bundles) if not bundle.freedoms]):
                return bundles
            for bundle in locked:
                self._join(*bundle.groups)
