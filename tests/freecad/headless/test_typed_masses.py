"""A typed mass counts where it was meant, or is reported."""

import math
from pathlib import Path

import Draft
import FreeCAD
import Part
import pytest
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, INERTIA, Rig, cube
from cyclo_test_support import G, link_to, only_result, open_items, placement, reopened

from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import ALL_TOGETHER, add_part_mass


def rig(document):
    made = Rig(document)
    set_cycle(made.gearbox, [Segment("Creep", 300, 1, 100), Segment("Rest", 200, 0, 0)])  # no centrifugal force
    return made


def carried_kg(document):
    return only_result(document)["output_axial"].demand / G


def test_a_data_sheets_centre_and_inertia_are_in_the_parts_axes(document, tmp_path):
    made = rig(document)
    motor = made.cube("Motor", (0, 0, 0), None)
    motor.Placement = placement(0, 300, 200, (1, 0, 0), 90)  # its Y points up, and its Z along -Y
    add_motion(made.gearbox, Carries=[motor])
    add_part_mass(motor, 10, centre_mm=(0, 0, 100), inertia_kgm2=(2, 3, 4))
    result = only_result(reopened(document, tmp_path / "motor.FCStd"))
    assert result.case.load_inertia_kgm2 == pytest.approx(INERTIA + 3 + 10 * 0.2**2)
    assert result["output_moment"].demand == pytest.approx(G * math.hypot(CUBE_KG * 0.5, 10 * 0.2))


@pytest.mark.parametrize(
    ("properties", "cause"),
    [
        ({"inertia_kgm2": (1, 1, 1, 5)}, "negative about some axis"),
        ({"inertia_kgm2": (0, 0, 1)}, "some axes only"),
        ({"Centre": FreeCAD.Vector(1, 0, 0)}, "HasCentre is off"),
    ],
)
def test_half_a_data_sheet_is_refused(document, properties, cause):
    add_part_mass(rig(document).arm, 10, **properties)
    assert cause in open_items(only_result(document))


def test_several_parts_weigh_it_each_or_together(document):
    made = rig(document)
    first, second = made.cube("First", (0, 0, 200), None), made.cube("Second", (0, 0, 400), None)
    add_motion(made.gearbox, Carries=[first, second])
    typed = add_part_mass(first, 10, [second])
    assert carried_kg(document) == pytest.approx(CUBE_KG + 20)
    typed.MassOf = ALL_TOGETHER
    assert carried_kg(document) == pytest.approx(CUBE_KG + 10)
    typed.MoreParts = [(made.base, "")]
    assert "its parts move against each other" in open_items(only_result(document))


@pytest.mark.parametrize(("outer_kg", "is_in_doubt"), [(8, False), (130, True)])
def test_a_mass_inside_a_weighed_container_counts_too(document, outer_kg, is_in_doubt):
    made = rig(document)
    gripper = made.assembly.newObject("App::Part", "Gripper")
    cube(gripper, "Jaws", (0, 0, 200), material=None)
    add_part_mass(cube(gripper, "Casting", (0, 0, 300), material=None), 120)
    add_part_mass(gripper, outer_kg)
    add_motion(made.gearbox, Carries=[gripper])
    assert carried_kg(document) == pytest.approx(CUBE_KG + 120 + outer_kg)
    assert ("may or may not include" in " ".join(only_result(document).notes)) == is_in_doubt


def test_a_mass_on_an_operand_passes_to_its_feature_and_so_does_its_joint(document):
    made = rig(document)
    add_part_mass(made.arm, 125)
    cut = made.assembly.newObject("Part::Cut", "Drilled")
    cut.Base, cut.Tool = made.arm, made.cube("Drill", (595, 95, 145), None)
    result = only_result(document)
    assert (result.verdict, carried_kg(document)) == ("pass", pytest.approx(125))
    assert "Drilled 125 kg (typed for Arm)" in " ".join(result.notes)


def test_a_mass_on_a_face_in_another_file_follows_the_link(document, tmp_path):
    library = FreeCAD.newDocument("Library")
    spindle = library.addObject("Part::Box", "Spindle")
    library.recompute()
    add_part_mass((spindle, "Face1"), 40)
    library.saveAs(str(tmp_path / "library.FCStd"))
    document.saveAs(str(tmp_path / "machine.FCStd"))
    made = rig(document)
    add_motion(made.gearbox, Carries=[link_to(document, spindle, container=made.assembly)])
    assert carried_kg(document) == pytest.approx(CUBE_KG + 40)


def test_a_mass_that_weighs_nothing_is_reported(document):
    rig(document)
    add_part_mass(document.addObject("Sketcher::SketchObject", "Outline"), 40)
    assert "is for 'Outline', which is no part of the machine" in open_items(only_result(document))


def test_a_solid_is_a_payload_with_its_own_mass_and_inertia(document):
    made = Rig(document)
    made.join(made.arm, beam := made.cube("Beam", (500, 0, 150)))
    add_motion(made.gearbox, [MoveRow("Out", 90, 1.2, 2), MoveRow("Back", -90, 1.2, 2)])
    add_mass(made.gearbox, (beam, ""), 0, Segments=["Back"], OwnMass=True)
    cycle = only_result(document).case.cycle
    out, back = (abs(cycle.torques_nm[sign * cycle.output_rpm > 0]).max() for sign in (1, -1))
    assert (out, back) == pytest.approx([n * (CUBE_KG * 0.25 + CUBE_KGM2) * math.pi / 2 / 0.32 for n in (1, 2)])
    document.Mass.Reference = (made.cube("Unknown", (500, 0, 250), None), [])
    assert "takes the mass of 'Unknown', which is not known" in open_items(only_result(document))


def moment_nm(document):
    return only_result(document)["output_moment"].demand - CUBE_KG * G * 0.5


def copy_of(made, original, how):
    """Return a feature whose copy of the original lies 300 mm higher, or mirrored about that level."""
    made.document.recompute()
    if how == "mirror":
        copy = made.document.addObject("Part::Mirroring", "Copy")
        copy.Source, copy.Base, copy.Normal = original, FreeCAD.Vector(0, 0, 400), FreeCAD.Vector(0, 0, 1)
    elif how == "clone":
        copy = Draft.make_clone(original)
        copy.Placement = placement(z=300) * original.Placement
    else:
        copy = Draft.make_ortho_array(original, v_z=FreeCAD.Vector(0, 0, 300), n_x=1, n_y=1, n_z=2, use_link=False)
    made.assembly.addObject(copy)
    return copy


@pytest.mark.parametrize("how", ["mirror", "clone", "array"])
@pytest.mark.parametrize("is_container", [False, True])
def test_each_copy_has_its_originals_typed_mass_and_centre(document, how, is_container):
    made = rig(document)
    if is_container:
        motor = made.assembly.newObject("App::Part", "Motor")
        cube(motor, "Stator", (0, 0, 0), material=None), cube(motor, "Brake", (0, 0, 100), material=None)
        motor.Placement = placement(600, 0, 200)
    else:
        motor = made.cube("Motor", (600, 0, 200), None)
    add_part_mass(motor, 35, centre_mm=(40, 0, 0))
    add_motion(made.gearbox, Carries=[copy_of(made, motor, how), *[motor] * (how != "array")])
    assert moment_nm(document) == pytest.approx(70 * G * 0.64)


def test_a_body_has_the_typed_centre_of_its_base_feature(document):
    made = rig(document)
    motor = made.cube("Motor", (600, 0, 200), None)
    add_part_mass(motor, 35, centre_mm=(40, 0, 0))
    body = made.assembly.newObject("PartDesign::Body", "Body")
    body.BaseFeature, motor.Visibility = motor, False
    add_motion(made.gearbox, Carries=[body])
    document.recompute()
    body.Placement.Base += FreeCAD.Vector(900, 0, 200) - body.Shape.CenterOfGravity
    assert moment_nm(document) == pytest.approx(35 * G * 0.94)


def test_a_containers_mass_is_spread_as_its_materials_say(document):
    made = rig(document)
    tool = made.assembly.newObject("App::Part", "Tool")
    cube(tool, "Boom", (100, 0, 200), material="Aluminum-Generic"), cube(tool, "Head", (900, 0, 200))
    typed = add_part_mass(tool, 2 * (2.7 + CUBE_KG))
    add_motion(made.gearbox, Carries=[tool])
    assert moment_nm(document) == pytest.approx(2 * G * (2.7 * 0.1 + CUBE_KG * 0.9))
    typed.Mass = "3 kg"
    assert "holds 'Head', which by its material is heavier" in " ".join(only_result(document).notes)


def test_one_centre_for_parts_that_were_modelled_in_place_is_doubted(document):
    made = rig(document)
    near, far = (made.cube(label, (0, 0, 0), None) for label in ("Near", "Far"))
    for part, x in ((near, 100), (far, 1900)):
        part.Shape = Part.makeBox(100, 100, 100, FreeCAD.Vector(x - 50, -50, 200))
    add_motion(made.gearbox, Carries=[near, far])
    add_part_mass(near, 100, [far], centre_mm=(100, 0, 250))
    assert "'Far' has a typed centre of gravity that lies outside it" in open_items(only_result(document))


def test_a_part_that_is_linked_out_of_a_weighed_container_may_weigh_all_of_it(document):
    made = rig(document)
    casting = cube(motor := document.addObject("App::Part", "Motor"), "Casting", (0, 0, 0), material=None)
    add_part_mass(motor, 400)
    add_motion(made.gearbox, Carries=[link_to(document, casting, "Link", placement(900, 0, 200), made.assembly)])
    assert "is linked out of 'Motor'" in open_items(only_result(document))


def test_a_small_annotation_does_not_replace_a_loose_parts_typed_mass(document):
    made = rig(document)
    add_part_mass(gripper := made.cube("Gripper", (500, 0, 150), None), 400)
    add_mass(made.gearbox, (gripper, ""), 5)
    assert "'Gripper' bears a load" in open_items(only_result(document))


@pytest.mark.parametrize("how", ["clone", "array"])
def test_a_load_on_the_hidden_original_of_copies_is_reported(document, how):
    made = rig(document)
    fixture = made.cube("Fixture", (600, 0, 200))
    add_motion(made.gearbox, Carries=[copy_of(made, fixture, how)])
    fixture.Visibility = False
    add_mass(made.gearbox, (fixture, ""), 25)
    assert "sits on 'Fixture', which is no part" in open_items(only_result(document))


def test_a_document_of_format_2_gives_its_figures():
    """Beside the cube: a 10 kg motor with a data sheet, two clamps of 4 kg together, and a cube as a payload."""
    result = only_result(FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "format-2.FCStd")))
    inertia = 2 * INERTIA + (3 + 10 * 0.2**2) + 4 * 0.1**2 / 6
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(inertia * math.pi / 2 / 0.32))


def test_an_excluded_payload_keeps_its_part_mass(document):
    made = rig(document)
    add_part_mass(casting := made.cube("Casting", (500, 0, 150)), 250)
    add_motion(made.gearbox, Excludes=[casting])
    add_mass(made.gearbox, (casting, ""), 0, OwnMass=True)
    assert carried_kg(document) == pytest.approx(CUBE_KG + 250)


@pytest.mark.parametrize("payload", ["First", "Second"])
def test_a_payload_cannot_take_a_mass_that_it_shares(document, payload):
    made = rig(document)
    tool = made.assembly.newObject("App::Part", "Tool")
    parts = {label: cube(tool, label, (500, 0, z)) for label, z in (("First", 150), ("Second", 250))}
    add_part_mass(tool, 50)
    add_motion(made.gearbox, Carries=[tool])
    add_mass(made.gearbox, (parts[payload], ""), 0, OwnMass=True)
    assert f"takes the mass of '{payload}', which is not known" in open_items(only_result(document))
