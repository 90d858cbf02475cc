"""A part's holes against the screws of one of a gearbox's faces."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.machine.fit.pilots import SHIM_MM, TOUCH_MM, Pilot
from cyclo_cad.machine.fit.seats import Bolting, other_sizes
from cyclo_cad.machine.fit.sizes import Outcome, Standing, cite, compared, contradiction, mm
from cyclo_cad.models.mating import BoltRing
from cyclo_cad.models.measuring.mates import Mate, Wall
from cyclo_cad.models.measuring.view import AS_PRINTED
from cyclo_cad.models.screws import SIZES

_ON_CIRCLE_MM = 0.2  # in diameter: centres may be typed to a tenth
_MOST_DOWELS = 4  # so many holes may be for pins or for jacking screws
_LONGEST_PILOT_MM = 40.0
_WIDEST_THREAD = 1.08  # of the thread's diameter: the drill for a wire insert is narrower
_WIDEST = 1.4  # of the thread's diameter: ISO 273's coarse clearance holes are narrower


class _Pattern(NamedTuple):
    """The holes on one circle."""

    holes: tuple[Wall, ...]
    circle: float

    def usable(self, ring: BoltRing) -> list[Wall]:
        """A thread may be drawn at its nominal size, or at that of its drill or root."""
        size = SIZES.get(int(ring.thread_mm))
        drill = 0 if ring.is_tapped_in_gearbox else 1.25 * (size.pitch_mm if size else ring.thread_mm / 7)
        return [hole for hole in self.holes if hole.diameter > ring.thread_mm - drill - AS_PRINTED]

    def is_on(self, ring: BoltRing) -> bool:
        circle = ring.circle
        return circle is not None and abs(self.circle - circle.value) <= max(_ON_CIRCLE_MM, circle.uncertainty or 0)

    def is_like(self, ring: BoltRing) -> bool:
        """Whether it has the number and size of these screws, on whatever circle."""
        return sum(hole.diameter < _WIDEST * ring.thread_mm for hole in self.usable(ring)) == ring.bolts

    @property
    def is_even(self) -> bool:
        """Some holes of a grid lie on one circle too."""
        return _has_spacing(self.holes, np.linspace(0, 360, len(self.holes), endpoint=False).tolist())

    @property
    def text(self) -> str:
        sizes = [round(hole.diameter, 2) for hole in self.holes]
        counts = sorted(((sizes.count(size), size) for size in set(sizes)), reverse=True)
        named = " and ".join(f"{count} hole{'s' if count > 1 else ''} of {mm(size)}" for count, size in counts)
        return f"{named} on a circle of {mm(self.circle)}"


def holes_at(bolting: Bolting, mate: Mate, pilots: Sequence[Pilot], is_held: bool) -> list[Wall]:
    """Return those that open at the face. Its level may be an estimate, so a part's own pilot tells it too."""
    end, levels = bolting.end, [bolting.level]
    for seat, wall in (at for at in pilots if at.seat.side == bolting.side and at.seat.end == end and at.has_size):
        is_on_shoulder = wall.is_bore and seat.shoulder is not None and abs(seat.shoulder - bolting.level) < TOUCH_MM
        if wall.span(end)[0] < seat.tip - TOUCH_MM:
            levels.append(wall.reach(end)[0 if is_on_shoulder else 1])
    sunk = SHIM_MM if is_held else TOUCH_MM
    found = [hole for hole in mate.holes if any(-sunk <= hole.span(end)[0] - level <= SHIM_MM for level in levels)]
    # A housing's front may lie just behind the output face, whose holes are not its own.
    return [hole for hole in found if is_held or bolting.side != "housing" or hole.back < -TOUCH_MM]


def judge_holes(
    bolting: Bolting, holes: Sequence[Wall], of_all: Sequence[Wall], gearbox: Gearbox
) -> Iterator[tuple[BoltRing, Outcome]]:
    """`of_all` has the holes of every part at this face: two halves of a plate make one pattern."""
    patterns = _patterns(holes)
    own = {ring: _on_circle(ring, patterns) for ring in bolting.rings}
    spare = [pattern for pattern in patterns if pattern not in own.values()]
    for ring, pattern in own.items():
        judge = _Judge(bolting, ring)
        if shifted := _off_axis(ring, holes):
            yield ring, judge.off_axis(*shifted)
        elif pattern:
            yield ring, judge.on_circle(pattern, _on_circle(ring, _patterns(of_all)) or pattern)
        elif rival := _rival(bolting, ring, spare, gearbox):
            spare.remove(rival[0])
            yield ring, judge.elsewhere(*rival)


def held_off(bolting: Bolting, mate: Mate, gearbox: Gearbox) -> Iterator[Outcome]:
    """A part for another size may rest on its pilot, clear of the face. Its holes still tell what it was drawn for."""
    near = [hole for hole in mate.holes if SHIM_MM < hole.span(bolting.end)[0] - bolting.level < _LONGEST_PILOT_MM]
    patterns = _patterns(near)
    for ring in bolting.rings:
        if (pattern := _on_circle(ring, patterns)) and (closed := _Judge(bolting, ring).closed(pattern, pattern)):
            yield closed
    if not any(_on_circle(ring, patterns) for ring in bolting.rings):
        for pattern in patterns:
            if frame := _frame_with(pattern, bolting, gearbox):
                yield _Judge(bolting, bolting.rings[0]).elsewhere(pattern, frame, is_sure=True)
                return


def missing(bolting: Bolting, ring: BoltRing) -> Outcome:
    """The printed torque needs every ring, so a pattern that lacks one contradicts it."""
    judge = _Judge(bolting, ring)
    standing = contradiction(ring.circle, math.inf) if ring.circle else "remark"
    return Outcome(standing, bolting.side, f"has no holes for {judge.screws}.", bolting.end * bolting.level)


def _patterns(holes: Sequence[Wall]) -> list[_Pattern]:
    groups: list[list[Wall]] = []
    for hole in sorted(holes, key=lambda hole: hole.offset):
        if not groups or 2 * (hole.offset - groups[-1][0].offset) > 2 * _ON_CIRCLE_MM:
            groups.append([])
        if all(math.hypot(hole.x - other.x, hole.y - other.y) > hole.diameter / 2 for other in groups[-1]):
            groups[-1].append(hole)
    return [_Pattern(tuple(group), 2 * sum(hole.offset for hole in group) / len(group)) for group in groups]


def _on_circle(ring: BoltRing, patterns: Sequence[_Pattern]) -> _Pattern | None:
    """One or two holes are no pattern yet, and neither are a few that are too small for the screws."""
    fewest = min(ring.bolts, _MOST_DOWELS + 1)
    found = (at for at in patterns if at.is_on(ring) and (len(at.usable(ring)) > 2 or len(at.holes) >= fewest))
    return max(found, key=lambda pattern: (len(pattern.usable(ring)), len(pattern.holes)), default=None)


def _off_axis(ring: BoltRing, holes: Sequence[Wall]) -> tuple[_Pattern, float] | None:
    """Return the right pattern about another centre, and how far that is from the axis."""
    near = [hole for hole in holes if ring.circle and hole.offset < 0.7 * ring.circle.value]
    for size in sorted({round(hole.diameter, 2) for hole in near}):
        alike = [hole for hole in near if round(hole.diameter, 2) == size]
        x, y = np.mean([(hole.x, hole.y) for hole in alike], axis=0).tolist()
        if len(alike) >= ring.bolts and math.hypot(x, y) > _ON_CIRCLE_MM:
            moved = _patterns([hole._replace(x=hole.x - x, y=hole.y - y) for hole in alike])
            if (pattern := _on_circle(ring, moved)) and len(pattern.usable(ring)) >= ring.bolts:
                return pattern, math.hypot(x, y)
    return None


def _rival(
    bolting: Bolting, ring: BoltRing, patterns: Sequence[_Pattern], gearbox: Gearbox
) -> tuple[_Pattern, str, bool] | None:
    """Return the holes that stand in a ring's place, the frame that they are for, and whether that is sure.

    A part has holes for other things too. These are told by lying on the gearbox's face, or by their number and size.
    """
    found, expected = [], ring.circle.value if ring.circle else bolting.face_mm
    for pattern in (at for at in patterns if len(at.holes) > 2 and 0.4 < at.circle / expected < 2.5):
        frame = _frame_with(pattern, bolting, gearbox)
        is_alike = pattern.is_like(ring) and 0.7 < pattern.circle / expected < 1.35
        is_on_face = pattern.circle < bolting.face_mm and pattern.holes[0].diameter < 2 * ring.thread_mm
        is_motor = bolting.side == "motor" and len(pattern.holes) == ring.bolts
        is_near = ring.circle is None or 0.75 < pattern.circle / expected < 1.35
        if frame or is_alike or is_motor or (is_on_face and is_near):
            is_sure = bool(frame or is_alike or is_motor) or (len(pattern.holes) > _MOST_DOWELS and pattern.is_even)
            found.append((not is_alike, not is_sure, abs(pattern.circle - expected), (pattern, frame, is_sure)))
    return min(found, key=lambda entry: entry[:3])[3] if found else None


def _frame_with(pattern: _Pattern, bolting: Bolting, gearbox: Gearbox) -> str:
    for name, other in other_sizes(gearbox).items() if len(pattern.holes) > _MOST_DOWELS else ():
        rings = (ring for face in other.boltings if face.side == bolting.side for ring in face.rings)
        if any(pattern.is_on(ring) and pattern.is_like(ring) for ring in rings):
            return name
    return ""


class _Judge(NamedTuple):
    bolting: Bolting
    ring: BoltRing

    @property
    def screws(self) -> str:
        ring = self.ring
        circle = f"on {cite(ring.circle)}" if ring.circle else "on a circle that is not printed"
        return f"the {self._side}'s {ring.bolts} x {ring.thread} {circle}"

    @property
    def _side(self) -> str:
        is_input = self.ring.holes is not None and self.ring.holes.name == "input_bolts"
        return "input" if is_input else "adapter" if self.bolting.side == "motor" else self.bolting.side

    def off_axis(self, pattern: _Pattern, offset_mm: float) -> Outcome:
        return self._outcome("fail", pattern, f" that is {mm(offset_mm)} off the axis of {self.screws}.")

    def elsewhere(self, pattern: _Pattern, frame: str, is_sure: bool) -> Outcome:
        ring, words = self.ring, f"{f', as for {frame}' if frame else ''}, which do not match {self.screws}."
        if ring.circle is None and len(pattern.usable(ring)) >= ring.bolts:
            return self._outcome("in doubt", pattern, f", which cannot be compared with {self.screws}.")
        standing = contradiction(ring.circle, abs(pattern.circle - ring.circle.value)) if ring.circle else "in doubt"
        return self._outcome(standing if is_sure else "in doubt", pattern, words)

    def on_circle(self, pattern: _Pattern, whole: _Pattern) -> Outcome:
        ring, usable = self.ring, whole.usable(self.ring)
        is_small = len(pattern.usable(ring)) < min(len(pattern.holes), ring.bolts)
        if len(usable) < ring.bolts or (is_small and len(pattern.holes) >= ring.bolts):
            return self._outcome("fail", pattern, f", too {'small' if is_small else 'few'} for {self.screws}.")
        if closed := self.closed(pattern, whole):
            return closed
        if not _has_spacing(usable, ring.angles) and ring.first_angle:
            if len(usable) > ring.bolts and whole.is_even and not ring.first_angle.confirmed:
                words = f", which are too many to line up with {self.screws}, unless those are unevenly spaced."
                return self._outcome("consult", pattern, f"{words} If so, override their angles.")
            origin = "the angles that you gave" if ring.first_angle.confirmed else "the equal spacing that is assumed"
            words = f", which do not have {origin} for {self.screws}."
            return self._outcome(contradiction(ring.first_angle, 0), pattern, words)
        circle = ring.circle
        if circle and circle.provenance == "estimated" and abs(pattern.circle - circle.value) > _ON_CIRCLE_MM:
            return self._outcome("in doubt", pattern, f", which differs from that of {self.screws}.")
        if sorted(hole.diameter for hole in usable)[ring.bolts - 1] > _WIDEST * ring.thread_mm:
            return self._outcome("in doubt", pattern, f", which are unusually wide for {self.screws}.")
        return self._outcome("pass", pattern, f" for {self.screws}.")

    def closed(self, pattern: _Pattern, whole: _Pattern) -> Outcome | None:
        """A motor's outline is often drawn with its body over its holes."""
        ring, end, usable = self.ring, self.bolting.end, whole.usable(self.ring)
        if self.bolting.side == "motor":
            return None
        shut = [hole for hole in usable if any(end * z < sum(hole.span(end)) / 2 for z in hole.floors)]
        blind = [hole for hole in usable if hole.floors]
        if shut and len(usable) - len(shut) < ring.bolts:
            return self._outcome("fail", pattern, f", of which {len(shut)} do not reach the face for {self.screws}.")
        if not ring.is_tapped_in_gearbox:
            blind = [hole for hole in blind if hole.diameter > _WIDEST_THREAD * ring.thread_mm]
        if not blind or len(usable) - len(blind) >= ring.bolts:
            return None
        if ring.is_tapped_in_gearbox:
            return self._outcome("fail", pattern, f", of which {len(blind)} are blind or covered, for {self.screws}.")
        words = f", of which {len(blind)} are blind and too wide for a thread, for {self.screws}."
        return self._outcome("consult", pattern, words)

    def _outcome(self, standing: Standing, pattern: _Pattern, words: str) -> Outcome:
        side, circle = self.bolting.side, self.ring.circle
        title = f"{self._side} bolt circle, {self.ring.bolts} x {self.ring.thread}"
        terms = compared(f"c{side[0]}", "The part's circle of holes", pattern.circle, title, circle) if circle else ()
        faces = tuple(number for hole in pattern.holes for number in hole.faces)
        return Outcome(
            standing, side, f"has {pattern.text}{words}", self.bolting.end * self.bolting.level, faces, terms
        )


def _has_spacing(holes: Sequence[Wall], angles_deg: Sequence[float]) -> bool:
    """Whether the part can be turned so that each screw has a hole."""
    drawn, wanted = np.array([math.atan2(hole.y, hole.x) for hole in holes]), np.radians(angles_deg)
    apart = drawn[None, None, :] - (wanted - wanted[0])[None, :, None] - drawn[:, None, None]
    misses = np.abs((apart + math.pi) % math.tau - math.pi).min(axis=2).max(axis=1)
    return bool(misses.min() * holes[0].offset <= 2 * _ON_CIRCLE_MM)
