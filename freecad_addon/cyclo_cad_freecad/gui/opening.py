"""Gives a document its views back when it comes to the front, even if it was evaluated while it was being opened."""

from __future__ import annotations

from functools import cache

import FreeCAD

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document, repair


class _Observer:
    def slotActivateDocument(self, document: Document) -> None:
        if not document.Restoring and live.concerns_us(document):
            for source in document.getDependentDocuments(False):
                repair(source)


@cache
def start() -> None:
    FreeCAD.addDocumentObserver(_Observer())
