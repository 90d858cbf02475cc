"""Picking the worst of a shaft's load states, and naming its forces."""

import math
from dataclasses import replace

import numpy as np

from cyclo_cad.checks.building import derived, noted
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Quantity, Term
from cyclo_cad.mechanics.arrays import Array

NOISE = 1e-6  # N or Nm; turning an assembly leaves less than this of a load that is really nothing


def worst(values: Array) -> int:
    return int(np.argmax(values))


def load_term(
    point: OperatingPoint, symbol: str, label: str, value: float, unit: str, *, computed: bool = False
) -> Term:
    """Return one figure of a load state, marked by where the case has it from."""
    term = point.stated(symbol, label, value if abs(value) > NOISE else 0.0, unit)
    return term._replace(origin="derived", source=term.source or "the case's loads") if computed else term


def radial_terms(point: OperatingPoint, loading: ShaftLoading, state: int, symbol: str) -> tuple[Term, ...]:
    """Return the steps to a state's radial force, which is the last of them."""
    force = loading.states.radial_n[state]
    if not loading.terms:
        return (load_term(point, symbol, "Radial force", force, "N"),)
    other = load_term(point, "Fo", "Other radial force", force - loading.terms[-1].number, "N")
    if not other.number:
        return (*loading.terms, derived(symbol, "Radial force", force, "N", "Fe"))
    return (*loading.terms, other, derived(symbol, "Radial force", force, "N", "Fe + Fo"))


def distance_term(point: OperatingPoint, loading: ShaftLoading, state: int, symbol: str, distance_mm: float) -> Term:
    """Return where a state's radial force acts: as stated, or as its parts and couples come to."""
    states = loading.states
    if states.face_estimates:
        source = f"the assembly's loads, from a face placed by {states.face_estimates}"
        return derived(symbol, "Its distance from the face", distance_mm, "mm", source, "estimated")
    stated = (states.distance_mm[state], states.loose_radial[1])
    if any(math.isclose(distance_mm, one, abs_tol=NOISE) for one in stated):
        return load_term(point, symbol, "Its distance from the face", distance_mm, "mm")
    return derived(symbol, "Its distance from the face", distance_mm, "mm", "the radial forces and couples together")


def in_state(check: Check, loading: ShaftLoading, state: int, quantity: Quantity = "moment") -> Check:
    name = loading.states.name_of(state) if len(loading.states.force_n) > 1 and check.demand else ""
    return noted(replace(check, state=state, side=loading.side, quantity=quantity), f"Worst: {name}." if name else "")
