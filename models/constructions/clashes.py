"""Finds by arithmetic what would make a solid impossible. The fast builder intersects nothing, so it relies on this."""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise, product

from cyclo_cad.models.constructions.builder import MIN_WALL, Clash
from cyclo_cad.models.envelope import Holes, Layer, Prism, Solid

_WALL = MIN_WALL - 1e-9


def clashes_in(solid: Solid) -> Iterator[Clash]:
    for layer in solid.layers:
        yield from _thin_wall(layer.inside, layer.outside)
    for ahead, behind in pairwise(solid.layers):  # the slices must hold on to each other
        yield from _thin_wall(ahead.inside, behind.outside)
        yield from _thin_wall(behind.inside, ahead.outside)
    for ring in solid.holes:
        yield from _breakouts(ring, solid)
        if any(_meet(ring, ring, *pair) for pair in combinations(ring.centres, 2)):
            yield Clash(ring.circle_dimension, ring.angle_dimension, "the holes run into each other")
    for one, other in combinations(solid.holes, 2):
        if any(_meet(one, other, *pair) for pair in product(one.centres, other.centres)):
            yield Clash(one.circle_dimension, other.circle_dimension, "the holes of the two rings run into each other")


def _thin_wall(inside: Prism | None, outside: Prism) -> Iterator[Clash]:
    if inside and outside.outline.depth_of(0, 0) - inside.outline.max_radius < _WALL:
        yield Clash(inside.dimension, outside.dimension, "no wall is left between them")


def _meet(one: Holes, other: Holes, here: tuple[float, float], there: tuple[float, float]) -> bool:
    return math.dist(here, there) - (one.diameter + other.diameter) / 2 < _WALL


def _breakouts(ring: Holes, solid: Solid) -> Iterator[Clash]:
    """Each hole must be walled all the way, closed by a floor at a blind end, and clear at an open one."""
    open_front, open_back = ring.seen_from != "back", ring.seen_from != "front"
    front, back = ring.front + (0 if open_front else _WALL), ring.back - (0 if open_back else _WALL)
    if front > solid.front or back < solid.back:
        across = "adapter_width" if solid.name == "adapter" else "length"
        yield Clash(ring.size_dimension, across, f"the holes break out of the {solid.name}")
    for layer in solid.layers:
        if layer.back < front and layer.front > back:
            yield from _unwalled(ring, layer)
        elif layer.back == ring.front or layer.front == ring.back:
            outline = layer.outside.outline
            if any(-outline.depth_of(*centre) - ring.diameter / 2 < _WALL for centre in ring.centres):
                yield Clash(ring.circle_dimension, layer.outside.dimension, "the holes cut into that diameter")


def _unwalled(ring: Holes, layer: Layer) -> Iterator[Clash]:
    for prism, inwards in ((layer.outside, 1), (layer.inside, -1)):
        if prism and any(inwards * prism.outline.depth_of(*at) - ring.diameter / 2 < _WALL for at in ring.centres):
            yield Clash(ring.circle_dimension, prism.dimension, "the holes cut into that diameter")
