"""The stop torque, against the two equations of motion of rotor and load."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cyclo_cad
from cyclo_cad import yamlio
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.emergency_stop import EmergencyStop, read_emergency_stop
from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.cases.stop_states import StopState
from cyclo_cad.errors import InputError

CASE = LoadCase(
    cycle=Cycle.of([1, 2], [20, 0], [500, -120], "output"),
    load_inertia_kgm2=40.0,
    motor=Motor(peak_torque_nm=24.0, brake_torque_nm=13.0, inertia_kgm2=12e-4),
)


def read(text):
    return read_emergency_stop(yamlio.parse(text, "case.yaml"))


def solved(motor_nm, load_nm, ratio, input_kgm2):
    """Unknown: the output's deceleration a and the gear's torque T. Load: JL a = T - TL. Rotor: J i a = TB - T / i."""
    return np.linalg.solve([[40.0, -1], [input_kgm2 * ratio, 1 / ratio]], [-load_nm, motor_nm])[1]


@pytest.mark.parametrize(("by", "motor_nm"), [("brake", 13), ("drive", 24), ("both", 37)])
def test_the_motors_torque_is_shared_by_the_inertias(by, motor_nm):
    stop = read(f"by: {by}").torque(CASE, 119, 1e-4)
    assert stop.torque_nm == pytest.approx(solved(motor_nm, 120, 119, 13e-4))
    assert stop.stops


def test_a_stopping_time_starts_from_the_highest_speed_in_the_case():
    stop = read("{time: 100 ms, load_torque: -30 Nm}")
    assert stop.torque(CASE, 100, None).torque_nm == pytest.approx(40 * 20 * math.tau / 60 / 0.1 + 30)
    faster = replace(CASE, max_input_speed_rpm=3000.0)
    assert stop.torque(faster, 100, None).torque_nm == pytest.approx(40 * 30 * math.tau / 60 / 0.1 + 30)


@pytest.mark.parametrize("designation", ["F4C-C25-89", "F4CF-UA35-121"])
@pytest.mark.parametrize("text", ["by: both", "time: 0.2 s"])
def test_the_formula_shown_gives_the_torque_and_printed_figures_name_their_table(text, designation):
    *given_terms, result, _ = cyclo_cad.check(designation, replace(CASE, emergency_stop=read(text)))[
        "emergency_torque"
    ].terms
    assert all(term.source for term in given_terms if term.origin == "printed")
    symbols = {symbol: value for symbol, _, value, *_ in given_terms} | {"pi": math.pi}
    assert eval(result[5].replace("^", "**"), symbols) == pytest.approx(result[2])


def test_without_a_pause_the_load_torque_is_the_cycles_peak_at_the_output():
    case = replace(CASE, cycle=Cycle.of([1], [2000], [3], "input", torque_side="input"))
    assert read("by: brake").torque(case, 100, 0.0).torque_nm == pytest.approx(solved(13, 300, 100, 12e-4))


@given(st.floats(0, 1e-2), st.floats(0, 5000))
def test_an_unknown_gearbox_inertia_never_lowers_the_torque(own, load_nm):
    stop = EmergencyStop(by="brake", load_torque_nm=load_nm)
    assert stop.torque(CASE, 119, None).torque_nm >= stop.torque(CASE, 119, own).torque_nm >= load_nm


def test_a_brake_that_the_load_overcomes_is_named():
    stop = read("{by: brake, load_torque: 2000 Nm}").torque(CASE, 119, 1e-4)
    assert (stop.stops, stop.torque_nm) == (False, 2000)
    assert "cannot stop" in stop.note


def test_what_is_missing_is_named_and_never_taken_as_zero():
    stop = read("by: both").torque(LoadCase(motor=Motor(brake_torque_nm=5.0)), 119, 1e-4)
    assert stop.torque_nm is None
    assert stop.note == "The stop torque needs the load's inertia and the motor's inertia and the motor's peak torque."
    assert "top speed" in read("time: 1 s").torque(LoadCase(load_inertia_kgm2=1.0), 119, 1e-4).note


@pytest.mark.parametrize("stop", [EmergencyStop(by="drive"), EmergencyStop(time_s=1 / 3, load_torque_nm=1.25e-7)])
def test_a_stop_reads_back_as_written(stop):
    assert read(str(stop.to_dict())) == stop


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{}", "either"),
        ("{by: brake, time: 1 s}", "either"),
        ("time: 0 s", "above 0 s"),
        ("by: clutch", "brake, drive"),
    ],
)
def test_a_bad_stop_is_refused(text, message):
    with pytest.raises(InputError, match=rf"case\.yaml, line 1.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("changes", "load_nm"),
    [
        ({"cycle": Cycle.of([1, 1, 1], [20, 0, 0], [500, 30, -120], "output")}, 120),
        ({"cycle": Cycle.of([1, 0], [20, 0], [500, 0], "output")}, 500),  # a pause of no time is none
        ({"cycle": None, "peak_torque_nm": -700.0}, 700),
        ({"cycle": None}, 0),
    ],
)
def test_the_load_torque_is_the_largest_that_the_case_holds(changes, load_nm):
    stop = read("by: brake").torque(replace(CASE, **changes), 100, 0.0)
    assert stop.torque_nm == pytest.approx(solved(13, load_nm, 100, 12e-4))


def test_an_axis_that_never_moves_has_only_its_load_torque():
    still = replace(CASE, cycle=Cycle.of([1], [0], [120], "output"))
    assert read("time: 0.1 s").torque(still, 100, None).torque_nm == 120


@pytest.mark.parametrize(("load_nm", "stops"), [(1299.5, True), (1300, False), (1300.5, False)])
def test_a_brake_must_exceed_the_load(load_nm, stops):
    assert read(f"{{by: brake, load_torque: {load_nm} Nm}}").torque(CASE, 100, 0.0).stops == stops


@pytest.mark.parametrize(("load_nm", "rpm"), [(-120, 20), (120, 20), (5000, 20), (5000, 0)])
def test_a_slipping_brake_and_the_load_share_the_deceleration(load_nm, rpm):
    expected = np.linalg.solve([[40.0, -1], [13e-4 * 100, 1 / 100]], [-load_nm, 37])[0]
    state = StopState("", 40.0, load_nm, rpm)
    assert read("by: both").deceleration(state, CASE.motor, 100, 1e-4) == pytest.approx(expected)


def test_an_axis_at_rest_is_held_and_a_timed_one_slows_evenly():
    assert read("by: both").deceleration(StopState("", 40.0, 3699, 0), CASE.motor, 100, None) == 0
    assert read("time: 0.2 s").deceleration(StopState("", 40.0, 9, 30), Motor(), 100, None) == pytest.approx(
        math.pi / 0.2
    )
