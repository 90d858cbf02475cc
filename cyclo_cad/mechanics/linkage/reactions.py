"""The forces in a cluster's welds and stages that keep its passive links in balance."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.constraints import Constraints
from cyclo_cad.mechanics.linkage.layout import Stage
from cyclo_cad.mechanics.linkage.poses import ByLink, Poses, cross, power, stacked, wrench_at

_JAMMING = 1 / 3  # below this efficiency, to lower a load takes more than it would give back without losses


class Action(NamedTuple):
    """A wrench on a link, and the point at which it comes in."""

    link: int
    point: Array
    wrench: Array


def pair(first: int, second: int, point: Array, wrench: Array) -> list[Action]:
    return [Action(first, point, wrench), Action(second, point, -wrench)]


class Reactions:
    """The unknowns are a force for each stage, and then the six parts of a wrench for each weld."""

    def __init__(self, constraints: Constraints, poses: Poses) -> None:
        self.constraints, self.cluster, self.poses = constraints, constraints.cluster, poses
        self._twists = np.array([poses.twists[link] for link in constraints.links])
        self._balances = np.eye(len(constraints.links))[constraints.rows(self.cluster.passive)]
        for helper, leader, torque in self.cluster.helpers:
            self._balances[self.cluster.passive.index(helper), constraints.links.index(leader)] = -torque
        self.weld_points = [poses[weld.first].point(weld.point_m) for weld in self.cluster.welds]
        self._of_welds = list(map(self._weld_effects, constraints.signs, self.weld_points))
        self._lossless = self._effects(np.zeros((len(self.cluster.stages), 1)))

    def actions(self, carried: ByLink, speeds: ByLink | None, tight: Array) -> list[Action]:
        """`carried` is the wrench of all else on each link and beyond it. `tight` scales the belts' least pulls.

        With the links' speeds, each stage also has its loss, unless that only eases a load that drives it.
        """
        stages = self.cluster.stages
        unbalanced = self._balances @ power(self._twists, np.array([carried[link] for link in self.constraints.links]))
        forces, losses = self._solved(self._lossless, unbalanced), np.zeros((len(stages), self.poses.count))
        if speeds is not None and any(stage.efficiency < 1 for stage in stages):
            for _ in stages:  # one stage's loss can turn the flow of power in the next
                for loss, stage, force in zip(losses, stages, forces, strict=False):
                    is_driven = force * stage.rates[0] * speeds[stage.links[0]] <= 0
                    loss[:] = (1 / stage.efficiency - 1) * np.where(is_driven, 1, -int(stage.efficiency < _JAMMING))
                forces = self._solved(self._effects(losses), unbalanced)
        found = [at for each in zip(stages, forces, losses, strict=False) for at in self._of_stage(*each, tight)]
        for number, weld in enumerate(self.cluster.welds):
            wrench = self.weld_wrench(number, forces[len(stages) + 6 * number :][:6])
            found += pair(weld.first, weld.second, self.weld_points[number], wrench)
        return found

    def weld_effects(self, number: int) -> Array:
        """Return what a weld's unknowns do to each balance: (instants, balances, 6)."""
        return self._of_welds[number]

    def weld_wrench(self, number: int, unknowns: Array) -> Array:
        return wrench_at(self.weld_points[number], unknowns[..., :3, :], self.cluster.size_m * unknowns[..., 3:, :])

    def _solved(self, effects: Array, unbalanced: Array) -> Array:
        """Return the smallest unknowns that balance: (unknowns, instants)."""
        spread = np.linalg.solve(effects @ effects.swapaxes(1, 2), -unbalanced.T[:, :, None])
        return np.asarray((effects.swapaxes(1, 2) @ spread)[:, :, 0].T)

    def _effects(self, losses: Array) -> Array:
        """Return what each unknown does to each balance: (instants, balances, unknowns)."""
        columns = []
        for stage, loss in zip(self.cluster.stages, losses, strict=True):
            actions = self._of_stage(stage._replace(least_pull_n=0.0), np.ones(1), loss, np.zeros(1))
            on_links = sum(self.constraints.sides(at.link)[:, None] * power(self._twists, at.wrench) for at in actions)
            columns.append((self._balances @ on_links).T[:, :, None])
        return np.concatenate([*columns, *self._of_welds], axis=2)

    def _weld_effects(self, signs: Array, point: Array) -> Array:
        spins = self._twists[:, 3:]
        on_links = stacked(self._twists[:, :3] + cross(spins, point), self.cluster.size_m * spins)
        return np.ascontiguousarray(np.tensordot(self._balances * signs, on_links, 1).transpose(2, 0, 1))

    def _of_stage(self, stage: Stage, force: Array, loss: Array, tight: Array) -> Iterator[Action]:
        carrier = self.poses[stage.carrier]
        for contact, lost in zip(stage.contacts, (force * loss, 0 * force), strict=True):
            pull = np.maximum(np.abs(force + lost), stage.least_pull_n * tight)
            own = np.column_stack([contact.per_force, contact.per_loss, contact.per_pull])
            own = own @ np.array(np.broadcast_arrays(force, lost, pull, carrier.shift[0]))[:3]
            point = carrier.point(contact.point_m)
            wrench = wrench_at(point, carrier.turned(own[:3]), carrier.turned(own[3:]))
            yield from pair(contact.link, stage.carrier, point, wrench)
