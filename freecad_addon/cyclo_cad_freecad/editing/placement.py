"""Seats a gearbox on a circular edge."""

from __future__ import annotations

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.shape import element

SEATS = {"HousingFace": "Housing's mounting face", "RearFace": "Housing's rear face", "OutputFace": "Output flange"}
_Z = Vector(0, 0, 1)


def seat_of(reference: Reference) -> Placement | None:
    """Return a circular edge's centre, with +Z out of the flat face beside it; None for anything else."""
    root, sub = reference
    edge = root.getSubObject(sub)
    if not isinstance(edge, Part.Edge) or not isinstance(edge.Curve, Part.Circle):
        return None
    pick = Tree(root.Document).pick(reference)
    path, _, name = pick.element.rpartition(".")
    solid = pick.instance.source.getSubObject(f"{path}." if path else "", transform=False)
    edge = solid.getElement(name)
    flat = [face for face in solid.ancestorsOfType(edge, Part.Face) if isinstance(face.Surface, Part.Plane)]
    outward = flat[0].normalAt(0, 0) if flat else edge.Curve.Axis
    return Placement(Vector(*anchor_of(pick).point_mm), Rotation(_Z, Vector(*pick.instance.matrix[:3, :3] @ outward)))


def seat(obj: DocumentObject, on: Placement, face_name: str = "HousingFace", flipped: bool = False) -> None:
    """Lay one of a recomputed gearbox's faces against the seat."""
    if not (number := element(obj, face_name)):
        raise InputError(f"{SEATS[face_name]}: this model has none. Choose another face.")
    face = obj.getSubObject(number, transform=False)
    turn = Rotation(Vector(1, 0, 0), 180 if (face.normalAt(0, 0).z > 0) != flipped else 0)
    own = Placement(Vector(0, 0, face.Vertexes[0].Z), turn)
    container = obj.getParentGeoFeatureGroup()
    outer = container.getGlobalPlacement() if container else Placement()
    obj.Placement = outer.inverse() * on * own.inverse()
