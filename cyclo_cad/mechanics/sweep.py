"""The poses at rest in which a measure of an axis's load is largest. `climbing.py` searches for them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.climbing import highest, scattered_poses
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.landscape import Landscape, Measure, wrapped
from cyclo_cad.mechanics.one_axis import at_rest, at_rest_and_turning, starting

__all__ = ["Measure", "largest_inertia", "scattered_poses", "worst_poses", "worst_turning"]


def worst_poses(
    chain: Chain, link: int, ranges: Array, measures: Sequence[Measure], load_scales: Array | None = None
) -> Array:
    """Return a pose for each measure, of shape (links, measures). `ranges` has each link's lowest and highest angle.

    An axis that makes no difference stays as near to the drawn pose as its range allows.
    """
    return highest(Landscape(at_rest(chain, link, load_scales), measures, ranges, chain.coupled(link))).poses


def worst_turning(
    chain: Chain, link: int, ranges: Array, measures: Sequence[Measure], load_scales: Array, speed: float
) -> tuple[Array, Array]:
    """As `worst_poses`, but the link may also turn evenly at up to this speed. Return poses, and speeds alike.

    A wrench is linear in the square of the speed, so only rest and full speed are tried, for each pose.
    """

    def worse(measure: Measure) -> Measure:
        return lambda wrenches: np.maximum(*measure(wrenches))

    both = at_rest_and_turning(chain, link, load_scales, speed)
    carried = chain.carried(link)[1:]  # only their angles change the centrifugal forces in the link's own frame
    poses = highest(
        Landscape(both, [wrapped(at, worse) for at in measures], ranges, chain.coupled(link), carried)
    ).poses
    speeds = speed * np.eye(len(chain.links))[:, [link]] * [0, 1]
    return poses.repeat(2, axis=1), np.tile(speeds, len(measures))


def largest_inertia(chain: Chain, link: int, ranges: Array) -> float:
    """Return the largest inertia about a link's axis of all that it carries."""
    carried = chain.carried(link)[1:]
    land = Landscape(starting(chain, link), [lambda wrench: -wrench[TORQUE]], ranges, carried, carried)
    return float(highest(land).sizes[0])
