"""Shows quickly that a round part stays clear, however closely it passes: what turns is replaced by its rings.

The search in `collisions.py` would divide such an axis's range finely, although its angle makes no difference.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import (
    BACK,
    FRONT,
    INNER,
    OUTER,
    RIGHT,
    X,
    Y,
    as_rings,
    depths_at,
    ring_of,
    rows_of,
    surface_of,
)
from cyclo_cad.mechanics.collisions import Cells, Path, Surface
from cyclo_cad.progress import each


def is_clear_revolved(
    rows: Array, faces: Sequence[Array], path: Path, cells: Cells, most_work: int
) -> tuple[bool, int]:
    """Whether the faces stay clear even if the path's end axes turn right round, and the work. False says nothing."""
    first, work = path.axes[0], 0
    is_own = max(map(abs, (*first[:2], *first[3:5]))) < 1e-6 and 0 not in path.straight
    if len(path.axes) - 1 in path.straight and not is_own:
        return False, work
    if is_own and (len(path.axes) == 1 or len(path.axes) - 1 in path.straight):
        found = Surface(np.concatenate(faces)).search(as_rings(rows), path, cells, most_work)
        return found.is_complete and not found.hit, found.work
    frame, shorter = _frame_on(path.axes[-1]), path.without_last()
    fewer = cells if path.transmission else cells.without_last()
    rings = list(dict.fromkeys(ring_of((face - frame[:3, 3]) @ frame[:3, :3]) for face in each(faces)))
    frame[:3, 3] += frame[:3, 2] * (path.slides[-1] if path.slides else 0)
    surface = Surface(np.concatenate(list(map(surface_of, each(rings)))) @ frame[:3, :3].T + frame[:3, 3])
    for own in (as_rings(rows), rows) if is_own else (rows,):
        found = surface.search(own, shorter, fewer, most_work)
        work += found.work + len(surface.triangles)
        if found.is_complete and not found.hit:
            to_rings = np.linalg.inv(shorter.matrix(fewer.middles[0]) @ frame)
            points = _point_in_each(own) @ to_rings[:3, :3].T + to_rings[:3, 3]
            if not any((depths_at(rows_of([ring]), points) > 0).any() for ring in rings):
                return True, work
    return False, work


def _frame_on(axis: Sequence[float]) -> Array:
    z = np.array(axis[3:])
    x = np.cross(z, np.eye(3)[np.abs(z).argmin()])
    x /= np.linalg.norm(x)
    return np.vstack([np.column_stack([x, np.cross(z, x), z, axis[:3]]), [0, 0, 0, 1]])


def _point_in_each(rows: Array) -> Array:
    """A block that no face of a ring crosses is within that ring wholly, or not at all."""
    radii = np.where(rows[:, INNER] > 0, (rows[:, INNER] + np.minimum(rows[:, OUTER], rows[:, RIGHT])) / 2, 0)
    return np.column_stack([rows[:, X] + radii, rows[:, Y], (rows[:, BACK] + rows[:, FRONT]) / 2])
