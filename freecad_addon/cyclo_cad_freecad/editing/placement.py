"""Finds the seat that a picked element stands for, and lays a gearbox against it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document.anchors import anchor_of, datum_of
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.shape import element

SEATS = {"HousingFace": "Housing's mounting face", "RearFace": "Housing's rear face", "OutputFace": "Output flange"}
_Z = Vector(0, 0, 1)
_TOLERANCE_MM = 1e-3
TURNED_OVER = Placement(Vector(), Rotation(Vector(1, 0, 0), 180))


class Seat(NamedTuple):
    """Placements are global, with +Z out of the material."""

    tree: Tree
    part: Instance
    near: Placement
    far: Placement | None  # the other end of a through bore, or the other side of what has no material
    diameters_mm: tuple[float, ...]  # of the bore or boss, with its chamfers


class _Flat(NamedTuple):
    centre: Vector
    normal: Vector
    surrounds: bool  # the bore or boss, as a mouth or a shoulder does and a floor or a tip does not


def seat_of(reference: Reference) -> Seat | None:
    """Return the seat at a rim, a bore or boss, a flat face around one, or a datum. None for anything else."""
    tree = Tree(reference[0].Document)
    try:
        pick = tree.pick(reference)
    except InputError:  # a folder
        return None
    if datum_of(pick)[0] is not None:
        point, axis = anchor_of(pick)
        on = _placement(Vector(*point), _Z if axis is None else Vector(*axis))
        return Seat(tree, pick.instance, on, on * TURNED_OVER, ())
    drawn = pick.drawn
    path, dot, name = drawn.element.rpartition(".")
    shape = drawn.instance.source.getSubObject(path + dot, transform=False)
    picked = shape.getElement(name, True) if isinstance(shape, Part.Shape) and name else None
    if picked is None or (rim := _rim_of(picked)) is None:
        return None
    rims, circle, matrix = _joined_rims(shape, rim), rim.Curve, drawn.instance.matrix
    diameters = tuple(2 * edge.Curve.Radius for edge in rims)
    flats = sorted(_flats(shape, rims), key=lambda flat: (not flat.surrounds, (flat.centre - circle.Location).Length))
    if not flats:
        on = _placed(_Flat(circle.Location, circle.Axis, False), matrix)
        return Seat(tree, pick.instance, on, on * TURNED_OVER, diameters)
    near = flats[0]
    behind = (flat for flat in flats if flat.surrounds and (flat.centre - near.centre).dot(near.normal) < 0)
    far = next((_placed(flat, matrix) for flat in behind if flat.normal.dot(near.normal) < 0), None)
    return Seat(tree, pick.instance, _placed(near, matrix), far, diameters)


def seat(obj: DocumentObject, on: Seat, face_name: str = "HousingFace", flipped: bool = False) -> None:
    """Lay one of a recomputed gearbox's faces against the seat. Turned over, it goes into a bore from the other end."""
    if not (number := element(obj, face_name)):
        raise InputError(f"{SEATS[face_name]}: this model has none. Choose another face.")
    own = Placement(Vector(0, 0, obj.getSubObject(number, transform=False).Vertexes[0].Z), Rotation())
    if face_name != "RearFace":  # the others look the way that the output does
        own *= TURNED_OVER
    target = on.near
    if flipped:
        target = on.near * TURNED_OVER if on.far is None else on.far
    container = obj.getParentGeoFeatureGroup()
    outer = container.getGlobalPlacement() if container else Placement()
    obj.Placement = outer.inverse() * target * own.inverse()


def _rim_of(picked: Part.Shape) -> Part.Shape | None:
    if picked.ShapeType == "Edge":
        return picked if _is_circle(picked) else None
    if picked.ShapeType != "Face":
        return None
    if isinstance(picked.Surface, Part.Cylinder | Part.Cone):
        return next(filter(_is_circle, picked.Edges), None)
    if not isinstance(picked.Surface, Part.Plane):
        return None
    rounds = [wire.Edges[0] for wire in picked.Wires if all(_is_coaxial(edge, wire.Edges[0]) for edge in wire.Edges)]
    rounds.sort(key=lambda edge: edge.Curve.Radius)
    if not rounds or (len(rounds) > 1 and rounds[-1].Curve.Radius - rounds[-2].Curve.Radius < _TOLERANCE_MM):
        return None  # equal holes, and no telling which is meant
    return next(edge for edge in rounds if _is_coaxial(edge, rounds[-1]))


def _joined_rims(shape: Part.Shape, rim: Part.Shape) -> list[Part.Shape]:
    """Return the rims that bores, chamfers and fillets join to this one. An import often has each in two halves."""
    rims = [rim]
    for known in rims:
        for face in shape.ancestorsOfType(known, Part.Face):
            if isinstance(face.Surface, Part.Cylinder | Part.Cone | Part.Toroid):
                rims += [edge for edge in face.Edges if _is_coaxial(edge, rim) and not any(map(edge.isSame, rims))]
    return rims


def _flats(shape: Part.Shape, rims: list[Part.Shape]) -> Iterator[_Flat]:
    for rim in rims:
        for face in shape.ancestorsOfType(rim, Part.Face):
            if isinstance(face.Surface, Part.Plane):
                yield _Flat(rim.Curve.Location, face.normalAt(0, 0), not any(map(rim.isSame, face.OuterWire.Edges)))


def _is_circle(edge: Part.Shape) -> bool:
    return not edge.Degenerated and isinstance(edge.Curve, Part.Circle)


def _is_coaxial(edge: Part.Shape, rim: Part.Shape) -> bool:
    if not (_is_circle(edge) and _is_circle(rim)):
        return False
    own, axis = edge.Curve, rim.Curve.Axis
    return bool(max(own.Location.distanceToLine(rim.Curve.Location, axis), own.Axis.cross(axis).Length) < _TOLERANCE_MM)


def _placed(flat: _Flat, matrix: Array) -> Placement:
    return _placement(Vector(*matrix[:3, :3] @ flat.centre + matrix[:3, 3]), Vector(*matrix[:3, :3] @ flat.normal))


def _placement(point: Vector, normal: Vector) -> Placement:
    return Placement(point, Rotation(_Z, normal))
