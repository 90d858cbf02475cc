"""Brings arrows and colours up to date, shortly after a change and never inside one."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

import FreeCAD
from PySide import QtCore

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.document.windowless import unmodified
from cyclo_cad_freecad.gui import background, billing
from cyclo_cad_freecad.gui.views import GearboxView, JointSettingsView, LoadView, MarkerView, PayloadView, SpringView

if TYPE_CHECKING:
    from cyclo_cad.machine.model import AppliedLoad

REDRAW_MS = 40  # while a part is dragged, arrows keep up


@cache
def start() -> None:
    timer = QtCore.QTimer(interval=REDRAW_MS, singleShot=True)
    timer.timeout.connect(_redraw)

    def wake() -> None:
        if not timer.isActive():
            timer.start()

    live.listeners.append(wake)
    background.start()
    billing.start()


def _redraw() -> None:
    if background.is_busy() or not (document := FreeCAD.ActiveDocument):
        return
    sources = dict.fromkeys([document, *document.getDependentDocuments(False)]) if live.concerns_us(document) else ()
    for source in sources:
        with unmodified(source):
            for obj in source.findObjects("Part::FeaturePython"):
                if isinstance(obj.ViewObject.Proxy, GearboxView):
                    with suppress(InputError):  # the object is marked, and the result panel says why
                        obj.ViewObject.Proxy.colour()
    ours = [obj for source in sources for obj in source.findObjects("App::FeaturePython") if kind_of(obj)]

    def shown_by(view: type) -> list[DocumentObject]:
        return [obj for obj in ours if isinstance(obj.ViewObject.Proxy, view)]

    if loads := [obj for obj in shown_by(LoadView) if obj.Document is document]:
        with suppress(InputError):
            _draw_arrows(document, loads)
    if (springs := shown_by(SpringView)) or _has_drawn_springs():
        from cyclo_cad_freecad.gui.springs import draw_springs

        with suppress(InputError):
            draw_springs(document, springs)
    markers, payloads = ([obj for obj in shown_by(at) if obj.Document is document] for at in (MarkerView, PayloadView))
    if markers or payloads:
        from cyclo_cad_freecad.gui.markers import draw_markers

        with suppress(InputError):
            draw_markers(document, markers, payloads)
    for obj in shown_by(JointSettingsView):
        from cyclo_cad_freecad.reading.joint_settings import why_unused

        obj.ViewObject.Proxy.set_lost(bool(why_unused(obj)))


def _has_drawn_springs() -> bool:
    """The last one may just have gone. Until there is a first, its module and numpy need not be loaded."""
    return "cyclo_cad_freecad.gui.springs" in sys.modules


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
    if status is None or status.stale or status.latest is None:
        return {}
    pairs = zip(status.latest.scene.loads, status.latest.machine.loads, strict=False)
    return {(placed.object, placed.part.key): load for placed, load in pairs if takes_own_mass(placed.object)}
