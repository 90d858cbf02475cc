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
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.dynamics import TORQUE, link_states, load_wrenches
from cyclo_cad.mechanics.linkage.itemised import itemised, radial_sources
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


class Sources(NamedTuple):
    """Where the radial forces on a gearbox come in."""

    radial_n: Array  # (items, states)
    distances_mm: Array
    noise: float  # a load below this is rounding


def items_in(state: State, mechanism: Mechanism, link: int) -> tuple[list[str], Array]:
    """Return the labels and the wrenches, of shape (6, items), as the flange feels them."""
    if isinstance(linkage := mechanism.chain, Chain):
        labels, wrenches, _ = _on_chain([state], mechanism, link)
        return labels, wrenches[:, :, 0]
    labels = [*(part.label for part in mechanism.parts), *mechanism.load_labels]
    labels += [tension.label for tension in linkage.layout.tensions]
    labels += [f"Friction of {friction.label}" for friction in linkage.layout.frictions]
    wrenches = itemised(linkage, link, *_stacked([state]))[:, :, 0]
    return [*labels, "Pretension of the belts"], on_flange(mechanism.gearboxes[link], wrenches)


def sources_in(states: Sequence[State], mechanism: Mechanism, link: int) -> Sources:
    if isinstance(linkage := mechanism.chain, Chain):
        _, wrenches, distances_mm = _on_chain(states, mechanism, link)
        noise = LOAD_NOISE * float(np.abs(wrenches).max())
        return Sources(without_noise(noise, np.hypot(*wrenches[:2])), distances_mm, noise)
    radial_n, along_m, largest = radial_sources(linkage, link, *_stacked(states))
    sense = -1000 if mechanism.gearboxes[link].case.fixed == "flange" else 1000
    return Sources(without_noise(LOAD_NOISE * largest, radial_n), sense * along_m, LOAD_NOISE * largest)


def _stacked(states: Sequence[State]) -> tuple[Array, Array]:
    return np.stack([state.motion for state in states], axis=2), np.column_stack([state.scales for state in states])


def _on_chain(states: Sequence[State], mechanism: Mechanism, link: int) -> Contributions:
    """The items are the parts that the link carries, and then the loads."""
    chain, axis, (motion, scales) = mechanism.chain, mechanism.gearboxes[link], _stacked(states)
    assert isinstance(chain, Chain)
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
    labels += [mechanism.load_labels[at] for at in numbers]
    wrenches.append(np.einsum("nsij,njs->ins", transfers[links], load_wrenches(chain, motion, scales)[numbers]))
    along.append(np.einsum("nsj,nj->ns", to_link[links, :, 2, :3], points_m) + to_link[links, :, 2, 3])
    sense = -1 if axis.case.fixed == "flange" else 1
    return Contributions(labels, on_flange(axis, np.hstack(wrenches)), 1000 * sense * np.vstack(along))


def shaft_loads_in(states: Sequence[State], mechanism: Mechanism, link: int) -> ShaftLoads:
    sources = sources_in(states, mechanism, link)
    wrenches = on_flange(mechanism.gearboxes[link], np.column_stack([state.wrench for state in states]))
    wrenches = without_noise(sources.noise, wrenches)
    distance = mean_distance_mm(sources.radial_n, sources.distances_mm)
    if mechanism.layout and mechanism.layout.outputs[link].supports_m:  # the far bearing shortens the lever
        lever_mm = 1000 * np.hypot(*wrenches[3:5]) / np.maximum(np.hypot(*wrenches[:2]), 1e-9)
        distance = np.minimum(np.abs(distance), lever_mm)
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
