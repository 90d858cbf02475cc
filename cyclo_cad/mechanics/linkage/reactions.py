"""The forces in a cluster's welds and stages that keep its passive links in balance."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.constraints import Constraints
from cyclo_cad.mechanics.linkage.layout import Stage, Weld
from cyclo_cad.mechanics.linkage.poses import ByLink, Poses, about, power, wrench_at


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
        self._weld_points = [poses[weld.first].point(weld.point_m) for weld in self.cluster.welds]
        self._weld_units = [self._units(point) for point in self._weld_points]
        self._lossless = self._effects(np.zeros((len(self.cluster.stages), 1)))

    def actions(self, carried: ByLink, speeds: ByLink | None, tight: Array) -> list[Action]:
        """`carried` is the wrench of all else on each link and beyond it. `tight` scales the belts' least pulls.

        With the links' speeds, each stage also has its loss, unless its load drives it.
        """
        stages = self.cluster.stages
        unbalanced = self._balances @ power(self._twists, np.array([carried[link] for link in self.constraints.links]))
        forces, losses = self._solved(self._lossless, unbalanced), np.zeros((len(stages), self.poses.count))
        if speeds is not None and any(stage.efficiency < 1 for stage in stages):
            for _ in stages:  # one stage's loss can turn the flow of power in the next
                for loss, stage, force in zip(losses, stages, forces, strict=False):
                    loss[:] = (1 / stage.efficiency - 1) * (force * stage.rates[0] * speeds[stage.links[0]] <= 0)
                forces = self._solved(self._effects(losses), unbalanced)
        found = [at for each in zip(stages, forces, losses, strict=False) for at in self._of_stage(*each, tight)]
        return found + self._of_welds(forces[len(stages) :])

    def stresses(self, carried: ByLink) -> list[Action]:
        """Return what each way of sharing the spare forces adds, with the ways as a first axis.

        `carried` holds the welds' wrenches too. In each way the pins take the least that their yielding allows.
        """
        assert self.cluster.ways is not None
        effects, stages, size_m = self._lossless, len(self.cluster.stages), self.cluster.size_m
        spare = np.linalg.qr(effects.swapaxes(1, 2), mode="complete")[0][:, stages:, effects.shape[1] :]
        in_welds = self._weld_wrenches(spare.transpose(2, 1, 0))
        squares, sides = [], []
        for pin in self.cluster.pins:
            point, row = self.poses[pin.link].point(pin.point_m), self.constraints.links.index(pin.link)
            added = sum(signs[row] * wrench for signs, wrench in zip(self.constraints.signs, in_welds, strict=True))
            added, known = about(point, np.asarray(added)), about(point, carried[pin.link])
            for part, unit in ((slice(3), 1.0), (slice(3, 6), size_m)):
                squares.append(np.einsum("rin,sin->nrs", added[:, part], added[:, part]) / unit**2)
                sides.append(np.einsum("rin,in->nr", added[:, part], known[part]) / unit**2)
        weights = self.cluster.ways.reshape(len(self.cluster.ways), -1)
        amounts = np.linalg.solve(np.tensordot(weights, squares, 1), -np.tensordot(weights, sides, 1)[..., None])
        return self._of_welds(np.einsum("nur,wnr->wun", spare, amounts[..., 0]))

    def _solved(self, effects: Array, unbalanced: Array) -> Array:
        """Return the smallest unknowns that balance: (unknowns, instants)."""
        spread = np.linalg.solve(effects @ effects.swapaxes(1, 2), -unbalanced.T[:, :, None])
        return np.asarray((effects.swapaxes(1, 2) @ spread)[:, :, 0].T)

    def _effects(self, losses: Array) -> Array:
        """Return what each unknown does to each balance: (instants, balances, unknowns)."""
        columns = []
        for stage, loss in zip(self.cluster.stages, losses, strict=True):
            actions = self._of_stage(stage._replace(least_pull_n=0.0), np.ones(1), loss, np.zeros(1))
            columns.append(
                sum(self.constraints.sides(at.link)[:, None] * power(self._twists, at.wrench) for at in actions)
            )
        for signs, units in zip(self.constraints.signs, self._weld_units, strict=True):
            columns.extend(signs[:, None] * np.einsum("lwn,uwn->uln", self._twists, units))
        return np.asarray(np.einsum("bl,uln->nbu", self._balances, np.array(columns)))

    def _of_stage(self, stage: Stage, force: Array, loss: Array, tight: Array) -> Iterator[Action]:
        carrier = self.poses[stage.carrier]
        for contact, lost in zip(stage.contacts, (force * loss, 0 * force), strict=True):
            pull = np.maximum(np.abs(force + lost), stage.least_pull_n * tight)
            own = np.column_stack([contact.per_force, contact.per_loss, contact.per_pull])
            own = own @ np.array(np.broadcast_arrays(force, lost, pull, carrier.shift[0]))[:3]
            point = carrier.point(contact.point_m)
            wrench = wrench_at(point, carrier.turned(own[:3]), carrier.turned(own[3:]))
            yield from pair(contact.link, stage.carrier, point, wrench)

    def _units(self, point: Array) -> Array:
        units = np.diag([1.0] * 3 + [self.cluster.size_m] * 3)[:, :, None]
        return wrench_at(point, units[:, :3], units[:, 3:])

    def _weld_wrenches(self, unknowns: Array) -> list[Array]:
        return [
            np.einsum("...un,uwn->...wn", unknowns[..., 6 * number : 6 * number + 6, :], units)
            for number, units in enumerate(self._weld_units)
        ]

    def _of_welds(self, unknowns: Array) -> list[Action]:
        each: Iterator[tuple[Weld, Array, Array]]
        each = zip(self.cluster.welds, self._weld_points, self._weld_wrenches(unknowns), strict=True)
        return [at for weld, point, wrench in each for at in pair(weld.first, weld.second, point, wrench)]
