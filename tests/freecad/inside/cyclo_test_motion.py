"""Small machines for the motion tests, and a second way to compute their loads.

That way shares nothing with the product: each solid becomes six point masses with its mass and inertia, FreeCAD's own
placements move them, and their accelerations come from differences of their positions.
"""

import FreeCAD
import numpy as np
import Part
from cyclo_test_support import CYCLE, G, placement
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.examples.jointing import add_joint, bolt, ground, place_gearbox, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.shape import element

STEEL = 7900  # kg/m3, FreeCAD's Steel-Generic
GREY = (0.5, 0.5, 0.5)
CUBE_KG = STEEL * 0.1**3
CUBE_KGM2 = CUBE_KG * 0.1**2 / 6
WEIGHT_NM = CUBE_KG * G * 0.5  # of a cube 500 mm from the axis, as is INERTIA
INERTIA = CUBE_KG * 0.25 + CUBE_KGM2
LYING = placement(axis=(1, 0, 0), degrees=90)  # the gearbox's X stays, its Y points up


def cube(assembly, label, centre, frame=None, material="Steel-Generic"):
    """A 100 mm cube, centred on a point in the axes of `frame`."""
    part = place_part(assembly, label, Part.makeBox(100, 100, 100, Vector(-50, -50, -50)), GREY, material)
    part.Placement = (frame or Placement()) * placement(*centre)
    return part


class Rig:
    """A gearbox on a grounded base, with a cube jointed to its output."""

    def __init__(self, document, frame=None, centre=(500, 0, 50), designation="F4CF-DA25-119", kind="Fixed"):
        self.document, self.frame = document, frame or Placement()
        self.assembly = add_assembly(document)
        self.gearbox = place_gearbox(self.assembly, designation, "Drive", self.frame)
        self.base = self.cube("Base", (0, -300, -100))
        ground(self.assembly, self.base)
        self.mount = bolt(self.assembly, self.gearbox, "HousingFace", self.base)
        self.arm = self.cube("Arm", centre)
        self.joint = self.on_face("OutputFace", self.arm, kind)

    def cube(self, label, centre, material="Steel-Generic"):
        return cube(self.assembly, label, centre, self.frame, material)

    def on_face(self, face, part, kind="Fixed"):
        return add_joint(self.assembly, kind, (self.gearbox, element(self.gearbox, face)), (part, "Face5"))

    def join(self, first, second, kind="Fixed", face="Face6"):
        return add_joint(self.assembly, kind, (first, face), (second, "Face5"))


def running_rig(document, **options):
    made = Rig(document, **options)
    set_cycle(made.gearbox, CYCLE)
    return made


def two_axes(document, upper_frame, hand_at):
    made = Rig(document, centre=(0, 0, 50))
    made.upper = place_gearbox(made.assembly, "F4CF-DA15-119", "Upper", upper_frame)
    bolt(made.assembly, made.upper, "HousingFace", made.arm)
    made.hand = cube(made.assembly, "Hand", hand_at, upper_frame)
    bolt(made.assembly, made.upper, "OutputFace", made.hand)
    return made


def particles(obj, mass_kg=None, density=STEEL):
    """Return masses in kg and global points in mm."""
    masses, points = [], []
    for solid in obj.Shape.Solids:
        inertia = np.array(solid.MatrixOfInertia.A).reshape(4, 4)[:3, :3] / solid.Volume
        squares, axes = np.linalg.eigh(np.trace(inertia) / 2 * np.eye(3) - inertia)
        arms = (axes * np.sqrt(3 * squares)).T
        points += [Vector(*(np.array(solid.CenterOfMass) + arm)) for arm in (*arms, *-arms)]
        masses += [solid.Volume * density / 6e9] * 6
    return np.array(masses) * (mass_kg / sum(masses) if mass_kg else 1), points


def turned(frames, degrees):
    """Return the displacement of each link of a serial chain."""
    moved, found = Placement(), []
    for frame, angle in zip(frames, degrees, strict=True):
        moved = moved * frame * Placement(Vector(), Rotation(Vector(0, 0, 1), angle)) * frame.inverse()
        found.append(moved)
    return found


def particle_load(frames, bodies, degrees_at, time, axis, behind_mm):
    """Return torque, tilting moment and thrust on an axis. `bodies` are (link, masses, points)."""
    step = 1e-5
    poses = [turned(frames, degrees_at(time + shift)) for shift in (-step, 0, step)]
    frame = poses[1][axis] * frames[axis]
    pivot, z = (
        np.array(frame.multVec(Vector(0, 0, -behind_mm))) / 1e3,
        np.array(frame.Rotation.multVec(Vector(0, 0, 1))),
    )
    force, moment = np.zeros((2, 3))
    for link, masses, points in bodies:
        if link >= axis:
            before, now, after = (np.array([pose[link].multVec(p) for p in points]) / 1e3 for pose in poses)
            forces = masses[:, None] * ([0, 0, -G] - (before - 2 * now + after) / step**2)
            force, moment = force + forces.sum(axis=0), moment + np.cross(now - pivot, forces).sum(axis=0)
    return moment @ z, np.linalg.norm(np.cross(moment, z)), force @ z


def by_label(document, label):
    (obj,) = document.getObjectsByLabel(label)
    return obj


def stored_state(document):
    assert FreeCAD.getDocument(document.Name) is document
    return [(obj.Name, obj.State, obj.Content) for obj in document.Objects]
