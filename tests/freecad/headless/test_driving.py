"""A revolute joint gets its gearbox."""

import itertools
from dataclasses import replace
from pathlib import Path

import FreeCAD
import pytest
from cyclo_test_hinged import DA, THERE_AND_BACK, Arm, drive, holds, rim_at, state, weight_nm
from cyclo_test_mating import level_face, plate
from cyclo_test_motion import GREY, LYING
from cyclo_test_support import link_to, open_items, placement, reopened, results
from FreeCAD import Vector
from pytest import approx

from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.selection import Filters, margin_of
from cyclo_cad_freecad.editing.driving import Driving, Task
from cyclo_cad_freecad.editing.hinge_site import HingeSite
from cyclo_cad_freecad.editing.resizing import Resizing
from cyclo_cad_freecad.examples.jointing import add_gears, add_joint, disc, ground, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, settings_for
from cyclo_cad_freecad.objects.motion import MoveRow
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.shape import element

OUT = LYING.Rotation * Vector(0, 0, 1)
SMALLEST = Choice(find_gearbox("F4CF-DA15-119"))
MOTORS = Path(__file__).parents[3] / "examples" / "motors.csv"


def demand(result, name):
    return next(check.demand for check in result.checks if check.id == name)


def along(obj):
    return obj.Placement.Base.dot(OUT)


def test_the_choice_is_seated_and_jointed_as_proposed_and_undo_brings_the_joint_back(document, tmp_path):
    arm = Arm(document)
    before = state(document)
    proposals, seated = drive(document, arm.joints[0], [MoveRow("Creep", 90, 100, 100), MoveRow("Back", -90, 100, 100)])
    frames = [proposal.choice.gearbox.frame.name for proposal in proposals]
    assert frames == ["F4CF-DA15", "F4CF-DA25", "F4CF-DA35"]
    (axis,), gearbox = seated.axes, seated.axes[0].instance.source
    assert gearbox.Shape.getElement(element(gearbox, "HousingFace")).CenterOfMass.dot(OUT) == approx(-20)
    assert (along(gearbox), along(arm.parts[1]), along(arm.wall)) == approx((seated.moved_mm, seated.moved_mm, 0))
    assert seated.moved_mm > 0 and not axis.burden.topology.supports
    result = results(document)["Shoulder gearbox"]
    assert holds(result) and margin_of(result) == approx(proposals[0].own.margin)
    assert result.verdict == proposals[0].sizing.verdict and "'Wall' reaches" in proposals[0].sizing.rework[0]
    assert demand(result, "peak_torque") == approx(weight_nm(), rel=1e-3)

    after = state(document)
    assert document.UndoCount == 1
    document.undo()
    document.recompute()
    assert state(document) == before
    document.redo()
    document.recompute()
    assert state(document) == after
    assert holds(results(reopened(document, tmp_path / "arm.FCStd"))["Shoulder gearbox"])


def test_move_and_limits_mean_the_same_however_joint_and_gearbox_face(document):
    """The arm is drawn 30 deg above level, and may go only upwards. So it is heaviest as drawn."""
    for backwards, housing_turns, flipped in itertools.product((False, True), repeat=3):
        document = FreeCAD.newDocument()
        document.UndoMode = 1
        arm = Arm(document, backwards=backwards)
        joint, upper = arm.joints[0], arm.parts[1]
        upper.Placement = LYING * FreeCAD.Placement(Vector(), FreeCAD.Rotation(Vector(0, 0, 1), 30))
        site = HingeSite(document, joint)
        up = round(site.frames[0].Rotation.multVec(Vector(0, 0, 1)).dot(OUT)) * (-1 if backwards else 1)
        drawn = site.placed.angle_deg
        ends = sorted((drawn, drawn + 50 * up))
        options = {"housing_turns": housing_turns, "flipped": flipped}
        if flipped:
            options["range_deg"] = ends
        else:
            joint.EnableAngleMin = joint.EnableAngleMax = True
            joint.AngleMin, joint.AngleMax = ends
        moves = [MoveRow("Up", 20 * up, 100, 1), MoveRow("Down", -20 * up, 100, 1)]
        FreeCAD.setActiveTransaction("Drive", True)
        seated = Driving(HingeSite(document, joint), Task(moves, **options)).seat(SMALLEST)
        FreeCAD.closeActiveTransaction()
        (axis,) = seated.axes
        assert demand(axis.result, "peak_torque") == approx(weight_nm() * 0.866, rel=2e-3), options
        low, high = axis.drive.plan.range_deg
        assert sorted((abs(low), abs(high))) == approx([0, 50])
        assert axis.drive.plan.moves[0].angle_deg == approx(0.4 * (low + high))
        assert (axis.result.case.fixed == "flange") == housing_turns
        assert "joint" not in open_items(axis.result)
        assert axis.drive.frame[:3, 2] @ OUT == approx(1 if flipped == housing_turns else -1)


def test_three_joints_are_driven_out_of_order_and_then_sized_together(document):
    arm = Arm(document, links=3)
    for count, index in enumerate((2, 0, 1), 1):
        proposals, seated = drive(document, arm.joints[index])
        assert len(proposals) == 3 and ("drives" in open_items(seated.axes[0].result)) == (count < 3)
    assert document.UndoCount == 3
    sizing = Resizing(document, Wishes(replace(DA.filters, margin=0.5))).smallest()
    assert sizing.holds and sizing.designations["Shoulder gearbox"] > "F4CF-DA15"
    assert list(map(holds, results(document).values())) == [True] * 3
    assert all(part.Placement.Rotation.isSame(LYING.Rotation, 1e-9) for part in arm.parts)


def test_parts_without_material_are_named_or_given_one(document):
    arm = Arm(document, material=None)
    _, seated = drive(document, arm.joints[0])
    assert (seated.unweighed, seated.evaluation.verdict) == (["Upper"], "inconclusive")
    document.undo()
    _, seated = drive(document, arm.joints[0], material="Steel-Generic")
    assert (seated.unweighed, holds(seated.axes[0].result)) == ([], True)
    document.undo()
    assert arm.parts[1].ShapeMaterial.Name == "Default"


def test_a_thick_wall_and_a_second_bearing_leave_the_parts_where_they_are(document):
    arm = Arm(document, wall_mm=60)
    _, seated = drive(document, arm.joints[0])
    assert (along(arm.parts[1]), along(seated.axes[0].instance.source)) == approx((0, 0))
    assert "37 mm within 'Wall'" in seated.remarks[0]

    arm = Arm(document := FreeCAD.newDocument())
    document.UndoMode = 1
    ground(arm.assembly, cheek := arm.plate("Cheek", (-150, 150), (20, 40), [0]))
    other = arm.hinge("Bearing", cheek, arm.parts[1], 0, 20)
    _, seated = drive(document, arm.joints[0])
    assert along(arm.parts[1]) == approx(0) and "stands 3 mm off" in seated.remarks[0]
    assert [joint.label for joint in seated.axes[0].burden.topology.supports[0]] == ["Bearing"]
    for joint in (arm.joints[0], other):
        with pytest.raises(InputError, match="'Shoulder gearbox' drives the joint"):
            HingeSite(document, joint)


def test_the_joints_own_moves_stay_and_a_listed_motor_brings_its_adapter(document):
    arm = Arm(document)
    add_joint_motion(arm.joints[0], THERE_AND_BACK, FrictionTorque=7, StopTime=0.2)
    assert HingeSite(document, arm.joints[0]).has_moves
    _, seated = drive(document, arm.joints[0], (), Wishes(DA.filters, motors=read_motor_list(MOTORS).motors))
    (axis,) = seated.axes
    assert holds(axis.result) and axis.result.case.basis == "dynamic" and axis.result.motor.name == "Made-up 60"
    assert axis.instance.source.Adapter != "None"
    assert (axis.drive.plan.friction_nm, axis.drive.case.emergency_stop.time_s) == approx((7, 0.2))
    assert [abs(move.angle_deg) for move in axis.drive.plan.moves] == [60, 60] and not settings_for(arm.joints[0])


def test_a_pinion_keeps_its_stage(document):
    """The ring has three times the pinion's radius, and so takes a third of its angle and thrice its torque."""
    arm = Arm(document)
    pinion = place_part(arm.assembly, "Pinion", disc(40, (0, 20), -160).cut(disc(5, (0, 20), -160)), GREY)
    pinion.Placement = LYING
    ground(arm.assembly, bracket := arm.plate("Bracket", (-260, -151), (-20, 0), [-160]))
    joint = arm.hinge("Drive", bracket, pinion, -160, 0)
    add_gears(arm.assembly, (pinion, rim_at(pinion, -160, 0)), (arm.parts[1], rim_at(arm.parts[1], 0, 0)), (40, 120))
    document.recompute()
    _, seated = drive(document, joint, [MoveRow("Creep", 90, 100, 100), MoveRow("Back", -90, 100, 100)])
    assert seated.moved_mm == 0 and not open_items(seated.axes[0].result)
    assert demand(seated.axes[0].result, "peak_torque") == approx(weight_nm() / 3, rel=1e-3)


def test_a_move_beyond_the_limits_is_named_in_the_joints_own_angles(document):
    (joint,) = Arm(document).joints
    joint.EnableAngleMin = joint.EnableAngleMax = True
    joint.AngleMin, joint.AngleMax = -10, 45
    site = HingeSite(document, joint)
    FreeCAD.setActiveTransaction("Drive", True)
    for angles, ends, expected in (
        ((60, -60), None, ["The move goes to 60 deg, beyond the joint's limits of -10 to 45 deg."]),
        ((45, -45), None, []),
        ((-8, 8), (30, -5), ["The move goes to -8 deg, beyond the range of -5 to 30 deg."]),
        ((20,), None, ["The move repeats the same way, and so goes beyond the joint's limits of -10 to 45 deg."]),
    ):
        task = Task([MoveRow("Move", angle, 1, 1) for angle in angles], ends, flipped=True)
        assert Driving(site, task).seat(SMALLEST).remarks[1:] == expected


def test_cuts_in_a_body_that_is_linked_twice_are_noted(document):
    assembly, bodies = add_assembly(document), (plate(document, "Wall"), plate(document, "Bar", side=240))
    wall, bar, spare = (
        link_to(document, bodies[number], name, placement(x, 0, 20 * number), assembly)
        for name, number, x in (("Base", 0, 0), ("First", 1, 0), ("Second", 1, 900))
    )
    document.recompute()
    ground(assembly, wall)
    ground(assembly, spare)
    joint = add_joint(assembly, "Revolute", (wall, level_face(bodies[0], 20)), (bar, level_face(bodies[1], 0)))
    document.recompute()
    FreeCAD.setActiveTransaction("Drive", True)
    seated = Driving(HingeSite(document, joint), Task(THERE_AND_BACK)).seat(SMALLEST, cuts=True)
    assert seated.remarks[1:] == ["'First' has the same body as 'Second', so the cuts are in each of them."]


def test_a_series_without_a_mounting_face_is_refused(document):
    with pytest.raises(InputError, match="no mounting face for the series 6000"):
        drive(document, Arm(document).joints[0], wishes=Wishes(Filters(series=("6000",))))


def test_where_nothing_holds_the_nearest_is_shown_as_failing(document):
    arm = Arm(document)
    add_part_mass(arm.parts[1], 20_000)
    (proposal,), seated = drive(document, arm.joints[0])
    assert proposal.own.unmet and seated.evaluation.verdict == "fail"


def test_a_joint_of_a_sub_assembly_in_another_file(document, tmp_path):
    for rigid in (True, False):
        inner, document = FreeCAD.newDocument("Inner"), FreeCAD.newDocument("Outer")
        inner.UndoMode = document.UndoMode = 1
        arm = Arm(inner)
        inner.saveAs(str(tmp_path / f"inner{rigid}.FCStd"))
        document.saveAs(str(tmp_path / f"outer{rigid}.FCStd"))
        assembly = add_assembly(document)
        link = assembly.newObject("Assembly::AssemblyLink", "Inserted")
        link.LinkedObject, link.Rigid = arm.assembly, rigid
        document.recompute()
        ground(assembly, link if rigid else next(obj for obj in link.Group if obj.getLinkedObject() is arm.wall))
        document.recompute()
        copies = [obj for obj in document.Objects if getattr(obj, "JointType", "") == "Revolute"]
        _, seated = drive(document, [*copies, arm.joints[0]][0])
        (axis,) = seated.axes
        assert holds(axis.result) and axis.instance.source.Document is inner, open_items(axis.result)
        assert "Save that too" in seated.remarks[-1]


def test_one_gearbox_serves_every_link_to_its_assembly(document):
    arm, top = Arm(document), add_assembly(document, "Top")
    arm.assembly.Visibility = False
    for number in (0, 1):
        ground(top, link_to(document, arm.assembly, "Arm", placement(0, 3000 * number, 0, (1, 0, 0), 90 * number), top))
    document.recompute()
    proposals, seated = drive(document, arm.joints[0])
    assert [holds(axis.result) for axis in seated.axes] == [True, True] and seated.moved_mm == 3
    assert proposals[0].own.margin == approx(min(margin_of(axis.result) for axis in seated.axes))


def test_joints_that_cannot_be_driven_are_refused_by_their_cause(document):
    arm = Arm(document, links=3)
    shoulder, elbow, wrist = arm.joints
    shoulder.Suppressed = True
    fixed = add_joint(arm.assembly, "Fixed", (arm.wall, "Face1"), (arm.plate("Lid", (0, 9), (-50, -40), [99]), "Face1"))
    wrist.Reference2 = None
    for joint, cause in ((shoulder, "suppressed"), (elbow, "Neither side"), (wrist, "has lost"), (fixed, "a Fixed")):
        with pytest.raises(InputError, match=cause):
            HingeSite(document, joint)
    shoulder.Suppressed = False
    arm.parts[2].Placement.Base += Vector(7, 0, 0)
    with pytest.raises(InputError, match="not satisfied"):
        HingeSite(document, elbow)
