"""Tells which holes are the printed bolts: by their count, their size and, where it is printed, their circle."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from cyclo_cad.models.dimensions.resolver import Ring
from cyclo_cad.models.measuring.reading import Reading, millimetres
from cyclo_cad.models.measuring.survey import clusters
from cyclo_cad.models.measuring.view import AS_PRINTED, BACK, FRONT, NEAR, End, Hole, Level
from cyclo_cad.models.screws import SIZES

Pattern: TypeAlias = list[Hole]

_CLEARANCE = (0.98, 1.35)  # of the thread's diameter
_SHORTEST_THREAD = 0.75  # of the same
_MOST_DOWELS = 4
_EVEN_MM = 0.005  # along the circle


def patterns_in(holes: Sequence[Hole]) -> list[Pattern]:
    """Return the sets of equal holes on one circle."""
    return clusters(
        holes,
        lambda hole: hole.circle,
        lambda hole: hole.narrowest,
        lambda hole: hole.front,
        lambda hole: hole.back,
        lambda hole: sum(step.diameter * (step.front - step.back) for step in hole.steps) / 10,
    )


def opening_at(reading: Reading, end: End) -> list[Hole]:
    """Return the holes that are open to that end, and are not yet known as bolts."""
    view = reading.view
    return [
        hole
        for hole in view.holes
        if hole not in reading.bolt_holes
        and view.mouth_of(hole, end)
        and view.is_seen(hole.circle / 2, hole.end(end), end)
    ]


def read_tapped(reading: Reading, joint: str, holes: Sequence[Hole], end: End) -> Level | None:
    """Identify a joint's rings among the holes, and return the level in which the first of them opens."""
    rings, face = reading.printed.rings_of(joint), None
    found = [(ring, _only(reading, ring, _fitting(reading, ring, holes, tapped=True))) for ring in rings]
    for ring, pattern in found:
        if pattern is None:
            _report_missing(reading, ring, holes)
            continue
        reading.claim("housing" if joint == "motor" else joint, *pattern)
        if all(_is_covered(hole, ring, end) for hole in pattern):
            reading.bolted_on = joint
        face = face or reading.view.mouth_of(pattern[0], end)
        depths = clusters([_thread_depth(hole, ring, end) for hole in pattern], float)
        if face and len(depths) == 1 and depths[0][0] and all(abs(at.end(end) - face.z) < NEAR for at in pattern):
            reading.sizes[ring.name("depth")] = depths[0][0]
        else:
            reading.candidates[ring.name("depth")] = f"no one thread length is drawn; {_described(pattern, end)}"
    return face


def read_clearance(reading: Reading, holes: Sequence[Hole]) -> Pattern | None:
    """Identify the housing's bolts. Return them if they pass through."""
    view = reading.view
    through = [hole for hole in holes if view.mouth_of(hole, FRONT) and view.mouth_of(hole, BACK)]
    for ring in reading.printed.rings_of("housing"):
        plain = _fitting(reading, ring, through, tapped=False)
        pattern = _only(reading, ring, plain or _fitting(reading, ring, holes, tapped=True))
        if pattern is None:
            _report_missing(reading, ring, holes)
            continue
        reading.claim("housing", *pattern)
        if plain:
            reading.sizes[ring.name("hole")] = pattern[0].narrowest
            return pattern
        reading.candidates[ring.name("hole")] = f"the holes seem to be tapped; {_described(pattern, FRONT)}"
    return None


def is_even(angles: Sequence[float], circle: float) -> bool:
    ordered = sorted(angle % 360 for angle in angles)
    errors = (angle - ordered[0] - 360 * at / len(ordered) for at, angle in enumerate(ordered))
    return all(abs(math.radians(error)) * circle / 2 < _EVEN_MM for error in errors)


def _has_size(hole: Hole, ring: Ring, tapped: bool) -> bool:
    """A thread is drawn at its nominal size, at that of its drill or root, or as the one above the other."""
    thread, pitch = ring.thread_mm, SIZES[int(ring.thread_mm)].pitch_mm
    if not tapped:
        return _CLEARANCE[0] * thread < hole.narrowest < _CLEARANCE[1] * thread
    is_drilled = thread - 1.25 * pitch - AS_PRINTED < hole.narrowest < thread - 0.85 * pitch + AS_PRINTED
    is_nominal = any(abs(step.diameter - thread) < AS_PRINTED for step in hole.steps)
    return is_drilled or (is_nominal and hole.narrowest > 0.75 * thread)


def _printed_circle(reading: Reading, ring: Ring) -> float | None:
    return None if ring.name("circle") in reading.printed.doubted else reading.printed.sizes.get(ring.name("circle"))


def _may_be(reading: Reading, ring: Ring, holes: Iterable[Hole], tapped: bool) -> list[Hole]:
    circle = _printed_circle(reading, ring)
    on_circle = (hole for hole in holes if circle is None or abs(hole.circle - circle) < AS_PRINTED)
    return [hole for hole in on_circle if hole not in reading.bolt_holes and _has_size(hole, ring, tapped)]


def _fitting(reading: Reading, ring: Ring, holes: Iterable[Hole], tapped: bool) -> list[Pattern]:
    """Dowel holes may differ from the bolts only in depth. But so may the bolts among themselves."""
    sized = _may_be(reading, ring, holes, tapped)
    alike = [pattern for pattern in patterns_in(sized) if len(pattern) == ring.bolts]
    mixed = clusters(sized, lambda hole: hole.circle, lambda hole: hole.narrowest)
    return alike + [pattern for pattern in mixed if len(pattern) == ring.bolts and len(patterns_in(pattern)) > 1]


def _only(reading: Reading, ring: Ring, fitting: list[Pattern]) -> Pattern | None:
    if len(fitting) > 1:
        reading.candidates[ring.name("circle")] = _listed(fitting)
    if len(fitting) != 1:
        return None
    (pattern,) = fitting
    reading.sizes[ring.name("circle")] = sum(hole.circle for hole in pattern) / len(pattern)
    reading.angles[ring.name("angle")] = [hole.angle for hole in pattern]
    reading.bolt_holes.update(pattern)
    return pattern


def _report_missing(reading: Reading, ring: Ring, holes: Sequence[Hole]) -> None:
    """A model may lack its holes. Only other holes in their place contradict the catalogue."""
    others = patterns_in([hole for hole in holes if hole not in reading.bolt_holes])
    if not others or ring.name("circle") in reading.candidates:
        return
    reading.candidates[ring.name("circle")] = _listed(others)
    sized = {*_may_be(reading, ring, holes, True), *_may_be(reading, ring, holes, ring.joint != "housing")}
    for pattern in others:
        is_uneven = not is_even([hole.angle for hole in pattern], pattern[0].circle)
        if pattern[0] in sized and 0 < len(pattern) - ring.bolts <= _MOST_DOWELS and is_uneven:
            return  # the bolts, and dowel holes that look the same
    circles = clusters(
        [hole for pattern in others for hole in pattern], lambda hole: hole.circle, lambda at: at.narrowest
    )
    if rivals := [pattern for pattern in circles if len(pattern) >= min(ring.bolts, _MOST_DOWELS + 1)]:
        circle = _printed_circle(reading, ring)
        printed = f"{ring.bolts} x M{ring.thread_mm:g}" + (f" on {circle:g} mm" if circle else "")
        reading.contradictions.append(f"its {ring.joint} has {_listed(rivals)}, where {printed} is printed")


def _is_covered(hole: Hole, ring: Ring, end: End) -> bool:
    """Whether the bolt first passes through another solid, which it clears."""
    steps = hole.steps[::end]
    first = [step for step in steps if step.solids == steps[0].solids]
    return len(first) < len(steps) and all(step.diameter > ring.thread_mm + AS_PRINTED for step in first)


def _thread_depth(hole: Hole, ring: Ring, end: End) -> float:
    """Return 0 if only the drill is drawn, which goes deeper than the thread, or that and a short lead-in."""
    threaded = [step for step in hole.steps if abs(step.diameter - ring.thread_mm) < AS_PRINTED]
    depth = max((end * hole.end(end) - min(end * step.front, end * step.back) for step in threaded), default=0.0)
    is_lead_in = depth < _SHORTEST_THREAD * ring.thread_mm and hole.narrowest < ring.thread_mm - AS_PRINTED
    return 0.0 if is_lead_in else depth


def _described(pattern: Pattern, end: End) -> str:
    hole = pattern[0]
    depths = (
        (step.diameter, abs(hole.end(end) - (step.back if end == FRONT else step.front))) for step in hole.steps[::end]
    )
    return ", ".join(f"dia. {millimetres(diameter)} to {millimetres(depth)} mm" for diameter, depth in depths)


def _listed(patterns: Sequence[Pattern]) -> str:
    most = sorted(patterns, key=len, reverse=True)[:5]
    return ", ".join(
        f"{len(at)} x dia. {millimetres(at[0].narrowest)} on {millimetres(at[0].circle)} mm" for at in most
    )
