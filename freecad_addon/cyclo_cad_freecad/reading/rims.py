"""Where a solid has teeth or a belt's seat: at its edges that run along the axis. All is in millimetres."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.reading.matter import Matter, MeshMatter, matter_of

Band = tuple[float, float]  # a stretch of the axis

_NARROWEST_MM = 0.5
_STEEPEST = 0.1  # a chamfer is no rim
_GROOVE_MM = 20.0


def edges_of(leaves: Iterable[Instance]) -> Array:
    """Return both ends of each edge where it stands, as (n, 2, 3)."""
    placed = (_edges(matter_of(at.source)) @ at.matrix[:3, :3].T + at.matrix[:3, 3] for at in leaves)
    return np.concatenate([np.zeros((0, 2, 3)), *placed])


def is_within(leaf: Instance, centre: Array, axes: Array, reach_mm: float) -> bool:
    """Whether its box comes this near to a point, along each of the axes that are given as rows."""
    if (box := matter_of(leaf.source).box) is None:
        return False
    corners = (np.array(list(product(*box.T))) @ leaf.matrix[:3, :3].T + leaf.matrix[:3, 3] - centre) @ axes.T
    return bool((corners.min(axis=0) <= reach_mm).all() and (corners.max(axis=0) >= -reach_mm).all())


class Rims:
    """Each edge has, at both its ends, a place along the axis and a distance from it."""

    def __init__(self, along: Array, distances: Array) -> None:
        widths = np.ptp(along, axis=1)
        is_rim = (widths > _NARROWEST_MM) & (np.ptp(distances, axis=1) <= _STEEPEST * widths)
        self._along, self.radii = np.sort(along[is_rim]), distances[is_rim].mean(axis=1)
        self.reach = float(distances.max(initial=0.0))  # 0: nothing is drawn

    @staticmethod
    def about(edges: Array, origin: Array, axis: Array) -> Rims:
        return Rims(edges @ axis, np.linalg.norm(np.cross(edges - origin, axis), axis=2))

    def between(self, low: float, high: float) -> list[Band]:
        return _merged(self._along[(self.radii >= low) & (self.radii <= high)].tolist(), 0.0)


def common(first: Sequence[Band], second: Sequence[Band]) -> list[Band]:
    pairs = ((max(own[0], other[0]), min(own[1], other[1])) for own, other in product(first, second))
    return [(low, high) for low, high in pairs if high - low > _NARROWEST_MM]


def width(bands: Iterable[Band]) -> float:
    return sum(high - low for low, high in bands)


def wheels_in(bands: Sequence[Band]) -> list[Band]:
    """Return one for each wheel that these may be. A groove does not make two of one."""
    return _merged(bands, _GROOVE_MM)


def middles(bands: Sequence[Band]) -> list[float]:
    return [(low + high) / 2 for low, high in wheels_in(bands)]


def _merged(bands: Iterable[Sequence[float]], gap_mm: float) -> list[Band]:
    found: list[Band] = []
    for low, high in sorted(map(tuple, bands)):
        if found and low <= found[-1][1] + gap_mm + 1e-6:
            found[-1] = found[-1][0], max(found[-1][1], high)
        else:
            found.append((low, high))
    return found


@lru_cache(maxsize=1024)
def _edges(matter: Matter) -> Array:
    if isinstance(matter, MeshMatter) and (triangles := matter.triangles(0)) is not None:
        return triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2, 3)
    vertices = (edge.Vertexes for edge in each([] if matter.shape.isNull() else matter.shape.Edges))
    return np.array([(tuple(at[0].Point), tuple(at[-1].Point)) for at in vertices if at]).reshape(-1, 2, 3)
