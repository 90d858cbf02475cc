"""The tilting moment on an output bearing."""

from typing import NamedTuple

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import derived
from cyclo_cad.checks.load_states import NOISE, distance_term, load_term, radial_terms
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Term

_DEEPEST_BEARING = 0.25  # of its diameter; the older edition's position factors imply 0.15 for the three small sizes


class Pivot(NamedTuple):
    """The point of the axis that moments are taken about."""

    behind_face_mm: float
    terms: tuple[Term, ...]
    lever: str  # the formula of a radial force's lever
    rulings: tuple[str, ...]


def pivot(point: OperatingPoint) -> Pivot | None:
    span, overhang = point.fact("l1", "bearing_span_mm"), point.fact("a", "bearing_overhang_mm")
    if span and overhang:
        assumed = (rulings.LEVER_ASSUMED,) if point.method("lever_rule") == "assumed" else ()
        return Pivot(span.number - overhang.number, (overhang, span), "x - a + l1", (rulings.LEVER, *assumed))
    if offset := point.fact("R", "bearing_offset_mm"):
        return Pivot(offset.number, (offset,), "x + R", (rulings.CROSS_ROLLER_LEVER,))
    if diameter := point.fact("dk", "bearing_diameter_mm"):
        millimetres = _DEEPEST_BEARING * diameter.number
        depth = derived("R", "Bearing centre behind the flange", millimetres, "mm", "dk / 4 at most", "estimated")
        return Pivot(millimetres, (diameter, depth), "x + R", (rulings.CROSS_ROLLER_LEVER, rulings.BEARING_DEPTH))
    return None


def moment_terms(point: OperatingPoint, loading: ShaftLoading, about: Pivot, state: int) -> tuple[Term, ...]:
    """Return the steps to a state's moment without factors, which is the last of them."""
    states = loading.states
    radial = radial_terms(point, loading, state, "FR2")
    distance = distance_term(point, loading, state, "x", states.radial_distance_mm[state])
    lever = derived("lr", "Its lever", distance.number + about.behind_face_mm, "mm", about.lever)
    moment = float(states.moment_nm(about.behind_face_mm)[state])
    rest = moment - radial[-1].number * abs(lever.number) / 1000
    terms, formula = (*radial, distance, *about.terms, lever), "FR2 x |lr| / 1000"
    if abs(rest) > NOISE * (1 + moment):
        couples = load_term(point, "M0", "What couples and off-axis thrust add", rest, "Nm", computed=True)
        terms, formula = (*terms, couples), f"{formula} + M0"
    return (*terms, derived("Tk", "Tilting moment", moment if moment > NOISE else 0, "Nm", formula))
