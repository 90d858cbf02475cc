"""How near shapes are to each other. Each is boxed in its own axes, so turning the whole changes nothing."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Matrix, Placement

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad_freecad.reading.matter import Matter

_THICKEST_STRAND_MM = 20.0
_SMALL_MM3 = 1e5  # the box of a screw is near enough to the screw


class Placed(NamedTuple):
    matter: Matter
    matrix: Array  # in millimetres


class Boxes:
    """A shape without extent is near to nothing."""

    def __init__(self, shapes: Sequence[Placed]) -> None:
        self.shapes = shapes
        nowhere = np.full((2, 3), np.nan)
        corners = np.array([nowhere if at.matter.box is None else at.matter.box for at in shapes])
        matrices = np.array([at.matrix for at in shapes])
        self.centres = np.einsum("nij,nj->ni", matrices[:, :3, :3], corners.mean(axis=1)) + matrices[:, :3, 3]
        scales = np.linalg.norm(matrices[:, :3, :3], axis=1)
        self._axes = matrices[:, :3, :3] / np.maximum(scales, 1e-12)[:, None]
        self._halves = scales * (corners[:, 1] - corners[:, 0]) / 2
        self._radii = np.linalg.norm(self._halves, axis=1)

    def around(self, index: int, gap_mm: float) -> Indices:
        """Return the shapes whose boxes come this near. With a gap below 0, they overlap."""
        apart = self.centres - self.centres[index]
        others = np.flatnonzero(np.linalg.norm(apart, axis=1) <= self._radii + self._radii[index] + gap_mm)
        own, axes, halves = self._axes[index], self._axes[others], self._halves[others]
        cosines = np.abs(own.T @ axes)
        along_own = np.abs(apart[others] @ own) - self._halves[index] - np.einsum("nij,nj->ni", cosines, halves)
        along_theirs = np.abs(np.einsum("ni,nij->nj", apart[others], axes)) - halves - self._halves[index] @ cosines
        return others[(np.maximum(along_own, along_theirs).max(axis=1) <= gap_mm) & (others != index)]

    def is_strand_along(self, index: int, direction: Array) -> bool:
        """Whether it is as thin and long as a chain, a belt or a rope, and runs that way."""
        halves = self._halves[index]
        is_slender = 2 * halves.min() <= _THICKEST_STRAND_MM and halves.max() >= 8 * np.median(halves)
        along = abs(self._axes[index][:, halves.argmax()] @ direction)
        return bool(is_slender and along > 0.95 * np.linalg.norm(direction))

    def are_within(self, first: int, second: int, gap_mm: float) -> bool:
        """Take a closer look at two shapes whose boxes are that near."""
        one, other = self.shapes[min(first, second)], self.shapes[max(first, second)]
        if 8 * self._halves[[first, second]].prod(axis=1).max() < _SMALL_MM3:
            return True
        relative = np.linalg.pinv(one.matrix) @ other.matrix
        is_rigid = all(np.allclose(turn.T @ turn, np.eye(3)) for turn in (relative[:3, :3], one.matrix[:3, :3]))
        if not is_rigid or np.linalg.det(relative) < 0 or one.matter.shape.isNull() or other.matter.shape.isNull():
            return True
        return _distance_mm(one.matter, other.matter, tuple((relative.round(9) + 0.0).ravel().tolist())) <= gap_mm


@lru_cache(maxsize=16384)
def _distance_mm(one: Matter, other: Matter, relative: tuple[float, ...]) -> float:
    moved = other.at(Placement(Matrix(*relative)))
    try:
        if any(_holds(outer, inner) for outer, inner in ((one.shape, moved), (moved, one.shape))):
            return 0.0
        return float(one.shape.distToShape(moved)[0])
    except (Part.OCCError, RuntimeError, TypeError):  # a faulty import may touch anything in its box
        return 0.0


def _holds(outer: Part.Shape, inner: Part.Shape) -> bool:
    """A distance is one between surfaces, even if one shape lies within the other."""
    points = [vertex.Point for vertex in inner.Vertexes[:1]]
    near = [(solid, point) for solid in outer.Solids for point in points if solid.BoundBox.isInside(point)]
    return any(solid.isInside(point, 1e-3, True) for solid, point in near)
