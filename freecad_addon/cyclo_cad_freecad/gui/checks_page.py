"""The result panel's page on one gearbox: its findings, its checks with their numbers, and its plots."""

from __future__ import annotations

from html import unescape

from PySide import QtCore, QtWidgets

from cyclo_cad.checks.display import demand_and_limit, left_open, motor_reason, motor_title, requested
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.machine.fit.check import FIT
from cyclo_cad_freecad.gui import fit_place, ghost
from cyclo_cad_freecad.gui.bars import WIDEST, bar_of
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.explanation import check_html, remarks_html
from cyclo_cad_freecad.gui.findings_view import FindingsView
from cyclo_cad_freecad.gui.panel import COLOURS, button_row, combo, plain_label, refill
from cyclo_cad_freecad.gui.result_plots import plots_of
from cyclo_cad_freecad.gui.tables import Table, set_bar
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified


class ChecksPage(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.verified: Verified | None = None
        self.shown: list[Check] = []
        self.motor, self.left_open = plain_label(name="motorStatus"), plain_label(name="leftOpen")
        self.findings = FindingsView()
        self.checks = Table("checks", ["Check", "Utilisation", "Demand / limit"], ["", WIDEST, "8888 / 8888 rpm"])
        self.detail, self.remarks = (
            QtWidgets.QLabel(objectName=name, wordWrap=True, textFormat=QtCore.Qt.RichText)
            for name in ("detail", "remarks")
        )
        self.poses, self.plots = _Poses(), QtWidgets.QVBoxLayout()
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.motor, self.findings, self.checks, self.left_open, self.poses, self.detail):
            layout.addWidget(widget)
        layout.addLayout(self.plots)
        layout.addWidget(self.remarks)
        layout.addStretch()
        self.checks.currentItemChanged.connect(lambda *_: run_and_tell(self._explain))
        self.checks.itemClicked.connect(lambda *_: run_and_tell(self._show_place))

    def fill(self, evaluation: Evaluation | None, verified: Verified | None) -> None:
        self.verified, result = verified, verified.result if verified else None
        self.findings.fill(evaluation, verified)
        self._fill_motor(result)
        self.poses.fill(verified)
        self._fill_checks([*requested(result), *(result.motor.checks if result.motor else ())] if result else [])
        own = left_open(result) if result else {}
        is_as_others = not evaluation or all(left_open(one.result) == own for one in evaluation.gearboxes)
        lines = () if is_as_others else own.items()  # the verdict has those of all gearboxes
        self.left_open.setText("\n".join(f"{heading}: {titles}" for heading, titles in lines))
        self.left_open.setVisible(bool(lines))
        self.remarks.setText(remarks_html(verified) if verified else "")
        while item := self.plots.takeAt(0):
            item.widget().deleteLater()
        for plot in plots_of(verified) if verified else ():
            self.plots.addWidget(plot)

    def set_stale(self, is_stale: bool) -> None:
        self.setEnabled(not is_stale)
        self.motor.setVisible(bool(self.motor.text()) and not is_stale)

    def text(self) -> str:
        return " ".join((self.motor.text(), self.findings.text(), unescape(self.remarks.text() + self.detail.text())))

    def _fill_motor(self, result: Result | None) -> None:
        motor = result.motor if result else None
        self.motor.setText(f"{motor_title(motor)}: {motor.status.upper()} ({motor_reason(motor)})" if motor else "")
        self.motor.setVisible(motor is not None)
        if motor:
            self.motor.setStyleSheet(f"border: 2px solid {COLOURS[motor.status]}; padding: 3px")

    def _fill_checks(self, checks: list[Check]) -> None:
        self.shown = checks
        with QtCore.QSignalBlocker(self.checks):
            self.checks.clear()
            for check in checks:
                words, bar = bar_of(check)
                has_figures = check.demand is not None or check.limit is not None
                figures = f"{' / '.join(demand_and_limit(check))} {check.unit}".strip() if has_figures else ""
                item = QtWidgets.QTreeWidgetItem(self.checks, [check.title, words, figures])
                item.setTextAlignment(2, QtCore.Qt.AlignRight)
                set_bar(item, 1, bar)
            self.checks.setCurrentItem(self.checks.topLevelItem(0))
        self.checks.setVisible(bool(checks))
        self.checks.fit()
        self._explain()

    @property
    def _chosen(self) -> Check | None:
        row = self.checks.currentIndex().row()
        return self.shown[row] if row >= 0 else None

    def _explain(self) -> None:
        check, verified = self._chosen, self.verified
        self.detail.setText(check_html(check, verified) if verified and check else "")
        if check:
            self.poses.which.setCurrentText(check.title)  # if a pose decides it

    def _show_place(self) -> None:
        if (check := self._chosen) and check.id == FIT:
            self.findings.open_fit()
        else:
            fit_place.hide()


class _Poses(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.verified: Verified | None = None
        self.posed: list[Check] = []
        self.which = combo("posed check", [])
        row = button_row({"Show worst pose": self._show, "Hide": ghost.hide_pose})
        row.insertWidget(0, self.which, 1)
        row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(row)

    def fill(self, verified: Verified | None) -> None:
        self.verified, self.posed = verified, ghost.posed_checks(verified) if verified else []
        refill(self.which, [check.title for check in self.posed], "")
        self.setVisible(bool(self.posed))

    def _show(self) -> None:
        if self.verified and self.posed:
            ghost.show_pose(self.verified, self.posed[self.which.currentIndex()])
