"""Top and mean speed, the duty behind them, and strokes too short for the grease."""

from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import advisory, compare, derived, doubted, not_checked, noted, supplied, within
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.result import Check, Term

HALF_DUTY_PERCENT = 50
LONGEST_CYCLE_S = 600
SHORTEST_STROKE_DEG = 10


def max_speed(point: OperatingPoint) -> Iterator[Check]:
    if not point.top_speed:
        yield not_checked("max_speed", "Top speed", "rpm", NO_CYCLE)
        return
    terms = _top_speed_limit(point)
    stand_in = None if terms else point.fact("n1lim", "mean_speed_half_duty_rpm")
    limit, source = (terms[-1], terms[0].source) if terms else (stand_in, "")
    applied = [*point.ratio_rulings, *([rulings.TOP_SPEED_LOST] if stand_in else [])]
    check = compare("max_speed", "Top speed", point.top_speed, limit, (point.ratio, *terms), applied, source=source)
    if stand_in and check.status == "fail":
        note = f"The top speed is known only to be at least {stand_in.number:g} rpm. Look it up in the catalogue."
        check = noted(replace(check, status="not_checked", limit=None), note)
    yield check


def _top_speed_limit(point: OperatingPoint) -> tuple[Term, ...]:
    if at_output := point.fact("n2lim", "max_output_speed_rpm"):
        return at_output, derived(
            "n1lim", "Allowed at the input", at_output.number * point.ratio.number, "rpm", "n2lim x i"
        )
    at_input = point.fact("n1lim", "max_input_speed_rpm")
    return (at_input,) if at_input else ()


def mean_speed(point: OperatingPoint) -> Iterator[Check]:
    if not point.motion:
        yield not_checked("mean_speed", "Mean speed", "rpm", point.why_no_motion)
        return
    duty = derived("ED", "Duty", 100 * point.motion.moving_s / point.motion.total_s, "%", "100 x tM / tC")
    limits, applied = _mean_speed_limit(point, duty)
    terms = (*point.speed_terms, point.moving_time(point.motion), point.cycle_time(point.motion), duty, *limits)
    limit, source = (limits[-1], limits[0].source) if limits else (None, "")
    check = compare("mean_speed", "Mean speed", point.mean_input_speed, limit, terms, applied, source=source)
    for reason in _duty_doubts(point, point.motion, duty):
        check = doubted(check, "consult", reason)
    yield check


def _mean_speed_limit(point: OperatingPoint, duty: Term) -> tuple[tuple[Term, ...], tuple[str, ...]]:
    if point.rated_by_life:
        limit = point.fact("n1ED", "mean_speed_limit_rpm")
        return (limit,) if limit else (), (rulings.PAUSES_COUNTED,)
    if point.method("rating_method") == "output_speed":
        return _top_speed_limit(point), (rulings.PAUSES_LEFT_OUT, rulings.NO_MEAN_SPEED_LIMIT)
    band = "half" if within(duty.number, HALF_DUTY_PERCENT) else "full"
    limit = point.fact("n1ED", f"mean_speed_{band}_duty_rpm")
    return (limit,) if limit else (), (rulings.PAUSES_LEFT_OUT, rulings.DUTY)


def _duty_doubts(point: OperatingPoint, cycle: Cycle, duty: Term) -> Iterator[str]:
    rated = point.facts.number("rated_duty_percent")
    if within(100, duty.number):
        yield "The cycle has no pause. Add the one that was left out, or ask the maker about running without one."
    elif rated and not within(duty.number, rated.value):
        yield f"The duty is {duty.number:.1f} %, and the ratings hold up to {rated.value:g} %. Ask the maker."
    if not within(cycle.total_s, LONGEST_CYCLE_S):
        yield "The cycle is longer than the 10 minutes that the speed limits assume. Ask the maker."


def stroke(point: OperatingPoint) -> Iterator[Check]:
    found = [] if point.case.stroke_deg is None else [supplied("s", "Stroke", point.case.stroke_deg, "deg")]
    if point.motion and (longest := point.motion.longest_stroke_deg(point.ratio.number)) is not None:
        found.append(derived("s", "Stroke", longest, "deg", "the cycle's longest travel between reversals"))
    if found:
        needed = Term("smin", "Shortest stroke without asking", SHORTEST_STROKE_DEG, "deg", "default", "ruling")
        travel = min(found, key=lambda term: term.number)
        check = compare("stroke", "Stroke", needed, travel, (), [rulings.SHORT_STROKE], source="ruling")
        yield advisory(check, "Ask the maker about lubrication at so short a stroke.")
