"""The forces that a redundant loop can carry without any load. How much of them it does depends on what gives way."""

from __future__ import annotations

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.layout import Sharing
from cyclo_cad.mechanics.linkage.poses import ByLink, about
from cyclo_cad.mechanics.linkage.reactions import Action, Reactions, pair

_SLIGHT = 1e-6  # the square of what a spare force of 1 must do to a pin to count


class Spare:
    """The wrenches of `actions` have a first axis, with an entry for each of the spare forces."""

    def __init__(self, reactions: Reactions, sharing: Sharing) -> None:
        self.sharing, self._size_m = sharing, reactions.cluster.size_m
        cluster, constraints, poses = reactions.cluster, reactions.constraints, reactions.poses
        effects = np.concatenate([reactions.weld_effects(number) for number in sharing.welds], axis=2)
        idle = np.linalg.eigh(effects.swapaxes(1, 2) @ effects)[1][:, :, : sharing.spare]
        rows = np.split(np.ascontiguousarray(idle.transpose(2, 1, 0)), len(sharing.welds), axis=1)
        in_welds = {number: reactions.weld_wrench(number, at) for number, at in zip(sharing.welds, rows, strict=True)}
        self.actions: list[Action] = []
        for number, wrench in in_welds.items():
            weld = cluster.welds[number]
            self.actions += pair(weld.first, weld.second, reactions.weld_points[number], wrench)
        self._points = [np.mean([poses[at].point(pin.point_m) for at in pin.holders], axis=0) for pin in sharing.pins]
        in_pins = []
        for row in constraints.rows(tuple(pin.link for pin in sharing.pins)):
            in_pins.append(sum(constraints.signs[number][row] * wrench for number, wrench in in_welds.items()))
        self._in_pins = self._by_part(np.array(in_pins))

    def amounts(self, carried: ByLink, yielding: Array) -> Array:
        """Return those that leave the least work in the pins: (ways, spare forces, instants).

        `carried` is the wrench on each link and beyond it, in balance. `yielding` is (ways, pins, 2).
        """
        known = self._by_part(np.array([carried[pin.link] for pin in self.sharing.pins])[:, None])[:, 0]
        reach = np.einsum("prin,prjn->pijn", self._in_pins, self._in_pins) + _SLIGHT * np.eye(3)[:, :, None]
        for _ in range(2):  # axes that are a hair from parallel must not let a huge spare force undo one in the plane
            known = known - _SLIGHT * _solved(reach.copy(), known.copy())
        weights = yielding.reshape(len(yielding), -1)
        squares = np.tensordot(weights, np.einsum("prin,psin->prsn", self._in_pins, self._in_pins), 1)
        return _solved(squares, -np.tensordot(weights, np.einsum("prin,pin->prn", self._in_pins, known), 1))

    def _by_part(self, wrenches: Array) -> Array:
        """Take (pins, any, 6, instants) to each pin's force and moment, in newtons: (2 pins, any, 3, instants)."""
        own = about(np.array(self._points)[:, None], wrenches)
        return np.stack([own[:, :, :3], own[:, :, 3:] / self._size_m], axis=1).reshape(-1, *own[0, :, :3].shape)


def _solved(squares: Array, sides: Array) -> Array:
    """Gauss's elimination of many small positive definite systems at once, which is far quicker than one by one."""
    count = sides.shape[1]
    squares[:, range(count), range(count)] *= 1 + 1e-15 * count
    for row in range(count - 1):
        factors = squares[:, row + 1 :, row] / squares[:, row, row, None]
        squares[:, row + 1 :, row + 1 :] -= factors[:, :, None] * squares[:, None, row, row + 1 :]
        sides[:, row + 1 :] -= factors * sides[:, row, None]
    for row in reversed(range(count)):
        sides[:, row] /= squares[:, row, row]
        sides[:, :row] -= squares[:, :row, row] * sides[:, row, None]
    return sides
