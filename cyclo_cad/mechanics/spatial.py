"""The laws of a rigid body as constant matrices, so that one product serves many instants and many bodies.

A link's state has 15 rows, in its own frame, and a column for each instant. The first nine are three vectors: its
angular velocity, its angular acceleration and its origin's acceleration. The last six are the products of the angular
velocity's components, with which every inertia force is linear in the state.

Several vectors are stacked by component: all X, then all Y, then all Z.
"""

from __future__ import annotations

import numpy as np

from cyclo_cad.mechanics.arrays import Array

STATE_ROWS = 15
SPIN, SPIN_UP, ACCELERATION = (slice(first, 9, 3) for first in range(3))
SQUARES, PRODUCTS = slice(9, 12), slice(12, 15)  # xx, yy, zz, and xy, yz, zx

_PICK = np.eye(STATE_ROWS)
_PAIRS = _PICK[[[9, 12, 14], [12, 10, 13], [14, 13, 11]]]  # picks the product of two components from a state
_CROSSINGS = np.cross(np.eye(3)[:, None], np.eye(3)).swapaxes(1, 2)  # of the three unit vectors
_SPUN = np.einsum("ikm,ijs->mjks", _CROSSINGS, _PAIRS).reshape(9, -1)


def crossing(vectors: Array) -> Array:
    """Return for each vector, along the last axis, the matrix that takes v to it x v."""
    return (vectors @ _CROSSINGS.reshape(3, 9)).reshape(*vectors.shape, 3)


def inertia_matrices(masses_kg: Array, centres_m: Array, inertias_kgm2: Array) -> Array:
    """Return what takes a link's state to the wrench of each body on it: (bodies, 6, 15). All is in its frame."""
    forces = -masses_kg[:, None, None] * _acceleration_at(centres_m)
    couples = crossing(centres_m) @ forces - inertias_kgm2 @ _PICK[SPIN_UP] - _spun(inertias_kgm2)
    return np.concatenate([forces, couples], axis=1)


def force_matrices(points_m: Array, forces_n: Array, couples_nm: Array) -> Array:
    """Return what takes the stacked axes in which each load is given to its wrench: (loads, 6, 9)."""
    forces, couples = (np.einsum("ij,lk->lijk", np.eye(3), rows).reshape(-1, 3, 9) for rows in (forces_n, couples_nm))
    return np.concatenate([forces, couples + crossing(points_m) @ forces], axis=1)


def state_transfer(mount: Array) -> Array:
    """Return what takes a link's state to the three vectors of a 4 x 4 frame that is fixed in it: (9, 15)."""
    vectors = np.array([_PICK[SPIN], _PICK[SPIN_UP], _acceleration_at(mount[:3, 3])])
    return (mount[:3, :3].T @ vectors).swapaxes(0, 1).reshape(9, STATE_ROWS)


def wrench_transfer(frames: Array) -> Array:
    """Return what takes a wrench out of each 4 x 4 frame: (..., 6, 6)."""
    matrices = np.zeros((*frames.shape[:-2], 6, 6))
    matrices[..., :3, :3] = matrices[..., 3:, 3:] = frames[..., :3, :3]
    matrices[..., 3:, :3] = crossing(frames[..., :3, 3]) @ frames[..., :3, :3]
    return matrices


def _acceleration_at(points_m: Array) -> Array:
    across = -crossing(points_m)
    return _PICK[ACCELERATION] + across @ _PICK[SPIN_UP] + _spun(across)


def _spun(matrices: Array) -> Array:
    """Return what takes a state, whose angular velocity is w, to w x (matrix w)."""
    stack = matrices.shape[:-2]
    return (matrices.reshape(*stack, 9) @ _SPUN).reshape(*stack, 3, STATE_ROWS)
