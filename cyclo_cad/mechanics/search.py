"""The points of a box at which each of several sizes is largest. A search, not a proof, and the same each time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices

_SCATTERED = 128  # for each dimension
_TRIES = 32  # around each size's best point, in each round
_REACHES = np.geomspace(0.4, 0.002, 10)
_MOVED = 2.5  # coordinates in a try, on average
_NOISE = 1e-9


def summits(sizes: Callable[[Array], Array], dimensions: int) -> Array:
    """`sizes` takes points of shape (dimensions, n), from 0 to 1, to (sizes, n). Return a point for each size."""
    random = np.random.default_rng(0)

    def anywhere(count: int) -> Array:
        return random.uniform(-0.25, 1.25, (dimensions, count)).clip(0, 1)  # loads are often largest at an end

    points = anywhere(_SCATTERED * dimensions)
    best = points[:, first_largest(sizes(points))]
    for reach in _REACHES:
        around = best.repeat(_TRIES, axis=1)
        moved, leaps = random.random((2, *around.shape)) < np.array([_MOVED / dimensions, 0.3])[:, None, None]
        nearby = (around + reach * random.normal(size=around.shape)).clip(0, 1)
        points = np.hstack([best, np.where(moved, np.where(leaps, anywhere(around.shape[1]), nearby), around)])
        best = points[:, first_largest(sizes(points))]
    return best


def first_largest(sizes: Array) -> Indices:
    """Return where each row is largest. Of equals it is the first, so that rounding chooses nothing."""
    largest = sizes.max(axis=-1, keepdims=True)
    return np.asarray((sizes >= largest - _NOISE * (1 + np.abs(largest))).argmax(axis=-1))
