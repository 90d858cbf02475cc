"""Adds a force, torque or mass, or changes one."""

from __future__ import annotations

import re
from contextlib import suppress

from PySide import QtCore, QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.gui.fields import Field, VectorField
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label
from cyclo_cad_freecad.gui.selection import gearbox_instances, picked, selected_instance
from cyclo_cad_freecad.objects.load import (
    DIRECTION_IN,
    SOME_SEGMENTS,
    WHEN,
    add_load,
    reference_of,
    set_reference,
    takes_own_mass,
)
from cyclo_cad_freecad.objects.load_timing import own_segments
from cyclo_cad_freecad.reading.loads import place_load
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.matter import is_shape
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.typed_masses import TypedMasses

_KINDS = {"Force": units.FORCE, "Torque": units.TORQUE, "Mass": units.MASS}
_DIRECTIONS = ["Fixed in the assembly", "Turns with the part", "Normal or axis of the reference"]
_PICK_FIRST = "Select one vertex, edge, face, datum or solid that the load acts on."
_SPREAD = (
    "A mass on a whole solid, picked in the tree, has that solid's inertia. On a face, edge or vertex it is a point."
)
_OWN = "The part counts only when this load acts, with the mass, centre and inertia of its material or part mass."


class LoadPanel(Panel):
    @classmethod
    def add(cls, document: Document, kind: str) -> LoadPanel:
        instances, reference = gearbox_instances(document), picked_element(document)
        carrier = instances[0] if len(instances) == 1 else selected_instance(document, instances)
        panel = cls(document, f"Add {kind.lower()}", kind.lower())
        obj = add_load(kind, (carrier or instances[0]).reference, reference, 0, "")
        if carrier is None:  # among several, a guess could put it on the wrong one unnoticed
            obj.Gearbox = None
        panel.build(obj, instances)
        return panel

    @classmethod
    def edit(cls, obj: DocumentObject) -> LoadPanel:
        instances = gearbox_instances(obj.Document)
        panel = cls(obj.Document, f"Edit {obj.Kind.lower()}", obj.Kind.lower())
        panel.build(obj, instances)
        return panel

    def build(self, obj: DocumentObject, instances: list[Instance]) -> None:
        self.obj, self.instances = obj, instances
        self.label = QtWidgets.QLineEdit(obj.Label, objectName="Label")
        self.size = Field(obj, obj.Kind, _KINDS[obj.Kind], obj.Kind)
        self.reference = plain_label(name="Reference")
        repick = QtWidgets.QPushButton("Use selection", objectName="Repick")
        repick.clicked.connect(self.slot(self._repick))
        self.offset = VectorField(obj, "Offset", units.LENGTH)
        self.axes = combo("DirectionIn", _DIRECTIONS, _DIRECTIONS[DIRECTION_IN.index(obj.DirectionIn)])
        self.direction = VectorField(obj, "Direction", None)
        self.reversed = QtWidgets.QCheckBox("Reversed", objectName="Reversed", checked=obj.Reversed)
        self.gearbox = combo("Gearbox", [instance.label for instance in instances])
        self.gearbox.setCurrentIndex(self._carrier_index())
        self.side = combo("ActsOn", obj.getEnumerationsOfProperty("ActsOn"), obj.ActsOn)
        self.when = combo("When", WHEN, obj.When)
        self.segments = QtWidgets.QListWidget(objectName="Segments", maximumHeight=110)

        self.own_mass = QtWidgets.QCheckBox("The part itself is the payload", objectName="OwnMass")
        self.own_mass.setChecked(takes_own_mass(obj))
        self.about_mass = plain_label(name="AboutMass")

        rows: list[tuple[str | None, QtWidgets.QWidget]] = [("Label", self.label), (obj.Kind, self.size)]
        if obj.Kind == "Mass":
            rows += [("", self.own_mass), (None, self.about_mass)]
        rows += [("On", self.reference), ("", repick), ("Offset", self.offset)]
        if obj.Kind != "Mass":
            rows += [("Direction", self.axes), ("", self.direction), ("", self.reversed)]
        rows += [("Gearbox", self.gearbox), ("Acts on", self.side), ("When", self.when), ("", self.segments)]
        for title, widget in rows:
            if title is None:
                self.layout.addRow(widget)
            else:
                self.layout.addRow(title, widget)

        self._list_segments()
        self._show_state()
        self.gearbox.currentIndexChanged.connect(self.slot(self._list_segments))
        for edit in self.form.findChildren(QtWidgets.QLineEdit):
            edit.editingFinished.connect(self.slot(self._preview))
        for box in (self.axes, self.gearbox, self.when):
            box.currentIndexChanged.connect(self.slot(self._preview))
        for tick in (self.reversed, self.own_mass):
            tick.toggled.connect(self.slot(self._preview))

    def _carrier_index(self) -> int:
        with suppress(InputError, ValueError):
            if reference := reference_of(self.obj, "Gearbox"):
                key = Tree(self.document).locate(reference)[-1].picks[0].instance.key
                return [instance.key for instance in self.instances].index(key)
        return -1

    def _list_segments(self) -> None:
        index = self.gearbox.currentIndex()
        offered = _segments_and_moves(self.instances[index]) if index >= 0 else ()
        self.segments.clear()
        for name in dict.fromkeys([*offered, *self.obj.Segments]):
            item = QtWidgets.QListWidgetItem(name, self.segments)
            item.setCheckState(QtCore.Qt.Checked if name in self.obj.Segments else QtCore.Qt.Unchecked)

    def _repick(self) -> None:
        set_reference(self.obj, "Reference", picked_element(self.document))
        self._show_state()

    def _show_state(self) -> None:
        reference = reference_of(self.obj, "Reference")
        self.reference.setText(element_text(reference))
        self.direction.setEnabled(DIRECTION_IN[self.axes.currentIndex()] != "Reference")
        self.segments.setVisible(self.when.currentText() == SOME_SEGMENTS)
        is_own = self.own_mass.isChecked()
        for field in (self.size, self.offset):
            field.setEnabled(not is_own)
        self.about_mass.setText(f"{_OWN} {_weight_text(self.document, reference)}" if is_own else _SPREAD)

    def _preview(self) -> None:
        self._show_state()
        with suppress(InputError):  # OK says what is still missing
            self.apply()

    def apply(self) -> None:
        obj = self.obj
        obj.Label = self.label.text().strip() or obj.Label
        if obj.Kind == "Mass":
            obj.OwnMass = self.own_mass.isChecked()
        if takes_own_mass(obj):
            self.offset.store_zero()
        else:
            self.size.store()
            self.offset.store()
        self.direction.store()
        obj.DirectionIn, obj.Reversed = DIRECTION_IN[self.axes.currentIndex()], self.reversed.isChecked()
        obj.ActsOn, obj.When = self.side.currentText(), self.when.currentText()
        items = (self.segments.item(row) for row in range(self.segments.count()))
        obj.Segments = [item.text() for item in items if item.checkState() == QtCore.Qt.Checked]
        if (index := self.gearbox.currentIndex()) < 0:
            raise InputError("Choose the gearbox that carries this load.")
        if index != self._carrier_index():
            set_reference(obj, "Gearbox", self.instances[index].reference)
        obj.recompute()
        for placed in place_load(obj, Tree(self.document)):
            if takes_own_mass(obj) and not is_shape(placed.part.source):
                raise InputError(f"{quoted(placed.part.label)} has no mass of its own. Select a solid, or type a mass.")


def _weight_text(document: Document, reference: Reference | None) -> str:
    tree = Tree(document)
    try:
        part = tree.pick(reference).instance if reference else None
    except InputError:
        return ""  # OK says that it is lost
    if part is None or not is_shape(part.source):
        return ""
    masses = Masses(TypedMasses(tree, []), dict.fromkeys([*Stock(tree).parts, part]), {})
    if (body := masses.own_body(part)) and (weight := masses.weight(part)):
        return f"It weighs {units.format_number(body.mass_kg)} kg ({weight.origin})."
    return "Its mass is not known for sure: give it a material or a part mass."


def element_text(reference: Reference | None) -> str:
    """Return "Arm, face 2". The stored path has the objects' internal names."""
    if not reference or "?" in reference[1]:
        return "lost"
    obj, path = reference
    if obj.getSubObject(path, retType=1) is None:
        return "lost"
    element = re.fullmatch(r"(Face|Edge|Vertex)(\d+)", name := path.rpartition(".")[2])
    part = " / ".join(at.Label for at in obj.getSubObjectList(path))
    words = f"{element[1]} {element[2]}" if element else re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return f"{part}, {words.lower()}" if name else part


def _segments_and_moves(gearbox: Instance) -> tuple[str, ...]:
    """One without its own has the moves of the joint that it drives. Only the result knows which that is."""
    if own := own_segments(gearbox.reference):
        return own
    status = live.status_of(gearbox.root.Document)
    for verified in status.latest.gearboxes if status and status.latest else ():
        if verified.drive.name == gearbox.key:
            return verified.burden.topology.planned(verified.burden.index).segment_names
    return ()


def picked_element(document: Document) -> Reference:
    """Return what is selected. A gearbox that is selected as a whole besides says which one carries the load."""
    tree, references = Tree(document), picked(document)
    try:
        picks = {reference: tree.pick(reference) for reference in references}
    except InputError:
        raise InputError(_PICK_FIRST) from None
    elements = [ref for ref, pick in picks.items() if pick.element or not kind_of(pick.instance.source)]
    if len(elements) != 1:
        raise InputError(_PICK_FIRST)
    anchor_of(picks[elements[0]])
    return elements[0]
