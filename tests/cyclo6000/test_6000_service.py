"""Lubrication, mounting and starting."""

import math

import pytest

LEVEL, DOWN, UP = [0, -1, 0], [0, 0, 1], [0, 0, -1]
MOTOR = {"rated_torque": "10 Nm", "starting_torque": "22 Nm", "peak_torque": "28 Nm"}


def figures(result):
    return {term.symbol: term.value for term in result.figures}


@pytest.mark.parametrize(
    ("designation", "gravity", "method", "litres", "hours"),
    [
        ("6115-29", LEVEL, "maintenance-free grease", None, 20000),
        ("6125DB-165", DOWN, "maintenance-free grease", None, 20000),
        ("6135-29", LEVEL, "oil bath", 0.7, None),
        ("6135-29", DOWN, "oil bath", 1.1, None),
        ("6165-29", DOWN, "forced oil", 1.0, None),
        ("6185DA-165", LEVEL, "grease", None, None),
        ("6185DB-165", LEVEL, "oil bath", 3.5, None),
        ("6255-29", [1, 0, 0], "oil bath", 21, None),
        ("6275-29", DOWN, "forced oil by trochoid pump", 60, None),
    ],
)
def test_lubrication_by_frame_and_mounting(run, designation, gravity, method, litres, hours):
    result = run(designation, gravity=gravity)
    found = figures(result)
    assert (result["mounting"].status, found["lubrication"], found.get("oil quantity")) == ("pass", method, litres)
    assert f"Lubrication: {method}" in result["mounting"].note
    assert found["change interval"] == (hours or "none given; see the instruction manual")
    assert ("oil grade" in found, "grease" in found, "oil pump" in found) == (bool(litres), not litres, litres == 60)


def test_without_gravity_the_type_code_gives_the_mounting_and_a_bare_frame_lists_both(run):
    coded, bare = run("CVVM20-6215DA-165"), figures(run("6215DA-165"))
    assert (coded["mounting"].status, figures(coded)["oil quantity"]) == ("not_requested", 14)
    assert "method is not confirmed" in " ".join(coded.warnings)
    assert (bare["oil quantity (shaft horizontal)"], bare["oil quantity (shaft down)"]) == (10, 14)


def dipped(degrees):
    return [0, -math.cos(math.radians(degrees)), math.sin(math.radians(degrees))]


@pytest.mark.parametrize(
    ("designation", "gravity", "status"),
    [
        ("CHH-6135-29", dipped(0.9), "pass"),
        ("CHH-6135-29", dipped(-1.1), "consult"),
        ("CHH-6135-29", dipped(1.1), "consult"),
        ("CHH-6135-29", DOWN, "fail"),
        ("CHH-6135-29", UP, "fail"),
        ("CVV-6135-29", LEVEL, "fail"),
        ("CVV-6135-29", dipped(89.1), "pass"),
        ("CVV-6135-29", dipped(88.9), "consult"),
        ("CWV-6135-29", UP, "consult"),
        ("CWV-6135-29", None, "consult"),
        ("CNH-6115-29", DOWN, "pass"),
        ("CNH-6115-29", UP, "consult"),
        ("CNH-6135-29", DOWN, "fail"),
        ("614H-29", DOWN, "consult"),
    ],
)
def test_gravity_is_held_against_the_type_code(run, designation, gravity, status):
    result = run(designation, **({"gravity": gravity} if gravity else {}))
    assert result["mounting"].status == status
    assert status != "consult" or "lubrication" not in figures(result)


@pytest.mark.parametrize(
    ("designation", "gravity", "warned"),
    [("CHH-6135-29", [0, 1, 0], True), ("CHH-6135-29", LEVEL, False), ("CNH-6115-29", [0, 1, 0], False)],
)
def test_an_oil_bath_hung_from_its_feet_is_warned_of(run, designation, gravity, warned):
    assert ("feet" in " ".join(run(designation, gravity=gravity).warnings)) == warned


@pytest.mark.parametrize(
    ("ambient", "grades"),
    [
        ((-8, 4), "ISO VG 68 from -10 to 5 °C"),
        ((0, 35), "ISO VG 100 or 150 from 0 to 35 °C"),
        ((36, 40), "ISO VG 220 or 320 or 460 from 30 to 50 °C"),
        (
            (10, 40),
            "no one grade covers 10 to 40 °C; ISO VG 100 or 150 from 0 to 35 °C; "
            "ISO VG 220 or 320 or 460 from 30 to 50 °C",
        ),
        ((60, 70), "no one grade covers 60 to 70 °C"),
    ],
)
def test_the_oil_grade_follows_the_ambient_temperature(run, ambient, grades):
    result = run("CHH-6135-29", ambient_temperature=[f"{celsius} °C" for celsius in ambient])
    assert figures(result)["oil grade"] == grades


@pytest.mark.parametrize(("rpm", "warned"), [(300, True), (1750, False), (3000, True)])
def test_an_unusual_input_speed_is_warned_of(run, rpm, warned):
    assert ("standard input speed" in " ".join(run("6115-29", rpm).warnings)) == warned


@pytest.mark.parametrize(("law", "accelerating"), [("constant", 20 - 10), ("square law", 20 - 3.4)])
def test_starting_time(run, law, accelerating):
    result = run(
        "CNHM2-6115-29", motor=MOTOR, load_inertia="8.41 kg m2", starting_load=law, limits={"starting_time": "0.15 s"}
    )
    seconds = (0.002188 + 0.01) * 1450 / (9.55 * accelerating)
    assert [figures(result)[name] for name in ("J", "JL", "ts")] == pytest.approx([0.002188, 0.01, seconds])
    assert result["starting_time"].status == ("fail" if law == "constant" else "pass")


@pytest.mark.parametrize(
    ("torque", "motor", "status"),
    [
        (579, MOTOR, "pass"),
        (580, MOTOR, "fail"),
        (100, MOTOR | {"starting_torque": "9 Nm", "peak_torque": "90 Nm"}, "fail"),
        (463, {"starting_torque": "22 Nm", "peak_torque": "28 Nm"}, "pass"),
        (465, {"starting_torque": "22 Nm", "peak_torque": "28 Nm"}, "fail"),
        (100, {"starting_torque": "22 Nm"}, "not_checked"),
        (100, {"peak_torque": "22 Nm"}, "not_requested"),
    ],
)
def test_the_motor_must_be_able_to_run_up(run, torque, motor, status):
    assert run("CNHM2-6115-29", torque=torque, motor=motor)["starting_torque"].status == status


@pytest.mark.parametrize(
    ("designation", "more", "lacking"),
    [
        ("CNHM2-6115-29", {}, "load_inertia"),
        ("CNH-6115-29", {"load_inertia": "1 kg m2"}, "the motor's inertia"),
        ("CNHM2-612H-29", {"load_inertia": "1 kg m2"}, "the gearbox's inertia"),
        ("CNHM2-6115-29", {"load_inertia": "1 kg m2", "torque": 900}, "would not run up"),
    ],
)
def test_a_starting_time_is_never_made_up(run, designation, more, lacking):
    check = run(designation, motor=MOTOR, limits={"starting_time": "9 s"}, **more)["starting_time"]
    assert check.status == "not_checked"
    assert lacking in check.note


def test_a_fine_cyclo_answers_for_a_start_only_when_asked(run):
    assert not [check for check in run("F4C-C25-59").checks if "starting" in check.id]
    assert run("F4C-C25-59", torque=1200, motor=MOTOR)["starting_torque"].status == "fail"


@pytest.mark.parametrize(("torque", "warned"), [(280, False), (290, True)])
def test_a_gearmotor_with_too_little_power_is_warned_of(run, torque, warned):
    assert ("The motor has 1.5 kW" in " ".join(run("CNHM2-6115-29", torque=torque).warnings)) == warned


def test_a_stated_motor_inertia_replaces_the_printed_one(run):
    result = run("CNHM2-6115-29", motor=MOTOR | {"inertia": "0.5 kg m2"})
    assert figures(result)["JM"] == 0.5


def test_a_motor_that_only_just_stalls_has_no_starting_time(run):
    keys = {"motor": MOTOR, "load_inertia": "1 kg m2", "limits": {"starting_time": "9 s"}}
    assert run("CNHM2-6115-29", torque=590, **keys)["starting_time"].status == "not_checked"
