"""Types in the mass of a bought part."""

from __future__ import annotations

import FreeCAD

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.gui.fields import Field
from cyclo_cad_freecad.gui.panel import Panel, plain_label
from cyclo_cad_freecad.gui.selection import picked
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.part_mass import add_part_mass


def picked_parts(document: Document) -> list[Reference]:
    """Return the selected parts and folders. A face stands for its part."""
    tree = Tree(document)
    found = [
        (obj, sub) if obj.isDerivedFrom("App::DocumentObjectGroup") else tree.pick((obj, sub)).instance.reference
        for obj, sub in picked(document)
        if kind_of(obj) in ("", "Gearbox")
    ]
    if not found:
        raise InputError("Select a part first, in the tree or in the 3D view.")
    return found


def edit_part_mass() -> None:
    document = FreeCAD.ActiveDocument
    part, *others = picked_parts(document)
    if others or part[0].isDerivedFrom("App::DocumentObjectGroup"):
        raise InputError("Select one part, or one container of parts.")
    known = [obj for obj in objects_of(document, "PartMass") if reference_of(obj, "Part") == part]
    MassPanel(document, known[0] if known else part).show()


class MassPanel(Panel):
    def __init__(self, document: Document, subject: DocumentObject | Reference) -> None:
        """`subject` is a stored mass, or the part to make one for."""
        super().__init__(document, "Part mass", "part-mass")
        self.obj = add_part_mass(subject, 0) if isinstance(subject, tuple) else subject
        self.mass = Field(self.obj, "Mass", units.MASS, "Mass")
        self.layout.addRow(plain_label(self.obj.Label))
        self.layout.addRow("Mass", self.mass)
        self.layout.addRow(plain_label("It is spread evenly over the part's shape, in place of its material's mass."))

    def apply(self) -> None:
        self.mass.store()
        if quantities.read(self.obj, "Mass") <= 0:
            raise InputError("Mass: it must be above 0 kg. To leave a part out, exclude it under Motion.")
