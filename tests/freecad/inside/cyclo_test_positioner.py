"""The window's end of test_positioner.py: a designer builds a two-axis positioner, overloads it and resizes it."""

import shutil
from pathlib import Path
from unittest import mock

import FreeCAD
import FreeCADGui
import pytest
from cyclo_test_designer import (
    activate,
    circle,
    click,
    command,
    extrude,
    face,
    fix,
    insert_component,
    new_assembly,
    new_body,
    rectangle,
    rim,
)
from cyclo_test_gui import fill, fill_cycle, press, run, wait, widget
from cyclo_test_support import results
from FreeCAD import Vector
from PySide import QtWidgets


def design(folder):
    """Leave a copy of all files for each stage: built, overloaded and resized."""
    work = Path(folder, "work")
    work.mkdir()
    with mock.patch.object(QtWidgets.QMessageBox, "warning") as warning:
        document = assemble(work, model_parts(work))
        assert verdicts(document) == {"Tilt": "pass", "Turn": "pass"}
        keep(document, "built")

        type_mass(document, "Workpiece", "400 kg")
        assert verdicts(document) == {"Tilt": "fail", "Turn": "fail"}
        keep(document, "overloaded")

        resize(document)
        assert verdicts(document) == {"Tilt": "pass", "Turn": "pass"}
        keep(document, "resized")
    assert not warning.call_args_list


def model_parts(folder):
    """Each part is a body in a file of its own. The tilt axis is X, and the table's is Z."""
    bodies = {}

    def start(name, material="Steel-Generic"):
        bodies[name] = new_body(FreeCAD.newDocument(name), name, material)
        return bodies[name]

    stand = start("Stand")
    extrude(stand, "Pad", rectangle((-150, 700), (-150, 150)), 20, x=-20)
    extrude(stand, "Pad", rectangle((-300, 500), (-300, 300)), 20, z=-720)
    extrude(stand, "Pocket", circle(160), 20, x=0, name="Bore")

    cradle = start("Cradle")
    extrude(cradle, "Pad", rectangle((-90, 60), (-120, 120)), 20, x=0)
    extrude(cradle, "Pad", rectangle((20, 340), (-120, 120)), 20, z=-60)
    extrude(cradle, "Pad", circle(80), 4, x=-4, name="Spigot")
    extrude(cradle, "Pocket", circle(136, 220), 20, z=-40, name="Bore")

    table = start("Table")
    extrude(table, "Pad", circle(360), 20, z=0)
    extrude(table, "Pad", circle(65), 4, z=-4, name="Spigot")
    extrude(table, "Pocket", circle(30, 20), 10, z=20)

    workpiece = start("Workpiece", None)
    extrude(workpiece, "Pad", circle(280), 600, z=0)

    motor = start("Motor", None)
    extrude(motor, "Pad", circle(110), 150, z=-150)

    for name, body in bodies.items():
        body.Document.saveAs(str(folder / f"{name}.FCStd"))
    return bodies


def assemble(folder, bodies):
    document = FreeCAD.newDocument("Positioner")
    document.saveAs(str(folder / "Positioner.FCStd"))
    assembly = new_assembly(document)

    def component(name, where, label=None):
        link = insert_component(bodies[name], where)
        link.Label = label or name
        return f"{link.Name}."

    def gearbox(label, bore, size):
        click(*bore)
        run("Cyclo_Insert")
        fill(Size=size, Adapter="N60G")
        assert press("OK") == ""
        assembly.Group[-1].Label = label
        return f"{assembly.Group[-1].Name}."

    def on(path, diameter, *centre):
        return rim(assembly, path, diameter, centre)

    stand = component("Stand", (0, 0, 0))
    click(assembly, stand)
    command("Assembly", "ToggleGrounded")

    # Each bore is picked where it can be seen: on the side of the part that the gearbox is to drive.
    cradle = component("Cradle", (60, 0, 0))
    tilt = gearbox("Tilt", on(stand, 160, 0, 0, 0), "F4CF-DA35")
    fix(on(stand, 160, -20, 0, 0), on(tilt, 160, -20, 0, 0))
    fix(on(tilt, 80, 8, 0, 0), on(cradle, 80, 60, 0, 0))

    table = component("Table", (228, 0, 30))
    turn = gearbox("Turn", on(cradle, 136, 228, 0, -40), "F4CF-DA25")
    fix(on(cradle, 136, 228, 0, -60), on(turn, 136, 228, 0, -60))
    fix(on(turn, 65, 228, 0, -34), on(table, 65, 228, 0, 30))

    workpiece = component("Workpiece", (248, 0, 100))
    fix(on(table, 30, 248, 0, -14), on(workpiece, 280, 248, 0, 100))
    motor = component("Motor", (228, 0, -300), "Turn motor")
    fix(on(turn, 110, 228, 0, -142), on(motor, 110, 228, 0, -300))
    motor = component("Motor", (-300, 0, 0), "Tilt motor")
    assembly.getSubObject(motor, retType=1).Placement.Rotation = FreeCAD.Rotation(Vector(0, 1, 0), 90)
    fix(on(tilt, 110, -109, 0, 0), on(motor, 110, -300, 0, 0))

    for label, mass in (("Workpiece", "250 kg"), ("Tilt motor", "6 kg"), ("Turn motor", "6 kg")):
        type_mass(document, label, mass)
    for path, moving, resting, degrees in ((tilt, "6 s", "40 s", 110), (turn, "20 s", "26 s", 180)):
        click(assembly, path)
        run("Cyclo_Cycle")
        fill(SpeedAt="Output")
        fill_cycle(("Move", moving, "3 rpm", "30 Nm"), ("Rest", resting, "0", "0"))
        assert press("OK") == ""
        run("Cyclo_Motion")
        fill(Sweep="Range", RangeFromDeg=f"-{degrees} deg", RangeToDeg=f"{degrees} deg")
        assert press("OK") == ""
    assert_stands(document, output_x=8, output_z=-34)
    return document


def type_mass(document, label, mass):
    link = by_label(document, label)
    click(*face(document.Assembly, f"{link.Name}.", link.Placement.Base))
    run("Cyclo_PartMass")
    fill(Mass=mass)
    assert press("OK") == ""


def resize(document):
    for label, size in (("Tilt", "F4CF-DA45"), ("Turn", "F4CF-DA40")):
        by_label(document, label).ViewObject.doubleClicked()
        fill(Size=size)
        assert widget("losses").text() == ""
        assert press("OK") == ""
    assert_stands(document, output_x=10, output_z=-30)

    new_diameters = {"Stand": {"Bore": 186}, "Cradle": {"Spigot": 90, "Bore": 170}, "Table": {"Spigot": 75}}
    for name, diameters in new_diameters.items():
        part = FreeCAD.getDocument(name)
        for sketch, diameter in diameters.items():
            geometry = part.getObject(sketch).Geometry
            geometry[0].Radius = diameter / 2
            part.getObject(sketch).Geometry = geometry
        part.recompute()
        part.save()
    activate(document)
    FreeCADGui.runCommand("Std_Refresh")
    assert_stands(document, output_x=10, output_z=-30)


def assert_stands(document, output_x, output_z):
    """All seven joints hold, and each part is where the two output faces put it."""
    assert [joint.isValid() for joint in document.Assembly.Joints] == [True] * 7
    origins = {
        "Cradle": (output_x, 0, 0),
        "Turn": (output_x + 220, 0, output_z),
        "Table": (output_x + 220, 0, output_z),
        "Workpiece": (output_x + 240, 0, output_z + 20),
    }
    for label, origin in origins.items():
        placement = by_label(document, label).Placement
        assert (*placement.Base, *placement.Rotation.multVec(Vector(0, 0, 1))) == pytest.approx(
            (*origin, 0, 0, 1), abs=1e-4
        ), label
    for label in ("Tilt", "Turn"):
        gearbox, motor = by_label(document, label), by_label(document, f"{label} motor")
        assert gearbox.Shape.distToShape(motor.Shape)[0] < 1e-4, label
        assert gearbox.Shape.Solids[-1].common(motor.Shape).Volume < 1e-3, label


def by_label(document, label):
    (obj,) = document.getObjectsByLabel(label)
    return obj


def verdicts(document):
    FreeCADGui.Selection.clearSelection()
    run("Cyclo_Verify")
    wait()
    found = {label: result.verdict for label, result in results(document).items()}
    assert {label: by_label(document, label).Verdict for label in found} == found
    assert widget("verdict").text().startswith("FAIL" if "fail" in found.values() else "PASS"), widget("detail").text()
    return found


def keep(document, stage):
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewIsometric()
    view.fitAll()
    document.save()
    work = Path(document.FileName).parent
    with mock.patch.object(QtWidgets.QFileDialog, "getSaveFileName", return_value=(str(work / "Positioner.yaml"), "")):
        run("Cyclo_SaveMachine")
    shutil.copytree(work, work.with_name(stage), ignore=shutil.ignore_patterns("*.FCBak"))
