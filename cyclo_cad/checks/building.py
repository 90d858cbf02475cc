"""Building the numbers of a calculation, and judging a demand against a limit."""

import math
from collections.abc import Iterable
from dataclasses import replace

from cyclo_cad.checks.result import Check, Origin, Quantity, Status, Term
from cyclo_cad.provenance import Value

ROUNDING = 1 + 1e-12  # a demand equal to its limit passes in any units
_HARMLESS = ("pass", "not_requested")


def cited(symbol: str, label: str, fact: Value[float]) -> Term:
    source = f"{fact.source} (corrected; printed {fact.printed})" if fact.printed else fact.source
    return Term(symbol, label, fact.value, fact.unit, fact.provenance, source)


def cited_if(symbol: str, label: str, fact: Value[float] | None) -> Term | None:
    return cited(symbol, label, fact) if fact else None


def supplied(symbol: str, label: str, value: float, unit: str, source: str = "") -> Term:
    return Term(symbol, label, float(value), unit, "supplied", source)


def derived(symbol: str, label: str, value: float, unit: str, formula: str, origin: Origin = "derived") -> Term:
    return Term(symbol, label, float(value), unit, origin, formula)


def factor(symbol: str, label: str, value: float | None) -> Term:
    if value is None:
        return Term(symbol, label, 1.0, "", "default", "not given in the case")
    return supplied(symbol, label, value, "")


def within(demand: float, limit: float) -> bool:
    return math.isfinite(demand) and demand <= limit * ROUNDING


def compare(
    id: str,
    title: str,
    demand: Term,
    limit: Term | None,
    terms: Iterable[Term] = (),
    rulings: Iterable[str] = (),
    *,
    source: str = "",
    note: str = "",
    quantity: Quantity | None = None,
) -> Check:
    """Return the check `demand <= limit`. Without a limit, only a demand of nothing passes."""
    status: Status
    if limit is None:
        status = "pass" if demand.number == 0 else "not_checked"
        note = "" if demand.number == 0 else note or "The catalogue gives no limit for this. Ask the maker."
    elif math.isnan(demand.number) or math.isnan(limit.number):
        status, note = "not_checked", "The figures of the case give no number here."
    else:
        status = "pass" if within(demand.number, limit.number) else "fail"
    return Check(
        id,
        title,
        status,
        demand.unit,
        demand.number,
        limit.number if limit else None,
        source or (limit.source if limit else ""),
        f"{demand.symbol} ≤ {limit.symbol}" if limit else "",
        tuple(dict.fromkeys([*terms, demand, *([limit] if limit else [])])),
        note,
        tuple(rulings),
        quantity=quantity,
    )


def doubted(check: Check, status: Status, reason: str) -> Check:
    """Return the check with a reason why it cannot pass. A failure stays one."""
    return noted(replace(check, status=status) if check.status in _HARMLESS else check, reason)


def noted(check: Check, note: str) -> Check:
    return replace(check, note=f"{check.note} {note}".strip()) if note else check


def advisory(check: Check, reason: str) -> Check:
    """Return a check whose limit is where the maker must be asked, not where the gearbox fails."""
    return noted(replace(check, status="consult"), reason) if check.status == "fail" else check


def not_requested(id: str, title: str, unit: str, note: str) -> Check:
    return Check(id, title, "not_requested", unit, note=note)


def not_checked(id: str, title: str, unit: str, note: str) -> Check:
    return Check(id, title, "not_checked", unit, note=note)
