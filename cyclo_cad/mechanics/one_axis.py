"""The wrench on one axis as a function of the pose alone. It is what `axis_loads` gives, for a fraction of the work.

Each function takes poses of shape (links, n) to wrenches of shape (6, n).
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND, Chain
from cyclo_cad.mechanics.spatial import ACCELERATION, crossing
from cyclo_cad.mechanics.turns import Turns, blocks

ByPose = Callable[[Array], Array]

_WITHOUT_SPIN = [1, 2, 4, 5, 7, 8]  # the rows of a state that hold its two accelerations
_QUARTER_ROUND = np.kron(np.eye(2), crossing(np.array([0.0, 0.0, 1.0])))  # Z x force, and Z x couple


def at_rest(chain: Chain, link: int, load_scales: Array | None = None) -> ByPose:
    return _in_blocks(chain, _resting(chain, link, _scales(chain, load_scales)))


def starting(chain: Chain, link: int, load_scales: Array | None = None) -> ByPose:
    """Return what 1 rad/s2 of the axis itself adds."""
    return _in_blocks(chain, _starting(chain, link, _scales(chain, load_scales)))


def at_rest_and_turning(chain: Chain, link: int, load_scales: Array, speed: float) -> ByPose:
    """Here the wrenches have the shape (6, 2, n): at rest, and while the axis alone turns evenly."""
    scales = _scales(chain, load_scales)
    resting, per_acceleration = _resting(chain, link, scales), _starting(chain, link, scales)

    def both(turns: Turns) -> Array:
        still = resting(turns)  # centrifugal forces are those of a start, a quarter of a turn on
        return np.stack([still, still + speed**2 * _QUARTER_ROUND @ per_acceleration(turns)], axis=1)

    return _in_blocks(chain, both)


def _resting(chain: Chain, link: int, scales: Array) -> Callable[[Turns], Array]:
    coupled, carried = chain.coupled(link), chain.carried(link)
    weights = {at: inertia[:, ACCELERATION] for at, inertia in _inertias(chain, carried, scales).items()}
    forces = [
        (group, chain.path(group.turns_with, group.link), by_axes)
        for group in chain.load_groups
        if group.link in carried and (by_axes := np.tensordot(scales[group.numbers], group.by_axes, 1)).any()
    ]

    def wrench(turns: Turns) -> Array:
        upwards = turns.handed_on(-chain.gravity_ms2, GROUND, coupled)
        own = {at: weight @ upwards[at] for at, weight in weights.items()}
        for group, path, by_axes in forces:
            own[group.link] += by_axes @ turns.handed_on(np.eye(3), group.turns_with, path)[group.link]
        return _summed(turns, carried, own)

    return wrench


def _starting(chain: Chain, link: int, scales: Array) -> Callable[[Turns], Array]:
    carried = chain.carried(link)
    inertias = {at: inertia[:, _WITHOUT_SPIN] for at, inertia in _inertias(chain, carried, scales).items()}
    transfers = {at: chain.state_transfers[at][np.ix_(_WITHOUT_SPIN, _WITHOUT_SPIN)] for at in carried[1:]}

    def wrench(turns: Turns) -> Array:
        states = {link: np.zeros((6, turns.count))}
        states[link][4] = 1  # the angular acceleration about Z
        for at, transfer in transfers.items():
            states[at] = turns.turn_into(at, transfer @ states[chain.links[at].parent])
        return _summed(turns, carried, {at: inertia @ states[at] for at, inertia in inertias.items()})

    return wrench


def _scales(chain: Chain, load_scales: Array | None) -> Array:
    return np.broadcast_to(1.0 if load_scales is None else load_scales, (len(chain.loads), 1))[:, 0]


def _inertias(chain: Chain, links: list[int], scales: Array) -> dict[int, Array]:
    """Return each link's inertia matrix with the masses of its loads."""
    inertias = {link: chain.inertias[link] for link in links}
    for group in chain.load_groups:
        if group.link in inertias and group.by_state.any():
            inertias[group.link] = inertias[group.link] + np.tensordot(scales[group.numbers], group.by_state, 1)
    return inertias


def _summed(turns: Turns, carried: list[int], own: dict[int, Array]) -> Array:
    for link in carried[:0:-1]:
        own[turns.chain.links[link].parent] += turns.on_parent(link, own[link])
    return own[carried[0]]


def _in_blocks(chain: Chain, wrench: Callable[[Turns], Array]) -> ByPose:
    return lambda poses: np.concatenate([wrench(Turns(chain, poses[:, at])) for at in blocks(poses.shape[1])], axis=-1)
