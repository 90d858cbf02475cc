"""Shows a pose as a see-through copy in the 3D view. It lives in the view alone, so the document is not changed."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
import Part
from pivy import coin

from cyclo_cad.checks.result import Check
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.reading.evaluation import Verified
from cyclo_cad_freecad.reading.loads import part_name

NODE_NAME = "CycloWorstPose"


class _Shown(NamedTuple):
    document: str
    scene_graph: Any
    node: Any


_shown: list[_Shown] = []


def posed_checks(verified: Verified) -> list[Check]:
    """Return the checks that a pose decides, the most used first."""
    if verified.result.case.basis == "static":
        return []
    checks = [check for check in verified.result.checks if check.demand and verified.loads.state_of(check)]
    return sorted(checks, key=lambda check: (check.status != "fail", -(check.utilisation or 0)))


def is_shown() -> bool:
    return bool(_shown)


def show_pose(verified: Verified, check: Check) -> None:
    hide_pose()
    document = verified.instance.root.Document
    views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
    if not (state := verified.loads.state_of(check)) or not views:
        return
    topology, by_name = verified.burden.topology, {part_name(leaf): leaf for leaf in Tree(document).leaves}
    family = topology.carried(topology.carriers(verified.burden.index)[-1])
    node = _see_through()
    for index, displacement in zip(
        family, verified.loads.worst.mechanism.chain.displacements(state.motion[0]), strict=True
    ):
        names = [part.name for part in topology.riders[index]]
        names += [
            load.part for load in topology.loads[index] if load.side == "output" and topology.owner(load.part) is None
        ]
        node.addChild(_moved([by_name[name] for name in dict.fromkeys(names) if name in by_name], displacement))
    node.addChild(_caption([f"{verified.label}: worst {check.title.lower()}", *state.name.split(", ")]))
    scene_graph = views[0].getSceneGraph()
    scene_graph.addChild(node)
    _shown.append(_Shown(document.Name, scene_graph, node))
    if _hide_if_outdated not in live.listeners:
        live.listeners.append(_hide_if_outdated)


def hide_pose() -> None:
    while _shown:
        shown = _shown.pop()
        if shown.scene_graph.findChild(shown.node) >= 0:
            shown.scene_graph.removeChild(shown.node)


def _hide_if_outdated() -> None:
    for shown in _shown[:]:
        document = FreeCAD.listDocuments().get(shown.document)
        if document is None or (status := live.status_of(document)) is None or status.stale:
            hide_pose()


def _see_through() -> Any:
    node, unpickable, material, hints = coin.SoSeparator(), coin.SoPickStyle(), coin.SoMaterial(), coin.SoShapeHints()
    node.setName(NODE_NAME)
    unpickable.style = coin.SoPickStyle.UNPICKABLE
    material.diffuseColor, material.emissiveColor, material.transparency = (0.8, 0.1, 0.1), (0.1, 0, 0), 0.55
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5
    for child in (unpickable, material, hints):
        node.addChild(child)
    return node


def _moved(parts: list[Instance], displacement_m: Array) -> Any:
    group, transform = coin.SoSeparator(), coin.SoMatrixTransform()
    matrix = displacement_m.copy()
    matrix[:3, 3] *= 1000
    transform.matrix.setValue(coin.SbMatrix(matrix.T.tolist()))
    group.addChild(transform)
    for part in parts:
        points, triangles = _mesh(part)
        coordinates, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
        coordinates.point.setValues(0, len(points), points)
        faces.coordIndex.setValues(0, 4 * len(triangles), [index for corners in triangles for index in (*corners, -1)])
        group.addChild(coordinates)
        group.addChild(faces)
    return group


def _mesh(part: Instance) -> tuple[list[list[float]], list[tuple[int, int, int]]]:
    if part.source.isDerivedFrom("Mesh::Feature"):
        back = part.source.Placement.inverse()
        placed, triangles = part.source.Mesh.Topology
        points = [back.multVec(point) for point in placed]
    else:
        shape = Part.getShape(part.source, transform=False).copy()  # meshing the original would change how it is drawn
        points, triangles = ([], []) if shape.isNull() else shape.tessellate(shape.BoundBox.DiagonalLength / 300)
    return [(part.matrix @ [*point, 1])[:3].tolist() for point in points], triangles


def _caption(lines: list[str]) -> Any:
    """It stands in a corner of the view, under a camera of its own."""
    overlay, camera, shift = coin.SoAnnotation(), coin.SoOrthographicCamera(), coin.SoTranslation()
    camera.viewportMapping = coin.SoCamera.LEAVE_ALONE
    camera.nearDistance, camera.farDistance = 0.5, 1.5
    shift.translation = (-0.97, 0.92, 0)
    colour, font, text = coin.SoMaterial(), coin.SoFont(), coin.SoText2()
    colour.diffuseColor, font.name, font.size = (0.75, 0.1, 0.1), "Sans", 16
    text.string.setValues(0, len(lines), lines)
    for child in (camera, shift, colour, font, text):
        overlay.addChild(child)
    return overlay
