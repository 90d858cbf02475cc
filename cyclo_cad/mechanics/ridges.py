"""Climbs a measure that has ripples or sharp ridges, where Newton's method fails. It is several times slower."""

from __future__ import annotations

import itertools

import numpy as np

from cyclo_cad.mechanics.landscape import Climbers, Landscape, noise
from cyclo_cad.mechanics.lines import climbed
from cyclo_cad.mechanics.newton import polished

_OPEN_ROUNDS = 5  # after these only the finalists climb on
_FINALISTS = 6
_MAX_ROUNDS = 200
_MOST_SIDESTEPS = 12
_SIDESTEPS = np.outer([1, -1], [0.1, 0.02, 3e-3, 1e-4]).ravel()  # rad
_PRECISION = 1e-9  # rad; beside a ridge a size falls off in proportion to the angle, not to its square


def line_by_line(land: Landscape, climbers: Climbers) -> Climbers:
    """Turn one axis after another to its worst angle, and return the highest climber of each measure."""
    for axis in land.axes * _OPEN_ROUNDS:
        climbers = climbed(land, climbers, axis)
    climbers = climbers.leaders(_FINALISTS)
    best = climbers.leaders(1)
    for rounds_left in range(_MAX_ROUNDS, 0, -1):
        before = climbers.sizes
        for axis in land.axes:
            climbers = climbed(land, climbers, axis)
        best, gains = best.joined(climbers).leaders(1), climbers.sizes - before
        tops = best.sizes[np.searchsorted(best.measures, climbers.measures)]
        # Those go on that still gain, and at that pace could take the lead.
        climbers = climbers.at((gains > noise(before) / 2) & (climbers.sizes + rounds_left * gains > tops))
        if not len(climbers.sizes):
            break
    return best


def along_ridges(land: Landscape, climbers: Climbers) -> Climbers:
    """No single axis can follow a ridge. So one steps off it, and another climbs back. Each measure has one climber."""
    best, is_stuck = polished(land, climbers)
    going = np.flatnonzero(is_stuck)
    for _ in range(_MOST_SIDESTEPS):
        if not len(going):
            break
        tried = _sidestepped(land, best.at(going)).leaders(1)
        is_higher = tried.sizes > best.sizes[going] + noise(tried.sizes)
        going = going[is_higher]
        best.put(going, tried.at(is_higher))
    return best


def _sidestepped(land: Landscape, climbers: Climbers) -> Climbers:
    pairs = np.array(list(itertools.permutations(land.axes, 2))).repeat(len(_SIDESTEPS), axis=0)
    tries = climbers.at(np.arange(len(climbers.sizes)).repeat(len(pairs)))
    (stepping, climbing), columns = np.tile(pairs.T, len(climbers.sizes)), np.arange(len(tries.sizes))
    angles = tries.poses[stepping, columns] + np.resize(_SIDESTEPS, len(columns))
    tries.poses[stepping, columns] = angles.clip(*land.ranges[stepping].T)
    return climbed(land, tries, climbing, _PRECISION)
