"""A simulation that is made in the Assembly workbench's own dialog."""

import FreeCADGui
from cyclo_test_gui import wait
from cyclo_test_motion import running_rig
from cyclo_test_simulation import workbench
from cyclo_test_support import open_items

from cyclo_cad_freecad import live


def test_the_verdict_follows_the_simulation_dialog(document):
    rig = running_rig(document, kind="Revolute")
    document.recompute()
    wait()
    assert rig.gearbox.Verdict == "pass"

    FreeCADGui.ActiveDocument.setEdit(rig.assembly)
    dialog = workbench().TaskAssemblyCreateSimulation()
    FreeCADGui.Control.showDialog(dialog)
    dialog.createMotionObject("Angular", rig.joint, "16*time")
    assert rig.gearbox.Verdict != "pass"
    FreeCADGui.Control.activeTaskDialog().accept()
    FreeCADGui.ActiveDocument.resetEdit()
    document.recompute()
    wait()
    (axis,) = live.status_of(document).evaluation.axes
    assert rig.gearbox.Verdict == "inconclusive" and "at up to 152.8 rpm" in open_items(axis.result)

    document.Simulation.Group[0].Formula = "0.5*time"
    assert rig.gearbox.Verdict == "out of date"
    document.recompute()
    wait()
    assert rig.gearbox.Verdict == "pass"
