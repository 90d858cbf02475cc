"""A two-axis welding positioner. As drawn its workpiece stands above the tilt axis; tilted, it overloads that axis."""

from __future__ import annotations

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, fasten, place_gearbox, place_part, seat_plate
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.motion import RANGE, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.payload import add_payload


def build_positioner(document: Document) -> None:
    assembly = add_assembly(document)
    tilt = place_gearbox(assembly, "F4CF-DA25-119", "Tilt", Placement(Vector(), Rotation(Vector(0, 1, 0), 90)))
    turn = place_gearbox(assembly, "F4CF-DA35-119", "Turn", Placement(Vector(270, 0, 250), Rotation()))

    shape = seat_plate(tilt, (-130, 800), (-150, 150)).fuse(block((-300, 600), (-350, 350), (-830, -800)))
    stand = place_part(assembly, "Stand", shape, jointing.FRAME_GREY)
    jointing.ground(assembly, stand)
    bolt(assembly, tilt, "HousingFace", stand)

    shape = seat_plate(turn, (-245, 120), (-120, 120)).fuse(block((0, 25), (-120, 120), (-80, 242)))
    cradle = place_part(assembly, "Cradle", shape.removeSplitter(), jointing.MOVING_ORANGE)
    bolt(assembly, tilt, "OutputFace", cradle)
    bolt(assembly, turn, "HousingFace", cradle)
    jointing.add_motor(assembly, tilt, 5)
    jointing.add_motor(assembly, turn, 5)

    faceplate = place_part(assembly, "Faceplate", Part.makeCylinder(230, 20, Vector(270, 0, 250)), (0.75, 0.77, 0.8))
    bolt(assembly, turn, "OutputFace", faceplate)
    workpiece = place_part(assembly, "Workpiece", block((170, 450), (-140, 140), (270, 870)), jointing.WORK_BLUE, None)
    fasten(assembly, faceplate, workpiece)
    add_part_mass(workpiece, 200)
    add_payload(document, [workpiece], (faceplate, "Face2"))
    add_marker((workpiece, "Face6"), "Top of the workpiece")

    set_cycle(tilt, [Segment("Tilt", 6, 3, 30), Segment("Weld", 40, 0, 0)], "Output")
    set_cycle(turn, [Segment("Weld", 20, 3, 30), Segment("Load", 26, 0, 0)], "Output")
    add_motion(tilt, Sweep=RANGE, RangeFromDeg=-110, RangeToDeg=110)
    add_motion(turn, Sweep=RANGE, RangeFromDeg=-180, RangeToDeg=180)
