"""Finds a mechanism's loads. A verdict that hangs on something that nobody has stated is inconclusive."""

from __future__ import annotations

from dataclasses import replace

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.stated_loads import stated_loads
from cyclo_cad.machine.typed_cycle import unstated_top_rpm
from cyclo_cad.machine.what_if import would_end
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.mechanics.linkage.closure import ObstacleError
from cyclo_cad.units import format_number

_LEVERAGE = 10  # a link has that under 6 degrees from a dead centre
_RESERVE = 3.0  # on bearing loads that come from a sample of stiffnesses
_REAL_JOINTS = (
    "Give each pin the kind of joint that it really is, such as a ball joint for a rod end, or choose a larger gearbox."
)


def loads_of(mechanism: Mechanism) -> list[AxisLoads]:
    """Return those of each gearbox."""
    found, layout = _at_unstated_speeds(mechanism), mechanism.layout
    is_bounded = layout and any(cluster.sharings for cluster in layout.clusters)
    if is_bounded and any(loads.result.verdict == "fail" for loads in found):
        found = list(map(_only_bounded, found, _at_unstated_speeds(replace(mechanism, is_mild=True))))
    return [_with_own_brake(_with_link_force(_with_stage_factor(_with_reserve(loads)))) for loads in found]


def _only_bounded(bound: AxisLoads, mild: AxisLoads) -> AxisLoads:
    if bound.result.verdict != "fail" or mild.result.verdict == "fail":
        return bound
    return mild.tried(
        "How the loop shares the forces that it does not need depends on stiffness and play. The figures are those of "
        f"the kindest way. In the worst, {would_end(bound.result.governing)}. {_REAL_JOINTS}",
        *bound.every_case,
    )


def _with_reserve(loads: AxisLoads) -> AxisLoads:
    """The worst of a sample is no bound, so a narrow pass is none."""
    layout, case = loads.worst.mechanism.layout, loads.case
    drawn = (one for at in (layout.clusters if layout else ()) for one in at.sharings if one.is_drawn)
    is_drawn = layout and any(pin.link == layout.outputs[loads.worst.link].link for one in drawn for pin in one.pins)
    if not is_drawn or case.output_supported or loads.result.verdict != "pass":
        return loads
    factors = replace(case.factors, coupling=_RESERVE * (case.factors.coupling or 1.0))
    raised = check_gearbox(loads.worst.axis.gearbox, replace(case, factors=factors))
    text = "With three times its bearing loads"
    if raised.verdict == "pass":
        return loads.noted(f"{text}, it passes too.")
    return loads.tried(
        f"The bearing loads of these loops are no strict bound. {text}, {would_end(raised.governing)}. {_REAL_JOINTS}",
        raised.case,
    )


def _with_stage_factor(loads: AxisLoads) -> AxisLoads:
    """The catalogue raises the bearing loads of a gear or a belt. Nothing is raised that the user has not chosen."""
    axis, case = loads.worst.axis, loads.case
    if not axis.stage or case.factors.coupling is not None or case.output_supported or loads.result.verdict != "pass":
        return loads
    title, factor = axis.stage
    raised = check_gearbox(axis.gearbox, replace(case, factors=replace(case.factors, coupling=factor)))
    text = f"No coupling factor is given. With the catalogue's {factor:g} for the {title}"
    if raised.verdict == "pass":
        return loads.noted(f"{text}, it passes too.")
    return loads.tried(
        explained(f"{text}, {would_end(raised.governing)}. Give the factor that holds for yours.", Cause.DUTY),
        raised.case,
    )


def _with_link_force(loads: AxisLoads) -> AxisLoads:
    """A torque that is typed at a crank does not tell the force in its link, which has no bound near a dead centre."""
    axis, case, point = loads.worst.axis, loads.case, loads.worst.axis.operating_point
    layout, profile = loads.worst.mechanism.layout, axis.plan.profile
    is_at_load = layout and layout.outputs[loads.worst.link].process
    typed = [*profile.process_torques_nm, *profile.holding_torques_nm] if profile and not is_at_load else []
    if stop := axis.case.emergency_stop:
        typed.append(stop.load_torque_nm or 0.0)
    torque_nm = max([0.0, *typed, *([point.peak_torque.number] if point.peak_torque else [])])
    if (
        not (axis.crank_mm and torque_nm and case.output_load)
        or case.output_supported
        or loads.result.verdict != "pass"
    ):
        return loads
    radius_mm, distance_mm = axis.crank_mm
    force_n = _LEVERAGE * 1000 * torque_nm / radius_mm
    raised = check_gearbox(
        axis.gearbox, replace(case, output_load=replace(case.output_load, loose_radial=(force_n, distance_mm)))
    )
    text = (
        "The torque that is typed at the gearbox does not tell the force in its link, so the bearing's figures lack "
        f"that. With {_LEVERAGE} times the torque over the crank's radius, {format_number(force_n)} N,"
    )
    if raised.verdict == "pass":
        return replace(loads, found=replace(loads.found, warnings=(*loads.found.warnings, f"{text} it passes too.")))
    return loads.tried(
        f"{text} {would_end(raised.governing)}. Give moves, and the process as a load on the part where it acts.",
        raised.case,
    )


def _with_own_brake(loads: AxisLoads) -> AxisLoads:
    """A small share does not hold in a stop by a brake that is as strong as the others."""
    excess, case, gearbox = loads.worst.axis.braking_excess, loads.case, loads.worst.axis.gearbox
    if excess < 1.001 or loads.result.verdict != "pass" or not (stop := OperatingPoint(gearbox, case).stop_torque):
        return loads
    states = case.stop_states and replace(case.stop_states, allowance=excess * case.stop_states.allowance)
    raised = check_gearbox(gearbox, replace(case, emergency_stop_torque_nm=excess * stop.number, stop_states=states))
    text = f"In a stop its brake can give it up to {excess:.3g} times its share. With that"
    if raised.verdict == "pass":
        return loads.noted(f"{text}, it passes too.")
    return loads.tried(f"{text}, {would_end(raised.governing)}. Give it a share as large as its brake's.", raised.case)


def _obstacle_text(mechanism: Mechanism, error: ObstacleError) -> str:
    outputs = enumerate(mechanism.layout.outputs if mechanism.layout else ())
    positions = {axis: at.sense * error.positions[at.link] for axis, at in outputs if at.link in error.positions}
    pose, is_silent = mechanism.positions_text(positions), any(mechanism.axes[at].plan.is_silent for at in positions)
    if error.is_dead_point:
        text = f"The linkage passes a dead point with {pose}, where the forces in its links have no bound"
    else:
        text = f"The linkage comes to a dead point with {pose}, and cannot reach the poses beyond"
    return f"{text}. {mechanism.advice.range if is_silent else 'Keep the range, the moves and any stop clear of it.'}"


def _at_unstated_speeds(mechanism: Mechanism) -> list[AxisLoads]:
    """A typed move of two ramps alone peaks at twice its segments' speed. If that matters, it must be stated."""
    found = _over_unstated_ranges(mechanism)
    tops = {axis: rpm for axis in mechanism.gearboxes if (rpm := unstated_top_rpm(axis))}
    if not tops or all(loads.result.verdict != "pass" for loads in found):
        return found
    axes = (
        replace(at, case=replace(at.case, max_output_speed_rpm=tops[at])) if at in tops else at
        for at in mechanism.gearboxes
    )
    faster = _over_unstated_ranges(replace(mechanism, gearboxes=tuple(axes)))
    item = explained(
        f"The typed cycle of {few(quoted(axis.label) for axis in tops)} may be a start and a stop, whose top speed is "
        "twice their mean. The inertia forces would then not pass. Give the top speed.",
        Cause.DUTY,
        *(axis.name for axis in tops),
    )
    return [
        loads.tried(item, *at.every_case) if _hangs_on_speed(loads, at) else loads
        for loads, at in zip(found, faster, strict=True)
    ]


def _hangs_on_speed(loads: AxisLoads, faster: AxisLoads) -> bool:
    """The top speed's own check has a warning for this."""
    others = (check for check in faster.result.checks if check.id != "max_speed")
    return loads.result.verdict == "pass" and any(check.status not in ("pass", "not_requested") for check in others)


def _over_unstated_ranges(mechanism: Mechanism) -> list[AxisLoads]:
    """An axis with neither moves nor a range is taken round a whole turn. What fails only there is inconclusive."""
    axes = mechanism.gearboxes
    try:
        turned = stated_loads(mechanism)
        if not any(axis.plan.is_silent for axis in axes) or all(loads.result.verdict != "fail" for loads in turned):
            return turned
        return list(map(_undecided, turned, stated_loads(mechanism.with_silent_axes_held())))
    except InputError as error:  # the motion is past a limit
        text = _obstacle_text(mechanism, error) if isinstance(error, ObstacleError) else f"{str(error).rstrip('.')}."
        typed = (AxisLoads(axis.case, WorstLoads(mechanism, link)) for link, axis in enumerate(axes))
        return [loads.doubted(text) for loads in typed]


def _undecided(turned: AxisLoads, held: AxisLoads) -> AxisLoads:
    if turned.result.verdict != "fail" or held.result.verdict == "fail":
        return turned
    check = turned.result.governing
    state = turned.state_of(check) or turned.worst.states[0]
    advice = turned.worst.mechanism.advice.range
    item = f"No range is stated, and over a whole turn {would_end(check)}, {state.name}. {advice}"
    both = replace(held.doubted(*turned.found.open_items), trials=(*held.trials, *turned.trials))
    silent = (axis.name for axis in turned.worst.mechanism.gearboxes if axis.plan.is_silent)
    return both.tried(explained(item, Cause.NO_RANGE, *silent), turned.case)
