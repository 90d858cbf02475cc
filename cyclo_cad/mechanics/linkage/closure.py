"""Finds the passive coordinates of a cluster from its inputs.

A loop can be put together in several ways, and only the one that is reached from the drawn pose is the machine's. So
poses are solved on a grid, outwards from the drawn one, and any other pose by Newton's method from a neighbour there.
"""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array, Indices, distinct
from cyclo_cad.mechanics.linkage.constraints import Constraints
from cyclo_cad.mechanics.linkage.layout import Cluster, Members, geared
from cyclo_cad.progress import pulse

SOUND, DEAD, APART = 0, 1, 2

_SPACING = math.radians(5)  # of the fastest link that an input turns through stages; for a slide, of the cluster's size
_MOST_NODES = 200_000
_FURTHEST_NODE = 1800
_TOO_FAR = (
    "The ranges are too large to follow the linkage through them. The limits are 25 turns of a link before all comes "
    f"round, and {_MOST_NODES} poses that are 5 deg apart"
)
_MOST_STEPS = 24
_LONGEST_STEP = 0.3
_SETTLED = 1e-8
_SLACK = 3e-4  # axes that are not quite parallel leave such a gap
_LEAST_VOLUME = 1e-3  # of the slopes, against the drawn pose's

Node = tuple[int, ...]


class ObstacleError(InputError):
    """The mechanism cannot get past a pose on the way to one that is asked for."""

    def __init__(self, positions: dict[int, float], is_dead_point: bool) -> None:
        super().__init__("the linkage has a dead point" if is_dead_point else "the linkage cannot reach the pose")
        self.positions, self.is_dead_point = positions, is_dead_point  # of the inputs, by link


class _Solved(NamedTuple):
    """Here the instants come first."""

    coordinates: Array
    slopes: Array
    volumes: Array  # that the passive slopes span. It vanishes at a dead point
    states: Array

    def at(self, chosen: Indices | list[int]) -> _Solved:
        return _Solved(*(rows[chosen] for rows in self))


class Closure:
    def __init__(self, members: Members, cluster: Cluster) -> None:
        self.cluster, self.constraints = cluster, Constraints(members, cluster)
        self._inputs, self._passive = self.constraints.rows(cluster.inputs), self.constraints.rows(cluster.passive)
        drawn = np.zeros((len(cluster.links), 1))
        slopes = self.constraints.slopes(self.constraints.poses(drawn))
        self._nodes = _Solved(drawn.T, slopes, self._volumes(slopes), np.zeros(1))
        self._numbers: dict[Node, int] = {(0,) * len(cluster.inputs): 0}
        self.rates = self._rates(slopes)[0]  # (links, inputs), as drawn

    def geared(self, link: int) -> dict[int, float]:
        return geared(self.cluster.stages, link)

    def reaches(self, positions: Array) -> NDArray[np.bool_]:
        """`positions` has a row for each input."""
        return np.asarray(self._solved(positions).states == SOUND)

    def motion(self, motion: Array) -> Array:
        """Take the inputs' positions, speeds and accelerations to those of all links: (3, links, instants)."""
        if not self.cluster.welds:
            return np.asarray(self.rates @ motion)
        solved = self._reached(motion[0])
        coordinates = solved.coordinates.T
        if not motion[1:].any():
            return np.array([coordinates, 0 * coordinates, 0 * coordinates])
        speeds, accelerations = np.einsum("nli,kin->kln", self._rates(solved.slopes), motion[1:])
        if speeds.any():
            drift = self.constraints.drift(self.constraints.poses(coordinates), speeds)
            accelerations[self._passive] -= self._fitted(solved.slopes, drift.T[:, :, None])[:, :, 0].T
        return np.array([coordinates, speeds, accelerations])

    def round_of(self, number: int) -> tuple[float, Array]:
        """Return the travel of an input in which the slowest link geared to it turns once, and all links' in that.

        The travel is infinite if a slide is geared to it. The others are NaN if a loop does not get round.
        """
        return self._rounds[number]

    @cached_property
    def _rounds(self) -> list[tuple[float, Array]]:
        found = []
        for number, link in enumerate(self.cluster.inputs):
            geared, travels = self.geared(link), np.full(len(self.cluster.links), math.nan)
            if any(self.constraints.members[at].slides for at in geared):
                found.append((math.inf, travels))
                continue
            travel = math.tau / min(map(abs, geared.values()))
            solved = self._solved(travel * np.eye(len(self._inputs))[:, [number]])
            found.append((travel, travels if solved.states[0] else solved.coordinates[0]))
        return found

    @cached_property
    def _spacings(self) -> Array:
        """Stages that turn no link of a loop make no difference to how it closes."""
        looped = np.any(self.constraints.signs, axis=0)
        units = dict(zip(self.cluster.links, np.where(looped, self.constraints.units, math.inf), strict=True))
        least = [min(units[at] / abs(rate) for at, rate in self.geared(link).items()) for link in self.cluster.inputs]
        return _SPACING * np.minimum(least, 1e9).reshape(-1, 1)

    def _reached(self, positions: Array) -> _Solved:
        within, added = positions.copy(), np.zeros((positions.shape[1], len(self.cluster.links)))
        for number in np.flatnonzero(np.abs(positions).max(axis=1, initial=0) > math.tau):
            travel, travels = self.round_of(int(number))
            looped = travels[np.any(self.constraints.signs, axis=0)]
            if np.isfinite(travels).all() and np.allclose(np.sin(looped / 2), 0, atol=1e-7):
                rounds = np.trunc(positions[number] / travel)
                within[number] -= rounds * travel
                added += np.outer(rounds, travels)
        solved = self._solved(within)
        if solved.states.any():
            blocked = within[:, solved.states > 0]
            raise self._obstacle(blocked[:, np.abs(blocked / self._spacings).sum(axis=0).argmin()])
        return solved._replace(coordinates=solved.coordinates + added)

    def _obstacle(self, end: Array) -> ObstacleError:
        low, high = 0.0, 1.0
        is_dead = False
        for _ in range(5):
            shares = np.linspace(low, high, 17)
            states = self._solved(np.outer(end, shares)).states
            first = max(int((states > 0).argmax()), 1) if states.any() else len(shares) - 1
            is_dead = is_dead or (high == 1 and bool((states[first:] == DEAD).all()))
            low, high = shares[first - 1], shares[first]
        return ObstacleError(dict(zip(self.cluster.inputs, (high * end).tolist(), strict=True)), is_dead)

    def _solved(self, positions: Array) -> _Solved:
        if not self.cluster.welds:
            return self._nodes.at(np.zeros(positions.shape[1], int))._replace(coordinates=(self.rates @ positions).T)
        positions, repeats = distinct(positions)  # they stay the same while only other axes move
        nodes, inverse = distinct(np.trunc(positions / self._spacings))
        if np.abs(nodes).max(initial=0) > _FURTHEST_NODE:
            raise InputError(_TOO_FAR)
        wanted = list(map(tuple, nodes.T.astype(int).tolist()))
        self._grow(wanted)
        numbers = np.array([self._numbers[node] for node in wanted], dtype=int)
        return self._from(self._nodes.at(numbers), inverse, positions).at(repeats)

    def _grow(self, wanted: list[Node]) -> None:
        missing: dict[int, dict[Node, Node]] = defaultdict(dict)  # by distance: each node's inner neighbour
        count = len(self._numbers)
        for node in wanted:
            while node not in self._numbers and node not in missing[distance := max(map(abs, node))]:
                inner = tuple(round(at * (distance - 1) / distance) for at in node)
                missing[distance][node], node = inner, inner
                if (count := count + 1) > _MOST_NODES:
                    raise InputError(_TOO_FAR)
        for _, level in sorted(missing.items()):
            if level:
                starts = self._nodes.at([self._numbers[inner] for inner in level.values()])
                solved = self._from(starts, np.arange(len(level)), np.array(list(level)).T * self._spacings)
                self._nodes = _Solved(*map(np.concatenate, zip(self._nodes, solved, strict=True)))
                self._numbers.update({node: number for number, node in enumerate(level, len(self._numbers))})

    def _from(self, nodes: _Solved, nearest: Indices, positions: Array) -> _Solved:
        """Solve each position from its nearest node. What lies beyond an obstacle has that obstacle's state."""
        pulse()
        found = nodes.at(nearest)
        if not len(going := np.flatnonzero(found.states == SOUND)):
            return found
        near, units = found.at(going), self.constraints.units[self._passive]
        steps = positions.T[going] - near.coordinates[:, self._inputs]
        found.coordinates[going] += np.einsum("nli,ni->nl", self._rates(nodes.slopes)[nearest[going]], steps)
        gaps, unsettled = np.zeros(len(found.states)), going
        for _ in range(_MOST_STEPS):
            coordinates = found.coordinates[unsettled].T
            poses = self.constraints.poses(coordinates)
            open_by, slopes = self.constraints.gaps(poses, coordinates), self.constraints.slopes(poses)
            found.slopes[unsettled], gaps[unsettled] = slopes, np.abs(open_by).max(axis=0)
            change = self._fitted(slopes, open_by.T[:, :, None])[:, :, 0]
            lengths = np.abs(change / units).max(axis=1, initial=0)
            change *= _LONGEST_STEP / np.maximum(lengths, _LONGEST_STEP)[:, None]
            found.coordinates[unsettled[:, None], self._passive] -= change
            if not len(unsettled := unsettled[lengths > _SETTLED]):
                break
        slopes = found.slopes[going]
        found.volumes[going] = self._volumes(slopes)
        before, after = near.slopes[:, :, self._passive] * units, slopes[:, :, self._passive] * units
        has_passed = np.linalg.det(before.swapaxes(1, 2) @ after) <= 0
        is_dead = has_passed | (found.volumes[going] < _LEAST_VOLUME * self._nodes.volumes[0])
        gaps[unsettled] = np.where(np.isin(unsettled, going[is_dead]), gaps[unsettled], math.inf)
        found.states[going] = np.where(gaps[going] < _SLACK, np.where(is_dead, DEAD, SOUND), APART)
        return found

    def _rates(self, slopes: Array) -> Array:
        """Return each link's speed for 1 of each input: (instants, links, inputs)."""
        rates = np.zeros((len(slopes), len(self.cluster.links), len(self._inputs)))
        rates[:, self._inputs] = np.eye(len(self._inputs))
        rates[:, self._passive] = -self._fitted(slopes, slopes[:, :, self._inputs])
        return rates

    def _fitted(self, slopes: Array, sides: Array) -> Array:
        """Return the passive coordinates that come nearest to giving these sides. Planar loops have spare equations."""
        passive = slopes[:, :, self._passive]
        square = passive.swapaxes(1, 2) @ passive
        square[:, range(len(self._passive)), range(len(self._passive))] *= 1 + 1e-14
        return np.asarray(np.linalg.solve(square + 1e-30 * np.eye(len(self._passive)), passive.swapaxes(1, 2) @ sides))

    def _volumes(self, slopes: Array) -> Array:
        passive = slopes[:, :, self._passive] * self.constraints.units[self._passive]
        return np.asarray(np.sqrt(np.abs(np.linalg.det(passive.swapaxes(1, 2) @ passive))))
