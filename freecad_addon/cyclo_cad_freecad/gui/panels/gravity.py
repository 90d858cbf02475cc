"""Sets the size and the direction of the document's gravity."""

from __future__ import annotations

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui.fields import Field, VectorField
from cyclo_cad_freecad.gui.panel import Panel, plain_label
from cyclo_cad_freecad.objects.settings import gravity_of, settings_of


class GravityPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Gravity", "gravity")
        settings = settings_of(document)
        self.size = Field(settings, "Gravity", None, "Gravity")
        self.down = VectorField(settings, "Down", None)
        self.layout.addRow("Gravity in m/s²", self.size)
        self.layout.addRow("Down", self.down)
        self.layout.addRow(plain_label("In the document's global axes. Linked documents' own settings do not count."))

    def apply(self) -> None:
        self.size.store()
        self.down.store()
        gravity_of(self.document)
