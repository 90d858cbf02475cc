"""Blocks, and whether points, boxes and triangles reach into them. Millimetres.

A block is the part of a tube along Z that lies within a rectangle. Functions take a row of a block's numbers for each
thing that they test.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.mechanics.arrays import Array

Flags = NDArray[np.bool_]

FAR = 1e9  # stands for no limit
CHORD_MM = 0.1  # how far a triangle may lie from the curved face that it stands for

BACK, FRONT, INNER, OUTER, LEFT, RIGHT, LOW, HIGH, X, Y = range(10)
_ACROSS, _ALONG = np.array([0, 0, -1, 1, -1, 1, -1, 1, 0, 0.0]), np.array([-1, 1, 0, 0, 0, 0, 0, 0, 0, 0.0])
_WALLS = ((BACK, 2, 1), (FRONT, 2, -1), (LEFT, 0, 1), (RIGHT, 0, -1), (LOW, 1, 1), (HIGH, 1, -1))
_HALVINGS = 12


class Block(NamedTuple):
    """The rectangle is measured from the tube's axis, which it holds."""

    back: float
    front: float
    inner: float  # a radius, or -FAR
    outer: float
    left: float = -FAR
    right: float = FAR
    low: float = -FAR
    high: float = FAR
    x: float = 0.0  # of the tube's axis
    y: float = 0.0
    name: str = ""

    @property
    def is_empty(self) -> bool:
        return self.front <= self.back or self.outer <= max(self.inner, 0)

    @property
    def is_round(self) -> bool:
        """Whether it is the same at every angle about Z."""
        return not (self.x or self.y) and min(-self.left, self.right, -self.low, self.high) > FAR / 2

    def shifted(self, along: float) -> Block:
        return self._replace(back=self.back + along, front=self.front + along)


def rows_of(blocks: Sequence[Block]) -> Array:
    return np.array([block[:10] for block in blocks], dtype=float).reshape(-1, 10)


def grown(rows: Array, across: Array | float, along: Array | float) -> Array:
    return rows + np.multiply.outer(across, _ACROSS) + np.multiply.outer(along, _ALONG)


def hull_of(blocks: Sequence[Block], margin: float) -> Block:
    """Return a cylinder about Z around them all."""
    back, front = min(block.back for block in blocks), max(block.front for block in blocks)
    radius = max(math.hypot(block.x, block.y) + block.outer for block in blocks)
    return Block(back - margin, front + margin, -FAR, radius + margin)


def with_runs(layers: Sequence[Block]) -> list[Block]:
    """Return the largest blocks within a stack of layers, so that a depth is not measured to a layer's end."""
    runs = []
    for first, run in enumerate(layers):
        runs.append(run)
        for layer in layers[first + 1 :]:
            inner, left, low = map(max, (run.inner, run.left, run.low), (layer.inner, layer.left, layer.low))
            outer, right, high = map(min, (run.outer, run.right, run.high), (layer.outer, layer.right, layer.high))
            is_joined = abs(layer.front - run.back) < 1e-6
            run = Block(layer.back, run.front, inner, outer, left, right, low, high, name=run.name)
            if run.is_empty or not is_joined:
                break
            runs.append(run)
    distinct = list(dict.fromkeys(runs))
    signed = rows_of(distinct)[:, :X] * (_ACROSS + _ALONG)[:X]
    holders = (signed[:, None] <= signed).all(axis=2).sum(axis=1)
    return [run for run, count in zip(distinct, holders, strict=True) if count == 1]


def depths_at(rows: Array, points: Array) -> Array:
    """Return how far inside each point lies."""
    x, y, z = points[:, 0] - rows[:, X], points[:, 1] - rows[:, Y], points[:, 2]
    radii = np.hypot(x, y)
    places = np.stack(np.broadcast_arrays(z, radii, x, y), axis=1)
    return np.minimum(places - rows[:, BACK:X:2], rows[:, FRONT:X:2] - places).min(axis=1)


def spheres_may_reach(rows: Array, centres: Array, radii: Array) -> Flags:
    """False is certain. It is quicker than the test of a box, and rougher."""
    (x, y, z), (back, front, inner, outer, *_, own_x, own_y) = centres.T, rows.T
    apart = np.hypot(x - own_x, y - own_y)
    across = np.maximum(np.maximum(apart - outer, inner - apart), 0)
    along = np.maximum(np.maximum(z - front, back - z), 0)
    return across * across + along * along <= radii * radii


def boxes_may_reach(rows: Array, centres: Array, axes: Array, halves: Array) -> Flags:
    """False is certain. `axes` has each box's unit vectors as its columns."""
    back, front, inner, outer, left, right, low, high, own_x, own_y = rows.T
    x, y, z = centres[:, 0] - own_x, centres[:, 1] - own_y, centres[:, 2] - (back + front) / 2
    length = (front - back) / 2
    (to_x, to_y, to_z), sides = np.ascontiguousarray(axes.transpose(1, 2, 0)), np.ascontiguousarray(halves.T)
    wide, deep, tall = ((np.abs(to) * sides).sum(axis=0) for to in (to_x, to_y, to_z))
    radii, flat = np.hypot(x, y), x * to_x + y * to_y
    reaches = np.abs(to_z) * length + np.sqrt(np.maximum(1 - to_z * to_z, 0)) * outer
    return (
        (np.abs(z) < length + tall)
        & (radii - (np.abs(flat) * sides).sum(axis=0) / np.maximum(radii, 1e-9) < outer)
        & (np.hypot(np.abs(x) + wide, np.abs(y) + deep) > inner)
        & ((x + wide > left) & (x - wide < right) & (y + deep > low) & (y - deep < high))
        & (np.abs(flat + z * to_z) < sides + reaches).all(axis=0)
    )


def triangles_reach(rows: Array, triangles: Array) -> Flags:
    polygons, left = _within_walls(rows, triangles)
    nearest, farthest = (np.hypot(*points[:, :2].T) for points in _radial_ends(polygons))
    found, rows = np.zeros(len(rows), dtype=bool), rows[left]
    found[left] = (nearest < rows[:, OUTER]) & (farthest > rows[:, INNER]) & (rows[:, INNER] < rows[:, OUTER])
    return found


def deepest(rows: Array, triangles: Array, least: float) -> tuple[int, float, Array]:
    """Of triangles that reach `least` into their blocks, return the deepest one's index, its depth and its point."""
    among, low = np.arange(len(rows)), least
    high = float((np.minimum(rows[:, OUTER], (rows[:, FRONT] - rows[:, BACK]) / 2)).max())
    for _ in range(_HALVINGS):
        depth = (low + high) / 2
        if (reach := triangles_reach(grown(rows[among], -depth, -depth), triangles[among])).any():
            among, low = among[reach], depth
        else:
            high = depth
    row, triangle = rows[among[:1]], triangles[among[:1]]
    nearest, farthest = _radial_ends(_within_walls(grown(row, -low, -low), triangle)[0])
    points = np.linspace(nearest[0], farthest[0], 257) + np.array([row[0, X], row[0, Y], 0])
    return int(among[0]), low, points[depths_at(row, points).argmax()]


def around(triangles: Array, back: float, front: float) -> Block | None:
    """Return the least block about Z that holds what there is of a surface between two levels."""
    slab = rows_of([Block(back + 1e-3, front - 1e-3, -FAR, FAR)])
    polygons, _ = _within_walls(slab.repeat(len(triangles), axis=0), triangles)
    if not len(polygons):
        return None
    nearest, farthest = (np.hypot(*points[:, :2].T) for points in _radial_ends(polygons))
    (left, low), (right, high) = polygons[..., :2].min(axis=(0, 1)), polygons[..., :2].max(axis=(0, 1))
    outer = round(float(farthest.max()), 2)
    walls = (
        sign * (FAR if sign * wall > outer - 2 * CHORD_MM else max(round(sign * float(wall), 2), 0))
        for sign, wall in ((-1, left), (1, right), (-1, low), (1, high))
    )
    return Block._make((back, front, round(float(nearest.min()), 2), outer, *walls, 0.0, 0.0, ""))


def ring_of(triangles: Array) -> Block:
    """Return a tube around all that they pass when they turn about Z, with room for its own triangles to fall short."""
    nearest, farthest = (np.hypot(*points[:, :2].T) for points in _radial_ends(triangles))
    back, front, inner = float(triangles[..., 2].min()), float(triangles[..., 2].max()), float(nearest.min())
    return Block(back, front, inner if inner > CHORD_MM else -FAR, float(farthest.max()) + CHORD_MM)


def as_rings(rows: Array) -> Array:
    """Return the tubes that blocks pass through when they turn about Z."""
    rings, offsets = rows_of([Block(0, 0, 0, 0)]).repeat(len(rows), axis=0), np.hypot(rows[:, X], rows[:, Y]).round(4)
    rings[:, :INNER], rings[:, OUTER] = rows[:, :INNER], offsets + rows[:, OUTER]
    rings[:, INNER] = np.where(offsets > rows[:, OUTER], offsets - rows[:, OUTER], -FAR)
    rings[offsets == 0, INNER] = rows[offsets == 0, INNER]
    return np.unique(rings, axis=0)


def surface_of(block: Block) -> Array:
    """Return its triangles."""
    count = max(12, math.ceil(math.pi / math.acos(max(1 - CHORD_MM / block.outer, 0))))
    corners = [math.atan2(y, x) % math.tau for x in (block.left, block.right) for y in (block.low, block.high)]
    angles = np.sort([*np.linspace(0, math.tau, count, endpoint=False), *corners])
    rays = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    walls = np.where(rays[:, :2] > 0, [block.right, block.high], [-block.left, -block.low])
    outer = np.minimum((walls / np.maximum(np.abs(rays[:, :2]), 1e-12)).min(axis=1), block.outer)[:, None]
    inner = np.minimum(max(block.inner, 0), outer)
    section = ((inner, block.back), (outer, block.back), (outer, block.front), (inner, block.front))
    rims = np.array([radius * rays + [block.x, block.y, z] for radius, z in section])
    ahead, above = np.roll(rims, -1, axis=1), np.roll(rims, -1, axis=0)
    strips = np.stack([np.stack(at, axis=2) for at in ((rims, ahead, above), (ahead, np.roll(ahead, -1, 0), above))])
    return strips[:, : 4 if block.inner > 0 else 3].reshape(-1, 3, 3)


def _within_walls(rows: Array, triangles: Array) -> tuple[Array, NDArray[np.intp]]:
    """Return what the flat walls leave of the triangles, about each tube's axis, and the indices of those."""
    polygons, left = triangles.copy(), np.arange(len(rows))
    polygons[..., :2] -= rows[:, None, X:]
    for wall, axis, sign in _WALLS:
        inside = sign * (polygons[..., axis] - rows[left, wall, None])
        if not (inside > 0).all():
            kept = (inside > 0).any(axis=1)
            polygons, left = _clipped(polygons[kept], inside[kept]), left[kept]
    return polygons, left


def _clipped(polygons: Array, inside: Array) -> Array:
    """A convex polygon gains one corner at most. One with fewer repeats its last."""
    count, corners = inside.shape
    onward = (np.arange(corners) + 1) % corners
    kept, next_inside = inside > 0, inside[:, onward]
    crosses = kept != (next_inside > 0)
    shares = np.divide(inside, inside - next_inside, out=np.zeros_like(inside), where=crosses)
    cuts = polygons + shares[..., None] * (polygons[:, onward] - polygons)
    points = np.stack([polygons, cuts], axis=2).reshape(count, 2 * corners, 3)
    wanted = np.stack([kept, crosses], axis=2).reshape(count, 2 * corners)
    places = np.minimum(np.arange(corners + 1), wanted.sum(axis=1)[:, None] - 1)
    each = np.arange(count)[:, None]
    return points[each, np.argsort(~wanted, axis=1, kind="stable")[each, places]]


def _radial_ends(polygons: Array) -> tuple[Array, Array]:
    """Return each convex polygon's point that is nearest to the Z axis, and the one that is farthest."""
    each, onward = np.arange(len(polygons)), np.roll(polygons, -1, axis=1)
    edges = onward - polygons
    lengths = np.maximum((edges[..., :2] ** 2).sum(axis=2), 1e-18)
    feet = polygons + np.clip(-(polygons[..., :2] * edges[..., :2]).sum(axis=2) / lengths, 0, 1)[..., None] * edges
    nearest = feet[each, (feet[..., :2] ** 2).sum(axis=2).argmin(axis=1)]
    turns = polygons[..., 0] * onward[..., 1] - polygons[..., 1] * onward[..., 0]
    areas = turns.sum(axis=1)
    if (pierced := (np.abs(areas) > 1e-6) & (turns * np.sign(areas)[:, None] >= -1e-9).all(axis=1)).any():
        normals = np.cross(polygons[pierced], onward[pierced]).sum(axis=1)
        levels = (normals * polygons[pierced, 0]).sum(axis=1) / normals[:, 2]
        nearest[pierced] = np.multiply.outer(levels, [0, 0, 1])
    return nearest, polygons[each, (polygons[..., :2] ** 2).sum(axis=2).argmax(axis=1)]
