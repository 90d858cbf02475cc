"""The torque checks, against ratings that the user has looked up. None is ever estimated."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.cases import keys
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.load_case import UserRatings
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import compare, derived, doubted, not_checked, not_requested, within
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.torque import LIFE_EXPONENT, with_stop_doubts

OWN_FIGURE = "A figure that you entered holds for its frame and ratio only, and up to the speed entered with it."
_NO_AVERAGING = "The catalogue has no rule for a changing torque. The mean is taken with the exponent 10/3 of rollers."
_WITHIN_RATING = "A peak within the rated torque needs no rating of its own."
_ONE_FACTOR = "Of the shock factor and the service factor, the larger raises the mean torque."

_LABELS = {
    "rated_torque": "Allowable output torque",
    "service_factor": "Service factor",
    "peak_torque": "Allowable peak torque",
    "emergency_stop_torque": "Allowable momentary torque",
    "radial_load": "Allowable radial load Pro of the slow speed shaft",
    "input_radial_load": "Allowable radial load Pro of the high speed shaft",
}


def user_figure(point: OperatingPoint, symbol: str, name: str) -> Term | None:
    """Return the figure under this key of `ratings`, from the slowest entry that covers the case."""
    key, fastest = keys.RATINGS[name], point.top_speed
    covering = [entry for entry in _entries(point, name) if fastest and within(fastest.number, entry.input_speed_rpm)]
    if not covering:
        return None
    entry = min(covering, key=lambda entry: entry.input_speed_rpm)
    source = f"{entry.source or 'the case'} ({entry.gearbox} at {entry.input_speed_rpm:g} rpm, entered by the user)"
    return Term(symbol, _LABELS[name], getattr(entry, key.attribute), key.kind.unit if key.kind else "", "user", source)


def look_up(point: OperatingPoint, name: str) -> str:
    """Return the sentence that asks for a figure."""
    label = _LABELS[name]
    speed = f" at {point.top_speed.number:.0f} rpm input or above" if point.top_speed else ""
    slower = max((entry.input_speed_rpm for entry in _entries(point, name)), default=None)
    return (
        f"Look up the {label[0].lower()}{label[1:]} of {_bare(point)}{speed} in the selection tables, and enter it as "
        f"{name} under ratings." + (f" The one that is entered holds up to {slower:g} rpm." if slower else "")
    )


def mean_torque(point: OperatingPoint) -> Iterator[Check]:
    name = ("mean_torque", "Mean torque")
    if not point.motion:
        yield not_checked(*name, "Nm", point.why_no_motion)
        return
    formula = "(sum of t x |n1| x |T|^p / sum of t x |n1|)^(1/p), p = 10/3"
    mean = derived("T2m", "Mean torque without shock", point.mean_torque_nm(point.motion, LIFE_EXPONENT), "Nm", formula)
    factors = [point.output_factors[1], *filter(None, [user_figure(point, "SF", "service_factor")])]
    raised = max(factors, key=lambda term: term.number)
    demand = derived("T2V", "Mean torque", mean.number * raised.number, "Nm", f"T2m x {raised.symbol}")
    limit, highest = user_figure(point, "T2N", "rated_torque"), _highest_running_nm(point, point.motion)
    applied = [rulings.HOLDING, *([OWN_FIGURE] if limit else []), *([_ONE_FACTOR] if len(factors) > 1 else [])]
    applied += [] if within(highest, mean.number * 1.000001) else [_NO_AVERAGING]
    note = "" if limit else look_up(point, "rated_torque")
    check = compare(*name, demand, limit, (mean, *factors), applied, note=note, quantity="mean torque")
    above_rating = limit and check.status == "pass" and not within(highest * raised.number, limit.number)
    if above_rating and not user_figure(point, "T2Amax", "peak_torque"):  # else the peak check judges that
        reason = f"At times the gear runs at {highest * raised.number:.4g} Nm with that factor, above its rating."
        check = doubted(check, "not_checked", f"{reason} {look_up(point, 'peak_torque')}")
    yield check


def peak_torques(point: OperatingPoint) -> Iterator[Check]:
    if point.peak_torque:
        yield replace(_peak(point, "peak_torque", "peak_torque", (point.peak_torque,)), quantity="torque")
    else:
        yield not_checked("peak_torque", "Peak torque", "Nm", NO_CYCLE)
    if point.stop_terms:
        check = _peak(point, "emergency_torque", "emergency_stop_torque", point.stop_terms)
    else:
        check = not_requested("emergency_torque", "Emergency stop torque", "Nm", "Give emergency_stop_torque.")
    yield with_stop_doubts(point, replace(check, quantity="stop torque"))


def ratio_warnings(point: OperatingPoint) -> Iterator[str]:
    if doubt := point.facts.text("ratio_doubt"):
        yield f"Confirm that {_bare(point)} is offered: {doubt.value}."


def _peak(point: OperatingPoint, check_id: str, name: str, terms: tuple[Term, ...]) -> Check:
    demand = terms[-1]
    if limit := user_figure(point, f"{demand.symbol}max", name):
        return compare(check_id, demand.label, demand, limit, terms, [OWN_FIGURE])
    rated = user_figure(point, "T2N", "rated_torque")
    if rated and within(demand.number, rated.number):
        return compare(check_id, demand.label, demand, rated, terms, [OWN_FIGURE, _WITHIN_RATING])
    above = "It is above the rated torque. " if rated else ""
    return compare(check_id, demand.label, demand, None, terms, note=above + look_up(point, name))


def _highest_running_nm(point: OperatingPoint, cycle: Cycle) -> float:
    return float(np.abs(cycle.torques_nm[cycle.moving]).max()) * cycle.torque_scale(point.ratio.number)


def _entries(point: OperatingPoint, name: str) -> list[UserRatings]:
    attribute, bare = keys.RATINGS[name].attribute, _bare(point)
    return [entry for entry in point.case.ratings if entry.gearbox == bare and getattr(entry, attribute) is not None]


def _bare(point: OperatingPoint) -> str:
    return point.gearbox.frame.at_ratio(point.gearbox.ratio).designation
