"""Top and mean speed, the duty behind them, and strokes too short for the grease."""

from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks import rulings
from cyclo_cad.checks.job import NO_CYCLE, Job
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.terms import advisory, compare, derived, doubted, not_checked, noted, supplied, within

HALF_DUTY_PERCENT = 50
LONGEST_CYCLE_S = 600
SHORTEST_STROKE_DEG = 10


def max_speed(job: Job) -> Iterator[Check]:
    if not job.top_speed:
        yield not_checked("max_speed", "Top speed", "rpm", NO_CYCLE)
        return
    terms = _top_speed_limit(job)
    stand_in = None if terms else job.fact("n1lim", "mean_speed_half_duty_rpm")
    limit, source = (terms[-1], terms[0].source) if terms else (stand_in, "")
    applied = [*job.ratio_rulings, *([rulings.TOP_SPEED_LOST] if stand_in else [])]
    check = compare("max_speed", "Top speed", job.top_speed, limit, (job.ratio, *terms), applied, source=source)
    if stand_in and check.status == "fail":
        note = f"The top speed is known only to be at least {stand_in.number:g} rpm. Look it up in the catalogue."
        check = noted(replace(check, status="not_checked", limit=None), note)
    yield check


def _top_speed_limit(job: Job) -> tuple[Term, ...]:
    if at_output := job.fact("n2lim", "max_output_speed_rpm"):
        return at_output, derived(
            "n1lim", "Allowed at the input", at_output.number * job.ratio.number, "rpm", "n2lim x i"
        )
    at_input = job.fact("n1lim", "max_input_speed_rpm")
    return (at_input,) if at_input else ()


def mean_speed(job: Job) -> Iterator[Check]:
    if not job.motion:
        yield not_checked("mean_speed", "Mean speed", "rpm", job.why_no_motion)
        return
    duty = derived("ED", "Duty", 100 * job.motion.moving_s / job.motion.total_s, "%", "100 x tM / tC")
    limits, applied = _mean_speed_limit(job, duty)
    terms = (*job.speed_terms, job.moving_time(job.motion), job.cycle_time(job.motion), duty, *limits)
    limit, source = (limits[-1], limits[0].source) if limits else (None, "")
    check = compare("mean_speed", "Mean speed", job.mean_input_speed, limit, terms, applied, source=source)
    for reason in _duty_doubts(job, job.motion, duty):
        check = doubted(check, "consult", reason)
    yield check


def _mean_speed_limit(job: Job, duty: Term) -> tuple[tuple[Term, ...], tuple[str, ...]]:
    if job.rated_by_life:
        limit = job.fact("n1ED", "mean_speed_limit_rpm")
        return (limit,) if limit else (), (rulings.PAUSES_COUNTED,)
    if job.method("rating_method") == "output_speed":
        return _top_speed_limit(job), (rulings.PAUSES_LEFT_OUT, rulings.NO_MEAN_SPEED_LIMIT)
    band = "half" if within(duty.number, HALF_DUTY_PERCENT) else "full"
    limit = job.fact("n1ED", f"mean_speed_{band}_duty_rpm")
    return (limit,) if limit else (), (rulings.PAUSES_LEFT_OUT, rulings.DUTY)


def _duty_doubts(job: Job, cycle: Cycle, duty: Term) -> Iterator[str]:
    rated = job.facts.number("rated_duty_percent")
    if within(100, duty.number):
        yield "The cycle has no pause. Add the one that was left out, or ask the maker about running without one."
    elif rated and not within(duty.number, rated.value):
        yield f"The duty is {duty.number:.1f} %, and the ratings hold up to {rated.value:g} %. Ask the maker."
    if not within(cycle.total_s, LONGEST_CYCLE_S):
        yield "The cycle is longer than the 10 minutes that the speed limits assume. Ask the maker."


def stroke(job: Job) -> Iterator[Check]:
    found = [] if job.case.stroke_deg is None else [supplied("s", "Stroke", job.case.stroke_deg, "deg")]
    if job.motion and (longest := job.motion.longest_stroke_deg(job.ratio.number)) is not None:
        found.append(derived("s", "Stroke", longest, "deg", "the cycle's longest travel between reversals"))
    if found:
        needed = Term("smin", "Shortest stroke without asking", SHORTEST_STROKE_DEG, "deg", "default", "ruling")
        travel = min(found, key=lambda term: term.number)
        check = compare("stroke", "Stroke", needed, travel, (), [rulings.SHORT_STROKE], source="ruling")
        yield advisory(check, "Ask the maker about lubrication at so short a stroke.")
