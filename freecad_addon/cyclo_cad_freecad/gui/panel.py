"""The base of our task panels: one step of Undo, and a refusal shown in place."""

from __future__ import annotations

from collections.abc import Callable
from typing import Self

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.errors import InputError
from cyclo_cad.progress import Stopped
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.dialogs import tell_fault
from cyclo_cad_freecad.gui.icons import icon_path
from cyclo_cad_freecad.gui.key_names import in_words

COLOURS = {"pass": "#2e7d32", "fail": "#c62828", "inconclusive": "#b26a00", "out of date": "#6b7280"}
SPACING = 4  # pixels

Slot = Callable[[Callable[[], object]], Callable[..., object]]  # Panel.slot


class Form(QtWidgets.QFormLayout):
    """Close rows without a margin."""

    def __init__(self, holder: QtWidgets.QWidget) -> None:
        super().__init__(holder)
        self.setContentsMargins(0, 0, 0, 0)
        self.setSpacing(SPACING)
        self.setFieldGrowthPolicy(QtWidgets.QFormLayout.AllNonFixedFieldsGrow)

    def setGeometry(self, place: QtCore.QRect) -> None:
        self.heightForWidth(place.width() + 1)  # or Qt may keep the rows' heights for another width, and they overlap
        super().setGeometry(place)


class Panel:
    """Add rows to `layout`, and override `apply`. Whatever is changed from `__init__` on is undone by Cancel."""

    def __init__(self, document: Document, title: str, icon: str = "gearbox") -> None:
        self.document, self.is_open = document, False
        self.form = QtWidgets.QWidget(objectName="CycloPanel")
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon_path(icon)))
        self.message = plain_label(name="message")
        self.message.setStyleSheet(f"color: {COLOURS['fail']}; font-weight: bold")
        self.message.hide()
        self.layout = Form(self.form)
        self.layout.setContentsMargins(6, SPACING, 6, SPACING)
        self.layout.addRow(self.message)
        FreeCAD.setActiveTransaction(title, True)

    def show(self) -> Self:
        dialog = FreeCADGui.Control.showDialog(self)
        dialog.setDocumentName(self.document.Name)
        dialog.setAutoCloseOnDeletedDocument(True)
        dialog.setAutoCloseOnTransactionChange(True)  # Undo may take the edited object away
        self.is_open = True
        return self

    def apply(self) -> None:
        """Write the form to the document, or raise InputError."""
        raise NotImplementedError

    def attempt(self, action: Callable[[], object]) -> bool:
        """Run the action, and show its refusal in place. Any other fault closes the panel as Cancel does."""
        try:
            action()
        except (InputError, Stopped) as error:
            self.message.setText(in_words(str(error)) or "Stopped.")
            self.message.show()
            QtCore.QTimer.singleShot(0, self.form, self._scroll_to_top)
            return False
        except Exception as error:
            if not self.is_open:
                raise  # from the constructor, to the command
            self._give_up(error)
            return False
        self.message.hide()
        return True

    def _scroll_to_top(self) -> None:
        for area in FreeCADGui.getMainWindow().findChildren(QtWidgets.QScrollArea):
            if area.isAncestorOf(self.form):
                area.verticalScrollBar().setValue(0)

    def slot(self, action: Callable[[], object]) -> Callable[..., object]:
        """Return the action for a signal. A field also finishes editing when its panel closes."""
        return lambda *_: self.is_open and self.attempt(action)

    def _give_up(self, error: Exception) -> None:
        def close() -> None:
            self.reject()
            tell_fault(error)

        self.is_open = False
        QtCore.QTimer.singleShot(0, close)  # the widget whose signal led here must outlive it

    def confirm(self) -> None:
        """What OK does before the document is recomputed."""
        self.apply()

    def closed(self) -> None:
        """Take away what it has drawn."""

    def accept(self) -> bool:
        if not (self.is_open and self.attempt(self.confirm) and self.attempt(self.document.recompute)):
            return False
        self._close()
        FreeCAD.closeActiveTransaction()
        FreeCADGui.Control.closeDialog()
        return True

    def reject(self) -> bool:
        self._close()
        FreeCAD.closeActiveTransaction(True)
        FreeCADGui.Control.closeDialog()
        self.document.recompute()
        return True

    def _close(self) -> None:
        self.is_open = False
        self.closed()

    autoClosedOnDeletedDocument = autoClosedOnTransactionChange = _close


def plain_label(text: str = "", name: str = "") -> QtWidgets.QLabel:
    """Return a label that wraps, and shows users' text as text."""
    label = QtWidgets.QLabel(text, objectName=name, wordWrap=True)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    return label


def button_row(actions: dict[str, Callable[[], object]], prefix: str = "") -> QtWidgets.QHBoxLayout:
    layout = QtWidgets.QHBoxLayout()
    for text, action in actions.items():
        button = QtWidgets.QPushButton(text, objectName=prefix + text)
        button.clicked.connect(lambda _=False, action=action: run_and_tell(action))
        layout.addWidget(button)
    return layout


def with_button(
    field: QtWidgets.QWidget, text: str, action: Callable[[], object], prefix: str = ""
) -> QtWidgets.QLayout:
    row = button_row({text: action}, prefix)
    row.insertWidget(0, field, 1)
    return row


def combo(name: str, choices: list[str] | dict[str, str], chosen: str = "") -> QtWidgets.QComboBox:
    box = QtWidgets.QComboBox(objectName=name)
    box.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    refill(box, choices, chosen)
    return box


def refill(box: QtWidgets.QComboBox, choices: list[str] | dict[str, str], chosen: str) -> None:
    """A mapping gives each choice the title that is shown for it. `currentData` is the choice."""
    with QtCore.QSignalBlocker(box):
        box.clear()
        for choice in choices:
            box.addItem(choices[choice] if isinstance(choices, dict) else choice, choice)
        if (index := box.findData(chosen)) >= 0:
            box.setCurrentIndex(index)
