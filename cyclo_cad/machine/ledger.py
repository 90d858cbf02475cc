"""Every shape of a machine in exactly one class, and every load with the axis on which it counts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import AppliedLoad, Doubt, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND

Kind = Literal["unaccounted", "carried", "standing", "excluded", "construction"]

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

    def to_json(self) -> dict[str, object]:
        return self._asdict() | {"range_kg": self.range_kg and list(self.range_kg)}


class LoadEntry(NamedTuple):
    load: str  # its label and size
    part: str | None  # its label
    axis: str
    side: str
    when: str


@dataclass(frozen=True)
class Ledger:
    parts: tuple[Entry, ...] = ()  # in the order of TITLES, then by axis, the heaviest first
    loads: tuple[LoadEntry, ...] = ()

    def to_json(self) -> dict[str, object]:
        return {"parts": [entry.to_json() for entry in self.parts], "loads": [entry._asdict() for entry in self.loads]}


def ledger_of(topology: Topology) -> Ledger:
    machine = topology.machine
    doubts = {doubt.part: doubt for doubt in machine.doubts}
    seats = [(load, index) for index, loads in topology.loads.items() for load in loads]
    loaded = {load.part: index for load, index in seats if load.side == "output"}
    entries = [_entry(topology, part, doubts.get(part.name), loaded.get(part.name)) for part in machine.every_part]
    entries += [Entry(part.name, part.label, "construction", remark=part.remark) for part in machine.construction]
    entries.sort(key=lambda at: (list(TITLES).index(at.kind), topology.indices.get(at.drive or "", -1), -_weight(at)))
    labels = {part.name: part.label for part in (*machine.every_part, *machine.construction)}
    labels |= {drive.output: drive.label for drive in machine.drives}
    loads = (
        LoadEntry(load.caption, labels.get(load.part), topology.drives[index].label, load.side, _when(load))
        for load, index in seats
    )
    return Ledger(tuple(entries), tuple(loads))


def _entry(topology: Topology, part: Part, doubt: Doubt | None, loaded: int | None) -> Entry:
    owner = topology.owner(part.name)
    owner = loaded if owner is None else owner
    entry = Entry(part.name, part.label, "standing", remark=part.remark)
    if part.excluded:
        return entry._replace(kind="excluded")
    if owner is not None and owner != GROUND:
        drive = topology.drives[owner]
        entry = entry._replace(kind="carried", drive=drive.name, axis=drive.label)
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


def _weight(entry: Entry) -> float:
    return entry.range_kg[1] if entry.range_kg else entry.mass_kg or 0.0


def _when(load: AppliedLoad) -> str:
    if load.emergency:
        return "in an emergency stop"
    return f"in {', '.join(map(quoted, load.segments))}" if load.segments else "always"
