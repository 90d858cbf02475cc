"""Turns the payload object into the machine's. One that cannot be used is a warning, as no verdict hangs on it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.capacity.payloads import Carried
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import AppliedLoad, Finding, Machine, Payload
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad_freecad.document.anchors import anchor_of, unit
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.instances import Instance, Pick, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import parts_of
from cyclo_cad_freecad.reading.accounts import Accounts
from cyclo_cad_freecad.reading.references import one_element
from cyclo_cad_freecad.reading.riding import HOLD_IT, Riding
from cyclo_cad_freecad.reading.structure import members_of


class LostPayload(Finding):
    """Says why the machine has no payload, although its document names one."""


def payloads_in(tree: Tree) -> list[DocumentObject]:
    """The document's own overrules those of the documents that it links to."""
    linked = (obj for document in tree.documents for obj in objects_of(document, "Payload"))
    return objects_of(tree.document, "Payload") or list(linked)


def with_payload(machine: Machine, accounts: Accounts) -> Machine:
    riding = Riding(accounts.loose)
    if not (stored := payloads_in(riding.tree)):
        return machine
    try:
        if len(stored) > 1:
            files = few(dict.fromkeys(quoted(obj.Document.Label) for obj in stored))
            raise InputError(f"there are {len(stored)} of them, in {files}. Give this document exactly one")
        return replace(machine, payload=_Reader(machine, accounts, riding).payload(stored[0]))
    except InputError as error:
        text = f"The payload cannot be used: {str(error).rstrip('.')}."
        lost = LostPayload("warning", text, tuple(drive.name for drive in machine.drives))
        return replace(machine, findings=(*machine.findings, lost))


class _Reader:
    def __init__(self, machine: Machine, accounts: Accounts, riding: Riding) -> None:
        self.machine, self.accounts, self.riding, self.topology = machine, accounts, riding, Topology(machine)
        self.read_as = dict(zip(riding.structure.scene.loads, machine.loads, strict=True))
        self.parts: dict[Instance, None] = {}
        self.loads: dict[AppliedLoad, None] = {}

    def payload(self, obj: DocumentObject) -> Payload:
        if not (references := list(members_of(parts_of(obj, "Parts")))):
            raise InputError("its Parts are empty, or have been deleted")
        labels = [self._add_load(at[0]) if kind_of(at[0]) == "Load" else self._add_part(at) for at in references]
        if len({*map(self._link_of_part, self.parts), *map(self._link_of_load, self.loads)}) > 1:
            raise InputError("its parts ride on different axes. Name only what is fixed together")
        keys, loads = tuple(leaf.key for leaf in self.parts), tuple(load.label for load in self.loads)
        payload = Payload(few(dict.fromkeys(labels)), keys, loads)
        if reference_of(obj, "Flange") is None:
            return payload
        flange = self._once(one_element(obj, "Flange"))
        return replace(payload, flange=_frame_of(flange, Carried(self.machine, payload).unit.centre_m))

    def _once(self, reference: Reference) -> Pick:
        picks = self.riding.picks(reference)
        _require_one(len(picks), reference[0])
        return picks[0]

    def _add_load(self, obj: DocumentObject) -> str:
        found = [load for placed, load in self.read_as.items() if placed.object is obj]
        _require_one(len(found), obj)
        self.loads[found[0]] = None
        return found[0].label

    def _add_part(self, reference: Reference) -> str:
        """A part whose mass is annotated is varied by those annotations."""
        instance, structure, is_empty = self._once(reference).instance, self.riding.structure, True
        for leaf in instance.leaves():
            if leaf in structure.indices or leaf in structure.fittings:
                raise InputError(f"{quoted(leaf.label)} is a drive, or a part of one")
            if standing_for := self.accounts.standing_for(leaf):
                self.loads |= dict.fromkeys(self.read_as[placed] for placed in standing_for)
            elif leaf in self.riding.loose.owners and leaf not in structure.excluded:
                self.parts[leaf] = None
            else:
                continue
            is_empty = False
        if is_empty:
            raise InputError(f"{quoted(instance.label)} is excluded, or is no part of the machine")
        return instance.label

    def _link_of_part(self, leaf: Instance) -> int:
        self.riding.place(Pick(leaf, ""))
        if (owner := self.topology.owner(leaf.key)) in (None, GROUND):
            advice = f". {HOLD_IT}" if owner is None else ""
            raise InputError(f"no gearbox moves {quoted(leaf.label)}{advice}")
        return self.topology.skeleton.link_of(leaf.key)

    def _link_of_load(self, load: AppliedLoad) -> int:
        topology = self.topology
        if load.kind != "mass" or load.side != "output":
            raise InputError(f"the load {quoted(load.label)} is no mass on an output")
        if any(other.label == load.label and other not in self.loads for other in self.machine.loads):
            notes().labels.add(load.label)
            raise InputError(f"several loads are called {quoted(load.label)}. Rename one")
        index = topology.seat_of(load)[0]
        is_held = topology.owner(load.part) == index
        return topology.skeleton.link_of(load.part) if is_held else topology.skeleton.drive_link(index)


def _require_one(count: int, obj: DocumentObject) -> None:
    if not count:
        raise InputError(f"{quoted(obj.Label)} does not count in this machine")
    if count > 1:
        raise InputError(f"{quoted(obj.Label)} appears {count} times. Pick the one that is meant, under Payload")


def _frame_of(flange: Pick, centre_m: Array) -> Array:
    """A rim or the payload's own face may point either way, so +Z is the side on which the payload is."""
    point_mm, z = anchor_of(flange)
    if z is None:
        raise InputError("its Flange has no axis. Pick a flat face, a round edge or a datum")
    z = -z if (1000 * centre_m - point_mm) @ z < -1e-6 else z
    x = unit(np.cross(np.eye(3)[np.abs(z).argmin()], z))
    frame = np.eye(4)
    frame[:3] = np.column_stack([x, np.cross(z, x), z, point_mm / 1000])
    return frame
