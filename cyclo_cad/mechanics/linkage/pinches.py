"""Where a spring's ends come close, its force turns right round within a hair's breadth, which scattered poses miss."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cyclo_cad.mechanics.arrays import Array

_STARTS = 32
_ROUNDS = 8
_NUDGE = 1e-5
_LONGEST_STEP = 0.2
_CLOSE = 0.15  # of the spring's greatest length
_AROUND = 1024


def near_pinches(span: Callable[[Array], Array], axes: int) -> Array:
    """Return points at all distances from where a spring is shortest, or none if it stays long: (axes, points).

    A point has a share of each range. `span` takes points to the vectors from the spring's one end to its other.
    """
    random = np.random.default_rng(0)
    points, nudges = random.random((axes, _STARTS)), _NUDGE * np.eye(axes, axes + 1, 1)[:, :, None]
    longest = float(np.linalg.norm(span(points), axis=0).max())
    for _ in range(_ROUNDS):
        inward = np.where(points < 0.5, 1, -1)
        spans = span((points[:, None] + nudges * inward[:, None]).reshape(axes, -1)).reshape(3, axes + 1, -1)
        slopes = ((spans[:, 1:] - spans[:, :1]) * inward / _NUDGE).transpose(2, 0, 1)
        steps = (np.linalg.pinv(slopes, 1e-3) @ spans[:, 0].T[:, :, None])[:, :, 0].T
        points = (points - steps * _LONGEST_STEP / np.maximum(np.abs(steps).max(axis=0), _LONGEST_STEP)).clip(0, 1)
    close = points[:, np.linalg.norm(span(points), axis=0) < _CLOSE * longest]
    if not close.size:
        return close
    offsets = random.normal(size=(axes, _AROUND)) * 10 ** random.uniform(-3.5, -1.3, _AROUND)
    return np.asarray((close[:, np.arange(_AROUND) % close.shape[1]] + offsets).clip(0, 1))
