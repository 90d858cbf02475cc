"""A table that shows all its columns in a narrow panel."""

from __future__ import annotations

import html
from collections.abc import Sequence

from PySide import QtCore, QtWidgets

_PADDING, _TICK = 8, 22  # pixels of a cell that its text cannot use
_GAP = 4  # between the texts of two rows


class Table(QtWidgets.QTreeWidget):
    """As high as its rows, up to `most_px`. One column takes the width that the others leave, and wraps its texts."""

    def __init__(self, name: str, headings: Sequence[str], stretching: int = 0, most_px: int = 190) -> None:
        super().__init__(objectName=name, rootIsDecorated=False, alternatingRowColors=True, wordWrap=True)
        self._stretching, self._most_px = stretching, most_px
        self.setHeaderLabels(headings)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        header.setSectionResizeMode(stretching, QtWidgets.QHeaderView.Stretch)
        self._refit = QtCore.QTimer(self, singleShot=True)  # not while Qt is laying the columns out
        self._refit.timeout.connect(self.fit)
        header.sectionResized.connect(self._fit_soon)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.fit()

    def fill(self, rows: Sequence[Sequence[str]]) -> list[QtWidgets.QTreeWidgetItem]:
        with QtCore.QSignalBlocker(self):
            self.clear()
            items = [QtWidgets.QTreeWidgetItem(self, list(texts)) for texts in rows]
        self.fit()
        return items

    @property
    def chosen(self) -> int | None:
        return next(map(self.indexOfTopLevelItem, self.selectedItems()), None)

    def fit(self) -> None:
        """Call it after changing a text."""
        height, column = self.header().sizeHint().height() + 2 * self.frameWidth(), self._stretching
        rows = QtWidgets.QTreeWidgetItemIterator(self)
        while item := rows.value():
            width = self.columnWidth(column) - _PADDING - (self.indentation() if item.parent() else 0)
            if item.data(column, QtCore.Qt.CheckStateRole) is not None:
                width -= _TICK
            text = self.fontMetrics().boundingRect(0, 0, max(width, 1), 0, QtCore.Qt.TextWordWrap, item.text(column))
            lines = max(item.text(other).count("\n") + 1 for other in range(self.columnCount()))
            needed = max(text.height(), lines * self.fontMetrics().lineSpacing())
            with QtCore.QSignalBlocker(self):
                item.setSizeHint(column, QtCore.QSize(width, needed + _GAP))
            height += self.indexRowSizeHint(self.indexFromItem(item))
            rows += 1
        self.doItemsLayout()
        self.setFixedHeight(min(height + 2, self._most_px))

    def _fit_soon(self, *_: object) -> None:
        self._refit.start()


def explain(item: QtWidgets.QTreeWidgetItem, column: int, text: str) -> None:
    """Give a cell a tooltip, in which users' text stays text."""
    item.setToolTip(column, f"<p>{html.escape(text)}</p>" if text else "")
