"""A jointed arm of six axes with as many realistic parts as asked for. It runs inside FreeCAD.

Of the parts, 70 % are links to two screws, 25 % machined plates of about 220 faces, and 5 % lofted covers. To edit it:
`Unrelated` stands outside the assembly, `Fence` is grounded, and `Rider` and `ToolSketch` are on the last axis.
"""

import math
from functools import cache
from itertools import product
from typing import Any

import FreeCAD
import Part
import Sketcher  # type: ignore[import-not-found]
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.examples.jointing import add_joint, ground, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import RANGE, MoveRow, add_motion
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.weights import materials

GEARBOXES = ("DA50-89", "DA50-119", "DA45-119", "DA35-119", "DA25-119", "DA25-119")
MOVES = [MoveRow(name, angle, 1.2, 0.8, profile="s-curve") for name, angle in (("Out", 60), ("Back", -60))]
X, Z = Vector(1, 0, 0), Vector(0, 0, 1)
TOP, BOTTOM = "Face6", "Face5"  # of a box


def build(path: str, parts: int, distinct: bool, roomy: bool = False) -> None:
    """Each plate and cover is a copy with a shape of its own. With `distinct`, no two have the same geometry.

    Its parts run into its gearboxes, which ends the search for clashes early. A `roomy` arm has no clash.
    """
    document = FreeCAD.newDocument()
    with live.paused():
        assembly = add_assembly(document)
        document.addObject("Part::Box", "Unrelated").Placement = _at(6000 if roomy else 3000, 0, 0)
        ground(assembly, _box(assembly, "Fence", _at(4000 if roomy else 2000, 0, 0), 20, 2000, 1500))
        carriers = _chain(assembly, distinct, roomy)
        _tooling(assembly, carriers[-1])
        _modules(assembly, carriers, parts, distinct)
        document.recompute()
    document.saveAs(path)


def _chain(assembly: DocumentObject, distinct: bool, roomy: bool) -> list[DocumentObject]:
    """Return the pedestal, and the plate on each axis."""
    carriers, frame = [_box(assembly, "Pedestal", _at(-200, -200, -200), 400, 400, 30)], Placement()
    ground(assembly, carriers[0])
    for axis, size in enumerate(GEARBOXES, 1):
        gearbox = place_gearbox(assembly, f"F4CF-{size}", f"Axis {axis}", frame)
        carriers.append(_box(assembly, f"Arm{axis}", frame * _at(-50, -50, 0), 260 + distinct * axis / 10, 100, 15))
        for face, side in (("HousingFace", (carriers[-2], TOP)), ("OutputFace", (carriers[-1], BOTTOM))):
            add_joint(assembly, "Fixed", (gearbox, element(gearbox, face)), side)
        reach_deg, apart = (75.0, (400, 0, 250)) if roomy else (120.0, (170, 0, 120))
        add_motion(gearbox, MOVES, Sweep=RANGE, RangeFromDeg=-reach_deg, RangeToDeg=reach_deg)
        frame = frame * _at(*apart, X, -90 * (-1) ** axis)
    return carriers


def _tooling(assembly: DocumentObject, arm: DocumentObject) -> None:
    rider = _box(assembly, "Rider", arm.Placement * _at(200, 0, 15), 40, 40, 40)
    tool = assembly.newObject("PartDesign::Body", "Tool")
    tool.Placement = arm.Placement * _at(120, 50, 15)
    sketch, pad = tool.newObject("Sketcher::SketchObject", "ToolSketch"), tool.newObject("PartDesign::Pad", "Pad")
    sketch.addConstraint(Sketcher.Constraint("Radius", sketch.addGeometry(Part.Circle(Vector(), Z, 20)), 20))
    pad.Profile, pad.Length, tool.ShapeMaterial = sketch, 50, _material("Aluminum")
    assembly.Document.recompute([tool])
    for side in ((rider, BOTTOM), (tool, "Pad.Face2")):
        add_joint(assembly, "Fixed", (arm, TOP), side)


def _modules(assembly: DocumentObject, carriers: list[DocumentObject], parts: int, distinct: bool) -> None:
    """The parts go into jointed containers: FreeCAD's solver fails on this arm with a joint for each."""
    document, each = assembly.Document, max(20, math.ceil(parts / len(carriers)))
    screws = [_feature(document, f"M{size}", _screw(size), "Steel") for size in (5, 8)]
    for screw in screws:
        screw.Visibility = False
    for number, first in enumerate(range(0, parts, each), 1):
        carrier, members = carriers[number % len(carriers)], []
        for index in range(first, min(first + each, parts)):
            if index % 20 > 5:
                members.append(document.addObject("App::Link", "Screw"))
                members[-1].LinkedObject = screws[index % 2]
            else:
                name, shape = ("Cover", _cover()) if index % 20 == 5 else ("Plate", _plate())
                members.append(_feature(document, name, _varied(shape, index / parts) if distinct else shape.copy()))
            scattered = _at(37 * index % 200, 17 * index % 90, 15 + 7 * index % 60, Z, 90 * index)
            members[-1].Placement = carrier.Placement * scattered
        module = assembly.newObject("App::Part", "Module")
        module.addObjects(members)
        add_joint(assembly, "Fixed", (carrier, TOP), (module, f"{members[0].Name}.Face1"))


@cache
def _plate() -> Part.Shape:
    blank = Part.makeBox(130, 70, 5)
    counterbored = _peg(1.7, 5).fuse(_peg(3, 2, z=3))
    holes = [counterbored.translated(Vector(x, y, 0)) for x, y in product(range(10, 121, 10), range(15, 56, 10))]
    blind = [_peg(1, 3, x, 5, 2) for x in range(5, 66, 10)]
    return blank.makeFillet(1.5, blank.Edges).cut(holes + blind).Solids[0]


@cache
def _cover() -> Part.Shape:
    def arc(level: int, twelfth: int) -> Part.Edge:
        angles = (math.radians(30 * twelfth + 7.5 * step) for step in range(5))
        points = [_polar(25 + 4 * math.sin(level) + 2 * math.sin(5 * at + level), at, 6 * level) for at in angles]
        spline = Part.BSplineCurve()
        spline.interpolate(points)
        return spline.toShape()

    sections = [Part.Wire([arc(level, twelfth) for twelfth in range(12)]) for level in range(6)]
    across = [Part.makeCylinder(1.5, 80, Vector(-40, y, z), X) for y, z in product((-10, 0, 10), (8, 15, 22))]
    return Part.makeLoft(sections, True).cut([*across, _peg(6, 30)]).Solids[0]


def _screw(size: float) -> Part.Shape:
    head = _peg(0.8 * size, size, z=3 * size)
    rims = [edge for edge in head.Edges if edge.isClosed()]
    hexagon = Part.makePolygon([_polar(0.45 * size, math.radians(60 * corner), 3.5 * size) for corner in range(7)])
    socket = Part.Face(hexagon).extrude(Z * size)
    return head.makeFillet(size / 10, rims).fuse(_peg(size / 2, 3 * size)).cut(socket).Solids[0]


def _varied(shape: Part.Shape, share: float) -> Part.Shape:
    """A blind hole of its own keeps it from being similar to another, and a scale from sharing a face with one."""
    varied = shape.cut(_peg(0.5 + share / 2, 1 + share, 10 + share, 8)).Solids[0].copy()
    varied.scale(0.99 + share / 50)
    return varied


def _peg(radius: float, height: float, x: float = 0, y: float = 0, z: float = 0) -> Part.Shape:
    return Part.makeCylinder(radius, height, Vector(x, y, z))


def _polar(radius: float, angle: float, z: float) -> Vector:
    return Vector(radius * math.cos(angle), radius * math.sin(angle), z)


def _at(x: float, y: float, z: float, axis: Vector = Z, degrees: float = 0) -> Placement:
    return Placement(Vector(x, y, z), Rotation(axis, degrees))


def _box(assembly: DocumentObject, name: str, where: Placement, *sides: float) -> DocumentObject:
    box = assembly.newObject("Part::Box", name)
    box.Length, box.Width, box.Height = sides
    box.Placement, box.ShapeMaterial = where, _material("Aluminum")
    box.recompute()
    return box


def _feature(document: Document, name: str, shape: Part.Shape, metal: str = "Aluminum") -> DocumentObject:
    feature = document.addObject("Part::Feature", name)
    feature.Shape, feature.ShapeMaterial = shape, _material(metal)
    return feature


@cache
def _material(metal: str) -> Any:
    return materials()[f"{metal}-Generic"]
