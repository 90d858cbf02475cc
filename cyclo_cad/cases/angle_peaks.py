"""What a row of accelerations says of its peaks: how much of them it misses, and where it cannot tell."""

from __future__ import annotations

import numpy as np

from cyclo_cad.cases.trace.standstill import Mask
from cyclo_cad.mechanics.arrays import Array

_PULSE = 2.5  # times all that is near it: so a jump in speed looks


def largest_near(values: Array, reach: int) -> Array:
    """Return the largest value within `reach` rows of each. The rows form a cycle."""
    covered = 0
    while covered < reach:
        shift = min(covered + 1, reach - covered)
        values = np.maximum(values, np.maximum(np.roll(values, shift), np.roll(values, -shift)))
        covered += shift
    return values


def with_peaks_between_rows(accelerations: Array) -> Array:
    """Differences average over two steps, and a peak need not fall on a row. A level stretch stays as it is."""
    sign = np.sign(accelerations)
    at = {shift: sign * np.roll(accelerations, -shift) for shift in range(-4, 5)}
    drop = at[0] - np.maximum(at[-2], at[2])
    is_peak = (at[0] >= np.maximum(at[-1], at[1])) & (at[0] > 0) & (drop > 0)
    phase = np.arccos(np.clip((at[-1] + at[1]) / np.where(is_peak, 2 * at[0], np.inf), 0, 1 - 1e-12))  # of a row
    of_wave = np.hypot(at[0], (at[1] - at[-1]) / (2 * np.sin(phase))) / np.sinc(phase / (2 * np.pi)) ** 2
    of_wave = np.minimum(of_wave, at[0] + drop / 3)  # a wave falls away on both sides, and a step on one
    # An S-curve's peak is a corner, where its straight flanks meet.
    rise, fall = at[-2] - at[-3], at[2] - at[3]
    bend = sum(np.abs(at[row - 1] - 2 * at[row] + at[row + 1]) for row in (-3, -2, 2, 3))
    is_corner = is_peak & (np.minimum(rise, fall) > 10 * bend)
    of_corner = (at[-2] * fall + at[2] * rise + 4 * rise * fall) / np.where(is_corner, rise + fall, np.inf)
    return np.where(is_peak, sign * np.where(is_corner, np.maximum(of_corner, at[0]), of_wave), accelerations)


def with_peaks_unsmoothed(values: Array, twice_as_smooth: Array, reach: int) -> Array:
    """Smoothing takes about as much from a peak as smoothing twice as widely takes again. Give that back, and more."""
    peaks, lower = (largest_near(np.abs(row), reach) for row in (values, twice_as_smooth))
    return values * (1 + 1.3 * np.maximum(peaks - lower, 0) / np.where(peaks > 0, peaks, 1))


def too_brief(accelerations: Array, stride: int) -> Mask:
    """Return the peaks that are as brief as the table can show, and so may be any higher."""
    sizes = np.abs(accelerations)
    around = np.max([np.roll(sizes, way * far * stride) for way in (1, -1) for far in (2, 3, 4)], axis=0)
    beside = np.sign(accelerations) * (np.roll(accelerations, stride) + np.roll(accelerations, -stride))
    is_peak = sizes >= largest_near(sizes, stride)
    return np.asarray(is_peak & ((sizes > _PULSE * around) | (beside < 0.3 * sizes)))


def in_a_wave(accelerations: Array) -> Mask:
    """Return the rows that lie on a sine wave with their neighbours, for a shake needs fewer rows than a ramp."""
    beside = np.roll(accelerations, 1) + np.roll(accelerations, -1)
    rows, sums = (np.array([np.roll(row, shift) for shift in range(-8, 9)]) for row in (accelerations, beside))
    power = (rows**2).sum(axis=0)
    misfit = sums - rows * (rows * sums).sum(axis=0) / np.where(power > 0, power, 1)
    on_wave = (misfit**2).sum(axis=0) < 0.05 * power
    return (largest_near(on_wave.astype(float), 12) > 0) & (len(accelerations) > 2 * len(rows))
