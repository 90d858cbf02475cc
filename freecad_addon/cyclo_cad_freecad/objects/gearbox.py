"""The gearbox object: which one it is, its shape, and what a bill of materials shows of it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import FreeCAD

from cyclo_cad.catalogue import gearbox as catalogue
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.type_code import built_like
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.describe import describe, find_detail
from cyclo_cad.models.dimensions.adapters import adapters_of, find_part
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.envelope import Detail, Envelope
from cyclo_cad.models.summary import label as label_of
from cyclo_cad.models.summary import size_text
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.stored import (
    HIDDEN,
    RESULT,
    Document,
    DocumentObject,
    Property,
    Stored,
    is_being_edited,
    put,
    require_readable,
)
from cyclo_cad_freecad.objects.attachments import Attachments
from cyclo_cad_freecad.objects.duty import DUTY_PROPERTIES
from cyclo_cad_freecad.objects.fittings import announce
from cyclo_cad_freecad.objects.interface import offer_interface
from cyclo_cad_freecad.objects.output_angle import turn_fixed_parts
from cyclo_cad_freecad.objects.settings import settings_of
from cyclo_cad_freecad.objects.shape import build_shape, shape_key, sides

NO_ADAPTER = "None"
DETAILS: dict[str, Detail] = {"Mounting": "mounting", "Keep-out": "keep-out"}

_CHOICE = "App::PropertyEnumeration"
_TEXT = "App::PropertyString"
_LINES = "App::PropertyStringList"


class Gearbox(Stored):
    KIND = "Gearbox"
    TYPE = "Part::FeaturePython"
    PROPERTIES = (
        Property(_CHOICE, "Edition", "Gearbox", "The catalogue edition that every figure is taken from"),
        Property(_CHOICE, "Series", "Gearbox", "The series"),
        Property(_CHOICE, "Size", "Gearbox", "The frame. Joints on faces and rims about the axis follow a change"),
        Property(_CHOICE, "Ratio", "Gearbox", "The nominal ratio"),
        Property(_CHOICE, "Adapter", "Gearbox", "Double-click the gearbox to choose it by the motor's sizes"),
        Property(_CHOICE, "Detail", "Gearbox", "The mounting model, or a plain envelope", list(DETAILS)),
        Property("App::PropertyAngle", "OutputAngle", "Gearbox", "Turns the output side against the housing"),
        Property(_LINES, "DimensionOverrides", "Gearbox", "Dimensions from the maker's drawing, as an override file"),
        *DUTY_PROPERTIES,
        Property(_TEXT, "Designation", "Part data", "The type code", flags=RESULT),
        Property(_TEXT, "Maker", "Part data", "The maker", catalogue.MAKER, RESULT),
        Property(_TEXT, "CatalogueMass", "Part data", "The catalogue's mass, without an adapter", flags=RESULT),
        Property(_TEXT, "AdapterCode", "Part data", "The motor adapter's code", flags=RESULT),
        Property(_LINES, "Unconfirmed", "Part data", "Confirm these before machining a mating part", flags=RESULT),
        Property(_TEXT, "Verdict", "Result", "The worst verdict of this gearbox's instances", "out of date", RESULT),
        Property(_TEXT, "Governing", "Result", "The check that decides the verdict", flags=RESULT),
        Property(_TEXT, "ShapeKey", "Base", "What the shape was built from", flags=RESULT | HIDDEN),
        Property(_LINES, "SolidSides", "Base", "The side that each solid is on", flags=RESULT | HIDDEN),
        # The link is hidden from FreeCAD, which would take a dependency for a circle through the joints.
        Property("App::PropertyLinkHidden", "Imported", "Base", "The solid or group that it stands for", flags=HIDDEN),
        Property("App::PropertyPlacement", "ImportedFrame", "Base", "Its axes in those of that", flags=HIDDEN),
        Property(_LINES, "ImportedPieces", "Base", "Each shape's figures, and the sides of its faces", flags=HIDDEN),
        Property(_TEXT, "ImportedAs", "Base", "The frame and adapter that it was confirmed as", flags=HIDDEN),
        Property(_LINES, "ImportedNotes", "Base", "What results say of that geometry", flags=HIDDEN),
    )

    choosing = False  # while one choice updates the others
    former_angle_deg = 0.0

    @classmethod
    def _add_properties(cls, obj: DocumentObject) -> None:
        """The panels have forms for what the property editor could only offer as YAML, or by a bare code."""
        super()._add_properties(obj)
        for name, status in (("DimensionOverrides", "Hidden"), ("CaseSettings", "Hidden"), ("Adapter", "ReadOnly")):
            obj.setPropertyStatus(name, status)

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name == "OutputAngle":
            self.former_angle_deg = obj.OutputAngle.Value

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name == "OutputAngle" and is_being_edited(obj):
            turn_fixed_parts(obj, obj.OutputAngle.Value - self.former_angle_deg)
        if name in ("Edition", "Series", "Size", "Ratio") and not self.choosing and is_being_edited(obj):
            _follow_choice(obj)
        if name in ("Adapter", "DimensionOverrides") and not self.choosing and is_being_edited(obj):
            announce(obj)

    def execute(self, obj: DocumentObject) -> None:
        gearbox, envelope = gearbox_of(obj), envelope_of(obj)
        angle = quantities.read(obj, "OutputAngle")
        key = shape_key(envelope, angle)
        if not is_imported(obj) and (obj.ShapeKey != key or obj.Shape.isNull()):  # every move comes through here
            _rebuild(obj, envelope, angle, key)
        if obj.Designation != gearbox.designation:  # changed without the add-on, so the choices on offer are stale
            _show_choice(obj, gearbox, obj.Adapter)
        put(obj, "CatalogueMass", f"{envelope.mass_kg.value:g} kg" if envelope.mass_kg else "not printed")
        put(obj, "AdapterCode", envelope.adapter or "none")
        sizes = envelope.unconfirmed.items()
        put(obj, "Unconfirmed", [f"{label_of(name)}: {size_text(size)}, {size.provenance}" for name, size in sizes])
        offer_interface(obj, envelope_of(obj, "mounting"))


def add_gearbox(
    document: Document,
    designation: str,
    adapter: str | None = None,
    container: DocumentObject = None,
    label: str = "",
    edition: str | None = None,
) -> DocumentObject:
    gearbox, code = find_part(designation, adapter or None, edition)
    settings_of(document)
    obj = Gearbox.create(document, "Gearbox")
    _show_choice(obj, gearbox, code or NO_ADAPTER)
    _show_detail(obj, designation)
    if label:
        obj.Label = label
    if container is not None:
        container.addObject(obj)
    return obj


def set_designation(
    obj: DocumentObject, designation: str, adapter: str | None = None, edition: str | None = None
) -> None:
    """Make it another gearbox. Unless an adapter is named, it keeps the one that it has, if the new size takes it."""
    gearbox, code = find_part(designation, adapter if adapter and adapter != NO_ADAPTER else None, edition)
    _show_choice(obj, gearbox, code or adapter or obj.Adapter)
    _show_detail(obj, designation)


def part_number(obj: DocumentObject) -> str:
    """Return what one would order: "F4CF-DA35-119-N60G"."""
    designation = gearbox_of(obj).designation
    return designation if obj.Adapter == NO_ADAPTER else f"{designation}-{obj.Adapter}"


def gearbox_of(obj: DocumentObject) -> catalogue.Gearbox:
    require_readable(obj)
    try:
        # A type code can say more than size and ratio do. But those two can be changed without the add-on.
        gearbox = _found(obj.Designation, obj.Edition)
        if (gearbox.frame.name, f"{gearbox.ratio:g}") == (obj.Size, obj.Ratio):
            return gearbox
        return _found(f"{obj.Size}-{obj.Ratio}", obj.Edition)
    except InputError as error:
        raise InputError(f"{quoted(obj.Label)}: {error}") from None


def envelope_of(obj: DocumentObject, detail: Detail | None = None) -> Envelope:
    gearbox = gearbox_of(obj)
    try:
        detail = detail or ("mounting" if is_imported(obj) else DETAILS[obj.Detail])
        return envelope_for(gearbox, obj.Adapter, detail, "\n".join(obj.DimensionOverrides))
    except InputError as error:
        raise InputError(f"{quoted(obj.Label)}: {error}") from None


@lru_cache(maxsize=256)
def envelope_for(gearbox: catalogue.Gearbox, adapter: str, detail: Detail, overrides: str) -> Envelope:
    parsed = parse_overrides(overrides, "DimensionOverrides") if overrides.strip() else None
    return describe(gearbox, None if adapter == NO_ADAPTER else adapter, detail, parsed)


def adapter_choices(gearbox: catalogue.Gearbox) -> list[str]:
    return [NO_ADAPTER, *(adapter.code for adapter in adapters_of(gearbox))]


def nearest_gearbox(edition_id: str, series: str, size: str, ratio: float) -> catalogue.Gearbox:
    """Return the gearbox that keeps as much of a choice as its edition offers."""
    edition = catalogue.find_edition(edition_id)
    frames = catalogue.series_frames(edition, series if series in edition.series else edition.series[0])
    frame = next((frame for frame in frames if frame.name == size), frames[0])
    return min(frame.gearboxes, key=lambda gearbox: abs(gearbox.ratio - ratio))


_found = lru_cache(maxsize=1024)(find_gearbox)


def _rebuild(obj: DocumentObject, envelope: Envelope, angle_deg: float, key: str) -> None:
    shape, only_turned = build_shape(envelope, angle_deg), obj.ShapeKey.partition(" ")[0] == key.partition(" ")[0]
    if only_turned:
        obj.Shape = shape
    else:
        for lost in Attachments(obj).give_shape(shape):
            _warn(obj, f"it no longer has the face or edge of {quoted(lost.Label)}. Pick it again, or undo the change")
    obj.SolidSides, obj.ShapeKey = sides(envelope), key


def _follow_choice(obj: DocumentObject) -> None:
    gearbox = nearest_gearbox(obj.Edition, obj.Series, obj.Size, float(obj.Ratio))
    if gearbox.ratio != float(obj.Ratio):
        _warn(obj, f"{gearbox.frame.name} has no ratio {obj.Ratio}; it now has {gearbox.ratio:g}")
    try:
        gearbox = built_like(find_gearbox(obj.Designation), gearbox)
    except InputError as error:
        _warn(obj, f"{error} It is now {gearbox.designation}, without the rest of its type code")
    _show_choice(obj, gearbox, obj.Adapter)


def _show_choice(obj: DocumentObject, gearbox: catalogue.Gearbox, adapter: str) -> None:
    frame, adapters = gearbox.frame, adapter_choices(gearbox)
    if adapter not in adapters:
        _warn(obj, f"{frame.name} takes no adapter {adapter}; it now has none")
    obj.Proxy.choosing = True
    try:
        _offer(obj, "Edition", list(catalogue.editions()), frame.edition.id)
        _offer(obj, "Series", frame.edition.series, frame.series)
        _offer(obj, "Size", [other.name for other in catalogue.series_frames(frame.edition, frame.series)], frame.name)
        _offer(obj, "Ratio", [f"{ratio:g}" for ratio in frame.ratios], f"{gearbox.ratio:g}")
        _offer(obj, "Adapter", adapters, adapter if adapter in adapters else NO_ADAPTER)
        obj.Designation = gearbox.designation
    finally:
        obj.Proxy.choosing = False
    announce(obj)


def _show_detail(obj: DocumentObject, number: str) -> None:
    if find_detail(number) == "keep-out":
        obj.Detail = "Keep-out"


def _offer(obj: DocumentObject, name: str, choices: Sequence[str], chosen: str) -> None:
    if obj.getEnumerationsOfProperty(name) != list(choices):
        setattr(obj, name, list(choices))
    put(obj, name, chosen)


def _warn(obj: DocumentObject, text: str) -> None:
    FreeCAD.Console.PrintWarning(f"{obj.Label}: {text}.\n")
