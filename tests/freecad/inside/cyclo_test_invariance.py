"""The FreeCAD end of test_invariance.py."""

import FreeCAD
import pytest
from cyclo_test_support import block_at, gearbox_with_cycle, only_result, placement
from FreeCAD import Vector

from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.load import add_load
from cyclo_cad_freecad.objects.settings import set_gravity


def figures(result):
    """Each check's status, demand and limit."""
    return {
        (check.id, check.status, name): value
        for check in result.checks
        for name, value in (("demand", check.demand), ("limit", check.limit))
        if value is not None
    }


def assert_moving_changes_nothing(designation, mounting, loads, move):
    document = FreeCAD.newDocument("Moved")
    try:
        assembly = add_assembly(document)
        gearbox = gearbox_with_cycle(document, designation, assembly)
        gearbox.Placement = placement(**mounting)
        for kind, size, point, direction, properties in loads:
            reference = (block_at(document, *point, assembly), "Face2")
            add_load(kind, gearbox, reference, size, "", Direction=Vector(*direction), **properties)
        before = only_result(document)
        assert before.case.output_load

        assembly.Placement = placement(**move)
        set_gravity(document, assembly.Placement.Rotation.multVec(Vector(0, 0, -9.80665)))
        after = only_result(document)
        assert figures(after) == pytest.approx(figures(before), rel=1e-7, abs=1e-6)
        assert after.verdict == before.verdict
    finally:
        FreeCAD.closeDocument(document.Name)
