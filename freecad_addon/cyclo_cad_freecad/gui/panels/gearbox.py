"""Inserts a gearbox, or changes one."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide import QtCore, QtWidgets

from cyclo_cad import files, yamlio
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.models.template import template_text
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.editing.neighbours import suggest
from cyclo_cad_freecad.editing.placement import SEATS, Seat, seat
from cyclo_cad_freecad.gui.dialogs import ask_open
from cyclo_cad_freecad.gui.panel import Panel, button_row, combo, plain_label, refill, text_box
from cyclo_cad_freecad.gui.panels.losses import Losses
from cyclo_cad_freecad.objects.fittings import announce, unannounced
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, gearbox_of, set_designation

_FIRST_CHOICE = "F4CF-DA25-119"
_CHOICES = ("Edition", "Series", "Size", "Ratio", "Adapter", "Detail")
_RATINGS = (
    "rated_torque_nm", "rating_speed_rpm", "peak_torque_nm", "emergency_torque_nm", "max_input_speed_rpm",
    "moment_nm", "axial_pull_n", "axial_push_n", "mass_kg",
)  # fmt: skip


class GearboxPanel(Panel):
    """Every choice goes straight to the object, so the 3D view is the preview."""

    def __init__(
        self,
        document: Document,
        obj: DocumentObject = None,
        container: DocumentObject = None,
        seated_on: Seat | None = None,
    ) -> None:
        super().__init__(document, "Edit gearbox" if obj else "Insert gearbox")
        self.obj = obj or add_gearbox(document, _FIRST_CHOICE, container=container)
        self.seated_on = seated_on
        self.code = QtWidgets.QLineEdit(self.obj.Designation, objectName="Designation")
        self.code.editingFinished.connect(self.slot(self.apply))
        self.layout.addRow("Type code", self.code)
        self.boxes = {name: combo(name, []) for name in _CHOICES}
        for name, box in self.boxes.items():
            box.currentTextChanged.connect(self.slot(partial(self._choose, name)))
            self.layout.addRow(name, box)
        self.motor = plain_label(name="motor")
        self.losses = Losses(self.obj)
        self.layout.addRow(self.motor)
        self.layout.addRow(self.losses)
        if seated_on is not None:
            self._add_seat_rows()
        self.ratings = _table("ratings", "Key ratings", "")
        self.unconfirmed = _table("unconfirmed", "Confirm before machining", "")
        self.left_out = plain_label()
        self.overrides = text_box("DimensionOverrides", self.obj.DimensionOverrides, "Dimensions from a drawing")
        for widget in (self.ratings, self.unconfirmed, self.left_out, self.overrides):
            self.layout.addRow(widget)
        self._add_override_buttons()
        self.attempt(self.apply)

    def _add_seat_rows(self) -> None:
        self.face = combo("Seat", list(SEATS.values()))
        self.flipped = QtWidgets.QCheckBox("Turn over", objectName="Flipped")
        self.reason, self.suggesting = plain_label(name="seating"), True
        self.face.currentIndexChanged.connect(self.slot(self._seat_by_hand))
        self.flipped.toggled.connect(self.slot(self._seat_by_hand))
        self.layout.addRow("On the seat", self.face)
        self.layout.addRow("", self.flipped)
        self.layout.addRow(self.reason)

    def _seat_by_hand(self) -> None:
        self.suggesting = False
        self.apply()

    def say_unseated(self) -> None:
        text = "It is not seated: select one rim, bore, flat face around a bore, or datum for that."
        self.layout.insertRow(1, plain_label(text, "seating"))

    def _add_override_buttons(self) -> None:
        actions = {"Template": self._fill_template, "From file…": self._load, "Use": self.apply}
        self.layout.addRow(button_row({text: self.slot(action) for text, action in actions.items()}))

    @unannounced()
    def _choose(self, name: str) -> None:
        setattr(self.obj, name, self.boxes[name].currentText())
        self.code.setText(self.obj.Designation)
        self.apply()

    @unannounced()
    def apply(self) -> None:
        obj = self.obj
        if self.code.text() != obj.Designation:
            set_designation(obj, self.code.text())
        self.code.setText(obj.Designation)
        for name, box in self.boxes.items():
            refill(box, obj.getEnumerationsOfProperty(name), getattr(obj, name))
        if (lines := self.overrides.toPlainText().splitlines()) != obj.DimensionOverrides:
            obj.DimensionOverrides = lines
        gearbox, envelope = gearbox_of(obj), envelope_of(obj)
        obj.recompute()
        if not obj.isValid():
            raise InputError(f"The gearbox could not be built: {obj.getStatusString()}")
        self.losses.refresh()
        if self.seated_on is not None:
            self._seat(self.seated_on, envelope)
        self.motor.setText(_motor_text(gearbox, obj.Adapter))
        self.motor.setVisible(bool(self.motor.text()))
        facts = gearbox.facts
        ratings = ((facts.fields[name].label, facts.number(name)) for name in _RATINGS)
        _fill(self.ratings, [(title, f"{format_number(v.value)} {v.unit}", v.source) for title, v in ratings if v])
        sizes = envelope.unconfirmed.items()
        _fill(self.unconfirmed, [(label(name), size_text(v), f"{v.provenance}: {v.source}") for name, v in sizes])
        self.left_out.setText(" ".join(["Not in the model:", *envelope.left_out, *self._unused_overrides(gearbox)]))

    def confirm(self) -> None:
        self.apply()
        self.losses.require_consent()
        announce(self.obj)

    def _seat(self, on: Seat, envelope: Envelope) -> None:
        if self.suggesting:
            suggestion = suggest(on, envelope)
            with QtCore.QSignalBlocker(self.face), QtCore.QSignalBlocker(self.flipped):
                self.face.setCurrentText(SEATS[suggestion.face])
                self.flipped.setChecked(suggestion.flipped)
            self.reason.setText(suggestion.reason)
        self.reason.setVisible(self.suggesting and bool(self.reason.text()))
        seat(self.obj, on, list(SEATS)[self.face.currentIndex()], self.flipped.isChecked())
        self.obj.recompute()  # or the preview would go without its colours

    def _unused_overrides(self, gearbox: Gearbox) -> list[str]:
        text = self.overrides.toPlainText()
        unused = text.strip() and not parse_overrides(text, "DimensionOverrides").covers(gearbox)
        return [f"The dimensions below are not for {gearbox.frame.name}, and are not used."] if unused else []

    def _fill_template(self) -> None:
        """Add it as an edit, so that Ctrl+Z brings back what was there."""
        gearbox, text = gearbox_of(self.obj), self.overrides.toPlainText()
        known = parse_overrides(text, "DimensionOverrides") if text.strip() else None
        self.overrides.selectAll()
        self.overrides.insertPlainText(template_text(gearbox, envelope_of(self.obj).adapter, known))
        self.overrides.setFixedHeight(260)

    def _load(self) -> None:
        if path := ask_open("Dimensions from a drawing", "YAML (*.yaml *.yml)"):
            self.overrides.setPlainText(files.read_text(Path(path), yamlio.MAX_BYTES))
            self.apply()


def _motor_text(gearbox: Gearbox, code: str) -> str:
    for adapter in adapters_of(gearbox):
        if adapter.code == code:
            sizes = {"shaft": adapter.shaft_bore, "spigot": adapter.spigot, "bolt circle": adapter.bolt_circle}
            return "Motor: " + ", ".join(f"{name} {size_text(size)}" for name, size in sizes.items() if size)
    return ""


def _table(name: str, *headings: str) -> QtWidgets.QTreeWidget:
    table = QtWidgets.QTreeWidget(objectName=name, rootIsDecorated=False, uniformRowHeights=True)
    table.setHeaderLabels(headings)
    table.header().setStretchLastSection(False)
    table.header().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
    table.header().setSectionResizeMode(1, QtWidgets.QHeaderView.ResizeToContents)
    return table


def _fill(table: QtWidgets.QTreeWidget, rows: list[tuple[str, str, str]]) -> None:
    table.clear()
    for title, value, source in rows:
        item = QtWidgets.QTreeWidgetItem(table, [title, value])
        item.setToolTip(0, title)
        item.setToolTip(1, source)
    table.setFixedHeight(table.header().sizeHint().height() + 6 + min(len(rows), 9) * table.sizeHintForRow(0))
