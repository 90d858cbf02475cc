"""Mass, centre of gravity and inertia of rigid bodies."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cyclo_cad.mechanics.arrays import Array

_UNIT = np.eye(3)


@dataclass(frozen=True, eq=False)
class Body:
    mass_kg: float
    centre_m: Array
    inertia_kgm2: Array  # 3 x 3, about the centre

    @staticmethod
    def point(mass_kg: float, at_m: ArrayLike = (0, 0, 0)) -> Body:
        return Body(mass_kg, np.asarray(at_m, dtype=float), np.zeros((3, 3)))

    def with_mass(self, mass_kg: float) -> Body:
        """Return the same shape at the even density that gives this mass."""
        return Body(mass_kg, self.centre_m, self.inertia_kgm2 * (mass_kg / self.mass_kg))

    def placed(self, matrix: Array) -> Body:
        """Return the body under a 4 x 4 transform. One that scales keeps the density, and so changes the mass."""
        linear = matrix[:3, :3]
        (a, b, c), (d, e, f), (g, h, i) = linear.tolist()  # numpy's determinant takes longer than all the rest
        growth = abs(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
        spread = growth * linear @ (self.inertia_kgm2.trace() / 2 * _UNIT - self.inertia_kgm2) @ linear.T
        return Body(self.mass_kg * growth, linear @ self.centre_m + matrix[:3, 3], spread.trace() * _UNIT - spread)


def combined(bodies: Iterable[Body]) -> Body:
    """Return the bodies as one; that of none has no mass."""
    parts = list(bodies)
    mass = sum(part.mass_kg for part in parts)
    if mass == 0:
        return Body.point(0.0)
    masses, centres = np.array([part.mass_kg for part in parts]), np.array([part.centre_m for part in parts])
    centre = masses @ centres / mass
    spread = (masses * (centres - centre).T) @ (centres - centre)
    return Body(mass, centre, np.sum([part.inertia_kgm2 for part in parts], axis=0) + spread.trace() * _UNIT - spread)


def tensor(xx: float, yy: float, zz: float, xy: float = 0.0, xz: float = 0.0, yz: float = 0.0) -> Array:
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


def is_inertia(inertia: Array) -> bool:
    """Whether it is negative about no axis, the rounding of a data sheet aside."""
    return bool(inertia.diagonal().min() >= 0 and np.linalg.eigvalsh(inertia)[0] >= -1e-3 * inertia.trace())
