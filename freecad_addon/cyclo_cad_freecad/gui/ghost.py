"""Shows a pose as a see-through copy in the 3D view. It lives in the view alone, so the document is not changed."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from pivy import coin

from cyclo_cad.checks.result import Check
from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.clashes.poses import Poses
from cyclo_cad.machine.model import FitFinding
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.layout import ancestry, beyond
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
        topology, mechanism = verified.burden.topology, verified.loads.worst.mechanism
        by_link = {link: _in_millimetres(at) for link, at in mechanism.displacements(state.motion[0]).items()}
        if mechanism.layout is None:  # a chain numbers its links as its family does its drives
            family = next(at for at in topology.families() if verified.burden.index in at)
            by_link = {topology.skeleton.drive_link(family[number]): at for number, at in by_link.items()}
        _show(verified, by_link, [f"{verified.label}: worst {check.title.lower()}", *state.name.split(", ")])


def posed_clashes(verified: Verified) -> list[FitFinding]:
    """Return those that are not in the drawn pose, the certain ones first."""
    return sorted((at for at in verified.fits if at.angles_deg), key=lambda at: at.status == "warning")


def show_clash(verified: Verified, clash: FitFinding) -> None:
    hide_pose()
    if not (stated := dict(clash.angles_deg)):
        return
    poses = Poses(verified.burden.topology)
    links, positions, lines = poses.links, {}, [f"{verified.label}: clash"]
    for axis, given in sorted(links.axes.items()):
        if given.name in stated:
            mover = links.mover(axis)
            position = stated[given.name] / mover.plan.shown(1.0)
            positions[axis] = position - mover.drawn_angle
            lines.append(f"{mover.label} at {mover.plan.position_text(position)}")
    moved = {link for axis, by in positions.items() if abs(by) > 1e-12 for link in links.moved_by(axis)}
    _show(verified, {link: poses.displacement(link, positions) for link in beyond(links.members, moved)}, lines)


def _show(verified: Verified, displacements_mm: Mapping[int, Array], lines: list[str]) -> None:
    """A link that has no displacement stays as drawn on the one that holds it."""
    document, topology = verified.instance.root.Document, verified.burden.topology
    links, node = Links(topology), _see_through()
    loaded = {at.part: index for index, loads in topology.loads.items() for at in loads if at.side == "output"}

    def displacement_of(name: str) -> Array | None:
        is_loose = name in loaded and topology.owner(name) is None
        link = links.skeleton.drive_link(loaded[name]) if is_loose else links.link_of(name)
        return next((displacements_mm[at] for at in ancestry(links.members, link) if at in displacements_mm), None)

    shown = {part.name for part in topology.machine.every_part} | loaded.keys()
    leaves = {name: leaf for leaf in Tree(document).leaves if (name := part_name(leaf)) in shown}
    moved = [(leaf, by) for name, leaf in leaves.items() if (by := displacement_of(name)) is not None]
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
