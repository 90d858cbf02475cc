"""Joint angles from a CSV file."""

import math

import numpy as np
import pytest

from cyclo_cad.cases.angles import read_angles
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.sampling import sample

TIMES = np.linspace(0, 3, 301)
ANGLES = np.where(TIMES < 2, 30 * (1 - np.cos(math.pi * TIMES)), 0.0)  # out to 60 deg and back, then a pause


def written(tmp_path, times=TIMES, angles=ANGLES, header="time [s],J1 [deg]", row="{:.6f},{:.9f}", encoding="utf-8"):
    path = tmp_path / "path.csv"
    path.write_text("\n".join([header, *map(row.format, times, angles)]), encoding=encoding)
    return path


def figures(recording):
    samples = sample([recording.profile])
    moving = samples.durations_s[samples.speeds[0] != 0].sum()
    return [np.degrees(samples.speeds).max(), np.degrees(samples.accelerations).max(), moving]


def test_angles_give_speed_acceleration_and_pause(tmp_path):
    recording = read_angles(written(tmp_path))
    assert figures(recording) == pytest.approx([30 * math.pi, 30 * math.pi**2, 2], rel=4e-3)
    assert (recording.profile.advance, recording.open_items, recording.warnings) == (0, (), ())


def test_a_spreadsheets_file_in_other_units_gives_the_same(tmp_path):
    clean = figures(read_angles(written(tmp_path)))
    path = written(tmp_path, TIMES * 1e3, np.radians(ANGLES), "Time;J1;J2\nms;deg;rad", "{:.0f};0;{:.12f}", "utf-16")
    path.write_text(path.read_text("utf-16").replace(".", ","), "utf-16")
    assert figures(read_angles(path, "j2")) == pytest.approx(clean)


def test_an_encoder_that_flickers_in_the_pause_does_not_move_or_creep(tmp_path):
    flicker = np.where(TIMES > 2.1, 0.001 * (np.arange(301) % 3 == 0), 0)
    recording = read_angles(written(tmp_path, angles=ANGLES.round(3) + flicker))
    assert figures(recording)[2] == pytest.approx(2, abs=0.02)
    assert recording.profile.advance == 0


def test_rounded_angles_get_a_warning(tmp_path):
    (warning,) = read_angles(written(tmp_path, row="{:.2f},{:.1f}")).warnings
    assert "noisy or rounded" in warning


def test_waypoints_and_half_a_move_leave_the_acceleration_open(tmp_path):
    (item,) = read_angles(written(tmp_path, [0, 1, 2, 3], [0, 0, 90, 90])).open_items
    assert "speed jumps at 1 s" in item
    (item,) = read_angles(written(tmp_path, TIMES[:50], ANGLES[:50])).open_items
    assert "start or stop is missing" in item


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"header": "time [s],J1"}, "no unit"),
        ({"header": "time [s],J1 [deg],J2 [deg]", "row": "{},{},0"}, "which column"),
        ({"times": [0, 1], "angles": [0, 1]}, "from 3 to"),
        ({"times": [0, 1, 1, 2], "angles": [0, 1, 2, 3]}, "line 4.*the time does not"),
        ({"times": [0, 1, 2, 3], "angles": [358, 359, 0, 1]}, "line 4.*half a turn"),
    ],
)
def test_a_table_that_gives_no_motion_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"path\.csv.*{message}"):
        read_angles(written(tmp_path, **changes))


def test_units_can_be_given_outside_the_file(tmp_path):
    clean = figures(read_angles(written(tmp_path)))
    path = written(tmp_path, TIMES * 1e3, np.radians(ANGLES), "time,J1", "{:.0f},{:.12f}")
    recording = read_angles(path, "", "rad", "ms")
    assert figures(recording) == pytest.approx(clean)
    assert "angles in rad, times in ms" in recording.description
    path = written(tmp_path, TIMES, ANGLES * 1e6, "time [s],J1 [counts]")
    assert figures(read_angles(path, "", "1e-6 deg", "seconds")) == pytest.approx(clean)


@pytest.mark.parametrize(
    ("header", "unit", "time_unit", "message"),
    [
        ("time [s],J1 [deg]", "rad", "", "in deg, not in rad"),
        ("time [s],J1 [deg]", "", "ms", "in s, not in ms"),
        ("time [s],J1 [rpm]", "deg", "", "in rpm, not in deg"),
        ("time [s],J1 [mm]", "deg", "", "in mm, not in deg"),
        ("time [s],J1", "Nm", "", "unit given for column 'J1'"),
    ],
)
def test_a_unit_that_contradicts_the_file_is_refused(tmp_path, header, unit, time_unit, message):
    with pytest.raises(InputError, match=rf"path\.csv.*{message}"):
        read_angles(written(tmp_path, header=header), "", unit, time_unit)


def test_lines_that_are_no_data_are_named_in_the_notes(tmp_path):
    clean = figures(read_angles(written(tmp_path)))
    path = written(tmp_path, header="Robot 7\ntime [s],J1 [deg]\n0 s,0 deg")
    path.write_text(path.read_text() + "\nMax,60")
    recording = read_angles(path)
    assert figures(recording) == pytest.approx(clean)
    assert all(f"line {line} (" in recording.notes[0] for line in (1, 4, 305))


def test_a_pause_without_rows_is_named(tmp_path):
    rows = np.r_[:201, 300]
    assert "no rows from 2 to 3 s" in read_angles(written(tmp_path, TIMES[rows], ANGLES[rows])).notes[0]


@pytest.mark.parametrize(
    ("header", "row", "heading", "time_unit"),
    [
        ("Sample period,10 ms\nJ1 [deg],J2 [deg]", "{1:.9f},0", "J1", ""),
        ("Sample period: 10 ms\nJ1 [deg]", "{1:.9f}", "", ""),
        ("Name\tJ1\nSampleTime[ms]\t10\nUnit\tdeg", "{0:.2f}e3\t{1:.9f}", "", ""),
        ("__time,/other,J1 [deg]", "{0:.2f},,{1:.9f}\n{0:.2f}5,1,", "J1", "s"),
        ("時間（秒）,角度（度）", "{:.2f},{:.9f}", "角度", ""),
    ],
    ids=["period", "period and one column", "TwinCAT", "PlotJuggler", "Shift-JIS"],
)
def test_the_layouts_of_traces_serve_for_angles(tmp_path, header, row, heading, time_unit):
    path = written(tmp_path, header=header, row=row, encoding="cp932")
    expected = [30 * math.pi, 30 * math.pi**2, 2]
    assert figures(read_angles(path, heading, "", time_unit)) == pytest.approx(expected, rel=4e-3)
