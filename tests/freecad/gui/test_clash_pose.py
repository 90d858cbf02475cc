"""A clash in the result panel, and its pose in the 3D view."""

import FreeCADGui
import numpy as np
from cyclo_test_clashes import Positioner, about, limit
from cyclo_test_gui import findings, run, wait
from pivy import coin

from cyclo_cad_freecad.document.instances import as_array
from cyclo_cad_freecad.gui import ghost


def test_the_worst_pose_of_a_gearbox_with_a_certain_clash_is_that_clash(document):
    rig = Positioner(document)
    rig.wall(200)
    limit(rig.tilt, -20, 33)
    limit(rig.turn, -180, 180)
    document.recompute()
    FreeCADGui.Selection.addSelection(rig.turn)
    run("Cyclo_WorstPose")
    wait()
    assert "into the motor" in findings()
    view = FreeCADGui.ActiveDocument.ActiveView
    (node,) = (at for at in view.getSceneGraph().getChildren() if at.getName() == "CycloWorstPose")
    search = coin.SoSearchAction()
    search.setType(coin.SoMatrixTransform.getClassTypeId())
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(node)
    drawn = [np.array(path.getTail().matrix.getValue().getValue()).T for path in search.getPaths()]
    due = as_array((about(rig.tilt, 33) * rig.turn.Placement).Matrix)
    assert len(drawn) == 4 and any(np.allclose(matrix, due, atol=1e-3) for matrix in drawn)
    ghost.hide_pose()
