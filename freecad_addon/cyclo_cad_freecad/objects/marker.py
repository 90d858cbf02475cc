"""A point of a part whose deflection is asked for."""

from __future__ import annotations

from typing import Any

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, as_reference
from cyclo_cad_freecad.document.stored import CAPACITY_FORMAT, DocumentObject, Property, Stored
from cyclo_cad_freecad.objects.load import set_reference


class Marker(Stored):
    KIND = "Marker"
    FORMAT = CAPACITY_FORMAT
    PROPERTIES = (
        Property("App::PropertyLinkSubHidden", "Reference", "Marker", "A vertex, edge, face, datum or solid"),
        Property("App::PropertyVectorDistance", "Offset", "Marker", "From the reference, in its part's axes"),
        Property("App::PropertyDistance", "Limit", "Marker", "The most that it may deflect. 0: there is no limit"),
    )


def add_marker(
    reference: DocumentObject | Reference, label: str = "Marker", limit_mm: float = 0.0, **properties: Any
) -> DocumentObject:
    picked = as_reference(reference)
    obj = Marker.create(picked[0].Document, "CycloMarker")
    obj.Label = label
    set_reference(obj, "Reference", picked)
    quantities.write(obj, "Limit", limit_mm)
    for name, value in properties.items():
        setattr(obj, name, value)
    return obj


def has_limit(obj: DocumentObject) -> bool:
    """Also one that cannot be read counts."""
    return bool(quantities.shown(obj, "Limit") or quantities.expression_of(obj, "Limit"))
