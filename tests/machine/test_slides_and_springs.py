"""Slides and hinges that something else drives, and springs, against closed forms."""

import math

import numpy as np
import pytest
from cyclo_test_mechanisms import BRAKE, Rig, X, Y, Z, radial, said, slide, thrust, worst
from cyclo_test_rigs import CYCLE, G, deg, mm, move, open_items, segment

STILL = [{"dwell": "8 s"}]
SHORT = [segment("Run", 0.5, 1500, 100), segment("Rest", 3, 0, 0)]


def carried(kind, axis, at=(0, 0, 0), drive=None, **joint):
    """20 kg hang 500 mm below a gearbox along Y, which something else moves."""
    rig = Rig().part("car", 300).part("arm", 20, (0, 0, -500)).joint("track", "ground", "car", at, axis, kind, **joint)
    return rig.gearbox("drive", "car", "arm", axis=Y, **drive or {"moves": STILL})


def peak(rig):
    return rig.result()["peak_torque"].demand


def test_a_track_swings_what_hangs_on_it_and_its_stop_more_so():
    """2 m in 3 s reach 1 m/s at 1 m/s2."""
    moves = [slide(2000, 3, 1), slide(-2000, 3, 1)]
    stops = {"moves": STILL, "emergency_stop": {"time": "1 s"}}
    axis = carried("slider", X, drive=stops, moves=moves, emergency_stop={"time": "0.1 s"}).axis()
    assert axis.result["peak_torque"].demand == pytest.approx(20 * 1 * 0.5)
    assert worst(axis, radial) == pytest.approx(20 * math.hypot(1, G))
    assert axis.result["emergency_torque"].demand == pytest.approx(20 * 10 * 0.5)
    assert "Something else drives 'track'" in said(axis.result)


def test_a_track_along_the_axis_gives_thrust():
    axis = carried("slider", Y, moves=[slide(2000, 3, 1), slide(-2000, 3, 1)]).axis()
    assert worst(axis, thrust) == pytest.approx(20) and axis.result["peak_torque"].demand == pytest.approx(0, abs=1e-9)


def test_a_turntable_flings_it_outwards():
    """Half a turn in 3 s reaches pi / 2 rad/s, 2 m from the mass."""
    rig = carried("revolute", Z, (-2000, 0, 0), moves=[move(180, 3, 1), move(-180, 3, 1)])
    assert peak(rig) == pytest.approx(20 * (math.pi / 2) ** 2 * 2 * 0.5)


def test_the_range_of_a_hinge_below_is_swept():
    rig = carried("revolute", Y, (0, 0, 900), {"range": deg(0, 10)}, range=deg(-5, 20))
    assert peak(rig) == pytest.approx(20 * G * 0.5 * math.sin(math.radians(30)))


def telescope(**joint):
    rig = Rig().part("boom", 0).part("tip", 30, (400, 0, 0), (1, 1, 1))
    return rig.joint("reach", "boom", "tip", (0, 0, 0), X, "slider", **joint)


def test_the_range_of_a_slide_above_counts_from_where_it_is_drawn():
    rig = telescope(range=mm(0, 700), drawn_at="100 mm").gearbox("drive", "ground", "boom", axis=Y)
    assert peak(rig) == pytest.approx(30 * G * 1.0)


def test_a_slide_on_a_turning_axis_gives_a_coriolis_torque():
    """Both run evenly from 1 s to 2 s: at 0.3 m/s out to 0.85 m, and at pi / 2 rad/s."""
    rig = telescope(moves=[slide(600, 3, 1), slide(-600, 3, 1)])
    cycle = rig.gearbox("drive", "ground", "boom", moves=[move(180, 3, 1), move(-180, 3, 1)]).axis().loads.worst.cycle
    middle = np.abs(np.cumsum(cycle.durations_s) - 1.5).argmin()
    assert cycle.torques_nm[middle] == pytest.approx(2 * 30 * 0.7 * 0.3 * math.pi / 2, rel=3e-3)


@pytest.mark.parametrize(
    ("rig", "text"),
    [
        (carried("slider", X), "which no gearbox drives"),
        (carried("slider", X, range=mm(0, 900)), "'track' has no moves"),
        (telescope().gearbox("drive", "ground", "boom", cycle=CYCLE), "No gearbox drives the joint 'reach'"),
    ],
)
def test_a_slide_whose_motion_is_unknown_stays_open(rig, text):
    assert text in open_items(rig.result())


def test_what_is_open_in_the_angles_of_a_hinge_is_open_on_the_gearbox(tmp_path):
    """The speed jumps."""
    (table := tmp_path / "angles.csv").write_text(
        "time [s],angle [deg]\n" + "".join(f"{at / 50},{min(at, 400 - at) / 2}\n" for at in range(401))
    )
    below = carried("revolute", Z, angles=str(table))
    beyond = Rig().part("pinion", 1).part("table", 9, (0, 0, 0), (1, 1, 1)).gearbox("drive", "ground", "pinion")
    beyond.joint("track", "ground", "table", (200, 0, 0), angles=str(table)).stage(
        "s", "gear", "drive", "track", 50, 150
    )
    assert all("On 'track': " in open_items(rig.result()) for rig in (below, beyond))


def arm(force_n, rate=0.0, anchor=(0, 50, 400), **drive):
    """50 kg are 600 mm out on a level arm. A spring goes from an anchor above the axis to 200 mm out."""
    rig = Rig().part("arm", 50, (600, 50, 0), (1, 1, 1)).gearbox("drive", "ground", "arm", axis=Y, **drive)
    return rig.spring("spring", "ground", "arm", [anchor, (200, 50, 0)], force_n, rate)


def test_a_spring_without_a_free_length_balances_an_arm_everywhere_and_still_loads_the_bearing():
    rate = 50 * G * 0.6 / (0.4 * 0.2)
    axis = arm(rate * math.hypot(0.4, 0.2), rate, range=deg(-80, 80)).axis()
    assert axis.loads.worst.peak_nm == pytest.approx(0, abs=1e-6)
    down = math.radians(80)
    pull = rate * np.array([0.2 * math.cos(down), 0.4 + 0.2 * math.sin(down)])
    assert worst(axis, radial) == pytest.approx(math.hypot(pull[0], pull[1] - 50 * G))


def gas_torques(angles):
    """A gas spring of 1200 N and 2 N/mm pushes up from 400 mm below the axis. The angles count downwards."""
    lengths = np.sqrt(0.2 - 0.16 * np.sin(angles))
    return (50 * G * 0.6 - (1200 - 2000 * (lengths - math.sqrt(0.2))) * 0.08 / lengths) * np.cos(angles)


def test_a_gas_spring_pushes_harder_when_it_is_shorter():
    axis = arm(-1200, 2000, (0, 50, -400), range=deg(-70, 60), cycle=SHORT).axis()
    expected = np.abs(gas_torques(np.radians(np.linspace(-70, 60, 100_001)))).max()
    assert axis.result["peak_torque"].demand == pytest.approx(100 + expected)
    assert "pushes with" in said(axis.result)


def test_the_spring_and_the_arm_have_their_shares():
    axis = arm(-1200, 2000, (0, 50, -400), range="as drawn").axis()
    shares = {at.label: at.size for at in axis.loads.contributions(axis.result["peak_torque"])}
    assert shares == pytest.approx({"arm": 50 * G * 0.6, "spring": 1200 * 0.08 / math.sqrt(0.2)})


def test_a_brake_stop_counts_the_spring():
    axis = arm(-1200, 2000, (0, 50, -400), moves=[move(-40, 9, 9), move(40, 9, 9)], **BRAKE).axis()
    rotor_kgm2 = 119**2 * (0.002 + axis.loads.worst.axis.operating_point.input_inertia_kgm2)
    load_nm = gas_torques(np.radians(np.linspace(-40, 0, 10_001))).max()
    expected = load_nm + (1190 - load_nm) * 19 / (19 + rotor_kgm2)
    assert axis.result["emergency_torque"].demand == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("angles", [(-60, 60), (-60, -20)])
def test_a_spring_that_would_go_slack_is_named(angles):
    assert "both pulls and pushes" in open_items(arm(100, 5000, range=deg(*angles)).result())


def test_a_spring_between_two_axes_loads_both():
    rig = Rig().part("left", 0).part("right", 0).spring("s", "left", "right", [(0, 100, 0), (800, 100, 0)], 500)
    rig.gearbox("drive", "ground", "left", range="as drawn").gearbox("other", "ground", "right", (800, 0, 0))
    assert peak(rig) == pytest.approx(50, rel=1e-6) and rig.result("other")["peak_torque"].demand == pytest.approx(50)
