"""Reads a Motion object: the plan of its axis, and what it adds to the gearbox's typed case."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from cyclo_cad.cases.emergency_stop import SHORTEST_STOP_S, EmergencyStop
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Plan
from cyclo_cad.mechanics.profiles import MAX_MOVES, Move
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.motion import AS_DRAWN, BY_TIME, MOVE_COLUMNS, MOVES, NO_STOP, RANGE

_MOTOR = {
    "brake_torque_nm": ("BrakeTorque", 1.0),
    "peak_torque_nm": ("MotorPeakTorque", 1.0),
    "inertia_kgm2": ("MotorInertiaKgCm2", 1e-4),
}


def read_plan(obj: DocumentObject, case: LoadCase) -> tuple[Plan, LoadCase]:
    """What cannot be read becomes an open item."""
    try:
        return checked_plan(obj, case)
    except InputError as error:
        return Plan(), replace(case, open_items=(*case.open_items, f"{str(error).rstrip('.')}."))


def checked_plan(obj: DocumentObject, case: LoadCase) -> tuple[Plan, LoadCase]:
    low, high = sorted(quantities.read(obj, name) for name in ("RangeFromDeg", "RangeToDeg"))
    plan = Plan(
        friction_nm=_size(obj, "FrictionTorque"),
        range_deg=(low, high) if obj.Sweep == RANGE else None,
        held=obj.Sweep == AS_DRAWN,
    )
    return _with_cycle(obj, plan, _with_stop(obj, case))


def _move(obj: DocumentObject, number: int) -> Move:
    names = {column: f"Move{number}{column}" for column in MOVE_COLUMNS}
    if lost := [name for name in names.values() if not hasattr(obj, name)]:
        raise _error(obj, f"the property {lost[0]} has been removed. Enter the moves again")
    angle, time, dwell, ramp, process, holding = (
        quantities.read(obj, name) for column, name in names.items() if not MOVES.is_text(column)
    )
    try:
        return Move(angle, time, dwell, ramp or None, getattr(obj, names["Profile"]), process, holding)
    except InputError as error:
        raise _error(obj, f"in move {number}, {error}") from None


def _with_cycle(obj: DocumentObject, plan: Plan, case: LoadCase) -> tuple[Plan, LoadCase]:
    moves = [_move(obj, number) for number in range(1, MOVES.count(obj) + 1)]
    file_name = obj.AnglesFile.strip()
    if not moves and not file_name:
        if plan.friction_nm:
            raise _error(obj, "FrictionTorque acts on moves, and there are none. Put it into the typed torques")
        return plan, case
    if sum(map(bool, (moves, file_name, case.cycle))) > 1:
        raise _error(
            obj,
            "give only one of moves, a file of angles and a cycle typed on the gearbox. The one that stays must hold "
            "the process and friction torques too",
        )
    if case.load_inertia_kgm2 is not None:
        raise _error(
            obj,
            "moves take the inertia from the parts. Give the parts all that load_inertia stands for, then remove it "
            "from the gearbox's CaseSettings",
        )
    if len(moves) > MAX_MOVES:
        raise _error(obj, f"give at most {MAX_MOVES} moves")
    if moves:
        start = quantities.read(obj, "StartAngleDeg")
        return replace(plan, moves=tuple(moves), move_names=MOVES.names(obj), start_deg=start), case

    from cyclo_cad.cases.angles import read_angles

    heading, unit, time_unit = (text.strip() for text in (obj.AnglesColumn, obj.AnglesUnit, obj.AnglesTimeUnit))
    recording = read_angles(Path(obj.Document.FileName).parent / file_name, heading, unit, time_unit)
    return replace(plan, recording=recording), case


def _with_stop(obj: DocumentObject, case: LoadCase) -> LoadCase:
    given: dict[str, Any] = {
        field: size * scale for field, (name, scale) in _MOTOR.items() if (size := _size(obj, name))
    }
    known = {field: size for field in given if (size := getattr(case.motor, field)) is not None}
    twice = [_MOTOR[field][0] for field in known if not math.isclose(known[field], given[field], rel_tol=1e-6)]
    if twice and case.motor.name:
        raise _error(obj, f"its {twice[0]} is not that of {quoted(case.motor.name)}. Run Motor and enter the right one")
    twice += ["StopBy"] if obj.StopBy != NO_STOP and case.emergency_stop else []
    if twice:
        raise _error(obj, f"the gearbox's CaseSettings give {twice[0]} too. Keep only the right one")
    stop = case.emergency_stop
    if obj.StopBy == BY_TIME:
        if (time_s := _size(obj, "StopTime")) < SHORTEST_STOP_S:
            raise _error(obj, "StopTime must be above 0 s")
        stop = EmergencyStop(time_s=time_s)
    elif obj.StopBy != NO_STOP:
        stop = EmergencyStop(by=obj.StopBy.lower())
    return replace(case, motor=replace(case.motor, **given), emergency_stop=stop)


def _size(obj: DocumentObject, name: str) -> float:
    if (size := quantities.read(obj, name)) < 0:
        raise _error(obj, f"{name} cannot be negative")
    return size


def _error(obj: DocumentObject, cause: str) -> InputError:
    return InputError(f"{quoted(obj.Label)}: {cause}.")
