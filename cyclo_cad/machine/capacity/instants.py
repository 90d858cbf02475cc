"""The instants at which a forecast looks: in the moves, and at rest."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.capacity.judge import Sought
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.stopping import CREEPING

_MOST_IN_MOVES = 4000


class Instants(NamedTuple):
    motion: Array  # (3, axes, instants)
    scales: Array  # (loads, instants)
    shape: tuple[int, int, int] = (0, 0, 0)  # of a cycle: its variants, repeats and samples
    durations_s: Array = np.zeros(0)  # by sample
    friction_nm: Array = np.zeros(0)  # (axes, instants)


def in_moves(mechanism: Mechanism) -> Instants | None:
    """Of a long cycle, only some repeats and samples are taken."""
    if not (run := CycleRun(mechanism)).profiles:
        return None
    samples, variants = run.samples, [at.scales for at in run.variants() if not at.scenario.emergency]
    taken = np.arange(0, len(samples.times_s), math.ceil(len(variants) * len(samples.times_s) / _MOST_IN_MOVES))
    offsets = run.offsets[:: math.ceil(len(run.offsets) / max(_MOST_IN_MOVES // (len(variants) * len(taken)), 1))]
    offsets = offsets - mechanism.drawn_angles.T
    speeds = np.where(samples.speeds == 0, CREEPING * samples.directions, samples.speeds)
    once = np.array([samples.angles, speeds, samples.accelerations])[:, :, taken]
    motion = np.tile(once, len(offsets))
    motion[0] += offsets.T.repeat(len(taken), axis=1)
    frictions_nm = mechanism.frictions_nm * samples.directions[:, taken]
    return Instants(
        np.tile(motion, len(variants)),
        np.hstack([np.tile(scales[:, taken], len(offsets)) for scales in variants]),
        (len(variants), len(offsets), len(taken)),
        np.add.reduceat(samples.durations_s, taken),
        np.tile(frictions_nm, len(variants) * len(offsets)),
    )


def at_rest(worst: WorstLoads, sought: Sought | None) -> Instants | None:
    """The poses that were worst before, and some more. Without a search of the ranges, the states of a typed cycle."""
    if sought is None:
        if worst.cycle or CycleRun(worst.mechanism).moves(worst.link):
            return None
        motion = np.stack([state.motion for state in worst.states], axis=2)
        return Instants(motion, np.column_stack([state.scales for state in worst.states]))
    poses = np.tile(sought.poses, len(sought.scales))
    scales = np.hstack(list(sought.scales.values())).repeat(poses.shape[1] // len(sought.scales), axis=1)
    return Instants(np.array([poses, 0 * poses, 0 * poses]), scales)
