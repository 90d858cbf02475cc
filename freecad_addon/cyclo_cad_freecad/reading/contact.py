"""How near shapes are to each other. Each is boxed in its own axes, so turning the whole changes nothing."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Matrix, Placement

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.progress import each
from cyclo_cad_freecad.reading.matter import Matter
from cyclo_cad_freecad.reading.solids import moved

_THICKEST_STRAND_MM = 20.0
# Past these, shapes whose boxes meet are taken to touch, which can only add doubts.
_SMALL_MM3 = 1e5  # two screws
_MOST_PAIRS = 500  # with a small part, and again without
_EFFORTS = {True: 20, False: 500}  # in pairs of plain faces, by whether one of the parts is small
_FEW_HOLES = 8
_AT_ONCE = 250_000


class Placed(NamedTuple):
    matter: Matter
    matrix: Array  # in millimetres


class Boxes:
    """A shape without extent is near to nothing."""

    def __init__(self, shapes: Sequence[Placed]) -> None:
        self.shapes = shapes
        self._looked_at: dict[bool, set[tuple[int, int]]] = {False: set(), True: set()}  # by whether one is small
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

    def on_ray(self, among: Indices, start: Array, direction: Array) -> Indices:
        """Return those whose centres are ahead of the start, and whose boxes the line runs through."""
        apart, axes, halves = self.centres[among] - start, self._axes[among], self._halves[among]
        centres, slopes = np.einsum("ni,nij->nj", apart, axes), direction @ axes
        slopes = np.where(np.abs(slopes) < 1e-9, 1e-9, slopes)
        middles, spans = centres / slopes, halves / np.abs(slopes)
        is_pierced = (middles - spans).max(axis=1) <= (middles + spans).min(axis=1)
        return among[is_pierced & (apart @ direction > 0)]

    def is_strand_along(self, index: int, direction: Array) -> bool:
        """Whether it is as thin and long as a chain, a belt or a rope, and runs that way."""
        halves = self._halves[index]
        is_slender = 2 * halves.min() <= _THICKEST_STRAND_MM and halves.max() >= 8 * np.median(halves)
        along = abs(self._axes[index][:, halves.argmax()] @ direction)
        return bool(is_slender and along > 0.95 * np.linalg.norm(direction))

    def are_within(self, first: int, second: int, gap_mm: float) -> bool:
        """Take a closer look at two shapes whose boxes are that near."""
        pair = min(first, second), max(first, second)
        one, other = (self.shapes[at] for at in pair)
        least_mm3, most_mm3 = sorted(8 * self._halves[[first, second]].prod(axis=1))
        has_small = bool(least_mm3 < _SMALL_MM3)
        looked_at = self._looked_at[has_small]
        if most_mm3 < _SMALL_MM3 or (pair not in looked_at and len(looked_at) >= _MOST_PAIRS):
            return True
        looked_at.add(pair)
        relative = np.linalg.pinv(one.matrix) @ other.matrix
        is_rigid = all(np.allclose(turn.T @ turn, np.eye(3)) for turn in (relative[:3, :3], one.matrix[:3, :3]))
        if not is_rigid or np.linalg.det(relative) < 0 or one.matter.shape.isNull() or other.matter.shape.isNull():
            return True
        place = tuple((relative.round(8) + 0.0).ravel().tolist())
        return _are_within(one.matter, other.matter, place, gap_mm, has_small)


@lru_cache(maxsize=16384)
def _are_within(one: Matter, other: Matter, relative: tuple[float, ...], gap_mm: float, has_small: bool) -> bool:
    """The kernel takes seconds over whole shapes, so it is given only the faces whose boxes are near."""
    matrix, effort = np.array(relative).reshape(4, 4), _EFFORTS[has_small]
    there = moved(other.shape, Placement(Matrix(*relative)))
    pairs = _near_faces(one, other, matrix, gap_mm)
    try:
        ours, theirs = (one.shape.Faces, there.Faces) if len(pairs) else ((), ())
        for own, near in ((ours[own], theirs[near]) for own, near in each(pairs)):
            if (effort := effort - _effort(own) * _effort(near)) < 0 or _faces_within(own, near, gap_mm):
                return True
        # A screw within a part is near one of its faces.
        return not has_small and (_holds(one.shape, there) or _holds(there, one.shape))
    except (Part.OCCError, RuntimeError, TypeError):  # a faulty import may touch anything in its box
        return True


def _faces_within(one: Part.Face, other: Part.Face, gap_mm: float) -> bool:
    """The kernel takes most of a second over a drilled plate. Its holes matter only if the nearest point is in one."""
    faces = one, other
    filled = [_without_holes(face) for face in faces]
    distance_mm, pairs, _ = filled[0].distToShape(filled[1])
    if distance_mm > gap_mm or all(map(operator.is_, faces, filled)):
        return bool(distance_mm <= gap_mm)
    is_on_both = any(one.isInside(own, 1e-4, True) and other.isInside(near, 1e-4, True) for own, near in pairs[:3])
    return is_on_both or bool(one.distToShape(other)[0] <= gap_mm)


def _without_holes(face: Part.Face) -> Part.Face:
    is_drilled = face.countElement("Wire") > _FEW_HOLES and isinstance(face.Surface, Part.Plane)
    return Part.Face(face.OuterWire) if is_drilled else face


def _effort(face: Part.Face) -> int:
    is_plain = isinstance(face.Surface, Part.Plane | Part.Cylinder | Part.Cone | Part.Sphere)
    return (1 + face.countElement("Edge") // 10) * (1 if is_plain else 50)


def _near_faces(one: Matter, other: Matter, matrix: Array, gap_mm: float) -> list[tuple[int, int]]:
    """Return pairs of indices, those first whose boxes overlap most."""

    def gaps(own: Array, theirs: Array, to_own: Array) -> Array:
        centres = theirs.mean(axis=1) @ to_own[:3, :3].T + to_own[:3, 3]
        halves = np.ptp(theirs, axis=1) / 2 @ np.abs(to_own[:3, :3]).T
        return (np.abs(own.mean(axis=1)[:, None] - centres) - np.ptp(own, axis=1)[:, None] / 2 - halves).max(axis=2)

    inverse = np.linalg.inv(matrix).astype(float)
    ours = np.flatnonzero(gaps(one.face_boxes, np.array([other.box]), matrix)[:, 0] <= gap_mm)
    theirs = np.flatnonzero(gaps(other.face_boxes, np.array([one.box]), inverse)[:, 0] <= gap_mm)
    found: list[tuple[float, int, int]] = []
    for some in np.array_split(ours, len(ours) * len(theirs) // _AT_ONCE + 1):
        own, near = one.face_boxes[some], other.face_boxes[theirs]
        apart = np.maximum(gaps(own, near, matrix), gaps(near, own, inverse).T)
        found += [
            (apart[a, b], some[a], theirs[b]) for a, b in np.argwhere(apart <= gap_mm)[: max(_EFFORTS.values()) + 1]
        ]
    return [(int(own), int(near)) for _, own, near in sorted(found)]


def _holds(outer: Part.Shape, inner: Part.Shape) -> bool:
    """A distance is one between surfaces, even if one shape lies within the other."""
    points = [vertex.Point for vertex in inner.Vertexes[:1]]
    near = [(solid, point) for solid in outer.Solids for point in points if solid.BoundBox.isInside(point)]
    return any(solid.isInside(point, 1e-3, True) for solid, point in near)
