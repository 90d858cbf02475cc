"""Searches the poses of some axes for one in which a shape reaches into a block. Millimetres and radians.

A cell of poses is clear if the shape, in the cell's middle, misses the block grown by all that the cell can move it.
Any other cell is divided. So nothing slips between two poses, however thin it is.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics import blocks
from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.blocks import BACK, FAR, FRONT, LEFT, OUTER, Flags, X, grown
from cyclo_cad.mechanics.spatial import crossing
from cyclo_cad.mechanics.transmissions import Transmission
from cyclo_cad.progress import each

TOUCH_MM = 0.2  # what reaches no deeper only touches
SURE_MM = 0.5  # what reaches deeper is found

_BRANCHES = 8
_AT_ONCE = 8_000
# Work counts tests of a box, of about half a microsecond each.
_A_ROUND = 500  # besides its rows
_MOST_CORNERS = 6  # axes


@dataclass(frozen=True, eq=False)
class Cells:
    """Sets of poses: each axis is within `halves` of a point between `middles` - `along` and `middles` + `along`."""

    middles: Array  # (cells, axes)
    halves: Array
    along: Array

    @cached_property
    def _key(self) -> tuple[tuple[int, ...], bytes]:
        return self.middles.shape, np.array([self.middles, self.halves, self.along]).tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @classmethod
    def at(cls, poses: Array) -> Cells:
        return cls(poses, 0 * poses, 0 * poses)

    def take(self, which: Indices | Flags) -> Cells:
        return Cells(self.middles[which], self.halves[which], self.along[which])

    def without_last(self) -> Cells:
        return Cells(self.middles[:, :-1], self.halves[:, :-1], self.along[:, :-1])

    def around(self, pose: Array, reach: float) -> Cells:
        """Return the part of a single plain cell that is near a pose in it."""
        if len(self.middles) > 1 or self.along.any():
            return self
        low = np.maximum(pose - reach, self.middles - self.halves)
        high = np.maximum(np.minimum(pose + reach, self.middles + self.halves), low)
        return Cells((low + high) / 2, (high - low) / 2, self.along)

    def with_ends(self) -> Cells:
        """Add the corners of a single cell, where a clash tends to be deepest."""
        moving = np.flatnonzero(self.halves[0])
        if len(self.middles) > 1 or not 0 < len(moving) <= _MOST_CORNERS:
            return self
        signs = np.zeros((2 ** len(moving), self.middles.shape[1]))
        signs[:, moving] = list(product((1, -1), repeat=len(moving)))
        middles, none = np.vstack([self.middles + signs * self.halves, self.middles]), 0 * signs
        return Cells(middles, np.vstack([none, self.halves]), np.vstack([none, self.along]))


@dataclass(frozen=True)
class Path:
    """The axes from the blocks to the shape, as drawn and in the blocks' frame. Each turns all that follows it."""

    axes: tuple[tuple[float, ...], ...]  # a point on each, then its unit vector
    slides: tuple[float, ...] = ()  # by how much each also moves that along itself
    straight: tuple[int, ...] = ()  # the axes that slide in place of turning
    transmission: Transmission | None = None  # None: a pose has each axis's own angle

    @cached_property
    def _lines(self) -> Array:
        return np.array(self.axes, dtype=float).reshape(-1, 2, 3)

    def without_last(self) -> Path:
        straight = tuple(at for at in self.straight if at < len(self.axes) - 1)
        return replace(self, axes=self.axes[:-1], slides=self.slides[:-1], straight=straight)

    def spans(self, widths: Array) -> Array:
        """Take how far the positions of some poses change to the most that each axis does."""
        return widths @ self.transmission.most[: len(self.axes)].T if self.transmission else widths

    def shared(self, levers: Array) -> Array:
        """Take what 1 of each axis does to the most that 1 of each position does."""
        return levers @ self.transmission.most[: len(self.axes)] if self.transmission else levers

    def moved(self, poses: Array) -> tuple[Array, Array, Array]:
        """Return how each pose turns and then shifts the shape, and where it has the axes: (poses, axes, 2, 3)."""
        turns, shifts = np.tile(np.eye(3), (len(poses), 1, 1)), np.zeros((len(poses), 3))
        lines = np.empty((len(poses), *self._lines.shape))
        poses = self.transmission.coordinates(poses) if self.transmission else poses
        for index, (line, across) in enumerate(zip(self._lines, crossing(self._lines[:, 1]), strict=True)):
            lines[:, index, 0], lines[:, index, 1] = turns @ line[0] + shifts, turns @ line[1]
            if index in self.straight:
                shifts = shifts + poses[:, index, None] * lines[:, index, 1]
                continue
            angles = poses[:, index, None, None]
            turns = turns @ (np.eye(3) + np.sin(angles) * across + (1 - np.cos(angles)) * (across @ across))
            shifts = lines[:, index, 0] - turns @ line[0]
            shifts += self.slides[index] * lines[:, index, 1] if self.slides else 0
        return turns, shifts, lines

    def matrix(self, pose: Array) -> Array:
        (turn,), (shift,), _ = self.moved(pose[None])
        return np.vstack([np.column_stack([turn, shift]), [0, 0, 0, 1]])


class Boxes(NamedTuple):
    centres: Array
    axes: Array  # each box's unit vectors, as columns
    halves: Array

    def take(self, which: Indices | Flags) -> Boxes:
        return Boxes(self.centres[which], self.axes[which], self.halves[which])

    def placed(self, matrix: Array) -> Boxes:
        """`matrix` is rigid."""
        return Boxes(self.centres @ matrix[:3, :3].T + matrix[:3, 3], matrix[:3, :3] @ self.axes, self.halves)


def boxes_of(corners: Array, matrices: Array) -> Boxes:
    """Place boxes that are given by their lowest and highest corner. A skewed one gets a square one around it."""
    turns = np.broadcast_to(matrices[..., :3, :3], (len(corners), 3, 3))
    centres = np.einsum("nij,nj->ni", turns, corners.mean(axis=1)) + matrices[..., :3, 3]
    scales, halves = np.linalg.norm(turns, axis=1), (corners[:, 1] - corners[:, 0]) / 2
    axes = turns / np.maximum(scales, 1e-12)[:, None]
    skewed = np.abs(axes.swapaxes(1, 2) @ axes - np.eye(3)).max(axis=(1, 2), initial=0) > 1e-6
    upright = np.einsum("nij,nj->ni", np.abs(turns), halves)
    axes[skewed] = np.eye(3)
    return Boxes(centres, axes, np.where(skewed[:, None], upright, scales * halves))


class Hit(NamedTuple):
    pose: Array
    block: int
    depth_mm: float
    point: Array  # of the shape, in that pose and in the blocks' frame


class Outcome(NamedTuple):
    hit: Hit | None
    work: int
    is_complete: bool = True


class _Front:
    """The cells that are not yet clear, each for one block."""

    def __init__(self, path: Path, rows: Array, cells: Cells, numbers: Indices) -> None:
        self.path, self._rows, self.cells, self.numbers = path, rows, cells, numbers
        self.rows = rows[numbers]
        self.turns, self.shifts, lines = path.moved(cells.middles)
        self.work = _A_ROUND + len(numbers) * len(path.axes)
        self.work += path.transmission.work(cells.middles) if path.transmission else 0
        levers, widths = _levers(self.rows, lines), path.spans(cells.halves + np.abs(cells.along))
        travels, slants = levers * np.minimum(widths, 2), np.hypot(lines[:, :, 1, 0], lines[:, :, 1, 1])
        for at in path.straight:
            levers[:, at], travels[:, at], slants[:, at] = 1, widths[:, at], np.abs(lines[:, at, 1, 2])
            widths[:, at] = 0  # it tilts nothing
        self.travel, self._levers = travels.sum(axis=1), path.shared(levers)
        tilts = (slants * widths).sum(axis=1, keepdims=True) - slants * widths
        self._rise = (travels * np.minimum(slants + tilts, 1)).sum(axis=1)

    @classmethod
    def of(cls, path: Path, rows: Array, cells: Cells) -> _Front:
        numbers, own = np.divmod(np.arange(len(rows) * len(cells.middles)), len(cells.middles))
        return cls(path, rows, cells.take(own), numbers)

    def reach(self, least_mm: float, slack_mm: float) -> Array:
        """Return the blocks that a shape must meet in a cell's middle, to be `least_mm + slack_mm` deep in any pose."""
        across = np.maximum(self.travel - slack_mm, 0)
        along = np.minimum(np.maximum(self._rise - slack_mm, 0), across)
        return grown(self.rows, across - least_mm, along - least_mm)

    def points(self, cells: Indices, points: Array) -> Array:
        return np.einsum("nij,nj->ni", self.turns[cells], points) + self.shifts[cells]

    def triangles(self, cells: Indices, triangles: Array) -> Array:
        return triangles @ self.turns[cells].swapaxes(1, 2) + self.shifts[cells, None]

    def meets(self, rows: Array, cells: Indices, boxes: Boxes, which: Indices) -> Flags:
        found = np.empty(len(cells), dtype=bool)
        for some in _batches(len(cells)):
            own, items = cells[some], which[some]
            targets, centres, halves = rows[own], self.points(own, boxes.centres[items]), boxes.halves[items]
            near = blocks.spheres_may_reach(targets, centres, np.sqrt(np.einsum("ni,ni->n", halves, halves)))
            axes = self.turns[own[near]] @ boxes.axes[items[near]]
            near[near] = blocks.boxes_may_reach(targets[near], centres[near], axes, halves[near])
            found[some] = near
        return found

    def cuts(self, rows: Array, cells: Indices, triangles: Array, which: Indices) -> Flags:
        found = np.empty(len(cells), dtype=bool)
        for some in _batches(len(cells)):
            found[some] = blocks.triangles_reach(rows[cells[some]], self.triangles(cells[some], triangles[which[some]]))
        return found

    def divided(self, cells: Indices, items: Indices) -> tuple[_Front, Indices, Indices]:
        """Divide the cells that these rows name, each across what moves its block most. Return the new rows too."""
        parts = 4 if self.cells.middles.shape[1] < 3 else 2
        kept, cells = np.unique(cells, return_inverse=True)
        middles, halves, along = self.cells.middles[kept], self.cells.halves[kept], self.cells.along[kept]
        levers = self._levers[kept]
        ways = np.column_stack([levers * halves, (levers * np.abs(along)).sum(axis=1)]).argmax(axis=1)[:, None]
        of_halves, of_along = halves * (ways == np.arange(halves.shape[1])), along * (ways == halves.shape[1])
        places = (2 * np.arange(parts)[:, None] + 1) / parts - 1
        smaller = Cells(
            (middles[:, None] + places * (of_halves + of_along)[:, None]).reshape(parts * len(kept), -1),
            (halves - of_halves * (1 - 1 / parts)).repeat(parts, axis=0),
            (along - of_along * (1 - 1 / parts)).repeat(parts, axis=0),
        )
        front = _Front(self.path, self._rows, smaller, self.numbers[kept].repeat(parts))
        return front, (parts * cells[:, None] + np.arange(parts)).ravel(), items.repeat(parts)


def _levers(rows: Array, lines: Array) -> Array:
    """Return how far each block reaches from each axis. A round one stays where it is about its own."""
    origins, units = lines[:, :, 0], lines[:, :, 1]
    ends = (rows[:, None, [X, X + 1, end]] - origins for end in (BACK, FRONT))
    squares = [(apart**2).sum(axis=2) - (apart * units).sum(axis=2) ** 2 for apart in ends]
    offsets = np.sqrt(np.maximum(np.maximum(*squares), 0))
    levers = offsets + rows[:, OUTER, None]
    levers[:, :1] *= (offsets[:, :1] > 1e-3) | (np.abs(rows[:, LEFT:X]) < FAR / 2).any(axis=1, keepdims=True)
    return levers


def _batches(count: int) -> Iterator[slice]:
    return (slice(first, first + _AT_ONCE) for first in each(range(0, count, _AT_ONCE)))


def suspects(rows: Array, path: Path, cells: Cells, boxes: Boxes, most_work: int) -> tuple[Flags, int]:
    """Return which boxes could not be shown to stay clear with that work for each, and the work for all.

    The answer for one box does not depend on the others.
    """
    front, count = _Front.of(path, rows, cells), len(boxes.centres)
    own, items = np.divmod(np.arange(len(front.rows) * count), max(count, 1))
    found, work, shared = np.zeros(count, dtype=bool), np.zeros(count, dtype=int), 0
    while len(own):
        work, shared = work + np.bincount(items, minlength=count), shared + front.work
        near = front.meets(front.reach(TOUCH_MM, SURE_MM - TOUCH_MM), own, boxes, items)
        own, items = own[near], items[near]
        found[items[front.meets(grown(front.rows, -TOUCH_MM, -TOUCH_MM), own, boxes, items)]] = True
        found[items[work[items] > most_work]] = True
        if not (going := ~found[items]).any():
            break
        front, own, items = front.divided(own[going], items[going])
    return found, int(work.sum()) + shared


def spheres_may_meet(own: Array, path: Path, cells: Cells, spheres: Array, most_work: int) -> Flags:
    """As `suspects`, from one sphere to others. Each is a centre, then a radius.

    The nearer axes are taken to move the one and the farther axes the other, which over many axes is much quicker.
    """
    items, each_cell = np.divmod(np.arange(len(spheres) * len(cells.middles)), len(cells.middles))
    middles, halves = cells.middles[each_cell], (cells.halves + np.abs(cells.along))[each_cell]
    found, work = np.zeros(len(spheres), dtype=bool), np.zeros(len(spheres), dtype=int)
    while len(items):
        gaps, travels = np.empty(len(items)), np.empty_like(halves)
        for some in _batches(len(items)):
            gaps[some], travels[some] = _gaps(own, path, middles[some], halves[some], spheres[items[some]])
        work += np.bincount(items, minlength=len(spheres))
        is_open = gaps <= travels.sum(axis=1)
        found[items[is_open & ((gaps < TOUCH_MM) | (work[items] > most_work))]] = True
        going = is_open & ~found[items]
        steps = halves[going] / 2 * (travels[going].argmax(axis=1)[:, None] == np.arange(halves.shape[1]))
        middles = np.vstack([middles[going] - steps, middles[going] + steps])
        halves, items = np.tile(halves[going] - steps, (2, 1)), np.tile(items[going], 2)
    return found


def _gaps(own: Array, path: Path, poses: Array, halves: Array, spheres: Array) -> tuple[Array, Array]:
    """Return the gap in each pose, and by how much each position can close it."""
    turns, shifts, lines = path.moved(poses)
    centres = np.einsum("nij,nj->ni", turns, spheres[:, :3]) + shifts
    spans = path.spans(halves)
    ours, theirs = (
        np.linalg.norm(np.cross(at - lines[:, :, 0], lines[:, :, 1]), axis=2) * np.minimum(spans, 2)
        for at in (own[:3], centres[:, None])
    )
    for axis in path.straight:
        ours[:, axis] = theirs[:, axis] = spans[:, axis]
    last_of_ours = (ours - theirs).cumsum(axis=1).argmin(axis=1)[:, None]
    gaps = np.linalg.norm(centres - own[:3], axis=1) - own[3] - spheres[:, 3]
    travels = np.where(np.arange(spans.shape[1]) <= last_of_ours, ours, theirs)
    return gaps, path.shared(travels / np.maximum(spans, 1e-300)) * halves if path.transmission else travels


class Surface:
    """Triangles in a tree of boxes, whose first nodes are the triangles' own."""

    def __init__(self, triangles: Array) -> None:
        self.triangles = triangles[_near_together(triangles.mean(axis=1))]
        levels = [(self.triangles.min(axis=1), self.triangles.max(axis=1), self.triangles[:, 0])]
        children, first = [np.zeros((len(triangles), _BRANCHES), dtype=int)], 0
        while (count := len(levels[-1][0])) > 1:
            (lows, highs, points), starts = levels[-1], np.arange(0, count, _BRANCHES)
            levels.append((np.minimum.reduceat(lows, starts), np.maximum.reduceat(highs, starts), points[starts]))
            members = starts[:, None] + np.arange(_BRANCHES)
            children.append(np.where(members < count, first + members, -1))
            first += count
        lows, highs, self.points = map(np.vstack, zip(*levels, strict=True))  # each node has a point of the surface
        self.children, self.sizes = np.vstack(children), np.linalg.norm(highs - lows, axis=1) / 2
        self.boxes = Boxes((lows + highs) / 2, np.broadcast_to(np.eye(3), (len(lows), 3, 3)), (highs - lows) / 2)

    def _descend(self, front: _Front, reach: Array, cells: Indices, nodes: Indices) -> tuple[Indices, Indices, int]:
        """Return the rows that are within reach, with no box much larger than its cell's travel, and the work."""
        settled, work = [], 0
        while len(cells):
            work += len(cells) + _A_ROUND
            near = front.meets(reach, cells, self.boxes, nodes)
            cells, nodes = cells[near], nodes[near]
            large = (nodes >= len(self.triangles)) & (self.sizes[nodes] >= front.travel[cells] / 2)
            settled.append((cells[~large], nodes[~large]))
            cells, nodes = cells[large].repeat(_BRANCHES), self.children[nodes[large]].ravel()
            cells, nodes = cells[nodes >= 0], nodes[nodes >= 0]
        cells, nodes = map(np.concatenate, zip(*settled, strict=True))
        near = nodes >= len(self.triangles)
        near[~near] = front.cuts(reach, cells[~near], self.triangles, nodes[~near])
        return cells[near], nodes[near], work + 3 * len(cells)

    def _touching(self, front: _Front, least_mm: float) -> tuple[Indices, Indices, int]:
        cells = np.arange(len(front.rows))
        return self._descend(front, front.reach(least_mm, 0), cells, np.full(len(cells), len(self.sizes) - 1))

    def reached(self, rows: Array, path: Path, pose: Array) -> tuple[Indices, int]:
        """Return the blocks that it reaches into in one pose, and the work."""
        cells, _, work = self._touching(_Front.of(path, rows, Cells.at(pose[None])), TOUCH_MM)
        return np.unique(cells), work

    def deepest(self, rows: Array, path: Path, poses: Array, least_mm: float = TOUCH_MM) -> Outcome:
        """Look at these poses alone."""
        front = _Front.of(path, rows, Cells.at(poses))
        cells, nodes, work = self._touching(front, least_mm)
        if not len(cells):
            return Outcome(None, work)
        at, depth, point = blocks.deepest(front.rows[cells], front.triangles(cells, self.triangles[nodes]), least_mm)
        hit = Hit(front.cells.middles[cells[at]], int(front.numbers[cells[at]]), depth, point)
        return Outcome(hit, work + 6 * len(cells) + 12 * _A_ROUND)

    def search(self, rows: Array, path: Path, start: Cells, most_work: int, least_mm: float = TOUCH_MM) -> Outcome:
        """Find a pose in which it is deeper than `least_mm`. If there is none, it is nowhere half as deep again."""
        front, work, slack_mm = _Front.of(path, rows, start.with_ends()), 0, max(SURE_MM - TOUCH_MM, least_mm / 2)
        cells, nodes = np.arange(len(front.rows)), np.full(len(front.rows), len(self.sizes) - 1)
        while True:
            cells, nodes, spent = self._descend(front, front.reach(least_mm, slack_mm), cells, nodes)
            work += spent + front.work
            depths = blocks.depths_at(front.rows[cells], front.points(cells, self.points[nodes]))
            deep, leaves = depths > least_mm, nodes < len(self.triangles)
            within = grown(front.rows, -least_mm, -least_mm)
            deep[leaves] = front.cuts(within, cells[leaves], self.triangles, nodes[leaves])
            if deep.any():
                best = list(dict.fromkeys(cells[deep][np.argsort(-depths[deep], kind="stable")].tolist()))[:4]
                found = self.deepest(rows, path, front.cells.middles[best], least_mm * (1 - 1e-6))
                return Outcome(found.hit, work + found.work)
            if not (going := front.travel[cells] > 0).any() or work > most_work:
                return Outcome(None, work, not going.any())
            front, cells, nodes = front.divided(cells[going], nodes[going])


def _near_together(points: Array) -> Indices:
    """Return an order along a Z curve."""
    steps = (1023 * (points - points.min(axis=0)) / max(float(np.ptp(points, axis=0).max()), 1e-9)).astype(np.int64)
    keys = sum(((steps >> bit) & 1) @ (1 << 3 * bit + np.arange(3)) for bit in range(10))
    return np.argsort(keys, kind="stable")
