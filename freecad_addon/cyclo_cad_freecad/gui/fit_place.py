"""Shows where a part does not fit: selects it or its faces, marks them, and brings the place into view."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from cyclo_cad.machine.model import FitFinding
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.gui import ghost
from cyclo_cad_freecad.gui.overlay import Overlay, in_front, placed
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified
from cyclo_cad_freecad.reading.fittings import fittings_on
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.matter import shape_of

_overlay = Overlay("CycloFitPlace")

_POINTS = 48  # along an edge
_VIEW_RADII = 5  # the height of the view, in the gearbox's radii


def hide() -> None:
    _overlay.hide()


def show(evaluation: Evaluation, verified: Verified, finding: FitFinding) -> None:
    """A finding without a part is about the motor's stated sizes."""
    tree = evaluation.scene.tree
    named = [leaf for leaf in tree.leaves if part_name(leaf) == finding.part]
    leaf = (named or fittings_on(tree, verified.instance, "Motor") or [verified.instance])[0]
    FreeCADGui.Selection.clearSelection()
    for element in [f"Face{index + 1}" for index in finding.faces] or [""]:
        FreeCADGui.Selection.addSelection(leaf.root.Document.Name, leaf.root.Name, leaf.path + element)
    ghost.show_clash(verified, finding)
    if finding.point_m:
        _overlay.show(tree.document, _mark(leaf, finding, verified.drive.envelope.max_radius))
    view = FreeCADGui.getDocument(tree.document.Name).ActiveView
    if not hasattr(view, "getCameraNode"):  # a drawing or a spreadsheet is in front
        return
    place = FreeCAD.Vector(*(finding.point_m or verified.drive.frame[:3, 3])) * 1000
    camera, height = view.getCameraNode(), _VIEW_RADII * verified.drive.envelope.max_radius
    distance = 1.25 * height  # at which a perspective camera sees as much
    if view.getCameraType() == "Orthographic":
        camera.height.setValue(height)
        distance = max(distance, camera.focalDistance.getValue())
    camera.position.setValue(*(place - view.getViewDirection() * distance))
    camera.focalDistance.setValue(distance)


def _mark(leaf: Instance, finding: FitFinding, radius_mm: float) -> Any:
    """Return the faces' outlines, or else a dot. A bore lies inside the machine, so they show through everything."""
    unpickable, light = coin.SoPickStyle(), coin.SoLightModel()
    colour, style = coin.SoBaseColor(), coin.SoDrawStyle()
    unpickable.style, light.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
    colour.rgb, style.lineWidth = ghost.colour_of(finding.status), 4
    if finding.faces:
        shape, points, lines = shape_of(leaf.source), coin.SoCoordinate3(), coin.SoLineSet()
        faces = (shape.getElement(f"Face{index + 1}") for index in finding.faces)
        edges = [edge.discretize(_POINTS) for face in faces for edge in face.Edges if not edge.Degenerated]
        points.point.setValues(0, _POINTS * len(edges), [tuple(point) for edge in edges for point in edge])
        lines.numVertices.setValues(0, len(edges), [_POINTS] * len(edges))
        mark = placed(leaf.matrix, points, lines)
    else:
        dot, place = coin.SoSphere(), np.eye(4)
        dot.radius, place[:3, 3] = radius_mm / 15, 1000 * np.array(finding.point_m)
        mark = placed(place, dot)
    return in_front(unpickable, light, colour, style, mark)
