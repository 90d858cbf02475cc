"""Edits a gearbox's cycle as a table, with a plot, and the rest of its duty."""

from __future__ import annotations

from contextlib import suppress

from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.cases.keys import FLAGS
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.instances import shown_by
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.gui.fields import HOURS, parse_entry, property_text
from cyclo_cad_freecad.gui.panel import button_row, plain_label
from cyclo_cad_freecad.gui.panels.case_settings import CaseSettings
from cyclo_cad_freecad.gui.panels.tabbed import TabbedPanel
from cyclo_cad_freecad.gui.plot import Plot, steps
from cyclo_cad_freecad.gui.row_table import RowTable
from cyclo_cad_freecad.objects.cycle import SEGMENTS, Segment, figure_of
from cyclo_cad_freecad.objects.duty import read_duty
from cyclo_cad_freecad.objects.load_timing import rename_in_loads
from cyclo_cad_freecad.objects.motor import figures_of

_FIGURES = {"Time": ("Time", units.TIME), "SpeedRpm": ("Mean speed", units.SPEED), "Torque": ("Torque", units.TORQUE)}
_FIELDS = (
    ("MaxSpeedRpm", units.SPEED, "Top speed"),
    ("EmergencyStopTorque", units.TORQUE, "Stop torque"),
    ("ShockFactor", None, "Shock factor"),
    ("CouplingFactor", None, "Coupling factor"),
    ("RequiredLifeHours", HOURS, "Required life"),
)
_RULE = "Torques are at the output. The torque of annotated loads is added to their size."


class CyclePanel(TabbedPanel):
    def __init__(self, obj: DocumentObject) -> None:
        super().__init__(obj.Document, "Duty cycle", "cycle")
        self.obj = obj
        self.add_tabs()
        self._add_cycle(self.tab("Cycle"))
        self._add_duty(self.tab("Duty"))
        self.settings = CaseSettings(obj)
        self.tab("More").addRow(self.settings)
        self._plot()

    def _add_cycle(self, form: QtWidgets.QFormLayout) -> None:
        self.choice(form, "SpeedAt", "Speeds at the")
        headings = ["Segment", *(title for title, _ in _FIGURES.values())]
        rows = ([name, *self._cells(number)] for number, name in enumerate(SEGMENTS.names(self.obj), 1))
        self.table = RowTable("Cycle", headings, rows)
        self.table.setFixedHeight(175)
        self.table.fit_columns()
        self.table.changed.connect(self.slot(self._plot))
        buttons = button_row({"Add segment": self.table.add_row, "Remove": self.table.remove_row})
        self.plots = Plot("Speed in rpm"), Plot("Typed torque in Nm")
        for row_content in (self.table, buttons, plain_label(_RULE), *self.plots):
            form.addRow(row_content)

    def _add_duty(self, form: QtWidgets.QFormLayout) -> None:
        for name, kind, title in _FIELDS:
            self.field(form, name, kind, title)
        self.choice(form, "FixedMember", "Stands still")
        self.supported = QtWidgets.QCheckBox("The output gets torque alone", checked=self.obj.OutputSupported)
        self.supported.setToolTip(f"{FLAGS['output_supported']}. A second bearing that shares the load is not that.")
        form.addRow(self.supported)

    def _cells(self, number: int) -> list[str]:
        kinds = {f"Segment{number}{column}": kind for column, (_, kind) in _FIGURES.items()}
        return [property_text(self.obj, name, kind) if hasattr(self.obj, name) else "" for name, kind in kinds.items()]

    def _segment(self, row: int) -> Segment:
        name, *texts = (self.table.text(row, column) for column in range(self.table.columnCount()))
        figures = zip(texts, _FIGURES.values(), strict=True)
        return Segment(name, *(parse_entry(text, kind, f"Row {row + 1}, {title}") for text, (title, kind) in figures))

    def _plot(self) -> None:
        rows = []
        for row in range(self.table.rowCount()):
            with suppress(InputError):  # a row that is still being typed
                figures = zip(self._segment(row)[1:], _FIGURES, strict=True)
                rows.append([figure_of(self.obj, entry, column) for entry, column in figures])
        for column, plot in enumerate(self.plots, 1):
            plot.show_lines([steps([row[0] for row in rows], [row[column] for row in rows])])

    def apply(self) -> None:
        self.table.finish_editing()
        obj, segments = self.obj, [self._segment(row) for row in range(self.table.rowCount())]
        self.table.require_own_names()
        SEGMENTS.store(obj, segments)
        self.store_fields()
        obj.OutputSupported = self.supported.isChecked()
        try:
            self.settings.store()
        except InputError:
            self.pages.turn_to("More")
            raise
        read_duty(obj, next(map(figures_of, _motors_of(obj)), None))
        rename_in_loads(obj, self.table.new_names())


def _motors_of(gearbox: DocumentObject) -> list[DocumentObject]:
    """Its own, or those of links to it."""
    motors = (obj for obj in gearbox.InListRecursive if kind_of(obj) == "Motor" and obj.Gearbox)
    own = (obj for obj in motors if shown_by((obj.Gearbox, "")) is gearbox)
    return sorted(own, key=lambda obj: obj.Gearbox is not gearbox)
