"""Looks at the open task panel for what a user should not have to see."""

import re
from itertools import combinations

import FreeCAD
import FreeCADGui
from cyclo_test_gui import panel
from PySide import QtCore, QtWidgets

SNAKE_CASE = re.compile(r"\b[a-z]+(?:_[a-z0-9]+)+\b")
CAMEL_CASE = re.compile(r"\b(?!PartDesign)(?:[A-Z][a-z]+\d*){2,}\b")
ELEMENT = re.compile(r"\b(?:Face|Edge|Vertex)\d+")
NOISE = re.compile(r"\de-(?:0?[89]|[1-9]\d)\b|\d\.\d{8}")


def scroll_area():
    return next(at for at in FreeCADGui.getMainWindow().findChildren(QtWidgets.QScrollArea) if at.isAncestorOf(panel()))


def needs_scrolling():
    return scroll_area().verticalScrollBar().maximum() > 0


def settle():
    """Qt hands a change of size on by one level for each round of events."""
    before = None
    while before != (now := [widget.geometry() for widget in panel().findChildren(QtWidgets.QWidget)]):
        before = now
        for _ in range(10):
            QtWidgets.QApplication.processEvents()


def each_page():
    """Show every page, topic and folded part in turn, and yield its title."""
    for button in panel().findChildren(QtWidgets.QToolButton):
        if button.isCheckable():
            button.setChecked(True)
    choosers = [*panel().findChildren(QtWidgets.QTabBar), *panel().findChildren(QtWidgets.QComboBox, "Topic")]
    if not choosers:
        settle()
        yield ""
    for chooser in choosers:
        is_bar, before = isinstance(chooser, QtWidgets.QTabBar), chooser.currentIndex()
        for holder in panel().findChildren(QtWidgets.QTabBar):
            for index in range(holder.count()):
                if not chooser.isVisible():
                    holder.setCurrentIndex(index)
        for index in range(chooser.count()):
            if not is_bar or chooser.isTabVisible(index):
                chooser.setCurrentIndex(index)
                settle()
                yield chooser.tabText(index) if is_bar else chooser.itemText(index)
        chooser.setCurrentIndex(before)


def faults():
    """Return those of the page on show."""
    found = []
    window = FreeCADGui.getMainWindow()
    right = panel().mapTo(window, panel().rect().topRight()).x()
    if scroll_area().horizontalScrollBar().maximum() or right > window.width():
        found.append("the panel is wider than its place")
    objects = FreeCAD.ActiveDocument.Objects
    names = {obj.Name for obj in objects if obj.Name[-1].isdigit()} - {obj.Label for obj in objects}
    for widget in (panel(), *panel().findChildren(QtWidgets.QWidget)):
        if not widget.isVisible():
            continue
        if isinstance(widget, QtWidgets.QPlainTextEdit | QtWidgets.QTextEdit) and not widget.isReadOnly():
            found.append("a box for text to be typed")
        found += [f"clipped: {text}" for text in clipped(widget)]
        found += [f"it overlaps: {widget.objectName()}"] if overlaps(widget) else []
        for text in texts_of(widget) if widget.objectName() != "Material" else ():  # those names are FreeCAD's
            internal = [word for pattern in (SNAKE_CASE, CAMEL_CASE, ELEMENT) for word in pattern.findall(text)]
            found += [f"internal name: {word}" for word in (*internal, *names.intersection(re.findall(r"\w+", text)))]
            found += [f"noise: {text}"] if NOISE.search(text) else []
    return found


def overlaps(widget):
    """Whether its layout has too little room for it and its neighbours."""
    if not isinstance(widget.layout(), QtWidgets.QFormLayout):
        return False
    places = [at.geometry() for at in widget.children() if at.isWidgetType() and at.isVisible() and not at.isWindow()]
    return any(one.intersects(other) for one, other in combinations(places, 2))


def texts_of(widget):
    yield widget.toolTip()
    if isinstance(widget, QtWidgets.QLabel | QtWidgets.QAbstractButton):
        yield widget.text()
    elif isinstance(widget, QtWidgets.QLineEdit):
        yield from (widget.text(), widget.placeholderText())
    elif isinstance(widget, QtWidgets.QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, QtWidgets.QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, QtWidgets.QHeaderView):
        yield from (heading(widget, column) for column in range(widget.count()))
    elif isinstance(widget, QtWidgets.QTreeView | QtWidgets.QTableView):
        for index in cells(widget):
            yield from (index.data() or "", index.data(QtCore.Qt.ToolTipRole) or "")


def heading(header, section):
    return str(header.model().headerData(section, header.orientation()))


def cells(view):
    model = view.model()
    for column in range(model.columnCount()):
        if not view.isColumnHidden(column):
            yield from (model.index(row, column) for row in range(model.rowCount()))


def clipped(widget):
    width_of = widget.fontMetrics().horizontalAdvance
    if isinstance(widget, QtWidgets.QLabel) and widget.wordWrap():
        if widget.text() and widget.heightForWidth(widget.width()) > widget.height():
            yield widget.text()
    elif isinstance(widget, QtWidgets.QLabel | QtWidgets.QCheckBox):
        if widget.sizeHint().width() > widget.width():
            yield widget.text()
    elif isinstance(widget, QtWidgets.QPushButton):
        if width_of(widget.text()) > widget.width():
            yield widget.text()
    elif isinstance(widget, QtWidgets.QComboBox):
        yield from (
            text for text in texts_of(widget) if text != widget.toolTip() and width_of(text) + 28 > widget.width()
        )
    elif isinstance(widget, QtWidgets.QLineEdit):
        if width_of(widget.placeholderText()) + 8 > widget.width():
            yield widget.placeholderText()
    elif isinstance(widget, QtWidgets.QTabBar):
        if sum(widget.tabRect(at).width() for at in range(widget.count())) > widget.width():
            yield "tabs"
    elif isinstance(widget, QtWidgets.QHeaderView) and widget.orientation() == QtCore.Qt.Horizontal:
        for column in (at for at in range(widget.count()) if not widget.isSectionHidden(at)):
            text, size = heading(widget, column), widget.sectionSize(column)
            if widget.sectionPosition(column) + size > widget.width():
                yield f"the column {text} is off the table"
            elif max(map(width_of, text.split("\n"))) + 6 > size:
                yield text
    elif isinstance(widget, QtWidgets.QTreeView | QtWidgets.QTableView):
        for index in cells(widget):
            cell, text = widget.visualRect(index), index.data() or ""
            flags = QtCore.Qt.TextWordWrap if widget.wordWrap() else 0
            needed = widget.fontMetrics().boundingRect(0, 0, cell.width() - 6, 0, flags, text)
            if text and (needed.width() > cell.width() - 4 or needed.height() > cell.height()):
                yield text
