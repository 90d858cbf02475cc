"""A small line plot. FreeCAD's builds do not all have a plotting library."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.units import format_number
from cyclo_cad_freecad.gui.panel import COLOURS

_LINE_COLOURS = ("#1f6fd0", "#d07a1f", "#2e9d62")
_MOST_POINTS = 2000


class Plot(QtWidgets.QWidget):
    def __init__(self, title: str, x_unit: str = "s") -> None:
        super().__init__(minimumHeight=105)
        self.title, self.x_unit = title, x_unit
        self.lines: list[np.ndarray] = []
        self.levels: Sequence[tuple[float, str]] = ()

    def show_lines(
        self, lines: Sequence[tuple[ArrayLike, ArrayLike]], levels: Sequence[tuple[float, str]] = ()
    ) -> None:
        """Draw each (xs, ys), and a dashed line with its label at each level."""
        self.lines = [_thinned(points) for line in lines if len(points := np.column_stack(line))]
        self.levels = levels
        self.update()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        with QtGui.QPainter(self) as painter:
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            line = self.fontMetrics().height()
            frame = QtCore.QRectF(self.rect()).adjusted(3.2 * line, 1.4 * line, -4, -1.2 * line)
            painter.setPen(self.palette().windowText().color())
            painter.drawText(QtCore.QPointF(frame.left(), line), self.title)
            if self.lines:
                self._paint_data(painter, frame, line)

    def _paint_data(self, painter: QtGui.QPainter, frame: QtCore.QRectF, line: int) -> None:
        xs, ys = np.vstack(self.lines).T
        heights = [0.0, ys.min(), ys.max(), *(level for level, _ in self.levels)]
        left, right, low, high = xs.min(), xs.max(), min(heights), max(heights)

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
        for level, label in self.levels:
            painter.drawLine(at(left, level), at(right, level))
            above = QtCore.QRectF(frame.left(), at(left, level).y() - line, frame.width(), line)
            painter.drawText(above, QtCore.Qt.AlignRight, label)
        for index, points in enumerate(self.lines):
            painter.setPen(QtGui.QPen(QtGui.QColor(_LINE_COLOURS[index % len(_LINE_COLOURS)]), 2))
            painter.drawPolyline([at(x, y) for x, y in points.tolist()])


def steps(durations: ArrayLike, values: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the line of values that each hold for a time."""
    return np.repeat(np.concatenate([[0], np.cumsum(durations)]), 2)[1:-1], np.repeat(values, 2)


def _thinned(points: np.ndarray) -> np.ndarray:
    """Keep the lowest and the highest of each stretch, so that no peak is lost."""
    if len(points) <= _MOST_POINTS:
        return points
    stretches = np.array_split(points, _MOST_POINTS // 2)
    return np.vstack([part[sorted((part[:, 1].argmin(), part[:, 1].argmax()))] for part in stretches])
