"""The worst instants of an emergency stop that each gearbox has met so far, and the states that its case keeps."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.shaft_loads import LOAD_NOISE, without_noise
from cyclo_cad.cases.stop_states import StopState
from cyclo_cad.machine.contributions import shaft_loads_in
from cyclo_cad.machine.mechanism import Mechanism, Mover
from cyclo_cad.machine.stated_torques import with_torque
from cyclo_cad.machine.worst_loads import NOTICEABLE, State, WorstLoads, on_flange
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.sampling import RPM
from cyclo_cad.mechanics.search import first_largest
from cyclo_cad.mechanics.stopping import Stop, Stopper, Stopping
from cyclo_cad.mechanics.systems import lossless

_OTHER_RATIOS = (0.3, 0.6, 1.7, 3.5)  # times its own: their worst instants are kept too, for choosing a gearbox

Naming = Callable[[int], tuple[str, str]]  # an instant, to the words before its pose and after it


def computed_stop(mechanism: Mechanism) -> Stop:
    """Return the stop of the axes that say what stops them."""
    return Stop(lossless(mechanism.chain), tuple(map(_stopper, mechanism.axes)), mechanism.paces)


def typed_stop(mechanism: Mechanism) -> Stop | None:
    """Return the stop in which each typed stop torque slows its axis's parts, if any is typed."""
    torques_nm = [abs(axis.case.emergency_stop_torque_nm or 0.0) for axis in mechanism.axes]
    stoppers = (
        Stopper(slowing_nm=torque_nm, least_load_kgm2=computed.least_load_kgm2) if torque_nm else computed
        for torque_nm, computed in zip(torques_nm, map(_stopper, mechanism.axes), strict=True)
    )
    return Stop(lossless(mechanism.chain), tuple(stoppers), mechanism.paces) if any(torques_nm) else None


def _stopper(axis: Mover) -> Stopper:
    case, point = axis.case, axis.geared
    stop, idle = case.emergency_stop, Stopper(least_load_kgm2=case.load_inertia_kgm2 or 0.0)
    if stop and stop.time_s:
        return idle._replace(time_s=stop.time_s)
    if not (stop and point and (motor := case.stopping_motor) and motor.inertia_kgm2):
        return idle
    ratio, rotor_kgm2 = point.ratio.number, motor.inertia_kgm2 + (point.input_inertia_kgm2 or 0.0)
    return idle._replace(brake_nm=ratio * stop.motor_torque_nm(motor), rotor_kgm2=ratio**2 * rotor_kgm2)


class _Kept(NamedTuple):
    size: float
    state: State
    own: Array  # what 1 rad/s2 of the axis adds to the wrench
    stopper: Stopper


@dataclass
class WorstStops:
    worst: WorstLoads
    torque: dict[int, _Kept] = field(default_factory=dict)  # by measure; the first is with its own ratio
    bearing: dict[int, _Kept] = field(default_factory=dict)
    holding_nm: float = 0.0  # the most that it must hold at rest, where a stop begins or passes
    ended: bool = True  # false if a stop was too long to follow to its end

    def sizes(self, stopping: Stopping) -> Array:
        """Return the torque and then each measure of the bearing: (measures, instants)."""
        return np.array([measure(stopping.wrenches[self.worst.link]) for measure in self.worst.measures])

    def offer_torque(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        link = self.worst.link
        loads_nm = np.abs(self._without_own(stopping)[TORQUE])
        sizes = [np.abs(wrenches[TORQUE]) for wrenches in self._by_ratio(stop, stopping)]
        self._keep(self.torque, np.array([*sizes, loads_nm]), stop, stopping, naming)
        if loads_nm.max() > self.worst.stop_load_nm:
            at = int(first_largest(loads_nm))
            state = self._state(stopping, at, naming)
            state.motion[2, link] = 0  # a typed stop torque stands for that
            self.worst.stop_load_nm, self.worst.stop_state = float(loads_nm.max()), state

    def offer_bearing(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        if measures := self.worst.measures[1:]:
            own, *others = self._by_ratio(stop, stopping)
            sizes = [*(measure(own) for measure in measures), *map(measures[0], others)]
            self._keep(self.bearing, np.array(sizes), stop, stopping, naming)

    def torque_states(self, added_nm: float) -> tuple[tuple[State, ...], tuple[StopState, ...]]:
        """`added_nm` is a typed load torque, which drives the load on whichever way it turns."""
        instants = {self._stop_state(kept)[0]: kept.state for kept in _each_once(self.torque)}
        driven = {replace(at, load_torque_nm=at.load_torque_nm + added_nm): state for at, state in instants.items()}
        both = driven | instants
        return tuple(both.values()), tuple(both)

    def bearing_states(self, added_nm: float) -> tuple[tuple[State, ...], tuple[StopState, ...]]:
        found, worst = _each_once(self.bearing), self.worst
        system = lossless(worst.mechanism.chain)
        found += [kept._replace(state=at) for kept in found for at in with_torque(worst, system, kept.state, added_nm)]
        states = tuple(kept.state for kept in found)
        distances_mm = shaft_loads_in(states, worst.mechanism, worst.link).distance_mm if states else ()
        return states, tuple(map(self._bearing_state, found, distances_mm))

    def _bearing_state(self, kept: _Kept, distance_mm: float) -> StopState:
        state, direction = self._stop_state(kept)
        own = kept.own if kept.stopper.brake_nm or kept.stopper.time_s else np.zeros(6)  # else no check works it out
        wrenches = np.column_stack([kept.state.wrench - kept.state.motion[2, self.worst.link] * own, -direction * own])
        wrenches = without_noise(LOAD_NOISE * np.abs(wrenches).max(), on_flange(self.worst.axis, wrenches))
        steady, slowing = map(tuple, wrenches[:TORQUE].T.tolist())
        return replace(state, distance_mm=float(distance_mm), wrench=steady, slowing_wrench=slowing)

    def _stop_state(self, kept: _Kept) -> tuple[StopState, float]:
        """Return the figures that decide the axis's deceleration, and the way that it turns or is pressed to."""
        _, speed, acceleration = kept.state.motion[:, self.worst.link].tolist()
        load_nm = float(kept.state.wrench[TORQUE] - acceleration * kept.own[TORQUE])
        direction = math.copysign(1, speed or load_nm)
        speed = acceleration * kept.stopper.time_s if kept.stopper.time_s else speed
        inertia_kgm2 = abs(float(kept.own[TORQUE]))
        return StopState(kept.state.name, inertia_kgm2, direction * load_nm, abs(speed) * RPM), direction

    def _without_own(self, stopping: Stopping) -> Array:
        link = self.worst.link
        return stopping.wrenches[link] - stopping.motion[2, link] * stopping.own[link]

    def _by_ratio(self, stop: Stop, stopping: Stopping) -> Iterator[Array]:
        """Yield the wrenches, and for a brake what they would be with other ratios while all else stays."""
        link = self.worst.link
        yield stopping.wrenches[link]
        if not (stopper := stop.stoppers[link]).brake_nm:
            return
        steady, own, directions = self._without_own(stopping), stopping.own[link], np.sign(stopping.motion[1, link])
        for times in _OTHER_RATIOS:
            brake_nm = times * stopper.brake_nm
            braking_nm = np.where(directions == 0, steady[TORQUE].clip(-brake_nm, brake_nm), directions * brake_nm)
            yield steady + own * (steady[TORQUE] - braking_nm) / (times**2 * stopper.rotor_kgm2 - own[TORQUE])

    def _keep(self, kept: dict[int, _Kept], sizes: Array, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        link = self.worst.link
        for number, at in enumerate(first_largest(sizes).tolist()):
            size = float(sizes[number, at])
            if number not in kept or size > kept[number].size + NOTICEABLE * (1 + abs(size)):
                own = stopping.own[link, :, at].copy()
                kept[number] = _Kept(size, self._state(stopping, at, naming), own, stop.stoppers[link])

    def _state(self, stopping: Stopping, at: int, naming: Naming) -> State:
        link, motion, (when, loads) = self.worst.link, stopping.motion[:, :, at].copy(), naming(at)
        name = f"{when}, {self.worst.mechanism.pose_name(link, motion[0])}{loads}"
        scales, wrench = stopping.scales[:, at].copy(), stopping.wrenches[link, :, at].copy()
        return State(name, motion, scales, wrench, float(stopping.friction_nm[link, at]), in_stop=True)


def _each_once(kept: dict[int, _Kept]) -> list[_Kept]:
    return list({one.state.key: one for one in kept.values()}.values())
