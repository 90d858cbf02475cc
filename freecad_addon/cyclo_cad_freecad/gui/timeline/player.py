"""Play, pause and scrub."""

from __future__ import annotations

import time
from collections.abc import Callable

from PySide import QtCore, QtWidgets

from cyclo_cad_freecad.gui.panel import combo

_FRAME_MS = 25
_SPEEDS = {"Full speed": 1.0, "Half speed": 0.5, "One tenth": 0.1, "Ten times": 10.0}


class Player(QtWidgets.QWidget):
    """It keeps to the clock, so a slow view drops frames and does not slow the machine."""

    def __init__(self, show_at: Callable[[float], object], show_as_drawn: Callable[[], object]) -> None:
        super().__init__()
        self.time_s, self.total_s, self._show_at, self._since = 0.0, 0.0, show_at, 0.0
        self.button = QtWidgets.QPushButton("Play", objectName="Play")
        self.as_drawn = QtWidgets.QPushButton("As drawn", objectName="As drawn")
        self.as_drawn.setToolTip("Stops, and shows the document's own parts again")
        self.speed, self.clock = combo("speed", list(_SPEEDS)), QtWidgets.QLabel(objectName="clock")
        self.speed.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
        self.clock.setMinimumWidth(self.fontMetrics().horizontalAdvance("00.00 of 00.00 s"))
        self.timer = QtCore.QTimer(self, interval=_FRAME_MS)
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.button, self.as_drawn, self.speed, self.clock):
            layout.addWidget(widget)
        self.button.clicked.connect(lambda: self.pause() if self.timer.isActive() else self.play())
        self.as_drawn.clicked.connect(lambda: show_as_drawn())
        self.timer.timeout.connect(self._advance)

    def set_total(self, total_s: float) -> None:
        self.total_s = total_s
        self.set_time(self.time_s)
        self.button.setEnabled(total_s > 0)

    def set_time(self, time_s: float) -> None:
        self.time_s = min(time_s, self.total_s)
        self.clock.setText(f"{self.time_s:.2f} of {self.total_s:.2f} s")

    def play(self) -> None:
        if self._show_at(self.time_s):
            self._since = time.monotonic()
            self.button.setText("Pause")
            self.timer.start()

    def pause(self) -> None:
        self.timer.stop()
        self.button.setText("Play")

    def _advance(self) -> None:
        before, self._since = self._since, time.monotonic()
        passed_s = (self._since - before) * _SPEEDS[self.speed.currentText()]
        if not (self.total_s and self._show_at((self.time_s + passed_s) % self.total_s)):
            self.pause()
