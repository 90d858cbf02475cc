"""Says what a change of gearbox would tear loose, before it is confirmed."""

from __future__ import annotations

from PySide import QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.panel import COLOURS, plain_label
from cyclo_cad_freecad.objects.attachments import Attachments

NEEDS_CONSENT = "This change loses joints or loads. Tick the box to accept that, or press Cancel."


class Losses(QtWidgets.QWidget):
    """It compares with the gearbox as the panel found it, whatever has been tried since."""

    def __init__(self, gearbox: DocumentObject) -> None:
        super().__init__()
        self.attachments = Attachments(gearbox)
        self.text = plain_label(name="losses")
        self.text.setStyleSheet(f"color: {COLOURS['inconclusive']}; font-weight: bold")
        self.accepted = QtWidgets.QCheckBox("Change it all the same", objectName="AcceptLosses")
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text)
        layout.addWidget(self.accepted)
        self.hide()

    def refresh(self) -> None:
        """Call it once the gearbox has its new shape."""
        labels = ", ".join(quoted(obj.Label) for obj in self.attachments.follow())
        text = labels and f"This gearbox lacks the face or edge of {labels}. You would have to pick it again."
        if text != self.text.text():
            self.accepted.setChecked(False)
        self.text.setText(text)
        self.setVisible(bool(text))

    def require_consent(self) -> None:
        if self.text.text() and not self.accepted.isChecked():
            raise InputError(NEEDS_CONSENT)
