"""Where a machine is at each instant of its cycle."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.posing import Posed
from cyclo_cad.machine.timeline.tracks import tracks_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.linkage.poses import Poses
from cyclo_cad.mechanics.profiles import Profile


class Timeline:
    """As in the check of the loads, all axes start together, and a shorter cycle repeats."""

    def __init__(self, machine: Machine, kept: Collection[str] = ()) -> None:
        """The joints that `kept` names have a track even without a motion."""
        self.links = Links(Topology(machine))
        self.tracks = tracks_of(self.links, kept)

    @cached_property
    def total_s(self) -> float:
        """The longest cycle that can be played, or 0."""
        return max((track.length_s for track in self.tracks if track.has_positions), default=0.0)

    def pose_at(self, time_s: float) -> Posed:
        """Raises InputError if a linkage cannot get there."""
        links = self.links
        by_link = {at.link: np.array([at.sense * self._travel(axis, time_s)]) for axis, at in links.axes.items()}
        for follower in dict.fromkeys(links.followers.values()):
            if follower.cluster.inputs:
                given = np.array([by_link.get(link, np.zeros(1)) for link in follower.cluster.inputs])
                try:
                    by_link |= dict(zip(follower.cluster.links, follower.coordinates(given), strict=True))
                except InputError as error:
                    raise InputError(f"At {time_s:.2f} s {error}.") from None
        poses = Poses(links.members, by_link, 1)
        displacements_mm = {link: poses.matrices(link)[0] for link in links.members}
        for matrix in displacements_mm.values():
            matrix[:3, 3] *= 1000
        return Posed(links, displacements_mm)

    def gaps(self) -> Iterator[str]:
        """Say what the poses do not show."""
        topology = self.links.topology
        open_items = [text for texts in topology.open_items.values() for text in texts]
        for track in self.tracks:
            if track.has_positions and (track.axis is None or not self.links.mover(track.axis).plan.profile):
                cause = next((text for text in open_items if quoted(track.label) in text), "")
                yield f"{quoted(track.label)} is not played. {cause}".strip()
        if lost := [quoted(at.label) for at in topology.machine.parts if not self.links.is_followed(at.name)]:
            yield f"The joints do not settle how these parts move, so their pose is not the real one: {few(lost)}."

    def _travel(self, axis: int, time_s: float) -> float:
        """From where it is drawn. An axis without moves stands as near to that as its range allows."""
        mover = self.links.mover(axis)
        if profile := mover.plan.profile:
            return _position(profile, time_s) - mover.drawn_angle
        drawn = mover.drawn_angle
        return float(np.clip(drawn, *(mover.plan.range or (drawn, drawn)))) - drawn


def _position(profile: Profile, time_s: float) -> float:
    """In radians or metres. Each repeat goes on from where the last one ended."""
    repeats = max(math.ceil(time_s / profile.total_s - 1e-9) - 1, 0)  # the very end still belongs to its run
    into_s = np.array([min(time_s - repeats * profile.total_s, profile.total_s)])
    piece = np.searchsorted(profile.starts_s, into_s, side="right") - 1
    return float(profile.state(piece, into_s - profile.starts_s[piece])[0][0] + repeats * profile.advance)
