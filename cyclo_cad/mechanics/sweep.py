"""The poses at rest in which a measure of an axis's load is largest.

At rest a wrench is exactly A + B cos q + C sin q in each single angle q, and an inertia has a second harmonic too. So a
few evaluations give a whole line through the ranges, whose maximum is then found to the last digits. Many starting
poses climb so, one axis after another.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import axis_loads, inertia_column

Measure = Callable[[Array], Array]  # wrenches of shape (6, ...) to sizes of shape (...)

_SCATTERED = 2048
_STARTS = 24  # for each measure: the best of the scattered poses, and as many again whatever their size
_OPEN_ROUNDS = 5  # after these only the finalists climb on
_FINALISTS = 6
_MAX_ROUNDS = 200
_HUMPS = 2  # two may differ by less than a line's grid can tell
_LINE = np.linspace(0, 1, 37)
_ZOOM = np.linspace(-1, 1, 17)
_NOISE = 1e-10


def worst_poses(
    chain: Chain, link: int, ranges: Array, measures: Sequence[Measure], load_scales: Array | None = None
) -> Array:
    """Return a pose for each measure, of shape (links, measures). `ranges` has each link's lowest and highest angle.

    An axis that makes no difference stays as near to the drawn pose as its range allows.
    """
    search = _Search(lambda poses: axis_loads(chain, poses, load_scales=load_scales)[link], (), measures, ranges)
    return search.over(chain.coupled(link))


def worst_turning(
    chain: Chain, link: int, ranges: Array, measures: Sequence[Measure], load_scales: Array, speed: float
) -> tuple[Array, Array]:
    """As `worst_poses`, but the link may also turn evenly at up to this speed. Return poses, and speeds alike.

    A wrench is linear in the square of the speed, so only rest and full speed are tried, for each pose.
    """
    speeds = speed * np.eye(len(chain.links))[:, [link]] * [0, 1]

    def both(poses: Array) -> Array:
        twice = axis_loads(chain, np.tile(poses, 2), speeds.repeat(poses.shape[1], axis=1), load_scales=load_scales)
        return twice[link].reshape(12, -1)

    def worse(measure: Measure) -> Measure:
        return lambda wrenches: measure(wrenches.reshape(6, 2, *wrenches.shape[1:])).max(axis=0)

    carried = chain.carried(link)[1:]  # only their angles change the centrifugal forces in the link's own frame
    poses = _Search(both, carried, list(map(worse, measures)), ranges).over(chain.coupled(link))
    return poses.repeat(2, axis=1), np.tile(speeds, len(measures))


def largest_inertia(chain: Chain, link: int, ranges: Array) -> float:
    """Return the largest inertia about a link's axis of all that it carries."""
    carried = chain.carried(link)[1:]
    search = _Search(lambda poses: inertia_column(chain, poses, link), carried, [lambda column: column[link]], ranges)
    return float(search.evaluate(search.over(carried))[link, 0])


def scattered_poses(ranges: Array, count: int) -> Array:
    """Return the same poses each time, of shape (ranges, count), some of them at the ranges' ends."""
    shares = np.random.default_rng(0).uniform(-0.15, 1.15, (len(ranges), count)).clip(0, 1)
    return ranges[:, :1] + np.minimum(np.diff(ranges), math.tau) * shares


@dataclass(frozen=True, eq=False)
class _Search:
    evaluate: Callable[[Array], Array]  # poses of shape (links, n) to what the measures take, of shape (rows, n)
    twofold: Sequence[int]  # the links in whose angles it has a second harmonic
    measures: Sequence[Measure]
    ranges: Array

    @property
    def home(self) -> Array:
        return np.clip(0.0, self.ranges[:, :1], self.ranges[:, 1:])

    @property
    def spans(self) -> Array:
        return np.minimum(self.ranges[:, 1] - self.ranges[:, 0], math.tau)

    def over(self, links: list[int]) -> Array:
        axes = [axis for axis in links if self.spans[axis] > 0]
        at_home = np.repeat(self.home, len(self.measures), axis=1)
        if len(axes) > 1:
            return self._homed(self._summits(axes), axes)
        for axis in axes:
            self._climb(at_home[:, :, None], axis)
        return at_home

    def _summits(self, axes: list[int]) -> Array:
        poses, best = self._starts(axes), np.full(len(self.measures), -math.inf)
        for number in range(1, _MAX_ROUNDS):
            for axis in axes:
                sizes = self._climb(poses, axis)
            before, best = best, sizes.max(axis=1)
            if number == _OPEN_ROUNDS:
                poses = np.take_along_axis(poses, np.argsort(-sizes)[None, :, :_FINALISTS], axis=2)
            elif number > _OPEN_ROUNDS and (best - before <= _NOISE * (1 + np.abs(best))).all():
                break
        return poses[:, np.arange(len(self.measures)), sizes.argmax(axis=1)]

    def _starts(self, axes: list[int]) -> Array:
        """Return poses of shape (links, measures, starts)."""
        scattered = np.repeat(self.home, _SCATTERED, axis=1)
        scattered[axes] = scattered_poses(self.ranges[axes], _SCATTERED)
        values = self.evaluate(scattered)
        chosen = [[*np.argsort(-measure(values))[:_STARTS], *range(_STARTS)] for measure in self.measures]
        return scattered[:, np.array(chosen)]

    def _sizes(self, values: Array) -> Array:
        return np.array([measure(values[:, index]) for index, measure in enumerate(self.measures)])

    def _line(self, poses: Array, axis: int) -> Callable[[Array], Array]:
        """Return the sizes as a function of one axis's angles, of shape (measures, starts, angles)."""

        def waves(angles: Array) -> Array:
            cos, sin = np.cos(angles), np.sin(angles)
            second = [cos * cos, cos * sin] if axis in self.twofold else []
            return np.stack([np.ones_like(angles), cos, sin, *second], axis=-2)

        probed = np.linspace(0, math.tau, 5 if axis in self.twofold else 3, endpoint=False)
        probes = np.repeat(poses[..., None], len(probed), axis=3)
        probes[axis] = probed
        values = self.evaluate(probes.reshape(len(poses), -1)).reshape(-1, *probes.shape[1:])
        amplitudes = np.moveaxis(values @ np.linalg.inv(waves(probed)), 0, 2)
        return lambda angles: self._sizes(np.moveaxis(amplitudes @ waves(angles), 2, 0))

    def _climb(self, poses: Array, axis: int) -> Array:
        """Turn one axis of every pose to its worst angle, and return the sizes there."""
        sizes_at, low, span = self._line(poses, axis), self.ranges[axis, 0], self.spans[axis]
        angles = np.broadcast_to(low + span * _LINE, (*poses.shape[1:], len(_LINE)))
        sizes = sizes_at(angles)
        padded = np.pad(sizes, ((0, 0), (0, 0), (1, 1)), constant_values=-math.inf)
        humps = np.where((sizes >= padded[..., :-2]) & (sizes >= padded[..., 2:]), sizes, -math.inf)
        # Over a whole turn the two ends are one hump.
        angles = np.take_along_axis(angles, np.argsort(-humps)[..., : _HUMPS + (span == math.tau)], axis=2)
        reach = span * _LINE[1]
        while reach > 1e-4:
            around = np.clip(angles[..., None] + reach * _ZOOM, low, low + span)
            nearby = sizes_at(around.reshape(*angles.shape[:2], -1)).reshape(around.shape)
            angles = np.take_along_axis(around, nearby.argmax(axis=3)[..., None], axis=3)[..., 0]
            reach *= _ZOOM[1] - _ZOOM[0]
        angles = np.concatenate([poses[axis][..., None], angles], axis=2)
        sizes = sizes_at(angles)
        largest = sizes.max(axis=2, keepdims=True)
        first_as_bad = (sizes >= largest - _NOISE * (1 + np.abs(largest))).argmax(axis=2)  # rounding moves no pose
        poses[axis] = np.take_along_axis(angles, first_as_bad[..., None], axis=2)[..., 0]
        return largest[..., 0]

    def _homed(self, poses: Array, axes: list[int]) -> Array:
        largest = self._sizes(self.evaluate(poses))
        for axis in axes:
            back = poses.copy()
            back[axis] = self.home[axis]
            poses = np.where(self._sizes(self.evaluate(back)) >= largest - _NOISE * (1 + np.abs(largest)), back, poses)
        return poses
