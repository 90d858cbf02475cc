"""Runs a family's checks and puts the governing one first."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks import speed, starting, torque
from cyclo_cad.checks.agreements import as_agreed
from cyclo_cad.checks.ambient import ambient_temperature, conditions
from cyclo_cad.checks.bolts import bolts
from cyclo_cad.checks.building import not_checked
from cyclo_cad.checks.drive_element import with_peak_pull, with_stage_factor
from cyclo_cad.checks.input_warnings import slip_warnings
from cyclo_cad.checks.motor import motor_figures, motor_warnings
from cyclo_cad.checks.motor_duty import motor_checks
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.output_bearing import output_bearing
from cyclo_cad.checks.peak_cycles import peak_cycles, peak_figures
from cyclo_cad.checks.result import Check, MotorResult, Result, Term
from cyclo_cad.checks.shafts import input_shaft
from cyclo_cad.checks.stiffness import stiffness_checks, stiffness_figures
from cyclo_cad.checks.stop_bearing import in_a_stop
from cyclo_cad.errors import InputError

_RANK = {"fail": 0, "consult": 1, "not_checked": 2, "pass": 3, "not_requested": 4}

_NO_STATIC_SAFETY = (
    "You have set a limit on it. It is known only for a cross roller bearing, as in ECY and F1C, with a load on the "
    "output. Take the limit out, or ask the maker."
)


class Procedure(NamedTuple):
    checks: tuple[Callable[[OperatingPoint], Iterator[Check]], ...]
    figures: tuple[Callable[[OperatingPoint], Iterator[Term]], ...]
    warnings: tuple[Callable[[OperatingPoint], Iterator[str]], ...] = ()


def _fine_cyclo() -> Procedure:
    return Procedure(
        checks=(
            torque.mean_torque,
            torque.peak_torque,
            peak_cycles,
            torque.emergency_torque,
            speed.max_speed,
            speed.mean_speed,
            speed.stroke,
            with_peak_pull(output_bearing),
            in_a_stop(output_bearing),
            with_peak_pull(with_stage_factor(input_shaft)),
            torque.gear_life,
            bolts,
            stiffness_checks,
            starting.starting_checks,
            ambient_temperature,
            conditions,
        ),
        figures=(stiffness_figures, peak_figures, torque.stop_figures, motor_figures, starting.starting_figures),
    )


def _cyclo_6000() -> Procedure:
    from cyclo_cad.checks.cyclo_6000 import lubrication, motor_side, ratings, shaft_ends  # late, for a quick start

    return Procedure(
        checks=(
            ratings.mean_torque,
            ratings.peak_torques,
            shaft_ends.slow_speed_shaft,
            in_a_stop(shaft_ends.slow_speed_shaft),
            with_stage_factor(shaft_ends.high_speed_shaft),
            motor_side.starting,
            lubrication.mounting,
            stiffness_checks,
            ambient_temperature,
            conditions,
        ),
        figures=(lubrication.lubrication_figures, motor_side.inertia_figures, starting.starting_figures, motor_figures),
        warnings=(
            ratings.ratio_warnings,
            lubrication.lubrication_warnings,
            motor_side.power_warnings,
            shaft_ends.bolt_warnings,
        ),
    )


PROCEDURES = {"Fine Cyclo": _fine_cyclo, "Cyclo 6000": _cyclo_6000}


def check_gearbox(gearbox: Gearbox, case: LoadCase, strict: bool = False) -> Result:
    if not has_case_ratio(gearbox, case):
        raise InputError(
            f"{case.name or 'the case'}: its figures assume ratio {case.ratio:g}, and {gearbox.designation} has ratio "
            f"{gearbox.ratio:g}. Change 'ratio' and the input speeds with it, or give the speeds at the output."
        )
    point, procedure = OperatingPoint(gearbox, case), PROCEDURES[gearbox.frame.edition.family]()
    checks = {check.id: as_agreed(case, check) for step in (*procedure.checks, _completeness) for check in step(point)}
    if case.limits.static_safety is not None:
        checks.setdefault("static_safety", not_checked("static_safety", "Static safety", "", _NO_STATIC_SAFETY))
    figures = tuple(term for step in procedure.figures for term in step(point))
    of_motor = tuple(sorted(motor_checks(point), key=urgency))
    motor = MotorResult(case.motor.name, of_motor) if of_motor else None
    warnings = [*case.warnings, *(case.cycle.warnings if case.cycle else ())]
    warnings += [*slip_warnings(point, checks), *motor_warnings(point, figures, of_motor)]
    warnings += [warning for step in procedure.warnings for warning in step(point)]
    if "mean_torque" in checks:
        warnings += torque.exponent_warnings(point, checks["mean_torque"])
    ordered = tuple(sorted(checks.values(), key=urgency))
    return Result(gearbox, case, ordered, figures, tuple(dict.fromkeys(warnings)), strict, motor)


def has_case_ratio(gearbox: Gearbox, case: LoadCase) -> bool:
    """Whether the case is meant for this gearbox's ratio, nominal or exact, or for any."""
    return case.ratio is None or case.ratio == gearbox.ratio or abs(case.ratio - gearbox.exact_ratio) < 0.051


def _completeness(point: OperatingPoint) -> Iterator[Check]:
    """Keep a case from passing while some of its loads are unknown."""
    if reasons := missing_loads(point):
        yield not_checked("loads", "Loads complete", "", " ".join(reasons))


def missing_loads(point: OperatingPoint) -> list[str]:
    """Return the open items, and what else the case lacks."""
    case = point.case
    reasons = [*case.open_items, *case.faults]
    if case.cycle is None:
        reasons.append(NO_CYCLE)
    if case.fixed == "flange" and not point.facts.number("housing_ratio_offset"):
        reasons.append("The catalogue gives no ratio for this type with the housing turning.")
    if case.input_element and not (point.input_load and point.input_load.terms):
        reasons.append("The force of the input's drive element could not be found; give it as a radial force.")
    if case.input_stage and case.cycle and case.cycle.torque_side == "input":
        reasons.append(
            "The cycle's torques are a motor's, and that drives the input through a stage. Give them at the output."
        )
    if case.input_stage and not (case.input_element or case.input_load):
        reasons.append("The stage on the input loads its bearing. Give its wheel as input_element.")
    return reasons


def urgency(check: Check) -> tuple[int, float]:
    utilisation = check.utilisation
    return _RANK[check.status], 0.0 if utilisation is None or math.isnan(utilisation) else -utilisation
