"""Keyways and keys. Each gives the direction of +Y."""

import math

from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.survey import clusters
from cyclo_cad.models.measuring.view import NEAR, Flat, Round

_SQUARE_DEG = 0.01


def read_hub_keyway(reading: Reading, bore: Round) -> None:
    radius, flats = bore.diameter / 2, _beside(reading, bore, 2)
    floors = [flat for flat in flats if _is_central(flat) and -flat.offset > radius]
    if floor := _one(floors):
        reading.sizes["input_keyway_height"] = radius - floor.offset
        reading.datums = reading.datums or [floor.angle + 90]
        if width := _width(flats, floor.angle + 180, radius):
            reading.sizes["input_keyway_width"] = width


def read_shaft_key(reading: Reading, shaft: Round, shoulder_z: float) -> None:
    radius, flats = shaft.diameter / 2, _beside(reading, shaft, 1.5)
    central = [flat for flat in flats if _is_central(flat) and flat.offset > radius / 3]
    floor = _one([flat for flat in central if flat.offset < radius])
    top = _one([flat for flat in central if flat.offset > radius])
    if (upward := floor or top) is None:
        return
    reading.datums = [upward.angle - 90]
    if width := _width(flats, upward.angle, radius):
        reading.sizes["key_width"] = width
    if floor:
        reading.sizes["keyway_depth"] = radius - floor.offset
    if floor and top:
        reading.sizes["key_height"] = top.offset - floor.offset
    if top:
        extents = reading.view.extents
        if (solid := extents[top.patch].solid) not in shaft.solids:
            key = [at for at in extents if at.solid == solid]
        else:
            key = [
                extents[top.patch],
                *(at for at in extents if at.outer > radius + NEAR and at.back > shoulder_z + NEAR),
            ]
        reading.sizes["key_length"] = max(at.front for at in key) - min(at.back for at in key)


def _beside(reading: Reading, wall: Round, radii: float) -> list[Flat]:
    """Return the flats along a cylinder, within so many of its radii from the axis."""
    return [
        flat
        for flat in reading.view.flats
        if min(flat.front, wall.front) > max(flat.back, wall.back) + NEAR
        and reading.view.extents[flat.patch].outer < radii * wall.diameter / 2
    ]


def _is_central(flat: Flat) -> bool:
    return abs(sum(flat.sideways)) < 2 * NEAR


def _one(flats: list[Flat]) -> Flat | None:
    alike = clusters(flats, lambda at: at.offset, lambda at: _towards(at, 0), lambda at: _towards(at, 90))
    return alike[0][0] if len(alike) == 1 else None


def _towards(flat: Flat, angle: float) -> float:
    return math.cos(math.radians(flat.angle - angle))


def _width(flats: list[Flat], angle: float, radius: float) -> float | None:
    """Return the distance between the flanks of what lies in that direction. A flat on a shaft has none."""
    flanks = [
        abs(flat.offset)
        for flat in flats
        if abs(abs(math.remainder(flat.angle - angle, 360)) - 90) < _SQUARE_DEG and abs(flat.offset) < radius
    ]
    return max(flanks) + min(flanks) if len(flanks) > 1 and len(clusters(flanks, float)) == 1 else None
