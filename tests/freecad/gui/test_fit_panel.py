"""A misfit in the result panel, and the click that shows it."""

import FreeCADGui
import pytest
from cyclo_test_gui import run, wait, widget
from cyclo_test_plates import stand, table
from cyclo_test_support import gearbox_with_cycle, link_to, placement
from FreeCAD import Vector
from PySide import QtCore
from PySide6.QtTest import QTest

from cyclo_cad_freecad.examples.jointing import FRAME_GREY, MOVING_ORANGE, bolt, ground, place_part
from cyclo_cad_freecad.examples.parts import add_assembly


def test_a_click_selects_the_bore_that_is_too_small_and_brings_it_into_view(document):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    source = place_part(document.addObject("App::Part", "Stock"), "Plate", stand(113, None), FRAME_GREY)
    plate = link_to(document, source, "Stand", container=assembly)
    plate.Label, source.Visibility = "<b>Stand", False
    disc = place_part(assembly, "Table", table(65, None), MOVING_ORANGE)
    document.recompute()
    ground(assembly, plate)
    bolt(assembly, gearbox, "HousingFace", plate)
    bolt(assembly, gearbox, "OutputFace", disc)
    assembly.Placement = placement(3000, 0, 500)
    FreeCADGui.ActiveDocument.ActiveView.setCameraOrientation((0.42, 0.18, 0.34, 0.82))
    run("Cyclo_Verify")
    wait()
    fits, view = widget("fits"), FreeCADGui.ActiveDocument.ActiveView
    assert widget("verdict").text().startswith("FAIL")
    assert fits.isVisible() and "&lt;b&gt;Stand&#x27; has a bore of 113 mm" in fits.text()

    def assert_shown():
        (selected,) = FreeCADGui.Selection.getSelectionEx(document.Name, 0)
        (sub,) = selected.SubElementNames
        assert sub.startswith("Stand.") and selected.Object.getSubObject(sub).Surface.Radius == pytest.approx(56.5)
        middle = [side / 2 for side in view.getSize()]
        assert list(view.getPointOnViewport(Vector(3000, 0, 485))) == pytest.approx(middle, abs=20)
        assert "CycloFitPlace" in [str(node.getName()) for node in view.getSceneGraph().getChildren()]
        FreeCADGui.Selection.clearSelection()
        view.getCameraNode().position.setValue(0, 0, 5000)

    QTest.mouseClick(fits, QtCore.Qt.LeftButton, pos=QtCore.QPoint(25, fits.fontMetrics().height() // 2))
    wait(50)
    assert_shown()
    checks = widget("checks")
    QTest.mouseClick(
        checks.viewport(), QtCore.Qt.LeftButton, pos=checks.visualItemRect(checks.topLevelItem(0)).center()
    )
    assert_shown()
