"""Mechanisms in the 3D view."""

import math
import re
from unittest import mock

import FreeCADGui
import numpy as np
import pytest
from cyclo_test_gui import run, wait
from cyclo_test_mechanisms import Shop, X, disc, there_and_back
from pivy import coin

from cyclo_cad.report.ledger_wording import groups_of
from cyclo_cad_freecad.examples.balanced_arm import build_balanced_arm
from cyclo_cad_freecad.examples.jointing import block
from cyclo_cad_freecad.gui import ghost
from cyclo_cad_freecad.gui.axis_colours import colour_of
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion
from cyclo_cad_freecad.reading.evaluation import evaluate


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
    with mock.patch.object(ghost, "_caption", wraps=ghost._caption) as caption:  # pivy crashes on reading a text back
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
    pushes = re.fullmatch(r"Gas spring pushes with (\d+) N", caption.call_args.args[0][-1])
    assert float(pushes[1]) == pytest.approx(5000 + 4 * (780 - length), abs=2)
    ghost.hide_pose()


def test_a_carriage_on_a_track_has_a_colour_of_its_own(document):
    made = Shop(document, is_mounted=False)
    carriage = made.part("Carriage", block((-150, 150), (100, 150), (-380, 0)))
    add_joint_motion(made.joint("Slider", made.base, carriage, axis=X), there_and_back(500))
    made.joint("Fixed", made.face("HousingFace"), carriage)
    made.part("Table", disc(200, (0, 20)), on=made.face())
    made.moves(90)
    document.recompute()
    evaluation = evaluate(document)
    colours = {at.label: colour_of(one, evaluation) for one in groups_of(evaluation.ledger) for at in one.entries}
    assert len({colours[label] for label in ("Base", "Carriage", "Table")}) == 3
    assert colours["Drive"] == colours["Carriage"]
