"""The motor's own status. DA25-119 has η = 0.8, 2.8 kg cm2 at its input and a breakaway torque of 1.3 Nm."""

import math

import pytest
from pytest import approx

import cyclo_cad
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.report.html import report_html

DA25 = "F4CF-DA25-119"
WORK = ((0.3, 1250, 600), (3, 2500, 250), (0.3, 1250, 400), (3.6, 0, 200))
MOTOR = {"rated_torque": "4 Nm", "peak_torque": "12 Nm", "max_speed": "3000 rpm", "inertia": "4 kg cm2"}
SPIN_NM = 6.8e-4 * 2500 * math.pi / 30 / 0.3
TABLE = {"moves": [{"angle": "90 deg", "time": "1.2 s", "ramp": "0.4 s", "dwell": "2 s"}]}
ALL_ELSE = {
    "emergency_stop_torque": "900 Nm",
    "output_load": {"radial": "100 N", "distance": "10 mm", "axial": "10 N"},
    "input_load": {"radial": "1 N", "distance": "10 mm", "axial": "1 N"},
    "ambient_temperature": "20 °C",
}


@pytest.fixture
def motor(check, cycle):
    def run(rows=WORK, designation=DA25, more=None, **changes):
        figures = {key: value for key, value in (MOTOR | changes).items() if value}
        return check(designation, **{"cycle": cycle(*rows), "motor": figures} | (more or {})).motor

    return run


def test_the_ramps_carry_both_inertias_and_the_pause_its_holding_torque(motor):
    start, run, stop = 600 / 95.2 + SPIN_NM + 1.3, 250 / 95.2 + 1.3, 400 / 95.2 + SPIN_NM + 1.3
    rms = math.sqrt((0.3 * start**2 + 3 * run**2 + 0.3 * stop**2 + 3.6 * (200 / 119) ** 2) / 7.2)
    found = motor()
    demands = {check.id: check.demand for check in found.checks}
    assert demands == approx({"motor_rms_torque": rms, "motor_peak_torque": start, "motor_speed": 2500})
    assert (found.status, found.governing.id) == ("pass", "motor_rms_torque")


@pytest.mark.parametrize(("profile", "crest", "slack"), [("trapezoid", 1, 1e-9), ("s-curve", 2, 0.01)])
def test_moves_give_their_own_acceleration(motor, profile, crest, slack):
    cycle = {"moves": [TABLE["moves"][0] | {"profile": profile}]}
    found = motor(more={"cycle": cycle, "load_inertia": "60 kg m2"})
    ramp_nm = math.pi / 2 / 0.8 / 0.4 * (60 / 95.2 + 6.8e-4 * 119)
    squares = (1 if crest == 1 else 4 / 3) * ramp_nm**2 + 2 * ramp_nm * 1.3 + 1.3**2
    assert found["motor_peak_torque"].demand == approx(crest * ramp_nm + 1.3, rel=slack)
    assert found["motor_rms_torque"].demand == approx(math.sqrt((0.8 * squares + 0.4 * 1.3**2) / 3.2), rel=slack)


@pytest.mark.parametrize(
    ("change", "check_id"),
    [
        ({"rated_torque": "2 Nm"}, "motor_rms_torque"),
        ({"peak_torque": "8.1 Nm"}, "motor_peak_torque"),
        ({"max_speed": "2499 rpm"}, "motor_speed"),
    ],
)
def test_each_limit_fails_the_motor_and_only_a_strict_verdict(check, cycle, change, check_id):
    case = {"cycle": cycle(*WORK), "motor": MOTOR | change} | ALL_ELSE
    result = check(DA25, **case)
    assert (result.verdict, result.motor.status, result.motor.governing.id) == ("pass", "fail", check_id)
    assert check(DA25, strict=True, **case).verdict == "fail"
    assert check(DA25, strict=True, **case | {"motor": MOTOR}).verdict == "pass"


@pytest.mark.parametrize("lacking", MOTOR)
def test_a_figure_that_the_motor_lacks_is_no_pass(check, cycle, lacking):
    figures = {key: value for key, value in MOTOR.items() if key != lacking}
    result = check(DA25, strict=True, cycle=cycle(*WORK), motor=figures, **ALL_ELSE)
    assert (result.verdict, result.motor.status) == ("inconclusive", "inconclusive")
    assert "is not given" in result.motor.governing.note


@pytest.mark.parametrize("figures", [None, {"brake_torque": "4 Nm", "inertia": "4 kg cm2", "spigot": "80 mm"}])
def test_a_case_without_a_motor_is_unaffected(check, cycle, figures):
    result = check(DA25, strict=True, cycle=cycle(*WORK), motor=figures, **ALL_ELSE)
    assert (result.verdict, result.motor, result.to_json()["motor"]) == ("pass", None, None)


def test_what_hangs_on_the_breakaway_torque_is_for_the_maker(motor):
    assert motor(rated_torque="3 Nm")["motor_rms_torque"].status == "consult"


def test_a_gearbox_without_a_printed_inertia_says_how_much_would_do(motor):
    found = motor(designation="F4CF-UA25-88", peak_torque="20 Nm")["motor_peak_torque"]
    room = (20 - found.demand) / (2500 * math.pi / 30 / 0.3) * 1e4
    assert found.status == "consult"
    assert float(found.note.split("up to ")[1].split()[0]) == approx(room, rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        (((5, 2000, 100), (1, 0, 0)), "not_checked"),
        (((0.3, 1000, 100), (0.3, 1000, 100), (1, 0, 0)), "not_checked"),
        (((0.3, 1000, 100), (2, 2000, 100), (1, 0, 0)), "not_checked"),
        (((0.3, 1000, 100), (2, 2000, 100), (0.3, 1000, 100), (3, -2000, 100), (1, 0, 0)), "not_checked"),
        (((5, 2000, 100),), "pass"),
        (((5, 0, 100),), "pass"),
    ],
)
def test_a_speed_that_jumps_leaves_the_torque_open(motor, rows, status):
    assert motor(rows)["motor_peak_torque"].status == status


def test_a_move_of_two_ramps_reaches_twice_their_mean(motor):
    rows = ((0.3, 1250, 600), (0.3, 1250, 600), (3, 0, 0))
    assert motor(rows, max_speed="2000 rpm")["motor_speed"].status == "not_checked"
    stated = motor(rows, more={"max_input_speed": "2500 rpm"})["motor_peak_torque"]
    assert (stated.status, stated.demand) == ("pass", approx(600 / 95.2 + SPIN_NM + 1.3))


def test_a_long_pause_does_not_hide_five_hot_minutes(motor):
    found = motor(((150, 0, 952), (7200, 0, 0), (150, 0, 952)))["motor_rms_torque"]
    assert (found.status, found.demand) == ("fail", approx(8 / math.sqrt(2)))


def test_the_motors_recorded_torque_gets_nothing_added(motor, cycle):
    recorded = {"segments": cycle((1, 1000, 6), (3, 0, 2)), "torque_at": "input"}
    found = motor(more={"cycle": recorded})
    assert (found["motor_peak_torque"].demand, found["motor_rms_torque"].demand) == approx((6, math.sqrt(12)))


def test_a_peak_outside_the_cycle_counts(motor):
    assert motor(more={"peak_torque": "952 Nm"})["motor_peak_torque"].demand == approx(10 + SPIN_NM + 1.3)


@pytest.mark.parametrize("key", ["open_items", "motor_open_items"])
def test_what_is_open_keeps_the_motor_from_passing(motor, key):
    assert motor(more={key: ["A mass is unknown."]}).status == "inconclusive"


def test_it_is_shown_saved_and_selected_by(cli, case_file, cycle):
    figures = MOTOR | {"name": "<b>Small</b>", "mass": "3 kg", "rated_torque": "2 Nm"}
    case = cyclo_cad.read_case({"ratio": 119, "cycle": cycle(*WORK), "motor": figures} | ALL_ELSE)
    path = case_file(case_text(case))
    assert parse_case(case_text(case)).motor == case.motor
    run = cli("check", DA25, path)
    assert (run.status, cli("check", DA25, path, "--strict").status) == (0, 1)
    assert "Motor <b>Small</b>: FAIL (RMS torque at" in run.out
    assert cli("check", DA25, path, "--json").json["motor"]["status"] == "fail"
    page = report_html(cyclo_cad.check(DA25, path))
    assert 'data-motor="fail"' in page and 'data-check="motor_rms_torque"' in page and "<b>Small" not in page
    assert "motor fail" in cli("select", path, "--series", "DA").out
    strict = cli("select", path, "--series", "DA", "--strict")
    assert strict.status == 1 and "Motor's RMS torque" in strict.out
