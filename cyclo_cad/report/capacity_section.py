"""The report's page on what the machine can do."""

from __future__ import annotations

from cyclo_cad.machine.capacity.figures import Capacity, Chart, ChartPoint
from cyclo_cad.machine.deflection.result import Deflection
from cyclo_cad.report.capacity_chart import chart_svg
from cyclo_cad.report.capacity_wording import (
    END_OF_CHART,
    chart_remarks,
    chart_title,
    limit_text,
    stated_text,
    statements,
)
from cyclo_cad.report.markup import Content, Markup, bullets, table, tag, titled


def capacity_section(capacity: Capacity) -> Markup:
    columns = (("", 17, "label"), ("Figure", 15, "symbol"), ("Limited by", 25, ""), ("Remarks", 43, "source"))
    rows = (
        [one.title, one.amount, one.limit, [tag("div", remark) for remark in one.remarks]]
        for one in statements(capacity)
    )
    return tag(
        "section",
        tag("h1", "Capacity"),
        tag("p", f"{stated_text(capacity)}. The other pages check the machine as stated."),
        table(columns, [*rows, *map(_deflection_row, capacity.stated.deflections)]),
        tag("h2", chart_title(chart := capacity.shown_chart)),
        _chart(chart) if chart else tag("p", capacity.chart_missing, class_="absent"),
        titled("Notes", bullets(capacity.notes)),
        id="capacity",
    )


def _deflection_row(deflection: Deflection) -> list[Content]:
    largest = max(deflection.axes, key=lambda axis: axis.share_mm, default=None)
    limit = f" Its limit is {deflection.limit_mm:g} mm." if deflection.limit_mm else ""
    return [
        f"Deflection at {deflection.label}",
        deflection.amount,
        f"{largest.label} has the largest share" if largest else "",
        [f"The structure is taken as rigid.{limit} ", tag("a", "Each axis's share", href="#deflection")],
    ]


def _chart(chart: Chart) -> Content:
    def cell(point: ChartPoint) -> Content:
        limit = limit_text(point.limit) if point.limit else END_OF_CHART
        return [f"{point.along_mm:g}, {point.across_mm:g}", tag("div", limit, class_="source")]

    count = len(chart.curves[0].points)
    headings = ["On the axis", *[""] * (count - 2), "In the flange's plane"]
    columns = (("Payload", 10, "symbol"), *((heading, 90 // count, "") for heading in headings))
    rows = ([f"{curve.mass_kg:g} kg", *map(cell, curve.points)] for curve in chart.curves)
    return [
        tag("figure", chart_svg(chart), tag("figcaption", " ".join(chart_remarks(chart)))),
        titled("The points: mm along the axis and from it, and what limits each", table(columns, rows), "whole"),
    ]
