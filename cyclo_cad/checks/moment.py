"""The tilting moment on an output bearing."""

from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import derived, supplied
from cyclo_cad.checks.load_states import (
    NOISE,
    axial_term,
    distance_terms,
    element_distance,
    has_components,
    has_other_force,
    placed_term,
    radial_terms,
    with_helix,
)
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Term

_DEEPEST_BEARING = 0.25  # of its diameter; the older edition's position factors imply 0.15 for the three small sizes


class Pivot(NamedTuple):
    """The point of the axis that moments are taken about."""

    behind_face_mm: float
    terms: tuple[Term, ...]
    depth: str  # the formula of how far behind the face it lies
    to_lever: str  # the same, as it follows a distance in the formula of a lever
    rulings: tuple[str, ...]


AT_FACE = Pivot(0, (), "0", "", ())


def pivot(point: OperatingPoint) -> Pivot | None:
    span, overhang = point.fact("l1", "bearing_span_mm"), point.fact("a", "bearing_overhang_mm")
    if span and overhang:
        assumed = (rulings.LEVER_ASSUMED,) if point.method("lever_rule") == "assumed" else ()
        return Pivot(span.number - overhang.number, (overhang, span), "l1 - a", "- a + l1", (rulings.LEVER, *assumed))
    if offset := point.fact("R", "bearing_offset_mm"):
        return Pivot(offset.number, (offset,), "R", "+ R", (rulings.CROSS_ROLLER_LEVER,))
    if diameter := point.fact("dk", "bearing_diameter_mm"):
        millimetres = _DEEPEST_BEARING * diameter.number
        depth = derived("R", "Bearing centre behind the flange", millimetres, "mm", "dk / 4 at most", "estimated")
        return Pivot(millimetres, (diameter, depth), "R", "+ R", (rulings.CROSS_ROLLER_LEVER, rulings.BEARING_DEPTH))
    return None


def moment_terms(point: OperatingPoint, loading: ShaftLoading, about: Pivot, state: int) -> tuple[Term, ...]:
    """Return the steps to a state's moment without factors, which is the last of them."""
    states, radial = loading.states, radial_terms(point, loading, state)
    if has_components(states, state):
        parts = [_of_vectors(point, states, about, state)]
        parts += [_of_element(point, states, about)] if loading.terms else []
    else:
        parts = [_of_radial_force(point, loading, about, state)]
        parts += [_of_element(point, states, about)] if has_other_force(loading, state) else []
    parts += _without_direction(point, loading, state)
    moment = float(states.moment_nm(about.behind_face_mm)[state])
    formula = " + ".join(part.formula for part in parts)
    total = derived("Tk", "Tilting moment", moment if moment > NOISE else 0, "Nm", formula)
    return (*radial, *(term for part in parts for term in part.terms), total)


class _Part(NamedTuple):
    """What one cause adds to the moment."""

    terms: tuple[Term, ...]
    formula: str


def _of_radial_force(point: OperatingPoint, loading: ShaftLoading, about: Pivot, state: int) -> _Part:
    distance = distance_terms(point, loading, state, "x")[0]
    lever = derived("lr", "Its lever", distance.number + about.behind_face_mm, "mm", f"x {about.to_lever}".strip())
    force = "Fo" if has_other_force(loading, state) else f"FR{loading.index}"
    return _Part((distance, *about.terms, lever), f"{force} x |lr| / 1000")


def _of_element(point: OperatingPoint, states: ShaftLoads, about: Pivot) -> _Part:
    distance = element_distance(point, states)
    lever = derived("le", "Its lever", distance.number + about.behind_face_mm, "mm", f"xe {about.to_lever}".strip())
    return _Part((distance, lever), "Fe x |le| / 1000")


def _of_vectors(point: OperatingPoint, states: ShaftLoads, about: Pivot, state: int) -> _Part:
    """The force's moment and the couples point different ways, so their sizes must not be added."""
    (along_x, along_y, _), (about_x, about_y) = states.force_n[state].tolist(), states.couple_nm[state].tolist()
    at_face = (
        placed_term(point, states, "Mx", "Moment about x at the face", about_x, "Nm"),
        placed_term(point, states, "My", "Moment about y at the face", about_y, "Nm"),
    )
    if not about.terms:
        return _Part(at_face, "sqrt(Mx^2 + My^2)")
    depth_m = about.behind_face_mm / 1000
    at_bearing = (
        derived("d", "Depth of the load point", about.behind_face_mm, "mm", about.depth),
        derived("Tkx", "Moment about x there", about_x - depth_m * along_y, "Nm", "Mx - Fy x d / 1000"),
        derived("Tky", "Moment about y there", about_y + depth_m * along_x, "Nm", "My + Fx x d / 1000"),
    )
    return _Part((*at_face, *about.terms, *at_bearing), "sqrt(Tkx^2 + Tky^2)")


def _without_direction(point: OperatingPoint, loading: ShaftLoading, state: int) -> Iterator[_Part]:
    """A typed moment and the thrust's offset have no direction, so they add in full."""
    states = loading.states
    of_thrust_nm = float(states.thrust_couple_nm[state])
    if (typed_nm := float(states.loose_couple_nm[state]) - of_thrust_nm) > NOISE:
        typed = supplied("M0", "Further moment, in the worst direction", typed_nm, "Nm")
        yield _Part((with_helix(point, loading, typed, "Ft × tan({:g} deg) × r0"),), "M0")
    if states.axial_offset_mm is not None and of_thrust_nm > NOISE:
        thrust = axial_term(point, loading, state)
        offset = supplied("e", "Its offset from the axis", states.axial_offset_mm[state], "mm")
        yield _Part((thrust, offset), f"|{thrust.symbol}| x e / 1000")
