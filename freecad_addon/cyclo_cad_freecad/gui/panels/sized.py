"""How the panels that choose gearboxes show them, and what is left to do."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from PySide import QtCore, QtWidgets

from cyclo_cad.checks.display import motor_reason
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing
from cyclo_cad.motor_fit import adapter_for
from cyclo_cad.report.sizing import about_rework, obstacles
from cyclo_cad_freecad.gui.panel import COLOURS, plain_label


class Table(QtWidgets.QTreeWidget):
    """As high as its rows. The column that is named takes the width that the others leave."""

    def __init__(self, name: str, headings: Sequence[str], stretching: int) -> None:
        super().__init__(objectName=name, rootIsDecorated=False, alternatingRowColors=True, wordWrap=True)
        self.setHeaderLabels(headings)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(24)
        self.header().setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        self.header().setSectionResizeMode(stretching, QtWidgets.QHeaderView.Stretch)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.fill([])

    def fill(self, rows: Sequence[Sequence[str]]) -> list[QtWidgets.QTreeWidgetItem]:
        with QtCore.QSignalBlocker(self):
            self.clear()
            items = [QtWidgets.QTreeWidgetItem(self, list(texts)) for texts in rows]
        height = sum(map(self.sizeHintForRow, range(min(len(rows), 8))))
        self.setFixedHeight(self.header().sizeHint().height() + 6 + height)
        return items

    @property
    def chosen(self) -> int | None:
        return next(map(self.indexOfTopLevelItem, self.selectedItems()), None)


class Findings:
    """The verdict of the whole assembly, the work that is left, and remarks."""

    def __init__(self, form: QtWidgets.QFormLayout, *between: QtWidgets.QWidget) -> None:
        """`between` come below the verdict, and above the rest."""
        self.labels = {name: plain_label(name=name) for name in ("outcome", "rework", "obstacles", "notes")}
        outcome, *others = self.labels.values()
        for widget in (outcome, *between, *others):
            form.addRow(widget)
        self.clear()

    def clear(self) -> None:
        for name in self.labels:
            self._say(name, "", ())

    def show(self, sizing: Sizing, notes: Iterable[str]) -> None:
        text, colour = _outcome(sizing)
        self._say("outcome", "", [text])
        self.labels["outcome"].setStyleSheet(f"color: {COLOURS[colour]}; font-weight: bold")
        self._say("rework", "Work to do:", sizing.rework)
        self._say("obstacles", "What keeps it from passing:", [*sizing.problems, *obstacles(sizing)])
        self._say("notes", "Notes:", notes)

    def _say(self, name: str, title: str, texts: Iterable[str]) -> None:
        lines = [f"• {text}" if title else text for text in dict.fromkeys(texts)]
        self.labels[name].setText("\n".join(filter(None, (title, *lines))) if lines else "")
        self.labels[name].setVisible(bool(lines))


def scroll_to(widget: QtWidgets.QWidget) -> None:
    """Bring it to the top of a low task panel, once that has been laid out."""

    def scroll() -> None:
        area = widget.parentWidget()
        while area and not isinstance(area, QtWidgets.QScrollArea):
            area = area.parentWidget()
        if area:
            area.verticalScrollBar().setValue(widget.mapTo(area.widget(), QtCore.QPoint()).y() - 4)

    QtCore.QTimer.singleShot(50, widget, scroll)


def _outcome(sizing: Sizing) -> tuple[str, str]:
    verdict = f"The assembly's verdict is: {sizing.result.verdict}."
    if any(one.unmet for one in sizing.axes):
        return f"No gearbox was found that does what is asked. This is the nearest. {verdict}", "fail"
    if not sizing.holds:
        failing = (one.axis.label for one in sizing.axes if not one.choice and one.axis.result.verdict == "fail")
        return f"{verdict} Failing: {', '.join(failing) or 'see below'}.", "fail"
    if text := about_rework(sizing):
        return f"{text} {verdict}", "inconclusive"
    return verdict, sizing.verdict


def is_weighed(one: SizedAxis) -> bool:
    """A margin or a motor's status says nothing while a carried part has no mass."""
    return all(part.body or part.excluded for part in one.axis.burden.riders)


def margin_text(one: SizedAxis) -> str:
    return f"{100 * one.margin:.0f} %" if one.margin is not None and is_weighed(one) else "open"


def motor_text(one: SizedAxis) -> str:
    """Return its name, its status at this ratio, and the adapter that takes it."""
    drive, motor = one.axis.drive, one.axis.result.motor
    if not (motor or drive.case.motor.is_stated):
        return ""
    fit = adapter_for(drive.gearbox, drive.case.motor, drive.envelope.adapter or "")
    adapter = "no adapter fits" if fit and fit.obstacles else f"adapter {fit.adapter.code}" if fit else "no adapter"
    status = f"{motor.status} ({motor_reason(motor)})" if motor and is_weighed(one) else ""
    return ", ".join(filter(None, (drive.case.motor.name, status, adapter)))
