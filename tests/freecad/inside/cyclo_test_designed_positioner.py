"""The window's end of test_designed_positioner.py. No dimension of a gearbox is typed, and none picks anything."""

import shutil
from pathlib import Path
from unittest import mock

import FreeCAD
import FreeCADGui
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
from cyclo_test_positioner import by_label, type_mass, verdicts
from FreeCAD import Vector
from PySide import QtWidgets

PASS = {"Tilt": "pass", "Turn": "pass"}
MOTOR = {
    "Model": "Made-up servo", "Mass": "6 kg", "RatedTorque": "15 Nm", "PeakTorque": "24 Nm", "MaxSpeedRpm": "3000 rpm",
    "InertiaKgCm2": "12 kg cm2", "ShaftDiameter": "22 mm", "ShaftLength": "55 mm", "Spigot": "110 mm",
    "BoltCircle": "145 mm", "FlangeSize": "130 mm", "FlangeThickness": "12 mm", "BodyLength": "150 mm",
}  # fmt: skip


def design(folder):
    """Leave a copy of all files as built, and one after the change of size."""
    work = Path(folder, "work")
    work.mkdir()
    with mock.patch.object(QtWidgets.QMessageBox, "warning") as warning:
        document = assemble(work, model_blanks(work))
        assert verdicts(document) == PASS
        keep(document, "built")

        type_mass(document, "Workpiece", "500 kg")
        assert verdicts(document) == {"Tilt": "fail", "Turn": "fail"}
        try_a_size_and_take_it_back(document)
        choose_both_sizes_in_one_cell(document, "F4CF-DA45")
        assert verdicts(document) == PASS
        keep(document, "resized")
    assert not warning.call_args_list


def model_blanks(folder):
    bodies = {}

    def start(name, material="Steel-Generic"):
        bodies[name] = new_body(FreeCAD.newDocument(name), name, material)
        return bodies[name]

    stand = start("Stand")
    extrude(stand, "Pad", rectangle((-150, 700), (-150, 150)), 20, x=-20)
    extrude(stand, "Pad", rectangle((-300, 500), (-300, 300)), 20, z=-720)
    cradle = start("Cradle")
    extrude(cradle, "Pad", rectangle((-90, 110), (-130, 130)), 20, x=0)
    extrude(cradle, "Pad", rectangle((20, 360), (-130, 130)), 20, z=-110)
    table = start("Table")
    extrude(table, "Pad", circle(360), 20, z=0)
    extrude(table, "Pad", circle(60), 20, z=20)  # it lifts the workpiece over the screws' heads
    extrude(start("Workpiece", None), "Pad", circle(280), 600, z=0)
    for name, body in bodies.items():
        body.Document.saveAs(str(folder / f"{name}.FCStd"))
    return bodies


def assemble(folder, bodies):
    document = FreeCAD.newDocument("Positioner")
    document.saveAs(str(folder / "Positioner.FCStd"))
    assembly = new_assembly(document)

    def component(name, x):
        link = insert_component(bodies[name], (x, 0, 0))
        link.Label = name
        return f"{link.Name}."

    stand, cradle, workpiece = component("Stand", 0), component("Cradle", 1000), component("Workpiece", 2000)
    click(assembly, stand)
    command("Assembly", "ToggleGrounded")
    for label, size in (("Tilt", "F4CF-DA35"), ("Turn", "F4CF-DA25")):
        FreeCADGui.Selection.clearSelection()
        run("Cyclo_Insert")
        fill(Size=size)
        assert press("OK") == ""
        assembly.Group[-1].Label = label

    def on(path, *point):
        return face(assembly, path, assembly.getSubObject(path, retType=1).Placement * Vector(*point))

    mate(on(stand, -20, 0, -300), "Tilt", "Housing", Centre_z="0 mm")
    mate(on(cradle, 0, 0, 0), "Tilt", "Output", Centre_z="0 mm")
    mate(on(cradle, 200, 0, -110), "Turn", "Housing", Centre_x="220 mm")
    # The table is picked in its own file, and is not in the assembly yet.
    activate(bodies["Table"].Document)
    mate(face(bodies["Table"], "", (100, 0, 0)), "Turn in Positioner", "Output")
    activate(document)
    table = by_label(document, "Table")
    top = rim(assembly, f"{table.Name}.", 60, table.Placement * Vector(0, 0, 40))
    fix(top, rim(assembly, workpiece, 280, (2000, 0, 0)))

    type_mass(document, "Workpiece", "250 kg")
    for label, moving, resting, degrees in (("Tilt", "6 s", "40 s", 110), ("Turn", "20 s", "26 s", 180)):
        click(assembly, f"{by_label(document, label).Name}.")
        run("Cyclo_Motor")
        fill(**MOTOR)
        assert press("OK") == ""
        run("Cyclo_Cycle")
        fill(SpeedAt="Output", MaxSpeedRpm="3 rpm")
        start, stop = (("Start", "1 s", "1.5 rpm", "40 Nm"), ("Stop", "1 s", "1.5 rpm", "20 Nm"))
        fill_cycle(start, ("Move", moving, "3 rpm", "30 Nm"), stop, ("Rest", resting, "0", "0"))
        assert press("OK") == ""
        run("Cyclo_Motion")
        fill(Sweep="Range", RangeFromDeg=f"-{degrees} deg", RangeToDeg=f"{degrees} deg")
        assert press("OK") == ""
    run("Cyclo_Bom")
    FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea).closeActiveSubWindow()
    return document


def mate(pick, gearbox, side, **centre):
    click(*pick)
    run("Cyclo_Mating")
    fill(Gearbox=gearbox, Side=side)
    fill(**centre)
    assert "Confirm before machining" in widget("about").text()
    assert press("OK") == ""


def try_a_size_and_take_it_back(document):
    bodies = [by_label(document, name).LinkedObject for name in ("Stand", "Cradle")]
    before = [body.Shape.Volume for body in bodies]
    for button in ("Cancel", "OK"):
        by_label(document, "Tilt").ViewObject.doubleClicked()
        fill(Size="F4CF-DA50")
        assert widget("losses").text() == ""
        assert press(button) == ""
        assert [body.Shape.Volume == volume for body, volume in zip(bodies, before, strict=True)] == [
            button != "OK"
        ] * 2
    FreeCADGui.runCommand("Std_Undo")
    FreeCADGui.runCommand("Std_Refresh")
    assert [round(body.Shape.Volume) for body in bodies] == [round(volume) for volume in before]


def choose_both_sizes_in_one_cell(document, size):
    sizes = document.addObject("App::VarSet", "Sizes")
    sizes.addProperty("App::PropertyString", "Frame")
    sizes.Frame = size
    for label in ("Tilt", "Turn"):
        by_label(document, label).setExpression("Size", "Sizes.Frame")
    FreeCADGui.runCommand("Std_Refresh")
    wait()
    assert [by_label(document, label).Verdict for label in PASS] == ["pass", "pass"]


def keep(document, stage):
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewIsometric()
    view.fitAll()
    for source in document.getDependentDocuments(True):
        source.save()
    work = Path(document.FileName).parent
    shutil.copytree(work, work.with_name(stage), ignore=shutil.ignore_patterns("*.FCBak"))
