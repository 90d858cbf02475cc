"""Gearboxes that carry one another, by index and ready for the dynamics. It is derived from a Machine, never edited."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Advice, AppliedLoad, Plan
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND, Chain, Link, Load
from cyclo_cad.mechanics.linkage.layout import Layout
from cyclo_cad.mechanics.linkage.rhythm import Rhythm
from cyclo_cad.mechanics.linkage.system import Linkage
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.mechanics.systems import System, rhythms

MAX_AXES = 16  # of a linkage
MAX_SCENARIOS = 256


@dataclass(frozen=True, eq=False)
class Mover:
    """A coordinate that is given: by a gearbox, or by something else."""

    label: str
    case: LoadCase  # what is typed, with the findings
    plan: Plan
    segment_names: tuple[str, ...]  # of the moves, or else of the typed cycle
    drawn_angle: float  # or a slide's position
    name: str = field(default="", kw_only=True)  # of its drive or joint
    is_typed: bool = field(default=False, kw_only=True)  # the machine adds nothing to its output's loads
    is_bare: bool = field(default=False, kw_only=True)  # it adds loads alone, and no part

    @property
    def geared(self) -> OperatingPoint | None:
        return None

    @property
    def is_in_motion(self) -> bool:
        return bool(self.plan.profile or (self.geared and self.geared.motion))


@dataclass(frozen=True, eq=False)
class Axis(Mover):
    gearbox: Gearbox
    parent: int
    frame: Array  # the gearbox's; turned over if the housing turns, so that angles keep their sense
    input_loads: tuple[AppliedLoad, ...] = ()  # at rest, in the input's frame
    input_estimates: str = ""  # the unconfirmed dimensions that place that frame
    stage: tuple[str, float] | None = None  # one on its output, and the catalogue's coupling factor for that
    crank_mm: tuple[float, float] | None = None  # radius and distance of a pin that passes its torque on
    braking_excess: float = 1.0  # over its share, where other gearboxes drive its axis too

    @property
    def geared(self) -> OperatingPoint:
        return self.operating_point

    @cached_property
    def operating_point(self) -> OperatingPoint:
        return OperatingPoint(self.gearbox, self.case)


class LinkPart(NamedTuple):
    label: str
    link: int
    body: Body


class PartStack(NamedTuple):
    """The parts on one link, stacked so that they are computed at once."""

    labels: list[str]
    centres_m: Array
    by_state: Array  # (parts, 6, 15): from the link's state to their wrenches


class LinkLoad(NamedTuple):
    label: str
    load: Load
    axis: int  # whose segments it names
    segments: tuple[str, ...]  # none: the whole cycle
    emergency: bool


class Scenario(NamedTuple):
    """One way in which the loads that come and go can act together."""

    name: str
    scales: Array  # (loads, 1)
    segments: dict[int, list[int]]  # by axis: those that it stands for. An axis that is absent can be in any
    emergency: bool


@dataclass(frozen=True, eq=False)
class Mechanism:
    """Without a layout, axis i turns link i of a chain. With one, links are the layout's."""

    gearboxes: tuple[Axis, ...]
    gravity_ms2: Array
    parts: tuple[LinkPart, ...]
    loads: tuple[LinkLoad, ...]
    advice: Advice
    others: tuple[Mover, ...] = ()
    layout: Layout | None = None
    is_mild: bool = False  # a redundant loop spares its gearboxes as far as it can

    @cached_property
    def axes(self) -> tuple[Mover, ...]:
        return (*self.gearboxes, *self.others)

    @cached_property
    def chain(self) -> System:
        """Its loads are the applied ones, then for each axis a torque of 1 Nm that stands for process and holding."""
        if self.layout is None:
            return self._chain
        bodies, loads = tuple((part.link, part.body) for part in self.parts), tuple(at.load for at in self.loads)
        return Linkage(self.layout, bodies, loads, self.gravity_ms2, is_mild=self.is_mild)

    @cached_property
    def rhythms(self) -> list[Rhythm]:
        return rhythms(self.chain)

    @cached_property
    def periods(self) -> Array:
        return np.array([at.period for at in self.rhythms])

    @cached_property
    def paces(self) -> Array:
        return np.array([at.pace for at in self.rhythms])

    @cached_property
    def drawn_angles(self) -> Array:
        """A column, with a row for each axis."""
        return np.array([[axis.drawn_angle] for axis in self.axes])

    @cached_property
    def frictions_nm(self) -> Array:
        """A column, with a row for each axis."""
        return np.array([[axis.plan.friction_nm] for axis in self.axes])

    def require_few_axes(self) -> None:
        if self.layout and len(self.axes) > MAX_AXES:
            raise InputError(f"The linkage has more than the limit of {MAX_AXES} axes that bear on each other")

    def with_silent_axes_held(self) -> Mechanism:
        """Return it with the gearboxes that have neither moves nor a range standing as drawn."""
        held = (replace(at, plan=replace(at.plan, held=True)) if at.plan.is_silent else at for at in self.gearboxes)
        return replace(self, gearboxes=tuple(held))

    def moved_by(self, axis: int) -> Collection[int]:
        """Return the links whose loads an axis feels."""
        return self.chain.moved[axis] if isinstance(self.chain, Linkage) else self.chain.carried(axis)

    def displacements(self, angles: Array) -> dict[int, Array]:
        """Return by link what takes it from where it is drawn into a pose."""
        found = self.chain.displacements(angles)
        return found if isinstance(found, dict) else dict(enumerate(found))

    @cached_property
    def _chain(self) -> Chain:
        links = (
            Link(axis.parent, axis.frame, combined(part.body for part in self.parts if part.link == index))
            for index, axis in enumerate(self.gearboxes)
        )
        torques = (
            Load(index, axis.frame[:3, 3], np.zeros(3), axis.frame[:3, 2], index)
            for index, axis in enumerate(self.gearboxes)
        )
        return Chain(tuple(links), self.gravity_ms2, (*(applied.load for applied in self.loads), *torques))

    @cached_property
    def stacks(self) -> tuple[PartStack, ...]:
        """The parts on each link of a chain."""
        return tuple(map(self._stack, range(len(self.axes))))

    @cached_property
    def load_labels(self) -> list[str]:
        """One for each of the chain's loads."""
        of_axes = (f"Process {'force' if axis.plan.slides else 'torque'} of {axis.label}" for axis in self.axes)
        return [*(applied.label for applied in self.loads), *of_axes]

    def link_label(self, link: int) -> str:
        """Name a link by the axis that turns it, or else by its heaviest part."""
        links = [output.link for output in self.layout.outputs] if self.layout else range(len(self.axes))
        if link in links:
            return self.axes[links.index(link)].label
        if link == GROUND:
            return "ground"
        parts = [part for part in self.parts if part.link == link]
        return f"the link of {max(parts, key=lambda part: part.body.mass_kg).label}" if parts else "a link without mass"

    def pose_name(self, link: int, angles: Array) -> str:
        return self.positions_text({index: angles[index] for index in self.chain.coupled(link)})

    def positions_text(self, from_drawn: dict[int, float]) -> str:
        texts = {
            (axis := self.axes[at]).label: axis.plan.position_text(by + axis.drawn_angle)
            for at, by in from_drawn.items()
        }
        return ", ".join(f"{label} at {text}" for label, text in texts.items())

    def scenarios(self, timed: Collection[int] = ()) -> list[Scenario]:
        """Return every mix of the axes' segments. Loads of the `timed` axes are left on, for their moves to time."""
        choices = {index: self._alike(index) for index in range(len(self.axes)) if index not in timed}
        choices = {index: groups for index, groups in choices.items() if len(groups) > 1}
        stops = [False, True] if any(applied.emergency for applied in self.loads) else [False]
        if math.prod(map(len, choices.values())) > MAX_SCENARIOS:
            raise InputError(f"The loads that act in some segments mix in more than the limit of {MAX_SCENARIOS} ways.")
        mixes = [dict(zip(choices, mix, strict=True)) for mix in itertools.product(*choices.values())]
        return [self._scenario(segments, emergency) for emergency in stops for segments in mixes]

    def stop_scales(self, scales: Array) -> list[Array]:
        """A stop can come while an axis runs either way, so its loads' torque counts in both senses."""
        flips = np.ones((len(scales), 1))
        flips[[number for number, applied in enumerate(self.loads) if applied.emergency]] = -1
        return [scales] if (flips * scales == scales).all() else [scales, flips * scales]

    def _stack(self, link: int) -> PartStack:
        parts = [part for part in self.parts if part.link == link]
        bodies = [part.body for part in parts]
        centres_m = np.array([body.centre_m for body in bodies]).reshape(-1, 3)
        return PartStack([part.label for part in parts], centres_m, self._chain.inertias_on(link, bodies))

    def _alike(self, index: int) -> list[list[int]]:
        """Group an axis's segments by the loads that act in them."""
        groups: dict[tuple[bool, ...], list[int]] = {}
        for number, name in enumerate(self.axes[index].segment_names):
            acting = tuple(name in applied.segments for applied in self.loads if applied.axis == index)
            groups.setdefault(acting, []).append(number)
        return list(groups.values())

    def _scenario(self, segments: dict[int, list[int]], emergency: bool) -> Scenario:
        names = {index: self.axes[index].segment_names[numbers[0]] for index, numbers in segments.items()}

        def acts(applied: LinkLoad) -> bool:
            if applied.emergency:
                return emergency
            return not applied.segments or applied.axis not in names or names[applied.axis] in applied.segments

        words = [f"loads of {quoted(name)}" for name in names.values()]
        if emergency:
            words.append("emergency stop")
        scales = np.array([acts(applied) for applied in self.loads], dtype=float)[:, None]
        return Scenario("".join(f", {word}" for word in words), scales, segments, emergency)
