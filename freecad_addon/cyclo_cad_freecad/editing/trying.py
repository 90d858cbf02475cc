"""Tries one change after another within a single step of Undo."""

from __future__ import annotations

import FreeCAD

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document


def start_over(document: Document) -> None:
    """Take back all that the open step has changed, in every document, and open it again."""
    name, _ = FreeCAD.getActiveTransaction()
    with live.paused():
        FreeCAD.closeActiveTransaction(True)
        FreeCAD.setActiveTransaction(name, True)
        live.recompute_fully(document)
