"""Which of a cluster's coordinates are given, which follow from those, and which nothing determines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.linkages.freedoms import null_space
from cyclo_cad.machine.linkages.redundancy import sharings_of
from cyclo_cad.machine.linkages.skeleton import Loop, Skeleton
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.constraints import Constraints
from cyclo_cad.mechanics.linkage.layout import Cluster, Members, Stage, geared

MAX_LOOPS = 8
MAX_STAGES = 16
MAX_LINKS = 64
MAX_RATIO = 1e7


class StageError(InputError):
    """Its text reads on from the name of the stage with this number."""

    def __init__(self, number: int, text: str) -> None:
        super().__init__(text)
        self.number = number


class Tangle(NamedTuple):
    """Loops and stages that share links."""

    links: frozenset[int]
    loops: tuple[Loop, ...] = ()
    stages: tuple[Stage, ...] = ()


def tangles_of(loops: Sequence[Loop], stages: Sequence[Stage]) -> list[Tangle]:
    found: list[Tangle] = []
    singles = [Tangle(frozenset(link for row in loop.rows for link in row.links), (loop,)) for loop in loops]
    for new in (*singles, *(Tangle(frozenset(stage.links), (), (stage,)) for stage in stages)):
        for old in [old for old in found if old.links & new.links]:
            found = [other for other in found if other is not old]
            new = Tangle(old.links | new.links, old.loops + new.loops, old.stages + new.stages)
        found.append(new)
    return found


class Mobility:
    """`drives` and `planned` are links. Raises an InputError, which reads on from a name, for what is not computed."""

    def __init__(self, skeleton: Skeleton, tangle: Tangle, drives: Sequence[int], planned: Sequence[int]) -> None:
        if len(tangle.loops) > MAX_LOOPS:
            raise InputError(f"is one of more than the limit of {MAX_LOOPS} loops that share joints")
        if len(tangle.stages) > MAX_STAGES:
            raise InputError(f"is tied to more than the limit of {MAX_STAGES} stages")
        if len(tangle.links) > MAX_LINKS:
            raise InputError(f"is in a linkage whose joints have more than the limit of {MAX_LINKS} freedoms")
        if _widest_ratio(tangle.stages) > MAX_RATIO:
            raise InputError(f"is tied to stages whose ratios multiply to more than the limit of {MAX_RATIO:g}")
        self.members, self.tangle, links = skeleton.members, tangle, tuple(sorted(tangle.links))
        origins = np.array([self.members[link].frame[:3, 3] for link in links])
        size_m = max(float(np.linalg.norm(origins[:, None] - origins, axis=2).max()), 0.05)
        cluster = Cluster(links, (), (), size_m, tuple(loop.weld for loop in tangle.loops), tangle.stages)
        self._slopes, self._row = Constraints(self.members, cluster).as_drawn(), links.index
        self._slack = SLACK if tangle.loops else 1e-9
        self._free = null_space(self._slopes, self._slack)
        self.is_locked = any(not self._moves(link) for link in drives)
        inputs = tuple(link for link in (*drives, *planned) if self._give(link))
        spins_first = sorted(links, key=lambda link: not self._may_spin(link))
        self.undriven = [link for link in spins_first if self._give(link)]
        passive = tuple(link for link in links if link not in (*inputs, *self.undriven))
        self.cluster = cluster._replace(inputs=inputs, passive=passive)
        self.spinning = [link for link in self.undriven if self._only_spins(link)]
        if not self.is_locked:
            stages = tuple(self._oriented(number, stage, drives) for number, stage in enumerate(tangle.stages))
            of_loops = self._slopes[len(stages) :, list(map(self._row, passive))]
            sharings = sharings_of(skeleton, tangle.loops, of_loops)
            self.cluster = self.cluster._replace(stages=stages, sharings=sharings)

    def leaders(self, link: int) -> list[int]:
        """Return the inputs on which a link depends. One that rests as drawn may depend on any."""
        rates = {leader: abs(self._response(leader)[self._row(link)]) for leader in self.cluster.inputs}
        largest = max(rates.values(), default=0.0)
        return [leader for leader, rate in rates.items() if largest < 1e-9 or rate > SLACK * largest]

    def _moves(self, link: int) -> bool:
        return bool(np.linalg.norm(self._free[self._row(link)]) > self._slack)

    def _give(self, link: int) -> bool:
        """Take a link's coordinate as given, unless the earlier ones determine it."""
        if moves := self._moves(link):
            self._free = self._free @ null_space(self._free[[self._row(link)]], 0)
        return moves

    def _response(self, link: int) -> Array:
        passive, found = list(map(self._row, self.cluster.passive)), np.eye(len(self.cluster.links))[self._row(link)]
        found[passive] = np.linalg.lstsq(self._slopes[:, passive], -self._slopes[:, self._row(link)], rcond=None)[0]
        return found

    def _may_spin(self, link: int) -> bool:
        return any(other != link and _share_an_axis(self.members, link, other) for other in self.tangle.links)

    def _only_spins(self, link: int) -> bool:
        moving = [
            at for at, rate in zip(self.cluster.links, self._response(link), strict=True) if abs(rate) > 10 * SLACK
        ]
        has_ball = any(len(row.links) == 3 and {*row.links} & {*moving} for at in self.tangle.loops for row in at.rows)
        return has_ball and len(moving) > 1 and all(_share_an_axis(self.members, link, other) for other in moving)

    def _oriented(self, number: int, stage: Stage, drives: Sequence[int]) -> Stage:
        """Put first the side that the drives still determine without this stage."""
        others = np.delete(self._slopes, number, axis=0)
        if null_space(others, self._slack).shape[1] == null_space(self._slopes, self._slack).shape[1]:
            raise StageError(
                number, "ties joints that are tied already, so how they share the load is not known. Keep one stage"
            )
        given = np.eye(len(self.cluster.links))[[self._row(link) for link in (*drives, *self.cluster.inputs)]]
        loose = np.linalg.norm(null_space(np.vstack([others, given]), self._slack), axis=1)
        first, second = ((link not in drives, loose[self._row(link)] > self._slack) for link in stage.links)
        if first <= second:
            return stage
        return stage._replace(links=stage.links[::-1], rates=stage.rates[::-1], contacts=stage.contacts[::-1])


def _widest_ratio(stages: Sequence[Stage]) -> float:
    """Beyond some ratio, rounding hides whether a link moves at all. A metre counts as a radian."""
    rates = (geared(stages, stage.links[0]).values() for stage in stages)
    return max((max(map(abs, at)) / min(map(abs, at)) for at in rates), default=1.0)


def _share_an_axis(members: Members, first: int, second: int) -> bool:
    (_, own, slides), (_, other, also) = members[first], members[second]
    across = np.cross(own[:3, 2], [other[:3, 2], other[:3, 3] - own[:3, 3]])
    return not (slides or also) and bool(np.abs(across).max() < 10 * SLACK)
