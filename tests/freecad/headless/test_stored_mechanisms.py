"""Springs and the settings of joints: what they say to the machine, and that nothing of it is lost."""

import math
from pathlib import Path

import FreeCAD
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, WEIGHT_NM, by_label, running_rig
from cyclo_test_stored import (
    BOTTOM,
    RING_KGM2,
    SWING,
    SWING_RAD_S2,
    TOP,
    joined,
    lever,
    ring,
    with_everything,
    with_slide,
)
from cyclo_test_support import G, link_to, only_result, open_items, placement, reopened, results, wrench
from FreeCAD import Vector
from pytest import approx

from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.stored import kind_of, objects_of, repair
from cyclo_cad_freecad.examples.jointing import ground
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, add_stage, settings_for
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.objects.spring import COMPRESSION, GAS, GAS_TRACTION, TENSION, add_spring
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.springs import place_spring

DRAWN_MM = math.hypot(500, 400)
ARM_M = 0.5 * 400 / DRAWN_MM  # of a spring between the lever's cube and its post
RING_NM = (RING_KGM2 * SWING_RAD_S2 + 200) / 8 / 0.9 + CUBE_KGM2 * 8 * SWING_RAD_S2


def held_lever(document):
    made = lever(document)
    add_motion(made.gearbox, Sweep="As drawn")
    return made


def machine(document):
    document.recompute()
    return evaluate(document).machine


def joint_of(document, label):
    (found,) = (joint for joint in machine(document).joints if joint.label == label)
    return found


def test_the_kind_of_a_spring_gives_its_sign(document):
    made = held_lever(document)
    spring = add_spring(made.arm, made.post, TENSION, 60, 0.1)
    for kind, sense in ((TENSION, 1), (GAS_TRACTION, 1), (COMPRESSION, -1), (GAS, -1)):
        spring.Kind = kind
        assert only_result(document)["peak_torque"].demand == approx(100 + WEIGHT_NM - sense * 60 * ARM_M)
    assert "spring" not in " ".join(part.label for part in machine(document).parts)


def test_a_spring_stays_the_same_spring_when_its_parts_move(document):
    made = with_slide(ring(document))
    spring = add_spring((made.base, TOP), (made.carriage, BOTTOM), GAS, 80, 0.2, SecondOffset=Vector(0, 0, 10))
    assert spring.AtLength.Value == approx(160)
    made.carriage.Placement.Base.z += 50
    (placed,) = place_spring(spring, Tree(document))
    assert (placed.spring.force_n, placed.spring.rate_n_per_m) == approx((-70, 200))
    assert placed.spring.ends_m.ravel() == approx([0, -0.3, -0.05, 0, -0.3, 0.16])


def test_a_spring_that_cannot_be_read_keeps_the_gearbox_from_passing(document):
    made = held_lever(document)
    spring = add_spring((made.arm, TOP), (made.post, TOP), TENSION, 60, 0.1)
    assert only_result(document).verdict == "pass"
    for name, value, said in (
        ("Force", "-60 N", "Force cannot be negative"),
        ("Force", 500, "how FreeCAD reads a bare 500"),
        ("Rate", 5, "how FreeCAD reads a bare 5"),
        ("AtLength", "2000 mm", "its free length is 1400 mm, so it cannot pull"),
        ("Second", None, "its Second end is empty, or has been deleted"),
        ("Second", (made.post, ["Face9"]), "no longer has Face9"),
        ("Second", (made.arm, [BOTTOM]), "both its ends are on 'Arm'"),
        ("Second", (made.arm, [TOP]), "its ends are one point"),
    ):
        document.openTransaction("Spoil")
        setattr(spring, name, value)
        result = only_result(document)
        assert result.verdict == "inconclusive" and said in open_items(result)
        document.abortTransaction()


def test_a_tension_spring_that_would_go_slack_in_the_range_does_not_pass(document):
    made = lever(document)
    motion = add_motion(made.gearbox, Sweep="Range", RangeFromDeg=-160, RangeToDeg=0)
    add_spring(made.arm, made.post, TENSION, 0, 0.1, 300)
    assert only_result(document).verdict == "pass"
    motion.RangeToDeg = 80  # the cube then all but meets the post
    result = only_result(document)
    assert result.verdict == "inconclusive" and "slack" in open_items(result)


def test_a_spring_on_a_gearbox_follows_a_change_of_size(document):
    made = held_lever(document)
    spring = add_spring((made.gearbox, element(made.gearbox, "HousingFace")), made.arm, GAS, 60)
    set_designation(made.gearbox, "F4CF-DA35-119")
    assert spring.First[1] == [element(made.gearbox, "HousingFace")]
    assert machine(document).springs[0].parts[0].endswith("housing")


def test_springs_and_settings_reach_every_instance_of_a_sub_assembly(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    made = with_everything(unit)
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Line.FCStd"))
    line = add_assembly(document)
    ground(line, link_to(document, made.assembly, "Plain", placement(y=-2000), line))
    for name, y, rigid in (("Rigid", 0, True), ("Flexible", 2000, False)):
        link = line.newObject("Assembly::AssemblyLink", name)
        link.LinkedObject, link.Placement = made.assembly, placement(y=y)
        document.recompute()
        link.Rigid = rigid
        document.recompute()
        ground(line, link if rigid else next(at for at in link.Group if at.getLinkedObject(True) is made.base))
    found = results(document)
    assert [result["peak_torque"].demand for result in found.values()] == approx([RING_NM] * 3)
    springs = machine(document).springs
    assert len({spring.name for spring in springs}) == len({spring.label for spring in springs}) == 3
    assert sorted(spring.ends_m[0, 1] for spring in springs) == approx([-2.3, -0.3, 1.7])


def test_a_spring_between_parts_that_are_linked_one_by_one_is_named(document, tmp_path):
    parts = FreeCAD.newDocument("Parts")
    first, second = (parts.addObject("Part::Box", name) for name in ("First", "Second"))
    second.Placement = placement(100)
    parts.recompute()
    add_spring(first, second, GAS, 100)
    parts.saveAs(str(tmp_path / "Parts.FCStd"))
    document.saveAs(str(tmp_path / "Main.FCStd"))
    held_lever(document)
    link_to(document, first, "First", placement(5000))
    assert "spring" not in open_items(only_result(document))
    link_to(document, second, "Second", placement(6000))
    assert "linked one by one from 'Parts'" in open_items(only_result(document))


def test_a_slides_figures_are_millimetres_and_newtons_from_the_joints_own_zero(document):
    made = with_slide(ring(document))
    moves = [MoveRow("Up", 600, 3, 1, process_torque_nm=2000)]
    obj = add_joint_motion(made.track, moves, Sweep="Range", RangeFrom=800, RangeTo=-20, FrictionForce=30, StopTime=0.1)
    joint = joint_of(document, "Track")
    assert (joint.drawn, joint.plan.start_deg, *joint.plan.range) == approx((0.15, 150, -0.02, 0.8))
    assert (joint.plan.friction_nm, joint.plan.moves[0].process_torque_nm, joint.stop.time_s) == approx((30, 2000, 0.1))
    obj.Move1Time = "0 s"
    assert "'Track motion': in move 1, give a distance with its time" in open_items(only_result(document))


def test_a_hinge_is_drawn_within_its_range_if_whole_turns_bring_it_there(document):
    made = ring(document)
    add_joint_motion(made.bearing, SWING, Sweep="Range", RangeFromDeg=300, RangeToDeg=460)
    joint = joint_of(document, "Slewing bearing")
    assert (joint.drawn, joint.plan.start_deg) == approx((math.tau, 360))


def test_a_further_bearing_takes_the_thrust_if_it_is_said_to_and_can(document):
    made = running_rig(document, centre=(0, 0, 50))
    add_force(made.gearbox, (made.arm, TOP), 1000)
    shaft, stock = made.cube("Shaft", (0, 0, 450)), made.cube("Tailstock", (0, 0, 550))
    made.join(made.arm, shaft)
    made.join(made.base, stock)
    bearing = joined(made.assembly, "Revolute", (shaft, TOP), (stock, BOTTOM), "Tail")
    obj = add_joint_motion(bearing)
    assert wrench(only_result(document))[2] == approx(-1000 - 2 * CUBE_KG * G)
    obj.TakesThrust = True
    for bearing.JointType in ("Revolute", "Ball"):
        assert only_result(document)["output_axial"].demand == approx(0, abs=1e-6)
    bearing.JointType = "Cylindrical"
    assert "so it takes no thrust" in open_items(only_result(document))


def test_a_stage_gives_its_figures_and_refuses_those_of_another_kind(document):
    made = ring(document)
    stage = add_stage(made.mesh, (made.ring, "Face1"), PressureAngleDeg=25, HelixAngleDeg=15, Hand="Left")
    (coupling,) = machine(document).couplings
    assert (coupling.pressure_angle, coupling.helix_angle) == approx((math.radians(25), math.radians(-15)))
    assert (coupling.efficiency, coupling.at_m[2]) == approx((1, 0.05))
    for name, value, said in (
        ("Pretension", "500 N", "it is a gear stage, which has no pretension"),
        ("EfficiencyPercent", 0.9, "such as 90"),
        ("HelixAngleDeg", 60, "from 0 to 45 deg"),
        ("Teeth", None, "what marked its Teeth has been deleted"),
    ):
        document.openTransaction("Spoil")
        setattr(stage, name, value)
        assert said in open_items(only_result(document))
        document.abortTransaction()


def test_settings_that_no_joint_uses_are_named(document):
    made = with_everything(document)
    assert only_result(document).verdict == "pass"
    for spoil, said in (
        (lambda: setattr(made.track, "Suppressed", True), "the joint 'Track' is suppressed"),
        (
            lambda: setattr(made.track, "JointType", "Cylindrical"),
            "for a joint of the type Slider, which 'Track' is not",
        ),
        (lambda: document.copyObject(settings_for(made.track)), "'Track motion' is for the same joint"),
        (lambda: document.removeObject(made.track.Name), "its Joint is empty, or has been deleted"),
    ):
        document.openTransaction("Spoil")
        spoil()
        document.commitTransaction()
        result = only_result(document)
        assert result.verdict == "inconclusive" and said in open_items(result)
        document.undo()
    assert only_result(document).verdict == "pass"


def test_a_motion_has_the_new_format_only_while_it_says_something_new(document, tmp_path):
    motion = add_motion(lever(document).gearbox)
    assert motion.CycloFormat == 2
    for name, value, default in (("SharePercent", 50, 0), ("Simulation", "Ignore", "Automatic")):
        document.openTransaction("Edit")
        setattr(motion, name, value)
        document.commitTransaction()
        assert motion.CycloFormat == 5
        document.undo()
        assert motion.CycloFormat == 2
        document.redo()
        assert motion.CycloFormat == 5
        setattr(motion, name, default)
        assert motion.CycloFormat == 2
    motion.Proxy, motion.SharePercent = None, 50  # as a colleague without the add-on would
    document = reopened(document, tmp_path / "Edited.FCStd")
    repair(document)
    assert (document.Motion.CycloFormat, machine(document).drives[0].share) == (5, 0.5)
    document.Motion.SharePercent = 150
    assert "SharePercent is 150" in open_items(only_result(document))


def test_pasted_settings_and_springs_belong_to_the_pasted_parts(document):
    with_everything(document)
    other = FreeCAD.newDocument("Other")
    other.copyObject(document.Objects, True)
    assert only_result(other)["peak_torque"].demand == approx(RING_NM)
    assert objects_of(other, "Spring")[0].Second[0] is by_label(other, "Carriage")


def test_format_5_is_still_read_also_after_a_save_without_the_add_on(tmp_path):
    document = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "format-5.FCStd"))
    new = [obj for obj in document.Objects if kind_of(obj) and obj.CycloFormat == 5]
    assert sorted(map(kind_of, new)) == ["Hinge", "Motion", "Slide", "Spring", "Stage"]
    for obj in new:
        obj.Proxy = None
    document = reopened(document, tmp_path / "Copy.FCStd")
    result, read = only_result(document), machine(document)
    assert all(obj.Proxy for obj in document.Objects if kind_of(obj))
    assert (result.verdict, result["peak_torque"].demand) == ("pass", approx(RING_NM))
    assert (read.springs[0].force_n, read.couplings[0].pressure_angle) == approx((-80, math.radians(25)))
    plan = joint_of(document, "Track").plan
    assert (plan.start_deg, plan.moves[0].angle_deg, plan.moves[0].process_torque_nm) == approx((20, 100, 30))
