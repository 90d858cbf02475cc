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
from cyclo_cad.mechanics.dynamics import TORQUE, separate_wrenches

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
    chain, parts = mechanism.chain, mechanism.parts
    labels = [part.label for part in parts] + [load.label for load in mechanism.loads]
    labels += [f"Process torque of {axis.label}" for axis in mechanism.axes]
    links = np.array([part.link for part in parts] + [load.link for load in chain.loads])
    points = np.array([*(part.body.centre_m for part in parts), *(load.point_m for load in chain.loads)])
    motion, scales = np.stack([state.motion for state in states], axis=2), np.column_stack([at.scales for at in states])
    own = separate_wrenches(chain, [(part.link, part.body) for part in parts], motion, scales)

    carried = np.flatnonzero(np.isin(links, chain.carried(link)))
    moved = np.array([chain.displacements(state.motion[0]) for state in states])
    to_link = (chain.to_links[link] @ np.linalg.inv(moved[:, [link]]) @ moved)[:, links[carried]]
    frames = to_link @ np.array([at.frame for at in chain.links])[links[carried]]  # (states, items, 4, 4)
    force, couple = np.einsum("snij,npjs->pnsi", frames[..., :3, :3], own[carried].reshape(len(carried), 2, 3, -1))
    wrenches = np.concatenate([force, couple + np.cross(frames[..., :3, 3].swapaxes(0, 1), force)], axis=2)
    along = np.einsum("snj,nj->ns", to_link[..., 2, :3], points[carried]) + to_link[..., 2, 3].T
    axis = mechanism.axes[link]
    sense = -1 if axis.case.fixed == "flange" else 1
    return Contributions(
        [labels[at] for at in carried], on_flange(axis, np.moveaxis(wrenches, 2, 0)), 1000 * sense * along
    )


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
    return [Share(labels[at], float(sizes[at]), unit) for at in np.argsort(-sizes) if sizes[at] > _NOTHING]
