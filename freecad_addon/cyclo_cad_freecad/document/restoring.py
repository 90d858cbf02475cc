"""Finds what FreeCAD lost when it opened a document. It says so only in its log, and shows the rest as if whole."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import FreeCAD

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import Document, DocumentObject, has_property

_OUR_MARK = "Properties/Property[@name='CycloType']"


class _Audit(NamedTuple):
    document: Document
    loss: str  # empty if there is none
    is_ours: bool  # the file holds objects of ours, even if none of them was read


class _Saved(NamedTuple):
    objects: dict[str, Element]
    types: dict[str, str]
    sizes: dict[str, int]  # of the files in the archive


# By name. A loss stays until the document is opened again: deleting the object or saving brings nothing back.
_audits: dict[str, _Audit] = {}


def audit(document: Document) -> None:
    """Compare a document with its file. It must be as FreeCAD opened it, or an edit would count as a loss."""
    saved = _saved(document.FileName)
    loss = _stop(document, saved) or next(_losses(document, saved), "")
    is_ours = any(element.find(_OUR_MARK) is not None for element in saved.objects.values())
    _audits[document.Name] = _Audit(document, loss, is_ours)


def forget(document: Document) -> None:
    _audits.pop(document.Name, None)


def has_lost_ours(document: Document) -> bool:
    found = _audit_of(document)
    return bool(found and found.loss and found.is_ours)


def refusal(document: Document) -> str:
    """Return why the document, or one that it links to, is not the one that was saved. Else return nothing."""
    for source in dict.fromkeys([document, *document.getDependentDocuments(False)]):
        found = _audit_of(source)
        if not (found and found.loss) and not source.Restoring and _stopped_at(source) is not None:
            audit(source)
            found = _audit_of(source)
        if found and found.loss:
            which = "the document" if source is document else f"the linked document {quoted(source.Label)}"
            return f"FreeCAD could read only part of {which}: {found.loss}. Do not save it here, or the rest is lost."
    return ""


def require_whole(document: Document) -> None:
    if reason := refusal(document):
        raise InputError(reason)


def _audit_of(document: Document) -> _Audit | None:
    found = _audits.get(document.Name)
    return found if found and found.document is document else None


def _saved(file_name: str) -> _Saved:
    try:
        with zipfile.ZipFile(file_name) as archive:
            root = ElementTree.fromstring(archive.read("Document.xml"))
            sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
    except (OSError, KeyError, EOFError, zlib.error, zipfile.BadZipFile, ElementTree.ParseError):
        return _Saved({}, {}, {})
    objects = {element.get("name", ""): element for element in root.iterfind("ObjectData/Object")}
    types = {element.get("name", ""): element.get("type", "") for element in root.iterfind("Objects/Object")}
    return _Saved(objects, types, sizes)


def _stopped_at(document: Document) -> DocumentObject | None:
    """An error that FreeCAD does not expect ends the reading. The object keeps this state, and later ones are empty."""
    return next((obj for obj in document.Objects if "Restore" in obj.State), None)


def _stop(document: Document, saved: _Saved) -> str:
    if (obj := _stopped_at(document)) is None:
        return ""
    element = saved.objects.get(obj.Name, Element("Object"))
    card = next(filter(None, (_lost_card(obj, stored) for stored in element.iterfind("Properties/Property"))), "")
    cause = f"whose {card}" if card else "which is damaged or from a later FreeCAD"
    return f"it stopped at {_label(obj.Name, element)}, {cause}"


def _losses(document: Document, saved: _Saved) -> Iterator[str]:
    for name, kind in saved.types.items():
        obj, element = document.getObject(name), saved.objects.get(name, Element("Object"))
        if document.Partial and (obj is None or "Partial" in obj.State):
            continue  # left out on purpose; the document is opened again before it is verified
        if obj is None:
            yield f"{_label(name, element)} is of the type {kind}, which this FreeCAD does not know"
        elif name not in saved.objects:
            yield f"the file holds nothing of {quoted(name)} but its name"
        else:
            yield from (f"{_label(name, element)} has lost its {lost}" for lost in _lost(obj, element, saved))


def _lost(obj: DocumentObject, element: Element, saved: _Saved) -> Iterator[str]:
    """A property that FreeCAD cannot read keeps its default. Others may come and go, as a workbench updates its own."""
    is_ours, present = element.find(_OUR_MARK) is not None, set(obj.PropertiesList)
    for stored in element.iterfind("Properties/Property"):
        name, kind = stored.get("name", ""), stored.get("type", "")
        if name not in present:
            if is_ours and (name == "CycloType" or _is_unknown(kind)):
                yield f"property {name}"
        elif kind != obj.getTypeIdOfProperty(name) and _is_unknown(kind):
            yield f"property {name}, whose type {kind} this FreeCAD does not know"
        elif not all(_is_number(number.get("value", "")) for number in stored.iterfind("Float")):
            yield f"property {name}, which is stored as no number"
        elif name == "ExpressionEngine" and stored.find(".//Expression") is not None and not obj.ExpressionEngine:
            yield "expressions, which this FreeCAD does not understand"
        elif name == "Shape" and _holds_a_shape(stored, saved) and obj.Shape.isNull():
            yield "shape, which is damaged or from a later FreeCAD"
        elif card := _lost_card(obj, stored):
            yield f"material, as its {card}"


def _lost_card(obj: DocumentObject, stored: Element) -> str:
    """The file names a material by its card's number alone. Without the card, the part gets the default material."""
    name, card = stored.get("name", ""), stored.find("PropertyMaterial[@uuid]")
    if card is None or not has_property(obj, name, "Materials::PropertyMaterial"):
        return ""
    if card.attrib["uuid"] in ("", getattr(obj, name).UUID):
        return ""
    return (
        f"material card ({card.attrib['uuid']}) is not on this machine. Install the card, or give the part a standard "
        "material of the same density, or a part mass, where the file was made"
    )


def _holds_a_shape(stored: Element, saved: _Saved) -> bool:
    return any(saved.sizes.get(part.get("file", "")) for part in stored.iterfind("Part"))


def _is_unknown(kind: str) -> bool:
    return bool(FreeCAD.Base.TypeId.fromName(kind).isBad())


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _label(name: str, element: Element) -> str:
    label = element.find("Properties/Property[@name='Label']/String")
    return quoted(name if label is None else label.get("value", name))
