"""How often the torque may peak: the peak rating is a fatigue limit for a printed number of load cycles."""

from collections.abc import Iterator

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import ROUNDING, advisory, compare, derived, not_checked, supplied
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.rating import rating_terms
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.units import format_number

_ID, _TITLE = "peak_cycles", "Number of torque peaks"


def peak_cycles(point: OperatingPoint) -> Iterator[Check]:
    allowed, life_h = point.fact("Nmax", "peak_torque_cycles"), point.case.required_life_h
    if not allowed or life_h is None:
        return
    if not (terms := _counted(point)):
        yield not_checked(_ID, _TITLE, "", "The rated torque is not printed." if point.motion else point.why_no_motion)
        return
    rating, time, count = terms
    life = supplied("Lreq", "Required life", life_h, "h")
    total = count.number * 3600 * life_h / time.number
    demand = derived("N", "Peaks in the required life", total, "", f"z x 3600 x Lreq / {time.symbol}")
    check = compare(_ID, _TITLE, demand, allowed, (*terms, life), [rulings.PEAK_CYCLES], note=_uncounted(point, rating))
    if check.status == "fail":
        hours = format_number(life_h * allowed.number / total)
        check = advisory(check, f"The peak rating is used up after {hours} h. Ask the maker about so many peaks.")
    yield check


def peak_figures(point: OperatingPoint) -> Iterator[Term]:
    allowed = point.facts.number("peak_torque_cycles")
    if not (allowed and (terms := _counted(point)) and terms[-1].number):
        return
    rating, time, count = (term.number for term in terms)
    source = (
        f"{allowed.value:.0f} peaks ({allowed.source}), at {count:g} above the rated {format_number(rating)} Nm in "
        f"each {format_number(time)} s"
    )
    yield derived(
        "LN", "Running time until the peak rating is used up", allowed.value / count * time / 3600, "h", source
    )


def _counted(point: OperatingPoint) -> tuple[Term, Term, Term] | None:
    """Return the rated torque, the cycle's time, and its peaks above that torque."""
    cycle, ratio = point.motion, point.ratio.number
    if not (cycle and (steps := rating_terms(point.gearbox, point.mean_input_speed.number, ratio))):
        return None
    rating = steps[-1]._replace(source="as in the mean torque check")
    count = cycle.peaks_above(rating.number * ROUNDING, ratio)
    return rating, point.cycle_time(cycle), derived("z", "Peaks above it in a cycle", count, "", "counted in the cycle")


def _uncounted(point: OperatingPoint, rating: Term) -> str:
    if abs(point.case.peak_torque_nm or 0) > rating.number:
        return "The peak torque outside the cycle is not counted. If it recurs, put it into the cycle."
    return ""
