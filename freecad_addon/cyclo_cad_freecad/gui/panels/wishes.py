"""The rows of a panel that say which gearboxes and motors to try."""

from __future__ import annotations

from pathlib import Path

from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.catalogue.gearbox import editions
from cyclo_cad.errors import InputError
from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.selection import Filters
from cyclo_cad_freecad.gui.dialogs import ask_open
from cyclo_cad_freecad.gui.fields import PERCENT, figure_in, line_edit
from cyclo_cad_freecad.gui.panel import Slot, combo, plain_label, refill, with_button
from cyclo_cad_freecad.gui.panels.pages import side_by_side

MOTOR_LISTS = "Lists (*.csv *.tsv *.txt *.yaml *.yml)"
_ALL, _BEST = "All", "Best of the list"
_FILTERS: dict[str, tuple[str, str, units.Kind | None]] = {
    "min_ratio": ("MinRatio", "Lowest ratio", None),
    "max_ratio": ("MaxRatio", "Highest ratio", None),
    "max_outer_diameter_mm": ("MaxDiameter", "Largest diameter", units.LENGTH),
    "min_through_bore_mm": ("MinBore", "Smallest bore", units.LENGTH),
    "max_mass_kg": ("MaxMass", "Largest mass", units.MASS),
}


class WishRows:
    def __init__(self, form: QtWidgets.QFormLayout, more: QtWidgets.QFormLayout, no_motor: str, slot: Slot) -> None:
        """The filters go into `more`. `no_motor` is the choice without a list."""
        self._no_motor, self._listed = no_motor, tuple[Motor, ...]()
        series = dict.fromkeys(name for edition in editions().values() for name in edition.series)
        self.series = combo("Series", [_ALL, *series])
        self.series.setEditable(True)
        self.series.setToolTip("One series, or several with commas between them")
        self.margin = line_edit("Margin", "0 %", "How much of every limit must stay unused")
        form.addRow("Series", side_by_side(self.series, "Margin", self.margin))
        self.motors = combo("Motors", [no_motor])
        form.addRow("Motor", with_button(self.motors, "List…", slot(self._browse)))
        self.remark = plain_label(name="list")
        form.addRow(self.remark)
        self.remark.hide()
        self.filters = {key: line_edit(name, "any") for key, (name, _, _) in _FILTERS.items()}
        lowest, highest, *sizes = self.filters
        more.addRow("Ratio", side_by_side(self.filters[lowest], "to", self.filters[highest]))
        for key in sizes:
            more.addRow(_FILTERS[key][1], self.filters[key])

    def _browse(self) -> None:
        if name := ask_open("Your list of motors", MOTOR_LISTS):
            listed = read_motor_list(Path(name))
            self._listed = listed.motors
            refill(self.motors, [self._no_motor, _BEST, *(motor.name for motor in listed.motors)], _BEST)
            self.remark.setText(listed.remark)
            self.remark.setVisible(bool(listed.remark))

    def wishes(self) -> Wishes:
        typed = {key: figure_in(edit, _FILTERS[key][2], _FILTERS[key][1]) for key, edit in self.filters.items()}
        for key, size in typed.items():
            if size is not None and size <= 0:
                raise InputError(f"{_FILTERS[key][1]}: it must be above 0")
        series = self.series.currentText().replace(",", " ").split()
        margin = (figure_in(self.margin, PERCENT, "Margin") or 0.0) / 100
        filters = Filters(edition=None, series=() if series == [_ALL] else tuple(series), margin=margin, **typed)
        motors = [(), self._listed, *((motor,) for motor in self._listed)][self.motors.currentIndex()]
        return Wishes(filters, motors=motors)
