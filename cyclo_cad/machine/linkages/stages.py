"""Where the teeth, strands or threads of a stage bear, from the joints that it ties and its radii."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.model import Coupling
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.layout import Contact, Member, Stage
from cyclo_cad.units import format_number

PRESSURE_ANGLE = math.radians(20)

SQUARE = 1e-3  # rad, and of a unit vector
SHIFTED = 0.03  # profile shift changes a centre distance by up to this much
_NEARLY = 0.2
_NONE = np.zeros(3)


class Wheel(NamedTuple):
    """One side of a stage: a gear, a pulley, a screw, or the body that slides."""

    link: int  # its joint's
    member: Member
    body: int  # the link that it is
    sense: float  # 1 if its joint's coordinate is its own motion against the carrier, and -1 if the carrier's
    centres_m: Sequence[Array] = ()  # of its parts, if a gearbox holds it
    is_held: bool = False

    @property
    def axis(self) -> Array:
        return self.member.frame[:3, 2]

    @property
    def origin(self) -> Array:
        return self.member.frame[:3, 3]

    def foot(self, point: Array) -> Array:
        return np.asarray(self.origin + self.axis * ((point - self.origin) @ self.axis))


class _Side(NamedTuple):
    point: Array
    force: Array
    couple: Array = _NONE
    pull: Array = _NONE


def pressure_angle_of(coupling: Coupling) -> float:
    return PRESSURE_ANGLE if coupling.pressure_angle is None else coupling.pressure_angle


def pressure_angle_text(coupling: Coupling) -> str:
    text = f"a pressure angle of {math.degrees(pressure_angle_of(coupling)):g} deg"
    return f"{text} by default" if coupling.pressure_angle is None else text


def radii_misfit_text(nominal_m: float, distance_m: float) -> str:
    """It reads on from the stage's name."""
    return (
        f"has radii that need {format_number(1000 * nominal_m)} mm between the axes, which are "
        f"{format_number(1000 * distance_m)} mm apart. Its tooth force takes the smaller of the two sizes"
    )


def is_internal(coupling: Coupling, centre: Array, far: Array) -> bool:
    """Whether one wheel lies within the other. The points are on their axes, in one plane across those.

    Diameters that are typed as radii must not pass for an internal gear, whose tooth force would be less.
    """
    distance, (small, large) = float(np.linalg.norm(far - centre)), sorted(coupling.radii_m)
    if distance >= large or not (difference := large - small):
        return False
    if coupling.kind == "gear" and coupling.at_m is not None:
        along = float((coupling.at_m - centre) @ (far - centre)) / distance**2
        if SHIFTED < along < 1 - SHIFTED:
            return False
    return abs(distance / difference - 1) < _NEARLY or distance < difference / 2


class Mesh:
    """Raises an InputError, whose text reads on from the stage's name, if the stage cannot be as it is stated."""

    def __init__(self, coupling: Coupling, wheels: tuple[Wheel, Wheel], carrier: int) -> None:
        self.coupling, self.kind, self.warnings = coupling, coupling.kind, list[str]()
        turning, radii = sum(not wheel.member.slides for wheel in wheels), coupling.radii_m
        if turning != (2 if self.kind == "gear" or (self.kind == "belt" and len(radii) == 2) else 1):
            needs = "a hinge and a slide" if self.kind in ("rack", "screw") or len(radii) == 1 else "two hinges"
            raise InputError(f"needs {needs}")
        first, second = self.wheels = wheels[::-1] if wheels[0].member.slides else wheels
        if self.kind == "screw":
            sides = self._screw(first, second)
        elif second.member.slides:
            sides = self._rack(first, second, radii[0])
        elif np.linalg.norm(np.cross(first.axis, second.axis)) < SQUARE:
            sides = self._parallel(first, second, *radii)
        else:
            sides = self._bevel(first, second, *radii)
        if self.kind == "belt" and coupling.pretension_n is None:
            self.warnings.append(
                "has no pretension given, so it pulls only with the force that it passes on. A tight belt pulls harder"
            )
        contacts, rates = zip(*map(self._contact, self.wheels, sides), strict=True)
        least_n = 2 * (coupling.pretension_n or 0.0)
        self.stage = Stage(
            coupling.label, (first.link, second.link), rates, carrier, contacts, least_n, coupling.efficiency
        )

    @property
    def description(self) -> str:
        coupling, (first, second) = self.coupling, self.stage.rates
        if self.wheels[1].member.slides:
            facts = [f"moves {format_number(abs(1000 * math.tau * first / second))} mm in a turn"]
        else:
            facts = [f"has the ratio {format_number(abs(second / first))}"]
        if self.kind in ("gear", "rack"):
            facts.append(pressure_angle_text(coupling))
            if not coupling.helix_angle:
                facts.append("straight teeth")
        elif self.kind == "belt":
            facts.append(
                f"a pretension of {coupling.pretension_n:g} N in each strand"
                if coupling.pretension_n
                else "no pretension"
            )
        losses = (
            "no losses"
            if coupling.efficiency == 1
            else f"an efficiency of {coupling.efficiency:g}, where that raises a load"
        )
        return f"{facts[0]}, with {', '.join(facts[1:])}{' and ' if facts[1:] else ''}{losses}"

    def _contact(self, wheel: Wheel, side: _Side) -> tuple[Contact, float]:
        moment = side.couple + np.cross(side.point - wheel.origin, side.force)
        rate = wheel.sense * float((side.force if wheel.member.slides else moment) @ wheel.axis)
        per_force = np.concatenate([side.force, side.couple])
        is_rubbed = self.kind == "screw" and not wheel.member.slides  # its loss adds no thrust
        per_loss = np.concatenate([_NONE, side.couple]) if is_rubbed else per_force
        return Contact(wheel.body, side.point, per_force, np.concatenate([side.pull, _NONE]), per_loss), rate

    def _plane(self, *wheels: Wheel) -> Array:
        """Return a point in the middle plane of the teeth. If none is given, the furthest that is likely."""
        if self.coupling.at_m is not None:
            return self.coupling.at_m
        held = next((wheel for wheel in wheels if wheel.is_held), wheels[0])
        points = [*(wheel.origin for wheel in wheels), *held.centres_m]
        point = max(points, key=lambda at: abs((at - held.origin) @ held.axis))
        if held.is_held:
            distance = format_number(round(1000 * abs(float((point - held.origin) @ held.axis)), 6))
            self.warnings.append(
                f"does not say where along the axis it acts. It is taken {distance} mm from the gearbox's output face, "
                "where its joints and parts reach furthest; further out, the tilting moment is larger"
            )
        return point

    def _teeth(self, wheel: Wheel, point: Array, tangent: Array, apart: Array) -> tuple[_Side, _Side]:
        """`apart` is the way in which the teeth press the first wheel."""
        helix, rim = self.coupling.helix_angle, np.cross(wheel.axis, point - wheel.origin)
        force = tangent - math.tan(helix) * np.sign(tangent @ rim) * wheel.axis
        pull = apart * math.tan(pressure_angle_of(self.coupling)) / math.cos(helix)
        return _Side(point, force, pull=pull), _Side(point, -force, pull=-pull)

    def _parallel(self, first: Wheel, second: Wheel, own_m: float, other_m: float) -> tuple[_Side, _Side]:
        plane = self._plane(first, second)
        centre, far = first.foot(plane), second.foot(plane)
        if (distance := float(np.linalg.norm(far - centre))) < 1e-4:
            raise InputError("ties two joints on one axis, so its wheels cannot mesh")
        towards = (far - centre) / distance
        across = np.cross(first.axis, towards)
        is_inside = is_internal(self.coupling, centre, far)
        if self.kind == "belt" and distance > own_m + other_m:
            sine = (other_m - own_m) / distance
            pull = math.sqrt(1 - sine**2) * towards
            return (
                _Side(centre, sine * across, -own_m * first.axis, pull),
                _Side(far, -sine * across, other_m * first.axis, -pull),
            )
        nominal = abs(own_m - other_m) if is_inside else own_m + other_m
        if self.kind == "belt":
            if not is_inside or abs(distance / nominal - 1) > SHIFTED:
                raise InputError(f"has pulleys that overlap: their axes are {format_number(1000 * distance)} mm apart")
            self.kind = "gear"  # a belt that turns both the same way is how some programs state an internal gear
        if abs(distance / nominal - 1) > SHIFTED:
            self.warnings.append(radii_misfit_text(nominal, distance))
        scale = min(distance / nominal, 1.0)
        outward = -towards if is_inside and own_m < other_m else towards  # from the first centre to the teeth
        is_ring = is_inside and own_m > other_m
        own, other = self._teeth(first, centre + scale * own_m * outward, across, outward if is_ring else -outward)
        return own, other._replace(point=far + scale * other_m * (outward if is_inside else -outward))

    def _bevel(self, first: Wheel, second: Wheel, own_m: float, other_m: float) -> tuple[_Side, _Side]:
        normal = np.cross(first.axis, second.axis)
        sine, gap = float(np.linalg.norm(normal)), second.origin - first.origin
        if self.kind == "belt" or abs(gap @ normal) / sine > SHIFTED * min(own_m, other_m):
            raise InputError("has crossed axes. Worm and hypoid gears and twisted belts are not computed")
        apex = first.origin + first.axis * (np.cross(gap, second.axis) @ normal) / sine**2
        near = self.coupling.at_m
        ways = [(wheel.origin if near is None else near) - apex for wheel in (first, second)]
        if near is not None:  # its parts along the two axes
            ways = list(
                np.linalg.lstsq(np.column_stack([first.axis, second.axis]), ways[0], rcond=None)[0][:, None]
                * [first.axis, second.axis]
            )
        if min(abs(way @ wheel.axis) for way, wheel in zip(ways, (first, second), strict=True)) < 1e-6:
            raise InputError("does not show on which side of each axis its teeth meet; give that point")
        own, other = (wheel.axis * np.sign(way @ wheel.axis) for way, wheel in zip(ways, (first, second), strict=True))
        cone = (other_m * own + own_m * other) / sine
        apart = np.cross(cone, normal) / np.linalg.norm(cone) / sine
        return self._teeth(first, apex + cone, normal / sine, apart * np.sign(apart @ (own - other)))

    def _rack(self, pinion: Wheel, slide: Wheel, radius_m: float) -> tuple[_Side, _Side]:
        if abs(pinion.axis @ slide.axis) > SQUARE:
            raise InputError("needs a slide at right angles to the hinge's axis")
        centre, normal = pinion.foot(self._plane(pinion)), np.cross(pinion.axis, slide.axis)
        offsets = [at - centre for at in (self.coupling.at_m, slide.origin) if at is not None]
        side = next((np.sign(at @ normal) for at in offsets if abs(at @ normal) > 1e-6), 0.0)
        if not side:
            self.warnings.append(
                "does not show on which side of the axis it acts. The slide is taken to advance as the hinge does"
            )
            side = -pinion.sense * slide.sense
        stated_m = 0.0 if self.coupling.at_m is None else abs(float(offsets[0] @ normal))
        if stated_m > 1e-6 and abs(stated_m / radius_m - 1) > _NEARLY:
            self.warnings.append(
                f"has a radius of {format_number(1000 * radius_m)} mm, but is said to act "
                f"{format_number(1000 * stated_m)} mm from the axis. The radius counts, and the torque goes by it"
            )
        point = centre + side * radius_m * normal
        if self.kind == "rack":
            return self._teeth(pinion, point, slide.axis, -side * normal)
        way = next((np.sign(at @ slide.axis) for at in offsets if abs(at @ slide.axis) > 1e-6), 1.0)
        return _Side(centre, _NONE, np.cross(point - centre, slide.axis), way * slide.axis), _Side(point, -slide.axis)

    def _screw(self, screw: Wheel, nut: Wheel) -> tuple[_Side, _Side]:
        if np.linalg.norm(np.cross(screw.axis, nut.axis)) > SQUARE:
            raise InputError("needs a slide along the hinge's axis")
        couple = self.coupling.lead_m / math.tau * screw.axis
        return _Side(screw.origin, -screw.axis, couple), _Side(screw.origin, screw.axis, -couple)
