"""The turns and slides that a bundle of joints allows, as a row of links."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.bundles import Bundle, Tie
from cyclo_cad.machine.model import HELD
from cyclo_cad.mechanics.arrays import Array


class Freedom(NamedTuple):
    frame: Array  # about or along its Z
    slides: bool


def frame_along(axis: Array, point: Array) -> Array:
    z = axis / np.linalg.norm(axis)
    y = np.cross(z, np.eye(3)[np.abs(z).argmin()])
    y /= np.linalg.norm(y)
    return np.vstack([np.column_stack([np.cross(y, z), y, z, point]), [0, 0, 0, 1]])


def null_space(rows: Array, slack: float = SLACK) -> Array:
    """Return a column for each direction that meets none of the rows."""
    if not rows.size:
        return np.eye(rows.shape[1])
    _, sizes, directions = np.linalg.svd(rows)
    return np.asarray(directions[np.count_nonzero(sizes > slack) :].T)


def freedoms_of(bundle: Bundle) -> list[Freedom] | None:
    """Return the slides and then the turns. None if the joints are not all known, or do not turn about one point."""
    joints = bundle.joints
    if any(joint.kind not in HELD or joint.kind == "angle" for joint in joints) or bundle.freedoms > 3:
        return None
    if bundle.freedoms == 1 and (plain := [joint for joint in joints if joint.kind in ("revolute", "slider")]):
        frame = plain[0].frame.copy()
        frame[:3, 3] = np.mean([joint.frame[:3, 3] for joint in plain], axis=0)  # between two bearings of one pin
        return [Freedom(frame, plain[0].kind == "slider")]
    for point in (joint.frame[:3, 3] for joint in joints):
        held = np.vstack([Tie.of(joint, point).held for joint in joints])
        slides, turns = null_space(held[:, 3:]).T, null_space(held[:, :3]).T
        if len(slides) + len(turns) == bundle.freedoms:
            return [Freedom(frame_along(axis, point), at is slides) for at in (slides, turns) for axis in at]
    return None


def gimbal(point: Array, along: Array, normal: Array) -> list[Freedom]:
    """Return a ball's turns, from its socket to its rod. A rod that swings about the normal never locks them."""
    across = np.cross(normal, along)
    across = across if np.linalg.norm(across) > 0.1 * np.linalg.norm(along) else frame_along(along, point)[:3, 0]
    return [Freedom(frame_along(axis, point), False) for axis in (np.cross(along, across), across, along)]
