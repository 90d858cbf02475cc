"""Says what the payload is, and from which face its offsets count."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD

from cyclo_cad.errors import InputError
from cyclo_cad.machine.findings import few
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.gui import waiting
from cyclo_cad_freecad.gui.panel import Panel, button_row, plain_label
from cyclo_cad_freecad.gui.panels.load import element_text
from cyclo_cad_freecad.gui.selection import picked, picked_elements
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.motion import parts_of, set_parts
from cyclo_cad_freecad.objects.payload import Payload, add_payload
from cyclo_cad_freecad.reading.payload import LostPayload

_PICK_PARTS = "Select the payload's parts or its annotated mass, in the tree or in the 3D view."
_PICK_FLANGE = "Select the flange: one flat face, round edge or datum."
_ABOUT = (
    "Capacity makes these heavier and lighter, and moves their centre about, in its calculation only. "
    "The chart's offsets count from the flange."
)


def edit_payload() -> None:
    document = FreeCAD.ActiveDocument
    PayloadPanel(document, next(iter(objects_of(document, Payload.KIND)), None)).show()


class PayloadPanel(Panel):
    def __init__(self, document: Document, obj: DocumentObject | None) -> None:
        """Without a stored payload, what is selected becomes one."""
        super().__init__(document, "Payload", "payload")
        self.obj = obj or add_payload(document, _picked_pieces(document))
        self.parts, self.flange = plain_label(name="Parts"), plain_label(name="Flange")
        parts = button_row({"Use selection": self.slot(self._repick_parts)}, "Parts ")
        flange = button_row(
            {"Use selection": self.slot(self._repick_flange), "Clear": self.slot(self._clear)}, "Flange "
        )
        for title, label, buttons in (("Parts", self.parts, parts), ("Flange", self.flange, flange)):
            self.layout.addRow(title, label)
            self.layout.addRow("", buttons)
        self.layout.addRow(plain_label(_ABOUT))
        self._show_state()

    def _repick_parts(self) -> None:
        if not (pieces := _picked_pieces(self.document)):
            raise InputError(_PICK_PARTS)
        set_parts(self.obj, "Parts", pieces)
        self._show_state()

    def _repick_flange(self) -> None:
        (flange,) = picked_elements(self.document, 1, _PICK_FLANGE)
        if anchor_of(Tree(self.document).pick(flange)).axis is None:
            raise InputError(_PICK_FLANGE)
        set_reference(self.obj, "Flange", flange)
        self._show_state()

    def _clear(self) -> None:
        self.obj.Flange = None
        self._show_state()

    def _show_state(self) -> None:
        shown = (target.getSubObject(sub, retType=1) for target, sub in parts_of(self.obj, "Parts"))
        self.parts.setText(few(obj.Label if obj else "lost" for obj in shown) or _PICK_PARTS)
        flange = reference_of(self.obj, "Flange")
        self.flange.setText(element_text(flange) if flange else "the last gearbox's output face")

    def apply(self) -> None:
        if not self.obj.Parts:
            raise InputError(_PICK_PARTS)
        for finding in waiting.current(self.document).machine.findings:
            if isinstance(finding, LostPayload):
                raise InputError(finding.text)


def _picked_pieces(document: Document) -> list[Reference]:
    """A face stands for its part, and a load for itself."""
    tree, found = Tree(document), []
    for obj, sub in picked(document):
        if kind_of(obj) == "Load" or obj.isDerivedFrom("App::DocumentObjectGroup"):
            found.append((obj, ""))
        elif kind_of(obj) in ("", "Gearbox", "Motor"):  # OK says why a drive is no payload
            with suppress(InputError):
                found.append(tree.pick((obj, sub)).instance.reference)
    return found
