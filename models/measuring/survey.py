"""Finds a shape's main axis, and sorts its faces into rings and holes about it."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.measuring.patches import MAX_FACES, Patch
from cyclo_cad.models.measuring.view import BACK, FRONT, NEAR, Blend, Extent, Flat, Hole, Level, Round, View
from cyclo_cad.progress import each

_PARALLEL = 1e-4  # radians
_LEAD = 3  # by which the main axis must outweigh any other
_CANDIDATES = 40
_WALLED = 0.6  # the share of a turn that makes a hole; a counterbore may break out of its flange

_Item = TypeVar("_Item")


class Survey(NamedTuple):
    """The shape from each of its ends."""

    one: View
    other: View


class _Face(NamedTuple):
    """A patch in the view's axes."""

    number: int
    patch: Patch
    x: float  # of its own axis
    y: float
    front: float
    back: float


def survey_of(patches: Sequence[Patch]) -> Survey:
    if len(patches) > MAX_FACES:
        raise InputError(f"it has more than {MAX_FACES} faces. Give the gearbox alone.")
    origin, direction = _main_axis([patch for patch in patches if patch.kind == "cylinder"])
    return Survey(*(_view(patches, _axes(origin, end * direction)) for end in (FRONT, BACK)))


def clusters(items: Sequence[_Item], *sizes: Callable[[_Item], float]) -> list[list[_Item]]:
    """Return the groups within which each of the sizes is the same."""
    groups = [list(items)] if items else []
    for size in sizes:
        parted: list[list[_Item]] = []
        for group in groups:
            last = -math.inf
            for item in sorted(group, key=size):
                if size(item) - last > NEAR:
                    parted.append([])
                parted[-1].append(item)
                last = size(item)
        groups = parted
    return groups


def runs(items: Sequence[_Item], span: Callable[[_Item], tuple[float, float]]) -> Iterator[list[_Item]]:
    """Yield the groups whose spans, each from low to high, touch."""
    run: list[_Item] = []
    reach = -math.inf
    for item in sorted(items, key=span):
        if run and span(item)[0] > reach + NEAR:
            yield run
            run = []
        run.append(item)
        reach = max(reach, span(item)[1])
    yield run


def _main_axis(cylinders: list[Patch]) -> tuple[Array, Array]:
    """Cylinders vote by area times radius."""
    if not cylinders:
        raise InputError("it has no cylinder, as when a model is converted to a mesh or to NURBS. Use the original.")
    origins, directions = np.array([at.origin for at in cylinders]), np.array([at.direction for at in cylinders])
    middles = np.array([at.rim.mean(axis=0) for at in cylinders])
    origins += directions * np.sum((middles - origins) * directions, axis=1, keepdims=True)
    # What is left of a turn, such as a rounded corner of a wide plate, says little about an axis.
    votes = np.array([at.area * min(at.radius, np.ptp(at.rim, axis=0).max()) for at in cylinders])
    tallies: list[tuple[float, int]] = []
    for _ in range(_CANDIDATES):
        if votes[first := int(votes.argmax())] > 0:
            parallel = np.linalg.norm(np.cross(directions, directions[first]), axis=1) < _PARALLEL
            coaxial = parallel & (np.linalg.norm(np.cross(origins - origins[first], directions[first]), axis=1) < NEAR)
            tallies.append((votes[coaxial].sum(), first))
            votes[coaxial] = 0
    (best, first), (second, _) = sorted([*tallies, (0, 0), (0, 0)], reverse=True)[:2]
    if best <= _LEAD * second:
        raise InputError("it has no one main axis, so it is not a single gearbox. Give the gearbox alone.")
    return origins[first], directions[first]


def _axes(origin: Array, z: Array) -> Array:
    y = np.cross(z, np.eye(3)[np.abs(z).argmin()])
    y /= np.linalg.norm(y)
    axes = np.eye(4)
    axes[:3] = np.column_stack([np.cross(y, z), y, z, origin])
    return axes


def _view(patches: Sequence[Patch], axes: Array) -> View:
    turn, origin = axes[:3, :3], axes[:3, 3]
    on_axis: list[_Face] = []
    off_axis: list[_Face] = []
    planes: list[_Face] = []
    flats, extents = [], []
    for number, given in enumerate(each(patches)):
        rim, point, direction = (given.rim - origin) @ turn, (given.origin - origin) @ turn, given.direction @ turn
        front, back, radii = rim[:, 2].max(), rim[:, 2].min(), np.hypot(rim[:, 0], rim[:, 1])
        if given.kind != "other" and math.hypot(*direction[:2]) < _PARALLEL:
            x, y, _ = point + direction * (front - point[2]) / direction[2]
            face = _Face(number, given._replace(rim=rim, direction=direction), x, y, front, back)
            if given.kind == "plane":
                planes.append(face)
            elif math.hypot(x, y) < NEAR:
                on_axis.append(face)
            else:
                off_axis.append(face)
        elif given.kind == "plane" and abs(direction[2]) < _PARALLEL:
            angle, sideways = math.atan2(direction[1], direction[0]), rim[:, :2] @ (-direction[1], direction[0])
            offset = float(rim[0, :2] @ direction[:2])
            flats.append(Flat(math.degrees(angle), offset, (sideways.min(), sideways.max()), front, back, number))
        extents.append(Extent(radii.min(), radii.max(), front, back, given.solid))
    holes, floors = _holes(off_axis, planes)
    levels = _levels([face for face in planes if face.number not in floors], extents)
    blends = (_blend(face) for face in on_axis if face.patch.kind == "blend")
    return View(axes, tuple(_rounds(on_axis)), tuple(levels), tuple(blends), tuple(flats), tuple(holes), tuple(extents))


def _rounds(faces: list[_Face]) -> Iterator[Round]:
    cylinders = [face for face in faces if face.patch.kind == "cylinder"]
    for alike in clusters(
        cylinders, lambda at: at.patch.solid, lambda at: at.patch.is_hollow, lambda at: at.patch.radius
    ):
        for run in runs(alike, lambda face: (face.back, face.front)):
            first, front, back = run[0].patch, max(face.front for face in run), run[0].back
            if front - back > NEAR:
                share = sum(face.patch.area for face in run) / (math.tau * first.radius * (front - back))
                numbers = tuple(face.number for face in run)
                yield Round(2 * first.radius, front, back, first.is_hollow, share, frozenset([first.solid]), numbers)


def _levels(faces: list[_Face], extents: list[Extent]) -> Iterator[Level]:
    for alike in clusters(faces, lambda at: at.patch.solid, lambda at: at.patch.direction[2], lambda at: at.front):
        for run in runs(alike, lambda face: extents[face.number][:2]):
            inner, outer = extents[run[0].number].inner, max(extents[face.number].outer for face in run)
            area, first = sum(face.patch.area for face in run), run[0]
            # A disc has no edge at its centre; its area shows that it is whole.
            inner = 0.0 if area > 1.01 * math.pi * (outer**2 - inner**2) + NEAR else inner
            share = area / max(math.pi * (outer**2 - inner**2), NEAR)
            facing = FRONT if first.patch.direction[2] > 0 else BACK
            yield Level(first.front, facing, inner, outer, share, first.patch.solid, tuple(at.number for at in run))


def _blend(face: _Face) -> Blend:
    rim = face.patch.rim
    front, back = (rim[index] for index in (rim[:, 2].argmax(), rim[:, 2].argmin()))
    return Blend((math.hypot(*front[:2]), front[2]), (math.hypot(*back[:2]), back[2]), face.patch.solid)


def _holes(faces: list[_Face], planes: list[_Face]) -> tuple[list[Hole], set[int]]:
    """Return the holes that no screw or pin fills, and the numbers of all holes' floors."""
    holes, floors = [], set()
    boxes = np.array([[*at.patch.rim.min(axis=0), *at.patch.rim.max(axis=0)] for at in planes]).reshape(-1, 6)
    for in_line in each(clusters(faces, lambda face: face.x, lambda face: face.y)):
        walls, (x, y) = list(_rounds(in_line)), (in_line[0].x, in_line[0].y)
        if not (bores := [wall for wall in walls if wall.is_bore and wall.share > _WALLED]):
            continue
        owners = {solid for bore in bores for solid in bore.solids}
        walled = {number for bore in bores for number in bore.patches}
        own = [at for at in in_line if at.number in walled or (at.patch.kind == "blend" and at.patch.solid in owners)]
        for run in runs(own, lambda face: (face.back, face.front)):
            front, back = max(face.front for face in run), run[0].back
            steps = sorted((at for at in bores if back - NEAR < at.back < front), key=lambda bore: -bore.front)
            reach = max((step.diameter / 2 for step in steps), default=0) + NEAR
            if not steps or math.hypot(x, y) < reach:  # an eccentric's bore is no bolt hole
                continue
            low, high = (x - reach, y - reach, back - NEAR), (x + reach, y + reach, front + NEAR)
            within = np.flatnonzero((boxes[:, :3] > low).all(axis=1) & (boxes[:, 3:] < high).all(axis=1))
            inner = {planes[at].number for at in within}
            floors |= inner
            if not any(not at.is_bore and at.share > _WALLED and at.back < front and at.front > back for at in walls):
                numbers = (*(face.number for face in run), *inner)
                angle = math.degrees(math.atan2(y, x)) % 360
                holes.append(Hole(2 * math.hypot(x, y), angle, tuple(steps), front, back, numbers))
    return holes, floors
