"""A result for the terminal."""

from collections.abc import Sequence

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.checks.display import (
    demand_and_limit,
    is_near_limit,
    motor_reason,
    motor_title,
    requested,
    rests_on_estimate,
    rests_on_own_rating,
)
from cyclo_cad.checks.result import Check, Result, Term
from cyclo_cad.report import attention
from cyclo_cad.terminal import printable, section, table
from cyclo_cad.units import format_number, percent

_COLUMNS, _NUMBERS = ("check", "status", "demand", "limit", "unit", "use"), (2, 3, 5)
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
            "\n".join(filter(None, (_headline(result), _motor_line(result)))) + "\n\n",
            _table(asked),
            f"\n\n{_table(of_motor)}" if of_motor else "",
            section("Notes", notes + list(result.notes)),
            section("Warnings", result.warnings),
            section("Masses left out", case.masses_left_out),
            section("Figures", [_figure(term) for term in result.figures]),
            section("Not requested", _how_to_request(result)),
            section("Installation", result.installation),
            section("Rulings", result.rulings),
        ]
    )


def result_blocks(result: Result) -> list[Block]:
    """The short form: the verdict, the table and what needs action."""
    checks = attention.every_check(result)
    notes = [f"{check.id}: {check.note}" for check in checks if check.note and check.status == "pass"]
    return [
        blocks.verdict(_headline(result)),
        blocks.paragraph([_motor_line(result)]),
        checks_block(result),
        attention.action_block("Needs action", attention.needed_actions(result)),
        *attention.warning_blocks([("", result)]),
        blocks.listing("Notes", [*notes, *result.notes], blocks.LATER + 1),
        blocks.listing("Figures", map(_figure, result.figures), blocks.LATER + 2),
        blocks.listing("Not requested", _how_to_request(result), blocks.LATER + 3, "how to request checks"),
        blocks.listing("Installation", result.installation, blocks.LATER),
        blocks.listing("Rulings", result.rulings, blocks.LAST),
    ]


def checks_block(result: Result, heading: str = "", turn: int | None = None) -> Block:
    """With a `turn`, the table comes whole. Otherwise the checks that pass with most to spare may be left out."""
    rows = []
    of_motor = result.motor.checks if result.motor else ()
    for number, check in enumerate((*requested(result), *of_motor)):
        remarks = {"near limit": is_near_limit(check), "estimated": rests_on_estimate(check)}
        remarks["your rating"] = rests_on_own_rating(check)
        remark = ", ".join(text for text, applies in remarks.items() if applies)
        is_needed = number == 0 or check.status != "pass" or remark
        own_turn = blocks.ALWAYS if is_needed else blocks.SOON + 1 + round(100 * (1 - (check.utilisation or 0.0)))
        rows.append(blocks.row([*_cells(check), remark, check.source], turn or own_turn))
    name = "checks by axis" if turn else "checks (they pass)"
    return blocks.table((*_COLUMNS, "", "source"), rows, name, _NUMBERS, spare=(7,), heading=heading)


def _headline(result: Result) -> str:
    cite = result.gearbox.frame.edition.cite
    return f"{result.designation} ({cite}): {_verdict_text(result)}.{_BASIS[result.case.basis]}"


def _how_to_request(result: Result) -> list[str]:
    return [f"{check.id}: {check.note}" for check in result.checks if check.status == "not_requested"]


def _verdict_text(result: Result) -> str:
    named = {"not requested": result.not_requested, "unanswered": result.unanswered}
    beside = "; ".join(f"{heading}: {', '.join(names)}" for heading, names in named.items() if names)
    return f"{result.verdict.upper()} ({beside})" if beside else result.verdict.upper()


def _motor_line(result: Result) -> str:
    if not (motor := result.motor):
        return ""
    counted = "The strict verdict counts it." if result.strict else "Only --strict counts it in the verdict."
    return f"{printable(motor_title(motor))}: {motor.status.upper()} ({motor_reason(motor)}). {counted}"


def _table(checks: Sequence[Check]) -> str:
    return table([(*_COLUMNS, "source"), *map(_row, checks)], _NUMBERS)


def _row(check: Check) -> tuple[str, ...]:
    source = f"{check.source} (rests on an estimate)" if rests_on_estimate(check) else check.source
    return *_cells(check), source


def _cells(check: Check) -> tuple[str, ...]:
    return check.id, check.status, *demand_and_limit(check), check.unit, percent(check.utilisation)


def _figure(term: Term) -> str:
    value = term.value if isinstance(term.value, str) else format_number(term.value, term.unit)
    amount = f"{value} {term.unit}".strip()
    return f"{term.label}: {amount} ({term.origin}{': ' if term.source else ''}{term.source})"
