"""Warnings about input that is probably not what the designer meant. They change no verdict."""

from collections.abc import Iterator, Mapping

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import NO_LIFE_METHOD, Check, Term
from cyclo_cad.units import without_noise


def slip_warnings(point: OperatingPoint, checks: Mapping[str, Check]) -> Iterator[str]:
    yield from _speed_slips(point, checks)
    yield from _torque_slips(point, checks)
    yield from _load_slips(point, checks)
    yield from _option_slips(point)


def _speed_slips(point: OperatingPoint, checks: Mapping[str, Check]) -> Iterator[str]:
    case, cycle, ratio = point.case, point.motion, point.ratio.number
    if case.fixed == "flange":
        yield f"The housing turns and the flange is fixed, so the ratio is {ratio:.5g}."
    if not cycle:
        return
    fastest = cycle.fastest_input_rpm(ratio)
    stated = case.max_input_speed_rpm if case.max_output_speed_rpm is None else case.max_output_speed_rpm * ratio
    if stated is not None and not within(fastest, stated):
        yield f"The cycle runs at {fastest:.0f} rpm, above the stated top speed of {stated:.0f} rpm, and that counts."
    limit = checks["max_speed"].limit if "max_speed" in checks else None
    if stated is None and not cycle.sampled and limit and fastest <= limit < 2 * fastest:
        yield (
            f"No top speed is given, so the fastest segment's {fastest:.0f} rpm stands for it. If that is a ramp's "
            "mean, the top is twice as high and fails: give max_input_speed."
        )
    if stated is not None and not cycle.sampled and _ramps_at_top_speed(cycle, ratio, stated):
        yield (
            f"A segment next to a pause already runs at the top speed of {stated:.0f} rpm. A segment's speed is its "
            "mean, which for a ramp from rest is half the top speed."
        )
    if not cycle.sampled and not cycle.warnings and (crawl_s := _crawl_s(cycle, ratio)) > 0.05 * cycle.total_s:
        yield (
            f"{crawl_s:.4g} s at under 0.5 % of the top speed count as motion, which lowers the mean speed. If the "
            "drive stands still there, give 0 rpm."
        )
    if cycle.fastest_rpm[0] and fastest < ratio:
        yield f"{fastest:.3g} rpm at the input is under 1 rpm at the output. If it is the output's, use output_speed."


def _crawl_s(cycle: Cycle, ratio: float) -> float:
    speeds = np.abs(cycle.input_speeds_rpm(ratio))
    return float(cycle.durations_s.sum(where=(speeds > 0) & (speeds < 0.005 * speeds.max())))


def _ramps_at_top_speed(cycle: Cycle, ratio: float, top_rpm: float) -> bool:
    ends = cycle.starts_and_stops
    return len(ends) > 0 and within(top_rpm, np.abs(cycle.input_speeds_rpm(ratio)[ends]).max())


def _torque_slips(point: OperatingPoint, checks: Mapping[str, Check]) -> Iterator[str]:
    peak, stop, limit = point.peak_torque, point.stop_torque, point.facts.number("peak_torque_nm")
    typed = point.case.basis == "typed" and point.cycle and point.cycle.torque_side == "output"
    if typed and peak and limit and 0 < peak.number < 2 * limit.value / point.ratio.number:
        yield (
            f"The peak of {peak.number:.3g} Nm is very little for this size. If it is the motor's torque, the output "
            f"sees {peak.number * point.ratio.number:.0f} Nm: torques in a case are at the output."
        )
    simulated = point.case.stop_states and point.case.stop_states.torque  # then a gentle stop is no slip
    if peak and stop and stop.number < peak.number and not simulated:
        stop_nm = without_noise(stop.number, "Nm")
        yield f"The emergency stop torque of {stop_nm:.4g} Nm is below the working peak of {peak.number:.4g} Nm."
    shock = point.case.factors.shock or 1
    if shock > 1 and point.cycle and point.cycle.sampled and typed and not point.rated_by_life:
        yield (
            f"If this cycle's torques already hold the shocks, the shock factor of {shock:g} counts them twice in the "
            "mean torque. The forces on the shafts may still need it."
        )
    elif shock > 1.6 and not point.rated_by_life:
        yield f"The shock factor of {shock:g} is above the catalogue's 1.6 for severe shocks. Is it applied twice?"
    if point.case.required_life_h is not None and "life" not in checks:
        yield NO_LIFE_METHOD


def _option_slips(point: OperatingPoint) -> Iterator[str]:
    if not point.case.low_lost_motion:
        return
    if option := point.facts.number("low_lost_motion_arcmin"):
        yield f"Lost motion under {option.value:g} arcmin is an option ({option.source}). Name it in the order."
    else:
        yield "This type has no option of lower lost motion, so its standard figure is used."


def _load_slips(point: OperatingPoint, checks: Mapping[str, Check]) -> Iterator[str]:
    loading = point.output_load
    if point.method("output_bearing") == "none" and not loading and not point.case.output_supported:
        yield "This type has no output bearing. Your machine must carry every force on the output."
    element, peak = point.case.output_element, point.peak_torque
    if point.case.output_supported and element and peak:
        yield (
            "The output is declared as supported, so nothing checks the drive element's pull of up to "
            f"{1000 * peak.number / element.pitch_radius_mm:.0f} N. It comes on top of any other load on your bearings."
        )
    if point.case.output_supported and point.case.output_load and point.case.basis == "typed":
        yield "The output is declared as supported, so nothing checks output_load."
    defaults = {term.label.lower() for check in checks.values() for term in check.terms if _is_default(term)}
    if defaults:
        yield f"Not given, and taken as 1: {', '.join(sorted(defaults, reverse=True))}."


def _is_default(term: Term) -> bool:
    return term.origin == "default" and term.symbol[:2] in ("Cf", "Bf")
