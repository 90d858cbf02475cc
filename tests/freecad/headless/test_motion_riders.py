"""What rides on a gearbox, and every way in which a part could silently not count."""

import Materials
import Mesh
import numpy as np
import Part
import pytest
import UtilsAssembly
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, GREY, LYING, STEEL, cube, running_rig
from cyclo_test_support import (
    SPIN,
    G,
    block_at,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placement,
    results,
)

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.examples.jointing import add_joint, bolt, ground, place_gearbox, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.joints import read_joints
from cyclo_cad_freecad.reading.weights import materials


def carried_kg(result):
    """The gearbox stands upright."""
    return result["output_axial"].demand / G


def steel():
    return materials()["Steel-Generic"]


@pytest.mark.parametrize("kind", ["Fixed", "Revolute", "Cylindrical"])
def test_parts_count_through_every_joint_beyond_the_output(document, kind):
    made = running_rig(document, kind=kind)
    hidden = made.cube("Hidden", (500, 0, 150))
    hidden.Visibility = False
    made.join(made.arm, hidden)
    made.join(made.base, made.cube("Guard", (0, -300, 0)))
    result = only_result(document)
    assert (result.verdict, result.case.basis, result.case.masses_left_out) == ("pass", "swept", ())
    assert carried_kg(result) == pytest.approx(2 * CUBE_KG)
    assert result["output_moment"].demand == pytest.approx(2 * CUBE_KG * 0.5 * (G + SPIN * (0.1 + 0.1085)))
    assert result.case.load_inertia_kgm2 == pytest.approx(2 * (CUBE_KG * 0.25 + CUBE_KGM2))


def test_joints_that_together_leave_no_freedom_hold_a_part(document):
    made = running_rig(document)
    plate = made.cube("Plate", (500, 0, 150))
    made.join(made.arm, plate, "Revolute")
    assert "No gearbox drives the joint 'Plate on Arm'" in open_items(only_result(document))
    made.join(made.arm, plate, "Cylindrical", face="Face2")
    assert only_result(document).verdict == "pass"


def test_a_sliding_part_counts_as_drawn_and_leaves_the_result_open(document):
    made = running_rig(document)
    made.join(made.arm, made.cube("Carriage", (500, 0, 150)), "Slider")
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("inconclusive", pytest.approx(2 * CUBE_KG))
    assert "'Carriage on Arm'" in open_items(result)


def test_a_gearbox_on_a_slide_is_left_open(document):
    running_rig(document).mount.JointType = "Slider"
    assert "rides on the joint 'Base on Drive'" in open_items(only_result(document))


def test_a_housing_on_a_revolute_joint_is_mounted(document):
    running_rig(document).mount.JointType = "Revolute"
    assert (result := only_result(document)).verdict == "pass", open_items(result)


def test_a_part_without_material_is_named_until_it_has_a_mass_or_is_excluded(document):
    made = running_rig(document)
    bought = made.cube("Gripper", (500, 0, 150), None)
    made.join(made.arm, bought)
    made.join(bought, made.cube("Finger", (500, 0, 250)))
    result = only_result(document)
    assert result.verdict == "pass" and "'Gripper' has the default material" in " ".join(result.notes)
    assert result.case.masses_left_out == ("Gripper (it has the default material)",)
    add_part_mass(bought, 30)
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("pass", pytest.approx(2 * CUBE_KG + 30))
    add_motion(made.gearbox, Excludes=[bought])
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("pass", pytest.approx(2 * CUBE_KG))
    assert result.case.masses_left_out == ("Gripper (excluded)",)


def test_a_material_without_density_a_surface_and_a_mesh_are_in_doubt(document):
    made = running_rig(document)
    cards = Materials.MaterialManager().Materials.values()
    made.arm.ShapeMaterial = next(m for m in cards if m.getPhysicalValue("Density") is None)
    sheet = made.cube("Sheet", (500, 0, 150))
    sheet.Shape = sheet.Shape.Shells[0]
    scan = made.assembly.newObject("Mesh::Feature", "Scan")
    scan.Mesh = Mesh.createBox(100, 100, 100)
    scan.Placement = placement(0, 700, 50)
    add_motion(made.gearbox, Carries=[sheet, scan])
    notes = " ".join(only_result(document).notes)
    causes = ("'Arm' has a material without", "'Sheet' has surfaces that are no solid's", "'Scan' has no material")
    assert all(text in notes for text in causes) and notes.count("(0 to 7.9 kg)") == 3
    for part in (made.arm, sheet, scan):
        add_part_mass(part, 10)
    result = only_result(document)
    assert result.case.load_inertia_kgm2 == pytest.approx(10 * (0.25 + 0.25 + 0.49 + 3 * 0.01 / 6))


@pytest.mark.parametrize("how", ["unjointed", "suppressed"])
def test_a_part_that_no_joint_holds_is_not_dropped(document, how):
    made = running_rig(document)
    forgotten = made.cube("Payload", (500, 0, 150))
    if how == "suppressed":
        made.join(made.arm, forgotten).Suppressed = True
    typed = add_part_mass(forgotten, 400)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "in doubt: 'Payload'" in open_items(result)
    document.removeObject(typed.Name)
    add_motion(made.gearbox, Carries=[forgotten])
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("pass", pytest.approx(2 * CUBE_KG))


def test_a_gearbox_that_no_joint_holds_is_not_dropped(document):
    made = running_rig(document)
    place_gearbox(made.assembly, "F4CF-DA15-119", "Wrist", placement(500, 0, 200))
    assert "where the gearbox 'Wrist' rides" in open_items(results(document)["Drive"])


def test_a_part_that_turns_on_the_axis_but_hangs_on_the_housing_is_doubted(document):
    made = running_rig(document)
    made.on_face("HousingFace", made.cube("Table", (0, 0, 300)), "Revolute")
    assert "lets a part turn about this gearbox's axis" in open_items(only_result(document))


def test_a_joint_to_a_datum_beside_the_output_face_is_doubted(document):
    made = running_rig(document)
    document.removeObject(made.joint.Name)
    marker = made.cube("Marker", (0, 0, -50))
    ground(made.assembly, marker)
    made.join(marker, made.arm)
    add_force(made.gearbox, (made.gearbox, element(made.gearbox, "OutputFace")), 100)
    assert "lies on the output face but does not hold the gearbox" in open_items(only_result(document))


def test_a_second_support_shares_the_load_unless_the_user_says_that_it_takes_all(document):
    made = running_rig(document, frame=LYING)
    tailstock = made.cube("Tailstock", (0, 0, 600))
    ground(made.assembly, tailstock)
    made.join(tailstock, made.arm, "Revolute")
    result = only_result(document)
    assert result.verdict == "pass" and "shares its load with 'Arm on Tailstock' at 650 mm" in " ".join(result.notes)
    share = 0.05 / 0.65  # of the span, at which the arm sits. A clamped end takes all but this much of its weight
    radial_n = np.hypot(*result.case.output_load.force_n.T[:2]).max()
    assert radial_n == pytest.approx(CUBE_KG * (G + SPIN * 0.5) * (1 - share**2 * (3 - share) / 2), rel=1e-3)
    made.gearbox.OutputSupported = True
    result = only_result(document)
    assert (result.verdict, result["output_moment"].status) == ("pass", "not_requested")
    assert result["peak_torque"].demand == pytest.approx(100 + CUBE_KG * G * 0.5)


@pytest.mark.parametrize("supported", [False, True])
def test_a_locked_linkage_stays_open_until_a_load_stands_in_for_an_excluded_part(document, supported):
    made = running_rig(document)
    made.gearbox.OutputSupported = supported
    rod = made.cube("Rod", (500, -300, 150))
    made.join(made.arm, rod, "Revolute")
    made.join(made.base, rod, "Revolute")
    assert "closes a loop" in open_items(only_result(document))
    add_motion(made.gearbox, Excludes=[rod])
    assert ("no load stands in" in open_items(only_result(document))) != supported  # then the typed torque does
    add_force(made.gearbox, (made.arm, "Face6"), 100, (0, 1, 0))
    result = only_result(document)
    assert (result.verdict, result.case.masses_left_out) == ("pass", ("Rod (excluded)",))


def test_an_output_that_is_fixed_to_the_base_is_a_closed_loop(document):
    made = running_rig(document)
    made.join(made.base, made.arm)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "closed loop" in open_items(result)


def test_two_gearboxes_on_one_part_need_their_shares(document):
    made = running_rig(document)
    second = place_gearbox(made.assembly, "F4CF-DA25-119", "Second", placement(z=400, axis=(1, 0, 0), degrees=180))
    bolt(made.assembly, second, "HousingFace", made.base)
    bolt(made.assembly, second, "OutputFace", made.arm)
    assert ["how they share its torque" in open_items(result) for result in results(document).values()] == [True, True]


@pytest.mark.parametrize(
    ("kind", "shift", "expected"),
    [
        ("Fixed", placement(200), "200 mm apart"),
        ("Fixed", placement(degrees=5), "5 deg apart"),
        ("Revolute", placement(z=1), "1 mm apart"),
        ("Revolute", placement(axis=(1, 0, 0), degrees=2), "2 deg apart"),
        ("Revolute", placement(degrees=40), None),
        ("Cylindrical", placement(z=30, degrees=40), None),
    ],
)
def test_a_joint_that_is_not_satisfied_is_reported(document, kind, shift, expected):
    made = running_rig(document, kind=kind)
    document.recompute()
    made.arm.Placement = shift * made.arm.Placement
    (verified,) = evaluate(document).gearboxes
    fault = f"The joint 'Arm on Drive' is not satisfied: its two sides are {expected}."
    assert verified.result.case.open_items == ((fault,) if expected else ())


def test_joints_that_contradict_each_other_are_reported_although_the_solver_is_content(document):
    made = running_rig(document)
    made.on_face("OutputFace", made.arm).Offset1 = placement(200)
    assert "is not satisfied" in open_items(only_result(document))


def test_joint_frames_are_freecads_own_for_bodies_datums_and_links(document):
    made = running_rig(document)
    body = made.assembly.newObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    datum = body.newObject("PartDesign::CoordinateSystem", "Datum")
    datum.Placement, body.Placement = placement(5, 6, 7, (1, 1, 0), 30), placement(100, 200, 300, (0, 1, 1), 50)
    link = link_to(document, body, where=placement(-100, 0, 40, (1, 0, 0), 20), container=made.assembly)
    document.recompute()
    for reference in ((body, f"{box.Name}.Face2"), (body, f"{datum.Name}."), (link, f"{box.Name}.Face3")):
        add_joint(made.assembly, "Fixed", (made.arm, "Face6"), reference)
    joints = list(read_joints(Tree(document), []))
    assert len(joints) == 5
    for joint in joints:
        expected = UtilsAssembly.getJcsGlobalPlc(joint.object.Placement2, joint.object.Reference2).Matrix.A
        assert joint.frames[1].ravel() == pytest.approx(np.array(expected), abs=1e-9)


def test_a_container_counts_whole_but_not_what_its_features_were_cut_from(document):
    made = running_rig(document)
    tool = made.assembly.newObject("App::Part", "Tool")
    stock, hole = block_at(document, 0, 0, 0, tool), block_at(document, 10, 0, 0, tool)
    cut = tool.newObject("Part::Cut", "Cut")
    cut.Base, cut.Tool, cut.ShapeMaterial = stock, hole, steel()
    tool.newObject("Sketcher::SketchObject", "Sketch")
    cube(tool, "Extra", (0, 0, 100))
    tool.Placement = placement(500, 0, 110)
    document.recompute()
    add_joint(made.assembly, "Fixed", (made.arm, "Face6"), (tool, "Cut.Face1"))
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("pass", pytest.approx(2 * CUBE_KG + STEEL * 4e-6))
    add_part_mass(tool, 50)
    assert carried_kg(only_result(document)) == pytest.approx(CUBE_KG + 50)


def test_links_and_arrays_count_each_where_it_is_with_the_nearest_typed_mass(document):
    made = running_rig(document)
    stock = document.addObject("Part::Box", "Stock")
    add_part_mass(stock, 2)
    single = link_to(document, stock, "Single", placement(-5, 295, 0), made.assembly)
    array = link_to(document, stock, "Array", container=made.assembly)
    array.ElementCount = 3
    for index, element_link in enumerate(array.ElementList):
        element_link.Placement = placement(100 * index - 5, -5, 200)
    document.recompute()
    add_joint(made.assembly, "Fixed", (made.arm, "Face6"), (single, "Face5"))
    add_motion(made.gearbox, Carries=[array])
    add_part_mass(single, 7)
    result = only_result(document)
    assert (result.verdict, result.case.masses_left_out) == ("pass", ())
    arm, arrayed, lone = (G + SPIN * (height + 0.1085) for height in (0.05, 0.205, 0.005))
    expected = np.hypot(CUBE_KG * 0.5 * arm + 2 * 0.3 * arrayed, 7 * 0.3 * lone)
    assert result["output_moment"].demand == pytest.approx(expected)


@pytest.mark.parametrize("rigid", [True, False])
def test_a_sub_assembly_counts_with_the_gearbox_inside_it(document, rigid):
    wrist = running_rig(document, centre=(200, 0, 50), designation="F4CF-DA15-119")
    wrist.gearbox.Label, wrist.assembly.Visibility = "Wrist", False
    made = running_rig(document)
    inserted = made.assembly.newObject("Assembly::AssemblyLink", "Inserted")
    inserted.LinkedObject, inserted.Rigid = wrist.assembly, rigid
    document.recompute()
    base = next(obj for obj in inserted.Group if obj.getLinkedObject() is wrist.base)
    add_joint(
        made.assembly, "Fixed", (made.arm, "Face6"), (inserted, f"{base.Name}.Face5") if rigid else (base, "Face5")
    )
    found = results(document)
    assert sorted(map(carried_kg, found.values())) == pytest.approx([CUBE_KG, 3 * CUBE_KG + 4.7])
    statuses = {check.status for result in found.values() for check in result.checks if check.id != "fit"}
    assert statuses == {"pass", "not_requested"}  # as they are placed here, the parts lie in each other


def test_without_joints_the_lists_make_the_chain(document):
    machine = document.addObject("App::Part", "Machine")
    first, second = (gearbox_with_cycle(document, container=machine, label=label) for label in ("First", "Second"))
    second.Placement = placement(400, 0, 200)
    arm, hand = cube(machine, "Arm", (200, 0, 50)), cube(machine, "Hand", (700, 0, 250))
    cube(machine, "Floor", (0, 0, -500))
    folder = document.addObject("App::DocumentObjectGroup", "Folder")
    folder.addObject(place_part(document.addObject("App::Part", "Extra"), "Tip", Part.makeSphere(10), GREY).InList[0])
    add_motion(first, Carries=[arm, second, hand])
    add_motion(second, Carries=[hand, folder])
    found, tip_kg = results(document), STEEL * 4 / 3 * np.pi * 1e-6
    assert carried_kg(found["Second"]) == pytest.approx(CUBE_KG + tip_kg)
    assert carried_kg(found["First"]) == pytest.approx(2 * CUBE_KG + 7.6 + tip_kg)
    assert found["First"].verdict == "pass"
    assert found["First"].case.masses_left_out == (
        "the motor of Second, unless it is among the parts counted",
        "parts that are neither jointed nor listed: Floor",
    )


def test_a_gearbox_with_a_motion_and_nothing_on_it_never_passes(document):
    add_motion(place_gearbox(add_assembly(document), "F4CF-DA25-119", "Drive", placement()), [MoveRow("Go", 90, 1, 2)])
    assert "Nothing rides on this gearbox" in open_items(only_result(document))


def test_a_lost_gearbox_or_part_keeps_everything_from_passing(document):
    made = running_rig(document)
    spare = gearbox_with_cycle(document)
    motion, mass = add_motion(spare), add_part_mass(spare, 3)
    document.removeObject(spare.Name)
    items = open_items(live.current(document).gearboxes[0].result)
    assert f"{motion.Label}' cannot be used" in items and f"{mass.Label}' cannot be used" in items
    add_motion(made.gearbox), add_motion(made.gearbox)
    assert "is for the same gearbox" in open_items(only_result(document))


def test_a_part_that_is_inside_out_is_not_lighter_than_nothing(document):
    made = running_rig(document)
    hollow = place_part(made.assembly, "Import", Part.makeBox(100, 100, 100).reversed(), GREY)
    add_motion(made.gearbox, Carries=[hollow])
    assert hollow.Shape.Volume < 0
    assert carried_kg(only_result(document)) == pytest.approx(2 * CUBE_KG)


def test_a_body_counts_once_with_its_own_material(document):
    made = running_rig(document)
    body = made.assembly.newObject("PartDesign::Body", "Body")
    body.newObject("PartDesign::AdditiveBox", "Box")
    body.newObject("PartDesign::SubtractiveBox", "Pocket").Length = 4
    body.Placement = placement(300)
    document.recompute()
    body.ShapeMaterial = steel()
    add_joint(made.assembly, "Fixed", (made.arm, "Face6"), (body, "Pocket.Face1"))
    result = only_result(document)
    assert (result.verdict, carried_kg(result)) == ("pass", pytest.approx(CUBE_KG + STEEL * 0.6e-6))


@pytest.mark.parametrize(("kind", "forbidden"), [("Distance", True), ("Parallel", False), ("Ball", True)])
def test_a_plane_or_a_point_that_has_drifted_is_reported_where_its_joint_forbids_it(document, kind, forbidden):
    made = running_rig(document)
    plate = made.cube("Plate", (500, 0, 150))
    made.join(made.arm, plate, kind)
    plate.Placement = placement(z=3) * plate.Placement
    items = open_items(evaluate(document).gearboxes[0].result)
    assert ("3 mm apart" in items) == forbidden
