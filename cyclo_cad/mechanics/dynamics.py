"""Inverse dynamics by the recursive Newton-Euler method, for many instants at once.

All is computed in the frame of its link, where the laws are the constant matrices of `spatial.py`.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND, Chain, LoadGroup
from cyclo_cad.mechanics.spatial import ACCELERATION, PRODUCTS, SPIN, SPIN_UP, SQUARES, STATE_ROWS
from cyclo_cad.mechanics.turns import Turns, blocks, unbuffered
from cyclo_cad.progress import each

TORQUE = 5  # the row of a wrench


@unbuffered()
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
    for block in each(list(blocks(angles.shape[1]))):
        angle, speed, acceleration = (rows[:, block] for rows in motion)
        turns, found = Turns(chain, angle), wrenches[:, :, block]
        acting = [group for group in chain.load_groups if scales[group.numbers, block].any()]
        for index, state in enumerate(_outwards(turns, speed, acceleration)):
            np.matmul(chain.inertias[index], state, out=found[index])
            for group in (group for group in acting if group.link == index):
                found[index] += np.einsum("lt,lwt->wt", scales[group.numbers, block], _whole(group, turns, state))
        for index in reversed(range(len(chain.links))):
            if (parent := chain.links[index].parent) != GROUND:
                found[parent] += turns.on_parent(index, found[index])
    return wrenches


def link_states(chain: Chain, motion: Array) -> Array:
    """Return each link's state, of shape (links, 15, instants). `motion` is angles, speeds and accelerations."""
    return np.array(list(_outwards(Turns(chain, motion[0]), motion[1], motion[2])))


def load_wrenches(chain: Chain, motion: Array, load_scales: Array) -> Array:
    """Return the wrench of each of the chain's loads on its link: (loads, 6, instants)."""
    turns, wrenches = Turns(chain, motion[0]), np.zeros((len(chain.loads), 6, motion.shape[2]))
    states = link_states(chain, motion)
    for group in chain.load_groups:
        if (scales := load_scales[group.numbers]).any():
            wrenches[group.numbers] = scales[:, None] * _whole(group, turns, states[group.link])
    return wrenches


def inertia_column(chain: Chain, angles: Array, link: int) -> Array:
    """Return the torque that each axis must give for 1 rad/s2 of this one: a column of the mass matrix, by pose."""
    return -axis_loads(chain.masses_only, angles, accelerations=np.eye(len(chain.links))[:, [link]])[:, TORQUE]


@unbuffered()
def own_inertias(chain: Chain, angles: Array) -> Array:
    """Return the inertia about each axis of all that it carries: the mass matrix's diagonal, by pose."""
    inertias = np.empty(angles.shape)
    for block in each(list(blocks(angles.shape[1]))):
        turns = Turns(chain, angles[:, block])
        moments = chain.second_moments[..., None].repeat(turns.count, axis=3)
        for index in reversed(range(len(chain.links))):
            if (parent := chain.links[index].parent) != GROUND:
                rows = turns.points_on_parent(index, moments[index])
                moments[parent] += turns.points_on_parent(index, rows.swapaxes(0, 1))
        inertias[:, block] = moments[:, 0, 0] + moments[:, 1, 1]
    return inertias


def _outwards(turns: Turns, speeds: Array, accelerations: Array) -> Iterator[Array]:
    """Yield each link's state, passed from the ground to the tips."""
    chain = turns.chain
    last_children = {link.parent: index for index, link in enumerate(chain.links)}
    states: dict[int, Array] = {}
    for index, (link, transfer) in enumerate(zip(chain.links, chain.state_transfers, strict=True)):
        states[index] = state = np.empty((STATE_ROWS, turns.count))
        if link.parent == GROUND:  # weight is the inertia force of a ground that accelerates upwards
            state[:9] = transfer[:, ACCELERATION] @ -chain.gravity_ms2[:, None]
        else:
            np.matmul(transfer, states[link.parent], out=state[:9])
            if index == last_children[link.parent]:
                del states[link.parent]  # the next state takes its place in the cache
        turns.turn_into(index, state[:9])
        spin, spin_up = state[SPIN], state[SPIN_UP]
        spin_up[0] += spin[1] * speeds[index]
        spin_up[1] -= spin[0] * speeds[index]
        spin_up[2] += accelerations[index]
        spin[2] += speeds[index]
        np.multiply(spin, spin, out=state[SQUARES])
        np.multiply(spin[:2], spin[1:], out=state[PRODUCTS][:2])
        np.multiply(spin[2], spin[0], out=state[PRODUCTS][2])
        yield state


def _whole(group: LoadGroup, turns: Turns, state: Array) -> Array:
    """Return the wrench of each load while it acts in full: (loads, 6, instants)."""
    axes = turns.handed_on(np.eye(3), group.turns_with, turns.chain.path(group.turns_with, group.link))
    wrenches = group.by_axes @ axes[group.link]
    return wrenches + group.by_state @ state if group.by_state.any() else wrenches
