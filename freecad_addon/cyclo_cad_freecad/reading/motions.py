"""Reads a Motion object: the plan of its axis, and what it adds to the gearbox's typed case."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from cyclo_cad.cases.emergency_stop import SHORTEST_STOP_S, EmergencyStop
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.moves import in_a_slides_words
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Plan
from cyclo_cad.mechanics.profiles import MAX_MOVES, Move
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.motion import AS_DRAWN, AUTOMATIC, BY_TIME, MOVES, NO_STOP, RANGE, USE
from cyclo_cad_freecad.objects.rows import Rows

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
        return Plan(), replace(
            case, open_items=(*case.open_items, explained(f"{str(error).rstrip('.')}.", Cause.UNUSABLE, obj.FullName))
        )


def share_of(obj: DocumentObject) -> float | None:
    """`read_plan` names one that cannot be read."""
    try:
        return _share(obj)
    except InputError:
        return None


def _share(obj: DocumentObject) -> float | None:
    return fraction(obj, "SharePercent") if hasattr(obj, "SharePercent") else None


def fraction(obj: DocumentObject, name: str) -> float | None:
    """Read a percentage, of which 0 is not given. 1 and less is probably a fraction in the wrong place."""
    if (percent := quantities.read(obj, name)) and not 1 < percent <= 100:
        raise error_in(obj, f"{name} is {percent:g}. Give a percentage above 1 and up to 100, such as 90")
    return percent / 100 or None


def checked_plan(obj: DocumentObject, case: LoadCase) -> tuple[Plan, LoadCase]:
    _share(obj)
    low, high = sorted(quantities.read(obj, name) for name in ("RangeFromDeg", "RangeToDeg"))
    plan = Plan(
        friction_nm=size_of(obj, "FrictionTorque"),
        range_deg=(low, high) if obj.Sweep == RANGE else None,
        held=obj.Sweep == AS_DRAWN,
    )
    return _with_cycle(obj, plan, _with_stop(obj, case))


def read_moves(obj: DocumentObject, rows: Rows = MOVES) -> tuple[Move, ...]:
    if (count := rows.count(obj)) > MAX_MOVES:
        raise error_in(obj, f"give at most {MAX_MOVES} moves")
    return tuple(_move(obj, rows, number) for number in range(1, count + 1))


def _move(obj: DocumentObject, rows: Rows, number: int) -> Move:
    names = {column: f"Move{number}{column}" for column in rows.columns}
    if lost := [name for name in names.values() if not hasattr(obj, name)]:
        raise error_in(obj, f"the property {lost[0]} has been removed. Enter the moves again")
    angle, time, dwell, ramp, process, holding = (
        quantities.read(obj, name) for column, name in names.items() if not rows.is_text(column)
    )
    try:
        return Move(angle, time, dwell, ramp or None, getattr(obj, names["Profile"]), process, holding)
    except InputError as error:
        cause = str(error) if rows is MOVES else in_a_slides_words(str(error))
        raise error_in(obj, f"in move {number}, {cause}") from None


def _with_cycle(obj: DocumentObject, plan: Plan, case: LoadCase) -> tuple[Plan, LoadCase]:
    moves, file_name = read_moves(obj), obj.AnglesFile.strip()
    if not moves and not file_name:
        if plan.friction_nm and case.cycle and getattr(obj, "Simulation", AUTOMATIC) != USE:
            raise error_in(obj, "FrictionTorque acts on moves, and there are none. Put it into the typed torques")
        return plan, case
    if sum(map(bool, (moves, file_name, case.cycle))) > 1:
        raise error_in(
            obj,
            "give only one of moves, a file of angles and a cycle typed on the gearbox. The one that stays must hold "
            "the process and friction torques too",
        )
    if case.load_inertia_kgm2 is not None:
        raise error_in(
            obj,
            "moves take the inertia from the parts. Give the parts all that load_inertia stands for, then remove it "
            "from the gearbox's CaseSettings",
        )
    if moves:
        start = quantities.read(obj, "StartAngleDeg")
        return replace(plan, moves=moves, move_names=MOVES.names(obj), start_deg=start), case

    from cyclo_cad.cases.angles import read_angles

    heading, unit, time_unit = (text.strip() for text in (obj.AnglesColumn, obj.AnglesUnit, obj.AnglesTimeUnit))
    recording = read_angles(Path(obj.Document.FileName).parent / file_name, heading, unit, time_unit)
    return replace(plan, recording=recording), case


def _with_stop(obj: DocumentObject, case: LoadCase) -> LoadCase:
    given: dict[str, Any] = {
        field: size * scale for field, (name, scale) in _MOTOR.items() if (size := size_of(obj, name))
    }
    known = {field: size for field in given if (size := getattr(case.motor, field)) is not None}
    twice = [_MOTOR[field][0] for field in known if not math.isclose(known[field], given[field], rel_tol=1e-6)]
    if twice and case.motor.name:
        raise error_in(
            obj, f"its {twice[0]} is not that of {quoted(case.motor.name)}. Run Motor and enter the right one"
        )
    if obj.StopBy != NO_STOP and case.emergency_stop:
        twice.append("StopBy")
    if twice:
        raise error_in(obj, f"the gearbox's CaseSettings give {twice[0]} too. Keep only the right one")
    stop = case.emergency_stop
    if obj.StopBy == BY_TIME:
        stop = timed_stop(obj)
    elif obj.StopBy != NO_STOP:
        stop = EmergencyStop(by=obj.StopBy.lower())
    return replace(case, motor=replace(case.motor, **given), emergency_stop=stop)


def timed_stop(obj: DocumentObject) -> EmergencyStop:
    if (time_s := size_of(obj, "StopTime")) < SHORTEST_STOP_S:
        raise error_in(obj, "StopTime must be above 0 s")
    return EmergencyStop(time_s=time_s)


def size_of(obj: DocumentObject, name: str) -> float:
    if (size := quantities.read(obj, name)) < 0:
        raise error_in(obj, f"{name} cannot be negative")
    return size


def error_in(obj: DocumentObject, cause: str) -> InputError:
    return InputError(f"{quoted(obj.Label)}: {cause}.")
