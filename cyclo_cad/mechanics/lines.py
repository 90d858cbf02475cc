"""Turns one axis of a pose to its worst angle, anywhere in its range.

Only this module assumes a form of the loads. At rest a wrench is exactly A + B cos q + C sin q in each single angle q,
and an inertia has a second harmonic too. So three or five evaluations give a whole line through the ranges.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.landscape import Climbers, Landscape, noise

_ROUGH = np.linspace(0, 1, 25)
_REACHES = np.array([*[0.5] * (len(_ROUGH) - 3), 1])[:, None]  # how many steps ahead of its middle each parabola counts
_FINE = np.linspace(0, 1, 37)
_HUMPS = 2  # two may differ by less than the grid can tell
_ZOOM = np.linspace(-1, 1, 17)
_PRECISION = 1e-4  # rad
_OWN_HUMP = 0.01  # rad


def climbed_roughly(land: Landscape, climbers: Climbers, axis: int) -> Climbers:
    """Go to the highest of the parabolas through the points of a grid. The sizes are the parabolas'."""
    harmonics, low, span = 1 + (axis in land.twofold), land.ranges[axis, 0], land.spans[axis]
    amplitudes = _amplitudes(land, climbers.poses, axis, harmonics)
    sizes = land.sizes(amplitudes @ _waves(low + span * _ROUGH, harmonics), climbers.measures).T.copy()
    before, here, after = sizes[:-2], sizes[1:-1], sizes[2:]
    slopes, bends = (after - before) / 2, 2 * here - before - after
    shifts = np.minimum(np.maximum(slopes / np.maximum(bends, 1e-100), -_REACHES[::-1]), _REACHES)
    tops = here + shifts * (slopes - bends * shifts / 2)
    highest, columns, poses = tops.argmax(axis=0), np.arange(tops.shape[1]), climbers.poses.copy()
    top, angles = tops[highest, columns], low + span * _ROUGH[1] * (1 + highest + shifts[highest, columns])
    poses[axis] = np.where(top - sizes.min(axis=0) > noise(top), angles, poses[axis])
    return Climbers(poses, climbers.measures, top)


def climbed(land: Landscape, climbers: Climbers, axes: int | Indices, precision: float = _PRECISION) -> Climbers:
    """Go to the worst angle, to the last digits of its size. `axes` is one for all climbers, or one for each."""
    angles, sizes = _humps(land, climbers, axes, precision)
    largest, rows, poses = sizes.max(axis=1, keepdims=True), np.arange(len(sizes)), climbers.poses.copy()
    first_as_bad = (sizes >= largest - noise(largest)).argmax(axis=1)
    poses[axes, rows] = angles[rows, first_as_bad]
    return Climbers(poses, climbers.measures, sizes[rows, first_as_bad])


def other_humps(land: Landscape, climbers: Climbers) -> Climbers:
    """Return the tops of the humps on every axis's line through each pose, other than its own and its equals."""
    axes = np.tile(land.axes, len(climbers.sizes))
    each = climbers.at(np.arange(len(climbers.sizes)).repeat(len(land.axes)))
    angles, sizes = _humps(land, each, axes, _PRECISION)
    rises, is_far = sizes - sizes[:, :1], np.cos(angles - angles[:, :1]) < math.cos(_OWN_HUMP)
    rows, humps = np.nonzero(np.where(is_far, np.abs(rises), rises) > 2 * noise(sizes))
    poses = each.poses[:, rows]
    poses[axes[rows], np.arange(len(rows))] = angles[rows, humps]
    return Climbers(poses, each.measures[rows], sizes[rows, humps])


def _humps(land: Landscape, climbers: Climbers, axes: int | Indices, precision: float) -> tuple[Array, Array]:
    """Return angles and their sizes, with a row for each climber: its own, then those of the highest humps."""
    rows = np.arange(len(climbers.measures))
    axes = np.broadcast_to(axes, rows.shape)
    harmonics, low, span = 1 + int(np.isin(axes, land.twofold).any()), land.ranges[axes, :1], land.spans[axes, None]
    amplitudes = _amplitudes(land, climbers.poses, axes, harmonics)
    by_climber = np.moveaxis(amplitudes, -2, 0).reshape(len(rows), -1, 1 + 2 * harmonics)

    def sizes_at(angles: Array) -> Array:
        values = (by_climber @ _waves(angles, harmonics).swapaxes(0, 1)).swapaxes(0, 1)
        return land.sizes(values.reshape(*amplitudes.shape[:-1], -1), climbers.measures)

    angles = low + span * _FINE
    padded = np.full((len(rows), len(_FINE) + 2), -math.inf)
    padded[:, 1:-1] = sizes = sizes_at(angles)
    humps = np.where((sizes >= padded[:, :-2]) & (sizes >= padded[:, 2:]), sizes, -math.inf)
    # Over a whole turn the two ends are one hump.
    highest = np.argsort(-humps)[:, : _HUMPS + int(span.max() == math.tau)]
    angles = angles[rows[:, None], np.where(humps[rows[:, None], highest] > -math.inf, highest, highest[:, :1])]
    reach = span[:, :, None] * _FINE[1]
    while reach.max() > precision:
        around = np.clip(angles[:, :, None] + reach * _ZOOM, low[:, :, None], (low + span)[:, :, None])
        nearby = sizes_at(around.reshape(len(rows), -1)).reshape(around.shape)
        angles = np.take_along_axis(around, nearby.argmax(axis=2)[:, :, None], axis=2)[:, :, 0]
        reach = reach * (_ZOOM[1] - _ZOOM[0])
    angles = np.column_stack([climbers.poses[axes, rows], angles])
    return angles, sizes_at(angles)


def _amplitudes(land: Landscape, poses: Array, axes: int | Indices, harmonics: int) -> Array:
    """Return those of `_waves` along the line through each pose: (..., climbers, waves)."""
    probed, to_amplitudes = _probes(harmonics)
    probes = np.repeat(poses[:, :, None], len(probed), axis=2)
    probes[axes, np.arange(poses.shape[1])] = probed
    return land.values(probes) @ to_amplitudes


@cache
def _probes(harmonics: int) -> tuple[Array, Array]:
    angles = np.linspace(0, math.tau, 1 + 2 * harmonics, endpoint=False)
    return angles, np.linalg.inv(_waves(angles, harmonics)).astype(float)


def _waves(angles: Array, harmonics: int) -> Array:
    cos, sin = np.cos(angles), np.sin(angles)
    return np.array([np.ones_like(angles), cos, sin, *([cos * cos, cos * sin] if harmonics == 2 else [])])
