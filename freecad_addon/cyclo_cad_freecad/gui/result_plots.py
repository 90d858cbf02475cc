"""Torque, speed and moment over the cycle against their limits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Result
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad_freecad.gui.plot import Plot, steps
from cyclo_cad_freecad.reading.evaluation import Verified


class _Curve(NamedTuple):
    check_id: str  # whose limit is drawn
    title: str
    line: tuple[Array, Array]


def plots_of(verified: Verified) -> Iterator[Plot]:
    for curve in _curves(verified):
        plot = Plot(curve.title)
        plot.setObjectName(f"{curve.check_id} plot")
        plot.show_lines([curve.line], _levels(verified.result, curve))
        yield plot


def _curves(verified: Verified) -> Iterator[_Curve]:
    result, moments = verified.result, verified.loads.worst.moment_curve
    point = OperatingPoint(result.gearbox, result.case)
    if not (cycle := point.cycle):
        return

    def line(values: Array) -> tuple[Array, Array]:
        return (moments[0], values) if moments else steps(cycle.durations_s, values)

    yield _Curve("peak_torque", "Output torque in Nm", line(cycle.output_torques_nm(point.ratio.number)))
    yield _Curve("max_speed", "Input speed in rpm", line(cycle.input_speeds_rpm(point.ratio.number)))
    worst_nm = next((check.demand for check in result.checks if check.id == "output_moment"), None)
    if worst_nm is not None and moments:
        coupling, shock = point.output_factors
        yield _Curve("output_moment", "Tilting moment in Nm", line(moments[1] * coupling.number * shock.number))
    elif worst_nm is not None:
        at_worst = np.full(len(cycle.durations_s), worst_nm)
        yield _Curve("output_moment", "Worst tilting moment in Nm", line(at_worst))


def _levels(result: Result, curve: _Curve) -> list[tuple[float, str]]:
    limit = next((check.limit for check in result.checks if check.id == curve.check_id), None)
    if limit is None:
        return []
    return [(limit, f"limit {format_number(limit)}"), *([(-limit, "")] if curve.line[1].min() < 0 else [])]
