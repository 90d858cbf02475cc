"""Decides for each gearbox and neighbour whether there is a clash, and how sure it is."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.clashes.clash import Clash, Kind, motors_room, part_name, turned_back
from cyclo_cad.machine.clashes.encounters import Encounter, clash_of, is_clash_of_all
from cyclo_cad.machine.clashes.neighbours import Neighbourhood, Pair
from cyclo_cad.machine.clashes.rooms import MOTOR
from cyclo_cad.machine.clashes.shapes import Blocks, Geometry, Place, Shape, holds, matrix_at, place_of
from cyclo_cad.machine.clashes.wording import finding_of
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Drive, FitFinding
from cyclo_cad.mechanics.blocks import Block
from cyclo_cad.mechanics.collisions import SURE_MM, Cells
from cyclo_cad.progress import each, pulse

MOST_WORK = 3_000_000  # for one gearbox
_FOR_WARNINGS = 700_000  # of that, for what cannot be certain
_ONCE_CERTAIN = 100_000  # more cannot change its status
_CROWDED = 50  # near parts, which that would not get through
_FOR_THE_KERNEL = 200_000
_MOST_SHOWN = 3


def findings_of(around: Neighbourhood) -> Iterator[FitFinding]:
    for drive in each(around.topology.drives, "Looking for clashes"):
        yield from _Judge(around, drive).findings()


class _Judge:
    def __init__(self, around: Neighbourhood, drive: Drive) -> None:
        self.around, self.poses, self.topology, self.drive = around, around.poses, around.topology, drive
        self.links, self.work = self.poses.links, 0
        self.link = self._link_of(drive)
        fits = self.topology.machine.fits or ()
        self._misfits = {at.part for at in fits if at.drive == drive.name and at.status == "fail"}
        self._drawn = {at.part for at in fits if at.drive == drive.name and at.status == "pass"} - self._misfits
        self._unsettled: dict[str, str] = {}  # labels by name

    def findings(self) -> Iterator[FitFinding]:
        own, gaps = quoted(self.drive.label), []
        try:
            yield from self._searched()
        except InputError:  # a loop locks between the poses that were tried beforehand
            gaps.append(f"Clashes of {own} are not fully checked: a linkage does not reach all the stated poses.")
        if axes := list(self.poses.cut_short()):
            why = self.topology.machine.advice.range if self.poses.silent(axes) else "The linkage locks further on."
            gaps.append(f"Clashes of {own} are checked only with {' and '.join(map(self._followed, axes))}. {why}")
        if lost := list(dict.fromkeys(quoted(shape.label) for shape in self.around.unfollowed)):
            gaps.append(f"Clashes of {own} are not fully checked: it is not known how these move: {few(lost)}.")
        yield from (FitFinding("warning", self.drive.name, self.drive.housing, text) for text in gaps)

    def _followed(self, axis: int) -> str:
        mover = self.links.mover(axis)
        low, high = mover.plan.ends_text(*(end + mover.drawn_angle for end in self.poses.range(axis)))
        return f"{quoted(mover.label)} {'as drawn' if low == high else f'from {low} to {high}'}"

    def _link_of(self, drive: Drive) -> int:
        return self.topology.skeleton.drive_link(self.topology.indices[drive.name])

    def _searched(self) -> Iterator[FitFinding]:
        found: dict[str, Clash] = {}  # by what the user sees as one thing
        certain: set[str] = set()
        enough, has_stopped = math.inf, False
        for pair in self.around.pairs_of(self.drive):
            pulse()
            if (name := part_name(pair)) in certain:
                continue
            if has_stopped := self.work > enough:
                break
            if self.work > (MOST_WORK if pair.may_be_certain else _FOR_WARNINGS):
                self._unsettled[name] = pair.neighbour.shape.label
            elif clash := self._clash(pair):
                found[name] = min(clash, found.get(name, clash), key=_gravest_first)
                if clash.kind < Kind.ESTIMATED:
                    certain.add(name)
                more = _ONCE_CERTAIN if len(self.around.near) < _CROWDED else -1
                enough = min(enough, self.work + more) if certain else enough
        clashes = sorted((at for at in found.values() if at.kind != Kind.DOUBLE), key=_gravest_first)
        if doubles := [at for at in found.values() if at.kind == Kind.DOUBLE]:
            text = (
                f"These lie in the place of {quoted(self.drive.label)}: {few(map(_label, doubles))}. If they are its "
                "true shape, run Use as Gearbox on them, or exclude them. If not, make room."
            )
            yield finding_of(doubles[0], self.around)._replace(text=text)
        yield from (finding_of(clash, self.around) for clash in clashes[:_MOST_SHOWN])
        if rest := list(map(_label, clashes[_MOST_SHOWN:])):
            text = f"More parts run into {quoted(self.drive.label)}, or may: {few(rest)}."
            yield finding_of(clashes[_MOST_SHOWN], self.around)._replace(status="warning", text=text)
        own = quoted(self.drive.label)
        if has_stopped:
            text = f"The search for more clashes of {own} has stopped, and goes on when these are cleared."
            yield FitFinding("warning", self.drive.name, self.drive.housing, text)
        elif left := [quoted(label) for name, label in self._unsettled.items() if name not in certain]:
            text = (
                f"Clashes of {own} with {few(left)} are not fully checked: the search met its limit on work, or a "
                "face that cannot be meshed. Narrow the ranges, or check these yourself."
            )
            yield FitFinding("warning", self.drive.name, self.drive.housing, text)

    def _clash(self, pair: Pair) -> Clash | None:
        room, shape = pair.room, pair.neighbour.shape
        blocks = room.blocks(pair.is_mated)
        if isinstance(shape.geometry, Blocks):  # that gearbox finds these by their own faces
            blocks = tuple(block for block in blocks if block.name not in room.rough)
        if not (seated := self._seated(pair, blocks)):
            return self._moving(pair, blocks)
        motor = tuple(block for block in blocks if block.name == MOTOR)
        is_sunk = not motor or seated.kind == Kind.DOUBLE or _fills(pair, max(block.front for block in motor), 0)
        further = None if is_sunk else self._moving(pair, motor)
        return further or (None if shape.name in self._misfits else seated)

    def _seated(self, pair: Pair, blocks: tuple[Block, ...]) -> Clash | None:
        """Return the overlap of a part that has a wrong pilot or none yet, or that may be the gearbox's own shape."""
        shape = pair.neighbour.shape
        if pair.neighbour.room or shape.name in self._drawn or pair.way.links not in ((), (self.link,)):
            return None
        may_be_own = pair.room.may_be_drawn_by(shape) and shape.name not in self._misfits
        left_out = (MOTOR,) if may_be_own or shape.name in self._misfits else (MOTOR, "adapter")
        if not (clash := self._search(pair, tuple(at for at in blocks if at.name not in left_out), _as_drawn(pair))):
            return None
        z, radius = clash.hit.point[2], clash.block.outer + math.hypot(clash.block.x, clash.block.y)
        is_plain = not may_be_own and _fills(pair, z, 0) and _fills(pair, z, radius)
        if is_plain or shape.name in self._misfits:
            return clash._replace(kind=Kind.UNDRILLED)
        return clash._replace(kind=Kind.DOUBLE) if may_be_own else None

    def _moving(self, pair: Pair, blocks: tuple[Block, ...]) -> Clash | None:
        way = pair.way
        clash = drawn = self._real(pair, blocks, _as_drawn(pair))
        if drawn and drawn.kind == Kind.ROUGH:
            clash = drawn = None  # the kernel has cleared this very pose
        if way.axes and not (drawn and self.poses.is_drawn_stated(way.axes)):
            stated, possible = self.poses.stated(way), self.poses.possible(way)
            is_own_turn_idle = way.links[0] == self.link and all(block.is_round for block in blocks)
            matters = way.links[1:] if is_own_turn_idle else way.links
            if self.poses.never_repeats(way.axes, matters):
                self._unsettled[part_name(pair)] = pair.neighbour.shape.label
            if not (clash := self._real(pair, blocks, stated)):
                clash = drawn or (None if stated == possible else self._real(pair, blocks, possible))
                return clash and clash._replace(kind=max(clash.kind, Kind.UNSTATED))
        if clash is None or not pair.neighbour.is_sure:
            return clash and clash._replace(kind=max(clash.kind, Kind.UNPLACED))
        return clash._replace(kind=self._sureness(clash)) if clash.kind == Kind.ESTIMATED else clash

    def _search(self, pair: Pair, blocks: tuple[Block, ...], cells: Cells) -> Clash | None:
        if not blocks:
            return None
        hit, work, is_complete = clash_of(blocks, _encounter(pair, pair.neighbour.shape), cells)
        self.work += work
        if not is_complete:
            self._unsettled[part_name(pair)] = pair.neighbour.shape.label
        return Clash(Kind.ESTIMATED, pair, hit, blocks[hit.block]) if hit else None

    def _real(self, pair: Pair, blocks: tuple[Block, ...], cells: Cells) -> Clash | None:
        """Blocks may be larger than the shapes that they stand for. Then the kernel looks at the pose."""
        rough, clash = pair.room.rough, self._search(pair, blocks, cells)
        if clash is None or clash.block.name not in rough:
            return clash
        other, self.work = _encounter(pair, pair.neighbour.shape), self.work + _FOR_THE_KERNEL
        posed = pair.room.frame @ other.path.matrix(clash.hit.pose) @ matrix_at(other.place)
        answers = []
        for own in rough[clash.block.name]:
            answers.append(_overlaps(own.geometry, other.geometry, place_of(np.linalg.pinv(own.matrix) @ posed)))
            if answers[-1]:
                return clash
        exact = self._search(pair, tuple(block for block in blocks if block.name not in rough), cells)
        if None in answers and not (exact or pair.way.axes):
            self._unsettled[part_name(pair)] = pair.neighbour.shape.label
        return exact or clash._replace(kind=Kind.ROUGH)

    def _sureness(self, clash: Clash) -> Kind:
        """It is certain if some stated pose has it, at every end of the uncertainties that lie between the two."""
        pair, way = clash.pair, clash.pair.way
        ends = {self.drive.name, *([pair.neighbour.room.drive.name] if pair.neighbour.room else ())}
        others = [room for room in self.around.rooms if not room.is_output and room.drive.name not in ends]
        slides = tuple(
            max((room.slide_mm for room in others if self._link_of(room.drive) == link), default=0.0)
            for link in way.links
        )
        versions = pair.room.versions(pair.is_mated, (self.link in way.links) == pair.room.is_output)
        stand_ins = self._stand_ins(pair)
        if not (all(versions) and stand_ins):
            return Kind.ESTIMATED
        cells, pose = self.poses.stated(way), Cells.at(clash.hit.pose[None])
        point = None if pair.neighbour.room else tuple(turned_back(clash, clash.hit.pose).tolist())
        for shape in stand_ins:
            is_held, work = is_clash_of_all(versions, _encounter(pair, shape), slides, cells, pose, point)
            self.work += work
            if not is_held:
                return Kind.UNREFUTED if is_held is None else Kind.ESTIMATED
        return Kind.CERTAIN

    def _stand_ins(self, pair: Pair) -> list[Shape]:
        """Return the neighbour at the ends of its own uncertainties."""
        shape, room = pair.neighbour.shape, pair.neighbour.room
        if room and room.has_assumed_motor and motors_room(pair):
            return []
        if room is None or room.imported is not None:
            return [shape]
        by_housing = (self._link_of(room.drive) in pair.way.links) == room.is_output
        if isinstance(shape.geometry, Blocks):
            return [shape._replace(geometry=Blocks(blocks)) for blocks in room.extremes(by_housing) if blocks]
        along = np.outer(room.frame[:, 2], np.eye(4)[3])
        return [shape._replace(matrix=shape.matrix + shift * along) for shift in room.motor_shifts(by_housing)]


def _encounter(pair: Pair, shape: Shape) -> Encounter:
    return Encounter(shape.geometry, place_of(pair.room.to_own @ shape.matrix), pair.way.path)


def _as_drawn(pair: Pair) -> Cells:
    return Cells.at(np.zeros((1, len(pair.way.axes))))


def _label(clash: Clash) -> str:
    return quoted(clash.pair.neighbour.shape.label)


def _gravest_first(clash: Clash) -> tuple[int, float]:
    return clash.kind, -round(clash.hit.depth_mm, 2)


def _fills(pair: Pair, z: float, radius: float) -> bool:
    """Whether the neighbour is solid at about that level, somewhere at that distance from the axis."""
    geometry, place, _ = _encounter(pair, pair.neighbour.shape)
    return _is_solid_at(geometry, place, round(float(z), 3), radius)


@lru_cache(maxsize=1024)
def _is_solid_at(geometry: Geometry, place: Place, z: float, radius: float) -> bool:
    around = dict.fromkeys(((radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)))
    return holds(geometry, matrix_at(place), [(x, y, z + off) for x, y in around for off in (-SURE_MM, SURE_MM)])


@lru_cache(maxsize=1024)
def _overlaps(one: Geometry, other: Geometry, place: Place) -> bool | None:
    return one.overlaps(other, matrix_at(place))
