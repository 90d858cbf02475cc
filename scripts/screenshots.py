"""Takes the docs' pictures of the workbench in a real FreeCAD under Xvfb: python scripts/screenshots.py"""

import os
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DRIVER = ROOT / "tests" / "freecad" / "inside"
IMAGES = Path(os.environ.get("CYCLO_CAD_IMAGES", ROOT / "docs" / "images"))


def start_freecad() -> int:
    from cyclo_cad.cli.main import main
    from cyclo_cad.host.locate import find_freecad
    from cyclo_cad.host.process import freecad_environment

    with tempfile.TemporaryDirectory() as home:
        for name in ("arm", "robot", "conveyor", "balanced-arm", "crank"):
            main(["example", name, "-o", f"{home}/{name}.FCStd"])
        settings = shutil.copy(DRIVER / "user.cfg", home)
        program = [str(find_freecad().with_name("freecad")), "-u", settings, "-M", str(ROOT), __file__]
        environment = freecad_environment() | {"FREECAD_USER_HOME": home, "FREECAD_USER_TEMP": home}
        command = ["xvfb-run", "-a", "-s", "-screen 0 1500x940x24", "timeout", "180", *program]
        return subprocess.call(command, cwd=home, env=environment)


def take_pictures() -> None:
    import FreeCAD
    import FreeCADGui
    from cyclo_test_gui import dock, fill, panel, press, run, select, wait, widget  # type: ignore[import-not-found]
    from PySide import QtCore, QtWidgets

    window = FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1500, 940)
    window.statusBar().hide()
    document = FreeCAD.openDocument(os.path.abspath("arm.FCStd"))

    def shoot(name: str, zoom: float = 0.88, centre: tuple[float, float, float] | None = None) -> None:
        FreeCADGui.Selection.clearSelection()
        wait()
        FreeCADGui.SendMsgToActiveView("ViewFit")
        camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
        camera.height = zoom * camera.height.getValue()
        if centre:
            ahead = FreeCADGui.ActiveDocument.ActiveView.getViewDirection() * camera.focalDistance.getValue()
            camera.position = tuple(FreeCAD.Vector(*centre) - ahead)
        wait()
        for overlay in window.findChildren(QtWidgets.QTabWidget, QtCore.QRegularExpression("^Overlay")):
            overlay.hide()  # the empty task panel
        window.grab().save(str(IMAGES / f"{name}.png"))

    def shoot_panel(name: str) -> None:
        wait()
        panel().grab().save(str(IMAGES / f"{name}.png"))
        press("Cancel")

    run("Cyclo_Verify")
    checks = widget("checks")
    checks.setCurrentItem(checks.findItems("Output moment", QtCore.Qt.MatchExactly)[0])
    shoot("arm")
    document.Payload.Placement.Base.x = 1000
    document.recompute()
    shoot("tutorial-overloaded", zoom=1.1)
    dock().hide()
    window.findChild(QtWidgets.QDockWidget, "Tasks").setMinimumWidth(440)
    document.Gearbox.ViewObject.doubleClicked()
    shoot_panel("tutorial-gearbox")
    run("Cyclo_Cycle")
    shoot_panel("tutorial-cycle")
    select(document.Payload, "Face2")
    run("Cyclo_Force")
    fill(Label="Pull", Force="500 N", DirectionIn="Normal or axis of the reference", When="Some segments")
    widget("Segments").item(3).setCheckState(QtCore.Qt.Checked)
    shoot_panel("tutorial-force")

    def verify_instead(name: str) -> None:
        FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
        FreeCAD.openDocument(os.path.abspath(f"{name}.FCStd"))
        run("Cyclo_Verify")
        wait()

    verify_instead("conveyor")
    FreeCAD.ActiveDocument.Sprocket.Placement.Base.y -= 35
    FreeCAD.ActiveDocument.recompute()
    shoot("conveyor", zoom=1)
    verify_instead("robot")
    widget("Show worst pose").click()
    scroll = next(area for area in dock().findChildren(QtWidgets.QScrollArea) if area.isVisible())
    scroll.ensureWidgetVisible(widget("output_moment plot"), 0, 10)
    shoot("motion", zoom=0.8)
    for name, zoom in (("balanced-arm", 0.85), ("crank", 0.58)):
        verify_instead(name)
        for joints in FreeCAD.ActiveDocument.findObjects("Assembly::JointGroup"):
            joints.Visibility = False
        widget("Show worst pose").click()
        shoot(name, zoom)
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    document = FreeCAD.openDocument(str(DRIVER.with_name("data") / "format-4-positioner" / "Positioner.FCStd"))
    run("Cyclo_Verify")
    for obj in (*document.getObjectsByLabel("Workpiece"), *document.findObjects("Assembly::JointGroup")):
        obj.Visibility = False
    for label in ("Stand", "Cradle", "Table"):
        view = document.getObjectsByLabel(label)[0].ViewObject
        view.OverrideMaterial, view.ShapeMaterial = True, FreeCAD.Material(DiffuseColor=(0.7, 0.72, 0.75))
    checks = widget("checks")
    checks.setCurrentItem(checks.findItems("Fit", QtCore.Qt.MatchExactly)[0])
    wait()
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraOrientation(FreeCAD.Rotation(28, 0, 72).Q)
    shoot("mating", zoom=0.42, centre=(60, 0, -60))


def inside_freecad() -> None:
    sys.path.insert(0, str(DRIVER))
    try:
        take_pictures()
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


if "FreeCADGui" in sys.modules:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, inside_freecad)
elif __name__ == "__main__":
    sys.exit(start_freecad())
