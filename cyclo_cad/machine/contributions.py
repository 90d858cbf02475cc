"""What each part and each load adds to a gearbox's load, in the states that were found to be the worst."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.shaft_loads import LOAD_NOISE, ShaftLoads, mean_distance_mm, without_noise
from cyclo_cad.checks.load_measures import moment_nm
from cyclo_cad.checks.result import Quantity
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.worst_loads import State, on_flange
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE, link_states, load_wrenches
from cyclo_cad.mechanics.spatial import STATE_ROWS, wrench_transfer

_NOTHING = 1e-6


class Share(NamedTuple):
    label: str
    size: float
    unit: str


class Contributions(NamedTuple):
    labels: list[str]
    wrenches: Array  # (6, items, states), as the flange feels them
    distances_mm: Array  # (items, states): where along the gearbox's axis each one is


def contributions_in(states: Sequence[State], mechanism: Mechanism, link: int) -> Contributions:
    """The items are the parts that the link carries, and then the loads."""
    chain, axis = mechanism.chain, mechanism.axes[link]
    motion, scales = np.stack([state.motion for state in states], axis=2), np.column_stack([at.scales for at in states])
    moved = chain.displacements(motion[0])
    to_link = chain.to_links[link] @ np.linalg.inv(moved[link]) @ np.array(moved)  # (links, states, 4, 4)
    transfers = wrench_transfer(to_link @ np.array([at.frame for at in chain.links])[:, None])
    labels, wrenches, along = [], [], []
    carried, by_link = chain.carried(link), link_states(chain, motion)
    for at in carried:
        stack = mechanism.stacks[at]
        labels += stack.labels
        own = (stack.by_state.reshape(-1, STATE_ROWS) @ by_link[at]).T.reshape(len(states), -1, 6)
        wrenches.append((own @ transfers[at].swapaxes(1, 2)).T)
        along.append(stack.centres_m @ to_link[at, :, 2, :3].T + to_link[at, :, 2, 3])

    numbers = [number for number, load in enumerate(chain.loads) if load.link in carried]
    links, points_m = [chain.loads[at].link for at in numbers], np.array([chain.loads[at].point_m for at in numbers])
    load_labels = [*(at.label for at in mechanism.loads), *(f"Process torque of {at.label}" for at in mechanism.axes)]
    labels += [load_labels[at] for at in numbers]
    wrenches.append(np.einsum("nsij,njs->ins", transfers[links], load_wrenches(chain, motion, scales)[numbers]))
    along.append(np.einsum("nsj,nj->ns", to_link[links, :, 2, :3], points_m) + to_link[links, :, 2, 3])
    sense = -1 if axis.case.fixed == "flange" else 1
    return Contributions(labels, on_flange(axis, np.hstack(wrenches)), 1000 * sense * np.vstack(along))


def shaft_loads_in(states: Sequence[State], mechanism: Mechanism, link: int) -> ShaftLoads:
    items = contributions_in(states, mechanism, link)
    wrenches = on_flange(mechanism.axes[link], np.column_stack([state.wrench for state in states]))
    noise = LOAD_NOISE * np.abs(items.wrenches).max()
    wrenches, weights = without_noise(noise, wrenches), without_noise(noise, np.hypot(*items.wrenches[:2]))
    distance = mean_distance_mm(weights, items.distances_mm)
    return ShaftLoads.of(wrenches[:3].T, wrenches[3:5].T, distance, [state.name for state in states])


def shares(labels: Sequence[str], wrenches: Array, quantity: Quantity, bearing_depth_mm: float) -> list[Share]:
    """Return the size of each item's own share, before factors, the largest first. `wrenches` is (6, items)."""
    if quantity in ("axial", "radial"):
        sizes, unit = np.abs(wrenches[2]) if quantity == "axial" else np.hypot(*wrenches[:2]), "N"
    else:
        sizes, unit = moment_nm(wrenches, bearing_depth_mm) if quantity == "moment" else np.abs(wrenches[TORQUE]), "Nm"
    order = np.argsort(-sizes)
    pairs = zip(order.tolist(), sizes[order].tolist(), strict=True)
    return [Share(labels[at], size, unit) for at, size in pairs if size > _NOTHING]
