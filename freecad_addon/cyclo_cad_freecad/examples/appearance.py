"""Saves a document that was built without a display so that it opens visible, coloured and in view."""

from __future__ import annotations

import zipfile
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import FreeCAD
import Part

from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import KINDS, Document, DocumentObject, kind_of
from cyclo_cad_freecad.document.windowless import JOINT_VIEWS

_VIEW = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 24) * FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 70)
_colours: dict[str, tuple[float, float, float]] = {}  # by full name; without a display no object can hold one


def set_colour(obj: DocumentObject, colour: tuple[float, float, float]) -> None:
    if FreeCAD.GuiUp:
        obj.ViewObject.ShapeColor = colour
    _colours[obj.FullName] = colour


def save_with_appearance(document: Document, path: Path) -> None:
    document.saveAs(str(path))
    if FreeCAD.GuiUp:
        return
    root = Element("Document", SchemaVersion="1")
    views = SubElement(root, "ViewProviderData", Count=str(len(document.Objects)))
    views.extend(_view(obj) for obj in document.Objects)
    SubElement(root, "Camera", settings=_camera(document))
    ElementTree.indent(root)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("GuiDocument.xml", ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _view(obj: DocumentObject) -> Element:
    helper = obj.isDerivedFrom("App::DatumElement") or obj.isDerivedFrom("App::Origin") or is_joint(obj)
    entries = [("Visibility", "App::PropertyBool", Element("Bool", value=str(obj.Visibility and not helper).lower()))]
    if colour := _colours.get(obj.FullName):
        shades = {"ambient": (0.2,) * 3, "diffuse": colour, "specular": (0.1,) * 3, "emissive": (0.0,) * 3}
        material = {f"{name}Color": _packed(shade) for name, shade in shades.items()}
        finish = Element("PropertyMaterial", material, shininess="0.3", transparency="0")
        entries.append(("ShapeMaterial", "App::PropertyMaterial", finish))
    proxy = type(getattr(obj, "Proxy", None)).__name__
    if view := KINDS[kind_of(obj)].view if kind_of(obj) else JOINT_VIEWS.get(proxy):
        module, name = view.split(":")
        stateless = Element("Python", {"value": "bnVsbA==", "encoded": "yes", "module": module, "class": name})
        entries.append(("Proxy", "App::PropertyPythonObject", stateless))
    expanded = obj.isDerivedFrom("App::Part") or obj.TypeId == "App::DocumentObjectGroup"
    provider = Element("ViewProvider", name=obj.Name, expanded=str(int(expanded)))
    properties = SubElement(provider, "Properties", Count=str(len(entries)), TransientCount="0")
    for name, kind, value in entries:
        SubElement(properties, "Property", name=name, type=kind).append(value)
    return provider


def _packed(colour: tuple[float, ...]) -> str:
    return str(int.from_bytes(bytes([*(round(255 * part) for part in colour), 255])))


def _camera(document: Document) -> str:
    box = FreeCAD.BoundBox()
    for leaf in Tree(document).leaves:
        if leaf.source.isDerivedFrom("Part::Feature"):
            box.add(Part.getShape(leaf.root, leaf.path).BoundBox)
    size = box.DiagonalLength
    eye, axis = box.Center + _VIEW.multVec(FreeCAD.Vector(0, 0, size)), _VIEW.Axis
    return (
        f"OrthographicCamera {{\n viewportMapping ADJUST_CAMERA\n position {eye.x} {eye.y} {eye.z}\n"
        f" orientation {axis.x} {axis.y} {axis.z} {_VIEW.Angle}\n nearDistance 0\n farDistance {2 * size}\n"
        f" aspectRatio 1\n focalDistance {size}\n height {size}\n}}\n"
    )
