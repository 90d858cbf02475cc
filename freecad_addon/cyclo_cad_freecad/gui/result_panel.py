"""The live verdict, in a dock beside the 3D view."""

from __future__ import annotations

from html import unescape

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.checks.display import demand_and_limit, left_open, motor_reason, motor_title, requested
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.errors import quoted
from cyclo_cad.progress import Step
from cyclo_cad.units import percent
from cyclo_cad_freecad import live, statuses
from cyclo_cad_freecad.editing.covering import has_output_load, rest_of
from cyclo_cad_freecad.gui import background, cover
from cyclo_cad_freecad.gui.capacity_view import CapacityView
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.explanation import check_html, remarks_html
from cyclo_cad_freecad.gui.fit_view import FitView
from cyclo_cad_freecad.gui.ledger_view import LedgerView
from cyclo_cad_freecad.gui.panel import COLOURS, combo, plain_label, refill
from cyclo_cad_freecad.gui.result_plots import result_widget
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

DOCK_NAME = "CycloResults"
_PAGES = ("Checks", "Ledger", "Capacity")
_STATUS_COLOURS = {"pass": COLOURS["pass"], "fail": COLOURS["fail"]}


def show_results(key: str | None = None, page: str = "") -> None:
    window = FreeCADGui.getMainWindow()
    if (dock := window.findChild(QtWidgets.QDockWidget, DOCK_NAME)) is None:
        dock = QtWidgets.QDockWidget("Gearbox verdict", window, objectName=DOCK_NAME)
        scroll = QtWidgets.QScrollArea(widgetResizable=True, minimumWidth=430)
        scroll.setWidget(ResultPanel())
        dock.setWidget(scroll)
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
    dock.show()
    dock.raise_()
    panel = dock.widget().widget()
    if page:
        panel.tabs.setCurrentIndex(_PAGES.index(page))
    panel.follow(key)


class ResultPanel(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.evaluation: Evaluation | None = None
        self.key: str | None = None
        self.document_name: str | None = None
        self.banner = plain_label(name="verdict")
        self.motor = plain_label(name="motorStatus")
        self.progress = QtWidgets.QProgressBar(objectName="progress", visible=False)
        self.gearboxes = combo("gearboxes", [])
        self.checks = QtWidgets.QTreeWidget(objectName="checks", rootIsDecorated=False)
        self.checks.setHeaderLabels(["Check", "Utilisation", "Demand / limit"])
        self.checks.setItemDelegateForColumn(1, _Bar(self.checks))
        self.checks.header().setStretchLastSection(False)
        for column, mode in enumerate(("Stretch", "Fixed", "ResizeToContents")):
            self.checks.header().setSectionResizeMode(column, getattr(QtWidgets.QHeaderView, mode))
        self.problems = plain_label(name="problems")
        self.problems.setStyleSheet(f"color: {COLOURS['inconclusive']}; font-weight: bold")
        self.detail, self.remarks = (QtWidgets.QLabel(objectName=name, wordWrap=True) for name in ("detail", "remarks"))
        self.plots = QtWidgets.QVBoxLayout()
        self.cover = QtWidgets.QPushButton(cover.TITLE, objectName=cover.TITLE)
        self.coverable = plain_label(name="coverable")
        self.ledger, self.fits, self.capacity = LedgerView(), FitView(), CapacityView()
        self.tabs = QtWidgets.QTabBar(objectName="pages", expanding=False)
        self.pages = (self._checks_page(), self.ledger, self.capacity)
        for title in _PAGES:
            self.tabs.addTab(title)

        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self.gearboxes, self.banner, self.motor, self.progress, self.tabs):
            layout.addWidget(widget)
        for page in self.pages:
            layout.addWidget(page, 1)
        self._turn_to(0)
        self._fill()
        self.tabs.currentChanged.connect(self._turn_to)
        self.cover.clicked.connect(lambda: run_and_tell(lambda: cover.cover(self.key)))
        self.gearboxes.currentIndexChanged.connect(lambda index: run_and_tell(lambda: self._choose(index)))
        self.checks.currentItemChanged.connect(lambda *_: run_and_tell(self._explain))
        self.checks.itemClicked.connect(lambda item, _: self.fits.show_check(item.data(0, QtCore.Qt.UserRole)))
        self.timer = QtCore.QTimer(self, interval=0, singleShot=True)  # once for a burst of changes
        self.timer.timeout.connect(self.follow)
        self.tabs.currentChanged.connect(lambda _: self._reword())
        live.listeners.append(self.timer.start)
        background.watchers.append(self._show_progress)

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        self.timer.start()

    def _checks_page(self) -> QtWidgets.QWidget:
        page = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.problems, self.coverable, self.cover, self.checks, self.fits, self.detail):
            layout.addWidget(widget)
        layout.addLayout(self.plots)
        layout.addWidget(self.remarks)
        layout.addStretch()
        return page

    def _turn_to(self, index: int) -> None:
        """A stack of pages would be as tall as its tallest."""
        for at, page in enumerate(self.pages):
            page.setVisible(at == index)

    @property
    def verified(self) -> Verified | None:
        found = self.evaluation.gearboxes if self.evaluation else ()
        return next((one for one in found if one.drive.name == self.key), None)

    def follow(self, key: str | None = None) -> None:
        """Show the active document's status. While the panel is closed, nothing is explained."""
        if not (key or self.isVisible()):
            return
        document = FreeCAD.ActiveDocument
        if document and document.Name != self.document_name:  # the same key names another gearbox there
            self.document_name, self.key = document.Name, None
        status = document and live.status_of(document)
        evaluation = status.latest if status else None
        if evaluation is not self.evaluation or key:
            self.evaluation, self.key = evaluation, key or self.key
            self._fill()
        self.capacity.follow()
        stale = bool(status and status.stale)
        for widget in (self.gearboxes, self.checks, self.detail, self.cover, self.ledger, self.fits):
            widget.setEnabled(not stale)
        for index, one in enumerate(evaluation.gearboxes if evaluation else ()):
            self.gearboxes.setItemText(index, f"{one.label}: {'out of date' if stale else _standing(one.result)}")
        self.motor.setVisible(bool(self.motor.text()) and not stale)
        self._reword()
        if status and stale:
            next_step = "The new verdict follows." if status.is_due else "Recompute, or press Verify."
            self._announce(f"OUT OF DATE. {next_step}", "out of date")
        elif verified := self.verified:
            result = verified.result
            beside = (f"{heading}: {titles}" for heading, titles in left_open(result).items())
            self._announce("\n".join((f"{result.verdict.upper()}   {result.designation}", *beside)), result.verdict)
        else:
            self._announce((status and status.error) or "No gearbox has been verified here.", "out of date")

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
        titles = map(self.gearboxes.itemText, range(self.gearboxes.count()))
        rich = self.remarks.text() + self.detail.text() + self.fits.text()
        text = " ".join((*titles, self.motor.text(), self.problems.text(), unescape(rich)))
        spellings = (spelling for label in status.former_labels for spelling in (label, quoted(label)))
        if self.ledger.isVisible() or any(spelling in text for spelling in spellings):
            statuses.request(document)

    def _announce(self, text: str, verdict: str) -> None:
        if text == self.banner.text():  # a style sheet is slow to set, and a drag comes here for each step
            return
        self.banner.setText(text)
        self.banner.setStyleSheet(f"background: {COLOURS[verdict]}; color: white; font-weight: bold; padding: 7px")

    def _choose(self, index: int) -> None:
        if self.evaluation:
            self.follow(self.evaluation.gearboxes[index].drive.name)

    def _fill(self) -> None:
        found = self.evaluation.gearboxes if self.evaluation else ()
        if self.verified is None and self.evaluation and found:  # start with one that needs attention
            self.key = next(
                (one for one in found if one.result.verdict == self.evaluation.verdict), found[0]
            ).drive.name
        titles = {one.drive.name: f"{one.label}: {_standing(one.result)}" for one in found}
        refill(self.gearboxes, list(titles.values()), titles.get(self.key or "", ""))
        verified = self.verified
        problems = verified.result.case.open_items if verified else self.evaluation.problems if self.evaluation else ()
        self.problems.setText("\n".join(problems))
        self.problems.setVisible(bool(problems))
        self.remarks.setText(remarks_html(verified.result) if verified else "")
        self._fill_ledger()
        self.fits.set_gearbox(self.evaluation, verified)
        self._offer_cover()
        self._fill_motor(verified.result if verified else None)
        self._fill_checks(_shown_checks(verified.result) if verified else [])
        while item := self.plots.takeAt(0):
            item.widget().deleteLater()
        if verified and (plots := result_widget(verified)):
            self.plots.addWidget(plots)

    def _fill_motor(self, result: Result | None) -> None:
        motor = result.motor if result else None
        self.motor.setText(f"{motor_title(motor)}: {motor.status.upper()} ({motor_reason(motor)})" if motor else "")
        self.motor.setVisible(motor is not None)
        if motor:
            colour = COLOURS[motor.status]
            self.motor.setStyleSheet(f"border: 2px solid {colour}; color: {colour}; font-weight: bold; padding: 5px")

    def _fill_ledger(self) -> None:
        evaluation = self.evaluation
        self.ledger.set_evaluation(evaluation)
        unaccounted = sum(entry.kind == "unaccounted" for entry in evaluation.ledger.parts) if evaluation else 0
        self.tabs.setTabText(1, f"Ledger ({unaccounted} unaccounted for)" if unaccounted else "Ledger")

    def _offer_cover(self) -> None:
        evaluation, verified, count = self.evaluation, self.verified, 0
        status = live.status_of(FreeCAD.ActiveDocument) if evaluation else None
        is_current = status and not status.stale  # or it may name objects that are gone
        if is_current and evaluation and verified and has_output_load(verified):
            count = len(rest_of(evaluation, verified).parts)
        parts, them = ("1 part lacks", "it") if count == 1 else (f"{count} parts lack", "them")
        self.coverable.setText(f"{parts} a joint or a mass. If your loads fully stand for {them}:")
        for widget in (self.coverable, self.cover):
            widget.setVisible(count > 0)

    def _fill_checks(self, checks: list[Check]) -> None:
        self.checks.clear()
        for check in checks:
            figures = " / ".join(demand_and_limit(check))
            share = percent(check.utilisation)
            words = share if check.status in ("pass", "fail") and share != "-" else check.status.replace("_", " ")
            item = QtWidgets.QTreeWidgetItem(self.checks, [check.title, words, f"{figures} {check.unit}".strip()])
            item.setData(0, QtCore.Qt.UserRole, check.id)
            item.setToolTip(0, check.title)
            item.setData(1, QtCore.Qt.UserRole, min(check.utilisation or 0.0, 1.0))
            item.setData(1, QtCore.Qt.UserRole + 1, _STATUS_COLOURS.get(check.status, COLOURS["inconclusive"]))
            item.setTextAlignment(2, QtCore.Qt.AlignRight | QtCore.Qt.AlignVCenter)
        rows_height = len(checks) * self.checks.sizeHintForRow(0)
        self.checks.setFixedHeight(self.checks.header().sizeHint().height() + rows_height + 6)
        self.checks.setCurrentItem(self.checks.topLevelItem(0))
        self._explain()

    def _explain(self) -> None:
        item, verified = self.checks.currentItem(), self.verified
        by_id = {check.id: check for check in _shown_checks(verified.result)} if verified else {}
        check = by_id.get(item.data(0, QtCore.Qt.UserRole)) if item else None
        self.detail.setText(check_html(check, verified.loads.contributions(check)) if verified and check else "")
        self._reword()


def _standing(result: Result) -> str:
    """A motor that does not pass is seen without turning to its gearbox."""
    status = result.motor.status if result.motor else "pass"
    return result.verdict if status == "pass" else f"{result.verdict}, motor {status}"


def _shown_checks(result: Result) -> list[Check]:
    return [*requested(result), *(result.motor.checks if result.motor else ())]


class _Bar(QtWidgets.QStyledItemDelegate):
    """A bar that is full at the limit."""

    def paint(self, painter: QtGui.QPainter, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        box = QtCore.QRectF(option.rect).adjusted(2, 2, -2, -2)
        enabled = option.state & QtWidgets.QStyle.State_Enabled
        colour = QtGui.QColor(index.data(QtCore.Qt.UserRole + 1) if enabled else COLOURS["out of date"])
        painter.save()
        painter.fillRect(box, QtGui.QColor("#eceef1"))
        filled = box.adjusted(0, 0, (index.data(QtCore.Qt.UserRole) - 1) * box.width(), 0)
        painter.fillRect(filled, QtGui.QColor.fromHslF(max(colour.hslHueF(), 0), colour.hslSaturationF(), 0.68))
        painter.setPen(QtGui.QColor("black"))
        painter.drawText(box, QtCore.Qt.AlignCenter, index.data())
        painter.restore()

    def sizeHint(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> QtCore.QSize:
        return QtCore.QSize(100, option.fontMetrics.height() + 6)
