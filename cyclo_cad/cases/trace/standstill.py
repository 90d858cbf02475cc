"""Tells noise around zero speed from slow motion: noise flickers and gets nowhere, and motion keeps its direction."""

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.mechanics.arrays import Array

Mask = NDArray[np.bool_]

_ROUNDING = 1e-6  # of the top speed: what a calculation leaves in place of zero
_LOUDEST_NOISE = 0.05  # of the top speed
_LOUDEST_STEADY_NOISE = 0.2  # where it never lets up, as in a speed taken from noisy positions
_STEADY_FLICKERS = 100
_FLICKER_TRAVEL_S = 0.002  # a flicker travels less than the top speed does in this time
_BRIEF_S = 0.1
_HEADROOM = 1.5  # over the largest flicker, for those that cling to the end of a move
_BLOCK_SAMPLES = (16, 128, 1024)
_CREEP_BLOCKS = 4
_CREEP_S = 1.0


def without_noise(durations_s: Array, speeds_rpm: Array) -> tuple[Array, float]:
    """Return the speeds with zero in the pauses, and the speed up to which noise was looked for."""
    sizes = np.abs(speeds_rpm)
    top = float(sizes.max())
    speeds = np.where(sizes > _ROUNDING * top, speeds_rpm, 0.0)
    floor = _noise_floor(durations_s, speeds, sizes, top)
    if floor == 0:
        return speeds, 0.0
    cleaned = np.where(_quiet(durations_s, speeds, sizes <= floor, floor), 0.0, speeds)
    rows = np.flatnonzero(sizes <= 2 * floor)  # creep with noise on it reaches above the floor
    some = durations_s[:: len(durations_s) // 5000 + 1]
    interval_s = float(np.sort(some)[len(some) * 3 // 4]) or float(durations_s.mean())
    for samples in _BLOCK_SAMPLES:
        if len(rows):
            creep = _creep(rows, durations_s[rows], speeds[rows], samples * interval_s, top)
            cleaned[rows[creep != 0]] = creep[creep != 0]
            rows = rows[creep == 0]
    return cleaned, floor


def runs(values: NDArray[np.generic]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the start and the length of each run of equal values."""
    starts = np.concatenate(([0], np.flatnonzero(values[1:] != values[:-1]) + 1))
    return starts, np.diff(starts, append=len(values))


def _noise_floor(durations_s: Array, speeds: Array, sizes: Array, top: float) -> float:
    """Measure the flickers: small swings to one side that are brief, or that another one follows at once."""
    starts, _ = runs(np.sign(speeds))
    peaks = np.maximum.reduceat(sizes, starts)
    travel = np.add.reduceat(sizes * durations_s, starts)
    small = (speeds[starts] != 0) & (travel <= _FLICKER_TRAVEL_S * top)
    is_steady = np.count_nonzero(small & (peaks > _LOUDEST_NOISE * top)) >= _STEADY_FLICKERS
    small &= peaks <= (_LOUDEST_STEADY_NOISE if is_steady else _LOUDEST_NOISE) * top
    flickers = np.add.reduceat(durations_s, starts) <= _BRIEF_S
    flickers[1:] |= small[:-1]
    flickers[:-1] |= small[1:]
    return _HEADROOM * float(peaks.max(where=small & flickers, initial=0.0))


def _quiet(durations_s: Array, speeds: Array, low: Mask, floor: float) -> Mask:
    """Return the low stretches, except those that never reach zero and those that only pass through it."""
    starts, lengths = runs(low)
    reach_zero = (np.minimum.reduceat(speeds, starts) <= 0) & (np.maximum.reduceat(speeds, starts) >= 0)
    last = (lengths >= _BLOCK_SAMPLES[0]) | (np.add.reduceat(durations_s, starts) >= _BRIEF_S)
    sums, halves = np.concatenate(([0], np.cumsum(speeds))), lengths // 2
    early, late = sums[starts + halves] - sums[starts], sums[starts + lengths] - sums[starts + lengths - halves]
    padded = np.pad(speeds, 1)
    reverse = padded[starts] * padded[starts + lengths + 1] < 0
    pass_through = reverse & (halves > 2) & (np.abs(late - early) > halves * floor / 2)
    return np.repeat(low[starts] & reach_zero & last & ~pass_through, lengths)


def _creep(rows: NDArray[np.intp], durations_s: Array, speeds: Array, block_s: float, top: float) -> Array:
    """Return a mean speed for the rows where block after block leans the same way, and zero for the others."""
    stretches = rows - np.arange(len(rows))  # the same for rows that follow each other
    starts, lengths = runs(((np.cumsum(durations_s) - durations_s / 2) / block_s).astype(np.intp) + stretches)
    travel = speeds * durations_s
    net, gross, time = (np.add.reduceat(column, starts) for column in (travel, np.abs(travel), durations_s))
    leaning = np.sign(net) * (np.abs(net) > gross / 2)
    firsts, blocks = runs(leaning + 3 * stretches[starts])
    run_s, run_travel = np.add.reduceat(time, firsts), np.abs(np.add.reduceat(net, firsts))
    gets_somewhere = (run_s >= _CREEP_S) | (run_travel > _FLICKER_TRAVEL_S * top)
    moves = np.repeat((leaning[firsts] != 0) & (run_s >= _CREEP_BLOCKS * block_s) & gets_somewhere, blocks)
    return np.repeat(np.divide(net, time, out=np.zeros(len(net)), where=moves), lengths)
