"""Where the links of a tree are and how they move, for many instants at once.

All is in the world's axes, with a column for each instant. A twist is the velocity at the world's origin and then the
angular velocity; a wrench is the force and then the couple about that origin. Their product is a power.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import Members
from cyclo_cad.mechanics.spatial import crossing

ByLink = Mapping[int, Array]


def cross(first: Array, second: Array) -> Array:
    """Vectors lie along the last axis but one."""
    (a, b, c), (x, y, z) = ((rows[..., 0, :], rows[..., 1, :], rows[..., 2, :]) for rows in (first, second))
    found = np.empty(np.broadcast(first, second).shape)
    found[..., 0, :], found[..., 1, :], found[..., 2, :] = b * z - c * y, c * x - a * z, a * y - b * x
    return found


def stacked(first: Array, second: Array) -> Array:
    return np.concatenate((first, second) if first.shape == second.shape else np.broadcast_arrays(first, second), -2)


def wrench_at(point: Array, force: Array, couple: Array | float = 0.0) -> Array:
    return stacked(force, cross(point, force) + couple)


def about(point: Array, wrench: Array) -> Array:
    """Return a wrench with its couple taken about this point."""
    return stacked(wrench[..., :3, :], wrench[..., 3:, :] - cross(point, wrench[..., :3, :]))


def velocity_at(point: Array, twist: Array) -> Array:
    return twist[:3] + cross(twist[3:], point)


def power(twist: Array, wrench: Array) -> Array:
    return np.asarray((twist * wrench).sum(axis=-2))


class Place(NamedTuple):
    """What takes a link from where it is drawn."""

    turn: Array  # (3, 3, instants)
    shift: Array

    def vector(self, drawn: Array) -> Array:
        return np.asarray(drawn @ self.turn)

    def point(self, drawn: Array) -> Array:
        return self.vector(drawn) + self.shift

    def as_drawn(self, vectors: Array) -> Array:
        return np.asarray(np.einsum("jin,...jn->...in", self.turn, vectors))

    def turned(self, vectors: Array) -> Array:
        return np.asarray(np.einsum("ijn,jn->in", self.turn, vectors))


class Poses:
    """A link without a coordinate stays as drawn on its parent. A parent that is not among the members stands still."""

    def __init__(self, members: Members, coordinates: ByLink, count: int) -> None:
        self.members, self.count = members, count
        self._still = Place(np.eye(3)[:, :, None].repeat(count, axis=2), np.zeros((3, count)))
        self._places: dict[int, Place] = {}
        self.twists: dict[int, Array] = {}  # of each link on its parent, at a speed of 1
        for link, (parent, frame, slides) in members.items():
            base, axis, origin = self[parent], frame[:3, 2], frame[:3, 3]
            along = base.vector(axis)
            self.twists[link] = (
                stacked(along, 0 * along) if slides else stacked(cross(base.point(origin), along), along)
            )
            if (position := coordinates.get(link)) is None:
                self._places[link] = base
            elif slides:
                self._places[link] = Place(base.turn, base.shift + along * position)
            else:
                across = crossing(axis)
                once, twice = (by.T @ base.turn for by in (across, across @ across))
                change = np.sin(position) * once + (1 - np.cos(position)) * twice
                self._places[link] = Place(base.turn + change, base.shift - origin @ change)

    def __getitem__(self, link: int) -> Place:
        return self._places.get(link, self._still)

    def motion(self, speeds: ByLink, accelerations: ByLink) -> tuple[dict[int, Array], dict[int, Array]]:
        """Return each link's twist, and its rate of change. The ground's are there too."""
        none = np.zeros((6, self.count))
        twists, changes = {GROUND: none}, {GROUND: none}
        for link, member in self.members.items():
            twist, change, own = twists.get(member.parent, none), changes.get(member.parent, none), self.twists[link]
            if (speed := speeds.get(link)) is not None and speed.any():
                linear = cross(twist[3:], own[:3]) + cross(twist[:3], own[3:])
                twist, change = twist + speed * own, change + speed * stacked(linear, cross(twist[3:], own[3:]))
            twists[link], changes[link] = twist, change + accelerations[link] * own if link in accelerations else change
        return twists, changes

    def matrices(self, link: int) -> Array:
        """Return a link's place as 4 x 4 transforms: (instants, 4, 4)."""
        found = np.tile(np.eye(4), (self.count, 1, 1))
        found[:, :3, :3], found[:, :3, 3] = self[link].turn.transpose(2, 0, 1), self[link].shift.T
        return found
