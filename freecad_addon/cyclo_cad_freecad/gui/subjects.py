"""Finds what a finding or a row of the ledger is about, and selects it where the document shows it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import FreeCAD
import FreeCADGui

from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject


class Subject(NamedTuple):
    object: DocumentObject
    places: list[Reference]  # from a root of the document; none: it is in another file, and no link shows it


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
            return Subject(instance.source, [(instance.root, instance.path)])
        file, _, own = tail.rpartition("#")
        document = FreeCAD.listDocuments().get(file) if file else self.tree.document
        if (obj := document and document.getObject(own)) is None:
            return None
        return Subject(obj, self._places(obj, head + dot))

    def _places(self, obj: DocumentObject, scope: str) -> list[Reference]:
        """What is in a folder or a body is no instance, and is reached through its container."""
        if shown := [at for at in self.tree.showing(obj) if at.key.startswith(scope)]:
            return [(at.root, at.path) for at in shown]
        found = []
        for holder in (at for at in self.tree.showing(obj.getParentGeoFeatureGroup()) if at.key.startswith(scope)):
            path = f"{holder.path}{obj.Name}."
            is_there = holder.root.getSubObject(path, retType=1) is obj  # a rigid sub-assembly has no joints
            found.append((holder.root, path if is_there else holder.path))
        return found or ([(obj, "")] if obj.Document is self.tree.document else [])

    def select(self, names: Iterable[str]) -> None:
        FreeCADGui.Selection.clearSelection()
        for subject in filter(None, map(self.find, names)):
            for root, path in subject.places:
                FreeCADGui.Selection.addSelection(root.Document.Name, root.Name, path)
