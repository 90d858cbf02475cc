"""The machines that its doubts could make of one: each doubtful part at its least or at its most."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.model import Doubt, Joint, Machine, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.units import STANDARD_GRAVITY


class Swing(NamedTuple):
    """How far a doubt can change what one drive carries."""

    doubt: Doubt
    mass_kg: float
    moment_kgm: Array  # the first moment about the output face, in the gearbox's axes


def swings(burden: Burden) -> list[Swing]:
    """Return the doubts that bear on a drive, the largest first."""
    topology, carried = burden.topology, set(burden.carried)

    def moments(body: Body | None, place: str) -> Array:
        link = topology.skeleton.link_of(place)  # beyond a stage or a pin, parts balance about that joint
        is_beyond = link in topology.gearing.clusters and link not in topology.gearing.drives
        frame = topology.skeleton.members[link].frame if is_beyond else burden.drive.frame
        return body.mass_kg * np.array([1, *(body.centre_m - frame[:3, 3]) @ frame[:3, :3]]) if body else np.zeros(4)

    found = []
    for doubt in topology.machine.doubts:
        is_here = topology.owner(doubt.part) in carried
        may_be_here = any(topology.owner(place) in carried for place in doubt.on) if doubt.on else is_here
        if is_here or may_be_here:
            most, least = moments(doubt.most, (*doubt.on, doubt.part)[0]), moments(doubt.least, doubt.part)
            change = may_be_here * most - is_here * least
            found.append(Swing(doubt, float(change[0]), change[1:]))
    return sorted(found, key=lambda swing: -size_kgm(swing))


def size_kgm(swing: Swing) -> float:
    """A mass on the axis has no lever, and still loads the bearing."""
    return float(np.linalg.norm(swing.moment_kgm)) + 0.1 * abs(swing.mass_kg)


def lopsided(found: list[Swing], negligible_nm: float) -> Iterator[frozenset[Doubt]]:
    """Parts can balance each other, so that some are worse than all or none. Yield those on each side of the axis."""
    if len(found) < 2:
        return
    moments = np.array([swing.moment_kgm for swing in found])
    _, across = np.linalg.eigh(moments[:, :2].T @ moments[:, :2])
    for along in (*(moments[:, :2] @ across).T, moments[:, 2]):
        if STANDARD_GRAVITY * min(along[along > 0].sum(), -along[along < 0].sum()) > negligible_nm:
            for sense in (1, -1):
                yield frozenset(swing.doubt for swing, at in zip(found, along, strict=True) if sense * at < 0)


def singly(found: list[Swing]) -> Iterator[frozenset[Doubt]]:
    """In a linkage, parts on different links can balance each other. Yield each alone, and all but each."""
    doubts = frozenset(swing.doubt for swing in found)
    for swing in found if len(found) > 1 else ():
        yield from (frozenset([swing.doubt]), doubts - {swing.doubt})


def centred(found: list[Swing]) -> Iterator[frozenset[Doubt]]:
    """Inertia softens a stop for the parts that are off the axis. Yield all but the most lopsided ones, in turn."""
    levers = {swing.doubt: float(np.hypot(*swing.moment_kgm[:2])) for swing in found}
    off_axis = [at for at in sorted(levers, key=lambda at: -levers[at]) if levers[at] > 0.1 * max(levers.values())]
    for count in sorted({1, len(off_axis)} - {0, len(found)}) if off_axis else ():
        yield frozenset(levers.keys() - off_axis[:count])


def variant(machine: Machine, light: frozenset[Doubt]) -> Topology:
    """Return the machine with these doubts at their least, and all others at their most."""
    parts, joints, added = {part.name: part for part in machine.parts}, list(machine.joints), []
    for doubt in machine.doubts:
        stated = parts.get(doubt.part)
        body = doubt.least if doubt in light else Body.point(0.0) if doubt.on else doubt.most
        if stated and stated.body is not body:
            parts[doubt.part] = replace(stated, body=body, mass_origin="a doubtful mass")
        for place in () if doubt in light else doubt.on:
            added.append(Part(f"{doubt.part} on {place}", doubt.label, doubt.most, "a doubtful mass"))
            joints.append(Joint("", "", "fixed", (added[-1].name, place)))
    return Topology(replace(machine, parts=(*parts.values(), *added), joints=tuple(joints)))
