"""Life and static safety of a cross roller output bearing."""

import math
from collections.abc import Iterator

import numpy as np

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import compare, derived, doubted, not_checked, not_requested, supplied
from cyclo_cad.checks.load_states import axial_term, in_state, worst
from cyclo_cad.checks.moment import Pivot, moment_terms, pivot
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.torque import life_hours
from cyclo_cad.mechanics.arrays import Array

EQUIVALENT_LOAD = "max({0} + 0.45 x |FA2|, 0.67 x ({0} + |FA2|))"
STATIC_AXIAL_FACTOR = 0.44
_CALM_SHOCK_FACTOR = 1.2  # the top of the ECY tables' range for a uniform load


def equivalent_load_n(radial: Array, axial: Array) -> Array:
    """The catalogue switches between the two pairs of factors just where they give the same load."""
    return np.maximum(radial + 0.45 * np.abs(axial), 0.67 * (radial + np.abs(axial)))


def _ring_load_n(loading: ShaftLoading, about: Pivot, diameter: Term) -> Array:
    return loading.states.radial_n + 2000 * loading.states.moment_nm(about.behind_face_mm) / diameter.number


def _ring_terms(
    point: OperatingPoint, loading: ShaftLoading, about: Pivot, diameter: Term, state: int
) -> tuple[Term, ...]:
    ring = _ring_load_n(loading, about, diameter)[state]
    return (
        *moment_terms(point, loading, about, state),
        diameter,
        derived("Fk", "Radial force with the moment", ring, "N", "FR2 + 2000 x Tk / dk"),
        axial_term(point, loading, state),
    )


def bearing_life(point: OperatingPoint) -> Iterator[Check]:
    rating, diameter = point.fact("C", "bearing_dynamic_rating_n"), point.fact("dk", "bearing_diameter_mm")
    about, loading = pivot(point), point.output_load
    if not point.method("output_bearing").endswith("cross_roller"):
        return
    name = ("bearing_life" if point.rated_by_life else "life", "Bearing life")
    if point.case.required_life_h is None or not loading:
        yield not_requested(*name, "h", "Give required_life and output_load.")
        return
    if not (point.motion and rating and diameter and about):
        yield not_checked(
            *name, "h", "A figure of the bearing is not printed." if point.motion else point.why_no_motion
        )
        return
    coupling, shock = point.output_factors
    loads = equivalent_load_n(_ring_load_n(loading, about, diameter), loading.states.axial_n)
    state = worst(loads)
    formula = f"Cf2 x Bf2 x {EQUIVALENT_LOAD.format('Fk')}"
    load = derived("P", "Equivalent load", coupling.number * shock.number * loads[state], "N", formula)
    hours = life_hours(1e6 / (60 * point.mean_output_speed.number), rating.number, load.number)
    life = derived("L10", "Life", hours, "h", "10^6 / (60 x n2m) x (C / P)^(10/3)")
    required = supplied("Lreq", "Required life", point.case.required_life_h, "h")
    terms = (*_ring_terms(point, loading, about, diameter, state), coupling, shock, load, rating)
    terms += (point.ratio, point.mean_input_speed, point.mean_output_speed)
    applied = (*about.rulings, rulings.WORST_LOAD_FOR_LIFE)
    yield in_state(compare(*name, required, life, terms, applied, source=rating.source), loading, state)


def _required_safety(point: OperatingPoint) -> Term:
    shaken = point.output_factors[1].number > _CALM_SHOCK_FACTOR
    least = 2.0 if shaken else 1.5
    if (own := point.case.limits.static_safety) is not None and own >= least:
        return supplied("fsmin", "Required static safety", own, "")
    service = "with shocks" if shaken else "in normal service"
    return Term("fsmin", "Required static safety", least, "", "default", f"EU 2021, Table ECY-3, {service}")


def static_safety(point: OperatingPoint, loading: ShaftLoading, about: Pivot) -> Iterator[Check]:
    rating, diameter = point.fact("C0", "bearing_static_rating_n"), point.fact("dk", "bearing_diameter_mm")
    if not (rating and diameter):
        yield not_checked("static_safety", "Static safety", "", "The bearing's static rating is not printed.")
        return
    coupling = point.output_factors[0]
    loads = _ring_load_n(loading, about, diameter) + STATIC_AXIAL_FACTOR * np.abs(loading.states.axial_n)
    state = worst(loads)
    load = derived("P0", "Static load", coupling.number * loads[state], "N", "Cf2 x (Fk + 0.44 x |FA2|)")
    safety = derived("fs", "Static safety", rating.number / load.number if load.number else math.inf, "", "C0 / P0")
    terms = (*_ring_terms(point, loading, about, diameter, state), coupling, load, rating)
    applied = [
        *about.rulings,
        rulings.STATIC_SAFETY,
        *([] if point.rated_by_life else [rulings.STATIC_SAFETY_BORROWED]),
    ]
    required = _required_safety(point)
    check = compare("static_safety", "Static safety", required, safety, terms, applied, source=rating.source)
    yield in_state(check, loading, state)


def thrust_by_life(point: OperatingPoint, loading: ShaftLoading, check_id: str, title: str) -> Check:
    """Return the thrust check of a bearing with no axial limit, which the catalogue judges by its life alone."""
    state = worst(np.abs(loading.states.axial_n))
    coupling, required = point.output_factors[0], _required_safety(point)
    force = axial_term(point, loading, state)
    demand = derived("FA2e", "Equivalent axial force", coupling.number * abs(force.number), "N", "Cf2 x |FA2|")
    rating = point.fact("C0", "bearing_static_rating_n")
    if not rating:
        return compare(check_id, title, demand, None, (force, coupling))
    newtons = rating.number / (STATIC_AXIAL_FACTOR * required.number)
    limit = derived("FA2max", "Thrust at the required static safety", newtons, "N", "C0 / (0.44 x fsmin)")
    applied = [rulings.STATIC_SAFETY, rulings.STATIC_SAFETY_BORROWED]
    check = compare(check_id, title, demand, limit, (force, coupling, rating, required), applied, source=rating.source)
    if demand.number and point.case.required_life_h is None:
        check = doubted(check, "not_checked", "The catalogue judges this type's thrust by life. Give required_life.")
    return in_state(check, loading, state, "axial")
