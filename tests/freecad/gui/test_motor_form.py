"""The Motor form, driven in FreeCAD's real window."""

from pathlib import Path

from cyclo_test_gui import fill, panel, press, rows, run, select, shown_gearbox, wait, widget
from cyclo_test_motion import Rig, by_label, stored_state
from cyclo_test_support import only_result
from PySide import QtWidgets

from cyclo_cad.cases.load_case import Motor
from cyclo_cad_freecad.document.stored import objects_of
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.gui.panels import motor as form
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.motor import add_motor

LIST = Path(__file__).parents[3] / "examples" / "motors.csv"
SWING = [MoveRow("Out", 90, 1.5, 1), MoveRow("Back", -90, 1.5, 1)]


def test_a_row_of_the_list_gives_solid_adapter_and_status_and_follows_browsing(document, monkeypatch):
    monkeypatch.setattr(form, "ask_open", lambda *_: str(LIST))
    monkeypatch.setattr(form.MotorPanel, "last_list", None)
    made = Rig(document)
    add_motion(made.gearbox, SWING, StopBy="Brake")
    document.recompute()
    wait()
    select(made.gearbox)
    run("Cyclo_Motor")
    widget("Open…").click()
    fill(Listed="Made-up 180")
    assert "No adapter fits" in widget("adapter").text()
    press("Cancel")
    assert (made.gearbox.Adapter, objects_of(document, "Motor")) == ("None", [])

    wait()
    run("Cyclo_Motor")
    fill(Listed="Made-up 80")
    assert widget("adapter").text() == "The adapter for shaft 16, spigot 70, bolt circle 90, M6 (J18G) fits."
    assert "pass" in widget("outcome").text()
    fill(Mass="3")
    assert "has no unit" in press("OK")
    fill(Mass="3 kg")
    assert press("OK") == ""
    motor = by_label(document, "Drive motor")
    assert (motor.Model, len(motor.Shape.Solids), only_result(document).verdict) == ("Made-up 80", 5, "pass")

    run("Cyclo_Motion")
    assert panel().findChild(QtWidgets.QLineEdit, "BrakeTorque") is None
    press("Cancel")
    run("Cyclo_Browse")
    fill(Series="UA")
    offered = rows("candidates")
    assert next(iter(offered.values()))[-1].endswith("no adapter")
    widget("candidates").setCurrentItem(widget("candidates").topLevelItem(0))
    assert made.gearbox.Adapter.startswith("J") and made.gearbox.Adapter != "J18G"
    press("Cancel")
    assert made.gearbox.Adapter == "J18G"

    select(motor, "Face1")
    run("Cyclo_Motor")
    assert widget("Mass").text() == "3 kg"
    press("Cancel")
    document.undo()
    assert (made.gearbox.Adapter, objects_of(document, "Motor")) == ("None", [])


def test_the_form_takes_over_three_places_and_asks_where_they_disagree(document):
    made = Rig(document)
    made.gearbox.CaseSettings = ["motor: {rated_torque: 5 Nm, brake_torque: 6 Nm, max_speed: 4000 rpm}"]
    motion = add_motion(made.gearbox, SWING, StopBy="Brake", BrakeTorque=8, MotorPeakTorque=15, MotorInertiaKgCm2=4)
    jointing.add_motor(made.assembly, made.gearbox, 5.5)
    document.recompute()
    before = stored_state(document)
    select(made.gearbox)
    run("Cyclo_Motor")
    shown = [widget(name).text() for name in ("RatedTorque", "PeakTorque", "InertiaKgCm2", "Mass", "BrakeTorque")]
    assert shown == ["5 Nm", "15 Nm", "4 kg cm2", "5.5 kg", ""]
    assert widget("Solid").currentText() == "Your part 'Drive motor'"
    assert "given as 6 Nm, and as 8 Nm in 'Drive motion'" in press("OK")
    fill(BrakeTorque="6 Nm", Mass="6 kg")
    assert press("OK") == ""
    result = only_result(document)
    assert (result.verdict, result.motor.status, result.case.motor.brake_torque_nm) == ("pass", "pass", 6)
    assert (made.gearbox.CaseSettings, motion.BrakeTorque.Value, document.PartMass.Mass.Value) == ([], 0, 6)
    document.undo()
    assert [name for name, *_ in stored_state(document)] == [name for name, *_ in before]
    assert made.gearbox.CaseSettings and document.PartMass.Mass.Value == 5.5 and not document.PartMass.ExpressionEngine


def test_the_result_panel_shows_the_motor_beside_the_verdict(document):
    made = Rig(document)
    add_motion(made.gearbox, SWING)
    run("Cyclo_Verify")
    assert not widget("motorStatus").isVisible()
    add_motor(made.gearbox, Motor(name="Slow", rated_torque_nm=5, max_speed_rpm=1000, mass_kg=3))
    document.recompute()
    wait()
    assert widget("verdict").text().startswith("PASS")
    assert shown_gearbox() == ("Drive", "pass", "motor: fail")
    assert widget("motorStatus").text() == "Motor Slow: FAIL (speed at 178.5 %)"  # 15 rpm x 119
    assert rows("checks")["Motor's peak torque"][0] == "not checked"
    checks = widget("checks")
    checks.setCurrentItem(checks.topLevelItem(list(rows("checks")).index("Motor's RMS torque")))
    assert "Inertia at the input" in widget("detail").text()
