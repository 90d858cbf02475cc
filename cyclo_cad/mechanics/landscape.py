"""What a search for the worst pose looks at: several measures of one load, over the ranges of the axes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.progress import pulse

Measure = Callable[[Array], Array]  # wrenches of shape (6, ...) to sizes of shape (...)

_NOISE = 1e-10


@dataclass(frozen=True)
class Tabled:
    """A measure that reads a table. Between the table's rounded entries it has ripples, and so many small summits."""

    size: Measure
    is_in_table: Measure

    def __call__(self, wrenches: Array) -> Array:
        return self.size(wrenches)


def wrapped(measure: Measure, wrap: Callable[[Measure], Measure]) -> Measure:
    """Return `wrap(measure)`, still marked if it reads a table."""
    return Tabled(wrap(measure.size), wrap(measure.is_in_table)) if isinstance(measure, Tabled) else wrap(measure)


def noise(sizes: Array) -> Array:
    """Return the gain that is too small to move a pose, since rounding could give it."""
    return _NOISE * (1 + np.abs(sizes))


class Climbers(NamedTuple):
    """Poses, each on its way to the largest size of one measure. They are in the order of their measures."""

    poses: Array  # (links, climbers)
    measures: Indices
    sizes: Array

    def at(self, chosen: Indices | NDArray[np.bool_]) -> Climbers:
        return Climbers(self.poses[:, chosen], self.measures[chosen], self.sizes[chosen])

    def put(self, chosen: Indices, others: Climbers) -> None:
        self.poses[:, chosen], self.sizes[chosen] = others.poses, others.sizes

    def ranked(self) -> Climbers:
        """Return them with the highest of each measure first."""
        return self.at(np.lexsort((-self.sizes, self.measures)))

    def leaders(self, count: int) -> Climbers:
        """Return the highest few of each measure, the highest first."""
        ranked = self.ranked()
        return ranked.at(np.arange(len(ranked.sizes)) - np.searchsorted(ranked.measures, ranked.measures) < count)

    def joined(self, others: Climbers) -> Climbers:
        return Climbers(*(np.concatenate(rows, axis=-1) for rows in zip(self, others, strict=True))).ranked()


@dataclass(frozen=True, eq=False)
class Landscape:
    evaluate: Callable[[Array], Array]  # poses of shape (links, n) to what the measures take, of shape (..., n)
    measures: Sequence[Measure]
    ranges: Array
    links: Sequence[int]  # those whose angles bear on it
    twofold: Sequence[int] = ()  # those in whose angles it has a second harmonic

    @cached_property
    def spans(self) -> Array:
        return np.minimum(self.ranges[:, 1] - self.ranges[:, 0], math.tau)

    @cached_property
    def axes(self) -> list[int]:
        """The links to search along."""
        return [link for link in self.links if self.spans[link] > 0]

    @cached_property
    def home(self) -> Array:
        return np.clip(0.0, self.ranges[:, :1], self.ranges[:, 1:])

    def values(self, poses: Array) -> Array:
        """Take poses of shape (links, climbers, tries) to values of shape (..., climbers, tries)."""
        pulse()
        values = self.evaluate(poses.reshape(len(poses), -1))
        return values.reshape(*values.shape[:-1], *poses.shape[1:])

    def sizes(self, values: Array, measures: Indices) -> Array:
        """Return each climber's sizes by its own measure: (climbers, tries)."""
        sizes, ends = np.empty(values.shape[-2:]), np.searchsorted(measures, range(len(self.measures) + 1)).tolist()
        for measure, start, end in zip(self.measures, ends, ends[1:], strict=False):
            if start < end:
                sizes[start:end] = measure(values[..., start:end, :])
        return sizes

    def climbers(self, poses: Array, measures: Indices) -> Climbers:
        return Climbers(poses, measures, self.sizes(self.values(poses[:, :, None]), measures)[:, 0])

    def in_tables(self, climbers: Climbers) -> Indices:
        """Return all measures that have a table, if any of these climbers is within its own."""
        if not (tabled := {number: at for number, at in enumerate(self.measures) if isinstance(at, Tabled)}):
            return np.arange(0)
        values = self.evaluate(climbers.poses)
        is_read = any(at.is_in_table(values[..., climbers.measures == number]).any() for number, at in tabled.items())
        return np.array(list(tabled) if is_read else [], dtype=np.intp)
