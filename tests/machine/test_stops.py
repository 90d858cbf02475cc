"""An emergency stop's forces on the output bearing, against closed forms, and what becomes of them in a saved case."""

import math
import re

import jsonschema
import pytest
import yaml
from cyclo_test_rigs import (
    BACK,
    CUBE_KG,
    CUBE_KGM2,
    CYCLE,
    INERTIA,
    OUT,
    SPEED,
    WEIGHT_NM,
    G,
    axis_of,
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
from cyclo_test_stops import machine_of, random_axes
from pytest import approx

import cyclo_cad
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.schema import case_schema
from cyclo_cad.cases.writer import case_text
from cyclo_cad.report.formulas import worked
from cyclo_cad.selection import Filters, select

DEPTH_M, LIMIT_NM, GEARBOX_KGM2 = 0.1085, 1660, 2.8e-4  # of the F4CF-DA25: Tables DA-14, DA-18 and DA-1
TYPED_SPEED = 1500 / 119 * math.pi / 30
SWINGS, TYPED = {"moves": [OUT, BACK]}, {"cycle": CYCLE}
MOTOR = {"brake_torque": "4 Nm", "inertia": "0.0005 kg m2"}
BRAKED = {"emergency_stop": {"by": "brake"}, "motor": MOTOR}


def in_time(seconds):
    return {"emergency_stop": {"time": f"{seconds} s"}}


def tilting_nm(speed, deceleration, height_m=0.05):
    """Of the upright rig's cube: its weight and centrifugal force in one plane, and its slowing across that."""
    outwards, along = (CUBE_KG * 0.5 * rate * (height_m + DEPTH_M) for rate in (speed**2, deceleration))
    return math.hypot(WEIGHT_NM + outwards, along)


@pytest.mark.parametrize(("motion", "speed"), [(SWINGS, SPEED), (TYPED, TYPED_SPEED)])
@pytest.mark.parametrize("between", [["ground", "arm"], ["arm", "ground"]])
def test_a_timed_stop_tilts_the_bearing(motion, speed, between):
    turned = between[0] == "arm"
    machine = upright(arm=cube(500, 0, 50), between=between, **motion, **in_time(0.01))
    machine["parts"]["drive.housing"] = {"mass": "0 kg"}
    speed *= 119 / 120 if turned and motion is TYPED else 1
    assert result_of(machine)["stop_moment"].demand == approx(tilting_nm(speed, speed / 0.01), rel=1e-4)


@pytest.mark.parametrize(("motion", "speed"), [(SWINGS, SPEED), (TYPED, TYPED_SPEED)])
@pytest.mark.parametrize(
    ("stop", "deceleration"),
    [
        (BRAKED, 119 * 4 / (INERTIA + 119**2 * (0.0005 + GEARBOX_KGM2))),
        ({"emergency_stop_torque": "900 Nm"}, 900 / INERTIA),
        ({"emergency_stop_torque": "900 Nm", **in_time(1)}, 900 / INERTIA),
    ],
)
def test_a_brake_or_a_typed_torque_gives_the_deceleration(motion, speed, stop, deceleration):
    assert result_of(upright(**motion, **stop))["stop_moment"].demand == approx(tilting_nm(speed, deceleration), 1e-4)


def test_a_typed_inertia_takes_its_share_of_a_typed_stop_torque():
    result = result_of(upright(**TYPED, emergency_stop_torque="900 Nm", load_inertia="9 kg m2"))
    assert result["stop_moment"].demand == approx(tilting_nm(TYPED_SPEED, 100), 1e-4)


@pytest.mark.parametrize(
    ("seconds", "status", "verdict"), [(0.01, "pass", "pass"), (0.0022, "consult", "inconclusive")]
)
def test_over_the_ordinary_limit_the_maker_must_be_asked(seconds, status, verdict):
    result = result_of(upright(arm=cube(500, 0, 440), **SWINGS, **in_time(seconds)))
    check = result["stop_moment"]
    assert (check.demand, check.limit) == approx((tilting_nm(SPEED, SPEED / seconds, 0.44), LIMIT_NM))
    assert (check.status, result.verdict) == (status, verdict)
    assert any("No bearing limit is printed for a stop" in ruling for ruling in result.rulings)


def test_the_factors_count_as_for_any_bearing_load():
    result = result_of(upright(**SWINGS, **in_time(0.01), factors={"shock": 1.2, "coupling": 1.25}))
    assert result["stop_moment"].demand == approx(1.5 * tilting_nm(SPEED, SPEED / 0.01))


def test_the_worst_instant_has_a_pose_and_shares():
    axis = axis_of(upright(mass((0, 0, 50), 5), **SWINGS, **in_time(0.01)))
    check = axis.result["stop_moment"]
    assert axis.loads.state_of(check).motion[1:, 0] == approx([SPEED, -SPEED / 0.01])
    assert axis.loads.contributions(check) == [("arm", approx(check.demand), "Nm")]
    assert axis.loads.contributions(axis.result["emergency_torque"]) == [("arm", approx(INERTIA * SPEED / 0.01), "Nm")]


LEVEL = {"axis": (0, -1, 0), "hand": (500, -50, 200)}  # 500 mm along the arm, and 50 mm out from the upper flange
STANDING = {"cycle": CYCLE[1:]}


@pytest.mark.parametrize(
    ("lower", "upper", "speed"), [(SWINGS, {"moves": [{"dwell": "6.4 s"}]}, SPEED), (TYPED, STANDING, TYPED_SPEED)]
)
def test_the_stop_of_the_axis_below_tilts_a_bearing_that_has_no_stop_of_its_own(lower, upper, speed):
    machine = two_axes(lower | in_time(0.01), upper | {"gearbox": "F4CF-DA25-119"}, **LEVEL)
    result, rate, lever_m = result_of(machine, "upper"), speed / 0.01, 0.05 + DEPTH_M
    # About the upright: the cube's force across its reach and its own inertia, then its force along the reach.
    upright_nm = (INERTIA + CUBE_KG * 0.05 * lever_m) * rate + CUBE_KG * 0.5 * DEPTH_M * speed**2
    assert result["stop_moment"].demand == approx(math.hypot(upright_nm, CUBE_KG * G * lever_m), rel=1e-4)
    assert result["emergency_torque"].status == "not_requested"


def test_a_stop_torque_typed_on_the_axis_below_reaches_the_bearing_above():
    machine = two_axes(SWINGS | {"emergency_stop_torque": "900 Nm"}, {"moves": [{"dwell": "6.4 s"}]})
    machine["joints"]["upper"]["gearbox"], machine["parts"]["upper.housing"] = "F4CF-DA25-119", {"mass": "0 kg"}
    expected = tilting_nm(SPEED, 900 / (INERTIA + CUBE_KGM2))
    assert result_of(machine, "upper")["stop_moment"].demand == approx(expected)


def test_typed_cycles_stop_together_in_the_worst_way():
    machine = two_axes(TYPED | in_time(0.02), TYPED | in_time(0.01))
    expected = tilting_nm(2 * TYPED_SPEED, TYPED_SPEED / 0.02 + TYPED_SPEED / 0.01, height_m=0.25)
    assert result_of(machine)["stop_moment"].demand == approx(expected, rel=1e-3)


def test_another_axis_s_stop_that_overloads_a_gear_fails_it_unasked():
    machine = two_axes(SWINGS | in_time(0.003), {"moves": [{"dwell": "6.4 s"}]})
    check = result_of(machine, "upper")["emergency_torque"]
    assert (check.status, check.demand) == ("fail", approx(INERTIA * SPEED / 0.003))


def test_thrust_in_a_stop_is_listed_when_it_is_over_its_limit():
    def lower(seconds):
        return result_of(two_axes({"moves": [{"dwell": "6.4 s"}]}, SWINGS | in_time(seconds), **LEVEL))

    assert "stop_axial" not in [check.id for check in lower(0.1).checks]
    assert lower(0.001)["stop_axial"].status == "consult"


@pytest.mark.parametrize(
    ("joint", "expected"),
    [
        ({"gearbox": "ECY-107-100"}, ["stop_moment"]),
        ({"gearbox": "F1C-A35-119"}, ["stop_moment"]),
        ({"gearbox": "F3C-A35G-119"}, ["stop_radial"]),
        ({"gearbox": "CHH-6135-R2-29"}, ["stop_radial"]),
        ({"gearbox": "FC-A35G-89", "output_supported": True}, []),
        ({"output_supported": True}, []),
    ],
)
@pytest.mark.parametrize("motion", [SWINGS, TYPED])
def test_each_kind_of_bearing_is_checked_by_its_own_method(joint, expected, motion):
    result = result_of(upright(arm=cube(30, 0, 20), **motion, **in_time(0.05), **joint))
    assert [check.id for check in result.checks if check.id.startswith("stop_")] == expected
    if expected == ["stop_radial"] and motion is SWINGS:
        assert result["stop_radial"].demand == approx(CUBE_KG * 0.03 * math.hypot(SPEED**2, SPEED / 0.05))


def test_a_case_without_parts_has_no_such_check():
    case = parse_case(yaml.safe_dump({"cycle": CYCLE, "emergency_stop_torque": "900 Nm"}))
    assert "stop_moment" not in [check.id for check in cyclo_cad.check("F4CF-DA25-119", case).checks]


def test_a_stop_that_lacks_a_figure_leaves_the_bearing_unchecked():
    machine = upright(**SWINGS, emergency_stop={"by": "brake"})
    assert result_of(machine)["stop_moment"].status == "not_checked"


def test_annotated_masses_give_only_a_bound_until_the_inertia_is_typed():
    def result(**joint):
        table = mass((6, 0, 20), 352)
        return result_of(upright(table, arm={"mass": "0 kg"}, **TYPED, emergency_stop_torque="900 Nm", **joint))

    assert result()["stop_moment"].status == "consult" and "Type the real load_inertia" in " ".join(result().notes)
    assert result(load_inertia="63 kg m2").verdict == "pass"


def test_friction_stops_the_load_harder_and_never_lowers_the_torque():
    plain, rubbing = (result_of(upright(**SWINGS, **BRAKED, friction_torque=f"{nm} Nm")) for nm in (0, 60))
    assert rubbing["emergency_torque"].demand == approx(plain["emergency_torque"].demand)
    harder = (119 * 4 + 60) / (INERTIA + 119**2 * (0.0005 + GEARBOX_KGM2))
    assert rubbing["stop_moment"].demand == approx(tilting_nm(SPEED, harder))


def test_a_typed_top_speed_and_load_torque_count_beside_the_moves():
    stop = {"time": "0.1 s", "load_torque": "70 Nm"}
    result = result_of(upright(**SWINGS, emergency_stop=stop, max_output_speed="60 rpm"))
    assert result["emergency_torque"].demand == approx(INERTIA * math.tau / 0.1 + 70)


@pytest.mark.parametrize(("end_deg", "status", "warns"), [(20, "pass", True), (90, "consult", False)])
def test_a_brake_must_hold_where_the_moves_go(end_deg, status, warns):
    moves = [move(end_deg, 4, 5), move(-end_deg, 4, 5)]
    result = result_of(hanging(kg=120, moves=moves, range=deg(0, 90), **BRAKED))  # 588 Nm level, and 476 Nm of brake
    assert result["emergency_torque"].status == status
    assert ("cannot hold the 588.4 Nm" in " ".join(result.warnings)) == warns


def test_a_long_coast_says_how_far_it_was_followed():
    weak = BRAKED | {"motor": MOTOR | {"brake_torque": "0.0005 Nm"}}
    assert "followed only that far" in " ".join(result_of(upright(**SWINGS, **weak)).notes)


@pytest.fixture(scope="module")
def robot():
    return cyclo_cad.check_machine(machine_of(random_axes(7, 4)))


def test_the_formulas_shown_give_the_figures(robot):
    for axis in robot.axes:
        for name, symbol in (("emergency_torque", "Ts"), ("stop_moment", "Tk")):
            terms = {term.symbol: term for term in axis.result[name].terms}
            _, numbers = worked(terms[symbol].source, {key: term.value for key, term in terms.items()})
            python = re.sub(r"\|(.*)\|", r"abs(\1)", numbers).replace("×", "*").replace("^", "**")
            assert eval(python, {"pi": math.pi, "sqrt": math.sqrt}) == approx(axis.result[name].demand, rel=2e-3)


def test_a_saved_case_gives_the_same_result_and_fits_the_schema(robot):
    for result in (*(axis.result for axis in robot.axes), result_of(upright(**TYPED, emergency_stop_torque="900 Nm"))):
        text = case_text(result.case)
        jsonschema.validate(yaml.safe_load(text)["stop_states"], case_schema()["properties"]["stop_states"])
        assert cyclo_cad.check(result.designation, parse_case(text)).to_json()["checks"] == result.to_json()["checks"]


def test_a_stop_that_is_edited_in_a_saved_case_does_not_use_the_old_instants():
    text = case_text(result_of(upright(**SWINGS, **BRAKED)).case)
    result = cyclo_cad.check("F4CF-DA25-119", parse_case(text.replace("by: brake", "time: 0.01 s")))
    assert result.verdict == "inconclusive" and "Save the case from the machine again" in open_items(result)
    assert result["emergency_torque"].demand == approx(INERTIA * SPEED / 0.01)


def test_another_ratio_stops_at_its_own_rate():
    result = cyclo_cad.check("F4CF-DA25-41", result_of(upright(**SWINGS, **BRAKED)).case)
    deceleration = 41 * 4 / (INERTIA + 41**2 * (0.0005 + GEARBOX_KGM2))
    assert result["emergency_torque"].demand == approx(INERTIA * deceleration)
    assert result["stop_moment"].demand == approx(tilting_nm(SPEED, deceleration))
    assert "this is an estimate" in result["stop_moment"].note


def test_selection_passes_no_gearbox_that_the_stop_tilts_too_far():
    case = result_of(upright(arm=cube(500, 0, 440), **SWINGS, **in_time(0.0022))).case
    chosen = select(case, Filters(series=("DA",)))
    assert chosen.passing and all(result["stop_moment"].limit > 1.1 * LIMIT_NM for result in chosen.passing)
    assert "F4CF-DA25-119" in [result.designation for result in chosen.undecided]
