"""The mass of a bought part, as its data sheet gives it."""

from __future__ import annotations

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, as_reference
from cyclo_cad_freecad.document.stored import DocumentObject, Property, Stored
from cyclo_cad_freecad.objects.load import set_reference
from cyclo_cad_freecad.objects.motion import STORED_AS

_LINK = "App::PropertyLinkSubHidden"


class PartMass(Stored):
    __module__ = STORED_AS
    KIND = "PartMass"
    PROPERTIES = (
        Property(_LINK, "Part", "Mass", "The part or container. Links to it get the same mass"),
        Property("App::PropertyMass", "Mass", "Mass", "Spread evenly over its shape, in place of its material's"),
    )


def add_part_mass(part: DocumentObject | Reference, kilograms: float) -> DocumentObject:
    target, sub = as_reference(part)
    obj = PartMass.create(target.Document, "PartMass")
    obj.Label = f"{target.getSubObject(sub, retType=1).Label} mass"
    set_reference(obj, "Part", (target, sub))
    quantities.write(obj, "Mass", kilograms)
    return obj
