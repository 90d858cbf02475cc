"""Which shapes are weighed, and where their mass is."""

import Mesh
import pytest
from cyclo_test_motion import CUBE_KG, LYING, Rig, cube
from cyclo_test_support import CYCLE, G, gearbox_with_cycle, only_result, open_items

from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass


def hanging(document, **motion):
    """The arm hangs straight down, and its torque is WEIGHT_NM x sin(angle)."""
    made = Rig(document, LYING, (0, -500, 50))
    set_cycle(made.gearbox, CYCLE)
    add_motion(made.gearbox, **motion)
    return made


def test_a_mesh_weighs_at_the_centre_of_its_own_box(document):
    made = hanging(document, Sweep="As drawn")
    scan, mesh = made.assembly.newObject("Mesh::Feature", "Scan"), Mesh.createBox(100, 100, 100)
    mesh.translate(700, 0, 0)
    scan.Mesh = mesh
    document.Motion.Carries = [scan]
    add_part_mass(scan, 10)
    assert only_result(document)["peak_torque"].demand == pytest.approx(100 + 10 * G * 0.7)


def test_a_mass_typed_for_a_part_picked_through_its_assembly_counts(document):
    made = hanging(document, Sweep="Range", RangeFromDeg=0, RangeToDeg=90)
    typed = add_part_mass(made.arm, 50)
    typed.Part = (made.assembly, [f"{made.arm.Name}."])
    assert only_result(document)["peak_torque"].demand == pytest.approx(100 + 50 * G * 0.5)
    typed.Mass = "0 kg"
    assert "must be above 0 kg" in open_items(only_result(document))


def test_a_part_that_a_feature_elsewhere_was_made_from_still_counts(document):
    gearbox = gearbox_with_cycle(document)
    tool = document.addObject("App::Part", "Tool")
    first, second = (cube(tool, label, (0, 0, z)) for label, z in (("First", 50), ("Second", 150)))
    document.addObject("Part::Compound", "Elsewhere").Links = [first]
    marker = tool.newObject("Part::Feature", "Marker")
    marker.addProperty("App::PropertyLink", "On").On = second
    marker.Shape = second.Shape.Edges[0]
    add_motion(gearbox, Carries=[first, second])
    assert only_result(document)["output_axial"].demand == pytest.approx(2 * CUBE_KG * G)


def test_a_feature_replaces_its_operands_but_not_a_part_that_only_guides_it(document):
    gearbox = gearbox_with_cycle(document)
    tool = document.addObject("App::Part", "Tool")
    guide, first, second = (cube(tool, f"Cube {z}", (0, 0, z)) for z in (50, 150, 250))
    pair = tool.newObject("Part::Compound", "Pair")
    pair.Links = [first, second]
    sheet = tool.newObject("Part::Plane", "Sheet")
    rib = tool.newObject("Part::Extrusion", "Rib")
    rib.Base, rib.DirMode, rib.DirLink = sheet, "Edge", (guide, ["Edge1"])
    add_part_mass(pair, 20)
    add_part_mass(rib, 1)
    add_motion(gearbox, Carries=[tool])
    assert only_result(document)["output_axial"].demand == pytest.approx((CUBE_KG + 21) * G)
