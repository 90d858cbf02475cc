"""Models and assembles as a designer does: with FreeCAD's own commands, and picks found by their geometry."""

import gc

import FreeCAD
import FreeCADGui
import Part
from cyclo_test_gui import wait
from FreeCAD import Placement, Rotation, Vector
from PySide import QtCore, QtWidgets

from cyclo_cad_freecad.reading.weights import materials

FACING_X = Rotation(Vector(0, 1, 0), 90)  # a sketch's x is then -Z, and its y stays


def command(workbench, name):
    FreeCADGui.activateWorkbench(f"{workbench}Workbench")
    FreeCADGui.runCommand(f"{workbench}_{name}")
    wait(20)


def confirm():
    FreeCADGui.Control.activeTaskDialog().accept()
    wait(20)
    assert not FreeCADGui.Control.activeDialog()


def activate(document):
    FreeCAD.setActiveDocument(document.Name)
    FreeCADGui.setActiveDocument(document.Name)
    FreeCADGui.Selection.clearSelection()
    wait(20)


def new_body(document, label, material="Steel-Generic"):
    activate(document)
    command("PartDesign", "Body")
    body = FreeCADGui.ActiveDocument.ActiveView.getActiveObject("pdbody")
    body.Label = label
    if material:
        body.ShapeMaterial = materials()[material]
    return body


def circle(diameter, x=0, y=0):
    return [Part.Circle(Vector(x, y, 0), Vector(0, 0, 1), diameter / 2)]


def rectangle(xs, ys):
    corners = [Vector(xs[0], ys[0]), Vector(xs[1], ys[0]), Vector(xs[1], ys[1]), Vector(xs[0], ys[1])]
    return [Part.LineSegment(corners[index - 1], corner) for index, corner in enumerate(corners)]


def extrude(body, feature, outline, length, *, x=None, z=None, name="Sketch"):
    """A Pad goes from the plane at `x` or `z` along that axis, and a Pocket against it."""
    sketch = body.newObject("Sketcher::SketchObject", name)
    sketch.Placement = Placement(Vector(0, 0, z), Rotation()) if x is None else Placement(Vector(x, 0, 0), FACING_X)
    sketch.addGeometry(outline)
    body.Document.recompute()
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(sketch)
    command("PartDesign", feature)
    FreeCADGui.getMainWindow().findChild(QtWidgets.QAbstractSpinBox, "lengthEdit").setProperty("rawValue", length)
    confirm()
    assert body.Tip.isValid() and body.Tip.Length.Value == length


def new_assembly(document):
    activate(document)
    command("Assembly", "CreateAssembly")
    return document.Assembly


def insert_component(part, where):
    """Insert a link to the part into the active assembly, and drag it to a point."""
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Assembly").SetInt("GroundFirstPart", 2)  # without asking
    FreeCADGui.Selection.clearSelection()
    command("Assembly", "InsertLink")
    parts = FreeCADGui.getMainWindow().findChild(QtWidgets.QTreeWidget, "partList")
    items = parts.findItems(part.Label, QtCore.Qt.MatchExactly | QtCore.Qt.MatchRecursive)
    parts.itemClicked.emit(next(item for item in items if item.data(0, QtCore.Qt.UserRole) is part), 0)
    confirm()
    link = FreeCADGui.ActiveDocument.ActiveView.getActiveObject("assembly").Group[-1]
    link.Placement = Placement(Vector(*where), Rotation())
    link.Document.recompute()
    return link


def drawn_path(root, path):
    """What the 3D view shows of a body is its last feature, so a click names that too."""
    shown = root.getSubObject(path, retType=1).getLinkedObject(True)
    through = shown.TypeId == "PartDesign::Body" and shown.ViewObject.DisplayModeBody == "Through"
    return f"{path}{shown.Tip.Name}." if through else path


def rim(root, path, diameter, centre):
    """Return the pick of the circular edge with this diameter and global centre."""
    path = drawn_path(root, path)
    for number, edge in enumerate(Part.getShape(root, path, noElementMap=True).Edges, 1):
        curve = edge.Curve
        if (
            isinstance(curve, Part.Circle)
            and abs(2 * curve.Radius - diameter) + (curve.Center - Vector(*centre)).Length < 1e-4
        ):
            return root, f"{path}Edge{number}", edge.valueAt(edge.FirstParameter)
    raise AssertionError(f"{root.Name}.{path} has no rim of {diameter} mm at {centre}")


def face(root, path, point):
    """Return the pick of the face on which this global point lies."""
    path, vertex = drawn_path(root, path), Part.Vertex(Vector(*point))
    faces = enumerate(Part.getShape(root, path, noElementMap=True).Faces, 1)
    return root, path + next(f"Face{n}" for n, found in faces if found.distToShape(vertex)[0] < 1e-4), vertex.Point


def click(root, sub="", point=(0, 0, 0), add=False):
    if not add:
        FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(root.Document.Name, root.Name, sub, *point)


def fix(first, second):
    join("Fixed", first, second)


def join(kind, first, second):
    """Make a joint between two picks."""
    FreeCADGui.Selection.clearSelection()
    command("Assembly", f"CreateJoint{kind}")
    click(*first, add=True)
    click(*second, add=True)
    confirm()
    # FreeCAD keeps the closed dialog, and PySide may take the next one's widgets for its deleted ones.
    FreeCADGui.doCommand("del panel")
    gc.collect()
