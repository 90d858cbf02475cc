"""Makes each bill of materials again once its document's verdict holds, while the user works on."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

import FreeCAD
from PySide import QtCore, QtWidgets

from cyclo_cad.progress import Stopped, reported_to
from cyclo_cad_freecad import statuses
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui import background

_RETRY_MS = 20


class _Turns(background.Turns):
    def hand_over(self) -> None:
        """The results panel would take a step that it is told of for an evaluation's."""
        QtWidgets.QApplication.processEvents()


class _Maker:
    def __init__(self) -> None:
        self.timer = QtCore.QTimer(singleShot=True)
        self.timer.timeout.connect(self._tick)
        self._is_running = False

    def wake(self) -> None:
        self.timer.start(0)

    def _tick(self) -> None:
        if self._is_running or not (document := _due()):
            return
        if background.is_busy() or background.is_held():
            self.timer.start(_RETRY_MS)
        elif statuses.by_document[document.Name].former_labels:
            statuses.request(document)
        else:
            self._is_running = True
            try:
                with suppress(Stopped), reported_to(_Turns()):
                    statuses.make_bill(document)
            finally:
                self._is_running = False
            self.wake()


@cache
def start() -> None:
    statuses.board.defers_bills = True
    statuses.listeners.append(_Maker().wake)


def _due() -> Document | None:
    return next(filter(statuses.lacks_bill, FreeCAD.listDocuments().values()), None)
