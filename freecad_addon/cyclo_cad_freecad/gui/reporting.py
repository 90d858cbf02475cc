"""Saves a calculation report with a picture of the 3D view, and opens it."""

from __future__ import annotations

import tempfile
from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtGui

from cyclo_cad import files
from cyclo_cad.machine.capacity.figures import Capacity
from cyclo_cad_freecad import export
from cyclo_cad_freecad.gui import dialogs
from cyclo_cad_freecad.reading.evaluation import Evaluation


def save_report(evaluation: Evaluation, capacity: Capacity | None) -> None:
    if path := dialogs.ask_save("Calculation report", ".html"):
        unsaved = any(FreeCADGui.getDocument(source.Name).Modified for source in evaluation.scene.tree.documents)
        files.write_file(path, export.report_page(evaluation, unsaved, _screenshot(), capacity))
        QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path)))


def _screenshot() -> bytes | None:
    views = FreeCADGui.ActiveDocument.mdiViewsOfType("Gui::View3DInventor")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "view.png")
        for view in views[:1]:
            view.saveImage(str(path), 1200, 750, "White")
        return path.read_bytes() if path.exists() else None
