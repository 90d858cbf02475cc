"""Poses, moves and stops of one axis, against closed forms."""

import math

import numpy as np
import pytest
from cyclo_test_rigs import (
    ACCELERATION,
    BACK,
    CUBE_KG,
    CYCLE,
    INERTIA,
    OUT,
    SPEED,
    WEIGHT_NM,
    G,
    cube,
    deg,
    force,
    hanging,
    mass,
    move,
    open_items,
    peak,
    result_of,
    torque,
    upright,
)
from pytest import approx


def test_a_hanging_mass_gives_one_torque_as_a_part_and_as_a_load():
    as_load = upright(mass((0, -500, 50), 40), arm={"mass": "0 kg"}, gravity=(0, -1, 0), cycle=CYCLE)
    assert [peak(as_load), peak(hanging(kg=40, cycle=CYCLE))] == approx([100 + 40 * G * 0.5] * 2)


def test_what_fails_only_in_a_turn_that_nobody_stated_is_undecided():
    result = result_of(hanging(kg=200, cycle=CYCLE))
    assert result.verdict == "inconclusive"
    assert "over a whole turn the mean torque would fail: 1081" in open_items(result)
    assert result_of(hanging(kg=200, cycle=CYCLE, range=deg(0, 360))).verdict == "fail"
    held = result_of(hanging(kg=200, cycle=CYCLE, range="as drawn"))
    assert (held.verdict, held.case.basis) == ("pass", "static")


@pytest.mark.parametrize(("typed_kgm2", "verdict"), [(1, "inconclusive"), (2, "pass")])
def test_a_computed_cycle_with_less_inertia_than_the_parts_have_is_open(typed_kgm2, verdict):
    machine = upright(cycle={"sampled": True, "segments": CYCLE}, load_inertia=f"{typed_kgm2} kg m2")
    assert result_of(machine).verdict == verdict


def test_a_short_range_asks_about_the_stroke():
    assert result_of(hanging(cycle=CYCLE, range=deg(-4, 4)))["stroke"].status == "consult"


def test_moves_give_inertia_friction_process_and_centrifugal_loads():
    result = result_of(upright(moves=[OUT | {"process_torque": "25 Nm"}, BACK], friction_torque="10 Nm"))
    assert result["peak_torque"].demand == approx(INERTIA * ACCELERATION + 35)
    outwards, along = (CUBE_KG * 0.5 * rate * (0.05 + 0.1085) for rate in (SPEED**2, ACCELERATION))
    assert result["output_moment"].demand == approx(math.hypot(WEIGHT_NM + outwards, along))
    assert (result.verdict, result.case.basis) == ("pass", "dynamic")


@pytest.mark.parametrize("step", [90, 40, 7.3, 0.137, -0.137])
def test_a_move_that_does_not_return_is_followed_all_the_way_round(step):
    result = result_of(hanging(moves=[move(step, 60, 70)]))
    assert (result["peak_torque"].demand, open_items(result)) == (approx(WEIGHT_NM, rel=1e-3), "")
    assert result.case.cycle.total_s == approx(130)
    assert "does not end where it starts" in " ".join(result.case.notes)


def test_the_range_beyond_the_moves_counts_at_rest():
    moves = [move(30, 60, 70), move(-30, 60, 70)]
    within, beyond = result_of(hanging(moves=moves)), result_of(hanging(moves=moves, range=deg(-100, 0)))
    assert within["peak_torque"].demand == approx(WEIGHT_NM / 2, rel=1e-3)
    assert beyond["peak_torque"].demand == approx(WEIGHT_NM)
    assert beyond["mean_torque"].demand == within["mean_torque"].demand


@pytest.mark.parametrize(("between", "lever_m"), [(["ground", "arm"], 0.3 * math.sqrt(2)), (["arm", "ground"], 0)])
def test_an_angle_is_right_handed_from_the_first_part_to_the_second(between, lever_m):
    joint = {"between": between, "cycle": CYCLE, "range": deg(45, 45)}
    machine = upright(arm=cube(300, -300, 50), gravity=(0, -1, 0), **joint)
    assert peak(machine) == approx(100 + CUBE_KG * G * lever_m, abs=0.01)


@pytest.mark.parametrize(("turns_with", "expected_nm"), [("ground", 500 * math.sqrt(0.75)), ("arm", 0)])
def test_a_force_stays_in_space_or_turns_with_its_part(turns_with, expected_nm):
    push = force((500, 0, 50), (1000, 0, 0), turns_with=turns_with, segments=["Rest"])
    cycle = result_of(upright(push, cycle=CYCLE, range=deg(0, 60))).case.cycle
    assert cycle.torques_nm == approx([100, expected_nm], abs=1e-6)


def test_a_payload_has_inertia_in_the_moves_that_carry_it():
    cycle = result_of(upright(mass((500, 0, 50), 40, segments="Back"), moves=[OUT, BACK])).case.cycle
    out, back = (np.abs(cycle.torques_nm[sign * cycle.output_rpm > 0]).max() for sign in (1, -1))
    assert (out, back) == approx((INERTIA * ACCELERATION, (INERTIA + 10) * ACCELERATION))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_stop_takes_the_worst_weight_the_loads_of_a_stop_and_the_inertia(sign):
    joint = {"moves": [OUT, BACK], "emergency_stop": {"time": "0.05 s"}}
    plain, jammed = (result_of(hanging(*at, **joint)) for at in ([], [torque((0, 0, sign * 300), emergency=True)]))
    on_the_way_down_nm = INERTIA * SPEED / 0.05 + WEIGHT_NM * math.sin(math.radians(67.5))  # where the ramp ends
    assert plain["emergency_torque"].demand == approx(on_the_way_down_nm)
    assert jammed["emergency_torque"].demand == approx(on_the_way_down_nm + 300)
    assert jammed["peak_torque"].demand == approx(plain["peak_torque"].demand)


def test_a_stop_by_the_brake_needs_the_motor():
    result = result_of(hanging(moves=[OUT, BACK], emergency_stop={"by": "brake"}))
    assert result.verdict == "inconclusive" and "motor's inertia" in result["emergency_torque"].note


@pytest.mark.parametrize("designation", ["F4CF-DA25-119", "F1C-A35-119", "F3C-A35G-119", "ECY-107-100", "CHH-6135-29"])
def test_no_single_pose_is_worse_for_any_check_than_the_sweep_finds(designation):
    def utilisations(low, high):
        push = force((30, 10, 30), (67, -134, 13), turns_with="arm")
        joint = {"gearbox": designation, "cycle": CYCLE, "required_life": "5000 h", "range": deg(low, high)}
        result = result_of(upright(push, arm=cube(30, 10, 30), gravity=(0.24, -0.78, -0.57), **joint))
        return {check.id: check.utilisation for check in result.checks if check.demand and check.limit}

    swept, poses = utilisations(-170, 100), [utilisations(angle, angle) for angle in range(-170, 101, 5)]
    assert any(name.startswith("output") for name in swept)
    for name in swept.keys() - {"stroke"}:
        worst = max(pose.get(name, 0) for pose in poses)
        assert worst * (1 - 1e-4) <= swept[name] <= worst * 1.01, name


@pytest.mark.parametrize("ends", [(0, 30), (-30, 0)])
def test_the_worst_weight_comes_on_top_of_a_typed_peak_and_stop(ends):
    joint = {"cycle": CYCLE, "range": deg(*ends)}
    assert result_of(hanging(**joint))["emergency_torque"].status == "not_requested"
    result = result_of(hanging(**joint, peak_torque="400 Nm", emergency_stop_torque="900 Nm"))
    assert result["peak_torque"].demand == approx(400 + WEIGHT_NM / 2)
    assert result["emergency_torque"].demand == approx(900 + WEIGHT_NM / 2)


def test_a_range_and_moves_count_from_the_zero_that_the_drawn_angle_gives():
    assert peak(hanging(cycle=CYCLE, drawn_at="20 deg", range=deg(10, 50))) == approx(100 + WEIGHT_NM / 2)
    slow = [move(30, 60, 70), move(-30, 60, 70)]
    assert peak(hanging(moves=slow, drawn_at="20 deg")) == approx(WEIGHT_NM / 2, rel=1e-3)
    assert peak(hanging(moves=slow, drawn_at="20 deg", start="80 deg")) == approx(WEIGHT_NM, rel=1e-3)


@pytest.mark.parametrize("drawn", [0, -120, 170])
@pytest.mark.parametrize("side", [1, -1])
def test_a_whole_turn_reaches_both_sides(side, drawn):
    assert peak(hanging(torque((0, 0, side * 50)), cycle=CYCLE, drawn_at=f"{drawn} deg")) == approx(150 + WEIGHT_NM)


@pytest.mark.parametrize("step", [90, -90, 135])
def test_the_repeat_that_wears_most_stands_for_the_cycle(step):
    result = result_of(hanging(moves=[move(step, 200, 300, ramp="0.5 s")], start=f"{-step / 2} deg"))
    middle = [math.radians(90 + step * (share / 1000 - 0.4995)) for share in range(1000)]
    heaviest = WEIGHT_NM * (sum(abs(math.sin(angle)) ** 3 for angle in middle) / 1000) ** (1 / 3)
    assert result["mean_torque"].demand == approx(heaviest, rel=5e-3)
    assert f"run {360 // math.gcd(360, step)} times" in " ".join(result.case.notes)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_process_torque_resists_either_way(sign):
    moves = [move(sign * 90, 1.2, 2, process_torque="25 Nm"), move(-sign * 90, 1.2, 2)]
    cycle = result_of(upright(moves=moves)).case.cycle
    steady = cycle.output_rpm * sign > 18.74
    assert sorted(cycle.torques_nm[steady])[steady.sum() // 2] == approx(sign * 25)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_holding_torque_acts_the_worse_way(sign):
    moves = [move(9, 60, 2, holding_torque="80 Nm"), move(-9, 60, 2)]
    result = result_of(upright(torque((0, 0, sign * 30)), moves=moves))
    assert (result["peak_torque"].demand, result.case.cycle.peak_torque_nm) == approx((110, 110))


def test_a_carried_weight_acts_where_it_is_on_the_shaft():
    machine = upright(arm=cube(0, 0, 60), gravity=(0, -1, 0), gearbox="CHH-6135-R2-29", cycle=CYCLE)
    loads = result_of(machine).case.output_load
    assert (loads.radial_n, loads.distance_mm) == (approx(CUBE_KG * G), approx(60))
