"""Finds where a mirror, a clone or an array has put its copies. Each keeps its original's order of edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import Part

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.reading.contact import Placed
from cyclo_cad_freecad.reading.matter import Matter

_EDGES = 40  # of each copy; more than enough to fix a placement
_FIT_MM = 1e-2


def copies_in(feature: Matter, original: Sequence[Placed]) -> list[Array]:
    """Return a matrix in millimetres for each copy, or none if the feature is not just copies."""
    own = [(edge, at.matrix) for at in original for edge in at.matter.shape.Edges]
    copied = feature.shape.Edges
    if not own or len(copied) % len(own):
        return []
    chosen = [index for index in range(0, len(own), len(own) // _EDGES + 1) if not own[index][0].Degenerated]
    before, found = np.vstack([_points(own[index][0]) @ own[index][1].T for index in chosen]), []
    for start in range(0, len(copied), len(own)):
        if any(copied[start + index].Degenerated for index in chosen):
            return []
        after = np.vstack([_points(copied[start + index]) for index in chosen])
        matrix, _, rank, _ = np.linalg.lstsq(before, after, rcond=1e-9)
        if rank < 4 or np.abs(before @ matrix - after).max() > _FIT_MM:
            return []
        found.append(matrix.T.astype(float))
    return found


def _points(edge: Part.Edge) -> Array:
    return np.array([(*point, 1.0) for point in edge.discretize(4)])
