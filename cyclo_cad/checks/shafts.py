"""Loads on a shaft end, which the catalogue limits by speed and by where the radial force acts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cyclo_cad.catalogue.tables import Curve
from cyclo_cad.checks import rulings, shaft_limits
from cyclo_cad.checks.building import ROUNDING, compare, derived, doubted, not_requested
from cyclo_cad.checks.cross_roller import EQUIVALENT_LOAD, equivalent_load_n
from cyclo_cad.checks.drive_element import with_printed_equation
from cyclo_cad.checks.load_states import NOISE, distance_term, in_state, load_term, radial_terms, worst
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Quantity, Term
from cyclo_cad.checks.shaft_limits import Allowance
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.provenance import Value


@dataclass(frozen=True)
class Shaft:
    """What the catalogue allows on one shaft end in this job."""

    side: str  # input or output
    radial: Allowance | None
    axial: Allowance | None
    position_factors: Value[Curve] | None
    factors: tuple[Term, Term]  # coupling, shock
    unity: Value[float] | None = None  # where printed, the position factor past the table is the distance over this

    @property
    def index(self) -> int:
        """The digit in this side's symbols."""
        return 1 if self.side == "input" else 2

    @property
    def service_factor(self) -> float:
        return self.factors[0].number * self.factors[1].number


def input_shaft(point: OperatingPoint) -> Iterator[Check]:
    loading = point.input_load
    checks: dict[str, Check] = {}
    if loading:
        limits = shaft_limits.input_allowance(point, "radial"), shaft_limits.input_allowance(point, "axial")
        positions = point.facts.curve("input_position_factor")
        shaft = Shaft("input", *limits, positions, point.input_factors, point.facts.number("input_position_unity_mm"))
        found = with_printed_equation(point, loading, partial(shaft_checks, point, shaft))
        checks = {check.id: _without_input_bearing(point, check) for check in found}
    yield from as_requested(checks, "input", loading)


def _without_input_bearing(point: OperatingPoint, check: Check) -> Check:
    if check.status != "not_checked" or not (gear := point.facts.text("input_mounting")):
        return check
    note = (
        f"The input gear has no bearing ({gear.source}), so the shaft that it sits on takes this load. Check that "
        "shaft's bearings, and ask the maker how far it may bend."
    )
    return replace(check, note=note)


def as_requested(checks: dict[str, Check], side: str, loading: ShaftLoading | None, why: str = "") -> Iterator[Check]:
    """Yield the checks, with `not_requested` for each force on which the case is silent."""
    for kind, title, given, keys in (
        ("radial", "radial load", loading and loading.states.gives_radial, f"radial and distance, or {side}_element"),
        ("axial", "thrust", loading and loading.states.gives_axial, "axial"),
    ):
        if not given:
            note = why or f"Give {side}_load with {keys}."
            checks[f"{side}_{kind}"] = not_requested(f"{side}_{kind}", f"{side.capitalize()} {title}", "N", note)
    yield from checks.values()


def output_shaft(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    allowed, positions = shaft_limits.output_allowance(point), point.facts.curve("output_position_factor")
    shaft = Shaft("output", allowed, None, positions, point.output_factors)
    if not point.method("output_thrust_rule"):
        yield from with_printed_equation(point, loading, partial(shaft_checks, point, shaft))
        return
    yield _radial(point, shaft, loading)
    yield _thrust_as_radial(point, shaft, loading)


def shaft_checks(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Iterator[Check]:
    radial, axial = _radial(point, shaft, loading), _axial(point, shaft, loading)
    yield radial
    yield axial
    if shaft.radial and shaft.axial and radial.demand and axial.demand and "fail" not in (radial.status, axial.status):
        yield _combined(shaft, loading, shaft.radial.terms[-1], shaft.axial.terms[-1])


def _distances_mm(loading: ShaftLoading) -> Array:
    """Return where each radial force acts, moved outward as far as a couple bends the shaft more than it does."""
    states = loading.states
    moments, radial, stated = states.moment_nm(0), states.radial_n, states.radial_distance_mm
    bent_further = moments > radial * np.abs(stated) / 1000 * ROUNDING + NOISE
    return np.where(bent_further, 1000 * moments / np.maximum(radial, NOISE), np.where(radial > NOISE, stated, 0))


def _position_factors(shaft: Shaft, loading: ShaftLoading) -> Array:
    if not shaft.position_factors:
        return np.ones(len(loading.states.radial_n))
    distances, factors = zip(*shaft.position_factors.value, strict=True)
    at = _distances_mm(loading)
    tabled = np.interp(at, distances, factors)
    return np.where(at > distances[-1], np.maximum(tabled, at / shaft.unity.value), tabled) if shaft.unity else tabled


def _radial(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Check:
    state = worst(loading.states.radial_n * _position_factors(shaft, loading))
    terms = radial_terms(point, loading, state, f"FR{shaft.index}")
    check = _against_radial_limit(point, shaft, loading, state, "radial", "radial load", terms)
    furthest, table = float(_distances_mm(loading).max()), shaft.position_factors
    states = loading.states
    if ((states.radial_n <= NOISE) & (states.moment_nm(0) > NOISE)).any():
        return doubted(check, "not_checked", "The catalogue has no limit for a couple on this shaft. Ask the maker.")
    if ((states.radial_n > NOISE) & (states.radial_distance_mm < -NOISE)).any():
        return doubted(check, "not_checked", "The load acts behind the shaft's shoulder, where no factor is printed.")
    if table and not shaft.unity and furthest > table.value[-1][0] * ROUNDING:
        reason = (
            f"The load, its couples included, acts beyond the {table.value[-1][0]:g} mm at which {table.source} ends."
        )
        return doubted(check, "not_checked", reason)
    return check


def _thrust_as_radial(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Check:
    states = loading.states
    loads = np.where(np.abs(states.axial_n) > NOISE, equivalent_load_n(states.radial_n, states.axial_n), 0)
    state = worst(loads * _position_factors(shaft, loading))
    force = load_term(point, "FA2", "Axial force", states.axial_n[state], "N")
    formula = EQUIVALENT_LOAD.format("FR2") if force.number else "no thrust"
    demand = derived("P", "Thrust with the radial force", loads[state], "N", formula)
    terms = (*radial_terms(point, loading, state, "FR2"), force, demand)
    return _against_radial_limit(point, shaft, loading, state, "axial", "thrust", terms)


def _against_radial_limit(
    point: OperatingPoint,
    shaft: Shaft,
    loading: ShaftLoading,
    state: int,
    kind: Quantity,
    title: str,
    demand: tuple[Term, ...],
) -> Check:
    name, side = (f"{shaft.side}_{kind}", f"{shaft.side.capitalize()} {title}"), shaft.index
    if not (shaft.radial and shaft.position_factors):
        return in_state(compare(*name, demand[-1], None, demand), loading, state, kind)
    table, allowed = shaft.position_factors, shaft.radial.terms[-1]
    distance = distance_term(point, loading, state, "L", _distances_mm(loading)[state])
    factor = _position_factors(shaft, loading)[state]
    reading = f"L / {shaft.unity.value:g}" if shaft.unity and distance.number > table.value[-1][0] else "linear at L"
    position = derived(f"Lf{side}", "Load position factor", factor, "", f"{table.source}, {reading}")
    formula = f"{allowed.symbol} / (Lf{side} x Cf{side} x Bf{side})"
    limit = derived(f"FR{side}lim", "Allowed here", allowed.number / (factor * shaft.service_factor), "N", formula)
    terms = (*demand, distance, *shaft.radial.terms, position, *shaft.factors)
    return _judged(name, demand[-1], limit, terms, shaft.radial, loading, state, kind)


def _axial(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Check:
    name, side = (f"{shaft.side}_axial", f"{shaft.side.capitalize()} thrust"), shaft.index
    state = worst(np.abs(loading.states.axial_n))
    demand = load_term(point, f"FA{side}", "Axial force", abs(loading.states.axial_n[state]), "N")
    if not shaft.axial:
        return in_state(compare(*name, demand, None), loading, state, "axial")
    allowed = shaft.axial.terms[-1]
    formula = f"{allowed.symbol} / (Cf{side} x Bf{side})"
    limit = derived(f"FA{side}lim", "Allowed here", allowed.number / shaft.service_factor, "N", formula)
    return _judged(name, demand, limit, (*shaft.axial.terms, *shaft.factors), shaft.axial, loading, state, "axial")


def _judged(
    name: tuple[str, str],
    demand: Term,
    limit: Term,
    terms: tuple[Term, ...],
    by: Allowance,
    loading: ShaftLoading,
    state: int,
    kind: Quantity,
) -> Check:
    check = in_state(compare(*name, demand, limit, terms, by.rulings, source=by.source), loading, state, kind)
    return doubted(check, "not_checked", by.doubt) if by.doubt and demand.number else check


def _combined(shaft: Shaft, loading: ShaftLoading, radial_limit: Term, axial_limit: Term) -> Check:
    side = shaft.index
    radial = loading.states.radial_n * _position_factors(shaft, loading) / radial_limit.number
    axial = np.abs(loading.states.axial_n) / axial_limit.number
    state = worst(radial + axial)
    terms = (
        derived("uR", "Share of the radial force", radial[state], "", f"FR{side} x Lf{side} / {radial_limit.symbol}"),
        derived("uA", "Share of the thrust", axial[state], "", f"FA{side} / {axial_limit.symbol}"),
        *shaft.factors,
    )
    total = (radial[state] + axial[state]) * shaft.service_factor
    demand = derived("u", "Sum", total, "", f"(uR + uA) x Cf{side} x Bf{side}")
    title = f"{shaft.side.capitalize()} radial load with thrust"
    check = compare(
        f"{shaft.side}_combined", title, demand, derived("1", "Limit", 1, "", ""), terms, [rulings.POSITION]
    )
    return in_state(replace(check, source=shaft.radial.source if shaft.radial else ""), loading, state, "radial")
