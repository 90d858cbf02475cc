"""A three-axis arm. Its second axis passes at rest, and its bearing fails while the first axis swings."""

from __future__ import annotations

from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.jointing import block, bolt, fasten, in_frame_of, place_gearbox, place_part, seat_plate
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.payload import add_payload

_X, _Z = Vector(1, 0, 0), Vector(0, 0, 1)
_SHOULDER = Placement(Vector(0, -40, 220), Rotation(_X, 90) * Rotation(_Z, 30))
_ELBOW = _SHOULDER * Placement(Vector(750, 0, 26), Rotation(_Z, -40))

_MOVES = (
    (MoveRow("Swing", 90, 0.7, 1.3, ramp_s=0.1), MoveRow("Swing back", -90, 0.7, 1.3, ramp_s=0.1)),
    (MoveRow("Lower", -20, 0.9, 1.1, profile="s-curve"), MoveRow("Lift", 20, 0.9, 1.1, profile="s-curve")),
    (MoveRow("Reach", 25, 0.9, 1.1, profile="s-curve"), MoveRow("Fold", -25, 0.9, 1.1, profile="s-curve")),
)


def build_robot(document: Document) -> None:
    assembly = add_assembly(document)
    base = place_gearbox(assembly, "F4CF-DA50-89", "Axis 1", Placement())
    shoulder = place_gearbox(assembly, "F4CF-DA35-119", "Axis 2", _SHOULDER)
    elbow = place_gearbox(assembly, "F4CF-DA25-119", "Axis 3", _ELBOW)

    walls = [block((x, x + 20), (-180, 180), (-400, -33)) for x in (-180, 160)]
    shape = seat_plate(base, (-180, 180), (-180, 180)).fuse([*walls, block((-300, 300), (-300, 300), (-425, -400))])
    pedestal = place_part(assembly, "Pedestal", shape, jointing.FRAME_GREY)
    jointing.ground(assembly, pedestal)
    bolt(assembly, base, "HousingFace", pedestal)

    upright = seat_plate(shoulder, (-300, 300), (-300, 300)).common(block((-125, 125), (-100, 100), (0, 345)))
    shape = upright.fuse(block((-125, 125), (-110, 110), (0, 25))).removeSplitter()
    turret = place_part(assembly, "Turret", shape, jointing.MOVING_ORANGE)
    bolt(assembly, base, "OutputFace", turret)
    bolt(assembly, shoulder, "HousingFace", turret)

    outline = in_frame_of(shoulder, block((-90, 850), (-95, 95), (0, 20)))
    shape = outline.common(seat_plate(elbow, (-1000, 1000), (-1000, 1000)))
    upper_arm = place_part(assembly, "Upper arm", shape, jointing.MOVING_ORANGE)
    bolt(assembly, shoulder, "OutputFace", upper_arm)
    bolt(assembly, elbow, "HousingFace", upper_arm)

    shape = in_frame_of(elbow, block((-65, 650), (-60, 60), (0, 45)))
    forearm = place_part(assembly, "Forearm", shape, jointing.MOVING_ORANGE, "Aluminum-Generic")
    bolt(assembly, elbow, "OutputFace", forearm)
    shape = in_frame_of(elbow, block((650, 810), (-80, 80), (-55, 100)))
    gripper = place_part(assembly, "Gripper", shape, jointing.WORK_BLUE, None)
    fasten(assembly, forearm, gripper)
    add_part_mass(gripper, 33)
    add_payload(document, [gripper], (forearm, "Face2"))
    add_marker((gripper, "Face2"), "Tool tip")

    for gearbox, moves, motor_kg in zip((base, shoulder, elbow), _MOVES, (9, 7, 4), strict=True):
        jointing.add_motor(assembly, gearbox, motor_kg)
        add_motion(gearbox, moves)
