"""Takes poses to the summits near them by Newton's method, which moves all axes at once and keeps to their ranges."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.landscape import Climbers, Landscape, noise

_STEP = 1e-4  # of the finite differences
_MOST_STEPS = 25
# Each step is tried in several lengths: as the curvature says, longer for a flat summit, and ever more damped.
_STRETCHES = np.array([1, 2, 1, 1, 1, 1, 1, 1])
_DAMPINGS = np.array([0, 0, 0.03, 0.3, 1.5, 6, 30, 300])  # times the slope
_LEAST_BEND = 1e-8  # of the size; rounding gives as much
_STUCK = 10  # times the noise: a promised gain that no step could get


def polished(land: Landscape, climbers: Climbers) -> tuple[Climbers, NDArray[np.bool_]]:
    """Return the climbers with exact sizes, and which reached no summit, as happens on a sharp ridge."""
    found, going = climbers.at(np.arange(len(climbers.sizes))), np.arange(len(climbers.sizes))
    is_stuck = np.zeros(len(going), dtype=bool)
    for _ in range(_MOST_STEPS):
        stepped, gains, promised = _stepped(land, found.at(going))
        found.put(going, stepped)
        is_stuck[going] = promised > _STUCK * noise(stepped.sizes)
        going = going[(gains > 0) & (promised > noise(stepped.sizes))]
        if not len(going):
            break
    return found, is_stuck


def _stepped(land: Landscape, climbers: Climbers) -> tuple[Climbers, Array, Array]:
    """Return the climbers a step on, what they gained, and what the slope and the curvature promised."""
    axes, rows = land.axes, np.arange(len(climbers.sizes))
    low, span, angles = land.ranges[axes, :1], land.spans[axes, None], climbers.poses[axes]
    sizes, slopes, bends = _shape(land, climbers)
    at_end = np.where(slopes.T > 0, angles >= low + span - 1e-9, angles <= low + 1e-9)
    is_free = ~(at_end & (span < math.tau)).T
    bends, directions = np.linalg.eigh(bends * is_free[:, :, None] * is_free[:, None, :])
    bends = np.abs(bends) + _LEAST_BEND * (1 + np.abs(sizes))[:, None]  # so it also climbs out of a saddle
    slopes = ((slopes * is_free)[:, None] @ directions)[:, 0]
    dampings = np.linalg.norm(slopes, axis=1)[:, None, None] * _DAMPINGS
    steps = directions @ (_STRETCHES * slopes[:, :, None] / (bends[:, :, None] + dampings))

    beyond_low, span = (angles - low)[:, :, None] + steps.swapaxes(0, 1), span[:, :, None]
    tries = np.repeat(climbers.poses[:, :, None], len(_DAMPINGS), axis=2)
    tries[axes] = low[:, :, None] + np.where(span < math.tau, beyond_low.clip(0, span), beyond_low % math.tau)
    tried = land.sizes(land.values(tries), climbers.measures)
    best = tried.argmax(axis=1)
    gains = tried[rows, best] - sizes
    gains[gains <= 0.01 * noise(sizes)] = 0
    poses = np.where(gains > 0, tries[:, rows, best], climbers.poses)
    return Climbers(poses, climbers.measures, sizes + gains), gains, (slopes**2 / bends).sum(axis=1) / 2


def _shape(land: Landscape, climbers: Climbers) -> tuple[Array, Array, Array]:
    """Return each climber's size, its gradient and its Hessian."""
    offsets, to_slopes, to_bends = _stencil(len(land.axes))
    around = np.repeat(climbers.poses[:, :, None], offsets.shape[1], axis=2)
    around[land.axes] += offsets[:, None]
    sizes = land.sizes(land.values(around), climbers.measures)
    rises = sizes - sizes[:, :1]
    return sizes[:, 0], rises @ to_slopes, (rises @ to_bends).reshape(len(sizes), len(land.axes), -1)


@cache
def _stencil(count: int) -> tuple[Array, Array, Array]:
    """Return offsets of shape (axes, points), and what takes the rises at them to central differences."""
    units, (first, second) = np.eye(count), np.triu_indices(count, 1)
    ahead = np.hstack([units, units[:, first] + units[:, second]])
    forwards, backwards = np.split(np.eye(1 + 2 * ahead.shape[1])[1:], 2)
    along = (forwards + backwards) / _STEP**2  # the second derivative along each offset
    bends = np.empty((count, count, along.shape[1]))
    bends[range(count), range(count)] = along[:count]
    bends[first, second] = bends[second, first] = (along[count:] - along[first] - along[second]) / 2
    slopes = (forwards - backwards)[:count] / (2 * _STEP)
    return _STEP * np.hstack([np.zeros((count, 1)), ahead, -ahead]), slopes.T, bends.reshape(count**2, -1).T
