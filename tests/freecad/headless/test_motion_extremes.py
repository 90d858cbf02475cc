"""Typed figures, ranges, repeats and stops each take the worst of what the assembly's masses add."""

import math

import Mesh
import pytest
from cyclo_test_motion import CUBE_KG, INERTIA, LYING, WEIGHT_NM, Rig, cube, two_axes
from cyclo_test_support import CYCLE, G, gearbox_with_cycle, only_result, open_items, placement, results

from cyclo_cad_freecad import live
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force, add_torque
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion, add_part_mass

SPEED = math.pi / 2 / 0.8  # of 90 degrees in 1.2 s


def hanging(document, **motion):
    """The arm hangs straight down, and its torque is WEIGHT_NM x sin(angle)."""
    made = Rig(document, LYING, (0, -500, 50))
    set_cycle(made.gearbox, CYCLE)
    add_motion(made.gearbox, **motion)
    return made


@pytest.mark.parametrize("end", [30, -30])
def test_the_worst_weight_comes_on_top_of_a_typed_peak_and_stop(document, end):
    made = hanging(document, Sweep="Range", RangeFromDeg=0, RangeToDeg=end)
    assert only_result(document)["emergency_torque"].status == "not_requested"
    made.gearbox.CaseSettings = ["peak_torque: 400 Nm", "emergency_stop_torque: 900 Nm"]
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(400 + WEIGHT_NM / 2)
    assert result["emergency_torque"].demand == pytest.approx(900 + WEIGHT_NM / 2)


def test_a_load_of_a_stop_asks_for_that_check_by_itself(document):
    made = hanging(document, Sweep="As drawn")
    add_force(made.gearbox, (made.arm, ""), 100, (0, 1, 0))
    assert only_result(document)["emergency_torque"].status == "not_requested"
    add_torque(made.gearbox, (made.arm, ""), 300, (0, 1, 0), When="Emergency stop")
    assert only_result(document)["emergency_torque"].demand == pytest.approx(300)


def test_a_range_is_counted_from_the_output_s_zero_however_it_is_posed(document):
    made = hanging(document, Sweep="Range", RangeFromDeg=-10, RangeToDeg=30)
    made.gearbox.OutputAngle = 20
    assert live.current(document).gearboxes[0].result["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM / 2)


@pytest.mark.parametrize("drawn", [0, -120, 170])
@pytest.mark.parametrize("side", [1, -1])
def test_a_whole_turn_reaches_both_sides(document, side, drawn):
    made = hanging(document)
    add_torque(made.gearbox, (made.arm, ""), 50, (0, side, 0))
    made.gearbox.OutputAngle = drawn
    assert live.current(document).gearboxes[0].result["peak_torque"].demand == pytest.approx(150 + WEIGHT_NM)


@pytest.mark.parametrize("step", [90, -90, 135])
def test_the_repeat_that_wears_most_stands_for_the_cycle(document, step):
    made = Rig(document, LYING, (0, -500, 50))
    add_motion(made.gearbox, [MoveRow("Index", step, 200, 300, 0.5)], StartAngleDeg=-step / 2)
    middle = [math.radians(90 + step * (share / 1000 - 0.4995)) for share in range(1000)]
    heaviest = WEIGHT_NM * (sum(abs(math.sin(angle)) ** 3 for angle in middle) / 1000) ** (1 / 3)
    result = only_result(document)
    assert result["mean_torque"].demand == pytest.approx(heaviest, rel=5e-3)
    assert f"run {360 // math.gcd(360, step)} times" in " ".join(result.case.notes)


@pytest.mark.parametrize("step", [0.137, -0.137])
def test_an_axis_that_creeps_is_followed_round_a_whole_turn(document, step):
    made = Rig(document, LYING, (0, -500, 50))
    add_motion(made.gearbox, [MoveRow("Creep", step, 60, 70)])
    result = only_result(document)
    assert (result["peak_torque"].demand, open_items(result)) == (pytest.approx(WEIGHT_NM, rel=1e-3), "")


@pytest.mark.parametrize(
    ("moves", "angle"),
    [([(-30, 9), (30, 9)], 30), ([(30, 9), (-30, 9)], 30), ([(-45, 18)], 90), ([(45, 18)], 90)],
)
def test_wherever_one_axis_s_moves_go_is_swept_with_the_other_s_range(document, moves, angle):
    made = two_axes(document, placement(0, 0, 200) * LYING, (0, -500, 50))
    add_motion(made.upper, [MoveRow(f"Move {n}", *move, 20 - 20 / len(moves)) for n, move in enumerate(moves)])
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=0, RangeToDeg=90)
    add_force(made.gearbox, (made.hand, ""), 1000, (1, 0, 0))
    # Only with the lower axis at 90 degrees does the hand's reach stand across the force.
    reach_m = 0.5 * math.sin(math.radians(angle))
    assert results(document)["Drive"]["peak_torque"].demand >= 1000 * reach_m


@pytest.mark.parametrize("sign", [1, -1])
def test_a_process_torque_resists_either_way(document, sign):
    made = Rig(document)
    moves = [MoveRow("Out", sign * 90, 1.2, 2, process_torque_nm=25), MoveRow("Back", -sign * 90, 1.2, 2)]
    add_motion(made.gearbox, moves)
    cycle = only_result(document).case.cycle
    steady = cycle.output_rpm * sign > 18.74
    assert sorted(cycle.torques_nm[steady])[steady.sum() // 2] == pytest.approx(sign * 25)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_holding_torque_acts_the_worse_way(document, sign):
    made = Rig(document)
    add_motion(made.gearbox, [MoveRow("Out", 9, 60, 2, holding_torque_nm=80), MoveRow("Back", -9, 60, 2)])
    add_torque(made.gearbox, (made.arm, ""), sign * 30)
    result = only_result(document)
    assert (result["peak_torque"].demand, result.case.cycle.peak_torque_nm) == pytest.approx((110, 110))


@pytest.mark.parametrize(
    ("upper_frame", "angle"), [(placement(0, 0, 200), -90), (placement(0, 0, 400, (1, 0, 0), 180), 90)]
)
def test_a_stop_reaches_the_axis_below_whichever_way_it_turns(document, upper_frame, angle):
    made = two_axes(document, upper_frame, (500, 0, 50))
    add_motion(made.gearbox, [MoveRow("Stand", dwell_s=3.2)])
    made.gearbox.CaseSettings = ["emergency_stop_torque: 100 Nm"]
    add_motion(made.upper, [MoveRow("Turn", angle, 1.2, 2)], StopBy="Time", StopTime=0.1)
    expected = 100 + INERTIA * (SPEED / 0.4 + SPEED / 0.1)
    assert results(document)["Drive"]["emergency_torque"].demand == pytest.approx(expected)


def test_the_inertia_is_that_of_the_furthest_reach_in_the_moves(document):
    made = two_axes(document, placement(0, 0, 200) * LYING, (0, -500, 0))
    add_motion(made.gearbox, [MoveRow("Stand", dwell_s=6.4)])
    add_motion(made.upper, [MoveRow("Out", 90, 1.2, 2), MoveRow("Back", -90, 1.2, 2)])
    assert INERTIA < results(document)["Drive"].case.load_inertia_kgm2 < INERTIA + 0.1


def test_cycles_that_nearly_fit_into_each_other_are_left_open(document):
    made = two_axes(document, placement(0, 0, 200), (500, 0, 50))
    add_motion(made.gearbox, [MoveRow("Spin", 360, 5.8)])
    add_motion(made.upper, [MoveRow("Spin", 360, 3)])
    assert "cycles differ in length" in open_items(results(document)["Drive"])


def test_an_axis_that_indexes_twice_in_the_cycle_ends_twice_as_far(document):
    made = two_axes(document, placement(0, 0, 200), (500, 0, 50))
    add_motion(made.gearbox, [MoveRow("Stand", dwell_s=6)])
    add_motion(made.upper, [MoveRow("Index", 60, 1, 2)])
    assert "run 3 times" in " ".join(results(document)["Drive"].case.notes)


def test_a_carried_weight_acts_where_it_is_on_the_shaft(document):
    gearbox = gearbox_with_cycle(document, "CHH-6135-R2-29")
    gearbox.Placement = LYING
    wheel = cube(document.addObject("App::Part", "Tool"), "Wheel", (0, 0, 60), LYING)
    add_motion(gearbox, Carries=[wheel])
    loads = only_result(document).case.output_load
    assert (loads.radial_n, loads.distance_mm) == (pytest.approx(CUBE_KG * G), pytest.approx(60))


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


@pytest.mark.parametrize(("back", "span"), [(-30, "from 90 to 120 deg"), (30, "over a whole turn")])
def test_the_sweep_of_an_axis_with_moves_is_where_they_go(document, back, span):
    made = two_axes(document, placement(0, 0, 200), (500, 0, 50))
    add_motion(made.upper, [MoveRow("Out", 30, 1, 2), MoveRow("On", back, 1, 2)], StartAngleDeg=90, Sweep="As drawn")
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=0, RangeToDeg=10)
    assert f"Upper {span}" in " ".join(results(document)["Drive"].case.notes)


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
