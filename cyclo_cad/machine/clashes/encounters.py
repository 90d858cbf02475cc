"""Some blocks against one shape. Only the faces that may matter become triangles, and every answer is kept.

An answer keeps the work that it took too, so that a limit on work falls in the same place when it is used again.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.clashes.shapes import Geometry, Place, holds, matrix_at, triangles_of
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import Block, depths_at, rows_of
from cyclo_cad.mechanics.collisions import SURE_MM, TOUCH_MM, Cells, Hit, Outcome, Path, Surface, boxes_of, suspects
from cyclo_cad.mechanics.revolving import is_clear_revolved

MOST_WORK = 1_000_000  # as the search counts it
_FOR_A_FIRST_TRY = 30_000
_FOR_THE_RINGS = 200_000
_FOR_DEEPENING = 20_000
_MESHING_A_FACE = 2000
_FOR_A_BOX, _FOR_THE_FACES = 10_000, 10_000  # tests of their boxes
_FIRST_FACES = 8
_NEARBY = 0.15  # radians

WHOLLY = float("inf")  # the depth of a block that lies within the shape


class Encounter(NamedTuple):
    geometry: Geometry
    place: Place  # in the blocks' frame, as drawn
    path: Path


@lru_cache(maxsize=16384)
def clash_of(blocks: tuple[Block, ...], other: Encounter, cells: Cells) -> Outcome:
    """Return a clash in one of these poses, and of the poses that are quickly found the deepest."""
    outcome, surface = _first_clash(rows_of(blocks), other, cells)
    hit, work = outcome.hit, outcome.work
    while hit and surface and (cells.halves.any() or cells.along.any()):
        deeper = surface.search(rows_of(blocks), other.path, cells, _FOR_DEEPENING, 1.25 * hit.depth_mm + SURE_MM)
        work += deeper.work
        if not deeper.hit:
            break
        hit = deeper.hit
    return Outcome(hit, work, outcome.is_complete)


@lru_cache(maxsize=1024)
def is_clash_of_all(
    versions: tuple[tuple[Block, ...], ...],
    other: Encounter,
    slides: tuple[float, ...],
    cells: Cells,
    pose: Cells,
    point: tuple[float, ...] | None,
) -> tuple[bool | None, int]:
    """Whether each version has a clash, with each axis slid either way; None if the work ran out. Also the work.

    `point` is one of the shape as drawn, which is deep in a block in `pose`. Most often that settles it.
    """
    rows = np.vstack([rows_of(blocks) for blocks in versions])
    owners = np.repeat(np.arange(len(versions)), list(map(len, versions)))
    work, known = 0, list[tuple[Surface, Array]]()
    for slid in product(*(dict.fromkeys((-slide, slide)) for slide in slides)):
        path, waiting, tried = replace(other.path, slides=slid), set(range(len(versions))), 0
        turns, shifts, _ = path.moved(pose.middles)
        waiting -= set(owners[depths_at(rows, turns @ point + shifts) > TOUCH_MM].tolist() if point else ())
        while waiting:
            if work > MOST_WORK:
                return None, work
            if tried < len(known):
                left = np.flatnonzero(np.isin(owners, list(waiting)))
                distinct, numbers = np.unique(rows[left], axis=0, return_inverse=True)
                reached, spent = known[tried][0].reached(distinct, path, known[tried][1])
                waiting -= set(owners[left[np.isin(numbers.ravel(), reached)]].tolist())
                work, tried = work + spent, tried + 1
                continue
            waiting.remove(version := min(waiting))
            for among in dict.fromkeys((pose, cells.around(pose.middles[0], _NEARBY), cells)):
                outcome, surface = _first_clash(rows[owners == version], other._replace(path=path), among)
                work += outcome.work
                if outcome.hit:
                    if surface:
                        known.append((surface, outcome.hit.pose))
                    break
            else:
                return False if outcome.is_complete else None, work
    return True, work


def _first_clash(rows: Array, other: Encounter, cells: Cells) -> tuple[Outcome, Surface | None]:
    geometry, matrix, path = other.geometry, matrix_at(other.place), other.path
    (is_near,), work = suspects(rows, path, cells, boxes_of(np.array([geometry.box]), matrix), _FOR_A_BOX)
    if not is_near:
        return Outcome(None, work), None
    boxes, surface, is_complete = boxes_of(geometry.face_boxes, matrix), None, True
    faces, count = np.argsort(-np.sort(boxes.halves)[:, 1:].prod(axis=1).round(3), kind="stable"), _FIRST_FACES
    while len(faces):  # the largest first, which most often settle it
        some, faces, count = faces[:count], faces[count:], 4 * count
        near, spent = suspects(rows, path, cells, boxes.take(some), _FOR_THE_FACES // len(some) + len(rows))
        work += spent + _MESHING_A_FACE * int(near.sum())
        if work > MOST_WORK * (1 if path.axes else 5):
            return Outcome(None, work, False), None
        meshed, is_whole = triangles_of(geometry, some[near].tolist(), matrix)
        if meshed:
            found = (surface := Surface(np.concatenate(meshed))).search(rows, path, cells, _FOR_A_FIRST_TRY)
            if not found.is_complete:
                is_clear, spent = is_clear_revolved(rows, meshed, path, cells, _FOR_THE_RINGS)
                work += found.work + spent
                found = Outcome(None, 0) if is_clear else surface.search(rows, path, cells, MOST_WORK - work)
            work, is_whole = work + found.work, is_whole and found.is_complete
            if found.hit:
                return Outcome(found.hit, work), surface
        is_complete &= is_whole
    return Outcome(_within(rows, other, cells.middles[0]) if is_complete else None, work, is_complete), None


def _within(rows: Array, other: Encounter, pose: Array) -> Hit | None:
    """A block that no face crosses is within the shape in all poses, or in none."""
    matrix, box = other.path.matrix(pose) @ matrix_at(other.place), np.array(other.geometry.box)
    number = int((rows[:, 3] * (rows[:, 1] - rows[:, 0])).argmax())
    block = Block._make((*rows[number], ""))
    radius, z = min(block.outer, block.right) - 2 * TOUCH_MM, (block.back + block.front) / 2
    ends = np.array([[radius, 0, block.back + SURE_MM], [-min(radius, -block.left), 0, block.front - SURE_MM]])
    own = (ends + np.array([block.x, block.y, 0]) - matrix[:3, 3]) @ np.linalg.pinv(matrix[:3, :3]).T
    point = np.array([block.x + (max(block.inner, 0) + radius) / 2, block.y, z])
    is_around = ((own > box[0]) & (own < box[1])).all() and block.inner + SURE_MM < radius
    return Hit(pose, number, WHOLLY, point) if is_around and holds(other.geometry, matrix, [point.tolist()]) else None
