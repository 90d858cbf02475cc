"""Proposes gearboxes for a revolute joint, and seats one on it.

The housing gets a fixed joint to its part. The revolute joint lets go of that part and takes the output in its place.
So it becomes the gearbox's own bearing, and keeps its limits, its angle, and the stages and simulations that name it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, NamedTuple

from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing, proposals_for
from cyclo_cad.models.mating import Side, mating_of
from cyclo_cad.progress import Step, as_one_step
from cyclo_cad.selection import gearboxes_in
from cyclo_cad.units import format_number
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.editing.bolting import add_fixed_joint, grounded_in, held_with
from cyclo_cad_freecad.editing.hinge_site import HingeSite, reference_to
from cyclo_cad_freecad.editing.mating import match_as_placed
from cyclo_cad_freecad.editing.resizing import as_built, for_sizing
from cyclo_cad_freecad.editing.trying import start_over
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, gearbox_of
from cyclo_cad_freecad.objects.joint_settings import settings_for
from cyclo_cad_freecad.objects.mating import features_of
from cyclo_cad_freecad.objects.motion import BY_TIME, MOVES, NO_STOP, RANGE, MoveRow, add_motion
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.weights import material_of, materials

PROPOSALS = 3
_SAME_DEG = 0.01
_SIDES: tuple[Side, Side] = ("housing", "output")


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
    own: SizedAxis


class Driving:
    """It works within an open step of Undo, which it takes back before each try."""

    def __init__(self, site: HingeSite, task: Task) -> None:
        self.site, self.task = site, task
        self.holder = 1 - site.base if task.housing_turns else site.base
        self.axes = site.axes(self.holder, task.flipped)
        self._given_material: list[DocumentObject] | None = None  # None: not looked for yet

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
                (holding if own.holds else missing).append(Proposal(choice, sizing, weakest_of(sizing)))
        return holding or missing[:1]

    def seat(self, choice: Choice, cuts: bool = False) -> Seated:
        """With `cuts`, the two parts get their mating features."""
        start_over(document := self.site.document)
        with live.paused():
            gearbox = self._gearbox(choice)
            moved_mm, about_seat = self._place(gearbox, cuts)
            remarks = [about_seat, *self._join(gearbox, cuts)]
            self._give_motion(gearbox)
            if choice.motor:
                add_motor(gearbox, choice.motor)
            for obj in self._given_material or ():
                obj.ShapeMaterial = materials()[self.task.material]
        evaluation = live.current(document)
        if not (axes := [axis for axis in evaluation.gearboxes if axis.instance.source is gearbox]):
            raise InputError(f"The assembly does not show a gearbox on {self.site.label}. Drive it in its own file.")
        if self.task.material and self._given_material is None:
            self._given_material = list(dict.fromkeys(_without_material(evaluation, axes)))
            return self.seat(choice, cuts)
        return Seated(evaluation, axes, moved_mm, [*remarks, *self._remarks(len(axes))])

    def _gearbox(self, choice: Choice) -> DocumentObject:
        joint, chosen = self.site.joint, choice.gearbox
        is_named = not joint.Label.startswith(("Revolute", "Joint"))
        label = f"{joint.Label if is_named else self.site.labels[1 - self.site.base]} gearbox"
        edition = chosen.frame.edition.id
        gearbox = add_gearbox(joint.Document, chosen.designation, None, self.site.assembly, label, edition)
        gearbox.FixedMember = "Flange" if self.task.housing_turns else "Housing"
        gearbox.recompute()
        if not gearbox.isValid():
            raise InputError(f"{chosen.designation} could not be built: {gearbox.getStatusString()}")
        if not element(gearbox, "HousingFace"):
            raise InputError(
                f"The catalogue prints no mounting face for the series {chosen.frame.series}, so it cannot be seated. "
                "Choose another series, or use Insert Gearbox."
            )
        return gearbox

    def _place(self, gearbox: DocumentObject, cuts: bool) -> tuple[float, str]:
        """Return how far the parts have moved apart, and what to say of the seat."""
        site, envelope = self.site, envelope_of(gearbox)
        levels = {side: mating_of(gearbox_of(gearbox), envelope, side).face_z for side in _SIDES if cuts}
        room, axes = site.room(self.axes, self.holder, envelope, levels), site.in_assembly * self.axes
        moved, components = self._movable() if self.task.makes_room else (0, set())
        moved_mm = max(room.lack_mm or 0.0, 0.0) if components else 0.0
        step = axes.Rotation * Vector(0, 0, -moved_mm if moved == self.holder else moved_mm)
        if moved_mm:
            for obj in components:
                obj.Placement = Placement(step, Rotation()) * obj.Placement
        as_drawn = axes * Placement(Vector(0, 0, room.output_mm), Rotation())
        gearbox.Placement = Placement(Vector() if moved == self.holder else step, Rotation()) * as_drawn
        output = element(gearbox, "OutputRim") or element(gearbox, "OutputFace")
        frame = as_drawn.inverse() * site.in_assembly * site.frames[self.holder]
        _point(site.joint, self.holder, [gearbox, [output, output]], frame)
        return moved_mm, self._about_seat(room.lack_mm, moved_mm, moved)

    def _join(self, gearbox: DocumentObject, cuts: bool) -> list[str]:
        """Joint the housing, and the output's part. Return what to say of their features."""
        site, remarks = self.site, list[str]()
        references = dict(zip(_SIDES, (site.lasting[self.holder], site.lasting[1 - self.holder]), strict=True))
        _point(site.joint, 1 - self.holder, references["output"])
        for side, at in zip(_SIDES, (self.holder, 1 - self.holder), strict=True) if cuts else ():
            tree, label = Tree(gearbox.Document), quoted(site.labels[at])
            part = tree.pick(site.placed.picks[at].instance.reference).instance
            if not (match := match_as_placed(tree, tree.pick((gearbox, "")).instance, part, side)):
                remarks.append(f"{label} gets no features: no face of a PartDesign body lies on the {side}'s seat.")
                continue
            parts = Stock(tree).parts
            datum = features_of(match.make(seat=False)).datum
            references[side] = reference_to(references[side][0], match.site.part, f"{datum.Name}.")
            if others := [quoted(at.label) for at in parts if at.source is match.site.body and at != match.site.part]:
                remarks.append(f"{label} has the same body as {few(others)}, so the cuts are in each of them.")
            if datum.Document is not site.document:
                remarks.append(f"{label} has its features in the file {quoted(datum.Document.Label)}. Save that too.")
        _point(site.joint, 1 - self.holder, references["output"])
        seat = element(gearbox, "HousingRim") or element(gearbox, "HousingFace")
        site.assembly.clearUndo()  # or a new joint would put the parts back to where an earlier one found them
        add_fixed_joint(site.assembly, [gearbox, [seat, seat]], references["housing"])
        return remarks

    def _movable(self) -> tuple[int, set[DocumentObject]]:
        """Return the side that can give way along the axis, with its components. There are none if neither can."""
        site = self.site
        sides = [held_with(site.assembly, getattr(site.joint, f"Reference{at}")[0], site.joint) for at in (1, 2)]
        free = [side for side in (1 - site.base, site.base) if sides[side].isdisjoint(grounded_in(site.assembly))]
        can_move = free and not site.is_bridged and sides[0].isdisjoint(sides[1])
        return (free[0], sides[free[0]]) if can_move else (0, set())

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
        """What was stored for the joint itself goes over to the gearbox."""
        site, ends = self.site, self.task.range_deg
        is_same_way = (self.axes.Rotation * Vector(0, 0, 1)).dot(site.frames[0].Rotation * Vector(0, 0, 1)) > 0
        sense = 1 if is_same_way == (self.holder == 0) else -1

        def at_gearbox(degrees: float) -> float:
            return round(sense * (degrees - site.drawn_deg), 9) + 0.0

        hinge = settings_for(site.joint)
        moves = self.task.moves or (_stored_moves(hinge) if hinge else ())
        motion = add_motion(gearbox, [move._replace(angle_deg=_signed(move.angle_deg, sense)) for move in moves])
        if hinge:
            motion.StartAngleDeg = 0.0 if hinge.StartsAsDrawn else at_gearbox(hinge.StartAngleDeg)
            for name in ("FrictionTorque", "StopTime"):
                quantities.enter(motion, name, _entry(hinge, name))
            motion.StopBy = BY_TIME if quantities.read(hinge, "StopTime") else NO_STOP
            motion.Sweep, motion.Simulation = hinge.Sweep, hinge.Simulation
            ends = ends or ((hinge.RangeFromDeg, hinge.RangeToDeg) if hinge.Sweep == RANGE else None)
            hinge.Document.removeObject(hinge.Name)
        if ends:
            motion.Sweep, (motion.RangeFromDeg, motion.RangeToDeg) = RANGE, sorted(map(at_gearbox, ends))

    def _overrun(self) -> Iterator[str]:
        """In the joint's own angles, as they were typed. The result counts from the drawn pose of the gearbox."""
        angles = [move.angle_deg for move in self.task.moves if not isinstance(move.angle_deg, str)]
        passed = list(accumulate(angles, initial=self.site.drawn_deg))
        stated = {"the joint's limits": self.site.limits_deg, "the range": self.task.range_deg}
        for name, ends in stated.items():
            if not (ends and angles):
                continue
            low, high = sorted(ends)
            beyond = f"beyond {name} of {format_number(low)} to {format_number(high)} deg"
            furthest = max(passed[1:], key=lambda angle: max(low - angle, angle - high))
            if not low - _SAME_DEG <= furthest <= high + _SAME_DEG:
                yield f"The move goes to {format_number(furthest)} deg, {beyond}."
            elif abs(sum(angles)) > _SAME_DEG:
                yield f"The move repeats the same way, and so goes {beyond}."

    def _remarks(self, places: int) -> Iterator[str]:
        site = self.site
        yield from self._overrun()
        if site.is_bridged:
            yield "Other joints hold the two parts as well, so they stay where they are."
        if self._given_material:
            labels = few(quoted(obj.Label) for obj in self._given_material)
            yield f"{self.task.material} is now the material of {labels}."
        if site.joint.Document is not site.document:
            yield f"The joint is in the file {quoted(site.joint.Document.Label)}. Save that too."
        if places > 1:
            yield f"Links show the joint in {places} places. One gearbox serves them all."


def _point(joint: DocumentObject, side: int, reference: list[Any], frame: Placement | None = None) -> None:
    """Give one side of a joint another reference. Its frame stays where it is, or is given in the reference's axes.

    An offset would do that too, but FreeCAD solves on each change of one, also halfway through an Undo.
    """
    import UtilsAssembly

    own, placement = (getattr(joint, f"{name}{side + 1}") for name in ("Reference", "Placement"))
    if list(own) != reference:
        if frame is None:
            here, there = (UtilsAssembly.getGlobalPlacement(at) for at in (own, reference))
            frame = there.inverse() * here * placement
        for name, value in (("Detach", True), ("Placement", frame), ("Reference", reference)):
            setattr(joint, f"{name}{side + 1}", value)


def _stored_moves(hinge: DocumentObject) -> list[MoveRow]:
    rows = ([(column, f"Move{row}{column}") for column in MOVES.columns] for row in range(1, MOVES.count(hinge) + 1))
    return [
        MoveRow._make(getattr(hinge, name) if MOVES.is_text(column) else _entry(hinge, name) for column, name in row)
        for row in rows
    ]


def _entry(obj: DocumentObject, name: str) -> float | str:
    return quantities.expression_of(obj, name) or quantities.read(obj, name)


def _signed(entry: float | str, sense: int) -> float | str:
    return entry if sense > 0 else f"-({entry})" if isinstance(entry, str) else -entry


def weakest_of(sizing: Sizing) -> SizedAxis:
    """Of the places where links show the new gearbox, return the one with the least margin."""
    return min((one for one in sizing.axes if one.choice), key=lambda one: one.margin or 0.0)


def _without_material(evaluation: Evaluation, axes: Sequence[Verified]) -> Iterator[DocumentObject]:
    names = {part.name for axis in axes for part in axis.burden.riders if part.body is None and not part.excluded}
    for obj in (leaf.source for leaf in evaluation.scene.tree.leaves if leaf.key in names):
        if obj.isDerivedFrom("Part::Feature") and not kind_of(obj) and not material_of(obj).kg_m3:
            yield obj
