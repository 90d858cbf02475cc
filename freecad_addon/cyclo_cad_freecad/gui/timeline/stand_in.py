"""A copy of the machine that moves in the 3D view while the real one is hidden there. The document is not changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCADGui
from pivy import coin

from cyclo_cad.machine.posing import Posed
from cyclo_cad.progress import each
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui.arrows import node_with
from cyclo_cad_freecad.gui.coils import Coil, Coils
from cyclo_cad_freecad.gui.overlay import Overlay, group, placed, surface_of
from cyclo_cad_freecad.objects.spring import GAS, GAS_TRACTION
from cyclo_cad_freecad.reading.evaluation import Evaluation
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.springs import springs_of

_GREY = (0.7, 0.7, 0.7)
_GLOW = 0.2  # so that a face in the shade keeps its colour

hidden: list[Callable[[], object]] = []  # called when it goes, as it does with any edit
_overlay = Overlay("CycloTimeline", lambda: [call() for call in hidden])


def is_shown() -> bool:
    return _overlay.document_name is not None


def hide() -> None:
    _overlay.hide()


class StandIn:
    def __init__(self, evaluation: Evaluation) -> None:
        tree, machine = evaluation.scene.tree, evaluation.machine
        names = {part.name for part in (*machine.every_part, *machine.construction)}
        names.update(load.part for load in machine.loads)
        hints = node_with(coin.SoShapeHints, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE, creaseAngle=0.5)
        self._springs, self._coils = {at.name: at for at in machine.springs}, Coils()
        placed_springs = springs_of(tree, lambda pick, _: pick.instance.key, [])
        self._gas = {at.spring.name for at in placed_springs if at.object.Kind in (GAS, GAS_TRACTION)}
        self._transforms: dict[str, Any] = {}
        self._parts, surface = group(hints, self._coils.node), cache(surface_of)
        for leaf in each(
            [leaf for leaf in tree.leaves if part_name(leaf) in names and leaf.is_shown], "Drawing the parts"
        ):
            transform = self._transforms[part_name(leaf)] = coin.SoMatrixTransform()
            self._parts.addChild(group(transform, placed(leaf.matrix, _material(leaf), surface(leaf.source))))

    def show(self, document: Document, posed: Posed) -> None:
        for name, displacement_mm in posed.parts().items():
            if name in self._transforms:
                self._transforms[name].matrix.setValue(coin.SbMatrix(displacement_mm.T.tolist()))
        springs = self._springs | {at.name: at for at in posed.springs()}
        self._coils.draw(
            [
                Coil(
                    name in self._gas,
                    f"{at.label}: {format_number(abs(at.force_n))} N",
                    *map(tuple, (1000 * at.ends_m).tolist()),
                )
                for name, at in springs.items()
            ]
        )
        if not is_shown():
            self._replace_objects(document)

    def _replace_objects(self, document: Document) -> None:
        """What comes after this node in a view is neither drawn nor picked, so it goes just before the objects."""
        node = coin.SoGroup()
        invisible = node_with(coin.SoDrawStyle, style=coin.SoDrawStyle.INVISIBLE)
        unpickable = node_with(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)
        invisible.setOverride(True)
        unpickable.setOverride(True)
        for child in (unpickable, self._parts, invisible):
            node.addChild(child)
        _overlay.show(document, node)
        for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
            graph = view.getSceneGraph()
            names = [child.getName().getString() for child in graph.getChildren()]
            graph.insertChild(node, names.index("ObjectGroup") if "ObjectGroup" in names else 0)
            graph.removeChild(graph.getNumChildren() - 1)


def _material(leaf: Instance) -> Any:
    shown = (alias.ViewObject for alias in reversed(leaf.drawn.aliases))
    view = next((at for at in shown if getattr(at, "ShapeAppearance", None)), None)
    if view is None:
        return node_with(coin.SoMaterial, diffuseColor=_GREY)
    look = view.ShapeAppearance[0]
    colour = look.DiffuseColor[:3]
    glow = tuple(_GLOW * part for part in colour)
    return node_with(coin.SoMaterial, diffuseColor=colour, emissiveColor=glow, transparency=look.Transparency)
