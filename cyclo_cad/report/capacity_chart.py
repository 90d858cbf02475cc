"""The chart of payload against its offset, as SVG that works in a page and by itself."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from cyclo_cad.machine.capacity.figures import Chart
from cyclo_cad.report import svg
from cyclo_cad.report.capacity_wording import chart_title
from cyclo_cad.report.markup import Content, Markup, tag
from cyclo_cad.report.plot import axes_for, grid, legend

_SIZE, _TITLE_HEIGHT = (680, 380), 20
_STYLES = ((svg.RED, None), (svg.AMBER, "9 3"), (svg.GREEN, "5 3"), (svg.BLUE, "2 3"))  # they differ in print too


def chart_svg(chart: Chart, size: tuple[int, int] = _SIZE) -> Markup:
    """Curves of equal mass, with the distance along the flange's axis to the right and that from it upwards."""
    lines = [np.array([(at.along_mm, at.across_mm) for at in curve.points]) for curve in chart.curves]
    shown = np.vstack([*lines, *([chart.stated_mm] if chart.stated_mm else [])])
    height = size[1] - _TITLE_HEIGHT if chart.only_if_maker_agrees else size[1]
    x, y = axes_for(1.02 * shown[:, 0], shown[:, 1], (size[0], height))
    shapes: list[Content] = [grid(x, y, "Along the flange's axis (mm)", "From the flange's axis (mm)")]
    entries = [(f"{curve.mass_kg:g} kg", *style) for curve, style in zip(chart.curves, cycle(_STYLES))]
    for line, (_, colour, dashes) in reversed(list(zip(lines, entries, strict=True))):
        points = np.column_stack([x.at(line[:, 0]), y.at(line[:, 1])])
        shapes.append(svg.stroke([points], colour, 2, dashes))
        shapes += [tag("circle", cx=across, cy=up, r=2.5, fill=colour) for across, up in points.tolist()]
    if chart.stated_mm:
        across, up = float(x.at(chart.stated_mm[0])), float(y.at(chart.stated_mm[1]))
        cross = [[(across - 4, up - way), (across + 4, up + way)] for way in (4, -4)]
        anchor, shift = ("end", -7) if across > size[0] - 80 else ("start", 7)
        shapes += [svg.stroke(cross, svg.INK, 1.5), svg.text("as drawn", across + shift, up - 5, anchor)]
    shapes.append(legend(entries))
    if not chart.only_if_maker_agrees:
        return svg.canvas(*size, "Payload against the offset of its centre", shapes)
    title = svg.text(chart_title(chart), size[0] / 2, 14, "middle", svg.RED, font_weight="bold")
    return svg.canvas(*size, chart_title(chart), title, tag("g", shapes, transform=f"translate(0 {_TITLE_HEIGHT})"))


def chart_file(chart: Chart, size: tuple[int, int] = _SIZE) -> str:
    """Return the chart as a file of its own, such as Qt shows. The workbench has about 400 by 300 pixels for it."""
    return chart_svg(chart, size).replace(
        "<svg ", '<svg xmlns="http://www.w3.org/2000/svg" font-family="Arial, sans-serif" ', 1
    )
