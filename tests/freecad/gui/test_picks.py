"""Every command on whatever a designer clicks. The part is always a 200 x 200 x 20 mm plate with a 136 mm bore."""

import math

import FreeCAD
import FreeCADGui
import Import
import Part
import pytest
from cyclo_test_designer import (
    activate,
    circle,
    click,
    command,
    extrude,
    face,
    fix,
    new_assembly,
    new_body,
    rectangle,
    rim,
)
from cyclo_test_gui import fill, fill_cycle, press, run, wait, widget
from cyclo_test_support import G, ground, link_to, only_result, placement
from FreeCAD import Vector
from PySide import QtCore
from PySide6.QtTest import QTest

from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad_freecad.reading.evaluation import evaluate

WHERE = placement(300, 50, 30, degrees=30)  # of the plate, however it is held


def body(document, folder):
    made = new_body(document, "Plate", None)
    extrude(made, "Pad", rectangle((-100, 100), (-100, 100)), 20, z=0)
    extrude(made, "Pocket", circle(136), 20, z=20)
    return made


def body_shown_as_its_tip(document, folder):
    made = body(document, folder)
    made.ViewObject.DisplayModeBody = "Tip"
    return made


def body_cut_by_a_body(document, folder):
    tool = new_body(document, "Tool", None)
    extrude(tool, "Pad", circle(136), 40, z=-10)
    made = new_body(document, "Plate", None)
    extrude(made, "Pad", rectangle((-100, 100), (-100, 100)), 20, z=0)
    cut = made.newObject("PartDesign::Boolean", "Boolean")
    cut.Type = "Cut"
    cut.addObjects([tool])
    return made


def boolean(document, folder):
    cut = document.addObject("Part::Cut", "Plate")
    cut.Base, cut.Tool = document.addObject("Part::Box", "Blank"), document.addObject("Part::Cylinder", "Bore")
    cut.Base.Length, cut.Base.Width, cut.Base.Height, cut.Base.Placement = 200, 200, 20, placement(-100, -100)
    cut.Tool.Radius, cut.Tool.Height, cut.Tool.Placement = 68, 40, placement(z=-10)
    return cut


def step(document, folder):
    """As other systems write it, with the bore in two halves."""
    halves = [Part.makeCircle(68, Vector(), Vector(0, 0, 1), start, start + 180) for start in (0, 180)]
    bore = Part.Face(Part.Wire(halves)).extrude(Vector(0, 0, 20))
    Part.makeBox(200, 200, 20, Vector(-100, -100, 0)).cut(bore).Solids[0].exportStep(str(folder / "plate.step"))
    before = document.Objects
    Import.insert(str(folder / "plate.step"), document.Name)
    (made,) = (obj for obj in document.RootObjects if obj not in before)
    return made


def elsewhere(make, folder, wrap=lambda part: part):
    """Return the part, or what `wrap` puts it in, from a file of its own."""
    active, other = FreeCAD.ActiveDocument, FreeCAD.newDocument("Other")
    made = wrap(make(other, folder))
    other.recompute()
    other.saveAs(str(folder / "other.FCStd"))
    activate(active)
    return made


def in_part(part):
    holder = part.Document.addObject("App::Part", "Holder")
    holder.addObject(part)
    part.Placement = placement(z=-70, degrees=90)
    return holder


def in_assembly(part):
    inner = part.Document.addObject("Assembly::AssemblyObject", "Inner")
    inner.Type = "Assembly"
    ground(inner, link_to(part.Document, part, "Member", placement(z=-70, degrees=90), inner))
    return inner


AROUND = WHERE * placement(z=-70, degrees=90).inverse()


def alone(document, make, folder):
    part = make(document, folder)
    part.Placement = WHERE
    return part, ""


def part_container(document, make, folder):
    part = make(document, folder)
    holder = in_part(part)
    holder.Placement = AROUND
    return holder, f"{part.Name}."


def component(document, make, folder):
    part, assembly = make(document, folder), new_assembly(document)
    assembly.addObject(part)
    part.Placement = WHERE
    return assembly, f"{part.Name}."


def link(document, make, folder):
    part, assembly = make(document, folder), new_assembly(document)
    part.Placement = placement(z=-500)
    return assembly, f"{link_to(document, part, where=WHERE, container=assembly).Name}."


def link_to_a_file(document, make, folder):
    part, assembly = elsewhere(make, folder), new_assembly(document)
    return assembly, f"{link_to(document, part, where=WHERE, container=assembly).Name}."


def link_to_a_container(document, make, folder):
    holder, assembly = elsewhere(make, folder, in_part), new_assembly(document)
    (part,) = holder.Document.getObjectsByLabel("Plate")
    return assembly, f"{link_to(document, holder, where=AROUND, container=assembly).Name}.{part.Name}."


def sub_assembly(document, make, folder):
    inner, assembly = elsewhere(make, folder, in_assembly), new_assembly(document)
    shown = assembly.newObject("Assembly::AssemblyLink", "Sub")
    shown.LinkedObject, shown.Placement = inner, AROUND
    document.recompute()
    return assembly, f"Sub.{next(obj for obj in shown.Group if obj.TypeId == 'App::Link').Name}."


def at(x, y, z):
    return tuple(WHERE.multVec(Vector(x, y, z)))


CASES = [
    *((body, hold) for hold in (alone, part_container, component, link_to_a_file, link_to_a_container, sub_assembly)),
    (body_shown_as_its_tip, link),
    (body_cut_by_a_body, link_to_a_file),
    *((boolean, hold) for hold in (part_container, link, link_to_a_container)),
    *((step, hold) for hold in (component, link_to_a_file)),
]


@pytest.mark.parametrize(("make", "hold"), CASES, ids=lambda function: function.__name__)
def test_a_gearbox_loads_a_mass_and_a_joint_go_on_any_part(document, tmp_path, make, hold):
    document.saveAs(str(tmp_path / "machine.FCStd"))
    root, path = hold(document, make, tmp_path)
    document.recompute()
    bore, top = rim(root, path, 136, at(0, 0, 20)), face(root, path, at(90, 90, 20))
    corners = enumerate(Part.getShape(root, bore[1].rpartition("Edge")[0], noElementMap=True).Vertexes, 1)
    corner = next(
        f"Vertex{n}" for n, vertex in corners if vertex.Point.distanceToPoint(Vector(at(100, 100, 20))) < 1e-6
    )

    click(*bore)
    run("Cyclo_Insert")
    fill(Seat="Output flange")
    assert press("OK") == ""
    gearbox = document.Gearbox
    seated = gearbox.getGlobalPlacement()
    assert (*seated.Base, seated.Rotation.multVec(Vector(0, 0, 1)).z) == pytest.approx((*at(0, 0, 20), -1))
    run("Cyclo_Cycle")
    fill_cycle(("Run", "2 s", "1500 rpm", "100 Nm"), ("Rest", "3 s", "0", "0"))
    assert press("OK") == ""

    if root.TypeId == "Assembly::AssemblyObject":
        click(root, "Gearbox.")
        command("Assembly", "ToggleGrounded")
        fix(rim(root, "Gearbox.", 65, at(0, 0, 20)), bore)
    else:
        run("Cyclo_Motion")
        click(*top)
        widget("Carries Add selected").click()
        assert press("OK") == ""

    for pick, name, entries in (
        (top, "Cyclo_PartMass", {"Mass": "20 kg"}),
        (top, "Cyclo_Force", {"Force": "1 kN"}),
        (bore, "Cyclo_Torque", {"Torque": "50 Nm", "DirectionIn": "Normal or axis of the reference"}),
        ((root, bore[1].rpartition("Edge")[0] + corner), "Cyclo_Mass", {"Mass": "10 kg"}),
        (bore, "Cyclo_Marker", {"Limit": "1 mm", "Offset_x": "300 mm"}),
        (top, "Cyclo_Payload", {}),
    ):
        click(*pick)
        run(name)
        fill(**entries)
        assert press("OK") == "", name

    for size, adapter in (("F4CF-DA25", "None"), ("F4CF-DA35", "H50G")):
        gearbox.Size, gearbox.Adapter = size, adapter
        result = only_result(document)
        demands = [result[name].demand for name in ("output_axial", "output_moment", "peak_torque")]
        assert demands == pytest.approx([1000 + 30 * G, 10 * G * math.hypot(0.1, 0.1), 150])
        assert result.verdict == "pass", result.governing
    machine = evaluate(document).machine
    x, y, z = 1000 * machine.markers[0].point_m - at(0, 0, 20)  # a joint may have turned the plate about its bore
    assert (math.hypot(x, y), z, result["deflection"].limit) == pytest.approx((300, 0, 1), abs=1e-6)
    assert Carried(machine, machine.payload).stated_kg == pytest.approx(20)


def test_the_mouse_picks_what_these_tests_pick_and_a_gearbox_is_seated_there(document, tmp_path):
    document.saveAs(str(tmp_path / "machine.FCStd"))
    root, path = link_to_a_file(document, body, tmp_path)
    document.recompute()
    top = face(root, path, at(-85, 85, 20))  # on the left, clear of the panels that lie over the view
    click(*top)
    names = FreeCADGui.Selection.getSelectionEx("", 0)[0].SubElementNames
    assert names[0].startswith("Link.Pocket.;")
    FreeCADGui.Selection.clearSelection()

    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewTop()
    view.fitAll()
    wait(100)
    viewer = view.graphicsView()
    viewport, (x, y) = viewer.viewport(), view.getPointOnViewport(top[2])
    point = QtCore.QPoint(x, viewport.height() - y)
    QTest.mouseMove(viewport, point)
    QTest.mouseClick(viewport, QtCore.Qt.LeftButton, pos=point)
    wait(100)
    assert FreeCADGui.Selection.getSelectionEx("", 0)[0].SubElementNames == names
    run("Cyclo_Insert")
    assert press("OK") == ""
    assert tuple(document.Gearbox.Placement.Base) == pytest.approx(at(0, 0, 20 - 26))


def test_what_is_picked_in_the_tree_takes_a_load_and_a_mass_and_says_that_it_is_no_seat(document, tmp_path):
    document.saveAs(str(tmp_path / "machine.FCStd"))
    root, path = link_to_a_file(document, body, tmp_path)
    document.recompute()
    click(root, path)
    run("Cyclo_Insert")
    assert "not seated" in widget("seating").text()
    assert press("OK") == ""
    picks = {"": (0, 0, 10), "Pocket.": (0, 0, 10), "Pocket.Sketch001.": (0, 0, 20), "Origin.Z_Axis.": (0, 0, 0)}
    for sub, point in picks.items():
        click(root, path + sub)
        run("Cyclo_Mass")
        fill(Mass="10 kg")
        assert press("OK") == "", sub
        wait(100)
        ((_, _, drawn, _),) = document.CycloLoads.Group[-1].ViewObject.Proxy.arrows.drawn
        assert drawn == pytest.approx(at(*point)), sub
        run("Cyclo_PartMass")
        fill(Mass="20 kg")
        assert press("OK") == "", sub
    assert [obj.Part[0] for obj in document.Objects if obj.Name.startswith("PartMass")] == [document.Link]
