"""A colleague's STEP assembly without joints, from its making to its verdict, in the real window."""

import math
import re
from pathlib import Path

import FreeCAD
import FreeCADGui
import ImportGui
import numpy as np
import Part
from cyclo_test_gui import fill, fill_cycle, press, rows, run, select, wait, widget
from cyclo_test_imported import baked, feature
from cyclo_test_support import G, placement
from FreeCAD import Vector
from PySide import QtCore, QtWidgets
from pytest import approx

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import block

NUMBER = "F4CF-DA35-119-N60G"
ALUMINIUM = 2700
WHERE = placement(300, -200, 900, axis=(0, 1, 0), degrees=90)  # the axis is along X, and the arm along Y
# In the gearbox's axes.
CARRIED = {"Arm": ((-50, 50), (-60, 640), (0, 30)), "Gripper": ((-60, 60), (540, 640), (30, 230))}
STANDING = {"Motor": ((-50, 50), (-50, 50), (-300, -125)), "Foot": ((400, 430), (-200, 200), (-300, 100))}


def write_assembly(model, path, copies=1):
    """Further copies of the gearbox are instances of the same product."""
    document = FreeCAD.newDocument("Colleague")
    ImportGui.insert(model, document.Name)
    (gearbox,) = document.getObjectsByLabel(NUMBER)
    machine = document.addObject("App::Part", "Machine")
    machine.addObject(gearbox)
    gearbox.Placement = WHERE
    for number in range(1, copies):
        link = machine.newObject("App::Link", "Spare")
        link.LinkedObject, link.Placement = gearbox, placement(0, 3000 * number, 0)
    rear = gearbox.Shape.transformed(WHERE.inverse().Matrix).BoundBox.ZMin
    shapes = {label: block(*sides) for label, sides in (CARRIED | STANDING).items()}
    shapes["Motor"].translate(Vector(0, 0, rear + 125))
    shapes["Bracket"] = block((-120, 400), (-120, 120), (-28, -13)).cut(Part.makeCylinder(80, 15, Vector(0, 0, -28)))
    for label, shape in shapes.items():
        feature(document, label, baked(shape, WHERE), machine)
    document.recompute()
    ImportGui.export([machine], path)
    FreeCAD.closeDocument(document.Name)


def opened(path):
    ImportGui.open(path)
    wait()
    FreeCAD.ActiveDocument.UndoMode = 1
    FreeCADGui.Selection.clearSelection()
    return FreeCAD.ActiveDocument


def five_steps(model, folder):
    write_assembly(model, path := f"{folder}/colleague.step")
    document = opened(path)
    document.saveAs(f"{folder}/before.FCStd")

    run("Cyclo_UseAsGearbox")
    assert widget("Designation").text() == NUMBER
    assert [widget(f"Side{number}").currentText() for number in (1, 2, 3, 4)] == [
        "housing",
        "output",
        "input",
        "housing",
    ]
    assert rows("Carried") == {"Arm": ["touches the output"], "Gripper": ["touches 'Arm'"]}
    fill(Material="Aluminum-Generic")
    FreeCADGui.SendMsgToActiveView("ViewAxo")
    FreeCADGui.SendMsgToActiveView("ViewFit")
    wait()
    FreeCADGui.getMainWindow().grab().save(f"{folder}/panel.png")
    assert press("OK") == ""

    run("Cyclo_Gravity")
    assert press("OK") == ""

    run("Cyclo_Cycle")
    fill_cycle(("Run", "2 s", "1000 rpm", "50 Nm"), ("Rest", "3 s", "0 rpm", "0 Nm"))
    assert press("OK") == ""

    run("Cyclo_Verify")
    wait()
    assert "pass" in widget("verdict").text().lower()
    FreeCADGui.getMainWindow().grab().save(f"{folder}/verdict.png")
    (verified,) = live.status_of(document).latest.gearboxes
    result, bodies = verified.result, [_body(*sides) for sides in CARRIED.values()]
    assert result["peak_torque"].demand == approx(50 + G * sum(kg * y for kg, y, _ in bodies))
    # Hanging down, each part's weight and centrifugal force act together.
    spin = (1000 / 119 * math.pi / 30) ** 2
    at_face = sum(kg * (G + spin * y) * z for kg, y, z in bodies)
    assert result.case.output_load.moment_nm(0).max() == approx(at_face, rel=1e-4)
    masses = {at.label: at.mass_kg for at in live.status_of(document).latest.ledger.parts}
    assert len(masses) == 6 and (masses["Arm"], masses["Gripper"]) == approx([kg for kg, _, _ in bodies])
    assert "length" in verified.drive.envelope.unconfirmed
    assert verified.drive.gearbox == find_gearbox("F4CF-DA35-119") and verified.drive.envelope.adapter == "N60G"
    document.saveAs(f"{folder}/after.FCStd")


def _body(*sides):
    """Return kilograms, and the centre's y and z in metres."""
    return ALUMINIUM * np.ptp(sides, axis=1).prod() / 1e9, *(np.mean(sides, axis=1)[1:] / 1000)


def instances_and_export(model, folder):
    write_assembly(model, path := f"{folder}/two.step", copies=2)
    document = opened(path)
    run("Cyclo_Verify")
    wait()
    assert sum("is not checked" in problem for problem in live.status_of(document).latest.problems) == 2
    for label, left in (("Axis 1", 2), ("Axis 2", 1)):
        run("Cyclo_UseAsGearbox")
        assert (widget("Geometry").count(), widget("Designation").text()) == (left, NUMBER)
        fill(Label=label)
        assert press("OK") == ""
    evaluation = live.current(document)
    assert not evaluation.problems and sorted(at.label for at in evaluation.gearboxes) == ["Axis 1", "Axis 2"]

    for gearbox in evaluation.gearboxes:
        gearbox.instance.source.Ratio = "89"
    document.recompute()
    _file_export(*document.getObjectsByLabel("Machine"), again := f"{folder}/again.step")
    text = Path(again).read_text(encoding="utf-8")
    assert set(re.findall(r"= PRODUCT\('(F4CF[^']*)'", text)) == {"F4CF-DA35-89-N60G"} and "-119" not in text
    assert re.findall(r"OCCURRENCE\('[0-9]+','(Axis[^']*)'", text) == ["Axis 1", "Axis 2"]


def _file_export(obj, path):
    """File > Export, with its dialogs answered."""

    def answer():
        dialog = QtWidgets.QApplication.activeModalWidget()
        if isinstance(dialog, QtWidgets.QFileDialog):
            dialog.selectNameFilter(next(text for text in dialog.nameFilters() if "*.step" in text))
            dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(path)
        if dialog:
            QtCore.QMetaObject.invokeMethod(dialog, "accept")

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Dialog").SetBool("DontUseNativeDialog", True)
    select(obj)
    timer = QtCore.QTimer(interval=50, timeout=answer)
    timer.start()
    FreeCADGui.runCommand("Std_Export")
    timer.stop()
