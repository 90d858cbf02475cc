"""Weighs solids at a density of 1 kg/m3. The kernel takes milliseconds for each, so copies are weighed once."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np
import Part
from FreeCAD import Placement

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.progress import pulse
from cyclo_cad_freecad.document.instances import as_array

# Telling two solids apart costs a sixth of weighing one, so it ends where those that look alike are not.
_VAIN_COMPARISONS = 16
_EARNED_BY_A_COPY = 4


class Geometry:
    """A shape in its own axes."""

    def __init__(self, placed: Part.Shape) -> None:
        self.shape = moved(placed, Placement())

    @cached_property
    def outline(self) -> Hashable:
        """What is quick to find, and equal for copies."""
        if self.shape.isNull():
            return None
        box, counts = self.shape.BoundBox, map(self.shape.countElement, ("Face", "Edge", "Vertex"))
        return *counts, *(round(length, 3) for length in (box.XLength, box.YLength, box.ZLength))

    @cached_property
    def digest(self) -> bytes:
        return b"" if self.shape.isNull() else hashlib.sha256(self.shape.exportBrepToString().encode()).digest()

    def is_same(self, other: Geometry) -> bool:
        return self.outline == other.outline and (self.shares_data(other.shape) or self.digest == other.digest)

    def shares_data(self, other: Part.Shape) -> bool:
        if self.shape.isNull() or other.isNull():
            return False
        return bool(self.shape.isPartner(other) and self.shape.Orientation == other.Orientation)


@dataclass(eq=False)
class _LookAlikes:
    solids: WeakValueDictionary[int, WeighedSolid] = field(default_factory=WeakValueDictionary)
    comparisons_left: int = _VAIN_COMPARISONS


@dataclass(frozen=True, eq=False)
class WeighedSolid:
    """Its copies find it for as long as anything holds it."""

    geometry: Geometry
    body: Body  # in the geometry's axes
    _look_alikes: _LookAlikes


_by_outline: WeakValueDictionary[Hashable, _LookAlikes] = WeakValueDictionary()


def weighed(solid: Part.Shape) -> WeighedSolid:
    geometry = Geometry(solid)
    alike = _by_outline.setdefault(geometry.outline, _LookAlikes())
    if alike.solids and alike.comparisons_left > 0:
        if copy := next((at for at in list(alike.solids.values()) if at.geometry.is_same(geometry)), None):
            alike.comparisons_left += _EARNED_BY_A_COPY
            return copy
        alike.comparisons_left -= 1
    found = WeighedSolid(geometry, measure(geometry.shape.Solids[0]), alike)
    if alike.comparisons_left > 0:
        alike.solids[id(found)] = found
    return found


def measure(solid: Part.Shape) -> Body:
    """Each property integrates over the whole solid again. The radii of gyration spare us asking for the volume."""
    pulse()
    principal = solid.PrincipalProperties
    moments, radii = (np.array(principal[name]) for name in ("Moments", "RadiusOfGyration"))
    if 0 < (squares := float(radii @ radii)) < math.inf:
        axes = np.array([principal[f"{name}AxisOfInertia"] for name in ("First", "Second", "Third")])
        volume, inertia = float(moments.sum()) / squares, axes.T * moments @ axes
    else:  # a faulty solid can have a negative moment
        volume, inertia = solid.Volume, as_array(solid.MatrixOfInertia)[:3, :3]
    if not volume:
        return Body.point(0.0)
    pulse()
    return Body(volume / 1e9, np.array(solid.CenterOfMass) / 1e3, inertia / 1e15).with_mass(abs(volume) / 1e9)


def is_rigid(matrix: Array) -> bool:
    turn = matrix[:3, :3]
    return bool(np.abs(turn.T @ turn - np.eye(3)).max() < 1e-6 and np.linalg.det(turn) > 0)


def moved(shape: Part.Shape, placement: Placement) -> Part.Shape:
    """Return the shape with another placement. It shares the geometry."""
    other = Part.Shape(shape)
    if not other.isNull():
        other.Placement = placement
    return other
