"""A welding cradle between a gearbox and a tailstock. It passes, and fails without the tailstock's joint."""

from __future__ import annotations

from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, disc, in_frame_of, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion

# In the gearbox's axes: Y up, and Z along the cradle, which is the assembly's X.
_HEIGHT_MM, _LENGTH_MM, _BEARING_Z = 550, 1200, (1230, 1290)
_LEVEL = Placement(Vector(0, 0, _HEIGHT_MM), Rotation(Vector(0, 1, 0), Vector(0, 0, 1), Vector(1, 0, 0)))

_MOVES = (MoveRow("Turn over", 180, 3, 20), MoveRow("Turn back", -180, 3, 20))


def build_trunnion(document: Document) -> None:
    assembly = add_assembly(document)
    gearbox = jointing.place_gearbox(assembly, "F4CF-DA35-119", "Cradle gearbox", _LEVEL)
    bed = block((-300, 300), (-_HEIGHT_MM - 60, -_HEIGHT_MM), (-250, _BEARING_Z[1] + 120))
    ribs = [block((x, x + 20), (-_HEIGHT_MM, -140), (-200, -28)) for x in (-150, 130)]
    shape = jointing.seat_plate(gearbox, (-150, 150), (-_HEIGHT_MM, 140))
    shape = shape.fuse([in_frame_of(gearbox, at) for at in (bed, *ribs)]).removeSplitter()
    base = place_part(assembly, "Base", shape, jointing.FRAME_GREY)
    jointing.ground(assembly, base)
    bolt(assembly, gearbox, "HousingFace", base)
    jointing.add_motor(assembly, gearbox, 7)

    shape = block((-90, 90), (-_HEIGHT_MM, 0), _BEARING_Z).fuse(disc(90, _BEARING_Z)).cut(disc(35, _BEARING_Z))
    tailstock = place_part(assembly, "Tailstock", in_frame_of(gearbox, shape.removeSplitter()), jointing.FRAME_GREY)
    jointing.fasten(assembly, base, tailstock)

    cheeks = [block((-130, 130), (-150, 90), z) for z in ((0, 25), (_LENGTH_MM - 25, _LENGTH_MM))]
    journal = disc(35, (_LENGTH_MM, _BEARING_Z[1] + 20))
    shape = block((-200, 200), (-175, -150), (0, _LENGTH_MM)).fuse([*cheeks, journal]).removeSplitter()
    cradle = place_part(assembly, "Cradle", in_frame_of(gearbox, shape), jointing.MOVING_ORANGE)
    bolt(assembly, gearbox, "OutputFace", cradle, "Revolute")
    end, middle = (_LEVEL.multVec(Vector(0, 0, z)) for z in (_BEARING_Z[1] + 20, sum(_BEARING_Z) / 2))
    jointing.shift_joint(jointing.join_at(assembly, "Cylindrical", cradle, tailstock, end), middle)

    shape = block((-170, 170), (-150, 270), (250, _LENGTH_MM - 250))
    jointing.add_workpiece(assembly, cradle, "Workpiece", in_frame_of(gearbox, shape), 400)
    add_motion(gearbox, _MOVES, StopBy="Brake", BrakeTorque=13, MotorInertiaKgCm2=12)
