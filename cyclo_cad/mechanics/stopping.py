"""An emergency stop of all axes at once, followed forward in time from many starts side by side.

Drives are rigid and without losses. Every array has a row for each axis and a column for each start, unless it says so.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.systems import System, axis_loads

CREEPING = 1e-9  # rad/s: all but at rest, and still slowed in full
NO_INERTIA_KGM2 = 1e-12  # rounding leaves less than this of a point mass on the axis

_LARGEST_STEP = math.radians(3)
_MOST_STEPS = 240
_MOST_PIVOTS = 64

Programme = Callable[[Indices, Array], Array]  # starts and the times since them, to speeds and accelerations


class Stopper(NamedTuple):
    """What stops one axis: one of the first three figures. With none of them, the axis keeps to its programme."""

    brake_nm: float = 0.0  # at the output. It slips, or holds an axis that has come to rest
    time_s: float = 0.0  # over which the speed falls evenly
    slowing_nm: float = 0.0  # acts on the load's inertia alone
    rotor_kgm2: float = 0.0  # at the output
    least_load_kgm2: float = 0.0  # counts where the chain's own inertia is less

    @property
    def stops(self) -> bool:
        return bool(self.brake_nm or self.time_s or self.slowing_nm)


class Starts(NamedTuple):
    motion: Array  # (3, axes, starts): angles, speeds and the programme's accelerations
    first_speeds: Array  # from which a timed stop set out
    scales: Array  # (loads, starts). The chain's last loads are a torque of 1 Nm on each axis
    process_nm: Array  # resists an axis while it turns, and reaches those below
    friction_nm: Array  # resists it too, and does not

    def at(self, columns: Indices) -> Starts:
        return Starts(*(rows[..., columns] for rows in self))


class Stopping(NamedTuple):
    """Instants of stops."""

    starts: Indices  # (instants,)
    elapsed_s: Array  # (instants,)
    motion: Array  # (3, axes, instants)
    scales: Array  # (loads, instants)
    wrenches: Array  # (axes, 6, instants)
    own: Array  # (axes, 6, instants): what 1 rad/s2 of an axis adds to its own wrench
    friction_nm: Array  # (axes, instants): what each axis must give for it

    @staticmethod
    def joined(parts: Sequence[Stopping]) -> Stopping:
        return Stopping(*(np.concatenate(rows, axis=-1) for rows in zip(*parts, strict=True)))


@dataclass(frozen=True, eq=False)
class Stop:
    chain: System
    stoppers: tuple[Stopper, ...]
    paces: Array | None = None  # what an axis's travel counts for in the length of a step

    def begin(self, starts: Starts, responses: tuple[Array, Array] | None = None) -> Stopping:
        """Return the first instant of each stop. A caller that knows `_responses` gives them, to be overwritten."""
        brake_nm, time_s, slowing_nm, rotor_kgm2, least_kgm2 = np.array(self.stoppers).T[:, :, None]
        (angles, speeds, programmed), axes = starts.motion, np.arange(len(self.stoppers))
        directions, scales = np.sign(speeds), starts.scales.copy()
        scales[-len(axes) :] -= directions * starts.process_nm
        steady, per_axis = responses or self._responses(angles, speeds, scales)
        friction_nm = directions * starts.friction_nm
        steady[:, TORQUE] -= friction_nm
        load_kgm2 = np.maximum(-per_axis[axes, axes, TORQUE], least_kgm2)
        per_axis[axes, axes, TORQUE] = -load_kgm2

        rates = np.abs(starts.first_speeds) / np.where(time_s > 0, time_s, math.inf)
        rates = rates + slowing_nm / np.where(load_kgm2 > NO_INERTIA_KGM2, load_kgm2, math.inf)
        accelerations = np.where(self._stopped, -directions * rates, programmed)
        if brake_nm.any():
            inertias = np.diag(rotor_kgm2[:, 0]) - per_axis[:, :, TORQUE].T
            accelerations = _braked(inertias, steady[:, TORQUE].T, brake_nm[:, 0], directions.T, accelerations.T).T
        wrenches = steady + np.einsum("jkws,js->kws", per_axis, accelerations)
        if not isinstance(self.chain, Chain):  # a tooth's force and a bound are not linear in the accelerations
            wrenches[:, :TORQUE] = axis_loads(self.chain, angles, speeds, accelerations, scales)[:, :TORQUE]
        count, motion = angles.shape[1], np.array([angles, speeds, accelerations])
        return Stopping(np.arange(count), np.zeros(count), motion, scales, wrenches, per_axis[axes, axes], friction_nm)

    def follow(self, starts: Starts, programme: Programme) -> tuple[Stopping, bool]:
        """Return the instants of each stop, and whether all of them came to an end.

        Loads jump where an axis comes to rest, so a step ends there, and the instants on both sides are returned.
        """
        found, numbers = [], np.arange(starts.motion.shape[2])
        motion, elapsed_s, going = starts.motion, np.zeros(len(numbers)), np.ones(len(numbers), dtype=bool)
        for _ in range(_MOST_STEPS):
            now = self.begin(starts.at(numbers)._replace(motion=motion))._replace(starts=numbers, elapsed_s=elapsed_s)
            found.append(now)
            going &= (now.motion[1:] * self._stopped).any(axis=(0, 1))
            if not going.any():
                return Stopping.joined(found), True
            motion, step_s, arrived = self._step(now.motion[:, :, going])
            numbers, elapsed_s = numbers[going], elapsed_s[going] + step_s
            if not self._stopped.all():
                motion[1:] = np.where(self._stopped, motion[1:], programme(numbers, elapsed_s))
            before, resting = motion[:, :, arrived.any(axis=0)], np.flatnonzero(arrived.any(axis=0))
            motion[1][arrived] = 0
            going = np.arange(len(numbers) + len(resting)) < len(numbers)
            motion = np.concatenate([motion, before], axis=2)
            numbers, elapsed_s = np.append(numbers, numbers[resting]), np.append(elapsed_s, elapsed_s[resting])
        return Stopping.joined(found), False

    @property
    def _stopped(self) -> NDArray[np.bool_]:
        return np.array([[stopper.stops] for stopper in self.stoppers])

    def _responses(self, angles: Array, speeds: Array, scales: Array) -> tuple[Array, Array]:
        """Return the wrenches without acceleration, and what 1 rad/s2 of each axis adds: (axes, axes, 6, starts)."""
        axes, count = angles.shape
        if not isinstance(self.chain, Chain):
            masses = scales * (np.arange(len(scales))[:, None] < len(scales) - axes)
            units = np.eye(axes).repeat(count, axis=1)
            added = axis_loads(self.chain.masses_only, np.tile(angles, axes), None, units, np.tile(masses, axes))
            steady = axis_loads(self.chain, angles, speeds, None, scales, only_torques=True)
            return steady, np.moveaxis(added.reshape(axes, 6, axes, count), 2, 0)
        units = np.eye(axes, axes + 1, 1).repeat(count, axis=1)
        angles, speeds, scales = (np.tile(rows, axes + 1) for rows in (angles, speeds, scales))
        wrenches = axis_loads(self.chain, angles, speeds, units, scales).reshape(axes, 6, axes + 1, count)
        return wrenches[:, :, 0].copy(), np.moveaxis(wrenches[:, :, 1:] - wrenches[:, :, :1], 2, 0)

    def _step(self, motion: Array) -> tuple[Array, Array, NDArray[np.bool_]]:
        """Return the motion a step later, the step's time, and the axes that have all but come to rest in it."""
        angles, speeds, accelerations = motion
        slowing = self._stopped & (speeds * accelerations < 0)
        to_rest_s = np.divide(-speeds, accelerations, out=np.full_like(speeds, math.inf), where=slowing)
        rates = np.abs(motion[1:]) * (1.0 if self.paces is None else self.paces[:, None])
        pace = np.maximum(rates[0], np.sqrt(rates[1] * _LARGEST_STEP / 2)).max(axis=0)
        step_s = np.minimum(to_rest_s.min(axis=0), _LARGEST_STEP / pace)
        arrived = to_rest_s <= step_s * (1 + 1e-9)
        later = np.where(arrived, np.sign(speeds) * CREEPING, speeds + accelerations * step_s)
        return np.array([angles + (speeds + later) / 2 * step_s, later, accelerations]), step_s, arrived


def _braked(inertias: Array, loads_nm: Array, brakes_nm: Array, directions: Array, imposed: Array) -> Array:
    """Return the accelerations, with those of the axes without a brake as imposed. Here a row is a start.

    Whether a brake at rest holds depends on whether the others do. Mending only the first wrong guess always ends.
    """
    braked, slips = brakes_nm > 0, directions.copy()
    at_rest, accelerations = braked & (directions == 0), np.zeros_like(loads_nm)
    rows = np.arange(len(slips))
    for _ in range(_MOST_PIVOTS):
        free = braked & (slips[rows] != 0)
        matrices = np.where(free[:, :, None], inertias[rows], np.eye(len(braked)))
        sides = np.where(free, loads_nm[rows] - slips[rows] * brakes_nm, np.where(braked, 0.0, imposed[rows]))
        found = np.where(free, np.linalg.solve(matrices, sides[:, :, None])[:, :, 0], sides)
        accelerations[rows] = found
        held_nm = loads_nm[rows] - np.einsum("sjk,sk->sj", inertias[rows], found)
        wrong = at_rest[rows] & np.where(free, found * slips[rows] < 0, np.abs(held_nm) > brakes_nm * (1 + 1e-9))
        again = np.flatnonzero(wrong.any(axis=1))
        if not len(again):
            break
        first, rows = wrong[again].argmax(axis=1), rows[again]
        slips[rows, first] = np.where(free[again, first], 0.0, np.sign(held_nm[again, first]))
    return accelerations
