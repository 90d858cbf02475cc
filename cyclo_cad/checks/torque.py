"""Mean, peak and emergency torque of the gear, its life, and the bolted joints."""

import math
from collections.abc import Iterator

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks import rulings
from cyclo_cad.checks.job import NO_CYCLE, Job
from cyclo_cad.checks.rating import rating_terms
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.terms import compare, derived, doubted, not_checked, not_requested, noted, supplied, within

LIFE_EXPONENT = 10 / 3
_OTHER_EXPONENT = {3: (10 / 3, "10/3"), 10 / 3: (3, "3")}


def mean_torque(job: Job) -> Iterator[Check]:
    exponent = job.fact("p", "load_exponent")
    if not job.motion or not exponent:
        note = job.why_no_motion if exponent else "The catalogue gives no rule for the mean torque."
        yield not_checked("mean_torque", "Mean torque", "Nm", note)
        return
    demand = _mean_torque_terms(job, job.motion, exponent)
    rating = rating_terms(job.gearbox, job.mean_input_speed.number, job.ratio.number)
    applied = [*job.ratio_rulings, rulings.HOLDING, rulings.MAGNITUDES]
    if not job.rated_by_life:
        applied += [rulings.RATING_FLOOR, rulings.SHOCK_ON_MEAN]
    limit, source = (rating[-1], rating[0].source) if rating else (None, "")
    terms = (*job.speed_terms, *demand, *rating)
    yield compare("mean_torque", "Mean torque", demand[-1], limit, terms, applied, source=source)


def _mean_torque_terms(job: Job, cycle: Cycle, exponent: Term) -> tuple[Term, ...]:
    wear = cycle.wear(job.ratio.number, exponent.number)
    terms = (exponent, derived("ΣtnT", "Time x speed x torque^p", wear, "", "sum of t x |n1| x |T|^p"))
    mean, formula = job.mean_torque_nm(cycle, exponent.number), "(ΣtnT / Σtn)^(1/p)"
    if job.rated_by_life:
        return (*terms, derived("T2V", "Mean torque", mean, "Nm", formula))
    shock = job.output_factors[1]
    return (*terms, shock, derived("T2V", "Mean torque", mean * shock.number, "Nm", f"{formula} x Bf2"))


def exponent_warnings(job: Job, check: Check) -> Iterator[str]:
    """Warn where the mean torque's verdict hangs on the edition's exponent."""
    own = job.facts.number("load_exponent")
    if not (job.motion and own and own.value in _OTHER_EXPONENT and check.limit) or job.rated_by_life:
        return
    other, name = _OTHER_EXPONENT[own.value]
    demand = job.mean_torque_nm(job.motion, other) * job.output_factors[1].number
    if within(demand, check.limit) != (check.status == "pass"):
        outcome = "fail" if check.status == "pass" else "pass"
        yield f"With other editions' exponent of {name}, the mean torque is {demand:.1f} Nm and would {outcome}."


def peak_torque(job: Job) -> Iterator[Check]:
    if not job.peak_torque:
        yield not_checked("peak_torque", "Peak torque", "Nm", NO_CYCLE)
    else:
        limit = job.fact("T2Amax", "peak_torque_nm")
        yield compare("peak_torque", "Peak torque", job.peak_torque, limit, (), [rulings.HOLDING])


def emergency_torque(job: Job) -> Iterator[Check]:
    title, stop = "Emergency stop torque", job.computed_stop
    if job.stop_torque:
        flexes = job.facts.number("emergency_flex_cycles")
        ruling = rulings.MOMENTARY_TORQUE.format(flexes.value) if flexes else rulings.EMERGENCY_STOPS
        limit = job.fact("T2Smax", "emergency_torque_nm")
        check = compare("emergency_torque", title, job.stop_torque, limit, job.stop_terms, [ruling])
    else:
        check = not_requested("emergency_torque", title, "Nm", "" if stop else "Give emergency_stop_torque.")
    yield with_stop_doubts(job, check)


def with_stop_doubts(job: Job, check: Check) -> Check:
    """Keep the check from passing while a stop that the case asks to compute lacks a figure or does not stop."""
    if not (stop := job.computed_stop):
        return check
    if stop.torque_nm is None:
        return doubted(check, "not_checked", stop.note)
    return noted(check, stop.note) if stop.stops else doubted(check, "consult", stop.note)


def bolts(job: Job) -> Iterator[Check]:
    torques = [term for term in (job.peak_torque, job.stop_torque) if term]
    has_flange = job.facts.text("output_bolts") or job.method("output_bearing") != "shaft"
    for joint in ("output", "housing") if has_flange else ("housing",):
        check_id, title = f"{joint}_bolts", f"{joint.capitalize()} bolts"
        if not torques:
            yield not_checked(check_id, title, "Nm", NO_CYCLE)
            continue
        formula = f"max({', '.join(term.symbol for term in torques)})"
        demand = derived("Tb", "Torque through the joint", max(term.number for term in torques), "Nm", formula)
        limit = job.fact("Tbmax", f"{joint}_bolt_torque_nm")
        check = compare(check_id, title, demand, limit, torques, [rulings.BOLTS])
        slips = "The joint would slip. Dowel pins or a higher bolt grade may cure it; ask the maker."
        yield noted(check, slips if check.status == "fail" else "")


def gear_life(job: Job) -> Iterator[Check]:
    if not job.rated_by_life:
        return
    hours, torque = job.fact("L0", "rated_life_h"), job.fact("T0", "rated_torque_nm")
    speed = job.fact("n0", "rating_speed_rpm")
    if job.case.required_life_h is None:
        yield not_requested("life", "Gear life", "h", "Give required_life.")
    elif not (job.motion and hours and torque and speed):
        yield not_checked("life", "Gear life", "h", "A rating is not printed." if job.motion else job.why_no_motion)
    else:
        mean = derived("T2V", "Mean torque", job.mean_torque_nm(job.motion, LIFE_EXPONENT), "Nm", "see the mean torque")
        life = life_hours(hours.number * speed.number / job.mean_input_speed.number, torque.number, mean.number)
        limit = derived("L10", "Life", life, "h", "L0 x (T0 / T2V)^(10/3) x n0 / n1m")
        required = supplied("Lreq", "Required life", job.case.required_life_h, "h")
        terms = (hours, torque, speed, mean, job.mean_input_speed)
        yield compare("life", "Gear life", required, limit, terms, [rulings.PAUSES_COUNTED], source=hours.source)


def life_hours(at_rating_h: float, rating: float, load: float) -> float:
    """Return the life of rollers under a load; unlimited where there is next to none."""
    return at_rating_h * (rating / load) ** LIFE_EXPONENT if load > rating * 1e-30 else math.inf
