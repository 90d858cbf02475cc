"""Measures a part along lines that run parallel to a gearbox's axis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import Part
from FreeCAD import Placement, Vector

from cyclo_cad.models.mating import BoltRing
from cyclo_cad.models.outlines import Point
from cyclo_cad.models.screws import SIZES

_SAME_MM = 1e-3

Stretch = tuple[float, float]  # of material, in mm from the seat


class HoleSite(NamedTuple):
    thickness_mm: float  # beside the hole, up to the far face or a counterbore's floor; 0 if the seat ends there
    depth_mm: float | None  # None: it comes out


def stretches(shape: Part.Shape, seat: Placement, direction: int, points: Sequence[Point]) -> list[list[Stretch]]:
    """Return where each line runs in material, beyond the seat and nearest first. `seat` is in the shape's axes."""
    if not points:
        return []
    reach = shape.BoundBox.DiagonalLength + shape.BoundBox.Center.distanceToPoint(seat.Base)
    lines = [Part.makeLine(seat * Vector(x, y, 0), seat * Vector(x, y, direction * reach)) for x, y in points]
    found: list[list[Stretch]] = [[] for _ in points]
    back = seat.inverse()
    for edge in Part.makeCompound(shape.Solids).common(lines).Edges if shape.Solids else ():
        first, last = sorted((back * vertex.Point for vertex in edge.Vertexes), key=lambda at: direction * at.z)
        line = min(range(len(points)), key=lambda index: math.dist(points[index], (first.x, first.y)))
        found[line].append((round(direction * first.z, 4), round(direction * last.z, 4)))
    return [_joined(sorted(line)) for line in found]


def hole_sites(shape: Part.Shape, seat: Placement, direction: int, ring: BoltRing) -> list[HoleSite]:
    """One line runs where a head would bear, on the outer side, and one just inside the hole."""
    under_head = (ring.clearance_mm + SIZES[int(ring.thread_mm)].head_mm) / 4
    beside, inside = (stretches(shape, seat, direction, _out(ring, by)) for by in (under_head, 0.3 * ring.thread_mm))
    sites = []
    for around, within in zip(beside, inside, strict=True):
        # A chamfer at the hole's mouth may reach under the head.
        thickness = around[0][1] if around and around[0][0] < ring.thread_mm / 4 else 0.0
        sites.append(HoleSite(thickness, within[0][0] if within and within[0][0] < thickness + _SAME_MM else None))
    return sites


def _out(ring: BoltRing, by_mm: float) -> list[Point]:
    centres = ring.holes.centres if ring.holes else ()
    return [(x + by_mm * x / math.hypot(x, y), y + by_mm * y / math.hypot(x, y)) for x, y in centres]


def _joined(line: list[Stretch]) -> list[Stretch]:
    whole: list[Stretch] = []
    for start, end in line:
        if whole and start <= whole[-1][1] + _SAME_MM:
            whole[-1] = (whole[-1][0], max(end, whole[-1][1]))
        else:
            whole.append((start, end))
    return whole
