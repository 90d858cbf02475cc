"""Trying every gearbox of an edition against one load case."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from numbers import Real

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox, frames_of
from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox, has_case_ratio
from cyclo_cad.checks.result import NO_LIFE_METHOD, Check, Result
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.progress import each
from cyclo_cad.units import format_number

NEAREST_MISSES = 5


@dataclass(frozen=True, kw_only=True)
class Filters:
    """Which gearboxes to try. One whose figure is not printed does not meet a filter on that figure."""

    edition: str | None = None
    series: tuple[str, ...] = ()
    min_ratio: float | None = None
    max_ratio: float | None = None
    max_outer_diameter_mm: float | None = None
    min_through_bore_mm: float | None = None
    max_mass_kg: float | None = None
    margin: float = 0.0  # the share of every limit that must stay unused: 0.2 allows 80 % utilisation

    def __post_init__(self) -> None:
        for name, limit in vars(self).items():
            is_optional = limit is None and name != "margin"
            if name not in ("edition", "series") and not (is_optional or isinstance(limit, Real)):
                raise InputError(f"{name}: give a number, not {quoted(repr(limit))}")
        if not 0 <= self.margin < 1:
            raise InputError("the margin must be at least 0 and below 100 %")


@dataclass(frozen=True)
class Selection:
    passing: tuple[Result, ...]  # smallest first
    next_smaller: Result | None  # the best try of the next frame below the smallest that passes
    nearest_misses: tuple[Result, ...]  # if nothing passes
    undecided: tuple[Result, ...]  # the inconclusive ones, smallest first
    tried: int
    left_out: dict[str, int]  # why gearboxes were not tried, and how many
    margin: float
    to_ask: tuple[Result, ...] = ()  # if nothing passes: those that lack only the maker's word, fewest questions first

    def shortfalls(self, result: Result) -> list[str]:
        return shortfalls(result, self.margin)

    def to_json(self) -> dict[str, object]:
        def missed(result: Result) -> dict[str, object]:
            return result.to_json() | {"shortfalls": self.shortfalls(result)}

        return {
            "passing": [result.to_json() | {"margin": margin_of(result)} for result in self.passing],
            "to_ask": [
                result.to_json() | {"margin": margin_of(result), "questions": self.shortfalls(result)}
                for result in self.to_ask
            ],
            "next_smaller": self.next_smaller and missed(self.next_smaller),
            "nearest_misses": [missed(result) for result in self.nearest_misses],
            "undecided": [
                {"designation": result.designation, "shortfalls": self.shortfalls(result)} for result in self.undecided
            ],
            "tried": self.tried,
            "left_out": self.left_out,
        }


def select(case: LoadCase, filters: Filters, strict: bool = False) -> Selection:
    if case.ratio is None and case.cycle and case.cycle.depends_on_ratio:
        raise InputError(
            f"{case.name or 'the case'}: the cycle is given at the input, so it means another motion at every ratio. "
            "Say which one it assumes, as in 'ratio: 119', or give the cycle at the output."
        )
    results, left_out = [], dict[str, int]()
    for gearbox in each(sorted(gearboxes_in(filters), key=size_of), "Trying the gearboxes"):
        if reason := next(exclusions(gearbox, case, filters), ""):
            left_out[reason] = left_out.get(reason, 0) + 1
        else:
            results.append(with_optional_bore(check_gearbox(gearbox, case, strict), filters))
    with_margin = [result for result in results if within(_utilisation(result), 1 - filters.margin)]
    passing = tuple(result for result in with_margin if result.verdict == "pass")
    next_smaller, misses, to_ask = None, [], []
    if passing:
        smaller = [result for result in results if size_of(result.gearbox) < size_of(passing[0].gearbox)]
        next_smaller = _best_of_each_frame(smaller, filters.margin)[-1] if smaller else None
    else:
        to_ask = sorted(filter(_lacks_only_the_makers_word, with_margin), key=lambda result: len(questions(result)))
        best = _best_of_each_frame(results, filters.margin)
        misses = sorted(best, key=lambda result: shortness(result, filters.margin))[:NEAREST_MISSES]
    undecided = tuple(result for result in results if result.verdict == "inconclusive")
    return Selection(
        passing, next_smaller, tuple(misses), undecided, len(results), left_out, filters.margin, tuple(to_ask)
    )


def shortfalls(result: Result, margin: float, with_motor: bool = False) -> list[str]:
    """Return what would have to change for this gearbox to be chosen."""
    of_motor = result.motor.checks if result.motor and (with_motor or result.strict) else ()
    found = [text for check in result.checks if (text := _shortfall(check, margin, result.strict))]
    found += [text for check in of_motor if (text := _shortfall(check, 0.0, True))]
    return [*found, f"{NO_LIFE_METHOD} Ask the maker."] if result.strict and result.unanswered else found


def margin_of(result: Result) -> float:
    return 1 - _utilisation(result)


def questions(result: Result) -> list[str]:
    """Return the ids of the checks that the maker must be asked about."""
    asked = [check.id for check in (*result.checks, *_counted_motor_checks(result)) if check.status == "consult"]
    return [*asked, *result.unanswered] if result.strict else asked


def _counted_motor_checks(result: Result) -> tuple[Check, ...]:
    return result.motor.checks if result.strict and result.motor else ()


def _lacks_only_the_makers_word(result: Result) -> bool:
    allowed = ("pass", "consult") if result.strict else ("pass", "consult", "not_requested")
    if not all(check.status in allowed for check in (*result.checks, *_counted_motor_checks(result))):
        return False
    stop = OperatingPoint(result.gearbox, result.case).computed_stop
    return not stop or stop.stops  # a brake that is too weak is not the maker's to allow


def most_used(result: Result) -> tuple[float, Check]:
    """Return the highest utilisation and its check."""
    return max(utilisations(result.checks), key=lambda entry: entry[0], default=(math.inf, result.governing))


def utilisations(checks: Iterable[Check]) -> Iterator[tuple[float, Check]]:
    """Yield those that a margin counts: not those past a limit which only says "ask"."""
    for check in checks:
        if (share := check.utilisation) is not None and not (check.status == "consult" and share > 1):
            yield share, check


def _utilisation(result: Result) -> float:
    return most_used(result)[0]


def shortness(result: Result, margin: float) -> tuple[int, float, int]:
    """A gearbox with no limit to miss is not near passing, and spare strength brings none nearer."""
    unchecked = sum(check.status == "not_checked" for check in result.checks)
    return unchecked, max(_utilisation(result), 1 - margin), len(questions(result))


def gearboxes_in(filters: Filters) -> Iterator[Gearbox]:
    from cyclo_cad.catalogue.type_code import stronger_variants  # late, for a quick start of `check`

    for frame in frames_of(filters.series, filters.edition):
        for gearbox in frame.gearboxes:
            yield gearbox
            yield from stronger_variants(gearbox)


def has_bearing(gearbox: Gearbox) -> bool:
    kind = gearbox.facts.text("output_bearing")
    return not kind or kind.value != "none"


def figure_of(gearbox: Gearbox, name: str, otherwise: float) -> float:
    fact = gearbox.facts.number(name)
    return fact.value if fact else otherwise


def size_of(gearbox: Gearbox) -> tuple[float, float, float, str]:
    """By outer diameter, then mass. Where no diameter is printed the peak torque leads, and failing that the size."""
    diameter = figure_of(gearbox, "outer_diameter_mm", math.inf)
    strength = figure_of(gearbox, "peak_torque_nm", math.inf) if diameter == math.inf else 0
    return diameter, strength, figure_of(gearbox, "mass_kg", math.inf), gearbox.frame.size


def exclusions(gearbox: Gearbox, case: LoadCase, filters: Filters) -> Iterator[str]:
    if not has_case_ratio(gearbox, case):
        yield f"ratio other than the case's {case.ratio:g}"
    if not (filters.min_ratio or 0) <= gearbox.ratio <= (math.inf if filters.max_ratio is None else filters.max_ratio):
        yield "ratio outside the range"
    diameter, _, mass, _ = size_of(gearbox)
    if filters.max_outer_diameter_mm is not None and not within(diameter, filters.max_outer_diameter_mm):
        yield "outer diameter too large" if diameter < math.inf else "outer diameter not printed"
    if filters.max_mass_kg is not None and not within(mass, filters.max_mass_kg):
        yield "too heavy" if mass < math.inf else "mass not printed"
    widest_mm = max(figure_of(gearbox, name, 0) for name in ("through_bore_mm", "optional_bore_mm"))
    if filters.min_through_bore_mm and not within(filters.min_through_bore_mm, widest_mm):
        yield "through bore too small or none"
    point = OperatingPoint(gearbox, case)
    if point.cycle and point.top_speed:
        # With the cycle at the output, a stated input speed can only be the motor's limit.
        motor_rpm = case.motor.max_speed_rpm and case.motor.max_speed_rpm / point.stage.ratio
        limits = (motor_rpm, case.max_input_speed_rpm if case.ratio is None else None)
        if any(limit is not None and not within(point.top_speed.number, limit) for limit in limits):
            yield "too fast for the motor"


def with_optional_bore(result: Result, filters: Filters) -> Result:
    if not (filters.min_through_bore_mm and (bore := result.gearbox.facts.number("optional_bore_mm"))):
        return result
    warning = f"The hollow shaft is an option, of up to {bore.value:g} mm ({bore.source}). {bore.note}"
    return replace(result, warnings=(warning, *result.warnings))


def _best_of_each_frame(results: Iterable[Result], margin: float) -> list[Result]:
    by_frame: dict[str, list[Result]] = {}
    for result in results:
        by_frame.setdefault(result.gearbox.frame.name, []).append(result)
    return [min(tries, key=lambda one: (shortness(one, margin), _utilisation(one))) for tries in by_frame.values()]


def _shortfall(check: Check, margin: float, strict: bool) -> str:
    if check.status in ("consult", "not_checked") or (strict and check.status == "not_requested"):
        return f"{check.title}: {check.note}"
    if check.demand is None or check.limit is None or within(check.demand, check.limit * (1 - margin)):
        return f"{check.title}: {check.note}" if check.status == "fail" else ""
    allowed = check.limit * (1 - margin)
    demand, limit = (f"{format_number(number)} {check.unit}".strip() for number in (check.demand, allowed))
    cut = f"{check.title}: {demand} would have to fall to {limit}, by {100 * (1 - allowed / check.demand):.1f} %."
    return f"{cut} {check.note}".strip()
