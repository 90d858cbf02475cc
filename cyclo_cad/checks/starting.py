"""Running up an induction motor direct on line, by the method of the Cyclo 6000 catalogue. It holds for any gearbox."""

from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.checks.building import compare, derived, not_checked, supplied
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Term

STARTING_TORQUE = ("starting_torque", "Starting torque")
STARTING_TIME = ("starting_time", "Starting time")

_SOURCE = "Cyclo 6000, Starting time"
_MOTOR_SHARE = 0.8  # of the mean of starting and stalling torque
_SQUARE_LAW_SHARE = 0.34
_RPM_PER_RAD_PER_S = 9.55
_GIVEN = ("JM", "JC", "JL", "n1max", "u", "ηs", "JP1", "JP2")
_MARGIN = "The catalogue asks for an adequate margin of starting torque and names no figure; any margin passes."


def starting_checks(point: OperatingPoint) -> Iterator[Check]:
    """Yield nothing unless the case gives a starting torque or limits the starting time."""
    torques, longest_s = _torque_terms(point), point.case.limits.starting_time_s
    if torques:
        *steps, load, usable = torques
        formula = f"min(Ts, {usable.symbol})"
        weakest = min(point.case.motor.starting_torque_nm or 0, usable.number)
        limit = derived("T1S", "What the motor gives", weakest, "Nm", formula)
        check = compare(*STARTING_TORQUE, load, limit, (*steps, load, usable), [_MARGIN], source=_SOURCE)
        stalls = load.number >= limit.number
        yield replace(check, status="fail", note="The motor would not run up.") if stalls else check
    elif point.case.motor.starting_torque_nm is not None:
        yield not_checked(*STARTING_TORQUE, "Nm", _needs(_missing_for_torque(point)))
    if longest_s is None:
        return
    if terms := _time_terms(point):
        allowed = supplied("tsmax", "Allowed starting time", longest_s, "s")
        yield compare(*STARTING_TIME, terms[-1], allowed, terms, source=_SOURCE)
    else:
        yield not_checked(*STARTING_TIME, "s", _why_no_time(point))


def starting_figures(point: OperatingPoint) -> Iterator[Term]:
    if terms := _time_terms(point):
        by_symbol = {term.symbol: term for term in terms}
        yield by_symbol["Ta"]
        given = ", ".join(f"{name} = {by_symbol[name].number:.4g}" for name in _GIVEN if name in by_symbol)
        yield terms[-1]._replace(source=f"{terms[-1].source}, with {given}")
    elif point.case.motor.starting_torque_nm is not None:
        yield Term("ts", "Starting time", "not known", "", "derived", _why_no_time(point))


def motor_inertia(point: OperatingPoint) -> Term | None:
    if (given := point.case.motor.inertia_kgm2) is not None:
        return supplied("JM", "Inertia of the motor", given, "kg m2")
    return point.fact("JM", "motor_inertia_kgm2")


def load_inertia(point: OperatingPoint) -> Term | None:
    if (inertia := point.case.load_inertia_kgm2) is None:
        return None
    formula = f"{inertia:.4g} kg m2 / {point.ratio.number:.5g}^2"
    label = f"Inertia of the load at the {'input' if point.case.input_stage else 'motor'}"
    return derived("JL", label, inertia / point.ratio.number**2, "kg m2", formula)


def _load_torque_terms(point: OperatingPoint) -> tuple[Term, ...]:
    """The catalogue takes the motor's full load torque. A load that is heavier than that counts instead."""
    peak, rated, efficiency = point.peak_torque, point.case.motor.rated_torque_nm, point.fact("η", "efficiency")
    if not peak:
        return ()
    stage, label = point.stage_terms("u", "ηs"), "Load torque at the motor"
    needed = peak.number / (point.ratio.number * point.stage.ratio * point.stage.efficiency)
    if rated is not None:
        full = supplied("TN", "Motor's full load torque", rated, "Nm")
        formula = f"max(TN, T2A / {'(i x ηs x u)' if stage else 'i'})"
        return peak, point.ratio, *stage, full, derived("TL", label, max(rated, needed), "Nm", formula)
    if not efficiency:
        return ()
    formula = "T2A / (η x i x ηs x u)" if stage else "T2A / (η x i)"
    return peak, point.ratio, *stage, efficiency, derived("TL", label, needed / efficiency.number, "Nm", formula)


def _torque_terms(point: OperatingPoint) -> tuple[Term, ...]:
    """Return the steps to the mean torques of the load and of the motor, which are the last two."""
    motor = point.case.motor
    if motor.starting_torque_nm is None or motor.peak_torque_nm is None or not (load := _load_torque_terms(point)):
        return ()
    share = _SQUARE_LAW_SHARE if point.case.starting_load == "square law" else 1
    usable = _MOTOR_SHARE * (motor.starting_torque_nm + motor.peak_torque_nm) / 2
    return (
        supplied("Ts", "Motor's starting torque", motor.starting_torque_nm, "Nm"),
        supplied("Tm", "Motor's stalling torque", motor.peak_torque_nm, "Nm"),
        *load,
        derived("TLm", "Mean load torque while starting", share * load[-1].number, "Nm", f"{share:g} x TL"),
        derived("TMm", "Mean motor torque while starting", usable, "Nm", f"{_MOTOR_SHARE} x (Ts + Tm) / 2"),
    )


def _time_terms(point: OperatingPoint) -> tuple[Term, ...]:
    if not (torques := _torque_terms(point)):
        return ()
    rotor, gear, load = motor_inertia(point), point.fact("JC", "input_inertia_kgm2"), load_inertia(point)
    surplus, speed = torques[-1].number - torques[-2].number, point.top_speed
    near, far, stage = point.stage.motor_side_kgm2, point.stage.input_side_kgm2, point.stage
    if not (rotor and gear and load and speed and surplus > 0) or near is None or far is None:
        return ()
    formula = f"{torques[-1].number:.4g} from the motor - {torques[-2].number:.4g} for the load"
    accelerating = derived("Ta", "Mean accelerating torque", surplus, "Nm", formula)
    kgm2 = rotor.number + near + (gear.number + load.number + far) / (stage.efficiency * stage.ratio**2)
    seconds = kgm2 * stage.ratio * speed.number / (_RPM_PER_RAD_PER_S * surplus)
    wheels = point.stage_terms("JP1", "JP2")
    inertia = "(JM + JP1 + (JC + JL + JP2) / (ηs x u^2)) x u" if wheels else "(JM + JC + JL)"
    time = derived("ts", "Starting time", seconds, "s", f"{inertia} x n1max / ({_RPM_PER_RAD_PER_S} x Ta)")
    return *torques, accelerating, rotor, gear, load, *wheels, speed, time


def _missing_for_torque(point: OperatingPoint) -> dict[str, object]:
    motor = point.case.motor
    return {
        "the motor's starting_torque": motor.starting_torque_nm,
        "the motor's peak_torque (its stalling torque)": motor.peak_torque_nm,
        "a cycle": point.peak_torque,
    }


def _why_no_time(point: OperatingPoint) -> str:
    inertias = {
        "the motor's inertia": motor_inertia(point),
        "the inertia of the wheel on the motor": point.stage.motor_side_kgm2,
        "the inertia of the wheel on the input": point.stage.input_side_kgm2,
        "load_inertia": load_inertia(point),
        "the gearbox's inertia, which is not printed": point.facts.number("input_inertia_kgm2"),
    }
    return _needs(_missing_for_torque(point) | inertias | {"a speed": point.top_speed}) or "The motor would not run up."


def _needs(figures: dict[str, object]) -> str:
    missing = [name for name, figure in figures.items() if figure is None]
    return f"This needs {'; '.join(missing)}." if missing else ""
