"""Solids of ours that belong to one gearbox, such as its motor and its screws. They follow it without a joint."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import ClassVar, Literal

import FreeCAD
import Part

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.mass import Body
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.imported import import_of, is_imported, users_own
from cyclo_cad_freecad.document.instances import Reference, aliases_of, as_reference, shown_by
from cyclo_cad_freecad.document.stored import (
    FITTINGS_FORMAT,
    HIDDEN,
    RESULT,
    DocumentObject,
    Property,
    Stored,
    is_being_edited,
    kind_of,
    require_readable,
)

FITTING_KINDS = ("Motor", "Mating")
_LINK = "App::PropertyLinkGlobal"
_is_muted = ContextVar("is_muted", default=False)


class Fitting(Stored):
    """It lies beside its gearbox in the tree. Its own axes are the gearbox's, and turn with the output if it does."""

    TYPE = "Part::FeaturePython"
    FORMAT = FITTINGS_FORMAT
    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(_LINK, "Gearbox", "Base", "The gearbox that it belongs to, or the link to one", flags=HIDDEN),
        Property(_LINK, "Follows", "Base", "What FreeCAD has in that gearbox's place", flags=HIDDEN),
        Property("App::PropertyString", "ShapeKey", "Base", "What the shape was built from", flags=RESULT | HIDDEN),
    )

    @classmethod
    def add_to(cls, gearbox: DocumentObject | Reference, name: str) -> DocumentObject:
        unit = unit_of(gearbox)
        drawn, obj = import_of(unit) or unit, cls.create(unit.Document, name)
        obj.Gearbox, obj.Follows = unit, drawn
        obj.setEditorMode("Placement", ["ReadOnly"])
        if (container := drawn.getParentGeoFeatureGroup()) is not None:
            container.addObject(obj)
        _start_following()
        return obj

    def describe(self, obj: DocumentObject) -> object:
        """Return plain data. The shape is built again whenever its `repr` changes."""
        raise NotImplementedError

    def build(self, obj: DocumentObject) -> Part.Shape:
        raise NotImplementedError

    def body(self, obj: DocumentObject) -> tuple[Body, str] | None:
        """Return its mass in its own axes, and where that comes from. None: it is weighed like any other part."""
        return None

    def follow_gearbox(self, obj: DocumentObject) -> None:
        """Its gearbox has been given another size, adapter or dimension."""

    def execute(self, obj: DocumentObject) -> None:
        key = hashlib.sha256(repr(self.describe(obj)).encode()).hexdigest()[:10]
        if obj.ShapeKey != key or obj.Shape.isNull():
            obj.Shape, obj.ShapeKey = self.build(obj), key
        _follow(obj)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        super().onDocumentRestored(obj)
        _start_following()


def is_fitting(obj: DocumentObject) -> bool:
    return kind_of(obj) in FITTING_KINDS


def side_of_fitting(obj: DocumentObject) -> Literal["housing", "output"]:
    return "output" if kind_of(obj) == "Mating" and obj.Side == "Output" else "housing"


def unit_of(gearbox: DocumentObject | Reference) -> DocumentObject:
    """Return what a fitting for this gearbox names: the gearbox itself, or the user's link to it."""
    target, sub = as_reference(gearbox)
    own, source = users_own(aliases_of(target.getSubObject(sub, retType=1))), shown_by((target, sub))
    if kind_of(source) != "Gearbox":
        raise InputError(f"{quoted(own.Label)} is no gearbox.")
    if own.TypeId == "App::LinkElement" or getattr(own, "ElementCount", 0):
        raise InputError(f"{quoted(own.Label)} is an array. Put the gearbox into a Part, and make the array of that.")
    return source if is_imported(source) else own


def fittings_of(unit: DocumentObject, kind: str = "") -> list[DocumentObject]:
    users = (obj for obj in dict.fromkeys(unit.InList) if is_fitting(obj) and obj.Gearbox is unit)
    return [obj for obj in users if kind in ("", kind_of(obj))]


def announce(gearbox: DocumentObject) -> None:
    """Tell the fittings of a gearbox, and of links to it, of an edit.

    What a recompute without a window changes is no edit: `verify` must find a stale part, and not mend it.
    """
    if not _is_muted.get() and (FreeCAD.GuiUp or not gearbox.Document.Recomputing):
        for obj in filter(is_fitting, gearbox.InListRecursive):
            if isinstance(obj.Proxy, Fitting) and obj.Gearbox and obj.Gearbox.getLinkedObject(True) is gearbox:
                obj.Proxy.follow_gearbox(obj)


@contextmanager
def unannounced() -> Iterator[None]:
    """For a preview, whose end the caller announces."""
    token = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(token)


def gearbox_for(obj: DocumentObject) -> DocumentObject:
    """Return the gearbox object that holds the choice of size."""
    require_readable(obj)
    if obj.Gearbox is None or kind_of(source := obj.Gearbox.getLinkedObject(True)) != "Gearbox":
        raise InputError(f"{quoted(obj.Label)} has lost its gearbox. Delete it, or undo the change.")
    return source


def placement_for(obj: DocumentObject) -> FreeCAD.Placement:
    """Return where it belongs, in the container that it shares with its gearbox."""
    source, drawn = gearbox_for(obj), obj.Follows or obj.Gearbox
    own = FreeCAD.Placement(drawn.getLinkedObject(True, drawn.getSubObject("", retType=4), False)[1])
    if is_imported(source):
        return own * source.ImportedFrame
    degrees = quantities.shown(source, "OutputAngle") if side_of_fitting(obj) == "output" else 0
    return own * FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), degrees))


def _follow(obj: DocumentObject) -> None:
    if not obj.Placement.isSame(placement := placement_for(obj), 1e-9):
        obj.Placement = placement


class _Follower:
    """The Assembly solver moves a gearbox after its fittings have been recomputed, and during a drag.

    That of FreeCAD 26.3 also takes the fittings for grounded, and puts them back where they were.
    """

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name != "Placement" or not is_being_edited(obj):
            return
        for user in (obj, *obj.InList):
            is_concerned = is_fitting(user) and user.Follows is not None and obj in (user, user.Follows)
            if is_concerned and isinstance(user.Proxy, Fitting) and user.isValid():
                was_touched = "Touched" in user.State
                _follow(user)
                if not was_touched:
                    user.purgeTouched()


@cache
def _start_following() -> None:
    FreeCAD.addDocumentObserver(_Follower())
