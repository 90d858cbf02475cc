"""Every task panel, in a window of 1366 x 768."""

import FreeCAD
import FreeCADGui
import Part
import pytest
from cyclo_test_gui import choose_motor_list, fill, panel, press, run, select, widget
from cyclo_test_hinged import Arm
from cyclo_test_imported import feature, makers_solids
from cyclo_test_looks import each_page, faults, needs_scrolling
from cyclo_test_mating import plate
from cyclo_test_mechanisms import slewing_ring, there_and_back
from PySide import QtWidgets

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.examples.conveyor import build_conveyor
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion

WITHOUT_A_PANEL = {
    "UpdateMating", "ImportFem", "Cover", "AxisColours", "WorstPose", "Verify", "Capacity", "Report", "SaveCase",
    "SaveMachine", "Bom", "ExportBill", "ExportCsv", "Timeline",
}  # fmt: skip
LONG_LISTS = ("To do", "Notes", "Why")


@pytest.fixture(autouse=True)
def small_window():
    window = FreeCADGui.getMainWindow()
    before = window.geometry()
    window.setGeometry(0, 0, 1366, 768)
    yield
    window.setGeometry(before)


def look(must_fit=False):
    """Return the faults of all pages of the open panel, by page."""
    assert FreeCADGui.getMainWindow().size().toTuple() == (1366, 768)
    found = []
    for page in each_page():
        scrolls = must_fit and not page.startswith(LONG_LISTS) and needs_scrolling()
        found += [f"{panel().windowTitle()}, {page}: {at}" for at in (*faults(), *(["it scrolls"] if scrolls else []))]
    return found


def test_every_commands_panel_is_free_of_internal_names_and_clipping(document):
    build_arm(document)
    body, maker = plate(document), feature(document, "F4CF-DA35-119", Part.makeCompound(makers_solids()))
    maker.Placement.Base.x = body.Placement.Base.y = 3000
    hinged = Arm(FreeCAD.newDocument()).joints[0]
    document.recompute()
    on_arm, on_payload = (document.Assembly, "Arm.Face2"), (document.Assembly, "Payload.Face1")
    picks = {"Drive": [(hinged, "")], "UseAsGearbox": [(maker, "")], "Mating": [(body, "Face6")]}
    picks |= {"Spring": [on_arm, on_payload], "Motion": [(document.Gearbox, "")], "Insert": [(body, "Face6")]}
    FreeCADGui.activateWorkbench("CycloWorkbench")
    commands = {name.removeprefix("Cyclo_") for name in FreeCADGui.listCommands() if name.startswith("Cyclo_")}
    found = []
    for command in sorted(at for at in commands - WITHOUT_A_PANEL if not at.endswith("Group")):
        (obj, sub), *more = picks.get(command, [on_arm])
        FreeCADGui.setActiveDocument(obj.Document.Name)
        FreeCAD.setActiveDocument(obj.Document.Name)
        select(obj, sub)
        for obj, sub in more:
            FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, sub)
        run(f"Cyclo_{command}")
        assert FreeCADGui.Control.activeDialog(), f"{command} has opened no panel"
        found += look()
        press("Cancel")
    assert found == []


def test_a_cyclo_6000_with_the_users_ratings_and_housing(document):
    build_conveyor(document)
    document.recompute()
    document.Gearbox.ViewObject.doubleClicked()
    found = look()
    fill(Designation="CHH-6145-29")
    widget("Designation").editingFinished.emit()
    found += look()
    press("Cancel")
    for command in ("Cycle", "Motor"):
        run(f"Cyclo_{command}")
        found += look()
        press("Cancel")
    assert found == []


def test_the_moves_of_a_hinge_and_a_slide_and_the_figures_of_a_stage(document):
    made = slewing_ring(document)
    slide = made.joint("Slider", made.base, made.part("Carriage", Part.makeBox(50, 50, 50)))
    subjects = [add_joint_motion(joint, there_and_back(-180.5)) for joint in (made.slew, slide)]
    document.recompute()
    found = []
    for subject in (*subjects, made.mesh):
        select(subject)
        run("Cyclo_Motion")
        found += look()
        for columns in ("Ramps", "Loads") if subject in subjects else ():
            widget(f"Show {columns}").click()
            found += look()
        press("Cancel")
    assert found == []


def test_drive_and_size_need_no_scrolling(document, monkeypatch):
    select(Arm(document, material=None).joints[0])
    run("Cyclo_Drive")
    assert "Give the move's angle" in press("OK")
    found = look(must_fit=True)
    fill(Angle="90 deg", Time="2 s", Dwell="1 s", Series="DA")
    choose_motor_list(monkeypatch)
    widget("Propose").click()
    found += look(must_fit=True)
    fill(Material="Steel-Generic")
    found += look(must_fit=True)
    assert press("OK") == ""
    run("Cyclo_Browse")
    widget("candidates").setCurrentItem(widget("candidates").topLevelItem(0))
    found += look()
    press("Cancel")

    with live.paused():
        build_robot(robot := FreeCAD.newDocument())
    robot.UndoMode = 1
    robot.recompute()
    run("Cyclo_Size")
    found += look(must_fit=True)
    assert found == []


def test_each_kind_of_fault_is_found(document):
    build_arm(document)
    document.recompute()
    run("Cyclo_Gravity")
    assert look(must_fit=True) == []
    form, table = panel().layout(), QtWidgets.QTableWidget(1, 5)
    table.setHorizontalHeaderLabels(["A heading that is too long", "b", "c", "d", "Last"])
    table.setItem(0, 1, QtWidgets.QTableWidgetItem("Unbreakably-long_" * 3))
    texts = ("Give load_inertia", "MaxSpeedRpm is 0", "On Mass001", "On Face2", "1.572e-13 Nm")
    for row in (*map(QtWidgets.QLabel, texts), QtWidgets.QPlainTextEdit(), table):
        form.addRow(row)
    form.addRow(QtWidgets.QCheckBox("A long text " * 9))
    found = {fault.partition(": ")[2] for fault in look(must_fit=True)}
    assert found >= {
        "internal name: load_inertia", "internal name: MaxSpeedRpm", "internal name: Mass001", "internal name: Face2",
        "noise: 1.572e-13 Nm", "a box for text to be typed", "clipped: A heading that is too long", "it scrolls",
        "the panel is wider than its place", f"clipped: {'Unbreakably-long_' * 3}",
    }  # fmt: skip
    table.setFixedWidth(300)
    assert "Gravity, : clipped: the column Last is off the table" in look()
