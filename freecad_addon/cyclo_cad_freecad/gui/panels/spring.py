"""Adds a spring, or changes one."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial

import FreeCAD
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.gui.fields import Field, VectorField, figure_text
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label, with_button
from cyclo_cad_freecad.gui.panels.load import element_text
from cyclo_cad_freecad.gui.selection import picked_elements
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.spring import ENDS, KINDS, PULLING, TENSION, add_spring, ends_mm
from cyclo_cad_freecad.reading.springs import action_text, place_spring, places_of

_AS_DRAWN, _AT_LENGTH, _FREE = _GIVEN = ["Force as drawn", "Force at a length", "Free length"]
_KINDS = [f"{kind}: {'pulls' if kind in PULLING else 'pushes'}" for kind in KINDS]
_WHAT = "a vertex, edge, face, datum or solid"


def add_a_spring() -> None:
    document = FreeCAD.ActiveDocument
    first, second = picked_elements(document, 2, f"Select the spring's two ends, with Ctrl: on each part {_WHAT}.")
    SpringPanel(document, (first, second)).show()


class SpringPanel(Panel):
    def __init__(self, document: Document, subject: DocumentObject | tuple[Reference, Reference]) -> None:
        """`subject` is a stored spring, or the ends to make one between."""
        is_new = isinstance(subject, tuple)
        super().__init__(document, "Add spring" if is_new else "Edit spring", "spring")
        if isinstance(subject, tuple):
            subject = add_spring(subject[0], subject[1], TENSION, label="Spring")
        self.obj = obj = subject
        self.label = QtWidgets.QLineEdit(obj.Label, objectName="Label")
        self.kind = combo("Kind", _KINDS)
        self.kind.setCurrentIndex(-1 if is_new else KINDS.index(obj.Kind))  # a default could get the sign wrong
        self.given = combo("Given", _GIVEN, _AS_DRAWN if is_new else self._given())
        self.force = Field(obj, "Force", units.FORCE, "Force")
        self.length = Field(obj, "AtLength", units.LENGTH, "Length")
        self.rate = Field(obj, "Rate", units.STIFFNESS, "Rate")
        self.rate.setPlaceholderText("such as 5 N/mm; 0 for a constant force")
        if not is_new:
            for field in (self.length, self.rate):
                field.setText(field.text() or figure_text(0, field.kind))
        self.about = plain_label(name="AboutSpring")
        for title, widget in (("Label", self.label), ("Kind", self.kind), ("Given by", self.given)):
            self.layout.addRow(title, widget)
        for field in (self.force, self.length, self.rate):
            self.layout.addRow(field.title, field)
        self.layout.addRow(self.about)
        self.ends = {name: plain_label(name=name) for name in ENDS}
        self.offsets = [VectorField(obj, f"{name}Offset", units.LENGTH) for name in ENDS]
        for (name, end), offset in zip(self.ends.items(), self.offsets, strict=True):
            row = with_button(end, "Use selection", self.slot(partial(self._repick, name)), f"{name} ")
            self.layout.addRow(f"{name} end", row)
            self.layout.addRow("Offset", offset)
        self._show_state()
        for edit in self.form.findChildren(QtWidgets.QLineEdit):
            edit.editingFinished.connect(self.slot(self._preview))
        self.kind.currentIndexChanged.connect(self.slot(self._preview))
        self.given.currentIndexChanged.connect(self.slot(self._give_otherwise))

    def _given(self) -> str:
        obj = self.obj
        if not (quantities.shown(obj, "Force") or quantities.expression_of(obj, "Force")):
            return _FREE
        with suppress(InputError):
            is_bound = quantities.expression_of(obj, "AtLength")
            if not is_bound and abs(self._drawn_mm() - quantities.shown(obj, "AtLength")) < 1e-4:
                return _AS_DRAWN
        return _AT_LENGTH

    def _drawn_mm(self) -> float:
        """Where links show it too, it is the length of the original."""
        places = places_of(self.obj, Tree(self.obj.Document))
        if not places:
            raise InputError("The spring's parts are not in the assembly.")
        original = min(places, key=lambda place: sum(at.is_link for at in place.scope.lineage))
        return math.dist(*ends_mm(self.obj, original.picks))

    def _give_otherwise(self) -> None:
        if self.given.currentText() == _FREE:
            self.length.clear()  # it was another length
        self._preview()

    def _repick(self, name: str) -> None:
        (end,) = picked_elements(self.document, 1, f"Select one end of the spring: {_WHAT}.")
        set_reference(self.obj, name, end)
        self._preview()

    def _preview(self) -> None:
        with suppress(InputError):  # OK says what is still missing
            self._store()
        self._show_state()

    def _show_state(self) -> None:
        given = self.given.currentText()
        self.force.setEnabled(given != _FREE)
        self.length.setEnabled(given != _AS_DRAWN)
        for name, end in self.ends.items():
            end.setText(element_text(reference_of(self.obj, name)))
        try:
            drawn_mm = self._drawn_mm()
        except InputError as error:
            self.about.setText(f"It cannot be placed: {str(error).rstrip('.')}.")
            return
        if given == _AS_DRAWN:
            self.length.setText(figure_text(round(drawn_mm, 3), units.LENGTH))
        action = ""
        with suppress(InputError):
            for placed in place_spring(self.obj, Tree(self.obj.Document)):
                if math.isclose(1000 * math.dist(*placed.spring.ends_m), drawn_mm):
                    action = f", and {action_text(placed)}"
        self.about.setText(f"As drawn it is {units.format_number(drawn_mm)} mm long{action}.")

    def _store(self) -> None:
        obj, given = self.obj, self.given.currentText()
        obj.Label = self.label.text().strip() or obj.Label
        for offset in self.offsets:
            offset.store()
        if self.kind.currentIndex() < 0:
            raise InputError("Choose its kind, which says whether it pulls or pushes.")
        obj.Kind = KINDS[self.kind.currentIndex()]
        if given == _FREE:
            quantities.enter(obj, "Force", 0.0)
        else:
            self.force.store()
        if given == _AS_DRAWN:
            quantities.enter(obj, "AtLength", self._drawn_mm())
        else:
            self.length.store()
        self.rate.store()
        obj.recompute()

    def apply(self) -> None:
        self._store()
        place_spring(self.obj, Tree(self.obj.Document))
