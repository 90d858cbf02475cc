"""A lifting arm with a gas spring. It passes, and fails without the spring."""

from __future__ import annotations

from FreeCAD import Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, disc, face_at, in_frame_of, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.spring import GAS, add_spring

# In the gearbox's axes: X to the right, Y up, and Z out of its output.
_HEIGHT_MM, _REACH_MM = 950, 1000
_ON_ARM, _ON_COLUMN = Vector(200, 0, 80), Vector(0, -600, 80)

_MOVES = (MoveRow("Raise", 80, 2, 2), MoveRow("Lower", -80, 2, 2))


def build_balanced_arm(document: Document) -> None:
    assembly = add_assembly(document)
    gearbox = jointing.place_gearbox(assembly, "F4CF-DA25-119", "Arm gearbox", jointing.facing_front(_HEIGHT_MM))
    foot = block((-300, 600), (-_HEIGHT_MM - 25, -_HEIGHT_MM), (-300, 250))
    ribs = [block((x, x + 20), (-_HEIGHT_MM, -130), (-150, -26)) for x in (-120, 100)]
    stud = disc(20, (-6, _ON_COLUMN.z), _ON_COLUMN.x, _ON_COLUMN.y)
    shape = jointing.seat_plate(gearbox, (-120, 120), (-_HEIGHT_MM, 120))
    shape = shape.fuse([in_frame_of(gearbox, at) for at in (foot, stud, *ribs)]).removeSplitter()
    column = place_part(assembly, "Column", shape, jointing.FRAME_GREY)
    jointing.ground(assembly, column)
    bolt(assembly, gearbox, "HousingFace", column)
    jointing.add_motor(assembly, gearbox, 5)

    beam, stud = block((0, _REACH_MM), (-50, 50), (0, 50)), disc(14, (50, _ON_ARM.z), _ON_ARM.x)
    shape = in_frame_of(gearbox, beam.fuse([disc(75, (0, 50)), stud]).removeSplitter())
    arm = place_part(assembly, "Arm", shape, jointing.MOVING_ORANGE, "Aluminum-Generic")
    bolt(assembly, gearbox, "OutputFace", arm, "Revolute")
    shape = block((_REACH_MM, _REACH_MM + 200), (-120, 120), (-95, 145))
    jointing.add_workpiece(assembly, arm, "Payload", in_frame_of(gearbox, shape), 90)

    foot_end = face_at(column, gearbox.Placement.multVec(_ON_COLUMN))
    arm_end = face_at(arm, gearbox.Placement.multVec(_ON_ARM))
    add_spring(foot_end, arm_end, GAS, 5000, 4, at_length_mm=780, label="Gas spring")
    add_motion(gearbox, _MOVES, StartAngleDeg=-20, StopBy="Brake", BrakeTorque=8, MotorInertiaKgCm2=8)
