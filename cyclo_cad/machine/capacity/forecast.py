"""Forecasts each gearbox's gauges for many payloads at once, from its loads at fixed instants.

A gauge is taken to be proportional to one size of the loads, with the factor that it has in a real check. That is exact
for most, and only a guide for the rest, so a forecast never decides anything.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.checks.load_states import NOISE
from cyclo_cad.checks.result import Check
from cyclo_cad.machine.capacity.deflections import Deflections
from cyclo_cad.machine.capacity.instants import Instants, at_rest, in_moves
from cyclo_cad.machine.capacity.judge import Judge, axis_key
from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.capacity.peaks import Peaks
from cyclo_cad.machine.capacity.stop_loads import StopLoads
from cyclo_cad.machine.capacity.superposition import COPIES, Superposition, summed
from cyclo_cad.machine.capacity.trials import DEFLECTED, LEVER, Gauge, Trial
from cyclo_cad.machine.contributions import sources_in
from cyclo_cad.machine.stops import has_stop
from cyclo_cad.machine.worst_loads import State, WorstLoads
from cyclo_cad.mechanics.arrays import Array, Indices, motionless
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.search import first_largest
from cyclo_cad.progress import each

# Among `WorstLoads.measures`.
_BY_QUANTITY = {"torque": (0,), "stop torque": (0,), "moment": (1, 2), "radial": (3,), "axial": (4, 5)}
_BY_CHECK = {"output_combined": (6,), "life": (7,), "bearing_life": (7,), "static_safety": (8,)}
_OF_LEVER = (0, 1, 2, 6)  # whose worst poses change with the offset
_ON_A_SHAFT = -22  # the radial force by where it acts
_AT_ONCE = 32  # payloads, whose loads stay in the cache
_MOTOR = {"motor_rms_torque": "mean torque", "motor_peak_torque": "torque"}


class Size(NamedTuple):
    """What a gauge goes with."""

    kind: Literal["running", "stop", "mean", "lever", "peaks", "held"]
    measures: tuple[int, ...] = (0,)
    peaks: Peaks | None = None


@dataclass(eq=False)
class AxisForecast:
    worst: WorstLoads
    loads: Superposition
    cycle: Instants | None  # by variant, repeat and sample
    cycle_wrenches: Array  # (6, instants, 1 + COPIES), as all below
    stops: StopLoads | None
    resting: Instants | None = None
    running: Array = field(init=False)  # in the cycle, then at rest

    def __post_init__(self) -> None:
        self.running = self.cycle_wrenches

    def rest_in(self, resting: Instants | None) -> None:
        if resting:
            self.resting, wrenches = resting, self.loads.wrenches(resting.motion, resting.scales)[self.worst.link]
            self.running = np.concatenate([self.cycle_wrenches, wrenches], axis=1)
            self.__dict__.pop("_sources", None)

    def wrenches(self, payloads: Array) -> Array:
        """Return those in the cycle and at rest: (6, instants, payloads)."""
        return summed(self.running, self.loads.weights(payloads))

    def sizes(self, sizes: Collection[Size], payloads: Array) -> dict[Size, Array]:
        weights, kinds = self.loads.weights(payloads), {size.kind for size in sizes}
        wrenches = {"running": summed(self.running, weights)}
        if self.stops and "stop" in kinds:
            wrenches["stop"] = self.stops.wrenches(self.worst.link, payloads)
        if "held" in kinds:
            wrenches["held"] = summed(self._held, weights)
        measured: dict[tuple[str, int], Array] = {}

        def measure(kind: str, number: int) -> Array:
            if (kind, number) not in measured:
                measured[kind, number] = self.worst.measures[number](wrenches[kind])
            return measured[kind, number]

        found = {}
        for size in sizes:
            if size.kind == "mean":
                found[size] = self._mean_nm(measure("running", 0))
            elif size.peaks and self.cycle:
                found[size] = size.peaks.shares(wrenches["running"][TORQUE, : self.cycle.shape[2]])
            elif size.kind == "lever":
                states = [first_largest(measure("running", at).T) for at in range(len(self.worst.measures))]
                found[size] = self._longest_lever_mm(np.array(states), weights, payloads)
            else:
                found[size] = np.max([measure(size.kind, at).max(axis=0, initial=0) for at in size.measures], axis=0)
        return found

    def size_for(self, name: str, check: Check | None) -> Size | None:
        if name == LEVER:
            return Size("lever", _OF_LEVER) if isinstance(self.worst.mechanism.chain, Chain) else None
        if check is None:
            return Size("held" if self.stops and self.cycle else "running")
        if self.worst.cycle and (peaks := Peaks.of(check)):
            return Size("peaks", peaks=peaks)
        quantity = _MOTOR.get(check.id, check.quantity) if check.side == "output" else "torque"
        if quantity == "mean torque" or (check.id == "life" and quantity is None):
            return Size("mean") if self.cycle and self.worst.cycle else Size("running")
        is_on_shaft = self.worst.axis.operating_point.method("output_bearing") == "shaft"
        measures = _BY_CHECK.get(check.id) or _BY_QUANTITY.get(quantity or "")
        if is_on_shaft and measures in ((3,), (6,)):
            measures = (len(self.worst.measures) + _ON_A_SHAFT,)
        if not measures or not 0 <= max(measures) < len(self.worst.measures):
            return None
        is_stop = (quantity == "stop torque" or check.stop_state is not None) and self.stops
        return Size("stop" if is_stop else "running", measures)

    def _mean_nm(self, torques_nm: Array) -> Array:
        assert self.cycle
        exponent = self.worst.axis.gearbox.facts.number("load_exponent")
        power, (variants, repeats, count) = exponent.value if exponent else 3.0, self.cycle.shape
        travels = self.cycle.durations_s[:count] * np.abs(self.cycle.motion[1, self.worst.link, :count])
        in_cycle = torques_nm[: variants * repeats * count].reshape(variants, repeats, count, -1).max(axis=0)
        return np.asarray((travels[travels > 0] @ in_cycle[:, travels > 0] ** power).max(axis=0) ** (1 / power))

    def _longest_lever_mm(self, states: Indices, weights: Array, payloads: Array) -> Array:
        """As `shaft_loads_in` has it: the mean of the distances, each weighted by its radial force."""
        others_n, others_nmm, to_distance_mm = (rows[states] for rows in self._sources)
        wrenches = self.running[:2, states] * np.vstack([np.ones(weights.shape[1]), weights]).T
        own_n, whole_n = np.hypot(*wrenches[..., 1:].sum(axis=-1)), np.hypot(*wrenches.sum(axis=-1))
        own_mm = (to_distance_mm * np.vstack([payloads[1:], np.ones(payloads.shape[1])]).T).sum(axis=-1)
        distances_mm = (others_nmm + own_n * own_mm) / np.maximum(others_n + own_n, NOISE)
        levers_mm = np.abs(distances_mm + bearing_depth_mm(self.worst.axis.operating_point))
        return np.asarray(levers_mm.max(axis=0, initial=0, where=whole_n > NOISE))

    @cached_property
    def _held(self) -> Array:
        """The wrenches at rest in the poses of the moves, which a brake must hold."""
        assert self.cycle
        still = motionless(self.cycle.motion[0])
        return np.asarray(self.loads.wrenches(still, self.cycle.scales)[self.worst.link])

    @cached_property
    def _sources(self) -> tuple[Array, Array, Array]:
        """By instant: the other radial forces, those times their distances, and what gives the payload's distance."""
        motion, scales = (
            np.concatenate(rows, axis=-1)
            for rows in zip(*(at[:2] for at in (self.cycle, self.resting) if at), strict=True)
        )
        mechanism, link, none = self.loads.with_copies, self.worst.link, np.zeros(6)
        scales, chain = self.loads.scales(scales, np.zeros((COPIES, 1))), mechanism.chain
        states = [State("", motion[:, :, at], scales[:, at], none) for at in range(scales.shape[1])]
        radial_n, distances_mm, _ = sources_in(states, mechanism, link)
        assert isinstance(chain, Chain) and self.loads.link is not None
        moved = chain.displacements(motion[0])
        to_link = chain.to_links[link] @ np.linalg.inv(moved[link]) @ moved[self.loads.link] @ self.loads.flange
        sense = -1000 if self.worst.axis.case.fixed == "flange" else 1000
        return radial_n.sum(axis=0), (radial_n * distances_mm).sum(axis=0), sense * to_link[:, 2]


class Forecast:
    """`sample` is a trial with the payload off the flange's axis, and `payload` says where."""

    def __init__(self, judge: Judge, carried: Carried, sample: Trial, payload: Array) -> None:
        self.judge, self.sample = judge, sample
        self.axes = dict(_axis_forecasts(judge, carried, sample))
        self.sizes: dict[Gauge, Size] = {}
        self.factors: dict[Gauge, float] = {}
        for gauge in (gauge for gauge in sample.gauges if gauge[0] in self.axes):
            if size := self.axes[gauge[0]].size_for(gauge[1], sample.checks.get(gauge)):
                self.sizes[gauge], self.factors[gauge] = size, 1.0
        self.deflections = Deflections(carried, sample.result.machine) if DEFLECTED in sample.gauges else None
        if self.deflections:
            self.deflections.learn(payload[:, None])
            self.factors[DEFLECTED] = 1.0
        for gauge, (found,) in self.gauges(payload[:, None]).items():
            is_peaks = gauge in self.sizes and self.sizes[gauge].kind == "peaks"
            self.factors[gauge] = sample.gauges[gauge] / found if found > NOISE else float(is_peaks)

    def gauges(self, payloads: Array, wanted: Collection[Gauge] | None = None) -> dict[Gauge, Array]:
        sizes = {gauge: size for gauge, size in self.sizes.items() if wanted is None or gauge in wanted}
        found = {gauge: np.empty(payloads.shape[1]) for gauge in sizes}
        for first in each(range(0, payloads.shape[1], _AT_ONCE)):
            for index in dict.fromkeys(index for index, _ in sizes):
                own, taken = {at: size for at, size in sizes.items() if at[0] == index}, slice(first, first + _AT_ONCE)
                part = self.axes[index].sizes(set(own.values()), payloads[:, taken])
                for gauge, size in own.items():
                    found[gauge][taken] = self.factors[gauge] * part[size]
        if self.deflections and (wanted is None or DEFLECTED in wanted):
            found[DEFLECTED] = self.factors[DEFLECTED] * self.deflections.shares(payloads)
        return found


def _axis_forecasts(judge: Judge, carried: Carried, sample: Trial) -> Iterator[tuple[int, AxisForecast]]:
    """Yield those of the gearboxes that feel the payload."""
    tried, worsts = Carried(sample.result.machine, carried.payload), [at.loads.worst for at in sample.result.axes]
    for mechanism in dict.fromkeys(worst.mechanism for worst in worsts):
        loads = Superposition(mechanism, tried, carried.flange[0])
        own = {at: worst for at, worst in enumerate(worsts) if worst.mechanism is mechanism and worst.states}
        own = {at: worst for at, worst in own.items() if loads.link in mechanism.moved_by(worst.link)}
        if not own:
            continue
        stops, in_cycle = None, np.zeros((len(mechanism.axes), 6, 0, 1 + COPIES))
        if cycle := in_moves(mechanism):
            in_cycle = loads.wrenches(cycle.motion, cycle.scales)
            in_cycle[:, TORQUE, :, 0] -= cycle.friction_nm
            stops = StopLoads(loads, list(own.values())) if any(has_stop(at.case) for at in mechanism.axes) else None
        for index, worst in own.items():
            axis = AxisForecast(worst, loads, cycle, in_cycle[worst.link], stops)
            axis.rest_in(at_rest(worst, judge.sought.get(axis_key(worst))))
            yield index, axis
