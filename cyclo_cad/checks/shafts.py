"""Loads on a shaft end, which the catalogue limits by speed and by where the radial force acts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.catalogue.tables import Curve
from cyclo_cad.checks import rulings, shaft_limits
from cyclo_cad.checks.building import ROUNDING, compare, derived, doubted, not_requested
from cyclo_cad.checks.cross_roller import EQUIVALENT_LOAD, equivalent_load_n
from cyclo_cad.checks.drive_element import with_printed_equation
from cyclo_cad.checks.load_states import (
    NOISE,
    axial_term,
    distance_terms,
    has_other_force,
    in_state,
    radial_terms,
    worst,
)
from cyclo_cad.checks.moment import AT_FACE, moment_terms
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
        yield _combined(point, shaft, loading, shaft.radial.terms[-1], shaft.axial.terms[-1])


def _is_bent_further(loading: ShaftLoading) -> NDArray[np.bool_]:
    """Tell for each state whether a couple bends the shaft more than the radial force does."""
    states = loading.states
    return states.moment_nm(0) > states.radial_n * np.abs(states.radial_distance_mm) / 1000 * ROUNDING + NOISE


def _distances_mm(loading: ShaftLoading) -> Array:
    """Return where each radial force acts, moved outward as far as a couple asks for."""
    states = loading.states
    moved = 1000 * states.moment_nm(0) / np.maximum(states.radial_n, NOISE)
    return np.where(_is_bent_further(loading), moved, np.where(states.radial_n > NOISE, states.radial_distance_mm, 0))


def _distance_terms(point: OperatingPoint, loading: ShaftLoading, state: int) -> tuple[Term, ...]:
    """Return the steps to where a state's radial force counts, which is the last of them."""
    force, distance_mm = f"FR{loading.index}", _distances_mm(loading)[state]
    if loading.states.radial_n[state] <= NOISE:
        return (derived("L", "Its distance from the face", distance_mm, "mm", "there is no radial force"),)
    if _is_bent_further(loading)[state]:
        moved = derived("L", "Distance at which it gives that moment", distance_mm, "mm", f"1000 x Tk / {force}")
        return (*moment_terms(point, loading, AT_FACE, state), moved)
    if has_other_force(loading, state):
        mean = derived("L", "Their mean distance", distance_mm, "mm", f"(Fo x Lo + Fe x xe) / {force}")
        return (*distance_terms(point, loading, state, "Lo"), mean)
    return distance_terms(point, loading, state, "L")


def _position_terms(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading, state: int) -> tuple[Term, ...]:
    """Return the steps to a state's position factor, which is the last of them."""
    symbol, label, table = f"Lf{loading.index}", "Load position factor", shaft.position_factors
    if not table:
        return (derived(symbol, label, 1, "", "none is printed"),)
    terms = _distance_terms(point, loading, state)
    reading = f"L / {shaft.unity.value:g}" if shaft.unity and terms[-1].number > table.value[-1][0] else "linear at L"
    return (*terms, derived(symbol, label, _position_factors(shaft, loading)[state], "", f"{table.source}, {reading}"))


def _position_factors(shaft: Shaft, loading: ShaftLoading) -> Array:
    if not shaft.position_factors:
        return np.ones(len(loading.states.radial_n))
    distances, factors = zip(*shaft.position_factors.value, strict=True)
    at = _distances_mm(loading)
    tabled = np.interp(at, distances, factors)
    return np.where(at > distances[-1], np.maximum(tabled, at / shaft.unity.value), tabled) if shaft.unity else tabled


def _radial(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Check:
    state = worst(loading.states.radial_n * _position_factors(shaft, loading))
    terms = radial_terms(point, loading, state)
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
    force = axial_term(point, loading, state)
    formula = EQUIVALENT_LOAD.format("FR2") if force.number else "no thrust"
    demand = derived("P", "Thrust with the radial force", loads[state], "N", formula)
    terms = (*radial_terms(point, loading, state), force, demand)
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
    name, side = (f"{shaft.side}_{kind}", f"{shaft.side.capitalize()} {title}"), loading.index
    if not (shaft.radial and shaft.position_factors):
        return in_state(compare(*name, demand[-1], None, demand), loading, state, kind)
    position, allowed = _position_terms(point, shaft, loading, state), shaft.radial.terms[-1]
    factor = position[-1].number
    formula = f"{allowed.symbol} / (Lf{side} x Cf{side} x Bf{side})"
    limit = derived(f"FR{side}lim", "Allowed here", allowed.number / (factor * shaft.service_factor), "N", formula)
    terms = (*demand, *position, *shaft.radial.terms, *shaft.factors)
    return _judged(name, demand[-1], limit, terms, shaft.radial, loading, state, kind)


def _axial(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading) -> Check:
    name, side = (f"{shaft.side}_axial", f"{shaft.side.capitalize()} thrust"), loading.index
    state = worst(np.abs(loading.states.axial_n))
    force = axial_term(point, loading, state)
    demand = force._replace(value=abs(force.number))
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


def _combined(
    point: OperatingPoint, shaft: Shaft, loading: ShaftLoading, radial_limit: Term, axial_limit: Term
) -> Check:
    side = loading.index
    radial = loading.states.radial_n * _position_factors(shaft, loading) / radial_limit.number
    axial = np.abs(loading.states.axial_n) / axial_limit.number
    state = worst(radial + axial)
    terms = (
        *radial_terms(point, loading, state),
        *_position_terms(point, shaft, loading, state),
        radial_limit._replace(source="as in the check of the radial load"),
        derived("uR", "Share of the radial force", radial[state], "", f"FR{side} x Lf{side} / {radial_limit.symbol}"),
        axial_term(point, loading, state),
        axial_limit._replace(source="as in the check of the thrust"),
        derived("uA", "Share of the thrust", axial[state], "", f"|FA{side}| / {axial_limit.symbol}"),
        *shaft.factors,
    )
    total = (radial[state] + axial[state]) * shaft.service_factor
    demand = derived("u", "Sum", total, "", f"(uR + uA) x Cf{side} x Bf{side}")
    title = f"{shaft.side.capitalize()} radial load with thrust"
    check = compare(
        f"{shaft.side}_combined", title, demand, derived("1", "Limit", 1, "", ""), terms, [rulings.POSITION]
    )
    return in_state(replace(check, source=shaft.radial.source if shaft.radial else ""), loading, state, "radial")
