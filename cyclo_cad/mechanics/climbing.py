"""Finds the highest pose of each measure in a landscape. With several axes it is a search, not a proof.

Many starting poses climb roughly, one axis after another. Newton's method takes the highest of them to their summits,
and the search ends where no single axis can do better. A measure that is not smooth there also goes through
`ridges.py`. All that is assumed of the loads is in `lines.py`.
"""

from __future__ import annotations

import math

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.landscape import Climbers, Landscape, noise
from cyclo_cad.mechanics.lines import climbed, climbed_roughly, other_humps
from cyclo_cad.mechanics.newton import polished
from cyclo_cad.mechanics.ridges import along_ridges, line_by_line
from cyclo_cad.mechanics.turns import unbuffered

_SCATTERED = 2048
_STARTS = 24  # for each measure: the best of the scattered poses, and as many again whatever their size
_ROUGH_ROUNDS = 3
_FINALISTS = 6
_MOST_LEAPS = 8
_RIVALLING = 0.02  # of the highest size: a hump that is lower by less is climbed too
_NEAR = 1e-3  # of the highest size: a climber that is stuck lower than this is given up


@unbuffered()
def highest(land: Landscape) -> Climbers:
    """Return a climber for each measure, at its largest size."""
    if len(land.axes) > 1:
        return _homed(land, _summits(land))
    poses, measures = np.repeat(land.home, len(land.measures), axis=1), np.arange(len(land.measures))
    if land.axes:
        return climbed(land, Climbers(poses, measures, np.zeros(len(measures))), land.axes[0])
    return land.climbers(poses, measures)


def scattered_poses(ranges: Array, count: int, periods: Array | float = math.tau) -> Array:
    """Return the same poses each time, of shape (ranges, count), some of them at the ranges' ends."""
    shares = np.random.default_rng(0).uniform(-0.15, 1.15, (len(ranges), count)).clip(0, 1)
    return ranges[:, :1] + np.minimum(np.diff(ranges), periods) * shares


def _summits(land: Landscape) -> Climbers:
    climbers = starts = _starts(land)
    for axis in land.axes * _ROUGH_ROUNDS:
        climbers = climbed_roughly(land, climbers, axis)
    best, on_ridges = _finished(land, climbers.leaders(_FINALISTS))
    jagged = np.union1d(on_ridges, land.in_tables(best.joined(starts.leaders(_STARTS))))
    if len(jagged):
        best = best.joined(line_by_line(land, starts.at(np.isin(starts.measures, jagged)))).leaders(1)
        best.put(jagged, along_ridges(land, best.at(jagged)))
    return best


def _starts(land: Landscape) -> Climbers:
    scattered = np.repeat(land.home, _SCATTERED, axis=1)
    scattered[land.axes] = scattered_poses(land.ranges[land.axes], _SCATTERED)
    values = land.evaluate(scattered)
    sizes = np.array([measure(values) for measure in land.measures])
    best = np.argpartition(-sizes, _STARTS)[:, :_STARTS]
    chosen = np.hstack([best, np.broadcast_to(np.arange(_STARTS), best.shape)])
    measures = np.arange(len(sizes)).repeat(2 * _STARTS)
    return Climbers(scattered[:, chosen.ravel()], measures, sizes[measures, chosen.ravel()])


def _finished(land: Landscape, climbers: Climbers) -> tuple[Climbers, Indices]:
    """Return the highest summit of each measure, and the measures with which Newton's method got stuck."""
    summits, stuck = climbers.at(np.arange(0)), climbers.at(np.arange(0))
    to_beat = np.full(len(land.measures), -math.inf)
    for _ in range(_MOST_LEAPS):
        climbers, is_stuck = polished(land, climbers)
        summits, stuck = summits.joined(climbers), stuck.joined(climbers.at(is_stuck))
        climbers = climbers.at(~is_stuck & (climbers.sizes > to_beat[climbers.measures] + noise(climbers.sizes)))
        if not len(climbers.sizes):
            break
        # A hump that is a little lower may lead higher, once the other axes follow.
        to_beat, climbers = summits.leaders(1).sizes, other_humps(land, _distinct(climbers))
        climbers = _distinct(_rivals(climbers, to_beat, _RIVALLING)).leaders(_FINALISTS)
        if not len(climbers.sizes):
            break
    best = summits.leaders(1)
    return best, np.unique(_rivals(stuck.joined(climbers), best.sizes, _NEAR).measures)


def _rivals(climbers: Climbers, tops: Array, share: float) -> Climbers:
    """Return those within this share of their measure's top."""
    return climbers.at(climbers.sizes >= (tops - share * np.abs(tops))[climbers.measures])


def _distinct(climbers: Climbers) -> Climbers:
    """Return one of those that have reached the same size."""
    ranked = climbers.ranked()
    is_next = np.diff(ranked.measures, prepend=-1) > 0
    return ranked.at(is_next | (np.diff(ranked.sizes, prepend=0) < -noise(ranked.sizes)))


def _homed(land: Landscape, best: Climbers) -> Climbers:
    least = best.sizes - noise(best.sizes)
    for axis in land.axes:
        poses = best.poses.copy()
        poses[axis] = land.home[axis]
        back = land.climbers(poses, best.measures)
        as_bad = np.flatnonzero(back.sizes >= least)
        best.put(as_bad, back.at(as_bad))
    return best
