"""Paints each part by its place in the ledger, over its own colour, with a legend."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtGui

from cyclo_cad.errors import InputError
from cyclo_cad.machine.ledger import Kind
from cyclo_cad.progress import each
from cyclo_cad.report.ledger_wording import Group, groups_of
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.gui import waiting
from cyclo_cad_freecad.gui.legend import Swatch, legend_node
from cyclo_cad_freecad.gui.overlay import Overlay, group, placed, surface_of
from cyclo_cad_freecad.reading.evaluation import Evaluation
from cyclo_cad_freecad.reading.loads import part_name

# Okabe and Ito's colours for colour-blind readers, then the same again in a darker shade.
_HUES = ("#0072b2", "#f0e442", "#009e73", "#56b4e9", "#cc79a7", "#e69f00")
_AXES = (*_HUES, *(QtGui.QColor(hue).darker(190).name() for hue in _HUES))
_CLASSES: dict[Kind, str] = {
    "unaccounted": "#d55e00",
    "standing": "#a6a6a6",
    "excluded": "#303030",
    "construction": "#ffffff",
}
_MOVED = "#8c6d4f"  # by something that is no gearbox
_STRIPE_MM = 25.0


class _Painted(NamedTuple):
    path: str  # as the selection names the part
    switch: Any


class _Selection:
    """Paint would hide FreeCAD's highlight, so a selected part goes without."""

    def __init__(self) -> None:
        self.painted: list[_Painted] = []

    def follow(self, *_: object) -> None:
        entries = FreeCADGui.Selection.getSelectionEx(_overlay.document_name, 0) if self.painted else ()
        paths = (f"{entry.ObjectName}.{sub}" for entry in entries for sub in entry.SubElementNames or ("",))
        whole = [f".{path}" for path in paths if path.endswith(".")]
        for path, switch in self.painted:
            wanted = coin.SO_SWITCH_NONE if any(at.endswith(f".{path}") for at in whole) else coin.SO_SWITCH_ALL
            if switch.whichChild.getValue() != wanted:
                switch.whichChild = wanted

    addSelection = removeSelection = setSelection = clearSelection = follow

    def start(self, painted: list[_Painted]) -> None:
        self.painted = painted
        FreeCADGui.Selection.addObserver(self)

    def stop(self) -> None:
        self.painted = []
        FreeCADGui.Selection.removeObserver(self)


_selection = _Selection()
_overlay = Overlay("CycloAxisColours", _selection.stop)


def toggle_colours() -> None:
    document = FreeCAD.ActiveDocument
    if _overlay.document_name == document.Name:
        _overlay.hide()
        return
    evaluation = waiting.current(document)
    if not evaluation.gearboxes:
        raise InputError(" ".join(evaluation.problems))
    with waiting.waiting("Colour by Axis", document):
        node, painted = _painting(evaluation)
    _overlay.show(document, node)
    if _overlay.document_name is None:
        raise InputError("The document has no 3D view to colour.")
    _selection.start(painted)


def colour_of(ledger_group: Group, evaluation: Evaluation) -> str:
    if ledger_group.kind != "carried":
        return _MOVED if ledger_group.entries[0].moved_by else _CLASSES[ledger_group.kind]
    drives = [drive.name for drive in evaluation.machine.drives]
    return _AXES[drives.index(ledger_group.entries[0].drive or "") % len(_AXES)]


def _by_axis(groups: list[Group]) -> Iterator[Group]:
    """What a gearbox moves through a stage or a linkage has its colour, and so the same row in the legend."""
    for drive, alike in groupby(groups, lambda at: at.entries[0].drive if at.kind == "carried" else None):
        own = list(alike)
        if drive is None or len(own) == 1:
            yield from own
        else:
            yield Group(f"Moved by {own[0].entries[0].axis}", "carried", [entry for at in own for entry in at.entries])


def _painting(evaluation: Evaluation) -> tuple[Any, list[_Painted]]:
    leaves = {part_name(leaf): leaf for leaf in evaluation.scene.tree.leaves}
    unpickable, hints = coin.SoPickStyle(), coin.SoShapeHints()
    unpickable.style = coin.SoPickStyle.UNPICKABLE
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5
    node, surface = group(unpickable, hints), cache(surface_of)
    painted, swatches, has_hidden = [], [], False
    for found in _by_axis(groups_of(evaluation.ledger)):
        parts = {leaf: leaf.is_shown for entry in found.entries if (leaf := leaves.get(entry.name))}
        if found.kind == "construction":
            parts = {leaf: True for leaf, is_visible in parts.items() if is_visible}
        if not parts:
            continue
        colour, is_striped = colour_of(found, evaluation), found.kind == "unaccounted"
        coat, paints = group(), {is_visible: _paint(colour, is_visible) for is_visible in (True, False)}
        for leaf, is_visible in each(parts.items(), found.title):
            switch = coin.SoSwitch()
            switch.whichChild = coin.SO_SWITCH_ALL
            switch.addChild(placed(leaf.matrix, paints[is_visible], _depth(leaf, found.kind), surface(leaf.source)))
            coat.addChild(switch)
            if is_visible:
                painted.append(_Painted(leaf.key, switch))
        node.addChild(group(*_stripes(), coat) if is_striped else coat)
        swatches.append(Swatch(colour, f"{found.title} ({len(parts)})", is_striped))
        has_hidden |= not all(parts.values())
    node.addChild(legend_node(swatches, "Hidden parts are see-through." if has_hidden else ""))
    return node, painted


def _paint(colour: str, is_visible: bool) -> Any:
    """Much of it glows, so that a face in the shade is not taken for another colour."""
    material, rgb = coin.SoMaterial(), QtGui.QColor(colour).getRgbF()[:3]
    material.diffuseColor, material.emissiveColor = tuple(0.4 * at for at in rgb), tuple(0.6 * at for at in rgb)
    material.ambientColor, material.transparency = (0, 0, 0), 0.0 if is_visible else 0.6
    return material


def _depth(leaf: Instance, kind: Kind) -> Any:
    """FreeCAD draws a shape's faces 1 behind its edges. Paint goes between, and an operand's behind its feature's."""
    offset = coin.SoPolygonOffset()
    behind = -1.0 if leaf.source.isDerivedFrom("Mesh::Feature") else 0.6 if kind == "construction" else 0.2
    offset.factor, offset.units = behind, -4.0 if behind < 0.5 else -2.0
    return offset


def _stripes() -> tuple[Any, Any]:
    """They tell this class from all others without any colour."""
    texture, planes = coin.SoTexture2(), coin.SoTextureCoordinatePlane()
    texture.image.setValue(coin.SbVec2s(16, 1), 1, bytes([255] * 11 + [70] * 5))
    planes.directionS = (1 / _STRIPE_MM,) * 3
    return texture, planes
