"""The chart of payload against offset: for a few masses, how far from the flange the payload's centre may be."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from cyclo_cad.machine.capacity.edges import Line
from cyclo_cad.machine.capacity.figures import Chart, ChartPoint, Curve
from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.capacity.trials import Trial


def chart_of(carried: Carried, judge: Callable[..., Trial], top_kg: float) -> Chart | None:
    frame, name = carried.flange
    curves = []
    for mass in (top_kg, top_kg / 2):
        points = []
        for angle in (0, math.pi / 4, math.pi / 2):
            way = frame[:3, :3] @ [math.sin(angle), 0, math.cos(angle)]

            def trial(mm: float, mass: float = mass, way: np.ndarray = way) -> Trial:
                return judge(mass, frame[:3, 3] + way * mm / 1000)

            line = Line(trial, 1, 3000)
            line.tried(100)
            if edge := line.top():
                centre = tuple((1000 * frame[:3, 3] + way * edge.value).tolist())
                limit = edge.limit
                points.append(ChartPoint(edge.value * math.cos(angle), edge.value * math.sin(angle), centre, limit))
        curves += [Curve(mass, tuple(points))] if points else []
    x, y, z = 1000 * (carried.unit.centre_m - frame[:3, 3]) @ frame[:3, :3]
    at, axis = tuple((1000 * frame[:3, 3]).tolist()), tuple(frame[:3, 2].tolist())
    return Chart(name, at, axis, (float(z), float(np.hypot(x, y))), tuple(curves)) if curves else None
