"""An emergency stop's forces on the output, by the method and the limits of ordinary running."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.shaft_loads import LOAD_NOISE, ShaftLoads, without_noise
from cyclo_cad.cases.stop_states import StopState, StopStates
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import advisory, derived, doubted, not_checked, noted, within
from cyclo_cad.checks.drive_element import Method
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Term

_IN_A_STOP = {
    "output_moment": ("stop_moment", "Moment in a stop"),
    "output_moment_rear": ("stop_moment_rear", "Moment on the rear bearing in a stop"),
    "output_radial": ("stop_radial", "Radial load in a stop"),
    "output_axial": ("stop_axial", "Thrust in a stop"),
}
_OF_THE_TORQUES_INSTANT = ("JL", "TL", "n2", "k", "Ts")  # the worst for the bearing is another
_OVER = (
    "That is over the limit for ordinary running, and none is printed for a stop. Ask the maker, or stop more gently."
)


def in_a_stop(method: Method) -> Method:
    """Return the checks of a stop: the moment, or on a shaft the radial load, and any other that is over its limit."""

    def checks(point: OperatingPoint) -> Iterator[Check]:
        states = point.case.stop_states
        if point.case.output_supported or point.case.faults:
            return
        if states and states.bearing:
            rates = _decelerations(point, states)
            yield from (_of_stop(point, check, states, rates) for check in _tried(method, point, _loads(states, rates)))
        elif point.case.output_element and point.stop_torque:
            yield from map(_of_elements_pull, _tried(method, point, point.case.output_load))

    return checks


def _tried(method: Method, point: OperatingPoint, loads: ShaftLoads | None) -> list[Check]:
    """A drive element pulls with the stop's torque."""
    peak_nm = max((term.number for term in (point.peak_torque, point.stop_torque) if term), default=None)
    stopping = replace(point, case=replace(point.case, output_load=loads, peak_torque_nm=peak_nm), element_at_peak=True)
    found = {check.id: check for check in method(stopping) if check.id in _IN_A_STOP}
    main = "output_moment" if "output_moment" in found else "output_radial"
    return [check for check in found.values() if check.id == main or _is_over(check)]


def _of_elements_pull(ordinary: Check) -> Check:
    note = "The drive element pulls with the stop's torque, T2A here. Other forces are as in ordinary running."
    return replace(_renamed(ordinary, note), quantity=None)


def _renamed(ordinary: Check, note: str) -> Check:
    check_id, title = _IN_A_STOP[ordinary.id]
    check = replace(
        ordinary, id=check_id, title=title, rulings=(*ordinary.rulings, rulings.STOP_ON_BEARING), state=None
    )
    if ordinary.status == "not_checked":  # other doubts, such as a long lever, are about ordinary running
        return check
    return advisory(replace(check, status="fail" if _is_over(check) else "pass", note=note), _OVER)


def _decelerations(point: OperatingPoint, states: StopStates) -> list[float]:
    stop, ratio = point.case.emergency_stop, point.ratio.number
    return [
        stop.deceleration(state, point.case.stopping_motor, ratio, point.input_inertia_kgm2) if stop else 0.0
        for state in states.bearing
    ]


def _loads(states: StopStates, rates: list[float]) -> ShaftLoads:
    steady, slowing = np.array([(state.wrench, state.slowing_wrench) for state in states.bearing]).swapaxes(0, 1)
    wrenches = states.allowance * (steady + np.array(rates)[:, None] * slowing)
    wrenches = without_noise(LOAD_NOISE * np.abs(wrenches).max(), wrenches)
    distances, names = [state.distance_mm for state in states.bearing], [state.name for state in states.bearing]
    return ShaftLoads.of(wrenches[:, :3], wrenches[:, 3:], distances, names)


def _is_over(check: Check) -> bool:
    """Where no limit is printed, the ordinary check speaks for the stop too."""
    return check.demand is not None and check.limit is not None and not within(check.demand, check.limit)


def _deceleration_terms(point: OperatingPoint, state: StopState, rate: float) -> tuple[Term, ...]:
    """Return the steps to the axis's own deceleration at one instant, which is the last of them."""
    stop, source = point.computed_stop, "the stop, at this instant"
    given = [Term(*row) for row in (stop.terms if stop else ()) if row[0] not in _OF_THE_TORQUES_INSTANT]
    if any(term.symbol == "ts" for term in given):
        terms = [*given, derived("n2", "Output speed that is stopped", state.speed_rpm, "rpm", source)]
        formula = "n2 x pi / 30 / ts"
    else:
        own = point.fact("JG", "input_inertia_kgm2")
        terms = [
            *filter(None, (point.ratio, own)),
            *given,
            derived("JL", "Inertia of the load", state.inertia_kgm2, "kg m2", source),
            derived("TL", "Torque that drives the load on", state.load_torque_nm, "Nm", source),
        ]
        formula = f"(i x TB - TL) / (JL + i^2 x {'(JM + JG)' if own else 'JM'})"
    return (*terms, derived("α", "Deceleration of this axis", rate, "rad/s2", formula))


def _of_stop(point: OperatingPoint, ordinary: Check, states: StopStates, rates: list[float]) -> Check:
    (check_id, title), state, stop = _IN_A_STOP[ordinary.id], ordinary.state or 0, point.computed_stop
    if stop and stop.torque_nm is None:
        return not_checked(check_id, title, ordinary.unit, stop.note)
    terms = ordinary.terms
    if states.allowance > 1:
        terms = (Term(*states.allowance_row)._replace(source="it is in the forces and couples below"), *terms)
    if rates[state] and any(states.bearing[state].slowing_wrench):
        terms = (*_deceleration_terms(point, states.bearing[state], rates[state]), *terms)
    worst = f"Worst: {states.bearing[state].name}." if ordinary.demand else ""
    check = replace(_renamed(ordinary, worst), terms=terms, stop_state=state)
    if stop and not stop.stops:
        return doubted(check, "consult", stop.note)
    return noted(check, states.estimate_note(point.ratio.number))
