"""Inverse dynamics by the recursive Newton-Euler method, for many instants at once.

Vectors are arrays of shape (3, instants) in the frame of their link, where its inertia is constant.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND, Chain, LoadGroup, crossing
from cyclo_cad.mechanics.mass import Body

TORQUE = 5  # the row of a wrench

_BLOCK = 2048  # instants at a time, so that the work stays in the processor's cache


def axis_loads(
    chain: Chain,
    angles: Array,
    speeds: Array | None = None,
    accelerations: Array | None = None,
    load_scales: Array | None = None,
) -> Array:
    """Return the wrench that each axis takes from all that it carries, of shape (links, 6, instants).

    A wrench is the force, then the couple about the origin, in the link's own turning frame. The motion has a row for
    each link, and `load_scales` one for each of the chain's loads; all broadcast along the instants.
    """
    motion = [np.broadcast_to(0.0 if rows is None else rows, angles.shape) for rows in (angles, speeds, accelerations)]
    scales = np.broadcast_to(1.0 if load_scales is None else load_scales, (len(chain.loads), angles.shape[1]))
    wrenches = np.empty((len(chain.links), 6, angles.shape[1]))
    for start in range(0, angles.shape[1], _BLOCK):
        block = slice(start, start + _BLOCK)
        angle, speed, acceleration = (rows[:, block] for rows in motion)
        turns = np.cos(angle), np.sin(angle)
        states = _outwards(chain, turns, speed, acceleration, wrenches[:, :, block])
        if scales[:, block].any():
            for group, own in _load_wrenches(chain, turns, states, scales[:, block]):
                wrenches[group.link, :, block] += own.sum(axis=0)
        _inwards(chain, turns, wrenches[:, :, block])
    return wrenches


def separate_wrenches(chain: Chain, bodies: Sequence[tuple[int, Body]], motion: Array, load_scales: Array) -> Array:
    """Return the wrench of each body on its link, then of each of the chain's loads: (items, 6, instants)."""
    turns = np.cos(motion[0]), np.sin(motion[0])
    states = _outwards(chain, turns, motion[1], motion[2], np.empty((len(chain.links), 6, motion.shape[2])))
    wrenches = np.zeros((len(bodies) + len(chain.loads), 6, motion.shape[2]))
    for wrench, (link, body) in zip(wrenches, bodies, strict=False):
        wrench[:3], wrench[3:] = _inertia_wrench(body.placed(chain.to_links[link]), states[link])
    for group, own in _load_wrenches(chain, turns, states, load_scales):
        wrenches[len(bodies) + group.numbers] = own
    return wrenches


def inertia_column(chain: Chain, angles: Array, link: int) -> Array:
    """Return the torque that each axis must give for 1 rad/s2 of this one: a column of the mass matrix, by pose."""
    return -axis_loads(chain.masses_only, angles, accelerations=np.eye(len(chain.links))[:, [link]])[:, TORQUE]


def own_inertias(chain: Chain, angles: Array) -> Array:
    """Return the inertia about each axis of all that it carries: the mass matrix's diagonal, by pose."""
    links, count = angles.shape
    units = np.eye(links).repeat(count, axis=1)
    torques = axis_loads(chain.masses_only, np.tile(angles, links), accelerations=units)[:, TORQUE]
    return -torques.reshape(links, links, count)[range(links), range(links)]


def _outwards(
    chain: Chain, turns: tuple[Array, Array], speeds: Array, accelerations: Array, out: Array
) -> dict[int, Array]:
    """Return each link's motion, passed from the ground to the tips, and write its own wrench."""
    still = np.zeros((3, 3, speeds.shape[1]))
    still[2] = -chain.gravity_ms2[:, None]  # weight is the inertia force of a ground that accelerates upwards
    states = {GROUND: still}  # angular velocity, angular acceleration, acceleration of the origin
    for index, (link, mount) in enumerate(zip(chain.links, chain.mounts, strict=True)):
        state = states[link.parent].copy()
        if link.parent != GROUND:
            state[2] = _acceleration_at(mount[:3, 3], state)
        state = _turned(mount[:3, :3].T @ state, turns[0][index], -turns[1][index])
        state[1, 0] += state[0, 1] * speeds[index]
        state[1, 1] -= state[0, 0] * speeds[index]
        state[1, 2] += accelerations[index]
        state[0, 2] += speeds[index]
        states[index] = state
        out[index] = np.concatenate(_inertia_wrench(chain.local_bodies[index], state)) if link.body.mass_kg else 0
    return states


def _acceleration_at(point: Array, state: Array) -> Array:
    across = -crossing(point)
    return state[2] + across @ state[1] + _cross(state[0], across @ state[0])


def _inertia_wrench(body: Body, state: Array) -> tuple[Array, Array]:
    force = -body.mass_kg * _acceleration_at(body.centre_m, state)
    gyroscopic = _cross(state[0], body.inertia_kgm2 @ state[0])
    return force, crossing(body.centre_m) @ force - body.inertia_kgm2 @ state[1] - gyroscopic


def _load_wrenches(
    chain: Chain, turns: tuple[Array, Array], states: dict[int, Array], scales: Array
) -> Iterator[tuple[LoadGroup, Array]]:
    """Yield each group of loads that acts, with the wrench of each of its loads: (loads, 6, instants)."""
    world_axes = {GROUND: np.broadcast_to(np.eye(3)[:, :, None], (3, 3, scales.shape[1]))}
    for index, (link, mount) in enumerate(zip(chain.links, chain.mounts, strict=True)):
        world_axes[index] = _turned(mount[:3, :3].T @ world_axes[link.parent], turns[0][index], -turns[1][index])
    for group in chain.load_groups:
        if (scale := scales[group.numbers]).any():
            turn = np.einsum("wht,wlt->hlt", world_axes[group.turns_with], world_axes[group.link])
            wrenches = (group.pairs @ turn.reshape(3, -1)).reshape(len(scale), 6, -1)
            if group.masses_kg.any():
                spin, spin_up, acceleration = states[group.link]
                inward = _cross(spin, (group.crossings @ spin).swapaxes(0, 1)).swapaxes(0, 1)
                at_points = acceleration - group.crossings @ spin_up - inward
                wrenches[:, :3] -= group.masses_kg[:, None, None] * at_points
                if group.inertias_kgm2.any():
                    gyroscopic = _cross(spin, (group.inertias_kgm2 @ spin).swapaxes(0, 1)).swapaxes(0, 1)
                    wrenches[:, 3:] -= group.inertias_kgm2 @ spin_up + gyroscopic
            wrenches[:, 3:] += group.crossings @ wrenches[:, :3]
            yield group, scale[:, None] * wrenches


def _inwards(chain: Chain, turns: tuple[Array, Array], wrenches: Array) -> None:
    """Add each link's wrench to its parent's, from the tips to the ground."""
    for index in reversed(range(len(chain.links))):
        parent, mount = chain.links[index].parent, chain.mounts[index]
        if parent != GROUND:
            pair = wrenches[index].copy().reshape(2, 3, -1)
            force, couple = mount[:3, :3] @ _turned(pair, turns[0][index], turns[1][index])
            wrenches[parent, :3] += force
            wrenches[parent, 3:] += couple + crossing(mount[:3, 3]) @ force


def _turned(vectors: Array, cos: Array, sin: Array) -> Array:
    """Turn a stack of vectors about Z, in place."""
    x, y = vectors[:, 0], vectors[:, 1]
    vectors[:, 0], vectors[:, 1] = cos * x - sin * y, sin * x + cos * y
    return vectors


def _cross(a: Array, b: Array) -> Array:
    """Several times faster than numpy.cross along the first axis."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
