"""What is drawn in the 3D view alone, so that the document is not changed. Any edit takes it away."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.reading.matter import shape_of


class Overlay:
    def __init__(self, name: str, on_hide: Callable[[], object] = lambda: None, lasting: bool = False) -> None:
        """A lasting one stays through edits, until it is hidden."""
        self.name, self._on_hide = name, on_hide
        self.document_name: str | None = None  # where it is shown
        self._looks = 0
        self._shown: list[tuple[Any, Any]] = []  # a scene graph and the node in it
        if not lasting:
            live.listeners.append(self._hide_if_outdated)

    def show(self, document: Document, node: Any) -> None:
        self.hide()
        node.setName(self.name)
        self._looks = status.looks if (status := live.status_of(document)) else 0
        for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
            scene_graph = view.getSceneGraph()
            scene_graph.addChild(node)
            self._shown.append((scene_graph, node))
            self.document_name = document.Name

    def hide(self) -> None:
        if self.document_name is None:
            return
        self.document_name = None
        while self._shown:
            scene_graph, node = self._shown.pop()
            if scene_graph.findChild(node) >= 0:
                scene_graph.removeChild(node)
        self._on_hide()

    def _hide_if_outdated(self) -> None:
        document = FreeCAD.listDocuments().get(self.document_name)
        status = document and live.status_of(document)
        if status is None or status.stale or status.looks != self._looks:
            self.hide()


def group(*children: Any) -> Any:
    node = coin.SoSeparator()
    for child in children:
        node.addChild(child)
    return node


def in_front(*children: Any) -> Any:
    """Return a group that shows through all that would hide it."""
    node = coin.SoAnnotation()
    node.addChild(group(*children))
    return node


def placed(matrix_mm: Array, *children: Any) -> Any:
    transform = coin.SoMatrixTransform()
    transform.matrix.setValue(coin.SbMatrix(matrix_mm.T.tolist()))
    return group(transform, *children)


def in_corner(x: float, y: float, *children: Any) -> Any:
    """Put nodes in front of all else, under a camera of their own. The view reaches from -1 to 1."""
    camera, shift = coin.SoOrthographicCamera(), coin.SoTranslation()
    camera.viewportMapping = coin.SoCamera.LEAVE_ALONE
    camera.nearDistance, camera.farDistance = 0.5, 1.5
    shift.translation = (x, y, 0)
    return in_front(camera, shift, *children)


def surface_of(source: DocumentObject) -> Any:
    """Return an object's triangles in its own axes."""
    points, triangles = _triangles(source)
    coordinates, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
    coordinates.point.setValues(0, len(points), [tuple(point) for point in points])
    faces.coordIndex.setValues(0, 4 * len(triangles), [index for corners in triangles for index in (*corners, -1)])
    return group(coordinates, faces)


def _triangles(source: DocumentObject) -> tuple[list[FreeCAD.Vector], list[tuple[int, int, int]]]:
    if source.isDerivedFrom("Mesh::Feature"):
        back = source.Placement.inverse()
        points, triangles = source.Mesh.Topology
        return [back.multVec(point) for point in points], triangles
    shape = shape_of(source)
    if shape.isNull():
        return [], []
    # Meshing the original would change how it is drawn. The copy keeps its triangles, unless it has none so fine.
    points, triangles = shape.copy(True, True).tessellate(shape.BoundBox.DiagonalLength / 100)
    return points, triangles
