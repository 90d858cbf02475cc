"""Finds what a finding or a row of the ledger is about, and selects it where the document shows it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import FreeCAD
import FreeCADGui

from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import DocumentObject


class Subject(NamedTuple):
    object: DocumentObject
    places: list[Instance]  # none: no link shows it here


class Subjects:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree

    @cached_property
    def _by_key(self) -> dict[str, Instance]:
        return {instance.key: instance for instance in self.tree.instances}

    def find(self, name: str) -> Subject | None:
        """A name is an instance's key. It may go on with a gearbox's side, or with a joint's or an object's name."""
        head, dot, tail = name.rpartition(".")
        if tail in ("", "housing", "output") and (instance := self._by_key.get(head if tail else name)):
            return Subject(instance.source, [instance])
        file, _, own = tail.rpartition("#")
        document = FreeCAD.listDocuments().get(file) if file else self.tree.document
        if (obj := document and document.getObject(own)) is None:
            return None
        return Subject(obj, [at for at in self.tree.showing(obj) if at.key.startswith(head + dot)])

    def select(self, names: Iterable[str]) -> None:
        FreeCADGui.Selection.clearSelection()
        for obj, places in filter(None, map(self.find, names)):
            for place in places:
                select_in(place)
            if not places:
                FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name)


def select_in(instance: Instance, element: str = "") -> None:
    FreeCADGui.Selection.addSelection(instance.root.Document.Name, instance.root.Name, instance.path + element)
