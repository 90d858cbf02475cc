"""A tree of rigid links on rotary axes. Everything is given in world coordinates, as drawn, where all angles are 0."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.mass import Body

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


class LoadGroup(NamedTuple):
    """Loads that ride on one link and turn with one link, stacked so that they are computed at once."""

    link: int
    turns_with: int
    numbers: Indices  # in the chain's loads
    crossings: Array  # of their points, in the link's frame
    pairs: Array  # (loads, 2, 3): force and couple, in the axes that they turn with
    masses_kg: Array
    inertias_kgm2: Array  # (loads, 3, 3), in the link's axes


def crossing(vector: Array) -> Array:
    """Return the matrix that takes v to `vector` x v."""
    x, y, z = vector
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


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
    def local_bodies(self) -> tuple[Body, ...]:
        return tuple(link.body.placed(to_link) for link, to_link in zip(self.links, self.to_links, strict=True))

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
        masses = np.array([load.mass_kg for load in loads])
        axes = self.links[link].frame[:3, :3]
        inertias = np.array([np.zeros((3, 3)) if at.inertia_kgm2 is None else at.inertia_kgm2 for at in loads])
        crossings = np.array(list(map(crossing, points)))
        return LoadGroup(link, turns_with, np.array(numbers), crossings, pairs, masses, axes.T @ inertias @ axes)

    @cached_property
    def masses_only(self) -> Chain:
        """The chain with nothing but inertia: no gravity, force or couple."""
        none = np.zeros(3)
        masses = (replace(load, force_n=none, couple_nm=none) for load in self.loads if load.mass_kg)
        return Chain(self.links, none, tuple(masses))

    def carriers(self, link: int) -> list[int]:
        """Return this link and those between it and the ground."""
        return [] if link == GROUND else [link, *self.carriers(self.links[link].parent)]

    def carried(self, link: int) -> list[int]:
        """Return this link and those that ride on it."""
        return [other for other in range(link, len(self.links)) if link in self.carriers(other)]

    def coupled(self, link: int) -> list[int]:
        """Return the links whose angles bear on the load on this one's axis."""
        return sorted({*self.carriers(link), *self.carried(link)})

    def displacements(self, angles: Array) -> list[Array]:
        """Return for each link the 4 x 4 transform that takes it from where it is drawn into this pose."""
        moved: list[Array] = []
        for link, to_link, angle in zip(self.links, self.to_links, angles, strict=True):
            turn = np.eye(4)
            turn[:2, :2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
            own = link.frame @ turn @ to_link
            moved.append(own if link.parent == GROUND else moved[link.parent] @ own)
        return moved
