"""A part's bores and spigots against the diameters on which a gearbox centres it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.machine.fit.seats import Interface, Seat, other_sizes
from cyclo_cad.machine.fit.sizes import Outcome, Standing, cite, compared, contradiction, mm
from cyclo_cad.models.measuring.mates import Mate, Wall
from cyclo_cad.models.measuring.view import AS_PRINTED
from cyclo_cad.provenance import Value

TOUCH_MM = 0.6
SHIM_MM = 3.5  # a shim or a gasket is often not drawn
LONGEST_SPIGOT_MM = 15.0

# A pilot may be drawn anywhere in its tolerance, be that an interference fit or a running one.
_TIGHTEST_MM, _LOOSEST_MM = 0.05, 0.12
_LEAST_BORE, _LEAST_SPIGOT = 0.25, 0.4  # of the seat's diameter: what is smaller is there for something else
_THICKER_MM = 40.0  # than its bore: what is thicker still is no shaft
_MOST_TILT = 5e-4  # radians
_SHAFTS = ("motor_shaft_bore", "input_bore")


class Pilot(NamedTuple):
    """The wall of a part that is meant for a seat."""

    seat: Seat
    wall: Wall

    @property
    def play_mm(self) -> float:
        return (self.wall.diameter - self.seat.size.value) * (1 if self.wall.is_bore else -1)

    @property
    def has_size(self) -> bool:
        return -_TIGHTEST_MM <= self.play_mm <= _LOOSEST_MM

    @property
    def depth_mm(self) -> float:
        """How far the two reach into each other, from the gearbox's tip or mouth."""
        return self.seat.tip - self.wall.span(self.seat.end)[0]

    @property
    def is_seated(self) -> bool:
        """Whether the part bears against the gearbox, so that no estimated length decides what it must go over."""
        seat, (near, far) = self.seat, self.wall.reach(self.seat.end)
        if seat.is_bore:
            return far <= seat.tip + SHIM_MM
        return abs(far - seat.tip) <= TOUCH_MM or (seat.shoulder is not None and abs(near - seat.shoulder) <= TOUCH_MM)

    @property
    def is_engaged(self) -> bool:
        """Whether the two meet, however the estimated lengths turn out."""
        shoulder = self.seat.shoulder
        return self.is_seated or self.depth_mm > min(self.seat.doubt_mm, self.seat.tip - (shoulder or -math.inf))


def pilots_of(mate: Mate, seats: list[Seat], width_mm: float, gearbox: Gearbox) -> list[Pilot]:
    """A wall that has one seat's size is not held against another, which an estimated length may bring near it."""
    found = [at for seat in seats if (at := _pilot(mate, seat, width_mm) or _of_another_size(mate, seat, gearbox))]
    taken = {pilot.wall for pilot in found if pilot.has_size}
    return [pilot for pilot in found if pilot.has_size or pilot.wall not in taken]


def _pilot(mate: Mate, seat: Seat, width_mm: float) -> Pilot | None:
    walls = (wall for wall in mate.rounds if wall.is_bore != seat.is_bore)
    entering = [pilot for wall in walls if (pilot := Pilot(seat, wall)).depth_mm > TOUCH_MM]
    if seat.is_bore:  # not what lies at the gearbox's other end
        entering = [at for at in entering if at.wall.span(seat.end)[1] > seat.tip - LONGEST_SPIGOT_MM]
    if seat.dimension in _SHAFTS:
        shafts = (
            at for at in entering if at.has_size or (at.depth_mm > LONGEST_SPIGOT_MM and at.play_mm > -_THICKER_MM)
        )
        return max(shafts, key=lambda at: (at.has_size, _length_beyond_spigot(at), at.wall.diameter), default=None)
    if seat.is_bore:
        spigots = (at for at in entering if at.has_size or _is_spigot(at, mate, width_mm))
        return max(spigots, key=lambda at: at.wall.diameter, default=None)
    # From the root on, the first bore that is no relief is the pilot. What follows is held against no estimated length.
    bores = sorted((at for at in entering if _surrounds(at, mate)), key=lambda at: -at.depth_mm)
    return next((at for at in bores if at.play_mm <= _LOOSEST_MM), bores[0] if bores else None)


def _of_another_size(mate: Mate, seat: Seat, gearbox: Gearbox) -> Pilot | None:
    """A part for a much larger or smaller frame has no plausible pilot, but the very size of that frame's."""
    pilots = (Pilot(seat, wall) for wall in mate.rounds if wall.is_bore != seat.is_bore and seat.side != "motor")
    seated = (at for at in pilots if at.is_seated and at.depth_mm > TOUCH_MM and at.wall.offset < AS_PRINTED)
    near = (at for at in seated if not seat.is_bore or at.depth_mm <= LONGEST_SPIGOT_MM)
    return next((at for at in near if seat.centres and any(_frames_with(at, gearbox))), None)


def _length_beyond_spigot(shaft: Pilot) -> float:
    near, far = shaft.wall.span(shaft.seat.end)
    return min(far, shaft.seat.tip - LONGEST_SPIGOT_MM) - near


def _is_spigot(pilot: Pilot, mate: Mate, width_mm: float) -> bool:
    """It is a step on a wider part: not a rim, a collar around the flange, or a shaft or tube that passes through."""
    seat, wall = pilot
    is_collar = any(at.is_bore and at.diameter > 0.85 * seat.face_mm for at in _beside(pilot, mate))
    is_step = wall.diameter + 2 < width_mm and wall.span(seat.end)[1] < seat.tip + LONGEST_SPIGOT_MM
    is_short = pilot.depth_mm <= LONGEST_SPIGOT_MM and wall.diameter >= _LEAST_SPIGOT * seat.size.value
    return is_step and not is_collar and wall.diameter < 1.5 * seat.face_mm and (pilot.play_mm < 0 or is_short)


def _surrounds(pilot: Pilot, mate: Mate) -> bool:
    """Whether a bore lies where the seat is, and is not that of a spigot or a tube inside the gearbox."""
    seat, wall = pilot
    near, far = wall.span(seat.end)
    is_here = (near + far) / 2 > seat.root or far > seat.tip - TOUCH_MM > seat.root
    outsides = (at.diameter for at in _beside(pilot, mate) if not at.is_bore)
    is_inner = any(wall.diameter < outside < seat.size.value + AS_PRINTED for outside in outsides)
    return is_here and not is_inner and wall.diameter >= _LEAST_BORE * seat.size.value


def _beside(pilot: Pilot, mate: Mate) -> Iterator[Wall]:
    """Yield the walls at the level where the pilot is deepest."""
    end = pilot.seat.end
    level = pilot.wall.span(end)[0] + TOUCH_MM
    return (wall for wall in mate.rounds if wall.reach(end)[0] <= level <= wall.reach(end)[1])


def judge_pilot(pilot: Pilot, gearbox: Gearbox, interface: Interface, is_held: bool) -> Outcome | None:
    """`is_held` says that the part is known to be fixed to the seat's side. None: it only clears the seat."""
    (seat, wall), play = pilot, pilot.play_mm
    noun = "bore" if wall.is_bore else "shaft" if seat.dimension in _SHAFTS else "spigot"
    has, own = f"has a {noun} of {mm(wall.diameter)}", f"the {seat.title} of {cite(seat.size)}"
    symbol = "ds" if seat.dimension in _SHAFTS else f"d{seat.side[0]}"
    terms = compared(symbol, f"The part's {noun}", wall.diameter, seat.title, seat.size)
    level = seat.end * (seat.tip - pilot.depth_mm / 2)

    def outcome(standing: Standing, text: str, idle: str = "") -> Outcome:
        return Outcome(standing, seat.side, text, level, wall.faces, terms, idle)

    if play < -_TIGHTEST_MM:
        text = f"{has}, too {'small' if wall.is_bore else 'large'} for {own}."
        if not pilot.is_engaged:
            return outcome("in doubt", f"{text} Whether it reaches that far rests on an estimated length.")
        return outcome(contradiction(seat.size, -play), text)
    if wall.offset > max(play, 0) / 2 + AS_PRINTED:
        standing = contradiction(seat.size, 2 * wall.offset - play) if pilot.is_engaged else "in doubt"
        return outcome(standing, f"{has} that is {mm(wall.offset)} off the axis of {own}.")
    if pilot.has_size and wall.tilt > _MOST_TILT:
        text = f"{has} that leans by {math.degrees(wall.tilt):.2g} deg against {own}."
        return outcome(contradiction(seat.size, 0), text)
    if pilot.has_size:
        return outcome("pass", f"{has} for {own}.")
    if seat.side == "motor" and seat.is_bore:  # a motor has no clearance diameters
        return outcome(contradiction(seat.size, play), f"{has}, too small for {own}.", seat.dimension)
    is_around_flange = seat.shoulder is not None and wall.span(seat.end)[0] < seat.shoulder - SHIM_MM
    is_meant = pilot.is_seated or (is_held and not is_around_flange)
    if not seat.centres or not (is_meant or seat.dimension == "shaft_diameter"):
        return None
    meant_for = next(_frames_with(pilot, gearbox), "")
    verb = "does not centre on" if seat.size.confirmed else "is looser than"
    text = f"{has}, {f'as for {meant_for}, ' if meant_for else ''}which {verb} {own}."
    if not is_meant:  # a hub, or a guard
        return outcome("remark", text, seat.dimension) if meant_for else None
    standing = contradiction(seat.size, play) if meant_for else "remark"
    for circle, excess_mm in _screws_without_room(pilot, interface, bool(meant_for)):
        text += f" It leaves no room for the screws on {cite(circle)}."
        standing = "fail" if standing == "fail" else contradiction(circle, excess_mm)
    return outcome(standing, text, seat.dimension)


def _screws_without_room(pilot: Pilot, interface: Interface, is_pilot: bool) -> Iterator[tuple[Value[float], float]]:
    """Yield the bolt circle that a bore under the flange cuts into, and by how much. A wider one may be a frame's."""
    seat, wall = pilot
    for bolting in (at for at in interface.boltings if (at.side, at.end) == (seat.side, seat.end)):
        if pilot.is_seated and wall.is_bore and (is_pilot or wall.diameter < bolting.face_mm):
            circle, thread_mm = bolting.rings[0].circle, bolting.rings[0].thread_mm
            if circle and seat.size.value < circle.value < wall.diameter + thread_mm:
                yield circle, wall.diameter + thread_mm - circle.value


def _frames_with(pilot: Pilot, gearbox: Gearbox) -> Iterator[str]:
    for name, interface in other_sizes(gearbox).items():
        seats = (seat for seat in interface.seats if seat.dimension == pilot.seat.dimension)
        yield from (name for seat in seats if Pilot(seat, pilot.wall).has_size)
