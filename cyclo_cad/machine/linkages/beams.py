"""The further bearings on a gearbox's axis, and what is assumed of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import HELD, Advice, Drive, Finding, Joint
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number

_AT_THE_GEARBOX_M = 0.01


class Supports(NamedTuple):
    distances_m: tuple[float, ...]  # along the frame in which its output or housing turns
    keeps_thrust: bool
    findings: tuple[Finding, ...]


def supports_of(
    drive: Drive, frame: Array, joints: Sequence[Joint], twins: Sequence[Drive], advice: Advice
) -> Supports:
    def along(place: Array, axes: Array = frame) -> float:
        return float((place[:3, 3] - axes[:3, 3]) @ axes[:3, 2])

    rear_m = drive.envelope.input_face_z / 1000 - _AT_THE_GEARBOX_M
    radial = [joint for joint in joints if "xy" in HELD.get(joint.kind, "")]
    near = [joint for joint in radial if rear_m <= along(joint.frame, drive.frame) <= _AT_THE_GEARBOX_M]
    far: dict[float, str] = {}
    others: list[Joint | Drive] = [*(joint for joint in radial if joint not in near), *twins]
    for other in others:
        if all(abs(along(other.frame) - at) > _AT_THE_GEARBOX_M for at in (0, *far)):
            far[along(other.frame)] = other.label
    thrust = [joint for joint in joints if joint.takes_thrust and "z" in HELD.get(joint.kind, "")]
    idle = [joint for joint in joints if joint not in radial or joint in near]
    findings = _findings(far, thrust, [joint for joint in idle if joint not in thrust], advice)
    return Supports(tuple(far), not thrust, tuple(Finding("note", text, (drive.name,)) for text in findings))


def _findings(far: dict[float, str], thrust: list[Joint], idle: list[Joint], advice: Advice) -> Iterator[str]:
    if far:
        places = " and ".join(
            f"{quoted(label)} at {format_number(round(1000 * abs(at), 6))} mm" for at, label in far.items()
        )
        yield (
            f"It shares its load with {places} from the output face. It takes the worse of a pinned and a clamped end "
            "of a uniform beam. The bearings are assumed to be aligned."
        )
    if thrust:
        yield f"As stated, {quoted(thrust[0].label)} takes all the thrust."
    elif far:
        yield "All the thrust stays with the gearbox."
    for joint in idle:
        yield (
            f"The joint {quoted(joint.label)} is at the gearbox itself or holds no radial force, so the gearbox's own "
            f"bearing takes the whole load. Set {advice.supported} only if bearings of your own take it all."
        )
