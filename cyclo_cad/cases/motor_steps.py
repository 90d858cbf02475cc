"""A cycle reduced to what a motor's RMS and peak torque need, so that a long trace is gone through only once."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.ramps import Ramps, ramps_of
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.sampling import RPM


@dataclass(frozen=True, eq=False)
class MotorSteps:
    """A step's torque is a weighted sum of its load in motion, its load at rest, its acceleration, and 1 in motion."""

    durations_s: Array  # of runs of steps that begin within one second
    products: Array  # (4, 4, runs): the sums over time of those four, two by two
    loads_nm: Array  # of the steps that no other exceeds in both load and acceleration
    accelerations: Array  # of the same, in rad/s2
    held_nm: float
    has_known_ramps: bool

    def rms(self, weights: tuple[float, float, float, float], longest_s: float) -> float:
        """A longer cycle counts with its hottest stretch of that length."""
        heats, total_s = np.einsum("i,j,ijk->k", weights, weights, self.products), self.durations_s.sum()
        if total_s <= longest_s:
            return math.sqrt(heats.sum() / total_s)
        times, sums = (np.append(0.0, np.cumsum(np.tile(row, 2))) for row in (self.durations_s, heats))
        starts = np.concatenate([times, times - longest_s]) % total_s
        return math.sqrt(
            (np.interp(starts + longest_s, times, sums) - np.interp(starts, times, sums)).max() / longest_s
        )


def motor_steps(cycle: Cycle, ratio: float, top_rpm: float) -> tuple[MotorSteps, float]:
    """Return them with what turns their accelerations into the input's."""
    if cycle.sampled and not all(cycle.fastest_rpm):
        return _of_one_side(cycle), ratio if cycle.fastest_rpm[1] else 1.0
    return _reduced(cycle, ramps_of(cycle, ratio, top_rpm)), 1.0


@lru_cache(maxsize=1)  # `select` asks once for each gearbox
def _of_one_side(cycle: Cycle) -> MotorSteps:
    return _reduced(cycle, ramps_of(cycle, 1.0, 0.0))


def _reduced(cycle: Cycle, ramps: Ramps) -> MotorSteps:
    durations, sizes, accelerations = cycle.durations_s, np.abs(cycle.torques_nm), ramps.rpm_per_s / RPM
    turning = cycle.moving | (accelerations > 0)
    parts = (sizes * turning, sizes * ~turning, accelerations, turning)
    firsts = np.diff(np.floor(np.cumsum(durations) - durations), prepend=-1) > 0
    runs = np.flatnonzero(firsts | (durations > 1))
    products = [[np.add.reduceat(durations * one * other, runs) for other in parts] for one in parts]
    order = np.argsort(-sizes)
    steepest = np.maximum.accumulate(accelerations[order])
    front = order[np.diff(steepest, prepend=-1) > 0]
    return MotorSteps(
        np.add.reduceat(durations, runs),
        np.array(products),
        sizes[front],
        accelerations[front],
        float(parts[1].max()),
        ramps.are_known,
    )
