"""Socket head screws and their nuts as solids, in the gearbox's axes."""

from __future__ import annotations

import math
from functools import lru_cache

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.models.screws import Screws, Size


def screw_solids(screws: Screws) -> list[Part.Shape]:
    """There are none while their length is not known."""
    if not (screws.length and screws.ring.holes):
        return []
    thread, turn = screws.ring.thread_mm, Rotation(Vector(1, 0, 0), 0 if screws.pointing > 0 else 180)
    pieces = [(_screw(thread, screws.size, screws.length.value), screws.head_z)]
    if screws.nut_z is not None:
        pieces.append((_nut(thread, screws.size), screws.nut_z))
    centres = screws.ring.holes.centres
    return [solid.transformed(Placement(Vector(x, y, z), turn).Matrix) for solid, z in pieces for x, y in centres]


@lru_cache(maxsize=64)
def _screw(thread: float, size: Size, length: float) -> Part.Shape:
    head = Part.makeCylinder(size.head_mm / 2, thread, Vector(0, 0, -thread))
    whole = head.fuse(Part.makeCylinder(thread / 2, length))
    return whole.cut(_hexagon(size.key_mm, -thread, thread / 2)).removeSplitter().Solids[0]


@lru_cache(maxsize=16)
def _nut(thread: float, size: Size) -> Part.Shape:
    bore = Part.makeCylinder(thread / 2, size.nut_height_mm)
    return _hexagon(size.nut_flats_mm, 0, size.nut_height_mm).cut(bore).Solids[0]


def _hexagon(across_flats: float, z: float, height: float) -> Part.Shape:
    radius = across_flats / math.sqrt(3)
    corners = [Vector(radius * math.cos(at * math.pi / 3), radius * math.sin(at * math.pi / 3), z) for at in range(6)]
    return Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Vector(0, 0, height))
