"""Draws a document's markers, and flags the markers and payloads that cannot be used."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.causes import subjects_of
from cyclo_cad.units import format_number
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.instances import Tree, as_array
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.reading.markers import LostMarker, limit_mm, point_mm
from cyclo_cad_freecad.reading.payload import LostPayload
from cyclo_cad_freecad.reading.references import one_element
from cyclo_cad_freecad.reading.riding import appearances


def draw_markers(document: Document, markers: Sequence[DocumentObject], payloads: Sequence[DocumentObject]) -> None:
    status = live.status_of(document)
    findings = status.latest.machine.findings if status and status.latest else ()
    for obj in payloads:
        obj.ViewObject.Proxy.set_lost(any(isinstance(finding, LostPayload) for finding in findings))
    lost = {name for at in findings if isinstance(at, LostMarker) for name in subjects_of(at.text)}
    tree = Tree(document) if markers else None
    for obj in markers:
        points, caption = _drawn(obj, tree) if tree else ([], "")
        obj.ViewObject.Proxy.set_lost(not caption or obj.FullName in lost)
        obj.ViewObject.Proxy.targets.draw(points, caption)


def _drawn(obj: DocumentObject, tree: Tree) -> tuple[list[tuple[float, ...]], str]:
    """Return nothing of one that has a fault."""
    try:
        limit, (own, linked) = limit_mm(obj), appearances(tree, one_element(obj, "Reference"))
        shown = ([at for at in picks if at.instance.root.Visibility] for picks in (own, linked))
        points = [point_mm(obj, pick) for pick in next(filter(None, shown), [])]
    except InputError:
        return [], ""
    container = obj.getParentGeoFeatureGroup()  # it moves whatever is drawn inside it
    frame = as_array(container.getGlobalPlacement().Matrix) if container else np.eye(4)
    local = [tuple(((point - frame[:3, 3]) @ frame[:3, :3]).tolist()) for point in points]
    return local, f"{obj.Label}: limit {format_number(limit)} mm" if limit else obj.Label
