"""The live verdict, in a dock beside the 3D view."""

from __future__ import annotations

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.errors import quoted
from cyclo_cad.progress import Step
from cyclo_cad_freecad import live, statuses
from cyclo_cad_freecad.gui import background
from cyclo_cad_freecad.gui.capacity_view import CapacityView
from cyclo_cad_freecad.gui.checks_page import ChecksPage
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.ledger_view import LedgerView
from cyclo_cad_freecad.gui.overview import DOCUMENT, Overview, verdict_text
from cyclo_cad_freecad.gui.panel import COLOURS, plain_label
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

DOCK_NAME = "CycloResults"
_PAGES = ("Checks", "Ledger", "Capacity")
_WIDTH = 64  # characters


def show_results(key: str | None = None, page: str = "") -> None:
    window = FreeCADGui.getMainWindow()
    if (dock := window.findChild(QtWidgets.QDockWidget, DOCK_NAME)) is None:
        dock = QtWidgets.QDockWidget("Gearbox verdict", window, objectName=DOCK_NAME)
        dock.setWidget(ResultPanel())
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
    dock.show()
    dock.raise_()
    panel = dock.widget()
    if page:
        panel.tabs.setCurrentIndex(_PAGES.index(page))
    panel.follow(key)


class ResultPanel(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumWidth(max(440, _WIDTH * self.fontMetrics().averageCharWidth()))
        self.evaluation: Evaluation | None = None
        self.key: str | None = None
        self.document_id: tuple[str, str] | None = None  # a closed document's name is given out again
        self.is_stale = False
        self.banner = plain_label(name="verdict")
        self.progress = QtWidgets.QProgressBar(objectName="progress", visible=False)
        self.overview = Overview()
        self.checks, self.ledger, self.capacity = ChecksPage(), LedgerView(), CapacityView()
        self.tabs = QtWidgets.QTabBar(objectName="pages", expanding=False, drawBase=False)
        self.pages = QtWidgets.QStackedWidget()
        for title, page in zip(_PAGES, (_scrolling(self.checks), self.ledger, _scrolling(self.capacity)), strict=True):
            self.tabs.addTab(title)
            self.pages.addWidget(page)

        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        for widget in (self.banner, self.progress, self.overview, self.tabs):
            layout.addWidget(widget)
        layout.addWidget(self.pages, 1)
        self._fill()
        self.tabs.currentChanged.connect(self.pages.setCurrentIndex)
        self.overview.currentItemChanged.connect(lambda *_: run_and_tell(self._choose))
        self.overview.itemClicked.connect(lambda *_: self.tabs.setCurrentIndex(0))
        for signal in (self.tabs.currentChanged, self.checks.checks.currentItemChanged):
            signal.connect(lambda *_: self._reword())
        self.timer = QtCore.QTimer(self, interval=0, singleShot=True)  # once for a burst of changes
        self.timer.timeout.connect(self.follow)
        live.listeners.append(self.timer.start)
        background.watchers.append(self._show_progress)

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        self.timer.start()

    @property
    def verified(self) -> Verified | None:
        found = self.evaluation.gearboxes if self.evaluation else ()
        return next((one for one in found if one.drive.name == self.key), None)

    def follow(self, key: str | None = None) -> None:
        """Show the active document's status. While the panel is closed, nothing is explained."""
        if not (key or self.isVisible()):
            return
        document = FreeCAD.ActiveDocument
        if document and (document.Name, document.Uid) != self.document_id:  # the same key names another gearbox there
            self.document_id, self.key = (document.Name, document.Uid), None
        status = document and live.status_of(document)
        evaluation, is_stale = status.latest if status else None, bool(status and status.stale)
        is_new = evaluation is not self.evaluation or key
        if is_new or is_stale != self.is_stale:
            self.evaluation, self.key, self.is_stale = evaluation, key or self.key, is_stale
            self.overview.fill(evaluation, is_stale)
            if is_new:
                self._fill()
            self.overview.mark(self.key)
        self.capacity.follow()
        self.checks.set_stale(is_stale)
        for widget in (self.overview, self.ledger):
            widget.setEnabled(not is_stale)
        self._reword()
        if status and is_stale:
            next_step = "The new verdict follows." if status.is_due else "Recompute, or press Verify."
            self._announce(f"OUT OF DATE. {next_step}", "out of date")
        elif evaluation and evaluation.gearboxes:
            self._announce(verdict_text(evaluation), evaluation.verdict)
        else:
            self._announce((status and in_words(status.error)) or "No gearbox has been verified here.", "out of date")

    def _show_progress(self, step: Step | None) -> None:
        if step:
            self.progress.setRange(0, max(step.total, 1))
            self.progress.setValue(step.done)
            self.progress.setFormat(step.title)
        status = FreeCAD.ActiveDocument and live.status_of(FreeCAD.ActiveDocument)
        self.progress.setVisible(bool(step and status and status.stale and status.is_due))

    def _reword(self) -> None:
        """After a rename, the result is made again only if a former label is on show."""
        document = FreeCAD.ActiveDocument
        if not ((status := document and live.status_of(document)) and status.former_labels and self.isVisible()):
            return
        labels = (verified.label for verified in (self.evaluation.gearboxes if self.evaluation else ()))
        text = " ".join((*labels, self.checks.text()))
        spellings = (spelling for label in status.former_labels for spelling in (label, quoted(label)))
        if self.ledger.isVisible() or any(spelling in text for spelling in spellings):
            statuses.request(document)

    def _announce(self, text: str, verdict: str) -> None:
        if text == self.banner.text():  # a style sheet is slow to set, and a drag comes here for each step
            return
        self.banner.setText(text)
        self.banner.setStyleSheet(f"background: {COLOURS[verdict]}; color: white; font-weight: bold; padding: 5px")

    def _choose(self) -> None:
        self.key = self.overview.key
        self.checks.fill(self.evaluation, self.verified)
        self._reword()

    def _fill(self) -> None:
        evaluation = self.evaluation
        if evaluation and self.verified is None and not (self.key == DOCUMENT and evaluation.problems):
            self.key = _most_urgent(evaluation)
        self.checks.fill(evaluation, self.verified)
        self.ledger.set_evaluation(evaluation)
        unaccounted = sum(entry.kind == "unaccounted" for entry in evaluation.ledger.parts) if evaluation else 0
        self.tabs.setTabText(1, f"Ledger ({unaccounted} unaccounted for)" if unaccounted else "Ledger")


def _most_urgent(evaluation: Evaluation) -> str:
    """Return the key of the first row that has the document's verdict."""
    keys = (one.drive.name for one in evaluation.gearboxes if one.result.verdict == evaluation.verdict)
    return next(keys, DOCUMENT)


def _scrolling(page: QtWidgets.QWidget) -> QtWidgets.QScrollArea:
    area = QtWidgets.QScrollArea(widgetResizable=True, frameShape=QtWidgets.QFrame.NoFrame)
    area.setWidget(page)
    return area
