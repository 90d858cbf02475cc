"""A mechanism's loads with any payload, from those with ten.

At a given instant a wrench is linear in the payload's mass and quadratic in its offset. So ten copies of the payload in
general position span all others. Each copy is a load of the mechanism, whose scale is its weight in that sum.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.mechanism import LinkLoad, Mechanism
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Load
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.mechanics.systems import axis_loads

_FACTORS = np.array(list(itertools.combinations_with_replacement(range(4), 2))).T  # pairs out of 1, x, y and z
_OFFSETS_M = 0.25 * (np.eye(4)[1:, _FACTORS[0]] + np.eye(4)[1:, _FACTORS[1]])
COPIES = _OFFSETS_M.shape[1]


def _monomials(offsets_m: Array) -> Array:
    factors = np.vstack([np.ones(offsets_m.shape[1]), offsets_m])
    return np.asarray(factors[_FACTORS[0]] * factors[_FACTORS[1]])


_TO_WEIGHTS = np.linalg.inv(_monomials(_OFFSETS_M))


@dataclass(frozen=True, eq=False)
class Superposition:
    """A payload is given by four rows: its mass in kg, and its centre in the flange's frame."""

    mechanism: Mechanism  # of the machine that `carried` has
    carried: Carried
    flange: Array

    @cached_property
    def _bodies(self) -> list[Body | None]:
        """Those of the payload's parts."""
        return [part.body for part in self.carried.machine.parts if part.name in self.carried.payload.parts]

    @cached_property
    def _pieces(self) -> list[tuple[int, Body, int | None]]:
        """The link, the body, and for an applied mass its number among the loads."""
        parts = [part for part in self.mechanism.parts if part.body in self._bodies]
        loads = enumerate(self.mechanism.loads)
        masses = [(at, one.load) for at, one in loads if one.load.mass_kg and one.label in self.carried.payload.loads]
        fixed = [(parts[0].link, combined(part.body for part in parts), None)] if parts else []
        return [*fixed, *((load.link, load.body, number) for number, load in masses)]

    @property
    def link(self) -> int | None:
        """None if the payload rides on another mechanism."""
        return self._pieces[0][0] if self._pieces else None

    @cached_property
    def with_copies(self) -> Mechanism:
        """The payload's own parts are left out. Its copies follow the other loads."""
        mechanism, none, copies = self.mechanism, np.zeros(3), []
        shifts = (self.flange[:3, :3] @ _OFFSETS_M).T + self.flange[:3, 3] - self.carried.unit.centre_m
        for (link, body, _), shift in itertools.product(self._pieces, shifts):
            load = Load(link, body.centre_m + shift, none, none, mass_kg=body.mass_kg, inertia_kgm2=body.inertia_kgm2)
            copies.append(LinkLoad("", load, 0, (), False))
        parts = tuple(part for part in mechanism.parts if part.body not in self._bodies)
        return replace(mechanism, parts=parts, loads=(*mechanism.loads, *copies))

    def weights(self, payloads: Array) -> Array:
        """Return those of the copies: (COPIES, payloads)."""
        own_kg = sum(body.mass_kg for _, body, _ in self._pieces)
        return np.asarray(_TO_WEIGHTS @ _monomials(payloads[1:]) * payloads[0] / own_kg)

    def scales(self, scales: Array, weights: Array) -> Array:
        """Take the scales of the mechanism's loads to those with copies. Both have a column for each instant."""
        count = len(self.mechanism.loads)
        own, copies = scales[:count].copy(), []
        for _, _, number in self._pieces:
            copies.append(weights * (np.ones(scales.shape[1]) if number is None else scales[number]))
            if number is not None:
                own[number] = 0
        return np.vstack([own, *copies, scales[count:]])

    def wrenches(self, motion: Array, scales: Array) -> Array:
        """Return the wrenches without the payload, then what each copy adds: (axes, 6, instants, 1 + COPIES)."""
        weights = np.eye(COPIES, COPIES + 1, 1).repeat(motion.shape[2], axis=1)
        angles, speeds, accelerations = np.tile(motion, COPIES + 1)
        tiled = self.scales(np.tile(scales, COPIES + 1), weights)
        found = axis_loads(self.with_copies.chain, angles, speeds, accelerations, tiled)
        found = found.reshape(len(found), 6, COPIES + 1, -1).swapaxes(2, 3).copy()
        found[..., 1:] -= found[..., :1]
        return found


def summed(wrenches: Array, weights: Array) -> Array:
    """Take one axis's wrenches by copy, and the weights of some payloads, to (6, instants, payloads)."""
    whole = wrenches.reshape(-1, 1 + COPIES) @ np.vstack([np.ones(weights.shape[1]), weights])
    return np.asarray(whole.reshape(6, wrenches.shape[1], weights.shape[1]))
