"""The rows of a panel that say which gearboxes and motors to try."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide import QtCore, QtWidgets

from cyclo_cad import units
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.catalogue.gearbox import editions
from cyclo_cad.errors import InputError
from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.selection import Filters
from cyclo_cad_freecad.gui.dialogs import ask_open
from cyclo_cad_freecad.gui.fields import PERCENT, parse_figure
from cyclo_cad_freecad.gui.panel import button_row, combo, plain_label, refill

_ALL, _BEST = "All", "Best of the list"
_FILTERS: dict[str, tuple[str, str, units.Kind | None]] = {
    "min_ratio": ("MinRatio", "Lowest ratio", None),
    "max_ratio": ("MaxRatio", "Highest ratio", None),
    "max_outer_diameter_mm": ("MaxDiameter", "Largest diameter", units.LENGTH),
    "min_through_bore_mm": ("MinBore", "Smallest bore", units.LENGTH),
    "max_mass_kg": ("MaxMass", "Largest mass", units.MASS),
}


class WishRows:
    def __init__(self, form: QtWidgets.QFormLayout, no_motor: str, slot: Callable[..., Callable[..., object]]) -> None:
        """`no_motor` is the choice without a list. `slot` is the panel's."""
        self._no_motor, self._listed = no_motor, tuple[Motor, ...]()
        series = dict.fromkeys(name for edition in editions().values() for name in edition.series)
        self.series = combo("Series", [_ALL, *series])
        self.series.setEditable(True)
        self.series.setToolTip("One series, or several with commas between them")
        self.margin = line_edit("Margin", "0 %", "How much of every limit must stay unused")
        form.addRow("Series", side_by_side(self.series, "Margin", self.margin))
        self.motors = combo("Motors", [no_motor])
        row = button_row({"List…": slot(self._browse)})
        row.insertWidget(0, self.motors, 1)
        form.addRow("Motor", row)
        self.remark = plain_label(name="list")
        form.addRow(self.remark)
        self.remark.hide()
        self.buttons = QtWidgets.QHBoxLayout()  # the panel adds its own
        form.addRow(self.buttons)
        more = folded(form, self.buttons, "Filters")
        self.filters = {key: line_edit(name, "any") for key, (name, _, _) in _FILTERS.items()}
        for key, edit in self.filters.items():
            more.addRow(_FILTERS[key][1], edit)

    def _browse(self) -> None:
        if name := ask_open("Your list of motors", "Lists (*.csv *.tsv *.txt *.yaml *.yml)"):
            listed = read_motor_list(Path(name))
            self._listed = listed.motors
            refill(self.motors, [self._no_motor, _BEST, *(motor.name for motor in listed.motors)], _BEST)
            self.remark.setText(listed.remark)
            self.remark.setVisible(bool(listed.remark))

    def wishes(self) -> Wishes:
        typed = {key: figure_in(edit, _FILTERS[key][2], _FILTERS[key][1]) for key, edit in self.filters.items()}
        for key in (key for key, size in typed.items() if size is not None and size <= 0):
            raise InputError(f"{_FILTERS[key][1]}: it must be above 0")
        series = self.series.currentText().replace(",", " ").split()
        margin = (figure_in(self.margin, PERCENT, "Margin") or 0.0) / 100
        filters = Filters(edition=None, series=() if series == [_ALL] else tuple(series), margin=margin, **typed)
        motors = [(), self._listed, *((motor,) for motor in self._listed)][self.motors.currentIndex()]
        return Wishes(filters, motors=motors)


def line_edit(name: str, placeholder: str, tooltip: str = "") -> QtWidgets.QLineEdit:
    return QtWidgets.QLineEdit(objectName=name, placeholderText=placeholder, toolTip=tooltip)


def figure_in(edit: QtWidgets.QLineEdit, kind: units.Kind | None, title: str) -> float | None:
    return parse_figure(edit.text(), kind, title) if edit.text().strip() else None


def side_by_side(*entries: QtWidgets.QWidget | str) -> QtWidgets.QHBoxLayout:
    layout = QtWidgets.QHBoxLayout()
    for entry in entries:
        layout.addWidget(*((QtWidgets.QLabel(entry), 0) if isinstance(entry, str) else (entry, 1)))
    return layout


def folded(form: QtWidgets.QFormLayout, buttons: QtWidgets.QHBoxLayout, title: str) -> QtWidgets.QFormLayout:
    """Add rows that show only after a click on their title."""
    button = QtWidgets.QToolButton(text=title, objectName=title, checkable=True, autoRaise=True)
    button.setToolButtonStyle(QtCore.Qt.ToolButtonTextBesideIcon)
    button.setArrowType(QtCore.Qt.RightArrow)
    button.setIconSize(QtCore.QSize(8, 8))
    page = QtWidgets.QWidget()
    button.toggled.connect(page.setVisible)
    button.toggled.connect(lambda shown: button.setArrowType(QtCore.Qt.DownArrow if shown else QtCore.Qt.RightArrow))
    buttons.addWidget(button)
    form.addRow(page)
    page.hide()
    inner = QtWidgets.QFormLayout(page)
    inner.setContentsMargins(0, 0, 0, 0)
    return inner
