"""Sorts the shapes of a machine by the link that they ride on, and finds those that come near a gearbox."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, cast

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.clashes.poses import Poses, Way
from cyclo_cad.machine.clashes.rooms import Room
from cyclo_cad.machine.clashes.shapes import Blocks, Shape, StatedMotor
from cyclo_cad.machine.model import Drive, Machine
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array, Indices
from cyclo_cad.mechanics.blocks import Block, Flags, rows_of
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.collisions import Boxes, Cells, Path, boxes_of, spheres_may_meet, suspects
from cyclo_cad.mechanics.linkage.layout import ancestry
from cyclo_cad.progress import each

_FOR_A_BOX = 1000  # the work after which a box counts as near
_FOR_A_SPHERE = 4000
_PITCHES_MM = (200, 50, 12)
_OFF_GRID = 1e-3  # round figures lie on the grid, where the last bit would decide
_FEW = 2
_MOST_KEPT = 20_000


class Neighbour(NamedTuple):
    shape: Shape
    link: int | None  # None: nothing says where it rides, so it counts only as drawn
    is_sure: bool = True  # it is a real part, and rides there
    room: Room | None = None  # to which it belongs


class Pair(NamedTuple):
    room: Room
    neighbour: Neighbour
    way: Way
    is_mated: bool
    may_be_certain: bool


class _Group(NamedTuple):
    """Neighbours on one link."""

    room: Room
    link: int | None
    way: Way
    members: Indices
    boxes: Boxes  # in the room's frame


class Neighbourhood:
    def __init__(
        self,
        machine: Machine,
        shapes: Sequence[Shape],
        motors: Mapping[str, StatedMotor],
        imported: Mapping[str, Sequence[Shape]],
    ) -> None:
        """Motors, and the shapes of imported gearboxes, are given by the name of a drive's side."""
        self.topology = topology = Topology(machine)
        self.poses, excluded = Poses(topology), {part.name for part in machine.parts if part.excluded}
        self.rooms = [
            Room(drive, side == drive.output, imported.get(side), motors.get(side))
            for drive in each(machine.drives)
            for side in (drive.housing, drive.output)
            if drive.housing not in excluded
        ]
        parts = list(self._placed(shapes))
        owners = self._seat_motors(parts)
        self.neighbours = [at._replace(room=owners.get(at.shape.name)) for at in parts]
        for room in self.rooms:
            if room.imported is not None:
                self.neighbours += [Neighbour(shape, self.link_of(room), room=room) for shape in room.imported]
            elif blocks := room.own_blocks(False):
                shape = Shape(room.name, room.drive.label, _as_geometry(blocks), room.frame)
                self.neighbours.append(Neighbour(shape, self.link_of(room), room=room))
        links = self.poses.links
        self.unfollowed = [at.shape for at in self.neighbours if not links.is_followed(at.shape.name)]
        self._parts = {at.shape.name: at for at in parts}
        # The names of the shapes that have mattered so far.
        self.near = {at.name for room in self.rooms for at in room.motor}
        self._groups: dict[str, list[_Group]] = defaultdict(list)  # by drive
        for group in self._within_reach(self.neighbours):
            self._groups[group.room.drive.name].append(group)

    def pairs_of(self, drive: Drive) -> Iterator[Pair]:
        """Yield what is quick to settle first, and of that what is large."""
        for group in sorted(self._groups[drive.name], key=lambda group: (len(group.way.axes), group.link is None)):
            (room, _, way, members, boxes), is_mated = group, not group.way.axes
            if not (near := self._in_hull(group)).any() or not (blocks := room.blocks(is_mated)):
                continue
            self.near.update(self.neighbours[at].shape.name for at in members[near])
            if is_mated:
                near &= ~room.are_fasteners(boxes)
            if near.sum() > _FEW and len(way.axes) < 2:
                near[near] = _suspects(blocks, way.path, self.poses.possible(way), boxes.take(near))
            by_size = np.argsort(-boxes.halves[near].sum(axis=1).round(3), kind="stable")
            stated = self.poses.stated(way) if self.poses.silent(way.axes) else None
            is_stated = near if stated is None or len(stated.middles) > 1 else near & self._in_hull(group, stated)
            for at, is_near in zip(members[near][by_size], is_stated[near][by_size].tolist(), strict=True):
                other = self.neighbours[at]
                if self.unfollowed and not self._are_followed(room.name, other.shape.name):
                    other = other._replace(is_sure=False)
                yield Pair(room, other, way, is_mated, is_near and other.is_sure)

    def link_of(self, room: Room) -> int:
        return self.poses.links.link_of(room.name)

    def are_clear(self, shapes: Sequence[Shape]) -> bool:
        """Whether some parts, in new shapes or places, are as far from all gearboxes as they were."""
        if any(shape.name in self.near or shape.name not in self._parts for shape in shapes):
            return False
        moved = [self._parts[shape.name]._replace(shape=shape) for shape in shapes]
        try:
            return not any(self._in_hull(group).any() for group in self._within_reach(moved))
        except InputError:  # a loop does not close
            return False

    def _are_followed(self, *nodes: str) -> bool:
        """Whether it is known how they move against each other."""
        return len(set(map(self.topology.group, nodes))) == 1 or all(map(self.poses.links.is_followed, nodes))

    def _placed(self, shapes: Sequence[Shape]) -> Iterator[Neighbour]:
        machine, links = self.topology.machine, self.poses.links
        doubts = {doubt.part: doubt for doubt in machine.doubts}
        loaded = {load.part: self.topology.link_of(load) for load in machine.loads if load.side == "output"}
        standing = {part.name for part in machine.parts if part.remark}
        for shape in shapes:
            owner, doubt = self.topology.owner(shape.name), doubts.get(shape.name)
            if doubt and doubt.on:
                yield Neighbour(shape, None, False)
            elif owner is None and shape.name not in standing:
                index = loaded.get(shape.name)
                yield Neighbour(shape, None if index is None else links.skeleton.drive_link(index), False)
            else:
                yield Neighbour(shape, links.link_of(shape.name), doubt is None or doubt.is_held)

    def _seat_motors(self, parts: Sequence[Neighbour]) -> dict[str, Room]:
        """Return the rooms by the names of their motors' shapes."""
        rooms = [room for room in self.rooms if room.stated_motor or (room.model.adapter and not room.is_output)]
        boxes = _boxes(parts if rooms else ())
        for room in each(rooms):
            stated, links = room.stated_motor.parts if room.stated_motor else frozenset(), (self.link_of(room), None)
            others = [number for number, at in enumerate(parts) if at.link in links and at.shape.name not in stated]
            room.motor = [at.shape for at in parts if at.shape.name in stated]
            room.motor += room.find_motor([parts[at].shape for at in others], boxes.take(np.array(others, dtype=int)))
        return {shape.name: room for room in rooms for shape in room.motor}

    def _within_reach(self, neighbours: Sequence[Neighbour]) -> Iterator[_Group]:
        """Leave out what stays apart from a room even if all axes turn right round."""
        boxes, links = _boxes(neighbours), [at.link for at in neighbours]
        numbers = np.array([GROUND - 1 if link is None else link for link in links], dtype=int)
        owners = np.array([self.topology.indices[at.room.drive.name] if at.room else -1 for at in neighbours])
        centres, radii = boxes.centres.copy(), np.linalg.norm(boxes.halves, axis=1)
        for link in {*links} - {None, GROUND}:
            own = numbers == link
            centres[own], radii[own] = self._swept(link or 0, centres[own], radii[own])
        for room in each(self.rooms):
            if (hull := room.hull) is None:
                continue
            own_link, middle = self.link_of(room), room.frame[:3] @ [0, 0, (hull.back + hull.front) / 2, 1]
            centre, radius = self._swept(own_link, middle[None], np.hypot([hull.outer], (hull.front - hull.back) / 2))
            is_other = owners != self.topology.indices[room.drive.name]
            within = is_other & (np.linalg.norm(centres - centre, axis=1) < radii + radius)
            # The sphere around a fence or a floor is much too large.
            centres_at, axes, halves = boxes.take(standing := np.flatnonzero(within & (numbers == GROUND)))
            outside = np.maximum(np.abs(np.einsum("ni,nij->nj", centre - centres_at, axes)) - halves, 0)
            within[standing] = np.linalg.norm(outside, axis=1) < radius
            for link in dict.fromkeys(links[at] for at in np.flatnonzero(within)):
                way = self.poses.way(own_link, own_link if link is None else link, room.to_own)
                members = np.flatnonzero(within & (numbers == (GROUND - 1 if link is None else link)))
                yield _Group(room, link, way, members, boxes.take(members).placed(room.to_own))

    def _in_hull(self, group: _Group, cells: Cells | None = None) -> Flags:
        """Over several axes, parts that lie together first share a sphere on a grid, whose answer is theirs."""
        (room, _, way, _, boxes), near = group, np.ones(len(group.members), dtype=bool)
        hull, radii = cast(Block, room.hull), np.linalg.norm(boxes.halves, axis=1, keepdims=True)
        own = np.array([0, 0, (hull.back + hull.front) / 2, np.hypot(hull.outer, (hull.front - hull.back) / 2)])
        cells = cells or self.poses.possible(way)
        has_loops = way.path.transmission and way.path.transmission.loops  # each sphere would close them anew
        for pitch in _PITCHES_MM if len(way.axes) > 1 and not has_loops else ():
            centres = (boxes.centres[near] / pitch + _OFF_GRID).round() * pitch
            spheres = np.hstack([centres, (np.ceil(radii[near] / pitch * 2 + _OFF_GRID) / 2 + 0.87) * pitch])
            near[near] = _kept((hull,), way.path, cells, spheres, partial(_spheres_near, own))
        near[near] = _suspects((hull,), way.path, cells, boxes.take(near))
        return near

    def _swept(self, link: int, centres: Array, radii: Array) -> tuple[Array, Array]:
        """Return spheres around all the places to which a link can take these."""
        for at in ancestry(members := self.poses.links.members, link):
            _, frame, slides = members[at]
            if slides:
                radii = radii + self.poses.reach_mm(at)
                continue
            origin, unit = 1000 * frame[:3, 3], frame[:3, 2]
            on_axis = origin + np.multiply.outer((centres - origin) @ unit, unit)
            centres, radii = on_axis, radii + np.linalg.norm(centres - on_axis, axis=1)
        return centres, radii


def _suspects(blocks: tuple[Block, ...], path: Path, cells: Cells, boxes: Boxes) -> Flags:
    figures = np.hstack([boxes.centres, boxes.axes.reshape(-1, 9), boxes.halves])
    return _kept(blocks, path, cells, figures, partial(_boxes_near, blocks))


def _kept(
    blocks: tuple[Block, ...], path: Path, cells: Cells, figures: Array, ask: Callable[[Path, Cells, Array], Flags]
) -> Flags:
    """Return an answer for each row of figures, and ask only for those that are new."""
    figures = figures.round(6) + 0.0
    keys: list[bytes] = figures.view(f"V{figures.itemsize * figures.shape[1]}").ravel().tolist()
    if len(known := _known(blocks, path, cells)) > _MOST_KEPT:
        known.clear()
    answers = {key: known[key] for key in keys if key in known}
    if new := {key: number for number, key in enumerate(keys) if key not in answers}:
        if (np.abs(cells.middles) > cells.halves + 1e-9).any():  # the drawn pose is out of range
            cells = Cells(*(np.vstack([at, 0 * at]) for at in (cells.middles, cells.halves, cells.along)))
        answers.update(zip(new, ask(path, cells, figures[list(new.values())]).tolist(), strict=True))
        known.update(answers)
    return np.array([answers[key] for key in keys], dtype=bool)


def _spheres_near(own: Array, path: Path, cells: Cells, spheres: Array) -> Flags:
    return spheres_may_meet(own, path, cells, spheres, _FOR_A_SPHERE)


def _boxes_near(blocks: tuple[Block, ...], path: Path, cells: Cells, figures: Array) -> Flags:
    boxes = Boxes(figures[:, :3], figures[:, 3:12].reshape(-1, 3, 3), figures[:, 12:])
    return suspects(rows_of(blocks), path, cells, boxes, _FOR_A_BOX + len(blocks))[0]


@lru_cache(maxsize=2048)
def _known(blocks: tuple[Block, ...], path: Path, cells: Cells) -> dict[bytes, bool]:
    """Return the place where the answers for boxes are kept. An edit leaves most of them as they were."""
    return {}


@lru_cache(maxsize=256)
def _as_geometry(blocks: tuple[Block, ...]) -> Blocks:
    return Blocks(blocks)


def _boxes(neighbours: Collection[Neighbour]) -> Boxes:
    corners = np.array([at.shape.geometry.box for at in neighbours]).reshape(-1, 2, 3)
    return boxes_of(corners, np.array([at.shape.matrix for at in neighbours]).reshape(-1, 4, 4))
