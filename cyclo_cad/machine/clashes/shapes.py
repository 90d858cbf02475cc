"""The shapes that a reader supplies, and the blocks that stand for one of them. Millimetres."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import FAR, Block, around, depths_at, rows_of, surface_of, with_runs
from cyclo_cad.mechanics.collisions import SURE_MM, Path, Surface
from cyclo_cad.progress import each

Place = tuple[float, ...]  # a 4 x 4 matrix as a key

_MOST_LEVELS = 16
_LEAST_SLICES = 8


class Geometry(Hashable, Protocol):
    """A shape in its own axes. It never changes, so results are kept by it."""

    @property
    def box(self) -> Array | None:
        """The lowest and the highest corner."""

    @property
    def face_boxes(self) -> Array: ...

    def triangles(self, face: int) -> Array | None:
        """Return (triangles, 3, 3), within `CHORD_MM` of the face. None if the face is faulty."""

    def holds(self, point: Array) -> bool: ...

    def overlaps(self, other: Geometry, matrix: Array) -> bool | None:
        """Whether it shares a volume with another that is placed in its axes. None if that cannot be told."""


class Shape(NamedTuple):
    name: str  # of a part, or of a side of a drive whose geometry is imported
    label: str
    geometry: Geometry
    matrix: Array  # into the world, as drawn
    container: str = ""  # of a few shapes that may be one bought part


class StatedMotor(NamedTuple):
    parts: frozenset[str]  # with its screws
    face_z: float  # of its flange, in the gearbox's axes
    is_assumed: bool  # one of its outer sizes is not given


def place_of(matrix: Array) -> Place:
    return tuple((matrix.round(7) + 0.0).ravel().tolist())


def matrix_at(place: Place) -> Array:
    return np.array(place).reshape(4, 4)


def triangles_of(geometry: Geometry, faces: Sequence[int], matrix: Array) -> tuple[list[Array], bool]:
    """Return them by face, and whether no face was faulty."""
    found = [triangles for face in each(faces) if (triangles := geometry.triangles(face)) is not None]
    return [at @ matrix[:3, :3].T + matrix[:3, 3] for at in found if len(at)], len(found) == len(faces)


def holds(geometry: Geometry, matrix: Array, points: Sequence[Sequence[float]]) -> bool:
    """Whether any of the points is in a placed geometry."""
    if (box := geometry.box) is None:
        return False
    own = (np.array(points) - matrix[:3, 3]) @ np.linalg.pinv(matrix[:3, :3]).T
    return any(map(geometry.holds, own[((own > box[0]) & (own < box[1])).all(axis=1)]))


@dataclass(frozen=True)
class Blocks:
    """Blocks as a geometry. Each is one face."""

    blocks: tuple[Block, ...]

    @cached_property
    def box(self) -> Array:
        return np.array([self.face_boxes[:, 0].min(axis=0), self.face_boxes[:, 1].max(axis=0)])

    @cached_property
    def face_boxes(self) -> Array:
        corners = (
            [
                [at.x + max(at.left, -at.outer), at.y + max(at.low, -at.outer), at.back],
                [at.x + min(at.right, at.outer), at.y + min(at.high, at.outer), at.front],
            ]
            for at in self.blocks
        )
        return np.array(list(corners))

    def triangles(self, face: int) -> Array:
        return surface_of(self.blocks[face])

    def holds(self, point: Array) -> bool:
        return bool(depths_at(rows_of(self.blocks), point[None]).max() > 0)

    def overlaps(self, other: Geometry, matrix: Array) -> None:
        return None


class Cover(NamedTuple):
    blocks: tuple[Block, ...]
    is_tight: bool  # the shapes fill them


@lru_cache(maxsize=256)
def cover_of(pieces: tuple[tuple[Geometry, Place], ...], name: str, front: float = FAR) -> Cover:
    """Return a stack of blocks along Z around what the pieces have behind a level."""
    placed = [(geometry, matrix_at(place)) for geometry, place in pieces]
    faces = (face for at, matrix in placed for face in triangles_of(at, range(len(at.face_boxes)), matrix)[0])
    triangles = np.concatenate([np.zeros((0, 3, 3)), *faces])
    layers, (lows, highs) = [], np.sort(triangles[..., 2], axis=1).T[::2]
    for ahead, behind in each(list(pairwise(_levels(triangles, front)))):
        if block := around(triangles[(lows < ahead) & (highs > behind)], behind, ahead):
            is_filled = any(holds(*piece, [(0, 0, (ahead + behind) / 2)]) for piece in placed)
            is_hollow = not is_filled and 0 < block.inner < block.outer - 2 * SURE_MM
            layers.append(block._replace(inner=block.inner if is_hollow else -FAR, name=name))
    if not layers:
        return Cover((), True)
    blocks = with_runs(layers)
    return Cover(tuple(blocks), not Surface(triangles).deepest(rows_of(blocks), Path(()), np.zeros((1, 0))).hit)


def _levels(triangles: Array, front: float) -> list[float]:
    """From front to back: the largest faces across the axis, and some more, which follow a cone."""
    if not len(triangles) or (back := float(triangles[..., 2].min())) >= front:
        return []
    front, flat = min(front, float(triangles[..., 2].max())), triangles[np.ptp(triangles[..., 2], axis=1) < 1e-3]
    levels, numbers = np.unique(flat[:, 0, 2].round(3), return_inverse=True)
    areas = np.bincount(numbers, np.abs(np.cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])[:, 2]))
    largest = levels[np.argsort(-areas, kind="stable")[:_MOST_LEVELS]]
    chosen = np.clip([*largest, *np.linspace(back, front, _LEAST_SLICES + 1)], back, front)
    return sorted(set(chosen.round(3).tolist()), reverse=True)
