"""The figures of the chosen move, in one line of fields."""

from __future__ import annotations

from PySide import QtCore, QtWidgets

from cyclo_cad.mechanics.profiles import PROFILES
from cyclo_cad_freecad.gui.fields import HINT, figure_text, parse_entry
from cyclo_cad_freecad.gui.panel import combo
from cyclo_cad_freecad.gui.panels.move_table import KINDS
from cyclo_cad_freecad.objects.motion import MOVE_TITLES, MOVES, MoveRow
from cyclo_cad_freecad.objects.rows import Rows


class MoveForm(QtWidgets.QWidget):
    edited = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.profile = combo("profile", list(PROFILES))
        self.lines = {field: QtWidgets.QLineEdit(objectName=field) for field in MoveRow._fields if field != "profile"}
        self.titles = [QtWidgets.QLabel() for _ in MoveRow._fields]
        layout = QtWidgets.QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(0)
        for column, (field, title) in enumerate(zip(MoveRow._fields, self.titles, strict=True)):
            layout.addWidget(title, 0, column)
            layout.addWidget(self.lines.get(field, self.profile), 1, column)
            layout.setColumnStretch(column, 1)
        self.lines["ramp_s"].setPlaceholderText("a third")
        for line in self.lines.values():
            line.editingFinished.connect(self.edited)
        self.profile.activated.connect(lambda _: self.edited.emit())
        self.show_move(MOVES, None)

    def show_move(self, table: Rows, figures: MoveRow | None) -> None:
        self._table, self._figures = table, figures
        for field, title, (column, (_, about)) in zip(MoveRow._fields, self.titles, table.columns.items(), strict=True):
            title.setText(MOVE_TITLES[column])
            self.lines.get(field, self.profile).setToolTip(about if table.is_text(column) else f"{about}\n{HINT}")
            if field in self.lines:
                self.lines[field].setText(_text(getattr(figures, field), column) if figures else "")
                self.lines[field].setCursorPosition(0)
        self.profile.setCurrentText(figures.profile if figures else PROFILES[0])
        self.setEnabled(figures is not None)

    def unfinished(self) -> dict[str, str]:
        """Return the texts that are typed and not yet entered. A click on the toolbar does not enter them."""
        fields = zip(MoveRow._fields, self._table.columns, strict=True) if self._figures else ()
        shown = {field: _text(getattr(self._figures, field), column) for field, column in fields if field in self.lines}
        return {field: self.lines[field].text() for field in shown if self.lines[field].text() != shown[field]}

    def typed(self) -> MoveRow | None:
        """Return the figures if any has been changed. The others keep all their digits."""
        if (shown := self._figures) is None:
            return None
        entries = shown._asdict() | {"profile": self.profile.currentText()}
        columns = dict(zip(MoveRow._fields, self._table.columns, strict=True))
        for field, typed in self.unfinished().items():
            text, kind = typed.strip(), KINDS.get(columns[field])
            entries[field] = parse_entry(text or "0", kind, MOVE_TITLES[columns[field]]) if kind else text
        return None if (figures := MoveRow(**entries)) == shown else figures


def _text(entry: float | str, column: str) -> str:
    if column not in KINDS:
        return str(entry)
    if isinstance(entry, str):
        return f"={entry}"
    return figure_text(entry, KINDS[column]) if entry else ""
