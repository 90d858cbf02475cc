"""Torques and speeds typed on one axis have no direction and no instant, so the dynamics cannot pass them on.

Their effect on each other axis is bounded instead. An axis passes only if it would with the bound too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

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
from cyclo_cad.mechanics.climbing import scattered_poses
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.systems import System, axis_loads, inertia_column, weightless

_POSES = 1024


class Bounds:
    """`cases` are those found for all axes, and `ranges` their lowest and highest angles."""

    def __init__(self, mechanism: Mechanism, cases: Sequence[LoadCase], ranges: Array) -> None:
        self.mechanism, self.cases, self.ranges = mechanism, cases, ranges
        self._running, self._stopping = cache(self._of_running), cache(self._of_stopping)

    def added_nm(self, link: int, other: int) -> Array:
        """Return the most that the other axis adds to the torque, the tilting moment and the stop torque."""
        bound_nm = np.zeros(3)
        if other in self.mechanism.chain.carried(link):
            bound_nm[:2] = self._running(other)[:, link]
        if has_stop(self.cases[link]):
            bound_nm[2] = self._stopping(other)[link]
        return bound_nm

    @cached_property
    def _poses(self) -> Array:
        return scattered_poses(self.ranges, _POSES, self.mechanism.periods[:, None]) - self.mechanism.drawn_angles

    @cached_property
    def _weightless(self) -> System:
        return weightless(self.mechanism.chain)

    def _of_running(self, other: int) -> Array:
        """Return the torque and the tilting moment on each axis."""
        mechanism = self.mechanism
        if not (peak := mechanism.gearboxes[other].operating_point.peak_torque):
            return np.zeros((2, len(mechanism.axes)))
        only_its_torque = np.eye(len(mechanism.chain.loads))[:, [len(mechanism.loads) + other]]
        wrenches = axis_loads(self._weightless, self._poses, load_scales=only_its_torque)
        return peak.number * np.max([np.abs(wrenches[:, TORQUE]), np.hypot(wrenches[:, 3], wrenches[:, 4])], axis=2)

    def _of_stopping(self, other: int) -> Array:
        if not (stop_nm := _stop_nm(self.mechanism, other, self.cases[other])):
            return np.zeros(len(self.mechanism.axes))
        column = np.abs(inertia_column(self.mechanism.chain, self._poses, other))
        return stop_nm * (column / np.maximum(column[other], 1e-9)).max(axis=1)


def with_doubts(worst: WorstLoads, bounds: Bounds, is_moved: bool) -> tuple[LoadCase, tuple[str, LoadCase] | None]:
    """Return the case, and if its verdict hangs on the bounds, that open item with the raised case."""
    mechanism, link, axis = worst.mechanism, worst.link, worst.axis
    case, coupled = bounds.cases[link], mechanism.chain.coupled(link)
    bounds_nm = {other: bounds.added_nm(link, other) for other in coupled if link != other < len(mechanism.gearboxes)}
    pressing = {other for other, bound_nm in bounds_nm.items() if bound_nm.max() > 1e-6}
    turning = set() if is_moved or axis.is_typed else set(_turning(mechanism, link))
    if not (pressing or turning) or not has_case_ratio(axis.gearbox, case):
        return case, None
    added_nm, loaded = sum(bounds_nm.values(), np.zeros(3)), case
    if turning:
        states, torque_nm = TypedMotion(mechanism, bounds.ranges).running(worst)
        added_nm[0] += torque_nm
        if not case.output_supported:
            loaded = replace(case, output_load=typed_cycle_loads(worst, [*worst.states, *states])[0])
    raised = check_gearbox(axis.gearbox, _raised(OperatingPoint(axis.gearbox, loaded), *added_nm))
    causes = _causes(mechanism, link, pressing, turning)
    if raised.verdict == "pass":
        note = f"Not in these figures: {causes}. It passes with their most too."
        return replace(case, notes=(*case.notes, note)), None
    if raised.verdict == check_gearbox(axis.gearbox, case).verdict:
        return replace(case, notes=(*case.notes, f"Not in these figures: {causes}.")), None
    demand, limit = demand_and_limit(check := raised.governing)
    figures = f"{demand} against {limit} {check.unit}".strip()
    item = (
        f"Not in these figures: {causes}. At their most they could make the {check.title.lower()} "
        f"{'fail' if check.status == 'fail' else 'inconclusive'}: {figures}. Give moves, loads and a computed "
        "emergency stop in place of what is typed."
    )
    return case, (item, raised.case)


def _turning(mechanism: Mechanism, link: int) -> Iterator[int]:
    """Yield the axes whose typed motion loads this one beyond its figures. Its own ramps push its bearing sideways."""
    for other in mechanism.chain.coupled(link):
        axis = mechanism.axes[other]
        if other != link and top_speed(axis):
            yield other
        elif other == link and steepest_ramp(axis) and not axis.case.output_supported:
            yield link


def _causes(mechanism: Mechanism, link: int, pressing: set[int], turning: set[int]) -> str:
    def names(links: set[int]) -> str:
        return ", ".join(quoted(mechanism.axes[other].label) for other in sorted(links))

    causes = []
    if others := turning - {link}:
        causes.append(f"the inertia forces from the typed motion of {names(others)}")
    if link in turning:
        causes.append("the sideways forces of this axis's typed ramps")
    if pressing:
        causes.append(f"the torques that are typed on {names(pressing)}, which have no direction")
    return "; ".join(causes)


def _stop_nm(mechanism: Mechanism, link: int, found: LoadCase) -> float:
    """Return the torque that slows an axis in a stop, where its moves do not pass that on already."""
    axis, point = mechanism.gearboxes[link], OperatingPoint(mechanism.gearboxes[link].gearbox, found)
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
