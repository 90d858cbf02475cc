"""The pose in which one size is largest, where it has steps and every call is dear. A search, not a proof.

Many poses climb at once, and fewer as their steps shrink. It finds the same pose each time.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.landscape import noise

_SCATTERED = 300  # for each axis
_TRIES = 110  # for each axis, in each round
_CLIMBERS = (24, 24, 16, 12, 8, 6, 4, 3, 2, 2, 1, 1, 1, 1, 1)  # by round
_REACHES = np.geomspace(0.15, 0.001, len(_CLIMBERS))  # of a range
_MOVED = 2.5  # axes in a try, on average
_LEAPING = 0.15  # of those go anywhere in their range


def highest_pose(sizes: Callable[[Array], Array], ranges: Array, axes: Sequence[int]) -> Array:
    """`sizes` takes poses of shape (ranges, n) to (n,). Only these axes are searched. Return (ranges, 1).

    An axis that makes no difference stays as near to the drawn pose as its range allows.
    """
    home, random = np.clip(0.0, ranges[:, :1], ranges[:, 1:]), np.random.default_rng(0)
    if not (rows := [axis for axis in axes if ranges[axis, 1] > ranges[axis, 0]]):
        return home

    def posed(points: Array) -> Array:
        poses = home.repeat(points[0].size, axis=1)
        poses[rows] = ranges[rows, :1] + np.diff(ranges[rows]) * points.reshape(len(rows), -1)
        return poses

    def anywhere(*shape: int) -> Array:
        return random.uniform(-0.15, 1.15, shape).clip(0, 1)  # a size is often largest at an end

    points = anywhere(len(rows), _SCATTERED * len(rows))
    heights = sizes(posed(points))
    for count, reach in zip(_CLIMBERS, _REACHES, strict=True):
        points = points[:, np.argsort(-heights, kind="stable")[:count], None]
        shape = (len(rows), count, _TRIES * len(rows) // count)
        steps = reach * random.normal(size=shape) * 4 ** random.uniform(-1, 0.5, shape[1:])
        tries = np.where(random.random(shape) < _LEAPING, anywhere(*shape), (points + steps).clip(0, 1))
        tries = np.dstack([points, np.where(random.random(shape) < _MOVED / len(rows), tries, points)])
        found = sizes(posed(tries)).reshape(count, -1)
        points, heights = tries[:, np.arange(count), found.argmax(axis=1)], found.max(axis=1)
    best, least = posed(points), heights - noise(heights)
    is_idle = sizes(np.where(np.eye(len(ranges), dtype=bool), home, best)) >= least
    homed = np.where(is_idle[:, None], home, best)
    return homed if sizes(homed) >= least else best
