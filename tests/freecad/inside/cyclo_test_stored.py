"""Small mechanisms for the tests of springs and of the settings of joints."""

import math

import JointObject
import Part
import UtilsAssembly
from cyclo_test_motion import GREY, LYING, STEEL, Rig, running_rig
from FreeCAD import Vector

from cyclo_cad_freecad.examples.jointing import place_part
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, add_stage
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.spring import GAS, add_spring

RING_KGM2 = STEEL * math.pi * 0.4**4 * 0.1 / 2
SWING = (MoveRow("Out", 90, 12, 8), MoveRow("Back", -90, 12, 8))
SWING_RAD_S2 = math.pi / 2 / 8 / 4
TOP, BOTTOM = "Face6", "Face5"  # of a cube


def joined(assembly, kind, first, second, label, *sizes):
    joint = UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, JointObject.JointTypes.index(kind))
    joint.Label = label
    for name, size in zip(("Distance", "Distance2"), sizes, strict=False):
        setattr(joint, name, size)
    joint.Reference1, joint.Reference2 = ([part, [face, face]] for part, face in (first, second))
    return joint


def lever(document):
    """A cube 500 mm out on a level axis, and a post whose centre is 400 mm above that axis, in the same plane."""
    made = running_rig(document, frame=LYING)
    made.post = made.cube("Post", (0, 400, 50))
    made.join(made.base, made.post)
    document.recompute()
    return made


def ring(document):
    """The cube on the output is a pinion of radius 50, beside a disc of radius 400 on a bearing of its own."""
    made = Rig(document, centre=(0, 0, 50))
    assembly = made.assembly
    made.pedestal = made.cube("Pedestal", (450, 0, -50))
    made.join(made.base, made.pedestal)
    made.ring = place_part(assembly, "Ring", Part.makeCylinder(400, 100, Vector(450, 0, 0)), GREY)
    made.bearing = joined(assembly, "Revolute", (made.pedestal, TOP), (made.ring, "Face3"), "Slewing bearing")
    made.mesh = joined(assembly, "Gears", (made.arm, TOP), (made.ring, "Face2"), "Mesh", 50, 400)
    document.recompute()
    return made


def with_slide(made):
    """Add a carriage that slides up and down the base."""
    made.carriage = made.cube("Carriage", (0, -300, 150))
    made.track = joined(made.assembly, "Slider", (made.base, TOP), (made.carriage, BOTTOM), "Track")
    made.document.recompute()
    return made


def with_everything(document):
    """What data/format-5.FCStd holds."""
    made = with_slide(ring(document))
    add_motion(made.gearbox, SharePercent=100, Simulation="Ignore", StopBy="Time", StopTime=0.5)
    add_joint_motion(made.bearing, SWING, FrictionTorque=200)
    add_stage(made.mesh, (made.ring, "Face1"), EfficiencyPercent=90, PressureAngleDeg=25)
    add_joint_motion(made.track, [MoveRow("Up", 100, 1, 1, process_torque_nm=30)], StartPosition=20, StopTime=0.1)
    add_spring((made.base, TOP), (made.carriage, BOTTOM), GAS, 80, 0.2)
    document.recompute()
    return made
