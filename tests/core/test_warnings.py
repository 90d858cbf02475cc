"""The slips that designers make, and what the gearbox asks of its motor."""

import math

import pytest
from pytest import approx

C25 = "F4C-C25-119"
CALM = {"coupling": 1, "shock": 1}
GOOD = [(0.3, 1250, 600), (3, 2500, 250), (0.3, 1250, 400), (3.6, 0, 0)]


def test_a_sound_case_has_no_warning(check, cycle):
    assert check(C25, cycle=cycle(*GOOD), max_input_speed="2500 rpm", factors=CALM).warnings == ()


@pytest.mark.parametrize(
    ("rows", "keys", "words"),
    [
        ([(0.3, 2500, 600), (3, 2500, 250), (0.3, 2500, 400), (3.6, 0, 0)], {}, "half the top speed"),
        ([(0.3, 10.5, 600), (3, 21, 250), (3.6, 0, 0)], {}, "use output_speed"),
        ([(0.3, 1250, 5), (3, 2500, 2), (0.3, 1250, 3), (3.6, 0, 0)], {}, "the output sees 595 Nm"),
        (GOOD, {"max_input_speed": None}, "give max_input_speed"),
        (GOOD, {"max_input_speed": "2000 rpm"}, "above the stated top speed"),
        (GOOD, {"emergency_stop_torque": "500 Nm"}, "below the working peak"),
        (GOOD, {"factors": {"coupling": 1, "shock": 1.92}}, "applied twice"),
        (GOOD, {"factors": None}, "taken as 1: shock factor"),
        ([(0.3, 1250, 600 * 1.255), (3, 2500, 250 * 1.255), (0.3, 1250, 400 * 1.255), (3.6, 0, 0)], {}, "would fail"),
    ],
)
def test_slips(check, cycle, rows, keys, words):
    result = check(C25, cycle=cycle(*rows), **{"max_input_speed": "2500 rpm", "factors": CALM} | keys)
    assert len(result.warnings) == 1
    assert words in result.warnings[0]


def test_shock_on_top_of_measured_torques(check, cycle):
    result = check(C25, cycle={"sampled": True, "segments": cycle(*GOOD)}, factors={"shock": "light"})
    assert any("counts them twice" in warning for warning in result.warnings)


def test_motor_figures(check, cycle):
    motor = {"inertia": "4 kg cm2", "peak_torque": "20 Nm", "max_speed": "3000 rpm", "rated_torque": "5 Nm"}
    result = check("F4CF-DA25-119", cycle=cycle(*GOOD), load_inertia="14.161 kg m2", motor=motor, factors=CALM)
    found = {term.symbol: term.value for term in result.figures}
    assert found["JL/JM"] == approx((10 + 2.8) / 4)
    assert found["T1A"] == approx(600 / 0.8 / 119 + 1.3)
    assert found["T1"] == approx(found["T1A"] + 6.8e-4 * 2500 * math.pi / 30 / 0.3)
    assert found["T2M"] == 2380
    assert [warning for warning in result.warnings if "motor" in warning] == [
        "The motor can overload the gearbox: its peak gives 2380 Nm at the output, over the emergency stop rating of "
        "2058 Nm. Limit the drive's torque."
    ]


def test_a_weak_motor_is_named_but_leaves_the_gearboxs_verdict(check, cycle):
    motor = {"peak_torque": "5 Nm", "max_speed": "2000 rpm", "rated_torque": "2 Nm"}
    result = check("F4CF-DA25-119", cycle=cycle(*GOOD), max_input_speed="2500 rpm", motor=motor, factors=CALM)
    rms = math.sqrt((0.3 * 600**2 + 3 * 250**2 + 0.3 * 400**2) / 7.2) / 0.8 / 119
    assert result.verdict == "pass"
    assert result.warnings == (
        "The motor needs 7.85 Nm, more than its peak of 5 Nm.",
        "The motor must reach 2500 rpm, more than its 2000 rpm.",
        f"The load alone needs {rms:.3g} Nm RMS, more than the motor's 2 Nm.",
    )
