"""What a CAD kernel must tell about each face of a shape. Millimetres, in any axes."""

from typing import Literal, NamedTuple

from cyclo_cad.mechanics.arrays import Array

POINTS_PER_CURVE = 9  # evenly spaced, both ends included; a straight edge needs only its ends
MAX_FACES = 20_000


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
