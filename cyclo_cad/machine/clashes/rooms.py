"""The room that each side of a gearbox takes, with its adapter, motor and screws. Millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import compress

import numpy as np

from cyclo_cad.machine.clashes.own_blocks import (
    Draft,
    blocks_of,
    drafts_of,
    mounting_model,
    screw_blocks,
    without_holes,
)
from cyclo_cad.machine.clashes.shapes import Cover, Shape, StatedMotor, cover_of, holds, place_of
from cyclo_cad.machine.model import Drive
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.blocks import FAR, Block, Flags, hull_of
from cyclo_cad.mechanics.collisions import SURE_MM, Boxes, boxes_of

MOTOR = "motor"
_SEAT, _REAR = ("HousingFace",), ("MotorFace", "RearFace")
_AROUND_MM = 2.0  # what touches a room is within its hull
_WIDEST_MOTOR = 2.5  # in radii of the gearbox with its adapter
_WIDEST_SCREW = 2.3  # in thread diameters, with its washer
_LIKE = 0.25  # by how much the real gearbox may differ from our model
_LEAST_THREAD_MM = 12.0  # where no holes are known


class Room:
    """Its frame is the gearbox's, and turns with the output if that is its side."""

    def __init__(
        self, drive: Drive, is_output: bool, imported: Sequence[Shape] | None, motor: StatedMotor | None
    ) -> None:
        """`imported` has the shapes of this side, if they take the place of our model."""
        self.drive, self.is_output, self.imported = drive, is_output, imported
        self.name = drive.output if is_output else drive.housing
        self.model = mounting_model(drive)
        self.built = Draft(self.model.solids, self.model.faces)
        self.motor: list[Shape] = []
        self.stated_motor, self.has_assumed_motor = motor, bool(motor and motor.is_assumed)
        self._motor_z = motor.face_z if motor else self.built.level(*_REAR)
        angle = drive.drawn_angle if is_output and imported is None else 0.0
        self.frame = drive.frame.copy()
        self.frame[:3, :2] = self.frame[:3, :2] @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        self.frame[:3, 3] *= 1000
        self.to_own: Array = np.linalg.inv(self.frame).astype(float)
        self.blocks, self.versions = cache(self._as_built), cache(self._versions)

    @cached_property
    def hull(self) -> Block | None:
        blocks = self.blocks(False)
        return hull_of(blocks, _AROUND_MM) if blocks else None

    @cached_property
    def rough(self) -> dict[str, Sequence[Shape]]:
        """The shapes that do not fill their blocks, by those blocks' name."""
        covers = ((self._motor_cover, self.motor), (self._imported_cover, self.imported or ()))
        return {cover.blocks[0].name: shapes for cover, shapes in covers if not cover.is_tight}

    @cached_property
    def slide_mm(self) -> float:
        """How far the output's face may lie from where the model has it, seen from the housing's seat."""
        return max(abs(draft.level(*_SEAT) - self.built.level(*_SEAT)) for draft in self._drafts)

    def motor_shifts(self, by_housing: bool) -> list[float]:
        shifts = [self._motor_shift(draft) + self._shift(draft, by_housing) for draft in self._drafts]
        return sorted({min(shifts), max(shifts)})

    def own_blocks(self, is_mated: bool, draft: Draft | None = None) -> tuple[Block, ...]:
        """Return those of the gearbox, its adapter and its screws."""
        draft = draft or self.built
        solids = [solid for solid in draft.solids if solid.turns_with_output == self.is_output]
        if self.imported is None:
            found = tuple(block for solid in solids for block in blocks_of(solid, is_mated))
        else:
            rings = [ring for solid in solids for ring in solid.holes] if is_mated else []
            found = without_holes(self._imported_cover.blocks, rings)
        sides = ("output",) if self.is_output else ("housing",) if self.stated_motor else ("housing", "motor")
        screws = (at for at in self.drive.screws if at.side in sides)
        return (*found, *(block for at in screws for block in screw_blocks(at, draft, is_mated)))

    def extremes(self, by_housing: bool) -> list[tuple[Block, ...]]:
        """Return the versions of its own blocks that are the least and the most, for when it is the neighbour."""
        versions = [self._moved(self.own_blocks(False, at), at, by_housing) for at in self._drafts]
        backs = [min((block.back for block in blocks), default=0) for blocks in versions]
        return list(dict.fromkeys(versions[at] for at in (0, -1, np.argmin(backs), np.argmax(backs))))

    def find_motor(self, shapes: Sequence[Shape], boxes: Boxes) -> list[Shape]:
        """Return the shape that sits on the adapter and fills its middle, with the others of that bought part."""
        centres, axes, halves = boxes.placed(self.to_own)
        extents, z = np.einsum("nij,nj->ni", np.abs(axes), halves), self._motor_z
        is_slim = (np.abs(centres) + extents)[:, :2].max(axis=1) < _WIDEST_MOTOR * self.model.max_radius
        is_behind, fronts = is_slim & (centres[:, 2] < z), centres[:, 2] + extents[:, 2]
        for shape in compress(shapes, is_behind & (fronts > z - SURE_MM) & (fronts < 0)):
            if holds(shape.geometry, self.to_own @ shape.matrix, [(0, 0, z - _AROUND_MM)]):
                with_it = compress(shapes, is_behind)
                return [at for at in with_it if at is shape or (shape.container and at.container == shape.container)]
        return []

    def are_fasteners(self, boxes: Boxes) -> Flags:
        """Return which look like a screw, a pin or a washer at one of its faces. Boxes are in its frame."""
        threads = (float(ring.thread[1:]) for solid in self.model.solids for ring in solid.holes)
        widest = _WIDEST_SCREW * max(threads, default=_LEAST_THREAD_MM)
        is_along = np.abs(boxes.axes[:, 2]) > 0.999
        is_slim = is_along.any(axis=1) & (2 * (boxes.halves * ~is_along).max(axis=1) <= widest)
        levels = np.array([face.z for face in self.model.faces if face.kind == "plane"])
        apart = np.abs(boxes.centres[:, 2:] - levels).min(axis=1) - (boxes.halves * is_along).max(axis=1)
        return is_slim & (apart < widest / 2) & (np.hypot(*boxes.centres[:, :2].T) < self.model.max_radius)

    def may_be_drawn_by(self, shape: Shape) -> bool:
        """Whether a shape lies on its axis and is no larger, as a piece of the maker's model of it does."""
        (centre,), (axes,), (halves,) = boxes_of(np.array([shape.geometry.box]), self.to_own @ shape.matrix)
        is_along, off_axis, model = np.abs(axes[2]) > 0.999, np.hypot(*centre[:2]), self.model
        room = min(centre[2] - model.back, model.front - centre[2])
        is_within = is_along.any() and room > max(halves @ is_along - _LIKE * (model.front - model.back), 0)
        is_slim = (halves * ~is_along).max() + off_axis < (1 + _LIKE / 2) * model.max_radius
        return bool(self.imported is None and is_within and is_slim and off_axis < _LIKE * model.max_radius)

    @cached_property
    def _drafts(self) -> tuple[Draft, ...]:
        return (self.built,) if self.imported is not None else drafts_of(self.drive)

    @cached_property
    def _motor_cover(self) -> Cover:
        return self._cover(self.motor, MOTOR, self._motor_z)

    @cached_property
    def _imported_cover(self) -> Cover:
        return self._cover(self.imported or (), "output" if self.is_output else "housing")

    def _cover(self, shapes: Sequence[Shape], name: str, front: float = FAR) -> Cover:
        pieces = tuple((shape.geometry, place_of(self.to_own @ shape.matrix)) for shape in shapes)
        return cover_of(pieces, name, front) if pieces else Cover((), True)

    def _as_built(self, is_mated: bool) -> tuple[Block, ...]:
        return (*self.own_blocks(is_mated), *self._motor_cover.blocks)

    def _versions(self, is_mated: bool, by_housing: bool) -> tuple[tuple[Block, ...], ...]:
        """Return its blocks at the ends of their uncertainties, seen from what holds the housing, or the output."""
        found, sure = [], () if self.has_assumed_motor else self._motor_cover.blocks
        for draft in self._drafts:
            motor = (block.shifted(self._motor_shift(draft)) for block in sure)
            found.append(self._moved((*self.own_blocks(is_mated, draft), *motor), draft, by_housing))
        return tuple(dict.fromkeys(found))

    def _moved(self, blocks: Sequence[Block], draft: Draft, by_housing: bool) -> tuple[Block, ...]:
        shift = self._shift(draft, by_housing)
        return tuple(block.shifted(shift) for block in blocks)

    def _shift(self, draft: Draft, by_housing: bool) -> float:
        return self.built.level(*_SEAT) - draft.level(*_SEAT) if by_housing else 0.0

    def _motor_shift(self, draft: Draft) -> float:
        return draft.level(*_REAR) - self.built.level(*_REAR)
