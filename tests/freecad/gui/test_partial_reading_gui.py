"""A document that FreeCAD could read only in part, and the units of recorded angles, in the window."""

import math

import FreeCAD
import pytest
from cyclo_test_damage import CARD, lose_card, saved_arm, saved_outer
from cyclo_test_gui import fill, press, run, select, wait, widget
from cyclo_test_motion import INERTIA, Rig
from cyclo_test_support import only_result


@pytest.mark.parametrize(("name", "linked"), [("Spare", False), ("First", False), ("Gearbox", False), ("Arm", True)])
def test_no_badge_says_pass_and_the_panel_says_why(tmp_path, messages, name, linked):
    path = saved_arm(tmp_path / "arm.FCStd", last=True)
    opened = saved_outer(tmp_path / "outer.FCStd", path) if linked else path
    lose_card(path, name)
    FreeCAD.openDocument(str(opened))
    wait()
    assert getattr(FreeCAD.getDocument("arm").Gearbox, "Verdict", "") != "pass"
    run("Cyclo_Verify")
    wait()
    assert CARD in widget("verdict").text()
    run("Cyclo_Report")
    assert "Do not save" in messages.pop()


def test_the_units_of_a_file_of_angles_are_typed_in(document, tmp_path):
    made = Rig(document)
    rows = (f"{ms},{1 - math.cos(math.pi * min(ms, 2000) / 1000):.10f}" for ms in range(0, 4001, 5))
    (tmp_path / "path.csv").write_text("\n".join(["time,J1", *rows]))
    document.recompute()
    select(made.gearbox)
    run("Cyclo_Motion")
    fill(AnglesFile=str(tmp_path / "path.csv"))
    assert "has no unit" in press("OK")
    fill(AnglesUnit="rad", AnglesTimeUnit="ms")
    assert press("OK") == ""
    assert only_result(document)["peak_torque"].demand == pytest.approx(INERTIA * math.pi**2, rel=1e-3)
