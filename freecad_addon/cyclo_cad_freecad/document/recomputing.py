"""Brings a document, and all that it links to, fully up to date."""

from __future__ import annotations

import FreeCAD

from cyclo_cad_freecad.document.joints import is_active, is_joint, is_stale
from cyclo_cad_freecad.document.stored import Document, repair


def recompute_fully(document: Document) -> None:
    load_fully(document)
    for source in document.getDependentDocuments(True):
        repair(source)
        source.recompute(None, True)
        if stale := [obj for obj in source.Objects if is_joint(obj) and is_active(obj) and is_stale(obj)]:
            for joint in stale:
                joint.touch()
            source.recompute(None, True)


def load_fully(document: Document) -> None:
    """FreeCAD loads of a linked document only what the links need, and no link needs a load."""
    tried: set[str] = set()
    while partial := {source.FileName for source in document.getDependentDocuments(False) if source.Partial} - tried:
        tried.add(file_name := partial.pop())
        FreeCAD.openDocument(file_name, hidden=True)
        FreeCAD.setActiveDocument(document.Name)
