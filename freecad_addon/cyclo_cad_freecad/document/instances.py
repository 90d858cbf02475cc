"""Where things really are. One object can stand in many places, so an instance is a root object and a path from it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import FreeCAD
import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import pulse
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.imported import gearboxes_by_import, import_of, users_own
from cyclo_cad_freecad.document.stored import Document, DocumentObject

MAX_INSTANCES = 200_000
MAX_DEPTH = 100
_MAPPED_NAME = re.compile(r"(?<![^.]);[^.]*\.")  # a click gives "Pad.;#4:1;:H9,E.Edge2", which means "Pad.Edge2"

Reference: TypeAlias = tuple[DocumentObject, str]  # an object and a subname such as "Arm.Face3"


class Instance:
    """One appearance of an object in a document. The top of the tree stands for the document and has no object."""

    def __init__(self, parent: Instance | None, step: str, obj: DocumentObject) -> None:
        self.parent = parent
        self.step = step
        self.object = obj
        self.root: DocumentObject = parent.root if parent and parent.parent else obj
        self.path: str = f"{parent.path}{step}." if parent and parent.parent else ""
        self.key: str = f"{self.root.Name}.{self.path}" if parent else ""
        self.aliases = aliases_of(obj) if parent else ()
        self.children: list[Instance] = []
        # An imported gearbox is one leaf, whose source is our object. This is what FreeCAD has in its place.
        self.imported: Instance | None = None

    @property
    def drawn(self) -> Instance:
        return self.imported or self

    @property
    def source(self) -> DocumentObject:
        return self.aliases[-1]

    @property
    def reference(self) -> Reference:
        reference = normalised((self.root, self.path))
        return (self.source, "") if self.imported and reference == (self.source.Imported, "") else reference

    @property
    def is_link(self) -> bool:
        """Whether it shows an object that has its own place elsewhere. An array's elements are numbered."""
        return len(self.drawn.aliases) > 1 or self.step.isdigit()

    @property
    def lineage(self) -> list[Instance]:
        """From the root down to this instance."""
        return [*self.parent.lineage, self] if self.parent else []

    @cached_property
    def label(self) -> str:
        """The labels that tell this instance from others of its object: its own, and those of links above it."""
        words: list[str] = []
        for at in self.lineage:
            if at.step.isdigit():
                words[-1] += f" [{int(at.step) + 1}]"
            elif at is self or at.is_link or _is_array(at.object):
                words.append((at.source if at.imported else at.object).Label)
        return " / ".join(words)

    @cached_property
    def matrix(self) -> Array:
        """The global placement of the source's own axes, 4 x 4 in millimetres."""
        notes().geometry.add(self)
        if self.imported:
            return self.imported.matrix @ as_array(self.source.ImportedFrame.Matrix)
        return matrix_of(self.root, self.path) if self.parent else np.eye(4)

    @property
    def is_shown(self) -> bool:
        return all(is_shown_in(at.parent and at.parent.object, at.step, at.object) for at in self.lineage)

    def walk(self) -> Iterator[Instance]:
        for child in self.children:
            yield child
            yield from child.walk()

    def leaves(self) -> list[Instance]:
        return [at for at in (self, *self.walk()) if at.parent and not at.children]

    def child(self, name: str) -> Instance | None:
        return self._by_name.get(name)

    @cached_property
    def _by_name(self) -> dict[str, Instance]:
        """A sub-assembly holds links of its own, which answer to the names of what they stand for."""
        if self.parent and self.object.isDerivedFrom("Assembly::AssemblyLink"):
            return {alias.Name: child for child in self.children for alias in child.aliases[1:2]} | self._own_names()
        return self._own_names()

    def _own_names(self) -> dict[str, Instance]:
        ours = {child.source.Name: child for child in self.children if child.imported}
        return ours | {name: child for child in self.children for name in (child.object.Name, child.step)}

    def counterpart(self, obj: DocumentObject) -> Instance | None:
        """Return the child that stands for `obj`, which may be in another document and share its name with ours."""
        return self._by_alias.get(obj)

    @cached_property
    def _by_alias(self) -> dict[DocumentObject, Instance]:
        linked = {child.aliases[1]: child for child in self.children if len(child.aliases) > 1}
        return linked | {child.object: child for child in self.children}


class Pick(NamedTuple):
    instance: Instance
    element: str  # what is left of the subname: "Face3", "Pad.Face3", "X_Axis." or nothing

    @property
    def drawn(self) -> Pick:
        """The same, but in an imported gearbox the very solid that was picked."""
        return _descend(self.instance.imported, [], self.element) if self.instance.imported else self


class Place(NamedTuple):
    scope: Instance  # the innermost container that holds everything picked
    picks: list[Pick]


class Tree:
    """Every instance in a document, through containers, links, arrays and other documents."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.top = Instance(None, "", None)
        self.instances: list[Instance] = []
        self._showing: dict[DocumentObject, list[Instance]] = defaultdict(list)
        self._gearboxes = cache(gearboxes_by_import)
        for root in _roots(document):
            self._add(self.top, root.Name, root, 0)

    def _add(self, parent: Instance, step: str, obj: DocumentObject, depth: int) -> None:
        if obj is None or obj.isDerivedFrom("App::DocumentObjectGroup"):
            return  # a folder's members are listed again by the container that holds it
        if len(self.instances) >= MAX_INSTANCES or depth > MAX_DEPTH:
            raise InputError(f"The assembly is over the limit of {MAX_INSTANCES} instances or {MAX_DEPTH} levels.")
        pulse()
        instance = Instance(parent, step, obj)
        if any(self._gearboxes(alias.Document) for alias in instance.aliases):
            gearboxes = self._gearboxes((own := users_own(instance.aliases)).Document)
            if own in gearboxes.values():
                return  # it is where its geometry is
            if own in gearboxes:
                instance.imported, instance.aliases = unfolded(obj, parent, step), (*instance.aliases, gearboxes[own])
        parent.children.append(instance)
        self.instances.append(instance)
        for alias in instance.aliases:
            self._showing[alias].append(instance)
        for sub in () if instance.imported else obj.getSubObjects():
            self._add(instance, sub[:-1], obj.getSubObject(sub, retType=1), depth + 1)

    @cached_property
    def leaves(self) -> list[Instance]:
        return self.top.leaves()

    @cached_property
    def documents(self) -> list[Document]:
        """This document first, then those that it shows something of."""
        return list(dict.fromkeys([self.document, *(obj.Document for obj in self._showing)]))

    def showing(self, obj: DocumentObject) -> list[Instance]:
        return self._showing.get(obj, [])

    def pick(self, reference: Reference) -> Pick:
        """Find a reference to an object of this document, in the one place that the reference itself names."""
        obj, sub = as_drawn(reference)
        return _descend(self.top, [*containers_of(obj), obj], sub)

    def within(self, instance: Instance, sub: str) -> Pick:
        return _descend(instance, [], sub)

    def locate(self, *references: Reference) -> list[Place]:
        """Find the references together, once in each place where the container that holds them all appears."""
        normal = [as_drawn(reference) for reference in references]
        chains = [containers_of(obj) for obj, _ in normal]
        shared = 0
        while all(len(chain) > shared and chain[shared] is chains[0][shared] for chain in chains):
            shared += 1
        if shared:
            scopes = self.showing(chains[0][shared - 1])
        else:
            scopes = [self.top] if normal[0][0].Document is self.document else []
        paths = [([*chain[shared:], obj], sub) for chain, (obj, sub) in zip(chains, normal, strict=True)]
        return [Place(scope, [_descend(scope, objects, sub) for objects, sub in paths]) for scope in scopes]


def unfolded(obj: DocumentObject, parent: Instance | None = None, step: str = "") -> Instance:
    """Return an instance with all that it holds, which no tree lists. Without a parent, it is a root."""
    instance = Instance(parent or Instance(None, "", None), step or obj.Name, obj)
    for sub in obj.getSubObjects() if len(instance.lineage) <= MAX_DEPTH else ():
        inner = obj.getSubObject(sub, retType=1)
        if inner is not None and not inner.isDerivedFrom("App::DocumentObjectGroup"):
            instance.children.append(unfolded(inner, instance, sub[:-1]))
    return instance


def as_drawn(reference: Reference) -> Reference:
    """Return it normalised, and with its geometry in place of an imported gearbox."""
    obj, sub = normalised(reference)
    return import_of(obj) or obj, sub


def shown_by(reference: Reference) -> DocumentObject:
    """Return the source of what a reference names. Of imported geometry, that is the gearbox that stands for it."""
    if (target := reference[0].getSubObject(reference[1], retType=1)) is None:
        return reference[0]
    own = users_own(aliases_of(target))
    return gearboxes_by_import(own.Document).get(own) or target.getLinkedObject(True)


def matrix_of(root: DocumentObject, path: str) -> Array:
    # Only this pair of calls is right for Link Transform, arrays and scale alike.
    obj, matrix = root.getSubObject(path, retType=1), root.getSubObject(path, retType=4)
    return as_array(obj.getLinkedObject(True, matrix, False)[1])


def is_shown_in(holder: DocumentObject, step: str, obj: DocumentObject) -> bool:
    """A link or a group of links may overrule what its member says."""
    notes().visibility.update((holder, obj))
    said = holder.isElementVisible(step) if holder else -1  # negative: the object decides
    return bool(obj.Visibility if said < 0 else said)


def as_array(matrix: FreeCAD.Matrix) -> Array:
    return np.array(matrix.A).reshape(4, 4)


def as_placement(matrix: Array) -> FreeCAD.Placement:
    return FreeCAD.Placement(FreeCAD.Matrix(*matrix.ravel().tolist()))


def as_reference(target: DocumentObject | Reference) -> Reference:
    return target if isinstance(target, tuple) else (target, "")


def normalised(reference: Reference) -> Reference:
    """Return the reference from the innermost object that has one place only, so that regrouping keeps it valid."""
    obj, sub = reference[0], _MAPPED_NAME.sub("", reference[1])
    while "." in sub and (obj.isDerivedFrom("App::Part") or obj.isDerivedFrom("App::DocumentObjectGroup")):
        name, _, rest = sub.partition(".")
        inner = obj.getSubObject(f"{name}.", retType=1)
        if inner is None:
            break
        obj, sub = inner, rest
    return obj, sub


def containers_of(obj: DocumentObject) -> list[DocumentObject]:
    """Return what holds the object in its own document, outermost first."""
    holder = _holder(obj)
    return [] if holder is None else [*containers_of(holder), holder]


def _holder(obj: DocumentObject) -> DocumentObject:
    if obj.isDerivedFrom("App::DatumElement"):
        for parent in obj.InList:
            if obj in getattr(parent, "OriginFeatures", ()):
                return parent
    holder = obj.getParentGeoFeatureGroup()
    if holder is None or obj.TypeId == "App::LinkElement":
        for parent in obj.InList:
            if _is_array(parent) and obj in parent.ElementList:
                return parent
    return holder


def _roots(document: Document) -> list[DocumentObject]:
    return [obj for obj in document.Objects if _holder(obj) is None]


def _is_array(obj: DocumentObject) -> bool:
    if not obj.hasExtension("App::LinkBaseExtension"):
        return False
    return obj.TypeId.startswith("App::LinkGroup") or (obj.getLinkedObject(False) is obj and bool(obj.getSubObjects()))


def aliases_of(obj: DocumentObject) -> tuple[DocumentObject, ...]:
    found = [obj]
    while True:
        last = found[-1]
        target = last.LinkedObject if last.isDerivedFrom("Assembly::AssemblyLink") else last.getLinkedObject(False)
        if target is None or target in found:
            return tuple(found)
        found.append(target)


def _descend(scope: Instance, objects: Sequence[DocumentObject], sub: str) -> Pick:
    at = scope
    for index, obj in enumerate(objects):
        if at.parent and not at.children:  # inside a Body or a coordinate system, which is one leaf
            return Pick(at, "".join(f"{inner.Name}." for inner in objects[index:]) + sub)
        if (found := at.counterpart(obj)) is None and obj.isDerivedFrom("App::Origin"):
            return Pick(at, "".join(f"{inner.Name}." for inner in objects[index:]) + sub)
        at = _required(found, obj.Label)
    while at.children and "." in sub:
        name, _, rest = sub.partition(".")
        if (found := at.child(name)) is None:
            inner = at.object.getSubObject(f"{name}.", retType=1)
            if inner is not None and not inner.isDerivedFrom("App::DocumentObjectGroup"):
                break  # an origin, which its container does not list
            found = inner and at  # a folder is no step of its own
        at, sub = _required(found, name), rest
    return Pick(at, sub)


def _required(instance: Instance | None, name: str) -> Instance:
    if instance is None:
        raise InputError(f"{quoted(name)} is no longer in the assembly")
    return instance
