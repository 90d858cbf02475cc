"""The motion commands, driven in FreeCAD's real window."""

import math

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_gui import dock, fill, press, rows, run, select, shown_gearbox, wait, widget
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, Rig, by_label, stored_state
from cyclo_test_support import CYCLE, only_result
from pivy import coin

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.examples.positioner import build_positioner
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import motion_of


def type_move(*texts):
    widget("Add move").click()
    table = widget("Moves")
    for column, text in enumerate(texts):
        table.item(table.currentRow(), column).setText(text)


def built(document, build):
    with live.paused():
        build(document)
    document.recompute()


def ghost():
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    return next((node for node in graph.getChildren() if node.getName() == "CycloWorstPose"), None)


def test_moves_masses_and_a_stop_are_typed_in_and_plotted_against_their_limits(document):
    made = Rig(document)
    bought, cable = (made.cube(label, (500, 0, z), None) for label, z in (("Bought", 150), ("Cable", 250)))
    set_cycle(made.gearbox, CYCLE)
    document.recompute()

    select(bought, "Face1")
    run("Cyclo_PartMass")
    fill(Mass="20")
    assert "has no unit" in press("OK")
    fill(Mass="20 kg")
    assert press("OK") == ""

    select(made.gearbox)
    run("Cyclo_Motion")
    type_move("Index", "90 deg", "1,2 s", "2 s", "0.7 s")
    assert "at most half" in press("OK")
    widget("Moves").item(0, 4).setText("")
    fill(FrictionTorque="10 Nm", StopBy="Time", StopTime="50 ms")
    for part, role in ((bought, "Carries"), (cable, "Excludes")):
        select(part, "Face2")
        widget(f"{role} Add selected").click()
    assert "typed cycle too" in press("OK")
    widget("DropCycle").setChecked(True)
    assert press("OK") == ""

    run("Cyclo_Verify")
    wait()
    inertia, speed = (CUBE_KG * 0.25 + CUBE_KGM2) * (1 + 20 / CUBE_KG), math.pi / 2 / 0.8
    assert widget("verdict").text().startswith("PASS")
    assert rows("checks")["Emergency stop torque"][1] == f"{inertia * speed / 0.05:.1f} / 2058 Nm"
    plots = {name: widget(f"{name} plot") for name in ("peak_torque", "max_speed", "output_moment")}
    peaks = [inertia * speed / 0.4 + 10, 18.75 * 119, only_result(document)["output_moment"].demand]
    assert [plot.lines[0][:, 1].max() for plot in plots.values()] == pytest.approx(peaks)
    assert [plot.levels[0][0] for plot in plots.values()] == [1029, 4200, 1660]

    document.undo()
    assert motion_of(made.gearbox) is None and hasattr(made.gearbox, "Segment1Time")


def test_a_motion_is_edited_again_without_loss_and_loads_follow_a_renamed_move(document):
    built(document, build_robot)
    gearbox = by_label(document, "Axis 2")
    load = add_force(gearbox, (by_label(document, "Gripper"), "Face1"), 100, Segments=["Lift"])
    before = live.current(document).gearboxes[1].result["peak_torque"].demand
    view = motion_of(gearbox).ViewObject
    view.Proxy.doubleClicked(view)
    wait(20)
    widget("Moves").item(1, 0).setText("Raise")
    assert press("OK") == ""
    assert load.Segments == ["Raise"]
    assert live.current(document).gearboxes[1].result["peak_torque"].demand == pytest.approx(before)


def test_the_worst_pose_is_shown_beside_the_document_and_goes_when_that_changes(document):
    built(document, build_positioner)
    select(by_label(document, "Tilt"))
    run("Cyclo_Verify")
    wait()
    before, undo_steps = stored_state(document), document.UndoCount
    widget("Show worst pose").click()
    bounds = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
    bounds.apply(ghost())
    box = bounds.getBoundingBox()
    low, high = box.getMin().getValue(), box.getMax().getValue()
    assert 870 < max(-low[1], high[1]) < 890 and high[2] < 300  # the workpiece lies on its side
    assert (stored_state(document), document.UndoCount) == (before, undo_steps)
    run("Cyclo_WorstPose")
    assert ghost() is None
    run("Cyclo_WorstPose")
    assert ghost() is not None
    by_label(document, "Workpiece mass").Mass = "100 kg"
    assert ghost() is None


def test_another_document_opens_on_its_failing_gearbox(document):
    built(document, build_arm)
    run("Cyclo_Verify")
    assert shown_gearbox() == ("Slewing gearbox", "pass")
    other = FreeCAD.newDocument("Robot")
    try:
        built(other, build_robot)
        run("Cyclo_Verify")
        assert shown_gearbox() == ("Axis 2", "fail")
    finally:
        FreeCAD.closeDocument(other.Name)


def test_browsing_swaps_on_ok_and_takes_it_back_on_cancel(document):
    built(document, build_robot)
    gearbox, arm = by_label(document, "Axis 2"), by_label(document, "Upper arm")
    drawn = arm.Placement.Base
    for button, designation, moved_mm in (("Cancel", "F4CF-DA35-119", 0), ("OK", "F4CF-DA45-119", 2)):
        select(gearbox)
        run("Cyclo_Browse")
        assert "Choose a gearbox" in press("OK")
        widget("SameRatio").setChecked(True)
        assert list(rows("candidates")) == ["F4CF-DA45-119", "F4CF-DA50-119"]
        widget("candidates").setCurrentItem(widget("candidates").topLevelItem(0))
        outcome = f"{widget('outcome').text()}\n{widget('changes').text()}"
        assert "Axis 2: F4CF-DA45-119, fail (fit)" in outcome and "'Turret' has a bore of 160 mm" in outcome
        assert press(button) == ""
        assert (gearbox.Designation, (arm.Placement.Base - drawn).Length) == (
            designation,
            pytest.approx(moved_mm, abs=1e-6),
        )
    wait()
    assert dock().isVisible() and (gearbox.Verdict, gearbox.Governing) == ("fail", "Fit")
