"""The FreeCAD end of test_both_kernels.py."""

import FreeCAD
import Import
import pytest

from cyclo_cad_freecad.objects.gearbox import add_gearbox


def assert_solids(solids, expected):
    assert len(solids) == len(expected)
    for solid, other in zip(solids, expected, strict=True):
        box = solid.optimalBoundingBox()
        assert solid.isValid()
        assert solid.Volume == pytest.approx(other["analytic_volume"], rel=1e-6)
        assert solid.Volume == pytest.approx(other["volume"], rel=1e-6)
        assert list(solid.CenterOfMass) == pytest.approx(other["centre"], abs=1e-4)
        assert [box.XMin, box.XMax, box.YMin, box.YMax, box.ZMin, box.ZMax] == pytest.approx(other["box"], abs=1e-3)
        assert solid.Area == pytest.approx(other["area"], rel=1e-6)
        bores = [face.CenterOfMass for face in solid.Faces if face.Surface.TypeId == "Part::GeomCylinder"]
        for hole in other["holes"]:
            assert min(FreeCAD.Vector(*hole).distanceToPoint(bore) for bore in bores) < 1e-4


def assert_same_shape(designation, adapter, detail, expected):
    document = FreeCAD.newDocument("Shape")
    try:
        gearbox = add_gearbox(document, designation, adapter)
        gearbox.Detail = detail
        document.recompute()
        assert_solids(gearbox.Shape.Solids, expected)
    finally:
        FreeCAD.closeDocument(document.Name)


def assert_step_imports(path, merge, title, expected):
    document = FreeCAD.newDocument("Step")
    try:
        Import.insert(path, document.Name, merge=merge)
        (root,) = document.RootObjects
        assert root.Label == title
        assert_solids(root.Shape.Solids, expected)
    finally:
        FreeCAD.closeDocument(document.Name)
