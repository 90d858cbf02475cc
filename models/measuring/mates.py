"""The bores, bosses and holes that a part has along a gearbox's axis, in that gearbox's axes."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.measuring.patches import Patch
from cyclo_cad.models.measuring.survey import clusters, runs
from cyclo_cad.models.measuring.view import FRONT, NEAR, End
from cyclo_cad.progress import each

MOST_TILT = 0.1  # radians. What leans more is no pilot or hole that is meant for this axis

_HALF = 0.45  # the share of a turn that makes a pilot: each half of a clamp has nearly one half
_WALLED = 0.55  # and a hole, which the end of a slot is not
_LONGEST_BLEND_MM = 6.0


class Wall(NamedTuple):
    """A cylinder, joined from the faces that it is split into."""

    diameter: float
    is_bore: bool
    x: float
    y: float
    front: float
    back: float
    ends: tuple[float, float]  # front and back, past its chamfers and fillets
    tilt: float  # radians
    faces: tuple[int, ...]
    floors: tuple[float, ...] = ()  # the levels at which a hole is closed, wholly or in part

    @property
    def offset(self) -> float:
        return math.hypot(self.x, self.y)

    def span(self, end: End) -> tuple[float, float]:
        """Return where it starts and stops, measured towards that end of the gearbox."""
        return (self.back, self.front) if end == FRONT else (-self.front, -self.back)

    def reach(self, end: End) -> tuple[float, float]:
        """As `span`, with its chamfers and fillets."""
        front, back = self.ends
        return (back, front) if end == FRONT else (-front, -back)


class Mate(NamedTuple):
    rounds: tuple[Wall, ...]  # about the axis, or nearly
    holes: tuple[Wall, ...]  # beside it; each has the length of all its steps, and the narrowest one's diameter


class _Face(NamedTuple):
    number: int
    patch: Patch
    x: float  # where its axis meets the plane of the output face
    y: float
    front: float  # on its own axis
    back: float


def mate_of(patches: Mapping[int, Patch], matrix: Array) -> Mate:
    """`patches` are by the index of their face. `matrix` leads to the gearbox's axes, and may scale evenly."""
    faces = [face for number, patch in each(list(patches.items())) if (face := _placed(number, patch, matrix))]
    rounds, holes, floors = [], [], _Floors(patches, matrix)
    for in_line in each(clusters(faces, lambda face: face.x, lambda face: face.y)):
        walls = list(_walls(in_line))
        rounds += [wall for wall, share in walls if share > _HALF and wall.offset < wall.diameter / 4]
        steps = [wall for wall, share in walls if wall.is_bore and share > _WALLED and wall.offset > wall.diameter / 2]
        for run in runs(steps, lambda wall: wall.reach(FRONT)) if steps else ():
            front, back = max(wall.ends[0] for wall in run), run[0].ends[1]
            narrowest = min(run, key=lambda wall: wall.diameter)
            hole = narrowest._replace(front=front, back=back, ends=(front, back))
            holes.append(hole._replace(floors=floors.within(hole)))
    return Mate(tuple(rounds), tuple(holes))


class _Floors:
    """A face that closes a hole lies wholly within its wall, as the floor of a counterbore does not."""

    def __init__(self, patches: Mapping[int, Patch], matrix: Array) -> None:
        self.patches = patches
        closing = [patch for patch in patches.values() if patch.kind in ("plane", "blend")]
        self.rims = [(patch.solid, patch.rim @ matrix[:3, :3].T + matrix[:3, 3]) for patch in closing]
        self.starts = np.array([rim[0, :2] for _, rim in self.rims]).reshape(-1, 2)

    def within(self, hole: Wall) -> tuple[float, ...]:
        centre, radius, own = (hole.x, hole.y), hole.diameter / 2 + NEAR, self.patches[hole.faces[0]].solid
        near = (self.rims[index] for index in np.flatnonzero(np.linalg.norm(self.starts - centre, axis=1) < radius))
        inside = (rim for at, rim in near if at == own and np.linalg.norm(rim[:, :2] - centre, axis=1).max() < radius)
        levels = (float(rim[:, 2].mean()) for rim in inside)
        return tuple(level for level in levels if hole.back - radius < level < hole.front + radius)


def _placed(number: int, patch: Patch, matrix: Array) -> _Face | None:
    turn, shift = matrix[:3, :3], matrix[:3, 3]
    origin, direction = turn @ patch.origin + shift, turn @ patch.direction
    scale = float(np.linalg.norm(direction))
    if patch.kind not in ("cylinder", "blend") or math.hypot(*direction[:2]) > MOST_TILT * scale:
        return None
    direction = direction / math.copysign(scale, direction[2])
    origin = origin - direction * origin[2] / direction[2]
    rim = patch.rim @ turn.T + shift - origin
    levels = rim @ direction * direction[2]
    placed = patch._replace(rim=rim, direction=direction, radius=scale * patch.radius, area=scale**2 * patch.area)
    return _Face(number, placed, float(origin[0]), float(origin[1]), float(levels.max()), float(levels.min()))


def _walls(in_line: list[_Face]) -> Iterator[tuple[Wall, float]]:
    """Yield each with its share of a whole turn."""
    cylinders = [face for face in in_line if face.patch.kind == "cylinder"]
    blends = [face for face in in_line if face.patch.kind == "blend" and face.front - face.back < _LONGEST_BLEND_MM]
    for alike in clusters(cylinders, lambda face: face.patch.is_hollow, lambda face: face.patch.radius):
        for run in runs(alike, lambda face: (face.back, face.front)):
            first, front, back = run[0], max(face.front for face in run), run[0].back
            if front - back > NEAR:
                radius, slope = first.patch.radius, first.patch.direction[:2] / first.patch.direction[2]
                own = [face for face in blends if _has_radius(face.patch, radius)]
                ends = (
                    max([front, *(face.front for face in own if abs(face.back - front) < NEAR)]),
                    min([back, *(face.back for face in own if abs(face.front - back) < NEAR)]),
                )
                x, y = (slope * (front + back) / 2 + (first.x, first.y)).tolist()
                numbers, tilt = tuple(face.number for face in run), math.hypot(*slope)
                share = sum(face.patch.area for face in run) / (math.tau * radius * (front - back))
                yield Wall(2 * radius, bool(first.patch.is_hollow), x, y, front, back, ends, tilt, numbers), share


def _has_radius(blend: Patch, radius: float) -> bool:
    return bool(np.abs(np.linalg.norm(np.cross(blend.rim, blend.direction), axis=1) - radius).min() < NEAR)
