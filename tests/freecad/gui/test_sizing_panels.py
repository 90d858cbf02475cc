"""Drive This Joint and Size It for Me in the real window."""

import shutil
from pathlib import Path

import FreeCAD
import FreeCADGui
from cyclo_test_designer import (
    activate,
    circle,
    click,
    command,
    extrude,
    insert_component,
    join,
    new_assembly,
    new_body,
    rectangle,
    rim,
)
from cyclo_test_gui import choose_motor_list, fill, press, rows, run, select, stop_at, wait, widget
from cyclo_test_hinged import Arm, state
from cyclo_test_motion import by_label, running_rig
from cyclo_test_support import add_joint
from PySide import QtCore

from cyclo_cad.selection import margin_of
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.gui import background, waiting

ROOT = Path(__file__).parents[3]


def push(name):
    widget(name).click()
    wait(20)


def undo():
    FreeCADGui.runCommand("Std_Undo")
    FreeCADGui.runCommand("Std_Refresh")
    wait(20)


def designed_turntable(folder):
    """A deck and a table, each a body in its own file, on a revolute joint that FreeCAD's command has made."""
    deck = new_body(FreeCAD.newDocument("Deck"), "Deck")
    extrude(deck, "Pad", rectangle((-200, 200), (-200, 200)) + circle(10), 15, z=-15)
    table = new_body(FreeCAD.newDocument("Table"), "Table", None)
    extrude(table, "Pad", circle(700) + circle(10), 40, z=0)
    document = FreeCAD.newDocument("Turntable")
    for each in (deck.Document, table.Document, document):
        each.saveAs(str(folder / f"{each.Name}.FCStd"))
    assembly = new_assembly(document)
    links = [insert_component(deck, (0, 0, 0)), insert_component(table, (900, 0, 0))]
    click(assembly, f"{links[0].Name}.")
    command("Assembly", "ToggleGrounded")
    join("Revolute", *(rim(assembly, f"{at.Name}.", 10, at.Placement.Base) for at in links))
    return assembly, document.Joint


def test_a_designer_drives_a_joint_and_gives_the_parts_their_mating_features(tmp_path, monkeypatch, messages):
    assembly, joint = designed_turntable(tmp_path)
    document = assembly.Document
    files = document.getDependentDocuments(False)
    before, steps = state(*files), document.UndoCount
    FreeCADGui.Selection.clearSelection()
    run("Cyclo_Drive")
    assert "Select the revolute joint" in messages.pop()
    select(assembly, f"Joints.{joint.Name}.")
    run("Cyclo_Drive")
    assert "Give the move's angle" in press("OK")
    fill(Angle="90 deg", Time="1 s")
    assert "Give the dwell" in press("OK")
    fill(Dwell="3 s", Series="DA")
    choose_motor_list(monkeypatch)
    push("Propose")
    assert "No mass is known for 'Table" in widget("unweighed").text()
    assert {tuple(cells[2:]) for cells in rows("proposals").values()} == {("open", "inconclusive")}
    fill(Material="Steel-Generic")
    assert len(rows("proposals")) == 3 and not widget("unweighed").isVisible()
    widget("proposals").setCurrentItem(widget("proposals").topLevelItem(1))
    assert "'Deck' reaches" in widget("rework").text()
    push("Cuts")
    assert widget("outcome").text() == "The assembly's verdict is: pass."
    designation, (_, _, margin, motor) = list(rows("proposals").items())[1]
    about = widget("about").text()
    fill(Time="2 s")
    assert "Press Propose again" in press("OK")
    fill(Time="1 s")
    assert press("OK") == ""
    wait()
    (axis,) = live.status_of(document).latest.axes
    gearbox = axis.instance.source
    assert (gearbox.Label, gearbox.Designation, gearbox.Verdict) == ("Table gearbox", designation, "pass")
    assert (margin, motor) == (f"{100 * margin_of(axis.result):.0f} %", axis.result.motor.status)
    assert f"adapter for shaft {axis.result.case.motor.shaft_diameter_mm:g}, " in about
    assert about.endswith(f"({gearbox.Adapter}).")
    assert {screws.side for screws in axis.drive.screws} >= {"housing", "output"}
    assert document.UndoCount == steps + 1
    undo()
    assert state(*files) == before


def test_the_margin_is_open_while_a_part_without_a_joint_may_ride_on_the_axis(document):
    arm = Arm(document)
    tool = arm.plate("Tool", (450, 600), (20, 120), [520])
    document.recompute()
    select(arm.joints[0])
    run("Cyclo_Drive")
    fill(Angle="90 deg", Time="2 s", Dwell="1 s", Series="DA")
    widget("MakesRoom").setChecked(False)
    push("Propose")
    assert {cells[2] for cells in rows("proposals").values()} == {"open"}
    assert widget("about").text().startswith("The margin is open: 'Tool' ")
    assert press("OK") == ""
    run("Cyclo_Size")
    assert [cells[1] for cells in rows("axes").values()] == ["open"]
    press("Cancel")
    document.removeObject(tool.Name)
    document.recompute()
    run("Cyclo_Size")
    assert [cells[1][-2:] for cells in rows("axes").values()] == [" %"]


def test_the_whole_robot_is_sized_as_one_step_and_cancel_takes_it_back(document):
    with live.paused():
        build_robot(document)
    document.recompute()
    before = state(document)
    run("Cyclo_Size")
    assert state(document) != before
    assert (press("Cancel"), state(document), document.UndoCount) == ("", before, 0)

    run("Cyclo_Size")
    fill(Series="DA")
    widget("axes").topLevelItem(0).setCheckState(3, QtCore.Qt.Checked)
    assert "Press Size again" in press("OK")
    push("Size again")
    assert [cells[0] for cells in rows("axes").values()] == [
        "F4CF-DA50-89\nis kept",
        "F4CF-DA35-119\n→ F4CF-DA45-119",
        "F4CF-DA25-119\nstays",
    ]
    assert "Not the smaller F4CF-DA15-119: Output moment" in widget("about").text().partition("Axis 3:")[2]
    assert "The gearboxes hold, but" in widget("outcome").text()
    assert "'Turret' has a bore of 160 mm" in widget("rework").text()
    widget("Set").setCurrentIndex(widget("Set").findText("Stiffest", QtCore.Qt.MatchStartsWith))
    assert by_label(document, "Axis 2").Size == "F4CF-DA50"
    widget("Set").setCurrentIndex(0)
    assert press("OK") == ""
    assert [by_label(document, f"Axis {n}").Size for n in "123"] == ["F4CF-DA50", "F4CF-DA45", "F4CF-DA25"]
    assert document.UndoCount == 1
    undo()
    assert state(document) == before


def test_one_undo_takes_back_mating_features_motors_and_screws_in_all_files(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "tests/freecad/data/format-4-positioner", tmp_path / "positioner")
    document = FreeCAD.openDocument(str(folder / "Positioner.FCStd"))
    live.current(document)
    activate(document)
    files = document.getDependentDocuments(False)
    before, steps = state(*files), document.UndoCount
    run("Cyclo_Size")
    choose_motor_list(monkeypatch)
    push("Size again")
    assert widget("outcome").text() == "The assembly's verdict is: pass."
    assert press("OK") == ""
    assert by_label(document, "Turn motor").Model == "Made-up 60"
    assert document.UndoCount == steps + 1
    undo()
    assert state(*files) == before


def test_a_lost_joint_needs_consent_and_what_was_stopped_cannot_be_confirmed(document, monkeypatch):
    monkeypatch.setattr(waiting, "PATIENCE_S", 0)
    monkeypatch.setattr(background, "_TURN_S", 0)
    rig = running_rig(document, designation="F4CF-DA50-119")
    hole = next(n for n, edge in enumerate(rig.gearbox.Shape.Edges, 1) if getattr(edge.Curve, "Radius", 99) < 10)
    dowel = rig.cube("Dowel", (0, 0, 0))
    joint = add_joint(rig.assembly, "Fixed", [rig.gearbox, [f"Edge{hole}"] * 2], [dowel, ["Vertex1"] * 2])
    document.recompute()
    before, seen = state(document), stop_at("Finding the smallest set")
    run("Cyclo_Size")
    assert (seen, widget("message").text()) == (["Size it for me"], "Stopped.")
    assert "No set has been verified" in press("OK")
    push("Size again")
    assert f"'{joint.Label}' has lost its face or edge" in widget("rework").text()
    assert "Tick the box" in press("OK")
    assert (press("Cancel"), state(document)) == ("", before)

    arm = Arm(FreeCAD.newDocument())
    before, seen = state(arm.document), stop_at("Seating the proposals")
    select(arm.joints[0])
    run("Cyclo_Drive")
    fill(Angle="90 deg", Time="2 s", Dwell="1 s")
    push("Propose")
    assert (seen, state(arm.document)) == (["Drive this joint"], before)
    assert "Press Propose" in press("OK")
    fill(Margin="10")
    assert press("OK").startswith("Margin:")
    fill(Margin="10 %", Series="DA")
    push("Propose")
    assert len(rows("proposals")) == 3 and state(arm.document) != before
    assert (press("Cancel"), state(arm.document)) == ("", before)
