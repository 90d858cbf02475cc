"""A small line plot. FreeCAD's builds do not all have a plotting library."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.units import format_number, without_noise
from cyclo_cad_freecad.gui.panel import COLOURS

_LINE_COLOURS = ("#1f6fd0", "#d07a1f", "#2e9d62")
_STRETCHES = 500  # more than a plot has pixels
_FURTHEST_LEVEL = 2.5  # in heights of the curve. A level beyond that would flatten it, and is only named


class Plot(QtWidgets.QWidget):
    def __init__(self, title: str, x_unit: str = "s") -> None:
        super().__init__(minimumHeight=120)
        self.title, self.x_unit = title, x_unit
        self.lines: list[np.ndarray] = []
        self.levels: Sequence[tuple[float, str]] = ()

    def show_lines(
        self, lines: Sequence[tuple[ArrayLike, ArrayLike]], levels: Sequence[tuple[float, str]] = ()
    ) -> None:
        """Draw each (xs, ys), and a dashed line at each level that is near enough. The labels follow the title."""
        self.lines = [_thinned(points) for line in lines if len(points := np.column_stack(line))]
        self.levels = levels
        self.update()

    @property
    def heights(self) -> tuple[float, float]:
        """The ends of the vertical scale."""
        ys = np.vstack(self.lines)[:, 1]
        ends = [0.0, without_noise(float(ys.min())), without_noise(float(ys.max()))]
        reach = _FURTHEST_LEVEL * max(map(abs, ends)) or math.inf
        ends += [level for level, _ in self.levels if abs(level) <= reach]
        return min(ends), max(ends)

    @property
    def caption(self) -> str:
        low, high = self.heights
        labels = (label if low <= at <= high else f"{label}, off the scale" for at, label in self.levels if label)
        return "; ".join(labels)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        with QtGui.QPainter(self) as painter:
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            painter.fillRect(self.rect(), QtGui.QColor("white"))  # so that its colours suit any style
            painter.setPen(QtGui.QColor("black"))
            painter.drawText(QtCore.QRectF(self.rect()).adjusted(4, 2, -4, 0), QtCore.Qt.AlignLeft, self.title)
            if self.lines:
                self._paint_data(painter)

    def _paint_data(self, painter: QtGui.QPainter) -> None:
        metrics, xs, (low, high) = self.fontMetrics(), np.vstack(self.lines)[:, 0], self.heights
        line, left, right = metrics.height(), xs.min(), xs.max()
        margin = max(metrics.horizontalAdvance(text) for text in ("-8888", format_number(low), format_number(high)))
        frame = QtCore.QRectF(self.rect()).adjusted(margin + 8, 1.7 * line, -6, -1.3 * line)

        def at(x: float, y: float) -> QtCore.QPointF:
            across, up = (x - left) / (right - left or 1), (y - low) / (high - low or 1)
            return QtCore.QPointF(frame.left() + across * frame.width(), frame.bottom() - up * frame.height())

        for y in {low, high}:
            box = QtCore.QRectF(0, at(left, y).y() - line / 2, frame.left() - 4, line)
            painter.drawText(box, QtCore.Qt.AlignRight, format_number(y))
        below = QtCore.QRectF(frame.left(), frame.bottom() + 2, frame.width(), line)
        painter.drawText(below, QtCore.Qt.AlignLeft, format_number(left))
        painter.drawText(below, QtCore.Qt.AlignRight, f"{format_number(right)} {self.x_unit}")
        painter.setPen(QtGui.QColor("#9aa0a6"))
        painter.drawLine(frame.topLeft(), frame.bottomLeft())
        painter.drawLine(at(left, 0), at(right, 0))
        painter.setPen(QtGui.QPen(QtGui.QColor(COLOURS["fail"]), 1, QtCore.Qt.DashLine))
        painter.drawText(QtCore.QRectF(self.rect()).adjusted(4, 2, -6, 0), QtCore.Qt.AlignRight, self.caption)
        for level in (level for level, _ in self.levels if low <= level <= high):
            painter.drawLine(at(left, level), at(right, level))
        for index, points in enumerate(self.lines):
            painter.setPen(QtGui.QPen(QtGui.QColor(_LINE_COLOURS[index % len(_LINE_COLOURS)]), 2))
            painter.drawPolyline([at(x, y) for x, y in points.tolist()])


def steps(durations: ArrayLike, values: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the line of values that each hold for a time."""
    return np.repeat(np.concatenate([[0], np.cumsum(durations)]), 2)[1:-1], np.repeat(values, 2)


def _thinned(points: np.ndarray) -> np.ndarray:
    """Keep both ends, the lowest and the highest of each stretch of time, so that no pause and no peak is lost."""
    if len(points) <= 4 * _STRETCHES:
        return points
    edges = np.linspace(points[0, 0], points[-1, 0], _STRETCHES + 1)[1:-1]
    stretches = filter(len, np.split(points, np.searchsorted(points[:, 0], edges)))
    return np.vstack([at[np.unique([0, at[:, 1].argmin(), at[:, 1].argmax(), len(at) - 1])] for at in stretches])
