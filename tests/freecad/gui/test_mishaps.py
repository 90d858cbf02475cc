"""What the window does with an internal fault, and with a change of gearbox that would tear a joint loose."""

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_gui import fill, press, run, select, wait, widget
from cyclo_test_motion import Rig
from cyclo_test_support import CYCLE, add_joint, only_result

from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.shape import element


@pytest.fixture
def rig(document):
    made = Rig(document)
    set_cycle(made.gearbox, CYCLE)
    add_mass(made.gearbox, (made.arm, "Face6"), 5)
    document.recompute()
    wait()
    return made


@pytest.fixture
def fault_in(monkeypatch, messages, rig):
    """Breaks a function. Afterwards the user must have been told once, and the document be as it was."""
    logged, before = [], contents(rig.document)
    monkeypatch.setattr(FreeCAD.Console, "PrintError", logged.append)
    yield lambda target: monkeypatch.setattr(f"cyclo_cad_freecad.{target}", lambda *_, **__: 1 / 0)
    wait()
    assert len(messages) == len(logged) == 1
    assert "internal fault" in messages[0] and "ZeroDivisionError" in messages.pop()
    assert "1 / 0" in logged[0]
    assert (FreeCADGui.Control.activeDialog(), FreeCAD.getActiveTransaction()) == (False, None)
    assert contents(rig.document) == before


def contents(document):
    names = ("Label", "Designation", "Mass", "Segment1Time")
    values = [[getattr(obj, name, None) for name in names] for obj in document.Objects]
    places = [[round(part, 6) for part in obj.Placement.Matrix.A] for obj in document.findObjects("Part::Feature")]
    return values, places, document.UndoCount


@pytest.mark.parametrize(
    ("command", "target"),
    [
        ("Cyclo_Insert", "gui.actions.seat_of"),
        ("Cyclo_Insert", "gui.panels.gearbox.adapter_titles"),
        ("Cyclo_Force", "gui.panels.load.VectorField"),
        ("Cyclo_PartMass", "gui.panels.part_mass.Field"),
        ("Cyclo_Motion", "gui.panels.moving.MoveTable"),
        ("Cyclo_Verify", "gui.actions.show_results"),
    ],
)
def test_a_fault_in_a_command_is_told_and_leaves_nothing(rig, fault_in, command, target):
    fault_in(target)
    select(rig.assembly, "Arm.Face6")
    run(command)


def test_a_fault_on_a_double_click_is_told(rig, fault_in):
    fault_in("gui.panels.load.VectorField")
    rig.document.Mass.ViewObject.doubleClicked()


def test_a_fault_in_a_preview_takes_the_change_back(rig, fault_in):
    rig.gearbox.ViewObject.doubleClicked()
    fault_in("gui.panels.gearbox.adapter_titles")
    fill(Size="F4CF-DA40")
    assert rig.gearbox.Designation == "F4CF-DA40-119"


def test_a_fault_halfway_through_ok_takes_the_change_back(rig, fault_in):
    run("Cyclo_Cycle")
    widget("Cycle").item(0, 1).setText("9 s")
    fault_in("gui.panels.cycle.read_duty")
    assert press("OK") == ""


def test_a_fault_while_typing_is_told(rig, fault_in):
    run("Cyclo_Cycle")
    fault_in("gui.panels.cycle.steps")
    widget("Cycle").item(0, 1).setText("9 s")
    assert FreeCADGui.Control.activeDialog()


def test_a_fault_in_browsing_takes_the_swap_back(rig, fault_in):
    run("Cyclo_Browse")
    fault_in("gui.panels.size._summary")
    candidates = widget("candidates")
    candidates.setCurrentItem(candidates.topLevelItem(candidates.topLevelItemCount() - 1))
    assert rig.gearbox.Size != "F4CF-DA25"


def on_a_bolt_hole(rig):
    """A dowel, jointed to the rim of a housing bolt's hole."""
    assert rig.gearbox.Shape.Edge7.Curve.Radius < 10
    return add_joint(
        rig.assembly, "Fixed", [rig.gearbox, ["Edge7"] * 2], [rig.cube("Dowel", (0, 0, 0)), ["Vertex1"] * 2]
    )


@pytest.mark.parametrize("button", ["Cancel", "OK"])
def test_the_panel_says_what_a_change_loses_and_wants_consent(rig, button):
    joint = on_a_bolt_hole(rig)
    rig.document.recompute()
    rig.gearbox.ViewObject.doubleClicked()
    fill(Ratio="59")
    assert widget("losses").text() == ""
    fill(Size="F4CF-DA40")
    assert f"'{joint.Label}'" in widget("losses").text() and rig.joint.Label not in widget("losses").text()
    assert "Tick the box" in press("OK")
    widget("AcceptLosses").setChecked(True)
    assert press(button) == ""
    kept = button == "Cancel"
    assert (rig.gearbox.Size == "F4CF-DA25", joint.isValid(), rig.joint.isValid()) == (kept, kept, True)
    assert only_result(rig.document).verdict == ("pass" if kept else "inconclusive")


def test_what_is_lost_on_the_way_is_back_at_the_end(rig):
    rig.gearbox.Adapter = "H50G"
    motor = rig.cube("Motor", (0, 0, 0))
    rig.document.recompute()
    sides = [rig.gearbox, [element(rig.gearbox, "MotorPilotNearRim")] * 2], [motor, ["Vertex1"] * 2]
    joint = add_joint(rig.assembly, "Fixed", *sides)
    rig.gearbox.ViewObject.doubleClicked()
    fill(Series="C")
    assert joint.Label in widget("losses").text()
    fill(Series="DA", Size="F4CF-DA35", Adapter="N60G")
    assert widget("losses").text() == ""
    assert press("OK") == ""
    assert joint.isValid()
    assert motor.Shape.Vertex1.Point.z == pytest.approx(rig.gearbox.Shape.Solids[-1].BoundBox.ZMin)


def test_browsing_says_what_a_swap_loses(rig):
    joint = on_a_bolt_hole(rig)
    rig.document.recompute()
    run("Cyclo_Browse")
    widget("SameRatio").setChecked(True)
    candidates = widget("candidates")
    items = {item.text(0): item for item in map(candidates.topLevelItem, range(candidates.topLevelItemCount()))}
    candidates.setCurrentItem(items["F4CF-DA40-119"])
    assert joint.Label in widget("losses").text()
    assert "Tick the box" in press("OK")
    candidates.setCurrentItem(items["F4CF-DA25-119"])
    assert widget("losses").text() == ""
    assert "verdict is: pass" in widget("outcome").text()
    assert press("OK") == ""
