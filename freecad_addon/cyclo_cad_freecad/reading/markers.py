"""Turns a marker object into the machine's, once for each place where its part appears."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Finding, Marker
from cyclo_cad.machine.readers.yaml_payload import MAX_MARKERS
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Pick
from cyclo_cad_freecad.document.stored import DocumentObject, objects_of
from cyclo_cad_freecad.objects.marker import has_limit
from cyclo_cad_freecad.objects.spring import point_at
from cyclo_cad_freecad.reading.references import one_element
from cyclo_cad_freecad.reading.riding import Riding


class LostMarker(Finding):
    """Says why a marker is not among the machine's."""


class Markers:
    def __init__(self, riding: Riding) -> None:
        self.riding, self.placed, self.findings = riding, dict[Marker, DocumentObject](), list[Finding]()
        drives = tuple(drive.name for drive in riding.structure.drives)
        stored = (obj for document in riding.tree.documents for obj in objects_of(document, "Marker"))
        for obj in sorted(stored, key=has_limit, reverse=True):  # those that count get the places that there are
            try:
                self._add(obj)
            except InputError as error:
                text = explained(marker_fault(obj, error), Cause.UNUSABLE, obj.FullName)
                self.findings.append(LostMarker("open" if has_limit(obj) else "warning", text, drives))

    def _add(self, obj: DocumentObject) -> None:
        found = list(self._placed(obj))
        if len(self.placed) + len(found) > MAX_MARKERS:
            raise InputError(f"a machine has at most {MAX_MARKERS} markers")
        self.placed |= dict.fromkeys(found, obj)

    def _placed(self, obj: DocumentObject) -> Iterator[Marker]:
        """Yield nothing if it is in another document, and its part is not linked from there."""
        limit, picks = limit_mm(obj), self.riding.picks(one_element(obj, "Reference"))
        file = "" if obj.Document is self.riding.tree.document else f"{obj.Document.Name}#"
        for pick in picks:
            key, label = (pick.instance.key, f"{pick.instance.label} / ") if len(picks) > 1 else ("", "")
            point_m, place = point_mm(obj, pick) / 1000, self.riding.place(pick)
            yield Marker(f"{key}{file}{obj.Name}", label + obj.Label, place, point_m, limit and limit / 1000)


def marker_fault(obj: DocumentObject, error: InputError) -> str:
    cause = str(error).removeprefix(f"{quoted(obj.Label)}: ").rstrip(".")
    return f"The marker {quoted(obj.Label)} cannot be used: {cause}."


def point_mm(obj: DocumentObject, pick: Pick) -> Array:
    return point_at(pick, np.array(quantities.read_vector(obj, "Offset")))


def limit_mm(obj: DocumentObject) -> float | None:
    if not has_limit(obj):
        return None
    if (limit := quantities.read(obj, "Limit")) <= 0:
        raise InputError("its Limit must be more than 0 mm")
    return limit
