"""What the checks of fit ask of the kernel: triangles, and now and then a point, a line or an overlap."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import Part
from FreeCAD import Matrix, Placement, Vector

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import CHORD_MM
from cyclo_cad.progress import each
from cyclo_cad_freecad.reading.solids import is_rigid, moved

_FAULTS = (Part.OCCError, RuntimeError, ValueError)
_LEAST_MM3 = 0.5


def of_face(face: Part.Face) -> Array | None:
    """`tessellate` gives a small hole ten times the triangles. The copy keeps them out of the user's shape."""
    import MeshPart  # type: ignore[import-not-found]  # it is slow to load

    try:
        triangles = of_mesh(MeshPart.meshFromShape(Shape=face.copy(), LinearDeflection=CHORD_MM, AngularDeflection=1.0))
        return triangles if len(triangles) or abs(face.Area) < 1 else None
    except _FAULTS:
        return None


def of_mesh(mesh: Any) -> Array:
    points, corners = mesh.Topology
    return np.array([(at.x, at.y, at.z) for at in points]).reshape(-1, 3)[np.array(corners, dtype=int).reshape(-1, 3)]


def holds(shape: Part.Shape, point: Array) -> bool:
    at = Vector(*point)
    solids = [] if shape.isNull() else [solid for solid in shape.Solids if solid.BoundBox.isInside(at)]
    try:
        return any(solid.isInside(at, 1e-6, False) for solid in each(solids))
    except _FAULTS:
        return False


def stretches_inside(shape: Part.Shape, matrix: Array, ends: Array) -> Iterator[tuple[int, float, float]]:
    """Yield a line's index and two levels, wherever it runs in a solid.

    `ends` are the homogeneous ends of lines along Z, in the axes in which `matrix` places the shape.
    """
    lines = (ends @ np.linalg.pinv(matrix).T)[:, :, :3]
    low, high = lines.min(axis=(0, 1)), lines.max(axis=(0, 1))
    for solid in each([] if shape.isNull() else shape.Solids):
        box = solid.BoundBox
        if (low < (box.XMax, box.YMax, box.ZMax)).all() and (high > (box.XMin, box.YMin, box.ZMin)).all():
            with suppress(*_FAULTS):  # a faulty import tells nothing
                probes = Part.makeCompound([Part.makeLine(Vector(*start), Vector(*end)) for start, end in lines])
                for edge in solid.common(probes).Edges:
                    points = np.array([(*vertex.Point, 1) for vertex in edge.Vertexes]) @ matrix.T
                    line = np.linalg.norm(ends[:, 0, :2] - points[0, :2], axis=1).argmin()
                    yield int(line), float(points[:, 2].min()), float(points[:, 2].max())


def overlap(one: Part.Shape, other: Part.Shape, matrix: Array) -> bool | None:
    """Return None unless both have solids, and the kernel can tell."""
    if any(shape.isNull() or not shape.countElement("Solid") for shape in (one, other)):
        return None
    try:
        place = Matrix(*matrix.ravel())
        there = moved(other, Placement(place)) if is_rigid(matrix) else other.transformGeometry(place)
        pairs = [(own, at) for own in one.Solids for at in there.Solids if own.BoundBox.intersect(at.BoundBox)]
        return any(own.common(at).Volume > _LEAST_MM3 for own, at in each(pairs))
    except _FAULTS:
        return None
