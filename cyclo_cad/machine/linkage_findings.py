"""What must be said of a linkage once its ranges are known."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.model import Said
from cyclo_cad.mechanics.arrays import Array, motionless
from cyclo_cad.mechanics.climbing import scattered_poses
from cyclo_cad.mechanics.linkage.system import Linkage, Moment
from cyclo_cad.units import format_number

_POSES = 1024


def linkage_findings(mechanism: Mechanism, link: int, ranges: Array) -> Iterator[Said]:
    if not isinstance(linkage := mechanism.chain, Linkage):
        return
    for index in linkage.coupled(link):
        axis = mechanism.axes[index]
        if not axis.geared:
            text = f" {axis.plan.motion_text}." if axis.plan.profile else ""
            yield "note", f"Something else drives {quoted(axis.label)}, and that is not checked.{text}"
            yield from ((kind, f"On {quoted(axis.label)}: {text}") for kind, text in axis.plan.remarks)
        elif axis.plan.is_silent and math.isinf(mechanism.periods[index]) and _travel_matters(linkage, link, index):
            yield "open", f"{quoted(axis.label)} moves a slide, and nothing says how far. {mechanism.advice.range}"
    for label, at, size in linkage.layout.frictions:
        if at in linkage.moved[link]:
            unit = "N" if linkage.layout.members[at].slides else "Nm"
            yield "note", f"The joint {quoted(label)} has a friction of {format_number(size)} {unit}."
    yield from _springs(mechanism, linkage, link, ranges)


def _travel_matters(linkage: Linkage, link: int, index: int) -> bool:
    """To its own drive, a plain slide is the same all along its way."""
    moved, layout = linkage.moved[index], linkage.layout
    is_looped = any(cluster.welds for cluster in layout.clusters if moved & {*cluster.links})
    is_sprung = any(moved & {*tension.links} for tension in layout.tensions)
    return is_looped or is_sprung or (link != index and index in linkage.carried(link))


def _springs(mechanism: Mechanism, linkage: Linkage, link: int, ranges: Array) -> Iterator[Said]:
    if not (tensions := linkage.springs_on(link)):
        return
    poses = scattered_poses(ranges, _POSES, mechanism.periods[:, None]) - mechanism.drawn_angles
    now = Moment(linkage, motionless(poses), is_strict=False)
    for tension in tensions if now.poses.count else ():
        (first, second), pulls = now.spring(tension)
        lengths_mm, name = 1000 * np.linalg.norm(second - first, axis=0), f"The spring {quoted(tension.label)}"
        yield (
            "note",
            f"{name} is about {_span(lengths_mm)} mm long, and {'pushes' if pulls.mean() < 0 else 'pulls'} "
            f"with {_span(np.sign(pulls.mean()) * pulls)} N.",
        )
        if pulls.min(initial=tension.force_n) < -1e-6 < 1e-6 < pulls.max(initial=tension.force_n):
            yield (
                "open",
                f"{name} both pulls and pushes within the range. A real one goes slack instead, which is not computed. "
                "Give it more preload, or keep the range clear of that.",
            )


def _span(numbers: Array) -> str:
    return " to ".join(dict.fromkeys(format_number(float(f"{end:.3g}")) for end in (numbers.min(), numbers.max())))
