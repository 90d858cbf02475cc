"""Gives a coordinate to every joint that is known to move: those with a plan, in a stage or in a closed loop."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.linkages.freedoms import Freedom, freedoms_of, gimbal
from cyclo_cad.machine.model import TURNED_OVER, Joint, Machine
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import Member, Weld

Edge = int | Bundle  # a drive's index, or joints

_IN_LINE = 1e-4  # m and rad


class Step(NamedTuple):
    """From one rigid group to another. Without an edge they move as one."""

    start: str
    end: str
    edge: Edge | None = None


class Growth(NamedTuple):
    """How the machine was followed from the ground outwards."""

    group: Callable[[str], str]
    steps: dict[str, Step]  # by their ends, each after that of its start
    closers: list[Step]  # both their ends were placed already
    frames: dict[int, Array]  # by drive; turned over where its housing is at the end of its step
    is_bearing: Callable[[Bundle, int], bool]  # on a drive's axis

    def path(self, group: str) -> list[Step]:
        """Return the steps from a group back to the ground."""
        found = []
        while step := self.steps.get(group):
            found.append(step)
            group = step.start
        return found


class Row(NamedTuple):
    """The links of one edge."""

    step: Step
    links: tuple[int, ...]


class Loop(NamedTuple):
    closer: Step
    rows: tuple[Row, ...]
    weld: Weld


class Skeleton:
    def __init__(self, machine: Machine, growth: Growth) -> None:
        self.machine, self.growth, self._freedoms = machine, growth, cache(freedoms_of)
        self.members: dict[int, Member] = {}
        self.rows: dict[Edge, Row] = {}
        self.supports: dict[int, list[Bundle]] = defaultdict(list)  # the further bearings on a drive's axis
        self.twins: dict[int, tuple[int, bool]] = {}  # by drive: the one on whose axis it is, and if it is flipped
        self.unclosed: list[Step] = []  # with a joint in their loop that is not understood
        self._links: dict[str, int] = {}
        closing = [(closer, path) for closer in growth.closers if (path := self._loop_of(closer))]
        self._moving = {step for closer, path in closing for step in (closer, *path)}
        self._moving |= {step for step in growth.steps.values() if self._is_stated(step.edge)}
        for step in growth.steps.values():
            self._links[step.end] = self._add(step) if step in self._moving else self._link(step.start)
        self.loops = [self._closed(closer, path) for closer, path in closing]
        for closer in (closer for closer in self.unclosed if isinstance(closer.edge, int)):
            self._add(closer)  # every drive has a link, though this one turns nothing

    def link_of(self, node: str) -> int:
        """Return the link on which a part rides. What nothing holds stands still."""
        return self._link(self.growth.group(node))

    def drive_link(self, index: int) -> int:
        return self.rows[self.twins[index][0] if index in self.twins else index].links[0]

    def drive_frame(self, index: int) -> Array:
        frame = self.growth.frames[index]
        return frame @ TURNED_OVER if self.twins.get(index, (0, False))[1] else frame

    def drive_sense(self, index: int) -> float:
        """Return its link's coordinate for 1 of its own angle."""
        return float(np.sign(self.drive_frame(index)[:3, 2] @ self.members[self.drive_link(index)].frame[:3, 2]))

    def ends(self, row: Row) -> tuple[int, int]:
        return self._link(row.step.start), self._link(row.step.end)

    def coordinates(self) -> Iterator[tuple[Joint, int, float]]:
        """Yield each joint that has a position, its link, and that link's coordinate for 1 of the joint's."""
        for edge, row in self.rows.items():
            for joint in edge.joints if isinstance(edge, Bundle) and len(row.links) == 1 else ():
                is_outward = self.growth.group(joint.parts[0]) == row.step.start
                along = joint.frame[:3, 2] @ self.members[row.links[0]].frame[:3, 2]
                if abs(along) > 0.99:
                    yield joint, row.links[0], float(np.sign(along)) * (1 if is_outward else -1)

    def _link(self, group: str) -> int:
        return self._links.get(group, GROUND)

    def _is_stated(self, edge: Edge | None) -> bool:
        if not isinstance(edge, Bundle):
            return edge is not None
        return any(map(self.machine.says_how_it_moves, edge.joints)) and len(self._freedoms(edge) or ()) == 1

    def _loop_of(self, closer: Step) -> list[Step]:
        """Return the other steps of its loop, or none if it needs no weld."""
        inward, outward = self.growth.path(closer.start), self.growth.path(closer.end)
        shared = set(inward) & set(outward)
        path = [step for step in (*inward, *outward) if step not in shared and step.edge is not None]
        if len(path) == 1 and isinstance(drive := path[0].edge, int):
            if isinstance(closer.edge, Bundle) and self.growth.is_bearing(closer.edge, drive):
                self.supports[drive].append(closer.edge)
                return []
            if isinstance(closer.edge, int) and _are_in_line(*(self.growth.frames[at] for at in (drive, closer.edge))):
                self.twins[closer.edge] = drive, path[0] in inward
                return []
        bundles = [step.edge for step in (closer, *path) if isinstance(step.edge, Bundle)]
        if path and all(map(self._freedoms, bundles)):
            return path
        self.unclosed.append(closer)
        return []

    def _closed(self, closer: Step, path: Sequence[Step]) -> Loop:
        last = self._add(closer)
        rows = tuple(self.rows[step.edge] for step in (*path, closer) if step.edge is not None)
        return Loop(closer, rows, Weld(last, self._link(closer.end), self.members[last].frame[:3, 3]))

    def _add(self, step: Step) -> int:
        assert step.edge is not None
        link, first = self._link(step.start), len(self.members)
        for freedom in self._row_of(step):
            self.members[len(self.members)], link = Member(link, *freedom), len(self.members)
        self.rows[step.edge] = Row(step, tuple(range(first, link + 1)))
        return link

    def _row_of(self, step: Step) -> list[Freedom]:
        if isinstance(step.edge, int):
            return [Freedom(self.growth.frames[step.edge], False)]
        assert step.edge is not None
        freedoms = self._freedoms(step.edge) or []
        if _is_ball(freedoms):
            return self._ball(step, freedoms[0].frame[:3, 3]) or freedoms
        return freedoms

    def _ball(self, step: Step, point: Array) -> list[Freedom]:
        """The last turn is about the rod's own line, so that a rod that may spin has one coordinate for that."""
        rods = []
        for group in (step.start, step.end):
            others = [at.edge for at in self._moving if group in (at.start, at.end) and at is not step]
            for other in (self._freedoms(edge) or [] for edge in others if isinstance(edge, Bundle)):
                frame = other[0].frame
                along = frame[:3, 2] if other[0].slides else frame[:3, 3] - point
                if np.linalg.norm(along) > _IN_LINE:
                    rank = 2 if _is_ball(other) else 1 if other[0].slides else 0  # a rod before a ram
                    may_spin = rank if len(others) == 1 else 0
                    rods.append(((may_spin, -len(others), along.tolist()), group, along))
        if not rods:
            return []
        _, group, along = max(rods, key=lambda rod: rod[0])
        frames = sorted(self.growth.frames.values(), key=lambda frame: float(np.linalg.norm(frame[:3, 3] - point)))
        turns = gimbal(point, along, frames[0][:3, 2])
        return turns if group == step.end else turns[::-1]


def _is_ball(freedoms: Sequence[Freedom]) -> bool:
    return len(freedoms) == 3 and not any(freedom.slides for freedom in freedoms)


def _are_in_line(first: Array, second: Array) -> bool:
    across = np.cross(first[:3, 2], [second[:3, 2], second[:3, 3] - first[:3, 3]])
    return bool(np.abs(across).max() < _IN_LINE)
