"""A formula of time gives exact speeds and accelerations, or says why it gives none."""

import math

import numpy as np
import pytest

from cyclo_cad.cases.formula import parse_formula
from cyclo_cad.cases.formula_motion import recording_of, shown_by
from cyclo_cad.cases.recording import Formula
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.sampling import sample

TRAPEZOID = "integral(time, rampstep(time,0,0,1,2) + rampstep(time,2,0,2.5,-2))"


def recorded(text, end_s, start_s=0.0, slides=False):
    return recording_of(Formula(text, start_s, end_s), slides)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("-2^2*time + time*-0.5^2", lambda t: -3.75 * t),
        ("pi*sin(cos(3*time))^2/(1+time)", lambda t: np.pi * np.sin(np.cos(3 * t)) ** 2 / (1 + t)),
        ("2.5^(-(time-1)^2) - time^1.5", lambda t: 2.5 ** -((t - 1) ** 2) - t**1.5),
        ("rampstep(time^2,0.5,1,2,4)", lambda t: np.interp(t**2, (0.5, 2), (1, 4))),
        ("piecewise(time,functions(time^3,cos(time)),transitions(1))", lambda t: np.where(t < 1, t**3, np.cos(t))),
        ("integral(time,rampstep(time,1,1,3,5))", lambda t: t + np.maximum(t - 1, 0) ** 2),
    ],
)
def test_the_derivatives_are_those_of_the_same_function_in_python(text, function):
    times, step = np.linspace(0.11, 2.9, 23), 1e-4
    before, now, after = (function(times + shift) for shift in (-step, 0, step))
    due = [now, (after - before) / 2 / step, (before - 2 * now + after) / step**2]
    assert parse_formula(text).at(times) == pytest.approx(np.array(due), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "start_s", "end_s", "speed", "acceleration"),
    [
        ("0.5*sin(3*time+1)", 0.3, 9, 1.5, 4.5),
        ("sin(128*pi*time)", 0, 1, 128 * math.pi, (128 * math.pi) ** 2),  # it is 0 wherever halving would look
        ("3*time^2-2*time^3", 0, 1, 1.5, 6),
        ("10*time^3-15*time^4+6*time^5", 0, 1, 15 / 8, 10 / math.sqrt(3)),
        ("time - sin(2*pi*time)/2/pi", 0, 1, 2, 2 * math.pi),
        ("2.718281828^(-(20*(time-37.7))^2)", 0, 100, 20 * math.sqrt(2 / math.e), 800),
        (TRAPEZOID, 0, 5, 2, 4),
    ],
)
def test_the_peaks_are_found_wherever_they_lie(text, start_s, end_s, speed, acceleration):
    samples = sample([recorded(text, end_s, start_s).profile])
    assert np.abs(samples.speeds).max() == pytest.approx(speed, rel=1e-4)
    assert np.abs(samples.accelerations).max() == pytest.approx(acceleration, rel=6e-4)
    assert samples.durations_s.sum() == pytest.approx(end_s - start_s)


def test_a_trapezoid_is_a_whole_cycle_with_an_exact_pause():
    recording = recorded(TRAPEZOID, 5)
    samples = sample([recording.profile])
    assert not (recording.open_items or recording.warnings or recording.notes)
    assert recording.profile.advance == pytest.approx(3.5)
    assert samples.durations_s[samples.speeds[0] == 0].sum() == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("text", "end_s", "slides", "cause"),
    [
        ("rampstep(time,1,0,2,1)", 3, False, "the speed jumps at 1 s"),
        ("rampstep(2*time+1,2,0,3,1)", 3, False, "the speed jumps at 0.5 s"),
        ("piecewise(time,functions(0,1),transitions(2))", 3, False, "the position jumps at 2 s"),
        ("sin(time)", math.pi, False, "starts at 9.549 rpm and ends at -9.549 rpm"),
        (TRAPEZOID, 1.5, True, "starts at 0 mm/s and ends at 2 mm/s"),
        ("100*time", 2, True, "the slide starts and ends at speed"),
    ],
)
def test_what_is_no_whole_cycle_is_open(text, end_s, slides, cause):
    (item,) = recorded(text, end_s, slides=slides).open_items
    assert cause in item


def test_a_rounded_pi_still_closes_the_cycle():
    recording = recorded("sin(3.14*time)", 2)
    assert not recording.open_items and recording.profile.advance == 0
    assert "is 0.183 deg from its start" in recording.notes[0]


def test_running_on_is_warned_of_and_a_swing_is_not():
    assert "never rests" in recorded("2*time + 0.1*sin(2*pi*time)", 1).warnings[0]
    assert not recorded("sin(2*pi*time)", 1).warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "lacks a number, a name or a bracket at its end"),
        ("2 time", "lacks an operator before 'time', at character 3"),
        ("sin(time", "lacks '\\)' at its end"),
        (".5*time", "lacks a digit before '.'"),
        ("exp(time)", "has 'exp'"),
        ("__import__('os')", "before '_', at character 1"),
        ("time\N{SUPERSCRIPT TWO}", "lacks an operator"),
        ("sin(time,1)", "gives sin 2 arguments in place of 1"),
        ("rampstep(time,2,0,1,1)", "whose times do not rise"),
        ("rampstep(time,time,0,1,1)", "needs constant, finite numbers"),
        ("piecewise(time,functions(1),transitions(1))", "one more function than transitions"),
        ("(" * 500 + "time" + ")" * 500, "nested deeper than the limit"),
        ("time+" * 3000, "longer than the limit"),
        ("time^0.5", "no finite position, speed or acceleration at 0 s"),
        ("1e999*time", "no finite position"),
        ("1/(time-0.7)", "changes too abruptly at 0.7 s"),
        ("((time-0.3)^2)^0.5", "changes too abruptly at 0.3 s"),
        ("sin(1e5*time)", "too many waves"),
    ],
    ids=lambda text: text[:30],
)
def test_a_formula_that_cannot_be_used_is_named_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        shown_by(Formula(text, 0, 1))
