"""How far one gearbox yields to its load, and what that does to a marker.

A load is a wrench in the axis's turning frame. Levers are the wrenches that 1 N at the marker would put there, along
each of the world's axes: by virtual work, they also say how far the marker moves when the gearbox yields.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from cyclo_cad.checks.moment import Pivot, pivot
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Term
from cyclo_cad.checks.stiffness import ARCMIN_PER_RADIAN, Torsion, moment_stiffness, torsion
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE

MM_PER_M_ARCMIN = 1000 / ARCMIN_PER_RADIAN

# What takes the tilting moment: its own bearing alone, with a further support, with a loop, or other bearings alone.
Holding = Literal["alone", "beam", "loop", "supported"]


class Strain(NamedTuple):
    """What one axis has to bear at one instant."""

    wrench: Array  # (6,)
    typed_nm: float  # on top, in either sense
    levers: Array  # (3, 6)
    direction: Array  # of the marker's deflection


class Yielded(NamedTuple):
    """Signs count along the marker's deflection. None: not known."""

    torque_nm: float
    windup_arcmin: float | None
    lost_motion_arcmin: float | None
    lever_mm: float
    moment_nm: float
    tilt_arcmin: float | None
    tilt_lever_mm: float


@dataclass(frozen=True, eq=False)
class Compliance:
    point: OperatingPoint
    holding: Holding

    @cached_property
    def torsion(self) -> Torsion:
        return torsion(self.point)

    @cached_property
    def pivot(self) -> Pivot | None:
        return pivot(self.point)

    @cached_property
    def tilt_stiffness(self) -> Term | None:
        """None where the tilt is not counted."""
        return moment_stiffness(self.point) if self.pivot and self.holding in ("alone", "beam") else None

    @property
    def figures(self) -> tuple[Term, ...]:
        curve = self.torsion
        tilt = (self.tilt_stiffness, *self.pivot.terms) if self.tilt_stiffness and self.pivot else ()
        return tuple(filter(None, (curve.lost, curve.knee, *curve.stiffnesses, *tilt)))

    def unprinted(self, torque_nm: float) -> list[str]:
        """Return the figures that it lacks at this torque."""
        curve = self.torsion
        lacks = {
            "lost motion": not curve.lost,
            "torsional stiffness": not curve.bands,
            "torsional stiffness at so high a torque": curve.bands and not curve.covers(abs(torque_nm)),
            "moment stiffness": self.holding in ("alone", "beam") and not self.tilt_stiffness,
        }
        return [name for name, is_lacking in lacks.items() if is_lacking]

    def furthest_arcmin(self, torque_nm: Array) -> tuple[Array, Array]:
        """Return the wind-up and the lost motion with which the output is furthest in the positive sense.

        It can stand anywhere in its lost motion, unless a torque against that sense has taken all of it up.
        """
        curve = self.torsion
        half, knee = curve.lost.number / 2 if curve.lost else 0.0, curve.knee.number if curve.knee else math.inf
        return np.copysign(curve.wound_arcmin(np.abs(torque_nm)), torque_nm), np.where(torque_nm < -knee, -half, half)

    def moments(self, wrenches: Array) -> Array:
        """Take (6, ...) to the two tilting moments about the bearing's pivot."""
        depth_m = self.pivot.behind_face_mm / 1000 if self.pivot else 0.0
        depth_m *= -1 if self.point.case.fixed == "flange" else 1  # the frame of a turning housing is turned over
        return np.array([wrenches[3] - depth_m * wrenches[1], wrenches[4] + depth_m * wrenches[0]])

    def tilted_mm(self, wrenches: Array, levers: Array) -> Array:
        """Take (6, instants) and (3, 6, instants) to how the tilt moves the marker: (3, instants)."""
        if not self.tilt_stiffness:
            return np.zeros(levers[:, 0].shape)
        moments, arms = self.moments(wrenches), self.moments(levers.swapaxes(0, 1))
        return np.asarray(
            (moments[0] * arms[0] + moments[1] * arms[1]) * (MM_PER_M_ARCMIN / self.tilt_stiffness.number)
        )

    def yielded(self, strain: Strain) -> Yielded:
        lever_m = float(strain.direction @ strain.levers[:, TORQUE])
        torque_nm = math.copysign(1, lever_m) * float(strain.wrench[TORQUE]) + strain.typed_nm
        windup, lost = map(float, self.furthest_arcmin(np.array(torque_nm)))
        moment_nm, moved = float(np.hypot(*self.moments(strain.wrench))), self.tilted_mm(strain.wrench, strain.levers)
        tilt = 0.0 if self.holding == "supported" else None
        if self.tilt_stiffness:
            tilt = moment_nm / self.tilt_stiffness.number
        tilt_mm = float(np.linalg.norm(moved) if self.holding == "beam" else strain.direction @ moved)
        return Yielded(
            torque_nm,
            windup if self.torsion.bands else None,
            lost if self.torsion.lost else None,
            1000 * abs(lever_m),
            moment_nm,
            tilt,
            tilt_mm * ARCMIN_PER_RADIAN / tilt if tilt else 0.0,
        )
