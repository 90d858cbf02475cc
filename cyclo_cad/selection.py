"""Trying every gearbox of an edition against one load case."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox, frames
from cyclo_cad.catalogue.type_code import stronger_variants
from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox, has_case_ratio
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.errors import InputError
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


@dataclass(frozen=True)
class Selection:
    passing: tuple[Result, ...]  # smallest first
    next_smaller: Result | None  # the best try of the next frame below the smallest that passes
    nearest_misses: tuple[Result, ...]  # if nothing passes
    undecided: tuple[Result, ...]  # nothing fails, but something is open; smallest first
    tried: int
    left_out: dict[str, int]  # why gearboxes were not tried, and how many
    margin: float

    def shortfalls(self, result: Result) -> list[str]:
        """Return what would have to change for this gearbox to be chosen."""
        return [text for check in result.checks if (text := _shortfall(check, self.margin, result.strict))]

    def to_json(self) -> dict[str, object]:
        def missed(result: Result) -> dict[str, object]:
            return result.to_json() | {"shortfalls": self.shortfalls(result)}

        return {
            "passing": [result.to_json() | {"margin": margin_of(result)} for result in self.passing],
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
    if not 0 <= filters.margin < 1:
        raise InputError("the margin must be at least 0 and below 100 %")
    results, left_out = [], dict[str, int]()
    for gearbox in each(sorted(_gearboxes(filters), key=_size), "Trying the gearboxes"):
        if reason := next(_exclusions(gearbox, case, filters), ""):
            left_out[reason] = left_out.get(reason, 0) + 1
        else:
            results.append(check_gearbox(gearbox, case, strict))
    passing = tuple(r for r in results if r.verdict == "pass" and within(_utilisation(r), 1 - filters.margin))
    next_smaller, misses = None, []
    if passing:
        smaller = [result for result in results if _size(result.gearbox) < _size(passing[0].gearbox)]
        next_smaller = _best_of_each_frame(smaller)[-1] if smaller else None
    else:
        misses = sorted(_best_of_each_frame(results), key=_shortness)[:NEAREST_MISSES]
    undecided = tuple(result for result in results if result.verdict == "inconclusive")
    return Selection(passing, next_smaller, tuple(misses), undecided, len(results), left_out, filters.margin)


def margin_of(result: Result) -> float:
    return 1 - _utilisation(result)


def _utilisation(result: Result) -> float:
    """The highest of all checks; one that only says "ask" counts up to its limit."""
    shares = [
        min(share, 1) if check.status == "consult" else share
        for check in result.checks
        if (share := check.utilisation) is not None
    ]
    return max(shares, default=math.inf)


def _shortness(result: Result) -> tuple[int, float]:
    """A gearbox with no limit to miss is not near passing."""
    return sum(check.status == "not_checked" for check in result.checks), _utilisation(result)


def _gearboxes(filters: Filters) -> Iterator[Gearbox]:
    names = dict.fromkeys(name.strip().upper() for name in filters.series)
    for name in names or [None]:
        for frame in frames(name, filters.edition):
            for gearbox in frame.gearboxes:
                yield gearbox
                yield from stronger_variants(gearbox)


def _figure(gearbox: Gearbox, name: str, otherwise: float) -> float:
    fact = gearbox.facts.number(name)
    return fact.value if fact else otherwise


def _size(gearbox: Gearbox) -> tuple[float, float, float, str]:
    """By outer diameter, then mass. Where no diameter is printed the peak torque leads, and failing that the size."""
    diameter = _figure(gearbox, "outer_diameter_mm", math.inf)
    strength = _figure(gearbox, "peak_torque_nm", math.inf) if diameter == math.inf else 0
    return diameter, strength, _figure(gearbox, "mass_kg", math.inf), gearbox.frame.size


def _exclusions(gearbox: Gearbox, case: LoadCase, filters: Filters) -> Iterator[str]:
    if not has_case_ratio(gearbox, case):
        yield f"ratio other than the case's {case.ratio:g}"
    if not (filters.min_ratio or 0) <= gearbox.ratio <= (math.inf if filters.max_ratio is None else filters.max_ratio):
        yield "ratio outside the range"
    diameter, _, mass, _ = _size(gearbox)
    if filters.max_outer_diameter_mm is not None and not within(diameter, filters.max_outer_diameter_mm):
        yield "outer diameter too large" if diameter < math.inf else "outer diameter not printed"
    if filters.max_mass_kg is not None and not within(mass, filters.max_mass_kg):
        yield "too heavy" if mass < math.inf else "mass not printed"
    if (bore := filters.min_through_bore_mm) and not within(bore, _figure(gearbox, "through_bore_mm", 0)):
        yield "through bore too small or none"
    point = OperatingPoint(gearbox, case)
    if point.cycle and point.top_speed:
        # With the cycle at the output, a stated input speed can only be the motor's limit.
        limits = (case.motor.max_speed_rpm, case.max_input_speed_rpm if case.ratio is None else None)
        if any(limit is not None and not within(point.top_speed.number, limit) for limit in limits):
            yield "too fast for the motor"


def _best_of_each_frame(results: Iterable[Result]) -> list[Result]:
    by_frame: dict[str, list[Result]] = {}
    for result in results:
        by_frame.setdefault(result.gearbox.frame.name, []).append(result)
    return [min(tries, key=_shortness) for tries in by_frame.values()]


def _shortfall(check: Check, margin: float, strict: bool) -> str:
    if check.status in ("consult", "not_checked") or (strict and check.status == "not_requested"):
        return f"{check.title}: {check.note}"
    if check.demand is None or check.limit is None or within(check.demand, check.limit * (1 - margin)):
        return ""
    allowed = check.limit * (1 - margin)
    demand, limit = (f"{format_number(number)} {check.unit}".strip() for number in (check.demand, allowed))
    cut = f"{check.title}: {demand} would have to fall to {limit}, by {100 * (1 - allowed / check.demand):.1f} %."
    return f"{cut} {check.note}".strip()
