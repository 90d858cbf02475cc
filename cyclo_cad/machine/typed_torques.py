"""Torques and speeds typed on one axis have no direction and no instant, so the dynamics cannot pass them on.

Their effect on each other axis is bounded instead. An axis passes only if it would with the bound too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.display import demand_and_limit
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox, has_case_ratio
from cyclo_cad.errors import quoted
from cyclo_cad.machine.long_levers import typed_cycle_loads
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.stops import has_stop
from cyclo_cad.machine.typed_cycle import steepest_ramp, top_speed
from cyclo_cad.machine.typed_motion import TypedMotion
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE, axis_loads, inertia_column
from cyclo_cad.mechanics.sweep import scattered_poses

_POSES = 1024


def with_doubts(worst: WorstLoads, cases: Sequence[LoadCase], ranges: Array, is_moved: bool) -> LoadCase:
    """`cases` are those found for all axes, and `ranges` their lowest and highest angles."""
    mechanism, link, axis = worst.mechanism, worst.link, worst.axis
    case, coupled = cases[link], mechanism.chain.coupled(link)
    bounds_nm = {other: _bound_nm(mechanism, link, other, cases, ranges) for other in coupled if other != link}
    pressing = {other for other, bound_nm in bounds_nm.items() if bound_nm.max() > 1e-6}
    turning = set() if is_moved or axis.is_typed else set(_turning(mechanism, link))
    if not (pressing or turning) or not has_case_ratio(axis.gearbox, case):
        return case
    added_nm, loaded = sum(bounds_nm.values(), np.zeros(3)), case
    if turning:
        states, torque_nm = TypedMotion(mechanism, ranges).running(worst)
        added_nm[0] += torque_nm
        if not case.output_supported:
            loaded = replace(case, output_load=typed_cycle_loads(worst, [*worst.states, *states])[0])
    raised = check_gearbox(axis.gearbox, _raised(OperatingPoint(axis.gearbox, loaded), *added_nm))
    causes = _causes(mechanism, link, pressing, turning)
    if raised.verdict == "pass":
        return replace(case, notes=(*case.notes, f"Not in these figures: {causes}. It passes with their most too."))
    if raised.verdict == check_gearbox(axis.gearbox, case).verdict:
        return replace(case, notes=(*case.notes, f"Not in these figures: {causes}."))
    demand, limit = demand_and_limit(check := raised.governing)
    figures = f"{demand} against {limit} {check.unit}".strip()
    item = (
        f"Not in these figures: {causes}. At their most they could make the {check.title.lower()} "
        f"{'fail' if check.status == 'fail' else 'undecided'}: {figures}. Give moves, loads and a computed emergency "
        "stop in place of what is typed."
    )
    return replace(case, open_items=(*case.open_items, item))


def _turning(mechanism: Mechanism, link: int) -> Iterator[int]:
    """Yield the axes whose typed motion loads this one beyond its figures. Its own ramps push its bearing sideways."""
    for other in mechanism.chain.coupled(link):
        axis = mechanism.axes[other]
        if top_speed(axis) if other != link else steepest_ramp(axis) and not axis.case.output_supported:
            yield other


def _causes(mechanism: Mechanism, link: int, pressing: set[int], turning: set[int]) -> str:
    def names(links: set[int]) -> str:
        return ", ".join(quoted(mechanism.axes[other].label) for other in sorted(links))

    causes = [f"the inertia forces from the typed motion of {names(turning - {link})}"] if turning - {link} else []
    causes += ["the sideways forces of this axis's typed ramps"] if link in turning else []
    causes += [f"the torques that are typed on {names(pressing)}, which have no direction"] if pressing else []
    return "; ".join(causes)


def _bound_nm(mechanism: Mechanism, link: int, other: int, cases: Sequence[LoadCase], ranges: Array) -> Array:
    """Return the most that the other axis adds to the torque, the tilting moment and the stop torque."""
    chain, axis, bound_nm = mechanism.chain, mechanism.axes[other], np.zeros(3)
    running = axis.operating_point.peak_torque if other in chain.carried(link) else None
    stop_nm = _stop_nm(mechanism, other, cases[other]) if has_stop(cases[link]) else 0.0
    if not (running or stop_nm):
        return bound_nm
    poses = scattered_poses(ranges, _POSES) - [[at.drawn_angle] for at in mechanism.axes]
    if running:
        only_its_torque = np.eye(len(chain.loads))[:, [len(mechanism.loads) + other]]
        wrench = axis_loads(replace(chain, gravity_ms2=np.zeros(3)), poses, load_scales=only_its_torque)[link]
        bound_nm[:2] = running.number * np.abs(wrench[TORQUE]).max(), running.number * np.hypot(*wrench[3:5]).max()
    if stop_nm:
        column = np.abs(inertia_column(chain, poses, other))
        bound_nm[2] = stop_nm * (column[link] / np.maximum(column[other], 1e-9)).max()
    return bound_nm


def _stop_nm(mechanism: Mechanism, link: int, found: LoadCase) -> float:
    """Return the torque that slows an axis in a stop, where its moves do not pass that on already."""
    axis, point = mechanism.axes[link], OperatingPoint(mechanism.axes[link].gearbox, found)
    typed_nm = abs(axis.case.emergency_stop_torque_nm or 0.0) if point.motion else 0.0
    if axis.plan.profile or not (found.emergency_stop and point.computed_stop):
        return typed_nm
    return max(typed_nm, (point.computed_stop.torque_nm or 0.0) - (found.emergency_stop.load_torque_nm or 0.0))


def _raised(point: OperatingPoint, torque_nm: float, moment_nm: float, stop_nm: float) -> LoadCase:
    case, ratio = point.case, point.ratio.number
    cycle, loads = case.cycle, case.output_load
    return replace(
        case,
        cycle=cycle and cycle.with_output_sizes(np.abs(cycle.output_torques_nm(ratio)) + torque_nm, ratio),
        peak_torque_nm=point.peak_torque.number + torque_nm if point.peak_torque else None,
        emergency_stop_torque_nm=point.stop_torque.number + torque_nm + stop_nm if point.stop_torque else None,
        output_load=loads and replace(loads, loose_couple_nm=loads.loose_couple_nm + moment_nm),
    )
