"""The stored verdict, and documents through saving, copying and undoing."""

import FreeCAD
import pytest
from cyclo_test_bill import add_assembly_bill
from cyclo_test_support import block_at, gearbox_with_cycle, link_to, only_result, placement, reopened, results, wrench

from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live, startup
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.objects.load import add_force, add_mass, add_torque
from cyclo_cad_freecad.reading.evaluation import evaluate


@pytest.fixture
def arm(document):
    build_arm(document)
    document.recompute()
    assert document.Gearbox.Verdict == "pass"
    return document


@pytest.mark.parametrize(("moved", "x"), [("Payload", 1000), ("Gearbox", -700)])
def test_moving_a_load_or_the_gearbox_changes_the_verdict_on_recompute(arm, moved, x):
    arm.getObject(moved).Placement.Base.x = x
    assert arm.Gearbox.Verdict == "out of date"
    arm.recompute()
    assert arm.Gearbox.Verdict == "fail"
    assert arm.Gearbox.Governing.startswith("Output moment")
    assert not arm.mustExecute()


def test_turning_the_container_against_gravity_is_noticed(arm):
    arm.Assembly.Placement = placement(axis=(1, 0, 0), degrees=90)
    arm.recompute()
    assert arm.Gearbox.Verdict == "fail"


def test_deleting_a_part_and_undoing_that(arm):
    arm.openTransaction("Delete")
    arm.removeObject("Payload")
    arm.recompute()
    arm.commitTransaction()
    assert arm.Gearbox.Verdict == "inconclusive"
    arm.undo()
    assert live.status_of(arm).stale
    arm.recompute()
    assert arm.Gearbox.Verdict == "pass"
    arm.redo()
    arm.recompute()
    assert arm.Gearbox.Verdict == "inconclusive"


def test_a_copy_has_its_own_loads(document):
    gearbox, block = gearbox_with_cycle(document, adapter="H50G"), block_at(document, 0, 0, 100)
    load = add_force(gearbox, (block, ""), 1000, (1, 0, 0))
    document.recompute()
    copy, _, copied_load = document.copyObject([gearbox, block, load])
    copied_load.Force = "2 kN"
    assert (copy.Designation, copy.Adapter) == ("F4CF-DA25-119", "H50G")
    assert [wrench(result)[0] for result in results(document).values()] == [1000, 2000]
    document.copyObject(load)
    assert [wrench(result)[0] for result in results(document).values()] == [2000, 2000]


def test_a_document_reopens_with_the_same_figures_and_regains_a_missing_property(arm, tmp_path):
    before = only_result(arm).to_json()
    for obj, name in ((arm.Gearbox, "OutputSupported"), (arm.Force, "Reversed")):
        obj.setPropertyStatus(name, "-LockDynamic")
        assert obj.removeProperty(name)
    assert only_result(reopened(arm, tmp_path / "arm.FCStd")).to_json() == before


def test_a_newer_format_is_refused(arm):
    arm.Force.CycloFormat = 7
    arm.recompute()
    assert arm.Gearbox.Verdict == "inconclusive"
    with pytest.raises(InputError, match="'Pull' was saved by a later release"):
        evaluate(arm)


def test_the_assembly_workbenchs_bill_shows_the_gearbox_and_follows_the_verdict(arm):
    bill = add_assembly_bill(arm.Assembly)

    def row():
        arm.recompute()
        number = next(n for n in range(2, 9) if bill.get(f"B{n}") == "Slewing gearbox")
        return [str(bill.get(f"{column}{number}")) for column in "DEFGH"]

    assert row() == ["F4CF-DA25-119", "Sumitomo Drive Technologies", "7.6 kg", "H50G", "pass"]
    arm.Mass001.Mass = "900 kg"
    shown = [bill.get(cell) for cell in bill.getNonEmptyCells()]
    assert ("out of date" in shown, "pass" in shown) == (True, False)
    assert row()[-1] == "fail"


def test_a_linked_gearbox_shows_the_verdict_of_the_assembly_that_uses_it(document, tmp_path):
    unit = document.addObject("App::Part", "Unit")
    gearbox = gearbox_with_cycle(document, container=unit)
    add_mass(gearbox, (block_at(document, 0, 0, 50, unit), ""), 10)
    document.recompute()
    document.saveAs(str(tmp_path / "unit.FCStd"))
    outer = FreeCAD.newDocument("Outer")
    outer.saveAs(str(tmp_path / "outer.FCStd"))
    add_mass((link_to(outer, unit), "Gearbox."), (block_at(outer, 2000, 0, 0), ""), 200)
    outer.recompute()
    assert gearbox.Verdict == "fail"
    document.Mass.Mass = "11 kg"
    document.recompute()
    assert gearbox.Verdict == "out of date"


@pytest.mark.parametrize("lose_a_load", [False, True])
def test_the_saved_case_gives_the_same_result(arm, lose_a_load):
    add_torque(arm.Gearbox, (arm.Arm, "Face6"), 300, (1, 2, 3), When="Emergency stop")
    add_force(arm.Gearbox, (arm.Stand, ""), 80, (1, 0, 1), ActsOn="Input")
    arm.Assembly.Placement = placement(axis=(1, 1, 0), degrees=10)
    if lose_a_load:
        arm.removeObject("Payload")
    result = only_result(arm)
    again = check_gearbox(result.gearbox, parse_case(case_text(result.case)))
    assert again.verdict == result.verdict
    assert [(c.id, c.status, c.demand, c.limit) for c in again.checks] == [
        (c.id, c.status, pytest.approx(c.demand), pytest.approx(c.limit)) for c in result.checks if c.id != "fit"
    ]


def test_an_older_freecad_gets_a_clear_message(monkeypatch):
    assert startup.unfit_reason() == ""
    monkeypatch.setattr(FreeCAD, "Version", lambda: ["1", "0", "2"])
    assert "needs FreeCAD 1.1 or later, and this is 1.0" in startup.unfit_reason()
