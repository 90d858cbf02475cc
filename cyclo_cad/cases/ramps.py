"""How fast a cycle's speed changes in each of its steps, which a rotor has to follow."""

from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.mechanics.arrays import Array

_RAMP = 0.6  # of the top speed: a ramp's mean is half, typed roughly
_SLIGHT = 0.05  # of the top speed


class Ramps(NamedTuple):
    rpm_per_s: Array  # at the input, by size
    are_known: bool = True  # False: somewhere the speed jumps, and no step says how long that takes


def ramps_of(cycle: Cycle, ratio: float, top_rpm: float) -> Ramps:
    if cycle.sampled:
        return Ramps(np.abs(_slopes(cycle.input_speeds_rpm(ratio), cycle.durations_s)))
    return _of_segments(cycle.input_speeds_rpm(ratio), cycle.durations_s, top_rpm)


def _slopes(speeds: Array, durations: Array) -> Array:
    """Samples without a duration are the exact ends of a move's phases. They have the slope of their own phase."""
    lasting, spans = durations > 0, durations[:-1] + durations[1:]
    share = np.divide(durations[:-1], spans, out=np.zeros_like(spans), where=spans > 0)
    edges = np.concatenate([speeds[:1], speeds[:-1] + share * np.diff(speeds), speeds[-1:]])
    slopes = np.divide(np.diff(edges), durations, out=np.zeros_like(speeds), where=lasting)
    before, after = np.roll(slopes, 1), np.roll(slopes, -1)
    return np.where(lasting, slopes, np.where(np.abs(before) > np.abs(after), before, after))


def _of_segments(speeds: Array, durations: Array, top_rpm: float) -> Ramps:
    """A segment is a ramp if it leads from or to rest well below the top speed, or lies between its neighbours."""
    before, after, sizes = np.roll(speeds, 1), np.roll(speeds, -1), np.abs(speeds)
    starts, stops = ((speeds != 0) & (speeds * other <= 0) for other in (before, after))
    between = (speeds != 0) & ((speeds - before) * (after - speeds) > 0)
    is_ramp = np.where(starts | stops, (starts != stops) & (sizes <= _RAMP * top_rpm), between)
    next_is_ramp = np.roll(is_ramp, -1)

    summits = np.maximum(2 * sizes * starts, 2 * np.abs(after) * np.roll(stops, -1))
    shared = np.where(summits > 0, summits, np.abs(speeds + after) / 2)
    ends = np.where(speeds * after <= 0, 0.0, np.where(next_is_ramp, shared, np.abs(after)))
    ends = np.where(is_ramp, ends, sizes)
    changes = np.maximum(np.abs(ends - np.roll(ends, 1) * ~starts), 2 * sizes * (starts | stops))

    # A ramp from rest covers no more of the change than its own side of zero.
    unramped = np.abs(speeds * ~is_ramp - after * ~next_is_ramp)
    jumps = np.where(speeds * after <= 0, unramped, unramped * ~(is_ramp | next_is_ramp))
    slopes = np.divide(changes, durations, out=np.zeros_like(speeds), where=is_ramp & (durations > 0))
    return Ramps(slopes, not (jumps > _SLIGHT * top_rpm).any())
