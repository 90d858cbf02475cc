"""A gearbox's shape as plain data, from which every builder and the drawing work.

Millimetres and degrees. The origin is the centre of the output flange's face (of the shoulder, for an output shaft),
and +Z points out of it. So the body lies at negative z, and `front` is always greater than `back`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from cyclo_cad.models.outlines import Circle, Outline, Point
from cyclo_cad.provenance import Value

Detail = Literal["mounting", "keep-out"]
DETAILS: tuple[Detail, ...] = ("mounting", "keep-out")

Colour = tuple[float, float, float]  # sRGB, 0 to 1


class Prism(NamedTuple):
    """An outline drawn out along the axis."""

    outline: Outline
    front: float
    back: float
    dimension: str = ""  # the name of the dimension that gives its diameter, or that it follows


class Layer(NamedTuple):
    """A slice of a solid in which neither the outside nor the bore changes."""

    front: float
    back: float
    outside: Prism
    inside: Prism | None


class Holes(NamedTuple):
    """A ring of flat-bottomed holes along the axis. A tapped hole has its thread's nominal diameter."""

    name: str  # housing_bolts, output_bolts, output_bolts_2, input_bolts, motor_bolts
    thread: str  # M8: of the hole if it is tapped, else of the bolt that passes through
    tapped: bool
    diameter: float
    circle: float
    angles: tuple[float, ...]  # from +X, anticlockwise as seen from +Z
    front: float
    back: float
    seen_from: Literal["front", "back", "both"]
    circle_dimension: str
    size_dimension: str  # a tapped hole's depth, or a through hole's diameter
    angle_dimension: str

    @property
    def centres(self) -> tuple[Point, ...]:
        # Rounded, so that the last bit of a platform's cosine does not reach the files.
        radius, turns = self.circle / 2, map(math.radians, self.angles)
        return tuple((round(radius * math.cos(at), 9) + 0.0, round(radius * math.sin(at), 9) + 0.0) for at in turns)

    @property
    def label(self) -> str:
        if self.tapped:
            return f"{len(self.angles)} x {self.thread}, {round(self.front - self.back, 3):g} deep"
        return f"{len(self.angles)} x Ø{self.diameter:g} for {self.thread}"


@dataclass(frozen=True)
class Solid:
    """The union of `outside`, less `inside`, less `holes`. Prisms run from front to back and never overlap."""

    name: str
    colour: Colour
    turns_with_output: bool
    outside: tuple[Prism, ...]  # with no gap between them
    inside: tuple[Prism, ...] = ()  # recesses and bores, within the length of `outside`
    holes: tuple[Holes, ...] = ()

    @property
    def front(self) -> float:
        return self.outside[0].front

    @property
    def back(self) -> float:
        return self.outside[-1].back

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        levels = sorted({z for prism in self.outside + self.inside for z in (prism.front, prism.back)}, reverse=True)
        return tuple(
            Layer(
                front,
                back,
                next(prism for prism in self.outside if prism.front >= front and prism.back <= back),
                next((prism for prism in self.inside if prism.front >= front and prism.back <= back), None),
            )
            for front, back in pairwise(levels)
        )

    @property
    def volume_mm3(self) -> float:
        filled, hollow = (
            sum(prism.outline.area * (prism.front - prism.back) for prism in prisms)
            for prisms in (self.outside, self.inside)
        )
        drilled = sum(len(ring.angles) * Circle(ring.diameter).area * (ring.front - ring.back) for ring in self.holes)
        return filled - hollow - drilled


class Face(NamedTuple):
    """A mating face, given by its geometry.

    A plane lies at `z`, and its farthest point from the axis is at `diameter` / 2.
    A cylinder about the axis has `diameter`, and `z` is the middle of its length.
    """

    name: str
    solid: str
    kind: Literal["plane", "cylinder"]
    z: float
    diameter: float


class Callout(NamedTuple):
    """Where a drawing shows a dimension. Those of holes are named by `Holes`.

    A diameter or square measures `across`, on the stretch from `front` to `back`.
    A length measures from `front` to `back`, on a feature that is `across` wide.
    A note is a size that is best given as text, such as a keyway's.
    """

    dimension: str
    kind: Literal["diameter", "square", "length", "note"]
    across: float
    front: float
    back: float


@dataclass(frozen=True)
class Envelope:
    """It holds no ratio, so all ratios of a frame compare equal. `solids` alone is the key for the bare shape."""

    frame: str
    adapter: str | None
    detail: Detail
    solids: tuple[Solid, ...]
    faces: tuple[Face, ...]
    callouts: tuple[Callout, ...]
    input_face_z: float  # the input shaft's rear end, as in the mounting model at either detail
    mass_kg: Value[float] | None  # the catalogue's, which does not cover an adapter
    left_out: tuple[str, ...]  # sentences
    dimensions: Mapping[str, Value[float]] = field(hash=False)
    fits: Mapping[str, str] = field(hash=False)  # by dimension: "F7", or "mates H7" where the other part's is printed

    @property
    def has_keep_out(self) -> bool:
        """False where only a shaft end is known, and nothing of the housing."""
        return "length" in self.dimensions

    @property
    def unconfirmed(self) -> dict[str, Value[float]]:
        return {name: value for name, value in self.dimensions.items() if not value.confirmed}

    @property
    def front(self) -> float:
        return max(solid.front for solid in self.solids)

    @property
    def back(self) -> float:
        return min(solid.back for solid in self.solids)

    @property
    def max_radius(self) -> float:
        return max(prism.outline.max_radius for solid in self.solids for prism in solid.outside)

    @property
    def volume_mm3(self) -> float:
        return sum(solid.volume_mm3 for solid in self.solids)
