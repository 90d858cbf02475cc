"""The check `fit`, from all that was found about one gearbox and the parts around it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cyclo_cad.checks.result import Check, Result
from cyclo_cad.machine.fit.motor import motor_findings
from cyclo_cad.machine.input_stages import is_direct
from cyclo_cad.machine.model import FIT_STATUSES, Drive, FitFinding, Machine

FIT = "fit"

_RULING = (
    "Fit fails only where a drawn pilot, hole pattern or motor contradicts a printed or user dimension, or a derived "
    "one beyond its uncertainty. Tolerances are not checked."
)
_GOES_BEFORE = {
    "fail": ("consult", "not_checked", "pass", "not_requested"),
    "consult": ("not_checked", "pass", "not_requested"),
    "pass": ("not_requested",),
    "not_requested": (),
}


def fits_of(machine: Machine, drive: Drive) -> list[FitFinding]:
    """Return the gravest first."""
    found = [
        *(at for at in machine.fits or () if at.drive == drive.name),
        *(motor_findings(drive) if is_direct(machine, drive) else ()),  # else the motor is on no adapter
    ]
    return sorted(found, key=lambda finding: FIT_STATUSES.index(finding.status))


def with_fit(result: Result, found: Sequence[FitFinding]) -> Result:
    """Fit belongs to the parts as drawn and not to the load case, so it plays no part in choosing another size."""
    warnings = dict.fromkeys((*result.warnings, *(at.text for at in found if at.status == "warning")))
    checks = list(result.checks)
    if found and (status := found[0].status) != "warning":
        told = [at for at in found if at.status in (("fail", "consult") if status == "fail" else _GOES_BEFORE)]
        terms = tuple(dict.fromkeys(term for finding in told for term in finding.terms))
        sources = dict.fromkeys(term.source for term in terms if term.origin in ("printed", "user"))
        check = Check(
            FIT,
            "Fit",
            status,
            source="; ".join(sources),
            terms=terms,
            note=" ".join(dict.fromkeys(finding.text for finding in told)),
            rulings=() if status == "not_requested" else (_RULING,),
        )
        later = (index for index, other in enumerate(checks) if other.status in _GOES_BEFORE[status])
        checks.insert(next(later, len(checks)), check)
    return replace(result, checks=tuple(checks), warnings=tuple(warnings))
