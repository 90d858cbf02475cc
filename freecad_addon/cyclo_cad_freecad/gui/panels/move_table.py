"""The table in which moves are typed."""

from __future__ import annotations

from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.mechanics.profiles import PROFILES
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.fields import parse_entry, property_text
from cyclo_cad_freecad.gui.row_table import RowTable
from cyclo_cad_freecad.objects.motion import MoveRow
from cyclo_cad_freecad.objects.rows import Rows

_COLUMNS: dict[str, tuple[str, units.Kind | None]] = {
    "Name": ("Move", None),
    "AngleDeg": ("Angle", units.ANGLE),
    "Distance": ("Distance", units.LENGTH),
    "Time": ("Time", units.TIME),
    "Dwell": ("Dwell", units.TIME),
    "Ramp": ("Ramp", units.TIME),
    "Profile": ("Profile", None),
    "ProcessTorque": ("Process", units.TORQUE),
    "HoldingTorque": ("Holding", units.TORQUE),
    "ProcessForce": ("Process", units.FORCE),
    "HoldingForce": ("Holding", units.FORCE),
}
_PROFILE = MoveRow._fields.index("profile")


class MoveTable(RowTable):
    def __init__(self, obj: DocumentObject, stored_as: Rows) -> None:
        rows = (
            [_cell(obj, f"Move{number}{name}", _COLUMNS[name][1]) for name in stored_as.columns]
            for number in range(1, stored_as.count(obj) + 1)
        )
        super().__init__("Moves", [_COLUMNS[name][0] for name in stored_as.columns], rows)
        self.stored_as = stored_as
        self.setFixedHeight(150)
        for column, (_, tooltip) in enumerate(stored_as.columns.values()):
            self.horizontalHeaderItem(column).setToolTip(tooltip)
        self.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)

    def insert(self, row: int, texts: list[str]) -> None:
        super().insert(row, ["" if column == _PROFILE else text for column, text in enumerate(texts)])
        profiles = QtWidgets.QComboBox()
        profiles.addItems(PROFILES)
        profiles.setCurrentText(texts[_PROFILE])
        profiles.currentTextChanged.connect(lambda _: self.changed.emit())
        self.setCellWidget(row, _PROFILE, profiles)
        self.resizeColumnsToContents()

    def rows(self) -> list[MoveRow]:
        columns = range(self.columnCount())
        return [MoveRow._make(self._entry(row, column) for column in columns) for row in range(self.rowCount())]

    def _entry(self, row: int, column: int) -> float | str:
        if column == _PROFILE:
            return str(self.cellWidget(row, column).currentText())
        (title, kind), text = _COLUMNS[list(self.stored_as.columns)[column]], self.text(row, column)
        return parse_entry(text or "0", kind, f"Row {row + 1}, {title}") if kind else text


def _cell(obj: DocumentObject, name: str, kind: units.Kind | None) -> str:
    if not kind or not hasattr(obj, name):
        return str(getattr(obj, name, ""))
    text = property_text(obj, name, kind)
    return "" if text.startswith("0 ") else text
