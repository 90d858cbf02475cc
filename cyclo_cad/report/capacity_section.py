"""The report's page on what the machine can do."""

from __future__ import annotations

from cyclo_cad.machine.capacity.figures import Capacity, Chart
from cyclo_cad.report.capacity_chart import chart_svg
from cyclo_cad.report.capacity_wording import END_OF_CHART, chart_remarks, limit_text, stated_text, statements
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
        table(columns, rows),
        tag("h2", "Payload against its offset"),
        _chart(capacity.chart) if capacity.chart else tag("p", capacity.chart_missing, class_="absent"),
        titled("Notes", bullets(capacity.notes)),
        id="capacity",
    )


def _chart(chart: Chart) -> Content:
    columns = (("Payload", 14, "symbol"), ("Along (mm)", 14, "number"), ("Across (mm)", 14, "number"))
    rows = (
        [
            "" if number else f"{curve.mass_kg:g} kg",
            f"{point.along_mm:g}",
            f"{point.across_mm:g}",
            limit_text(point.limit) if point.limit else END_OF_CHART,
        ]
        for curve in chart.curves
        for number, point in enumerate(curve.points)
    )
    return [
        tag("figure", chart_svg(chart), tag("figcaption", " ".join(chart_remarks(chart)))),
        table((*columns, ("Limited by", 58, "")), rows),
    ]
