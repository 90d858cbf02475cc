"""The chart of payload against its offset, as SVG that works in a page and by itself."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from cyclo_cad.machine.capacity.figures import Chart
from cyclo_cad.report import svg
from cyclo_cad.report.markup import Content, Markup, tag
from cyclo_cad.report.plot import axes_for, grid

_SIZE = (680, 380)


def chart_svg(chart: Chart, size: tuple[int, int] = _SIZE) -> Markup:
    """Curves of equal mass, with the distance along the flange's axis to the right and that from it upwards."""
    lines = [np.array([(at.along_mm, at.across_mm) for at in curve.points]) for curve in chart.curves]
    shown = np.vstack([*lines, *([chart.stated_mm] if chart.stated_mm else [])])
    x, y = axes_for(1.02 * shown[:, 0], shown[:, 1], size)
    shapes: list[Content] = [grid(x, y, "Along the flange's axis (mm)", "From the flange's axis (mm)")]
    for curve, line, colour in zip(chart.curves, lines, cycle((svg.RED, svg.AMBER, svg.GREEN, svg.BLUE))):
        points = np.column_stack([x.at(line[:, 0]), y.at(line[:, 1])])
        shapes += [svg.stroke([points], colour, 2), [tag("circle", cx=a, cy=b, r=2.5, fill=colour) for a, b in points]]
        across, up = points[len(points) // 2]
        shapes.append(svg.text(f"{curve.mass_kg:g} kg", across + 5, up - 5, colour=colour, font_weight="bold"))
    return svg.canvas(*size, "Payload against the offset of its centre", shapes)


def chart_file(chart: Chart, size: tuple[int, int] = _SIZE) -> str:
    """Return the chart as a file of its own, such as Qt shows. The workbench has about 400 by 300 pixels for it."""
    return chart_svg(chart, size).replace(
        "<svg ", '<svg xmlns="http://www.w3.org/2000/svg" font-family="Arial, sans-serif" ', 1
    )
