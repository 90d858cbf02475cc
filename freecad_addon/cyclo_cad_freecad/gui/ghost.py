"""Shows a pose as a see-through copy in the 3D view. It lives in the view alone, so the document is not changed."""

from __future__ import annotations

from functools import cache
from typing import Any

from pivy import coin
from PySide import QtGui

from cyclo_cad.checks.result import Check
from cyclo_cad.machine.model import FitFinding, Spring
from cyclo_cad.machine.posing import Posed, in_clash, in_pose
from cyclo_cad.progress import each
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.gui.bars import bar_of
from cyclo_cad_freecad.gui.coils import Coil, coil_node
from cyclo_cad_freecad.gui.legend import Swatch, caption_node
from cyclo_cad_freecad.gui.overlay import Overlay, group, in_front, placed, surface_of
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.objects.spring import GAS, GAS_TRACTION
from cyclo_cad_freecad.reading.evaluation import Verified
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.springs import springs_of

Colour = tuple[float, float, float]

_RED, _AMBER, _BLUE = (0.8, 0.1, 0.1), (0.85, 0.5, 0.0), (0.1, 0.45, 0.9)

_overlay = Overlay("CycloWorstPose")


def posed_checks(verified: Verified) -> list[Check]:
    """Return the checks that a pose decides, the most used first."""
    if verified.result.case.basis == "static":
        return []
    checks = [check for check in verified.result.checks if check.demand and verified.loads.state_of(check)]
    return sorted(checks, key=lambda check: (check.status != "fail", -(check.utilisation or 0)))


def colour_of(status: str) -> Colour:
    """Red is kept for a failure."""
    return {"fail": _RED, "pass": _BLUE}.get(status, _AMBER)


def is_shown() -> bool:
    return _overlay.document_name is not None


def show_pose(verified: Verified, check: Check) -> None:
    hide_pose()
    if state := verified.loads.state_of(check):
        posed = in_pose(verified.burden, verified.loads.worst.mechanism, state.motion[0])
        heading = f"{verified.label}: worst {check.title.lower()}, {bar_of(check)[0]}"
        _show(verified, posed, [heading, *state.name.split(", ")], colour_of(check.status))


def posed_clashes(verified: Verified) -> list[FitFinding]:
    """Return those that are not in the drawn pose, the certain ones first."""
    return sorted((at for at in verified.fits if at.angles_deg), key=lambda at: at.status == "warning")


def show_clash(verified: Verified, clash: FitFinding) -> None:
    hide_pose()
    if clash.angles_deg:
        posed, lines = in_clash(verified.burden.topology, clash)
        _show(verified, posed, [f"{verified.label}: clash", *lines], colour_of(clash.status))


def _show(verified: Verified, posed: Posed, lines: list[str], colour: Colour) -> None:
    tree, node = Tree(document := verified.instance.root.Document), _see_through(colour)
    by_name = {part_name(leaf): leaf for leaf in tree.leaves}
    moved = [(by_name[name], displacement_mm) for name, displacement_mm in posed.parts().items() if name in by_name]
    with waiting("Show Worst Pose", document):
        surface = cache(surface_of)
        for part, displacement_mm in each(moved, "Drawing the parts"):
            node.addChild(placed(displacement_mm @ part.matrix, surface(part.source)))
    if springs := list(posed.springs()):
        node.addChild(_springs(springs, tree, colour))
    forces = (
        f"{at.label} {'pulls' if at.force_n > 0 else 'pushes'} with {format_number(abs(at.force_n))} N"
        for at in springs
    )
    _overlay.show(document, group(in_front(node), _caption([*lines, *forces], colour)))


def _springs(springs: list[Spring], tree: Tree, colour: Colour) -> Any:
    """They have no labels, which would cover those of the springs as drawn."""
    kinds = {at.spring.name: at.object.Kind for at in springs_of(tree, lambda pick, _: pick.instance.key, [])}
    coils = (
        Coil(kinds.get(at.name) in (GAS, GAS_TRACTION), "", *map(tuple, (1000 * at.ends_m).tolist())) for at in springs
    )
    return group(*(coil_node(coil, colour) for coil in coils))


def hide_pose() -> None:
    _overlay.hide()


def _see_through(colour: Colour) -> Any:
    unpickable, material, hints = coin.SoPickStyle(), coin.SoMaterial(), coin.SoShapeHints()
    unpickable.style = coin.SoPickStyle.UNPICKABLE
    material.diffuseColor, material.emissiveColor, material.transparency = colour, tuple(at / 3 for at in colour), 0.72
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5
    return group(unpickable, material, hints)


def _caption(lines: list[str], colour: Colour) -> Any:
    return caption_node(Swatch(QtGui.QColor.fromRgbF(*colour).name(), lines[0]), lines[1:])
