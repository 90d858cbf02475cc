"""Finds the parts that lie on each gearbox's axis, and hands their round faces to the check `fit`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import product

import numpy as np
from FreeCAD import Vector
from numpy.typing import NDArray

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.fit.parts import Neighbour, judge_parts
from cyclo_cad.machine.fit.pilots import SHIM_MM
from cyclo_cad.machine.fit.seats import interface_of
from cyclo_cad.machine.model import Drive, FitFinding
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.mating import Side
from cyclo_cad.models.measuring.mates import Mate, mate_of
from cyclo_cad.models.outlines import Point
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.consulted import is_visible, notes
from cyclo_cad_freecad.document.instances import Instance, matrix_of
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.reading.facets import stretches_inside
from cyclo_cad_freecad.reading.hinges import in_millimetres
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.loose import Loose
from cyclo_cad_freecad.reading.matter import Matter, matter_of, neighbour_of
from cyclo_cad_freecad.reading.surveying import walls_along

_CORNERS = np.array(list(product((0, 1), repeat=3)))
_PROBED_MM = 600.0  # from the output face, both ways: further than any gearbox is long


def fits_in(loose: Loose) -> Iterator[FitFinding]:
    structure = loose.structure
    leaves = [leaf for leaf in loose.parts if not kind_of(leaf.source)]  # no motor, screws or gearbox of ours
    axes = [_Axis(gearbox, structure.drives[index]) for gearbox, index in structure.indices.items()]
    known, corners, holders = set(leaves), _corners(leaves), _Holders(loose)

    def keep_out(moved: Collection[Instance]) -> bool:
        now = _corners([leaf for leaf in moved if leaf in known])
        return not any(axis.crossing(now) for axis in axes)

    notes().keeps_out.append(keep_out)
    for index, axis in enumerate(each(axes, "Checking the fit")):
        parts = []
        for number in each(axis.crossing(corners)):
            leaf = leaves[number]
            matter, matrix = matter_of(leaf.source), axis.from_world @ leaf.matrix  # so that an edit of it counts
            if (held_by := holders.sides_of(leaf, index)) is None:
                continue
            mate = _mate(matter, place := tuple((matrix.round(8) + 0.0).ravel().tolist()))
            box = axis.own(corners[number])
            size = float(box[:, 2].max()), float(box[:, 2].min()), _width(matter, matrix)
            doubt = holders.doubt_about(leaf, index) if mate.rounds or mate.holes else ""
            is_solid_at, probe = partial(_is_solid_at, matter, place), partial(_probe, matter, place)
            parts.append(Neighbour(part_name(leaf), leaf.label, mate, *size, is_solid_at, probe, held_by, doubt))
        yield from judge_parts(axis.drive, axis.model, parts)
        yield from _unheld(axis, index, holders, leaves, corners)


def _unheld(axis: _Axis, index: int, holders: _Holders, leaves: list[Instance], corners: Array) -> Iterator[FitFinding]:
    """Warn of a housing that is jointed across a gap. Its bracket may just not be drawn, so that is no misfit."""
    drive, model = axis.drive, axis.model
    housing = next((solid for solid in model.solids if solid.name == "housing"), None)
    known, places = set(leaves), holders.jointed.items()
    jointed = [leaf for part, to in places if drive.housing in to for leaf in part.leaves() if leaf in known]
    interface = interface_of(drive.gearbox, model)
    if not (jointed and housing and "housing" in interface.centring | interface.bolted):
        return
    near = [leaves[number] for number in np.flatnonzero(axis.beside(corners, model.back, housing.front))]
    for leaf in sorted(near, key=lambda at: at not in jointed):
        may_hold = holders.sides_of(leaf, index) not in (None, ("output",)) and not holders.doubt_about(leaf, index)
        if (leaf in jointed or may_hold) and axis.reaches(leaf, housing.back, housing.front):
            return

    def keep_away(moved: Collection[Instance]) -> bool:
        return not axis.beside(_corners([at for at in moved if at in known]), model.back, housing.front).any()

    notes().keeps_out.append(keep_away)
    # What lies at the input is a motor.
    if apart := [leaf for leaf in jointed if not (leaf in near and axis.reaches(leaf, model.back, housing.front))]:
        text = (
            f"The housing is jointed to {few(quoted(leaf.label) for leaf in apart)}, but nothing that is drawn reaches "
            "it. It needs a bracket, whose mass and fit are not checked."
        )
        yield FitFinding("warning", drive.name, part_name(apart[0]), text)


class _Axis:
    """The stretch of a gearbox's axis that a mating part goes around, or touches."""

    def __init__(self, gearbox: Instance, drive: Drive) -> None:
        self.drive, self.from_world = drive, np.linalg.inv(in_millimetres(drive.frame))
        self.model = envelope_of(gearbox.source, "mounting")

    def own(self, points: Array) -> Array:
        return points @ self.from_world[:3, :3].T + self.from_world[:3, 3]

    def beside(self, corners: Array, back: float, front: float) -> NDArray[np.bool_]:
        """Return for each box whether it may come near the gearbox between these levels."""
        points = self.own(corners)
        low, high = points.min(axis=1), points.max(axis=1)
        across = np.linalg.norm(np.maximum(np.maximum(low, -high)[:, :2], 0), axis=1)
        along = np.maximum(low[:, 2] - front, back - high[:, 2])
        return np.asarray(np.maximum(across - self.model.max_radius, along) <= SHIM_MM)

    def reaches(self, leaf: Instance, back: float, front: float) -> bool:
        """As `beside`, by its faces: the box of an angle or a fork holds much that is far from the part."""
        matter, matrix = matter_of(leaf.source), leaf.matrix
        corners = matter.face_boxes[:, _CORNERS, (0, 1, 2)] @ matrix[:3, :3].T + matrix[:3, 3]
        middle = np.linalg.pinv(self.from_world @ matrix) @ (0, 0, (back + front) / 2, 1)
        return bool(self.beside(corners, back, front).any()) or matter.holds(middle[:3])

    def crossing(self, corners: Array) -> list[int]:
        """Return the boxes that it runs through. Half of a split plate only comes near the axis."""
        first, last = corners[:, 0], corners[:, -1]
        reach = np.linalg.norm(last - first, axis=1) / 2 + max(self.model.front, -self.model.back) + 3 * SHIM_MM
        if not len(near := np.flatnonzero(np.linalg.norm(self.own((first + last) / 2), axis=1) < reach)):
            return []
        points = self.own(corners[near])
        edges = points[:, [4, 2, 1]] - points[:, :1]
        lengths = np.linalg.norm(edges, axis=2)
        axes = edges / np.maximum(lengths, 1e-9)[:, :, None]
        # In the box's own axes, so that turning the gearbox about its axis changes nothing.
        start = np.einsum("nij,nj->ni", axes, (0, 0, self.model.back - SHIM_MM) - points[:, 0])
        slopes = np.where(np.abs(axes[:, :, 2]) < 1e-9, 1e-9, axes[:, :, 2])
        margin = np.where(np.abs(slopes) > 0.9, 0.0, SHIM_MM)
        ends = np.stack([(-margin - start) / slopes, (lengths + margin - start) / slopes])
        enters, leaves = ends.min(axis=0).max(axis=1), ends.max(axis=0).min(axis=1)
        length = self.model.front - self.model.back + 2 * SHIM_MM
        return near[np.maximum(enters, 0) <= np.minimum(leaves, length)].tolist()


class _Holders:
    """What joints, lists and loads say of the side that a part belongs to."""

    def __init__(self, loose: Loose) -> None:
        self.loose, self.structure, self.topology = loose, loose.structure, loose.topology
        self.jointed: dict[Instance, set[str]] = defaultdict(set)  # the places that a part has a joint to
        for placed, joint in zip(self.structure.joints, self.structure.stated, strict=True):
            for pick, other in zip(placed.picks, joint.parts[::-1], strict=True):
                self.jointed[pick.instance].add(other)

    def sides_of(self, leaf: Instance, index: int) -> tuple[Side, ...] | None:
        """Return None for a part of another link. That a part stands still does not say that it holds the gearbox."""
        drive, topology, owner = self.topology.drives[index], self.topology, self.loose.owners[leaf]
        if leaf.key in self.loose.spinning:
            return None  # a pulley is no motor and no mount
        places = self.jointed[leaf] & {drive.housing, drive.output}
        if not places and (owner == index or index in self.loose.aimed.get(leaf, ())):
            places = {topology.turning_side(index)}
        if len(places) == 1:
            return ("output",) if drive.output in places else ("housing", "motor")
        return () if places or owner in (None, self.loose.places.holder(index)) else None

    def doubt_about(self, leaf: Instance, index: int) -> str:
        drive = self.topology.drives[index]
        if self.jointed[leaf] & {drive.housing, drive.output}:
            return ""
        if cause := self.structure.stock.doubtful.get(leaf):
            return cause
        if leaf in self.structure.excluded:
            return "is excluded"
        is_adrift = self.loose.owners[leaf] is None and leaf not in self.loose.aimed
        return "is hidden, and neither jointed nor listed" if is_adrift and not is_visible(leaf.object) else ""


def _corners(leaves: Sequence[Instance]) -> Array:
    """Return those of each part's box. Neither shapes nor places are noted as consulted: most make no difference."""
    if not leaves:
        return np.zeros((0, 8, 3))
    matter, nowhere = cache(neighbour_of), np.full((2, 3), np.nan)
    boxes = np.array([nowhere if (box := matter(leaf.source).box) is None else box for leaf in each(leaves)])
    read = notes().geometry
    matrices = np.array([leaf.matrix if leaf in read else matrix_of(leaf.root, leaf.path) for leaf in each(leaves)])
    return np.einsum("nij,nkj->nki", matrices[:, :3, :3], boxes[:, _CORNERS, (0, 1, 2)]) + matrices[:, None, :3, 3]


@lru_cache(maxsize=1024)
def _is_solid_at(matter: Matter, place: tuple[float, ...], *point: float) -> bool:
    own = Vector(*(np.linalg.pinv(np.reshape(place, (4, 4))) @ (*point, 1))[:3])
    return any(solid.isInside(own, 1e-3, False) for solid in matter.shape.Solids)


@lru_cache(maxsize=256)
def _probe(matter: Matter, place: tuple[float, ...], feet: tuple[Point, ...]) -> list[tuple[int, float, float]]:
    ends = np.array([[(x, y, z, 1) for z in (-_PROBED_MM, _PROBED_MM)] for x, y in feet])
    return list(stretches_inside(matter.shape, np.reshape(place, (4, 4)), ends))


def _width(matter: Matter, matrix: Array) -> float:
    """Return its box's longest side across the axis."""
    sides = np.zeros(3) if matter.box is None else matter.box[1] - matter.box[0]
    return float((sides * np.linalg.norm(matrix[:2, :3], axis=0)).max())


@lru_cache(maxsize=512)
def _mate(matter: Matter, place: tuple[float, ...]) -> Mate:
    """A link that is stretched unevenly has no round faces."""
    matrix = np.array(place).reshape(4, 4)
    scales = np.linalg.norm(matrix[:3, :3], axis=0)
    if np.ptp(scales) > 1e-6 or scales[0] < 1e-6:
        return Mate((), ())
    return mate_of(walls_along(matter, tuple(((matrix[2, :3] / scales).round(3) + 0.0).tolist())), matrix)
