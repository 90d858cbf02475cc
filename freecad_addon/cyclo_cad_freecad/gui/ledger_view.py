"""The ledger in the result panel. Rows are made only when they are shown, and choosing one selects its part."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.machine.ledger import Entry, LoadEntry, SpringEntry, StageEntry
from cyclo_cad.report import ledger_wording as wording
from cyclo_cad_freecad.gui.axis_colours import colour_of, toggle_colours
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.legend import draw_swatch
from cyclo_cad_freecad.gui.panel import button_row, plain_label
from cyclo_cad_freecad.gui.subjects import Subjects
from cyclo_cad_freecad.gui.tables import Table
from cyclo_cad_freecad.reading.evaluation import Evaluation

_Member: TypeAlias = Entry | LoadEntry | SpringEntry | StageEntry

_PART, _GROUP = QtCore.Qt.UserRole, QtCore.Qt.UserRole + 1
_OPEN_UP_TO = 30  # rows of a group
_LOADS = "Annotated loads"


class LedgerView(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.evaluation: Evaluation | None = None
        self._is_filled = False
        self._members: list[Sequence[_Member]] = []  # by group
        self._opened: dict[str, bool] = {}  # by title, as the user left it
        self.rows = Table("ledger", ["Part", "Mass counted", "Remarks"], ["", "not weighed"], tallest=None)
        self.rows.setRootIsDecorated(True)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.rows, 1)
        layout.addWidget(plain_label(wording.ABOUT_TOTALS))
        layout.addLayout(button_row({"Colour by Axis": toggle_colours}))
        self.rows.itemExpanded.connect(lambda item: run_and_tell(lambda: self._open(item)))
        self.rows.itemCollapsed.connect(lambda item: self._opened.update({item.data(0, _GROUP): False}))
        self.rows.on_choice(self._choose)

    def set_evaluation(self, evaluation: Evaluation | None) -> None:
        if evaluation is not self.evaluation:
            self.evaluation, self._is_filled = evaluation, False
            if self.isVisible():
                self._fill()

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        if not self._is_filled:
            run_and_tell(self._fill)

    def _fill(self) -> None:
        self._is_filled, self._members, scrolled = True, [], self.rows.verticalScrollBar().value()
        with QtCore.QSignalBlocker(self.rows):  # or the selection would follow the rows as they go
            self.rows.clear()
            if self.evaluation is None:
                return
            for group in wording.groups_of(self.evaluation.ledger):
                item = self._add_group(group.title, list(group.entries), group.total, group.remark)
                item.setIcon(0, _swatch(colour_of(group, self.evaluation), group.kind == "unaccounted"))
            ledger = self.evaluation.ledger
            self._add_group(_LOADS, ledger.loads)
            for title, members in (("Springs", ledger.springs), ("Stages", ledger.stages)):
                if members:
                    self._add_group(title, members)
        self.rows.fit()
        self.rows.verticalScrollBar().setValue(scrolled)

    def _add_group(self, title: str, members: Sequence[_Member], *total: str) -> QtWidgets.QTreeWidgetItem:
        item = _row(f"{title} ({len(members)})", *total)
        item.setData(0, _GROUP, title)
        bold = item.font(0)
        bold.setBold(True)
        for column in (0, 1):
            item.setFont(column, bold)
        self.rows.addTopLevelItem(item)
        item.setFirstColumnSpanned(not any(total))
        self._members.append(members)
        if members:
            item.setChildIndicatorPolicy(QtWidgets.QTreeWidgetItem.ShowIndicator)
        if self._opened.get(title, len(members) <= _OPEN_UP_TO):
            self._add_members(item)
            item.setExpanded(True)
        return item

    def _open(self, item: QtWidgets.QTreeWidgetItem) -> None:
        self._opened[item.data(0, _GROUP)] = True
        self._add_members(item)

    def _add_members(self, item: QtWidgets.QTreeWidgetItem) -> None:
        if not (item.parent() or item.childCount()):  # the key * opens the rows inside too
            members = self._members[self.rows.indexOfTopLevelItem(item)]
            item.addChildren(list(map(_member_row, members)))

    def _choose(self, item: QtWidgets.QTreeWidgetItem) -> None:
        if self.evaluation and self.isEnabled() and (name := item.data(0, _PART)):
            Subjects(self.evaluation.scene.tree).select([name])


def _member_row(entry: _Member) -> QtWidgets.QTreeWidgetItem:
    if isinstance(entry, Entry):
        return _part_row(entry)
    if isinstance(entry, LoadEntry):
        return _load_row(entry)
    text = wording.spring_text(entry) if isinstance(entry, SpringEntry) else wording.stage_text(entry)
    return _row(entry.label, "", f"{text} Between {entry.first} and {entry.second}.")


def _part_row(entry: Entry) -> QtWidgets.QTreeWidgetItem:
    facts = (f"{fact}." for fact in (wording.range_text(entry), entry.source) if fact)
    item = _row(entry.label, wording.mass_text(entry), " ".join([*facts, wording.remark_text(entry)]).strip())
    item.setData(0, _PART, entry.name)
    return item


def _load_row(entry: LoadEntry) -> QtWidgets.QTreeWidgetItem:
    label, _, size = wording.load_text(entry).rpartition(": ")
    return _row(label, size, f"On {entry.part or 'no part'}, for the {entry.side} of {entry.axis}, {entry.when}.")


def _row(*texts: str) -> QtWidgets.QTreeWidgetItem:
    item = QtWidgets.QTreeWidgetItem(list(texts))
    item.setTextAlignment(1, QtCore.Qt.AlignRight | QtCore.Qt.AlignVCenter)
    return item


def _swatch(colour: str, is_striped: bool) -> QtGui.QIcon:
    picture = QtGui.QPixmap(14, 14)
    painter = QtGui.QPainter(picture)
    draw_swatch(painter, QtCore.QRect(0, 0, 13, 13), colour, is_striped)
    painter.end()
    return QtGui.QIcon(picture)
