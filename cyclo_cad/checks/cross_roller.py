"""Life and static safety of a cross roller output bearing."""

import math
from collections.abc import Iterator

import numpy as np

from cyclo_cad.checks import rulings
from cyclo_cad.checks.job import Job, Loading
from cyclo_cad.checks.moment import Pivot, moment_terms, pivot
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.states import in_state, load_term, worst
from cyclo_cad.checks.terms import compare, derived, doubted, not_checked, not_requested, supplied
from cyclo_cad.checks.torque import life_hours
from cyclo_cad.mechanics.arrays import Array

EQUIVALENT_LOAD = "max({0} + 0.45 x |FA2|, 0.67 x ({0} + |FA2|))"
STATIC_AXIAL_FACTOR = 0.44
_CALM_SHOCK_FACTOR = 1.2  # the top of the ECY tables' range for a uniform load


def equivalent_load_n(radial: Array, axial: Array) -> Array:
    """The catalogue switches between the two pairs of factors just where they give the same load."""
    return np.maximum(radial + 0.45 * np.abs(axial), 0.67 * (radial + np.abs(axial)))


def _ring_load_n(loading: Loading, about: Pivot, diameter: Term) -> Array:
    return loading.states.radial_n + 2000 * loading.states.moment_nm(about.behind_face_mm) / diameter.number


def _ring_terms(job: Job, loading: Loading, about: Pivot, diameter: Term, state: int) -> tuple[Term, ...]:
    ring = _ring_load_n(loading, about, diameter)[state]
    return (
        *moment_terms(job, loading, about, state),
        diameter,
        derived("Fk", "Radial force with the moment", ring, "N", "FR2 + 2000 x Tk / dk"),
        load_term(job, "FA2", "Axial force", loading.states.axial_n[state], "N"),
    )


def bearing_life(job: Job) -> Iterator[Check]:
    rating, diameter = job.fact("C", "bearing_dynamic_rating_n"), job.fact("dk", "bearing_diameter_mm")
    about, loading = pivot(job), job.output_load
    if not job.method("output_bearing").endswith("cross_roller"):
        return
    name = ("bearing_life" if job.rated_by_life else "life", "Bearing life")
    if job.case.required_life_h is None or not loading:
        yield not_requested(*name, "h", "Give required_life and output_load.")
        return
    if not (job.motion and rating and diameter and about):
        yield not_checked(*name, "h", "A figure of the bearing is not printed." if job.motion else job.why_no_motion)
        return
    coupling, shock = job.output_factors
    loads = equivalent_load_n(_ring_load_n(loading, about, diameter), loading.states.axial_n)
    state = worst(loads)
    formula = f"Cf2 x Bf2 x {EQUIVALENT_LOAD.format('Fk')}"
    load = derived("P", "Equivalent load", coupling.number * shock.number * loads[state], "N", formula)
    hours = life_hours(1e6 / (60 * job.mean_output_speed.number), rating.number, load.number)
    life = derived("L10", "Life", hours, "h", "10^6 / (60 x n2m) x (C / P)^(10/3)")
    required = supplied("Lreq", "Required life", job.case.required_life_h, "h")
    terms = (*_ring_terms(job, loading, about, diameter, state), coupling, shock, load, rating)
    terms += (job.ratio, job.mean_input_speed, job.mean_output_speed)
    applied = (*about.rulings, rulings.WORST_LOAD_FOR_LIFE)
    yield in_state(compare(*name, required, life, terms, applied, source=rating.source), loading, state)


def _required_safety(job: Job) -> Term:
    shaken = job.output_factors[1].number > _CALM_SHOCK_FACTOR
    least = 2.0 if shaken else 1.5
    if (own := job.case.limits.static_safety) is not None and own >= least:
        return supplied("fsmin", "Required static safety", own, "")
    service = "with shocks" if shaken else "in normal service"
    return Term("fsmin", "Required static safety", least, "", "default", f"EU 2021, Table ECY-3, {service}")


def static_safety(job: Job, loading: Loading, about: Pivot) -> Iterator[Check]:
    rating, diameter = job.fact("C0", "bearing_static_rating_n"), job.fact("dk", "bearing_diameter_mm")
    if not (rating and diameter):
        yield not_checked("static_safety", "Static safety", "", "The bearing's static rating is not printed.")
        return
    coupling = job.output_factors[0]
    loads = _ring_load_n(loading, about, diameter) + STATIC_AXIAL_FACTOR * np.abs(loading.states.axial_n)
    state = worst(loads)
    load = derived("P0", "Static load", coupling.number * loads[state], "N", "Cf2 x (Fk + 0.44 x |FA2|)")
    safety = derived("fs", "Static safety", rating.number / load.number if load.number else math.inf, "", "C0 / P0")
    terms = (*_ring_terms(job, loading, about, diameter, state), coupling, load, rating)
    applied = [*about.rulings, rulings.STATIC_SAFETY, *([] if job.rated_by_life else [rulings.STATIC_SAFETY_BORROWED])]
    required = _required_safety(job)
    check = compare("static_safety", "Static safety", required, safety, terms, applied, source=rating.source)
    yield in_state(check, loading, state)


def thrust_by_life(job: Job, loading: Loading, check_id: str, title: str) -> Check:
    """Return the thrust check of a bearing with no axial limit, which the catalogue judges by its life alone."""
    state = worst(np.abs(loading.states.axial_n))
    coupling, required = job.output_factors[0], _required_safety(job)
    force = load_term(job, "FA2", "Axial force", loading.states.axial_n[state], "N")
    demand = derived("FA2e", "Equivalent axial force", coupling.number * abs(force.number), "N", "Cf2 x |FA2|")
    rating = job.fact("C0", "bearing_static_rating_n")
    if not rating:
        return compare(check_id, title, demand, None, (force, coupling))
    newtons = rating.number / (STATIC_AXIAL_FACTOR * required.number)
    limit = derived("FA2max", "Thrust at the required static safety", newtons, "N", "C0 / (0.44 x fsmin)")
    applied = [rulings.STATIC_SAFETY, rulings.STATIC_SAFETY_BORROWED]
    check = compare(check_id, title, demand, limit, (force, coupling, rating, required), applied, source=rating.source)
    if demand.number and job.case.required_life_h is None:
        check = doubted(check, "not_checked", "The catalogue judges this type's thrust by life. Give required_life.")
    return in_state(check, loading, state)
