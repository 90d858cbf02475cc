"""A machine's capacity for the terminal and as a report, whichever reader the machine came from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cyclo_cad.machine.capacity.figures import Capacity, Chart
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
from cyclo_cad.report.deflection import deflection_text
from cyclo_cad.report.entry import SourceFile
from cyclo_cad.report.machine import Outlines, machine_report
from cyclo_cad.terminal import printable, section, table


def capacity_outputs(capacity: Capacity, report: str | None = None) -> dict[str, Any]:
    """Return plain JSON, which can come out of another process. `report` is from `capacity_report`."""
    chart = chart_file(capacity.shown_chart) if capacity.shown_chart else None
    return {"result": capacity.to_json(), "text": capacity_text(capacity), "chart_svg": chart, "report": report}


def capacity_report(
    capacity: Capacity, source: SourceFile, outlines: Sequence[Outlines] = (), png: bytes | None = None
) -> str:
    """Return the calculation report of the machine as stated, with its capacity."""
    return machine_report(capacity.stated, source, outlines, png, capacity_section(capacity))


def capacity_text(capacity: Capacity) -> str:
    stated, markers = capacity.stated, deflection_text(capacity.stated.deflections).strip()
    return "".join(
        [
            printable(stated_text(capacity)),
            section("Problems", stated.problems),
            *map(_statement_text, statements(capacity)),
            _chart_text(chart) if (chart := capacity.shown_chart) else section("No chart", [capacity.chart_missing]),
            f"\n\n{markers}" if markers else "",
            section("Notes", capacity.notes),
        ]
    )


def _statement_text(statement: Statement) -> str:
    limit = f", limited by {statement.limit}" if statement.limit else ""
    heading = printable(f"{statement.title}: {statement.amount}{limit}")
    return section(heading, statement.remarks).replace(f"{heading}:", heading, 1)


def _chart_text(chart: Chart) -> str:
    rows = [
        (
            "" if number else f"{curve.mass_kg:g} kg",
            f"{point.along_mm:g}",
            f"{point.across_mm:g}",
            limit_text(point.limit) if point.limit else END_OF_CHART,
        )
        for curve in chart.curves
        for number, point in enumerate(curve.points)
    ]
    listed = table([("payload", "along (mm)", "across (mm)", "limited by"), *rows], right=(0, 1, 2), indent="  ")
    return f"{section(chart_title(chart), list(chart_remarks(chart)))}\n\n{listed}"
