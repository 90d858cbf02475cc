"""A shape as rings about its axis, with one of its two ends taken as the front. `front` is greater than `back`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from cyclo_cad.mechanics.arrays import Array

NEAR = 0.005  # mm within which two faces are at one place
AS_PRINTED = 0.06  # mm by which a model may differ from the catalogue, since some are drawn at mid-tolerance
MOSTLY = 0.5  # the share of a whole ring from which on a face counts as one

End = Literal[1, -1]
FRONT: End = 1
BACK: End = -1


class Round(NamedTuple):
    """A cylinder, joined from the faces of one solid that it is split into."""

    diameter: float
    front: float
    back: float
    is_bore: bool
    share: float  # of a whole turn
    solids: frozenset[int]  # one, but for the housing's outside
    patches: tuple[int, ...]

    def end(self, end: End) -> float:
        return self.front if end == FRONT else self.back


class Level(NamedTuple):
    """A flat ring across the axis, between two radii."""

    z: float
    facing: End
    inner: float
    outer: float
    share: float  # of the ring's area
    solid: int
    patches: tuple[int, ...]


class Blend(NamedTuple):
    """A chamfer or fillet about the axis. Each end is a radius and a z."""

    front: tuple[float, float]
    back: tuple[float, float]
    solid: int


class Flat(NamedTuple):
    """A plane along the axis."""

    angle: float  # of its normal, in degrees
    offset: float  # from the axis, along its normal
    sideways: tuple[float, float]  # its extent, anticlockwise from the normal
    front: float
    back: float
    patch: int


class Hole(NamedTuple):
    """Bores in line, off the axis."""

    circle: float
    angle: float
    steps: tuple[Round, ...]  # from the front
    front: float  # with its countersinks
    back: float
    patches: tuple[int, ...]

    @property
    def narrowest(self) -> float:
        return min(step.diameter for step in self.steps)

    def end(self, end: End) -> float:
        return self.front if end == FRONT else self.back


class Extent(NamedTuple):
    """Where one patch lies."""

    inner: float
    outer: float
    front: float
    back: float
    solid: int


@dataclass(frozen=True, eq=False)
class View:
    axes: Array  # 4 x 4, from these axes to the patches'
    rounds: tuple[Round, ...]
    levels: tuple[Level, ...]
    blends: tuple[Blend, ...]
    flats: tuple[Flat, ...]
    holes: tuple[Hole, ...]
    extents: tuple[Extent, ...]

    def is_seen(self, radius: float, z: float, end: End) -> bool:
        """Whether no ring hides this circle from someone who looks at that end."""
        rings = [(at.inner, at.outer, at.z) for at in self.levels if at.share > MOSTLY]
        rings += [
            (min(one, other), max(one, other), (front + back) / 2) for (one, front), (other, back), _ in self.blends
        ]
        ahead = [(inner, outer) for inner, outer, middle in rings if end * (middle - z) > NEAR]
        return not all(any(inner < at < outer for inner, outer in ahead) for at in (radius - NEAR, radius + NEAR))

    def end_of(self, wall: Round, end: End) -> Level | None:
        """Return the level at which a cylinder ends, past its chamfers and fillets."""
        radius, z = wall.diameter / 2, wall.end(end)
        for _ in range(4):
            for level in self.levels:
                is_there = abs(level.z - z) < NEAR and level.inner - NEAR < radius < level.outer + NEAR
                if is_there and level.solid in wall.solids:
                    return level
            ends = ((at.back, at.front)[::end] for at in self.blends if at.solid in wall.solids)
            onward = next((far for near, far in ends if abs(near[0] - radius) + abs(near[1] - z) < 2 * NEAR), None)
            if onward is None:
                break
            radius, z = onward
        return None

    def open_end(self, wall: Round, end: End) -> Level | None:
        """Return the tip of a boss or the mouth of a bore, if it can be seen from that end."""
        level = self.end_of(wall, end)
        return level if level and level.facing == end and self.is_seen(wall.diameter / 2, level.z, end) else None

    def seen(self, end: End, bores: bool = False) -> list[Round]:
        """Return the bosses, or the bores, that show from one end, widest first. Of each diameter, the nearest."""
        found: list[Round] = []
        for wall in sorted(self.rounds, key=lambda wall: -end * wall.end(end)):
            if wall.is_bore != bores or any(abs(wall.diameter - other.diameter) < NEAR for other in found):
                continue
            if wall.share > MOSTLY and self.is_seen(wall.diameter / 2, wall.end(end), end):
                found.append(wall)
        return sorted(found, key=lambda wall: -wall.diameter)

    def is_groove(self, boss: Round, end: End) -> bool:
        """Whether a boss is only the inner wall of a groove: farther out, its solid rises as high again."""
        tip = self.end_of(boss, end)
        return tip is not None and any(
            level.solid == tip.solid
            and level.share > MOSTLY
            and level.inner > boss.diameter / 2
            and end * (level.z - tip.z) > -NEAR
            for level in self.levels
        )

    def mouth_of(self, hole: Hole, end: End) -> Level | None:
        """Return the level in which a hole opens."""
        for level in self.levels:
            is_there = abs(level.z - hole.end(end)) < NEAR and level.inner < hole.circle / 2 < level.outer
            if is_there and level.facing == end:
                return level
        return None


def has_diameter(wall: Round, diameter: float | None) -> bool:
    return diameter is not None and abs(wall.diameter - diameter) < AS_PRINTED
