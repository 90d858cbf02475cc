"""A slewing arm on an upright DA gearbox. Its loads are annotated, so every figure can be checked on paper."""

from __future__ import annotations

import Part
from FreeCAD import Vector

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.payload import add_payload

_HUB_MM = 76
_ARM_TOP_MM = 140
_PAYLOAD_MM = 270  # a cube

_CYCLE = (
    Segment("Speed up", 0.4, 1000, 450),
    Segment("Swing", 1.2, 2000, 60),
    Segment("Slow down", 0.4, 1000, -350),
    Segment("Press", 3.0, 0, 0),
)


def build_arm(document: Document, reach_mm: float = 350) -> None:
    assembly = add_assembly(document)
    gearbox = add_gearbox(document, "F4CF-DA25-119", "H50G", assembly, "Slewing gearbox")
    set_cycle(gearbox, _CYCLE)
    quantities.write(gearbox, "MaxSpeedRpm", 2000)
    quantities.write(gearbox, "EmergencyStopTorque", 1200)
    gearbox.ShockFactor = gearbox.CouplingFactor = 1.0
    _add_stand(assembly, gearbox)

    add_part(assembly, "Hub", Part.makeCylinder(48, _HUB_MM))
    arm = add_part(assembly, "Arm", _arm(), (0.95, 0.62, 0.15), "Aluminum-Generic")
    half = _PAYLOAD_MM / 2
    payload = add_part(
        assembly, "Payload", Part.makeBox(*[_PAYLOAD_MM] * 3, Vector(-half, -half, 0)), (0.72, 0.78, 0.84)
    )
    payload.Placement.Base = Vector(reach_mm, 0, _ARM_TOP_MM)

    add_mass(gearbox, (arm, ""), 20, "Arm weight")
    add_mass(gearbox, (payload, ""), 155, "Payload weight")
    add_force(gearbox, (payload, "Face2"), 500, (1, 0, 0), "Pull", DirectionIn="Part", Segments=["Press"])
    add_payload(document, [payload])
    add_marker((payload, "Face6"), "Top of the payload")


def build_overloaded_arm(document: Document) -> None:
    build_arm(document, reach_mm=1000)


def _arm() -> Part.Shape:
    """Its centre of gravity is 500 mm from the axis."""
    return Part.makeBox(1120, 100, _ARM_TOP_MM - _HUB_MM, Vector(-60, -50, _HUB_MM))


def _add_stand(assembly: DocumentObject, gearbox: DocumentObject) -> None:
    """A plate under the housing's flange on four legs, which leaves the gearbox in sight."""
    envelope = envelope_of(gearbox)
    seat = max(envelope.solids[0].outside, key=lambda step: step.outline.max_radius).back
    half, floor = envelope.max_radius + 45, envelope.back - 130
    plate = Part.makeBox(2 * half, 2 * half, 16, Vector(-half, -half, seat - 16))
    pilot = envelope.dimensions["rear_pilot_diameter"].value
    plate = plate.cut(Part.makeCylinder(pilot / 2, 16, Vector(0, 0, seat - 16)))
    corners = [Vector(x * (half - 22), y * (half - 22), floor) for x in (-1, 1) for y in (-1, 1)]
    legs = [Part.makeCylinder(16, seat - 16 - floor, corner) for corner in corners]
    foot = Part.makeBox(3 * half, 3 * half, 20, Vector(-1.5 * half, -1.5 * half, floor - 20))
    add_part(assembly, "Stand", plate.fuse([*legs, foot]), (0.42, 0.45, 0.5))
