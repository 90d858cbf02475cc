"""A result for the terminal."""

from collections.abc import Sequence

from cyclo_cad.checks.display import demand_and_limit, motor_reason, motor_title, requested, rests_on_estimate
from cyclo_cad.checks.result import Check, Result, Term
from cyclo_cad.terminal import printable, section, table
from cyclo_cad.units import format_number, percent

_BASIS = {
    "typed": "",
    "static": " Loads: static, in the pose as drawn.",
    "swept": " Loads: swept over the range of poses.",
    "dynamic": " Loads: dynamic, over the motion.",
}


def result_text(result: Result) -> str:
    asked = requested(result)
    case, of_motor = result.case, result.motor.checks if result.motor else ()
    notes = [f"{check.id}: {check.note}" for check in (*asked, *of_motor) if check.note]
    return "".join(
        [
            f"{result.designation} ({result.gearbox.frame.edition.cite}): {verdict_text(result)}.",
            f"{_BASIS[case.basis]}\n{_motor_line(result)}\n",
            _table(asked),
            f"\n\n{_table(of_motor)}" if of_motor else "",
            section("Notes", notes + list(result.notes)),
            section("Warnings", result.warnings),
            section("Masses left out", case.masses_left_out),
            section("Figures", [_figure(term) for term in result.figures]),
            section("Not requested", [f"{c.id}: {c.note}" for c in result.checks if c.status == "not_requested"]),
            section("Installation", result.installation),
            section("Rulings", result.rulings),
        ]
    )


def verdict_text(result: Result) -> str:
    named = {"not requested": result.not_requested, "unanswered": result.unanswered}
    beside = "; ".join(f"{heading}: {', '.join(names)}" for heading, names in named.items() if names)
    return f"{result.verdict.upper()} ({beside})" if beside else result.verdict.upper()


def _motor_line(result: Result) -> str:
    if not (motor := result.motor):
        return ""
    counted = "The strict verdict counts it." if result.strict else "Only --strict counts it in the verdict."
    return f"{printable(motor_title(motor))}: {motor.status.upper()} ({motor_reason(motor)}). {counted}\n"


def _table(checks: Sequence[Check]) -> str:
    return table([("check", "status", "demand", "limit", "unit", "use", "source"), *map(_row, checks)], right=(2, 3, 5))


def _row(check: Check) -> tuple[str, ...]:
    demand, limit = demand_and_limit(check)
    source = f"{check.source} (rests on an estimate)" if rests_on_estimate(check) else check.source
    return check.id, check.status, demand, limit, check.unit, percent(check.utilisation), source


def _figure(term: Term) -> str:
    value = term.value if isinstance(term.value, str) else format_number(term.value, term.unit)
    amount = f"{value} {term.unit}".strip()
    return f"{term.label}: {amount} ({term.origin}{': ' if term.source else ''}{term.source})"
