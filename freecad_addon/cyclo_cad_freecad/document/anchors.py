"""The point, and the axis if there is one, that a picked element stands for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document.instances import Pick, as_array
from cyclo_cad_freecad.document.stored import DocumentObject

DATUMS = ("App::DatumElement", "App::LocalCoordinateSystem", "Part::Datum")


class Anchor(NamedTuple):
    """In global terms."""

    point_mm: Array
    axis: Array | None


def anchor_of(pick: Pick) -> Anchor:
    pick = pick.drawn
    source, element = pick.instance.source, pick.element
    datum, matrix = datum_of(pick)
    if datum is not None:
        point, axis = Vector(), Vector(1, 0, 0) if datum.TypeId == "App::Line" else Vector(0, 0, 1)
    elif pick.instance.children and not element:
        raise InputError(f"{quoted(pick.instance.label)} is a container; pick a vertex, edge, face, datum or solid")
    else:
        shape = None if "?" in element else source.getSubObject(element, transform=False)
        if not isinstance(shape, Part.Shape) or shape.isNull():
            raise InputError(f"{quoted(pick.instance.label)} no longer has {element.replace('?', '') or 'a shape'}")
        point, axis = _point_and_axis(shape)
    return Anchor(matrix[:3, :3] @ point + matrix[:3, 3], None if axis is None else unit(matrix[:3, :3] @ axis))


def datum_of(pick: Pick) -> tuple[DocumentObject | None, Array]:
    """Return the picked datum and its global matrix, or None and the matrix of the picked instance."""
    pick = pick.drawn
    source, path = pick.instance.source, pick.element[: pick.element.rfind(".") + 1]
    owner = source.getSubObject(path, retType=1)
    if owner is None or not any(map(owner.isDerivedFrom, DATUMS)):
        return None, pick.instance.matrix
    return owner, pick.instance.matrix @ as_array(source.getSubObject(path, retType=4, transform=False))


def unit(vector: Array) -> Array:
    return vector / np.sqrt(vector @ vector)


def _point_and_axis(shape: Part.Shape) -> tuple[Vector, Vector | None]:
    if shape.ShapeType == "Vertex":
        return shape.Point, None
    if shape.ShapeType == "Edge":
        curve = shape.Curve
        if isinstance(curve, Part.Circle):
            return curve.Location, curve.Axis
        return shape.CenterOfMass, curve.Direction if isinstance(curve, Part.Line) else None
    if shape.ShapeType == "Face":
        surface, centre = shape.Surface, shape.CenterOfMass
        if isinstance(surface, Part.Cylinder | Part.Cone):  # a bore is often split into halves
            return surface.Center + surface.Axis * surface.Axis.dot(centre - surface.Center), surface.Axis
        return centre, shape.normalAt(0, 0) if isinstance(surface, Part.Plane) else None
    return shape.CenterOfGravity, None
