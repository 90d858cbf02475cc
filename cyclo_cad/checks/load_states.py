"""Picking the worst of a shaft's load states, and naming its forces."""

import math
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks.building import derived, noted
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Quantity, Term
from cyclo_cad.mechanics.arrays import Array

NOISE = 1e-6  # N or Nm; turning an assembly leaves less than this of a load that is really nothing


def worst(values: Array) -> int:
    return int(np.argmax(values))


def load_term(point: OperatingPoint, symbol: str, label: str, value: float, unit: str) -> Term:
    """Return one figure of a load state, marked by where the case has it from."""
    return point.stated(symbol, label, value if abs(value) > NOISE else 0.0, unit)


def has_components(states: ShaftLoads, state: int) -> bool:
    """Tell whether a state needs its vectors: one radial force at one distance does not describe it."""
    (along_x, along_y, _), (about_x, about_y) = states.force_n[state].tolist(), states.couple_nm[state].tolist()
    is_own_moment = math.isclose(about_y, along_x * states.distance_mm[state] / 1000, abs_tol=NOISE)
    return along_x < -NOISE or max(abs(along_y), abs(about_x)) > NOISE or not is_own_moment


def has_other_force(loading: ShaftLoading, state: int) -> bool:
    """Tell whether a radial force acts beside that of a drive element."""
    return bool(loading.terms) and math.hypot(*loading.states.force_n[state, :2]) > NOISE


def radial_terms(point: OperatingPoint, loading: ShaftLoading, state: int) -> tuple[Term, ...]:
    """Return the steps to a state's radial force, which is the last of them."""
    symbol, force = f"FR{loading.index}", loading.states.radial_n[state]
    if not loading.terms:
        return _stated_force(point, loading.states, state, symbol, "Radial force")
    if not has_other_force(loading, state):
        return (*loading.terms, derived(symbol, "Radial force", force, "N", "Fe"))
    other = _stated_force(point, loading.states, state, "Fo", "Other radial force")
    return (*loading.terms, *other, derived(symbol, "Radial force", force, "N", "Fe + Fo"))


def _stated_force(point: OperatingPoint, states: ShaftLoads, state: int, symbol: str, label: str) -> tuple[Term, ...]:
    along_x, along_y, _ = states.force_n[state].tolist()
    size = math.hypot(along_x, along_y)
    if not has_components(states, state):
        return (load_term(point, symbol, label, size, "N"),)
    return (
        load_term(point, "Fx", "Force along x", along_x, "N"),
        load_term(point, "Fy", "Force along y", along_y, "N"),
        derived(symbol, label, size if size > NOISE else 0, "N", "sqrt(Fx^2 + Fy^2)"),
    )


def axial_term(point: OperatingPoint, loading: ShaftLoading, state: int) -> Term:
    term = load_term(point, f"FA{loading.index}", "Axial force", loading.states.axial_n[state], "N")
    return with_helix(point, loading, term, "Ft × tan({:g} deg)")


def with_helix(point: OperatingPoint, loading: ShaftLoading, term: Term, added: str) -> Term:
    """Return a term of the input that says what helical teeth have added to it."""
    if loading.side == "input" and loading.terms and (angle := point.stage.helix_angle_deg):
        return term._replace(origin="derived", source=f"that of the loads, plus the teeth's {added.format(angle)}")
    return term


def placed_term(point: OperatingPoint, states: ShaftLoads, symbol: str, label: str, value: float, unit: str) -> Term:
    """Return a figure that depends on where the face is."""
    term = load_term(point, symbol, label, value, unit)
    if not states.face_estimates:
        return term
    return term._replace(
        origin="estimated", source=f"the assembly's loads, from a face placed by {states.face_estimates}"
    )


def distance_terms(point: OperatingPoint, loading: ShaftLoading, state: int, symbol: str) -> tuple[Term, ...]:
    """Return where a state's radial force acts. If a drive element's acts beside it, that one's place follows."""
    states, label = loading.states, "Its distance from the face"
    if not has_other_force(loading, state):
        return (placed_term(point, states, symbol, label, states.radial_distance_mm[state], "mm"),)
    return (
        placed_term(point, states, symbol, "Distance of Fo from the face", states.distance_mm[state], "mm"),
        element_distance(point, states),
    )


def element_distance(point: OperatingPoint, states: ShaftLoads) -> Term:
    return placed_term(point, states, "xe", "Distance of Fe from the face", states.loose_radial[1], "mm")


def in_state(check: Check, loading: ShaftLoading, state: int, quantity: Quantity = "moment") -> Check:
    name = loading.states.name_of(state) if len(loading.states.force_n) > 1 and check.demand else ""
    return noted(replace(check, state=state, side=loading.side, quantity=quantity), f"Worst: {name}." if name else "")
