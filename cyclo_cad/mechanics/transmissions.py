"""How the axes between two shapes follow from the positions that are given, through stages and closed loops."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array, motionless
from cyclo_cad.mechanics.linkage.closure import Closure, ObstacleError
from cyclo_cad.mechanics.linkage.layout import Cluster, Members, ancestry

Ranges = tuple[tuple[float, float], ...]

_MOST_ALONG, _MOST_POSES = 721, 4096  # of a survey
_MARGIN = 1.25  # on the highest rate that it finds
_SHORT_OF = 0.95  # of the way to an obstacle, where the rates have no bound
_MOST_TRIES = 12
_FOR_A_ROUND, _FOR_A_POSE = 6000, 100  # the work of closing loops, as the search counts it


class Survey(NamedTuple):
    ranges: Ranges  # of the inputs: narrower than was asked for, if there is an obstacle
    rates: Array  # (links, inputs): the most by which each moves
    reaches: Array  # how far each link gets from where it is drawn


class Follower:
    """Follows a cluster. Those of the same cluster are equal, so that results are kept from one edit to the next."""

    def __init__(self, members: Members, cluster: Cluster) -> None:
        self.members, self.cluster, self.survey = members, cluster, cache(self._survey)
        links = sorted({link for at in cluster.links for link in ancestry(members, at)})
        self._key = (
            tuple((at, members[at].parent, members[at].frame.tobytes(), members[at].slides) for at in links),
            (cluster.links, cluster.inputs, cluster.passive),
            tuple((at.first, at.second, at.point_m.tobytes()) for at in cluster.welds),
            tuple((at.links, at.rates) for at in cluster.stages),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Follower) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def closure(self) -> Closure:
        return Closure(self.members, self.cluster)

    def even_rates(self, link: int) -> dict[int, float] | None:
        """Return a link's coordinate for 1 of each input, or None if a loop makes that change."""
        inputs = self.cluster.inputs
        if not self.cluster.welds:
            rates = self.closure.rates[self.cluster.links.index(link)].tolist()
            return {at: rate for at, rate in zip(inputs, rates, strict=True) if abs(rate) > 1e-12}
        geared = {at: rates[link] for at in inputs if link in (rates := self.closure.geared(at))}
        return geared or (None if inputs and link in self.cluster.passive else {})

    def coordinates(self, positions: Array) -> Array:
        """Take (inputs, poses) to (links, poses)."""
        return np.asarray(self.closure.motion(motionless(positions))[0])

    def _survey(self, ranges: Ranges) -> Survey:
        for _ in range(_MOST_TRIES):
            try:
                return self._within(ranges)
            except ObstacleError as error:
                ends = (_SHORT_OF * error.positions[link] for link in self.cluster.inputs)
                ranges = tuple(map(_short_of, ranges, ends))
            except InputError:
                break
        return self._within(((0.0, 0.0),) * len(ranges))

    def _within(self, ranges: Ranges) -> Survey:
        moving = max(sum(high > low for low, high in ranges), 1)
        count = max(min(_MOST_ALONG, int(_MOST_POSES ** (1 / moving))), 3)
        grids = [np.linspace(low, high, count if high > low else 1) for low, high in ranges]
        positions, rates = np.array(list(product(*grids))).T, []
        for number, grid in enumerate(grids):
            motion = motionless(positions)
            motion[1, number] = 1
            found, speeds, _ = self.closure.motion(motion)
            steps = np.diff(found.reshape(-1, *map(len, grids)), axis=1 + number).reshape(len(found), -1)
            between = np.abs(steps).max(axis=1) / (grid[1] - grid[0]) if len(grid) > 1 else 0.0
            rates.append(np.maximum(np.abs(speeds).max(axis=1), between))
        return Survey(ranges, _MARGIN * np.array(rates).T, _MARGIN * np.abs(found).max(axis=1))


@lru_cache(maxsize=64)
def kept(follower: Follower) -> Follower:
    """Return the first that was equal to it, which has its poses solved."""
    return follower


def _short_of(ends: tuple[float, float], obstacle: float) -> tuple[float, float]:
    low, high = np.clip(ends, -math.inf if obstacle >= 0 else obstacle, math.inf if obstacle <= 0 else obstacle)
    return float(low), float(high)


class Looped(NamedTuple):
    """The axes that are links of one cluster. Each pair is a place in a row, and a factor."""

    follower: Follower
    inputs: tuple[tuple[int, float], ...]  # from the pose
    axes: tuple[tuple[int, int, float], ...]  # the axis first, then from the cluster's links


@dataclass(frozen=True)
class Transmission:
    rates: tuple[tuple[float, ...], ...]  # by axis, for 1 of each position. In a loop, the most
    loops: tuple[Looped, ...] = ()

    @cached_property
    def most(self) -> Array:
        return np.abs(self.rates)

    def coordinates(self, poses: Array) -> Array:
        found = poses @ np.transpose(self.rates)
        for follower, inputs, axes in self.loops if len(poses) else ():
            given = np.column_stack([sense * poses[:, column] for column, sense in inputs])
            distinct, numbers = np.unique(given, axis=0, return_inverse=True)
            links = follower.coordinates(distinct.T)
            for axis, row, factor in axes:
                found[:, axis] = factor * links[row, numbers.ravel()]
        return np.asarray(found)

    def work(self, poses: Array) -> int:
        count = len(np.unique(poses, axis=0)) if self.loops else 0
        return len(self.loops) * (_FOR_A_ROUND + _FOR_A_POSE * count)
