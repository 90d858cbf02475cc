"""What one axis passes on to the axis that carries it, against closed forms."""

import math

import pytest
from cyclo_test_rigs import (
    ACCELERATION,
    BACK,
    CUBE_KG,
    CYCLE,
    INERTIA,
    OUT,
    SPEED,
    UPPER_KG,
    G,
    axis_of,
    cube,
    deg,
    force,
    move,
    open_items,
    peak,
    result_of,
    segment,
    torque,
    two_axes,
)
from pytest import approx

from cyclo_cad import read_machine
from cyclo_cad.machine.result import check_machine

STANDS = {"moves": [{"dwell": "6.4 s"}]}
TYPED = {"cycle": CYCLE}
CRAWLS = {"cycle": [segment("Run", 2, 0.1, 100), CYCLE[1]]}
SWINGS = {"moves": [OUT, BACK]}
LEVEL = {"axis": (0, -1, 0), "hand": (0, -50, -300)}  # the hand hangs 500 mm below the upper axis


def test_a_load_on_the_last_axis_reaches_the_first_once_and_in_its_worst_pose():
    press, place = force((200, 0, 250), (0, 0, -200), "hand"), {"at": (-300, 0, 200), "hand": (200, 0, 250)}
    axis = axis_of(two_axes(CRAWLS, TYPED, press, **place))
    lower = axis.result
    assert lower["output_axial"].demand == approx((2 * CUBE_KG + UPPER_KG) * G + 200)
    assert lower["output_moment"].demand == approx((CUBE_KG * G + 200) * 0.8 + UPPER_KG * G * 0.3, rel=1e-4)
    assert "the inertia forces from the typed motion of 'upper'" in " ".join(lower.notes)
    shares = axis.loads.contributions(lower["output_moment"])
    assert [share[:2] for share in shares[:2]] == [("load 1", approx(160)), ("hand", approx(CUBE_KG * G * 0.8))]
    twice = two_axes(TYPED, TYPED, press, press | {"joint": "drive"}, **place)
    assert "are alike and all count" in " ".join(result_of(twice).warnings)


def test_a_part_named_as_a_housing_takes_the_place_of_the_catalogue_s_mass():
    machine = two_axes(TYPED, TYPED)
    machine["parts"]["upper.housing"] = cube(0, 0, 150, kg=12)
    assert result_of(machine)["output_axial"].demand == approx((2 * CUBE_KG + 12) * G)


def test_an_unknown_mass_is_open_on_every_axis_that_carries_it():
    machine = two_axes(TYPED, TYPED)
    machine["parts"]["tool"] = {"fixed_to": "hand"}
    for name in ("drive", "upper"):
        result = result_of(machine, name)
        assert result.verdict == "inconclusive" and "'tool' has no mass given" in open_items(result)


def test_a_typed_output_load_cannot_be_passed_on():
    machine = two_axes(TYPED, TYPED | {"output_load": {"radial": "900 N", "distance": "9 mm"}})
    machine["parts"]["hand"] = {"mass": "0 kg"}
    assert "'upper' has a typed output load" in open_items(result_of(machine))


@pytest.mark.parametrize(
    ("place", "held_nm", "message"),
    [
        (LEVEL, 900, None),
        (LEVEL, 1900, "could make the output moment fail"),
        ({}, 1100, "torque fail"),
        ({}, 200, None),
    ],
)
def test_a_typed_torque_that_could_fail_the_axis_below_leaves_it_open(place, held_nm, message):
    upper = {"cycle": [CYCLE[0], segment("Hold", 3, 0, held_nm)], "gearbox": "F4CF-DA35-119"}
    lower = result_of(two_axes(TYPED, upper, **place))  # it may take 1660 Nm across its axis, and 1029 Nm about it
    assert message in open_items(lower) if message else lower.verdict == "pass"


@pytest.mark.parametrize(("stop_nm", "verdict"), [(500, "pass"), (1900, "inconclusive")])
def test_a_typed_stop_that_could_fail_the_axis_above_leaves_it_open(stop_nm, verdict):
    machine = two_axes(
        SWINGS | {"emergency_stop_torque": f"{stop_nm} Nm"}, SWINGS | {"emergency_stop": {"time": "1 s"}}
    )
    assert result_of(machine, "upper").verdict == verdict  # it holds nearly all the inertia, and may take 1225 Nm


def test_a_typed_torque_that_could_put_the_axis_below_to_the_maker_leaves_it_open():
    upper = {"cycle": [CYCLE[0], segment("Hold", 3, 0, 1000)], "gearbox": "F4CF-DA35-119"}
    press = force((0, 0, 50), (0, 0, -3000))  # 63 % of the thrust and 63 % of the moment, each within its own limit
    lower = result_of(two_axes(TYPED, upper, press, **LEVEL))
    assert lower.verdict == "inconclusive" and "moment with thrust inconclusive" in open_items(lower)


def test_a_mass_on_an_input_rides_on_the_axis_below():
    pulley = {"joint": "upper", "side": "input", "at": ["0 mm", "0 mm", "100 mm"], "mass": "30 kg"}
    assert result_of(two_axes(TYPED, TYPED, pulley))["output_axial"].demand == approx((2 * CUBE_KG + UPPER_KG + 30) * G)


def test_process_and_holding_torques_reach_the_axis_below_but_friction_does_not():
    working = {"moves": [OUT | {"process_torque": "25 Nm"}, BACK], "friction_torque": "10 Nm"}
    assert peak(two_axes(STANDS, working)) == approx(INERTIA * ACCELERATION + 25)
    holding = {"moves": [OUT | {"holding_torque": "80 Nm"}, BACK]}
    assert [peak(two_axes(STANDS, holding, torque((0, 0, size)))) for size in (30, -30)] == approx([110, 110])


def test_the_stop_of_one_axis_loads_the_other():
    machine = two_axes(*(SWINGS | {"emergency_stop": {"time": time}} for time in ("0.05 s", "0.1 s")))
    expected = 1.01 * INERTIA * (SPEED / 0.1 + SPEED / 0.05)  # with the allowance for several axes
    assert result_of(machine, "upper")["emergency_torque"].demand == approx(expected)


@pytest.mark.parametrize(("up", "angle"), [(1, -90), (-1, 90)])
def test_a_stop_reaches_the_axis_below_whichever_way_it_turns(up, angle):
    lower = {"moves": [{"dwell": "3.2 s"}], "emergency_stop_torque": "100 Nm"}
    upper = {"moves": [move(angle, 1.2, 2)], "emergency_stop": {"time": "0.1 s"}}
    result = result_of(two_axes(lower, upper, axis=(0, 0, up)))
    assert result["emergency_torque"].demand == approx(100 + INERTIA * SPEED / 0.1)


@pytest.mark.parametrize(
    ("lower", "upper", "message"),
    [
        (SWINGS, {"moves": [move(360, 3.2, 0)]}, None),
        (SWINGS, {"moves": [move(360, 3, 0)]}, "cycles differ in length ('drive' 6.4 s, 'upper' 3 s)"),
        ({"moves": [move(360, 5.8, 0)]}, {"moves": [move(360, 3, 0)]}, "cycles differ in length"),
        (SWINGS, {}, "'upper' has no moves"),
        (SWINGS, TYPED | {"range": "as drawn"}, "'upper' has no moves"),
        ({"moves": [move(0.37, 1, 2)]}, {"moves": [move(0.41, 1, 2)]}, "never come back"),
        (SWINGS, {"moves": [move(1e7, 6.4, 0)]}, "limit of 500000 samples"),
    ],
)
def test_axes_whose_motions_can_meet_in_any_way_are_left_open(lower, upper, message):
    items = open_items(result_of(two_axes(lower, upper)))
    assert message in items if message else not items


@pytest.mark.parametrize(
    ("moves", "angle"), [([(-30, 9), (30, 9)], 30), ([(30, 9), (-30, 9)], 30), ([(-45, 18)], 90), ([(45, 18)], 90)]
)
def test_wherever_one_axis_s_moves_go_is_swept_with_the_other_s_range(moves, angle):
    upper = {"moves": [move(*one, 20 - 20 / len(moves)) for one in moves]}
    machine = two_axes({"range": deg(0, 90)}, upper, force(LEVEL["hand"], (1000, 0, 0), "hand"), **LEVEL)
    # Only with the lower axis at 90 degrees does the hand's reach stand across the force.
    assert peak(machine) >= 1000 * 0.5 * math.sin(math.radians(angle)) - 1e-6


def test_the_inertia_is_that_of_the_furthest_reach_in_the_moves():
    assert INERTIA < result_of(two_axes(STANDS, SWINGS, **LEVEL)).case.load_inertia_kgm2 < INERTIA + 0.1


def test_an_axis_that_indexes_twice_in_the_cycle_ends_twice_as_far():
    machine = two_axes({"moves": [{"dwell": "6 s"}]}, {"moves": [move(60, 1, 2)]})
    assert "run 3 times" in " ".join(result_of(machine).case.notes)


@pytest.mark.parametrize(("back", "span"), [(-30, "from 90 to 120 deg"), (30, "over a whole turn")])
def test_the_sweep_of_an_axis_with_moves_is_where_they_go(back, span):
    upper = {"moves": [move(30, 1, 2), move(back, 1, 2)], "start": "90 deg", "range": "as drawn"}
    assert f"upper {span}" in " ".join(result_of(two_axes({"range": deg(0, 10)}, upper)).case.notes)


def test_a_kept_solution_serves_only_the_same_machine():
    solved, machine = {}, two_axes(SWINGS, SWINGS)
    first, again = (check_machine(read_machine(machine), solved=solved).axes[0] for _ in range(2))
    machine["parts"]["hand"] = cube(500, 0, 250, kg=2 * CUBE_KG)
    heavier = check_machine(read_machine(machine), solved=solved).axes[0]
    assert again.loads is first.loads
    assert heavier.result["output_axial"].demand == approx((3 * CUBE_KG + UPPER_KG) * G)
