"""Gearboxes that carry one another, by index and ready for the dynamics. It is derived from a Machine, never edited."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.input_loads import unconfirmed_input_end
from cyclo_cad.machine.model import TURNED_OVER, Advice, AppliedLoad, Plan
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND, Chain, Link, Load
from cyclo_cad.mechanics.mass import Body, combined

MAX_SCENARIOS = 256


@dataclass(frozen=True, eq=False)
class Axis:
    label: str
    gearbox: Gearbox
    case: LoadCase  # what is typed, with the findings
    plan: Plan
    segment_names: tuple[str, ...]  # of the moves, or else of the typed cycle
    drawn_angle: float
    parent: int
    frame: Array  # the gearbox's; turned over if the housing turns, so that angles keep their sense
    is_typed: bool = False  # the machine adds nothing to its output's loads
    is_bare: bool = False  # it adds loads alone, and no part
    input_loads: tuple[AppliedLoad, ...] = ()  # at rest, in the input's frame
    input_estimates: str = ""  # the unconfirmed dimensions that place that frame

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
    """Axis i turns link i of the chain."""

    axes: tuple[Axis, ...]
    gravity_ms2: Array
    parts: tuple[LinkPart, ...]
    loads: tuple[LinkLoad, ...]
    advice: Advice

    @cached_property
    def chain(self) -> Chain:
        """Its loads are the applied ones, then for each axis a torque of 1 Nm that stands for process and holding."""
        links = (
            Link(axis.parent, axis.frame, combined(part.body for part in self.parts if part.link == index))
            for index, axis in enumerate(self.axes)
        )
        torques = (
            Load(index, axis.frame[:3, 3], np.zeros(3), axis.frame[:3, 2], index)
            for index, axis in enumerate(self.axes)
        )
        return Chain(tuple(links), self.gravity_ms2, (*(applied.load for applied in self.loads), *torques))

    @cached_property
    def stacks(self) -> tuple[PartStack, ...]:
        """The parts on each link."""
        return tuple(map(self._stack, range(len(self.axes))))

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
        return PartStack([part.label for part in parts], centres_m, self.chain.inertias_on(link, bodies))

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

        words = [*(f"loads of {quoted(name)}" for name in names.values()), *["emergency stop"][:emergency]]
        scales = np.array([acts(applied) for applied in self.loads], dtype=float)[:, None]
        return Scenario("".join(f", {word}" for word in words), scales, segments, emergency)


def mechanism_of(burdens: Sequence[Burden]) -> Mechanism:
    """`burdens` are those of one family of drives, each after its carrier's."""
    topology = burdens[0].topology
    links = {GROUND: GROUND} | {burden.index: link for link, burden in enumerate(burdens)}
    parts = (
        LinkPart(part.label, link, part.body)
        for link, burden in enumerate(burdens)
        for part in topology.riders[burden.index]
        if part.body and part.body.mass_kg and not part.excluded
    )
    loads = (_link_load(load, topology, links) for load in burdens[0].loads)
    pulleys = (at for burden in burdens for at in _masses_on_input(burden, links))
    axes = (_axis(burden, links[topology.parents[burden.index]]) for burden in burdens)
    return Mechanism(
        tuple(axes), topology.machine.gravity_ms2, tuple(parts), (*loads, *pulleys), topology.machine.advice
    )


def _link_load(load: AppliedLoad, topology: Topology, links: dict[int, int]) -> LinkLoad:
    link, holder = topology.seat_of(load)
    vectors = Load(
        links[link], load.point_m, load.force_n, load.couple_nm, links[holder], load.mass_kg, load.inertia_kgm2
    )
    index = topology.indices[load.drive]
    return LinkLoad(load.label, vectors, links[index], topology.drives[index].timing(load), load.emergency)


def _masses_on_input(burden: Burden, links: dict[int, int]) -> Iterator[LinkLoad]:
    """A pulley rides where the housing does."""
    drive, none = burden.drive, np.zeros(3)
    for load in (load for load in burden.input_loads if load.mass_kg):
        if (holder := burden.topology.owner(drive.housing)) is not None and holder != GROUND:
            weight = Load(links[holder], load.point_m, none, none, GROUND, load.mass_kg)
            yield LinkLoad(load.label, weight, links[burden.index], drive.timing(load), load.emergency)


def _axis(burden: Burden, parent: int) -> Axis:
    drive, gravity, case = burden.drive, burden.topology.machine.gravity_ms2, _case(burden)
    idles = case.cycle and not OperatingPoint(drive.gearbox, case).motion
    plan = replace(drive.plan, held=True) if idles and drive.plan.is_silent else drive.plan
    frame = drive.frame @ TURNED_OVER if case.fixed == "flange" else drive.frame
    on_input = (replace(at.at_rest(gravity, drive.input_frame), segments=drive.timing(at)) for at in burden.input_loads)
    names, angle = drive.segment_names, drive.drawn_angle
    return Axis(
        drive.label,
        drive.gearbox,
        case,
        plan,
        names,
        angle,
        parent,
        frame,
        burden.is_typed,
        burden.is_bare,
        tuple(on_input),
        unconfirmed_input_end(drive.envelope) if burden.input_loads else "",
    )


def _case(burden: Burden) -> LoadCase:
    drive, machine = burden.drive, burden.topology.machine
    stated = (finding for finding in machine.findings if drive.name in finding.drives or not finding.drives)
    findings = [*burden.findings(), *stated]

    def said(kind: str, *typed: str) -> tuple[str, ...]:
        return (*typed, *(finding.text for finding in findings if finding.kind == kind))

    down = machine.gravity_ms2 @ drive.frame[:3, :3]
    x, y, z = (down / (np.linalg.norm(down) or 1)).tolist()
    case, recording = drive.case, drive.plan.recording
    return replace(
        case,
        name=drive.label,
        fixed="flange" if burden.topology.housing_turns(burden.index) else "housing",
        gravity=(x, y, z) if down.any() else None,
        open_items=said("open", *drive.open_items),
        masses_left_out=said("mass left out", *case.masses_left_out),
        notes=said("note", *case.notes, *(recording.notes if recording else ())),
        warnings=said("warning", *case.warnings, *(recording.warnings if recording else ())),
    )
