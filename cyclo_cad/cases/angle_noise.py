"""How far a table's angles can be from the true ones, as the table itself shows it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cyclo_cad.mechanics.arrays import Array

_SIGMAS = 5.0  # scatter stays within this in all the rows that a file may have
_BLOCK_ROWS = 64
_FEWEST_ROWS = 24
_FEWEST_FLICKERS = 6
_COARSEST = 0.05  # of the stroke; a coarser grid is one of waypoints


class Noise(NamedTuple):
    step_deg: float = 0.0  # of the last digit, or of the encoder
    scatter_deg: float = 0.0  # the standard deviation of what that does not explain

    def bound(self, weights: Array) -> Array:
        """Return the most that it adds to a sum of rows with these weights."""
        rounding = self.step_deg / 2 * np.abs(weights).sum(axis=-1)
        return np.asarray(rounding + _SIGMAS * self.scatter_deg * np.linalg.norm(weights, axis=-1))

    @property
    def size_deg(self) -> float:
        return float(self.bound(np.ones(1)))


def noise_of(times_s: Array, angles_deg: Array, unit_deg: float) -> Noise:
    if len(times_s) < _FEWEST_ROWS or not np.ptp(angles_deg):
        return Noise()
    digit = unit_deg * last_digit(angles_deg / unit_deg)
    steps = np.diff(times_s)
    bends = np.diff(np.diff(angles_deg) / steps) * np.median(steps)
    # Exact angles can lie on a grid too, but their speed does not flicker.
    grids = (_encoder_step(angles_deg, digit), digit)
    step = next((grid for grid in grids if grid and _flickers(np.diff(bends), 0.6 * grid).size), 0.0)
    if step > _COARSEST * np.ptp(angles_deg):
        return Noise()
    return Noise(step, math.sqrt(max(_scatter(times_s, angles_deg) ** 2 - step**2 / 6, 0.0)))


def last_digit(numbers: Array) -> float:
    """Return the last decimal place of the largest numbers, which is the coarsest if the digits are limited."""
    largest = np.unique(np.abs(numbers))[-12:]
    for place in 10.0 ** np.arange(0, math.log10(largest[-1]) - 12, -1):
        if np.abs(largest / place - np.round(largest / place)).max() < 1e-3:
            return float(place)
    return float(largest[-1]) * 1e-12


def _flickers(differences: Array, least: float) -> Array:
    """Return the sizes of the swings from one sign straight to the other, if there are more than a few."""
    sizes = np.minimum(np.abs(differences[1:]), np.abs(differences[:-1]))
    found = sizes[(differences[1:] * differences[:-1] < 0) & (sizes > least)]
    return found if len(found) >= _FEWEST_FLICKERS else found[:0]


def _encoder_step(angles: Array, digit: float) -> float:
    """Return the count of which all angles are multiples, if it is coarser than the last digit."""
    moves, bends = np.abs(np.diff(angles)), np.diff(angles, 2)
    for blur in (digit / 100, 2.5 * digit):  # printing blurs a count that is no round number
        if (sizes := _flickers(bends, blur)).size:
            step = float(sizes[sizes <= sizes.min() + 2 * blur].mean())
            counts = np.round(bends / step)
            on_grid = np.abs(bends - counts * step) <= np.minimum(blur * (1 + np.abs(counts)), 0.45 * step)
            finer = (moves > blur / 5) & (moves < step - blur)
            if step > max(1.5 * digit, 1.5 * blur) and on_grid.all() and not finer.any():
                return step + blur
    return 0.0


def _scatter(times: Array, angles: Array) -> float:
    """Noise is in every row and at every frequency. A ramp's corner is in few rows, and a shake has few frequencies."""
    spans = sliding_window_view(times, 5) / np.median(np.diff(times))
    weights = 1 / np.prod(spans[:, :, None] - spans[:, None, :] + np.eye(5), axis=2)  # they cancel any cubic
    around = sliding_window_view(angles, 5) - angles[2:-2, None]
    rough = (weights * around).sum(axis=1) / np.linalg.norm(weights, axis=1)
    rows = min(_BLOCK_ROWS, len(rough))
    blocks = sliding_window_view(rough, rows)[:: rows // 2]
    by_row = np.median(np.abs(blocks), axis=1) / 0.6745
    window, frequencies = np.kaiser(rows, 7), np.fft.rfftfreq(rows)
    high = frequencies > 0.125
    gains = (2 * np.sin(np.pi * frequencies[high])) ** 4 / math.sqrt(70) * np.linalg.norm(window)
    by_frequency = np.median(np.abs(np.fft.rfft(blocks * window))[:, high] / gains, axis=1) / 0.8326
    found = np.minimum(by_row, by_frequency)
    return float(np.quantile(found[found > 0], 0.9)) if found.any() else 0.0
