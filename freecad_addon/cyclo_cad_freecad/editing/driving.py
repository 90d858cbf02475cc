"""Proposes gearboxes for a revolute joint, and seats one on it.

The housing gets a fixed joint to its part. The revolute joint lets go of that part and takes the output in its place.
So it becomes the gearbox's own bearing, and keeps its limits, its angle, and the stages and simulations that name it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from FreeCAD import Placement, Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing, proposals_for
from cyclo_cad.progress import Step, as_one_step
from cyclo_cad.selection import gearboxes_in
from cyclo_cad.units import format_number
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.editing.bolting import add_fixed_joint, grounded_in, held_with
from cyclo_cad_freecad.editing.hinge_site import HingeSite
from cyclo_cad_freecad.editing.resizing import as_built, for_sizing
from cyclo_cad_freecad.editing.riders import materials
from cyclo_cad_freecad.editing.trying import start_over
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of
from cyclo_cad_freecad.objects.motion import RANGE, MoveRow, add_motion
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified
from cyclo_cad_freecad.reading.weights import material_of

PROPOSALS = 3


@dataclass(frozen=True)
class Task:
    """Angles count as the joint's own do, whichever way the gearbox faces."""

    moves: Sequence[MoveRow] = ()
    range_deg: tuple[float, float] | None = None  # None: the joint's limits, or else where the moves go
    wishes: Wishes = field(default_factory=Wishes)
    housing_turns: bool = False  # it is on the side that moves
    flipped: bool = False
    makes_room: bool = True
    material: str = ""  # for the carried parts that have none


class Seated(NamedTuple):
    evaluation: Evaluation
    axes: list[Verified]  # the new gearbox, wherever links show it
    moved_mm: float
    remarks: list[str]

    @property
    def unweighed(self) -> list[str]:
        """The labels of the carried parts whose mass is not known."""
        riders = (part for axis in self.axes for part in axis.burden.riders)
        return list(dict.fromkeys(part.label for part in riders if part.body is None and not part.excluded))


class Proposal(NamedTuple):
    """With the figures that the document had while it was seated."""

    choice: Choice
    sizing: Sizing
    own: SizedAxis  # of several places, the one with the least margin


class Driving:
    """It works within an open step of Undo, which it takes back before each try."""

    def __init__(self, site: HingeSite, task: Task) -> None:
        self.site, self.task = site, task
        self.holder = 1 - site.base if task.housing_turns else site.base
        self.axes = site.axes(self.holder, task.flipped)
        self._without_material: list[DocumentObject] | None = None

    def proposals(self) -> list[Proposal]:
        """The smallest first. Each has really been seated, as its length moves the parts. Or else the nearest miss."""
        offered = list(gearboxes_in(self.task.wishes.filters))
        with as_one_step(Step("Reading the assembly", 0, 0)):
            first = self.seat(Choice(offered[len(offered) // 2]))
        names = tuple(axis.drive.name for axis in first.axes)
        others = tuple(drive.name for drive in first.evaluation.machine.drives if drive.name not in names)
        wishes = replace(self.task.wishes, kept=others, alike=(names,) if names[1:] else ())
        machine = for_sizing(first.evaluation, wishes)
        if not first.moved_mm:  # then the output face stays where it is, at any size
            machine = replace(machine, drives=tuple(replace(at, mounted_by="") for at in machine.drives))
        holding, missing = list[Proposal](), list[Proposal]()
        for predicted in proposals_for(machine, names[0], wishes, PROPOSALS + 1):
            if len(holding) < PROPOSALS:
                with as_one_step(Step("Seating the proposals", len(holding), PROPOSALS)):
                    seated = self.seat(choice := predicted.choices[names[0]])
                sizing = as_built(predicted, seated.evaluation, wishes)
                own = replace(sizing, axes=tuple(one for one in sizing.axes if one.choice))
                weakest = min(own.axes, key=lambda one: one.margin or 0.0)
                (holding if own.holds else missing).append(Proposal(choice, sizing, weakest))
        return holding or missing[:1]

    def seat(self, choice: Choice) -> Seated:
        start_over(document := self.site.document)
        with live.paused():
            gearbox = self._gearbox(choice)
            moved_mm, remarks = self._join(gearbox)
            self._give_motion(gearbox)
            if choice.motor:
                add_motor(gearbox, choice.motor)
            for obj in self._without_material or ():
                obj.ShapeMaterial = materials()[self.task.material]
        evaluation = live.current(document)
        if not (axes := [axis for axis in evaluation.gearboxes if axis.instance.source is gearbox]):
            raise InputError(f"The assembly does not show a gearbox on {self.site.label}. Drive it in its own file.")
        if self.task.material and self._without_material is None:
            self._without_material = list(dict.fromkeys(_without_material(evaluation, axes)))
            return self.seat(choice)
        return Seated(evaluation, axes, moved_mm, [*remarks, *self._remarks()])

    def _gearbox(self, choice: Choice) -> DocumentObject:
        joint, chosen = self.site.joint, choice.gearbox
        label, edition = f"{joint.Label} gearbox", chosen.frame.edition.id
        gearbox = add_gearbox(joint.Document, chosen.designation, None, self.site.assembly, label, edition)
        gearbox.FixedMember = "Flange" if self.task.housing_turns else "Housing"
        gearbox.recompute()
        if not gearbox.isValid():
            raise InputError(f"{chosen.designation} could not be built: {gearbox.getStatusString()}")
        return gearbox

    def _join(self, gearbox: DocumentObject) -> tuple[float, list[str]]:
        """Return how far the parts have moved apart, and what to say of the seat."""
        site, joint, side = self.site, self.site.joint, self.holder + 1
        room, axes = site.room(self.axes, self.holder, envelope_of(gearbox)), site.in_assembly * self.axes
        movable = self._movable() if self.task.makes_room else None
        moved_mm = max(room.lack_mm or 0.0, 0.0) if movable else 0.0
        is_driven_moved = bool(movable and movable[0] != self.holder)
        step = axes.Rotation * Vector(0, 0, moved_mm if is_driven_moved else -moved_mm)
        as_drawn = axes * Placement(Vector(0, 0, room.output_mm), Placement().Rotation)
        for obj in movable[1] if movable and moved_mm else ():
            obj.Placement = Placement(step, Placement().Rotation) * obj.Placement
        gearbox.Placement = Placement(step if is_driven_moved else Vector(), Placement().Rotation) * as_drawn

        site.assembly.clearUndo()  # or a new joint would put the parts back to where an earlier one found them
        seat = next(filter(None, (element(gearbox, name) for name in ("HousingRim", "HousingFace", "RearFace"))), "")
        if not seat:
            raise InputError(f"The model of {gearbox.Designation} has no face by which to hold its housing.")
        add_fixed_joint(site.assembly, [gearbox, [seat, seat]], list(getattr(joint, f"Reference{side}")))
        # The joint's frame stays as it was. An offset would do that too, but FreeCAD solves on each change of one,
        # also halfway through an Undo.
        frame = as_drawn.inverse() * site.in_assembly * site.frames[self.holder]
        output = element(gearbox, "OutputRim") or element(gearbox, "OutputFace")
        setattr(joint, f"Detach{side}", True)
        setattr(joint, f"Placement{side}", frame)
        setattr(joint, f"Reference{side}", [gearbox, [output, output]])
        return moved_mm, [self._about_seat(room.lack_mm, moved_mm, movable[0] if movable else 0)]

    def _movable(self) -> tuple[int, set[DocumentObject]] | None:
        """Return the side that can give way along the axis, with its components."""
        site = self.site
        sides = [held_with(site.assembly, getattr(site.joint, f"Reference{at}")[0], site.joint) for at in (1, 2)]
        free = [side for side in (1 - site.base, site.base) if sides[side].isdisjoint(grounded_in(site.assembly))]
        return (free[0], sides[free[0]]) if free and not site.is_bridged and sides[0].isdisjoint(sides[1]) else None

    def _about_seat(self, lack_mm: float | None, moved_mm: float, moved: int) -> str:
        holder, size = quoted(self.site.labels[self.holder]), f"{format_number(abs(lack_mm or 0.0))} mm"
        if moved_mm:
            return f"The housing lies on the back of {holder}. {quoted(self.site.labels[moved])} has moved by {size}."
        if lack_mm is None:
            return f"{holder} has no wall where the housing is held, so it needs a bracket."
        if lack_mm < 0:
            return f"The housing's seat lies {size} within {holder}, which needs a recess of that depth."
        return f"The housing {f'stands {size} off' if lack_mm else 'lies on'} the back of {holder}."

    def _give_motion(self, gearbox: DocumentObject) -> None:
        task, site = self.task, self.site
        is_same_way = (self.axes.Rotation * Vector(0, 0, 1)).dot(site.frames[0].Rotation * Vector(0, 0, 1)) > 0
        sense = 1 if is_same_way == (self.holder == 0) else -1
        motion = add_motion(gearbox, [move._replace(angle_deg=sense * float(move.angle_deg)) for move in task.moves])
        if task.range_deg:
            ends = (round(sense * (end - site.placed.angle_deg), 9) + 0.0 for end in task.range_deg)
            motion.Sweep, (motion.RangeFromDeg, motion.RangeToDeg) = RANGE, sorted(ends)

    def _remarks(self) -> Iterator[str]:
        site = self.site
        if site.is_bridged:
            yield "Other joints hold the two parts as well, so they stay where they are."
        if self._without_material:
            labels = few(quoted(obj.Label) for obj in self._without_material)
            yield f"{self.task.material} is now the material of {labels}."
        if site.joint.Document is not site.document:
            yield f"The joint is in the file {quoted(site.joint.Document.Label)}. Save that too."
        if site.places > 1:
            yield f"Links show the joint in {site.places} places. One gearbox serves them all."


def _without_material(evaluation: Evaluation, axes: Sequence[Verified]) -> Iterator[DocumentObject]:
    names = {part.name for axis in axes for part in axis.burden.riders if part.body is None and not part.excluded}
    for obj in (leaf.source for leaf in evaluation.scene.tree.leaves if leaf.key in names):
        if obj.isDerivedFrom("Part::Feature") and not kind_of(obj) and not material_of(obj).kg_m3:
            yield obj
