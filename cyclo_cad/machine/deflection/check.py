"""The check `deflection`: a marker's limit, on the gearbox that must change for it to hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import compare, derived, not_checked, supplied
from cyclo_cad.checks.procedure import urgency
from cyclo_cad.checks.result import Check, Result, Term
from cyclo_cad.errors import quoted
from cyclo_cad.machine.deflection.result import RIGID, AxisShare, Deflection

DEFLECTION = "deflection"

_TITLE = "Deflection"
_LOST_MOTION = (
    "In a deflection, each gearbox stands half its lost motion from the middle: on the side of its torque, or on the "
    "worse side while that is no more than the torque at which lost motion is measured."
)


def with_deflection(result: Result, drive: str, deflections: Sequence[Deflection]) -> Result:
    """`deflections` are those with a limit. A gearbox gets the worst of those that are its own."""
    own = [_check(at) for at in deflections if drive in _answering(at)]
    if not own:
        return result
    return replace(result, checks=tuple(sorted((*result.checks, min(own, key=urgency)), key=urgency)))


def _answering(deflection: Deflection) -> set[str]:
    """Return the drives that lack something, or else the one with the largest share."""
    lacking = {gap.drive for gap in deflection.gaps}
    if not deflection.axes or (lacking and deflection.status != "fail"):
        return lacking
    return {max(deflection.axes, key=lambda axis: axis.share_mm).name}


def _check(deflection: Deflection) -> Check:
    said = [f"At the marker {quoted(deflection.label)} it is {deflection.amount}", deflection.pose]
    note = " ".join(filter(None, (f"{', '.join(filter(None, said))}.", deflection.undecided, *deflection.missing)))
    if deflection.deflection_mm is None or deflection.limit_mm is None:
        return not_checked(DEFLECTION, _TITLE, "mm", note)
    numbered = list(enumerate(deflection.axes, 1))
    formula = " + ".join(f"δ_{number}" for number, _ in numbered)
    check = compare(
        DEFLECTION,
        _TITLE,
        derived("δ", f"Deflection at {deflection.label}", deflection.deflection_mm, "mm", formula),
        supplied("δmax", "Allowed deflection", deflection.limit_mm, "mm"),
        (
            term._replace(symbol=f"{term.symbol}_{number}", label=f"{axis.label}: {term.label}")
            for number, axis in numbered
            for term in _terms(axis, number)
        ),
        (rulings.TYPICAL_STIFFNESS, RIGID, _LOST_MOTION),
        source="the marker's limit",
        note=note,
    )
    return replace(check, status=deflection.status)


def _terms(axis: AxisShare, n: int) -> Iterator[Term]:
    """Torques and levers count in the sense that adds to the deflection."""
    yielded, curve, parts = axis.yielded, axis.compliance.torsion, []
    loads, pose = "the assembly's loads", "the pose, along the deflection"
    yield from axis.figures
    yield derived("T", "Torque", yielded.torque_nm, "Nm", loads)
    yield derived("r", "Lever of its turn", yielded.lever_mm, "mm", pose)
    if yielded.windup_arcmin is not None:
        formula = "band by band"
        if len(curve.bands) == 1:
            formula = f"{'-' if yielded.torque_nm < 0 else ''}max(|T_{n}| - TLM_{n}, 0) / K_{n}"
        yield derived("φ", "Wind-up", yielded.windup_arcmin, "arcmin", formula)
        parts.append(f"φ_{n} x r_{n}")
    if (lost := yielded.lost_motion_arcmin) is not None:
        yield derived("λ", "Its place in the lost motion", lost, "arcmin", f"{'-' if lost < 0 else ''}LM_{n} / 2")
        parts.append(f"λ_{n} x r_{n}")
    if axis.compliance.tilt_stiffness:
        yield derived("Tk", "Tilting moment", yielded.moment_nm, "Nm", loads)
        yield derived("h", "Lever of its tilt", yielded.tilt_lever_mm, "mm", pose)
        parts.append(f"Tk_{n} / Θ_{n} x h_{n}")
    formula = f"({' + '.join(parts)}) x pi / 10800" if parts else "no figure is printed"
    yield derived("δ", "Share", axis.share_mm, "mm", formula)
