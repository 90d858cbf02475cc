"""The loads in an emergency stop with any payload, in the poses and at the speeds of the stops of one payload."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from cyclo_cad.machine.capacity.superposition import Superposition, summed
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.stops_in_moves import StopsInMoves
from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.machine.worst_stops import Naming, WorstStops, computed_stop
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.stopping import Starts, Stop, Stopping

# Payloads whose worst instants are kept: masses as shares of the sample's, and offsets.
_SHARES, _REACHES_M = (0.4, 1.0, 2.0), (0.05, 0.6)
_WAYS = np.array([way for way in itertools.product((-1, 0, 1), (-1, 0, 1), (0, 1)) if any(way)])


class StopLoads:
    def __init__(self, loads: Superposition, worsts: Sequence[WorstLoads]) -> None:
        recorders = [_Recorder(worst) for worst in worsts]
        StopsInMoves(CycleRun(loads.mechanism), recorders).fill()
        seen, own_kg = Stopping.joined(recorders[0].seen), loads.carried.stated_kg or 1.0
        payloads = [(share * own_kg, *reach_m * way) for share in _SHARES for reach_m in _REACHES_M for way in _WAYS]
        by_axis, weights = loads.wrenches(seen.motion, seen.scales), loads.weights(np.array(payloads).T)
        kept: set[int] = set()
        for worst in worsts:
            wrenches = summed(by_axis[worst.link], weights)
            kept.update(at for measure in worst.measures[:2] for at in measure(wrenches).argmax(axis=0).tolist())
        self._loads, self._by_copy = loads, by_axis[:, :, sorted(kept)]
        self._motion, scales = seen.motion[:, :, sorted(kept)], seen.scales[:, sorted(kept)]
        stoppers = tuple(at._replace(time_s=0.0) for at in computed_stop(loads.mechanism).stoppers)
        is_braked = isinstance(chain := loads.with_copies.chain, Chain) and any(at.brake_nm for at in stoppers)
        self._braking = Stop(chain, stoppers) if is_braked else None
        if is_braked:  # what a brake does is not linear in the payload, but what it starts from is
            rates = np.eye(len(stoppers), len(stoppers) + 1, 1).T[:, :, None] + 0 * self._motion[0]
            steady, *added = (loads.wrenches(np.array([*self._motion[:2], rate]), scales) for rate in rates)
            self._responses = steady, np.array(added) - steady
        self._latest: tuple[bytes, Array] = b"", np.zeros(0)

    def wrenches(self, link: int, payloads: Array) -> Array:
        """Return (6, instants, payloads). A timed stop slows any payload alike, and a brake does not."""
        weights = self._loads.weights(payloads)
        if not self._braking:
            return summed(self._by_copy[link], weights)
        if self._latest[0] != payloads.tobytes():  # all axes ask in turn
            count, motion = self._motion.shape[2], self._motion.repeat(payloads.shape[1], axis=2)
            whole, none = np.vstack([np.ones(weights.shape[1]), weights]), 0 * motion[0]
            steady, per_axis = (
                (at.reshape(-1, len(whole)) @ whole).reshape(*at.shape[:-2], -1) for at in self._responses
            )
            found = self._braking.begin(Starts(motion, motion[1], none, none, none), (steady, per_axis)).wrenches
            self._latest = payloads.tobytes(), found.reshape(len(found), 6, count, -1)
        return np.asarray(self._latest[1][link])


@dataclass
class _Recorder(WorstStops):
    seen: list[Stopping] = field(default_factory=list)

    def offer_bearing(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        self.seen.append(stopping)

    def offer_torque(self, stop: Stop, stopping: Stopping, naming: Naming) -> None:
        """The bearing is offered the same instants."""
