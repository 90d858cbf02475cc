"""A positioner to run things into, and FreeCAD's own Booleans as the judge."""

import Part
from cyclo_test_motion import GREY
from cyclo_test_support import CYCLE, placement
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import block, bolt, ground, in_frame_of, place_gearbox, place_part, seat_plate
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.motion import RANGE, add_motion
from cyclo_cad_freecad.reading.assembling import machine_of
from cyclo_cad_freecad.reading.clashes import clashes
from cyclo_cad_freecad.reading.scene import read_scene
from cyclo_cad_freecad.reading.structure import Structure

Z = Vector(0, 0, 1)
# With these, nothing of a DA25's outside is an estimate. Its adapter N60G then ends at -110.
MEASURED = {
    "length": 80,
    "housing_setback": 4,
    "flange_offset": 26,
    "flange_thickness": 20,
    "rear_pilot_diameter": 136,
    "output_diameter": 100,
    "output_pilot_depth": 6,
}


def clashes_in(document):
    document.recompute()
    scene = read_scene(document)
    return list(clashes(Structure(scene), machine_of(scene)))


def measure(gearbox, **sizes):
    lines = [f"  {name}: {size} mm" for name, size in (MEASURED | sizes).items()]
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "dimensions:", *lines]
    gearbox.recompute()


def level(gearbox, face):
    return next(at.z for at in envelope_of(gearbox).faces if at.name == face)


def rod(diameter, back, front, x=0, y=0):
    return Part.makeCylinder(diameter / 2, front - back, Vector(x, y, back))


class Positioner:
    """Tilt turns about X. Turn stands upright on it at x = 250, with a motor that is 100 square and 200 long."""

    def __init__(self, document, is_measured=True, motor=None):
        self.document, self.assembly = document, add_assembly(document)
        with live.paused():
            self.tilt = place_gearbox(self.assembly, "F4CF-DA25-119-N60G", "Tilt", placement(0, 0, 0, (0, 1, 0), 90))
            self.turn = place_gearbox(self.assembly, "F4CF-DA25-119-N60G", "Turn", placement(250, 0, 0))
            for gearbox in (self.tilt, self.turn):
                set_cycle(gearbox, CYCLE)
                if is_measured:
                    measure(gearbox)
            stand = self.standing("Stand", seat_plate(self.tilt, (-120, 120), (-120, 120)))
            bolt(self.assembly, self.tilt, "HousingFace", stand)
            shape = seat_plate(self.turn, (-240, 100), (-100, 100)).fuse(block((0, 20), (-100, 100), (-60, 60)))
            self.cradle = self.part("Cradle", shape.removeSplitter())
            bolt(self.assembly, self.tilt, "OutputFace", self.cradle)
            bolt(self.assembly, self.turn, "HousingFace", self.cradle)
            self.table = self.part("Table", in_frame_of(self.turn, rod(200, 0, 15)))
            bolt(self.assembly, self.turn, "OutputFace", self.table)
            self.face_z = level(self.turn, "MotorFace")
            if motor is not False:
                shape = block((-50, 50), (-50, 50), (-200, 0)).fuse([rod(22, 0, 50), *(motor or ())])
                shape = in_frame_of(self.turn, shape.translated(Z * self.face_z))
                self.motor = self.part("Motor", shape.removeSplitter(), "Aluminum-Generic")
                bolt(self.assembly, self.turn, "MotorFace", self.motor)

    def part(self, label, shape, material="Steel-Generic"):
        return place_part(self.assembly, label, shape, GREY, material)

    def standing(self, label, shape):
        ground(self.assembly, part := self.part(label, shape))
        return part

    def wall(self, y):
        """The motor meets it when Tilt turns forwards."""
        return self.standing("Wall", block((100, 400), (y, y + 2), (-500, 500)))


def limit(gearbox, low, high, moves=()):
    return add_motion(gearbox, moves, Sweep=RANGE, RangeFromDeg=float(low), RangeToDeg=float(high))


def turned(shape, *turns):
    """Each turn is a gearbox with an angle in degrees, from the ground outwards."""
    shape = shape.copy(False)
    for gearbox, degrees in reversed(turns):
        shape.Placement = about(gearbox, degrees) * shape.Placement
    return shape


def about(gearbox, degrees):
    return gearbox.Placement * Placement(Vector(), Rotation(Z, degrees)) * gearbox.Placement.inverse()


def overlap(one, other):
    pairs = ((a, b) for a in one.Solids for b in other.Solids if a.BoundBox.intersect(b.BoundBox))
    return sum(a.common(b).Volume for a, b in pairs)
