"""What each part, load, spring and friction of a linkage does to one axis, as if it were there alone."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.linkage.reactions import Action, Reactions
from cyclo_cad.mechanics.linkage.system import Linkage, Moment
from cyclo_cad.progress import each

_AT_ONCE = 256


def items_of(linkage: Linkage, now: Moment, scales: Array) -> list[list[Action]]:
    """Return the actions of each body, then of each load, spring and friction."""
    return [
        *([now.of_body(link, body)] for link, body in each(linkage.bodies)),
        *(now.of_load(number, scale) for number, scale in enumerate(scales)),
        *map(now.of_tension, linkage.layout.tensions),
        *(now.of_friction(at.link, at.size) for at in linkage.layout.frictions),
    ]


def itemised(linkage: Linkage, axis: int, motion: Array, scales: Array) -> Array:
    """Return (6, items, states). After those of `items_of` comes one more item: the least pull of all belts."""
    items = [*items_of(linkage, Moment(linkage, motion), scales), []]
    states, found = motion.shape[2], []
    for start in each(range(0, len(items), _AT_ONCE)):
        some = items[start : start + _AT_ONCE]
        tight = np.repeat([not item for item in some], states).astype(float)
        felt = linkage.felt(Moment(linkage, np.tile(motion, len(some))), _side_by_side(some, states), tight, [axis])
        found.append(felt.reshape(6, len(some), states))
    return np.concatenate(found, axis=1)


def radial_sources(linkage: Linkage, axis: int, motion: Array, scales: Array) -> tuple[Array, Array, float]:
    """Return the radial force of all that acts on what an axis holds, and where along it: both (actions, states).

    Third comes the largest force or moment among them.
    """
    now, bearing = Moment(linkage, motion), linkage.bearings[axis]
    actions = [action for item in items_of(linkage, now, scales) for action in item]
    actions.append(Action(bearing.output.link, *(np.zeros((rows, motion.shape[2])) for rows in (3, 6))))
    reactions = [Reactions(at.constraints, now.poses) for at in linkage.closures if at.cluster.passive]
    held = [at for at in linkage.balanced(now, reactions, actions, None, np.ones(1)) if at.link in bearing.carried]
    forces, along = (
        np.array([at.wrench[:3] for at in held]),
        now.poses[bearing.output.link].vector(bearing.output.frame[:3, 2]),
    )
    radial = np.linalg.norm(forces - along * (forces * along).sum(axis=1, keepdims=True), axis=1)
    return (
        radial,
        np.array([bearing.along(now.poses, at.point) for at in held]),
        max(float(np.abs(at.wrench).max()) for at in held),
    )


def _side_by_side(items: Sequence[list[Action]], states: int) -> list[Action]:
    """Give each item columns of its own."""
    merged: dict[tuple[int, int], Action] = {}
    for number, item in enumerate(items):
        for place, (link, point, wrench) in enumerate(item):
            if (link, place) not in merged:
                merged[link, place] = Action(link, *(np.zeros((rows, len(items) * states)) for rows in (3, 6)))
            columns = slice(number * states, (number + 1) * states)
            merged[link, place].point[:, columns], merged[link, place].wrench[:, columns] = point, wrench
    return list(merged.values())
