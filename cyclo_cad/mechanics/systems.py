"""The questions that are asked of a mechanism, whether it is a chain of rotary axes or a linkage.

A chain's loads have a known form, which makes its answers much quicker.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from cyclo_cad.mechanics import dynamics, sweep
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.landscape import Measure
from cyclo_cad.mechanics.linkage.rhythm import Rhythm, rhythm_of
from cyclo_cad.mechanics.linkage.search import Search
from cyclo_cad.mechanics.linkage.system import Linkage

System = Chain | Linkage


def axis_loads(
    system: System,
    angles: Array,
    speeds: Array | None = None,
    accelerations: Array | None = None,
    load_scales: Array | None = None,
    only_torques: bool = False,
) -> Array:
    """As `dynamics.axis_loads`. With `only_torques`, the other rows are not to be relied on."""
    if isinstance(system, Chain):
        return dynamics.axis_loads(system, angles, speeds, accelerations, load_scales)
    return _on_axes(system, range(len(angles)), angles, speeds, accelerations, load_scales, only_torques)


def inertia_column(system: System, angles: Array, axis: int) -> Array:
    if isinstance(system, Chain):
        return dynamics.inertia_column(system, angles, axis)
    return _inertias(system, angles, axis, range(len(angles)))


def own_inertias(system: System, angles: Array) -> Array:
    if isinstance(system, Chain):
        return dynamics.own_inertias(system, angles)
    return np.array([_inertias(system, angles, axis, [axis])[0] for axis in range(len(angles))])


def weightless(system: System) -> System:
    return replace(system, gravity_ms2=np.zeros(3)) if isinstance(system, Chain) else system.weightless


def lossless(system: System) -> System:
    return system if isinstance(system, Chain) else system.lossless


def rhythms(system: System) -> list[Rhythm]:
    if isinstance(system, Chain):
        return [Rhythm()] * len(system.links)
    return [rhythm_of(system, axis) for axis in range(len(system.layout.outputs))]


def worst_poses(system: System, axis: int, ranges: Array, measures: Sequence[Measure], scales: Array) -> Array:
    if isinstance(system, Chain):
        return sweep.worst_poses(system, axis, ranges, measures, scales)
    return _highest(system, axis, ranges, measures, lambda poses: _on_axes(system, [axis], poses, scales=scales)[0])


def worst_turning(
    system: System, axis: int, ranges: Array, measures: Sequence[Measure], scales: Array, speed: float
) -> tuple[Array, Array]:
    """Return poses and speeds, with the axis at rest and at this speed. A linkage's losses depend on the way too."""
    if isinstance(system, Chain):
        return sweep.worst_turning(system, axis, ranges, measures, scales, speed)
    speeds = speed * np.eye(len(ranges))[:, [axis]] * [0, 1, -1]

    def evaluate(poses: Array) -> Array:
        wrenches = _on_axes(system, [axis], np.tile(poses, 3), speeds.repeat(poses.shape[1], axis=1), scales=scales)
        return np.asarray(wrenches.reshape(6, 3, -1))

    def worst(measure: Measure) -> Measure:
        return lambda wrenches: np.asarray(measure(wrenches).max(axis=0))

    poses = _highest(system, axis, ranges, list(map(worst, measures)), evaluate)
    return poses.repeat(3, axis=1), np.tile(speeds, len(measures))


def largest_inertia(system: System, axis: int, ranges: Array) -> float:
    if isinstance(system, Chain):
        return sweep.largest_inertia(system, axis, ranges)

    def evaluate(poses: Array) -> Array:
        return _inertias(system, poses, axis, [axis])

    return float(
        evaluate(_highest(system, axis, ranges, [lambda inertia: inertia[0]], evaluate, is_inertia=True))[0, 0]
    )


def within_a_period(ranges: Array, rhythm: Sequence[Rhythm]) -> Array:
    """Return the ranges without what only repeats."""
    periods = np.array([at.period for at in rhythm])
    return np.column_stack([ranges[:, 0], np.minimum(ranges[:, 1], ranges[:, 0] + periods)])


def _on_axes(
    linkage: Linkage,
    axes: Sequence[int],
    angles: Array,
    speeds: Array | None = None,
    accelerations: Array | None = None,
    scales: Array | None = None,
    only_torques: bool = False,
) -> Array:
    motion = [np.broadcast_to(0.0 if rows is None else rows, angles.shape) for rows in (angles, speeds, accelerations)]
    scales = np.broadcast_to(1.0 if scales is None else scales, (len(linkage.loads), angles.shape[1]))
    return linkage.axis_loads(np.array(motion), scales, axes, only_torques)


def _inertias(linkage: Linkage, angles: Array, started: int, axes: Sequence[int]) -> Array:
    masses = (np.arange(len(linkage.loads))[:, None] < len(linkage.applied)).astype(float)
    unit = np.eye(len(angles))[:, [started]]
    return -_on_axes(linkage.masses_only, axes, angles, None, unit, masses, only_torques=True)[:, TORQUE]


def _highest(
    linkage: Linkage,
    axis: int,
    ranges: Array,
    measures: Sequence[Measure],
    evaluate: Callable[[Array], Array],
    is_inertia: bool = False,
) -> Array:
    """An inertia does not depend on the axes that only carry."""
    rhythm, axes = rhythms(linkage), linkage.coupled(axis)
    if is_inertia:
        link = linkage.layout.outputs[axis].link
        beside = {at for cluster in linkage.layout.clusters if link in cluster.inputs for at in cluster.inputs}
        axes = [
            at for at in axes if link not in linkage.moved[at] or linkage.layout.outputs[at].link in {link, *beside}
        ]
    paces = np.array([at.pace for at in rhythm])
    springs = [] if is_inertia else [partial(linkage.span, at) for at in linkage.springs_on(axis)]
    return Search(evaluate, measures, within_a_period(ranges, rhythm), axes, paces, springs).highest()
