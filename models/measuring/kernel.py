"""From STEP text to patches, with OpenCascade."""

import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp, BRepGProp_Face
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Line, GeomAbs_Plane, GeomAbs_Torus
from OCP.gp import gp_Pnt, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHAPE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Shape

from cyclo_cad.errors import InputError
from cyclo_cad.models.formats.settings import own_settings
from cyclo_cad.models.measuring.patches import MAX_FACES, POINTS_PER_CURVE, Patch, require_no_part_of_surfaces

_DAMAGED = "the file is damaged: {}. Download or export it again."


def patches_in(text: bytes) -> list[Patch]:
    return patches_of(shape_in(text))


def shape_in(text: bytes) -> TopoDS_Shape:
    """Its lengths are millimetres, whatever the file's unit."""
    with own_settings():
        reader = STEPControl_Reader()
        if reader.ReadStream("model", io.BytesIO(text)) != IFSelect_RetDone:
            raise InputError(_DAMAGED.format("its syntax is not STEP's"))
        if _has_unreadable_geometry(reader):
            raise InputError(_DAMAGED.format("some of its entities cannot be read"))
        reader.TransferRoots()
        return reader.OneShape()


def _has_unreadable_geometry(reader: STEPControl_Reader) -> bool:
    """Sound files have faults too, in their units, colours and approvals."""
    checks = reader.WS().ModelCheckList(False)
    checks.Start()
    while checks.More():
        if checks.Value().HasFailed():
            kind = reader.Model().Value(checks.Number()).DynamicType().Name() if checks.Number() > 0 else ""
            if not kind.startswith(("StepBasic", "StepVisual", "StepDimTol", "StepAP")):
                return True
        checks.Next()
    return False


def patches_of(shape: TopoDS_Shape) -> list[Patch]:
    """Return the faces of all solids."""
    faces = []
    for number, solid in enumerate(within(shape, TopAbs_SOLID)):
        faces += [(TopoDS.Face(face), number) for face in within(solid, TopAbs_FACE)]
        if len(faces) > MAX_FACES:
            raise InputError(f"the file places more than {MAX_FACES} faces. Give the gearbox alone.")
    patches = [patch for face, solid in faces if (patch := _patch(face, solid))]
    if not patches:
        raise InputError(_DAMAGED.format("none of its solids can be built"))
    loose = (_patch(TopoDS.Face(face), -1) for face in islice(within(shape, TopAbs_FACE, TopAbs_SOLID), MAX_FACES))
    require_no_part_of_surfaces(patches, filter(None, loose))
    return patches


def within(shape: TopoDS_Shape, kind: Any, outside: Any = TopAbs_SHAPE) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _patch(face: TopoDS_Shape, solid: int) -> Patch | None:
    points = [point for edge in within(face, TopAbs_EDGE) for point in _points(TopoDS.Edge(edge))]
    if not points:
        return None
    rim, surface = np.array(points), BRepAdaptor_Surface(face)
    kind = surface.GetType()
    if kind in (GeomAbs_Cone, GeomAbs_Torus):
        axis = (surface.Cone() if kind == GeomAbs_Cone else surface.Torus()).Axis()
        return Patch("blend", solid, rim, 0.0, np.array(axis.Location().Coord()), np.array(axis.Direction().Coord()))
    if kind not in (GeomAbs_Plane, GeomAbs_Cylinder):
        return Patch("other", solid, rim, 0.0, rim[0], np.zeros(3))
    size, where, outwards = GProp_GProps(), gp_Pnt(), gp_Vec()
    BRepGProp.SurfaceProperties_s(face, size)
    BRepGProp_Face(face).Normal(surface.FirstUParameter(), surface.FirstVParameter(), where, outwards)
    point, normal = np.array(where.Coord()), np.array(outwards.Coord()) / outwards.Magnitude()
    if kind == GeomAbs_Plane:
        return Patch("plane", solid, rim, abs(size.Mass()), point, normal)
    cylinder = surface.Cylinder()
    origin, direction = np.array(cylinder.Location().Coord()), np.array(cylinder.Axis().Direction().Coord())
    is_hollow = bool(normal @ (point - origin) < 0)
    return Patch("cylinder", solid, rim, abs(size.Mass()), origin, direction, cylinder.Radius(), is_hollow)


def _points(edge: TopoDS_Shape) -> list[tuple[float, float, float]]:
    if BRep_Tool.Degenerated_s(edge):
        return []
    curve = BRepAdaptor_Curve(edge)
    count = 2 if curve.GetType() == GeomAbs_Line else POINTS_PER_CURVE
    first, step = curve.FirstParameter(), (curve.LastParameter() - curve.FirstParameter()) / (count - 1)
    return [curve.Value(first + at * step).Coord() for at in range(count)]
