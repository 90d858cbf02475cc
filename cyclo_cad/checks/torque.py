"""Mean, peak and emergency torque of the gear, and its life."""

import math
from collections.abc import Iterator

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import compare, derived, doubted, not_checked, not_requested, noted, supplied, within
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.rating import rating_terms
from cyclo_cad.checks.result import Check, Term

LIFE_EXPONENT = 10 / 3
_OTHER_EXPONENT = {3: (10 / 3, "10/3"), 10 / 3: (3, "3")}


def mean_torque(point: OperatingPoint) -> Iterator[Check]:
    exponent = point.fact("p", "load_exponent")
    if not point.motion or not exponent:
        note = point.why_no_motion if exponent else "The catalogue gives no rule for the mean torque."
        yield not_checked("mean_torque", "Mean torque", "Nm", note)
        return
    demand = _mean_torque_terms(point, point.motion, exponent)
    rating = rating_terms(point.gearbox, point.mean_input_speed.number, point.ratio.number)
    applied = [*point.ratio_rulings, rulings.HOLDING, rulings.MAGNITUDES]
    if not point.rated_by_life:
        applied += [rulings.RATING_FLOOR, rulings.SHOCK_ON_MEAN]
    limit, source = (rating[-1], rating[0].source) if rating else (None, "")
    terms = (*point.speed_terms, *demand, *rating)
    yield compare(
        "mean_torque", "Mean torque", demand[-1], limit, terms, applied, source=source, quantity="mean torque"
    )


def _mean_torque_terms(point: OperatingPoint, cycle: Cycle, exponent: Term) -> tuple[Term, ...]:
    wear = cycle.wear(point.ratio.number, exponent.number)
    terms = (exponent, derived("ΣtnT", "Time x speed x torque^p", wear, "", "sum of t x |n1| x |T|^p"))
    mean, formula = point.mean_torque_nm(cycle, exponent.number), "(ΣtnT / Σtn)^(1/p)"
    if point.rated_by_life:
        return (*terms, derived("T2V", "Mean torque", mean, "Nm", formula))
    shock = point.output_factors[1]
    return (*terms, shock, derived("T2V", "Mean torque", mean * shock.number, "Nm", f"{formula} x Bf2"))


def exponent_warnings(point: OperatingPoint, check: Check) -> Iterator[str]:
    """Warn where the mean torque's verdict hangs on the edition's exponent."""
    own = point.facts.number("load_exponent")
    if not (point.motion and own and own.value in _OTHER_EXPONENT and check.limit) or point.rated_by_life:
        return
    other, name = _OTHER_EXPONENT[own.value]
    demand = point.mean_torque_nm(point.motion, other) * point.output_factors[1].number
    if within(demand, check.limit) != (check.status == "pass"):
        outcome = "fail" if check.status == "pass" else "pass"
        yield f"With other editions' exponent of {name}, the mean torque is {demand:.1f} Nm and would {outcome}."


def peak_torque(point: OperatingPoint) -> Iterator[Check]:
    if not point.peak_torque:
        yield not_checked("peak_torque", "Peak torque", "Nm", NO_CYCLE)
    else:
        limit = point.fact("T2Amax", "peak_torque_nm")
        yield compare("peak_torque", "Peak torque", point.peak_torque, limit, (), [rulings.HOLDING], quantity="torque")


def emergency_torque(point: OperatingPoint) -> Iterator[Check]:
    title, stop = "Emergency stop torque", point.computed_stop
    if point.stop_torque:
        flexes = point.facts.number("emergency_flex_cycles")
        ruling = rulings.MOMENTARY_TORQUE.format(flexes.value) if flexes else rulings.EMERGENCY_STOPS
        limit = point.fact("T2Smax", "emergency_torque_nm")
        terms = point.stop_terms
        check = compare(
            "emergency_torque", title, terms[-1], limit, terms, [ruling, rulings.RENEW_BOLTS], quantity="stop torque"
        )
    else:
        check = not_requested("emergency_torque", title, "Nm", "" if stop else "Give emergency_stop_torque.")
    yield with_stop_doubts(point, check)


def stop_figures(point: OperatingPoint) -> Iterator[Term]:
    """Where the stop rating counts deflections, the stops that it allows depend on how fast and long they are."""
    flexes, speed, stop = point.facts.number("emergency_flex_cycles"), point.top_speed, point.case.emergency_stop
    if not (flexes and speed and speed.number and point.stop_torque):
        return
    seconds = flexes.value / (2 * speed.number / 60)
    formula = f"{flexes.value:g} / (2 x {speed.number:.0f} rpm / 60)"
    if stop and stop.time_s:
        source = f"{formula} / {stop.time_s:g} s, {flexes.source}"
        yield derived("NS", "Emergency stops allowed in the whole life", seconds / stop.time_s, "", source)
    else:
        yield derived("tS", "Time allowed in stops, over the whole life", seconds, "s", f"{formula}, {flexes.source}")


def with_stop_doubts(point: OperatingPoint, check: Check) -> Check:
    """Keep the check from passing while a stop that the case asks to compute lacks a figure or does not stop."""
    if not (stop := point.computed_stop):
        return check
    if stop.torque_nm is None:
        return doubted(check, "not_checked", stop.note)
    return noted(check, stop.note) if stop.stops else doubted(check, "consult", stop.note)


def gear_life(point: OperatingPoint) -> Iterator[Check]:
    if not point.rated_by_life:
        return
    hours, torque = point.fact("L0", "rated_life_h"), point.fact("T0", "rated_torque_nm")
    speed = point.fact("n0", "rating_speed_rpm")
    if point.case.required_life_h is None:
        yield not_requested("life", "Gear life", "h", "Give required_life.")
    elif not (point.motion and hours and torque and speed):
        yield not_checked("life", "Gear life", "h", "A rating is not printed." if point.motion else point.why_no_motion)
    else:
        mean = derived(
            "T2V", "Mean torque", point.mean_torque_nm(point.motion, LIFE_EXPONENT), "Nm", "see the mean torque"
        )
        life = life_hours(hours.number * speed.number / point.mean_input_speed.number, torque.number, mean.number)
        limit = derived("L10", "Life", life, "h", "L0 x (T0 / T2V)^(10/3) x n0 / n1m")
        required = supplied("Lreq", "Required life", point.case.required_life_h, "h")
        terms = (hours, torque, speed, mean, point.mean_input_speed)
        applied = (rulings.PAUSES_COUNTED, *point.cycle_rulings)
        yield compare("life", "Gear life", required, limit, terms, applied, source=hours.source)


def life_hours(at_rating_h: float, rating: float, load: float) -> float:
    """Return the life of rollers under a load; unlimited where there is next to none."""
    return at_rating_h * (rating / load) ** LIFE_EXPONENT if load > rating * 1e-30 else math.inf
