"""What a Motion object says reaches the engine. The mechanics itself is tested in tests/machine."""

import math
from pathlib import Path

import FreeCAD
import numpy as np
import pytest
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, INERTIA, LYING, WEIGHT_NM, Rig, particles, two_axes
from cyclo_test_support import (
    CYCLE,
    G,
    block_at,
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
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force, add_mass, add_torque
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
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


def test_an_annotated_mass_gives_the_same_torque_with_and_without_an_empty_motion(document):
    gearbox = gearbox_with_cycle(document)
    gearbox.Placement = LYING
    add_mass(gearbox, (block_at(document, 0, -50, -500), ""), 40)
    before = only_result(document)
    add_motion(gearbox)
    assert only_result(document).to_json() == before.to_json()
    assert (before["peak_torque"].demand, before.case.basis) == (pytest.approx(100 + 40 * G * 0.5), "swept")


def test_a_range_is_counted_from_the_output_s_zero_however_it_is_posed(document):
    made = Rig(document, LYING, (0, -500, 50))
    set_cycle(made.gearbox, CYCLE)
    motion = add_motion(made.gearbox, Sweep="Range", RangeFromDeg=-10, RangeToDeg=30)
    made.gearbox.OutputAngle = 20
    assert live.current(document).gearboxes[0].result["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM / 2)
    motion.Sweep = "As drawn"
    assert peak(document) == pytest.approx(100 + WEIGHT_NM * math.sin(math.radians(20)))


def test_moves_that_cannot_be_read_are_open_on_the_axis_below_too(document):
    made = two_axes(document, placement(0, 0, 200), (500, 0, 50))
    add_motion(made.gearbox, OUT_AND_BACK)
    add_motion(made.upper, [MoveRow("Spin", 360, 0)])
    assert "in move 1, give an angle with its time" in open_items(results(document)["Drive"])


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
    assert (out, back) == pytest.approx((INERTIA * ACCELERATION, (INERTIA + 10 + 40 * 0.1**2 / 6) * ACCELERATION))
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
    on_the_way_down_nm = INERTIA * SPEED / 0.05 + WEIGHT_NM * math.sin(math.radians(67.5))  # where the ramp ends
    assert only_result(document)["emergency_torque"].demand == pytest.approx(on_the_way_down_nm)
    before = peak(document)
    add_torque(made.gearbox, (made.arm, ""), 300, (0, 1, 0), When="Emergency stop")
    result = only_result(document)
    assert result["emergency_torque"].demand == pytest.approx(on_the_way_down_nm + 300)
    assert result["peak_torque"].demand == pytest.approx(before)
    motion.StopBy = "Brake"
    result = only_result(document)
    assert result.verdict == "inconclusive" and "motor's inertia" in result["emergency_torque"].note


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
        again.getObject(name).CycloFormat = 7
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
    assert result["input_radial"].demand == pytest.approx(900)
    assert ("'Gone'" in open_items(result)) != known
