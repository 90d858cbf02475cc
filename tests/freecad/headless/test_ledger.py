"""Every shape is in one class, and a part that nothing holds is found by what it touches."""

import Mesh
import Part
import pytest
from cyclo_test_motion import CUBE_KG, GREY, LYING, cube, running_rig
from cyclo_test_support import (
    G,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placement,
    results,
)
from FreeCAD import Vector

from cyclo_cad_freecad.examples.jointing import add_joint, bolt, ground, place_gearbox, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.settings import set_gravity
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate


def kinds(document):
    document.recompute()
    entries = evaluate(document).ledger.parts
    assert len({entry.name for entry in entries}) == len(entries)
    return {entry.label: entry.kind for entry in entries}


def box(container, label, low, high, material="Steel-Generic"):
    return place_part(container, label, Part.makeBox(*(Vector(*high) - Vector(*low)), Vector(*low)), GREY, material)


def unjointed(document, material="Steel-Generic"):
    """An arm on the output, and a heavy pedestal without a bore that stands on a heavier bed."""
    machine = document.addObject("App::Part", "Machine")
    gearbox = gearbox_with_cycle(document, container=machine, label="Drive")
    box(machine, "Pedestal", (-300, -300, -600), (300, 300, -4))
    box(machine, "Bed", (-500, -500, -800), (1500, 500, -600))
    return machine, gearbox, box(machine, "Arm", (-50, -50, 0), (800, 50, 20), material)


def test_each_shape_is_in_one_class(document):
    made = running_rig(document)
    made.join(made.arm, cable := made.cube("Cable", (500, 0, 150)))
    made.cube("Forgotten", (600, 0, 50))
    cut = made.assembly.newObject("Part::Cut", "Bracket")
    cut.Base, cut.Tool = made.cube("Blank", (0, -400, -100), None), made.cube("Cutter", (0, -450, -100), None)
    document.addObject("Sketcher::SketchObject", "Sketch")
    made.assembly.newObject("Part::FeaturePython", "Empty")
    link_to(
        document,
        cube(document.addObject("App::Part", "Store"), "Stock", (0, 0, 0)),
        "Spare",
        placement(0, -300, -200),
        made.assembly,
    )
    add_motion(made.gearbox, Excludes=[cable])
    assert kinds(document) == {
        "Arm": "carried",
        "Cable": "excluded",
        "Forgotten": "unaccounted",
        **dict.fromkeys(("Base", "Drive", "Bracket", "Spare"), "standing"),
        **dict.fromkeys(("Blank", "Cutter", "Stock", "Empty"), "construction"),
    }


@pytest.mark.parametrize("gap_mm", [0, 5, 100])
def test_a_forgotten_gripper_blocks_the_pass_and_the_pedestal_does_not(document, gap_mm):
    machine, gearbox, arm = unjointed(document)
    add_motion(gearbox, Carries=[arm])
    assert only_result(document).verdict == "pass"
    box(machine, "Gripper", (700, -150, 20 + gap_mm), (1000, 150, 320 + gap_mm), None)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "'Gripper'" in open_items(result)
    assert [kinds(document)[label] for label in ("Pedestal", "Bed")] == ["standing"] * 2


def test_what_touches_does_not_change_when_the_machine_is_turned_with_gravity(document):
    machine, gearbox, arm = unjointed(document)
    add_motion(gearbox, Carries=[arm])
    box(machine, "Post", (810, -150, -600), (1100, 150, 300))
    before = kinds(document)
    machine.Placement = placement(10, 20, 30, (1, 2, 3), 40)
    set_gravity(document, machine.Placement.Rotation.multVec(Vector(0, 0, -G)))
    assert kinds(document) == before and before["Post"] == "standing" and only_result(document).verdict == "pass"


def test_a_frame_around_the_arm_does_not_touch_it(document):
    machine, gearbox, arm = unjointed(document)
    add_motion(gearbox, Carries=[arm])
    portal = box(machine, "Portal", (400, -400, -600), (700, 400, 400))
    portal.Shape = portal.Shape.cut(Part.makeBox(300, 200, 800, Vector(400, -100, -600)))
    assert kinds(document)["Portal"] == "standing"


def test_a_part_with_an_annotated_mass_is_weighed_and_one_with_only_a_force_is_not(document):
    machine, gearbox, _ = unjointed(document, "Aluminum-Generic")
    head = box(machine, "Head", (700, -150, 20), (1000, 150, 320), None)
    add_force(gearbox, (head, "Face6"), 100)
    assert "'Head' bears a load" in open_items(only_result(document))
    add_mass(gearbox, (head, "Face6"), 20)
    result = only_result(document)
    assert (result.verdict, result["output_axial"].demand) == ("pass", pytest.approx(100 + 20 * G))


def test_a_payload_on_an_arm_does_not_weigh_an_arm_that_has_a_material(document):
    _, gearbox, arm = unjointed(document)
    arm.Shape = Part.makeBox(1500, 200, 150, Vector(-50, -100, 0))
    add_mass(gearbox, (arm, "Face2"), 5)
    assert "'Arm' bears a load" in open_items(only_result(document))


def test_a_table_that_is_annotated_as_a_point_may_still_have_its_inertia(document):
    gearbox = place_gearbox(assembly := add_assembly(document), "F4CF-DA25-119", "Drive", placement())
    table = box(assembly, "Table", (-900, -900, 0), (900, 900, 20), None)
    add_motion(gearbox, [MoveRow("Index", 90, 1, 2)])
    load = add_mass(gearbox, (table, "Face6"), 300)
    assert "lacks the inertia of its shape" in open_items(only_result(document))
    load.Reference = (table, [])
    assert only_result(document)["peak_torque"].demand == pytest.approx(300 * 1.8**2 / 6 * 4.5 * 3.14159265 / 2)


def test_the_far_end_of_a_chain_is_in_its_annotated_pull_and_a_weight_on_a_rod_is_not(document):
    machine, gearbox, arm = unjointed(document)
    box(machine, "Chain", (780, 50, 5), (790, 1000, 15))
    box(machine, "Drum", (600, 1000, -200), (1000, 1400, 200))
    pull = add_force(gearbox, (arm, "Face4"), 100, (0, 1, 0))
    assert only_result(document).verdict == "pass"
    pull.Direction = Vector(0, 0, -1)
    assert "'Drum' touches 'Chain'" in open_items(only_result(document))


@pytest.mark.parametrize("how", ["BaseObject", "AttachmentSupport"])
def test_an_attached_part_rides_with_its_base(document, how):
    made = running_rig(document)
    screw = made.assembly.newObject("Part::Box", "Screw")
    if how == "BaseObject":
        screw.addProperty("App::PropertyXLinkSub", how).BaseObject = (made.arm, ["Edge1"])
    else:
        screw.AttachmentSupport, screw.MapMode = [(made.arm, "Face6")], "FlatFace"
    add_part_mass(screw, 3)
    assert only_result(document)["output_axial"].demand == pytest.approx((CUBE_KG + 3) * G)
    assert kinds(document)["Screw"] == "carried"


def test_a_part_that_an_expression_turns_with_the_output_is_not_taken_to_stand(document):
    machine, gearbox, arm = unjointed(document)
    add_motion(gearbox, Carries=[arm])
    far = box(machine, "Far", (2000, -150, 900), (2300, 150, 1200))
    assert only_result(document).verdict == "pass"
    far.setExpression("Placement.Rotation.Angle", f"{gearbox.Name}.OutputAngle")
    assert "'Far' follows the pose of 'Drive'" in open_items(only_result(document))


def test_what_is_packed_with_a_gearbox_turns_with_its_housing(document):
    assembly = add_assembly(document)
    unit = assembly.newObject("App::Part", "Unit")
    gearbox = gearbox_with_cycle(document, container=unit)
    gearbox.FixedMember = "Flange"
    cube(unit, "Winch", (500, 0, -100))
    ground(assembly, base := cube(assembly, "Base", (0, 0, 50)))
    document.recompute()
    add_joint(assembly, "Fixed", (base, "Face5"), (unit, f"{gearbox.Name}.{element(gearbox, 'OutputFace')}"))
    assert only_result(document)["output_axial"].demand == pytest.approx((CUBE_KG + 7.6) * G)


def test_an_arm_that_is_packed_with_its_gearbox_is_not_taken_to_stand(document):
    assembly = add_assembly(document)
    machine, gearbox, arm = unjointed(document)
    assembly.addObject(machine)
    ground(assembly, machine)
    add_force(gearbox, (gearbox, element(gearbox, "OutputFace")), 100)
    assert only_result(document).verdict == "pass"
    add_part_mass(arm, 900)
    assert "'Arm' touches 'Drive'" in open_items(only_result(document))


def test_a_gearbox_on_an_unjointed_arm_leaves_both_axes_open(document):
    machine, gearbox, arm = unjointed(document)
    elbow = gearbox_with_cycle(document, container=machine, label="Elbow")
    elbow.Placement = placement(700, 0, 70)
    for drive in (gearbox, elbow):
        add_force(drive, (drive, element(drive, "OutputFace")), 100)
    assert all("where the gearbox 'Elbow' rides" in open_items(at) for at in results(document).values())
    add_motion(gearbox, Carries=[arm, elbow])
    assert [result.verdict for result in results(document).values()] == ["pass", "pass"]


@pytest.mark.parametrize(("face", "on_upper"), [("OutputFace", True), ("HousingFace", False)])
def test_a_load_on_a_gearbox_counts_on_the_side_of_its_face(document, face, on_upper):
    made = running_rig(document, centre=(0, 0, 50))
    upper = gearbox_with_cycle(document, "F4CF-DA15-119", made.assembly, label="Upper")
    upper.Placement = placement(z=300)
    document.recompute()
    bolt(made.assembly, upper, "HousingFace", made.arm)
    bolt(made.assembly, upper, "OutputFace", made.cube("Hand", (0, 0, 350)))
    add_mass(made.gearbox, (upper, element(upper, face)), 50)
    found = {label: result["output_axial"].demand / G for label, result in results(document).items()}
    assert found == pytest.approx({"Drive": 2 * CUBE_KG + 54.7, "Upper": CUBE_KG + 50 * on_upper})


def test_a_load_on_the_source_of_a_link_is_reported(document):
    made = running_rig(document, frame=LYING)
    stock = cube(document.addObject("App::Part", "Store"), "Stock", (0, 0, 0))
    add_motion(made.gearbox, Carries=[link_to(document, stock, "Tool", placement(900), made.assembly)])
    add_mass(made.gearbox, (stock, ""), 200)
    assert "sits on 'Stock', which is no part of the machine" in open_items(only_result(document))


def test_a_carried_part_that_failed_to_recompute_is_reported(document):
    made = running_rig(document)
    plate = made.assembly.newObject("Part::Box", "Plate")
    add_motion(made.gearbox, Carries=[plate])
    assert only_result(document).verdict == "pass"
    plate.Length = 0
    assert "'Plate' failed to recompute" in open_items(only_result(document))


def test_a_part_that_is_attached_through_a_datum_rides_too(document):
    made = running_rig(document)
    datum, tank = (
        made.assembly.newObject("Part::LocalCoordinateSystem", "Seat"),
        made.assembly.newObject("Part::Box", "Tank"),
    )
    datum.AttachmentSupport, datum.MapMode = [(made.arm, "Face6")], "FlatFace"
    tank.AttachmentSupport, tank.MapMode, tank.AttachmentOffset = [(datum, "")], "ObjectXY", placement(z=400)
    add_part_mass(tank, 3)
    assert only_result(document)["output_axial"].demand == pytest.approx((CUBE_KG + 3) * G)


def test_a_section_view_does_not_take_the_place_of_a_jointed_part(document):
    made = running_rig(document)
    section = document.addObject("Part::Cut", "Section")
    section.Base, section.Tool = (
        made.arm,
        box(document.addObject("App::Part", "View"), "Half", (0, 0, 0), (900, 99, 999)),
    )
    made.arm.Visibility = section.Tool.Visibility = False
    assert only_result(document)["output_axial"].demand == pytest.approx(CUBE_KG * G)


def test_a_part_that_slides_beyond_an_excluded_one_is_not_taken_as_fixed(document):
    made = running_rig(document)
    made.join(made.arm, hub := made.cube("Hub", (500, 0, 150)), "Slider")
    made.join(hub, made.cube("Flap", (500, 0, 250)), "Slider")
    add_motion(made.gearbox, Excludes=[hub])
    assert "No gearbox drives the joint 'Flap on Hub'" in open_items(only_result(document))


def test_a_sub_assemblys_source_is_construction_and_a_mesh_that_freecad_leaves_out_is_reported(document):
    made = running_rig(document)
    jaw = cube(source := add_assembly(document, "Source"), "Jaw", (500, 0, 150))
    ground(source, jaw)
    inserted = made.assembly.newObject("Assembly::AssemblyLink", "Inserted")
    inserted.LinkedObject = source
    add_motion(made.gearbox, Carries=[inserted])
    assert only_result(document).verdict == "pass" and kinds(document)["Jaw"] == "construction"
    source.newObject("Mesh::Feature", "Scan").Mesh = Mesh.createBox(100, 100, 100)
    assert "FreeCAD has left 'Scan' out of" in open_items(only_result(document))


def test_parts_that_only_touch_are_no_load_to_pass_on(document):
    unjointed(document)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "'Arm' touches 'Drive'" in open_items(result)


def two_axes(document):
    made = running_rig(document, centre=(0, 0, 50))
    made.upper = gearbox_with_cycle(document, container=made.assembly, label="Upper")
    made.upper.Placement = placement(z=300)
    document.recompute()
    bolt(made.assembly, made.upper, "HousingFace", made.arm)
    made.hand = box(made.assembly, "Hand", (-50, -50, 300), (900, 50, 320))
    bolt(made.assembly, made.upper, "OutputFace", made.hand)
    return made


def test_a_tool_that_is_listed_on_the_lower_axis_and_touches_only_the_upper_is_in_doubt(document):
    made = two_axes(document)
    add_part_mass(tool := made.cube("Tool", (850, 0, 370)), 400)
    add_motion(made.gearbox, Carries=[tool])
    assert "'Tool' touches only 'Hand'" in open_items(results(document)["Upper"])


def test_an_excluded_strut_between_two_links_needs_a_force_at_each_end(document):
    made = two_axes(document)
    strut = made.cube("Strut", (500, 0, 150))
    made.join(made.arm, strut, "Ball"), made.join(made.hand, strut, "Ball")
    add_motion(made.gearbox, Excludes=[strut])
    add_force(made.upper, (made.hand, "Face6"), 400, (0, 0, 1))
    add_mass(made.gearbox, (made.arm, "Face6"), 2)
    assert "no load stands in" in open_items(results(document)["Drive"])
    add_force(made.gearbox, (made.arm, "Face6"), 400)
    assert "no load stands in" not in open_items(results(document)["Drive"])
