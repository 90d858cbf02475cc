"""Every shape of a machine in exactly one class, every load with its axis, and the springs and the stages."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import IN_OTHER_PARTS, WORLD, AppliedLoad, Coupling, Doubt, Machine, Part, Spring
from cyclo_cad.machine.movers import Way, Ways
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND

# "moved" is only a group's: that of the standing parts which something other than a gearbox moves.
Kind = Literal["unaccounted", "carried", "standing", "excluded", "construction", "moved"]

TITLES: dict[Kind, str] = {
    "unaccounted": "Unaccounted for",
    "carried": "Carried",
    "standing": "Standing still",
    "excluded": "Excluded",
    "construction": "Construction geometry",
}


class Entry(NamedTuple):
    name: str
    label: str
    kind: Kind
    drive: str | None = None  # the name of the drive that turns it, or with which an unaccounted one is counted
    axis: str | None = None  # that drive's label
    mass_kg: float | None = None  # as it is in the figures; None: it is not
    source: str = ""  # of that mass
    remark: str = ""
    range_kg: tuple[float, float] | None = None  # if it is in doubt
    through: str | None = None  # the stage or the linkage by which its drive moves it
    moved_by: str | None = None  # what moves it, and is no gearbox

    def to_json(self) -> dict[str, object]:
        return self._asdict() | {"range_kg": self.range_kg and list(self.range_kg)}


class LoadEntry(NamedTuple):
    load: str  # its label and size
    part: str | None  # its label
    axis: str
    side: str
    when: str


class SpringEntry(NamedTuple):
    label: str
    first: str  # the label of a part
    second: str
    length_mm: float  # as drawn
    pull_n: float
    rate_n_per_mm: float


class StageEntry(NamedTuple):
    label: str
    kind: str
    first: str  # the label of a joint
    second: str
    radii_mm: list[float]
    lead_mm: float | None
    efficiency: float


@dataclass(frozen=True)
class Ledger:
    parts: tuple[Entry, ...] = ()  # in the order of TITLES, then by axis, the heaviest first
    loads: tuple[LoadEntry, ...] = ()
    springs: tuple[SpringEntry, ...] = ()
    stages: tuple[StageEntry, ...] = ()

    def to_json(self) -> dict[str, object]:
        others = {key: [entry._asdict() for entry in getattr(self, key)] for key in ("loads", "springs", "stages")}
        return {"parts": [entry.to_json() for entry in self.parts], **others}


def ledger_of(topology: Topology) -> Ledger:
    machine = topology.machine
    doubts = {doubt.part: doubt for doubt in machine.doubts}
    seats = [(load, index) for index, loads in topology.loads.items() for load in loads]
    loaded = {load.part: index for load, index in seats if load.side == "output"}
    entries = [_entry(topology, part, doubts.get(part.name), loaded.get(part.name)) for part in machine.every_part]
    ways = Ways(topology)
    entries = [_with_way(entry, ways.of(entry.name)) for entry in entries]
    entries += [Entry(part.name, part.label, "construction", remark=part.remark) for part in machine.construction]
    entries.sort(key=lambda at: (list(TITLES).index(at.kind), topology.indices.get(at.drive or "", -1), *_order(at)))
    labels = {part.name: part.label for part in (*machine.every_part, *machine.construction)}
    labels |= {drive.output: drive.label for drive in machine.drives}
    loads = (
        LoadEntry(load.caption, labels.get(load.part), topology.drives[index].label, load.side, _when(load))
        for load, index in seats
    )
    springs = (_spring(spring, labels) for spring in machine.springs)
    return Ledger(tuple(entries), tuple(loads), tuple(springs), tuple(_stage(machine, at) for at in machine.couplings))


def _with_way(entry: Entry, way: Way) -> Entry:
    if entry.kind not in ("carried", "standing"):
        return entry
    return entry._replace(through=way.through if entry.kind == "carried" else None, moved_by=way.moved_by)


def _spring(spring: Spring, labels: dict[str, str]) -> SpringEntry:
    first, second = (labels.get(part, "ground" if part == WORLD else part) for part in spring.parts)
    length_mm = 1000 * math.dist(*spring.ends_m)
    return SpringEntry(spring.label, first, second, length_mm, spring.force_n, spring.rate_n_per_m / 1000)


def _stage(machine: Machine, coupling: Coupling) -> StageEntry:
    labels = {joint.name: joint.label for joint in machine.joints if joint.kind != "fixed"}
    for drive in machine.drives:
        labels |= {drive.name: drive.label, drive.input: f"the input of {drive.label}"}
    first, second = (labels.get(name, name) for name in coupling.joints)
    radii_mm, lead_mm = [1000 * radius for radius in coupling.radii_m], 1000 * coupling.lead_m or None
    return StageEntry(coupling.label, coupling.kind, first, second, radii_mm, lead_mm, coupling.efficiency)


def _entry(topology: Topology, part: Part, doubt: Doubt | None, loaded: int | None) -> Entry:
    owner = topology.owner(part.name)
    owner = loaded if owner is None else owner
    entry = Entry(part.name, part.label, "standing", remark=part.remark)
    if part.mass_origin == IN_OTHER_PARTS:
        entry = entry._replace(remark="The gearbox and its motor are taken to be in the other parts' masses.")
    if part.excluded:
        return entry._replace(kind="excluded")
    if owner is not None and owner != GROUND:
        drive = topology.drives[owner]
        entry = entry._replace(kind="carried", drive=drive.name, axis=drive.label)
        if others := [at for at in topology.teams[owner].drives if at != owner] if owner in topology.teams else []:
            names = " and ".join(quoted(topology.drives[at].label) for at in others)
            entry = entry._replace(remark=f"{part.remark} It is also driven by {names}.".strip())
        if part.body:
            entry = entry._replace(mass_kg=part.body.mass_kg, source=part.mass_origin)
        elif not doubt:
            entry = entry._replace(remark=part.remark or f"It has {part.mass_origin}.")
    if doubt is None:
        return entry
    return entry._replace(
        kind=entry.kind if doubt.is_held else "unaccounted",
        remark=f"{part.remark} It {doubt.cause}.".strip(),
        range_kg=doubt.range_kg,
    )


def _order(entry: Entry) -> tuple[str, float]:
    way = entry.moved_by if entry.kind == "standing" else entry.through
    return way or "", -(entry.range_kg[1] if entry.range_kg else entry.mass_kg or 0.0)


def _when(load: AppliedLoad) -> str:
    if load.emergency:
        return "in an emergency stop"
    return f"in {', '.join(map(quoted, load.segments))}" if load.segments else "always"
