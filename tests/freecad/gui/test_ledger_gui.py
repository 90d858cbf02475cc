"""The ledger in the result panel, the colours by axis, and annotations that cover the rest."""

import FreeCAD
import FreeCADGui
import Mesh
import numpy as np
import pytest
from cyclo_test_designer import activate, extrude, new_body, rectangle
from cyclo_test_gui import click, dock, findings, row, run, select, wait, widget
from cyclo_test_motion import CUBE_KG, LYING, Rig, by_label, cube, stored_state, two_axes
from cyclo_test_support import CYCLE, G, block_at, gearbox_with_cycle, link_to, only_result, placement
from FreeCAD import Vector
from PySide import QtGui, QtWidgets

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import ground
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion, motion_of, parts_of
from cyclo_cad_freecad.objects.part_mass import add_part_mass

COVER = "Annotations Cover the Rest"
PAINTS = {
    "first axis": "#0072b2", "second axis": "#f0e442", "standing": "#a6a6a6", "excluded": "#303030",
    "unaccounted": "#d55e00",
}  # fmt: skip


@pytest.fixture(autouse=True)
def told(monkeypatch):
    said = []
    monkeypatch.setattr(QtWidgets.QMessageBox, "information", lambda parent, title, text: said.append(text))
    return said


def open_ledger():
    run("Cyclo_Verify")
    widget("pages").setCurrentIndex(1)
    wait(20)
    return groups()


def groups():
    table = widget("ledger")
    return {item.text(0): item for item in map(table.topLevelItem, range(table.topLevelItemCount()))}


def members(group):
    return {item.text(0): (item.text(1), item.text(2)) for item in map(group.child, range(group.childCount()))}


def kinds(document):
    return {entry.label: entry.kind for entry in live.current(document).ledger.parts}


def array_of(document, source, places, container=None):
    array = link_to(document, source, "Row", container=container)
    array.ShowElement, array.ElementCount = False, len(places)
    array.PlacementList = places
    return array


def test_the_ledger_shows_every_part_and_load_and_a_click_selects_the_part(document):
    made = Rig(document)
    set_cycle(made.gearbox, CYCLE)
    bought, bare, cable = (
        made.cube(label, (500, 0, z), None) for label, z in (("<b>Bought", 150), ("Bare", 250), ("Cable", 350))
    )
    made.join(made.arm, bought)
    made.join(bought, bare)
    made.cube("Forgotten", (0, 900, 0))
    add_part_mass(bought, 2.1)
    add_motion(made.gearbox, Excludes=[cable])
    add_force(made.gearbox, (made.arm, "Face1"), 200, label="Push: hard", Segments=["Run"])

    found = open_ledger()
    assert list(found) == [
        "Unaccounted for (1)", "Carried by Drive (3)", "Standing still (2)", "Excluded (1)", "Annotated loads (1)",
    ]  # fmt: skip
    assert widget("pages").tabText(1) == "Ledger (1 unaccounted for)"
    carried = found["Carried by Drive (3)"]
    assert (carried.text(1), carried.text(2)) == ("10 kg", "Without 1 not weighed.")
    assert members(carried) == {
        "Arm": ("7.9 kg", "Steel-Generic."),
        "<b>Bought": ("2.1 kg", "typed."),
        "Bare": ("not weighed", "0 to 7.9 kg. It has the default material, so it may be steel."),
    }
    mass, notes = members(found["Unaccounted for (1)"])["Forgotten"]
    assert mass == "not counted" and notes.startswith("0 to 7.9 kg.") and "without a joint" in notes
    assert members(found["Standing still (2)"])["Base"][0] == "not weighed"
    assert members(found["Annotated loads (1)"])["Push: hard"][0] == "200 N"

    assert click(carried.child(2)) == [(made.assembly.Name, f"{bought.Name}.")]
    document.removeObject(cable.Name)
    wait(20)
    assert not widget("ledger").isEnabled()


def test_a_thousand_rows_are_made_only_when_they_are_shown(document):
    gearbox, screw = gearbox_with_cycle(document), block_at(document, 0, 0, -900, name="Screw")
    array = array_of(document, screw, [placement(30 * (n % 40), 30 * (n // 40), 100) for n in range(1000)])
    add_part_mass(array, 0.02)
    add_motion(gearbox, Carries=[array])
    run("Cyclo_Verify")
    assert not any("1000" in title for title in groups())
    (group,) = (item for title, item in open_ledger().items() if title.startswith("Carried"))
    assert group.text(0).endswith("(1000)") and group.childCount() == 0
    group.setExpanded(True)
    (last,) = (item for item in map(group.child, range(1000)) if item.text(0).endswith("[1000]"))
    assert click(last) == [("Row", "999.")]


def paint_at(path, *points_mm):
    """Return the paint that the view shows at each point, or None. Light changes a colour's brightness a little."""
    view = FreeCADGui.ActiveDocument.ActiveView
    view.saveImage(str(path), *view.getSize(), "White")
    picture, found = QtGui.QImage(str(path)), []
    for point in points_mm:
        x, y = view.getPointOnViewport(Vector(*point))
        seen = max((picture.pixelColor(x + step, picture.height() - y).getRgb()[:3] for step in range(-6, 7)), key=sum)
        paints = {name: np.array(QtGui.QColor(colour).getRgb()[:3]) for name, colour in PAINTS.items()}
        near = (
            name
            for name, rgb in paints.items()
            if min(abs(rgb * k - seen).max() for k in np.arange(0.7, 1.2, 0.02)) < 8
        )
        found.append(next(near, None))
    return found


def is_coloured():
    return any(
        at.getName() == "CycloAxisColours" for at in FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren()
    )


def test_links_to_one_source_are_coloured_each_by_its_own_axis_and_nothing_is_changed(document, tmp_path):
    made = two_axes(document, placement(z=200), (300, 0, 50))
    source = block_at(document, 0, 0, 0)
    source.Length = source.Width = 100
    source.Visibility = False
    source.ViewObject.ShapeColor = (1.0, 0.0, 1.0)
    spots = [(-400, y, 600) for y in (-300, -100, 100, 300)]
    first, second, left_out, _ = (
        link_to(document, source, where=placement(*at), container=made.assembly) for at in spots
    )
    mesh = document.addObject("Mesh::Feature", "Scan")
    mesh.Mesh, mesh.Placement = Mesh.createBox(100, 100, 100), placement(300, 300, 600)
    add_motion(made.gearbox, Carries=[first], Excludes=[left_out])
    add_motion(made.upper, Carries=[second, mesh])
    live.current(document)
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewTop()
    view.fitAll()
    wait()
    document.saveAs(str(tmp_path / "machine.FCStd"))
    FreeCADGui.ActiveDocument.Modified = False
    before = stored_state(document), document.UndoCount
    points = [*((x + 50, y + 50, z) for x, y, z in spots), (300, 300, 650), (20, -320, 0)]

    run("Cyclo_AxisColours")
    picture = tmp_path / "view.png"
    assert paint_at(picture, *points) == [
        "first axis",
        "second axis",
        "excluded",
        "unaccounted",
        "second axis",
        "standing",
    ]
    select(second)
    assert paint_at(picture, *points[:2]) == ["first axis", None]
    FreeCADGui.Selection.clearSelection()
    wait()
    assert paint_at(picture, points[1]) == ["second axis"]
    assert (stored_state(document), document.UndoCount) == before and not FreeCADGui.ActiveDocument.Modified

    run("Cyclo_AxisColours")
    assert not is_coloured()
    run("Cyclo_AxisColours")
    assert is_coloured()
    source.Height = 30
    assert not is_coloured()


def test_one_click_covers_parts_behind_links_in_arrays_and_in_other_files(document, tmp_path, told):
    other = FreeCAD.newDocument("Other")
    body = new_body(other, "Guard", None)
    extrude(body, "Pad", rectangle((0, 900), (-100, 100)), 200, z=0)
    holder = other.addObject("App::Part", "Holder")
    holder.addObject(body)
    other.recompute()
    other.saveAs(str(tmp_path / "other.FCStd"))
    activate(document)
    document.saveAs(str(tmp_path / "machine.FCStd"))
    made = Rig(document, LYING)
    set_cycle(made.gearbox, CYCLE)
    link_to(document, body, "Single", placement(0, 500), made.assembly)
    link_to(document, holder, "Packed", placement(0, 900), made.assembly)
    array_of(document, body, [placement(0, 1300), placement(0, 1700)], made.assembly)
    unfolded = array_of(document, body, [placement(0, 2100), placement(0, 2500)], made.assembly)
    unfolded.ShowElement = True
    made.join(made.arm, made.cube("Bare", (500, 0, 150), None))
    add_part_mass(made.cube("Sensor", (0, 400, 50), None), 0.2)
    add_mass(made.gearbox, (made.arm, "Face6"), 10)
    run("Cyclo_Verify")
    before, steps = kinds(document), document.UndoCount
    wait(20)
    assert widget("verdict").text().startswith("INCONCLUSIVE") and COVER in findings()
    click(row("findings", "7 parts have no joint"))
    assert widget(COVER).isVisible()

    widget(COVER).click()
    wait()
    after = kinds(document)
    excluded = [label for label, kind in after.items() if kind == "excluded"]
    assert len(excluded) == 7 and (after["Arm"], after["Sensor"]) == ("carried", "unaccounted")
    assert all(label in told[0] for label in excluded) and "as it has a part mass" in told[0] and "Sensor" in told[0]
    result = only_result(document)
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(100 + (CUBE_KG + 10) * G * 0.5))
    click(row("findings", "1 part has no joint"))
    assert not dock().findChild(QtWidgets.QPushButton, COVER) and document.UndoCount == steps + 1

    document.undo()
    assert motion_of(made.gearbox) is None and kinds(document) == before
    document.redo()
    link_to(document, body, "Later", placement(0, 2900), made.assembly)
    assert kinds(document)["Later"] == "unaccounted"
    run("Cyclo_Cover")
    assert kinds(document) == after | {"Later": "excluded"}


def test_nothing_is_covered_without_a_load_or_for_a_further_axis_that_has_none(document, messages, told):
    made = two_axes(document, placement(z=200), (300, 0, 50))
    made.join(made.hand, made.cube("Gripper", (300, 0, 350), None))
    select(made.gearbox)
    run("Cyclo_Cover")
    assert "has no steady load on its output" in messages.pop()
    add_mass(made.gearbox, (made.arm, "Face1"), 5)
    run("Cyclo_Cover")
    assert "which has no annotated load" in messages.pop() and motion_of(made.gearbox) is None
    add_mass(made.upper, (made.hand, "Face1"), 5)
    run("Cyclo_Cover")
    assert "Gripper" in told[0] and "Upper" in told[0] and kinds(document)["Gripper"] == "excluded"


def test_nothing_is_covered_if_that_would_hide_a_slider(document, messages):
    made = Rig(document, centre=(0, 0, 50))
    slide = made.cube("Slide", (0, 0, 150), None)
    made.join(made.arm, slide, "Slider")
    add_force(made.gearbox, (slide, "Face1"), 50)
    run("Cyclo_Cover")
    assert "would hide this" in messages.pop() and motion_of(made.gearbox) is None


def test_nothing_is_covered_if_a_weighed_part_would_go_with_it(document, messages):
    made = Rig(document)
    holder = made.assembly.newObject("App::Part", "Holder")
    cube(holder, "Jaw", (0, 900, 0))
    motion = add_motion(made.gearbox, Carries=[link_to(document, holder, "Copy", placement(500), made.assembly)])
    add_mass(made.gearbox, (made.arm, "Face1"), 5)
    run("Cyclo_Cover")
    assert "would also leave out &#x27;Copy / Jaw" in messages.pop() and not motion.Excludes


def test_a_motion_keeps_its_moves_and_its_list_when_parts_are_covered(document, told):
    made = Rig(document)
    made.join(made.arm, made.cube("Bare", (500, 0, 150), None))
    motion = add_motion(made.gearbox, [MoveRow("Index", 90, 2, 2)], Excludes=[made.cube("Cable", (0, 900, 0))])
    add_mass(made.gearbox, (made.arm, "Face1"), 5)
    run("Cyclo_Cover")
    assert parts_of(motion, "Excludes") == [(by_label(document, "Cable"), ""), (by_label(document, "Bare"), "")]
    assert only_result(document).case.basis == "dynamic"


def test_a_motion_in_another_file_is_neither_changed_nor_replaced(document, tmp_path, messages):
    other = FreeCAD.newDocument("Other")
    source = gearbox_with_cycle(other)
    motion = add_motion(source, Sweep="As drawn")
    other.recompute()
    other.saveAs(str(tmp_path / "other.FCStd"))
    activate(document)
    document.saveAs(str(tmp_path / "machine.FCStd"))
    gearbox = link_to(document, source)
    add_force(gearbox, (block_at(document, 300, 0, 50), "Face6"), 100)
    run("Cyclo_Cover")
    assert "Use this command there" in messages.pop()
    assert motion_of(gearbox) is None and not motion.Excludes


def test_without_joints_a_part_that_is_later_put_on_a_covered_one_is_in_doubt(document):
    gearbox, arm = gearbox_with_cycle(document), block_at(document, -30, 0, 10, name="Arm")
    arm.Length = 900
    add_force(gearbox, (arm, "Face2"), 50)
    run("Cyclo_Cover")
    assert kinds(document)["Arm"] == "excluded" and only_result(document).verdict == "pass"
    gripper = block_at(document, 700, 0, 30, name="Gripper")
    gripper.Length = gripper.Width = gripper.Height = 400
    assert kinds(document)["Gripper"] == "unaccounted" and only_result(document).verdict == "inconclusive"


@pytest.mark.parametrize("is_rigid", [True, False])
def test_the_parts_of_a_sub_assembly_are_covered_and_selected(document, is_rigid):
    made, inner = Rig(document), add_assembly(document)
    set_cycle(made.gearbox, CYCLE)
    ground(inner, cube(inner, "Jaw", (0, 900, 0), material=None))
    link = made.assembly.newObject("Assembly::AssemblyLink", "Tool")
    link.LinkedObject, link.Rigid = inner, is_rigid
    document.recompute()
    (jaw,) = (member for member in link.Group if member.TypeId == "App::Link")
    (link if is_rigid else jaw).Placement = placement(2000, 0, 500)
    add_mass(made.gearbox, (made.arm, "Face1"), 5)
    (label,) = (label for label, kind in kinds(document).items() if kind == "unaccounted")
    run("Cyclo_Cover")
    (selected,) = click(open_ledger()["Excluded (1)"].child(0))
    assert kinds(document)[label] == "excluded" and selected == (made.assembly.Name, f"Tool.{jaw.Name}.")
