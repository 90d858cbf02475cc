"""Where a gearbox can centre a part, and where a part can be bolted to it. `mating_of` names the usual places."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox, series_frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.mating import BoltRing, Mating, Side, mating_of, sides_of
from cyclo_cad.models.measuring.view import BACK, FRONT, End
from cyclo_cad.provenance import Value


class Seat(NamedTuple):
    """One of the gearbox's diameters. Levels count towards `end`, from which the part comes."""

    side: Side
    dimension: str
    title: str
    size: Value[float]
    is_bore: bool
    end: End
    tip: float  # a boss's free end, or a bore's mouth
    root: float = -math.inf  # of a boss: from where on a bore is meant for it
    shoulder: float | None = None  # of a boss: where a part that is slid on comes to rest, if not at its tip
    doubt_mm: float = 0.0  # by which its tip may lie elsewhere
    centres: bool = True  # False: a part may use it, and need not
    face_mm: float = math.inf  # of a bore: the diameter of the face that it is in


class Bolting(NamedTuple):
    """A face with screws. A housing has two."""

    side: Side
    end: End
    level: float  # towards `end`
    face_mm: float  # its diameter
    rings: tuple[BoltRing, ...]


class Interface(NamedTuple):
    seats: tuple[Seat, ...]
    boltings: tuple[Bolting, ...]

    @property
    def centring(self) -> set[Side]:
        return {seat.side for seat in self.seats if seat.centres}

    @property
    def bolted(self) -> set[Side]:
        return {bolting.side for bolting in self.boltings}


@lru_cache(maxsize=256)
def interface_of(gearbox: Gearbox, envelope: Envelope) -> Interface:
    """`envelope` is the mounting model."""
    # A Cyclo 6000's housing is all the user's, and a bare input has nothing that the housing's rear has not.
    is_fine_cyclo = gearbox.frame.edition.family == "Fine Cyclo"
    wanted = {"output": True, "housing": is_fine_cyclo, "motor": bool(envelope.adapter)}
    matings = {side: mating_of(gearbox, envelope, side) for side in sides_of(gearbox, envelope) if wanted[side]}
    return Interface(tuple(_seats(envelope, matings)), tuple(_boltings(envelope, matings)))


@lru_cache(maxsize=64)
def other_sizes(gearbox: Gearbox) -> dict[str, Interface]:
    """Return those of the series' other frames, by their names: a part may have been drawn for one of them."""
    own, found = gearbox.frame, {}
    others = (frame for frame in series_frames(own.edition, own.series) if frame.size != own.size)
    for frame in sorted(others, key=lambda frame: frame.type != own.type):
        if frame.type == own.type or own.series not in ("A", "T", "6000"):  # where a size has one type only
            with suppress(InputError):
                found[frame.name] = interface_of(frame.gearboxes[0], describe(frame.gearboxes[0]))
    return found


def _seats(envelope: Envelope, matings: dict[Side, Mating]) -> Iterator[Seat]:
    sizes, faces = envelope.dimensions, {face.name: face for face in envelope.faces}
    usual = {mating.pilot.dimension for mating in matings.values() if mating.pilot}

    def seat(side: Side, name: str, title: str, is_bore: bool, end: End, tip: float, **more: float) -> Iterator[Seat]:
        if name in sizes and (name in usual or sizes[name].confirmed or side == "housing"):
            found = Seat(side, name, title, sizes[name], is_bore, end, tip, centres=name in usual or side != "output")
            yield found._replace(**more)  # type: ignore[arg-type]

    def length(name: str) -> float:
        return sizes[name].value if name in sizes else 0.0

    def doubt(name: str) -> float:
        return (sizes[name].uncertainty or 0.0) if name in sizes else 0.0

    for housing in (solid for solid in envelope.solids if solid.name == "housing"):
        flange = max(housing.outside, key=lambda prism: prism.outline.max_radius)
        middle = (flange.front + flange.back) / 2
        for name, title, end, tip, shoulder, lever in (
            ("housing_pilot_diameter", "housing pilot", FRONT, housing.front, flange.front, "housing_setback"),
            ("rear_pilot_diameter", "rear pilot", BACK, -housing.back, -flange.back, "length"),
        ):
            stop = {"shoulder": shoulder} if shoulder < tip else {}
            yield from seat("housing", name, title, False, end, tip, root=end * middle, doubt_mm=doubt(lever), **stop)
    if "shaft_diameter" in sizes:
        tip, unsure = length("shaft_length"), doubt("shaft_length")
        yield from seat("output", "shaft_diameter", "output shaft", False, FRONT, tip, root=0, doubt_mm=unsure)
    else:
        pilot, face_mm = "output_pilot_diameter", faces["OutputFace"].diameter
        if height := length("output_pilot_height"):
            yield from seat("output", pilot, "output pilot", False, FRONT, height, root=0, shoulder=0)
        else:
            yield from seat("output", pilot, "output pilot", True, FRONT, 0, face_mm=face_mm)
        yield from seat("output", "output_bore", "output's centre bore", True, FRONT, 0, face_mm=face_mm)
        yield from seat("output", "output_diameter", "output flange", False, FRONT, 0, root=-length("housing_setback"))
    if face := faces.get("MotorFace"):
        yield from seat("motor", "motor_pilot_diameter", "adapter's pilot", True, BACK, -face.z, face_mm=face.diameter)
        yield from seat("motor", "motor_shaft_bore", "adapter's shaft bore", True, BACK, -face.z)
    elif "input_shaft_diameter" in sizes and "InputFace" in faces:
        root = -envelope.input_face_z
        tip, unsure = root + length("input_shaft_length"), doubt("length") + doubt("input_shaft_length")
        yield from seat("motor", "input_shaft_diameter", "input shaft", False, BACK, tip, root=root, doubt_mm=unsure)
    else:
        yield from seat("motor", "input_bore", "input bore", True, BACK, -envelope.input_face_z)


def _boltings(envelope: Envelope, matings: dict[Side, Mating]) -> Iterator[Bolting]:
    sizes, faces = envelope.dimensions, {face.name: face for face in envelope.faces}
    found = [
        Bolting(side, FRONT if at.direction > 0 else BACK, at.direction * at.seat_z, at.covered_mm, at.rings)
        for side, at in matings.items()
        if at.rings
    ]
    known = {ring.holes for bolting in found for ring in bolting.rings}
    for holes in (holes for solid in envelope.solids for holes in solid.holes if holes not in known):
        circle, angle, thread_mm = sizes[holes.circle_dimension], sizes[holes.angle_dimension], float(holes.thread[1:])
        ring = BoltRing(len(holes.angles), thread_mm, holes.tapped, circle, angle, holes, None, None, None)
        if holes.name == "input_bolts":
            found.append(Bolting("motor", BACK, -holes.back, faces["InputFace"].diameter, (ring,)))
        elif holes.name == "housing_bolts":
            found.append(Bolting("housing", FRONT, holes.front, faces["HousingFace"].diameter, (ring,)))
    for bolting in found:
        yield bolting
        if bolting.side == "housing" and (through := bolting.rings[0].holes):
            yield bolting._replace(end=BACK, level=-through.back)
