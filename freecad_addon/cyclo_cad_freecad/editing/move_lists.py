"""Finds where each axis's moves are stored, and writes them back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.errors import InputError
from cyclo_cad.machine.model import Joint, Plan
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.objects.joint_settings import MOTIONS, SLIDE_MOVES, add_joint_motion
from cyclo_cad_freecad.objects.load_timing import rename_in_loads
from cyclo_cad_freecad.objects.motion import MOVES, MoveRow, add_motion
from cyclo_cad_freecad.objects.rows import Rows
from cyclo_cad_freecad.reading.joint_settings import moving, settings_of
from cyclo_cad_freecad.reading.motions import checked_plan
from cyclo_cad_freecad.reading.scene import Scene
from cyclo_cad_freecad.reading.structure import Structure


class Row(NamedTuple):
    figures: MoveRow
    stored_name: str | None = None  # by which loads still know it


@dataclass(eq=False)
class MoveList:
    """The moves of one stored object, which all links to its gearbox or joint share."""

    obj: DocumentObject | None  # None: it is made when the moves are stored
    subject: Reference  # the gearbox or the joint
    table: Rows
    start_deg: float  # where the moves start, unless the object says otherwise
    case: LoadCase | None  # as typed on the gearbox; None for a joint
    stored: tuple[Row, ...] = ()
    rows: tuple[Row, ...] = ()
    fault: str = field(default="", init=False)  # why the stored moves cannot be read

    def __post_init__(self) -> None:
        if self.obj is not None:
            try:
                self.check(self.obj)
                self.start_deg = self._start(self.obj)
                self.stored = self.rows = tuple(self._read(self.obj))
            except InputError as error:
                self.fault = str(error)

    @property
    def holder(self) -> DocumentObject:
        """The object from whose view expressions are read."""
        return self.subject[0] if self.obj is None else self.obj

    @property
    def is_changed(self) -> bool:
        return self.rows != self.stored

    def store(self) -> DocumentObject:
        """Return the object, which `check` can judge once all lists are stored."""
        if (obj := self.obj) is None:
            is_gearbox = self.case is not None
            obj = (
                add_motion(self.subject, StartAngleDeg=self.start_deg) if is_gearbox else add_joint_motion(self.holder)
            )
        self.table.store(obj, [row.figures for row in self.rows])
        rename_in_loads(obj, {row.stored_name: row.figures.name for row in self.rows if row.stored_name is not None})
        return obj

    def check(self, obj: DocumentObject) -> None:
        if self.case is None:
            moving(obj, Joint("", "", "", ("", "")))
        else:
            checked_plan(obj, self.case)

    def _start(self, obj: DocumentObject) -> float:
        if self.case is not None:
            return quantities.read(obj, "StartAngleDeg")
        return self.start_deg if obj.StartsAsDrawn else quantities.read(obj, MOTIONS[kind_of(obj)].START)

    def _read(self, obj: DocumentObject) -> Iterator[Row]:
        for number in range(1, self.table.count(obj) + 1):
            figures = MoveRow._make(self._entry(obj, number, column) for column in self.table.columns)
            yield Row(figures, figures.name)

    def _entry(self, obj: DocumentObject, number: int, column: str) -> float | str:
        name = f"Move{number}{column}"
        if self.table.is_text(column):
            return str(getattr(obj, name))
        return quantities.expression_of(obj, name) or quantities.read(obj, name)


def move_lists(scene: Scene) -> dict[str, MoveList]:
    """Return one for each gearbox, hinge and slide, by its name in the machine."""
    structure, found = Structure(scene), {}
    for index, (instance, drive) in enumerate(scene.gearboxes.items()):
        start_deg = round(math.degrees(drive.drawn_angle), 9)
        found[drive.name] = MoveList(structure.motions.get(index), instance.reference, MOVES, start_deg, drive.case)
    for placed, joint in zip(structure.joints, structure.stated, strict=True):
        if placed.kind in ("revolute", "slider"):
            slides = placed.kind == "slider"
            table, start_deg = SLIDE_MOVES if slides else MOVES, Plan(slides=slides).shown(joint.drawn)
            found[joint.name] = MoveList(settings_of(scene.tree, placed), (placed.object, ""), table, start_deg, None)
    shared: dict[object, MoveList] = {}
    return {name: shared.setdefault(at.subject if at.obj is None else at.obj, at) for name, at in found.items()}
