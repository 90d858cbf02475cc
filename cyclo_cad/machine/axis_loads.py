"""From a machine to a load case for each of its gearboxes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.resolution import LOAD_NOISE, given_twice, torque_sizes, with_torques, without_noise
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks.display import demand_and_limit
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import Check
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.contributions import Contributions, items_of
from cyclo_cad.machine.mechanism import Axis, Machine
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.over_range import range_of, sweep
from cyclo_cad.machine.worst_loads import State, WorstLoads, bearing_depth_mm, moment_nm, on_flange
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.units import format_number

_TORQUE_CHECKS = ("mean_torque", "peak_torque", "output_bolts", "housing_bolts", "windup")


@dataclass(frozen=True, eq=False)
class AxisLoads:
    case: LoadCase
    tally: WorstLoads
    items: Contributions

    def row_of(self, check: Check) -> int | None:
        """Return which of the states decides a check, if one does."""
        if check.id in _TORQUE_CHECKS:
            return None if check.id == "mean_torque" and self.tally.cycle else 0
        return None if check.id.startswith("input") or self.case.output_supported else check.state

    def state_of(self, check: Check) -> State | None:
        row = self.row_of(check)
        return None if row is None else self.tally.states[row]

    def contributions(self, check: Check) -> list[tuple[str, float, str]]:
        if (row := self.row_of(check)) is None:
            return []
        wrenches = self.items.wrenches[:, :, row]
        if check.id in _TORQUE_CHECKS:
            sizes, unit = np.abs(wrenches[TORQUE]), "Nm"
        elif check.id in ("output_axial", "output_radial"):
            sizes, unit = np.abs(wrenches[2]) if check.id == "output_axial" else np.hypot(*wrenches[:2]), "N"
        else:
            sizes, unit = moment_nm(wrenches, bearing_depth_mm(self.tally.axis)), "Nm"
        return [(self.items.labels[at], float(sizes[at]), unit) for at in np.argsort(-sizes) if sizes[at] > 1e-6]


def outcomes(machine: Machine) -> list[AxisLoads]:
    """An axis with neither moves nor a range is taken round a whole turn. What fails only there is left undecided."""
    turned = _outcomes(machine)
    if not any(axis.plan.is_silent for axis in machine.axes) or not any(map(_failure, turned)):
        return turned
    held = tuple(
        replace(axis, plan=replace(axis.plan, held=True)) if axis.plan.is_silent else axis for axis in machine.axes
    )
    return list(map(_undecided, turned, _outcomes(replace(machine, axes=held))))


def _failure(outcome: AxisLoads) -> Check | None:
    try:
        result = check_gearbox(outcome.tally.axis.gearbox, outcome.case)
    except InputError:
        return None  # the case is for another ratio, which the evaluation reports
    return result.governing if result.verdict == "fail" else None


def _undecided(turned: AxisLoads, held: AxisLoads) -> AxisLoads:
    if (check := _failure(turned)) is None or _failure(held):
        return turned
    state = turned.state_of(check) or turned.tally.states[0]
    demand, limit = demand_and_limit(check)
    item = (
        f"No range is stated, and over a whole turn the {check.title.lower()} would fail: {demand} against {limit} "
        f"{check.unit}, {state.name}. Under Motion, give the real range or the moves."
    )
    return replace(held, case=replace(held.case, open_items=(*held.case.open_items, *turned.case.open_items, item)))


def _outcomes(machine: Machine) -> list[AxisLoads]:
    run, tallies = CycleRun(machine), [WorstLoads(machine, link) for link in range(len(machine.axes))]
    if run.profiles:
        run.fill(tallies)
    travels = {link: run.travel(link) for link in run.profiles}
    ranges = np.array([range_of(axis, travels.get(link)) for link, axis in enumerate(machine.axes)])
    return [_outcome(tally, run, ranges) for tally in tallies]


def _outcome(tally: WorstLoads, run: CycleRun, ranges: Array) -> AxisLoads:
    machine, link = tally.machine, tally.link
    coupled = {index: machine.axes[index] for index in machine.chain.coupled(link)}
    moving = bool(coupled.keys() & run.profiles.keys())
    notes = list(run.notes()) if moving else []
    if any(axis.plan.range_deg or not axis.plan.profile for axis in coupled.values()):
        sweep(tally, ranges)
        notes.append(f"Checked at rest: {'; '.join(_range_text(coupled[at], *ranges[at]) for at in coupled)}.")
        notes += ["Inertia forces count only in the poses that the moves pass through."] if moving else []
    basis: Literal["static", "swept", "dynamic"]
    basis = "dynamic" if moving else "swept" if np.ptp(ranges[list(coupled)], axis=1).any() else "static"
    if basis != "static" and tally.peak_nm > 1e-6:
        notes.append(f"The torque is largest {tally.states[0].name}.")
    items, case = items_of(machine, link, tally.states), tally.axis.case
    open_items = [*run.open_items(), *_unknown_motion(coupled)] if moving else []
    case = replace(
        case,
        basis=basis,
        output_load=case.output_load if case.output_supported else _shaft_loads(tally, items),
        load_inertia_kgm2=max(tally.inertia_kgm2, case.load_inertia_kgm2 or 0.0) or None,
        notes=(*case.notes, *notes),
        open_items=(*case.open_items, *open_items, *given_twice("output", case.output_load)),
        warnings=(*case.warnings, *(() if moving else _statics_warning(coupled, tally.axis))),
    )
    return AxisLoads(_with_stop(_with_cycle(case, tally, float(np.ptp(ranges[link]))), tally), tally, items)


def _range_text(axis: Axis, low: float, high: float) -> str:
    if high - low >= math.tau - 1e-9:
        return f"{axis.label} over a whole turn{', by default' if axis.plan.is_silent else ''}"
    low_deg, high_deg = (format_number(round(math.degrees(angle), 6)) for angle in (low, high))
    return f"{axis.label} at {low_deg} deg" if low == high else f"{axis.label} from {low_deg} to {high_deg} deg"


def _unknown_motion(coupled: dict[int, Axis]) -> Iterator[str]:
    for axis in coupled.values():
        if not axis.plan.profile and (axis.operating_point.motion or not axis.plan.held):
            yield (
                f"{quoted(axis.label)} has no moves, so its pose and speed while the other axes move are unknown. "
                "Give it moves, or a dwell if it stands still."
            )


def _statics_warning(coupled: dict[int, Axis], own: Axis) -> Iterator[str]:
    if others := [quoted(axis.label) for axis in coupled.values() if axis is not own and axis.operating_point.motion]:
        yield (
            f"The inertia forces from the motion of {', '.join(others)} are not in these loads, and in a fast "
            "machine they can be most of them. Give the axes moves in place of typed cycles."
        )


def _shaft_loads(tally: WorstLoads, items: Contributions) -> ShaftLoads:
    states = tally.states
    wrenches = on_flange(tally.axis, np.column_stack([state.wrench for state in states]))
    noise = LOAD_NOISE * np.abs(items.wrenches).max()
    wrenches, weights = without_noise(noise, wrenches), without_noise(noise, np.hypot(*items.wrenches[:2]))
    total = weights.sum(axis=0)
    distance = np.divide((weights * items.distances_mm).sum(axis=0), total, out=np.zeros(len(total)), where=total > 0)
    return ShaftLoads.of(wrenches[:3].T, wrenches[3:5].T, distance, [state.name for state in states])


def _with_cycle(case: LoadCase, tally: WorstLoads, span: float) -> LoadCase:
    """Moves give the cycle. To a typed one the worst pose's torque is added, as annotated loads are."""
    peak_nm = tally.peak_nm + abs(case.peak_torque_nm or 0.0)
    if tally.cycle:
        beyond = peak_nm > tally.cycle.peak_torque_nm * (1 + 1e-6)
        return replace(case, cycle=tally.cycle, peak_torque_nm=peak_nm if beyond else None)
    if case.cycle is None:
        return replace(case, peak_torque_nm=peak_nm)
    ratio = tally.axis.operating_point.ratio.number
    added_nm = tally.segment_nm if len(tally.segment_nm) == len(case.cycle.torques_nm) else tally.peak_nm
    note = (
        f"Masses and loads put up to {format_number(round(tally.peak_nm, 6))} Nm on the output about its axis. That "
        "is added to the size of every typed torque. The torque to accelerate must be in the typed ones."
    )
    return replace(
        case,
        cycle=with_torques(case.cycle, torque_sizes(case.cycle, ratio) + added_nm, ratio),
        peak_torque_nm=None if case.peak_torque_nm is None else peak_nm,
        stroke_deg=case.stroke_deg or (math.degrees(span) if 0 < span < math.tau else None),
        notes=(*case.notes, note),
    )


def _with_stop(case: LoadCase, tally: WorstLoads) -> LoadCase:
    machine, typed, stop = tally.machine, tally.axis.case, case.emergency_stop
    stated_nm = case.emergency_stop_torque_nm
    carried = machine.chain.carried(tally.link)
    if stated_nm is not None or any(note.emergency and note.load.link in carried for note in machine.annotations):
        case = replace(case, emergency_stop_torque_nm=abs(stated_nm or 0.0) + tally.stop_load_nm)
    if stop is None:
        return case
    loaded = stop.with_added_load(typed, tally.axis.operating_point.ratio.number, tally.stop_load_nm)
    note = (
        "The emergency stop takes the largest inertia together with the largest torque from weights, loads and other "
        "axes. Its inertia forces on the output bearing are not checked."
    )
    return replace(case, emergency_stop=loaded, notes=(*case.notes, note))
