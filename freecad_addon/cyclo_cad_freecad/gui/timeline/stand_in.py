"""A copy of the machine that moves in the 3D view while the real one is hidden there. The document is not changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCADGui
from pivy import coin

from cyclo_cad.machine.model import Spring
from cyclo_cad.machine.posing import Posed
from cyclo_cad.progress import each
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

when_hidden: list[Callable[[], object]] = []  # any edit hides it


def _hidden() -> None:
    _curtain.hide()
    for call in when_hidden:
        call()


_overlay, _curtain = Overlay("CycloTimeline", _hidden), Overlay("CycloCurtain", lasting=True)


def is_shown() -> bool:
    return _overlay.document_name is not None


def hide() -> None:
    _overlay.hide()


class StandIn:
    def __init__(self, evaluation: Evaluation) -> None:
        tree, machine = evaluation.scene.tree, evaluation.machine
        placed_springs = springs_of(tree, lambda pick, _: pick.instance.key, [])
        self._gas = {at.spring.name for at in placed_springs if at.object.Kind in (GAS, GAS_TRACTION)}
        self._springs, self._coils = {at.name: at for at in machine.springs}, Coils()
        names = {part.name for part in (*machine.every_part, *machine.construction)}
        names.update(load.part for load in machine.loads)
        leaves = [leaf for leaf in tree.leaves if part_name(leaf) in names and leaf.is_shown]
        self._transforms = {part_name(leaf): coin.SoMatrixTransform() for leaf in leaves}
        surface = cache(surface_of)
        parts = [
            group(self._transforms[part_name(leaf)], placed(leaf.matrix, _material(leaf), surface(leaf.source)))
            for leaf in each(leaves, "Drawing the parts")
        ]
        hints = node_with(coin.SoShapeHints, vertexOrdering=coin.SoShapeHints.COUNTERCLOCKWISE, creaseAngle=0.5)
        self._node = group(_unpickable(), hints, self._coils.node, group(*parts))

    def show(self, document: Document, posed: Posed) -> None:
        for name, displacement_mm in posed.parts().items():
            if name in self._transforms:
                self._transforms[name].matrix.setValue(coin.SbMatrix(displacement_mm.T.tolist()))
        springs = self._springs | {at.name: at for at in posed.springs()}
        self._coils.draw([self._coil(spring) for spring in springs.values()])
        if not is_shown():
            _show_before_objects(_overlay, document, self._node)
            _show_before_objects(_curtain, document, _hiding_the_rest())

    def _coil(self, spring: Spring) -> Coil:
        caption = f"{spring.label}: {'pulls' if spring.force_n > 0 else 'pushes'} with {abs(spring.force_n):.0f} N"
        return Coil(spring.name in self._gas, caption, *map(tuple, (1000 * spring.ends_m).tolist()))


def _show_before_objects(overlay: Overlay, document: Document, node: Any) -> None:
    overlay.show(document, node)
    for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
        graph = view.getSceneGraph()
        names = [child.getName().getString() for child in graph.getChildren()]
        if "ObjectGroup" in names:
            graph.insertChild(node, names.index("ObjectGroup"))
            graph.removeChild(graph.getNumChildren() - 1)


def _hiding_the_rest() -> Any:
    """In one group with the copy, Coin would skip it when it draws labels and see-through parts."""
    node = coin.SoGroup()
    for style in (node_with(coin.SoDrawStyle, style=coin.SoDrawStyle.INVISIBLE), _unpickable()):
        style.setOverride(True)
        node.addChild(style)
    return node


def _unpickable() -> Any:
    return node_with(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE)


def _material(leaf: Instance) -> Any:
    shown = (alias.ViewObject for alias in reversed(leaf.drawn.aliases))
    view = next((at for at in shown if getattr(at, "ShapeAppearance", None)), None)
    if view is None:
        return node_with(coin.SoMaterial, diffuseColor=_GREY)
    look = view.ShapeAppearance[0]
    colour = look.DiffuseColor[:3]
    glow = tuple(_GLOW * part for part in colour)
    return node_with(coin.SoMaterial, diffuseColor=colour, emissiveColor=glow, transparency=look.Transparency)
