"""Carries vectors and wrenches across the axes of a chain, in many poses at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain

_BLOCK = 1800  # so the work stays in the processor's cache, and no product is large enough for BLAS to start threads


def blocks(count: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))


@contextmanager
def unbuffered() -> Iterator[None]:
    """To broadcast, numpy first copies all rows that are shorter than its buffer. That costs more than it saves."""
    usual = np.setbufsize(256)
    try:
        yield
    finally:
        np.setbufsize(usual)


class Turns:
    """The poses of a chain. Vectors are stacked as in `spatial.py`, with a column for each pose."""

    def __init__(self, chain: Chain, angles: Array) -> None:
        self.chain, self.count = chain, angles.shape[1]
        half = np.tan(0.5 * angles)  # one tangent gives both waves, and is quicker
        self._cos, self._sin = 2 / (1 + half * half), np.empty((len(angles), 2, 1, self.count))
        np.negative(np.multiply(half, self._cos, out=self._sin[:, 0, 0]), out=self._sin[:, 1, 0])
        self._cos -= 1

    def turn_into(self, link: int, vectors: Array) -> Array:
        """Take vectors from a link's frame before it turns into the one that turns with it, in place."""
        xy = vectors.reshape(3, -1, self.count)[:2]
        crossed = xy[::-1] * self._sin[link]
        xy *= self._cos[link]
        xy += crossed
        return vectors

    def handed_on(self, vectors: Array, source: int, links: Iterable[int]) -> dict[int, Array]:
        """Return vectors that are fixed in one link, or the ground, as these links see them. Parents come first."""
        seen = {source: vectors.reshape(-1, 1).repeat(self.count, axis=1)}
        for link in links:
            mounted = self.chain.mounts[link][:3, :3].T @ seen[self.chain.links[link].parent].reshape(3, -1)
            seen[link] = self.turn_into(link, mounted.reshape(-1, self.count))
        return seen

    def on_parent(self, link: int, wrenches: Array) -> Array:
        """Return a link's wrenches in the frame of its parent."""
        unturned = wrenches.copy()
        self._turn_back(link, unturned.reshape(2, 3, self.count)[:, :2].swapaxes(0, 1))
        return self.chain.wrench_transfers[link] @ unturned

    def points_on_parent(self, link: int, points: Array) -> Array:
        """Return homogeneous points of shape (4, points, poses) in the frame of their link's parent."""
        unturned = points.copy()
        self._turn_back(link, unturned[:2])
        return (self.chain.mounts[link] @ unturned.reshape(4, -1)).reshape(points.shape)

    def _turn_back(self, link: int, xy: Array) -> None:
        crossed = xy[::-1] * self._sin[link]
        xy *= self._cos[link]
        xy -= crossed
