"""Takes joints, loads and other references to a gearbox's elements along when its shape changes.

FreeCAD follows the elements' names by itself. That is not enough for a joint that counts the edges of one face, nor
for a document from before its rims had names.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import FreeCAD
import Part

from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.objects.roles import number_in, roles_in

_ELEMENT = re.compile(r"(Face|Edge|Vertex)[0-9]+")
_LOST = "?"  # FreeCAD's mark before an element that is gone
_Entries: TypeAlias = list[tuple[DocumentObject, list[str]]]  # what a link property holds


class _Model:
    """A gearbox's shape in its own axes, with the names of its elements."""

    def __init__(self, shape: Part.Shape) -> None:
        self.shape = Part.Shape(shape)
        self.shape.Placement = FreeCAD.Placement()
        stored = {name.partition(";")[0]: number for name, number in shape.ElementMap.items()}
        self.numbers = roles_in(self.shape, stored) | stored

    def edges_of(self, face: str) -> dict[str, str]:
        """Return the shape's numbers of a face's edges, by the face's own."""
        edges = self.shape.getElement(face).Edges
        return {f"Edge{index}": number_in(self.shape, edge) for index, edge in enumerate(edges, 1)}

    def counterpart(self, number: str, other: _Model) -> str | None:
        """Return the element of the other model that has the same name, or else the very same geometry."""
        name = next((name for name, own in self.numbers.items() if own == number), "")
        if name in other.numbers:
            return other.numbers[name]
        own = self.shape.getElement(number, True)
        same = [] if own is None else other.shape.findSubShapesWithSharedVertex(own, needName=True)
        return str(same[0][0]) if same else None


class _Link(NamedTuple):
    owner: DocumentObject
    name: str  # of the property
    entries: _Entries


class Attachments:
    """What refers to a gearbox's elements now, in all open documents."""

    def __init__(self, gearbox: DocumentObject) -> None:
        self.gearbox = gearbox
        self._links = [] if gearbox.Shape.isNull() else list(self._find())
        self._model = _Model(gearbox.Shape) if self._links else None

    def give_shape(self, shape: Part.Shape) -> list[DocumentObject]:
        """Give the gearbox another shape, and `follow`."""
        moved = self._on(shape)
        for owner, name, entries in moved:
            if _is_load_or_joint(owner) and not _is_lost(entries):
                setattr(owner, name, None)  # or FreeCAD would report as broken what is about to be mended
        self.gearbox.Shape = shape
        return _store(moved)

    def follow(self) -> list[DocumentObject]:
        """Point it all at the gearbox's present shape. Return the objects whose element that shape lacks."""
        return _store(self._on(self.gearbox.Shape))

    def _on(self, shape: Part.Shape) -> list[_Link]:
        if self._model is None:
            return []
        before, now = self._model, _Model(shape)
        return [
            _Link(owner, name, [(target, self._moved(owner, target, subs, before, now)) for target, subs in entries])
            for owner, name, entries in self._links
        ]

    def _find(self) -> Iterator[_Link]:
        everything = (obj for document in FreeCAD.listDocuments().values() for obj in document.Objects)
        for owner in dict.fromkeys([*self.gearbox.InListRecursive, *filter(_is_load_or_joint, everything)]):
            for name in owner.PropertiesList:
                entries = _entries(owner, name) if _can_follow(owner, name) else []
                if not _is_lost(entries) and any(self._is_ours(obj, sub) for obj, subs in entries for sub in subs):
                    yield _Link(owner, name, entries)

    def _is_ours(self, target: DocumentObject, sub: str) -> bool:
        path, number = _split(sub)
        shown = target.getSubObject(path, retType=1) if _ELEMENT.fullmatch(number) else None
        return shown is not None and shown.getLinkedObject(True) is self.gearbox

    def _moved(
        self, owner: DocumentObject, target: DocumentObject, subs: list[str], before: _Model, now: _Model
    ) -> list[str]:
        if is_joint(owner) and len(subs) == 2:
            (path, first), (_, second) = map(_split, subs)
            found = _joint_side(first, second, before, now) or (_LOST + first, _LOST + second)
            return [path + number for number in found]
        return [
            path + (before.counterpart(number, now) or _LOST + number) if self._is_ours(target, sub) else sub
            for sub in subs
            for path, number in [_split(sub)]
        ]


def _store(links: list[_Link]) -> list[DocumentObject]:
    for owner, name, entries in links:
        present = _entries(owner, name)
        # What FreeCAD has marked as lost keeps its name, and is mended if the change is taken back.
        marked = _is_lost(entries) and _is_lost([(target, subs[:1]) for target, subs in present])
        if entries != present and not marked:
            setattr(owner, name, entries if "List" in owner.getTypeIdOfProperty(name) else entries[0])
    return list(dict.fromkeys(owner for owner, _, entries in links if _is_lost(entries)))


def _joint_side(first: str, second: str, before: _Model, now: _Model) -> tuple[str, str] | None:
    """A joint names an element and a point of it. The centre of a face's edge is named by that face's own count."""
    element = before.counterpart(first, now)
    if not (first.startswith("Face") and second.startswith("Edge")):
        point = second and before.counterpart(second, now)
        return None if element is None or point is None else (element, point)
    edge = before.edges_of(first).get(second)
    for pilot in ("HousingPilot", "OutputPilot", "MotorPilot"):  # at the mating face, pilots of all kinds are alike
        if (before.numbers.get(pilot), before.numbers.get(f"{pilot}NearRim")) == (first, edge):
            element = now.numbers.get(pilot)
    if element is None:
        return None
    moved = edge and before.counterpart(edge, now)
    return next(((element, own) for own, number in now.edges_of(element).items() if number == moved), None)


def _can_follow(owner: DocumentObject, name: str) -> bool:
    """Another add-on may have locked its link. FreeCAD then follows the element's name as best it can."""
    return "LinkSub" in owner.getTypeIdOfProperty(name) and "Immutable" not in owner.getPropertyStatus(name)


def _entries(owner: DocumentObject, name: str) -> _Entries:
    value = getattr(owner, name)
    pairs = [value] if isinstance(value, tuple) else value if isinstance(value, list) else []
    return [(target, [subs] if isinstance(subs, str) else list(subs)) for target, subs in pairs if target is not None]


def _is_lost(entries: _Entries) -> bool:
    return any(_LOST in sub for _, subs in entries for sub in subs)


def _is_load_or_joint(obj: DocumentObject) -> bool:
    return kind_of(obj) in ("Load", "Spring", "Stage", "Marker", "Payload") or is_joint(obj)


def _split(sub: str) -> tuple[str, str]:
    path, dot, number = sub.rpartition(".")
    return path + dot, number
