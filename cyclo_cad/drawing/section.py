"""The section along the axis. Its points are (u, y) in the model's millimetres, with u = -z: the output is at the left.

As is usual on drawings, holes and the corners of a square flange are turned into the plane of the section.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from cyclo_cad.drawing.shapes import Hatch, Mark, Polyline, line
from cyclo_cad.models.envelope import Solid
from cyclo_cad.models.outlines import Keyed, Outline, Plate, Point, Rectangle

_TOUCHING = 1e-6


class Patch(NamedTuple):
    left: float
    right: float
    low: float
    high: float

    def holds(self, u: float, y: float) -> bool:
        return self.left < u < self.right and self.low < y < self.high

    def meets(self, other: "Patch") -> bool:
        return self.left < other.right and other.left < self.right and self.low < other.high and other.low < self.high


class Cut(NamedTuple):
    """One solid in the plane of the section."""

    material: tuple[Patch, ...]
    holes: tuple[Patch, ...]
    loops: tuple[tuple[Point, ...], ...]


def section_marks(solids: Sequence[Solid], origin: Point, scale: float) -> list[Mark]:
    def placed(*points: Point) -> tuple[Point, ...]:
        return tuple((origin[0] + u * scale, origin[1] + y * scale) for u, y in points)

    marks: list[Mark] = []
    overshoot = 1.5 / scale
    for at, solid in enumerate(solids):
        cut = cut_of(solid)
        loops = tuple(placed(*loop) for loop in cut.loops)
        marks.append(Hatch("HATCH", loops, (45, 135, 60, 120)[at % 4]))
        marks += (Polyline("OUTLINE", loop, closed=True) for loop in loops)
        marks += (
            line("OUTLINE", *placed(*edge)) for edge in (*_bore_rims(solid, solids), *_keyway_lips(solid, solids))
        )
        for left, right, low, high in cut.holes:
            middle = (low + high) / 2
            marks += (line("OUTLINE", *placed((u, low), (u, high))) for u in (left, right))
            marks.append(line("CENTRE", *placed((left - overshoot, middle), (right + overshoot, middle))))
    left, right = -max(solid.front for solid in solids), -min(solid.back for solid in solids)
    return [*marks, line("CENTRE", *placed((left - 2 * overshoot, 0), (right + 2 * overshoot, 0)))]


def material_along(solids: Sequence[Solid], y: float, left: float, right: float) -> float:
    """Return how far a line at height `y` runs through material between `left` and `right`."""
    return sum(
        max(0, min(right, patch.right) - max(left, patch.left))
        for solid in solids
        for patch in cut_of(solid).material
        if patch.low - _TOUCHING < y < patch.high - _TOUCHING
    )


def span_of(outline: Outline) -> tuple[float, float]:
    is_square = isinstance(outline, Rectangle) and outline.y_range == (-outline.width / 2, outline.width / 2)
    return (-outline.max_radius, outline.max_radius) if is_square or isinstance(outline, Plate) else outline.y_range


@lru_cache(maxsize=64)  # a frame's adapters share its other solids
def cut_of(solid: Solid) -> Cut:
    material = []
    for layer in solid.layers:
        low, high = span_of(layer.outside.outline)
        bore = span_of(layer.inside.outline) if layer.inside else None
        spans = [(low, bore[0]), (bore[1], high)] if bore else [(low, high)]
        material += [Patch(-layer.front, -layer.back, *span) for span in spans if span[0] < span[1]]
    holes: list[Patch] = []
    for side in (1, -1):
        # Rings that overlap once turned into the plane each get one half of the section.
        for ring in solid.holes[::side]:
            middle = side * ring.circle / 2
            hole = Patch(-ring.front, -ring.back, middle - ring.diameter / 2, middle + ring.diameter / 2)
            if not any(map(hole.meets, holes)) and _lies_within(hole, material):
                holes.append(hole)
    return Cut(tuple(material), tuple(holes), tuple(_loops(_boundary(material, holes))))


def _lies_within(hole: Patch, material: Sequence[Patch]) -> bool:
    around = [patch for patch in material if patch.low < hole.low and hole.high < patch.high and patch.meets(hole)]
    length = sum(min(patch.right, hole.right) - max(patch.left, hole.left) for patch in around)
    return length > hole.right - hole.left - _TOUCHING


def _boundary(material: Sequence[Patch], holes: Sequence[Patch]) -> list[tuple[Point, Point]]:
    """Split the plane into cells at every edge, and keep the sides that only one filled cell has."""
    patches = [*material, *holes]
    levels = sorted({round(u, 6) for patch in patches for u in patch[:2]})
    heights = sorted({round(y, 6) for patch in patches for y in patch[2:]})
    sides: set[tuple[Point, Point]] = set()
    for left, right in pairwise(levels):
        for low, high in pairwise(heights):
            u, y = (left + right) / 2, (low + high) / 2
            if any(patch.holds(u, y) for patch in material) and not any(hole.holds(u, y) for hole in holes):
                sides.update(pairwise([(left, low), (right, low), (right, high), (left, high), (left, low)]))
    return sorted(side for side in sides if side[::-1] not in sides)


def _loops(sides: Sequence[tuple[Point, Point]]) -> Iterator[tuple[Point, ...]]:
    onward = defaultdict(list)
    for start, end in sides:
        onward[start].append(end)
    for start in list(onward):
        point, loop = start, []
        while onward[point]:
            point = onward[point].pop()
            loop.append(point)
        neighbours = zip(loop[-1:] + loop[:-1], loop, loop[1:] + loop[:1], strict=True)
        if corners := [here for before, here, after in neighbours if before[0] != after[0] and before[1] != after[1]]:
            yield tuple(corners)


def _bore_rims(solid: Solid, solids: Sequence[Solid]) -> Iterator[tuple[Point, Point]]:
    """Yield the rims of the solid's bores, as far as no part inside the bore hides them."""
    for prism in solid.inside:
        low, high = span_of(prism.outline)
        for z in (prism.front, prism.back):
            inner = [
                span_of(other_step.outline)
                for other in solids
                if other is not solid and other.back < z < other.front
                for other_step in other.outside
                if other_step.back <= z <= other_step.front
            ]
            hidden = [span for span in inner if low - _TOUCHING <= span[0] and span[1] <= high + _TOUCHING]
            seen = [(low, high)]
            if hidden:
                seen = [(low, min(span[0] for span in hidden)), (max(span[1] for span in hidden), high)]
            yield from (((-z, start), (-z, end)) for start, end in seen if end - start > _TOUCHING)


def _keyway_lips(solid: Solid, solids: Sequence[Solid]) -> Iterator[tuple[Point, Point]]:
    """Yield the far wall of a shaft's keyway, as far as the key does not hide it."""
    for prism in solid.outside:
        if isinstance(prism.outline, Keyed):
            lip, floor, left, right = prism.outline.segments[0].start[1], prism.outline.floor, -prism.front, -prism.back
            patches = (patch for other in solids for patch in cut_of(other).material)
            keys = sorted(patch for patch in patches if patch.meets(Patch(left, right, lip - _TOUCHING, lip)))
            stops = [left, *(u for key in keys for u in (key.left, key.right)), right]
            yield from (((u, lip), (end, lip)) for u, end in zip(stops[::2], stops[1::2], strict=True) if u < end)
            yield from (((u, floor), (u, lip)) for u in (left, right))
