"""A joint to an imported solid of the gearbox is the gearbox's bearing, and no outside one."""

import Part
import pytest
from cyclo_test_motion import CUBE_KG, GREY, LYING, cube
from cyclo_test_support import CYCLE, G, only_result
from FreeCAD import Vector

from cyclo_cad_freecad.examples.jointing import add_joint, ground, place_gearbox, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import add_motion


def imported(gearbox):
    return gearbox.Shape.copy()


def ring_around(gearbox):
    radius, height = envelope_of(gearbox).max_radius, gearbox.Shape.BoundBox.ZLength
    outer, inner = (Part.makeCylinder(size, height, Vector(0, 0, -height)) for size in (1.25 * radius, radius))
    return outer.cut(inner)


def block_in_front(gearbox):
    return gearbox.Shape.translated(Vector(0, 0, gearbox.Shape.BoundBox.ZLength))


def axis_on(document, shape_of, thrust_n, designation="F4CF-DA25-119", frame=None):
    """The arm is only listed on our gearbox, and turns on a grounded solid."""
    assembly = add_assembly(document)
    gearbox = place_gearbox(assembly, designation, "Drive", frame or document.Assembly.Placement)
    set_cycle(gearbox, CYCLE)
    solid = place_part(assembly, "Solid", shape_of(gearbox), GREY)
    arm = cube(assembly, "Arm", (0, 0, 300), frame)
    for part in (gearbox, solid):
        ground(assembly, part)
    add_joint(assembly, "Revolute", (arm, "Face5"), (solid, "Face1"))
    add_motion(gearbox, Carries=[arm], Excludes=[solid] if shape_of is imported and not frame else [])
    add_force(gearbox, (arm, "Face6"), thrust_n, tuple(gearbox.Placement.Rotation.multVec(Vector(0, 0, -1))))
    return gearbox


@pytest.mark.parametrize("is_declared", [False, True])
@pytest.mark.parametrize(("thrust_n", "verdict"), [(200, "pass"), (20000, "fail")])
@pytest.mark.parametrize(("frame", "weight_n"), [(None, CUBE_KG * G), (LYING, 0)])
def test_the_thrust_is_checked_whatever_is_declared(document, frame, weight_n, thrust_n, verdict, is_declared):
    axis_on(document, imported, thrust_n, frame=frame).OutputSupported = is_declared
    result = only_result(document)
    assert (result.verdict, result["output_axial"].demand) == (verdict, pytest.approx(thrust_n + weight_n))
    assert "taken as the gearbox's own bearing" in " ".join(result.notes)
    assert ("OutputSupported is not used" in " ".join(result.warnings)) == is_declared


@pytest.mark.parametrize("shape_of", [ring_around, block_in_front])
def test_a_real_bearing_close_to_the_gearbox_is_an_outside_one(document, shape_of):
    gearbox = axis_on(document, shape_of, 20000)
    result = only_result(document)
    assert (result.verdict, result["output_axial"].demand) == ("fail", pytest.approx(20000 + CUBE_KG * G))
    assert "taken as the gearbox's own bearing" not in " ".join(result.notes)
    gearbox.OutputSupported = True
    result = only_result(document)
    assert result.verdict == "pass" and f"a thrust of {20000 + CUBE_KG * G:.0f} N" in " ".join(result.warnings)


def test_a_gearbox_without_a_bearing_is_still_supported_on_the_users_word(document):
    gearbox = axis_on(document, imported, 200, "FC-A35G-89")
    assert only_result(document).verdict == "fail"
    gearbox.OutputSupported = True
    assert only_result(document).verdict == "pass"
