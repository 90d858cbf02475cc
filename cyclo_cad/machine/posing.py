"""Where a machine's parts and springs are in one pose: that of a worst load, or of a clash."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.clashes.poses import Poses
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.model import FitFinding, Spring
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.layout import ancestry, beyond


class Posed:
    """`displacements_mm` are by link. A link that has none stays as drawn on the one that holds it."""

    def __init__(self, links: Links, displacements_mm: Mapping[int, Array]) -> None:
        self._links, self._topology, self._displacements_mm = links, links.topology, displacements_mm
        seats = ((load, index) for index, loads in self._topology.loads.items() for load in loads)
        self._loaded = {load.part: index for load, index in seats if load.side == "output"}

    def parts(self) -> dict[str, Array]:
        """Return by name what takes each moving part from where it is drawn, in millimetres."""
        names = (*(part.name for part in self._topology.machine.every_part), *self._loaded)
        return {name: by for name in names if (by := self._displacement(name)) is not None}

    def springs(self) -> Iterator[Spring]:
        """Yield those with an end that moves, as they would be drawn in this pose."""
        for spring in self._topology.machine.springs:
            moves, ends_m = list(map(self._displacement, spring.parts)), spring.ends_m.copy()
            for end, by in zip(ends_m, moves, strict=True):
                end[:] = end if by is None else by[:3, :3] @ end + by[:3, 3] / 1000
            if any(by is not None for by in moves):
                drawn, now = (float(np.linalg.norm(at[1] - at[0])) for at in (spring.ends_m, ends_m))
                yield replace(spring, ends_m=ends_m, force_n=spring.force_n + spring.rate_n_per_m * (now - drawn))

    def _displacement(self, node: str) -> Array | None:
        is_loose = node in self._loaded and self._topology.owner(node) is None
        link = self._links.skeleton.drive_link(self._loaded[node]) if is_loose else self._links.link_of(node)
        holders = (at for at in ancestry(self._links.members, link) if at in self._displacements_mm)
        return next((self._displacements_mm[at] for at in holders), None)


def in_pose(burden: Burden, mechanism: Mechanism, positions: Array) -> Posed:
    """`positions` are those of the mechanism's axes, from where they are drawn."""
    topology, by_link = burden.topology, {link: at.copy() for link, at in mechanism.displacements(positions).items()}
    for matrix in by_link.values():
        matrix[:3, 3] *= 1000
    if mechanism.layout is None:  # a chain numbers its links as its family does its drives
        family = next(at for at in topology.families() if burden.index in at)
        by_link = {topology.skeleton.drive_link(family[number]): at for number, at in by_link.items()}
    return Posed(Links(topology), by_link)


def in_clash(topology: Topology, clash: FitFinding) -> tuple[Posed, list[str]]:
    """Also return each axis's position in words."""
    poses, stated, positions, words = Poses(topology), dict(clash.angles_deg), {}, []
    for axis, given in sorted(poses.links.axes.items()):
        if given.name in stated:
            mover = poses.links.mover(axis)
            position = stated[given.name] / mover.plan.shown(1.0)
            positions[axis] = position - mover.drawn_angle
            words.append(f"{mover.label} at {mover.plan.position_text(position)}")
    moved = {link for axis, by in positions.items() if abs(by) > 1e-12 for link in poses.links.moved_by(axis)}
    by_link = {link: poses.displacement(link, positions) for link in beyond(poses.links.members, moved)}
    return Posed(poses.links, by_link), words
