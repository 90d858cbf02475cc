"""The views along the axis, with hidden edges removed."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from cyclo_cad.drawing.shapes import Arc, Mark, line
from cyclo_cad.models.envelope import Solid
from cyclo_cad.models.outlines import Outline, Point, Segment

Side = Literal["front", "back"]

_TOUCHING = 1e-6


class _Screen(NamedTuple):
    """A layer of material, which hides what lies behind it."""

    nearness: float
    outside: Outline
    inside: Outline | None
    may_hide: tuple[float, float]  # between these distances from the axis
    always_hides: tuple[float, float]

    def hides(self, x: float, y: float) -> bool:
        in_bore = self.inside is not None and self.inside.depth_of(x, y) > -_TOUCHING
        return not in_bore and self.outside.depth_of(x, y) > _TOUCHING


class _Edge(NamedTuple):
    """A segment about `centre`, which is the axis unless it is a hole's."""

    segment: Segment
    centre: Point
    reach: tuple[float, float]  # its least and greatest distance from the axis
    nearness: float

    def point(self, share: float) -> Point:
        start, end, radius = self.segment
        if radius is None:
            return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
        angle = self.segment.start_angle + share * self.segment.sweep
        return self.centre[0] + radius * math.cos(angle), self.centre[1] + radius * math.sin(angle)


def end_view_marks(solids: Sequence[Solid], side: Side, origin: Point, scale: float) -> list[Mark]:
    mirror = 1 if side == "front" else -1

    def placed(point: Point) -> Point:
        return origin[0] + mirror * point[0] * scale, origin[1] + point[1] * scale

    screens = list(_screens(solids, side))
    marks: list[Mark] = []
    for edge in _edges(solids, side):
        for first, last in _visible_parts(edge, screens):
            if edge.segment.radius is None:
                marks.append(line("OUTLINE", placed(edge.point(first)), placed(edge.point(last))))
                continue
            sweep = math.degrees(edge.segment.sweep)
            start = math.degrees(edge.segment.start_angle) + first * sweep
            sweep *= last - first
            start = start if side == "front" else 180 - start - sweep
            marks.append(Arc("OUTLINE", placed(edge.centre), edge.segment.radius * scale, start % 360, sweep))
    rings = [ring for solid in solids for ring in solid.holes if ring.seen_from in (side, "both")]
    marks += (Arc("CENTRE", origin, ring.circle / 2 * scale) for ring in rings)
    reach = max(prism.outline.max_radius for solid in solids for prism in solid.outside) + 3 / scale
    marks += (line("CENTRE", placed((-x, -y)), placed((x, y))) for x, y in ((reach, 0), (0, reach)))
    return list(dict.fromkeys(marks))


def _nearness(front: float, back: float, side: Side) -> float:
    return front if side == "front" else -back


def _screens(solids: Sequence[Solid], side: Side) -> Iterator[_Screen]:
    for layer in (layer for solid in solids for layer in solid.layers):
        outside, inside = layer.outside.outline, layer.inside.outline if layer.inside else None
        yield _Screen(
            _nearness(layer.front, layer.back, side),
            outside,
            inside,
            (inside.depth_of(0, 0) if inside else -1, outside.max_radius),
            (inside.max_radius if inside else -1, outside.depth_of(0, 0)),
        )


def _edges(solids: Sequence[Solid], side: Side) -> Iterator[_Edge]:
    for solid in solids:
        for prism in solid.outside + solid.inside:
            whole = (prism.outline.depth_of(0, 0), prism.outline.max_radius)
            for segment in prism.outline.segments:
                reach = (segment.radius, segment.radius) if segment.radius else whole
                yield _Edge(segment, (0, 0), reach, _nearness(prism.front, prism.back, side))
        for ring in solid.holes:
            radius = ring.diameter / 2
            rim, reach = Segment((radius, 0), (radius, 0), radius), (ring.circle / 2 - radius, ring.circle / 2 + radius)
            yield from (_Edge(rim, centre, reach, _nearness(ring.front, ring.back, side)) for centre in ring.centres)


def _visible_parts(edge: _Edge, screens: Sequence[_Screen]) -> list[tuple[float, float]]:
    """Return the stretches that no screen hides, as shares of the edge."""
    least, most = edge.reach
    ahead = [
        screen
        for screen in screens
        if screen.nearness > edge.nearness + _TOUCHING
        and screen.may_hide[0] < most - _TOUCHING
        and least < screen.may_hide[1] - _TOUCHING
    ]
    if not ahead:
        return [(0, 1)]
    if any(screen.always_hides[0] < least and most < screen.always_hides[1] for screen in ahead):
        return []

    def is_seen(share: float) -> bool:
        x, y = edge.point(share)
        return not any(screen.hides(x, y) for screen in ahead)

    if edge.centre != (0, 0):  # a hole's rim
        return _stretches(is_seen, samples=12)
    return _stretches(is_seen, samples=120 if edge.segment.sweep > math.pi else 24)


def _stretches(holds: Callable[[float], bool], samples: int) -> list[tuple[float, float]]:
    states = [holds(at / samples) for at in range(samples + 1)]
    bounds = [0.0] if states[0] else []
    for at, (before, after) in enumerate(pairwise(states)):
        if before != after:
            low, high = at / samples, (at + 1) / samples
            for _ in range(10):
                middle = (low + high) / 2
                low, high = (middle, high) if holds(middle) == before else (low, middle)
            bounds.append((low + high) / 2)
    if states[-1]:
        bounds.append(1.0)
    return [(first, last) for first, last in zip(bounds[::2], bounds[1::2], strict=True) if last - first > 1e-3]
