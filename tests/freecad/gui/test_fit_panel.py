"""A misfit in the result panel, and the click that shows it."""

import FreeCADGui
import pytest
from cyclo_test_gui import click, findings, row, run, wait, widget
from cyclo_test_plates import stand, table
from cyclo_test_support import gearbox_with_cycle, link_to, placement
from FreeCAD import Vector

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
    view = FreeCADGui.ActiveDocument.ActiveView
    assert widget("verdict").text().startswith("FAIL")
    assert findings().count("'<b>Stand' has a bore of 113 mm") == 1
    assert "has a bore of" not in widget("detail").text() + widget("remarks").text()

    def assert_shown():
        (selected,) = FreeCADGui.Selection.getSelectionEx(document.Name, 0)
        (sub,) = selected.SubElementNames
        assert sub.startswith("Stand.") and selected.Object.getSubObject(sub).Surface.Radius == pytest.approx(56.5)
        middle = [side / 2 for side in view.getSize()]
        assert list(view.getPointOnViewport(Vector(3000, 0, 485))) == pytest.approx(middle, abs=20)
        assert "CycloFitPlace" in [str(node.getName()) for node in view.getSceneGraph().getChildren()]
        FreeCADGui.Selection.clearSelection()
        view.getCameraNode().position.setValue(0, 0, 5000)

    click(row("findings", "1 place does not fit"))
    wait(50)
    assert_shown()
    click(row("checks", "Fit"))
    assert_shown()
