"""Torque, speed and moment over the cycle against their limits, and the buttons that show a worst pose."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide import QtWidgets

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad_freecad.gui import ghost
from cyclo_cad_freecad.gui.panel import button_row, combo
from cyclo_cad_freecad.gui.plot import Plot, steps
from cyclo_cad_freecad.reading.evaluation import Verified


class _Curve(NamedTuple):
    check_id: str  # whose limit is drawn
    title: str
    line: tuple[Array, Array]


def result_widget(verified: Verified) -> QtWidgets.QWidget | None:
    curves, posed = list(_curves(verified)), ghost.posed_checks(verified)
    if not curves and not posed:
        return None
    widget = QtWidgets.QWidget(objectName="motion")
    layout = QtWidgets.QVBoxLayout(widget)
    layout.setContentsMargins(0, 0, 0, 0)
    if posed:
        layout.addLayout(_pose_row(verified, posed))
    for curve in curves:
        plot = Plot(curve.title)
        plot.setObjectName(f"{curve.check_id} plot")
        plot.show_lines([curve.line], _levels(verified.result, curve))
        layout.addWidget(plot)
    return widget


def _pose_row(verified: Verified, checks: list[Check]) -> QtWidgets.QHBoxLayout:
    which = combo("posed check", [check.title for check in checks], checks[0].title)
    row = button_row(
        {"Show worst pose": lambda: ghost.show_pose(verified, checks[which.currentIndex()]), "Hide": ghost.hide_pose}
    )
    row.insertWidget(0, which, 1)
    return row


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
