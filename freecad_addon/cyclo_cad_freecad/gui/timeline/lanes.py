"""Draws the tracks on one time scale. A click picks a block, its right edge can be dragged, and the scale scrubs."""

from __future__ import annotations

import html
import math
from collections.abc import Iterator
from typing import NamedTuple

from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.machine.timeline.tracks import Block, Track
from cyclo_cad.units import format_number
from cyclo_cad_freecad.gui.panel import COLOURS

_MOVE, _DWELL, _LOCKED, _LOCKED_DWELL, _PLAYHEAD = "#9cc3f0", "#e4ebf3", "#c9c9c9", "#e8e8e8", "#1f5fb4"
_INK, _EDGE = "#1c1c1c", "#6b7280"
_GRIP_PX, _MARGIN_PX, _LEAST_TICK_PX, _MOST_REPEATS = 4, 24, 60, 200
_WIDEST_LABEL_PX = 170


class Lane(NamedTuple):
    track: Track
    why_locked: str
    cycle_s: float  # that it shares with other axes
    is_short: bool


class Choice(NamedTuple):
    name: str  # of the track
    number: int | None = None  # of the move
    is_dwell: bool = False


class Lanes(QtWidgets.QWidget):
    picked = QtCore.Signal(object)  # a Choice
    stretched = QtCore.Signal(float)  # the chosen block's new duration
    scrubbed = QtCore.Signal(float)
    removal_asked = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__(objectName="lanes", mouseTracking=True, focusPolicy=QtCore.Qt.ClickFocus)
        self.lanes: list[Lane] = []
        self.span_s, self.time_s = 1.0, 0.0
        self.choice: Choice | None = None
        self._is_scrubbing = False
        self._stretching: Block | None = None
        self._end_s: float | None = None  # to which its edge is dragged

    def show_lanes(self, lanes: list[Lane], span_s: float) -> None:
        self.lanes, self.span_s = lanes, span_s or 1.0
        self.setMinimumHeight(round(self.top_of(len(lanes))) + 2)
        self.update()

    def x_of(self, time_s: float) -> float:
        return self._left + time_s / self.span_s * self._scale_px

    def box_of(self, row: int, block: Block) -> QtCore.QRectF:
        left, right = self.x_of(block.start_s), min(self.x_of(block.end_s), self.width())
        return QtCore.QRectF(left, self.top_of(row) + 2, max(right - left, 1.0), self._row_px - 4)

    @property
    def _row_px(self) -> int:
        return int(self.fontMetrics().height()) + 10

    @property
    def _left(self) -> float:
        widths = (self.fontMetrics().horizontalAdvance(lane.track.label) for lane in self.lanes)
        return float(min(max(widths, default=0), _WIDEST_LABEL_PX) + 14)

    @property
    def _scale_px(self) -> float:
        return max(float(self.width()) - self._left - _MARGIN_PX, 1.0)

    def top_of(self, row: int) -> float:
        return float(self.fontMetrics().height() + 4 + row * self._row_px)

    def _time_at(self, x: float) -> float:
        return (x - self._left) / self._scale_px * self.span_s

    def _step_s(self, least_px: float) -> float:
        """Return the smallest round time that is at least so wide."""
        least_s = least_px / self._scale_px * self.span_s
        decade = 10.0 ** math.floor(math.log10(least_s))
        return next(step for factor in (1, 2, 5, 10) if (step := factor * decade) >= least_s)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        with QtGui.QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            self._paint_scale(painter)
            for row, lane in enumerate(self.lanes):
                self._paint_lane(painter, row, lane)
            painter.setPen(QtGui.QPen(QtGui.QColor(_PLAYHEAD), 2))
            for time_s in (self.time_s, self._end_s):
                if time_s is not None:
                    painter.drawLine(QtCore.QLineF(self.x_of(time_s), 0, self.x_of(time_s), self.height()))

    def _paint_scale(self, painter: QtGui.QPainter) -> None:
        step_s, height = self._step_s(_LEAST_TICK_PX), self.top_of(0)
        painter.fillRect(QtCore.QRectF(0, 0, self.width(), height), self.palette().window())
        for time_s in (step_s * number for number in range(int(self.span_s / step_s + 1e-9) + 1)):
            x = self.x_of(time_s)
            painter.setPen(self.palette().mid().color())
            painter.drawLine(QtCore.QLineF(x, height - 3, x, self.height()))
            painter.setPen(self.palette().windowText().color())
            painter.drawText(QtCore.QRectF(x - 40, 0, 80, height - 2), QtCore.Qt.AlignCenter, f"{time_s:g} s")

    def _paint_lane(self, painter: QtGui.QPainter, row: int, lane: Lane) -> None:
        track, is_chosen = lane.track, bool(self.choice and self.choice.name == lane.track.name)
        heading = QtCore.QRectF(0, self.top_of(row), self._left - 4, self._row_px)
        if is_chosen:
            painter.fillRect(heading, self.palette().highlight())
        painter.setPen((self.palette().highlightedText() if is_chosen else self.palette().text()).color())
        self._write(painter, heading, track.label)
        for block in self._repeats(lane):
            painter.setPen(QtGui.QPen(QtGui.QColor(_EDGE), 1, QtCore.Qt.DotLine))
            painter.setBrush(
                QtGui.QBrush(QtGui.QColor(_MOVE), QtCore.Qt.NoBrush if block.is_dwell else QtCore.Qt.Dense5Pattern)
            )
            painter.drawRect(self.box_of(row, block))
        for block in (block for block in track.blocks if block.start_s < self.span_s):
            self._paint_block(painter, row, lane, block)
        rest = self.box_of(row, Block(track.length_s, self.span_s - track.length_s, 0, False, ""))
        painter.setPen(QtGui.QColor(COLOURS["inconclusive"]) if lane.is_short else self.palette().text().color())
        self._write(painter, rest, _remark(lane))

    def _paint_block(self, painter: QtGui.QPainter, row: int, lane: Lane, block: Block) -> None:
        box, is_chosen = self.box_of(row, block), self.choice == _choice_of(lane, block)
        move, dwell = (_LOCKED, _LOCKED_DWELL) if lane.why_locked else (_MOVE, _DWELL)
        painter.setBrush(QtGui.QColor(dwell if block.is_dwell else move))
        painter.setPen(QtGui.QPen(QtGui.QColor(_INK if is_chosen else _EDGE), 3 if is_chosen else 1))
        painter.drawRect(box.adjusted(1, 0, -2, 0) if is_chosen else box)
        painter.setPen(QtGui.QColor(_INK))
        texts = _captions(lane.track, block)
        fitting = (text for text in texts if self.fontMetrics().horizontalAdvance(text) < box.width() - 8)
        self._write(painter, box, next(fitting, "" if block.is_dwell or box.width() < 50 else texts[-1]))

    def _write(self, painter: QtGui.QPainter, box: QtCore.QRectF, text: str) -> None:
        shown = self.fontMetrics().elidedText(text, QtCore.Qt.ElideRight, int(box.width()) - 8)
        painter.drawText(box.adjusted(5, 0, 0, 0), QtCore.Qt.AlignVCenter | QtCore.Qt.TextSingleLine, shown)

    def _repeats(self, lane: Lane) -> Iterator[Block]:
        track = lane.track
        if track.has_positions and not lane.is_short:
            for run in range(1, min(math.ceil(self.span_s / track.length_s - 1e-6), _MOST_REPEATS)):
                yield from (block._replace(start_s=block.start_s + run * track.length_s) for block in track.blocks)

    def _lane_at(self, point: QtCore.QPointF) -> Lane | None:
        row = math.floor((point.y() - self.top_of(0)) / self._row_px)
        return self.lanes[row] if 0 <= row < len(self.lanes) else None

    def _block_at(self, lane: Lane, x: float) -> Block | None:
        return next((at for at in lane.track.blocks if at.start_s <= self._time_at(x) < at.end_s), None)

    def _edge_at(self, lane: Lane, x: float) -> Block | None:
        near = (block for block in lane.track.blocks if abs(self.x_of(block.end_s) - x) <= _GRIP_PX)
        return None if lane.why_locked else min(near, key=lambda at: abs(self.x_of(at.end_s) - x), default=None)

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        point = event.localPos()
        if event.button() != QtCore.Qt.LeftButton:
            return
        if (lane := self._lane_at(point)) is None:
            self._is_scrubbing = True
            self.mouseMoveEvent(event)
            return
        edge = self._edge_at(lane, point.x())
        block = edge or self._block_at(lane, point.x())
        choice = _choice_of(lane, block) if block and not lane.why_locked else Choice(lane.track.name)
        self.picked.emit(choice)
        self._stretching = edge if self.choice == choice else None

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        point = event.localPos()
        time_s = self._time_at(point.x())
        if self._is_scrubbing:
            self.scrubbed.emit(min(max(time_s, 0.0), self.span_s))
        elif block := self._stretching:
            if self._end_s is not None or abs(self.x_of(block.end_s) - point.x()) > 2 * _GRIP_PX:  # not a mere click
                step_s = self._step_s(_GRIP_PX)
                self._end_s = block.start_s + max(round((time_s - block.start_s) / step_s), 1) * step_s
                QtWidgets.QToolTip.showText(
                    self.mapToGlobal(point.toPoint()), f"{self._end_s - block.start_s:g} s", self
                )
                self.update()
        else:
            lane = self._lane_at(point)
            self.setCursor(
                QtCore.Qt.SizeHorCursor if lane and self._edge_at(lane, point.x()) else QtCore.Qt.ArrowCursor
            )
            self.setToolTip(f"<p>{html.escape(self._tip(lane, point.x()))}</p>")

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        block, end_s = self._stretching, self._end_s
        self._is_scrubbing, self._stretching, self._end_s = False, None, None
        if block and end_s is not None:
            self.stretched.emit(round(end_s - block.start_s, 9))
        self.update()

    def event(self, event: QtCore.QEvent) -> bool:
        """FreeCAD's own Delete would remove the selected parts."""
        is_key = event.type() in (QtCore.QEvent.ShortcutOverride, QtCore.QEvent.KeyPress)
        if not (is_key and event.key() == QtCore.Qt.Key_Delete):
            return bool(super().event(event))
        event.accept()
        if event.type() == QtCore.QEvent.KeyPress:
            self.removal_asked.emit()
        return True

    def _tip(self, lane: Lane | None, x: float) -> str:
        if lane is None:
            return "Drag here to move the machine through its cycle."
        block = self._block_at(lane, x)
        about = _captions(lane.track, block)[0] if block else f"{lane.track.length_s:g} s"
        return f"{lane.track.label}: {about}. {lane.why_locked}"


def _choice_of(lane: Lane, block: Block) -> Choice:
    return Choice(lane.track.name, block.number, block.is_dwell)


def _captions(track: Track, block: Block) -> list[str]:
    """The longest first."""
    time = f"{format_number(block.duration_s)} s"
    if track.origin == "another axis":
        return [f"With {track.leader}: {time}", f"With {track.leader}"] if not block.is_dwell else [time]
    if track.origin == "typed":
        return [f"{block.name}: {time}, typed", block.name]
    if block.is_dwell:
        return [f"Dwell {time}", time]
    if not block.travel:
        return [f"{block.name}: {time}", block.name]
    travel = f"{format_number(block.travel)} {track.plan.unit}"
    return [f"{block.name}: {travel} in {time}", f"{block.name}: {travel}", block.name]


def _remark(lane: Lane) -> str:
    if lane.is_short:
        return f"{format_number(lane.cycle_s - lane.track.length_s)} s short"
    return "" if lane.track.blocks else lane.why_locked or "No moves. Click here, then Add move or Add dwell."
