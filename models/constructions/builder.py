"""What a construction draws on: it collects the solids, with their callouts, mating faces and conditions."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Literal, NamedTuple

from cyclo_cad.models.dimensions.resolver import DimensionResolver, Ring
from cyclo_cad.models.envelope import Callout, Face, Holes, Prism, Solid
from cyclo_cad.models.outlines import Circle

MIN_WALL = 0.1  # mm; nothing thinner is built


class Mark(NamedTuple):
    """A level on the axis, and the dimension that puts it there."""

    z: float
    dimension: str


class Clash(NamedTuple):
    one: str
    other: str
    cause: str


class SolidBuilder(dict[str, float]):
    """The sizes by name. Conditions that fail are only noted, since the keep-out also drafts unlikely sizes."""

    def __init__(self, resolver: DimensionResolver, sizes: Mapping[str, float]) -> None:
        super().__init__(sizes)
        self._resolver = resolver
        self.solids: list[Solid] = []
        self.faces: list[Face] = []
        self.callouts: dict[str, Callout] = {}
        self.clashes: list[Clash] = []

    def is_tabled(self, name: str) -> bool:
        return name in self._resolver.tabled

    def behind(self, start: Mark, name: str, across: str) -> Mark:
        """Return the level that a length leads to. `across` names the diameter of the feature that it is shown on."""
        mark = Mark(round(start.z - self[name], 3) + 0.0, name)
        self.callouts[name] = Callout(name, "length", self[across], start.z, mark.z)
        return mark

    def ahead(self, start: Mark, name: str, across: str) -> Mark:
        mark = Mark(round(start.z + self[name], 3) + 0.0, name)
        self.callouts[name] = Callout(name, "length", self[across], mark.z, start.z)
        return mark

    def round_prism(self, name: str, front: Mark, back: Mark) -> Prism:
        prism = Prism(Circle(self[name]), front.z, back.z, name)
        self.call_out(name, "diameter", prism)
        return prism

    def call_out(self, name: str, kind: Literal["diameter", "square", "note"], prism: Prism) -> None:
        across = 2 * prism.outline.max_radius if kind == "note" else self[name]
        self.callouts[name] = Callout(name, kind, across, prism.front, prism.back)

    def plane(self, name: str, solid: str, prism: Prism, level: Mark) -> None:
        self.faces.append(Face(name, solid, "plane", level.z, 2 * prism.outline.max_radius))

    def cylinder(self, name: str, solid: str, prism: Prism) -> None:
        self.faces.append(Face(name, solid, "cylinder", (prism.front + prism.back) / 2, self[prism.dimension]))

    def tapped(self, joint: str, face: Mark, side: Literal["front", "back"]) -> tuple[Holes, ...]:
        """Return a joint's blind holes, which open in `face`."""
        found = []
        for ring in self._rings(joint):
            depth = self[ring.name("depth")]
            bottom = round(face.z - depth if side == "front" else face.z + depth, 3)
            found.append(self._holes(ring, ring.thread_mm, max(face.z, bottom), min(face.z, bottom), side))
        return tuple(found)

    def through(self, joint: str, outside: tuple[Prism, ...]) -> tuple[Holes, ...]:
        """Return a joint's clearance holes, which pass through every prism that is wider than their circle."""
        found = []
        for ring in self._rings(joint):
            radius = min(self[ring.name("circle")] / 2, max(prism.outline.max_radius for prism in outside))
            drilled = [prism for prism in outside if prism.outline.max_radius >= radius]
            found.append(self._holes(ring, self[ring.name("hole")], drilled[0].front, drilled[-1].back, "both"))
        return tuple(found)

    def require(self, holds: bool, one: str, other: str, cause: str) -> None:
        if not holds:
            self.clashes.append(Clash(one, other, cause))

    def in_order(self, *marks: Mark, margin: float = MIN_WALL) -> None:
        for front, back in pairwise(marks):
            holds = front.z - back.z >= margin - 1e-9
            self.require(holds, front.dimension or "length", back.dimension, "they leave no room along the axis")

    def nest(self, inner: str, outer: str, gap: float = 0) -> None:
        self.below(inner, outer, margin=2 * (MIN_WALL + gap))

    def below(self, small: str, large: str, share: float = 1, margin: float = MIN_WALL) -> None:
        limit = share * self[large] - margin
        self.require(self[small] <= limit + 1e-9, small, large, f"the first can be {round(limit, 1):g} mm at most")

    def _rings(self, joint: str) -> list[Ring]:
        return [ring for ring in self._resolver.rings if ring.joint == joint]

    def _holes(
        self, ring: Ring, diameter: float, front: float, back: float, side: Literal["front", "back", "both"]
    ) -> Holes:
        tapped = side != "both"
        return Holes(
            name=f"{ring.joint}_bolts{ring.suffix}",
            thread=f"M{ring.thread_mm:g}",
            tapped=tapped,
            diameter=diameter,
            circle=self[ring.name("circle")],
            angles=self._resolver.angles[ring.name("angle")],
            front=front,
            back=back,
            seen_from=side,
            circle_dimension=ring.name("circle"),
            size_dimension=ring.name("depth" if tapped else "hole"),
            angle_dimension=ring.name("angle"),
        )
