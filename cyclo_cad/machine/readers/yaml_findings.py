"""The findings of a machine file: those that it has saved, and remarks on what it states."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import FINDING_KINDS, FIT_STATUSES, IN_OTHER_PARTS, Finding, FitFinding, Payload
from cyclo_cad.machine.readers.nodes import named
from cyclo_cad.machine.readers.yaml_loads import read_drive
from cyclo_cad.machine.rotors import rotors_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.yamlio import Node


def read_findings(section: Node, topology: Topology) -> Iterator[Finding]:
    for node in section.items():
        entries = node.mapping(("kind", "text", "joints"), required=("kind", "text"))
        about = entries["joints"].one_or_more() if "joints" in entries else ()
        names = tuple(topology.drives[read_drive(joint, topology)].name for joint in about)
        yield Finding(entries["kind"].choice(FINDING_KINDS), entries["text"].text(), names)


def read_fits(section: Node, topology: Topology) -> Iterator[FitFinding]:
    """The file has no shapes, so what was found for one model says nothing of another."""
    for name, node in named(section).items():
        if name not in topology.indices:
            raise node.error(f"no joint {quoted(name)} has a gearbox. {suggestion(name, topology.indices)}")
        entries = node.mapping(("model", "found"), required=("model", "found"))
        rows = [row.mapping(("status", "text"), required=("status", "text")) for row in entries["found"].items()]
        found = [FitFinding(row["status"].choice(FIT_STATUSES), name, "", row["text"].text()) for row in rows]
        then, now = entries["model"].text(), topology.drives[topology.indices[name]].model_name
        if then == now:
            yield from found
        else:
            yield FitFinding.stale(name, then, now)


def remarks_on(topology: Topology, payload: Payload | None) -> Iterator[Finding]:
    """Say what the file states and no figure shows."""
    doubted = {doubt.part for doubt in topology.machine.doubts}
    spun = {place for places in rotors_of(topology.machine).values() for place in places}
    stated = {part for part in topology.machine.parts if part.name not in doubted and part.name not in spun}
    stated = {part for part in stated if part.mass_origin != IN_OTHER_PARTS}
    yield from _unused_thrust(topology)
    if standing := [part.label for part in topology.riders[GROUND] if part in stated]:
        how = (
            "No gearbox moves these parts, and they load none"
            if topology.gearing.stated
            else "These parts stand still, and load no gearbox"
        )
        yield Finding("note", f"{how}: {few(standing)}.")
    for index in topology.parents:
        drives = tuple(topology.drives[carrier].name for carrier in topology.carriers(index))
        for part in topology.riders[index]:
            is_told = part.mass_origin == IN_OTHER_PARTS or (payload and part.name in payload.parts)
            if part.body and not part.body.mass_kg and not is_told:
                yield Finding("mass left out", f"{part.label} (given as 0 kg)", drives)
            elif part.body and (moments := np.linalg.eigvalsh(part.body.inertia_kgm2))[2] > 1.02 * moments[:2].sum():
                text = f"No body has the inertia of {quoted(part.label)}: one moment exceeds the other two together."
                yield Finding("warning", text, drives)


def _unused_thrust(topology: Topology) -> Iterator[Finding]:
    supports = {joint for joints in topology.supports.values() for joint in joints}
    for joint in (at for at in topology.machine.joints if at.takes_thrust and at not in supports):
        text = (
            f"The joint {quoted(joint.label)} is no further bearing on a gearbox's axis, so takes_thrust is not used."
        )
        yield Finding("warning", text)
