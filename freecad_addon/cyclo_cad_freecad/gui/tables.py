"""The result panel's tables. Text wraps, so that nothing is cut off and no column leaves the screen."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import partial

from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad_freecad.gui.bars import Bar
from cyclo_cad_freecad.gui.command import run_and_tell

_BAR = QtCore.Qt.UserRole + 20
_MARGIN = 12  # pixels of a cell's width that a style may keep from the text
_PADDING = 4  # and of its height
_LONG_WORD = re.compile(r"[^\s]{15,}")


class Table(QtWidgets.QTreeWidget):
    def __init__(self, name: str, headings: Sequence[str], widths: Sequence[str] = (), tallest: int | None = 0) -> None:
        """Each of `widths` is a text that its column must hold on one line. The columns without one share the rest.

        The table is as tall as its rows, up to `tallest` lines of text if that is not 0. With None it takes what room
        there is.
        """
        super().__init__(objectName=name, rootIsDecorated=False, wordWrap=True, indentation=14)
        self._widths, self._tallest = list(widths), tallest
        self.setHeaderLabels(list(headings))
        self.setHeaderHidden(not any(headings))
        self.setItemDelegate(_Cell(self))
        self.setTextElideMode(QtCore.Qt.ElideNone)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QtWidgets.QHeaderView.Fixed)
        if tallest is not None:
            self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
            soon = QtCore.QTimer(self, interval=0, singleShot=True)  # Qt may be laying out the rows as it tells
            soon.timeout.connect(self.fit)
            for signal in (self.itemExpanded, self.itemCollapsed):
                signal.connect(lambda _: soon.start())

    def on_choice(self, action: Callable[[QtWidgets.QTreeWidgetItem], object]) -> None:
        """Run it when a key goes to a row, and at the end of each click, also on the row that is chosen already."""

        def by_key() -> None:
            if (chosen := self.selectedItems()) and not QtGui.QGuiApplication.mouseButtons():
                run_and_tell(partial(action, chosen[0]))

        self.itemSelectionChanged.connect(by_key)
        self.itemClicked.connect(lambda item, _: run_and_tell(partial(action, item)))

    def resizeEvent(self, event: QtGui.QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()

    def changeEvent(self, event: QtCore.QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QtCore.QEvent.FontChange, QtCore.QEvent.StyleChange):
            self.fit()

    def fit(self) -> None:
        """Call this when the rows have changed."""
        bold = QtGui.QFont(self.font())
        bold.setBold(True)
        metrics, header = QtGui.QFontMetrics(bold), self.header()
        fixed = {
            column: max(metrics.horizontalAdvance(text) + _MARGIN, header.sectionSizeHint(column))
            for column, text in enumerate(self._widths)
            if text
        }
        share = (self.viewport().width() - sum(fixed.values())) // (self.columnCount() - len(fixed))
        for column in range(self.columnCount()):
            self.setColumnWidth(column, fixed.get(column, share))
        self.doItemsLayout()
        if self._tallest is not None:
            around = 2 * self.frameWidth() + (0 if header.isHidden() else header.sizeHint().height()) + 2
            self.take_height(around + self._rows_height(self._tallest * metrics.height() or math.inf))

    def take_height(self, height: int) -> None:
        self.setFixedHeight(height)

    def _rows_height(self, most: float) -> int:
        height, item = 0, self.topLevelItem(0)
        while item and height < most:
            height += self.visualItemRect(item).height()
            item = self.itemBelow(item)
        return int(min(height, most))

    def text_width(self, index: QtCore.QModelIndex) -> int:
        is_spanned = self.isFirstColumnSpanned(index.row(), index.parent())
        width = self.header().length() if is_spanned else self.columnWidth(index.column())
        if index.column() == 0:
            width -= self.indentation() * (self.rootIsDecorated() + index.parent().isValid())
        if index.data(QtCore.Qt.DecorationRole):
            width -= self.style().pixelMetric(QtWidgets.QStyle.PM_SmallIconSize) + 8
        return int(width - _MARGIN)


def set_bar(item: QtWidgets.QTreeWidgetItem, column: int, bar: Bar) -> None:
    """The bar takes the place of the first line of the cell's text."""
    item.setData(column, _BAR, bar)


class _Cell(QtWidgets.QStyledItemDelegate):
    def initStyleOption(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        super().initStyleOption(option, index)
        option.text = _wrapping_text(index).replace("\n", "\N{LINE SEPARATOR}")
        option.displayAlignment = option.displayAlignment & ~QtCore.Qt.AlignVertical_Mask | QtCore.Qt.AlignVCenter

    def paint(self, painter: QtGui.QPainter, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        if (bar := index.data(_BAR)) is None:
            super().paint(painter, option, index)
            return
        cell = QtWidgets.QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        height, is_alone = _bar_height(option), not cell.text
        cell.text = "\N{LINE SEPARATOR}" + cell.text  # the style draws the background, and what is below the bar
        cell.widget.style().drawControl(QtWidgets.QStyle.CE_ItemViewItem, cell, painter, cell.widget)
        whole = height if is_alone else self.sizeHint(option, index).height() - _PADDING
        box = QtCore.QRect(option.rect.left() + 2, 0, option.rect.width() - 4, height - 2)
        box.moveTop(option.rect.top() + (option.rect.height() - whole) // 2)
        bar.paint(painter, box, index.data().partition("\n")[0], bool(option.state & QtWidgets.QStyle.State_Enabled))

    def sizeHint(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> QtCore.QSize:
        metrics = QtGui.QFontMetrics(index.data(QtCore.Qt.FontRole) or option.font)
        width, text = self.parent().text_width(index), _wrapping_text(index)
        height = metrics.boundingRect(0, 0, max(width, 40), 0, QtCore.Qt.TextWordWrap, text).height() if text else 0
        return QtCore.QSize(width, height + _PADDING + (_bar_height(option) if index.data(_BAR) else 0))


def _bar_height(option: QtWidgets.QStyleOptionViewItem) -> int:
    return int(option.fontMetrics.height() + 4)


def _wrapping_text(index: QtCore.QModelIndex) -> str:
    text = index.data() or ""
    return breakable(text.partition("\n")[2] if index.data(_BAR) else text)


def breakable(text: str) -> str:
    """Qt breaks a line only between words, and a label may have none."""
    return _LONG_WORD.sub(lambda word: "\N{ZERO WIDTH SPACE}".join(re.findall(".{1,8}", word[0])), text)
