"""Measures a part along lines that run parallel to a gearbox's axis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import Part
from FreeCAD import Placement, Vector

from cyclo_cad.models.mating import BoltRing, Mating
from cyclo_cad.models.outlines import Point
from cyclo_cad.models.screws import SIZES

_SAME_MM = 1e-3
_FLAT_MM = 0.5

Stretch = tuple[float, float]  # of material, in mm from the seat


class HoleSite(NamedTuple):
    """Where a screw would be, in mm from the seat. A thickness of 0 says that it has no flat seat there."""

    thickness_mm: float = 0.0  # under its head: up to the far face, or a counterbore's floor
    is_blind: bool = False
    thread: Stretch = (0.0, 0.0)  # where the hole is narrower than the screw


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


def hole_sites(shape: Part.Shape, seat: Placement, mating: Mating, ring: BoltRing) -> list[HoleSite]:
    """Lines run inside each hole, through its thread, and at four places under the head."""
    size, centres = SIZES[int(ring.thread_mm)], ring.holes.centres if ring.holes else ()
    under_head = (ring.clearance_mm + size.head_mm) / 4
    offsets = [(0.3 * ring.thread_mm, 0.0), ((ring.thread_mm - size.pitch_mm / 2) / 2, 0.0)]
    offsets += [(under_head, quarter * math.pi / 2) for quarter in range(4)]
    points = [_beside(centre, *offset) for centre in centres for offset in offsets]
    lines = list(zip(points, stretches(shape, seat, mating.direction, points), strict=True))
    holes = [(at, other.clearance_mm / 2) for other in mating.rings if other.holes for at in other.holes.centres]
    sites = []
    for start in range(0, len(lines), len(offsets)):
        (_, inside), (_, thread), *around = lines[start : start + len(offsets)]
        bearing = (line for point, line in around if all(math.dist(point, at) > radius for at, radius in holes))
        # A chamfer at the hole's mouth may reach under the head.
        thick = [line[0][1] if line and line[0][0] < ring.thread_mm / 4 else 0.0 for line in bearing] or [0.0]
        depth = inside[0][0] if inside and inside[0][0] < max(thick) + _SAME_MM else None
        first, last = thread[0] if thread and all(thick) else (0.0, 0.0)
        last = min(last, max(thick) if depth is None else depth)
        is_flat = max(thick) - min(thick) < _FLAT_MM
        sites.append(HoleSite(max(thick) if is_flat else 0.0, depth is not None, (min(first, last), last)))
    return sites


def _beside(centre: Point, by_mm: float, from_outwards: float) -> Point:
    angle = math.atan2(centre[1], centre[0]) + from_outwards
    return centre[0] + by_mm * math.cos(angle), centre[1] + by_mm * math.sin(angle)


def _joined(line: list[Stretch]) -> list[Stretch]:
    whole: list[Stretch] = []
    for start, end in line:
        if whole and start <= whole[-1][1] + _SAME_MM:
            whole[-1] = (whole[-1][0], max(end, whole[-1][1]))
        else:
            whole.append((start, end))
    return whole
