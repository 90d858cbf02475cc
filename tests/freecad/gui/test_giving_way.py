"""In the window an evaluation follows the edit, and gives way to the user. Here it does so at every pulse."""

import math
from unittest import mock

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_counting import Work, counted
from cyclo_test_gui import dock, press, rows, run, select, shown_gearbox, stop_at, wait, widget
from cyclo_test_motion import running_rig
from cyclo_test_support import link_to, placement
from PySide import QtCore

from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad_freecad import live, statuses
from cyclo_cad_freecad.examples.jointing import ground
from cyclo_cad_freecad.gui import background, waiting
from cyclo_cad_freecad.objects.load import add_mass


@pytest.fixture
def rig(document, monkeypatch):
    made = running_rig(document)
    made.load = add_mass(made.gearbox, (made.arm, "Face6"), 1)
    document.recompute()
    run("Cyclo_Verify")
    assert made.gearbox.Verdict == "pass"
    monkeypatch.setattr(background, "_TURN_S", 0)
    monkeypatch.setattr(waiting, "PATIENCE_S", 0)
    return made


def during(title, action):
    """Do something as the user would, once, while the evaluation in the background is at this step."""

    def watch(step):
        if step and step.title == title:
            background.watchers[background.watchers.index(watch)] = lambda step: None
            QtCore.QTimer.singleShot(0, action)

    background.watchers.append(watch)


def test_the_badge_is_out_of_date_at_once_and_the_result_follows(rig):
    def look():
        seen.extend((shown_gearbox(), widget("verdict").text(), widget("progress").isVisible()))

    seen = []
    with counted() as work:
        rig.load.Mass = "900 kg"
        rig.document.recompute()
        assert (rig.gearbox.Verdict, work) == ("out of date", Work())
        during("Weighing the parts", look)
        wait()
    assert seen == [("Drive", "out of date"), "OUT OF DATE. The new verdict follows.", True]
    assert (rig.gearbox.Verdict, work.evaluations) == ("fail", 1)
    assert widget("verdict").text().startswith("FAIL") and not widget("progress").isVisible()


def test_what_is_quick_is_done_within_the_recompute(rig, monkeypatch):
    monkeypatch.setattr(background, "_QUICK_S", math.inf)
    rig.load.Mass = "900 kg"
    rig.document.recompute()
    assert rig.gearbox.Verdict == "fail"


def test_what_turns_out_to_be_slow_is_left_for_later(rig, monkeypatch):
    monkeypatch.setattr(background, "_QUICK_S", 1e-12)
    live.status_of(rig.document).seconds = 0
    with counted() as work:
        for mass in ("800 kg", "900 kg"):
            rig.load.Mass = mass
            rig.document.recompute()
        assert (rig.gearbox.Verdict, work) == ("out of date", Work(evaluations=1))
    wait()
    assert rig.gearbox.Verdict == "fail"


def test_a_newer_edit_cancels_the_older_run_whose_verdict_never_shows(rig):
    def overload():
        rig.load.Mass = "900 kg"
        rig.document.recompute()

    shown = set()
    with counted() as work, mock.patch.object(statuses, "listeners", [*live.listeners]) as listeners:
        rig.load.Mass = "2 kg"
        rig.document.recompute()
        listeners.append(lambda: shown.add(rig.gearbox.Verdict))
        during("Weighing the parts", overload)
        wait()
    assert shown == {"out of date", "fail"}
    assert (work.evaluations, work.mechanisms) == (2, 1)


@pytest.mark.parametrize("title", ["Weighing the parts", "Checking the gearboxes"])
def test_the_document_can_be_closed_while_it_is_evaluated(rig, title):
    name = rig.document.Name
    rig.load.Mass = "2 kg"
    rig.document.recompute()
    during(title, lambda: FreeCAD.closeDocument(name))
    wait()
    assert name not in FreeCAD.listDocuments()
    assert widget("verdict").text() == "No gearbox has been verified here."


def test_a_dialog_that_holds_an_evaluation_up_does_not_keep_the_verdict_away(rig):
    def stay_in_a_dialog():
        wait()
        seen.append(rig.gearbox.Verdict)

    seen = []
    rig.load.Mass = "900 kg"
    rig.document.recompute()
    during("Weighing the parts", stay_in_a_dialog)
    wait()
    assert seen == ["fail"] and rig.gearbox.Verdict == "fail"


def test_a_drag_is_evaluated_once_when_it_rests(rig):
    with counted() as work:
        for x in range(500, 900, 50):
            for part in (rig.gearbox, rig.base, rig.arm):
                part.Placement = placement(10, degrees=5) * part.Placement
                part.purgeTouched()  # as the Assembly workbench does
            assert rig.gearbox.Verdict == "out of date", x
        wait()
    assert (rig.gearbox.Verdict, work.evaluations, work.weighings) == ("pass", 1, 0)


def test_hiding_and_renaming_cost_nothing_unless_the_name_is_on_show(rig):
    ground(rig.assembly, fence := rig.cube("Fence", (0, 3000, 0)))  # the base is named, as it needs a bracket
    rig.document.recompute()
    wait()
    with counted() as work:
        select(rig.arm)
        FreeCADGui.runCommand("Std_ToggleVisibility")
        fence.Label = "Guard"
        assert (rig.arm.Visibility, rig.gearbox.Verdict) == (False, "pass")
        rig.document.recompute()
        wait()
    assert work == Work()
    rig.gearbox.Label = "Slew"
    wait()
    assert shown_gearbox() == ("Slew", "pass")


def toggle_freeze(obj):
    select(obj)
    FreeCADGui.runCommand("Std_ToggleFreeze")


@pytest.mark.parametrize("thaws", [False, True])
@pytest.mark.parametrize("is_verified_frozen", [False, True])
def test_an_edit_of_a_frozen_object_counts_although_freecad_tells_of_none(rig, thaws, is_verified_frozen):
    toggle_freeze(rig.load)
    if is_verified_frozen:
        run("Cyclo_Verify")
    rig.load.Mass = "900 kg"
    if thaws:
        toggle_freeze(rig.load)
    rig.document.recompute()
    wait()
    assert rig.gearbox.Verdict == "fail"


def test_an_undo_that_changes_a_frozen_object_outdates_the_verdict(rig):
    for mass in ("900 kg", "1 kg"):
        rig.document.openTransaction(mass)
        rig.load.Mass = mass
        rig.document.commitTransaction()
    undoable = rig.document.UndoCount
    toggle_freeze(rig.load)
    run("Cyclo_Verify")
    for _ in range(rig.document.UndoCount - undoable + 1):
        rig.document.undo()
    assert (rig.load.Mass.Value, rig.gearbox.Verdict) == (900, "out of date")


def test_a_linked_file_can_be_closed_under_its_assembly(rig, tmp_path):
    rig.document.saveAs(str(tmp_path / "unit.FCStd"))
    outer = FreeCAD.newDocument("Outer")
    outer.saveAs(str(tmp_path / "outer.FCStd"))
    link_to(outer, rig.assembly)
    outer.recompute()
    wait()
    FreeCAD.setActiveDocument(rig.document.Name)
    FreeCAD.closeDocument(rig.document.Name)
    wait()
    assert not widget("verdict").text().startswith("PASS")


def test_nothing_is_explained_while_the_panel_is_closed(rig):
    dock().hide()
    with mock.patch.object(AxisLoads, "contributions", autospec=True, return_value=[]) as explained:
        rig.load.Mass = "900 kg"
        rig.document.recompute()
        wait()
        assert (rig.gearbox.Verdict, explained.called) == ("fail", False)
        dock().show()
        wait()
        assert explained.called and widget("verdict").text().startswith("FAIL")


def test_a_verdict_that_arrives_after_saving_leaves_the_document_saved(rig, tmp_path):
    rig.load.Mass = "900 kg"
    rig.document.recompute()
    rig.document.saveAs(str(tmp_path / "rig.FCStd"))
    FreeCADGui.ActiveDocument.Modified = False
    wait()
    assert (rig.gearbox.Verdict, FreeCADGui.ActiveDocument.Modified) == ("fail", False)


def test_verify_shows_progress_and_stays_stopped_until_it_is_asked_for_again(rig):
    rig.load.Mass = "900 kg"
    with counted() as work:
        seen = stop_at("Weighing the parts")
        run("Cyclo_Verify")
        wait()
    assert seen == ["Verify"]
    assert (rig.gearbox.Verdict, work.evaluations, work.mechanisms) == ("out of date", 1, 0)
    assert widget("verdict").text() == "OUT OF DATE. Recompute, or press Verify."
    run("Cyclo_Verify")
    assert rig.gearbox.Verdict == "fail"


def test_sizing_can_be_stopped_and_a_choice_that_was_not_verified_cannot_be_confirmed(rig):
    seen = stop_at("Trying the gearboxes")
    run("Cyclo_Browse")
    assert (seen, widget("message").text(), rows("candidates")) == (["Browse gearboxes"], "Stopped.", {})
    widget("SameRatio").click()
    seen = stop_at("Checking the gearboxes")
    widget("candidates").setCurrentItem(widget("candidates").topLevelItem(len(rows("candidates")) - 1))
    assert seen == ["Browse gearboxes"]
    assert "Choose a gearbox" in press("OK")
    press("Cancel")
    wait()
    assert (rig.gearbox.Designation, rig.gearbox.Verdict) == ("F4CF-DA25-119", "pass")
