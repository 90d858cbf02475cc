"""Moment, thrust and radial load on the output, each by the method of the type's bearing."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.checks import cross_roller, rulings
from cyclo_cad.checks.building import ROUNDING, advisory, compare, derived, doubted, not_checked, not_requested, within
from cyclo_cad.checks.load_states import NOISE, axial_term, in_state, load_term, radial_terms, worst
from cyclo_cad.checks.moment import AT_FACE, Pivot, moment_terms, pivot
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Quantity, Term
from cyclo_cad.checks.shafts import output_shaft
from cyclo_cad.mechanics.arrays import Array

LONGEST_LEVER_SPANS = 4
_MOMENT = ("output_moment", "Output moment")
_AXIAL = ("output_axial", "Output thrust")
_RADIAL = ("output_radial", "Output radial load")
_UNCARRIED = (
    "Choose a type with an output bearing. Or, if bearings of your own take every force and moment and the output "
    "gets torque alone, say so with output_supported."
)


def output_bearing(point: OperatingPoint) -> Iterator[Check]:
    method, loading = point.method("output_bearing"), point.output_load
    lateral = (*_RADIAL, "N") if method == "shaft" else (*_MOMENT, "Nm")
    checks = list(_METHODS.get(method, _unknown_bearing)(point, loading)) if loading else []
    why = "An outside bearing takes the forces." if point.case.output_supported else "Give output_load with {}."
    if not (loading and loading.states.gives_radial):
        checks = [check for check in checks if check.id not in (_MOMENT[0], _RADIAL[0])]
        checks.append(not_requested(*lateral, why.format("radial and distance")))
    if not (loading and loading.states.gives_axial):
        checks = [check for check in checks if check.id != _AXIAL[0]]
        checks.append(not_requested(*_AXIAL, "N", why.format("axial")))
    yield from checks
    yield from cross_roller.bearing_life(point)


def _unknown_bearing(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    yield not_checked("output_bearing", "Output bearing", "", "The catalogue's bearing data are not legible here.")


def _no_bearing(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    states = loading.states
    kind = point.facts.text("output_bearing")
    loads: dict[Quantity, tuple[tuple[str, str], Array]] = {
        "moment": (_MOMENT, states.moment_nm(0)),
        "radial": (_RADIAL, states.radial_n),
        "axial": (_AXIAL, np.abs(states.axial_n)),
    }
    for quantity, (name, values) in loads.items():
        state = worst(values)
        if quantity == "moment":
            terms = moment_terms(point, loading, AT_FACE, state)
        elif quantity == "radial":
            terms = radial_terms(point, loading, state)
        else:
            terms = (load_term(point, "FA2", "Axial force", values[state], "N"),)
        demand = terms[-1]
        nothing = derived("0", "No output bearing", 0, demand.unit, kind.source if kind else "")
        check = compare(
            *name, demand, nothing, terms, [rulings.NO_OUTPUT_BEARING], note=_UNCARRIED if demand.number else ""
        )
        yield in_state(check, loading, state, quantity)


def _bearing_pair(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    span, about = point.fact("l1", "bearing_span_mm"), pivot(point)
    if not (span and about):
        yield from _unknown_bearing(point, loading)
        return
    moment, axial = _moment(point, loading, about), _axial(point, loading)
    for counted, longest_mm in _longest_levers_mm(point, loading, about):
        if not within(longest_mm, LONGEST_LEVER_SPANS * span.number):
            reason = f"The lever of {longest_mm:.0f} mm{counted} is over {LONGEST_LEVER_SPANS} x l1. Ask the maker."
            moment = doubted(moment, "consult", reason)
            break
    yield moment
    yield axial
    near = about._replace(behind_face_mm=about.behind_face_mm - span.number, depth="-a", to_lever="- a")
    other = _moment(point, loading, near._replace(rulings=(rulings.NEAR_BEARING,)))
    if other.demand and other.demand > (moment.demand or 0) * ROUNDING + NOISE:
        other = replace(other, id="output_moment_rear", title="Output moment on the rear bearing")
        yield advisory(other, "The catalogue's method does not cover a load behind the bearings. Ask the maker.")
    yield from _combined(point, loading, about, [moment, axial])


def _longest_levers_mm(point: OperatingPoint, loading: ShaftLoading, about: Pivot) -> Iterator[tuple[str, float]]:
    """A force with a typed couple is that force further out. Where the thrust is the larger, the couple may be its."""
    states = loading.states
    levers = np.abs(states.radial_distance_mm + about.behind_face_mm)
    yield "", levers.max(initial=0, where=states.radial_n > NOISE)
    if point.case.basis == "typed":
        is_radial = states.radial_n > np.abs(states.axial_n) + NOISE
        moments_nm = states.moment_nm(about.behind_face_mm) - states.thrust_couple_nm
        yield (
            ", with the couple taken as the force further out,",
            (1000 * moments_nm[is_radial] / states.radial_n[is_radial]).max(initial=0),
        )


def _rated_cross_roller(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    about = pivot(point)
    if not about:
        yield from _unknown_bearing(point, loading)
        return
    state = worst(loading.states.radial_n)
    terms = radial_terms(point, loading, state)
    demand = _factored(point, "FR2e", "Equivalent radial force", terms[-1])
    radial = compare(*_RADIAL, demand, point.fact("FR2max", "radial_n"), (*terms, *point.output_factors))
    singles = [_moment(point, loading, about), _axial(point, loading), in_state(radial, loading, state, "radial")]
    yield from singles
    yield from _combined(point, loading, about, singles)
    yield from cross_roller.static_safety(point, loading, about)


def _cross_roller(point: OperatingPoint, loading: ShaftLoading) -> Iterator[Check]:
    about = pivot(point)
    if not about:
        yield from _unknown_bearing(point, loading)
        return
    # The bearing lies somewhere between the face and the estimate. Only what both ends agree on is decided.
    shallow = AT_FACE._replace(rulings=about.rulings)
    deep, at_face = _moment(point, loading, about), _moment(point, loading, shallow)
    moment = max(deep, at_face, key=lambda check: check.demand or 0)
    if deep.status != at_face.status:
        moment = advisory(moment, "It depends on how deep the bearing lies, which is not printed. Ask the maker.")
    yield moment
    yield cross_roller.thrust_by_life(point, loading, *_AXIAL)
    yield from cross_roller.static_safety(point, loading, about)


def _factored(point: OperatingPoint, symbol: str, label: str, load: Term) -> Term:
    coupling, shock = point.output_factors
    value = coupling.number * shock.number * abs(load.number)
    return derived(symbol, label, value, load.unit, f"Cf2 x Bf2 x |{load.symbol}|")


def _moment(point: OperatingPoint, loading: ShaftLoading, about: Pivot) -> Check:
    state = worst(loading.states.moment_nm(about.behind_face_mm))
    terms = moment_terms(point, loading, about, state)
    demand = _factored(point, "Tke", "Equivalent moment", terms[-1])
    applied = (*about.rulings, *([rulings.ELEMENT_AT_PEAK] if loading.terms else []))
    check = compare(*_MOMENT, demand, point.fact("Tkmax", "moment_nm"), (*terms, *point.output_factors), applied)
    return in_state(check, loading, state)


def _axial_limits(point: OperatingPoint, loading: ShaftLoading) -> tuple[Term, Term] | None:
    """Return the limits for pulling and pushing."""
    pull, push = point.fact("FA2max", "axial_pull_n"), point.fact("FA2max", "axial_push_n")
    if not (pull and push):
        return None
    lower = min(pull, push, key=lambda term: term.number)
    return (pull, push) if loading.states.axial_direction_known else (lower, lower)


def _axial_shares(loading: ShaftLoading, limits: tuple[Term, Term]) -> Array:
    axial = loading.states.axial_n
    return np.maximum(axial / limits[0].number, -axial / limits[1].number)


def _axial(point: OperatingPoint, loading: ShaftLoading) -> Check:
    limits = _axial_limits(point, loading)
    state = worst(_axial_shares(loading, limits) if limits else np.abs(loading.states.axial_n))
    force = axial_term(point, loading, state)
    demand = _factored(point, "FA2e", "Equivalent axial force", force)
    limit = limits[force.number < 0] if limits else None
    check = compare(*_AXIAL, demand, limit, (force, *point.output_factors), [rulings.AXIAL_DIRECTION])
    return in_state(check, loading, state, "axial")


def _combined(point: OperatingPoint, loading: ShaftLoading, about: Pivot, singles: Iterable[Check]) -> Iterator[Check]:
    """Yield the check of moment with thrust, where both act at once and neither fails alone."""
    moment_limit, axial_limits = point.fact("Tkmax", "moment_nm"), _axial_limits(point, loading)
    if not (moment_limit and axial_limits) or any(check.status == "fail" for check in singles):
        return
    states, radial_limit = loading.states, point.fact("FR2max", "radial_n")
    moments = states.moment_nm(about.behind_face_mm)
    lateral = moments / moment_limit.number
    if radial_limit:
        lateral = np.maximum(lateral, states.radial_n / radial_limit.number)
    together = (moments + states.radial_n > NOISE) & (np.abs(states.axial_n) > NOISE)
    if not together.any():
        return
    axial = _axial_shares(loading, axial_limits)
    state = worst(np.where(together, lateral + axial, 0))
    factors = point.output_factors[0].number * point.output_factors[1].number
    thrust = axial_term(point, loading, state)
    formula = "max(Tk / Tkmax, FR2 / FR2max)" if radial_limit else "Tk / Tkmax"
    terms = (
        *moment_terms(point, loading, about, state),
        *point.output_factors,
        *filter(None, (moment_limit, radial_limit)),
        derived("uM", "Share of the moment", factors * lateral[state], "", f"Cf2 x Bf2 x {formula}"),
        thrust,
        axial_limits[thrust.number < 0],
        derived("uA", "Share of the thrust", factors * axial[state], "", "Cf2 x Bf2 x |FA2| / FA2max"),
    )
    total = derived("u", "Sum", factors * (lateral[state] + axial[state]), "", "uM + uA")
    one = derived("1", "Limit", 1, "", "ruling")
    if diagram := point.facts.text("combined_load_diagram"):
        where = f"{point.gearbox.frame.edition.cite}, {diagram.value}"
        ruling, source, advice = rulings.MOMENT_WITH_THRUST, f"ruling, for {where}", f"Find the point in {where}."
    else:
        ruling, source, advice = rulings.NO_COMBINED_LIMIT, "ruling", "Ask the maker about both at once."
    check = compare("output_combined", "Moment with thrust", total, one, terms, [ruling], source=source)
    yield in_state(advisory(check, f"Each is within its own limit. {advice}"), loading, state)


_METHODS: dict[str, Callable[[OperatingPoint, ShaftLoading], Iterator[Check]]] = {
    "none": _no_bearing,
    "pair": _bearing_pair,
    "cross_roller": _cross_roller,
    "rated_cross_roller": _rated_cross_roller,
    "shaft": output_shaft,
}
