"""The worst pose of a machine with a spring, in the 3D view."""

import math
import re

import FreeCADGui
import numpy as np
import pytest
from cyclo_test_gui import run, wait
from pivy import coin

from cyclo_cad_freecad.examples.balanced_arm import build_balanced_arm
from cyclo_cad_freecad.gui import ghost


def nodes_in(node, kind):
    search = coin.SoSearchAction()
    search.setType(kind)
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(node)
    return [path.getTail() for path in search.getPaths()]


def test_a_spring_is_drawn_to_its_end_on_the_posed_arm_with_its_force_there(document):
    build_balanced_arm(document)
    document.recompute()
    FreeCADGui.Selection.addSelection(document.Gearbox)
    run("Cyclo_WorstPose")
    wait()
    view = FreeCADGui.ActiveDocument.ActiveView
    (node,) = (at for at in view.getSceneGraph().getChildren() if at.getName() == "CycloWorstPose")
    arm, payload = (at.matrix.getValue() for at in nodes_in(node, coin.SoMatrixTransform.getClassTypeId()))
    end = np.array([200 * math.cos(math.radians(20)), -80, 950 - 200 * math.sin(math.radians(20))])
    for matrix in (arm, payload):
        assert matrix.multVecMatrix(coin.SbVec3f(200, -80, 950)).getValue() == pytest.approx(end, abs=0.5)
    (place,) = nodes_in(node, coin.SoTransform.getClassTypeId())
    along = end - place.translation.getValue().getValue()
    length = np.linalg.norm(along)
    assert place.rotation.getValue().multVec(coin.SbVec3f(0, length, 0)).getValue() == pytest.approx(along, abs=0.5)
    (label,) = nodes_in(node, coin.SoType.fromName("SoFrameLabel"))
    pushes = re.search(r"pushes with (\d+) N", label.string[0])
    assert float(pushes[1]) == pytest.approx(5000 + 4 * (780 - length), abs=2)
    ghost.hide_pose()
