"""Builds a recipe's document: gearboxes, pieces, what holds them, and the extras."""

import random

import FreeCAD
from cyclo_test_ways_masses import give, weigh
from cyclo_test_ways_placing import anywhere, place
from cyclo_test_ways_recipe import JOINTED, LOOSE, MAKINGS, UTILISATIONS
from cyclo_test_ways_shapes import Bench
from cyclo_test_ways_truth import AXES, BASE, DWELL_S, MOVE_S, PIECES, Box, G, ramp_for
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import add_joint, ground
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.gearbox import add_gearbox
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.settings import set_gravity
from cyclo_cad_freecad.objects.shape import element

SCREW = Box((700, 150, 100), (25, 6, 6))
FENCE_ON_THE_BASE = Box((-200, -625, -298), (1500, 1400, 20))
FENCE_APART = Box((-200, -625, -1500), (1500, 1400, 20))


class Machine:
    """Call it while `live` is paused."""

    def __init__(self, recipe, folder):
        self.recipe, self.folder, self.chance = recipe, folder, random.Random(f"placements {recipe.seed}")
        self.ramp_s = ramp_for(recipe.materials(), recipe.flange_fixed, UTILISATIONS[recipe.load])
        self.world = anywhere(self.chance)
        self.frame = Placement() if recipe.moved_as_one else self.world  # the machine's axes in its container
        self.document = FreeCAD.newDocument("Machine")
        self.path = folder / "Machine.FCStd"
        if any(way.placing.startswith("external") for way in recipe.pieces.values()):
            self.document.saveAs(str(self.path))
        self.root = self._root()
        self.units = self._units()
        self.base = self._standing("Pedestal", BASE)
        self.gearboxes = {name: self._gearbox(name) for name in AXES}
        self.pieces = {}
        for name in PIECES:
            self._piece(name)
        live.recompute_fully(self.document)
        self._hold()
        self._extras()
        if recipe.moved_as_one:
            self.root.Placement = self.world
        set_gravity(self.document, self.world.Rotation.multVec(Vector(0, -G, 0)))
        live.recompute_fully(self.document)

    def save(self):
        for source in self.document.getDependentDocuments(False):
            if source is not self.document:
                source.save()
        self.document.saveAs(str(self.path))

    def reopen(self):
        self.save()
        close_all()
        self.document = FreeCAD.openDocument(str(self.path))
        live.recompute_fully(self.document)

    def _root(self):
        if self.recipe.assembly:
            return add_assembly(self.document)
        return self.document.addObject("App::Part", "Machine") if self.recipe.moved_as_one else None

    def _units(self):
        containers = {}
        for name in dict.fromkeys(self.recipe.units().values()):
            containers[name] = unit = self._in_root(self.document.addObject("App::Part", "Unit"))
            unit.Placement = anywhere(self.chance)
            if self.recipe.pieces[name].holding in LOOSE:  # otherwise a path through it would seem to name the piece
                unit.Label = f"{name} unit"
        return {member: containers[name] for member, name in self.recipe.units().items()}

    def _in_root(self, obj):
        if self.root is not None:
            self.root.addObject(obj)
        return obj

    def _local(self, name, corner, turn=None):
        outer = self.units[name].Placement if name in self.units else Placement()
        return outer.inverse() * self.frame * Placement(Vector(*corner), turn or Rotation())

    def _bench(self, name, box):
        return Bench(self.document, name, box.size, self._local(name, box.corner), self.folder)

    def _standing(self, name, box):
        obj = self._in_root(self._bench(name, box).box("box"))
        give("steel", obj)
        return obj

    def _gearbox(self, name):
        axis, turned = AXES[name], name in self.recipe.flange_fixed
        gearbox = add_gearbox(self.document, axis.designation, container=self.units.get(name, self.root), label=name)
        gearbox.FixedMember = "Flange" if turned else "Housing"
        turn = Rotation(Vector(1, 0, 0), 180 if turned else 0)
        gearbox.Placement = self._local(name, (axis.x, 0, axis.behind_output(0, turned)), turn)
        return gearbox

    def _piece(self, name):
        piece, way = PIECES[name], self.recipe.pieces[name]
        neighbour = self.pieces[piece.holder].top if piece.holder in PIECES else None
        parent, frame = self.units.get(name, self.root), self._local(name, piece.box.corner)
        self.pieces[name] = placed = place(self.document, parent, name, way, frame, self.chance, self.folder, neighbour)
        weigh(placed, way, self.recipe.materials()[name], self.gearboxes[piece.axis])

    def _component(self, name):
        return self.units.get(name) or self.gearboxes.get(name) or self.pieces[name].top

    def _face(self, name, driven=True):
        """Return a joint's reference to a piece, or to the driven or the fixed side of a gearbox."""
        if name in AXES:
            top = self.gearboxes[name]
            sub = element(top, "OutputFace" if driven != (name in self.recipe.flange_fixed) else "RearFace")
        else:
            placed, kind = self.pieces[name], MAKINGS[self.recipe.pieces[name].making].kind
            top, sub = placed.top, f"{placed.path}Face{self.chance.randint(1, 6)}"
            if kind == "container":
                sub = f"{placed.path}{placed.result.Group[0].Name}.Face1"
            if kind == "array" or self.recipe.pieces[name].placing == "link group":
                return self._component(name), ""  # as picked in the tree: Assembly misplaces the faces of these
        return (self.units[name], f"{top.Name}.{sub}") if name in self.units else (top, sub)

    def _hold(self):
        recipe, listed = self.recipe, {name: [] for name in AXES}
        if recipe.assembly:
            ground(self.root, self.base)
            add_joint(self.root, "Fixed", self._face("Shoulder", driven=False), (self.base, "Face6"))
        if recipe.elbow == "listed":
            listed["Shoulder"].append(self.gearboxes["Elbow"])
        elif self._component("Elbow") is not self._component("Boom"):
            add_joint(self.root, "Fixed", self._face("Elbow", driven=False), self._face("Boom"))
        for name, way in recipe.pieces.items():
            holder, own = PIECES[name].holder, self._component(name)
            if way.holding in JOINTED and own is not self._component(holder):
                kind = "Revolute" if way.holding == "revolute joint" else "Fixed"
                joint = add_joint(self.root, kind, self._face(holder), self._face(name))
                joint.Suppressed = way.holding == "suppressed joint"
            elif way.holding == "listed":
                listed[PIECES[name].axis].append(own)
            elif way.holding == "Attachment":
                _attach(own, self._component(holder))
            elif way.holding == "BaseObject":
                base, sub = self._face(holder)
                own.addProperty("App::PropertyXLinkSub", "BaseObject", "Parameters")
                own.BaseObject = (base, [sub])
        for name, axis in AXES.items():
            moves = [
                MoveRow(label, sense * axis.stroke_deg, MOVE_S, DWELL_S, self.ramp_s)
                for label, sense in (("Up", 1), ("Down", -1))
            ]
            add_motion(self.gearboxes[name], moves, Carries=listed[name])

    def _extras(self):
        for extra in self.recipe.extras:
            if extra == "loose screw":
                self._standing("Screw", SCREW)
            elif extra == "sketches and datums":
                bench = self._bench("Layout", PIECES["Jib"].box)
                self._in_root(bench.outline(bench.add("Sketcher::SketchObject", "sketch"))).Visibility = True
                for type_id in ("Part::DatumPlane", "PartDesign::Plane", "Part::LocalCoordinateSystem"):
                    self._in_root(bench.add(type_id, "datum", Placement=bench.frame))
            else:
                fence = self._standing("Fence", FENCE_ON_THE_BASE if extra == "fence on the base" else FENCE_APART)
                if extra == "grounded fence":
                    ground(self.root, fence)


def _attach(obj, support):
    offset = support.Placement.inverse() * obj.Placement
    if not obj.hasExtension("Part::AttachExtension"):
        obj.addExtension("Part::AttachExtensionPython")
    obj.AttachmentSupport, obj.MapMode, obj.AttachmentOffset = [(support, "")], "ObjectXY", offset


def close_all():
    while documents := FreeCAD.listDocuments():  # closing one can close those that it links to
        FreeCAD.closeDocument(next(iter(documents)))
