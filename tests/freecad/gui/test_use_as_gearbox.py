"""Use as Gearbox in the real window."""

import FreeCADGui
import Part
from cyclo_test_gui import fill, press, rows, run, select, wait, widget
from cyclo_test_imported import (
    ASKEW,
    DA35,
    Jointed,
    arm_shape,
    baked,
    face_at,
    feature,
    fused,
    group,
    makers_solids,
    plate_shape,
    ring,
    use,
)
from cyclo_test_support import CYCLE, only_result, open_items, placement
from FreeCAD import Vector
from PySide import QtCore
from pytest import approx

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import add_joint, ground, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import add_motion


def type_code(text):
    fill(Designation=text)
    widget("Designation").editingFinished.emit()
    wait(20)
    return widget("message").text() if widget("message").isVisibleTo(widget("message").parent()) else ""


def contents(document):
    names = ("Label", "CycloFormat", "Imported", "DimensionOverrides", "Carries", "Excludes", "Visibility")
    values = {obj.Name: [*(getattr(obj, at, None) for at in names), set(obj.InList)] for obj in document.Objects}
    shapes = {obj.Name: (obj.ShapeMaterial.Name, len(obj.Shape.Faces)) for obj in document.findObjects("Part::Feature")}
    return values, shapes


def test_a_model_of_ours_that_stood_in_hands_over_its_cycle_and_the_thrust_fails(document):
    """The arm turns on the maker's solid, and our hidden model lies in the same place."""
    assembly, frame = add_assembly(document), placement(79, axis=(0, 1, 0), degrees=90)
    maker = feature(document, "Maker_STEP", Part.makeCompound(makers_solids(frame)), assembly)
    arm = add_part(assembly, "Arm", baked(arm_shape(), frame))
    ours = place_gearbox(assembly, DA35, "Axis 2", frame)
    set_cycle(ours, CYCLE)
    for part in (maker, ours):
        ground(assembly, part)
    add_joint(assembly, "Revolute", (maker, face_at(maker, frame, 0, 57)), (arm, "Face5"))
    add_motion(ours, Carries=[arm], Excludes=[maker])
    ours.Visibility = False
    assert "run Use as Gearbox" in " ".join(only_result(document).notes)
    before, undos = contents(document), document.UndoCount

    for button in ("Cancel", "OK"):
        select(assembly, f"{maker.Name}.Face1")
        run("Cyclo_UseAsGearbox")
        assert (widget("Designation").text(), widget("TakesOver").currentText()) == (DA35, "Axis 2")
        assert press(button) == ""
        assert (contents(document) == before) == (button == "Cancel")
    wait()
    assert (ours.Imported, ours.Label, ours.Verdict, document.UndoCount) == (maker, "Axis 2", "pass", undos + 1)
    document.undo()
    assert contents(document) == before
    document.redo()

    select(assembly, "Arm.Face6")
    run("Cyclo_Force")
    fill(Force="20 kN", DirectionIn="Normal or axis of the reference")
    assert press("OK") == ""
    run("Cyclo_Verify")
    wait()
    allowed_n = find_gearbox(DA35).facts.number("axial_pull_n").value
    assert (ours.Verdict, only_result(document)["output_axial"].utilisation) == ("fail", approx(20000 / allowed_n))
    ours.OutputSupported = True
    assert only_result(document)["output_axial"].utilisation == approx(20000 / allowed_n)


def test_a_click_on_one_solid_means_its_group_and_a_wrong_type_code_is_refused(document):
    maker = group(document, "Maker", makers_solids(ASKEW))
    for label, shape in (("Arm", arm_shape()), ("Tool", Part.makeBox(50, 50, 50, Vector(400, 0, 20)))):
        feature(document, label, baked(shape, ASKEW))
    document.recompute()
    before = contents(document)
    select(maker, f"{maker.Group[0].Name}.Face1")
    run("Cyclo_UseAsGearbox")
    assert (widget("Geometry").currentText(), widget("Designation").text()) == ("Maker", "F4CF-DA35-")
    assert "the ratio is missing" in press("OK")
    assert "It matches F4CF-DA35" in type_code("F4CF-DA25-119") and "It matches F4CF-DA35" in press("OK")
    assert type_code(DA35) == ""
    widget("Carried").topLevelItem(1).setCheckState(0, QtCore.Qt.Unchecked)
    fill(Material="Steel-Generic")
    assert press("OK") == ""
    assert [obj.Label for obj, _ in document.Motion.Carries] == ["Arm"]
    assert [obj.Label for obj in document.findObjects("Part::Feature") if obj.ShapeMaterial.Name != "Default"] == [
        "Arm"
    ]
    document.undo()
    assert contents(document) == before


def test_a_cyclo_6000_takes_its_output_face_and_its_sides_from_the_user(document):
    assembly = add_assembly(document)
    body = Part.makeCylinder(140, 300, Vector(0, 0, -310)).fuse(
        [Part.makeCylinder(45, 10, Vector(0, 0, -10)), Part.makeCylinder(30, 90)]
    )
    maker = feature(document, "CHH-6165-29", baked(body.removeSplitter(), ASKEW), assembly)
    hub = add_part(assembly, "Hub", baked(ring(30, 120, 30, 80), ASKEW))
    base = add_part(assembly, "Base", baked(Part.makeBox(400, 400, 20, Vector(-200, -200, -330)), ASKEW))
    document.recompute()
    ground(assembly, base)
    add_joint(assembly, "Fixed", (maker, face_at(maker, ASKEW, -310, 50)), (base, "Face6"))
    add_joint(assembly, "Fixed", (maker, face_at(maker, ASKEW, 90, 10)), (hub, "Face1"))
    document.recompute()
    run("Cyclo_UseAsGearbox")
    assert "Select its output face" in press("OK")
    select(assembly, f"{maker.Name}.{face_at(maker, ASKEW, 0, 40)}")
    widget("OutputFace").click()
    assert "not compared with the catalogue" in widget("found").text()
    assert press("OK") == ""
    assert "does not say which side" in open_items(only_result(document))
    frame = live.current(document).gearboxes[0].instance.matrix
    assert [*frame[:3, 3], *frame[:3, 2]] == approx([*ASKEW.Base, *ASKEW.Rotation.multVec(Vector(0, 0, 1))])

    document.Gearbox.ViewObject.doubleClicked()
    select(assembly, f"{maker.Name}.{face_at(maker, ASKEW, -310, 50)}")
    widget("Housing").click()
    assert press("OK") == ""
    result = only_result(document)
    assert "which side" not in open_items(result) and "not compared" in " ".join(result.notes)
    assert result.case.output_load.distance_mm[0] == approx(55)


def test_a_side_that_the_user_sets_is_kept_and_counts(document):
    made = Jointed(document, "App::Part")
    gearbox = use(made.maker)
    for side, verdict in (("unknown", "inconclusive"), ("output", "pass")):
        gearbox.ViewObject.doubleClicked()
        if side == "output":
            assert widget("Side1").currentText() == "unknown"
            widget("RestIsHousing").click()
        else:
            fill(Side1=side)
        wait(20)
        assert press("OK") == ""
        wait()
        assert gearbox.Verdict == verdict


def test_when_the_other_side_stands_still_the_old_list_is_shown_unticked_and_goes(document):
    for label, shape in (("Arm", arm_shape()), ("Plate", plate_shape())):
        feature(document, label, shape)
    gearbox = use(group(document, "Maker", makers_solids()))
    gearbox.ViewObject.doubleClicked()
    fill(FixedMember="Flange")
    assert rows("Carried") == {"Plate": ["touches the housing"], "Arm": ["is listed, but touches the output"]}
    assert press("OK") == ""
    assert [obj.Label for obj, _ in document.Motion.Carries] == ["Plate"]


def test_the_other_commands_take_it_as_a_gearbox(document):
    made = Jointed(document, "fused")
    gearbox = use(made.maker)
    select(made.assembly, f"{made.maker.Name}.{made.output}")
    run("Cyclo_Force")
    fill(Force="1 kN")
    assert press("OK") == "" and document.Force.Gearbox[0] is gearbox
    for command in ("Cyclo_AxisColours", "Cyclo_AxisColours", "Cyclo_WorstPose", "Cyclo_WorstPose"):
        run(command)
    run("Cyclo_Browse")
    table = widget("candidates")
    table.setCurrentItem(table.findItems("F4CF-DA45", QtCore.Qt.MatchStartsWith)[0])
    assert "only its ratio can change" in widget("message").text()
    press("Cancel")
    assert gearbox.Designation == DA35


def test_what_cannot_be_a_gearbox_is_refused(document, messages):
    surface = feature(document, "Skin", Part.makeShell(fused().Faces[:5]))
    ours = place_gearbox(add_assembly(document), DA35, "Ours", placement(900))
    add_force(ours, (ours, "Face1"), 100)
    double = feature(document, "Double", Part.makeCompound(makers_solids(placement(900))))
    document.recompute()
    for obj, message in ((None, "No gearbox was recognised"), (ours, "of this workbench already")):
        select(obj) if obj else FreeCADGui.Selection.clearSelection()
        run("Cyclo_UseAsGearbox")
        assert message in messages.pop()
    for obj, message in ((surface, "it has no solid"), (double, "these refer to it: 'Force'")):
        select(obj)
        run("Cyclo_UseAsGearbox")
        type_code(DA35)
        assert message in press("OK")
        press("Cancel")
    assert not ours.Shape.isNull() and len(document.findObjects("Part::FeaturePython")) == 1
