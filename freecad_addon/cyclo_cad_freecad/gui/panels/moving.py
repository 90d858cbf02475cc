"""What the dialogs of a gearbox's motion and of a joint's have in common: a range, and moves with a plot."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.profiles import Move, profile_of_moves
from cyclo_cad.mechanics.sampling import RPM, sample
from cyclo_cad_freecad.gui.fields import Field
from cyclo_cad_freecad.gui.panel import button_row, plain_label
from cyclo_cad_freecad.gui.panels.move_table import MoveTable
from cyclo_cad_freecad.gui.panels.tabbed import TabbedPanel
from cyclo_cad_freecad.gui.plot import Plot
from cyclo_cad_freecad.objects.motion import MOVES, RANGE, MoveRow
from cyclo_cad_freecad.objects.move_references import expressions_on, require_same_moves
from cyclo_cad_freecad.objects.rows import Rows


class MovingPanel(TabbedPanel):
    def enable_for(self, name: str, fields: dict[Field, tuple[str, ...]]) -> None:
        def follow(chosen: str) -> None:
            for field, choices in fields.items():
                field.setEnabled(chosen in choices)

        self.choices[name].currentTextChanged.connect(follow)
        follow(self.choices[name].currentText())

    def add_move_table(self, form: QtWidgets.QFormLayout, rows: Rows, plot_title: str) -> None:
        self.table, self.plot = MoveTable(self.obj, rows), Plot(plot_title)
        self._expressions = list(expressions_on(self.obj))
        form.addRow(self.table.pages)
        form.addRow(self.table)
        form.addRow(button_row({"Add move": self.table.add_row, "Remove move": self.table.remove_row}))
        form.addRow(self.plot)
        self.table.changed.connect(self.slot(self._plot))
        self._plot()

    def add_range(self, form: QtWidgets.QFormLayout, names: Sequence[str], kind: units.Kind, text: str) -> None:
        self.choice(form, "Sweep", "Check at rest")
        ends = [self.field(form, name, kind, title) for name, title in zip(names, ("From", "To"), strict=True)]
        self.enable_for("Sweep", dict.fromkeys(ends, (RANGE,)))
        form.addRow(plain_label(text))

    def store_moves(self) -> list[MoveRow]:
        self.table.finish_editing()
        moves = self.table.rows()
        self.table.require_own_names()
        self._require_same_moves(moves)
        self.table.stored_as.store(self.obj, moves)
        return moves

    def _require_same_moves(self, moves: list[MoveRow]) -> None:
        """An expression that is typed just now counts the rows as they are now."""
        typed = {entry for move in moves for entry in move}
        for holder, text, is_of_move in self._expressions:
            if text in typed or not (is_of_move and holder is self.obj):
                require_same_moves(holder, text, self.obj, self.table.unmoved())

    def _plot(self) -> None:
        lines = []
        with suppress(InputError):  # a row that is still being typed
            samples = sample([profile_of_moves([self._move(row) for row in self.table.rows()])])
            speeds = samples.speeds[0] * RPM if self.table.stored_as is MOVES else np.degrees(samples.speeds[0])
            lines = [(samples.times_s, np.round(speeds, 9))]
        self.plot.show_lines(lines)

    def _move(self, row: MoveRow) -> Move:
        angle, time, dwell, ramp = (self._number(entry) for entry in row[1:5])
        return Move(angle, time, dwell, ramp or None, row.profile)

    def _number(self, entry: float | str) -> float:
        try:
            return float(self.obj.evalExpression(entry) if isinstance(entry, str) else entry)
        except Exception:  # FreeCAD raises many unrelated types here, and OK names the fault
            raise InputError("the expression gives no number") from None
