"""The findings, one line for each cause. A click opens a line, shows what it is about and offers the remedies."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.machine.causes import Cause, Point
from cyclo_cad.machine.finding_list import Level, Line, finding_lines
from cyclo_cad.machine.model import FitFinding
from cyclo_cad_freecad.gui import fit_place
from cyclo_cad_freecad.gui.command import require_no_dialog, run_and_tell
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import COLOURS
from cyclo_cad_freecad.gui.remedies import remedies
from cyclo_cad_freecad.gui.subjects import Subjects
from cyclo_cad_freecad.gui.tables import Table
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

_TALLEST = 12  # lines
_SIGNS: dict[Level, tuple[str, str, str]] = {
    "fail": ("×", COLOURS["fail"], "It fails for this."),
    "open": ("?", COLOURS["inconclusive"], "It cannot pass until this is settled."),
    "warning": ("!", "#7b5cb8", "A warning: it does not change the verdict."),
    "note": ("i", COLOURS["out of date"], "For information."),
}
_PLACED = (Cause.MISFIT, Cause.DOUBTFUL_FIT)


class FindingsView(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__(visible=False)
        self.evaluation: Evaluation | None = None
        self.verified: Verified | None = None
        self.lines: list[Line] = []
        self.rows = Table("findings", [""], tallest=_TALLEST)
        self.rows.setRootIsDecorated(True)
        self.rows.setExpandsOnDoubleClick(False)
        self.buttons = QtWidgets.QHBoxLayout()
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.rows)
        layout.addLayout(self.buttons)
        self.rows.itemExpanded.connect(self._add_details)
        self.rows.on_choice(self._choose)

    def fill(self, evaluation: Evaluation | None, verified: Verified | None) -> None:
        self.evaluation, self.verified = evaluation, verified
        self.lines = finding_lines(verified, evaluation.problems) if evaluation else []
        fit_place.hide()
        self._clear_buttons()
        with QtCore.QSignalBlocker(self.rows):
            self.rows.clear()
        for line in self.lines:
            item = QtWidgets.QTreeWidgetItem(self.rows, [in_words(line.heading)])
            item.setIcon(0, _sign(line.level))
            item.setToolTip(0, _SIGNS[line.level][2])
            if line.details:
                item.setChildIndicatorPolicy(QtWidgets.QTreeWidgetItem.ShowIndicator)
        self.setVisible(bool(self.lines))
        self.rows.fit()

    def text(self) -> str:
        """Return all that it says, opened or not."""
        return "\n".join(text for line in self.lines for text in (line.heading, *(at.text for at in line.details)))

    def open_fit(self) -> None:
        """Go to the gravest finding on the fit."""
        causes = (*_PLACED, Cause.UNCOMPARED_FIT, Cause.COMPARED_FIT)
        if (row := next((row for row, line in enumerate(self.lines) if line.cause in causes), None)) is not None:
            with QtCore.QSignalBlocker(self.rows):
                self.rows.setCurrentItem(item := self.rows.topLevelItem(row))
            self._choose(item)

    def _add_details(self, item: QtWidgets.QTreeWidgetItem) -> None:
        if not (item.parent() or item.childCount()):  # the key * opens the rows inside too
            details = self.lines[self.rows.indexOfTopLevelItem(item)].details
            item.addChildren([QtWidgets.QTreeWidgetItem([in_words(point.text)]) for point in details])

    def _choose(self, item: QtWidgets.QTreeWidgetItem) -> None:
        self._clear_buttons()
        if self.evaluation is None or not self.isEnabled():  # one out of date may name what is gone
            return
        top = item.parent() or item
        line = self.lines[self.rows.indexOfTopLevelItem(top)]
        if item is top:
            item.setExpanded(True)
            self.rows.fit()
            self.rows.scrollToItem(item, QtWidgets.QAbstractItemView.PositionAtTop)
            point = line.points[0]._replace(subjects=line.subjects)
        else:
            point = line.details[top.indexOfChild(item)]
        self._show(self.evaluation, point)
        for title, action in remedies(line.cause, point.subjects, self.evaluation, self.verified).items():
            button = QtWidgets.QPushButton(title.replace("&", "&&"), objectName=title)
            button.clicked.connect(lambda _=False, action=action: run_and_tell(partial(_remedy, action)))
            self.buttons.addWidget(button)

    def _show(self, evaluation: Evaluation, point: Point) -> None:
        fit_place.hide()
        fits: list[FitFinding] = self.verified.fits if self.verified and point.cause in _PLACED else []
        if self.verified and (fit := next((at for at in fits if at.text == point.text), None)):
            fit_place.show(evaluation, self.verified, fit)
        elif point.subjects:
            Subjects(evaluation.scene.tree).select(point.subjects)

    def _clear_buttons(self) -> None:
        while item := self.buttons.takeAt(0):
            item.widget().hide()
            item.widget().deleteLater()


def _remedy(action: Callable[[], object]) -> None:
    require_no_dialog()
    action()


def _sign(level: Level) -> QtGui.QIcon:
    picture = QtGui.QPixmap(32, 32)
    picture.fill(QtCore.Qt.transparent)
    sign, colour, _ = _SIGNS[level]
    with QtGui.QPainter(picture) as painter:
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtCore.Qt.NoPen)
        painter.setBrush(QtGui.QColor(colour))
        painter.drawEllipse(picture.rect())
        font = painter.font()
        font.setPixelSize(26)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(QtGui.QColor("white"))
        painter.drawText(picture.rect(), QtCore.Qt.AlignCenter, sign)
    return QtGui.QIcon(picture)
