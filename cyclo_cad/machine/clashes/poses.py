"""The poses that some axes can take, and those of them that the user has stated. Radians, from the drawn pose."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.errors import InputError
from cyclo_cad.machine.mechanism import Axis, Mechanism
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.over_range import range_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.collisions import Cells, Path
from cyclo_cad.progress import pulse

_OFF_THE_TRACK = math.radians(0.01)
_MOST_STRETCHES = 1000


class Way(NamedTuple):
    """The drives between two links."""

    drives: tuple[int, ...]
    path: Path


class Poses:
    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self._axis, self._range, self._run = cache(self._axis_of), cache(self._range_of), cache(self._run_of)
        self.possible, self.stated = cache(self._possible), cache(self._stated)

    def way(self, start: int, end: int, to_start: Array) -> Way:
        """`to_start` takes the world, in millimetres, into the frame that the path is wanted in."""
        own, other = self.topology.carriers(start), self.topology.carriers(end)
        steps = [*((at, -1) for at in own if at not in other), *((at, 1) for at in reversed(other) if at not in own)]
        axes = []
        for index, sense in steps:
            frame, sense = self.topology.drives[index].frame, -sense if self.topology.housing_turns(index) else sense
            line = [*to_start[:3] @ [*1000 * frame[:3, 3], 1], *sense * to_start[:3, :3] @ frame[:3, 2]]
            axes.append(tuple((np.round(line, 9) + 0.0).tolist()))
        return Way(tuple(index for index, _ in steps), Path(tuple(axes)))

    def displacement(self, link: int, angles: dict[int, float]) -> Array:
        """Return what takes a link from where it is drawn, in millimetres."""
        drives, path = self.way(GROUND, link, np.eye(4))
        return path.matrix(np.array([angles.get(index, 0.0) for index in drives]))

    def is_drawn_stated(self, drives: Sequence[int]) -> bool:
        return not self._together(drives) and all(low < 1e-9 and high > -1e-9 for low, high in map(self._range, drives))

    def silent(self, drives: Sequence[int]) -> list[int]:
        return [index for index in drives if self._axis(index).plan.is_silent]

    def _possible(self, drives: tuple[int, ...]) -> Cells:
        """Every mix of the axes' ranges, with a whole turn where nothing is stated."""
        ends = np.array([self._range(index) for index in drives]).reshape(1, -1, 2)
        middles = ends.mean(axis=2)
        return Cells(middles, np.minimum(np.ptp(ends, axis=2) / 2, math.pi), 0 * middles)

    def _stated(self, drives: tuple[int, ...]) -> Cells:
        """Axes that have moves and no range take only the poses that those moves pass through together."""
        whole, is_told = self.possible(drives), np.array([not self.silent([index]) for index in drives])
        middles, halves, along = whole.middles * is_told + 0.0, whole.halves * is_told, whole.along
        for family, members in self._together(drives).items():
            columns = [drives.index(index) for index in members]
            starts, ends, is_free = self._stretches(family, members)
            own, each = np.divmod(np.arange(len(middles) * len(starts)), len(starts))
            middles, halves, along = middles[own], halves[own], along[own]
            middles[:, columns], along[:, columns] = ((starts + ends) / 2)[each], ((ends - starts) / 2)[each]
            halves[:, columns] = math.pi * is_free
            if along.any():  # a cell has one direction, so a second family keeps its ranges
                break
        return Cells(middles, halves, along)

    def _together(self, drives: Sequence[int]) -> dict[int, list[int]]:
        """Return the drives whose moves tie them to each other, by the first of their family."""
        found: dict[int, list[int]] = {}
        for index in drives:
            if (plan := self._axis(index).plan).profile and not plan.range_deg and np.ptp(self._range(index)):
                found.setdefault(self.topology.carriers(index)[-1], []).append(index)
        return {family: members for family, members in found.items() if len(members) > 1}

    def _stretches(self, family: int, members: list[int]) -> tuple[Array, Array, Array]:
        """Return the starts and ends of the straight stretches of their moves, and which axes count as anywhere."""
        everyone = tuple(self.topology.carried(family))
        run, rows, is_free = self._run(everyone), list(map(everyone.index, members)), np.zeros(len(members))
        try:
            track = run.samples.angles[rows].T - [self._axis(index).drawn_angle for index in members]
            offsets = np.unique(run.offsets[:, rows], axis=0)
        except InputError:  # the check of the loads says why
            return np.zeros((1, len(members))), np.zeros((1, len(members))), is_free
        corners = _corners(track)
        if len(offsets) * len(corners) > _MOST_STRETCHES:
            offsets, is_free = 0 * offsets[:1], np.where(offsets.any(axis=0), 1, is_free)
        repeats = corners + offsets[:, None]
        return repeats[:, :-1].reshape(-1, len(members)), repeats[:, 1:].reshape(-1, len(members)), is_free

    def _axis_of(self, index: int) -> Axis:
        drive = self.topology.drives[index]
        idles = drive.plan.is_silent and drive.case.cycle and not OperatingPoint(drive.gearbox, drive.case).motion
        plan = replace(drive.plan, held=True) if idles else drive.plan
        return Axis(drive.label, drive.case, plan, (), drive.drawn_angle, drive.gearbox, GROUND, drive.frame)

    def _run_of(self, drives: tuple[int, ...]) -> CycleRun:
        machine = self.topology.machine
        return CycleRun(Mechanism(tuple(map(self._axis, drives)), machine.gravity_ms2, (), (), machine.advice))

    def _range_of(self, index: int) -> tuple[float, float]:
        axis, travel = self._axis(index), None
        if profile := axis.plan.profile:
            angles = np.append(profile.angles, profile.angles[0] + profile.advance)
            travel = float(angles.min()), float(angles.max())
            if abs(math.remainder(profile.advance, math.tau)) > 1e-9:
                travel = self._creeping(index) or travel
        low, high = range_of(axis, travel)
        return low - axis.drawn_angle, high - axis.drawn_angle

    def _creeping(self, index: int) -> tuple[float, float] | None:
        try:
            return self._run((index,)).travel(0)
        except InputError:
            return None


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
