"""A verified machine on one screen: a row for each gearbox, then what needs action."""

from __future__ import annotations

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.checks.display import demand_and_limit
from cyclo_cad.checks.result import Result
from cyclo_cad.machine.result import MachineResult
from cyclo_cad.report import attention
from cyclo_cad.report.deflection import deflection_blocks
from cyclo_cad.report.text import checks_block
from cyclo_cad.units import percent

_COLUMNS = ("axis", "gearbox", "verdict", "governing", "demand of limit", "use", "motor")


def overview_blocks(machine: MachineResult) -> list[Block]:
    axes = attention.axes_of(machine)
    is_unconfirmed = any(axis.drive.envelope.unconfirmed for axis in machine.axes)
    unconfirmed = "Some dimensions are not confirmed; 'cyclo-cad show' lists them." if is_unconfirmed else ""
    tables = [checks_block(result, f"{label}, {result.designation}", blocks.LAST) for label, result in axes]
    return [
        blocks.table(_COLUMNS, (blocks.row(_cells(*axis)) for axis in axes), right=(4, 5), spare=(4,)),
        attention.action_block("Needs action", attention.actions_of(machine)),
        attention.near_limit_block(axes),
        blocks.paragraph(attention.unchecked_lines(axes)),
        *attention.warning_blocks(axes),
        *deflection_blocks(machine.deflections),
        blocks.paragraph([unconfirmed], "unconfirmed dimensions", blocks.SOON),
        *tables,
        blocks.not_shown("notes, installation, rulings" if axes else ""),
    ]


def _cells(label: str, result: Result) -> list[str]:
    check = result.governing
    figures = "" if check.utilisation is None else f"{' of '.join(demand_and_limit(check))} {check.unit}".strip()
    motor = result.motor.status if result.motor else ""
    return [label, result.designation, result.verdict, check.id, figures, percent(check.utilisation), motor]
