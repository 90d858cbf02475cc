"""The range that a revolute joint's limits give to the gearbox on whose axis it lies."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Drive, Finding, Joint
from cyclo_cad.machine.topology import Topology
from cyclo_cad.units import format_number
from cyclo_cad_freecad.reading.joints import PlacedJoint


def with_limits(
    topology: Topology, joints: Iterable[tuple[PlacedJoint, Joint]]
) -> tuple[tuple[Drive, ...], list[Finding]]:
    """Return the drives with their ranges, and what to say of those. A range that is typed comes first."""
    limited, drives, findings = [pair for pair in joints if _is_limited(pair[0])], list(topology.drives), []
    for index, drive in enumerate(drives):
        if not (found := dict(_limits_of(topology, index, limited))):
            continue
        low, high = max(low for low, _ in found.values()), min(high for _, high in found.values())
        joint, ends = f"the joint {few(map(quoted, found))}", f"{format_number(low)} to {format_number(high)} deg"
        if low > high:
            findings.append(Finding("open", f"The limits of {joint} leave no angle in common.", (drive.name,)))
        elif not (drive.plan.range_deg or drive.plan.held):
            drawn = math.degrees(drive.drawn_angle)
            drives[index] = replace(drive, plan=replace(drive.plan, range_deg=(min(low, drawn), max(high, drawn))))
            findings.append(Finding("note", f"The range is that of the limits of {joint}: {ends}.", (drive.name,)))
        elif not (stated := drive.plan.range_deg) or stated[0] > low or stated[1] < high:
            text = f"The limits of {joint} allow {ends}, which is more than the range that is stated and checked."
            findings.append(Finding("warning", text, (drive.name,)))
    return tuple(drives), findings


def _limits_of(
    topology: Topology, index: int, joints: Iterable[tuple[PlacedJoint, Joint]]
) -> Iterator[tuple[str, tuple[float, float]]]:
    """Yield each limiting joint's label, with the lowest and highest angle of the output in degrees."""
    drive = topology.drives[index]
    for placed, joint in joints:
        obj, in_gearbox = placed.object, np.linalg.inv(drive.frame) @ joint.frame
        is_coaxial = math.hypot(*in_gearbox[:2, 3]) < 1e-5 and math.hypot(*in_gearbox[:2, 2]) < 1e-3
        if not is_coaxial or (sense := _sense(topology, index, joint)) is None:
            continue
        low, high = sorted((obj.AngleMin.Value, obj.AngleMax.Value))
        relative = placed.frames[0][:3, :3].T @ placed.frames[1][:3, 0]
        middle = (low + high) / 2
        now = middle + math.remainder(math.degrees(math.atan2(relative[1], relative[0])) - middle, 360)
        sense *= round(in_gearbox[2, 2])
        first, second = sorted(round(math.degrees(drive.drawn_angle) + sense * (end - now), 9) for end in (low, high))
        yield placed.label, (first + 0.0, second + 0.0)


def _is_limited(joint: PlacedJoint) -> bool:
    """One limit alone leaves the joint free to go round the other way."""
    both = all(getattr(joint.object, f"EnableAngle{end}", False) for end in ("Min", "Max"))
    return both and joint.kind in ("revolute", "cylindrical")


def _sense(topology: Topology, index: int, joint: Joint) -> int | None:
    """Return 1 if the joint's second part goes with the output, -1 if its first does, or None if it is not this axis's.

    FreeCAD keeps a gearbox in one piece, so a joint on one of its sides takes the whole turn.
    """
    drive = topology.drives[index]
    for sense, end in zip((1, -1), joint.parts, strict=True):
        if end in (drive.output, drive.housing):
            return sense if end == drive.output else -sense
    owners, sides = tuple(map(topology.owner, joint.parts)), tuple(map(topology.owner, (drive.housing, drive.output)))
    return 1 if owners == sides else -1 if owners == sides[::-1] else None
