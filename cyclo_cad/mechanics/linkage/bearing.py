"""What an axis feels of the wrenches on a linkage. Where that is not determinate, the worst of each part."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.linkage.beam import Beam
from cyclo_cad.mechanics.linkage.layout import Cluster, Members, Output, Sharing, beyond
from cyclo_cad.mechanics.linkage.poses import Poses, about, stacked
from cyclo_cad.mechanics.linkage.reactions import Action


def summed(members: Members, actions: Iterable[Action], count: int) -> dict[int, Array]:
    """Return the wrench on each link and all beyond it."""
    sums = dict.fromkeys(members, np.zeros((6, count)))
    for action in actions:
        if action.link in sums:
            sums[action.link] = sums[action.link] + action.wrench
    for link, member in reversed(list(members.items())):
        if member.parent in sums:
            sums[member.parent] = sums[member.parent] + sums[link]
    return sums


def _squared(vectors: Array) -> Array:
    return np.asarray(np.einsum("...in,...in->...n", vectors, vectors))


class Bearing:
    def __init__(self, members: Members, output: Output) -> None:
        self.members, self.output = members, output
        self._beam = Beam(output.supports_m) if output.supports_m else None
        self._children = [link for link, member in members.items() if member.parent == output.link]
        self.carried = beyond(members, {output.link})

    def feels(self, cluster: Cluster) -> bool:
        """The forces within any other cluster cancel. Only to a beam it matters where they come in."""
        return self.output.link in cluster.links or self._beam is not None

    def is_in(self, sharing: Sharing) -> bool:
        return any(pin.link == self.output.link for pin in sharing.pins)

    def felt(self, poses: Poses, actions: Sequence[Action], sums: dict[int, Array]) -> Array:
        """Return the wrench in the axis's turning frame, for each way to hold a beam's end: (ends, ..., 6, n)."""
        found = self._local(poses, sums[self.output.link])[None]
        if self._beam:
            origins = (poses[link].point(self.members[link].frame[:3, 3]) for link in self._children)
            entering = [(at.point, at.wrench) for at in actions if at.link == self.output.link]
            for point, wrench in (*entering, *zip(origins, (sums[link] for link in self._children), strict=True)):
                local = np.broadcast_to(self._local(poses, wrench), found.shape[1:])
                found = found - self._beam.relief(self.along(poses, point), local)
        if self.members[self.output.link].slides:
            found[..., TORQUE, :] = found[..., 2, :]
        return found * np.array([[1, 1, self.output.takes_thrust, 1, 1, self.output.share]]).T

    def along(self, poses: Poses, point: Array) -> Array:
        place, frame = poses[self.output.link], self.output.frame
        return np.asarray(((point - place.point(frame[:3, 3])) * place.vector(frame[:3, 2])).sum(axis=0))

    def mildest(self, ways: Array) -> Array:
        """Take (ends, ways, 6, instants) to (ends, 1, 6, instants)."""
        best = _squared(self._tilts(ways)).max(axis=0).argmin(axis=0)
        return np.take_along_axis(ways, best[None, None, None], axis=1)

    def worst(self, candidates: Array) -> Array:
        """Return the largest radial force, thrust, tilting moment and torque of (candidates, 6, instants), together."""
        if len(candidates) == 1:
            return np.asarray(candidates[0])

        def largest(rows: Array, sizes: Array) -> Array:
            first_as_large = (sizes >= sizes.max(axis=0) * (1 - 1e-9)).argmax(axis=0)
            return np.take_along_axis(rows, first_as_large[None, None], axis=0)[0]

        radial, tilts = largest(candidates[:, :2], _squared(candidates[:, :2])), self._tilts(candidates)
        thrust = largest(candidates[:, 2:3], np.maximum(self.output.pull_weight * candidates[:, 2], -candidates[:, 2]))
        moment = largest(tilts, _squared(tilts)) - self._lever(radial)
        return np.vstack([radial, thrust, moment, largest(candidates[:, TORQUE:], np.abs(candidates[:, TORQUE]))])

    def _tilts(self, wrenches: Array) -> Array:
        return np.asarray(wrenches[..., 3:5, :] + self._lever(wrenches))

    def _lever(self, forces: Array) -> Array:
        """Return what the radial force adds to the moment about the bearing's centre."""
        return self.output.depth_m * np.stack([-forces[..., 1, :], forces[..., 0, :]], axis=-2)

    def _local(self, poses: Poses, wrench: Array) -> Array:
        place, frame = poses[self.output.link], self.output.frame
        wrench = about(place.point(frame[:3, 3]), wrench)
        return stacked(*(frame[:3, :3].T @ place.as_drawn(wrench[..., rows, :]) for rows in (slice(3), slice(3, 6))))
