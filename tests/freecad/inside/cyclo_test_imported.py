"""Geometry as a maker or a colleague would send it, and the command's work without its panel."""

import math

import Part
from cyclo_test_support import CYCLE, G, link_to, placement
from FreeCAD import Placement, Vector

from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.editing.adopting import adopt
from cyclo_cad_freecad.editing.fitting import fit
from cyclo_cad_freecad.editing.riders import carry, propose
from cyclo_cad_freecad.examples.jointing import add_joint, block, ground
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.shape import build_shape

DA35 = "F4CF-DA35-119"
STEEL = 7900
# None is our estimate. The output face is at 0, the mounting face at -31, and the input shaft ends at -102.
TRUE_SIZES = {
    "length": 90,
    "housing_setback": 4,
    "flange_offset": 31,
    "flange_thickness": 22,
    "output_pilot_depth": 7,
    "output_bolt_depth": 13,
    "output_diameter": 118,
    "input_diameter": 50,
    "input_protrusion": 12,
    "input_bore": 30,
    "input_bore_depth": 40,
}
ASKEW = placement(40, -25, 300, axis=(1, 2, 3), degrees=70)
ARM_KG = STEEL * 0.6 * 0.1 * 0.02  # of `arm_shape`, whose centre is 240 mm from the axis and 10 mm from the face
ARM_NM = ARM_KG * G * 0.24


def makers_solids(where=None):
    """Housing, output and input of a DA35, whose own axes are those of `where`."""
    text = f"format: 1\nframe: F4CF-DA35\ndimensions: {{{', '.join(f'{n}: {s} mm' for n, s in TRUE_SIZES.items())}}}"
    return solids_of(DA35, where, parse_overrides(text, "maker"))


def solids_of(number, where=None, overrides=None):
    shape = build_shape(describe(*find_part(number), overrides=overrides))
    return [baked(solid, where) for solid in shape.Solids]


def baked(shape, where=None):
    """A copy without names or a placement, as a STEP file gives it."""
    copy = Part.Shape()
    copy.importBrepFromString(shape.transformed((where or Placement()).Matrix, True).exportBrepToString())
    return copy


def fused(where=None):
    """One solid, as a maker simplifies it. Hidden rings bridge the gaps."""
    bridges = [ring(55, 63, -40, -35), ring(20, 30, -88, -85)]
    (solid,) = Part.makeCompound(makers_solids()[:1]).fuse([*makers_solids()[1:], *bridges]).removeSplitter().Solids
    return baked(solid, where)


def ring(inner, outer, back, front):
    outside, inside = (Part.makeCylinder(radius, front - back, Vector(0, 0, back)) for radius in (outer, inner))
    return outside.cut(inside)


def feature(document, label, shape, container=None):
    obj = document.addObject("Part::Feature", "Imported")
    obj.Shape, obj.Label = shape, label
    if container:
        container.addObject(obj)
    return obj


def group(document, label, solids, container=None, kind="App::Part"):
    obj = document.addObject(kind, "Group")
    members = [feature(document, "Solid", solid) for solid in solids]
    obj.addObjects(members) if kind == "App::Part" else obj.setLink(members)
    obj.Label = label
    if container:
        container.addObject(obj)
    return obj


def in_form(form, document, container, inner=ASKEW):
    """Return a DA35 in one of the forms that an import has. Its axes lie at `inner` in the object's own."""
    if form.startswith("link to "):
        source = in_form(form.removeprefix("link to "), document, None, inner)
        source.Label, source.Visibility = "Source", False
        return link_to(document, source, "Maker", container=container)
    if form in ("fused", "compound"):
        shape = fused(inner) if form == "fused" else Part.makeCompound(makers_solids(inner))
        return feature(document, "Maker", shape, container)
    if form == "Part::Compound":
        made = container.newObject(form, "Maker")
        made.Links = [feature(document, "Solid", solid, container) for solid in makers_solids(inner)]
        for operand in made.Links:
            operand.Visibility = False
        return made
    return group(document, "Maker", makers_solids(inner), container, form)


def face_at(obj, frame, z, radius):
    """Return the subname of the flat face on which this point of the gearbox's axes lies, away from the bolts."""
    point = Part.Vertex(frame.multVec(Vector(radius * math.cos(0.2), radius * math.sin(0.2), z)))
    for path in obj.getSubObjects() or [""]:
        for number, face in enumerate(Part.getShape(obj, path).Faces, 1):
            if isinstance(face.Surface, Part.Plane) and face.distToShape(point)[0] < 1e-4:
                return f"{path}Face{number}"
    raise AssertionError(f"{obj.Label} has no face at {z}, {radius}")


def arm_shape():
    return block((-60, 540), (-50, 50), (0, 20))


def plate_shape(z=-31):
    return block((-130, 130), (-300, 130), (z, z + 15)).cut(Part.makeCylinder(80, 15, Vector(0, 0, z)))


def use(obj, number=DA35, gearbox=None, face=None, material=""):
    obj.Document.recompute()
    whole = Tree(obj.Document).pick((obj, "")).instance.drawn
    gearbox = adopt(whole, fit(whole, *find_part(number), face), gearbox)
    gearbox.recompute()
    carry(gearbox, propose(gearbox), material)
    set_cycle(gearbox, CYCLE)
    obj.Document.recompute()
    return gearbox


class Jointed:
    """A plate, the maker's DA35 and a steel arm, jointed before any gearbox exists. The arm lies level."""

    def __init__(self, document, form="compound"):
        self.assembly, self.frame = add_assembly(document), placement(100, 200, 300, axis=(1, 0, 0), degrees=90)
        self.maker = in_form(form, document, self.assembly)
        document.recompute()
        self.maker.Placement = self.frame * ASKEW.inverse()
        self.plate = add_part(self.assembly, "Plate", baked(plate_shape(), self.frame))
        self.arm = add_part(self.assembly, "Arm", baked(arm_shape(), self.frame))
        document.recompute()
        ground(self.assembly, self.plate)
        self.output = face_at(self.maker, self.frame, 0, 57)
        self.mount = add_joint(self.assembly, "Fixed", (self.maker, self.face(-31, 93)), (self.plate, "Face1"))
        self.joint = add_joint(self.assembly, "Fixed", (self.maker, self.output), (self.arm, "Face5"))
        document.recompute()

    def face(self, z, radius):
        return face_at(self.maker, self.frame, z, radius)
