"""An Assembly simulation is an axis's motion, or is run beside it. It is never passed over without a word."""

import math
import sys

import FreeCAD
import pytest
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, INERTIA, LYING, WEIGHT_NM, Rig, cube, running_rig, stored_state
from cyclo_test_simulation import add_formula, frames, index_step, simulate
from cyclo_test_support import G, link_to, only_result, open_items, placement, reopened, results

from cyclo_cad_freecad.examples.jointing import add_joint, bolt, ground, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate

RPM = 30 / math.pi
MOVES = (MoveRow("Out", 60, 1.5, 2), MoveRow("Back", -60, 1.5, 2))  # 10 rpm at the top
TOO_FAST = "16*time"  # 153 rpm


def top_rpm(result):
    return result.case.cycle.fastest_input_rpm(119) / 119


def said(result):
    return " ".join((*result.notes, *result.warnings))


def test_an_axis_without_a_motion_takes_the_simulation(document):
    rig = Rig(document, kind="Revolute")
    simulate(rig.assembly, {rig.joint: index_step(math.pi / 2, ramp_s=0.25)}, 8)
    result, top = only_result(document), math.pi / 2 / 2.75
    assert result.verdict == "pass"
    assert (top_rpm(result), result["peak_torque"].demand) == pytest.approx((top * RPM, INERTIA * top / 0.25))
    assert (result.case.cycle.moving_s, result.case.cycle.total_s) == pytest.approx((3, 8))
    assert "The simulation 'Demo' moves 'Arm on Drive' at up to 5.455 rpm. That is the axis's motion" in said(result)


def test_a_swing_without_a_pause_is_repeated_without_one(document):
    rig = Rig(document, LYING, kind="Revolute")
    simulate(rig.assembly, {rig.joint: "0.2 - 0.2*cos(pi*time)"}, 2)
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(WEIGHT_NM + INERTIA * 0.2 * math.pi**2, rel=5e-4)
    assert result.case.cycle.moving_s == pytest.approx(2) and "There is no pause" in said(result)


def test_one_at_three_times_the_speed_limit_never_passes(document):
    rig = Rig(document, kind="Revolute")
    simulate(rig.assembly, {rig.joint: TOO_FAST}, 1)
    alone = only_result(document)
    assert (alone.verdict, alone["max_speed"].demand) == ("fail", pytest.approx(119 * 16 * RPM))

    motion = add_motion(rig.gearbox, MOVES)
    beside = only_result(document)
    assert (beside.verdict, top_rpm(beside)) == ("inconclusive", pytest.approx(10))
    assert "'Demo' moves 'Arm on Drive' at up to 152.8 rpm" in open_items(beside) and "would fail" in open_items(beside)

    motion.Simulation = "Ignore"
    ignored = only_result(document)
    assert ignored.verdict == "pass" and "'Demo' moves 'Arm on Drive', and is ignored" in said(ignored)

    motion.Simulation = "Use"
    used = only_result(document)
    assert (used.verdict, top_rpm(used)) == ("fail", pytest.approx(16 * RPM))
    assert "as the user chose" in said(used) and "takes the place of the moves" in said(used)


def test_a_harmless_animation_leaves_a_pass(document):
    rig = running_rig(document, kind="Revolute")
    before = only_result(document)
    simulation = simulate(rig.assembly, {rig.joint: "time"}, 5)
    for formula in ("0.5*time", "sin(time)", "rampstep(time,1,0,3,pi/2)", "0.1*time^2", "0.3", "2*sin(time)"):
        simulation.Group[0].Formula = formula
        result = only_result(document)
        assert result.verdict == "pass" and "it was run too, and fails no check" in said(result), formula
        assert result["peak_torque"].demand == before["peak_torque"].demand


def test_an_animation_that_cannot_be_shown_to_be_harmless_is_named(document):
    rig = running_rig(document, kind="Revolute")  # 12.6 rpm
    simulation = simulate(rig.assembly, {rig.joint: "time"}, 2)
    for formula, cause in {
        "rampstep(time,0.5,0,1,1)": "would be faster than in its own motion and have no ramp",
        "piecewise(time,functions(0,0.4),transitions(1))": "would jump from one position to another at 1 s",
        "0.005*sin(100*pi*time)": "torque would fail",
        "arctan(time)": "the formula for 'Arm on Drive' has 'arctan'",
        "2 time": "lacks an operator before 'time'",
        "1/(time-1)": "has no finite position, speed or acceleration at 1 s",
    }.items():
        simulation.Group[0].Formula = formula
        result = only_result(document)
        assert result.verdict == "inconclusive" and cause in open_items(result), formula


def test_a_pose_beyond_the_moves_counts(document):
    """The arm hangs, and its moves keep it near there. Lifted, its weight is too much."""
    rig = Rig(document, LYING, centre=(0, -500, 50), kind="Revolute")
    add_mass(rig.gearbox, (rig.arm, ""), 250, "Payload")
    add_motion(rig.gearbox, (MoveRow("Out", 12, 1, 2), MoveRow("Back", -12, 1, 2)))
    simulation = simulate(rig.assembly, {rig.joint: "0.05*sin(time/2)"}, 30)
    assert only_result(document).verdict == "pass"
    simulation.Group[0].Formula = "0.05*time"
    assert "torque would fail" in open_items(only_result(document))


def test_a_typed_inertia_is_not_lost(document):
    rig = running_rig(document, kind="Revolute")
    simulate(rig.assembly, {rig.joint: "0.1*sin(3*pi*time)"}, 2)
    assert only_result(document).verdict == "pass"
    rig.gearbox.CaseSettings = ["load_inertia: 200 kg m2"]
    assert "torque would fail" in open_items(only_result(document))
    add_motion(rig.gearbox, Simulation="Use")
    assert "Give them all that the load_inertia" in open_items(only_result(document))


def test_a_motion_without_its_ramps_is_no_pass(document):
    rig = Rig(document, kind="Revolute")
    simulation = simulate(rig.assembly, {rig.joint: "time"}, 4)
    for formula, cause in {
        "rampstep(time,1,0,3,1)": "the speed jumps at 1 s",
        "0.1*time^2": "starts at 0 rpm and ends at 7.639 rpm",
        "time": "never rests, so the torque to start is unknown",
    }.items():
        simulation.Group[0].Formula = formula
        result = only_result(document)
        assert result.verdict == "inconclusive" and cause in open_items(result), formula
    add_motion(rig.gearbox, Simulation="Use")
    result = only_result(document)
    assert not open_items(result) and "It is taken to run on" in said(result)
    assert result["mean_speed"].status == "consult"


def test_of_several_simulations_none_is_lost(document):
    rig = Rig(document, kind="Revolute")
    simulate(rig.assembly, {rig.joint: "0.2*time"}, 2, label="Show")
    simulate(rig.assembly, {rig.joint: index_step(math.pi / 2)}, 6, label="Work")
    result = only_result(document)
    assert (result.verdict, top_rpm(result)) == ("pass", pytest.approx(7.5))
    assert "'Work' moves" in said(result) and "'Show' moves" in said(result)
    simulate(rig.assembly, {rig.joint: "0.003*sin(150*pi*time)"}, 0.2, label="Rattle")
    assert INERTIA * 0.003 * (150 * math.pi) ** 2 > only_result(document)["peak_torque"].limit
    assert "'Rattle' moves" in open_items(only_result(document))


def test_what_moves_nothing_is_said(document):
    rig = running_rig(document, kind="Revolute")
    spare = rig.on_face("OutputFace", rig.arm, "Revolute")
    simulation = simulate(rig.assembly, {spare: TOO_FAST, rig.joint: ""}, 1)
    spare.Suppressed = True
    result = only_result(document)
    assert result.verdict == "pass" and "its joint is suppressed" in said(result) and "no formula" in said(result)
    document.removeObject(spare.Name)
    assert "it has no hinge or slide" in said(only_result(document))
    add_motion(rig.gearbox, Simulation="Use")
    assert "is set to use a simulation, but none moves it" in open_items(only_result(document))
    simulation.Group[1].Formula = "sin(time)"
    simulation.bTimeEnd = 0
    assert "runs from 0 to 0 s" in open_items(only_result(document))


def test_a_motion_that_its_joint_cannot_make_is_named(document):
    rig = running_rig(document, kind="Revolute")
    simulation = simulate(rig.assembly, {rig.joint: "0.1*time"}, 1)
    simulation.Group[0].MotionType = "Linear"
    assert "slides a joint that is no slider joint" in open_items(only_result(document))
    simulation.Group[0].MotionType, simulation.Group[0].Formula = "Angular", "pi/2"
    assert "is drawn a quarter turn from where" in open_items(only_result(document))
    simulation.Group[0].Formula = "0.1*time"
    add_formula(rig.assembly, simulation, rig.joint, TOO_FAST)
    assert "also moves 'Arm on Drive' on that axis" in open_items(only_result(document))


def test_a_pulley_on_the_input_is_not_taken_for_the_output(document):
    rig = running_rig(document)
    joint = rig.on_face("InputFace", rig.cube("Pulley", (0, 0, -300)), "Revolute")
    simulate(rig.assembly, {joint: "150*time"}, 0.1)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "turns the gearbox's input" in open_items(result)


def test_a_door_beside_the_machine_changes_nothing(document):
    rig = running_rig(document)
    door = rig.join(rig.base, rig.cube("Door", (0, -900, -100)), "Revolute")
    simulate(rig.assembly, {door: "exp(time)"}, 1)
    result = only_result(document)
    assert result.verdict == "pass" and "'Door on Base', which no gearbox feels" in said(result)


def on_a_track(document):
    """The arm hangs from a gearbox that rides along X."""
    assembly = add_assembly(document)
    bed, carriage = cube(assembly, "Bed", (0, 500, 300)), cube(assembly, "Carriage", (0, 0, -200), LYING)
    gearbox = place_gearbox(assembly, "F4CF-DA25-119", "Drive", LYING)
    ground(assembly, bed)
    bolt(assembly, gearbox, "HousingFace", carriage)
    bolt(assembly, gearbox, "OutputFace", cube(assembly, "Arm", (0, -500, 50), LYING))
    add_motion(gearbox, [MoveRow("Hold", dwell_s=2)])
    return assembly, add_joint(assembly, "Slider", (bed, "Face2"), (carriage, "Face1"))


def test_a_simulated_track_shakes_what_rides_on_it(document):
    assembly, track = on_a_track(document)
    simulation = simulate(assembly, {track: "400*cos(pi*time)"}, 2)
    assert only_result(document)["peak_torque"].demand == pytest.approx(CUBE_KG * 0.5 * 0.4 * math.pi**2, rel=5e-4)
    simulation.Group[0].Formula = "rampstep(time,0.5,0,1.5,400)"
    assert "the speed jumps at 0.5 s" in open_items(only_result(document))

    settings = add_joint_motion(track, [MoveRow("Out", 500, 1), MoveRow("Back", -500, 1)])
    assert not open_items(only_result(document))
    simulation.Group[0].Formula = "400*cos(10*pi*time)"
    assert "torque would fail" in open_items(only_result(document))
    settings.Simulation = "Use"
    assert only_result(document)["peak_torque"].demand == pytest.approx(CUBE_KG * 0.5 * 40 * math.pi**2, rel=5e-4)


def geared(document):
    """A cube on a ring that turns at a quarter of the pinion's speed."""
    rig = Rig(document, centre=(0, 0, 50), kind="Revolute")
    post, table = rig.cube("Post", (350, 0, -50)), rig.cube("Table", (350, 0, 50))
    ground(rig.assembly, post)
    rig.ring, rig.table = rig.join(post, table, "Revolute"), table
    mesh = add_joint(rig.assembly, "Gears", (rig.arm, "Face5"), (table, "Face5"))
    mesh.Offset2, mesh.Distance, mesh.Distance2 = placement(), 70, 280  # the pinion's corners are its rim
    return rig


def test_a_simulated_ring_turns_the_gearbox_through_its_stage(document):
    rig = geared(document)
    simulation = simulate(rig.assembly, {rig.ring: index_step(math.pi / 8, ramp_s=0.5)}, 6)
    result, top = only_result(document), math.pi / 8 / 2.5
    assert (result.verdict, top_rpm(result)) == ("pass", pytest.approx(4 * top * RPM))
    assert result["peak_torque"].demand == pytest.approx(CUBE_KGM2 * top / 0.5 * (4 + 1 / 4))
    *_, (_, moved) = frames(rig.assembly, simulation, rig.arm)
    (axis,) = evaluate(document).axes
    assert moved.Rotation.isSame(placement(degrees=math.degrees(axis.drive.plan.profile.advance)).Rotation, 1e-9)

    simulation.Group[0].Formula = "rampstep(time,1,0,3,pi/8)"
    assert "the speed jumps at 1 s" in open_items(only_result(document))
    motion = add_motion(rig.gearbox, MOVES)
    assert only_result(document).verdict == "pass"  # 7.5 rpm at the gearbox
    simulation.Group[0].Formula = "pi*time"
    assert "speed would fail" in open_items(only_result(document))
    motion.Simulation = "Use"
    assert top_rpm(only_result(document)) == pytest.approx(120)


def test_a_simulated_slider_turns_its_crank(document):
    """The crank of 100 mm stands across the line of the slider, which is 400 mm from the axis."""
    rig = Rig(document, centre=(0, 100, 50), kind="Revolute")
    rod, slider = rig.cube("Rod", (0, 100, 150)), rig.cube("Slider", (400, 0, 250))
    rig.join(rig.arm, rod, "Revolute")
    add_joint(rig.assembly, "Revolute", (slider, "Face5"), (rod, "Face6"))
    guide = add_joint(rig.assembly, "Slider", (slider, "Face1"), (rig.base, "Face1"))
    simulation = simulate(rig.assembly, {guide: "30 - 30*cos(pi*time)"}, 2)
    document.recompute()
    travel_mm = max((moved.Base.x for _, moved in frames(rig.assembly, simulation, slider)), key=abs)
    assert abs(travel_mm) == pytest.approx(60)
    x = 400 + travel_mm
    turn = math.acos((x**2 + 100**2 - (400**2 + 100**2)) / (2 * 100 * x)) - math.pi / 2
    assert not open_items(only_result(document))
    (axis,) = evaluate(document).axes
    assert max(axis.drive.plan.profile.angles, key=abs) == pytest.approx(turn, rel=1e-5)

    simulation.Group[0].Formula = "300 - 300*cos(pi*time)"
    assert "cannot be made" in open_items(only_result(document))


def test_a_simulation_of_two_axes_moves_both(document):
    rig = Rig(document, centre=(0, 0, 50), kind="Revolute")
    frame = placement(0, 0, 400) * LYING
    wrist = place_gearbox(rig.assembly, "F4CF-DA15-119", "Wrist", frame)
    bolt(rig.assembly, wrist, "HousingFace", rig.arm)
    hand = cube(rig.assembly, "Hand", (500, 0, 50), frame)
    upper = add_joint(rig.assembly, "Revolute", (wrist, element(wrist, "OutputFace")), (hand, "Face5"))
    simulation = simulate(rig.assembly, {rig.joint: "sin(pi*time/2)", upper: "0.1 - 0.1*cos(pi*time)"}, 4)
    found = results(document)
    assert [top_rpm(found[name]) for name in ("Drive", "Wrist")] == pytest.approx([15, 3], rel=1e-4)
    assert not any(map(open_items, found.values()))

    add_motion(rig.gearbox, MOVES)
    add_motion(wrist, MOVES)
    simulation.Group = simulation.Group[:1]
    assert all("it was run too" in said(at) and not open_items(at) for at in results(document).values())
    simulation.Group[0].Formula = "12*sin(2*pi*time)"  # 22 kN on the hand
    assert "would fail" in open_items(results(document)["Wrist"])


def test_a_sub_assemblys_simulation_counts_wherever_that_appears(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    rig = Rig(unit, kind="Revolute")
    simulate(rig.assembly, {rig.joint: index_step(math.pi / 2)}, 6)
    unit.recompute()
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Line.FCStd"))
    line = add_assembly(document)
    ground(line, link_to(document, rig.assembly, "Left", placement(-3000), line))
    right = line.newObject("Assembly::AssemblyLink", "Right")
    right.LinkedObject, right.Rigid = rig.assembly, False
    document.recompute()
    ground(line, next(at for at in right.Group if at.getLinkedObject() is rig.base))
    assert [top_rpm(result) for result in results(document).values()] == pytest.approx([7.5, 7.5])

    (copy,) = (
        at for at in right.OutListRecursive if at.Document is document and getattr(at, "JointType", "") == "Revolute"
    )
    simulate(line, {copy: index_step(40)}, 6, label="Rush")
    found = {label.split()[0]: result for label, result in results(document).items()}
    assert found["Left"].verdict == "pass" and "'Rush' moves" in open_items(found["Right"])


def test_reading_changes_nothing_and_needs_no_window(document, tmp_path, monkeypatch):
    rig = Rig(document, LYING, kind="Revolute")
    simulate(rig.assembly, {rig.joint: "0.2 - 0.2*cos(pi*time)"}, 2)
    document.recompute()
    monkeypatch.setitem(sys.modules, "CommandCreateSimulation", None)  # as it cannot be imported there
    opened = reopened(document, tmp_path / "swing.FCStd")
    assert opened.Simulation.Proxy is None
    before = stored_state(opened)
    (axis,) = evaluate(opened).axes
    assert stored_state(opened) == before
    assert axis.result["peak_torque"].demand == pytest.approx(CUBE_KG * G / 2 + INERTIA * 0.2 * math.pi**2, rel=5e-4)
