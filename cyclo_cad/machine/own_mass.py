"""A gearbox's own mass as a body: the catalogue's figure, spread evenly over the model."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.models.envelope import Envelope, Solid
from cyclo_cad.models.outlines import Circle, Outline, Segment


@lru_cache(maxsize=256)
def own_body(envelope: Envelope, output_angle: float) -> Body | None:
    """Return it in the gearbox's frame, or None if no mass is printed."""
    if not envelope.mass_kg:
        return None
    turn = np.eye(4)
    turn[:2, :2] = [[math.cos(output_angle), -math.sin(output_angle)], [math.sin(output_angle), math.cos(output_angle)]]
    moments = np.zeros((4, 4))
    for solid in envelope.solids:
        own = np.sum(list(_pieces(solid)), axis=0)
        moments += turn @ own @ turn.T if solid.turns_with_output else own
    centre = moments[:3, 3] / moments[3, 3]
    spread = envelope.mass_kg.value * (moments[:3, :3] / moments[3, 3] - np.outer(centre, centre)) / 1e6
    return Body(envelope.mass_kg.value, centre / 1000, np.trace(spread) * np.eye(3) - spread)


def _pieces(solid: Solid) -> Iterator[Array]:
    yield from (_prism(prism.outline, prism.front, prism.back) for prism in solid.outside)
    yield from (-_prism(prism.outline, prism.front, prism.back) for prism in solid.inside)
    for ring in solid.holes:
        hole, shift = _prism(Circle(ring.diameter), ring.front, ring.back), np.eye(4)
        for centre in ring.centres:
            shift[:2, 3] = centre
            yield -shift @ hole @ shift.T


def _prism(outline: Outline, front: float, back: float) -> Array:
    """Return the integral of p times p transposed over its volume, where p is (x, y, z, 1)."""
    area = np.sum([_fan(segment) for segment in outline.segments], axis=0)
    lift = np.array([[1, 0, 0], [0, 1, 0], [0, 0, (front + back) / 2], [0, 0, 1]])
    moments = (front - back) * lift @ area @ lift.T
    moments[2, 2] += area[2, 2] * (front - back) ** 3 / 12
    return moments


def _fan(segment: Segment) -> Array:
    """The same for (x, y, 1), over the signed area between the axis and a segment."""
    (x0, y0), (x1, y1) = segment.start, segment.end
    if (radius := segment.radius) is None:
        corners = np.array([[0, 0, 1], [x0, y0, 1], [x1, y1, 1]])
        total = corners.sum(axis=0)
        return (x0 * y1 - x1 * y0) / 24 * (corners.T @ corners + np.outer(total, total))
    area, square = radius**2 * segment.sweep / 2, radius**2 / 8
    x, y, xy, uneven = radius**2 * (y1 - y0) / 3, radius**2 * (x0 - x1) / 3, y1**2 - y0**2, x1 * y1 - x0 * y0
    return np.array(
        [[square * (2 * area + uneven), square * xy, x], [square * xy, square * (2 * area - uneven), y], [x, y, area]]
    )
