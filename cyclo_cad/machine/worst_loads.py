"""The worst that each gearbox has met so far, by every measure that one of its checks goes by."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks.load_measures import bearing_measures
from cyclo_cad.machine.mechanism import Axis, Mechanism, Scenario
from cyclo_cad.machine.supports import UNCHECKED
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.landscape import Measure, wrapped
from cyclo_cad.mechanics.search import first_largest

NOTICEABLE = 1e-9  # less than this is rounding, and the earlier state stays


class State(NamedTuple):
    """One instant, with all that is needed to compute it again."""

    name: str
    motion: Array  # (3, links): angles from the drawn pose, speeds, accelerations
    scales: Array  # of the chain's loads
    wrench: Array
    friction_nm: float = 0.0  # what the axis must give for its own; it is in the wrench
    in_stop: bool = False  # then stages have no losses

    @property
    def key(self) -> tuple[bytes, bytes]:
        """Equal for the same instant, whichever measure found it."""
        return self.motion.tobytes(), self.scales.tobytes()


class Instants(NamedTuple):
    motion: Array  # (3, links, instants)
    scales: Array  # (loads, instants)
    scenario: Scenario
    when: Callable[[int], str]
    friction_nm: Array | None = None  # (links, instants)


@dataclass
class WorstLoads:
    mechanism: Mechanism
    link: int
    worst: dict[int, tuple[float, State]] = field(default_factory=dict)  # by measure; the first is the torque
    inertia_kgm2: float = 0.0
    at_rest_nm: float = 0.0  # the largest torque in the ranges, the loads of a stop included
    stop_load_nm: float = 0.0  # the torque in a stop that is not the axis's own inertia
    stop_state: State | None = None  # where the stop's torque is largest
    stop_torque_states: tuple[State, ...] = ()  # one for each of the case's
    stop_bearing_states: tuple[State, ...] = ()  # likewise
    cycle: Cycle | None = None  # of its moves
    moment_curve: tuple[Array, Array] | None = None  # times in s, Nm without factors

    def __post_init__(self) -> None:
        self.segment_nm = np.zeros(len(self.axis.segment_names))
        self.unchecked = np.zeros(len(UNCHECKED))  # what an outside bearing is said to take

    @property
    def axis(self) -> Axis:
        return self.mechanism.gearboxes[self.link]

    @cached_property
    def measures(self) -> list[Measure]:
        def felt(measure: Measure) -> Measure:
            return lambda wrench: measure(on_flange(self.axis, wrench))

        bearing = [] if self.axis.case.output_supported else bearing_measures(self.axis.operating_point)
        return [torque_size, *(wrapped(measure, felt) for measure in bearing)]

    @property
    def sought(self) -> list[Measure]:
        """What a search of the poses makes largest."""
        return [*self.measures, *UNCHECKED.values()] if self.axis.case.output_supported else self.measures

    def offer_stop(self, instants: Instants, wrenches: Array) -> None:
        """Take a pose at rest, from which the axis may have to be stopped."""
        sizes = torque_size(wrenches)
        self.at_rest_nm = max(self.at_rest_nm, float(sizes.max()))
        if sizes.max() > self.stop_load_nm:
            self.stop_load_nm = float(sizes.max())
            self.stop_state = self._state(instants, wrenches, int(first_largest(sizes)))

    def offer(self, instants: Instants, wrenches: Array, only_bearing: bool = False) -> None:
        for number, measure in enumerate(self.measures):
            if number == 0 and (only_bearing or instants.scenario.emergency):
                continue  # that torque has a check of its own
            sizes = measure(wrenches)
            largest, known = float(sizes.max()), self.worst[number][0] if number in self.worst else -math.inf
            if not largest - NOTICEABLE * (1 + abs(largest)) <= known:
                self.worst[number] = largest, self._state(instants, wrenches, int(first_largest(sizes)))
        if self.axis.case.output_supported:
            self.unchecked = np.maximum(self.unchecked, [size(wrenches).max() for size in UNCHECKED.values()])
        if not (only_bearing or instants.scenario.emergency):
            acting = instants.scenario.segments.get(self.link, slice(None))
            self.segment_nm[acting] = np.maximum(self.segment_nm[acting], np.abs(wrenches[TORQUE]).max())

    def offer_to_bearing(self, state: State) -> None:
        for number, measure in enumerate(self.measures[1:], 1):
            if (size := float(measure(state.wrench[:, None])[0])) > self.worst[number][0]:
                self.worst[number] = size, state

    def _state(self, instants: Instants, wrenches: Array, at: int) -> State:
        motion = instants.motion[:, :, at].copy()
        name = f"{instants.when(at)}, {self.mechanism.pose_name(self.link, motion[0])}{instants.scenario.name}"
        friction_nm = 0.0 if instants.friction_nm is None else float(instants.friction_nm[self.link, at])
        return State(name, motion, instants.scales[:, at].copy(), wrenches[:, at].copy(), friction_nm)

    def added_nm(self, typed: Cycle) -> Array:
        """Return what masses and loads add to the torque of each step of a typed cycle."""
        steps = len(typed.torques_nm)
        return self.segment_nm if len(self.segment_nm) == steps else np.full(steps, self.peak_nm)

    @property
    def peak_nm(self) -> float:
        return self.worst[0][0]

    @property
    def states(self) -> list[State]:
        """The worst states, each once. The first has the largest torque."""
        found = (self.worst[number][1] for number in sorted(self.worst))
        return list({state.key: state for state in found}.values())


def torque_size(wrench: Array) -> Array:
    return np.abs(wrench[TORQUE])


def on_flange(axis: Axis, wrench: Array) -> Array:
    """Return a link's wrench as the flange feels it, in the gearbox's own axes.

    Where the housing turns, the link's frame is turned over about X, and the flange feels the reaction.
    """
    return np.array([-wrench[0], *wrench[1:3], -wrench[3], *wrench[4:]]) if axis.case.fixed == "flange" else wrench
