"""The mass of bought parts, as their data sheet gives it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from FreeCAD import Vector

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, as_reference
from cyclo_cad_freecad.document.stored import DocumentObject, Property, Stored
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.motion import STORED_AS, parts_of, set_parts

EACH_PART, ALL_TOGETHER = MASS_OF = ["Each part", "All together"]
INERTIAS = tuple(f"I{axes}KgM2" for axes in ("xx", "yy", "zz", "xy", "xz", "yz"))

_MOMENT = "About the centre of gravity, along the part's axes. All 0: from its shape"
_PRODUCT = "The tensor's element, which is minus the product of inertia"


class PartMass(Stored):
    __module__ = STORED_AS
    KIND = "PartMass"
    PROPERTIES = (
        Property("App::PropertyLinkSubHidden", "Part", "Mass", "The part or container. Links to it get the same mass"),
        Property("App::PropertyLinkSubListHidden", "MoreParts", "Mass", "Further parts"),
        Property("App::PropertyMass", "Mass", "Mass", "In place of its material's"),
        Property("App::PropertyEnumeration", "MassOf", "Mass", "What the figures are of, with several parts", MASS_OF),
        Property("App::PropertyBool", "HasCentre", "Centre of gravity", "If not, it is that of the shape"),
        Property("App::PropertyVectorDistance", "Centre", "Centre of gravity", "In the axes of the (first) part"),
        *(
            Property("App::PropertyFloat", name, "Inertia", _MOMENT if name[1] == name[2] else _PRODUCT)
            for name in INERTIAS
        ),
    )


def add_part_mass(
    part: DocumentObject | Reference,
    kilograms: float,
    more: Sequence[DocumentObject | Reference] = (),
    centre_mm: Sequence[float] | None = None,
    inertia_kgm2: Sequence[float] = (),
    **properties: Any,
) -> DocumentObject:
    target, sub = as_reference(part)
    obj = PartMass.create(target.Document, "PartMass")
    obj.Label = f"{target.getSubObject(sub, retType=1).Label} mass"
    set_reference(obj, "Part", (target, sub))
    set_parts(obj, "MoreParts", list(map(as_reference, more)))
    quantities.write(obj, "Mass", kilograms)
    obj.HasCentre, obj.Centre = centre_mm is not None, Vector(*(centre_mm or ()))
    for name, value in (*zip(INERTIAS, inertia_kgm2, strict=False), *properties.items()):
        setattr(obj, name, value)
    return obj


def weighed_by(obj: DocumentObject) -> list[Reference]:
    """Return its parts, or none if the first is lost."""
    first = reference_of(obj, "Part")
    return list(dict.fromkeys([first, *parts_of(obj, "MoreParts")])) if first else []
