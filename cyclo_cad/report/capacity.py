"""A machine's capacity for the terminal and as a report, whichever reader the machine came from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.machine.capacity.figures import Capacity, Chart
from cyclo_cad.report import attention
from cyclo_cad.report.capacity_chart import chart_file
from cyclo_cad.report.capacity_section import capacity_section
from cyclo_cad.report.capacity_wording import (
    END_OF_CHART,
    Statement,
    chart_remarks,
    chart_title,
    limit_text,
    stated_text,
    statements,
)
from cyclo_cad.report.deflection import deflection_blocks, deflection_text
from cyclo_cad.report.entry import SourceFile
from cyclo_cad.report.machine import Outlines, machine_report
from cyclo_cad.terminal import printable, section, table

_CHART_COLUMNS = ("payload", "along (mm)", "across (mm)", "limited by")


def capacity_outputs(capacity: Capacity, report: str | None = None) -> dict[str, Any]:
    """Return plain JSON, which can come out of another process. `report` is from `capacity_report`."""
    chart = chart_file(capacity.shown_chart) if capacity.shown_chart else None
    texts = {"text": capacity_text(capacity), "blocks": capacity_blocks(capacity)}
    return {"result": capacity.to_json(), **texts, "chart_svg": chart, "report": report}


def capacity_report(
    capacity: Capacity, source: SourceFile, outlines: Sequence[Outlines] = (), png: bytes | None = None
) -> str:
    """Return the calculation report of the machine as stated, with its capacity."""
    return machine_report(capacity.stated, source, outlines, png, capacity_section(capacity))


def capacity_text(capacity: Capacity) -> str:
    stated, markers = capacity.stated, deflection_text(capacity.stated.deflections).strip()
    axes = attention.axes_of(stated)
    return "".join(
        [
            printable(stated_text(capacity)),
            *(f"\n{printable(line)}" for line in attention.unchecked_lines(axes)),
            section("Needs action", attention.actions_of(stated)),
            *map(_statement_text, statements(capacity)),
            _chart_text(chart) if (chart := capacity.shown_chart) else section("No chart", [capacity.chart_missing]),
            f"\n\n{markers}" if markers else "",
            section("Warnings", attention.each_once(axes, lambda result: result.warnings)),
            section("Masses left out", attention.masses_left_out(axes)),
            section("Notes", capacity.notes),
        ]
    )


def capacity_blocks(capacity: Capacity) -> list[Block]:
    """The short form: the figures and all their reservations. The chart comes if there is room."""
    axes, found = attention.axes_of(capacity.stated), []
    for statement in statements(capacity):
        listed = blocks.cautions if statement.limit else blocks.listing  # a question or a missing figure stands whole
        found.append(listed(f"{_heading(statement)}.", statement.remarks))
    if chart := capacity.shown_chart:
        rows = [blocks.row(cells, blocks.LATER) for cells in _chart_rows(chart)]
        heading = f"{chart_title(chart)}. {' '.join(chart_remarks(chart))}"
        found.append(blocks.table(_CHART_COLUMNS, rows, "the payload against its offset", (0, 1, 2), heading=heading))
    else:
        found.append(blocks.listing("No chart", [capacity.chart_missing], blocks.SOON, "why there is no chart"))
    return [
        blocks.verdict(stated_text(capacity)),
        attention.action_block("Needs action", attention.actions_of(capacity.stated)),
        *found,
        *deflection_blocks(capacity.stated.deflections),
        attention.near_limit_block(axes),
        blocks.paragraph(attention.unchecked_lines(axes)),
        *attention.warning_blocks(axes),
        blocks.cautions("Notes", capacity.notes),
    ]


def _heading(statement: Statement) -> str:
    limit = f", limited by {statement.limit}" if statement.limit else ""
    return printable(f"{statement.title}: {statement.amount}{limit}")


def _statement_text(statement: Statement) -> str:
    heading = _heading(statement)
    return section(heading, statement.remarks).replace(f"{heading}:", heading, 1)


def _chart_rows(chart: Chart) -> list[tuple[str, ...]]:
    return [
        (
            "" if number else f"{curve.mass_kg:g} kg",
            f"{point.along_mm:g}",
            f"{point.across_mm:g}",
            limit_text(point.limit) if point.limit else END_OF_CHART,
        )
        for curve in chart.curves
        for number, point in enumerate(curve.points)
    ]


def _chart_text(chart: Chart) -> str:
    listed = table([_CHART_COLUMNS, *_chart_rows(chart)], right=(0, 1, 2), indent="  ")
    return f"{section(chart_title(chart), list(chart_remarks(chart)))}\n\n{listed}"
