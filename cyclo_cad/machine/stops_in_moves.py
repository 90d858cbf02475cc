"""Stops a machine at every instant of its moves.

The first instant of each stop is computed. Some stops are followed to their end: an even spread, those that begin
worst, and then ever closer around the worst that were found.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.worst_stops import Naming, WorstStops, computed_stop, typed_stop
from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.search import first_largest
from cyclo_cad.mechanics.stopping import CREEPING, Starts, Stop, Stopping
from cyclo_cad.mechanics.systems import axis_loads

_BLOCK = 4096
_SPREAD = 160
_ZOOM = 4  # each round looks this many times closer
_RIVALS = 3  # starts around which it looks, for each axis's torque and moment
_GOLDEN = (math.sqrt(5) - 1) / 2
_BARELY_S = 1e-6  # a stop at the very end of a move comes this much inside it


class StopsInMoves:
    """A start is a number: by way in which the loads act, then by repeat of the cycle, then by sample."""

    def __init__(self, run: CycleRun, worsts: Sequence[WorstStops]) -> None:
        self.run, self.worsts, self.mechanism, samples = run, worsts, run.mechanism, run.samples
        axes = len(self.mechanism.axes)
        resisting = [0.0, 1.0] if self.mechanism.frictions_nm.any() or samples.process_torques_nm.any() else [0.0]
        self.ways: list[tuple[Array, float, str]] = []  # the loads' scales, whether anything resists, and its name
        for variant in run.variants():
            variant.scales[-axes:] += samples.directions * samples.process_torques_nm  # it ends when the axis rests
            for scales in self.mechanism.stop_scales(variant.scales):
                self.ways += [(scales, resists, variant.scenario.name) for resists in resisting]
        self.shape = (len(self.ways), len(run.offsets), len(samples.times_s))

    def fill(self) -> None:
        computed = computed_stop(self.mechanism)
        self._search(computed, for_torque=True)
        if typed := typed_stop(self.mechanism):
            self._search(typed, for_torque=False)  # to other axes' torques a typed one is only a bound

    def _search(self, stop: Stop, for_torque: bool) -> None:
        everywhere, worst_beginnings = np.arange(math.prod(self.shape)), []
        for numbers in np.array_split(everywhere, math.ceil(len(everywhere) / _BLOCK)):
            sizes = self._offer(stop, numbers, stop.begin(self._starts(numbers)), for_torque)
            at = first_largest(sizes)
            worst_beginnings.append((numbers[at], sizes[np.arange(len(at)), at]))
        stopped = [stopper.stops for stopper in stop.stoppers]
        moving = everywhere[np.broadcast_to(self.run.samples.directions[stopped].any(axis=0), self.shape).ravel()]
        if not len(moving):
            return
        numbers, sizes = (np.array(rows).T for rows in zip(*worst_beginnings, strict=True))
        count = _SPREAD * min(math.isqrt(self.shape[0] * self.shape[1]), 8)
        spread = moving[(np.arange(count) * _GOLDEN % 1 * len(moving)).astype(np.intp)]  # meets no rhythm of the cycle
        numbers = np.union1d(spread, numbers[np.arange(len(numbers)), first_largest(sizes)])
        self._close_in(stop, numbers, len(moving) / count, for_torque)

    def _close_in(self, stop: Stop, numbers: Indices, gap: float, for_torque: bool) -> None:
        followed, sizes = numbers, self._follow(stop, numbers, for_torque)
        while gap > 0.5:
            gap /= _ZOOM
            rivals = followed[np.argsort(-sizes.astype(np.float32), kind="stable")[:, :_RIVALS]]
            around = np.add.outer(rivals, np.round(max(gap, 1) * np.arange(-_ZOOM, _ZOOM + 1)).astype(np.intp))
            if len(numbers := np.setdiff1d(around.clip(0, math.prod(self.shape) - 1), followed)):
                sizes = np.hstack([sizes, self._follow(stop, numbers, for_torque)])
                followed = np.append(followed, numbers)
            if gap <= 1:
                return

    def _follow(self, stop: Stop, numbers: Indices, for_torque: bool) -> Array:
        """Return the largest sizes in each of these stops: (sizes, starts)."""
        times_s = self.run.samples.times_s[numbers % self.shape[2]]
        stopping, ended = stop.follow(self._starts(numbers), lambda at, later_s: self._programme(times_s[at] + later_s))
        for worst in self.worsts:
            worst.ended &= ended
        sizes = self._offer(stop, numbers, stopping, for_torque)
        order = np.argsort(stopping.starts, kind="stable")
        return np.maximum.reduceat(sizes[:, order], np.flatnonzero(np.diff(stopping.starts[order], prepend=-1)), axis=1)

    def _offer(self, stop: Stop, numbers: Indices, stopping: Stopping, for_torque: bool) -> Array:
        """Return each axis's torque and moment: (sizes, instants)."""
        naming = self._naming(numbers, stopping)
        for worst in self.worsts:
            worst.offer_bearing(stop, stopping, naming)
            if for_torque:
                worst.offer_torque(stop, stopping, naming)
        if for_torque and any(stopper.brake_nm for stopper in stop.stoppers):
            scales = self._starts(numbers).scales[:, stopping.starts]
            at_rest_nm = np.abs(
                axis_loads(stop.chain, stopping.motion[0], None, None, scales, only_torques=True)[:, TORQUE]
            ).max(axis=1)
            for worst in self.worsts:
                worst.holding_nm = max(worst.holding_nm, float(at_rest_nm[worst.worst.link]))
        return np.vstack([worst.sizes(stopping)[:2] for worst in self.worsts])

    def _starts(self, numbers: Indices) -> Starts:
        samples, (ways, repeats, at) = self.run.samples, np.unravel_index(numbers, self.shape)
        drawn = self.mechanism.drawn_angles
        speeds, accelerations = samples.speeds[:, at], samples.accelerations[:, at]
        barely = samples.directions[:, at] * (np.abs(accelerations) * _BARELY_S + CREEPING)
        speeds = np.where(speeds == 0, barely, speeds)
        motion = np.array([samples.angles[:, at] + self.run.offsets[repeats].T - drawn, speeds, accelerations])
        scales, resists = np.zeros((len(self.mechanism.chain.loads), len(at))), np.zeros(len(at))
        for way in np.unique(ways):
            scales[:, ways == way], resists[ways == way] = self.ways[way][0][:, at[ways == way]], self.ways[way][1]
        process_nm, friction_nm = resists * samples.process_torques_nm[:, at], resists * self.mechanism.frictions_nm
        return Starts(motion, speeds, scales, process_nm, friction_nm)

    def _programme(self, times_s: Array) -> Array:
        samples = self.run.samples
        at = np.searchsorted(samples.times_s, times_s % self.run.total_s).clip(max=self.shape[2] - 1)
        return np.array([samples.speeds[:, at], samples.accelerations[:, at]])

    def _naming(self, numbers: Indices, stopping: Stopping) -> Naming:
        def naming(at: int) -> tuple[str, str]:
            way, _, sample = np.unravel_index(numbers[stopping.starts[at]], self.shape)
            stop = f"a stop {round(float(self.run.samples.times_s[sample]), 9):.4g} s into the cycle"
            elapsed_s = round(stopping.elapsed_s[at], 4)
            return f"{elapsed_s:.3g} s after {stop}" if elapsed_s else stop, self.ways[way][2]

        return naming
