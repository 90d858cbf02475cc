"""The instants that decide a gearbox's checks, each with the items whose sum is its load."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from cyclo_cad.checks.result import Check
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad.machine.free_body import FreeBody, Item, about_axis, inertia_of
from cyclo_cad.machine.stops import typed_load_nm
from cyclo_cad.machine.worst_loads import State, on_flange
from cyclo_cad.mechanics.arrays import Array

Use = Literal["running", "input", "stop bearing", "stop torque"]

_MOST_SEGMENTS = 40


class AxisMotion(NamedTuple):
    label: str
    slides: bool
    motion: Array  # from the drawn pose, speed and acceleration


class GoverningState(NamedTuple):
    name: str
    use: Use
    checks: list[Check]  # those that it decides
    held: list[Item]
    moved: list[Item] | None = None  # where a stage or a loop passes torque to the axis
    axes: tuple[AxisMotion, ...] = ()
    gravity_ms2: Array | None = None
    housing_turns: bool = False  # then the flange holds the opposite of the sum
    factor: float = 1.0  # a stop's allowance for the simulation
    typed_nm: float = 0.0  # a torque that drives the load on in a stop, beside the items


class AddedTorque(NamedTuple):
    """A torque that is typed on an axis, and what the machine adds to it."""

    label: str
    typed_nm: float
    added_nm: float


def added_torques(loads: AxisLoads) -> Iterator[AddedTorque]:
    worst = loads.worst
    if not worst.states:
        return
    typed, names = worst.axis.case, worst.axis.segment_names
    if typed.cycle and not worst.cycle:
        typed_nm = np.abs(typed.cycle.output_torques_nm(worst.axis.operating_point.ratio.number))
        added_nm = worst.added_nm(typed.cycle)
        if len(names) == len(typed_nm) <= _MOST_SEGMENTS:
            yield from map(AddedTorque, names, typed_nm, added_nm)
        else:
            at = int((typed_nm + added_nm).argmax())
            yield AddedTorque(f"Step {at + 1} of the cycle, which has the most", typed_nm[at], added_nm[at])
    if typed.peak_torque_nm:
        yield AddedTorque("Peak torque", abs(typed.peak_torque_nm), worst.peak_nm)
    if typed.emergency_stop_torque_nm:
        yield AddedTorque("Emergency stop torque", abs(typed.emergency_stop_torque_nm), worst.stop_load_nm)


def governing_states(loads: AxisLoads) -> list[GoverningState]:
    """Return them in the order of the checks, so the governing one's is first."""
    found: dict[Hashable, GoverningState] = {}
    for check in (check for check in loads.result.checks if check.demand):
        if check.side == "input" and check.state is not None and loads.on_input:
            found.setdefault(check.state, _on_input(loads, check.state)).checks.append(check)
        elif instant := _instant(loads, check):
            use, state = instant
            if (key := (use, state.key)) not in found:
                found[key] = _on_output(loads, use, state, check)
            found[key].checks.append(check)
    return list(found.values())


def _instant(loads: AxisLoads, check: Check) -> tuple[Use, State] | None:
    if check.quantity == "stop torque":
        state = _stop_torque_state(loads, check)
        if state and state.in_stop:  # the check adds the axis's own deceleration
            return "stop torque", _with_acceleration(state, loads.worst.link, 0.0)
        return ("stop torque", state) if state else None
    if not (state := loads.state_of(check)):
        return None
    if check.stop_state is None:
        return "running", state
    states = loads.case.stop_states
    if not (states and any(states.bearing[check.stop_state].slowing_wrench)):
        return "stop bearing", state
    link, rate = loads.worst.link, _terms(check).get("α", 0.0)
    direction = state.motion[1, link] or _pressing_nm(loads, state)
    return "stop bearing", _with_acceleration(state, link, -math.copysign(1, direction) * rate)


def _stop_torque_state(loads: AxisLoads, check: Check) -> State | None:
    """A simulated stop keeps several instants. The check names its own by inertia and torque."""
    terms, states = _terms(check), loads.case.stop_states
    for kept, state in zip(states.torque if states else (), loads.worst.stop_torque_states, strict=False):
        if (kept.inertia_kgm2, kept.load_torque_nm) == (terms.get("JL"), terms.get("TL")):
            return state
    return loads.worst.stop_state if loads.worst.states else None


def _terms(check: Check) -> dict[str, float]:
    return {term.symbol: term.value for term in check.terms if not isinstance(term.value, str)}


def _with_acceleration(state: State, link: int, acceleration: float) -> State:
    motion = state.motion.copy()
    motion[2, link] = acceleration
    return state._replace(motion=motion)


def _pressing_nm(loads: AxisLoads, state: State) -> float:
    """Return the torque on an axis that has come to rest, in its own sense."""
    body = FreeBody(loads.worst.mechanism, loads.worst.link, _with_acceleration(state, loads.worst.link, 0.0))
    return body.sense * sum(item.torque_nm for item in body.moved)


def _on_output(loads: AxisLoads, use: Use, state: State, check: Check) -> GoverningState:
    mechanism, link, stop = loads.worst.mechanism, loads.worst.link, loads.case.stop_states
    body = FreeBody(mechanism, link, state)
    held = body.held if use == "stop torque" else [*body.held, *body.allowance(_worst(loads, state, check))]
    typed = list(_typed_inertia(loads, body, state)) if state.in_stop else []
    axes = (
        AxisMotion(mechanism.axes[at].label, mechanism.axes[at].plan.slides, state.motion[:, at])
        for at in mechanism.chain.coupled(link)
    )
    return GoverningState(
        state.name,
        use,
        [],
        [*held, *typed],
        [*body.moved, *typed] if body.is_linked else None,
        tuple(axes),
        body.gravity_ms2,
        body.sense < 0,
        stop.allowance if stop and use == "stop bearing" else 1.0,
        typed_load_nm(loads.worst.axis) if use == "stop torque" and "TL" in _terms(check) else 0.0,
    )


def _worst(loads: AxisLoads, state: State, check: Check) -> Array:
    """Return the wrench that the check takes, in the link's frame. That of a stop has the check's own deceleration."""
    if check.stop_state is None or not (stop := loads.case.stop_states):
        return state.wrench
    kept = stop.bearing[check.stop_state]
    felt = np.array(kept.wrench) + _terms(check).get("α", 0.0) * np.array(kept.slowing_wrench)
    return on_flange(loads.worst.axis, np.append(felt, 0.0))


def _typed_inertia(loads: AxisLoads, body: FreeBody, state: State) -> Iterator[Item]:
    """In a stop, a typed load inertia counts where the parts have less."""
    if (more_kgm2 := (loads.worst.axis.case.load_inertia_kgm2 or 0.0) - inertia_of(body.moved)) > 0:
        torque_nm = -more_kgm2 * body.sense * state.motion[2, loads.worst.link]
        yield about_axis("The typed load inertia, beyond that of the parts", torque_nm, more_kgm2)


def _on_input(loads: AxisLoads, row: int) -> GoverningState:
    on_input = loads.on_input
    assert on_input
    acting = (load for load, acts in zip(on_input.loads, on_input.acting[row], strict=True) if acts)
    items = [Item(load.caption, load.point_m, load.force_n, load.couple_nm) for load in acting]
    return GoverningState(on_input.names[row], "input", [], items)
