"""Puts a machine's emergency stop into the load case of each gearbox."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.stop_states import StopState, StopStates
from cyclo_cad.errors import quoted
from cyclo_cad.machine.mechanism import Axis, Mover
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.stops_in_moves import StopsInMoves
from cyclo_cad.machine.typed_cycle import top_speed
from cyclo_cad.machine.typed_motion import TypedMotion
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.machine.worst_stops import WorstStops
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number

# With several axes, the worst can lie between two starts or two steps. Brakes make the loads jump there.
_BRAKED_ALLOWANCE, _TIMED_ALLOWANCE = 1.05, 1.01


def has_stop(case: LoadCase) -> bool:
    return bool(case.emergency_stop) or case.emergency_stop_torque_nm is not None


def is_braked(case: LoadCase) -> bool:
    return bool(case.emergency_stop and case.emergency_stop.by)


def worst_stops(run: CycleRun, worsts: Sequence[WorstLoads], ranges: Array) -> list[WorstStops]:
    mechanism, found = run.mechanism, [WorstStops(worst) for worst in worsts]
    asked = [at for at in found if _is_stopped(at.worst) and not at.worst.axis.is_typed]
    moved = [at for at in found if run.moves(at.worst.link)]
    if moved and (asked or any(applied.emergency for applied in mechanism.loads)):
        StopsInMoves(run, moved).fill()
    if typed := [at for at in asked if not run.moves(at.worst.link) and not at.worst.axis.case.output_supported]:
        TypedMotion(mechanism, ranges).fill_stops(typed)
    return found


def with_stop(case: LoadCase, stops: WorstStops) -> LoadCase:
    worst, case = stops.worst, _with_stated_torque(case, stops)
    if not _is_stopped(worst):
        return case
    axis, stop = worst.axis, worst.axis.case.emergency_stop
    ratio, torque = axis.operating_point.ratio.number, tuple[StopState, ...]()
    typed_nm = typed_load_nm(axis)
    if stop and _is_simulated(stops):
        worst.stop_torque_states, torque = stops.torque_states(typed_nm)
        if stops.torque[0].size >= (case.emergency_stop_torque_nm or 0.0):
            worst.stop_state = stops.torque[0].state
    worst.stop_bearing_states, bearing = stops.bearing_states(typed_nm)
    if top_rpm := _typed_top_rpm(worst):
        torque, bearing = (tuple(replace(at, speed_rpm=top_rpm) for at in found) + found for found in (torque, bearing))
        worst.stop_torque_states *= 2
        worst.stop_bearing_states *= 2
    states = StopStates(torque, bearing, _allowance(stops), ratio if is_braked(axis.case) else None)
    load_nm = stops.holding_nm if torque else worst.stop_load_nm
    return replace(
        case,
        emergency_stop=stop and stop.with_added_load(axis.case, ratio, load_nm),
        stop_states=states if torque or bearing else None,
        notes=(*case.notes, *_notes(stops)),
        warnings=(*case.warnings, *_weak_brake(stops)),
    )


def typed_load_nm(axis: Axis) -> float:
    """Return the torque with which the typed case alone drives the load on in a stop."""
    if not (stop := axis.case.emergency_stop):
        return 0.0
    return stop.with_added_load(axis.case, axis.operating_point.ratio.number, 0).load_torque_nm or 0.0


def _with_stated_torque(case: LoadCase, stops: WorstStops) -> LoadCase:
    """A typed stop torque stands for the axis's own inertia, so all else comes on top of it."""
    worst, mechanism = stops.worst, stops.worst.mechanism
    if case.emergency_stop_torque_nm is not None or _is_overloaded(stops):
        return replace(case, emergency_stop_torque_nm=abs(case.emergency_stop_torque_nm or 0.0) + worst.stop_load_nm)
    if any(at.emergency and at.load.link in mechanism.moved_by(worst.link) for at in mechanism.loads):
        is_covered = case.emergency_stop and _is_simulated(stops)
        return replace(case, emergency_stop_torque_nm=worst.at_rest_nm if is_covered else worst.stop_load_nm)
    return case


def _is_simulated(stops: WorstStops) -> bool:
    return bool(stops.torque) and not top_speed(stops.worst.axis)


def _allowance(stops: WorstStops) -> float:
    coupled = _coupled(stops.worst)
    if not _is_simulated(stops) or len(coupled) == 1:
        return 1.0
    if any(is_braked(axis.case) for axis in coupled):
        return _BRAKED_ALLOWANCE
    moving = [axis for axis in coupled if axis.plan.profile and axis.plan.profile.speeds.any()]
    return _TIMED_ALLOWANCE if len(moving) > 1 else 1.0


def _typed_top_rpm(worst: WorstLoads) -> float:
    """Return a top speed that is typed above that of the moves, if a timed stop must take it too."""
    point, stop = worst.axis.operating_point, worst.axis.case.emergency_stop
    typed_rpm = point.top_speed.number / point.ratio.number if point.top_speed else 0.0
    return typed_rpm if stop and stop.time_s and worst.cycle and typed_rpm > worst.cycle.fastest_rpm[1] else 0.0


def _coupled(worst: WorstLoads) -> list[Mover]:
    return [worst.mechanism.axes[link] for link in worst.mechanism.chain.coupled(worst.link)]


def _is_stopped(worst: WorstLoads) -> bool:
    return any(has_stop(axis.case) for axis in _coupled(worst))


def _is_overloaded(stops: WorstStops) -> bool:
    """Whether the other axes' stops alone are too much for a gear whose own stop nobody asked about."""
    worst = stops.worst
    limit = worst.axis.gearbox.facts.number("emergency_torque_nm")
    return bool(stops.torque and not has_stop(worst.axis.case) and limit and worst.stop_load_nm > limit.value)


def _notes(stops: WorstStops) -> Iterator[str]:
    worst, coupled = stops.worst, _coupled(stops.worst)
    if _is_simulated(stops):
        yield "The emergency stop is simulated from the instants of the moves, with all axes stopping together."
    elif worst.axis.case.emergency_stop:
        yield "The emergency stop's torque takes the largest inertia with the largest torque from weights and loads."
    if top_rpm := _typed_top_rpm(worst):
        yield f"The timed stop also comes from the typed top speed, {format_number(top_rpm)} rpm at the output."
    if not stops.ended:
        yield "A stop that takes over about two turns is followed only that far."
    if not stops.torque and stops.bearing and len(stopped := [at for at in coupled if has_stop(at.case)]) > 1:
        yield f"For the bearing, {_names(stopped)} stop together from their worst mix of poses and speeds."
    if going := [at for at in coupled if not has_stop(at.case) and at.is_in_motion]:
        yield f"No emergency stop is given for {_names(going)}, whose own stopping is therefore in no figure."
    if stops.bearing and (typed := [at for at in coupled if at.case.emergency_stop_torque_nm]):
        yield f"For the bearing, all of the stop torque typed on {_names(typed)} is taken to slow the parts."
        if bare := [at for at in typed if at.is_bare and at.case.load_inertia_kgm2 is None]:
            yield (
                f"Annotated masses alone understate the inertia of {_names(bare)}, so the forces in a stop are an "
                "upper bound. Type the real load_inertia to lower them."
            )


def _weak_brake(stops: WorstStops) -> Iterator[str]:
    """The simulation knows only the poses of the moves."""
    worst, case = stops.worst, stops.worst.axis.case
    motor_nm = case.emergency_stop.motor_torque_nm(case.motor) if case.emergency_stop else 0.0
    ratio = worst.axis.operating_point.ratio.number * (case.input_stage.ratio if case.input_stage else 1)
    if _is_simulated(stops) and stops.holding_nm < motor_nm * ratio <= worst.at_rest_nm:
        yield (
            f"The motor's {motor_nm:g} Nm stop the moves, but cannot hold the {format_number(worst.at_rest_nm)} Nm "
            "that act elsewhere in the range."
        )


def _names(axes: Sequence[Mover]) -> str:
    return ", ".join(quoted(axis.label) for axis in axes)
