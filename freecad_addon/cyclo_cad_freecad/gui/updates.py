"""Brings arrows, colours and verdicts up to date, shortly after a change and never inside one."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

import FreeCAD
from PySide import QtCore

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.document.windowless import unmodified
from cyclo_cad_freecad.gui.views import GearboxView, LoadView

if TYPE_CHECKING:
    from cyclo_cad.machine.model import AppliedLoad

REDRAW_MS = 40  # while a part is dragged, arrows keep up
SETTLE_MS = 350  # and the checks wait until it rests


@cache
def start() -> None:
    redraw_timer, settle_timer = (QtCore.QTimer(interval=ms, singleShot=True) for ms in (REDRAW_MS, SETTLE_MS))
    redraw_timer.timeout.connect(_redraw)
    settle_timer.timeout.connect(_settle)

    def changed() -> None:
        settle_timer.start()
        if not redraw_timer.isActive():
            redraw_timer.start()

    live.listeners.append(changed)


def _our_document() -> Document:
    document = FreeCAD.ActiveDocument
    # FreeCAD handles events while it opens files and while it recomputes.
    busy = document is None or FreeCAD.isRestoring() or document.Restoring or document.Recomputing
    return None if busy or not live.concerns_us(document) else document


def _settle() -> None:
    if document := _our_document():
        live.settle(document)


def _redraw() -> None:
    if not (document := _our_document()):
        return
    for source in document.getDependentDocuments(False):
        with unmodified(source):
            for obj in source.findObjects("Part::FeaturePython"):
                if isinstance(obj.ViewObject.Proxy, GearboxView):
                    with suppress(InputError):  # the object is marked, and the result panel says why
                        obj.ViewObject.Proxy.colour()
    loads = [obj for obj in document.Objects if kind_of(obj) == "Load" and isinstance(obj.ViewObject.Proxy, LoadView)]
    if loads:
        with suppress(InputError):
            _draw_arrows(document, loads)


def _draw_arrows(document: Document, loads: list[DocumentObject]) -> None:
    import numpy as np

    from cyclo_cad_freecad.document.instances import Tree, as_array
    from cyclo_cad_freecad.objects.load import takes_own_mass
    from cyclo_cad_freecad.objects.settings import DEFAULT_GRAVITY, gravity_of
    from cyclo_cad_freecad.reading.loads import place_load
    from cyclo_cad_freecad.reading.matter import in_metres

    tree, gravity = Tree(document), np.array(gravity_of(document) or DEFAULT_GRAVITY)
    weighed = _weighed_payloads(document)
    for obj in loads:
        try:
            shown = (found for found in place_load(obj, tree) if found.part.root.Visibility)
            placed = [weighed.get((obj, found.part.key), found.load) for found in shown]
            obj.ViewObject.Proxy.set_lost(False)
        except InputError:
            placed = []
            obj.ViewObject.Proxy.set_lost(True)
        container = obj.getParentGeoFeatureGroup()  # it moves whatever is drawn inside it
        frame = in_metres(as_array(container.getGlobalPlacement().Matrix)) if container else np.eye(4)
        without_mass = "the part's own mass" if takes_own_mass(obj) else "no mass given"
        obj.ViewObject.Proxy.arrows.draw([load.at_rest(gravity, frame) for load in placed], without_mass)


def _weighed_payloads(document: Document) -> dict[tuple[DocumentObject, str], AppliedLoad]:
    """Weighing is too slow to follow a drag, so a part's own mass is the result's, while that is current."""
    from cyclo_cad_freecad.objects.load import takes_own_mass

    status = live.status_of(document)
    if status is None or status.stale or status.evaluation is None:
        return {}
    pairs = zip(status.evaluation.scene.loads, status.evaluation.machine.loads, strict=False)
    return {(placed.object, placed.part.key): load for placed, load in pairs if takes_own_mass(placed.object)}
