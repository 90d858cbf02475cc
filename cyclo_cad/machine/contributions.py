"""What each part and each load adds to a gearbox's load, in the states that were found to be the worst."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.mechanism import Machine
from cyclo_cad.machine.worst_loads import State, on_flange
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain, Link
from cyclo_cad.mechanics.dynamics import axis_loads
from cyclo_cad.mechanics.mass import Body


class Contributions(NamedTuple):
    labels: list[str]
    wrenches: Array  # (6, items, states), as the flange feels them
    distances_mm: Array  # (items, states): where along the gearbox's axis each one is


def items_of(machine: Machine, link: int, states: Sequence[State]) -> Contributions:
    """Each item becomes a link of its own, locked to the one that it rides on, so the dynamics give its wrench."""
    chain, count = machine.chain, len(machine.axes)
    names = [note.label for note in machine.annotations] + [f"Process torque of {a.label}" for a in machine.axes]
    items = [(part.label, part.link, part.body) for part in machine.parts]
    loads = tuple(replace(load, link=count + len(items) + number) for number, load in enumerate(chain.loads))
    items += [(name, load.link, Body.point(0, load.point_m)) for name, load in zip(names, chain.loads, strict=True)]
    locked = (Link(on, chain.links[on].frame, body) for _, on, body in items)
    motion = np.pad(np.stack([state.motion for state in states], axis=2), ((0, 0), (0, len(items)), (0, 0)))
    scales = np.column_stack([state.scales for state in states])
    own = axis_loads(Chain((*chain.links, *locked), chain.gravity_ms2, loads), motion[0], motion[1], motion[2], scales)

    moved = np.array([chain.displacements(state.motion[0]) for state in states])
    to_link = chain.to_links[link] @ np.linalg.inv(moved[:, [link]]) @ moved  # (states, links, 4, 4)
    carried = chain.carried(link)
    labels, wrenches, distances = [], [], []
    for (label, on, body), wrench in zip(items, own[count:], strict=True):
        if on in carried:
            labels.append(label)
            wrenches.append(_transformed(to_link[:, on] @ chain.links[on].frame, wrench))
            distances.append(1000 * (to_link[:, on] @ [*body.centre_m, 1])[:, 2])
    axis = machine.axes[link]
    sense = -1 if axis.case.fixed == "flange" else 1
    return Contributions(labels, on_flange(axis, np.stack(wrenches, axis=1)), sense * np.array(distances))


def _transformed(matrices: Array, wrench: Array) -> Array:
    force, couple = np.einsum("sij,pjs->psi", matrices[:, :3, :3], wrench.reshape(2, 3, -1))
    return np.hstack([force, couple + np.cross(matrices[:, :3, 3], force)]).T
