"""The bill of materials in a document: the user's own parts, and how it follows edits."""

from dataclasses import replace
from pathlib import Path

import FreeCAD
import Part
import pytest
from cyclo_test_bill import bill_lines, is_marked_out_of_date, line_of
from cyclo_test_counting import counted
from cyclo_test_mating import axis_in_files
from cyclo_test_support import block_at, gearbox_with_cycle, link_to, placement
from FreeCAD import Vector
from pytest import approx

from cyclo_cad.cases.load_case import Motor
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.bill import add_bill, bills_in
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.part_mass import add_part_mass

MASS = "Mass each (kg)"
SERVO = Motor(
    name="SM 130", shaft_diameter_mm=14, shaft_length_mm=30, spigot_diameter_mm=110, bolt_circle_mm=130,
    flange_thickness_mm=12,
)  # fmt: skip


def steel_cube(container, name, side_mm, x_mm=900):
    cube = add_part(container, name, Part.makeBox(side_mm, side_mm, side_mm))
    cube.Placement.Base = Vector(x_mm, 0, -500)
    return cube


@pytest.fixture
def rig(document):
    """A table on a gearbox, whose stand is a steel cube of 7.9 kg."""
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    document.recompute()
    jointing.ground(assembly, gearbox)
    jointing.ground(assembly, steel_cube(assembly, "Stand", 100))
    jointing.bolt(assembly, gearbox, "OutputFace", add_part(assembly, "Table", Part.makeCylinder(100, 10)))
    document.recompute()
    return document


def billed(document):
    sheet = add_bill(document)
    document.recompute()
    return sheet


def test_what_stands_still_is_weighed_only_for_a_bill(rig):
    rig.Stand.Shape = Part.makeBox(100, 100, 101.25, Vector(900, 0, -500))
    with counted() as work:
        rig.recompute()
        live.refresh(rig)
    assert work.weighings == 0
    with counted() as work:
        sheet = billed(rig)
    assert work.weighings == 1
    assert [line_of(sheet, name)[MASS] for name in ("Stand", "Table")] == approx([7.999, 2.482], abs=1e-3)


def test_it_follows_a_change_of_size_and_undo(rig):
    sheet = billed(rig)
    before = bill_lines(sheet)
    assert (before[0]["Part number"], before[0][MASS], before[0]["Verdict"]) == ("F4CF-DA25-119", 7.6, "pass")
    rig.openTransaction("Size")
    set_designation(rig.Gearbox, "F4CF-DA35-119")
    assert is_marked_out_of_date(sheet)
    with counted() as work:
        rig.recompute()
    rig.commitTransaction()
    assert work.evaluations == 1
    assert [(line["Item"], line["Quantity"], line["Part number"]) for line in bill_lines(sheet)[:3]] == [
        (1, 1, "F4CF-DA35-119"),
        (2, 16, "ISO 4762 M8 - 12.9"),
        (3, 16, "ISO 4762 M10 - 12.9"),
    ]
    assert "Touched" not in sheet.State
    rig.undo()
    assert is_marked_out_of_date(sheet)
    rig.recompute()
    assert bill_lines(sheet) == before


def test_it_follows_edits_that_leave_the_verdict_alone(rig):
    sheet = billed(rig)
    with counted() as work:
        rig.Stand.Shape = Part.makeBox(100, 100, 200, Vector(900, 0, -500))
        assert is_marked_out_of_date(sheet)
        rig.recompute()
    assert (line_of(sheet, "Stand")[MASS], work.evaluations) == (approx(15.8), 0)
    rig.Stand.Visibility = False
    assert not is_marked_out_of_date(sheet)
    rig.Stand.Label, rig.Gearbox.Label = "=1+1", "5 kg"
    assert is_marked_out_of_date(sheet)
    rig.recompute()
    assert (line_of(sheet, "=1+1")["Quantity"], line_of(sheet, "Gearbox")["Used on"]) == (1, "5 kg")


def test_links_are_one_line_and_an_unknown_mass_is_blank(rig, tmp_path):
    library = FreeCAD.newDocument("Library")
    holder = library.addObject("App::Part", "Foot")
    holder.Id = "P-1041"
    steel_cube(holder, "Body", 50)
    library.recompute()
    library.saveAs(str(tmp_path / "feet.FCStd"))
    rig.saveAs(str(tmp_path / "rig.FCStd"))
    for y_mm in (300, 600):
        link_to(rig, holder, where=placement(y=y_mm), container=rig.Assembly)
    row = link_to(rig, holder, "Row", placement(y=-900), rig.Assembly)
    row.ElementCount = 3
    cut = rig.addObject("Part::Cut", "Guard")
    cut.Base, cut.Tool = block_at(rig, -900, 0, -500), block_at(rig, -890, 0, -500)
    sheet = billed(rig)

    own = [line for line in bill_lines(sheet) if not line["Used on"]]
    assert [(line["Description"], line["Quantity"], line["Part number"], line[MASS]) for line in own] == [
        ("Foot (feet)", 5, "P-1041", approx(0.9875, abs=1e-3)),
        ("Guard", 1, "", ""),
        ("Stand", 1, "", 7.9),
        ("Table", 1, "", 2.482),
    ]
    assert own[1]["Remarks"] == "The mass is not known: it has the default material."
    holder.Id = "P-1042"
    library.recompute()
    rig.recompute()
    assert line_of(sheet, "Foot (feet)")["Part number"] == "P-1042"


def test_a_container_with_a_typed_mass_is_one_line(rig):
    valve = rig.Assembly.newObject("App::Part", "Valve")
    for x_mm in (-900, -880):
        block_at(rig, x_mm, 0, -500, valve)
    add_part_mass(valve, 1.5)
    own = {line["Description"]: line[MASS] for line in bill_lines(billed(rig)) if not line["Used on"]}
    assert own == {"Stand": 7.9, "Table": 2.482, "Valve": 1.5}


def test_a_mass_that_is_typed_for_a_gearbox_is_its_own(rig):
    add_part_mass(rig.Gearbox, 9.1)
    line = line_of(billed(rig), "Gearbox")
    assert (line[MASS], "in place of the catalogue's 7.6 kg" in line["Remarks"]) == (9.1, True)


def test_screws_and_motor_are_listed_once_and_follow_the_size_and_the_plate(tmp_path):
    document = axis_in_files(tmp_path)
    add_motor(document.Gearbox, replace(SERVO, mass_kg=6.2))
    sheet = billed(document)

    def screws(side):
        (line,) = (line for line in bill_lines(sheet) if line["Used on"].endswith(f", {side}"))
        thread, length = line["Part number"].split()[2:5:2]
        return line["Quantity"], thread, int(length), line[MASS]

    assert [line["Description"] for line in bill_lines(sheet)] == [
        "Gearbox", "Motor adapter for F4CF-DA25", "Motor", *["Socket head screw"] * 3, "Grease, one filling",
        "Stand", "Table",
    ]  # fmt: skip
    assert (line_of(sheet, "Motor")["Part number"], line_of(sheet, "Motor")[MASS]) == ("SM 130", 6.2)
    assert [screws(side)[:2] for side in ("housing", "output", "motor")] == [(16, "M6"), (18, "M8"), (4, "M8")]
    before, stand_kg = screws("output"), line_of(sheet, "Stand")[MASS]
    FreeCAD.getDocument("Table").Pad.Length = 40
    assert is_marked_out_of_date(sheet)
    document.recompute()
    assert screws("output")[2] == before[2] + 20 and screws("output")[3] > before[3]
    set_designation(document.Gearbox, "F4CF-DA35-119")
    document.recompute()
    assert [screws(side)[:2] for side in ("housing", "output")] == [(16, "M8"), (16, "M10")]
    assert line_of(sheet, "Stand")[MASS] < stand_kg - 0.8  # its bore has grown from 136 to 160 mm
    assert not is_marked_out_of_date(sheet)


def test_a_part_that_stands_for_the_motor_gives_it_its_mass_and_has_no_line(rig):
    add_motor(rig.Gearbox, SERVO, part=steel_cube(rig.Assembly, "Servo", 80, 0))
    sheet = billed(rig)
    assert line_of(sheet, "Motor")[MASS] == approx(4.045)
    assert [line["Description"] for line in bill_lines(sheet) if not line["Used on"]] == ["Stand", "Table"]


def test_a_motor_with_impossible_figures_keeps_its_name_and_mass(rig):
    motor = add_motor(rig.Gearbox, replace(SERVO, rated_torque_nm=5, peak_torque_nm=15, mass_kg=6.2))
    motor.RatedTorque = "50 N*m"
    line = line_of(billed(rig), "Motor")
    assert (line["Part number"], line[MASS], line["Verdict"]) == ("SM 130", 6.2, "inconclusive")


def test_a_missing_file_is_said_and_the_users_columns_stay(rig, tmp_path):
    library = FreeCAD.newDocument("Library")
    holder = library.addObject("App::Part", "Foot")
    steel_cube(holder, "Body", 50)
    library.saveAs(str(tmp_path / "feet.FCStd"))
    rig.saveAs(str(tmp_path / "rig.FCStd"))
    link_to(rig, holder, container=rig.Assembly)
    billed(rig).set("J1", "=B2 * 2")
    rig.recompute()
    rig.save()
    for document in (rig, library):
        FreeCAD.closeDocument(document.Name)
    (tmp_path / "feet.FCStd").unlink()
    again = FreeCAD.openDocument(str(tmp_path / "rig.FCStd"))
    again.recompute()
    (sheet,) = bills_in(again)
    assert (bill_lines(sheet)[-1]["Description"], sheet.get("J1")) == ("This bill may be incomplete", 2)


def test_a_stored_bill_goes_on_following():
    again = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "bill-1.FCStd"))
    set_designation(again.Gearbox, "F4CF-DA35-119")
    again.recompute()
    assert line_of(*bills_in(again), "Gearbox")["Part number"] == "F4CF-DA35-119"
