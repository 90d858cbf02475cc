"""Adds a marker, or changes one."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.instances import Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.gui.fields import Field, VectorField
from cyclo_cad_freecad.gui.panel import Panel, plain_label, with_button
from cyclo_cad_freecad.gui.panels.load import element_text
from cyclo_cad_freecad.gui.selection import picked_elements
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.reading.markers import limit_mm, marker_fault, point_mm
from cyclo_cad_freecad.reading.references import one_element

_PICK = "Select the marker's place on a part: a vertex, a circle, a face or a datum."
_ABOUT = "Capacity shows how far the gearboxes let this point move. A limit also counts in the verdict."


def add_a_marker() -> None:
    document = FreeCAD.ActiveDocument
    MarkerPanel(document, picked_elements(document, 1, _PICK)[0]).show()


class MarkerPanel(Panel):
    def __init__(self, document: Document, subject: DocumentObject | Reference) -> None:
        """`subject` is a stored marker, or the element to make one on."""
        is_new = isinstance(subject, tuple)
        super().__init__(document, "Add marker" if is_new else "Edit marker", "marker")
        obj: DocumentObject = add_marker(subject) if is_new else subject
        self.obj = obj
        self.label = QtWidgets.QLineEdit(obj.Label, objectName="Label")
        self.limit = Field(obj, "Limit", units.LENGTH, "Limit", optional=True)
        self.limit.setPlaceholderText("none, or such as 0.5 mm")
        self.offset = VectorField(obj, "Offset", units.LENGTH)
        self.element = plain_label(element_text(reference_of(obj, "Reference")), "Reference")
        row = with_button(self.element, "Use selection", self.slot(self._repick))
        for title, field in (("Label", self.label), ("On", row), ("Offset", self.offset), ("Limit", self.limit)):
            self.layout.addRow(title, field)
        self.layout.addRow(plain_label(_ABOUT))
        for edit in self.form.findChildren(QtWidgets.QLineEdit):
            edit.editingFinished.connect(self.slot(self._preview))

    def _repick(self) -> None:
        set_reference(self.obj, "Reference", picked_elements(self.document, 1, _PICK)[0])
        self.element.setText(element_text(reference_of(self.obj, "Reference")))

    def _preview(self) -> None:
        with suppress(InputError):  # OK says what is wrong
            self.apply()

    def apply(self) -> None:
        obj = self.obj
        obj.Label = self.label.text().strip() or obj.Label
        self.offset.store()
        self.limit.store()
        obj.recompute()
        try:
            limit_mm(obj)
            point_mm(obj, Tree(self.document).pick(one_element(obj, "Reference")))
        except InputError as error:
            raise InputError(marker_fault(obj, error)) from None
