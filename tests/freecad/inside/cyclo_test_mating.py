"""Plates as PartDesign bodies, and what their faces say."""

import math

import FreeCAD
import Part
from cyclo_test_support import gearbox_with_cycle, ground, link_to
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.editing.mating import Match, Site, matings_in
from cyclo_cad_freecad.reading.weights import materials

STEEL = 7900e-9  # kg/mm3


def pad(body, x, y, z):
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = Placement(Vector(0, 0, z[0]), Rotation())
    corners = [Vector(x[0], y[0]), Vector(x[1], y[0]), Vector(x[1], y[1]), Vector(x[0], y[1])]
    sketch.addGeometry([Part.LineSegment(corners[index - 1], corner) for index, corner in enumerate(corners)])
    feature = body.newObject("PartDesign::Pad", "Pad")
    feature.Profile, feature.Length = sketch, z[1] - z[0]
    body.Document.recompute()
    return feature


def plate(document, name="Plate", side=400, thickness=20):
    """A steel square about the Z axis, from z = 0 up."""
    body = document.addObject("PartDesign::Body", name)
    body.ShapeMaterial = materials()["Steel-Generic"]
    pad(body, (-side / 2, side / 2), (-side / 2, side / 2), (0, thickness))
    return body


def plate_in_file(folder, name, **sizes):
    body = plate(FreeCAD.newDocument(name), name, **sizes)
    body.Document.saveAs(str(folder / f"{name}.FCStd"))
    return body


def level_face(body, z):
    faces = enumerate(body.Tip.Shape.Faces, 1)
    flat = [(face.Area, n) for n, face in faces if face.BoundBox.ZLength < 1e-6 and abs(face.BoundBox.ZMin - z) < 1e-6]
    return f"Face{max(flat)[1]}"


def mate(part, gearbox, side, z=0, **options):
    """`part` is a body or a link to one. Its face at this level is picked."""
    part.Document.recompute()
    site = Site((part, level_face(part.getLinkedObject(), z)))
    screws = Match(site, site.tree, site.tree.pick((gearbox, "")).instance, side).make(**options)
    part.Document.recompute()
    return screws


def axis_in_files(folder, designation="F4CF-DA25-119"):
    """A grounded stand, a gearbox and a table, each plate in a file of its own. Return the assembly's document."""
    bodies = plate_in_file(folder, "Stand"), plate_in_file(folder, "Table", side=240)
    document = FreeCAD.newDocument("Axis")
    document.saveAs(str(folder / "Axis.FCStd"))
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Type = "Assembly"
    stand, table = (
        link_to(document, body, body.Name, Placement(Vector(x, 50, 70), Rotation(10, 20, 30)), assembly)
        for body, x in zip(bodies, (0, 900), strict=True)
    )
    ground(assembly, stand)
    gearbox = gearbox_with_cycle(document, designation, assembly)
    mate(stand, gearbox, "housing")
    mate(table, gearbox, "output")
    save_all()
    return document


def save_all():
    for document in sorted(FreeCAD.listDocuments().values(), key=lambda at: len(at.getDependentDocuments(False))):
        if document.FileName:
            document.save()


def close_all():
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)


def rounds(shape, axis=(0, 0, 1), centre=(0, 0, 0)):
    """Count the cylindrical faces by their diameter and that of the circle on which they lie."""
    found = {}
    for surface in (face.Surface for face in shape.Faces):
        if isinstance(surface, Part.Cylinder) and surface.Axis.cross(Vector(*axis)).Length < 1e-6:
            circle = 2 * surface.Center.distanceToLine(Vector(*centre), Vector(*axis))
            key = (round(2 * surface.Radius, 2), round(circle, 2))
            found[key] = found.get(key, 0) + 1
    return found


def overlap(*shapes):
    return shapes[0].common(shapes[1].Solids).Volume


def bears_on(first, second):
    """Whether two flat faces of theirs lie in one plane and look at each other."""
    ours, theirs = (
        [(face.Vertexes[0].Point, face.normalAt(0, 0)) for face in shape.Faces if isinstance(face.Surface, Part.Plane)]
        for shape in (first, second)
    )
    return any(n.dot(m) < -0.999999 and abs((p - q).dot(n)) < 1e-5 for p, n in ours for q, m in theirs)


def disc(diameter, thickness):
    return math.pi / 4 * diameter**2 * thickness


def own_rounds(part):
    return rounds(part.getLinkedObject().Tip.Shape)


def assert_assembled(gearbox, *parts):
    """Each part bears on the gearbox and runs into nothing, and the screws pass through the gearbox's holes."""
    documents, own = gearbox.Document.getDependentDocuments(), Part.getShape(gearbox, noElementMap=True)
    assert [obj.Label for document in documents for obj in document.Objects if not obj.isValid()] == []
    for part in parts:
        shape = Part.getShape(part, noElementMap=True)
        assert bears_on(shape, own), part.Label
        assert overlap(shape, own) < 1e-3, part.Label
    for screws in (obj for obj in matings_in(gearbox.Document) if obj.Follows is gearbox and obj.Shape.Solids):
        assert overlap(screws.Shape.Solids[1], own) < 1e-3, screws.Label
        assert own.BoundBox.intersect(screws.Shape.BoundBox), screws.Label
