"""After what travel of an axis a linkage is as it was, and how finely that travel must be followed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.linkage.closure import Closure
from cyclo_cad.mechanics.linkage.system import Linkage

SLIDE_PACE = 4.0  # radians for a metre, so that a degree stands for 4.4 mm
_UNBALANCE_KGM = 0.005  # a keyway's; its weight gives 0.05 Nm
MOST_ROUNDS = 24


class Rhythm(NamedTuple):
    period: float = math.tau  # infinite if it moves a slide
    pace: float = 1.0  # how far the fastest link that matters turns for 1 of the axis


def rhythm_of(linkage: Linkage, axis: int) -> Rhythm:
    link, members = linkage.layout.outputs[axis].link, linkage.layout.members
    closure = next((at for at in linkage.closures if link in at.cluster.inputs), None)
    if closure is None:
        return Rhythm(math.inf, SLIDE_PACE) if members[link].slides else Rhythm()
    geared = {at: abs(rate) * (SLIDE_PACE if members[at].slides else 1) for at, rate in closure.geared(link).items()}
    pace = max([min(geared.values()), *(rate for at, rate in geared.items() if _matters(linkage, closure, at))])
    travel, travels = closure.round_of(closure.cluster.inputs.index(link))
    turns = np.array(
        [at for one, at in zip(closure.cluster.links, travels, strict=True) if _matters(linkage, closure, one)]
    )
    if any(members[at].slides and abs(gone) > 1e-6 for at, gone in zip(closure.cluster.links, travels, strict=True)):
        return Rhythm(math.inf, pace)
    are_whole = (np.abs(np.sin(np.outer(np.arange(1, MOST_ROUNDS), np.nan_to_num(turns)) / 2)) < 1e-4).all(axis=1)
    return Rhythm(travel * (int(are_whole.argmax()) + 1 if are_whole.any() else MOST_ROUNDS), pace)


def _matters(linkage: Linkage, closure: Closure, link: int) -> bool:
    """A balanced wheel that holds nothing is the same at every angle."""
    layout = linkage.layout
    _, frame, slides = layout.members[link]
    ends = [at for weld in closure.cluster.welds for at in (weld.first, weld.second)]
    ends += [at for tension in layout.tensions for at in tension.links]
    for load in linkage.applied:
        if load.mass_kg or load.force_n.any() or np.linalg.norm(np.cross(load.couple_nm, frame[:3, 2])) > 1e-6:
            ends += [load.link, load.turns_with]
    if slides or link in ends or any(at.parent == link for at in layout.members.values()):
        return True
    moment_kgm = sum(
        (body.mass_kg * (body.centre_m - frame[:3, 3]) for at, body in linkage.lumps if at == link), np.zeros(3)
    )
    return bool(np.linalg.norm(np.cross(moment_kgm, frame[:3, 2])) > _UNBALANCE_KGM)
