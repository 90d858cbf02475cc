"""A turntable on a slewing ring. The ring's bearing carries the load, and a small gearbox only the tooth force."""

from __future__ import annotations

import math

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, disc, face_at, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, add_stage
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion

_MODULE_MM, _PINION_TEETH, _RING_TEETH = 10, 16, 96
_PINION_MM, _RING_MM = (_MODULE_MM * teeth / 2 for teeth in (_PINION_TEETH, _RING_TEETH))  # pitch radii
_PINION_Y = -_PINION_MM - _RING_MM
_TEETH_Z, _RACE_MM, _FLOOR_Z = (15, 75), 420, -330

_MOVES = (MoveRow("Slew", 180, 8, 10), MoveRow("Return", -180, 8, 10))


def build_slewing_ring(document: Document) -> None:
    assembly = add_assembly(document)
    place = Placement(Vector(0, _PINION_Y, 0), Rotation())
    gearbox = jointing.place_gearbox(assembly, "F4CF-DA15-59", "Slewing gearbox", place)
    deck = jointing.seat_plate(gearbox, (-110, 110), (-110, -_PINION_Y - 380))
    tube = disc(_RACE_MM, (_FLOOR_Z, _TEETH_Z[0])).fuse(disc(_RACE_MM - 20, (_TEETH_Z[0], _TEETH_Z[1] - 5)))
    shape = tube.fuse([deck, block((-700, 700), (-700, 700), (_FLOOR_Z - 25, _FLOOR_Z))]).cut(disc(360, (_FLOOR_Z, 80)))
    base = place_part(assembly, "Base", shape.removeSplitter(), jointing.FRAME_GREY)
    jointing.ground(assembly, base)
    bolt(assembly, gearbox, "HousingFace", base)
    jointing.add_motor(assembly, gearbox, 4)

    shape = _wheel(_PINION_TEETH, 0).fuse(disc(45, (0, _TEETH_Z[0])))
    pinion = place_part(assembly, "Pinion", jointing.in_frame_of(gearbox, shape), jointing.MOVING_ORANGE)
    bolt(assembly, gearbox, "OutputFace", pinion, "Revolute")
    shape = _wheel(_RING_TEETH, 0.5).cut(disc(_RACE_MM - 20, _TEETH_Z))
    ring = place_part(assembly, "Ring", shape, jointing.BRIGHT_STEEL)
    bearing = jointing.join_at(assembly, "Revolute", base, ring, Vector(0, 0, _TEETH_Z[1] - 5))
    bearing.Label = "Slewing bearing"

    table = place_part(assembly, "Table", disc(455, (_TEETH_Z[1], _TEETH_Z[1] + 50)), jointing.MOVING_ORANGE)
    jointing.fasten(assembly, ring, table)
    jointing.add_workpiece(assembly, table, "Load", block((-650, 650), (-300, 300), (125, 625)), 3000)

    pinion_top, ring_top = face_at(pinion, Vector(0, _PINION_Y, _TEETH_Z[1])), face_at(ring, Vector(0, 0, _TEETH_Z[1]))
    mesh = jointing.add_gears(assembly, pinion_top, ring_top, (_PINION_MM, _RING_MM))
    add_stage(mesh, (pinion, _flank(pinion.Shape)), EfficiencyPercent=95)
    add_joint_motion(bearing, _MOVES, FrictionTorque=600)
    add_motion(gearbox, StopBy="Brake", BrakeTorque=5, MotorInertiaKgCm2=4)


def _wheel(teeth: int, phase: float) -> Part.Shape:
    """Its flanks are straight, which is enough for its mass. `phase` turns it by that share of a tooth."""
    radius, corners = _MODULE_MM * teeth / 2, []
    for tooth in range(teeth):
        for share, height in ((-0.34, -1.25), (-0.11, 1), (0.11, 1), (0.34, -1.25)):
            angle, reach = math.tau * (tooth + phase + share) / teeth, radius + height * _MODULE_MM
            corners.append(Vector(reach * math.cos(angle), reach * math.sin(angle), _TEETH_Z[0]))
    return Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Vector(0, 0, _TEETH_Z[1] - _TEETH_Z[0]))


def _flank(pinion: Part.Shape) -> str:
    """Return the face that reaches furthest into the ring."""
    index, _ = max(enumerate(pinion.Faces, 1), key=lambda entry: entry[1].CenterOfMass.y)
    return f"Face{index}"
