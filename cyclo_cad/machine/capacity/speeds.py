"""The same machine with its clock running faster. Dwells shorten too, so the axes stay in step and keep their duty."""

from __future__ import annotations

from dataclasses import replace

from cyclo_cad.machine.model import Machine, Plan
from cyclo_cad.mechanics.profiles import SHORTEST_RAMP_S, Move, Profile


def plans_of(machine: Machine) -> list[Plan]:
    """Return those of gearboxes, and of the joints that something else drives."""
    return [*(drive.plan for drive in machine.drives), *(joint.plan for joint in machine.joints if joint.plan)]


def has_motion(machine: Machine) -> bool:
    return any(at.speeds.any() or at.accelerations.any() for plan in plans_of(machine) if (at := plan.profile))


def highest_factor(machine: Machine, most: float) -> float:
    """Return the most by which its moves can be sped up and still be moves."""
    ramps = (move.used_ramp_s for plan in plans_of(machine) for move in plan.moves if move.angle_deg)
    return min([most, *(max(1.0, 0.99 * ramp_s / SHORTEST_RAMP_S) for ramp_s in ramps)])


def sped_up(machine: Machine, factor: float) -> Machine:
    """Typed cycles and the times of emergency stops stay as they are."""
    return replace(
        machine,
        drives=tuple(replace(drive, plan=_plan(drive.plan, factor)) for drive in machine.drives),
        joints=tuple(replace(at, plan=_plan(at.plan, factor)) if at.plan else at for at in machine.joints),
    )


def _plan(plan: Plan, factor: float) -> Plan:
    recording, course = plan.recording, plan.course
    return replace(
        plan,
        moves=tuple(_move(move, factor) for move in plan.moves),
        recording=recording and recording._replace(profile=_profile(recording.profile, factor)),
        course=course and course._replace(profile=_profile(course.profile, factor)),
    )


def _move(move: Move, factor: float) -> Move:
    ramp_s = move.ramp_s and move.ramp_s / factor
    return replace(move, time_s=move.time_s / factor, dwell_s=move.dwell_s / factor, ramp_s=ramp_s)


def _profile(profile: Profile, factor: float) -> Profile:
    return replace(
        profile,
        durations_s=profile.durations_s / factor,
        speeds=profile.speeds * factor,
        accelerations=profile.accelerations * factor**2,
        jerks=profile.jerks * factor**3,
    )
