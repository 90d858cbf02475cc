"""The worst that each gearbox has met so far, by every measure that one of its checks goes by."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks.cross_roller import STATIC_AXIAL_FACTOR, equivalent_load_n
from cyclo_cad.checks.moment import pivot
from cyclo_cad.machine.mechanism import Axis, Machine, Scenario
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.sweep import Measure

_NOTICEABLE = 1e-9  # less than this is rounding, and the earlier state stays
_THRUST_WEIGHTS = (0.0, *np.geomspace(0.8, 14, 21))  # radial over axial limit, so close that 0.1 % is missed at most


class State(NamedTuple):
    """One instant, with all that is needed to compute it again."""

    name: str
    motion: Array  # (3, links): angles from the drawn pose, speeds, accelerations
    scales: Array  # of the chain's loads
    wrench: Array


class Instants(NamedTuple):
    motion: Array  # (3, links, instants)
    scales: Array  # (loads, instants)
    scenario: Scenario
    when: Callable[[int], str]


@dataclass
class WorstLoads:
    machine: Machine
    link: int
    worst: dict[int, tuple[float, State]] = field(default_factory=dict)  # by measure; the first is the torque
    inertia_kgm2: float = 0.0
    stop_load_nm: float = 0.0  # the torque in a stop that is not the axis's own inertia
    cycle: Cycle | None = None  # of its moves
    moment_curve: tuple[Array, Array] | None = None  # times in s, Nm without factors

    def __post_init__(self) -> None:
        self.measures = _measures(self.axis)
        self.segment_nm = np.zeros(len(self.axis.segment_names))

    @property
    def axis(self) -> Axis:
        return self.machine.axes[self.link]

    def offer(self, instants: Instants, wrenches: Array) -> None:
        for number, measure in enumerate(self.measures):
            if number == 0 and instants.scenario.emergency:
                continue  # that torque has a check of its own
            sizes = measure(wrenches)
            largest, known = float(sizes.max()), self.worst[number][0] if number in self.worst else -math.inf
            noise = _NOTICEABLE * (1 + abs(largest))
            if not largest - noise <= known:
                self.worst[number] = largest, self._state(instants, wrenches, int(np.argmax(sizes >= largest - noise)))
        if not instants.scenario.emergency:
            acting = instants.scenario.segments.get(self.link, slice(None))
            self.segment_nm[acting] = np.maximum(self.segment_nm[acting], np.abs(wrenches[TORQUE]).max())

    def _state(self, instants: Instants, wrenches: Array, at: int) -> State:
        motion = instants.motion[:, :, at].copy()
        name = f"{instants.when(at)}, {self.machine.pose_name(self.link, motion[0])}{instants.scenario.name}"
        return State(name, motion, instants.scales[:, at].copy(), wrenches[:, at].copy())

    @property
    def peak_nm(self) -> float:
        return self.worst[0][0]

    @property
    def states(self) -> list[State]:
        """The worst states, each once. The first has the largest torque."""
        found = (self.worst[number][1] for number in sorted(self.worst))
        return list({(state.motion.tobytes(), state.scales.tobytes()): state for state in found}.values())


def on_flange(axis: Axis, wrench: Array) -> Array:
    """Return a link's wrench as the flange feels it, in the gearbox's own axes.

    Where the housing turns, the link's frame is turned over about X, and the flange feels the reaction.
    """
    return np.array([-wrench[0], *wrench[1:3], -wrench[3], *wrench[4:]]) if axis.case.fixed == "flange" else wrench


def moment_nm(wrench: Array, behind_face_mm: float) -> Array:
    return np.hypot(wrench[3] - behind_face_mm / 1000 * wrench[1], wrench[4] + behind_face_mm / 1000 * wrench[0])


def bearing_depth_mm(axis: Axis) -> float:
    about = pivot(axis.operating_point)
    return about.behind_face_mm if about else 0.0


def _measures(axis: Axis) -> list[Measure]:
    def felt(measure: Measure) -> Measure:
        return lambda wrench: measure(on_flange(axis, wrench))

    bearing = [] if axis.case.output_supported else _bearing_measures(axis)
    return [lambda wrench: np.abs(wrench[TORQUE]), *map(felt, bearing)]


def _bearing_measures(axis: Axis) -> list[Measure]:
    def fact(name: str, absent: float = math.inf) -> float:
        value = axis.gearbox.facts.number(name)
        return value.value if value else absent

    def with_thrust(wrench: Array) -> Array:
        lateral = np.maximum(moment_nm(wrench, depth) / fact("moment_nm"), _radial_n(wrench) / fact("radial_n"))
        return lateral + np.maximum(wrench[2] / fact("axial_pull_n"), -wrench[2] / fact("axial_push_n"))

    def ring(wrench: Array) -> Array:
        return _radial_n(wrench) + 2000 * moment_nm(wrench, depth) / fact("bearing_diameter_mm")

    depth = bearing_depth_mm(axis)
    other_depth = depth - fact("bearing_span_mm", depth)  # of the second bearing, or else the face
    measures: list[Measure] = [
        lambda wrench: moment_nm(wrench, depth),
        lambda wrench: moment_nm(wrench, other_depth),
        _radial_n,
        lambda wrench: wrench[2],
        lambda wrench: -wrench[2],
        with_thrust,
    ]
    if axis.gearbox.facts.number("bearing_diameter_mm"):
        measures += [
            lambda w: equivalent_load_n(ring(w), w[2]),
            lambda w: ring(w) + STATIC_AXIAL_FACTOR * np.abs(w[2]),
        ]
    if table := axis.gearbox.facts.curve("output_position_factor"):
        measures += _shaft_measures(*np.array(table.value).T)
    return measures


def _shaft_measures(distances_mm: Array, factors: Array) -> list[Measure]:
    """A shaft's radial force counts by where it acts. How its thrust weighs against that depends on the speed."""

    def factor(wrench: Array) -> Array:
        at_mm = 1000 * moment_nm(wrench, 0) / np.maximum(_radial_n(wrench), 1e-6)
        return np.interp(at_mm, distances_mm, factors) * np.maximum(at_mm / distances_mm[-1], 1)

    def with_thrust(weight: float) -> Measure:
        return lambda wrench: _radial_n(wrench) * factor(wrench) + weight * np.abs(wrench[2])

    def equivalent(wrench: Array) -> Array:
        return equivalent_load_n(_radial_n(wrench), wrench[2]) * np.minimum(factor(wrench), factors[-1])

    return [equivalent, *map(with_thrust, _THRUST_WEIGHTS)]


def _radial_n(wrench: Array) -> Array:
    return np.hypot(wrench[0], wrench[1])
