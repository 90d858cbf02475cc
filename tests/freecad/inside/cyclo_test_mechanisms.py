"""Mechanisms with FreeCAD's own joints, for the tests of their reading. The gearbox is at the origin, along Z."""

import math

import Part
from cyclo_test_motion import GREY, STEEL
from cyclo_test_support import only_result
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.examples.jointing import add_joint, block, bolt, ground, place_gearbox, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.shape import element

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
TAN_20 = math.tan(math.radians(20))


def there_and_back(degrees, seconds=4):
    """Each ramp takes a quarter of the time."""
    return [MoveRow(name, angle_deg=at * degrees, time_s=seconds, dwell_s=6, ramp_s=seconds / 4) for name, at in _WAYS]


def acceleration(travel, seconds=4):
    return travel / (0.75 * seconds) / (seconds / 4)


_WAYS = (("Out", 1), ("Back", -1))


def disc(radius, z, x=0, y=0, bore=0):
    outer, inner = (Part.makeCylinder(at, z[1] - z[0], Vector(x, y, z[0])) if at else None for at in (radius, bore))
    return outer.cut(inner) if bore else outer


def disc_kg(radius, width, bore=0):
    return STEEL * math.pi * (radius**2 - bore**2) * width / 1e9


def disc_kgm2(radius, width, bore=0):
    return disc_kg(radius, width, bore) * (radius**2 + bore**2) / 2e6


def demand(document, check="peak_torque"):
    return only_result(document)[check].demand


def said(result):
    return " ".join((*result.case.open_items, *result.warnings, *result.notes))


class Shop:
    """Shapes, points and axes are given in the axes of `frame`."""

    def __init__(self, document, frame=None, designation="F4CF-DA35-119", is_mounted=True):
        self.document, self.frame, self.assembly = document, frame or Placement(), add_assembly(document)
        self.base = self.part("Base", block((-300, 900), (-400, 400), (-400, -380)))
        ground(self.assembly, self.base)
        self.gearbox = place_gearbox(self.assembly, designation, "Drive", self.frame)
        if is_mounted:
            bolt(self.assembly, self.gearbox, "HousingFace", self.base)

    def part(self, label, shape, on=None):
        part = place_part(self.assembly, label, shape, GREY)
        part.Placement = self.frame
        if on is not None:
            self.joint("Fixed", on, part)
        return part

    def face(self, name="OutputFace"):
        return self.gearbox, element(self.gearbox, name)

    def joint(self, kind, first, second, at=(0, 0, 0), axis=Z, other=None, **properties):
        """`other` has the point and the axis of the second side, where they are not the first's."""
        import UtilsAssembly

        sides = [side if isinstance(side, tuple) else (side, "Face1") for side in (first, second)]
        joint = add_joint(self.assembly, "Parallel", *sides)
        joint.Suppressed = True
        for number, (point, way) in enumerate(((at, axis), other or (at, axis)), 1):
            side = [sides[number - 1][0], [sides[number - 1][1]] * 2]
            now = UtilsAssembly.getJcsGlobalPlc(UtilsAssembly.findPlacement(side), side)
            wanted = self.frame * Placement(Vector(*point), Rotation(Vector(*Z), Vector(*way)))
            setattr(joint, f"Offset{number}", now.inverse() * wanted)
        joint.JointType = kind
        for name, value in properties.items():
            setattr(joint, name, value)
        joint.Suppressed = False
        return joint

    def stage(self, kind, first, second, centres, sizes, axes=(Z, Z)):
        sizes = dict(zip(("Distance", "Distance2"), sizes, strict=False))
        return self.joint(kind, first, second, centres[0], axes[0], (centres[1], axes[1]), Label=kind, **sizes)

    def moves(self, degrees, **properties):
        return add_motion(self.gearbox, there_and_back(degrees), **properties)


def slewing_ring(document, sizes=(50, 400), seat="Fixed", kind="Gears", ring=None, x=450, pinion=None, **options):
    """A pinion whose teeth are from 30 to 70 mm before the output face, and a ring that meets the outer 30 of those."""
    made = Shop(document, **options)
    made.pinion = made.part("Pinion", pinion or disc(50, (30, 70)).fuse(disc(25, (0, 30))))
    made.seat = made.joint(*{"Frame": ("Revolute", made.base)}.get(seat, (seat, made.face())), made.pinion)
    made.ring = made.part("Ring", ring or disc(400, (40, 100), x))
    made.slew = made.joint("Revolute", made.base, made.ring, (x, 0, 40))
    made.mesh = made.stage(kind, made.pinion, made.ring, ((0, 0, 0), (x, 0, 40)), sizes)
    return made


PINION_KG = disc_kg(50, 40) + disc_kg(25, 30)
PINION_KGM2 = disc_kgm2(50, 40) + disc_kgm2(25, 30)
RING_KGM2 = disc_kgm2(400, 60)
