"""Typed cycles have no common clock, so any pose may meet any speeds. The worst of these mixes are searched for."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cyclo_cad.machine.mechanism import Axis, Mechanism, Mover
from cyclo_cad.machine.typed_cycle import moving_torque_nm, steepest_ramp, top_speed
from cyclo_cad.machine.worst_loads import State, WorstLoads
from cyclo_cad.machine.worst_stops import WorstStops, computed_stop, typed_stop
from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.search import summits
from cyclo_cad.mechanics.stopping import CREEPING, NO_INERTIA_KGM2, Starts, Stop
from cyclo_cad.mechanics.systems import axis_loads, own_inertias

_STANDING = 0.15  # this share of a speed's coordinate stands for rest, and as much again for all but rest


class TypedMotion:
    """A point of the search has a coordinate for the way in which the loads act, then for each angle and each speed."""

    def __init__(self, mechanism: Mechanism, ranges: Array) -> None:
        self.mechanism, self.count = mechanism, len(mechanism.axes)
        self.lowest = ranges[:, :1] - mechanism.drawn_angles
        self.spans = np.minimum(np.diff(ranges), mechanism.periods[:, None])
        ways = [
            (scenario, scales)
            for scenario in mechanism.scenarios()
            for scales in mechanism.stop_scales(np.vstack([scenario.scales, np.zeros((self.count, 1))]))
        ]
        self.scenarios, self.scales = [way[0] for way in ways], np.hstack([way[1] for way in ways])
        self.top_speeds = np.array(
            [
                [top_speed(axis, at.segments.get(link)) for at in self.scenarios]
                for link, axis in enumerate(mechanism.axes)
            ]
        )

    def fill_stops(self, worsts: Sequence[WorstStops]) -> None:
        """Find the worst for each bearing while all axes stop, each from any speed up to its highest."""
        computed = computed_stop(self.mechanism)
        for stop in (computed if any(at.stops for at in computed.stoppers) else None, typed_stop(self.mechanism)):
            if stop and worsts:
                self._stop(stop, worsts)

    def running(self, worst: WorstLoads) -> tuple[list[State], float]:
        """Return the worst states of a bearing while all axes run, and the most that motion adds to the torque.

        The typed torques themselves are left out, as they are bounded apart.
        """
        chain, link, axes = self.mechanism.chain, worst.link, self.mechanism.axes
        ramps = [steepest_ramp(axis) for axis in axes]
        ramps[link] = ramps[link] or 0.0  # without a ramp, its own torque is taken as typed: for steady running
        usual = [way for way, scenario in enumerate(self.scenarios) if not scenario.emergency]

        def loads(points: Array) -> tuple[Array, Array, Array]:
            ways, angles, speeds = self._mix(points, len(usual))
            inertias = own_inertias(chain, angles)
            most = np.array([_acceleration(*of_axis) for of_axis in zip(axes, ramps, inertias, strict=True)])
            accelerations = most * (2 * points[-self.count :] - 1) * (self.top_speeds[:, ways] > 0)
            scales = self.scales[:, ways]
            scales[-self.count :] = inertias * accelerations  # cancels what each typed torque holds already
            motion = np.array([angles, speeds, accelerations])
            return motion, scales, axis_loads(chain, angles, speeds, accelerations, scales)[link]

        def sizes(points: Array) -> Array:
            wrenches = loads(points)[2]
            return np.array([measure(wrenches) for measure in worst.measures])

        motion, scales, wrenches = loads(summits(sizes, 1 + 3 * self.count))
        states = [State("", motion[:, :, at], scales[:, at], wrenches[:, at]) for at in range(wrenches.shape[1])]
        return states, max(float(np.abs(wrenches[TORQUE]).max()) - worst.peak_nm, 0.0)

    def _stop(self, stop: Stop, worsts: Sequence[WorstStops]) -> None:
        def starts(points: Array) -> tuple[Indices, Starts]:
            ways, angles, speeds = self._mix(points, len(self.scenarios))
            none = np.zeros_like(angles)
            return ways, Starts(
                np.array([angles, speeds, none]), self.top_speeds[:, ways], self.scales[:, ways], none, none
            )

        def sizes(points: Array) -> Array:
            stopping = stop.begin(starts(points)[1])
            return np.vstack([worst.sizes(stopping)[1:] for worst in worsts])

        ways, worst_starts = starts(summits(sizes, 1 + 2 * self.count))
        stopping = stop.begin(worst_starts)
        for worst in worsts:
            worst.offer_bearing(stop, stopping, lambda at: ("in a stop", self.scenarios[ways[at]].name))

    def _mix(self, points: Array, way_count: int) -> tuple[Indices, Array, Array]:
        """Return the ways in which the loads act, the angles and the speeds."""
        ways = np.minimum(points[0] * way_count, way_count - 1).astype(np.intp)
        angles, signed = points[1 : 1 + self.count], 2 * points[1 + self.count : 1 + 2 * self.count] - 1
        shares = np.maximum((np.abs(signed) - 2 * _STANDING) / (1 - 2 * _STANDING), CREEPING)
        speeds = np.sign(signed) * (np.abs(signed) > _STANDING) * shares * self.top_speeds[:, ways]
        return ways, self.lowest + self.spans * angles, speeds


def _acceleration(axis: Mover, ramp: float | None, inertias_kgm2: Array) -> Array:
    """Return the most in each pose: the typed ramps', or without any what the largest typed torque could give."""
    if not isinstance(axis, Axis):
        return np.zeros_like(inertias_kgm2)
    cycle = axis.operating_point.motion
    if ramp is not None and not (cycle and cycle.sampled):
        return np.full_like(inertias_kgm2, ramp)
    inertias_kgm2 = np.maximum(inertias_kgm2, axis.case.load_inertia_kgm2 or 0.0)
    by_torque = moving_torque_nm(axis) / np.where(inertias_kgm2 > NO_INERTIA_KGM2, inertias_kgm2, math.inf)
    return by_torque if ramp is None else np.minimum(by_torque, ramp)  # noise makes a trace's ramps too steep
