"""Finds a chain's worst poses at rest for many payloads at once, each with its worst direction about the flange's axis.

That direction is one more angle to climb along. The rest of a payload rides in further rows of the pose, which stay.
"""

from __future__ import annotations

import math

import numpy as np

from cyclo_cad.machine.capacity.forecast import AxisForecast, Forecast
from cyclo_cad.machine.capacity.instants import at_rest
from cyclo_cad.machine.capacity.judge import SCATTERED, Sought, axis_key
from cyclo_cad.machine.capacity.trials import Gauge
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import axis_loads
from cyclo_cad.mechanics.landscape import Climbers, Landscape
from cyclo_cad.mechanics.lines import climbed_roughly
from cyclo_cad.mechanics.newton import polished
from cyclo_cad.mechanics.turns import unbuffered

_NEAR = 0.8  # of a limit, and of the size in the moves: below it, better poses change nothing
_ROUGH_ROUNDS = 2


def climb(forecast: Forecast, payloads: Array, gauges: dict[Gauge, Array], for_levers: bool = False) -> None:
    """Teach the forecast and its judge the worst poses for the payloads whose gauges are near their limits.

    A lever is not largest in those poses, but is read in them. So for levers, each payload keeps its direction.
    """
    for index, axis in forecast.axes.items():
        sought = forecast.judge.sought.get(axis_key(axis.worst))
        if not (sought and isinstance(axis.worst.mechanism.chain, Chain)):
            continue
        wanted = np.zeros((len(axis.worst.measures), payloads.shape[1]), dtype=bool)
        for gauge, size in forecast.sizes.items():
            if gauge[0] == index and size.kind == ("lever" if for_levers else "running"):
                wanted[list(size.measures)] |= gauges[gauge] > _NEAR
        if wanted.any() and (poses := _worst_poses(axis, sought, payloads, wanted, not for_levers)).size:
            sought.found.append(poses)
            axis.rest_in(at_rest(axis.worst, sought))


@unbuffered()
def _worst_poses(axis: AxisForecast, sought: Sought, payloads: Array, wanted: Array, turns: bool) -> Array:
    """`wanted` is by measure and payload. Each starts from its worst known pose, and from its worst scattered one."""
    assert axis.resting
    poses, scales, count = axis.resting.motion[0], axis.resting.scales, len(sought.ranges)
    is_scattered = np.tile(np.arange(poses.shape[1] // len(sought.scales))[::-1] < SCATTERED, len(sought.scales))
    wrenches, starts = axis.wrenches(payloads), []
    for number in np.flatnonzero(wanted.any(axis=1)).tolist():
        sizes = axis.worst.measures[number](wrenches)
        resting = sizes[-poses.shape[1] :]
        for at in np.flatnonzero(wanted[number] & (resting.max(axis=0) > _NEAR * sizes.max(axis=0))).tolist():
            groups = (is_scattered, ~is_scattered)
            starts += [(number, at, np.where(group, resting[:, at], -math.inf).argmax()) for group in groups]
    if not starts:
        return np.zeros(0)
    measures, columns, instants = np.array(starts).T
    mass_kg, x, y, along = payloads[:, columns]
    rows = np.vstack([poses[:, instants], np.arctan2(y, x) % math.tau, mass_kg, np.hypot(x, y), along, instants])

    def evaluate(rows: Array) -> Array:
        direction, mass_kg, across, along, instants = rows[count:]
        weights = axis.loads.weights(np.array([mass_kg, across * np.cos(direction), across * np.sin(direction), along]))
        chain, acting = axis.loads.with_copies.chain, axis.loads.scales(scales[:, instants.astype(np.intp)], weights)
        assert isinstance(chain, Chain)
        return np.asarray(axis_loads(chain, rows[:count], load_scales=acting)[axis.worst.link])

    angles = [*axis.worst.mechanism.chain.coupled(axis.worst.link), count]
    land = Landscape(evaluate, axis.worst.measures, np.vstack([sought.ranges, [0, math.tau * turns]]), angles)
    if not land.axes:
        return np.zeros(0)
    climbers = Climbers(rows, measures, np.zeros(len(measures)))
    for angle in land.axes * _ROUGH_ROUNDS:
        climbers = climbed_roughly(land, climbers, angle)
    better = 2 * np.arange(len(measures) // 2) + climbers.sizes.reshape(-1, 2).argmax(axis=1)
    return np.asarray(polished(land, climbers.at(better))[0].poses[:count])
