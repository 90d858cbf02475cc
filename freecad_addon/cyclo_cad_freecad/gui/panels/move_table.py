"""The table in which moves are typed."""

from __future__ import annotations

from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.mechanics.profiles import PROFILES
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.fields import parse_entry, property_text
from cyclo_cad_freecad.gui.row_table import RowTable
from cyclo_cad_freecad.objects.motion import MOVE_TITLES, MoveRow
from cyclo_cad_freecad.objects.rows import Rows

KINDS = {
    "AngleDeg": units.ANGLE,
    "Distance": units.LENGTH,
    **dict.fromkeys(("Time", "Dwell", "Ramp"), units.TIME),
    **dict.fromkeys(("ProcessTorque", "HoldingTorque"), units.TORQUE),
    **dict.fromkeys(("ProcessForce", "HoldingForce"), units.FORCE),
}
_PAGES = {"Times": (1, 2, 3), "Ramps": (4, 5), "Loads": (6, 7)}  # all columns at once do not fit into a task panel
_PROFILE = MoveRow._fields.index("profile")


class MoveTable(RowTable):
    def __init__(self, obj: DocumentObject, stored_as: Rows) -> None:
        rows = (
            [_cell(obj, f"Move{number}{name}", KINDS.get(name)) for name in stored_as.columns]
            for number in range(1, stored_as.count(obj) + 1)
        )
        super().__init__("Moves", [MOVE_TITLES[name] for name in stored_as.columns], rows)
        self.stored_as = stored_as
        self.setFixedHeight(150)
        for column, (_, tooltip) in enumerate(stored_as.columns.values()):
            self.horizontalHeaderItem(column).setToolTip(tooltip)
        self.fit_columns()
        self.setColumnWidth(_PROFILE, _profiles(PROFILES[0]).sizeHint().width())
        self.pages = QtWidgets.QHBoxLayout()
        self._buttons = {title: QtWidgets.QRadioButton(title, objectName=f"Show {title}") for title in _PAGES}
        for button in self._buttons.values():
            button.toggled.connect(lambda _: self._show_page())
            self.pages.addWidget(button)
        self._buttons["Times"].setChecked(True)

    def _show_page(self) -> None:
        shown = next((_PAGES[title] for title, button in self._buttons.items() if button.isChecked()), ())
        for column in range(1, self.columnCount()):
            self.setColumnHidden(column, column not in shown)

    def add_row(self) -> None:
        self._buttons["Times"].setChecked(True)
        super().add_row()

    def insert(self, row: int, texts: list[str]) -> None:
        super().insert(row, ["" if column == _PROFILE else text for column, text in enumerate(texts)])
        profiles = _profiles(texts[_PROFILE])
        profiles.currentTextChanged.connect(lambda _: self.changed.emit())
        self.setCellWidget(row, _PROFILE, profiles)

    def rows(self) -> list[MoveRow]:
        columns = range(self.columnCount())
        return [MoveRow._make(self._entry(row, column) for column in columns) for row in range(self.rowCount())]

    def _entry(self, row: int, column: int) -> float | str:
        if column == _PROFILE:
            return str(self.cellWidget(row, column).currentText())
        name, text = list(self.stored_as.columns)[column], self.text(row, column)
        return parse_entry(text or "0", KINDS[name], f"Row {row + 1}, {MOVE_TITLES[name]}") if name in KINDS else text


def _profiles(chosen: str) -> QtWidgets.QComboBox:
    box = QtWidgets.QComboBox()
    box.addItems(PROFILES)
    box.setCurrentText(chosen)
    return box


def _cell(obj: DocumentObject, name: str, kind: units.Kind | None) -> str:
    if not kind or not hasattr(obj, name):
        return str(getattr(obj, name, ""))
    text = property_text(obj, name, kind)
    return "" if text.startswith("0 ") else text
