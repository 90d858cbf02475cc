"""The load object: a force, torque or mass on a picked element, aimed at one gearbox."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from FreeCAD import Vector

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, as_reference, normalised
from cyclo_cad_freecad.document.stored import READ_ONLY, Document, DocumentObject, Property, Stored, is_being_edited

KINDS = ["Force", "Torque", "Mass"]  # each is also the name of the property that holds its size
WHOLE_CYCLE, SOME_SEGMENTS, EMERGENCY_STOP = WHEN = ["Whole cycle", "Some segments", "Emergency stop"]
DIRECTION_IN = ["Assembly", "Part", "Reference"]

_CHOICE = "App::PropertyEnumeration"
# A hidden link is no dependency: it makes no cycle, and takes nothing out of a bill of materials.
_LINK = "App::PropertyLinkSubHidden"


class Load(Stored):
    KIND = "Load"
    PROPERTIES = (
        Property(_CHOICE, "Kind", "Load", "What the load is", KINDS, READ_ONLY),
        Property("App::PropertyForce", "Force", "Load", "Give it with its unit; FreeCAD reads a bare number as mN"),
        Property("App::PropertyMoment", "Torque", "Load", "Right-handed about the direction"),
        Property(
            "App::PropertyMass", "Mass", "Load", "A point, or spread over a whole solid. Its weight follows gravity"
        ),
        Property(
            "App::PropertyBool", "OwnMass", "Load", "The part itself is the payload, and counts only as this load"
        ),
        Property(_LINK, "Reference", "Position", "The vertex, edge, face, datum or solid that the load acts on"),
        Property("App::PropertyVectorDistance", "Offset", "Position", "From the reference, in its part's axes"),
        Property(
            "App::PropertyVector", "Direction", "Position", "In the axes that DirectionIn names", Vector(0, 0, -1)
        ),
        Property(
            _CHOICE,
            "DirectionIn",
            "Position",
            "Assembly: fixed in the container that holds the part and the gearbox. Part: turns with the part. "
            "Reference: along the picked element's normal or axis",
            DIRECTION_IN,
        ),
        Property("App::PropertyBool", "Reversed", "Position", "Turns the direction round"),
        Property(_LINK, "Gearbox", "Action", "The gearbox that carries the load"),
        Property(_CHOICE, "ActsOn", "Action", "The side of the gearbox that carries it", ["Output", "Input"]),
        Property(_CHOICE, "When", "Action", "When the load acts", WHEN),
        Property("App::PropertyStringList", "Segments", "Action", "The names of the segments that it acts in"),
    )

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name in ("Kind", "When", "DirectionIn", "OwnMass") and is_being_edited(obj):
            _hide_what_is_unused(obj)


def add_force(
    gearbox: DocumentObject | Reference,
    reference: Reference,
    newtons: float,
    direction: Sequence[float] = (0, 0, -1),
    label: str = "",
    **properties: Any,
) -> DocumentObject:
    return add_load("Force", gearbox, reference, newtons, label, Direction=Vector(*direction), **properties)


def add_torque(
    gearbox: DocumentObject | Reference,
    reference: Reference,
    newton_metres: float,
    direction: Sequence[float] = (0, 0, 1),
    label: str = "",
    **properties: Any,
) -> DocumentObject:
    return add_load("Torque", gearbox, reference, newton_metres, label, Direction=Vector(*direction), **properties)


def add_mass(
    gearbox: DocumentObject | Reference, reference: Reference, kilograms: float, label: str = "", **properties: Any
) -> DocumentObject:
    return add_load("Mass", gearbox, reference, kilograms, label, **properties)


def add_load(
    kind: str, gearbox: DocumentObject | Reference, reference: Reference, size: float, label: str, **properties: Any
) -> DocumentObject:
    """Add a load in N, Nm or kg. `gearbox` is the object, or for one instance among several a link and a subname."""
    carrier = as_reference(gearbox)
    obj = Load.create(carrier[0].Document, kind)
    loads_folder(obj.Document).addObject(obj)
    obj.Kind = kind
    quantities.write(obj, kind, size)
    set_reference(obj, "Gearbox", carrier)
    set_reference(obj, "Reference", reference)
    if properties.get("Segments"):
        obj.When = SOME_SEGMENTS
    for name, value in properties.items():
        setattr(obj, name, value)
    if label:
        obj.Label = label
    return obj


def reference_of(obj: DocumentObject, name: str) -> Reference | None:
    link = getattr(obj, name)
    return (link[0], link[1][0] if link[1] else "") if link and link[0] is not None else None


def takes_own_mass(obj: DocumentObject) -> bool:
    return bool(obj.Kind == "Mass" and getattr(obj, "OwnMass", False))


def set_reference(obj: DocumentObject, name: str, reference: Reference) -> None:
    target, sub = normalised(reference)
    setattr(obj, name, (target, [sub] if sub else []))


def loads_folder(document: Document) -> DocumentObject:
    if (folder := document.getObject("CycloLoads")) is None:
        folder = document.addObject("App::DocumentObjectGroup", "CycloLoads")
        folder.Label = "Loads"
    return folder


def _hide_what_is_unused(obj: DocumentObject) -> None:
    directed = obj.Kind != "Mass"
    used = {kind: kind == obj.Kind for kind in KINDS} | {
        "Mass": not directed and not takes_own_mass(obj),
        "OwnMass": not directed,
        "Direction": directed and obj.DirectionIn != "Reference",
        "DirectionIn": directed,
        "Reversed": directed,
        "Segments": obj.When == SOME_SEGMENTS,
    }
    for name, shown in used.items():
        obj.setPropertyStatus(name, "-Hidden" if shown else "Hidden")
