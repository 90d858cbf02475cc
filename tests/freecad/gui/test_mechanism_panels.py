"""Springs and the settings of joints, entered in FreeCAD's real window."""

import math
from pathlib import Path

import FreeCAD
import FreeCADGui
import JointObject
import pytest
from cyclo_test_designer import circle, click, extrude, insert_component, new_assembly, new_body, rectangle, rim
from cyclo_test_gui import fill, press, rows, run, select, wait, widget
from cyclo_test_motion import CUBE_KGM2, WEIGHT_NM, by_label
from cyclo_test_stored import BOTTOM, RING_KGM2, SWING, SWING_RAD_S2, TOP, lever, ring, with_everything, with_slide
from cyclo_test_support import link_to, only_result, placement
from pivy import coin

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import objects_of
from cyclo_cad_freecad.document.windowless import attach_late
from cyclo_cad_freecad.examples.jointing import ground
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, settings_for
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import add_motion, motion_of
from cyclo_cad_freecad.objects.spring import GAS, add_spring

DRAWN_MM = math.hypot(500, 400)


def built(document, build):
    with live.paused():
        made = build(document)
    document.recompute()
    return made


def type_move(*texts):
    widget("Add move").click()
    table = widget("Moves")
    for column, text in enumerate(texts):
        table.item(table.currentRow(), column).setText(text)


def edit(obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    wait(20)


def overlay(name):
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    return next((node for node in graph.getChildren() if node.getName() == name), None)


def select_ends(*ends):
    FreeCADGui.Selection.clearSelection()
    for obj, sub in ends:
        FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, sub)


def test_a_spring_is_typed_in_by_its_free_length_and_balances_the_arm(document, messages):
    made = built(document, lever)
    add_motion(made.gearbox, Sweep="As drawn")
    select(made.arm, TOP)
    run("Cyclo_Spring")
    assert "two ends" in messages.pop()

    select_ends((made.arm, ""), (made.post, ""))
    run("Cyclo_Spring")
    fill(Force="-100 N")
    assert "whether it pulls or pushes" in press("OK")
    fill(Kind="Tension spring: pulls")
    assert "Rate: the value is missing" in press("OK")
    fill(Rate="0.1 N/mm")
    assert "cannot be negative" in press("OK")
    fill(Given="Free length", AtLength="700 mm")
    assert "cannot pull as a tension spring does" in press("OK")
    fill(AtLength="0.5 m")
    widget("AtLength").editingFinished.emit()
    pull = 0.1 * (DRAWN_MM - 500)
    assert widget("AboutSpring").text() == "As drawn it is 640.3 mm long, and pulls with 14.03 N."
    assert press("OK") == ""
    assert only_result(document)["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM - pull * 400 / DRAWN_MM * 0.5)

    (spring,) = objects_of(document, "Spring")
    edit(spring)
    assert [widget(name).text() for name in ("AtLength", "Rate")] == ["500 mm", "0.1 N/mm"]
    assert widget("Given").currentText() == "Free length"
    fill(Kind="Gas spring: pushes", Given="Force as drawn", Force="40 N")
    assert press("OK") == ""
    assert only_result(document)["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM + 40 * 400 / DRAWN_MM * 0.5)
    document.undo()
    assert spring.Kind == "Tension spring"
    document.undo()
    assert not objects_of(document, "Spring")


def test_a_spring_follows_its_parts_and_a_lost_end_is_marked_and_picked_again(document):
    made = built(document, lambda document: with_slide(ring(document)))
    spring = add_spring((made.base, TOP), (made.carriage, BOTTOM), GAS, 80, 0.2)
    made.carriage.Placement.Base.z += 50
    document.recompute()
    wait()
    view = spring.ViewObject.Proxy
    ((is_gas, caption, first, second),) = view.coils.drawn
    assert (is_gas, caption) == (True, "Gas spring: pushes with 70 N")
    assert (*first, *second) == pytest.approx((0, -300, -50, 0, -300, 150))
    bounds = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
    bounds.apply(view.coils.node)
    assert bounds.getBoundingBox().getMax().getValue()[2] == pytest.approx(150, abs=10)

    document.removeObject(made.carriage.Name)
    wait()
    assert view.lost and not view.coils.drawn
    edit(spring)
    assert widget("Second").text() == "lost" and "Second end is empty" in press("OK")
    select(made.pedestal, TOP)
    widget("Second Use selection").click()
    assert press("OK") == ""
    wait()
    assert not view.lost and view.coils.drawn[0].second_mm == pytest.approx((450, 0, 0))


def test_the_spring_of_a_linked_document_is_drawn_in_each_place(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    made = built(unit, lever)
    add_spring(made.arm, made.post, GAS, 80)
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Line.FCStd"))
    FreeCAD.setActiveDocument(document.Name)
    FreeCADGui.setActiveDocument(document.Name)
    links = [link_to(document, made.assembly, "Unit", placement(y=y)) for y in (0, 2000)]
    document.recompute()
    wait()
    assert overlay("CycloLinkedSprings").getNumChildren() == 2
    for link in links:
        document.removeObject(link.Name)
    wait()
    assert overlay("CycloLinkedSprings") is None


def test_moves_at_the_ring_and_its_stage_are_typed_in_and_reach_the_gearbox(document):
    made = built(document, ring)
    select(made.bearing)
    run("Cyclo_Motion")
    about = widget("AboutJoint").text()
    assert "'Ring' turns right-handed about +Z against 'Pedestal'. As drawn it is at 0 deg" in about
    assert overlay("CycloPositiveWay") is not None
    type_move("Out", "90 deg", "12 s", "8 s")
    type_move("Back", "-90 deg", "12 s", "8 s")
    fill(FrictionTorque="200 Nm")
    assert press("OK") == "" and overlay("CycloPositiveWay") is None

    select(made.mesh)
    run("Cyclo_Motion")
    assert "pitch radii of 50 mm and 400 mm" in widget("AboutJoint").text()
    fill(EfficiencyPercent="0.9 %")
    assert "such as 90" in press("OK")
    fill(EfficiencyPercent="90 %")
    select(made.ring, "Face1")
    widget("Use selection").click()
    assert press("OK") == ""

    select(made.gearbox)
    run("Cyclo_Verify")
    wait()
    peak = (RING_KGM2 * SWING_RAD_S2 + 200) / 8 / 0.9 + CUBE_KGM2 * 8 * SWING_RAD_S2
    assert widget("peak_torque plot").lines[0][:, 1].max() == pytest.approx(peak)
    assert widget("max_speed plot").lines[0][:, 1].max() == pytest.approx(90 / 8 / 6 * 8 * 119)
    for row in range(widget("checks").topLevelItemCount()):
        widget("checks").setCurrentItem(widget("checks").topLevelItem(row))
    widget("pages").setCurrentIndex(1)
    wait(20)
    assert rows("ledger")["Moved by Drive through the gear stage 'Mesh' (1)"][0] == "397.1 kg"
    stages = widget("ledger").topLevelItem(list(rows("ledger")).index("Stages (1)"))
    assert stages.child(0).text(2).startswith("Pitch radii 50 and 400 mm; efficiency 0.9.")
    widget("pages").setCurrentIndex(0)


def test_the_gearboxs_dialogs_know_the_moves_of_the_joint_that_it_drives(document):
    made = built(document, ring)
    moves = add_joint_motion(made.bearing, SWING)
    load = add_force(made.gearbox, (made.ring, "Face2"), 100, Segments=["Out"])
    document.recompute()
    wait()
    edit(load)
    assert [widget("Segments").item(row).text() for row in range(widget("Segments").count())] == ["Out", "Back"]
    press("Cancel")
    edit(moves)
    widget("Moves").item(0, 0).setText("Swing")
    assert press("OK") == "" and load.Segments == ["Swing"]

    wait()
    select(made.gearbox)
    run("Cyclo_Motion")
    assert "As 'Slewing bearing' moves" in widget("LedBy").text()
    fill(SharePercent="60 %", Simulation="Ignore")
    assert press("OK") == ""
    motion = motion_of(made.gearbox)
    assert (motion.SharePercent, motion.Simulation, motion.CycloFormat) == (60, "Ignore", 5)
    document.undo()

    select(made.gearbox)
    run("Cyclo_Browse")
    widget("SameRatio").setChecked(True)
    assert "F4CF-DA25-119" in rows("candidates")
    assert press("Cancel") == ""


def test_a_slide_takes_millimetres_and_newtons_and_cancel_leaves_nothing(document, messages):
    made = built(document, lambda document: with_slide(ring(document)))
    select(made.mount)
    run("Cyclo_Motion")
    assert "Fixed joint, which has no settings" in messages.pop()
    for button in ("Cancel", "OK"):
        assert settings_for(made.track) is None
        select(made.track)
        run("Cyclo_Motion")
        assert "'Carriage' slides along +Z against 'Base'. As drawn it is at 150 mm" in widget("AboutJoint").text()
        type_move("Up", "90 deg", "3 s", "", "", "", "2 kN")
        assert "Row 1, Distance" in press("OK")
        widget("Moves").item(0, 1).setText("0.6 m")
        fill(StartPosition="0 mm", Sweep="Range", RangeTo="800 mm", StopTime="100 ms", FrictionForce="20 N")
        assert press(button) == "" and overlay("CycloPositiveWay") is None
    obj = settings_for(made.track)
    assert (obj.Move1Distance.Value, obj.Move1ProcessForce.Value, obj.RangeTo.Value) == (600, 2e6, 800)
    edit(obj)
    assert (widget("StartPosition").text(), obj.StartsAsDrawn) == ("0 mm", False)
    press("Cancel")


def test_settings_whose_joint_is_deleted_are_marked_and_given_to_another(document):
    made = built(document, with_everything)
    moves, name = settings_for(made.bearing), made.bearing.Name
    other = document.copyObject(made.bearing)
    by_label(document, "Joints").addObject(other)
    document.removeObject(name)
    document.recompute()
    wait()
    assert moves.ViewObject.Proxy.lost
    edit(moves)
    assert "has been deleted" in press("OK")
    select(made.track)
    widget("Use selected joint").click()
    assert "Select a joint of the type Revolute" in widget("message").text()
    select(other)
    widget("Use selected joint").click()
    assert press("OK") == ""
    wait()
    assert moves.Joint is other and moves.Move2AngleDeg == -90 and not moves.ViewObject.Proxy.lost


def test_a_document_that_was_saved_without_a_window_opens_unmodified_with_its_spring():
    document = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "format-5.FCStd"))
    wait()
    view = document.Spring.ViewObject
    assert view.Visibility and [coil.caption for coil in view.Proxy.coils.drawn] == ["Gas spring: pushes with 80 N"]
    assert not FreeCADGui.getDocument(document.Name).Modified
    edit(document.CycloStage)
    assert widget("EfficiencyPercent").text() == "90 %"
    press("Cancel")


def test_a_joint_of_a_sub_assembly_keeps_its_settings_in_its_own_file(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    made = built(unit, ring)
    for joint in filter(is_joint, unit.Objects):
        attach_late(joint.ViewObject, JointObject.ViewProviderJoint)
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Line.FCStd"))
    line = new_assembly(document)
    link = line.newObject("Assembly::AssemblyLink", "Unit")
    link.LinkedObject = made.assembly
    document.recompute()
    link.Rigid = False
    document.recompute()
    ground(line, next(at for at in link.Group if at.getLinkedObject(True) is made.base))
    copy = next(at for at in document.Objects if getattr(at, "JointType", "") == "Revolute")
    for button in ("Cancel", "OK"):
        assert settings_for(made.bearing) is None
        select(copy)
        run("Cyclo_Motion")
        type_move("Out", "90 deg", "12 s", "8 s")
        assert press(button) == ""
    assert settings_for(made.bearing).Move1AngleDeg == 90 and FreeCADGui.getDocument(unit.Name).Modified
    peak = RING_KGM2 * SWING_RAD_S2 / 8 + CUBE_KGM2 * 8 * SWING_RAD_S2
    assert only_result(document)["peak_torque"].demand == pytest.approx(peak)


def test_a_spring_between_the_bores_of_linked_bodies_follows_an_edit_of_one(document):
    bodies = []
    for label in ("Frame", "Lever"):
        bodies.append(body := new_body(document, label))
        extrude(body, "Pad", rectangle((0, 200), (0, 40)) + circle(12, 180, 20), 10, z=0)
    assembly = new_assembly(document)
    frame, arm = (insert_component(body, (0, y, 0)) for body, y in zip(bodies, (0, 300), strict=True))
    click(*rim(assembly, f"{frame.Name}.", 12, (180, 20, 10)))
    click(*rim(assembly, f"{arm.Name}.", 12, (180, 320, 10)), add=True)
    run("Cyclo_Spring")
    fill(Kind="Tension spring: pulls", Force="0.2 kN", Rate="2 N/mm")
    assert press("OK") == ""
    bodies[1].Tip.Length = 410
    document.recompute()
    wait()
    (coil,) = objects_of(document, "Spring")[0].ViewObject.Proxy.coils.drawn
    assert (coil.caption, coil.second_mm) == ("Spring: pulls with 600 N", pytest.approx((180, 320, 410)))
