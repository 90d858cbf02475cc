"""From samples to steps. Expected figures are the catalogue example's, or integrals worked out beside each test."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad.errors import InputError

EDGES = np.array([0, 0.3, 3.3, 3.6])
SPEEDS = np.array([1250.0, 2500, 1250, 0])
TORQUES = np.array([600.0, 250, 400, 0])
MEAN_TORQUE = ((375 * 600**3 + 7500 * 250**3 + 375 * 400**3) / 8250) ** (1 / 3)  # the catalogue prints 300
POSITIONS = "time [s],output_position [deg],torque [Nm]"


def example(times):
    segment = np.searchsorted(EDGES, times + 1e-9) - 1
    return times, SPEEDS[segment], TORQUES[segment]


def mean_torque(cycle, exponent=3):
    return (cycle.wear(1, exponent) / cycle.wear(1, 0)) ** (1 / exponent)


def told(cycle):
    return " ".join(cycle.warnings)


def assert_example_figures(cycle):
    assert (cycle.total_s, cycle.moving_s) == pytest.approx((7.2, 3.6), rel=1e-12)
    assert (cycle.wear(1, 0), mean_torque(cycle)) == pytest.approx((8250, MEAN_TORQUE))
    assert (cycle.peak_torque_nm, cycle.fastest_input_rpm(1)) == pytest.approx((600, 2500))


@pytest.mark.parametrize(
    "times",
    [
        np.append(EDGES, 7.2),
        np.arange(7201) / 1000,
        np.arange(7200) / 1000,
        np.arange(720) / 100,
        np.arange(73) / 10,
        np.concatenate([np.arange(300) / 1000, np.arange(30, 721) / 100]),
        np.unique([*EDGES, 7.2, *np.random.default_rng(1).uniform(0, 7.2, 500)]),
    ],
    ids=["edges", "1 ms", "1 ms, open end", "10 ms, open end", "100 ms", "one phase finer", "uneven"],
)
def test_a_piecewise_constant_cycle_gives_its_figures(trace, times):
    cycle = trace(example(times))
    assert_example_figures(cycle)
    assert cycle.sampled


@pytest.mark.parametrize("keys", ["", "between_samples: linear"])
def test_a_jump_may_be_two_rows_with_one_time(trace, keys):
    cycle = trace(([0, 0.3, 0.3, 3.3, 3.3, 3.6, 3.6, 7.2], SPEEDS.repeat(2), TORQUES.repeat(2)), keys)
    assert_example_figures(cycle)
    assert "far apart" not in told(cycle)


def test_rows_may_be_segments_with_durations(trace):
    heading = "duration [s],input_speed [rpm],torque [Nm]"
    cycle = trace(([0.3, 3, 0.3, 3.6], SPEEDS, TORQUES), heading=heading)
    assert_example_figures(cycle)
    assert not cycle.sampled
    with pytest.raises(InputError, match="line 3: a duration must be above zero"):
        trace(([0.3, -3, 0.3, 3.6], SPEEDS, TORQUES), heading=heading)


def test_a_part_of_a_long_log_is_the_cycle(trace):
    times = np.arange(2000) / 100
    _, speeds, torques = example(times % 7.2)
    assert_example_figures(trace((times + 50, speeds, torques), "from: 1.005 s\nto: 8.205 s"))


def test_motor_torque_counts_times_the_ratio(trace):
    times, speeds, torques = example(np.append(EDGES, 7.2))
    cycle = trace((times, speeds, torques / 100), heading="time [s],motor speed [rpm],motor torque [Nm]")
    assert cycle.torque_side == "input"
    assert (cycle.wear(100, 3) / cycle.wear(100, 0)) ** (1 / 3) == pytest.approx(MEAN_TORQUE)
    assert "no credit for losses" in cycle.description


def test_a_ramp_through_zero_is_split_and_keeps_its_ends(trace):
    cycle = trace(([0, 3], [1000, -2000], [0, 300]), "between_samples: linear")
    # n = 1000 (1 - t) and T = 100 t: the integral of |1 - t| is 2.5, that of |1 - t| t^3 is 1/20 + 28.4
    assert cycle.wear(1, 0) == pytest.approx(2500)
    assert mean_torque(cycle) == pytest.approx(100 * (28.45 / 2.5) ** (1 / 3), rel=1e-3)
    assert cycle.longest_stroke_deg(1) == pytest.approx(6 * 2000)
    assert (cycle.peak_torque_nm, cycle.fastest_input_rpm(1), cycle.moving_s) == pytest.approx((300, 2000, 3))


def test_corners_of_ramps_get_a_warning_until_the_case_says_how_to_read_them(trace):
    corners = ([0, 1, 3, 4, 8], [0, 2000, 2000, 0, 0], [500, 100, 100, 0, 0])
    assert "between_samples: linear" in told(trace(corners))
    assert "between_samples" not in told(trace(corners, "between_samples: hold"))
    assert "between_samples" not in told(trace(example(np.arange(7201) / 1000)))


@given(
    st.lists(st.tuples(st.integers(0, 50), st.integers(-3000, 3000), st.integers(-999, 999)), min_size=1, max_size=60),
    st.sampled_from(["hold", "linear"]),
)
def test_no_peak_is_lost_and_none_invented(trace, rows, between):
    gaps, speeds, torques = np.array([(0, 1, 0), (1, 0, 0), *rows]).T
    cycle = trace((gaps.cumsum() / 1000, speeds, torques), f"between_samples: {between}")
    assert (cycle.peak_torque_nm, cycle.fastest_input_rpm(1)) == (abs(torques).max(), abs(speeds).max())
    assert cycle.total_s == pytest.approx(gaps.sum() / 1000)


def test_positions_give_speeds(trace):
    times, speeds, torques = example(np.arange(721) / 100)
    positions = 170 + np.append(0, np.cumsum(speeds[:-1] / 100 * 6 * 0.01))  # at the output of ratio 100
    for values, keys in ((positions, ""), (positions % 360, "wraps_at: 1 rev")):
        cycle = trace((times, values, torques), keys, POSITIONS)
        assert (cycle.wear(100, 0), cycle.fastest_input_rpm(100), cycle.moving_s) == pytest.approx((8250, 2500, 3.6))
        assert mean_torque(cycle) == pytest.approx(MEAN_TORQUE)
        assert cycle.sampled and not cycle.depends_on_ratio
    assert "wraps_at" in told(trace((times, positions % 360, torques), heading=POSITIONS))


def test_a_few_positions_do_not_claim_to_show_the_top_speed(trace):
    cycle = trace(([0, 1, 3], [0, 90, 90], [10, 0, 700]), heading=POSITIONS)
    assert (cycle.fastest_input_rpm(1), cycle.peak_torque_nm, cycle.sampled) == (15, 700, False)
    with pytest.raises(InputError, match="line 4: the position changes while the time stands still"):
        trace(([0, 1, 1, 2], [0, 5, 6, 7], 1), heading=POSITIONS)


NOISES = {
    "white": lambda rng, times: rng.normal(0, 3, len(times)),
    "loud": lambda rng, times: rng.uniform(-40, 40, len(times)),
    "faint": lambda rng, times: rng.uniform(-0.01, 0.01, len(times)),
    "encoder counts": lambda rng, times: 14.6 * rng.choice([-1, 0, 0, 0, 0, 1], len(times)),
    "filtered": lambda rng, times: np.convolve(rng.normal(0, 8, len(times)), np.ones(8) / 8, "same"),
    "hunting": lambda rng, times: 5 * np.sin(times * 13 + rng.uniform(0, 6)),
    "rounding": lambda rng, times: np.full(len(times), 1e-12),
}


@pytest.mark.parametrize("rate", [100, 1000])
@pytest.mark.parametrize("noise", NOISES)
def test_noise_does_not_turn_a_pause_into_motion(trace, noise, rate):
    for seed in range(3):
        times, speeds, torques = example(np.arange(72 * rate // 10 + 1) / rate)
        cycle = trace((times, speeds + NOISES[noise](np.random.default_rng(seed), times), torques))
        assert cycle.moving_s == pytest.approx(3.6, rel=1e-12)
        assert cycle.longest_stroke_deg(1) is None


@pytest.mark.parametrize("seed", range(30))
def test_noise_in_a_slow_log_is_a_pause(trace, seed):
    times, speeds, torques = example(np.arange(73) / 10)
    assert trace((times, speeds + np.random.default_rng(seed).normal(0, 3, 73), torques)).moving_s == pytest.approx(3.6)


def test_a_few_noisy_rows_are_a_pause_and_keep_their_torque(trace):
    cycle = trace(([0, 3, 4, 5, 6, 7], [2500, 0.4, -0.3, 0.2, -0.5, 0.1], [100, 0, 900, 0, 0, 0]))
    assert (cycle.moving_s, cycle.peak_torque_nm) == (3, 900)
    assert "up to 0.75 rpm" in cycle.description


@pytest.mark.parametrize(("creep", "noise"), [(0.1, 0), (5, 0), (3, 2), (10, 3), (-20, 8), (60, 3)])
@pytest.mark.parametrize("rate", [100, 1000])
def test_slow_motion_stays_motion_beside_a_noisy_pause(trace, creep, noise, rate):
    times = np.arange(12 * rate + 1) / rate
    speeds = np.select([times < 2, times < 7], [2500, creep], 0)
    cycle = trace((times, speeds + np.random.default_rng(2).normal(0, noise, len(times)), 100))
    assert cycle.moving_s == pytest.approx(7, abs=0.2 if noise else 1e-9)
    slow = abs(cycle.input_rpm) < 1000
    assert (cycle.input_rpm * cycle.durations_s)[slow].sum() == pytest.approx(5 * creep, rel=0.05)


def test_slow_moves_in_a_short_list_stay_motion(trace):
    speeds = [2500, 50, -50, 50, 0, 1, 0, 1, 0, 1, 0]
    assert trace((3 * np.arange(11), speeds, 100)).moving_s == 21


def test_creep_of_less_than_a_count_per_row_stays_motion(trace):
    times = np.arange(12_001) / 1000
    positions = np.interp(times, [0, 2, 7, 12], [0, 240, 241, 241])
    cycle = trace((times, np.floor(positions / 0.002 + 1e-6) * 0.002, 100), heading=POSITIONS)
    assert cycle.moving_s == pytest.approx(7, abs=0.05)


def test_noise_on_a_position_does_not_turn_a_pause_into_motion(trace):
    times = np.arange(8001) / 1000
    positions = np.interp(times, [0, 3, 8], [0, 360, 360]) + np.random.default_rng(4).uniform(-0.01, 0.01, len(times))
    cycle = trace((times, positions, 100), heading=POSITIONS)
    assert (cycle.moving_s, cycle.wear(1, 0)) == pytest.approx((3, 60), rel=1e-3)


def test_passing_through_zero_is_no_pause(trace):
    times = np.arange(10_001) / 1000
    cycle = trace((times, 2000 * np.cos(times * np.pi) + np.random.default_rng(3).normal(0, 8, len(times)), 100))
    assert cycle.moving_s == pytest.approx(10)


def test_an_offset_is_reported_and_the_case_can_call_it_standstill(trace):
    times, speeds, torques = example(np.arange(721) / 100)
    offset = (times, np.maximum(speeds, 2), torques)
    assert trace(offset).moving_s == pytest.approx(7.2)
    assert "3.6 s below 12.5 rpm count as motion" in told(trace(offset))
    assert_example_figures(trace(offset, "standstill: 2 rpm"))
