"""What a CAD kernel must tell about each face of a shape. Millimetres, in any axes."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.measuring.view import NEAR

POINTS_PER_CURVE = 9  # evenly spaced, both ends included; a straight edge needs only its ends
MAX_FACES = 20_000

_THREAD_SHARE = 0.1  # of the largest radius


class Patch(NamedTuple):
    """One face. A blend is a cone or a torus: a chamfer, a fillet or a drill's point."""

    kind: Literal["plane", "cylinder", "blend", "other"]
    solid: int  # the number of its solid
    rim: Array  # points along all its edges, one in each row
    area: float
    origin: Array  # a point of the plane, or of the axis; anything for "other"
    direction: Array  # unit length: a plane's normal, out of the material; else along the axis, either way
    radius: float = 0.0  # of a cylinder
    is_hollow: bool = False  # a cylinder with the material outside it


def require_no_part_of_surfaces(patches: Sequence[Patch], loose: Iterable[Patch]) -> None:
    """Some systems export threads and datums as loose surfaces. But a wide round one beyond the solids is a part."""
    widest, points = max(patch.radius for patch in patches), np.concatenate([patch.rim for patch in patches])
    for surface in (at for at in loose if at.radius > _THREAD_SHARE * widest):
        radii = np.linalg.norm(np.cross(points - surface.origin, surface.direction), axis=1)
        own, others = surface.rim @ surface.direction, points[radii > surface.radius / 2] @ surface.direction
        is_within = len(others) and others.min() - NEAR < own.min() and own.max() < others.max() + NEAR
        if surface.radius > widest or not is_within:
            raise InputError(f"a part of dia. {2 * surface.radius:.5g} mm is only surfaces. Export all as solids.")
