"""What a check found, with every number that led to it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cyclo_cad.cases.cycle import Side
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.catalogue.installation import direction_note, installation_notes

Status = Literal["pass", "fail", "consult", "not_checked", "not_requested"]
Verdict = Literal["pass", "fail", "inconclusive"]
# From the case: supplied or default. From a formula: derived. From the catalogue: that value's provenance.
Origin = Literal["supplied", "default", "derived", "printed", "estimated", "user"]
Quantity = Literal["torque", "mean torque", "stop torque", "moment", "radial", "axial"]

NO_LIFE_METHOD = "The required life is not checked: the catalogue gives no life method for this type."
EXIT_STATUS: dict[Verdict, int] = {"pass": 0, "fail": 1, "inconclusive": 3}


def worst_verdict(verdicts: Iterable[Verdict], problems: Sequence[str] = ()) -> Verdict:
    """Any problem of the document as a whole keeps it from passing."""
    worst: Verdict = min(verdicts, key=("fail", "inconclusive", "pass").index, default="inconclusive")
    return "inconclusive" if problems and worst == "pass" else worst


class Term(NamedTuple):
    """One number in a calculation."""

    symbol: str
    label: str
    value: float | str
    unit: str
    origin: Origin
    source: str = ""  # the table, or for a derived number its formula in the symbols of earlier terms

    @property
    def number(self) -> float:
        return float(self.value)

    def to_json(self) -> dict[str, object]:
        return self._asdict() | {"value": self.value if isinstance(self.value, str) else _finite(self.value)}


@dataclass(frozen=True)
class Check:
    """One demand against one limit. Utilisation is demand / limit, so above 1 fails."""

    id: str
    title: str
    status: Status
    unit: str = ""
    demand: float | None = None
    limit: float | None = None
    source: str = ""
    formula: str = ""  # the condition, in the terms' symbols
    terms: tuple[Term, ...] = ()  # in the order in which a reader needs them
    note: str = ""  # why it has this status, and what would change it
    rulings: tuple[str, ...] = ()  # how the catalogue was read where it is silent
    state: int | None = None  # the governing row of the case's shaft loads
    stop_state: int | None = field(default=None, repr=False, kw_only=True)  # or of its stop's states of the bearing
    side: Side = field(default="output", repr=False)
    quantity: Quantity | None = field(default=None, repr=False)  # the load that the demand comes from, if one does

    @property
    def utilisation(self) -> float | None:
        if self.demand is None or self.limit is None:
            return None
        if self.limit > 0:
            return self.demand / self.limit
        return 0.0 if self.demand == 0 else math.inf

    def to_json(self) -> dict[str, object]:
        return {
            "id": self.id,
            "title": self.title,
            "status": self.status,
            "demand": _finite(self.demand),
            "limit": _finite(self.limit),
            "unit": self.unit,
            "utilisation": _finite(self.utilisation),
            "source": self.source,
            "formula": self.formula,
            "terms": [term.to_json() for term in self.terms],
            "note": self.note,
            "rulings": list(self.rulings),
        }


@dataclass(frozen=True)
class MotorResult:
    """The motor against the same case. Only a strict verdict counts it."""

    name: str
    checks: tuple[Check, ...]  # the governing one first

    @property
    def status(self) -> Verdict:
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "inconclusive"

    @property
    def governing(self) -> Check:
        return self.checks[0]

    def __getitem__(self, check_id: str) -> Check:
        return {check.id: check for check in self.checks}[check_id]

    def to_json(self) -> dict[str, object]:
        checks = [check.to_json() for check in self.checks]
        return {"name": self.name, "status": self.status, "governing": self.governing.id, "checks": checks}


@dataclass(frozen=True, eq=False)
class Result:
    """One gearbox against one load case."""

    gearbox: Gearbox
    case: LoadCase = field(repr=False)
    checks: tuple[Check, ...]  # the governing one first
    figures: tuple[Term, ...] = ()  # worth knowing, and checked against no limit
    warnings: tuple[str, ...] = ()
    strict: bool = False
    motor: MotorResult | None = None  # None: the case has no motor

    @property
    def designation(self) -> str:
        return self.gearbox.designation

    @property
    def verdict(self) -> Verdict:
        own = self._own_verdict
        return worst_verdict((own, self.motor.status)) if self.strict and self.motor else own

    @property
    def _own_verdict(self) -> Verdict:
        statuses = {check.status for check in self.checks}
        if "fail" in statuses:
            return "fail"
        if self.strict and self.unanswered:
            return "inconclusive"
        harmless = {"pass"} if self.strict else {"pass", "not_requested"}
        return "pass" if "pass" in statuses and statuses <= harmless else "inconclusive"

    @property
    def governing(self) -> Check:
        return self.checks[0]

    @property
    def not_requested(self) -> tuple[str, ...]:
        return tuple(check.id for check in self.checks if check.status == "not_requested")

    @property
    def unanswered(self) -> tuple[str, ...]:
        """What the case asks and the catalogue has no method for. It counts as what is not requested does."""
        is_answered = self.case.required_life_h is None or any(check.id == "life" for check in self.checks)
        return () if is_answered else ("life",)

    @property
    def rulings(self) -> tuple[str, ...]:
        checks = (*self.checks, *(self.motor.checks if self.motor else ()))
        return tuple(dict.fromkeys(ruling for check in checks for ruling in check.rulings))

    @property
    def notes(self) -> tuple[str, ...]:
        """How the case's figures were found."""
        cycle = self.case.cycle
        return (*self.case.notes, cycle.description) if cycle and cycle.description else self.case.notes

    @property
    def installation(self) -> tuple[str, ...]:
        """How the gearbox must be built in and serviced for the verdict to hold."""
        direction = direction_note(self.gearbox, self.case.fixed == "flange")
        return tuple(filter(None, (direction, *installation_notes(self.gearbox))))

    def __getitem__(self, check_id: str) -> Check:
        return {check.id: check for check in self.checks}[check_id]

    def to_json(self) -> dict[str, object]:
        return {
            "designation": self.designation,
            "edition": self.gearbox.frame.edition.id,
            "verdict": self.verdict,
            "not_requested": list(self.not_requested),
            "unanswered": list(self.unanswered),
            "governing": self.governing.id,
            "basis": self.case.basis,
            "checks": [check.to_json() for check in self.checks],
            "figures": [term.to_json() for term in self.figures],
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "installation": list(self.installation),
            "open_items": list(self.case.open_items),
            "masses_left_out": list(self.case.masses_left_out),
            "rulings": list(self.rulings),
            "motor": self.motor.to_json() if self.motor else None,
        }


def _finite(number: float | None) -> float | None:
    """JSON has no infinity."""
    return number if number is not None and math.isfinite(number) else None
