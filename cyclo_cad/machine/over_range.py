"""Sweeps a machine at rest over the ranges of its axes."""

from __future__ import annotations

import math

import numpy as np

from cyclo_cad.machine.mechanism import Axis
from cyclo_cad.machine.worst_loads import Instants, WorstLoads
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE, axis_loads
from cyclo_cad.mechanics.sweep import largest_inertia, worst_poses


def range_of(axis: Axis, travel: tuple[float, float] | None) -> tuple[float, float]:
    """Return the lowest and highest angle to check. Where the moves go is always within it."""
    if axis.plan.range_deg:
        ends = [*map(math.radians, axis.plan.range_deg), *(travel or ())]
        return min(ends), max(ends)
    if travel:
        return travel
    reach = 0.0 if axis.plan.held else math.pi
    return axis.drawn_angle - reach, axis.drawn_angle + reach


def sweep(tally: WorstLoads, ranges: Array) -> None:
    """`ranges` has each axis's lowest and highest angle."""
    machine, link = tally.machine, tally.link
    from_drawn = ranges - np.array([[axis.drawn_angle] for axis in machine.axes])
    tally.inertia_kgm2 = max(tally.inertia_kgm2, largest_inertia(machine.chain, link, from_drawn))
    for scenario in machine.scenarios():
        scales = np.vstack([scenario.scales, np.zeros((len(machine.axes), 1))])
        poses = worst_poses(machine.chain, link, from_drawn, tally.measures, scales)
        wrenches = axis_loads(machine.chain, poses, load_scales=scales)[link]
        motion = np.array([poses, 0 * poses, 0 * poses])
        tally.offer(Instants(motion, scales.repeat(poses.shape[1], 1), scenario, lambda _: "at rest"), wrenches)
        tally.stop_load_nm = max(tally.stop_load_nm, float(np.abs(wrenches[TORQUE]).max()))
