"""Four-bars, slider-cranks, parallelograms and balancers against closed forms."""

import math
import re

import numpy as np
import pytest
from cyclo_test_mechanisms import BRAKE, Rig, X, Y, Z, radial, said, slide, worst
from cyclo_test_rigs import CYCLE, G, deg, move, open_items

TURN = np.linspace(0, math.tau, 200_001)
END = np.array([400, 250])


def four_bar(crank=100, kinds=("revolute", "revolute"), pivot=None, **drive):
    """The crank lies along X. The rocker turns about (450, 0), and has 80 kg at its end and 2 kg m2 besides."""
    rig = Rig(-Y).part("crank", 0).part("rod", 0).part("rocker", 80, (*END, 40), (1, 1, 2))
    rig.gearbox("drive", "ground", "crank", **drive).joint("pin", "crank", "rod", (crank, 0, 40), kind=kinds[0])
    rig.joint("end", "rod", "rocker", (*END, 40), kind=kinds[1])
    return rig.joint("pivot", "ground", "rocker", (450, 0, 40), **pivot or {})


def rocker_angles(cranks, crank=100):
    """By the law of cosines."""
    rod, rocker = math.dist(END, (crank, 0)), math.dist(END, (450, 0))
    to_pin = crank * np.exp(1j * cranks) - 450
    return np.angle(to_pin) % math.tau - np.arccos((abs(to_pin) ** 2 + rocker**2 - rod**2) / (2 * abs(to_pin) * rocker))


ROCKER_M = math.dist(END, (450, 0)) / 1000
ROCKER_KGM2 = 2 + 80 * ROCKER_M**2
RATES = np.gradient(rocker_angles(TURN), TURN)
WEIGHT_NM = 80 * G * ROCKER_M * np.cos(rocker_angles(TURN)) * RATES


def peak(rig, name="drive"):
    return rig.result(name)["peak_torque"].demand


def named_angle(result):
    return float(re.search(r"(?:at|beyond) (-?[\d.]+) deg", open_items(result))[1])


@pytest.mark.parametrize("kinds", [("revolute", "revolute"), ("ball", "ball"), ("cylindrical", "ball")])
def test_a_four_bar_holds_its_rocker_by_virtual_work(kinds):
    assert peak(four_bar(kinds=kinds)) == pytest.approx(np.abs(WEIGHT_NM).max(), rel=1e-6)


def test_a_crank_that_runs_evenly_accelerates_its_rocker():
    """Ten turns in 11 s, with ramps of 1 s. The cycle is taken in its middle turn."""
    cycle = four_bar(moves=[move(3600, 11, 9, ramp="1 s")]).axis().loads.worst.cycle
    times = np.cumsum(cycle.durations_s)
    expected = WEIGHT_NM + ROCKER_KGM2 * math.tau**2 * RATES * np.gradient(RATES, TURN)
    found = cycle.torques_nm[(times > 5) & (times < 6)]
    assert (found.min(), found.max()) == pytest.approx((expected[2:-2].min(), expected[2:-2].max()), rel=3e-4)


def test_moves_at_the_rocker_are_taken_to_the_crank():
    """The rocker turns on by 20 deg in 3 s, at 10 deg/s2 and up to 10 deg/s."""
    result = four_bar(pivot={"moves": [move(20, 3, 3), move(-20, 3, 3)]}).result()
    times = np.linspace(0, 3, 30_001)
    speeds = np.minimum(np.minimum(times, 3 - times), 1) * math.radians(10)
    angles = rocker_angles(0.0) + np.cumsum(speeds) * 1e-4
    back = TURN[::-1][:70_000]  # the crank turns backwards
    rates = np.interp(angles, rocker_angles(back), RATES[::-1][:70_000])
    torques = (80 * G * ROCKER_M * np.cos(angles) + ROCKER_KGM2 * np.gradient(speeds, times)) * rates
    assert result["max_speed"].demand == pytest.approx(119 * np.abs(speeds / rates).max() * 30 / math.pi, rel=1e-3)
    assert result["peak_torque"].demand == pytest.approx(np.abs(torques).max(), rel=1e-3)


def test_a_brake_stop_goes_through_the_linkage():
    """The moves are so slow that a stop ends where it begins."""
    axis = four_bar(moves=[move(360, 600, 600)], **BRAKE).axis()
    rotor_kgm2 = 119**2 * (0.002 + axis.loads.worst.axis.operating_point.input_inertia_kgm2)
    share = ROCKER_KGM2 * RATES**2 / (ROCKER_KGM2 * RATES**2 + rotor_kgm2)
    expected = np.abs(WEIGHT_NM - (1190 + WEIGHT_NM) * share).max()
    assert axis.result["emergency_torque"].demand == pytest.approx(expected, rel=1e-3)


def slider_crank(guide=None, **drive):
    rig = Rig(-X).part("crank", 0).part("rod", 0).part("ram", 200, (500, 0, 40), (1, 1, 1))
    rig.gearbox("drive", "ground", "crank", **drive).joint("pin", "crank", "rod", (100, 0, 40))
    return rig.joint("end", "rod", "ram", (500, 0, 40)).joint(
        "guide", "ground", "ram", (500, 0, 40), X, "slider", **guide or {}
    )


def test_a_slider_crank_drawn_at_the_end_of_its_stroke_lifts_its_ram():
    axis, cosines = slider_crank().axis(), np.sqrt(1 - (np.sin(TURN) / 4) ** 2)
    expected = 200 * G * 0.1 * np.sin(TURN) * (1 + np.cos(TURN) / 4 / cosines)
    assert axis.result["peak_torque"].demand == pytest.approx(expected.max())
    assert worst(axis, radial) == pytest.approx(200 * G / cosines.min())


def test_the_ram_cannot_be_given_moves_from_there():
    result = slider_crank({"moves": [slide(-50, 3, 3), slide(50, 3, 3)]}).result()
    assert "drawn at a dead point" in open_items(result)


def test_a_torque_that_is_typed_at_a_crank_says_what_it_lacks():
    assert "does not tell the force in its link" in said(four_bar(cycle=CYCLE).result())


def palletiser(upper, fore):
    """The upper arm stands 1 m high, and a parallelogram holds 40 kg on the forearm, 800 mm beyond the elbow."""
    rig = Rig().part("upper", 0).part("crank", 0).part("rod", 0).part("fore", 40, (800, 0, 1000), (1, 1, 1))
    rig.gearbox("drive", "ground", "upper", (0, 0, 0), Y, **upper)
    rig.gearbox("second", "ground", "crank", (0, -200, 0), Y, **fore).joint("elbow", "upper", "fore", (0, 0, 1000), Y)
    return rig.joint("pin", "crank", "rod", (-300, -99, 0), Y).joint("end", "rod", "fore", (-300, -99, 1000), Y)


def test_a_parallelogram_gives_each_gearbox_only_its_own_lever():
    rig = palletiser({"range": deg(-20, 40)}, {"range": deg(10, 30)})
    assert peak(rig) == pytest.approx(40 * G * math.sin(math.radians(40)))
    assert peak(rig, "second") == pytest.approx(40 * G * 0.8 * math.cos(math.radians(10)))


@pytest.mark.parametrize(
    ("plan", "text"), [({"moves": [move(9, 1, 1), move(-9, 1, 1)]}, "moves"), ({"range": deg(-9, 9)}, "range")]
)
def test_a_plan_at_a_joint_that_two_gearboxes_move_is_not_dropped_silently(plan, text):
    rig = palletiser({"range": "as drawn"}, {"range": "as drawn"})
    rig.joints["elbow"] |= plan
    assert all(f"The {text} of the joint 'elbow'" in said(rig.result(name)) for name in ("drive", "second"))


def test_a_hydraulic_balancer_acts_as_a_spring_between_its_eyes():
    rig = Rig().part("arm", 50, (600, 0, 0)).part("tube", 0).part("piston", 0)
    rig.gearbox("drive", "ground", "arm", axis=Y, range=deg(-70, 60)).joint("eye", "ground", "tube", (0, 0, -400), Y)
    rig.joint("bore", "tube", "piston", (100, 0, -200), X + 2 * Z, "cylindrical")
    rig.joint("head", "piston", "arm", (200, 0, 0), Y).spring(
        "oil", "tube", "piston", [(0, 0, -400), (200, 0, 0)], -900
    )
    angles = np.radians(np.linspace(-70, 60, 100_001))
    expected = (50 * G * 0.6 - 900 * 0.08 / np.sqrt(0.2 - 0.16 * np.sin(angles))) * np.cos(angles)
    assert peak(rig) == pytest.approx(np.abs(expected).max())


@pytest.mark.parametrize("plan", [{"moves": [move(120, 3, 3), move(-120, 3, 3)]}, {"range": deg(-5, 170)}])
def test_a_pose_that_cannot_be_reached_is_named_with_its_angle(plan):
    """Rod and rocker come into line."""
    reach = math.dist(END, (300, 0)) + math.dist(END, (450, 0))
    result = four_bar(300, **plan).result()
    assert result.verdict == "inconclusive" and "cannot reach the poses beyond" in open_items(result)
    expected = math.degrees(math.acos((300**2 + 450**2 - reach**2) / (2 * 300 * 450)))
    assert named_angle(result) == pytest.approx(expected, abs=0.06)


def test_a_parallelogram_that_folds_flat_passes_a_dead_point():
    result = palletiser({"range": "as drawn"}, {"range": deg(0, 120)}).result("second")
    assert result.verdict == "inconclusive" and "passes a dead point" in open_items(result)
    assert re.search(r"second at (89\.9|90) deg", open_items(result))


def test_moves_that_the_rocker_cannot_make_are_named_with_its_angle():
    result = four_bar(pivot={"moves": [move(90, 3, 3), move(-90, 3, 3)]}).result()
    assert "The moves of 'pivot' cannot be made" in open_items(result)
    assert named_angle(result) == pytest.approx(math.degrees(rocker_angles(TURN).max() - rocker_angles(0.0)), abs=0.06)


def test_a_range_that_the_rocker_never_reaches_leaves_the_whole_turn_to_be_checked():
    rig = four_bar(pivot={"range": deg(-90, 90)}, moves=[move(5, 9, 9), move(-5, 9, 9)])
    assert peak(rig) == pytest.approx(np.abs(WEIGHT_NM).max(), rel=1e-6)


def test_a_linkage_with_a_freedom_too_many_stays_open():
    rig = four_bar().part("lever", 1, (450, -50, 40)).joint("pivot", "lever", "rocker", (450, 0, 40))
    assert "Nothing determines" in open_items(rig.joint("foot", "ground", "lever", (400, -200, 40)).result())
