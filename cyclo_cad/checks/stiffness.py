"""Wind-up, tilt and the first torsional frequency: figures, and checks where the user sets a limit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import compare, derived, not_checked, noted, supplied, within
from cyclo_cad.checks.load_states import worst
from cyclo_cad.checks.moment import moment_terms, pivot
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import without_noise

ARCMIN_PER_RADIAN = 60 * 180 / math.pi
_LOW, _MEAN, _HIGH = (f"stiffness{band}_nm_per_arcmin" for band in ("_low", "", "_high"))


class Torsion(NamedTuple):
    """How the output turns under a torque while the input is held. What is not printed is None or empty."""

    lost: Term | None
    knee: Term | None  # the torque that takes up the lost motion
    bands: tuple[tuple[float, float, float], ...] = ()  # from and to which torque, and the stiffness there
    stiffnesses: tuple[Term, ...] = ()  # the figures that give the bands
    table: str = ""  # the source of bands that are printed as such. They start at no torque

    def covers(self, torque_nm: float) -> bool:
        return bool(self.bands) and within(torque_nm, self.bands[-1][1])

    def wound_arcmin(self, torque_nm: Array | float, start_arcmin: float = 0.0) -> Array:
        """Return the angle that a torque of this size adds in the bands."""
        angle = np.full(np.shape(torque_nm), start_arcmin)
        for start, end, stiffness in self.bands:
            angle += (np.minimum(np.maximum(torque_nm, start), end) - start) / stiffness
        return angle


def torsion(point: OperatingPoint) -> Torsion:
    option = point.fact("LM", "low_lost_motion_arcmin") if point.case.low_lost_motion else None
    lost, knee = option or point.fact("LM", "lost_motion_arcmin"), point.fact("TLM", "lost_motion_torque_nm")
    if table := point.facts.curve("stiffness_by_torque"):
        starts = (0.0, *(end for end, _ in table.value))
        bands = tuple((start, end, k) for start, (end, k) in zip(starts, table.value, strict=False))
        terms = (
            Term(f"K{at}", f"Torsional stiffness up to {end:g} Nm", k, table.unit, table.provenance, table.source)
            for at, (end, k) in enumerate(table.value, 1)
        )
        return Torsion(lost, knee, bands, tuple(terms), table.source)
    low, high, test = point.fact("K1", _LOW), point.fact("K2", _HIGH), point.fact("Tp", "test_torque_nm")
    if knee and low and high and test:
        bands = (knee.number, test.number / 2, low.number), (test.number / 2, math.inf, high.number)
        return Torsion(lost, knee, bands, (test, low, high))
    if knee and (stiffness := point.fact("K", _MEAN) or point.fact("K", _HIGH)):
        return Torsion(lost, knee, ((knee.number, math.inf, stiffness.number),), (stiffness,))
    return Torsion(lost, knee)


def moment_stiffness(point: OperatingPoint) -> Term | None:
    return point.fact("Θ", "moment_stiffness_nm_per_arcmin")


def stiffness_checks(point: OperatingPoint) -> Iterator[Check]:
    limits = point.case.limits
    if limits.windup_arcmin is not None:
        allowed = supplied("φmax", "Allowed wind-up", limits.windup_arcmin, "arcmin")
        check = _against("windup", "Wind-up", windup_terms(point), allowed, "a cycle and the stiffness figures")
        yield noted(replace(check, quantity="torque"), _option_advice(point, check))
    if limits.tilt_arcmin is not None:
        allowed = supplied("φ1max", "Allowed tilt", limits.tilt_arcmin, "arcmin")
        yield _against("tilt", "Tilt", tilt_terms(point), allowed, "a radial output_load and the moment stiffness")
    if limits.frequency_hz is not None:
        lowest = supplied("fmin", "Required frequency", limits.frequency_hz, "Hz")
        needs = "load_inertia and the stiffness figures"
        yield _against(
            "torsional_frequency", "Torsional frequency", _frequency_terms(point), lowest, needs, at_least=True
        )


def stiffness_figures(point: OperatingPoint) -> Iterator[Term]:
    for terms in (windup_terms(point), tilt_terms(point), _frequency_terms(point)):
        if terms:
            *steps, figure = terms
            used = [term for term in steps if term.symbol in figure.source.replace("(", " ").replace(")", " ").split()]
            given = ", ".join(
                f"{term.symbol} = {without_noise(term.number, term.unit):.4g} {term.unit}" for term in used
            )
            yield figure._replace(source=f"{figure.source}, with {given}" if given else figure.source)


def _against(
    check_id: str, title: str, terms: tuple[Term, ...], own: Term, needs: str, at_least: bool = False
) -> Check:
    if not terms:
        return not_checked(check_id, title, own.unit, f"This needs {needs}; one is not given or not printed.")
    demand, limit = (own, terms[-1]) if at_least else (terms[-1], own)
    return compare(check_id, title, demand, limit, terms, [rulings.TYPICAL_STIFFNESS], source="the case's limits")


def _option_advice(point: OperatingPoint, windup: Check) -> str:
    if windup.status != "fail" or windup.limit is None:
        return ""
    lowered = windup_terms(OperatingPoint(point.gearbox, replace(point.case, low_lost_motion=True)))[-1].number
    if not within(lowered, windup.limit):
        return ""
    return f"With the option of lower lost motion it is {lowered:.3g} arcmin. If you order that, set low_lost_motion."


def windup_terms(point: OperatingPoint) -> tuple[Term, ...]:
    torque, curve = point.peak_torque, torsion(point)
    if not torque:
        return ()
    if curve.table:
        return _windup_by_bands(curve, torque)
    if not (curve.lost and curve.knee):
        return ()
    if torque.number <= curve.knee.number:
        angle = curve.lost.number / 2 * torque.number / curve.knee.number
        return torque, curve.lost, curve.knee, _windup(angle, "LM / 2 x T2A / TLM")
    if not curve.bands:
        return ()
    formula = "LM / 2 + (T2A - TLM) / K"
    if len(curve.bands) > 1:
        formula = "LM / 2 + (min(T2A , Tp / 2) - TLM) / K1 + max(T2A - Tp / 2, 0) / K2"
    angle = float(curve.wound_arcmin(torque.number, curve.lost.number / 2))
    return torque, curve.lost, curve.knee, *curve.stiffnesses, _windup(angle, formula)


def _windup_by_bands(curve: Torsion, torque: Term) -> tuple[Term, ...]:
    if not curve.covers(torque.number):
        return ()
    parts = [f"{min(torque.number, end) - start:.4g} / {k:g}" for start, end, k in curve.bands if torque.number > start]
    formula = f"{' + '.join(parts) or 0}, band by band from {curve.table}"
    return torque, _windup(float(curve.wound_arcmin(torque.number)), formula)


def _windup(arcmin: float, formula: str) -> Term:
    return derived("φ", "Wind-up at the peak torque", arcmin, "arcmin", formula)


def tilt_terms(point: OperatingPoint) -> tuple[Term, ...]:
    stiffness, loading = moment_stiffness(point), point.output_load
    if not (stiffness and loading and loading.states.gives_radial and (about := pivot(point))):
        return ()
    terms = moment_terms(point, loading, about, worst(loading.states.moment_nm(about.behind_face_mm)))
    return (
        *terms,
        stiffness,
        derived("φ1", "Tilt of the output", terms[-1].number / stiffness.number, "arcmin", "Tk / Θ"),
    )


def _frequency_terms(point: OperatingPoint) -> tuple[Term, ...]:
    """The load swings against the held input. The softest printed stiffness gives the lowest frequency."""
    printed = [term for name in (_LOW, _MEAN, _HIGH) if (term := point.fact("K", name))]
    if table := point.facts.curve("stiffness_by_torque"):
        printed += [
            Term("K", "Torsional stiffness", k, table.unit, table.provenance, table.source) for _, k in table.value
        ]
    if not (printed and point.case.load_inertia_kgm2):
        return ()
    stiffness = min(printed, key=lambda term: term.number)
    inertia = point.stated("J", "Load inertia", point.case.load_inertia_kgm2, "kg m2")
    hertz = math.sqrt(stiffness.number * ARCMIN_PER_RADIAN / inertia.number) / (2 * math.pi)
    return stiffness, inertia, derived("f", "First torsional frequency", hertz, "Hz", "sqrt(K x 3438 / J) / (2 x pi)")
