"""What a typed cycle's speeds and times mean for a machine's loads and ranges, against closed forms."""

import math
import re

import pytest
from cyclo_test_rigs import (
    CUBE_KG,
    CYCLE,
    INERTIA,
    WEIGHT_NM,
    G,
    cube,
    deg,
    hanging,
    mass,
    move,
    open_items,
    result_of,
    two_axes,
    upright,
)
from pytest import approx

DEPTH_M = 0.1085  # of the F4CF-DA25: Table DA-14


def cycle(*rows, torque=20):
    """Each row is a time and an output speed."""
    return [
        {"name": f"S{number}", "time": f"{time} s", "output_speed": f"{rpm} rpm", "torque": f"{torque * bool(rpm)} Nm"}
        for number, (time, rpm) in enumerate(rows)
    ]


def squared(rpm):
    return (rpm * math.pi / 30) ** 2


def could_reach(result):
    return float(re.search(r"([\d.]+) against", open_items(result))[1])


@pytest.mark.parametrize(("joint", "rpm"), [({}, 30), ({"max_output_speed": "34 rpm"}, 34)])
def test_the_top_speed_gives_centrifugal_force(joint, rpm):
    result = result_of(upright(cycle=cycle((2, -30), (3, 0)), **joint))
    assert result["output_moment"].demand == approx(WEIGHT_NM + CUBE_KG * 0.5 * squared(rpm) * (0.05 + DEPTH_M))
    assert result["peak_torque"].demand == approx(20)


def test_rest_still_counts_where_the_centrifugal_force_relieves_the_bearing():
    result = result_of(upright(arm=cube(500, 0, -300), cycle=cycle((2, 30), (3, 0))))
    assert result["output_moment"].demand == approx(WEIGHT_NM)


@pytest.mark.parametrize(("segment", "rpm"), [("S0", 30), ("S1", 10), ("S2", 0)])
def test_a_payload_turns_only_as_fast_as_its_segments_can(segment, rpm):
    payload = mass((500, 0, 50), 40, segments=segment)
    result = result_of(upright(payload, arm={"mass": "0 kg"}, cycle=cycle((2, 30), (2, 5), (9, 0))))
    assert result["output_moment"].demand == approx(20 * (G + squared(rpm) * (0.05 + DEPTH_M)))


def test_the_worst_pose_of_a_carried_axis_is_found_with_the_centrifugal_force():
    lower, upper = {"cycle": cycle((2, 30), (3, 0))}, {"cycle": cycle((5, 0)), "range": deg(-180, 180)}
    machine = two_axes(lower, upper, axis=(0, -1, 0), hand=(500, 0, 200))
    machine["parts"]["upper.housing"] = {"mass": "0 kg"}
    angles = [math.radians(tenth / 10) for tenth in range(900)]
    most = max(0.5 * math.cos(at) * (G + squared(30) * (0.2 + DEPTH_M + 0.5 * math.sin(at))) for at in angles)
    assert result_of(machine)["output_moment"].demand == approx(CUBE_KG * most, rel=1e-5)


@pytest.mark.parametrize(("kg", "status"), [(5, "pass"), (100, "consult")])
def test_only_a_centrifugal_force_that_matters_makes_a_lever_long(kg, status):
    check = result_of(upright(arm=cube(500, 0, 700, kg=kg), cycle=cycle((2, 30), (3, 0))))["output_moment"]
    assert (check.status, check.demand) == (status, approx(kg * 0.5 * (G + squared(30) * (0.7 + DEPTH_M))))


def ramped(rpm, ramp_s):
    return cycle((ramp_s, rpm / 2), (2, rpm), (ramp_s, rpm / 2), (9, 0))


@pytest.mark.parametrize(("ramp_s", "verdict"), [(0.5, "pass"), (0.002, "inconclusive")])
def test_the_ramps_of_another_axis_leave_open_only_what_they_could_change(ramp_s, verdict):
    upper = {"cycle": ramped(1, 1), "range": "as drawn", "gearbox": "F4CF-DA25-119"}
    result = result_of(two_axes({"cycle": ramped(20, ramp_s)}, upper, axis=(0, -1, 0), hand=(500, 0, 200)), "upper")
    assert result.verdict == verdict and not any("inertia" in warning for warning in result.warnings)
    if verdict == "pass":
        assert any("typed motion of 'drive'" in note and "passes with their most" in note for note in result.notes)
    else:
        assert "typed motion of 'drive'" in open_items(result)
        assert could_reach(result) == approx(INERTIA * 20 * math.pi / 30 / ramp_s, rel=0.01)


def test_without_ramps_the_typed_torque_bounds_the_acceleration():
    lower = {"cycle": cycle((2, 1), (3, 0), torque=1900), "gearbox": "F4CF-DA50-119"}
    upper = {"cycle": ramped(1, 1), "range": "as drawn", "gearbox": "F4CF-DA25-119"}
    machine = two_axes(lower, upper, axis=(0, -1, 0), hand=(500, 0, 200))
    assert could_reach(result_of(machine, "upper")) == approx(1900, rel=0.03)  # the hand has nearly all the inertia


def test_the_speed_of_the_axis_below_could_fail_the_torque_above():
    lower, upper = {"cycle": ramped(34, 9)}, {"cycle": ramped(1, 1), "range": "as drawn", "gearbox": "F4CF-DA25-119"}
    machine = two_axes(lower, upper, at=(3000, 0, 200), axis=(0, -1, 0))
    machine["parts"]["hand"] = cube(3000, 0, -300, kg=40)  # it hangs straight down, so at rest it gives no torque
    result = result_of(machine, "upper")
    assert result["peak_torque"].demand == approx(20) and "mean torque fail" in open_items(result)
    assert could_reach(result) == approx(20 + 40 * 3 * squared(34) * 0.5, rel=0.01)


def test_a_spinning_wheel_s_gyroscopic_couple_could_tilt_the_bearing_below():
    machine = two_axes({"cycle": ramped(30, 60)}, {"cycle": ramped(30, 60)}, at=(0, 0, 0), axis=(0, -1, 0))
    machine["parts"]["hand"] = {
        "mass": "1 kg",
        "centre": ["0 mm"] * 3,
        "inertia": ["100 kg m2", "200 kg m2", "100 kg m2"],
    }
    assert could_reach(result_of(machine)) == approx(200 * squared(30), rel=0.02)


def test_an_axis_s_own_typed_ramps_could_tilt_its_bearing():
    result = result_of(upright(arm=cube(100, 0, 400, kg=100), cycle=ramped(20, 0.005)))
    assert "typed ramps" in open_items(result)
    assert could_reach(result) == approx(10 * 20 * math.pi / 30 / 0.005 * (0.4 + DEPTH_M), rel=0.01)


@pytest.mark.parametrize(
    "typed",
    [
        cycle((1, 10), (0.001, 20), (1, 10), (0.001, 0), (1, -10), (1, -20), (1, -10), (9, 0)),
        {"sampled": True, "segments": cycle((9, 0), (0.001, 0), (0.001, 20), (2, 20), (9, 0))},
    ],
)
def test_a_short_segment_or_a_step_in_a_trace_is_no_steep_ramp(typed):
    assert result_of(upright(arm=cube(100, 0, 400, kg=100), cycle=typed)).verdict == "pass"


@pytest.mark.parametrize(
    ("rows", "joint", "travel"),
    [
        ([(6, 10), (8, 0)], {}, 360),
        ([(0.5, 5), (4, 0), (0.5, -5)], {}, None),
        ([(0.5, 5), (4, 0), (0.5, 5), (4, 0)], {}, None),  # sizes of a way there and back
        ([(0.2, 2.5), (0.3, 5), (0.2, 2.5)] * 2 + [(4, 0)], {}, None),  # the same, turning between two ramps
        ([(0.5, 5), (4, 0), (0.5, 5), (1, -5), (4, 0)], {}, 30),
        ([(0.5, 5), (0.5, 5), (4, 0)], {}, 30),
        ([(0.67, 5), (4, 0)], {}, None),  # 20.1 degrees are rounding
        ([(6, 10), (8, 0)], {"stroke": "15 deg"}, None),
        ([(6, 10), (8, 0)], {"range": "as drawn"}, None),
        ([(60, 10), (80, 0)], {"range": deg(-180, 180)}, None),
    ],
)
def test_typed_travel_must_fit_into_the_range(rows, joint, travel):
    result = result_of(hanging(**{"cycle": cycle(*rows), "range": deg(-10, 10)} | joint))
    assert result.verdict == ("inconclusive" if travel else "pass")
    assert not travel or f"through {travel} deg, but its range spans only 20 deg" in open_items(result)


def test_a_typed_stroke_longer_than_the_range_is_open_on_each_axis_of_the_chain():
    machine = two_axes({"cycle": CYCLE}, {"cycle": CYCLE, "stroke": "90 deg", "range": deg(0, 45)})
    for name in ("drive", "upper"):
        assert "The stroke of 'upper' is typed as 90 deg, but its range spans only 45" in open_items(
            result_of(machine, name)
        )


@pytest.mark.parametrize("angles", [(20, -19.996), (6.67, 6.67, 6.67, -20)])
def test_moves_that_miss_closing_by_a_rounding_are_closed(angles):
    result = result_of(hanging(kg=200, moves=[move(angle, 60, 70) for angle in angles]))
    assert result["peak_torque"].demand == approx(200 * G * 0.5 * math.sin(math.radians(20)), rel=2e-3)
    assert "taken as rounding" in " ".join(result.notes) and "does not end where" not in " ".join(result.notes)


@pytest.mark.parametrize("angles", [(20, -19.8), (0.004,), (2, -1.95)])
def test_a_gap_that_could_be_meant_still_creeps_round(angles):
    result = result_of(hanging(kg=200, moves=[move(angle, 60, 70) for angle in angles]))
    assert result["peak_torque"].demand == approx(200 * G * 0.5, rel=1e-3)
