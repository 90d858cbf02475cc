"""The forces of springs, teeth and belts that bear on a gearbox, for its picture. All is in the world, as drawn."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.machine.input_stages import InputSide
from cyclo_cad.machine.linkages.freedoms import frame_along
from cyclo_cad.machine.model import AppliedLoad, Spring
from cyclo_cad.machine.result import AxisResult
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.linkage.bearing import summed
from cyclo_cad.mechanics.linkage.reactions import Reactions
from cyclo_cad.mechanics.linkage.system import Linkage, Moment

_COILS = 8


def springs_on(axis: AxisResult) -> list[Spring]:
    """Return those that bear on a gearbox. One that works a further axis within what it carries does not."""
    topology, found = axis.burden.topology, []
    for spring in topology.machine.springs:
        owners = list(map(topology.owner, spring.parts))
        is_outside = sum(owner in axis.burden.carried for owner in owners) == 1
        is_within = all(owner in topology.teams[axis.burden.index].drives for owner in owners)
        if (is_outside or is_within) and len({*map(topology.skeleton.link_of, spring.parts)}) == 2:
            found.append(spring)
    return found


def coil_m(spring: Spring) -> Array:
    first, second = spring.ends_m
    along = np.concatenate([[0, 0.15], np.linspace(0.2, 0.8, 2 * _COILS), [0.85, 1]])[:, None]
    across = np.concatenate([[0, 0], [1, -1] * _COILS, [0, 0]])[:, None] * 0.04 * math.dist(first, second)
    return np.asarray(
        first + along * (second - first) + across * frame_along(second - first, first)[:3, :2].mean(axis=1)
    )


def linkage_forces(axis: AxisResult) -> Iterator[AppliedLoad]:
    topology, name = axis.burden.topology, axis.drive.name
    for spring in springs_on(axis):
        for part, end, other in zip(spring.parts, spring.ends_m, spring.ends_m[::-1], strict=True):
            if topology.owner(part) in axis.burden.carried:
                pull = spring.force_n * (other - end) / math.dist(end, other)
                yield AppliedLoad(f"{spring.label}, as drawn", "force", name, part, end, pull)
    for label, point, force in (*_of_stages(axis), *_on_input(axis)):
        yield AppliedLoad(label, "force", name, axis.drive.output, point, force)


def _of_stages(axis: AxisResult) -> Iterator[tuple[str, Array, Array]]:
    """A stage's force keeps its place on the part that holds both wheels, so any instant's can be shown as drawn."""
    worst = axis.loads.worst
    if not (worst.states and isinstance(linkage := worst.mechanism.chain, Linkage)):
        return
    output, state, typed = linkage.layout.outputs[worst.link], worst.states[0], axis.drive.case.cycle
    own, scales = output.link, state.scales.copy()
    if typed and output.process:  # its largest torque comes on top, through the stage
        typed_nm = np.abs(typed.output_torques_nm(worst.axis.operating_point.ratio.number)).max()
        scales[len(linkage.applied) + worst.link] = math.copysign(typed_nm, state.wrench[TORQUE])
    now = Moment(linkage, state.motion[:, :, None])
    sums = summed(linkage.layout.members, list(linkage.actions(now, scales[:, None])), 1)
    when = "without the typed torques" if typed and not output.process else "at the largest torque"
    for closure in (at for at in linkage.closures if at.cluster.stages and at.cluster.passive):
        actions = Reactions(closure.constraints, now.poses).actions(sums, now.speeds, np.ones(1))
        for stage, contact in ((one, at) for one in closure.cluster.stages for at in one.contacts):
            carrier = now.poses[stage.carrier]
            there = (at for at in actions if at.link == own and np.allclose(at.point, carrier.point(contact.point_m)))
            if contact.link == own and (action := next(there, None)):
                yield f"{stage.label}, {when}", contact.point_m, carrier.as_drawn(action.wrench[:3])[:, 0].round(6)


def _on_input(axis: AxisResult) -> Iterator[tuple[str, Array, Array]]:
    side, result = InputSide(axis.burden.topology, axis.burden.index), axis.result
    if not (side.coupling and side.motor and (stage := result.case.input_stage)):
        return
    if (loading := OperatingPoint(result.gearbox, result.case).input_load) and loading.terms:
        frame = axis.drive.input_frame
        across = np.cross(frame[:3, 2], side.motor.frame[:3, 3] - frame[:3, 3])
        across /= np.linalg.norm(across)
        way = towards = np.cross(across, frame[:3, 2])
        if stage.pressure_angle_deg is not None:
            way = across - towards * next(term.number for term in loading.terms if term.symbol == "s")
        force = loading.terms[-1].number * way / np.linalg.norm(way)
        yield f"{side.coupling.label}, on the input", frame[:3, 3] + frame[:3, 2] * side.plane_mm / 1000, force
