"""Forces and tilting couples on the output or the input, reduced to the centre of its face."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cyclo_cad.mechanics.arrays import Array

LOAD_NOISE = 1e-9  # of the largest load; turning an assembly must not put a force on a gearbox that has no bearing


@dataclass(frozen=True, eq=False)
class ShaftLoads:
    """Load states that do not act at the same time, one row each: segments, poses or instants.

    Axes are the shaft's own: the origin is the centre of the output flange's face (or of the input's reference face)
    and +Z points out of the gearbox, so a positive Z force pulls. Torque about Z belongs to the cycle.
    """

    force_n: Array  # (states, 3)
    couple_nm: Array  # (states, 2), about X and Y at the origin, the forces' own moments included
    distance_mm: Array  # (states,) where along Z the radial force acts; of several, their mean weighted by size
    loose_couple_nm: Array  # (states,) couples of unknown direction, which add at their worst
    names: tuple[str, ...] = ()  # one for each state, or none
    axial_direction_known: bool = True
    gives_radial: bool = True  # false where a case is silent on it: the zeros above then stand for "not given"
    gives_axial: bool = True
    loose_radial: tuple[float, float] = (0.0, 0.0)  # N and its distance in mm: in every state, direction unknown
    axial_offset_mm: Array | None = None  # (states,) where typed; its couple is among the loose ones
    face_estimates: str = ""  # the unconfirmed dimensions that place the face from which distances count

    @staticmethod
    def of(force_n: ArrayLike, couple_nm: ArrayLike, distance_mm: ArrayLike, names: Sequence[str] = ()) -> ShaftLoads:
        """Return states given as vectors."""
        force = np.asarray(force_n, dtype=float).reshape(-1, 3)
        couple = np.asarray(couple_nm, dtype=float).reshape(-1, 2)
        distance = np.broadcast_to(np.asarray(distance_mm, dtype=float), len(force))
        return ShaftLoads(force, couple, distance, np.zeros(len(force)), tuple(names))

    @cached_property
    def is_sound(self) -> bool:
        columns = (self.force_n, self.couple_nm, self.distance_mm, self.loose_couple_nm, self.loose_radial)
        return len(self.force_n) > 0 and all(np.isfinite(column).all() for column in columns)

    @cached_property
    def radial_n(self) -> Array:
        return np.hypot(self.force_n[:, 0], self.force_n[:, 1]) + self.loose_radial[0]

    @cached_property
    def radial_distance_mm(self) -> Array:
        """Where the whole radial force acts, the loose one included."""
        force, distance = self.loose_radial
        return self.distance_mm + (distance - self.distance_mm) * force / self.radial_n if force else self.distance_mm

    @property
    def axial_n(self) -> Array:
        return self.force_n[:, 2]

    @property
    def thrust_couple_nm(self) -> Array:
        return np.abs(self.axial_n) * (0 if self.axial_offset_mm is None else self.axial_offset_mm) / 1000

    def moment_nm(self, behind_face_mm: float) -> Array:
        """Return each state's tilting moment about the point of the axis that lies this far inside the gearbox."""
        lever_m = behind_face_mm / 1000
        about_x = self.couple_nm[:, 0] - lever_m * self.force_n[:, 1]
        about_y = self.couple_nm[:, 1] + lever_m * self.force_n[:, 0]
        force, distance = self.loose_radial
        return np.hypot(about_x, about_y) + self.loose_couple_nm + force * abs(distance / 1000 + lever_m)

    def name_of(self, state: int) -> str:
        if self.names:
            return self.names[state]
        return f"load state {state + 1}" if len(self.force_n) > 1 else ""


def without_noise(noise: float, values: Array) -> Array:
    return np.where(np.abs(values) < noise, 0.0, values)


def mean_distance_mm(radial_n: Array, distances_mm: Array) -> Array:
    """Return where several radial forces act together. Both have a row for each force, and a column for each state."""
    total = radial_n.sum(axis=0)
    return np.divide((radial_n * distances_mm).sum(axis=0), total, out=np.zeros(len(total)), where=total > 0)


def given_twice(side: str, typed: ShaftLoads | None) -> list[str]:
    if typed is None:
        return []
    return [
        f"The {side} has both a typed {side}_load, which has no direction, and parts or loads. Enter what they do not "
        "hold already as a load with its direction, and then take the typed one out."
    ]
