"""Makes up for what a save without a window leaves out. FreeCAD opens such a file with its parts hidden."""

from __future__ import annotations

import pkgutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

JOINT_VIEWS = {"Joint": "JointObject:ViewProviderJoint", "GroundedJoint": "JointObject:ViewProviderGroundedJoint"}

_looked_at: dict[str, tuple[Any, bool]] = {}  # by name: the document, and whether it was only partly loaded


def attach_late(view: Any, kind: Any) -> None:
    """FreeCAD attaches only a view's first proxy, and gives one that it finds without any a 1 as its first."""
    proxy = kind.__new__(kind)  # a joint's constructor would draw before there is anything to draw on
    with unmodified(view.Object.Document):
        proxy.attach(view)
        view.Proxy = proxy
        if hasattr(proxy, "getDisplayModes"):
            view.DisplayMode = proxy.getDisplayModes(view)
            view.DisplayMode = proxy.getDefaultDisplayMode()


def show_as_saved(document: Any) -> None:
    """Once after each opening: show what the file says is visible, and give the joints their markers."""
    known, partial = _looked_at.get(document.Name, (None, False))
    if known is document and partial == document.Partial:
        return
    _looked_at[document.Name] = document, document.Partial
    if (visible := _visible_without_window(document.FileName)) is None:
        return
    with unmodified(document) as shown:
        untouched = [obj for obj in document.Objects if "Touched" not in obj.State]
        for obj in document.Objects:
            joint_view = _joint_view(obj)
            if joint_view and isinstance(obj.ViewObject.Proxy, int):
                attach_late(obj.ViewObject, pkgutil.resolve_name(joint_view))
                obj.ViewObject.Visibility = False
            elif obj.Name in visible and not obj.isDerivedFrom("App::Origin"):
                obj.ViewObject.Visibility = True
        for obj in untouched:
            obj.purgeTouched()
        for window in shown.mdiViewsOfType("Gui::View3DInventor"):
            window.viewIsometric()
            window.fitAll()


def _joint_view(obj: Any) -> str | None:
    kind = type(obj.Proxy) if obj.TypeId == "App::FeaturePython" else None
    return JOINT_VIEWS.get(kind.__name__) if kind and kind.__module__ == "JointObject" else None


def has_window(document: Any) -> bool:
    """One that is being closed has lost it already, while others still link to it."""
    import FreeCADGui

    try:
        return FreeCADGui.getDocument(document.Name) is not None
    except NameError:
        return False


@contextmanager
def unmodified(document: Any) -> Iterator[Any]:
    """Yield the window's side of the document, and keep FreeCAD from asking to save what is done to it."""
    import FreeCADGui

    shown = FreeCADGui.getDocument(document.Name)
    modified = shown.Modified
    yield shown
    shown.Modified = modified


def _visible_without_window(file_name: str) -> set[str] | None:
    """Return the names of the visible objects, or None unless the file was saved without a window."""
    try:
        with zipfile.ZipFile(file_name) as archive:
            if "GuiDocument.xml" in archive.namelist():
                return None
            root = ElementTree.fromstring(archive.read("Document.xml"))
    except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError):  # never saved, or moved since
        return None
    visibility = "Properties/Property[@name='Visibility']/Bool[@value='true']"
    return {obj.attrib["name"] for obj in root.iterfind("ObjectData/Object") if obj.find(visibility) is not None}
