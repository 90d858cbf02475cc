"""Force and moment reduction, against figures worked out on paper. No FreeCAD is needed."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.emergency_stop import EmergencyStop
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.resolution import PointLoad, over_a_whole_turn, resolve
from cyclo_cad.cases.shaft_loads import ShaftLoads

NAMES = ("Up", "Down", "Rest")
CASE = LoadCase(cycle=Cycle.of([1, 1, 2], [1000, -1000, 0], [100, -200, 0], "input"))
RATIO = 50


def force(point, vector, **more):
    return PointLoad("F", "force", np.array(point, float), np.array(vector, float), np.zeros(3), **more)


def torque(vector, **more):
    return PointLoad("T", "torque", np.array([70.0, 80, 90]), np.zeros(3), np.array(vector, float), **more)


def mass(point, kilograms, gravity):
    return replace(force(point, np.multiply(gravity, kilograms)), kind="mass", mass_kg=kilograms)


def on_output(*loads, case=CASE):
    return resolve(case, NAMES, loads, [], RATIO)


def on_input(*loads, case=CASE):
    return resolve(case, NAMES, [], loads, RATIO)


def test_a_force_is_reduced_to_the_centre_of_the_flange():
    case = on_output(force((100, 200, 300), (10, -20, 50)), torque((1, 2, 0)))
    assert case.output_load.force_n.tolist() == [[10, -20, 50]]
    assert case.output_load.couple_nm[0] == approx([0.2 * 50 + 0.3 * 20 + 1, 0.3 * 10 - 0.1 * 50 + 2])
    assert case.cycle.torques_nm == approx([104, -204, 4])  # 0.1 x -20 - 0.2 x 10
    assert (case.basis, case.open_items, case.input_load) == ("static", (), None)
    assert "up to 4 Nm" in case.notes[0]


def test_the_distance_is_the_mean_weighted_by_radial_force():
    case = on_output(force((0, 0, 100), (300, 0, 0)), force((0, 0, 200), (0, 100, 0)), force((0, 0, 900), (0, 0, 500)))
    assert case.output_load.distance_mm == approx([125])
    assert on_output(force((0, 0, 900), (0, 0, 500))).output_load.distance_mm == [0]


def test_a_load_is_seen_from_a_turned_and_shifted_frame():
    frame = np.array([[0, 0, 1, 10], [1, 0, 0, 20], [0, 1, 0, 30], [0, 0, 0, 1.0]])  # its X is Y, and its Z is X
    load = replace(force((11, 22, 33), (4, 5, 6)), couple_nm=np.array([7.0, 8, 9])).seen_from(frame)
    assert np.array([load.point_mm, load.force_n, load.couple_nm]).tolist() == [[2, 3, 1], [5, 6, 4], [8, 9, 7]]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_load_never_relieves_a_typed_torque(sign):
    typed = replace(CASE, peak_torque_nm=300, emergency_stop_torque_nm=500)
    case = on_output(torque((0, 0, sign * 30)), case=typed)
    assert case.cycle.torques_nm == approx([130, -230, 30])
    assert (case.peak_torque_nm, case.emergency_stop_torque_nm) == (330, 530)


def test_a_counterweight_relieves_another_load():
    case = on_output(mass((500, 0, 0), 10, (0, -10, 0)), mass((-200, 0, 0), 20, (0, -10, 0)))
    assert case.cycle.torques_nm == approx([110, -210, 10])
    assert (case.peak_torque_nm, case.emergency_stop_torque_nm) == (None, None)


def test_each_segment_has_its_own_loads():
    loads = force((0, 0, 0), (0, 0, 100)), force((100, 0, 0), (0, 300, 0), segments=("Down", "Rest"))
    case = on_output(*loads, case=replace(CASE, peak_torque_nm=300))
    assert case.output_load.names == NAMES
    assert case.output_load.force_n.tolist() == [[0, 0, 100], [0, 300, 100], [0, 300, 100]]
    assert case.cycle.torques_nm == approx([100, -230, 30])
    assert case.peak_torque_nm == approx(330)
    assert [loads[1].acts_in(name) for name in NAMES] == [False, True, True]


def test_an_emergency_load_counts_for_the_stop_and_the_bearing_but_not_the_cycle():
    stop = force((100, 0, 0), (0, -4000, 0), emergency=True)
    loads = torque((0, 0, 30), segments=("Up",)), stop
    case = on_output(*loads)
    assert case.cycle.torques_nm == approx([130, -200, 0])
    assert case.emergency_stop_torque_nm == approx(430)
    assert case.output_load.radial_n.tolist() == [0, 0, 0, 4000, 4000, 4000]
    assert [stop.acts_in(name) for name in case.output_load.names] == [False] * 3 + [True] * 3
    assert on_output(*loads, case=replace(CASE, emergency_stop_torque_nm=500)).emergency_stop_torque_nm == approx(930)


@pytest.mark.parametrize(("typed_nm", "expected_nm"), [(None, 25 + 430), (70, 70 + 430)])
def test_a_computed_stop_is_driven_on_by_the_running_and_the_emergency_loads(typed_nm, expected_nm):
    held = Cycle.of([1, 1, 2], [1000, -1000, 0], [100, -200, 25], "input")
    typed = LoadCase(cycle=held, emergency_stop=EmergencyStop(time_s=0.1, load_torque_nm=typed_nm))
    case = on_output(torque((0, 0, 30), segments=("Up",)), torque((0, 0, -400), emergency=True), case=typed)
    assert case.emergency_stop.load_torque_nm == approx(expected_nm)


def test_running_loads_stay_on_during_a_stop():
    case = on_output(force((0, 0, 0), (100, 0, 0)), force((0, 0, 0), (200, 0, 0), emergency=True))
    assert case.output_load.radial_n.tolist() == [100, 300]


def test_a_segment_that_is_not_in_the_cycle_is_an_open_item():
    for case in (
        on_output(force((0, 0, 0), (9, 0, 0), segments=("Gone",))),
        on_input(torque((1, 0, 0), segments=("Gone",))),
    ):
        assert "'Gone', which the cycle does not have" in case.open_items[0]


def test_with_the_flange_fixed_a_force_towards_the_flange_pushes():
    case = on_output(force((100, 0, 0), (0, 0, 700)), case=replace(CASE, fixed="flange"))
    assert case.output_load.axial_n == [-700]
    assert case.output_load.couple_nm[0] == approx([0, 70])


def test_an_outside_bearing_takes_the_forces_but_not_the_torque():
    case = on_output(force((100, 0, 0), (0, 500, 0)), case=replace(CASE, output_supported=True))
    assert case.output_load is None
    assert case.cycle.torques_nm == approx([150, -250, 50])


def test_torques_given_at_the_input_get_the_load_through_the_ratio():
    typed = LoadCase(cycle=Cycle.of([1], [1000], [2], "input", torque_side="input"))
    assert resolve(typed, (), [torque((0, 0, 100))], [], RATIO).cycle.torques_nm == approx([4])


def test_an_input_torque_counts_where_it_is_the_larger():
    belt = force((30, 0, 20), (0, 100, 0), side="input")
    case = on_input(belt, torque((0, 0, 9), emergency=True), case=replace(CASE, emergency_stop_torque_nm=500))
    assert case.cycle.torques_nm == approx([150, -200, 150])
    assert case.emergency_stop_torque_nm == approx(600)
    assert (case.input_load.radial_n[0], case.input_load.distance_mm[0], case.output_load) == (100, 20, None)
    small = on_input(torque((0, 0, 1), emergency=True), case=replace(CASE, emergency_stop_torque_nm=500))
    assert small.emergency_stop_torque_nm == 500


def test_a_typed_load_is_never_silently_replaced():
    typed = ShaftLoads.of([9000, 0, 0], [0, 0], 0)
    load = force((0, 0, 0), (1, 0, 0))
    assert "typed output_load" in on_output(load, case=replace(CASE, output_load=typed)).open_items[0]
    assert "typed input_load" in on_input(load, case=replace(CASE, input_load=typed)).open_items[0]


def test_earlier_open_items_stay():
    load = force((0, 0, 0), (1, 0, 0))
    assert resolve(replace(CASE, open_items=("x",)), NAMES, [load], [load], RATIO).open_items == ("x",)


def test_rounding_puts_no_force_where_there_is_none_and_small_loads_stay():
    assert not on_output(torque((1e-14, 0, 100))).output_load.couple_nm.any()
    assert on_output(torque((0.001, 0, 1000))).output_load.couple_nm[0, 0] == 0.001


def test_a_whole_turn_finds_the_torque_and_moment_that_the_drawn_pose_hides():
    upright = mass((0, 500, 200), 10, (0, -10, 0))
    tool = force((0, 0, 200), (0, 60, 0), turns_with_part=True, segments=("Up",))
    stop = force((0, 100, 0), (0, 70, 0), emergency=True)
    drawn, turned = on_output(upright, tool), over_a_whole_turn(CASE, NAMES, [upright, tool, stop], RATIO)
    assert (drawn.cycle.torques_nm.tolist(), drawn.output_load.moment_nm(0)[0]) == ([100, -200, 0], approx(8))
    assert turned.cycle.torques_nm == approx([150, -250, 50])
    assert turned.output_load.moment_nm(0).max() == approx(32)
    assert turned.output_load.distance_mm[:3] == approx([200] * 3)
    assert turned.emergency_stop_torque_nm == approx(57)


def test_a_whole_turn_is_no_different_where_nothing_is_fixed_across_the_axis():
    turning = force((100, 0, 0), (0, 60, 0), turns_with_part=True)
    assert over_a_whole_turn(CASE, NAMES, [turning], RATIO) is None
    assert over_a_whole_turn(CASE, NAMES, [turning, mass((0, 500, 0), 10, (1e-15, 0, -10))], RATIO) is None
    assert over_a_whole_turn(CASE, NAMES, [turning, torque((0, 1, 0))], RATIO) is not None


def test_captions_give_the_size_in_the_unit_of_the_kind():
    loads = force((0, 0, 0), (30, 40, 0)), torque((0, -12.5, 0)), mass((0, 0, 0), 8, (0, 0, 0))
    assert [load.caption for load in loads] == ["F: 50 N", "T: 12.5 Nm", "F: 8 kg"]
    assert [load.is_zero for load in (*loads, force((1, 2, 3), (0, 0, 0)))] == [False, False, False, True]


vectors = st.tuples(*[st.integers(-2000, 2000)] * 3)


@given(st.lists(st.tuples(vectors, vectors), min_size=1, max_size=6), st.integers(0, 200))
def test_the_moment_about_the_bearing_is_the_sum_of_cross_products(forces, depth_mm):
    case = on_output(*(force(point, vector) for point, vector in forces))
    moment = sum(np.cross(np.add(point, (0, 0, depth_mm)) / 1000, vector) for point, vector in forces)
    assert case.output_load.moment_nm(depth_mm) == approx([np.hypot(*moment[:2])], abs=1e-4)
    assert np.abs(case.cycle.torques_nm) == approx(np.abs(CASE.cycle.torques_nm) + abs(moment[2]), abs=1e-4)


@given(vectors, vectors, vectors)
def test_a_load_s_moment_about_the_origin(point, vector, couple):
    load = replace(force(point, vector), couple_nm=np.array(couple, float))
    assert load.moment_nm == approx(np.cross(point, vector) / 1000 + couple, abs=1e-9)


def test_in_each_pose_a_load_is_where_a_rotation_puts_it():
    weight, tool = force((300, 400, 50), (30, -80, 10)), force((100, -20, 200), (40, 60, 0), turns_with_part=True)
    states = over_a_whole_turn(CASE, NAMES, [weight, tool], RATIO).output_load
    for degrees in (0, 30, 200):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        output_axes = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        assert states.force_n[degrees] == approx(output_axes.T @ weight.force_n + tool.force_n)


def test_a_stop_at_the_input_comes_on_top_of_the_heaviest_segment():
    running = torque((0, 0, 3), segments=("Down",))
    assert on_input(running, torque((0, 0, 9), emergency=True)).emergency_stop_torque_nm == approx(600)
    assert on_input(running).emergency_stop_torque_nm is None


def test_a_typed_peak_and_stop_count_by_their_size():
    typed = replace(CASE, peak_torque_nm=-300, emergency_stop_torque_nm=-500)
    case = on_output(torque((0, 0, 30)), case=typed)
    assert (case.peak_torque_nm, case.emergency_stop_torque_nm) == (330, 530)
    assert on_input(torque((0, 0, 1), emergency=True), case=typed).emergency_stop_torque_nm == 500
