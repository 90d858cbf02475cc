"""Poses, moves and stops of small machines, against closed forms."""

import math
from pathlib import Path

import FreeCAD
import numpy as np
import pytest
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, INERTIA, LYING, WEIGHT_NM, Rig, cube, particles, two_axes
from cyclo_test_support import (
    CYCLE,
    G,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placement,
    reopened,
    results,
)

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import bolt
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force, add_mass, add_torque
from cyclo_cad_freecad.objects.motion import MOVES, MoveRow, add_motion, add_part_mass
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate

OUT_AND_BACK = (MoveRow("Out", 90, 1.2, 2), MoveRow("Back", -90, 1.2, 2))
SPEED = math.pi / 2 / 0.8
ACCELERATION = SPEED / 0.4


def peak(document):
    return only_result(document)["peak_torque"].demand


def test_an_arm_drawn_upright_is_checked_over_its_range(document):
    made = Rig(document, LYING, (0, 500, 50))
    set_cycle(made.gearbox, CYCLE)
    assert peak(document) == pytest.approx(100 + WEIGHT_NM)
    motion = add_motion(made.gearbox, Sweep="Range", RangeFromDeg=30, RangeToDeg=-10)
    assert peak(document) == pytest.approx(100 + WEIGHT_NM / 2)
    motion.RangeFromDeg = -4
    assert only_result(document)["stroke"].status == "consult"


def test_what_fails_only_in_a_turn_that_nobody_stated_is_undecided(document):
    made = Rig(document, LYING, (0, 500, 50))
    set_cycle(made.gearbox, CYCLE)
    add_part_mass(made.arm, 200)
    result = only_result(document)
    assert result.verdict == "inconclusive" and "over a whole turn the mean torque would fail: 1081" in open_items(
        result
    )
    motion = add_motion(made.gearbox, Sweep="Range", RangeFromDeg=0, RangeToDeg=360)
    assert only_result(document).verdict == "fail"
    motion.Sweep = "As drawn"
    assert (only_result(document).verdict, only_result(document).case.basis) == ("pass", "static")


def test_posing_the_output_moves_the_parts_and_not_the_range(document):
    made = Rig(document, LYING, (0, 500, 50))
    add_motion(made.gearbox, [MoveRow("Out", 20, 1, 2), MoveRow("Back", -20, 1, 2)], StartAngleDeg=10)
    before = peak(document)
    made.gearbox.OutputAngle = 30
    result = live.current(document).gearboxes[0].result
    assert tuple(made.arm.Placement.Base) == pytest.approx((-250, -50, 500 * math.sqrt(0.75)))
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(before))


@pytest.mark.parametrize("kind", ["Fixed", "Revolute"])
def test_parts_that_have_not_followed_the_output_do_not_shift_the_moves_unnoticed(document, kind):
    made = Rig(document, LYING, (0, 500, 50), kind=kind)
    add_motion(made.gearbox, OUT_AND_BACK)
    made.gearbox.OutputAngle = 150
    document.recompute()
    made.arm.Placement = LYING * placement(degrees=-30) * placement(0, 500, 50)
    assert "has not followed the OutputAngle" in open_items(only_result(document))


def test_moves_give_inertia_friction_process_and_centrifugal_loads(document):
    made = Rig(document)
    add_motion(made.gearbox, [OUT_AND_BACK[0]._replace(process_torque_nm=25), OUT_AND_BACK[1]], FrictionTorque=10)
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(INERTIA * ACCELERATION + 35)
    outwards, along = (CUBE_KG * 0.5 * rate * (0.05 + 0.1085) for rate in (SPEED**2, ACCELERATION))
    assert result["output_moment"].demand == pytest.approx(math.hypot(WEIGHT_NM + outwards, along))
    assert (result.verdict, result.case.basis) == ("pass", "dynamic")


@pytest.mark.parametrize("step", [90, 40, 7.3])
def test_a_move_that_does_not_return_is_followed_all_the_way_round(document, step):
    made = Rig(document, LYING, (0, -500, 50))
    add_motion(made.gearbox, [MoveRow("Index", step, 60, 70)])
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(WEIGHT_NM, rel=1e-3)
    assert result.case.cycle.total_s == pytest.approx(130)
    assert "does not end where it starts" in " ".join(result.case.notes)


def test_the_range_beyond_the_moves_counts_at_rest(document):
    made = Rig(document, LYING, (0, -500, 50))
    moves = [MoveRow("Out", 30, 60, 70), MoveRow("Back", -30, 60, 70)]
    motion = add_motion(made.gearbox, moves)
    assert peak(document) == pytest.approx(WEIGHT_NM / 2, rel=1e-3)
    mean = only_result(document)["mean_torque"].demand
    motion.Sweep, motion.RangeFromDeg, motion.RangeToDeg = "Range", -100, 0
    assert (peak(document), only_result(document)["mean_torque"].demand) == pytest.approx((WEIGHT_NM, mean))


@pytest.mark.parametrize("declared", [True, False])
def test_the_housing_can_turn_on_a_fixed_flange(document, declared):
    made = Rig(document, centre=(0, 0, 50))
    document.Ground.ObjectToGround = made.arm
    made.gearbox.FixedMember = "Flange" if declared else "Housing"
    add_motion(made.gearbox, OUT_AND_BACK)
    result = only_result(document)
    masses, points = particles(made.gearbox, 7.6)
    own = masses @ [point.x**2 + point.y**2 for point in points] / 1e6
    assert result["peak_torque"].demand == pytest.approx((CUBE_KG * 0.09 + CUBE_KGM2 + own) * ACCELERATION, rel=1e-6)
    assert result["max_speed"].demand == pytest.approx(
        18.75 * (119 + result.gearbox.facts.number("housing_ratio_offset").value)
    )
    assert result.case.output_load.axial_n == pytest.approx((CUBE_KG + 7.6) * G)  # hanging from the flange pulls it
    outwards, along = (CUBE_KG * 0.3 * rate * (0.1085 - 0.1) for rate in (SPEED**2, ACCELERATION))
    assert result["output_moment"].demand == pytest.approx(math.hypot(CUBE_KG * G * 0.3 + outwards, along), rel=1e-4)
    assert result.case.fixed == "flange" and ("hold the flange still" in open_items(result)) != declared
    assert (result.verdict == "pass") == declared


def test_a_turning_housing_goes_the_other_way(document):
    made = Rig(document, LYING, (0, 0, 50))
    made.base.Placement = LYING * placement(300, -300, -100)
    document.removeObject(made.mount.Name)
    bolt(made.assembly, made.gearbox, "HousingFace", made.base)
    document.Ground.ObjectToGround = made.arm
    set_cycle(made.gearbox, CYCLE)
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=45, RangeToDeg=45)
    assert peak(document) == pytest.approx(100, abs=0.01)


@pytest.mark.parametrize(("direction_in", "torque"), [("Assembly", 500 * math.sqrt(0.75)), ("Part", 0)])
def test_a_force_stays_in_space_or_turns_with_its_part(document, direction_in, torque):
    made = Rig(document)
    set_cycle(made.gearbox, CYCLE)
    add_force(made.gearbox, (made.arm, ""), 1000, (1, 0, 0), DirectionIn=direction_in, Segments=["Rest"])
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=0, RangeToDeg=60)
    assert only_result(document).case.cycle.torques_nm == pytest.approx([100, torque], abs=1e-6)


def test_a_payload_has_inertia_in_the_moves_that_carry_it(document):
    made = Rig(document)
    add_motion(made.gearbox, OUT_AND_BACK)
    load = add_mass(made.gearbox, (made.arm, ""), 40, Segments=["Back"])
    cycle = only_result(document).case.cycle
    out, back = (np.abs(cycle.torques_nm[sign * cycle.output_rpm > 0]).max() for sign in (1, -1))
    assert (out, back) == pytest.approx((INERTIA * ACCELERATION, (INERTIA + 10) * ACCELERATION))
    load.Segments = ["Return"]
    assert "no such move" in open_items(only_result(document))


def test_a_load_on_a_part_that_stands_still_is_doubted(document):
    made = Rig(document)
    add_motion(made.gearbox, OUT_AND_BACK)
    add_force(made.gearbox, (made.base, ""), 100, label="Belt")
    assert "'Belt' sits on 'Base', which 'Drive' does not carry" in open_items(only_result(document))


def test_angles_from_a_file_beside_the_document_give_what_the_moves_give(document, tmp_path):
    made = Rig(document)
    times = np.arange(0, 3001) / 1000
    ramps = sum(sign * np.maximum(times - start, 0) ** 2 for sign, start in ((1, 0), (-1, 0.4), (-1, 0.8), (1, 1.2)))
    rows = np.column_stack([times, times, np.where(times < 1.2, ramps * ACCELERATION / 2, math.pi / 2)])
    np.savetxt(tmp_path / "path.csv", rows, delimiter=",", header="time [s],J1 [deg],J2 [rad]", comments="")
    motion = add_motion(made.gearbox, AnglesFile="path.csv", AnglesColumn="J2")
    document.saveAs(str(tmp_path / "rig.FCStd"))
    result = only_result(document)
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(INERTIA * ACCELERATION))
    assert result["mean_speed"].demand == pytest.approx(12.5 * 119, rel=2e-3)
    motion.AnglesFile = "lost.csv"
    assert "lost.csv: cannot read" in open_items(only_result(document))


def test_a_stop_takes_the_worst_weight_the_loads_of_a_stop_and_the_inertia(document):
    made = Rig(document, LYING, (0, -500, 50))
    motion = add_motion(made.gearbox, OUT_AND_BACK, StopBy="Time", StopTime=0.05)
    assert only_result(document)["emergency_torque"].demand == pytest.approx(INERTIA * SPEED / 0.05 + WEIGHT_NM)
    before = peak(document)
    add_torque(made.gearbox, (made.arm, ""), 300, (0, 1, 0), When="Emergency stop")
    result = only_result(document)
    assert result["emergency_torque"].demand == pytest.approx(INERTIA * SPEED / 0.05 + WEIGHT_NM + 300)
    assert result["peak_torque"].demand == pytest.approx(before)
    motion.StopBy = "Brake"
    result = only_result(document)
    assert result.verdict == "inconclusive" and "motor's inertia" in result["emergency_torque"].note


def stacked(document, offset=0):
    """Two upright axes: the second rides on the first, `offset` from its axis, and carries a cube 500 mm out."""
    return two_axes(document, placement(offset, 0, 200), (500, 0, 50))


def test_a_load_on_the_last_axis_reaches_the_first_once_and_in_its_worst_pose(document):
    made = stacked(document, offset=-300)
    for gearbox in (made.gearbox, made.upper):
        set_cycle(gearbox, CYCLE)
    add_force(made.upper, (made.hand, ""), 200, label="Press")
    lower = results(document)["Drive"]
    assert lower["output_axial"].demand == pytest.approx((2 * CUBE_KG + 4.7) * G + 200)
    assert lower["output_moment"].demand == pytest.approx((CUBE_KG * G + 200) * 0.8 + 4.7 * G * 0.3, rel=1e-4)
    assert "motion of 'Upper' are not in these loads" in " ".join(lower.warnings)
    verified = evaluate(document).gearboxes[0]
    shares = verified.contributions(verified.result["output_moment"])
    assert [share[:2] for share in shares[:2]] == [
        ("Press", pytest.approx(160)),
        ("Hand", pytest.approx(CUBE_KG * G * 0.8)),
    ]
    add_force(made.gearbox, (made.hand, ""), 200, label="Press again")
    assert "are alike and all count" in " ".join(results(document)["Drive"].warnings)


@pytest.mark.parametrize("designation", ["F4CF-DA25-119", "F1C-A35-119", "F3C-A35G-119", "ECY-107-100", "CHH-6135-29"])
def test_no_single_pose_is_worse_for_any_check_than_the_sweep_finds(document, designation):
    gearbox = gearbox_with_cycle(document, designation)
    gearbox.Placement = placement(axis=(1, 0.3, 0), degrees=55)
    gearbox.RequiredLifeHours = 5000
    arm = cube(document.addObject("App::Part", "Tool"), "Arm", (30, 10, 30), gearbox.Placement)
    add_force(gearbox, (arm, ""), 150, (1, -2, 0.2), DirectionIn="Part")
    motion = add_motion(gearbox, Carries=[arm], Sweep="Range", RangeFromDeg=-170, RangeToDeg=100)
    swept = {check.id: check.utilisation for check in only_result(document).checks if check.demand and check.limit}
    worst = {}
    for angle in range(-170, 101, 5):
        motion.RangeFromDeg = motion.RangeToDeg = angle
        for check in evaluate(document).gearboxes[0].result.checks:
            if check.id in swept and check.utilisation is not None:
                worst[check.id] = max(worst.get(check.id, 0), check.utilisation)
    assert any(name.startswith("output") for name in worst)
    for name, utilisation in worst.items():
        assert utilisation * (1 - 1e-4) <= swept[name] <= utilisation * 1.01, name


def test_process_and_holding_torques_reach_the_axis_below_but_friction_does_not(document):
    made = stacked(document)
    add_motion(made.gearbox, [MoveRow("Stand", dwell_s=6.4)])
    moves = [OUT_AND_BACK[0]._replace(process_torque_nm=25), OUT_AND_BACK[1]]
    motion = add_motion(made.upper, moves, FrictionTorque=10)
    assert results(document)["Drive"]["peak_torque"].demand == pytest.approx(INERTIA * ACCELERATION + 25)
    MOVES.store(motion, [OUT_AND_BACK[0]._replace(holding_torque_nm=80), OUT_AND_BACK[1]])
    for size in (30, -30):
        load = add_torque(made.gearbox, (made.arm, ""), size)
        assert results(document)["Drive"]["peak_torque"].demand == pytest.approx(110)
        document.removeObject(load.Name)


def test_the_stop_of_one_axis_loads_the_other(document):
    made = stacked(document)
    add_motion(made.gearbox, OUT_AND_BACK, StopBy="Time", StopTime=0.05)
    add_motion(made.upper, OUT_AND_BACK, StopBy="Time", StopTime=0.1)
    expected = INERTIA * (SPEED / 0.1 + SPEED / 0.05 + ACCELERATION)
    assert results(document)["Upper"]["emergency_torque"].demand == pytest.approx(expected)


@pytest.mark.parametrize(
    ("lower", "upper", "message"),
    [
        (OUT_AND_BACK, [MoveRow("Spin", 360, 3.2)], None),
        (OUT_AND_BACK, [MoveRow("Spin", 360, 3)], "cycles differ in length ('Drive' 6.4 s, 'Upper' 3 s)"),
        (OUT_AND_BACK, [], "'Upper' has no moves"),
        (OUT_AND_BACK, [MoveRow("Spin", 360, 0)], "in move 1, give an angle with its time"),
        ([MoveRow("Creep", 0.37, 1, 2)], [MoveRow("Creep", 0.41, 1, 2)], "never come back"),
        (OUT_AND_BACK, [MoveRow("Spin", 1e7, 6.4)], "limit of 500000 samples"),
    ],
)
def test_axes_whose_motions_can_meet_in_any_way_are_left_open(document, lower, upper, message):
    made = stacked(document)
    add_motion(made.gearbox, lower)
    add_motion(made.upper, upper)
    items = open_items(results(document)["Drive"])
    assert message in items if message else not items


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"FrictionTorque": -5}, "cannot be negative"),
        ({"StopBy": "Time"}, "StopTime must be above 0 s"),
        ({"AnglesFile": "path.csv"}, "only one of"),
        ({"StartAngleDeg": math.nan}, "not a number"),
    ],
)
def test_a_motion_that_cannot_be_read_never_passes(document, settings, message):
    add_motion(Rig(document).gearbox, OUT_AND_BACK, **settings)
    result = only_result(document)
    assert result.verdict == "inconclusive" and message in open_items(result)


def test_a_typed_cycle_beside_moves_is_not_dropped(document):
    made = Rig(document)
    set_cycle(made.gearbox, CYCLE)
    add_motion(made.gearbox, OUT_AND_BACK)
    assert "only one of" in open_items(only_result(document))


def test_each_link_to_an_assembly_moves_in_its_own_gravity(document):
    made = Rig(document)
    add_motion(made.gearbox, [MoveRow("Turn", 360, 200, 300)])
    link_to(document, made.assembly, where=placement(2000) * LYING)
    found = sorted(result["peak_torque"].demand for result in results(document).values())
    assert found == pytest.approx([0, WEIGHT_NM], abs=0.01)


def test_moves_take_expressions_and_survive_saving(document, tmp_path):
    made = Rig(document)
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=1.2 s")
    sheet.recompute()
    motion = add_motion(made.gearbox, [MoveRow("Twice round", 720, "Sheet.A1 * 8", 10, "Sheet.A1", "s-curve")])
    name = motion.Name
    again = reopened(document, tmp_path / "rig.FCStd")
    try:
        assert peak(again) == pytest.approx(INERTIA * 2 * 4 * math.pi / 8.4 / 1.2)
        again.getObject(name).CycloFormat = 2
        with pytest.raises(InputError, match="later release"):
            evaluate(again)
    finally:
        FreeCAD.closeDocument(again.Name)


def test_a_document_of_format_1_still_gives_its_figures():
    saved = FreeCAD.openDocument(str(Path(__file__).parents[2] / "data" / "motion-format-1.FCStd"))
    try:
        result = live.current(saved).gearboxes[0].result
    finally:
        FreeCAD.closeDocument(saved.Name)
    inertia = INERTIA * (1 + 20 / CUBE_KG)
    assert result["peak_torque"].demand == pytest.approx(inertia * ACCELERATION + 10)
    assert result["emergency_torque"].demand == pytest.approx(119 * 5 * inertia / (inertia + 119**2 * 8.8e-4))
    assert (result.verdict, result.case.masses_left_out) == ("pass", ("Cable (excluded)",))


@pytest.mark.parametrize(("segment", "known"), [("Out", True), ("Gone", False)])
def test_a_load_on_the_input_can_name_a_move(document, segment, known):
    made = Rig(document)
    add_motion(made.gearbox, OUT_AND_BACK)
    add_force(
        made.gearbox,
        (made.gearbox, element(made.gearbox, "InputFace")),
        900,
        (1, 0, 0),
        ActsOn="Input",
        Segments=[segment],
    )
    result = only_result(document)
    assert result["input_radial"].demand == (pytest.approx(900) if known else 0)
    assert ("'Gone'" in open_items(result)) != known
