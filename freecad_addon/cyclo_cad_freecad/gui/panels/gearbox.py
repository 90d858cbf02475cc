"""Inserts a gearbox, or changes one."""

from __future__ import annotations

from functools import partial

from PySide import QtCore, QtWidgets

from cyclo_cad.catalogue.gearbox import Gearbox, editions
from cyclo_cad.errors import InputError
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.editing.browsing import Browsing
from cyclo_cad_freecad.editing.neighbours import suggest
from cyclo_cad_freecad.editing.placement import SEATS, Seat, seat
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label, refill
from cyclo_cad_freecad.gui.panels.adapters import adapter_titles
from cyclo_cad_freecad.gui.panels.dimensions import Dimensions
from cyclo_cad_freecad.gui.panels.losses import Losses
from cyclo_cad_freecad.gui.panels.pages import Pages, side_by_side
from cyclo_cad_freecad.gui.panels.table import Table, explain
from cyclo_cad_freecad.objects.fittings import announce, unannounced
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, gearbox_of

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
        self.seated_on, self.browsing = seated_on, Browsing(self.obj)
        self.code = QtWidgets.QLineEdit(self.obj.Designation, objectName="Designation")
        self.code.editingFinished.connect(self.slot(self.apply))
        self.boxes = boxes = {name: combo(name, []) for name in _CHOICES}
        for name, box in boxes.items():
            box.currentIndexChanged.connect(self.slot(partial(self._choose, name)))
        self.losses, self.pages = Losses(self.obj), Pages()
        self.layout.addRow(self.losses)
        self.layout.addRow(self.pages)
        self.choice = form = self.pages.add("Gearbox")
        form.addRow("Type code", self.code)
        form.addRow("Edition", boxes["Edition"])
        form.addRow("Series", side_by_side(boxes["Series"], "Ratio", boxes["Ratio"]))
        form.addRow("Size", boxes["Size"])
        form.addRow("Detail", boxes["Detail"])
        form.addRow(plain_label("Motor adapter, by the motor's sizes in mm:"))
        form.addRow(boxes["Adapter"])
        if seated_on is not None:
            self._add_seat_rows(form)
        self.ratings = Table("ratings", ["Rating", "Value"], most_px=260)
        self.pages.add("Ratings").addRow(self.ratings)
        self.dimensions = Dimensions(self.slot, self.apply)
        self.pages.add("Dimensions").addRow(self.dimensions)
        self.attempt(self.apply)

    def _add_seat_rows(self, form: QtWidgets.QFormLayout) -> None:
        self.face = combo("Seat", list(SEATS.values()))
        self.flipped = QtWidgets.QCheckBox("Turn over", objectName="Flipped")
        self.reason, self.suggesting = plain_label(name="seating"), True
        self.face.currentIndexChanged.connect(self.slot(self._seat_by_hand))
        self.flipped.toggled.connect(self.slot(self._seat_by_hand))
        form.addRow("On the seat", self.face)
        form.addRow("", self.flipped)
        form.addRow(self.reason)

    def _seat_by_hand(self) -> None:
        self.suggesting = False
        self.apply()

    def say_unseated(self) -> None:
        text = "It is not seated: select one rim, bore, flat face around a bore, or datum for that."
        self.choice.addRow(plain_label(text, "seating"))

    @unannounced()
    def _choose(self, name: str) -> None:
        self.browsing.choose(name, self.boxes[name].currentData())
        self.code.setText(self.obj.Designation)
        self.apply()

    @unannounced()
    def apply(self) -> None:
        obj = self.obj
        if self.code.text() != obj.Designation:
            self.browsing.type_code(self.code.text())
        gearbox = gearbox_of(obj)
        self._show_choice(gearbox)
        self.dimensions.store()
        self.dimensions.refresh(obj)
        envelope = envelope_of(obj)
        obj.recompute()
        if not obj.isValid():
            raise InputError(f"The gearbox could not be built: {obj.getStatusString()}")
        self.losses.refresh()
        if self.seated_on is not None:
            self._seat(self.seated_on, envelope)

    def _show_choice(self, gearbox: Gearbox) -> None:
        obj, facts = self.obj, gearbox.facts
        self.code.setText(obj.Designation)
        titles = {"Edition": edition_titles(), "Adapter": adapter_titles(gearbox)}
        for name, box in self.boxes.items():
            refill(box, titles.get(name) or obj.getEnumerationsOfProperty(name), getattr(obj, name))
        ratings = {facts.fields[name].label: rating for name in _RATINGS if (rating := facts.number(name))}
        items = self.ratings.fill([(title, f"{format_number(at.value)} {at.unit}") for title, at in ratings.items()])
        for item, rating in zip(items, ratings.values(), strict=True):
            explain(item, 1, rating.source)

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


def edition_titles() -> dict[str, str]:
    return {name: edition.cite for name, edition in editions().items()}
