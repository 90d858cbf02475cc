"""The volume of a shape's solids with its centre and second moments, by OpenCascade."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from OCP.BRep import BRep_Tool
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopoDS import TopoDS_Shape

from cyclo_cad.errors import InputError
from cyclo_cad.models.measuring.kernel import shape_in, within
from cyclo_cad.models.measuring.patches import MAX_FACES

_PRECISION = 1e-6  # relative; without one, curved faces get too few points
_LEAST_MM3 = 1e-9


class Volume(NamedTuple):
    volume_m3: float
    centre_m: list[float]
    moments_m5: list[list[float]]  # the inertia about the centre at a density of 1
    solids: int
    loose_faces: int  # they bound none of the solids


def of_step(text: bytes, path: Path) -> Volume:
    try:
        return _measured([shape_in(text)])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def of_cadquery(shape: Any) -> Volume:
    """Its lengths are millimetres."""
    import cadquery

    shapes = [shape.toCompound()] if isinstance(shape, cadquery.Assembly) else [shape]
    if isinstance(shape, cadquery.Workplane):
        shapes = [entry for entry in shape.vals() if isinstance(entry, cadquery.Shape)]
    if not all(isinstance(entry, cadquery.Shape) for entry in shapes):
        raise InputError(f"give a STEP file, or a CadQuery Shape, Workplane or Assembly, not a {type(shape).__name__}")
    return _measured([entry.wrapped for entry in shapes])


def _measured(shapes: list[TopoDS_Shape]) -> Volume:
    whole, solids, loose = GProp_GProps(), 0, 0
    for solid, faces in _solids(shapes):
        own = GProp_GProps()
        if all(map(BRep_Tool.IsClosed_s, within(solid, TopAbs_SHELL))):
            BRepGProp.VolumeProperties_s(solid, own, _PRECISION)
        if own.Mass() < -_LEAST_MM3:  # it is inside out
            BRepGProp.VolumeProperties_s(solid.Reversed(), own := GProp_GProps(), _PRECISION)
        if own.Mass() > _LEAST_MM3:
            whole.Add(own)
            solids += 1
        else:
            loose += faces
    if not solids:
        raise InputError("the shape has no closed solid, and so no volume")
    loose += sum(1 for shape in shapes for _ in within(shape, TopAbs_FACE, TopAbs_SOLID))
    moments = [[whole.MatrixOfInertia().Value(row, column) / 1e15 for column in (1, 2, 3)] for row in (1, 2, 3)]
    return Volume(whole.Mass() / 1e9, [mm / 1000 for mm in whole.CentreOfMass().Coord()], moments, solids, loose)


def _solids(shapes: list[TopoDS_Shape]) -> Iterator[tuple[TopoDS_Shape, int]]:
    """Yield each with the number of its faces."""
    placed = 0
    for solid in (solid for shape in shapes for solid in within(shape, TopAbs_SOLID)):
        placed += (faces := sum(1 for _ in within(solid, TopAbs_FACE)))
        if placed > MAX_FACES:
            raise InputError(f"the shape has more than the limit of {MAX_FACES} faces")
        yield solid, faces
