"""The instants at which a forecast looks: in the moves, in emergency stops, and at rest."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.capacity.judge import Sought
from cyclo_cad.machine.capacity.superposition import Superposition
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.stops import has_stop
from cyclo_cad.machine.stops_in_moves import StopsInMoves
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.machine.worst_stops import Naming, WorstStops
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.stopping import CREEPING, Stop, Stopping

_MOST_IN_MOVES = 4000
# Payloads whose worst instants of a stop are kept: masses as shares of the sample's, and offsets.
_SHARES, _REACHES_M = (0.4, 2.0), (0.2, 1.0)
_WAYS = np.array([way for way in itertools.product((-1, 0, 1), (-1, 0, 1), (0, 1)) if any(way)]).T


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
    offsets = offsets - [axis.drawn_angle for axis in mechanism.axes]
    speeds = np.where(samples.speeds == 0, CREEPING * samples.directions, samples.speeds)
    once = np.array([samples.angles, speeds, samples.accelerations])[:, :, taken]
    motion = np.tile(once, len(offsets))
    motion[0] += offsets.T.repeat(len(taken), axis=1)
    frictions_nm = np.array([[axis.plan.friction_nm] for axis in mechanism.axes]) * samples.directions[:, taken]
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


@dataclass
class _Recorder(WorstStops):
    seen: list[Stopping] = field(default_factory=list)

    def offer_bearing(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        self.seen.append(stopping)

    def offer_torque(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        """The bearing is offered the same instants."""


def in_stops(loads: Superposition, worsts: Sequence[WorstLoads]) -> Instants | None:
    """Return those that are the worst with some payload. A brake is taken to slow all as it does the sample."""
    run = CycleRun(loads.mechanism)
    if not (run.profiles and any(has_stop(axis.case) for axis in loads.mechanism.axes)):
        return None
    recorders = [_Recorder(worst) for worst in worsts]
    StopsInMoves(run, recorders).fill()
    seen, own_kg = Stopping.joined(recorders[0].seen), loads.carried.stated_kg or 1.0
    payloads = [(share * own_kg, *reach_m * way) for share in _SHARES for reach_m in _REACHES_M for way in _WAYS.T]
    weights = np.vstack([np.ones(len(payloads)), loads.weights(np.array(payloads).T)])
    by_axis, kept = loads.wrenches(seen.motion, seen.scales), set[int]()
    for worst in worsts:
        wrenches = by_axis[worst.link] @ weights
        kept.update(at for measure in worst.measures[:4] for at in measure(wrenches).argmax(axis=0).tolist())
    return Instants(seen.motion[:, :, sorted(kept)], seen.scales[:, sorted(kept)])
