"""The wrenches that 1 N at a marker, along each of the world's axes, would put on the gearboxes that move it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.mechanics.arrays import Array, motionless
from cyclo_cad.mechanics.chain import Load
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.linkage.layout import Member, ancestry
from cyclo_cad.mechanics.linkage.poses import Poses, cross, velocity_at
from cyclo_cad.mechanics.linkage.system import Linkage, Moment

_NUDGE_N = 1e-3  # so slight that teeth stay on the flank on which their load has them


def levers_of(
    mechanism: Mechanism, axes: Sequence[int], link: int, point_m: Array, motion: Array, scales: Array
) -> Array:
    """Return (these axes, 3, 6, instants). The marker rides on the link."""
    system, angles = mechanism.chain, motion[0]
    if not isinstance(system, Linkage):
        members = {index: Member(at.parent, at.frame) for index, at in enumerate(system.links[: link + 1])}
        poses = Poses(members, dict(enumerate(angles)), angles.shape[1])
        point = poses[link].point(point_m)
        return np.array([_carried(poses, axis, members[axis].frame, point) for axis in axes])
    poses = Moment(system, motionless(angles)).poses
    point, outputs = poses[link].point(point_m), system.layout.outputs
    levers = np.array([_carried(poses, outputs[axis].link, outputs[axis].frame, point) for axis in axes])
    if tied := [number for number, axis in enumerate(axes) if is_tied(mechanism, axis)]:
        levers[tied] = _nudged(system, [axes[number] for number in tied], link, point_m, motion, scales)
    for number in tied:
        turning = motionless(angles)
        turning[1, axes[number]] = 1
        speeds = Moment(system, turning).speeds
        twist = sum(speeds[at] * poses.twists[at] for at in ancestry(poses.members, link) if at in speeds)
        levers[number, :, TORQUE] = velocity_at(point, np.asarray(twist))
    return levers


def is_tied(mechanism: Mechanism, axis: int) -> bool:
    """Whether an axis is part of a stage or a loop."""
    layout = mechanism.layout
    return bool(layout and any(layout.outputs[axis].link in cluster.links for cluster in layout.clusters))


def _carried(poses: Poses, link: int, frame: Array, point: Array) -> Array:
    place = poses[link]
    forces = frame[:3, :3].T @ place.turn
    arm = frame[:3, :3].T @ place.as_drawn(point - place.point(frame[:3, 3]))
    return np.concatenate([forces, cross(arm, forces)], axis=1)


def _nudged(linkage: Linkage, axes: list[int], link: int, point_m: Array, motion: Array, scales: Array) -> Array:
    """Through a stage or a loop, the force arrives as the linkage passes it on."""
    count = len(linkage.applied)
    forces = (Load(link, point_m, force, np.zeros(3)) for force in np.eye(3))
    pushed = replace(linkage, applied=(*linkage.applied, *forces), has_losses=False)
    pushes = _NUDGE_N * np.eye(4)[1:].repeat(motion.shape[2], axis=1)
    tiled = np.tile(scales, 4)
    found = pushed.axis_loads(np.tile(motion, 4), np.vstack([tiled[:count], pushes, tiled[count:]]), axes)
    found = found.reshape(len(axes), 6, 4, -1).swapaxes(1, 2)
    return (found[:, 1:] - found[:, :1]) / _NUDGE_N
