"""Forces, torques and point masses on one axis, against figures worked out on paper."""

import numpy as np
import pytest
from cyclo_test_rigs import (
    axis_of,
    force,
    mass,
    mm,
    open_items,
    result_of,
    segment,
    torque,
    upright,
    vector,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.models.describe import describe

CYCLE = [segment("Up", 1, 1000, 100), segment("Down", 1, -1000, -200), segment("Rest", 2, 0, 0)]
GEARBOX, RATIO = "F4CF-DA45-59", 59
INPUT_END = describe(find_gearbox(GEARBOX)).input_face_z
TYPED = {"peak_torque": "300 Nm", "emergency_stop_torque": "500 Nm"}


def machine(*loads, **joint):
    """Gravity is 10 m/s2 along -Y. Without another range, it is checked as drawn."""
    joint = {"cycle": CYCLE, "range": "as drawn", "gearbox": GEARBOX} | joint
    joint = {key: entry for key, entry in joint.items() if entry}
    return upright(*loads, arm={"mass": "0 kg"}, gravity=vector((0, -10, 0), "m/s2"), **joint)


def case_of(*loads, **joint):
    return result_of(machine(*loads, **joint)).case


def on_input(load):
    return {key: entry for key, entry in load.items() if key != "part"} | {"joint": "drive", "side": "input"}


def test_a_force_is_reduced_to_the_centre_of_the_flange():
    case = case_of(force((100, 200, 300), (10, -20, 50)), torque((1, 2, 0)))
    assert case.output_load.force_n.tolist() == [[10, -20, 50]]
    assert case.output_load.couple_nm[0] == approx([0.2 * 50 + 0.3 * 20 + 1, 0.3 * 10 - 0.1 * 50 + 2])
    assert case.cycle.torques_nm == approx([104, -204, 4])  # 0.1 x -20 - 0.2 x 10
    assert (case.basis, case.open_items, case.input_load) == ("static", (), None)
    assert "up to 4 Nm" in " ".join(case.notes)


def test_the_distance_is_the_mean_weighted_by_radial_force():
    thrust = force((0, 0, 900), (0, 0, 500))
    case = case_of(force((0, 0, 100), (300, 0, 0)), force((0, 0, 200), (0, 100, 0)), thrust)
    assert case.output_load.distance_mm == approx([125])
    assert case_of(thrust).output_load.distance_mm == [0]


def test_a_load_is_seen_from_a_turned_and_shifted_gearbox():
    place = {"at": mm(10, 20, 30), "axis": [1, 0, 0], "x_axis": [0, 1, 0]}
    case = case_of(force((1010, 20, 30), (4, 5, 6)), torque((7, 8, 9)), **place)
    assert case.output_load.force_n[0] == approx([5, 6, 4])
    assert case.output_load.couple_nm[0] == approx([8 - 6, 9 + 5])
    assert case.cycle.torques_nm[2] == approx(7)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("typed_sign", ["", "-"])
def test_a_load_never_relieves_a_typed_torque(sign, typed_sign):
    case = case_of(torque((0, 0, sign * 30)), **{key: typed_sign + size for key, size in TYPED.items()})
    assert case.cycle.torques_nm == approx([130, -230, 30])
    assert (case.peak_torque_nm, case.emergency_stop_torque_nm) == (330, 530)


def test_a_counterweight_relieves_another_load():
    case = case_of(mass((500, 0, 0), 10), mass((-200, 0, 0), 20))
    assert case.cycle.torques_nm == approx([110, -210, 10])
    assert (case.peak_torque_nm, case.emergency_stop_torque_nm) == (None, None)


def test_each_segment_has_its_own_loads():
    loads = force((0, 0, 0), (0, 0, 100)), force((100, 0, 0), (0, 300, 0), segments=["Down", "Rest"])
    case = case_of(*loads, peak_torque="300 Nm")
    assert sorted(case.output_load.force_n.tolist()) == [[0, 0, 100], [0, 300, 100]]
    assert case.cycle.torques_nm == approx([100, -230, 30])
    assert case.peak_torque_nm == approx(330)


def test_an_emergency_load_counts_for_the_stop_and_the_bearing_but_not_the_cycle():
    loads = torque((0, 0, 30), segments="Up"), force((100, 0, 0), (0, -4000, 0), emergency=True)
    axis = axis_of(machine(*loads))
    case = axis.result.case
    assert case.cycle.torques_nm == approx([130, -200, 0])
    assert (case.emergency_stop_torque_nm, case.output_load.radial_n.max()) == approx((430, 4000))
    shares = axis.loads.contributions(axis.result["emergency_torque"])
    assert shares == [("load 2", approx(400), "Nm"), ("load 1", approx(30), "Nm")]
    assert axis.loads.contributions(axis.result["peak_torque"]) == shares[1:]
    assert case_of(*loads, emergency_stop_torque="500 Nm").emergency_stop_torque_nm == approx(930)


@pytest.mark.parametrize(("typed", "expected_nm"), [({}, 25 + 430), ({"load_torque": "70 Nm"}, 70 + 430)])
def test_a_computed_stop_is_driven_on_by_the_running_and_the_emergency_loads(typed, expected_nm):
    loads = torque((0, 0, 30), segments="Up"), torque((0, 0, -400), emergency=True)
    case = case_of(*loads, cycle=[*CYCLE[:2], segment("Rest", 2, 0, 25)], emergency_stop={"time": "0.1 s"} | typed)
    assert case.emergency_stop.load_torque_nm == approx(expected_nm)


def test_a_point_mass_on_the_axis_gives_no_inertia_for_a_stop():
    place = {"at": mm(100, 200, 300), "axis": [1, 2, 3], "emergency_stop": {"time": "0.1 s"}}
    result = result_of(machine(mass((110, 220, 330), 50), **place))
    assert "needs the load's inertia" in result["emergency_torque"].note
    assert "point masses: load 1" in " ".join(result.case.masses_left_out)


def test_a_table_that_is_only_annotated_passes_no_stop_until_its_inertia_is_typed():
    table, joint = mass((6, 0, 20), 352), {"emergency_stop": {"time": "0.01 s"}}
    assert result_of(machine(table, **joint))["emergency_torque"].status == "not_checked"
    stop = result_of(machine(table, load_inertia="63 kg m2", **joint))["emergency_torque"]
    assert (stop.status, stop.demand) == ("fail", approx(63 * 1000 / RATIO * np.pi / 30 / 0.01 + 3520 * 0.006))


def test_running_loads_stay_on_during_a_stop():
    case = case_of(force((0, 0, 0), (100, 0, 0)), force((0, 0, 0), (200, 0, 0), emergency=True))
    assert case.output_load.radial_n.tolist() == [100, 300]


def test_with_the_flange_fixed_a_force_towards_the_flange_pushes():
    case = case_of(force((100, 0, 0), (0, 0, 700)), between=["arm", "ground"])
    assert case.fixed == "flange"
    assert case.output_load.axial_n == approx([-700])


def test_an_outside_bearing_takes_the_forces_but_not_the_torque():
    case = case_of(force((100, 0, 0), (0, 500, 0)), output_supported=True)
    assert case.output_load is None
    assert case.cycle.torques_nm == approx([150, -250, 50])


def test_torques_given_at_the_input_get_the_load_through_the_ratio():
    cycle = {"torque_at": "input", "segments": [segment("Run", 1, 1000, 2)]}
    assert case_of(torque((0, 0, 2 * RATIO)), cycle=cycle).cycle.torques_nm == approx([4])


def test_an_input_torque_counts_where_it_is_the_larger():
    belt = on_input(force((30, 0, INPUT_END - 20), (0, 100, 0)))
    axis = axis_of(machine(belt, on_input(torque((0, 0, 9), emergency=True)), **TYPED))
    case = axis.result.case
    assert case.cycle.torques_nm == approx([3 * RATIO, -200, 3 * RATIO])
    assert case.emergency_stop_torque_nm == approx(12 * RATIO)
    assert (case.input_load.radial_n[0], case.input_load.distance_mm[0]) == approx((100, 20))
    assert axis.loads.contributions(axis.result["input_radial"]) == [("load 1", approx(100), "N")]
    assert case_of(on_input(torque((0, 0, 1), emergency=True)), **TYPED).emergency_stop_torque_nm == 500


def test_a_stop_at_the_input_comes_on_top_of_the_heaviest_segment():
    running = on_input(torque((0, 0, 3), segments="Down"))
    assert case_of(running, on_input(torque((0, 0, 9), emergency=True))).emergency_stop_torque_nm == approx(12 * RATIO)
    assert case_of(running).emergency_stop_torque_nm is None


def test_a_typed_load_is_never_silently_replaced():
    typed, load = {"radial": "9000 N", "distance": "0 mm"}, force((0, 0, 0), (1, 0, 0))
    assert "typed output_load" in case_of(load, output_load=typed).open_items[0]
    assert "typed input_load" in case_of(load, on_input(load), input_load=typed).open_items[0]


def test_a_typed_load_alone_is_checked_as_a_case_is_and_no_load_at_all_never_passes():
    typed = result_of(machine(output_load={"radial": "900 N", "distance": "50 mm", "axial": "0 N"}))
    assert (typed.verdict, typed.case.basis, typed.case.output_load.radial_n) == ("pass", "typed", [900])
    for idle in (machine(), machine(force((0, 0, 0), (0, 0, 0)))):
        assert result_of(idle).verdict == "inconclusive" and "No load acts" in open_items(result_of(idle))


def test_rounding_puts_no_force_where_there_is_none_and_small_loads_stay():
    assert not case_of(torque((1e-14, 0, 100))).output_load.couple_nm.any()
    assert case_of(torque((0.001, 0, 1000))).output_load.couple_nm[0, 0] == 0.001


def test_a_whole_turn_finds_the_torque_and_moment_that_the_drawn_pose_hides():
    weight = mass((0, 500, 200), 10)
    tool = force((0, 0, 200), (0, 60, 0), turns_with="arm", segments="Up")
    drawn = case_of(weight, tool, cycle=CYCLE[:1])
    assert (drawn.cycle.torques_nm, drawn.output_load.moment_nm(0)) == (approx([100]), approx([8]))
    turned = case_of(weight, tool, force((0, 100, 0), (0, 70, 0), emergency=True), range=None)
    assert turned.cycle.torques_nm == approx([150, -250, 50])
    centrifugal_nm = 10 * 0.5 * (1000 / RATIO * np.pi / 30) ** 2 * 0.2
    assert turned.output_load.moment_nm(0).max() == approx(32 + centrifugal_nm)
    assert turned.emergency_stop_torque_nm == approx(57)
    assert turned.basis == "swept"


def test_an_axis_whose_cycle_does_not_move_is_held_as_drawn():
    case = case_of(mass((0, 500, 200), 10), cycle=CYCLE[2:], range=None)
    assert (case.basis, case.cycle.torques_nm) == ("static", approx([0]))


@pytest.mark.parametrize("degrees", [0, 30, 200])
def test_in_each_pose_a_load_is_where_a_rotation_puts_it(degrees):
    loads = force((300, 400, 50), (30, -80, 10)), force((100, -20, 200), (40, 60, 0), turns_with="arm")
    states = case_of(*loads, range=[f"{degrees} deg"] * 2).output_load
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    assert states.force_n[0] == approx(
        np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ (30, -80, 10) + (40, 60, 0)
    )


def test_captions_give_the_size_in_the_unit_of_the_kind():
    loads = axis_of(machine(force((0, 0, 0), (30, 40, 0)), torque((0, -12.5, 0)), mass((0, 0, 0), 8))).burden.loads
    assert [load.caption for load in loads] == ["load 1: 50 N", "load 2: 12.5 Nm", "load 3: 8 kg"]


vectors = st.tuples(*[st.integers(-2000, 2000)] * 3)


@given(st.lists(st.tuples(vectors, vectors.filter(any)), min_size=1, max_size=6), st.integers(0, 200))
def test_the_moment_about_the_bearing_is_the_sum_of_cross_products(forces, depth_mm):
    case = case_of(*(force(point, newtons) for point, newtons in forces))
    moment = sum(np.cross(np.add(point, (0, 0, depth_mm)) / 1000, newtons) for point, newtons in forces)
    assert case.output_load.moment_nm(depth_mm) == approx([np.hypot(*moment[:2])], abs=1e-4)
    assert np.abs(case.cycle.torques_nm) == approx(np.array([100, 200, 0]) + abs(moment[2]), abs=1e-4)


@pytest.mark.parametrize(
    ("dimensions", "named"),
    [
        ({}, "length"),
        ({"length": "110 mm"}, "input_protrusion"),
        ({"length": "110 mm", "input_protrusion": "20 mm"}, ""),
    ],
)
def test_an_inputs_lever_arm_is_an_estimate_until_the_lengths_are_confirmed(dimensions, named):
    overrides = {"format": 1, "frame": "F4CF-DA45", "dimensions": dimensions}
    loads = force((0, 0, 50), (0, 100, 0)), on_input(force((0, 0, -150), (0, 100, 0)))
    result = result_of(machine(*loads, overrides=dimensions and overrides))
    (arm,) = (term for term in result["input_radial"].terms if term.symbol == "L")
    notes = [note for note in result.case.notes if "lever arms are estimates" in note]
    if named:
        assert arm.origin == "estimated" and f"placed by {named} " in arm.source and named in notes[0]
    else:
        assert (arm.origin, arm.value, notes) == ("derived", approx(150 - 110 - 20), [])
