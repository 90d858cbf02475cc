"""Draws the springs that the active document has, also those of the documents that it links to."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document.instances import Tree, as_array
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.gui.coils import Coil, Coils
from cyclo_cad_freecad.gui.overlay import Overlay
from cyclo_cad_freecad.objects.spring import GAS, GAS_TRACTION, ends_mm
from cyclo_cad_freecad.reading.springs import action_text, place_spring, places_of

# A link shows only what is inside its source, and a spring is not.
_linked, _overlay = Coils(), Overlay("CycloLinkedSprings", lasting=True)


def draw_springs(document: Document, springs: Sequence[DocumentObject]) -> None:
    linked: list[Coil] = []
    tree = cache(partial(Tree, document))
    for obj in springs:
        container = obj.getParentGeoFeatureGroup()  # it moves whatever is drawn inside it
        is_own = obj.Document is document
        frame = as_array(container.getGlobalPlacement().Matrix) if container and is_own else np.eye(4)
        coils, is_lost = _coils(obj, tree(), frame)
        obj.ViewObject.Proxy.set_lost(is_lost)
        if is_own:
            obj.ViewObject.Proxy.coils.draw(coils)
        elif obj.Visibility and container is None:
            linked += coils
    _linked.draw(linked)
    if not linked:
        _overlay.hide()
    elif _overlay.document_name != document.Name:
        _overlay.show(document, _linked.node)


def _coils(obj: DocumentObject, tree: Tree, frame: Array) -> tuple[list[Coil], bool]:
    """Return its coils in a frame's axes, and whether it has a fault. One with wrong figures is still drawn."""
    try:
        places = [(place, ends_mm(obj, place.picks)) for place in places_of(obj, tree)]
    except InputError:
        return [], True
    try:
        actions, is_lost = list(map(action_text, place_spring(obj, tree))), False
    except InputError:
        actions, is_lost = ["force not known"] * len(places), True
    coils = [
        Coil(obj.Kind in (GAS, GAS_TRACTION), f"{obj.Label}: {action}", *map(tuple, local.tolist()))
        for (place, ends), action in zip(places, actions, strict=True)
        for local in [(ends - frame[:3, 3]) @ frame[:3, :3]]
        if all(pick.instance.root.Visibility for pick in place.picks)
    ]
    return coils, is_lost
