"""A four-station index table that passes. Its inertia, weight and stop torque all come from the assembly."""

from __future__ import annotations

import Part
from FreeCAD import Placement, Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, fasten, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion

_MOVES = (MoveRow("Index", angle_deg=90, time_s=1.2, dwell_s=0.5), MoveRow("Drill", dwell_s=1.5))
_STATIONS = ((480, 0), (0, 480), (-480, 0), (0, -480))


def build_index_table(document: Document) -> None:
    assembly = add_assembly(document)
    gearbox = jointing.place_gearbox(assembly, "F4CF-DA35-119", "Table gearbox", Placement())
    legs = [block((x - 30, x + 30), (y - 30, y + 30), (-600, -28)) for x in (-220, 220) for y in (-220, 220)]
    shape = jointing.seat_plate(gearbox, (-250, 250), (-250, 250)).fuse(legs)
    stand = place_part(assembly, "Stand", shape, jointing.FRAME_GREY)
    jointing.ground(assembly, stand)
    bolt(assembly, gearbox, "HousingFace", stand)
    jointing.add_motor(assembly, gearbox, 7)

    table = place_part(assembly, "Table", Part.makeCylinder(600, 25), jointing.MOVING_ORANGE)
    bolt(assembly, gearbox, "OutputFace", table)
    for number, (x, y) in enumerate(_STATIONS, 1):
        shape = Part.makeBox(160, 160, 100, Vector(x - 80, y - 80, 25))
        fixture = place_part(assembly, f"Fixture {number}", shape, jointing.WORK_BLUE)
        fasten(assembly, table, fixture)
    add_force(gearbox, (fixture, "Face6"), 800, label="Drill thrust", Segments=["Drill"])
    add_motion(gearbox, _MOVES, FrictionTorque=40, StopBy="Brake", BrakeTorque=13, MotorInertiaKgCm2=12)
