"""What the search for clashes asks of the kernel: triangles, and now and then a point or an overlap."""

from __future__ import annotations

from typing import Any

import numpy as np
import Part
from FreeCAD import Matrix, Placement, Vector

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import CHORD_MM
from cyclo_cad.progress import each
from cyclo_cad_freecad.reading.solids import moved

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


def overlap(one: Part.Shape, other: Part.Shape, matrix: Array) -> bool | None:
    """Return None unless both have solids, and the kernel can tell."""
    if any(shape.isNull() or not shape.countElement("Solid") for shape in (one, other)):
        return None
    is_rigid = np.allclose(matrix[:3, :3].T @ matrix[:3, :3], np.eye(3), atol=1e-6) and np.linalg.det(matrix) > 0
    try:
        place = Matrix(*matrix.ravel())
        there = moved(other, Placement(place)) if is_rigid else other.transformGeometry(place)
        pairs = [(own, at) for own in one.Solids for at in there.Solids if own.BoundBox.intersect(at.BoundBox)]
        return any(own.common(at).Volume > _LEAST_MM3 for own, at in each(pairs))
    except _FAULTS:
        return None
