"""Top and mean speed, the duty behind them, and strokes too short for the grease."""

from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import advisory, compare, derived, doubted, not_checked, noted, supplied, within
from cyclo_cad.checks.operating_point import LONGEST_CYCLE_S, NO_CYCLE, OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.provenance import Value

HALF_DUTY_PERCENT = 50
LEAST_PAUSE_PERCENT = 1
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
    moving, counted = point.moving_time(point.motion), point.counted_time(point.motion)
    duty = derived("ED", "Duty", 100 * moving.number / counted.number, "%", f"100 x tM / {counted.symbol}")
    limits, applied = _mean_speed_limit(point, duty)
    terms = (*point.speed_terms, moving, point.cycle_time(point.motion), counted, duty, *limits)
    limit, source = (limits[-1], limits[0].source) if limits else (None, "")
    applied += point.cycle_rulings
    check = compare("mean_speed", "Mean speed", point.mean_input_speed, limit, terms, applied, source=source)
    if check.status == "fail" and point.cycle_rulings and not point.rated_by_life:
        check = noted(check, f"The duty counts as {duty.number:.0f} % of 10 minutes, so a longer pause does not help.")
    question = _duty_question(point, point.motion, duty)
    yield doubted(check, "consult", question) if question else check


def _mean_speed_limit(point: OperatingPoint, duty: Term) -> tuple[tuple[Term, ...], tuple[str, ...]]:
    if point.rated_by_life:
        limit = point.fact("n1ED", "mean_speed_limit_rpm")
        return (limit,) if limit else (), (rulings.PAUSES_COUNTED,)
    if point.method("rating_method") == "output_speed":
        return _top_speed_limit(point), (rulings.PAUSES_LEFT_OUT, rulings.NO_MEAN_SPEED_LIMIT)
    band = "half" if within(duty.number, HALF_DUTY_PERCENT) else "full"
    limit = point.fact("n1ED", f"mean_speed_{band}_duty_rpm")
    return (limit,) if limit else (), (rulings.PAUSES_LEFT_OUT, rulings.DUTY)


def _duty_question(point: OperatingPoint, cycle: Cycle, duty: Term) -> str:
    """Return what the maker must be asked about a duty that the catalogue's speed limits do not cover."""
    rated = point.facts.number("rated_duty_percent")
    speed = f"at a mean input speed of {point.mean_input_speed.number:.0f} rpm"
    paused_percent = 100 * (cycle.total_s - cycle.moving_s) / cycle.total_s
    if not (point.rated_by_life or within(LEAST_PAUSE_PERCENT, paused_percent)):
        pause = f"pauses for only {paused_percent:.2g} % of its time" if paused_percent > 1e-9 else "has no pause"
        return (
            f"The cycle {pause}. Ask the maker whether it may run continuously {speed}{_full_duty(rated)}. If the "
            "machine does pause, put that into the cycle."
        )
    if not within(moving_s := cycle.moving_s / cycle.repeats, LONGEST_CYCLE_S):
        several = " If these are several cycles, give the hardest one alone." if cycle.sampled else ""
        return (
            f"It moves for {moving_s / 60:.4g} minutes of the cycle, and the speed limits cover 10. Ask the "
            f"maker whether it may run so long {speed}{_full_duty(rated)}.{several}"
        )
    if rated and not within(duty.number, rated.value):
        return (
            f"The duty is {duty.number:.1f} %, and no speed limit is printed above {rated.value:g} %. Ask the maker "
            f"whether it may run at this duty {speed}."
        )
    return ""


def _full_duty(rated: Value[float] | None) -> str:
    return f", although its speed is rated for 100 % duty ({rated.source})" if rated and rated.value >= 100 else ""


def stroke(point: OperatingPoint) -> Iterator[Check]:
    found = [] if point.case.stroke_deg is None else [supplied("s", "Stroke", point.case.stroke_deg, "deg")]
    if point.motion and (longest := point.motion.longest_stroke_deg(point.ratio.number)) is not None:
        found.append(derived("s", "Stroke", longest, "deg", "the cycle's longest travel between reversals"))
    if found:
        needed = Term("smin", "Shortest stroke without asking", SHORTEST_STROKE_DEG, "deg", "default", "ruling")
        travel = min(found, key=lambda term: term.number)
        check = compare("stroke", "Stroke", needed, travel, (), [rulings.SHORT_STROKE], source="ruling")
        yield advisory(check, "Ask the maker about lubrication at so short a stroke.")
