"""A motor's solid, screws and mass, in the axes of its gearbox. What its data leave open is assumed, and named."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.mechanics.mass import Body, tensor
from cyclo_cad.models.envelope import Envelope, Holes, Prism, Solid
from cyclo_cad.models.mating import mating_of
from cyclo_cad.models.outlines import Circle, Outline, Plate
from cyclo_cad.models.screws import Plate as Flange
from cyclo_cad.models.screws import Screws, screws_for
from cyclo_cad.provenance import Value

COLOUR = (0.25, 0.25, 0.27)

_KG_PER_MM3 = 3e-6  # of the box around a motor
_SPIGOT_HEIGHT_MM = 3.0
_ANGLES = (45.0, 135.0, 225.0, 315.0)


class MotorModel(NamedTuple):
    solid: Solid  # with its holes on the diagonals
    turn_deg: float  # brings those onto the adapter's
    face_z: float
    screws: Screws | None  # None: it is not bolted to a listed adapter
    body: Body | None  # without the screws. None: its mass is not known
    assumed: tuple[str, ...]  # such as "body length 160 mm"


@lru_cache(maxsize=64)
def describe_motor(motor: Motor, gearbox: Gearbox, envelope: Envelope, spacing_mm: float, fits: bool) -> MotorModel:
    """`envelope` is the mounting model. `spacing_mm` is what a part of the user's adds behind the gearbox."""
    assumed: list[str] = []

    def size(name: str, given: float | None, otherwise: float) -> float:
        if given is None:
            assumed.append(f"{name} {round(otherwise, 1):g} mm")
        return round(otherwise, 1) if given is None else given

    def adapter_size(name: str, otherwise: float) -> float:
        return envelope.dimensions[name].value if name in envelope.dimensions else otherwise

    ring = mating_of(gearbox, envelope, "motor").rings[0] if envelope.adapter else None
    circle = size("bolt circle", motor.bolt_circle_mm, _likely_circle(motor, envelope))
    if ring and ring.circle and motor.bolt_circle_mm is None:
        fits = fits and math.isclose(circle, ring.circle.value, abs_tol=0.1)
    side = size("flange size", motor.flange_size_mm, max(0.88 * circle, 1.05 * (motor.spigot_diameter_mm or 0)))
    likely = min(adapter_size("motor_pilot_diameter", 0.75 * circle), 0.88 * circle, 0.97 * side)
    spigot = size("spigot", motor.spigot_diameter_mm, likely)
    shaft = size("shaft diameter", motor.shaft_diameter_mm, adapter_size("motor_shaft_bore", 0.2 * spigot))
    longest = adapter_size("motor_shaft_max_length", math.inf)
    reach = size("shaft length", motor.shaft_length_mm, min(2.2 * shaft, longest))
    hole = size("bolt holes", motor.bolt_hole_mm, ring.clearance_mm if ring and fits else 0.07 * circle)
    # Without a mass it is weighed as steel at most, so it had better be too long.
    length = max(motor.mass_kg / _KG_PER_MM3 / side**2, side / 2) if motor.mass_kg else 2.5 * side
    length = size("body length", motor.body_length_mm, max(length, 2 * (motor.flange_thickness_mm or 0)))
    thickness = size("flange thickness", motor.flange_thickness_mm, min(math.ceil(1.25 * hole), length / 2))

    face_z = seat_z(envelope) - spacing_mm
    if not (envelope.adapter or spacing_mm):
        face_z -= size("spacing behind the gearbox", None, face_z - envelope.back + reach)
    behind, shoulder = face_z - thickness, face_z + min(_SPIGOT_HEIGHT_MM, reach / 2)
    prisms = (
        Prism(Circle(shaft), face_z + reach, shoulder),
        Prism(Circle(spigot), shoulder, face_z),
        Prism(_square(side, max(circle + 2 * hole, 1.2 * side)), face_z, behind),
        Prism(_square(side, max(circle - 2 * hole, circle / 2)), behind, face_z - length),  # clear of the screws' heads
    )
    holes = Holes("motor_bolts", "", False, hole, circle, _ANGLES, face_z, behind, "both", "", "", "")
    screws = None
    if ring and fits and not spacing_mm:
        flange = Value(thickness, "mm", "user" if motor.flange_thickness_mm else "estimated", "the motor's flange")
        screws = screws_for(mating_of(gearbox, envelope, "motor"), ring, Flange(flange))
    return MotorModel(
        Solid("motor", COLOUR, False, prisms, holes=(holes,)),
        ring.angles[0] - _ANGLES[0] if ring and ring.angles else 0.0,
        face_z,
        screws,
        _even_box(motor.mass_kg, side / 1000, length / 1000, face_z / 1000) if motor.mass_kg else None,
        tuple(assumed),
    )


def seat_z(envelope: Envelope) -> float:
    """Return the level of the adapter's face, or without one of the gearbox's rear."""
    levels = {face.name: face.z for face in envelope.faces}
    return levels.get("MotorFace", levels.get("RearFace", envelope.back))


def _likely_circle(motor: Motor, envelope: Envelope) -> float:
    if envelope.adapter:
        own = envelope.dimensions["motor_bolt_circle"].value
        if 1.05 * (motor.spigot_diameter_mm or 0) < own < 1.3 * (motor.flange_size_mm or own):
            return own
    if motor.flange_size_mm:
        return 1.15 * motor.flange_size_mm
    if motor.spigot_diameter_mm:
        return 1.3 * motor.spigot_diameter_mm
    return 1.15 * (motor.mass_kg / _KG_PER_MM3 / 2) ** (1 / 3) if motor.mass_kg else 2 * envelope.max_radius


def _square(side: float, across_corners: float) -> Outline:
    return Plate(min(across_corners, 1.4 * side), side) if across_corners > 1.01 * side else Circle(across_corners)


def _even_box(mass_kg: float, side_m: float, length_m: float, face_m: float) -> Body:
    across = mass_kg * (side_m**2 + length_m**2) / 12
    return Body(mass_kg, np.array([0.0, 0.0, face_m - length_m / 2]), tensor(across, across, mass_kg * side_m**2 / 6))
