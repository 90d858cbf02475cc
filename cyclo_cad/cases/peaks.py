"""The separate torque peaks of a cycle that repeats."""

import numpy as np

from cyclo_cad.mechanics.arrays import Array

SEPARATING_FALL = 0.2  # of a peak's height; anything less is ripple or noise on one peak


def segment_peaks(torques: Array) -> Array:
    """Each change of torque begins a peak: starting and braking are often typed with the same sign."""
    changes = torques != np.roll(torques, 1)
    return np.abs(torques[changes] if changes.any() else torques[:1])


def sampled_peaks(torques: Array) -> Array:
    """Return the height of each peak from which no higher one is reached without a separating fall."""
    return np.concatenate([_peaks(np.maximum(sign * torques, 0)) for sign in (1, -1)])


def _peaks(sizes: Array) -> Array:
    heights = np.roll(sizes, -int(sizes.argmin()))  # from the lowest point, so that no peak is cut in two
    valleys = np.minimum(heights[:-1], heights[1:])
    while True:
        lower = np.minimum(heights[:-1], heights[1:])
        merges = (valleys > (1 - SEPARATING_FALL) * lower) | (lower == 0)
        if not merges.any():
            return heights[heights > 0]
        rises = heights[1:] > heights[:-1]
        kept = np.flatnonzero(~(np.append(merges & rises, False) | np.insert(merges & ~rises, 0, False)))
        heights, valleys = heights[kept], np.minimum.reduceat(valleys[: kept[-1]], kept[:-1])
