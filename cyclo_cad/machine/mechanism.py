"""Gearboxes that carry one another, with their masses, loads and plans. Plain data: nothing here knows FreeCAD."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain, Link, Load
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.mechanics.profiles import Profile

MAX_SCENARIOS = 256


@dataclass(frozen=True, eq=False)
class Plan:
    """What the user says of one axis. Its angle is that of the output against the housing, as OutputAngle is."""

    profile: Profile | None = None
    description: str = ""
    move_names: tuple[str, ...] = ()
    friction_nm: float = 0.0
    range_deg: tuple[float, float] | None = None  # None: where the moves go, or without moves a whole turn
    held: bool = False  # at rest, only the drawn angle is checked

    @property
    def is_silent(self) -> bool:
        """Whether nothing says which angles the axis reaches."""
        return not (self.profile or self.range_deg or self.held)


@dataclass(frozen=True, eq=False)
class Axis:
    key: str
    label: str
    gearbox: Gearbox
    case: LoadCase  # what is typed, and what is already known to be open
    plan: Plan
    segment_names: tuple[str, ...]  # of the moves, or else of the typed cycle
    drawn_angle: float
    parent: int
    frame: Array  # the gearbox's, in metres; turned over if the housing turns, so that angles keep their sense
    riders: tuple[str, ...] = ()  # the keys of the instances that turn with it

    @cached_property
    def operating_point(self) -> OperatingPoint:
        return OperatingPoint(self.gearbox, self.case)


class Part(NamedTuple):
    label: str
    link: int
    body: Body


class Annotation(NamedTuple):
    label: str
    load: Load
    axis: int  # whose segments it names
    segments: tuple[str, ...]  # none: the whole cycle
    emergency: bool


class Scenario(NamedTuple):
    """One way in which the loads that come and go can act together."""

    name: str
    scales: Array  # (annotations, 1)
    segments: dict[int, list[int]]  # by axis: those that it stands for. An axis that is absent can be in any
    emergency: bool


@dataclass(frozen=True, eq=False)
class Machine:
    """Axis i turns link i of the chain."""

    axes: tuple[Axis, ...]
    gravity_ms2: Array
    parts: tuple[Part, ...]
    annotations: tuple[Annotation, ...]

    @cached_property
    def chain(self) -> Chain:
        """Its loads are the annotations, then for each axis a torque of 1 Nm that stands for process and holding."""
        links = (
            Link(axis.parent, axis.frame, combined(part.body for part in self.parts if part.link == index))
            for index, axis in enumerate(self.axes)
        )
        torques = (
            Load(index, axis.frame[:3, 3], np.zeros(3), axis.frame[:3, 2], index)
            for index, axis in enumerate(self.axes)
        )
        return Chain(tuple(links), self.gravity_ms2, (*(note.load for note in self.annotations), *torques))

    def pose_name(self, link: int, angles: Array) -> str:
        degrees = {
            self.axes[index].label: round(math.degrees(angles[index] + self.axes[index].drawn_angle), 1) + 0.0
            for index in self.chain.coupled(link)
        }
        return ", ".join(f"{label} at {angle:g} deg" for label, angle in degrees.items())

    def scenarios(self, timed: Collection[int] = ()) -> list[Scenario]:
        """Return every mix of the axes' segments. Loads of the `timed` axes are left on, for their moves to time."""
        choices = {index: self._alike(index) for index in range(len(self.axes)) if index not in timed}
        choices = {index: groups for index, groups in choices.items() if len(groups) > 1}
        stops = [False, True] if any(note.emergency for note in self.annotations) else [False]
        if math.prod(map(len, choices.values())) > MAX_SCENARIOS:
            raise InputError(f"The loads that act in some segments mix in more than the limit of {MAX_SCENARIOS} ways.")
        mixes = [dict(zip(choices, mix, strict=True)) for mix in itertools.product(*choices.values())]
        return [self._scenario(segments, emergency) for emergency in stops for segments in mixes]

    def _alike(self, index: int) -> list[list[int]]:
        """Group an axis's segments by the loads that act in them."""
        groups: dict[tuple[bool, ...], list[int]] = {}
        for number, name in enumerate(self.axes[index].segment_names):
            acting = tuple(name in note.segments for note in self.annotations if note.axis == index)
            groups.setdefault(acting, []).append(number)
        return list(groups.values())

    def _scenario(self, segments: dict[int, list[int]], emergency: bool) -> Scenario:
        names = {index: self.axes[index].segment_names[numbers[0]] for index, numbers in segments.items()}

        def acts(note: Annotation) -> bool:
            if note.emergency:
                return emergency
            return not note.segments or note.axis not in names or names[note.axis] in note.segments

        words = [*(f"loads of {quoted(name)}" for name in names.values()), *["emergency stop"][:emergency]]
        scales = np.array([acts(note) for note in self.annotations], dtype=float)[:, None]
        return Scenario("".join(f", {word}" for word in words), scales, segments, emergency)
