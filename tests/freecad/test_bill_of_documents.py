"""A document's bill of materials from the command line, and in a FreeCAD without the add-on."""

import csv
import io
from pathlib import Path

DATA = Path(__file__).parent / "data"


def test_the_stored_positioner_has_its_parts_from_all_files(cli, tmp_path):
    run = cli("verify", DATA / "positioner" / "Positioner.FCStd", "--bill", tmp_path / "bill.csv")
    assert run.err == ""
    lines = list(csv.DictReader(io.StringIO((tmp_path / "bill.csv").read_text("utf-8-sig"))))
    own = {line["Description"]: (line["Quantity"], line["Mass each (kg)"]) for line in lines if not line["Used on"]}
    assert list(own) == ["Cradle", "Motor", "Stand", "Table", "Workpiece"]
    assert (own["Motor"], own["Workpiece"]) == (("2", "6"), ("1", "250"))
    assert float(own["Stand"][1]) > 100  # it stands still, so no verdict has weighed it
    assert sum(int(line["Quantity"]) for line in lines if "screw" in line["Description"]) == 74


def test_the_stored_bill_reads_without_the_add_on(run_script):
    code = f"""
sheet = FreeCAD.openDocument({str(DATA / "bill-1.FCStd")!r}).CycloBill
sheet.touch()
sheet.Document.recompute()
print([sheet.get(cell) for cell in ("A1", "C1", "A2", "C2", "E2")], sheet.isValid())
"""
    assert "['Item', 'Part number', 1, 'F4CF-DA25-119', 7.6] True" in run_script(code)
