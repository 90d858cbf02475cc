"""Takes the docs' pictures of the workbench in a real FreeCAD under Xvfb: python scripts/screenshots.py"""

import os
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
DRIVER = ROOT / "tests" / "freecad" / "inside"
IMAGES = Path(os.environ.get("CYCLO_CAD_IMAGES", ROOT / "docs" / "images"))
WIDTH, HEIGHT = 1366, 768


def start_freecad() -> int:
    from cyclo_cad.cli.main import main
    from cyclo_cad.host.locate import find_freecad
    from cyclo_cad.host.process import freecad_environment

    with tempfile.TemporaryDirectory() as home:
        for name in ("robot", "conveyor", "balanced-arm", "crank"):
            main(["example", name, "-o", f"{home}/{name}.FCStd"])
        settings = shutil.copy(DRIVER / "user.cfg", home)
        program = [str(find_freecad().with_name("freecad")), "-u", settings, "-M", str(ROOT), __file__]
        environment = freecad_environment() | {"FREECAD_USER_HOME": home, "FREECAD_USER_TEMP": home}
        command = ["xvfb-run", "-a", "-s", f"-screen 0 {WIDTH}x{HEIGHT}x24", "timeout", "900", *program]
        return subprocess.call(command, cwd=home, env=environment)


def shoot(name: str, zoom: float = 0.88, centre: tuple[float, float, float] | None = None) -> None:
    FreeCADGui.Selection.clearSelection()
    gui.wait()
    FreeCADGui.SendMsgToActiveView("ViewFit")
    view, window = FreeCADGui.ActiveDocument.ActiveView, FreeCADGui.getMainWindow()
    camera = view.getCameraNode()
    camera.height = zoom * camera.height.getValue()
    if centre:
        camera.position = tuple(FreeCAD.Vector(*centre) - view.getViewDirection() * camera.focalDistance.getValue())
    gui.wait()
    overlays = window.findChildren(QtWidgets.QTabWidget, QtCore.QRegularExpression("^Overlay"))
    for overlay in [] if FreeCADGui.Control.activeDialog() else overlays:
        overlay.hide()  # the empty task panel
    window.grab().save(str(IMAGES / f"{name}.png"))


def look_from(turn_deg: float, tilt_deg: float = 72) -> None:
    for joints in FreeCAD.ActiveDocument.findObjects("Assembly::JointGroup"):
        joints.Visibility = False
    FreeCADGui.ActiveDocument.ActiveView.setCameraOrientation(FreeCAD.Rotation(turn_deg, 0, tilt_deg).Q)


def lighten(*links: Any) -> None:
    """Steel is drawn nearly black."""
    for link in links:
        link.ViewObject.OverrideMaterial = True
        link.ViewObject.ShapeMaterial = FreeCAD.Material(DiffuseColor=(0.7, 0.72, 0.75))


def verify(path: str | Path) -> Any:
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    document = FreeCAD.openDocument(os.path.abspath(path))
    gui.run("Cyclo_Verify")
    gui.wait()
    return document


def explain(check: str) -> None:
    checks = gui.widget("checks")
    checks.setCurrentItem(checks.findItems(check, QtCore.Qt.MatchExactly)[0])


def of_the_tutorial() -> None:
    assembly, arm = tutorial.draw_and_joint(Path.cwd())
    lighten(*assembly.Document.findObjects("App::Link"))
    tutorial.open_drive_panel(assembly)
    look_from(250)
    shoot("tutorial-drive", zoom=1)
    gui.press("OK")
    tutorial.open_mass_panel(assembly, arm)
    gui.press("OK")
    look_from(115)
    shoot("tutorial-overloaded", zoom=1)
    tutorial.open_size_panel()
    gui.press("OK")
    look_from(250)
    shoot("tutorial-sized", zoom=1)


def of_the_robot() -> None:
    verify("robot.FCStd")
    look_from(200)
    shoot("overview", zoom=0.9)
    look_from(24, 70)
    gui.widget("Show worst pose").click()
    scroll = next(area for area in gui.dock().findChildren(QtWidgets.QScrollArea) if area.isVisible())
    scroll.ensureWidgetVisible(gui.widget("output_moment plot"), 0, 10)
    shoot("motion", zoom=0.8)
    verify("robot.FCStd")
    gui.run("Cyclo_Capacity")
    shoot("capacity")
    gui.widget("pages").setCurrentIndex(0)
    gui.dock().hide()
    gui.run("Cyclo_Timeline")
    timeline = FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "CycloTimeline")
    timeline.lanes.picked.emit(Choice(timeline.lanes.lanes[0].track.name, 0))
    timeline.lanes.scrubbed.emit(0.45)
    shoot("timeline", zoom=0.45)
    timeline.finish()


def of_the_other_examples() -> None:
    document = verify("conveyor.FCStd")
    document.Sprocket.Placement.Base.y -= 35
    document.recompute()
    shoot("conveyor", zoom=1)
    for name, zoom in (("balanced-arm", 1.0), ("crank", 0.62)):
        verify(f"{name}.FCStd")
        look_from(24, 70)
        gui.widget("Show worst pose").click()
        shoot(name, zoom)
    document = verify(DRIVER.with_name("data") / "format-4-positioner" / "Positioner.FCStd")
    document.getObjectsByLabel("Workpiece")[0].Visibility = False
    lighten(*(document.getObjectsByLabel(label)[0] for label in ("Stand", "Cradle", "Table")))
    explain("Fit")
    look_from(28)
    shoot("mating", zoom=0.56, centre=(60, 0, -60))


def inside_freecad() -> None:
    try:
        window = FreeCADGui.getMainWindow()
        window.setGeometry(0, 0, WIDTH, HEIGHT)
        window.statusBar().hide()
        of_the_tutorial()
        of_the_robot()
        of_the_other_examples()
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


if "FreeCADGui" in sys.modules:
    sys.path.insert(0, str(DRIVER))
    import cyclo_test_gui as gui  # type: ignore[import-not-found]
    import cyclo_test_tutorial as tutorial  # type: ignore[import-not-found]
    import FreeCAD
    import FreeCADGui
    from PySide import QtCore, QtWidgets

    from cyclo_cad_freecad.gui.timeline.lanes import Choice

    QtCore.QTimer.singleShot(0, inside_freecad)
elif __name__ == "__main__":
    sys.exit(start_freecad())
