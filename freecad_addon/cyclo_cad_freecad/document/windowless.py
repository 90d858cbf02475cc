"""Makes up for what a save without a window leaves out. FreeCAD opens such a file with its parts hidden."""

from __future__ import annotations

import pkgutil
import zipfile
from typing import Any
from xml.etree import ElementTree

JOINT_VIEWS = {"Joint": "JointObject:ViewProviderJoint", "GroundedJoint": "JointObject:ViewProviderGroundedJoint"}

_looked_at: dict[str, tuple[Any, bool]] = {}  # by name: the document, and whether it was only partly loaded


def attach_late(view: Any) -> None:
    """FreeCAD attaches only a view's first proxy, and gives one that it finds without any a 1 as its first."""
    view.Proxy.attach(view)
    if hasattr(view.Proxy, "getDisplayModes"):
        view.DisplayMode = view.Proxy.getDisplayModes(view)
        view.DisplayMode = view.Proxy.getDefaultDisplayMode()


def show_as_saved(document: Any) -> None:
    """Once after each opening: show what the file says is visible, and give the joints their markers."""
    known, partial = _looked_at.get(document.Name, (None, False))
    if known is document and partial == document.Partial:
        return
    _looked_at[document.Name] = document, document.Partial
    if (visible := _visible_without_window(document.FileName)) is None:
        return
    shown = pkgutil.resolve_name("FreeCADGui:getDocument")(document.Name)
    modified = shown.Modified
    for obj in document.Objects:
        view, touched = obj.ViewObject, "Touched" in obj.State
        joint_view = JOINT_VIEWS.get(type(getattr(obj, "Proxy", None)).__name__)
        if joint_view and isinstance(view.Proxy, int):
            pkgutil.resolve_name(joint_view)(view)
            attach_late(view)
            view.Visibility = False
        elif obj.Name in visible:
            view.Visibility = True
        if not touched:
            obj.purgeTouched()
    for window in shown.mdiViewsOfType("Gui::View3DInventor"):
        window.viewIsometric()
        window.fitAll()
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
