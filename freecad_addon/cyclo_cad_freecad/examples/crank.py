"""A lift on a crank and a link. It passes with a gearbox that weight times radius, all the way round, would fail."""

from __future__ import annotations

import math

import Part
from FreeCAD import Vector

from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, disc, in_frame_of, join_at, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion

# In the gearbox's axes: X to the right, Y up, and Z out of its output.
_HEIGHT_MM, _RADIUS_MM, _LINK_MM = 300, 120, 400
_WRIST_MM = math.sqrt(_LINK_MM**2 - _RADIUS_MM**2)
_LINK_Z, _PIN_END_Z = (35, 60), 65
_GUIDES_X, _GUIDES_Y, _GUIDES_Z = (-200, 200), (170, 640), 25

_MOVES = (MoveRow("Lift", 180, 1.5, 2), MoveRow("Lower", 180, 1.5, 2))


def build_crank(document: Document) -> None:
    assembly = add_assembly(document)
    gearbox = jointing.place_gearbox(assembly, "F4CF-DA25-89", "Lift gearbox", jointing.facing_front(_HEIGHT_MM))

    def add(label: str, shape: Part.Shape, colour: tuple[float, float, float]) -> DocumentObject:
        return place_part(assembly, label, in_frame_of(gearbox, shape.removeSplitter()), colour)

    def at(x: float, y: float, z: float) -> Vector:
        return gearbox.Placement.multVec(Vector(x, y, z))

    wall = jointing.seat_plate(gearbox, (-260, 260), (-_HEIGHT_MM, _GUIDES_Y[1] + 30))
    stand = place_part(assembly, "Stand", wall.fuse(in_frame_of(gearbox, _foot_and_brackets())), jointing.FRAME_GREY)
    jointing.ground(assembly, stand)
    bolt(assembly, gearbox, "HousingFace", stand)
    jointing.add_motor(assembly, gearbox, 5)
    guides = [
        add(f"Guide {number}", _guide(x, 15, _GUIDES_Y), jointing.BRIGHT_STEEL) for number, x in enumerate(_GUIDES_X, 1)
    ]
    for guide in guides:
        jointing.fasten(assembly, stand, guide)

    crank = add("Crank", disc(150, (0, 30)).fuse(disc(15, (30, _PIN_END_Z), _RADIUS_MM)), jointing.MOVING_ORANGE)
    link, carriage = add("Link", _link(), jointing.BRIGHT_STEEL), add("Carriage", _carriage(), jointing.MOVING_ORANGE)
    bolt(assembly, gearbox, "OutputFace", crank, "Revolute")
    # With a spherical bearing at one end and play along the pin at the other, the loop has no spare forces.
    pin = join_at(assembly, "Ball", crank, link, at(_RADIUS_MM, 0, _PIN_END_Z))
    jointing.shift_joint(pin, at(_RADIUS_MM, 0, sum(_LINK_Z) / 2))
    wrist = join_at(assembly, "Cylindrical", carriage, link, at(0, _WRIST_MM, _PIN_END_Z))
    jointing.shift_joint(wrist, at(0, _WRIST_MM, sum(_LINK_Z) / 2))
    join_at(assembly, "Slider", guides[0], carriage, at(_GUIDES_X[0], _GUIDES_Y[1], _GUIDES_Z))

    die = block((-165, 165), (_WRIST_MM + 80, _WRIST_MM + 560), (70, 360))
    jointing.add_workpiece(assembly, carriage, "Die", in_frame_of(gearbox, die), 360)
    add_motion(gearbox, _MOVES, StartAngleDeg=-90, StopBy="Brake", BrakeTorque=13, MotorInertiaKgCm2=12)


def _guide(x: float, radius: float, y: tuple[float, float]) -> Part.Shape:
    return Part.makeCylinder(radius, y[1] - y[0], Vector(x, y[0], _GUIDES_Z), Vector(0, 1, 0))


def _foot_and_brackets() -> Part.Shape:
    ends = ((_GUIDES_Y[0] - 30, _GUIDES_Y[0]), (_GUIDES_Y[1], _GUIDES_Y[1] + 30))
    brackets = [block((x - 30, x + 30), y, (-6, 55)) for x in _GUIDES_X for y in ends]
    return block((-320, 320), (-_HEIGHT_MM - 25, -_HEIGHT_MM), (-300, 380)).fuse(brackets)


def _link() -> Part.Shape:
    eyes = (0, _LINK_MM)
    bar = block(eyes, (-18, 18), _LINK_Z).fuse([disc(34, _LINK_Z, x) for x in eyes])
    bar = bar.cut([disc(15, _LINK_Z, x) for x in eyes])
    bar.rotate(Vector(), Vector(0, 0, 1), math.degrees(math.atan2(_WRIST_MM, -_RADIUS_MM)))
    return bar.translated(Vector(_RADIUS_MM, 0, 0))


def _carriage() -> Part.Shape:
    y = (_WRIST_MM - 50, _WRIST_MM + 80)
    shelf = block((-170, 170), (y[1] - 20, y[1]), (5, 360))
    bushes, pin = [_guide(x, 30, y) for x in _GUIDES_X], disc(15, (30, _PIN_END_Z), 0, _WRIST_MM)
    return block(_GUIDES_X, y, (5, 30)).fuse([shelf, pin, *bushes]).cut([_guide(x, 15, y) for x in _GUIDES_X])
