"""Shows a pose as a see-through copy in the 3D view. It lives in the view alone, so the document is not changed."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache
from typing import Any

from pivy import coin

from cyclo_cad.checks.result import Check
from cyclo_cad.machine.clashes.poses import Poses
from cyclo_cad.machine.model import FitFinding
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.gui.overlay import Overlay, group, in_corner, placed, surface_of
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.reading.evaluation import Verified
from cyclo_cad_freecad.reading.loads import part_name

_overlay = Overlay("CycloWorstPose")


def posed_checks(verified: Verified) -> list[Check]:
    """Return the checks that a pose decides, the most used first."""
    if verified.result.case.basis == "static":
        return []
    checks = [check for check in verified.result.checks if check.demand and verified.loads.state_of(check)]
    return sorted(checks, key=lambda check: (check.status != "fail", -(check.utilisation or 0)))


def is_shown() -> bool:
    return _overlay.document_name is not None


def show_pose(verified: Verified, check: Check) -> None:
    hide_pose()
    if state := verified.loads.state_of(check):
        topology = verified.burden.topology
        family = topology.carried(topology.carriers(verified.burden.index)[-1])
        displacements = verified.loads.worst.mechanism.displacements(state.motion[0]).values()
        lines = [f"{verified.label}: worst {check.title.lower()}", *state.name.split(", ")]
        _show(verified, {index: _in_millimetres(at) for index, at in zip(family, displacements, strict=False)}, lines)


def posed_clashes(verified: Verified) -> list[FitFinding]:
    """Return those that are not in the drawn pose, the certain ones first."""
    return sorted((at for at in verified.fits if at.angles_deg), key=lambda at: at.status == "warning")


def show_clash(verified: Verified, clash: FitFinding) -> None:
    hide_pose()
    topology = verified.burden.topology
    degrees = {topology.indices[name]: angle for name, angle in clash.angles_deg}
    angles = {index: math.radians(angle) - topology.drives[index].drawn_angle for index, angle in degrees.items()}
    if moved := sorted({link for index, angle in angles.items() if angle for link in topology.carried(index)}):
        displacements_mm = {link: Poses(topology).displacement(link, angles) for link in moved}
        lines = (f"{topology.drives[index].label} at {round(at, 1) + 0.0:g} deg" for index, at in degrees.items())
        _show(verified, displacements_mm, [f"{verified.label}: clash", *lines])


def _show(verified: Verified, displacements_mm: Mapping[int, Array], lines: list[str]) -> None:
    document = verified.instance.root.Document
    topology, by_name = verified.burden.topology, {part_name(leaf): leaf for leaf in Tree(document).leaves}
    node, moved = _see_through(), []
    for index, displacement_mm in displacements_mm.items():
        names = [part.name for part in topology.riders[index]]
        names += [
            load.part for load in topology.loads[index] if load.side == "output" and topology.owner(load.part) is None
        ]
        moved += [(by_name[name], displacement_mm) for name in dict.fromkeys(names) if name in by_name]
    with waiting("Show Worst Pose", document):
        surface = cache(surface_of)
        for part, displacement_mm in each(moved, "Drawing the parts"):
            node.addChild(placed(displacement_mm @ part.matrix, surface(part.source)))
    node.addChild(_caption(lines))
    _overlay.show(document, node)


def _in_millimetres(matrix_m: Array) -> Array:
    matrix = matrix_m.copy()
    matrix[:3, 3] *= 1000
    return matrix


def hide_pose() -> None:
    _overlay.hide()


def _see_through() -> Any:
    unpickable, material, hints = coin.SoPickStyle(), coin.SoMaterial(), coin.SoShapeHints()
    unpickable.style = coin.SoPickStyle.UNPICKABLE
    material.diffuseColor, material.emissiveColor, material.transparency = (0.8, 0.1, 0.1), (0.1, 0, 0), 0.55
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5
    return group(unpickable, material, hints)


def _caption(lines: list[str]) -> Any:
    colour, font, text = coin.SoMaterial(), coin.SoFont(), coin.SoText2()
    colour.diffuseColor, font.name, font.size = (0.75, 0.1, 0.1), "Sans", 16
    text.string.setValues(0, len(lines), lines)
    return in_corner(-0.97, 0.92, colour, font, text)
