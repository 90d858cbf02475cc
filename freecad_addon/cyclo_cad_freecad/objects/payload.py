"""What capacity varies. It adds no mass, and plays no part in the verdict."""

from __future__ import annotations

from collections.abc import Sequence

from cyclo_cad_freecad.document.instances import Reference, as_reference
from cyclo_cad_freecad.document.stored import CAPACITY_FORMAT, Document, DocumentObject, Property, Stored
from cyclo_cad_freecad.objects.load import set_reference
from cyclo_cad_freecad.objects.motion import set_parts


class Payload(Stored):
    KIND = "Payload"
    FORMAT = CAPACITY_FORMAT
    PROPERTIES = (
        Property("App::PropertyLinkSubListHidden", "Parts", "Payload", "Its parts, containers and annotated masses"),
        Property(
            "App::PropertyLinkSubHidden",
            "Flange",
            "Payload",
            "The face, rim or datum from which its offsets count. Empty: the last gearbox's output face",
        ),
    )


def add_payload(
    document: Document, parts: Sequence[DocumentObject | Reference] = (), flange: Reference | None = None
) -> DocumentObject:
    obj = Payload.create(document, "CycloPayload")
    obj.Label = "Payload for capacity"
    set_parts(obj, "Parts", list(map(as_reference, parts)))
    if flange:
        set_reference(obj, "Flange", flange)
    return obj
