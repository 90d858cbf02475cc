"""A table of segments or moves. Loads find a row by the name in its first column."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from PySide import QtCore, QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.gui.fields import HINT

_WIDEST_FIGURE = "-180.5 deg"
_OLD_NAME = QtCore.Qt.UserRole
_OLD_ROW = QtCore.Qt.UserRole + 1


class RowTable(QtWidgets.QTableWidget):
    changed = QtCore.Signal()

    def __init__(self, name: str, headings: Sequence[str], rows: Iterable[list[str]]) -> None:
        """The first heading is what a row is called."""
        super().__init__(0, len(headings), objectName=name, toolTip=HINT)
        self.noun = headings[0]
        self.setHorizontalHeaderLabels(headings)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)  # a long name wraps
        for row, texts in enumerate(rows):
            self.insert(row, texts)
            self.item(row, 0).setData(_OLD_NAME, texts[0])
            self.item(row, 0).setData(_OLD_ROW, row)
        self.itemChanged.connect(lambda _: self.changed.emit())

    def insert(self, row: int, texts: list[str]) -> None:
        with QtCore.QSignalBlocker(self):
            self.insertRow(row)
            for column, text in enumerate(texts):
                self.setItem(row, column, QtWidgets.QTableWidgetItem(text))

    def fit_columns(self) -> None:
        """The names get the room that the figures leave, so that no column is ever off the screen."""
        header = self.horizontalHeader()
        header.setSectionResizeMode(QtWidgets.QHeaderView.Fixed)
        header.setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        for column in range(1, self.columnCount()):
            least = self.fontMetrics().horizontalAdvance(_WIDEST_FIGURE)
            self.setColumnWidth(column, max(header.sectionSizeHint(column), least))

    def add_row(self) -> None:
        count = self.rowCount()
        taken = {self.item(row, 0).text() for row in range(count)}
        names = (f"{self.noun} {number}" for number in range(count + 1, 2 * count + 2))
        row = self.currentRow() + 1 or count
        self.insert(row, [next(name for name in names if name not in taken), *[""] * (self.columnCount() - 1)])
        self.setCurrentCell(row, 1)

    def remove_row(self) -> None:
        self.removeRow(self.currentRow())
        self.changed.emit()

    def text(self, row: int, column: int) -> str:
        return str(self.item(row, column).text().strip())

    def finish_editing(self) -> None:
        self.setCurrentCell(-1, -1)

    def require_own_names(self) -> None:
        names = [self.text(row, 0) for row in range(self.rowCount())]
        for name in names:
            if not name or names.count(name) > 1:
                noun = self.noun.lower()
                raise InputError(f"Loads find a {noun} by its name, so each needs one of its own: {quoted(name)}")

    def unmoved(self) -> set[int]:
        """Return the numbers, from 1, of the rows that are where they were."""
        return {row + 1 for row in range(self.rowCount()) if self.item(row, 0).data(_OLD_ROW) == row}

    def new_names(self) -> dict[str, str]:
        """Return what the rows are called now, by the names that they had."""
        names = {self.item(row, 0).data(_OLD_NAME): self.text(row, 0) for row in range(self.rowCount())}
        return {old: new for old, new in names.items() if old is not None}
