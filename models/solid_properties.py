"""A solid's volume, surface area and centroid in closed form: quicker than the kernel's integration, and exact."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cyclo_cad.models.envelope import Solid
from cyclo_cad.models.outlines import Circle


class SolidProperties(NamedTuple):
    volume_mm3: float
    area_mm2: float
    centroid_mm: tuple[float, ...]


def properties_of(solid: Solid) -> SolidProperties:
    pieces = [
        (sign * prism.outline.area, prism.outline.centroid, prism.front, prism.back)
        for sign, prisms in ((1, solid.outside), (-1, solid.inside))
        for prism in prisms
    ]
    pieces += [
        (-Circle(ring.diameter).area, centre, ring.front, ring.back) for ring in solid.holes for centre in ring.centres
    ]
    volumes = [area * (front - back) for area, _, front, back in pieces]
    centres = [(*centre, (front + back) / 2) for _, centre, front, back in pieces]
    return SolidProperties(sum(volumes), _surface_area(solid), _mean(centres, volumes))


def combined(parts: Sequence[SolidProperties]) -> SolidProperties:
    volumes = [part.volume_mm3 for part in parts]
    centroid = _mean([part.centroid_mm for part in parts], volumes)
    return SolidProperties(sum(volumes), sum(part.area_mm2 for part in parts), centroid)


def _mean(points: Sequence[Sequence[float]], weights: Sequence[float]) -> tuple[float, ...]:
    return tuple(
        sum(point[axis] * weight for point, weight in zip(points, weights, strict=True)) / sum(weights)
        for axis in range(3)
    )


def _surface_area(solid: Solid) -> float:
    prisms = solid.outside + solid.inside
    area = sum(prism.outline.perimeter * (prism.front - prism.back) for prism in prisms)
    for z in sorted({z for prism in prisms for z in (prism.front, prism.back)}):
        # The outlines that end on one level nest, so from the outside inwards they pair up into flat rings.
        rims = sorted((prism.outline.area for prism in prisms if z in (prism.front, prism.back)), reverse=True)
        area += sum(rims[::2]) - sum(rims[1::2])
    for ring in solid.holes:
        wall = math.pi * ring.diameter * (ring.front - ring.back)
        # A blind hole's bottom makes up for its mouth.
        mouths = 2 * Circle(ring.diameter).area if ring.seen_from == "both" else 0
        area += len(ring.angles) * (wall - mouths)
    return area
