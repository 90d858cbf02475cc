"""Markers, the payload and the Capacity page, driven in FreeCAD's real window."""

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_designer import click
from cyclo_test_gui import dock, fill, press, rows, run, stop_at, wait, widget
from cyclo_test_motion import LYING, Rig
from cyclo_test_support import placement
from PySide import QtGui, QtWidgets

from cyclo_cad_freecad.gui import background, waiting
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.payload import add_payload


@pytest.fixture
def rig(document):
    made = Rig(document, frame=LYING)
    add_motion(made.gearbox, [MoveRow("Lift", 60, 2, 2), MoveRow("Lower", -60, 2, 2)])
    document.recompute()
    wait(20)
    return made


def shown(name):
    label = widget(f"capacity{name}")
    return QtGui.QTextDocumentFragment.fromHtml(label.text()).toPlainText() if label.isVisible() else ""


def icon(obj):
    wait()
    return obj.ViewObject.Proxy.getIcon().rpartition("/")[2]


def test_from_a_bare_arm_to_a_chart_a_deflection_and_a_report(rig, monkeypatch, tmp_path):
    run("Cyclo_Capacity")
    assert "No payload is named" in shown("Figures") and "There is no marker" in shown("Deflections")
    assert not widget("capacityChart").isVisible()

    FreeCADGui.Selection.clearSelection()
    widget("capacity Payload").click()
    assert "Select the payload's parts" in press("OK")
    click(rig.assembly, "Base.Face1")
    widget("Parts Use selection").click()
    assert "no gearbox moves 'Base'" in press("OK")
    click(rig.assembly, "Arm.Face1")
    for button in ("Parts Use selection", "Flange Use selection"):
        widget(button).click()
    assert (widget("Parts").text(), press("OK")) == ("Arm", "")

    click(rig.assembly, "Arm.Face2")
    widget("capacity Add marker").click()
    fill(Label="<b>Tip", Limit="-1 mm")
    assert "more than 0 mm" in press("OK")
    fill(Limit="0.5 mm")
    assert press("OK") == ""
    wait()
    assert rig.document.CycloMarker.ViewObject.Proxy.targets.drawn == [
        ("<b>Tip: limit 0.5 mm", pytest.approx((550, -50, 0)))
    ]

    widget("capacity Find").click()
    wait(50)
    assert "Largest payload" in shown("Figures") and "Limited by Drive, deflection" in shown("Figures")
    assert "Deflection at <b>Tip" in shown("Deflections") and "taken as rigid" in shown("Deflections")
    picture = widget("capacityChart").grab().toImage()
    assert sum(picture.pixelColor(x, y).saturation() > 150 for x in range(60, 380) for y in range(0, 240, 4)) > 100
    assert not any(area.horizontalScrollBar().maximum() for area in dock().findChildren(QtWidgets.QScrollArea))

    monkeypatch.setattr(QtWidgets.QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "page.html"), ""))
    monkeypatch.setattr(QtGui.QDesktopServices, "openUrl", lambda url: True)
    widget("capacity Report").click()
    assert 'id="capacity"' in (tmp_path / "page.html").read_text(encoding="utf-8")

    widget("pages").setCurrentIndex(0)
    assert rows("checks")["Deflection"][1].endswith("/ 0.5 mm")
    assert "Shares of the axes" in widget("detail").text()


def test_figures_go_with_an_edit_and_stay_through_what_changes_nothing(rig):
    add_payload(rig.document, [rig.arm])
    marker = add_marker(rig.arm)
    run("Cyclo_Capacity")
    figures = shown("Figures")
    marker.Visibility = False
    run("Cyclo_Verify")
    wait()
    assert shown("Figures") == figures and "Largest payload" in figures

    for edit in (lambda: setattr(rig.document.Motion, "Move1Time", "1 s"), rig.document.recompute):
        edit()
        wait()
        assert not (shown("Figures") or shown("Deflections") or widget("capacityChart").isVisible())
        assert shown("State").startswith("OUT OF DATE")
    rig.document.Motion.Move1Time = "2 s"
    rig.document.recompute()
    wait()
    assert shown("Figures") == figures
    FreeCAD.newDocument("Other")
    wait()
    assert not shown("Figures")


def test_figures_that_hang_on_the_maker_say_so(rig):
    add_payload(rig.document, [rig.arm])
    rig.document.Motion.Move1Dwell = rig.document.Motion.Move2Dwell = "0 s"
    rig.document.recompute()
    run("Cyclo_Capacity")
    assert "Largest payload: none" in shown("Figures") and "The cycle has no pause" in shown("Figures")
    for title in ("Largest payload", "Speed factor", "Payload against offset"):
        assert f"{title} ONLY IF THE MAKER AGREES" in shown("Figures")
    assert widget("capacityChart").isVisible() and widget("capacityChart").chart.only_if_maker_agrees
    assert not any(area.horizontalScrollBar().maximum() for area in dock().findChildren(QtWidgets.QScrollArea))


def test_the_search_can_be_stopped_and_leaves_the_verdict(rig, monkeypatch):
    add_payload(rig.document, [rig.arm])
    monkeypatch.setattr(background, "_TURN_S", 0)
    monkeypatch.setattr(waiting, "PATIENCE_S", 0)
    seen = stop_at("Finding the largest payload")
    run("Cyclo_Capacity")
    wait()
    assert (seen, shown("Figures"), rig.gearbox.Verdict) == (["Capacity"], "", "pass")


def test_a_marker_follows_its_part_is_one_undo_and_shows_when_it_is_lost(rig):
    document, stray = rig.document, rig.cube("Stray", (0, 0, 900))
    click(rig.assembly, "Stray.Face6")
    run("Cyclo_Marker")
    assert press("OK") == ""
    assert icon(document.CycloMarker) == "load-lost.svg"  # no joint holds its part
    run("Cyclo_Capacity")
    assert "No marker can be used" in shown("Deflections") and "'Marker' cannot be used" in shown("Notes")
    stray.Placement = placement(100, 0, 0)
    wait()
    assert document.CycloMarker.ViewObject.Proxy.targets.drawn == [("Marker", pytest.approx((100, 0, 50)))]
    document.CycloMarker.ViewObject.doubleClicked()
    click(rig.assembly, "Arm.Vertex1")
    widget("Use selection").click()
    assert (press("OK"), icon(document.CycloMarker)) == ("", "marker.svg")
    document.undo()
    document.undo()
    assert document.getObject("CycloMarker") is None
