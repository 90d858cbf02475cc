"""How samples become steps of constant speed and torque. An extreme that lasts no time is a step of no duration."""

from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array

_EXPONENT = 10 / 3  # the higher of the catalogues' two, so a ramp's torque is low for neither
_MOST_RAMP_STEPS = 200_000
_MOST_PARTS = 64


class Steps(NamedTuple):
    durations_s: Array
    speeds_rpm: Array
    torques_nm: Array

    @property
    def travel(self) -> Array:
        return np.abs(self.speeds_rpm) * self.durations_s

    @property
    def mean_torque_nm(self) -> float:
        travel = self.travel
        return float(np.average(np.abs(self.torques_nm) ** 3, weights=travel) ** (1 / 3)) if travel.any() else 0.0


def held(times_s: Array, speeds_rpm: Array, torques_nm: Array, last_s: float = 0.0) -> Steps:
    """Each row holds until the next one."""
    return Steps(np.append(np.diff(times_s), last_s), speeds_rpm, torques_nm)


def missing_interval_s(times_s: Array) -> float:
    """Return one interval if an even log stops that far short of a round time, as 7200 rows at 1 ms do; else 0."""
    span = float(times_s[-1] - times_s[0])
    interval = span / (len(times_s) - 1)
    if len(times_s) < 100 or _digits(span + interval) >= _digits(span):
        return 0.0
    return interval if np.ptp(np.diff(times_s)) < interval / 100 else 0.0


def _digits(number: float) -> int:
    return len(f"{number:.8e}".partition("e")[0].rstrip("0"))


def ramped(times_s: Array, speeds_rpm: Array, torques_nm: Array, speed_ramps: bool = True) -> Steps:
    """Each row ramps to the next one, in parts that are split where the speed changes sign."""
    rows = np.arange(len(times_s), dtype=float)
    parts = min(max(_MOST_RAMP_STEPS // len(rows), 1), _MOST_PARTS)
    knots = np.arange((len(rows) - 1) * parts + 1) / parts  # in rows
    if speed_ramps:
        reversals = np.flatnonzero(speeds_rpm[:-1] * speeds_rpm[1:] < 0)
        zeros = reversals + speeds_rpm[reversals] / (speeds_rpm[reversals] - speeds_rpm[reversals + 1])
        knots = np.insert(knots, np.searchsorted(knots, zeros), zeros)
    middles = (knots[:-1] + knots[1:]) / 2
    speeds = np.interp(middles, rows, speeds_rpm) if speed_ramps else speeds_rpm[middles.astype(int)]
    ends = np.interp(knots, rows, torques_nm)
    powers = np.abs(ends) ** _EXPONENT
    sizes = np.minimum(((powers[:-1] + powers[1:]) / 2) ** (1 / _EXPONENT), np.abs(torques_nm).max())
    steps = (np.diff(np.interp(knots, rows, times_s)), speeds, np.copysign(sizes, ends[:-1] + ends[1:]))
    extremes = np.unique([np.abs(speeds_rpm).argmax(), np.abs(torques_nm).argmax()])
    places = np.searchsorted(knots, extremes)
    instants = (np.zeros(len(extremes)), speeds_rpm[extremes], torques_nm[extremes])
    return Steps(*(np.insert(column, places, values) for column, values in zip(steps, instants, strict=True)))


def window(times_s: Array, column: Array, start_s: float, end_s: float, ramps: bool) -> Array:
    """Return the column from `start_s` to `end_s`, with a row at each of the two."""
    first, last = np.searchsorted(times_s, start_s, "right"), np.searchsorted(times_s, end_s, "left")
    edges = [
        np.interp(time, times_s[row - 1 : row + 1], column[row - 1 : row + 1]) if ramps else column[row - 1]
        for time, row in ((start_s, first), (end_s, last))
    ]
    return np.concatenate((edges[:1], column[first:last], edges[1:]))
