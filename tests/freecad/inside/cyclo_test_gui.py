"""Drives FreeCAD's real window as a user does."""

from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets
from PySide6.QtTest import QTest

from cyclo_cad_freecad.gui.background import SETTLE_MS
from cyclo_cad_freecad.statuses import by_document


def wait(milliseconds=SETTLE_MS + 150):
    """Wait so long, and then for the verdicts that are on their way."""
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()
    while any(status.is_due for status in by_document.values()):
        QtCore.QTimer.singleShot(10, loop.quit)
        loop.exec()
    QtWidgets.QApplication.processEvents()
    QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def run(command):
    FreeCADGui.activateWorkbench("CycloWorkbench")
    FreeCADGui.runCommand(command)
    wait(20)


def widget(name):
    """The widget of this name in the open task panel, or else in the result panel."""
    holders = (panel(), dock())
    return next(found for holder in holders if holder and (found := holder.findChild(QtWidgets.QWidget, name)))


def panel():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QWidget, "CycloPanel")


def dock():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "CycloResults")


def fill(**entries):
    for name, text in entries.items():
        found = widget(name.replace("_", "."))
        if isinstance(found, QtWidgets.QComboBox):
            index = max(found.findText(text), found.findData(text))
            assert index >= 0, f"{name} does not offer {text}"
            found.setCurrentIndex(index)
        else:
            found.setText(text)


def turn_to(title):
    """Show a page of the open task panel."""
    bar = widget("PanelPages")
    bar.setCurrentIndex(next(at for at in range(bar.count()) if bar.tabText(at).partition(" (")[0] == title))
    wait(20)


def fill_cycle(*rows):
    table = widget("Cycle")
    for texts in rows:
        widget("Add segment").click()
        for column, text in enumerate(texts):
            table.item(table.currentRow(), column).setText(text)


def choose_motor_list(monkeypatch):
    path = Path(__file__).parents[3] / "examples" / "motors.csv"
    monkeypatch.setattr(QtWidgets.QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    widget("List…").click()
    wait(20)


def press(button):
    """Press OK or Cancel, and return the refusal that the panel shows if it stays open."""
    dialog = FreeCADGui.Control.activeTaskDialog()
    dialog.accept() if button == "OK" else dialog.reject()
    wait(20)
    return widget("message").text() if FreeCADGui.Control.activeDialog() else ""


def select(obj, sub=""):
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, sub)


def rows(name):
    table = widget(name)
    items = (table.topLevelItem(index) for index in range(table.topLevelItemCount()))
    return {item.text(0): [item.text(column) for column in range(1, table.columnCount())] for item in items}


def click(item):
    """Click a row of a table, and return what is selected in the documents then."""
    table = item.treeWidget()
    table.scrollToItem(item)
    point = table.visualItemRect(item).topLeft() + QtCore.QPoint(40, 5)
    QtGui.QCursor.setPos(table.viewport().mapToGlobal(point))  # or a panel that lies over the view takes the click
    wait(20)
    QTest.mouseClick(table.viewport(), QtCore.Qt.LeftButton, pos=point)
    wait(20)
    return [(at.ObjectName, *at.SubElementNames) for at in FreeCADGui.Selection.getSelectionEx("*", 0)]


def row(name, start):
    """The one top row of a table whose first cell starts so."""
    (found,) = widget(name).findItems(start, QtCore.Qt.MatchStartsWith | QtCore.Qt.MatchCaseSensitive)
    return found


def findings():
    """All that the list of findings says, whether its lines are open or not."""
    return widget("findings").parent().text()


def shown_gearbox():
    """The label and the verdict of the overview's chosen row."""
    item = widget("gearboxes").currentItem()
    return item.text(0).splitlines()[0], *item.text(1).splitlines()


def stop_at(title):
    """Press Stop when the progress dialog says this. Return the list that its title is then added to."""

    def look():
        dialog = QtWidgets.QApplication.activeModalWidget()
        if dialog and dialog.labelText() == title:
            timer.stop()
            seen.append(dialog.windowTitle())
            dialog.findChild(QtWidgets.QPushButton).click()

    seen, timer = [], QtCore.QTimer(FreeCADGui.getMainWindow(), interval=0)
    timer.timeout.connect(look)
    timer.start()
    return seen
