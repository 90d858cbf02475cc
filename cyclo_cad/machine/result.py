"""Checks every gearbox of a machine, and gives the outcome as JSON and as a parts list."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cyclo_cad.catalogue.gearbox import MAKER, Gearbox, catalogue_version
from cyclo_cad.checks.result import Result, Verdict, worst_verdict
from cyclo_cad.errors import InputError
from cyclo_cad.machine.assembling import mechanisms_of
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad.machine.causes import Explained
from cyclo_cad.machine.deflection.check import with_deflection
from cyclo_cad.machine.deflection.result import Deflection, deflection_of
from cyclo_cad.machine.deflection.search import Probe, Worst, worst_of
from cyclo_cad.machine.doubts import badness, settled
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.fit.check import fits_of, with_fit
from cyclo_cad.machine.ledger import Ledger, ledger_of
from cyclo_cad.machine.model import Drive, FitFinding, Machine
from cyclo_cad.machine.solving import loads_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.models.summary import unconfirmed_lines
from cyclo_cad.selection import margin_of
from cyclo_cad.spreadsheet import csv_bytes

Solved = dict[Hashable, Any]  # by mechanism the loads of its gearboxes, and the searches for deflections

_PARTS_COLUMNS = (
    "label", "designation", "maker", "mass_kg", "adapter", "verdict", "governing_check", "utilisation",
    "not_requested", "edition", "catalogue_version", "unanswered",
)  # fmt: skip


class Searches:
    """The worst poses of markers. What this machine or the one before it has asked for is not searched again."""

    def __init__(self, earlier: Searches | None = None) -> None:
        self._earlier: dict[Hashable, Worst] = earlier._found if earlier else {}
        self._found: dict[Hashable, Worst] = {}

    def worst_of(self, probe: Probe) -> Worst:
        key = content_key(probe)
        self._found[key] = self._found.get(key) or self._earlier.get(key) or worst_of(probe)
        return self._found[key]


@dataclass(frozen=True, eq=False)
class AxisResult:
    burden: Burden = field(repr=False)
    loads: AxisLoads = field(repr=False)
    result: Result

    @property
    def drive(self) -> Drive:
        return self.burden.drive

    @property
    def label(self) -> str:
        return self.drive.label

    @property
    def fits(self) -> list[FitFinding]:
        return fits_of(self.burden.topology.machine, self.drive)

    @property
    def tightest(self) -> Result:
        """The result that a margin is taken from, which allows for the parts in doubt."""
        return min(filter(None, (self.result, self.loads.hardest)), key=margin_of)

    def to_json(self) -> dict[str, object]:
        return {
            "label": self.label,
            **self.result.to_json(),
            "instance": self.drive.name,
            "adapter": self.drive.envelope.adapter,
            "unconfirmed_dimensions": unconfirmed_lines(self.drive.envelope),
        }


@dataclass(frozen=True, eq=False)
class MachineResult:
    machine: Machine = field(repr=False)
    axes: tuple[AxisResult, ...]
    problems: tuple[str, ...]  # they belong to no one gearbox, and keep all from passing
    searches: Searches = field(default_factory=Searches, repr=False, kw_only=True)

    @property
    def verdict(self) -> Verdict:
        return worst_verdict((axis.result.verdict for axis in self.axes), self.problems)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger_of(self.axes[0].burden.topology) if self.axes else Ledger()

    @cached_property
    def deflections(self) -> tuple[Deflection, ...]:
        """One for each of the machine's markers."""
        if not self.machine.markers:
            return ()
        topology = self.axes[0].burden.topology if self.axes else Topology(self.machine)
        return tuple(deflection_of(topology, marker, self.searches.worst_of) for marker in self.machine.markers)

    def to_json(self) -> dict[str, object]:
        gearboxes, ledger = [axis.to_json() for axis in self.axes], self.ledger.to_json()
        markers = {"markers": [at.to_json() for at in self.deflections]} if self.deflections else {}
        found = {"verdict": self.verdict, "problems": list(self.problems), "gearboxes": gearboxes, "ledger": ledger}
        return {**found, **markers}

    def parts_csv(self) -> bytes:
        return csv_bytes([_PARTS_COLUMNS, *map(_parts_row, self.axes)])


def check_machine(machine: Machine, strict: bool = False, solved: Solved | None = None) -> MachineResult:
    """A caller that checks one machine again and again keeps `solved`: then only what has changed is computed."""
    for drive in machine.drives:
        if drive.unsized:
            raise InputError(drive.unsized)
    now: Solved = {}

    def solve(burdens: Sequence[Burden]) -> list[AxisLoads]:
        found: dict[int, AxisLoads] = {}
        for mechanism, drives in mechanisms_of(burdens):
            key = content_key(mechanism)
            now[key] = now.get(key) or (solved or {}).get(key) or loads_of(mechanism)
            for index, loads in zip(drives, now[key], strict=True):
                found[index] = max(found[index], loads, key=lambda at: badness(at.result)) if index in found else loads
        return [found[burden.index] for burden in burdens]

    topology, searches = Topology(machine), Searches((solved or {}).get(Searches))
    loaded = settled(topology, solve)
    limited = [deflection_of(topology, at, searches.worst_of) for at in machine.markers if at.limit_m is not None]
    axes = []
    for burden, loads in loaded:
        result = with_deflection(replace(loads.result, strict=strict), burden.drive.name, limited)
        axes.append(AxisResult(burden, loads, with_fit(result, fits_of(machine, burden.drive))))
    if solved is not None:
        solved.clear()
        solved.update(now)
        if machine.markers:
            solved[Searches] = searches
    problems = [finding.text for finding in machine.findings if finding.kind == "open" and not finding.drives]
    problems += [gap.text for deflection in limited for gap in deflection.gaps if not gap.drive]
    return MachineResult(machine, tuple(axes), tuple(problems), searches=searches)


def content_key(part: object) -> Hashable:
    """Return a key that is equal only for mechanisms that are the same to the last bit."""
    if isinstance(part, Explained):
        return str(part), part.points
    if part is None or isinstance(part, str | float | int):
        return part
    if isinstance(part, np.ndarray):
        return part.shape, part.tobytes()
    if isinstance(part, tuple | list):
        return tuple(map(content_key, part))
    if isinstance(part, Gearbox):
        return part.frame.edition.id, part.designation
    if isinstance(part, Mapping):
        return content_key(tuple(part.items()))
    if is_dataclass(part):
        return tuple(content_key(getattr(part, entry.name)) for entry in fields(part) if entry.init)
    return part


def _parts_row(axis: AxisResult) -> tuple[str | float | None, ...]:
    result, envelope = axis.result, axis.drive.envelope
    share = result.governing.utilisation
    return (
        axis.label,
        result.designation,
        MAKER,
        envelope.mass_kg.value if envelope.mass_kg else None,
        envelope.adapter,
        result.verdict,
        result.governing.id,
        round(share, 4) if share is not None and math.isfinite(share) else None,
        " ".join(result.not_requested),
        result.gearbox.frame.edition.id,
        catalogue_version(),
        " ".join(result.unanswered),
    )
