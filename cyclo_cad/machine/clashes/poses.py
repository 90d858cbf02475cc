"""The poses that some axes can take, and those that the user has stated. Radians or metres, from the drawn pose."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.over_range import range_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.collisions import Cells, Path
from cyclo_cad.mechanics.linkage.rhythm import Rhythm
from cyclo_cad.mechanics.transmissions import Follower, Looped, Ranges, Survey, Transmission
from cyclo_cad.progress import pulse

_OFF_THE_TRACK = math.radians(0.01)
_MOST_STRETCHES = 1000


class Way(NamedTuple):
    """From one link to another."""

    axes: tuple[int, ...]  # whose positions make a pose
    links: tuple[int, ...]  # one for each axis of the path
    path: Path


@dataclass(frozen=True, eq=False)
class _Moves(Mechanism):
    """Axes without loads. To a shape, even a balanced wheel is not the same at every angle."""

    beats: tuple[Rhythm, ...] = ()

    @cached_property
    def rhythms(self) -> list[Rhythm]:
        return list(self.beats)


class Poses:
    def __init__(self, topology: Topology) -> None:
        self.topology, self.links = topology, Links(topology)
        self._asked, self._run, self.range = cache(self._range_of), cache(self._run_of), cache(self._reached)
        self._possible, self._stated = cache(self._possible_of), cache(self._stated_of)

    def way(self, start: int, end: int, to_start: Array) -> Way:
        """`to_start` takes the world, in millimetres, into the frame that the path is wanted in."""
        links, lines, steps = self.links, [], self.links.between(start, end)
        for link, sense in steps:
            frame = links.members[link].frame
            line = [*to_start[:3] @ [*1000 * frame[:3, 3], 1], *sense * to_start[:3, :3] @ frame[:3, 2]]
            lines.append(tuple((np.round(line, 9) + 0.0).tolist()))
        passed = tuple(link for link, _ in steps)
        axes = tuple(dict.fromkeys(axis for link in passed for axis in links.axes_of(link)))
        straight = tuple(number for number, link in enumerate(passed) if links.members[link].slides)
        is_plain = not straight and [links.rates(link) for link in passed] == [{axis: 1} for axis in axes]
        return Way(axes, passed, Path(tuple(lines), (), straight, None if is_plain else self._geared(passed, axes)))

    def displacement(self, link: int, positions: Mapping[int, float]) -> Array:
        """Return what takes a link from where it is drawn, in millimetres."""
        axes, _, path = self.way(GROUND, link, np.eye(4))
        with suppress(InputError):
            return path.matrix(np.array([positions.get(axis, 0.0) for axis in axes]))
        # A loop does not close with its other axes as drawn.
        return path.matrix(np.array([positions.get(axis, np.clip(0, *self.range(axis))) for axis in axes]))

    def reach_mm(self, link: int) -> float:
        """Return how far a slide gets from where it is drawn."""
        if (rates := self.links.rates(link)) is not None:
            return 1000 * sum(abs(rate) * max(map(abs, self.range(axis))) for axis, rate in rates.items())
        follower = self.links.followers[link]
        return 1000 * float(self._survey(follower).reaches[follower.cluster.links.index(link)])

    def is_drawn_stated(self, axes: Sequence[int]) -> bool:
        return not self._together(axes) and all(low < 1e-9 and high > -1e-9 for low, high in map(self.range, axes))

    def silent(self, axes: Sequence[int]) -> list[int]:
        return [axis for axis in axes if self.links.mover(axis).plan.is_silent]

    def cut_short(self) -> Iterator[int]:
        """Yield the axes that may go further than they are followed: a slide without a range, or a loop that locks."""
        for axis in (axis for axis, given in self.links.axes.items() if given.link in self.links.followers):
            if self.range(axis) != self._asked(axis) or (self.silent([axis]) and not np.ptp(self.range(axis))):
                yield axis

    def never_repeats(self, axes: Sequence[int], links: Sequence[int]) -> bool:
        """Whether geared links meet at ever new angles, of which only the first rounds are followed."""
        return len(links) > len(axes) and any(
            np.ptp(self.range(axis)) > self.links.rhythm(axis).period - 1e-9
            and not self.links.mover(axis).plan.range
            and math.isinf(self.links.period(axis, links))
            for axis in axes
        )

    def possible(self, way: Way) -> Cells:
        """Every mix of the axes' ranges, with a whole round where nothing is stated."""
        return self._possible(way.axes, way.links)

    def stated(self, way: Way) -> Cells:
        """Axes that have moves and no range take only the poses that those moves pass through together."""
        return self._stated(way.axes, way.links)

    def _geared(self, passed: Sequence[int], axes: tuple[int, ...]) -> Transmission:
        links, rates, loops = self.links, np.zeros((len(passed), len(axes))), dict[Follower, Looped]()
        for number, link in enumerate(passed):
            scale = 1000.0 if links.members[link].slides else 1.0
            if (even := links.rates(link)) is not None:
                rates[number] = [scale * even.get(axis, 0.0) for axis in axes]
                continue
            follower, inputs = links.followers[link], links.axes_of(link)
            row, columns = follower.cluster.links.index(link), list(map(axes.index, inputs))
            rates[number, columns] = scale * self._survey(follower).rates[row]
            given = tuple(zip(columns, (links.axes[axis].sense for axis in inputs), strict=True))
            before = loops[follower].axes if follower in loops else ()
            loops[follower] = Looped(follower, given, (*before, (number, row, scale)))
        return Transmission(tuple(map(tuple, rates.tolist())), tuple(loops.values()))

    def _possible_of(self, axes: tuple[int, ...], links: tuple[int, ...]) -> Cells:
        ends = np.array([self.range(axis) for axis in axes]).reshape(1, -1, 2)
        middles, periods = ends.mean(axis=2), np.array([self.links.period(axis, links) for axis in axes])
        return Cells(middles, np.minimum(np.ptp(ends, axis=2), periods) / 2, 0 * middles)

    def _stated_of(self, axes: tuple[int, ...], links: tuple[int, ...]) -> Cells:
        whole, is_told = self._possible(axes, links), np.array([self._is_told(axis) for axis in axes])
        middles, halves, along = whole.middles * is_told + 0.0, whole.halves * is_told, whole.along
        for family, members in self._together(axes).items():
            columns = [axes.index(axis) for axis in members]
            starts, ends, is_free = self._stretches(family, members)
            own, each = np.divmod(np.arange(len(middles) * len(starts)), len(starts))
            middles, halves, along = middles[own], halves[own], along[own]
            middles[:, columns], along[:, columns] = ((starts + ends) / 2)[each], ((ends - starts) / 2)[each]
            halves[:, columns] = whole.halves[0, columns] * is_free
            if along.any():  # a cell has one direction, so a second family keeps its ranges
                break
        return Cells(middles, halves, along)

    def _is_told(self, axis: int) -> bool:
        """What is stated of a loop that locks is not what it will do."""
        return not self.silent([axis]) and self.range(axis) == self._asked(axis)

    def _together(self, axes: Sequence[int]) -> dict[tuple[int, ...], list[int]]:
        """Return the axes whose moves tie them to each other, by their family."""
        found: dict[tuple[int, ...], list[int]] = {}
        for axis in axes:
            plan = self.links.mover(axis).plan
            if plan.profile and not plan.range_deg and np.ptp(self.range(axis)) and self._is_told(axis):
                found.setdefault(self.links.family(axis), []).append(axis)
        return {family: members for family, members in found.items() if len(members) > 1}

    def _stretches(self, family: tuple[int, ...], members: list[int]) -> tuple[Array, Array, Array]:
        """Return the starts and ends of the straight stretches of their moves, and which axes count as anywhere."""
        run, rows, is_free = self._run(family), list(map(family.index, members)), np.zeros(len(members))
        try:
            track = run.samples.angles[rows].T - [self.links.mover(axis).drawn_angle for axis in members]
            offsets = np.unique(run.offsets[:, rows], axis=0)
        except InputError:  # the check of the loads says why
            return np.zeros((1, len(members))), np.zeros((1, len(members))), is_free
        corners = _corners(track * run.mechanism.paces[rows]) / run.mechanism.paces[rows]
        if len(offsets) * len(corners) > _MOST_STRETCHES:
            offsets, is_free = 0 * offsets[:1], np.where(offsets.any(axis=0), 1, is_free)
        repeats = corners + offsets[:, None]
        return repeats[:, :-1].reshape(-1, len(members)), repeats[:, 1:].reshape(-1, len(members)), is_free

    def _run_of(self, axes: tuple[int, ...]) -> CycleRun:
        machine, movers = self.topology.machine, tuple(map(self.links.mover, axes))
        beats = tuple(map(self.links.rhythm, axes))
        return CycleRun(_Moves((), machine.gravity_ms2, (), (), machine.advice, movers, beats=beats))

    def _range_of(self, axis: int) -> tuple[float, float]:
        mover, travel, period = self.links.mover(axis), None, self.links.rhythm(axis).period
        if profile := mover.plan.profile:
            angles = np.append(profile.angles, profile.angles[0] + profile.advance)
            travel = float(angles.min()), float(angles.max())
            if abs(math.remainder(profile.advance, period)) > 1e-9:
                travel = self._creeping(axis) or travel
        low, high = range_of(mover, travel, period)
        return low - mover.drawn_angle, high - mover.drawn_angle

    def _creeping(self, axis: int) -> tuple[float, float] | None:
        try:
            return self._run((axis,)).travel(0)
        except InputError:
            return None

    def _reached(self, axis: int) -> tuple[float, float]:
        """Return its range, as far as its loops can follow."""
        _, link, sense = self.links.axes[axis]
        if (follower := self.links.followers.get(link)) is None or not follower.cluster.welds:
            return self._asked(axis)
        number = follower.cluster.inputs.index(link)
        if (ends := self._survey(follower).ranges[number]) == self._one_round(follower)[number]:
            return self._asked(axis)
        low, high = sorted(sense * end for end in ends)
        return low, high

    def _survey(self, follower: Follower) -> Survey:
        return follower.survey(self._one_round(follower))

    def _one_round(self, follower: Follower) -> Ranges:
        found = []
        for axis in (self.links.axis_at[link] for link in follower.cluster.inputs):
            low, high = sorted(self.links.axes[axis].sense * end for end in self._asked(axis))
            period = self.links.rhythm(axis).period
            low = float(np.clip(-period / 2, low, max(low, high - period)))  # the round nearest to the drawn pose
            found.append((low, min(high, low + period)))
        return tuple(found)


def _corners(track: Array) -> Array:
    """Return few points of a line that stay near it all, by Douglas and Peucker's rule."""
    kept, waiting = {0, len(track) - 1}, [(0, len(track) - 1)]
    for first, last in waiting:  # it grows on the way
        pulse()
        points, chord = track[first:last] - track[first], track[last] - track[first]
        shares = np.clip(points @ chord / max(float(chord @ chord), 1e-18), 0, 1)
        off = np.linalg.norm(points - shares[:, None] * chord, axis=1)
        if off.max(initial=0) > _OFF_THE_TRACK:
            kept.add(middle := first + int(off.argmax()))
            waiting += [(first, middle), (middle, last)]
    return track[sorted(kept)]
