"""What is left for a gearbox when further bearings hold what it turns: a uniform beam on aligned, pinned supports."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array


class Beam:
    """It lies along Z, and the gearbox holds it at 0. By Betti, a support takes as much of a load as the beam gives way
    under that load when only this support is shifted by 1."""

    def __init__(self, supports_m: Sequence[float]) -> None:
        self._at = at = np.array(supports_m)
        bending, count = _cantilever(at, at)[0], len(at)
        clamped = np.vstack([np.linalg.inv(bending), np.zeros(count)])
        pinned = np.linalg.inv(np.block([[bending, at[:, None]], [at, 0]]))[:, :count]
        # The forces on the supports and the tilt at 0 that give two shapes: all shifted by 1, and each by its distance.
        self._shapes = np.array([pinned, clamped]) @ np.column_stack([np.ones(count), at])

    def relief(self, along_m: Array, wrench: Array) -> Array:
        """Return what the supports take of a wrench this far along: (pinned and clamped, ..., 6, instants)."""
        deflections, slopes = _cantilever(self._at, along_m)
        lines = np.array([[*deflections, along_m], [*slopes, np.ones_like(along_m)]])
        shift, tilt = np.einsum("esk,dsn->dekn", self._shapes, lines).reshape(2, 2, 2, *[1] * (wrench.ndim - 2), -1)
        x, y, _, about_x, about_y, _ = np.moveaxis(wrench, -2, 0)
        along_x, along_y = shift * x + tilt * (about_y - along_m * x), shift * y - tilt * (about_x + along_m * y)
        none = np.zeros_like(along_x[:, 0])
        return np.stack([along_x[:, 0], along_y[:, 0], none, -along_y[:, 1], along_x[:, 1], none], axis=-2)


def _cantilever(forces_at: Array, at: Array) -> tuple[Array, Array]:
    """Return the deflection and the slope at some places under a unit force at others: (forces, places)."""
    loaded, here = np.abs(forces_at)[:, None], np.abs(at) * (forces_at[:, None] * at > 0)
    near, far = np.minimum(loaded, here), np.maximum(loaded, here)
    return near**2 * (3 * far - near) / 6, np.sign(at) * near * (2 * loaded - near) / 2
