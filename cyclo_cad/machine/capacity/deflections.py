"""Forecasts the deflection of the markers that have a limit, at the instants that were worst for some payloads."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.capacity.superposition import Superposition, summed
from cyclo_cad.machine.deflection.result import probes_of
from cyclo_cad.machine.deflection.search import Loading, Probe, worst_of
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.progress import each

_ALIKE = 0.05  # of an offset: payloads of one mass that are nearer share their worst instant


class Deflections:
    def __init__(self, carried: Carried, sample: Machine) -> None:
        self._carried, self._learnt = carried, np.zeros((4, 0))
        tried, flange = Carried(sample, carried.payload), carried.flange[0]
        self._markers = [
            _Marker(probe, limit_m, Superposition(probe.mechanism, tried, flange)) for probe, limit_m in _probes(sample)
        ]

    def learn(self, payloads: Array) -> None:
        carried = self._carried
        for payload in each(list(payloads.T)):
            known = self._learnt[1:, self._learnt[0] == payload[0]]
            if (np.linalg.norm(known.T - payload[1:], axis=1) <= _ALIKE * np.linalg.norm(payload[1:])).any():
                continue
            self._learnt = np.column_stack([self._learnt, payload])
            machine = carried.on(carried.machine, payload[0], carried.flange[0][:3] @ [*payload[1:], 1])
            for marker, (probe, _) in zip(self._markers, _probes(machine), strict=True):
                if marker.loads.link is not None and (instant := worst_of(probe).instant):
                    marker.add(instant)

    def shares(self, payloads: Array) -> Array:
        found = (marker.shares(payloads) for marker in self._markers if marker.instants)
        return np.asarray(np.max([np.zeros(payloads.shape[1]), *found], axis=0))


class _Marker:
    def __init__(self, probe: Probe, limit_m: float, loads: Superposition) -> None:
        self.probe, self.limit_m, self.loads = probe, limit_m, loads
        self.instants: list[Array] = []  # the typed torques, the levers, and the wrenches by copy

    def add(self, instant: Loading) -> None:
        wrenches = self.loads.wrenches(instant.motion, instant.scales)
        wrenches[:, TORQUE, :, 0] -= instant.friction_nm
        new = [instant.typed_nm, self.probe.levers(instant), wrenches[list(self.probe.compliances)]]
        if self.instants:
            new = [np.concatenate(pair, axis) for *pair, axis in zip(self.instants, new, (1, 3, 2), strict=True)]
        self.instants = new

    def shares(self, payloads: Array) -> Array:
        (typed_nm, levers, by_copy), weights, count = self.instants, self.loads.weights(payloads), payloads.shape[1]
        wrenches = np.array([summed(of_axis, weights).reshape(6, -1) for of_axis in by_copy])
        sizes_mm = self.probe.sizes_mm(typed_nm.repeat(count, axis=-1), wrenches, levers.repeat(count, axis=-1))
        return np.asarray(sizes_mm.reshape(-1, count).max(axis=0) / (1000 * self.limit_m))


def _probes(machine: Machine) -> Iterator[tuple[Probe, float]]:
    topology = Topology(machine)
    for marker in machine.markers:
        if marker.limit_m:
            yield from ((probe, marker.limit_m) for probe, _ in probes_of(topology, marker) if probe.compliances)
