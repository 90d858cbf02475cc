"""A conveyor's chain drive on a Cyclo 6000 gearmotor. It passes, and fails with the sprocket at the shaft's end."""

from __future__ import annotations

import math

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.gearbox import add_gearbox
from cyclo_cad_freecad.objects.load import add_force, add_mass

_CHAIN_PULL_N = 10_500
_PITCH_RADIUS_MM = 55
_WIDTH_MM = 20
_FROM_SHOULDER_MM = 25  # to the sprocket's middle
_CENTRES_MM = 520
_DRIVEN_RADIUS_MM = 94
_TOOTH_PITCH_MM = 24.6
_CENTRE_HEIGHT_MM = 150
_STEEL, _DARK = (0.75, 0.77, 0.8), (0.42, 0.45, 0.5)

# The catalogue's technical section prints the shaft end and its limits, but none of these figures.
_HOUSING = f"""\
format: 1
frame: 6135
source: MADE UP for this example
dimensions:
  outer_diameter: 230 mm
  length: 480 mm
  housing_setback: 5 mm
  centre_height: {_CENTRE_HEIGHT_MM} mm
  foot_offset: 30 mm
  foot_length: 190 mm
  foot_width: 330 mm
  foot_thickness: 22 mm
"""
_SETTINGS = """\
ambient_temperature: [5 °C, 30 °C]
load_inertia: 6 kg m2
motor: {starting_torque: 55 Nm, peak_torque: 65 Nm}
ratings:
  - gearbox: 6135-29
    input_speed: 1450 rpm
    rated_torque: 900 Nm
    source: MADE UP for this example
"""

# The shaft points along the assembly's -Y, and the feet stand on its XY plane.
_LEVEL = Placement(Vector(0, 0, _CENTRE_HEIGHT_MM), Rotation(Vector(1, 0, 0), 90))


def build_conveyor(document: Document) -> None:
    assembly = add_assembly(document)
    gearbox = add_gearbox(document, "CHHM5-6135-R2-29", container=assembly, label="Conveyor drive")
    gearbox.Placement = _LEVEL
    gearbox.DimensionOverrides, gearbox.CaseSettings = _HOUSING.splitlines(), _SETTINGS.splitlines()
    gearbox.CouplingFactor, gearbox.ShockFactor = 1.0, 1.2
    set_cycle(gearbox, [Segment("Convey", 3600, 1450, 0)])  # the torque comes from the chain's pull

    add_part(assembly, "Base", Part.makeBox(950, 640, 20, Vector(-220, -120, -20)), _DARK)
    sprocket = _add_in_plane(assembly, "Sprocket", _wheel(_PITCH_RADIUS_MM, 25), (0.95, 0.62, 0.15))
    _add_conveyor_side(assembly)
    add_mass(gearbox, (sprocket, ""), 1.2, "Sprocket weight")
    add_force(gearbox, (sprocket, ""), _CHAIN_PULL_N, (1, 0, 0), "Chain pull", Offset=Vector(0, _PITCH_RADIUS_MM, 0))


def _add_conveyor_side(assembly: DocumentObject) -> None:
    """The driven wheel stands lower, so that the tight strand on top runs level."""
    centre = Vector(_CENTRES_MM, _PITCH_RADIUS_MM - _DRIVEN_RADIUS_MM, 0)
    drum = Part.makeCylinder(70, 420, centre + Vector(0, 0, -470))
    axle = Part.makeCylinder(25, 540, centre + Vector(0, 0, -515))
    _add_in_plane(assembly, "Drum", _wheel(_DRIVEN_RADIUS_MM, 24).translated(centre).fuse([drum, axle]), _STEEL)
    for name, height, seat in (
        ("TightStrand", _PITCH_RADIUS_MM, centre + Vector(0, _DRIVEN_RADIUS_MM, 0)),
        ("SlackStrand", -_PITCH_RADIUS_MM, centre - Vector(0, _DRIVEN_RADIUS_MM, 0)),
    ):
        start = Vector(0, height, 0)
        _add_in_plane(assembly, name, Part.makeCylinder(6, (seat - start).Length, start, seat - start), _DARK)


def _add_in_plane(
    assembly: DocumentObject, name: str, shape: Part.Shape, colour: tuple[float, float, float]
) -> DocumentObject:
    """Add a part that is drawn in the gearbox's axes, about the plane of the chain."""
    part = add_part(assembly, name, Part.makeCompound(shape.Solids), colour)
    part.Placement = _LEVEL * Placement(Vector(0, 0, _FROM_SHOULDER_MM), Rotation())
    return part


def _wheel(pitch_radius: float, bore_radius: float) -> Part.Shape:
    teeth, back = round(math.tau * pitch_radius / _TOOTH_PITCH_MM), -_WIDTH_MM / 2
    turns = (math.tau * tooth / teeth for tooth in range(teeth))
    seats = [Vector(pitch_radius * math.cos(turn), pitch_radius * math.sin(turn), back) for turn in turns]
    cuts = [Part.makeCylinder(8, _WIDTH_MM, seat) for seat in seats]
    bore = Part.makeCylinder(bore_radius, _WIDTH_MM, Vector(0, 0, back))
    return Part.makeCylinder(pitch_radius + 5, _WIDTH_MM, Vector(0, 0, back)).cut([bore, *cuts])
