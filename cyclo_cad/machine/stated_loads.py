"""The one way from a mechanism to a load case for each of its gearboxes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.shaft_loads import ShaftLoads, given_twice
from cyclo_cad.errors import quoted
from cyclo_cad.machine import typed_torques
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.contributions import shaft_loads_in
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.linkage_findings import linkage_findings
from cyclo_cad.machine.long_levers import typed_cycle_loads
from cyclo_cad.machine.mechanism import Axis, Mechanism, Mover
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.over_range import ranges_of, sweep
from cyclo_cad.machine.stated_torques import add_peak_torque
from cyclo_cad.machine.stops import with_stop, worst_stops
from cyclo_cad.machine.supports import unchecked_warning
from cyclo_cad.machine.typed_cycle import contradictions, top_speed, travel_deg
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.sampling import RPM
from cyclo_cad.mechanics.stopping import NO_INERTIA_KGM2
from cyclo_cad.progress import each
from cyclo_cad.units import format_number

_OVERRUN = 0.1  # deg or mm


def stated_loads(mechanism: Mechanism) -> list[AxisLoads]:
    mechanism.require_few_axes()
    axes, periods = mechanism.axes, mechanism.periods
    run, worsts = CycleRun(mechanism), [WorstLoads(mechanism, link) for link in range(len(mechanism.gearboxes))]
    if run.profiles:
        run.fill(worsts)
    ranges = ranges_of(run)
    stops = worst_stops(run, worsts, ranges)
    cases = [
        worst.axis.case if worst.axis.is_typed else with_stop(_case(worst, run, ranges), stops[worst.link])
        for worst in each(worsts, "Checking the gearboxes" if len(worsts) > 1 else "")
    ]
    found, bounds = [], typed_torques.Bounds(mechanism, cases, ranges)
    for link, worst in enumerate(each(worsts)):
        case, trial = typed_torques.with_doubts(worst, bounds, is_moved=run.moves(link))
        loads = AxisLoads(case, WorstLoads(mechanism, link) if worst.axis.is_typed else worst)
        loads = loads.tried(*trial) if trial else loads
        coupled = mechanism.chain.coupled(link)
        found.append(
            loads.doubted(
                *(item for at in coupled for item in contradictions(axes[at], np.ptp(ranges[at]), periods[at]))
            )
        )
    return found


def _case(worst: WorstLoads, run: CycleRun, ranges: Array) -> LoadCase:
    mechanism, link, case = worst.mechanism, worst.link, worst.axis.case
    coupled = {index: mechanism.axes[index] for index in mechanism.chain.coupled(link)}
    moving = run.moves(link)
    notes = list(run.notes()) if moving else []
    if any(axis.plan.range_deg or not axis.plan.profile for axis in coupled.values()):
        sweep(worst, ranges)
        notes.append(f"Checked at rest: {'; '.join(_range_text(mechanism, at, *ranges[at]) for at in coupled)}.")
        notes += ["Inertia forces count only in the poses that the moves pass through."] if moving else []
    if worst.axis.plan.profile:
        add_peak_torque(worst)
    notes += _typed_motion_notes(worst.axis)
    basis: Literal["static", "swept", "dynamic"]
    basis = "dynamic" if moving else "swept" if np.ptp(ranges[list(coupled)], axis=1).any() else "static"
    if basis != "static" and worst.peak_nm > 1e-6:
        notes.append(f"The torque is largest {worst.states[0].name}.")
    open_items = [*run.open_items(), *unknown_motion(coupled)] if moving else []
    said = list(linkage_findings(mechanism, link, ranges))
    open_items += [text for kind, text in said if kind == "open"]
    typed_kgm2 = math.inf if case.load_inertia_kgm2 is None else case.load_inertia_kgm2 + NO_INERTIA_KGM2
    if case.cycle and case.cycle.sampled and 1.01 * typed_kgm2 < worst.inertia_kgm2:
        open_items.append(
            f"The parts have {format_number(worst.inertia_kgm2)} kg m2, which is more than the typed load_inertia. "
            "If the cycle's torques were computed from that, they are too low: give the moves to the axis instead. "
            "If they were measured, take load_inertia out."
        )
    loads, lever_notes = _output_load(worst, moving)
    case = replace(
        case,
        basis=basis,
        output_load=loads,
        load_inertia_kgm2=_inertia_kgm2(worst),
        notes=(*case.notes, *notes, *lever_notes, *(text for kind, text in said if kind == "note")),
        warnings=(
            *case.warnings,
            *unchecked_warning(worst.unchecked),
            *(
                text
                for at, axis in coupled.items()
                if at == link or at >= len(mechanism.gearboxes)
                for text in _overrun(axis, *ranges[at])
            ),
            *(text for kind, text in said if kind == "warning"),
        ),
        open_items=(*case.open_items, *open_items, *given_twice("output", case.output_load)),
        masses_left_out=(*case.masses_left_out, *_point_masses(worst)),
    )
    return _with_cycle(case, worst, float(np.ptp(ranges[link])))


def _output_load(worst: WorstLoads, moving: bool) -> tuple[ShaftLoads | None, list[str]]:
    if worst.axis.case.output_supported:
        return worst.axis.case.output_load, []
    if moving:
        return shaft_loads_in(worst.states, worst.mechanism, worst.link), []
    return typed_cycle_loads(worst, worst.states)


def _inertia_kgm2(worst: WorstLoads) -> float | None:
    """Annotated masses alone do not tell the inertia: a whole table can be one point near the axis."""
    typed_kgm2, is_unknown = worst.axis.case.load_inertia_kgm2, worst.axis.is_bare and not worst.cycle
    if typed_kgm2 is not None:
        return max(typed_kgm2, worst.inertia_kgm2)
    return None if is_unknown or worst.inertia_kgm2 <= NO_INERTIA_KGM2 else worst.inertia_kgm2


def _point_masses(worst: WorstLoads) -> Iterator[str]:
    """A disc that is given as a point on the axis has no inertia, so say so wherever the inertia is used."""
    mechanism, case = worst.mechanism, worst.axis.case
    if not (worst.cycle or case.emergency_stop or case.limits.frequency_hz or case.motor.starting_torque_nm):
        return
    carried = mechanism.moved_by(worst.link)
    points = [part.label for part in mechanism.parts if part.link in carried and not part.body.inertia_kgm2.any()]
    masses = (applied for applied in mechanism.loads if applied.load.link in carried and applied.load.mass_kg)
    points += [applied.label for applied in masses if applied.load.inertia_kgm2 is None]
    if points and case.load_inertia_kgm2 is None:
        yield f"the inertia about their own centres of these point masses: {few(points)}"


def _range_text(mechanism: Mechanism, index: int, low: float, high: float) -> str:
    axis, turns = mechanism.axes[index], mechanism.periods[index] / math.tau
    if high - low >= mechanism.periods[index] - 1e-9:
        whole = "a whole turn" if turns == 1 else f"the {format_number(turns)} turns in which all comes round"
        return f"{axis.label} over {whole}{', by default' if axis.plan.is_silent else ''}"
    first, last = (format_number(round(end, 6)) for end in sorted(map(axis.plan.shown, (low, high))))
    return f"{axis.label} {f'at {first}' if low == high else f'from {first} to {last}'} {axis.plan.unit}"


def _overrun(axis: Mover, low: float, high: float) -> Iterator[str]:
    """The loads are those of the wider range, but the machine may hit a stop there."""
    plan = axis.plan
    if plan.range and plan.shown_length(max(plan.range[0] - low, high - plan.range[1])) > _OVERRUN:
        stated, reached = (" to ".join(plan.ends_text(*ends)) for ends in (plan.range, (low, high)))
        yield f"The moves of {quoted(axis.label)} leave its range of {stated}. It is checked from {reached}."


def _typed_motion_notes(axis: Axis) -> Iterator[str]:
    if (speed := top_speed(axis)) and not axis.case.output_supported:
        yield f"The bearing also takes the centrifugal force at up to {format_number(speed * RPM)} rpm of the output."
    if axis.plan.held and not axis.plan.range_deg and (travel := travel_deg(axis)):
        yield f"The typed cycle turns through {format_number(travel)} deg, but only the drawn angle is checked."


def unknown_motion(coupled: dict[int, Mover]) -> Iterator[str]:
    for axis in coupled.values():
        if not axis.plan.profile and (axis.is_in_motion or not axis.plan.held):
            text = (
                f"{quoted(axis.label)} has no moves, so its pose and speed while the other axes move are unknown. "
                "Give it moves, or a dwell if it stands still."
            )
            yield explained(text, Cause.NO_MOVES, axis.name)


def _with_cycle(case: LoadCase, worst: WorstLoads, span: float) -> LoadCase:
    """Moves give the cycle. To a typed one the worst pose's torque is added, as annotated loads are."""
    peak_nm = worst.peak_nm + abs(case.peak_torque_nm or 0.0)
    if worst.cycle:
        beyond = peak_nm > worst.cycle.peak_torque_nm * (1 + 1e-6)
        return replace(case, cycle=worst.cycle, peak_torque_nm=peak_nm if beyond else None)
    if case.cycle is None:
        return replace(case, peak_torque_nm=peak_nm or None)
    ratio = worst.axis.operating_point.ratio.number
    added_nm = worst.added_nm(case.cycle)
    note = (
        f"Masses and loads put up to {format_number(round(worst.peak_nm, 6))} Nm on the output about its axis. That "
        "is added to the size of every typed torque. The torque to accelerate must be in the typed ones."
    )
    return replace(
        case,
        cycle=case.cycle.with_output_sizes(np.abs(case.cycle.output_torques_nm(ratio)) + added_nm, ratio),
        peak_torque_nm=None if case.peak_torque_nm is None else peak_nm,
        stroke_deg=case.stroke_deg or (math.degrees(span) if 0 < span < math.tau else None),
        notes=(*case.notes, note),
    )
