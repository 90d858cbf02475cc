"""The ledger in words, the same in the report, the workbench and the terminal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cyclo_cad.machine.ledger import TITLES, Entry, Kind, Ledger, LoadEntry, SpringEntry, StageEntry
from cyclo_cad.units import format_number

NOT_WEIGHED = "not weighed"
MOVED_OTHERWISE = "Moved by something else"
ABOUT_TOTALS = "An axis's total is of the parts that it turns itself, without further axes' parts and annotated masses."


class Group(NamedTuple):
    """A class of the ledger, or what one axis carries."""

    title: str
    kind: Kind
    entries: Sequence[Entry]
    total: str = ""
    remark: str = ""  # on the total


def groups_of(ledger: Ledger) -> list[Group]:
    found: dict[tuple[Kind, str | None, str | None], list[Entry]] = defaultdict(list)
    for entry in ledger.parts:
        is_carried = entry.kind == "carried"
        found[entry.kind, entry.drive if is_carried else None, entry.through if is_carried else _title(entry)].append(
            entry
        )
    unaccounted, groups = [entry for entry in ledger.parts if entry.kind == "unaccounted"], []
    for (kind, drive, _), entries in found.items():
        if kind == "carried":
            groups.append(_carried(entries, unaccounted))
            unaccounted = [entry for entry in unaccounted if entry.drive != drive]  # said once
        else:
            title = _title(entries[0])
            groups.append(Group(title, "moved" if title == MOVED_OTHERWISE else kind, entries))
    return groups


def _title(entry: Entry) -> str:
    return MOVED_OTHERWISE if entry.kind == "standing" and entry.moved_by else TITLES[entry.kind]


def ledger_counts(ledger: Ledger) -> str:
    counts = Counter("moved through a stage or linkage" if at.through else _title(at).lower() for at in ledger.parts)
    return ", ".join(f"{count} {title}" for title, count in counts.items()) or "none"


def mass_text(entry: Entry) -> str:
    """Return the mass as it is in the figures."""
    if entry.mass_kg is None:
        return "not counted" if entry.kind == "unaccounted" else NOT_WEIGHED
    return _kilograms(entry.mass_kg) if entry.mass_kg else "none of its own"


def range_text(entry: Entry) -> str:
    return f"{format_number(entry.range_kg[0])} to {_kilograms(entry.range_kg[1])}" if entry.range_kg else ""


def remark_text(entry: Entry) -> str:
    if entry.moved_by:
        return f"{entry.remark} It moves with {entry.moved_by}.".strip()
    is_counted = entry.kind == "unaccounted" and entry.mass_kg
    return f"{entry.remark} It is taken to ride on {entry.axis}.".strip() if is_counted else entry.remark


def load_text(entry: LoadEntry) -> str:
    """A load that takes the mass of a part that could not be weighed has none, which is not 0 kg."""
    label, _, size = entry.load.rpartition(": ")
    return f"{label}: no mass counted" if size == "0 kg" else entry.load


def spring_text(entry: SpringEntry) -> str:
    does = f"{'pushes' if entry.pull_n < 0 else 'pulls'} with {format_number(abs(entry.pull_n))} N"
    rate = f"its rate is {format_number(entry.rate_n_per_mm)} N/mm" if entry.rate_n_per_mm else "that stays the same"
    return f"As drawn it is {format_number(entry.length_mm)} mm long and {does}; {rate}."


def stage_text(entry: StageEntry) -> str:
    radii = " and ".join(map(format_number, entry.radii_mm))
    size = (
        f"Lead {entry.lead_mm:g} mm"
        if entry.lead_mm
        else f"Pitch {'radii' if entry.radii_mm[1:] else 'radius'} {radii} mm"
    )
    return f"{size}; {'no losses' if entry.efficiency == 1 else f'efficiency {entry.efficiency:g}'}."


def _carried(entries: list[Entry], unaccounted: list[Entry]) -> Group:
    masses = [entry.mass_kg for entry in entries if entry.mass_kg is not None]
    remarks = []
    if sum(masses) and (unknown := len(entries) - len(masses)):
        remarks.append(f"Without {unknown} {NOT_WEIGHED}.")
    if doubtful := sum(bool(entry.mass_kg and entry.range_kg) for entry in entries):
        remarks.append(f"With {doubtful} in doubt.")
    if beside_kg := sum(entry.mass_kg or 0.0 for entry in unaccounted if entry.drive == entries[0].drive):
        remarks.append(f"Another {_kilograms(beside_kg)} that is unaccounted for is taken to ride here.")
    no_mass = "none" if len(masses) == len(entries) else NOT_WEIGHED
    total = _kilograms(sum(masses)) if sum(masses) else no_mass
    axis, through = entries[0].axis, entries[0].through
    return Group(
        f"Moved by {axis} through {through}" if through else f"Carried by {axis}",
        "carried",
        entries,
        total,
        " ".join(remarks),
    )


def _kilograms(mass_kg: float) -> str:
    return f"{format_number(mass_kg)} kg"
