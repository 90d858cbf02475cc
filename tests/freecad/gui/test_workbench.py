"""The workbench in FreeCAD's real window."""

import csv
import io

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_gui import fill, fill_cycle, findings, press, rows, run, select, wait, widget
from cyclo_test_support import G, block_at, gearbox_with_cycle, link_to, only_result, placement, results, wrench
from PySide import QtCore, QtGui, QtWidgets

from cyclo_cad.cases.reader import read_case
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.shape import element


@pytest.fixture
def arm(document):
    build_arm(document)
    document.recompute()
    wait(100)
    return document


@pytest.fixture
def save_in(monkeypatch, tmp_path):
    def answer(parent, title, proposal, pattern):
        return str(tmp_path / "chosen"), pattern

    monkeypatch.setattr(QtWidgets.QFileDialog, "getSaveFileName", answer)
    monkeypatch.setattr(QtGui.QDesktopServices, "openUrl", lambda url: True)
    return tmp_path


def badge(obj):
    return obj.ViewObject.Proxy.getIcon().rpartition("-")[2]


def arrows(load):
    wait(100)
    return [(caption, pytest.approx(point)) for _, caption, point, _ in load.ViewObject.Proxy.arrows.drawn]


def test_from_an_empty_document_to_a_failing_and_then_a_passing_gearbox(document):
    run("Cyclo_Insert")
    fill(Series="DA", Size="F4CF-DA25", Ratio="89", Adapter="H50G")
    assert rows("ratings")["Allowed tilting moment"] == ["1660 Nm"]
    assert rows("dimensions")["Housing bolt circle"][0] == "148 ± 1.5 mm\nderived"
    assert not press("OK")
    gearbox = document.Gearbox
    assert (gearbox.Designation, badge(gearbox)) == ("F4CF-DA25-89", "inconclusive.svg")

    run("Cyclo_Cycle")
    fill_cycle(("Run", "2 s", "1500 rpm", "200 Nm"), ("Rest", "3 s", "0", "0"))
    assert not press("OK")

    select(block_at(document, 0, 0, 490), "Face6")
    document.recompute()
    run("Cyclo_Force")
    fill(Force="3 kN", Direction_x="1", Direction_z="0")
    assert not press("OK")

    run("Cyclo_Verify")
    assert widget("verdict").text().startswith("FAIL   F4CF-DA25-89")
    assert badge(gearbox) == "fail.svg"
    assert rows("checks")["Output moment"] == ["110.0 %", "1826 / 1660 Nm"]  # 3000 N x (500 - 30.5 + 139) mm
    assert "Loads that contribute most" in widget("detail").text()

    gearbox.Size = "F4CF-DA35"
    wait()
    assert widget("verdict").text().startswith("OUT OF DATE")
    assert badge(gearbox) == "stale.svg"
    FreeCADGui.runCommand("Std_Refresh")
    wait()
    assert widget("verdict").text().startswith("PASS   F4CF-DA35-89")
    assert badge(gearbox) == "pass.svg"
    assert len(gearbox.ViewObject.ShapeAppearance) == len(gearbox.Shape.Faces)


def test_an_insertion_joins_the_active_assembly_sits_on_the_edge_and_is_one_undo(document):
    add_assembly(document, "Other")
    assembly = add_assembly(document)
    plate = assembly.newObject("Part::Cylinder", "Plate")
    plate.Placement = placement(100, 50, 0)
    document.recompute()
    before = document.Objects
    FreeCADGui.ActiveDocument.setEdit(assembly)
    top = next(n for n, edge in enumerate(plate.Shape.Edges, 1) if edge.BoundBox.ZMin > 9)
    select(assembly, f"Plate.Edge{top}")
    run("Cyclo_Insert")
    fill(Size="F4CF-DA40")
    assert not press("OK")
    gearbox = document.Gearbox
    assert gearbox in assembly.Group
    assert list(gearbox.getSubObject(element(gearbox, "HousingFace")).CenterOfMass) == pytest.approx([100, 50, 10])
    FreeCADGui.ActiveDocument.resetEdit()
    document.undo()
    assert document.Objects == before
    document.redo()
    wait()
    assert document.Gearbox.Designation == "F4CF-DA40-119"


def test_cancel_leaves_nothing_behind(arm):
    before = arm.Objects
    for command in ("Cyclo_Insert", "Cyclo_Mass"):
        select(arm.Assembly, "Arm.Vertex1")
        run(command)
        press("Cancel")
    arm.Gearbox.ViewObject.doubleClicked()
    fill(Series="T")
    press("Cancel")
    assert arm.Objects == before
    assert (arm.Gearbox.Designation, arm.Gearbox.Adapter, arm.Gearbox.Verdict) == ("F4CF-DA25-119", "H50G", "pass")


def test_arrows_follow_their_part_and_a_lost_one_is_marked(arm):
    assert arrows(arm.Force) == [("Pull: 500 N", (485, 0, 275))]
    arm.Assembly.Placement = placement(0, 100, 0)
    assert arrows(arm.Force) == [("Pull: 500 N", (485, 100, 275))]
    select(arm.Assembly, "Payload.")
    FreeCADGui.runCommand("Std_Delete")
    assert arrows(arm.Force) == []
    assert badge(arm.Force) == "lost.svg"
    run("Cyclo_Verify")
    assert "'Pull' cannot be placed" in findings()

    arm.Force.ViewObject.doubleClicked()
    assert "cannot be placed" in press("OK")
    select(arm.Assembly, "Arm.Face2")
    widget("Repick").click()
    assert not press("OK")
    assert arrows(arm.Force) == [("Pull: 500 N", (1060, 100, 108))]


def test_deleting_a_load_updates_the_verdict_unasked_and_undo_restores_it(arm):
    arm.openTransaction("Delete")
    for name in ("Force", "Mass", "Mass001"):
        arm.removeObject(name)
    arm.recompute()
    arm.commitTransaction()
    wait(0)
    assert arm.Gearbox.Verdict == "inconclusive"
    FreeCADGui.runCommand("Std_Undo")
    run("Cyclo_Verify")
    wait()
    assert arm.Gearbox.Verdict == "pass"
    assert arrows(arm.Force) == [("Pull: 500 N", (485, 0, 275))]
    assert arm.RedoCount == 1


def test_a_load_dialog_refuses_bare_numbers_and_wrong_dimensions(arm):
    arm.Force.ViewObject.doubleClicked()
    for typed, reason in (("500", "has no unit"), ("50 kg", "measures mass"), ("=3 kg", "wrong unit"), ("", "missing")):
        fill(Force=typed)
        assert reason in press("OK")
    fill(Force="=Mass.Mass * 10 m/s^2")
    assert not press("OK")
    assert quantities.read(arm.Force, "Force") == pytest.approx(200)

    arm.Force.setExpression("Force", None)
    arm.Force.Force = 700
    arm.Force.ViewObject.doubleClicked()
    assert "'700' has no unit" in press("OK")
    fill(Force="2 lbf")
    assert not press("OK")
    assert quantities.read(arm.Force, "Force") == pytest.approx(8.896443)


@pytest.mark.parametrize("newtons", [12.5, 1.125, 1250])
def test_a_german_system_keeps_a_value_through_three_confirmations(arm, newtons):
    before = QtCore.QLocale()
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    try:
        quantities.write(arm.Force, "Force", newtons)
        for _ in range(3):
            arm.Force.ViewObject.doubleClicked()
            assert "." not in widget("Force").text()
            assert not press("OK")
        assert quantities.read(arm.Force, "Force") == newtons
        arm.Force.ViewObject.doubleClicked()
        for typed in ("1.500 N", "1,500 N"):
            fill(Force=typed)
            assert "could m" in press("OK")
    finally:
        QtCore.QLocale.setDefault(before)


def test_the_cycle_editor_plots_renames_and_removes(arm):
    run("Cyclo_Cycle")
    table = widget("Cycle")
    table.item(3, 0).setText("Hold")
    table.item(0, 3).setText("=400 Nm + 80 Nm")
    table.setCurrentCell(1, 0)
    widget("Remove").click()
    torque = [plot for plot in table.parent().children() if hasattr(plot, "lines")][1]
    assert torque.lines[0].tolist() == [[0, 480], [0.4, 480], [0.4, -350], [0.8, -350], [0.8, 0], [3.8, 0]]
    table.item(1, 1).setText("0.4")
    assert "Row 2, Time: '0.4' has no unit" in press("OK")
    table.item(1, 1).setText("400 ms")
    fill(RequiredLifeHours="7000 h", **{"Surroundings: Ambient": "25"})
    assert "Surroundings: Ambient: '25' has no unit" in press("OK")
    fill(**{"Surroundings: Ambient": "25 °C"})
    assert not press("OK")
    case = only_result(arm).case
    assert (case.cycle.torques_nm.tolist(), case.required_life_h) == ([480, -350, 0], 7000)
    assert (arm.Force.Segments, case.open_items) == (["Hold"], ())
    arm.undo()
    assert only_result(arm).case.cycle.torques_nm.tolist() == [450, 60, -350, 0]


def test_with_several_gearboxes_a_load_must_name_its_own(document):
    unit = document.addObject("App::Part", "Unit")
    gearbox_with_cycle(document, container=unit)
    copy = link_to(document, unit, "Copy", placement(1000))
    block = block_at(document, 1200, 0, 0)
    document.recompute()
    select(block)
    run("Cyclo_Mass")
    fill(Mass="10 kg")
    assert "Choose the gearbox" in press("OK")
    press("Cancel")
    select(block)
    FreeCADGui.Selection.addSelection(document.Name, copy.Name, "Gearbox.")
    run("Cyclo_Mass")
    fill(Mass="10 kg")
    assert not press("OK")
    found = results(document)
    assert found["Gearbox"].case.output_load is None
    assert wrench(found["Copy / Gearbox"]) == pytest.approx([0, 0, -10 * G, 0, 2 * G])


def test_a_command_says_what_it_needs(arm, messages):
    run("Cyclo_Force")
    run("Cyclo_ImportFem")
    assert ["Select one vertex" in messages[0], "FEM force constraints" in messages[1]] == [True, True]
    messages.clear()


def test_a_fem_force_is_imported_from_the_selection(arm):
    constraint = arm.addObject("Fem::ConstraintForce", "Push")
    constraint.References, constraint.Force = [(arm.Arm, "Face6")], "2 kN"
    arm.recompute()
    select(constraint)
    run("Cyclo_ImportFem")
    assert arrows(arm.getObjectsByLabel("Push load")[0]) == [("Push load: 2000 N", (500, 0, 140))]


def test_gravity_can_be_turned(arm):
    run("Cyclo_Gravity")
    fill(Down_z="0")
    assert "no direction" in press("OK")
    fill(Down_y="-1")
    assert not press("OK")
    assert arm.Gearbox.Verdict == "fail"


def test_report_case_and_list_are_written_and_labels_stay_text(arm, save_in):
    arm.Gearbox.Label = arm.Mass001.Label = "=1+1 <b>ä"
    for command in ("Cyclo_Verify", "Cyclo_Report", "Cyclo_SaveCase", "Cyclo_ExportCsv"):
        run(command)
    result = only_result(arm)
    assert "=1+1 &lt;b&gt;ä" in widget("detail").text()
    page = (save_in / "chosen.html").read_text("utf-8")
    assert "data:image/png" in page
    assert "unsaved changes" in page
    assert "=1+1 &lt;b&gt;ä" in page
    again = check_gearbox(result.gearbox, read_case(save_in / "chosen.yaml"))
    assert again["output_moment"].demand == pytest.approx(result["output_moment"].demand)
    (row,) = csv.DictReader(io.StringIO((save_in / "chosen.csv").read_text("utf-8-sig")))
    assert (row["label"], row["mass_kg"], row["verdict"]) == ("'=1+1 <b>ä", "7.6", result.verdict)


def test_a_saved_document_opens_unmodified_with_its_arrows(arm, tmp_path):
    arm.saveAs(str(tmp_path / "arm.FCStd"))
    FreeCAD.closeDocument(arm.Name)
    document = FreeCAD.openDocument(str(tmp_path / "arm.FCStd"))
    wait()
    assert arrows(document.Mass001) == [("Payload weight: 155 kg", (350, 0, 275))]
    assert badge(document.Gearbox) == "pass.svg"
    assert not FreeCADGui.ActiveDocument.Modified
