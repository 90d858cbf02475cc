"""The timeline, driven in FreeCAD's real window."""

import math

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_gui import press, run, select, wait, widget
from cyclo_test_mechanisms import slewing_ring, there_and_back
from cyclo_test_motion import stored_state, two_axes
from cyclo_test_simulation import index_step, simulate
from cyclo_test_support import CYCLE, link_to, placement
from pivy import coin
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad_freecad import live
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.gearbox import add_gearbox
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import MOVES, MoveRow, add_motion, motion_of


def timeline():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "CycloTimeline")


def part(name):
    return timeline().findChild(QtWidgets.QWidget, name)


def opened(document):
    document.recompute()
    run("Cyclo_Timeline")
    wait(20)


def mouse(kind, x, y):
    point, left = QtCore.QPointF(x, y), QtCore.Qt.LeftButton
    event = QtGui.QMouseEvent(getattr(QtCore.QEvent, kind), point, point, left, left, QtCore.Qt.NoModifier)
    part("lanes").event(event)  # FreeCAD would pass it to the 3D view if the real pointer lay on an overlay


def drag(row, *times_s):
    """Row -1 is the scale."""
    lanes = part("lanes")
    xs, y = list(map(lanes.x_of, times_s)), lanes.top_of(row + 1) - 8
    mouse("MouseButtonPress", xs[0], y)
    mouse("MouseMove", xs[-1], y)
    mouse("MouseButtonRelease", xs[-1], y)


def enter(**texts):
    for name, text in texts.items():
        part(name).setText(text)
    part(name).editingFinished.emit()
    return part("message").text()


def click(button):
    part(button).click()
    return part("message").text() if timeline() else ""


def blocks(row):
    return [(round(at.end_s, 9), at.travel) for at in part("lanes").lanes[row].track.blocks]


def stand_in():
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    return next((node for node in graph.getChildren() if node.getName() == "CycloTimeline"), None)


def centres():
    """Of the parts as they are shown, in the XY plane."""
    found = []
    for node in stand_in().getChild(3).getChildren():
        bounds = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
        bounds.apply(node)
        found.append(complex(*bounds.getBoundingBox().getCenter().getValue()[:2]))
    return found


def turn(degrees):
    return complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))


def arm(document, upper=(("Out", -40, 1.5, 1), ("In", 40, 1.5, 1))):
    """The hand's centre is 200 mm from the upper axis, which is 300 mm from the lower one."""
    made = two_axes(document, placement(300, 0, 300), (200, 0, 50))
    made.lower_motion = add_motion(made.gearbox, [MoveRow("Swing", 80, 3, 1), MoveRow("Back", -80, 3, 1)])
    made.upper_motion = add_motion(made.upper, [MoveRow(*row) for row in upper]) if upper else None
    return made


def test_scrubbing_and_playing_move_a_copy_and_leave_document_and_verdict_alone(document):
    arm(document)
    opened(document)
    before, status = (stored_state(document), document.UndoCount), live.status_of(document)
    verdict = status.latest
    drag(-1, 0, 1)
    assert pytest.approx(turn(20) * (300 + 200 * turn(-30)), abs=0.1) in centres()
    assert pytest.approx(-300j, abs=0.1) in centres()  # the base
    names = [node.getName() for node in FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren()]
    assert names[-3:] == ["CycloTimeline", "CycloCurtain", "ObjectGroup"]
    drag(0, 1)
    assert "verdict" not in part("state").text()
    enter(angle_deg="160 deg")
    assert "The verdict does not cover these edits" in part("state").text()
    assert pytest.approx(turn(40) * (300 + 200 * turn(-30)), abs=0.1) in centres()
    shown = centres()
    click("Play")
    while centres() == shown:
        wait(10)
    assert part("Play").text() == "Pause"
    click("Play")
    shown = centres()
    wait(80)
    assert centres() == shown
    click("As drawn")
    assert FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getNumChildren() == len(names) - 2
    drag(-1, 2)
    click("Cancel")
    wait()
    assert timeline() is None and stand_in() is None
    assert (stored_state(document), document.UndoCount) == before
    assert status.latest is verdict and not status.stale


def test_edits_of_several_axes_are_one_step_of_undo_and_loads_follow_a_name(document):
    made = arm(document, upper=())
    load = add_force(made.gearbox, (made.hand, "Face1"), 100, Segments=["Back"])
    opened(document)
    assert "Give 'Upper' moves, or a dwell" in part("state").text()
    drag(1, 4)
    click("Add dwell")
    assert blocks(1) == [(8, None)]
    drag(0, 5)
    assert "has no unit" in enter(time_s="2")
    assert "at most half" in enter(time_s="2 s", ramp_s="1.5 s")
    drag(1, 4)
    assert "at most half" in click("OK") and part("name").text() == "Back"
    assert "one of its own" in enter(ramp_s="", name="Swing")
    assert not enter(name="Home")
    drag(0, 3, 3.5)
    drag(0, 4)
    click("Remove")
    assert blocks(0) == [(3.5, 80), (5.5, -80), (6.5, None)]
    click("Add move")
    enter(angle_deg="10 deg", dwell_s="500 ms")
    steps = document.UndoCount
    assert not click("OK") and timeline() is None
    assert (document.UndoCount, load.Segments) == (steps + 1, ["Home"])
    assert MOVES.names(made.lower_motion) == ("Swing", "Home", "Move 3")
    lower, upper = (at.drive.plan.moves for at in live.current(document).gearboxes)
    assert [(at.angle_deg, at.time_s, at.dwell_s) for at in (*lower, *upper)] == [
        (80, 3.5, 0), (-80, 2, 1), (10, 1, 0.5), (0, 0, 8),
    ]  # fmt: skip
    document.undo()
    assert (MOVES.names(made.lower_motion), load.Segments, motion_of(made.upper)) == (("Swing", "Back"), ["Back"], None)


def test_evening_says_what_it_adds_and_expressions_stay(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=1 s")
    sheet.recompute()
    made = arm(document, upper=(("Out", -40, "Motion.Move1Time / 2", 1), ("In", "-Move1AngleDeg", 1.5, "Sheet.A1")))
    opened(document)
    assert "'Upper' takes 5 s of 8 s" in part("state").text()
    drag(1, 5, 6)
    assert "'Sheet.A1' gives this time" in part("message").text()
    drag(0, 1)
    enter(time_s="4 s")
    drag(1, 1)
    assert part("time_s").text() == "=Motion.Move1Time / 2"
    enter(angle_deg="-50 deg")
    assert blocks(1) == [(2, -50), (3, None), (4.5, 50), (5.5, None)]
    assert "names move 1 by its number" in click("Remove")
    assert "depends on itself" in enter(angle_deg="=Move2AngleDeg")
    enter(angle_deg="-50 deg")
    click("Even lengths")
    said = part("state").text()
    assert "'Upper' now waits 3.5 s longer" in said and "9 s instead of 5.5 s" in said and "lowers the duty" in said
    assert not part("Even lengths").isEnabled() and not click("OK")
    assert dict(made.upper_motion.ExpressionEngine) == {
        "Move1Time": "Motion.Move1Time / 2",
        "Move2AngleDeg": "-Move1AngleDeg",
        "Move2Dwell": "Sheet.A1 + 3.5 s",
    }
    assert not any("differ in length" in text for text in live.current(document).gearboxes[1].result.case.open_items)

    select(made.gearbox)
    run("Cyclo_Motion")
    widget("Moves").setCurrentCell(0, 0)
    widget("Remove move").click()
    assert "names move 1 by its number" in press("OK")
    press("Cancel")


def test_a_ring_is_edited_at_its_joint_and_other_motions_say_where_they_are_edited(document, tmp_path):
    made = slewing_ring(document)
    settings = add_joint_motion(made.slew, there_and_back(30))
    opened(document)
    drag(0, 1)
    assert "It moves with" in part("state").text() and not part("Add move").isEnabled()
    drag(1, 1)
    enter(angle_deg="45 deg")
    assert not click("OK") and settings.Move1AngleDeg == 45
    document.removeObject(settings.Name)
    opened(document)

    def why():
        document.recompute()
        wait()
        drag(0, 0.1)
        assert not part("Add move").isEnabled()
        return part("state").text()

    set_cycle(made.gearbox, CYCLE)
    assert "Edit it under Duty Cycle" in why() and not part("Play").isEnabled()
    set_cycle(made.gearbox, [])
    rows = (f"{at / 50},{10 - 10 * math.cos(math.tau * at / 100):.8f}" for at in range(101))
    (tmp_path / "path.csv").write_text("\n".join(["time [s],angle [deg]", *rows]))
    motion = add_motion(made.gearbox, AnglesFile=str(tmp_path / "path.csv"))
    assert "come from a file" in why() and blocks(0) == [(2, None)]
    motion.AnglesFile = ""
    MOVES.store(motion, [MoveRow("Too soft", 90, 1, 1, 0.8)])
    assert "at most half" in why()
    document.removeObject(motion.Name)
    simulate(made.assembly, {made.slew: index_step(0.5)}, 4)
    assert "It moves with" in why()
    drag(1, 1)
    assert "A simulation moves it" in part("state").text() and part("Play").isEnabled()


def test_an_edit_ends_the_play_and_keeps_the_draft_and_closing_the_document_closes_the_timeline(document):
    made = arm(document)
    opened(document)
    for row in (0, 1):
        drag(row, 1)
        enter(angle_deg="5 deg")
    click("Play")
    made.lower_motion.Move1Dwell = "2 s"
    document.removeObject(made.hand.Name)
    wait(60)
    assert stand_in() is None and part("Play").text() == "Play"
    document.recompute()
    wait()
    assert "replaced your edits of 'Drive'." in part("message").text()
    assert (blocks(0)[:2], blocks(1)[0]) == ([(3, 80), (5, None)], (1.5, 5))
    select(made.upper)
    run("Cyclo_Motion")
    wait()
    assert "Another dialog is open" in click("OK")
    press("Cancel")
    wait()
    click("Play")
    assert stand_in() is not None
    FreeCAD.closeDocument(document.Name)
    wait(60)
    assert timeline() is None


def test_links_share_the_moves_of_their_file_and_a_refused_ok_changes_nothing(document, tmp_path):
    unit = document.addObject("App::Part", "Unit")
    gearbox = add_gearbox(document, "F4CF-DA25-119", container=unit)
    motion = add_motion(gearbox)
    gearbox.CaseSettings = ["load_inertia: 5 kg m2"]
    document.recompute()
    document.saveAs(str(tmp_path / "unit.FCStd"))
    top = FreeCAD.newDocument("Top")
    top.UndoMode = 1
    top.saveAs(str(tmp_path / "top.FCStd"))
    for number in (1, 2):
        link_to(top, unit, f"Copy{number}", placement(1000 * number))
    opened(top)
    drag(0, 0.5)
    click("Add move")
    assert blocks(0) == blocks(1) == [(1, 45)]
    assert "take the inertia from the parts" in click("OK") and not MOVES.count(motion)
    gearbox.CaseSettings = []
    document.recompute()
    top.recompute()
    wait()
    assert not click("OK") and MOVES.names(motion) == ("Move 1",)
    assert top.UndoNames[:1] == ["-> Timeline"] and document.UndoNames == ["Timeline"]


def test_the_toolbar_and_the_menu_hold_every_command_within_a_small_screen(document):
    FreeCADGui.activateWorkbench("CycloWorkbench")
    entries = [at for at in FreeCADGui.activeWorkbench().getToolbarItems()["Cyclo"] if at != "Separator"]
    texts = {action.text().replace("&", "") for name in entries for action in FreeCADGui.Command.get(name).getAction()}
    commands = [at for at in FreeCADGui.listCommands() if at.startswith("Cyclo_") and not at.endswith("Group")]
    assert texts == {FreeCADGui.Command.get(name).getInfo()["menuText"] for name in commands}
    assert "Cyclo_Verify" in entries
    assert FreeCADGui.getMainWindow().findChild(QtWidgets.QToolBar, "Cyclo").sizeHint().width() < 1366 * 0.6


def test_a_figure_that_is_still_being_typed_outlasts_verify(document):
    made = arm(document)
    opened(document)
    drag(0, 1)
    part("time_s").setText("2,5 s")
    run("Cyclo_Verify")
    wait()
    assert click("OK") == "" and made.lower_motion.Move1Time.Value == 2.5


def test_the_word_of_a_lost_edit_stays_while_the_fields_lose_the_focus(document):
    made = arm(document)
    opened(document)
    drag(0, 1)
    part("time_s").setText("2.5 s")
    made.lower_motion.Move1Name = "Renamed"
    document.recompute()
    wait()
    part("time_s").editingFinished.emit()
    assert "replaced your edits of 'Drive'." in part("message").text() and part("message").isVisible()
    drag(0, 1)
    assert not part("message").isVisible()
