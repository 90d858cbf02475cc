"""The real size of a stage and the place of its teeth, from the solids. All is in millimetres.

FreeCAD's solver uses only the ratio of a gear's or a belt's radii, so they may be tooth counts. Its choice between
Gears and Belt only says which way the two coordinate systems turn.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.linkages.stages import SHIFTED, SQUARE
from cyclo_cad.machine.model import FindingKind, StageKind
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.reading.rims import Band, Rims, common, edges_of, is_within, middles, wheels_in, width

_TOOTH = 0.25  # of a pinion's pitch radius: how far its tips and roots can be from that
_UNDER_BELT = 0.06  # a toothed pulley is up to this much smaller than its pitch circle


class Wheel(NamedTuple):
    """One side of a stage: a gear, a pulley, a screw, or what slides."""

    origin: Array
    axis: Array
    picked: Sequence[Instance]
    others: Sequence[Instance]  # that move with those

    def foot(self, along: float) -> Array:
        return np.asarray(self.origin + self.axis * (along - self.origin @ self.axis))


class Teeth(NamedTuple):
    """Where the solids show that a stage can act."""

    axis: Array
    bands: Sequence[Band]


@dataclass
class Meshing:
    """Each text reads on from the stage's name."""

    kind: StageKind
    radii: tuple[float, ...]
    at: Array | None = None
    sense: float = 0.0  # 1 if two wheels turn the same way; 0 where that is not known or means nothing
    remarks: list[tuple[FindingKind, str]] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)  # about the place, which the user can pick instead
    teeth: Teeth | None = None


def of_wheels(first: Wheel, second: Wheel, radii: tuple[float, float], is_belt: bool) -> Meshing:
    """The first is the gearbox's, if either is."""
    if np.linalg.norm(np.cross(first.axis, second.axis)) >= SQUARE:
        return _bevel(first, second, radii)
    return _Pair(first, second._replace(axis=first.axis), radii).meshing(is_belt)


class _Pair:
    def __init__(self, first: Wheel, second: Wheel, radii: tuple[float, float]) -> None:
        self.first, self.stated, self.ratio = first, radii, radii[1] / radii[0]
        self.distance = float(np.linalg.norm(apart := second.foot(0) - first.foot(0)))
        self.towards = apart / max(self.distance, 1e-9)
        plane, centres = np.array([self.towards, np.cross(first.axis, self.towards)]), (first.origin, second.origin)

        def rims(wheel: Wheel) -> Rims:
            near = (at for at in wheel.others if any(is_within(at, c, plane, self.distance / 2) for c in centres))
            return Rims.about(edges_of((*wheel.picked, *near)), wheel.origin, wheel.axis)

        self.own, self.other = rims(first), rims(second)

    def meshing(self, is_belt: bool) -> Meshing:
        if self.distance < 0.1:
            return Meshing("gear", self.stated)  # the engine names it
        # The first radius, by the sense of turning: of an external pair, and of a ring with a wheel in it.
        sizes = {-1.0: self.distance / (1 + self.ratio)}
        sizes |= {} if self.ratio == 1 else {1.0: self.distance / abs(1 - self.ratio)}
        fitting = [sense for sense, size in sizes.items() if abs(self.stated[0] / size - 1) <= SHIFTED]
        for sense in (*fitting, *sizes):
            may_mesh = not is_belt or sense in fitting or sense > 0 or self._touch(sizes[sense])
            if may_mesh and (bands := common(*self._teeth(sizes[sense]))):
                size = self.stated[0] if sense in fitting else sizes[sense]
                found = self._sized("gear", size, sense, "where its wheels mesh")
                if sense not in fitting and self._is_chance(size, bands):
                    found.remarks = [("open", _not_drawn(self.stated))]
                return self._placed(found, bands)
        is_apart = (seat := self._seat()) is not None and seat[0] < sizes[-1.0]
        if seat and is_apart:
            size = self.stated[0] if 1 - _TOOTH <= self.stated[0] / seat[0] <= 1 + _UNDER_BELT else seat[0]
            found = self._sized(
                "belt" if is_belt else "gear", size, 1.0 if is_belt else -1.0, "as its wheels are drawn"
            )
            return self._placed(found, seat[1])
        has_ring = bool(fitting) and fitting[0] > 0 and max(self.own.reach, self.other.reach) > self.distance
        if is_belt and not has_ring:
            return self._unseen_belt()
        return self._unseen_gear(self.stated[0] if has_ring or -1 in fitting else sizes[-1.0], has_ring)

    def _teeth(self, size: float) -> tuple[list[Band], list[Band]]:
        depth = _TOOTH * size * min(self.ratio, 1)
        own, other = (
            rims.between(at - depth, at + depth) for rims, at in ((self.own, size), (self.other, size * self.ratio))
        )
        return own, other

    def _other_meshes(self, size: float) -> list[tuple[float, float]]:
        """Return the radii of rims that meet, other than those near this first radius."""
        found, depth = [], _TOOTH * size * min(self.ratio, 1)
        for own in np.unique(self.own.radii.round(1)).tolist():
            for other in (abs(self.distance - own), self.distance + own) if abs(own - size) > 2 * depth else ():
                slack = _TOOTH * min(own, other)
                if common(
                    self.own.between(own - 0.1, own + 0.1), self.other.between(other - slack, other + 1.5 * slack)
                ):
                    found.append((own, other))
        return found

    def _is_chance(self, size: float, bands: list[Band]) -> bool:
        """A wrong ratio may fit a bore or a hub, while one radius is that of the real teeth."""
        rims, small = (self.own, size) if self.ratio >= 1 else (self.other, size * self.ratio)
        if width(common(bands, rims.between((1 + 2 * _TOOTH) * small, self.distance))) > 0.9 * width(bands):
            return True
        return any(
            abs(stated - drawn) <= _TOOTH * min(mesh)
            for mesh in self._other_meshes(size)
            for stated, drawn in zip(self.stated, mesh, strict=True)
        )

    def _touch(self, size: float) -> bool:
        """Pulleys may stand as near to each other as a tooth is deep."""
        depth = _TOOTH * size * min(self.ratio, 1)
        pairs = (self.own, size), (self.other, size * self.ratio)
        return sum(rims.radii[rims.radii <= at + depth].max(initial=0) for rims, at in pairs) >= self.distance - 1

    def _seat(self) -> tuple[float, list[Band]] | None:
        """Return the first radius at which both have a rim. Of the largest ones it is the widest: not a flange's."""
        found = {}
        for size in np.unique(self.own.radii.round(2)).tolist():
            low, high = (size * self.ratio * (1 + side * _TOOTH / 2) for side in (-1, 1))
            if bands := common(self.own.between(size - 0.01, size + 0.01), self.other.between(low, high)):
                found[size] = bands
        outer = [size for size in found if size >= (1 - _TOOTH) * max(found)]
        size = max(outer, key=lambda at: round(width(found[at]), 3), default=0.0)
        return (size, found[size]) if size else None

    def _unseen_belt(self) -> Meshing:
        found, size = Meshing("belt", self.stated, sense=1.0), self.stated[0]
        bands, other = (
            rims.between((1 - _UNDER_BELT) * at, (1 + _TOOTH) * at)
            for rims, at in zip((self.own, self.other), self.stated, strict=True)
        )
        if bands and (other or not self.other.reach):
            return self._from_one(found, bands)
        if self.own.reach or (self.other.reach and not self._teeth(size)[1]):
            found.remarks.append(("open", _not_drawn(self.stated)))
        else:
            found.remarks.append(("warning", f"has no pulley drawn, so {_mm(self.stated)} are taken as real radii"))
        return found

    def _unseen_gear(self, size: float, has_ring: bool) -> Meshing:
        found = self._sized("gear", size, 1.0 if has_ring else -1.0, "by the distance of its axes")
        bands, other = self._teeth(size)
        shown = [bool(at) for at, rims in ((bands, self.own), (other, self.other)) if rims.reach]
        # Radii that add up to the distance of the axes need only one wheel to confirm them.
        is_confirmed = all(shown) or (size == self.stated[0] and any(shown))
        if not is_confirmed or self._other_meshes(size):
            found.remarks = [("open", _not_drawn(self.stated))]
            return found
        return self._from_one(found, bands) if bands else found

    def _from_one(self, found: Meshing, bands: list[Band]) -> Meshing:
        found.guesses.append("shows on only one of its wheels where it acts, so that is a guess: its rim's middle")
        return self._placed(found, bands)

    def _sized(self, kind: StageKind, size: float, sense: float, how: str) -> Meshing:
        if size == self.stated[0]:
            return Meshing(kind, self.stated, sense=sense)
        radii = size, size * self.ratio
        text = f"has the radii {_mm(self.stated)}, which are taken as a ratio: {how}, they are {_mm(radii)}"
        return Meshing(kind, radii, sense=sense, remarks=[("note", text)])

    def _placed(self, found: Meshing, bands: list[Band]) -> Meshing:
        is_inside = found.kind == "gear" and found.sense > 0 and self.ratio > 1
        found.at = _middle(found, self.first, bands) + (-1 if is_inside else 1) * found.radii[0] * self.towards
        return found


def of_rack(pinion: Wheel, slide: Wheel, radius: float, side: Array) -> Meshing:
    """`side` points from the axis to where FreeCAD's sign puts the rack."""
    found, normal = Meshing("rack", (radius,)), np.cross(pinion.axis, slide.axis)
    if abs(pinion.axis @ slide.axis) > SQUARE:
        return found  # the engine names it
    plane, low, high = np.array([slide.axis, normal]), (1 - _TOOTH) * radius, (1 + _TOOTH) * radius
    parts = (*pinion.picked, *(at for at in pinion.others if is_within(at, pinion.origin, plane, radius)))
    own = Rims.about(edges_of(parts), pinion.origin, pinion.axis)
    # Teeth have their tips outside the pitch circle. A rim that is well inside it would mean a larger force.
    bands = own.between((1 - 2 * _UNDER_BELT) * radius, high)
    is_bore = width(common(bands, own.between(high, math.inf))) > 0.9 * width(bands)
    if not own.reach:
        found.remarks.append(("warning", f"has no pinion drawn, so nothing confirms its radius of {_mm(found.radii)}"))
        return found
    near = (at for at in (*slide.picked, *slide.others) if is_within(at, pinion.origin, plane, max(high, own.reach)))
    edges = edges_of(near)
    racks = {sign: Rims(edges @ pinion.axis, (edges - pinion.origin) @ normal * sign) for sign in (1, -1)}
    sides = {sign: shared for sign, rack in racks.items() if (shared := common(bands, rack.between(low, high)))}
    is_hub = not sides and any(
        common(own.between(size - 0.01, size + 0.01), rack.between((1 - _TOOTH) * size, 1.02 * size))
        for size in np.unique(own.radii[own.radii > high].round(2))
        for rack in racks.values()
    )
    if not bands or is_bore or is_hub:
        found.remarks.append(("open", _not_drawn(found.radii)))
        return found
    sign = next(iter(sides)) if len(sides) == 1 else 1 if side @ normal >= 0 else -1
    if len(sides) != 1:
        found.guesses.append(
            f"shows {'a rack on both sides of' if sides else 'no rack at'} its pinion, so where it acts is a guess: "
            "in the middle of the pinion's width, on the side that the joint's sign gives"
        )
    found.at = _middle(found, pinion, sides.get(sign, bands)) + sign * radius * normal
    return found


def _bevel(first: Wheel, second: Wheel, radii: tuple[float, float]) -> Meshing:
    """The force acts half way along the teeth, which lie about the pitch cone."""
    found, normal = Meshing("gear", radii), np.cross(first.axis, second.axis)
    sine, gap = float(np.linalg.norm(normal)), second.origin - first.origin
    apex = first.origin + first.axis * (np.cross(gap, second.axis) @ normal) / sine**2
    edges = [edges_of(wheel.picked) - apex for wheel in (first, second)]
    if abs(gap @ normal) / sine > 0.1:
        return found  # the engine names it, unless the axes all but meet
    if not all(map(len, edges)):
        found.remarks.append(("open", _not_drawn(radii)))
        return found
    own, other = (at.axis * np.sign((ends @ at.axis).mean()) for at, ends in zip((first, second), edges, strict=True))
    cone = (radii[1] * own + radii[0] * other) / sine / radii[0]  # to the teeth, for a radius of 1
    along, distances = edges[0] @ own, np.linalg.norm(np.cross(edges[0], own), axis=2)
    on_cone = (np.abs(distances * (cone @ own) - along) < _TOOTH * np.abs(along)).all(axis=1)
    teeth = distances[is_tooth := on_cone & (np.ptp(along, axis=1) > 0.5)]
    if not teeth.size:
        found.remarks.append(("open", _not_drawn(radii)))
        return found
    size = float(teeth.min() + teeth.max()) / 2
    spans = along[is_tooth] * np.sign(own @ first.axis) + apex @ first.axis
    found.teeth = Teeth(first.axis, [(float(spans.min()), float(spans.max()))])
    found.radii, found.at = (size, size * radii[1] / radii[0]), apex + size * cone
    found.remarks.append(("note", f"acts in the middle of its teeth, where the radii are {_mm(found.radii)}"))
    return found


def _middle(found: Meshing, wheel: Wheel, bands: list[Band]) -> Array:
    found.teeth = Teeth(wheel.axis, wheels_in(bands))
    if len(places := middles(bands)) > 1:
        found.guesses.append("has rims in several places, so where it acts is a guess: at the furthest")
    return wheel.foot(max(places, key=lambda at: abs(at - wheel.origin @ wheel.axis)))


def _not_drawn(radii: Sequence[float]) -> str:
    return (
        f"has the pitch {'radii' if len(radii) > 1 else 'radius'} {_mm(radii)}, and its parts show no such "
        f"{'pair of wheels' if len(radii) > 1 else 'pinion'}, so its force is not known. Enter the real size in the "
        "joint, and draw each wheel at about that"
    )


def _mm(sizes: Sequence[float]) -> str:
    return f"{' and '.join(format_number(round(size, 6)) for size in sizes)} mm"
