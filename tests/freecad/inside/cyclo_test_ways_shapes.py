"""The ways to make a box in FreeCAD. Each function returns the object that shows it."""

import FreeCAD
import Import
import Mesh
import Part
from BOPTools import JoinFeatures, SplitFeatures
from FreeCAD import Placement, Rotation, Vector


class Bench:
    """Where one piece is made: a box of `size` with its corner at `frame`. Spans are shares of its length."""

    def __init__(self, document, name, size, frame, folder, neighbour=None):
        self.document, self.name, self.size, self.frame = document, name, size, frame
        self.folder, self.neighbour = folder, neighbour
        self.free = []  # what belongs in the piece's container
        self.operands = []  # those that give the piece its matter
        self.scrap = []  # all that the result consumes

    def named(self, obj, role):
        obj.Label = f"{self.name} {role}"
        self.free.append(obj)
        return obj

    def add(self, type_id, role, **properties):
        obj = self.named(self.document.addObject(type_id, type_id.partition("::")[2]), role)
        for name, value in properties.items():
            setattr(obj, name, value)
        return obj

    def at(self, share):
        return self.frame * Placement(Vector(share * self.size[0], 0, 0), Rotation())

    def box(self, role, start=0, end=1):
        length, width, height = self.size
        sizes = {"Length": (end - start) * length, "Width": width, "Height": height}
        return self.add("Part::Box", role, Placement=self.at(start), **sizes)

    def shape(self, start=0, end=1):
        shape = Part.makeBox((end - start) * self.size[0], *self.size[1:])
        return shape.transformed(self.at(start).Matrix, copy=True)

    def blanks(self, *spans):
        self.operands = [self.box("blank", *span) for span in spans]
        return [self.consumed(operand) for operand in self.operands]

    def consumed(self, obj):
        self.scrap.append(obj)
        return obj

    def outline(self, sketch, start=0, end=1):
        length, width = (end - start) * self.size[0], self.size[1]
        corners = [Vector(0, 0), Vector(length, 0), Vector(length, width), Vector(0, width)]
        sketch.addGeometry([Part.LineSegment(corners[index - 1], corners[index]) for index in range(4)])
        sketch.Label, sketch.Placement, sketch.Visibility = f"{self.name} sketch", self.at(start), False
        return sketch

    def body(self, start=0, end=1):
        body = self.add("PartDesign::Body", "body")
        sketch = self.outline(body.newObject("Sketcher::SketchObject", "Sketch"), start, end)
        pad = body.newObject("PartDesign::Pad", "Pad")
        pad.Label, pad.Profile, pad.Length = f"{self.name} pad", sketch, self.size[2]
        return body

    def container(self, *members):
        self.free = [obj for obj in self.free if obj not in members]
        container = self.add("App::Part", "group")
        fill(container, members)
        return container


def fill(container, members):
    for member in members:  # addObjects would list a result again for each of its operands
        container.addObject(member)


HALVES = ((0, 0.5), (0.5, 1))
OVERLAPPING = ((0, 0.65), (0.4, 1))


def step_import(bench):
    path = str(bench.folder / f"{bench.name}.step")
    bench.shape().exportStep(path)
    before = set(bench.document.Objects)
    Import.insert(path, bench.document.Name)
    (imported,) = set(bench.document.Objects) - before
    return bench.named(imported, "import")


def extrusion(bench):
    sketch = bench.outline(bench.add("Sketcher::SketchObject", "sketch"))
    return bench.add("Part::Extrusion", "extrusion", Base=sketch, DirMode="Normal", LengthFwd=bench.size[2], Solid=True)


def body_on_a_base_feature(bench):
    (blank,) = bench.blanks((0, 1))
    body = bench.add("PartDesign::Body", "body", BaseFeature=blank)
    body.Tip.Label, body.Tip.Placement = f"{bench.name} base feature", blank.Placement
    return body


def body_with_a_boolean(bench):
    body, tool = (bench.body(*span) for span in HALVES)
    bench.free.remove(tool)
    bench.operands = [body.Tip, bench.consumed(tool)]
    body.Tip.Visibility = False
    boolean = body.newObject("PartDesign::Boolean", "Boolean")
    boolean.Label = f"{bench.name} Boolean"
    boolean.addObjects([tool])
    return body


def cut(bench):
    (blank,) = bench.blanks((0, 1.3))
    return bench.add("Part::Cut", "cut", Base=blank, Tool=bench.consumed(bench.box("tool", 1, 1.4)))


def cut_by_its_neighbour(bench):
    (blank,) = bench.blanks((-0.2, 1) if bench.name == "Gripper" else (0, 1))
    if bench.name == "Ballast":
        blank.Height = bench.size[2] + 20
        blank.Placement = bench.frame * Placement(Vector(0, 0, -20), Rotation())
    return bench.add("Part::Cut", "cut", Base=blank, Tool=bench.neighbour)


def fuse(bench):
    first, second = bench.blanks(*HALVES)
    return bench.add("Part::Fuse", "fusion", Base=first, Tool=second)


def of_objects(make, role, *spans):
    def making(bench):
        result = bench.named(make("Boolean"), role)
        result.Objects = bench.blanks(*spans)
        return result

    return making


def slice_(bench):
    result = bench.named(SplitFeatures.makeSlice("Slice"), "slice")
    (result.Base,) = bench.blanks((0, 1))
    across = bench.at(0.5) * Placement(Vector(0, -5, -5), Rotation(Vector(1, 1, 1), 120))
    plane = bench.add("Part::Plane", "knife", Length=bench.size[1] + 10, Width=bench.size[2] + 10, Placement=across)
    result.Tools, result.Mode = [bench.consumed(plane)], "Split"
    return result


def mirror_of(bench, source, share):
    normal = bench.frame.Rotation.multVec(Vector(1, 0, 0))
    return bench.add("Part::Mirroring", "mirror", Source=source, Base=bench.at(share).Base, Normal=normal)


def half_and_its_mirror_image(bench):
    half = bench.box("half", 0, 0.5)
    return bench.container(half, mirror_of(bench, half, 0.5))


def draft_array(bench, use_link):
    import Draft

    (blank,) = bench.blanks((0, 0.5))
    step = bench.at(0.5).Base - bench.frame.Base
    return bench.named(Draft.make_ortho_array(blank, v_x=step, n_x=2, n_y=1, n_z=1, use_link=use_link), "array")


def link_array(bench):
    source = bench.box("stock", 0, 0.5)
    source.Placement, source.Visibility = Placement(Vector(0, 0, -9000), Rotation()), False
    bench.free, bench.operands = [], [source]
    array = bench.add("App::Link", "array", LinkedObject=source, ShowElement=False, ElementCount=2)
    array.PlacementList = [bench.at(0), bench.at(0.5)]
    return array


def two_parts_in_a_container(bench):
    bench.operands = [bench.box("half", *span) for span in HALVES]
    return bench.container(*bench.operands)


def shell_beside_a_solid(bench):
    shape = Part.makeCompound([bench.shape(0, 0.5), bench.shape(0.5, 1).Shells[0]])
    return bench.add("Part::Feature", "import", Shape=shape)


def mesh(bench):
    points, triangles = Part.makeBox(*bench.size).tessellate(1)
    facets = Mesh.Mesh([points[index] for triangle in triangles for index in triangle])
    return bench.add("Mesh::Feature", "mesh", Mesh=facets, Placement=bench.frame)


MAKERS = {
    "primitive": lambda bench: bench.box("box"),
    "plain feature": lambda bench: bench.add("Part::Feature", "solid", Shape=bench.shape()),
    "STEP import": step_import,
    "extrusion": extrusion,
    "padded body": Bench.body,
    "body on a base feature": body_on_a_base_feature,
    "body with a Boolean": body_with_a_boolean,
    "cut": cut,
    "cut by its neighbour": cut_by_its_neighbour,
    "fuse": fuse,
    "multi-fuse": lambda bench: bench.add("Part::MultiFuse", "fusion", Shapes=bench.blanks(*OVERLAPPING)),
    "common": lambda bench: bench.add("Part::MultiCommon", "common", Shapes=bench.blanks((-0.2, 1), (0, 1.2))),
    "compound": lambda bench: bench.add("Part::Compound", "compound", Links=bench.blanks(*HALVES)),
    "connect": of_objects(JoinFeatures.makeConnect, "connect", *OVERLAPPING),
    "XOR": of_objects(SplitFeatures.makeXOR, "XOR", (0, 1.3), (1, 1.3)),
    "slice": slice_,
    "Boolean fragments": of_objects(SplitFeatures.makeBooleanFragments, "fragments", *OVERLAPPING),
    "mirror": lambda bench: mirror_of(bench, *bench.blanks((1, 2)), 1),
    "Draft array": lambda bench: draft_array(bench, use_link=False),
    "Draft link array": lambda bench: draft_array(bench, use_link=True),
    "link array": link_array,
    "two parts in a container": two_parts_in_a_container,
    "a half and its mirror image": half_and_its_mirror_image,
    "closed shell": lambda bench: bench.add("Part::Feature", "shell", Shape=bench.shape().Shells[0]),
    "shell beside a solid": shell_beside_a_solid,
    "mesh": mesh,
}


def make(bench, way):
    FreeCAD.setActiveDocument(bench.document.Name)  # BOPTools and Draft work there
    result = MAKERS[way.making](bench)
    for obj in bench.scrap:
        obj.Visibility = way.visible_operands
    return result
