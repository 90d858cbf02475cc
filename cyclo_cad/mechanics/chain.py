"""A tree of rigid links on rotary axes. Everything is given in world coordinates, as drawn, where all angles are 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.spatial import force_matrices, inertia_matrices, state_transfer, wrench_transfer

GROUND = -1


@dataclass(frozen=True, eq=False)
class Link:
    parent: int  # an earlier link, or GROUND
    frame: Array  # 4 x 4 and rigid; the link turns about its Z axis
    body: Body


@dataclass(frozen=True, eq=False)
class Load:
    """A force, a couple and a mass, which can come and go. The point rides on the link."""

    link: int
    point_m: Array
    force_n: Array
    couple_nm: Array
    turns_with: int = GROUND  # the directions are fixed in this link: its own, or one that carries it
    mass_kg: float = 0.0
    inertia_kgm2: Array | None = None  # about the point; None: a point mass

    @property
    def body(self) -> Body:
        return Body(self.mass_kg, self.point_m, np.zeros((3, 3)) if self.inertia_kgm2 is None else self.inertia_kgm2)


class LoadGroup(NamedTuple):
    """Loads that ride on one link and turn with one link, stacked so that they are computed at once."""

    link: int
    turns_with: int
    numbers: Indices  # in the chain's loads
    by_axes: Array  # (loads, 6, 9): from the axes that they turn with to the wrenches of their forces and couples
    by_state: Array  # (loads, 6, 15): from the link's state to the wrenches of their masses


@dataclass(frozen=True, eq=False)
class Chain:
    links: tuple[Link, ...]
    gravity_ms2: Array
    loads: tuple[Load, ...] = ()

    @cached_property
    def to_links(self) -> tuple[Array, ...]:
        """The transforms from the world into each link's frame, as drawn."""
        return tuple(np.linalg.inv(link.frame).astype(float) for link in self.links)

    @cached_property
    def mounts(self) -> tuple[Array, ...]:
        """Each link's frame in that of its parent."""
        return tuple(
            link.frame if link.parent == GROUND else self.to_links[link.parent] @ link.frame for link in self.links
        )

    @cached_property
    def state_transfers(self) -> tuple[Array, ...]:
        """From the state of each link's parent to its own, before it turns."""
        return tuple(map(state_transfer, self.mounts))

    @cached_property
    def wrench_transfers(self) -> Array:
        """From each link's frame, before it turns, to that of its parent."""
        return wrench_transfer(np.array(self.mounts))

    @cached_property
    def inertias(self) -> tuple[Array, ...]:
        """From each link's state to the wrench of its own body."""
        return tuple(self.inertias_on(index, [link.body])[0] for index, link in enumerate(self.links))

    def inertias_on(self, link: int, bodies: Sequence[Body]) -> Array:
        """Return what takes a link's state to the wrench of each of these bodies, if they ride on it."""
        axes, origin = self.to_links[link][:3, :3], self.to_links[link][:3, 3]
        masses = np.array([body.mass_kg for body in bodies], dtype=float)
        centres = np.array([body.centre_m for body in bodies]).reshape(-1, 3)
        inertias = np.array([body.inertia_kgm2 for body in bodies]).reshape(-1, 3, 3)
        return inertia_matrices(masses, centres @ axes.T + origin, axes @ inertias @ axes.T) * masses.any()

    @cached_property
    def second_moments(self) -> Array:
        """Of each link's masses with those of its loads, in its frame: the sum of m (x, y, z, 1) (x, y, z, 1)."""
        moments = np.zeros((len(self.links), 4, 4))
        bodies = [*enumerate(link.body for link in self.links), *((load.link, load.body) for load in self.loads)]
        for link, body in bodies:
            if body.mass_kg:
                axes, centre = self.to_links[link][:3, :3], self.to_links[link] @ [*body.centre_m, 1]
                spread = np.trace(body.inertia_kgm2) / 2 * np.eye(3) - body.inertia_kgm2
                moments[link] += body.mass_kg * np.outer(centre, centre)
                moments[link, :3, :3] += axes @ spread @ axes.T
        return moments

    @cached_property
    def load_groups(self) -> list[LoadGroup]:
        members = defaultdict(list)
        for number, load in enumerate(self.loads):
            members[load.link, load.turns_with].append(number)
        return [self._group(*key, numbers) for key, numbers in members.items()]

    def _group(self, link: int, turns_with: int, numbers: list[int]) -> LoadGroup:
        loads = [self.loads[number] for number in numbers]
        points = np.array([[*load.point_m, 1] for load in loads]) @ self.to_links[link][:3].T
        pairs = np.array([[load.force_n, load.couple_nm] for load in loads], dtype=float)
        if turns_with != GROUND:
            pairs = pairs @ self.links[turns_with].frame[:3, :3]
        by_axes = force_matrices(points, pairs[:, 0], pairs[:, 1])
        return LoadGroup(
            link, turns_with, np.array(numbers), by_axes, self.inertias_on(link, [at.body for at in loads])
        )

    @cached_property
    def masses_only(self) -> Chain:
        """The chain with nothing but inertia: no gravity, force or couple."""
        none = np.zeros(3)
        masses = (replace(load, force_n=none, couple_nm=none) for load in self.loads if load.mass_kg)
        return Chain(self.links, none, tuple(masses))

    def carriers(self, link: int) -> list[int]:
        """Return this link and those between it and the ground."""
        return [] if link == GROUND else [link, *self.carriers(self.links[link].parent)]

    def path(self, carrier: int, link: int) -> list[int]:
        """Return the links from a carrier, or the ground, out to this one. The carrier is not among them."""
        return [] if link == carrier else [*self.path(carrier, self.links[link].parent), link]

    def carried(self, link: int) -> list[int]:
        """Return this link and those that ride on it."""
        found = [link]
        for other in range(link + 1, len(self.links)):
            if self.links[other].parent in found:
                found.append(other)
        return found

    def coupled(self, link: int) -> list[int]:
        """Return the links whose angles bear on the load on this one's axis."""
        return sorted({*self.carriers(link), *self.carried(link)})

    def displacements(self, angles: Array) -> list[Array]:
        """Return for each link the 4 x 4 transform that takes it from where it is drawn into this pose.

        Angles of shape (links, poses) give a stack of transforms for each link.
        """
        moved: list[Array] = []
        for link, to_link, angle in zip(self.links, self.to_links, angles, strict=True):
            turn = np.tile(np.eye(4), (*np.shape(angle), 1, 1))
            turn[..., 0, 0] = turn[..., 1, 1] = np.cos(angle)
            turn[..., 1, 0], turn[..., 0, 1] = np.sin(angle), -np.sin(angle)
            own = link.frame @ turn @ to_link
            moved.append(own if link.parent == GROUND else moved[link.parent] @ own)
        return moved
