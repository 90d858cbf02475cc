"""Times that do not mean what they seem to."""

import re

import pytest

from cyclo_cad.errors import InputError

HEADING = "time [s],input_speed [rpm],torque [Nm]"


def mean_torque(cycle):
    return (cycle.wear(1, 3) / cycle.wear(1, 0)) ** (1 / 3)


def refusal(trace, *arguments):
    with pytest.raises(InputError) as caught:
        trace(*arguments)
    return str(caught.value)


def recording(start_s):
    return [f"{start_s + row / 100:.2f},1000,{600 if row < 200 else 50}" for row in range(301)]


@pytest.mark.parametrize(("start_s", "between"), [(1_700_000_000, []), (0, [HEADING])])
def test_the_break_between_two_recordings_is_no_part_of_the_cycle(trace, start_s, between):
    text = "\n".join([HEADING, *recording(start_s), *between, *recording(start_s + 60)])
    assert "no rows from 3 to 60 s" in refusal(trace, text)
    one = trace(text, "to: 3 s")
    assert (mean_torque(one), one.warnings) == (pytest.approx(((2 * 600**3 + 50**3) / 3) ** (1 / 3)), ())
    assert "that time counts as part of the cycle" in trace(text, "between_samples: hold").warnings[0]


def test_a_pause_without_rows_is_read_and_named(trace):
    cycle = trace("\n".join([HEADING, *recording(0)[:-1], "3,0,0", "10,0,0"]))
    assert (cycle.moving_s, cycle.total_s) == pytest.approx((3, 10))
    assert "no rows from 3 to 10 s" in cycle.warnings[0]


@pytest.mark.parametrize("first_row", [0, 37])
def test_rows_that_share_a_coarse_stamp_all_count(trace, first_row):
    rows = range(first_row, first_row + 601)
    torques = [800 if row % 100 < 20 else 100 for row in rows]
    cycle = trace(([row // 100 for row in rows], 1000, torques))
    assert (cycle.total_s, mean_torque(cycle)) == pytest.approx((6, (0.2 * 800**3 + 0.8 * 100**3) ** (1 / 3)))
    assert "About 100 rows share each time" in cycle.description


def test_a_jump_is_not_spread_and_its_rows_are_counted(trace):
    cycle = trace(([0, 1, 1, 4], [1000, 1000, 0, 0], [600, 600, 0, 0]))
    assert cycle.moving_s == 1 and "as the next has the same: 1." in cycle.description


@pytest.mark.parametrize(
    "lines",
    [
        ["Step,Time [s]", "Lift,1", "Hold,1", "Lower,2", "Pause,5"],
        ["Step,Time [s]", "Lift,1", "Hold,5", "Lower,2", "Pause,1"],
        ["Time [s],Duration [s]", "0,1", "1,1", "2,2", "4,5"],
        ["Time [s],Duration [s]", "1,1", "2,1", "4,2", "9,5"],
    ],
)
def test_segments_are_not_read_as_moments(trace, lines):
    loads = ["input_speed [rpm],torque [Nm]", "1000,800", "0,300", "1000,200", "0,0"]
    text = "\n".join(map(",".join, zip(lines, loads, strict=True)))
    cycle = trace(text, re.findall("`([^`]+)`", refusal(trace, text))[0])
    assert (cycle.total_s, mean_torque(cycle)) == pytest.approx((9, ((800**3 + 2 * 200**3) / 3) ** (1 / 3)))


def test_unnamed_rows_that_could_be_segments_get_a_warning(trace):
    assert "starts at 1 s" in trace(([1, 2, 5], [1000, 0, 0], 200), "between_samples: hold").warnings[0]
    assert trace(([1, 2, 5], [1000, 0, 0], 200), "between_samples: hold\ncolumns: {time: time}").warnings == ()


def test_a_forgotten_closing_row_gets_a_warning(trace):
    (warning,) = trace(([0, 2, 7], [1000, 0, 1000], [200, 0, 500]), "between_samples: hold").warnings
    assert "line 4 ('7,1000,500'), starts a motion" in warning
    assert trace(([0, 2, 7], [1000, 0, 1000], [200, 0, 200]), "between_samples: hold").warnings == ()


def test_a_titles_period_does_not_outvote_a_column_of_times(trace):
    text = "Sampling time,1 ms\nStamp 1 [ms],input_speed [rpm],torque [Nm]\n0,9,9\n10,9,9\n20,0,0"
    assert "columns: {time: HEADING}" in refusal(trace, text)
    assert trace(text, "columns: {time: Stamp 1}").total_s == pytest.approx(0.02)


def test_a_position_that_may_miss_turns_is_refused(trace):
    positions = [170 * row % 360 for row in range(20)]
    heading = "time [s],input_position [deg],torque [Nm]"
    assert "whole turns may be missing" in refusal(trace, (range(20), positions, 9), "wraps_at: 360 deg", heading)


def test_a_heading_may_be_named_with_its_comment_sign(trace):
    assert (
        trace("%time,input_speed [rpm],torque [Nm]\n0,9,9\n2,0,0", "columns: {time: '%time'}\nunits: {time: s}").total_s
        == 2
    )
