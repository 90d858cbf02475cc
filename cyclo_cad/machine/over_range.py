"""Sweeps a machine over the ranges of its axes: at rest, and with the centrifugal force of an axis's typed cycle."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextvars import ContextVar

import numpy as np

from cyclo_cad.cases.shaft_loads import LOAD_NOISE, without_noise
from cyclo_cad.machine.mechanism import Mover, Scenario
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.stated_torques import has_teeth
from cyclo_cad.machine.typed_cycle import top_speed
from cyclo_cad.machine.worst_loads import Instants, WorstLoads, torque_size
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.landscape import Measure
from cyclo_cad.mechanics.sampling import RPM
from cyclo_cad.mechanics.systems import axis_loads, largest_inertia, worst_poses, worst_turning
from cyclo_cad.units import format_number


class PoseSearch:
    """Searches the ranges, which count from the drawn pose. A caller that knows the answers puts its own in."""

    def poses(self, worst: WorstLoads, ranges: Array, measures: Sequence[Measure], scales: Array) -> Array:
        return worst_poses(worst.mechanism.chain, worst.link, ranges, measures, scales)

    def inertia_kgm2(self, worst: WorstLoads, ranges: Array) -> float:
        return largest_inertia(worst.mechanism.chain, worst.link, ranges)


pose_search: ContextVar[PoseSearch | None] = ContextVar("pose_search", default=None)


def range_of(axis: Mover, travel: tuple[float, float] | None, period: float) -> tuple[float, float]:
    """Return the lowest and highest angle to check. Where the moves go is always within it."""
    if axis.plan.range:
        ends = [*axis.plan.range, *(travel or ())]
        return min(ends), max(ends)
    if travel:
        return travel
    reach = 0.0 if axis.plan.held or math.isinf(period) else period / 2
    return axis.drawn_angle - reach, axis.drawn_angle + reach


def ranges_of(run: CycleRun) -> Array:
    """Return that for each axis of a mechanism: (axes, 2)."""
    axes, periods = run.mechanism.axes, run.mechanism.periods
    travels = {index: run.travel(index) for index in run.profiles}
    return np.array([range_of(axis, travels.get(index), periods[index]) for index, axis in enumerate(axes)])


def sweep(worst: WorstLoads, ranges: Array) -> None:
    """`ranges` has each axis's lowest and highest angle."""
    mechanism, link, chain = worst.mechanism, worst.link, worst.mechanism.chain
    from_drawn = ranges - mechanism.drawn_angles
    search = pose_search.get() or PoseSearch()
    worst.inertia_kgm2 = max(worst.inertia_kgm2, search.inertia_kgm2(worst, from_drawn))
    for scenario in mechanism.scenarios():
        acting = np.vstack([scenario.scales, np.zeros((len(mechanism.axes), 1))])
        speed = top_speed(worst.axis, scenario.segments.get(link))
        for scales in mechanism.stop_scales(acting):
            if scales is acting and speed:
                poses, speeds = worst_turning(chain, link, from_drawn, worst.sought, scales, speed)
            else:
                measures = worst.sought if scales is acting else [torque_size]
                poses = search.poses(worst, from_drawn, measures, scales)
                speeds = 0 * poses
            wrenches = axis_loads(chain, poses, speeds, load_scales=scales)[link]
            wrenches = without_noise(LOAD_NOISE * np.abs(wrenches).max(), wrenches)
            instants = _instants(poses, speeds, scales, scenario)
            worst.offer_stop(instants, wrenches)
            if scales is acting:
                worst.offer(instants, wrenches)
        for scales in _with_typed_torque(worst, acting):
            poses, speeds = worst_turning(chain, link, from_drawn, worst.sought[1:], scales, speed)
            wrenches = axis_loads(chain, poses, speeds, load_scales=scales)[link]
            worst.offer(_instants(poses, speeds, scales, scenario), wrenches, only_bearing=True)


def _with_typed_torque(worst: WorstLoads, scales: Array) -> Iterator[Array]:
    """A typed torque that goes through a stage loads the bearing too, in either sense."""
    peak = worst.axis.operating_point.peak_torque
    if has_teeth(worst) and peak and peak.number and not worst.axis.plan.profile:
        for sense in (1, -1):
            typed = scales.copy()
            typed[len(worst.mechanism.loads) + worst.link] = sense * peak.number
            yield typed


def _instants(poses: Array, speeds: Array, scales: Array, scenario: Scenario) -> Instants:
    def when(at: int) -> str:
        return f"at {format_number(np.abs(speeds[:, at]).max() * RPM)} rpm" if speeds[:, at].any() else "at rest"

    return Instants(np.array([poses, speeds, 0 * poses]), scales.repeat(poses.shape[1], 1), scenario, when)
