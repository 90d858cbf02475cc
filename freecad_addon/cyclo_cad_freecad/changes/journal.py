"""What has happened to a document, and to those that it links to, since its reading began."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any

import FreeCAD

from cyclo_cad import files
from cyclo_cad_freecad.changes.bystanders import are_bystanders
from cyclo_cad_freecad.changes.properties import Meaning, is_passive, is_same_value, meaning_of
from cyclo_cad_freecad.document.consulted import Consulted, noting
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, is_frozen, kind_of
from cyclo_cad_freecad.reading.expressions import direct_sources
from cyclo_cad_freecad.reading.matter import Matter
from cyclo_cad_freecad.reading.names import is_hint

_UNKNOWN = object()


class Effect(IntEnum):
    NONE = 0
    LOOKS = 1  # a name or what shows, and the verdict stands
    DOUBT = 2  # the verdict is out of date until `leaves_verdict` says otherwise


class Journal:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.tree: Tree | None = None  # once the reading is complete
        self.former_labels: set[str] = set()  # the result's texts may still have these
        self._consulted = Consulted()
        self._stamps: dict[Path, files.Stamp] = {}
        self._sources, self._failures = _sources(document), _failures(document)
        self._is_spoilt = False
        self._has_frozen = any(map(is_frozen, _objects(document)))
        self._before: dict[tuple[DocumentObject, str], Any] = {}
        self._differing: dict[tuple[DocumentObject, str], Meaning] = {}
        # By document and name: edited, or built on what was, and not recomputed since.
        self._awaited: set[tuple[str, str]] = set()
        self._has_sheet_edits = False

    @property
    def files_read(self) -> list[Path]:
        return list(self._stamps)

    @contextmanager
    def reading(self) -> Iterator[None]:
        with noting(self._consulted), files.stamping(self._stamps):
            yield

    def about_to_change(self, obj: DocumentObject, name: str) -> None:
        if not self._is_spoilt and (obj, name) not in self._before and meaning_of(obj, name) != Meaning.PARAMETER:
            value = obj.getPropertyByName(name)
            if name == "Shape" and obj.isDerivedFrom("Part::Feature"):
                value = self._consulted.matters.get(obj) or Matter(value)
            self._before[obj, name] = value

    def changed(self, obj: DocumentObject, name: str) -> Effect:
        meaning, key = meaning_of(obj, name), (obj, name)
        if meaning == Meaning.PARAMETER:
            return self._parameter_changed(obj)
        if meaning == Meaning.LABEL:
            self.former_labels.add(former := self._before.get(key, ""))
            labels = (former, obj.Label)
            is_read = not self._consulted.labels.isdisjoint(labels) or (not kind_of(obj) and any(map(is_hint, labels)))
            return self.spoil() if is_read else Effect.LOOKS
        if meaning == Meaning.VISIBILITY and obj not in self._consulted.visibility:
            return Effect.LOOKS
        if self._is_spoilt or name == "ExpressionEngine":
            return self.spoil(obj)
        if name == "Shape":
            self.about_to_change(obj, name)  # one that is only touched comes unannounced
        before, now = self._before.setdefault(key, _UNKNOWN), obj.getPropertyByName(name)
        if before.is_of(now) if isinstance(before, Matter) else is_same_value(before, now):
            return Effect.NONE if self._differing.pop(key, None) is None else Effect.DOUBT
        self._differing[key] = meaning
        self._await(obj)
        return Effect.DOUBT

    def created(self, obj: DocumentObject) -> Effect:
        if is_passive(obj):
            return Effect.NONE
        self._awaited.discard(_names(obj))  # a sub-assembly makes a deleted link again, and leaves it touched
        return self.spoil(obj)

    def froze(self) -> Effect:
        self._has_frozen = True
        return Effect.LOOKS

    def undone(self) -> Effect:
        return self.spoil() if self._has_frozen else Effect.NONE

    def recomputed(self, obj: DocumentObject) -> None:
        if _names(obj) in self._awaited:
            if obj.Document.Recomputing:  # recomputed alone, as in its dialog, it stays touched and its body as it was
                self._awaited.remove(_names(obj))
            self._awaited.update(map(_names, filter(self._is_watched, obj.InList)))

    def spoil(self, edited: DocumentObject = None) -> Effect:
        """Give up telling: the document must be read again."""
        self._is_spoilt = True
        if edited is not None:
            self._await(edited)
        return Effect.DOUBT

    def awaits_recompute(self) -> bool:
        return bool(self._touched())

    def was_left_out(self) -> bool:
        """Whether a recompute of the document has passed over an edit, as one of a single object does.

        In a linked file it reaches only what is linked, which a load's expression is not. What has failed stays
        touched for good, and the result names it.
        """
        own = [obj for obj in self._touched() if obj.Document is self.document]
        users = filter(self._is_watched, (user for obj in self._touched() for user in (obj, *obj.InListRecursive)))
        return bool(own or any(kind_of(at) and at.ExpressionEngine for at in users)) and not _failures(self.document)

    def leaves_verdict(self) -> bool:
        """Whether reading the document now would give the same result, labels aside."""
        if self.tree is None or self._is_spoilt or self._has_frozen or not self._has_same_circumstances():
            return False
        if any(meaning != Meaning.GEOMETRY for meaning in self._differing.values()):
            return False
        shapes = {key: before for key in self._differing if isinstance(before := self._before[key], Matter)}
        if not all(before.is_as_real_as(obj.getPropertyByName(name)) for (obj, name), before in shapes.items()):
            return False
        rebuilt = {key for key, before in shapes.items() if before.is_copied_by(key[0].getPropertyByName(key[1]))}
        if not are_bystanders({obj for obj, _ in self._differing.keys() - rebuilt}, self.tree, self._consulted):
            self.spoil()
            return False
        for obj, name in self._differing:
            del self._before[obj, name]
            if (obj, name) in rebuilt:
                self._consulted.matters[obj] = Matter(obj.getPropertyByName(name))
        self._differing, self._has_sheet_edits = {}, False
        return True

    def _parameter_changed(self, obj: DocumentObject) -> Effect:
        self._has_sheet_edits |= obj.TypeId == "Spreadsheet::Sheet"
        if _names(obj) not in self._awaited:
            if "Touched" not in obj.State or (is_passive(obj) and all(map(is_passive, obj.InListRecursive))):
                return Effect.NONE
            self._await(obj)
        return Effect.DOUBT

    def _await(self, obj: DocumentObject) -> None:
        if not obj.Document.Recomputing:
            self._awaited.add(_names(obj))

    def _is_watched(self, obj: DocumentObject) -> bool:
        return obj.Document.Name in self._sources

    def _touched(self) -> list[DocumentObject]:
        objects = (FreeCAD.getDocument(document).getObject(name) for document, name in self._awaited if name)
        return [obj for obj in objects if obj is not None and "Touched" in obj.State]

    def _has_same_circumstances(self) -> bool:
        """These change without a word from FreeCAD."""
        expressions = self._consulted.expressions.items() if self._has_sheet_edits else ()
        return (
            (self._sources, self._failures) == (_sources(self.document), _failures(self.document))
            and all(stamp is not None and stamp == files.stamp_of(path) for path, stamp in self._stamps.items())
            and all(direct_sources(variable) == found for variable, found in expressions)
        )


def _names(obj: DocumentObject) -> tuple[str, str]:
    return obj.Document.Name, obj.Name


def _sources(document: Document) -> dict[str, tuple[str, str, bool]]:
    return {at.Name: (at.Label, at.FileName, at.Partial) for at in document.getDependentDocuments(False)}


def _failures(document: Document) -> dict[DocumentObject, str]:
    return {obj: obj.getStatusString() for obj in _objects(document) if not obj.isValid()}


def _objects(document: Document) -> list[DocumentObject]:
    return [obj for source in document.getDependentDocuments(False) for obj in source.Objects]
