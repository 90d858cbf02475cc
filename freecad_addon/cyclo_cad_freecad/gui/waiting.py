"""Work that a command needs before it can go on. If it takes long, it shows its progress and can be stopped."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import FreeCADGui
from PySide import QtCore, QtWidgets

from cyclo_cad.progress import Stopped, reported_to
from cyclo_cad_freecad import live, statuses
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui import background

if TYPE_CHECKING:
    from cyclo_cad_freecad.reading.evaluation import Evaluation

PATIENCE_S = 0.25


class _Waiting(background.Turns):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.title, self.started = title, time.monotonic()
        self.dialog: QtWidgets.QProgressDialog | None = None

    @property
    def is_stopped(self) -> bool:
        return bool(self.dialog and self.dialog.wasCanceled())

    def hand_over(self) -> None:
        if time.monotonic() - self.started < PATIENCE_S:  # no dialog keeps the user from editing yet
            QtWidgets.QApplication.processEvents(QtCore.QEventLoop.ExcludeUserInputEvents)
            return
        self.dialog = self.dialog or _dialog(self.title)
        self.dialog.setLabelText(self.step.title)
        self.dialog.setMaximum(self.step.total)
        self.dialog.setValue(self.step.done)
        QtWidgets.QApplication.processEvents()
        if self.is_stopped:
            raise Stopped


@contextmanager
def waiting(title: str, document: Document) -> Iterator[None]:
    """Raises Stopped if the user stops the block. The document is then left alone until it changes."""
    listener = _Waiting(title)
    try:
        with background.held(), reported_to(listener):
            yield
    finally:
        if listener.is_stopped:
            statuses.halt(document)
        if listener.dialog:
            listener.dialog.hide()
            listener.dialog.deleteLater()


def current(document: Document) -> Evaluation:
    with waiting("Verify", document):
        return live.current(document)


def _dialog(title: str) -> QtWidgets.QProgressDialog:
    dialog = QtWidgets.QProgressDialog("", "Stop", 0, 0, FreeCADGui.getMainWindow())
    dialog.setObjectName("CycloProgress")
    dialog.setWindowTitle(title)
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.setMinimumWidth(360)
    dialog.show()
    return dialog
