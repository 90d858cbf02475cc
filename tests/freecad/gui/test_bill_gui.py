"""The bill of materials in FreeCAD's real window."""

import csv
import io

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_bill import bill_lines, is_marked_out_of_date, line_of
from cyclo_test_counting import counted
from cyclo_test_gui import run, wait
from cyclo_test_mating import axis_in_files
from PySide import QtWidgets

from cyclo_cad_freecad.examples.positioner import build_positioner
from cyclo_cad_freecad.objects.gearbox import set_designation

SHEET_VIEW = "SpreadsheetGui::SheetTableView"


@pytest.fixture
def sheet(document):
    build_positioner(document)
    document.recompute()
    run("Cyclo_Bom")
    run("Cyclo_Bom")
    (sheet,) = document.findObjects(Label="Bill of Materials")
    return sheet


def gearboxes(sheet):
    return {line["Used on"]: line["Part number"] for line in bill_lines(sheet) if line["Description"] == "Gearbox"}


def test_it_follows_a_change_of_size_and_a_rename_and_then_rests(document, sheet):
    assert gearboxes(sheet) == {"Tilt": "F4CF-DA25-119", "Turn": "F4CF-DA35-119"}
    (tilt,) = document.getObjectsByLabel("Tilt")
    set_designation(tilt, "F4CF-DA45-119")
    assert is_marked_out_of_date(sheet)
    document.recompute()
    FreeCADGui.getDocument(document.Name).Modified = False  # as after a save
    wait()
    assert (gearboxes(sheet)["Tilt"], is_marked_out_of_date(sheet)) == ("F4CF-DA45-119", False)
    assert not FreeCADGui.getDocument(document.Name).Modified
    tilt.Label = "A axis"
    wait()
    assert set(gearboxes(sheet)) == {"A axis", "Turn"}
    with counted() as work:
        wait()
    assert (work.evaluations, work.weighings, line_of(sheet, "Workpiece")["Mass each (kg)"]) == (0, 0, 200)


def test_it_follows_an_edit_in_a_parts_own_file(tmp_path):
    axis = axis_in_files(tmp_path)
    FreeCAD.setActiveDocument(axis.Name)
    run("Cyclo_Bom")
    sheet, stand = axis.CycloBill, FreeCAD.getDocument("Stand")
    before = line_of(sheet, "Stand")["Mass each (kg)"]
    FreeCAD.setActiveDocument(stand.Name)
    stand.Pad.Length = 40
    stand.recompute()
    wait()
    assert is_marked_out_of_date(sheet) or line_of(sheet, "Stand")["Mass each (kg)"] != before
    FreeCAD.setActiveDocument(axis.Name)
    axis.recompute()
    wait()
    assert not is_marked_out_of_date(sheet)
    assert line_of(sheet, "Stand")["Mass each (kg)"] == pytest.approx(2 * before, rel=0.01)


def test_a_light_part_is_not_shown_as_nothing(document, sheet):
    def shown():
        document.recompute()
        wait()
        (model,) = (at.model() for at in QtWidgets.QApplication.allWidgets() if at.inherits(SHEET_VIEW))
        return model.index(line_of(sheet, "Workpiece")["Item"], 4).data()

    (typed,) = document.getObjectsByLabel("Workpiece mass")
    typed.Mass = "3.2 g"
    assert (shown(), line_of(sheet, "Workpiece")["Mass each (kg)"]) == ("3.20 g", 0.0032)
    typed.Mass = "3.2 kg"
    assert shown() == "3.20"


def test_the_exported_file_has_the_same_lines(sheet, tmp_path, monkeypatch):
    monkeypatch.setattr(QtWidgets.QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "bill"), ""))
    run("Cyclo_ExportBill")
    wait(100)
    written = list(csv.DictReader(io.StringIO((tmp_path / "bill.csv").read_text("utf-8-sig"))))
    assert written == [{key: str(cell) for key, cell in line.items()} for line in bill_lines(sheet)]
