"""Moves in a case file, against the closed forms of their profiles."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad import yamlio
from cyclo_cad.cases.moves import read_moves
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.profiles import Move, profile_of_angles, profile_of_moves
from cyclo_cad.mechanics.sampling import sample


def cycle_of(text, inertia=10.0):
    return read_moves(yamlio.parse(text, "case.yaml"), inertia)


def mean_torque(cycle, exponent):
    return (cycle.wear(1, exponent) / (cycle.durations_s * np.abs(cycle.output_rpm)).sum()) ** (1 / exponent)


def test_a_trapezoid_gives_the_catalogues_four_segments():
    cycle = cycle_of("{moves: [{angle: 90 deg, time: 1.2 s, dwell: 2 s}], friction_torque: 15 Nm}")
    top = math.pi / 2 / 0.8
    start, stop = 10 * top / 0.4 + 15, 10 * top / 0.4 - 15
    assert cycle.fastest_input_rpm(1) == pytest.approx(18.75)
    assert cycle.peak_torque_nm == pytest.approx(start)
    assert (cycle.moving_s, cycle.total_s) == pytest.approx((1.2, 3.2))
    assert mean_torque(cycle, 3) == pytest.approx((start**3 / 4 + 15**3 / 2 + stop**3 / 4) ** (1 / 3))
    assert cycle.longest_stroke_deg(1) is None
    assert cycle.sampled and cycle.is_sound
    assert "trapezoid, ramps of 0.4 s by default" in cycle.description


@pytest.mark.parametrize("exponent", [3, 10 / 3])
def test_an_s_curve_peaks_at_twice_the_trapezoids_torque(exponent):
    cycle = cycle_of("{moves: {angle: 1 rad, time: 1 s, ramp: 0.5 s, profile: S curve}}")
    assert cycle.peak_torque_nm == pytest.approx(2 * 10 * 4)
    assert cycle.fastest_input_rpm(1) == pytest.approx(2 * 30 / math.pi)
    # Speeds at equal acceleration in the two halves of a ramp add up to the top speed.
    assert mean_torque(cycle, exponent) == pytest.approx(80 / (exponent + 1) ** (1 / exponent), rel=1e-5)


def test_friction_and_process_torque_change_sign_with_the_move_and_a_weight_does_not():
    moves = "[{angle: 30 deg, time: 3 s}, {angle: -30 deg, time: 3 s, process_torque: 7 Nm}, {dwell: 1 s}]"
    cycle = cycle_of(f"{{moves: {moves}, friction_torque: 5 Nm, constant_torque: 100 Nm}}", inertia=0.0)
    assert set(cycle.torques_nm[cycle.output_rpm > 0]) == {105}
    assert set(cycle.torques_nm[cycle.output_rpm < 0]) == {88}
    assert cycle.torques_nm[-1] == 100
    assert cycle.longest_stroke_deg(1) == pytest.approx(30)


@pytest.mark.parametrize("weight", [100, -100])
def test_a_holding_torque_never_cancels_a_weight(weight):
    cycle = cycle_of(f"{{moves: [{{dwell: 1 s, holding_torque: 80 Nm}}], constant_torque: {weight} Nm}}")
    assert cycle.peak_torque_nm == 180


MOVES = st.builds(
    lambda angle, time, share, dwell, profile: Move(angle, time, dwell, share * time, profile),
    st.floats(0.1, 720) | st.floats(-720, -0.1),
    st.floats(0.05, 20),
    st.floats(0.01, 0.5),
    st.just(0.0) | st.floats(0.01, 20),
    st.sampled_from(["trapezoid", "s-curve"]),
)


@given(st.lists(MOVES, min_size=1, max_size=5))
def test_any_moves_cover_their_angles_in_their_times(moves):
    samples = sample([profile_of_moves(moves, 10.0)], math.radians(2))
    speeds, weights = samples.speeds[0], samples.durations_s
    assert math.degrees(weights @ np.abs(speeds)) == pytest.approx(sum(abs(move.angle_deg) for move in moves))
    assert weights[speeds != 0].sum() == pytest.approx(sum(move.time_s for move in moves))
    assert math.degrees(samples.angles[0, -1]) == pytest.approx(10 + sum(move.angle_deg for move in moves), abs=1e-7)
    assert np.abs(np.diff(samples.angles[0])).max() <= math.radians(2)
    assert (speeds * np.array([move.angle_deg for move in moves])[samples.moves[0]] >= 0).all()


def test_a_shorter_axis_repeats_from_where_it_ended():
    samples = sample([profile_of_moves([Move(10, 0.1, 0.2)]), profile_of_moves([Move(5, 0.9)])])
    assert np.degrees(samples.angles[:, -1]) == pytest.approx([30, 5])
    assert samples.durations_s[samples.speeds[0] != 0].sum() == pytest.approx(0.3)


def test_recorded_angles_give_the_speed_and_acceleration_of_their_curve():
    times = np.sort(np.concatenate([np.linspace(0, 2, 801), np.linspace(0.0011, 1.0011, 101)]))
    samples = sample([profile_of_angles(times, np.degrees(1 - np.cos(math.pi * times)))])
    assert samples.speeds[0] == pytest.approx(math.pi * np.sin(math.pi * samples.times_s), abs=1e-3)
    assert samples.accelerations[0] == pytest.approx(math.pi**2 * np.cos(math.pi * samples.times_s), abs=0.1)
    assert samples.durations_s.sum() == pytest.approx(2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("moves: []", "from 1 to 1000 moves"),
        ("moves: [{}]", "give an angle with its time, or a dwell"),
        ("moves: [{angle: 90 deg}]", "'time' is missing"),
        ("moves: [{time: 1 s}]", "'angle' is missing"),
        ("moves: [{angle: 90 deg, time: 0 s, dwell: 1 s}]", "give an angle with its time"),
        ("moves: [{angle: 90, time: 1 s}]", "has no unit"),
        ("moves: [{angle: 90 deg, time: 1 s, ramp: 0.6 s}]", "at most half"),
        ("moves: [{angle: 90 deg, time: 1 s, ramp: 0 s}]", "more than 0 s"),
        ("moves: [{angle: 90 deg, time: 1e-300 s}]", "more than 0 s"),
        ("moves: [{angle: 90 deg, time: 1 s, dwell: -1 s}]", "dwell cannot be negative"),
        ("moves: [{angle: 90 deg, time: 1 s, dwel: 1 s}]", "Did you mean dwell"),
        ("moves: [{angle: 90 deg, time: 1 s, profile: sine}]", "trapezoid, s-curve"),
        ("moves: [{angle: 90 deg, time: 1 s, holding_torque: 1 Nm}]", "this move has none"),
        ("moves: [{dwell: 1 s, process_torque: 1 Nm}]", "holding torque"),
        ("{moves: [{dwell: 1 s}], friction_torque: -1 Nm}", "friction cannot be negative"),
        ("moves: [{angle: 90 deg, time: 0.001 s}, {dwell: 1e14 s}]", "too short"),
    ],
)
def test_bad_moves_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=rf"case\.yaml, line 1.*{message}"):
        cycle_of(text)


def test_moves_need_an_inertia():
    with pytest.raises(InputError, match="load_inertia"):
        cycle_of("moves: [{angle: 90 deg, time: 1 s}]", inertia=None)
