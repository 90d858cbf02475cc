"""The highest pose of each measure where the loads have no known form, so that every size is computed.

One axis is sampled every half degree, and its highest humps are closed in on. With several it is a search, not a proof:
scattered poses climb along whole lines, close in, and end where no line, sampled every degree, leads higher.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices, distinct
from cyclo_cad.mechanics.landscape import Measure, noise
from cyclo_cad.mechanics.linkage.pinches import near_pinches
from cyclo_cad.progress import pulse

_FINE_STEP = math.radians(0.5)
_FINEST_LINE = (65, 6001)
_ROUGH_LINE = np.linspace(0, 1, 25)
_SCATTERED = 2048
_CLIMBERS = 6  # for each measure
_HUMPS = 4
_PINCHES = 4  # springs that get climbers of their own. More share them
_ROUGH_ROUNDS = 2
_MOST_LEAPS = 3
_ZOOM = np.linspace(-1, 1, 9)
_PRECISION = 1e-5  # of a range
_TRIES = 24
_MOST_ROUNDS = 40


class Search:
    """A point has a share of each range that is searched. `paces` turn an axis's travel into radians of a link."""

    def __init__(
        self,
        evaluate: Callable[[Array], Array],
        measures: Sequence[Measure],
        ranges: Array,
        axes: Sequence[int],
        paces: Array,
        springs: Sequence[Callable[[Array], Array]] = (),
    ) -> None:
        """Each of `springs` takes poses to the vector between a spring's ends."""
        self.evaluate, self.measures, self.ranges, self.springs = evaluate, measures, ranges, springs
        self.axes = [axis for axis in axes if ranges[axis, 1] > ranges[axis, 0]]
        self.home, self.spans = np.clip(0.0, ranges[:, :1], ranges[:, 1:]), np.diff(ranges[self.axes])
        steps = np.ceil(self.spans[:, 0] * paces[self.axes] / _FINE_STEP / min(len(self.axes), 2)) + 1
        self.lines = [np.linspace(0, 1, int(count)) for count in steps.clip(*_FINEST_LINE)]

    def highest(self) -> Array:
        """Return a pose for each measure: (axes, measures)."""
        every = np.arange(len(self.measures))
        if not self.axes:
            return self.home.repeat(len(every), axis=1)
        best = self._along(np.zeros((1, len(every))), every, 0) if len(self.axes) == 1 else self._summits(every)
        for row in range(len(self.axes)):  # an axis that makes no difference stays as drawn
            back = best.copy()
            back[row] = (self.home - self.ranges[:, :1])[self.axes[row], 0] / self.spans[row, 0]
            sizes = self._sizes(np.stack([best, back], axis=2), every)
            best = np.where(sizes[:, 1] >= sizes[:, 0] - noise(sizes[:, 0]), back, best)
        return self._poses(best)

    def _summits(self, every: Indices) -> Array:
        scattered = np.random.default_rng(0).uniform(-0.15, 1.15, (len(self.axes), _SCATTERED)).clip(0, 1)
        points, measures = self._climbers(scattered)
        for row in [*range(len(self.axes))] * _ROUGH_ROUNDS:
            points = self._best(self._on_line(points, row, _ROUGH_LINE), measures)
        points = self._closed_in(points, measures, 0.05, 1e-3)
        tops = [points, *(self._closed_in(*self._climbers(at), 0.005, 1e-5) for at in self._pinches())]
        best = self._best(np.dstack([at.reshape(len(at), len(every), -1) for at in tops]), every)
        for _ in range(_MOST_LEAPS):
            best = leapt = self._closed_in(best, every, 0.01, _PRECISION)
            for row in range(len(self.axes)):
                leapt = self._along(leapt, every, row)
            sizes, best = self._sizes(np.stack([best, leapt], axis=2), every), leapt
            if (sizes[:, 1] - sizes[:, 0] <= 1e-6 * np.abs(sizes[:, 0])).all():
                break
        return best

    def _pinches(self) -> Iterator[Array]:
        def span(spring: Callable[[Array], Array], points: Array) -> Array:
            return spring(self._poses(points))

        found = [points for at in self.springs if (points := near_pinches(partial(span, at), len(self.axes))).size]
        return (np.hstack(found[first::_PINCHES]) for first in range(min(len(found), _PINCHES)))

    def _climbers(self, points: Array) -> tuple[Array, Indices]:
        """Return for each measure the best of these points and some lesser ones, and the measure of each."""
        values = self.evaluate(self._poses(points))
        order = np.argsort([-measure(values) for measure in self.measures], axis=1, kind="stable")
        lesser = order[:, _CLIMBERS :: points.shape[1] // 40]
        chosen = np.hstack([order[:, : _CLIMBERS // 2], lesser[:, : _CLIMBERS // 2]])
        return points[:, chosen.ravel()], np.arange(len(self.measures)).repeat(_CLIMBERS)

    def _along(self, points: Array, measures: Indices, row: int) -> Array:
        """Go to the top of the highest hump on the line through each point."""
        line = self.lines[row]
        others, which = np.unique(np.delete(points, row, axis=0).T, axis=0, return_inverse=True)
        tries = self._on_line(np.insert(others.T, row, 0, axis=0), row, line)[:, :, 1:]
        values = self.evaluate(self._poses(tries.reshape(len(points), -1)))
        values = values.reshape(*values.shape[:-1], len(others), len(line))
        sizes = np.array(
            [self.measures[at](values[..., one, :]) for at, one in zip(measures, which.ravel(), strict=True)]
        )
        padded = np.pad(sizes, ((0, 0), (1, 1)), constant_values=-math.inf)
        humps = np.where((sizes >= padded[:, :-2]) & (sizes >= padded[:, 2:]), sizes, -math.inf)
        tops, each = points.repeat(_HUMPS, axis=1), measures.repeat(_HUMPS)
        tops[row], reach = line[np.argsort(-humps, axis=1, kind="stable")[:, :_HUMPS]].ravel(), line[1]
        while reach > _PRECISION:
            tops = self._best(self._on_line(tops, row, (tops[row, :, None] + reach * _ZOOM).clip(0, 1)), each)
            reach *= _ZOOM[1] - _ZOOM[0]
        return self._best(np.dstack([points, tops.reshape(*points.shape, _HUMPS)]), measures)

    def _closed_in(self, points: Array, measures: Indices, reach: float, precision: float) -> Array:
        """Try steps in all directions, and go on along the last one, which follows a ridge."""
        random, reaches, last = np.random.default_rng(0), np.full(len(measures), reach), 0 * points
        found, going = points.copy(), np.arange(len(measures))
        for _ in range(_MOST_ROUNDS):
            ways = np.hstack([np.eye(len(points)), -np.eye(len(points)), random.normal(size=(len(points), _TRIES)) / 2])
            steps = np.dstack([0 * last, last, 2.5 * last, ways[:, None] * reaches[:, None]])
            moved = self._best((found[:, going, None] + steps).clip(0, 1), measures[going])
            last, found[:, going] = moved - found[:, going], moved
            reaches = np.where(last.any(axis=0), np.maximum(np.abs(last).max(axis=0), reaches / 2), reaches / 5)
            if not (is_going := reaches >= precision).any():
                break
            going, reaches, last = going[is_going], reaches[is_going], last[:, is_going]
        return found

    def _on_line(self, points: Array, row: int, shares: Array) -> Array:
        """Return each point itself, and then its tries: (axes, points, tries)."""
        tries = points[:, :, None].repeat(1 + shares.shape[-1], axis=2)
        tries[row, :, 1:] = shares
        return tries

    def _best(self, tries: Array, measures: Indices) -> Array:
        sizes = self._sizes(tries, measures)
        largest = sizes.max(axis=1, keepdims=True)
        return tries[:, np.arange(len(measures)), (sizes >= largest - noise(largest) / 100).argmax(axis=1)]

    def _sizes(self, tries: Array, measures: Indices) -> Array:
        pulse()
        once, places = distinct(tries.reshape(len(tries), -1))  # many meet at the ends of the ranges
        values = self.evaluate(self._poses(once))[..., places]
        values, sizes = values.reshape(*values.shape[:-1], *tries.shape[1:]), np.empty(tries.shape[1:])
        for number in set(measures.tolist()):
            sizes[measures == number] = self.measures[number](values[..., measures == number, :])
        return sizes

    def _poses(self, points: Array) -> Array:
        poses = self.home.repeat(points.shape[1], axis=1)
        poses[self.axes] = self.ranges[self.axes, :1] + self.spans * points
        return poses
