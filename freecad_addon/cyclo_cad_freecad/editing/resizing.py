"""Sizes all gearboxes of a document, swaps them in, and verifies what the document then really is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.input_stages import is_direct
from cyclo_cad.machine.model import Joint, Machine, Part
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing, size_machine
from cyclo_cad.mechanics.mass import combined
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.progress import each
from cyclo_cad.selection import margin_of
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.imported import users_own
from cyclo_cad_freecad.document.stored import Document, DocumentObject, is_frozen
from cyclo_cad_freecad.editing.motors import take_over
from cyclo_cad_freecad.objects.attachments import Attachments
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, gearbox_of, part_number, set_designation
from cyclo_cad_freecad.objects.motor import add_motor, own_part, set_figures
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified, evaluate
from cyclo_cad_freecad.reading.fittings import fittings_on
from cyclo_cad_freecad.reading.motors import Motors, motors_for

_MOST_ROUNDS = 5
_UNSETTLED = "Each set changes the parts so that another seems to be the smallest. This is the best of those tried."
_PREDICTED = "The alternatives are verified with the present parts' masses, and without their fit."
_NO_MARGIN = "With the parts as they now are, it does not leave the margin that was asked for."


class Resizing:
    """It changes the document and those that it links to. The caller saves them, or takes the changes back."""

    def __init__(self, document: Document, wishes: Wishes) -> None:
        self.document = document
        self.before = self.now = live.current(document)
        if not self.before.gearboxes:
            raise InputError(" ".join((*self.before.problems, "In FreeCAD, Drive This Joint adds one.")))
        self._gearboxes = by_source(self.before.gearboxes)
        self._attachments = [Attachments(source) for source in self._gearboxes]
        self._numbers = {source: part_number(source) for source in self._gearboxes}
        self._limits: list[str] = []
        self._swapped: dict[str, Choice] | None = None  # the set of which `now` is the reading
        self.lost: list[str] = []  # the labels of the joints and loads whose element is gone
        self.wishes = self._within_limits(wishes)

    def smallest(self) -> Sizing:
        """Mating parts, screws and motors change with a size, so it sizes again from each new reading."""
        tried: list[Sizing] = []
        for number in range(_MOST_ROUNDS):
            found = size_machine(for_sizing(self.now, self.wishes), self.wishes, alternatives=number > 0)
            if tried and found.choices == tried[-1].choices:
                return self._as_built(found)
            if any(found.choices == earlier.choices for earlier in tried):
                break
            tried.append(self.take(found))
        best = min(tried, key=lambda sizing: (not sizing.holds, sizing.mass_kg or 0.0))
        return self.take(replace(best, notes=(_UNSETTLED, *best.notes)))

    def take(self, sizing: Sizing) -> Sizing:
        """Swap a set in. Return it with the figures of the real document."""
        if self._swapped != sizing.choices:
            self._swapped = None
            self._swap(sizing)
            self._swapped = sizing.choices
        return self._as_built(sizing)

    def _swap(self, sizing: Sizing) -> None:
        chosen = {one.axis.drive.name: one for one in sizing.axes if one.choice}
        with live.paused():
            for axis in each([axis for axis in self.now.gearboxes if axis.drive.name in chosen], "Swapping"):
                one = chosen[axis.drive.name]
                assert one.choice
                put_in(axis, one.choice, one.axis.drive.envelope.adapter)
            for source in self._gearboxes:
                source.recompute()
            # What an earlier set had lost may be back.
            self.lost = list(dict.fromkeys(obj.Label for at in self._attachments for obj in at.follow()))
        self.now = live.current(self.document)

    def _as_built(self, sizing: Sizing) -> Sizing:
        real = evaluate(self.document, strict=True) if self.wishes.strict else self.now
        stale = tuple(self._typed_masses(real))
        built = as_built(sizing, replace(real, problems=(*real.problems, *stale)), self.wishes)
        lost = (f"{quoted(label)} has lost its face or edge on a gearbox. Pick it again." for label in self.lost)
        notes = (*self._limits, *self._about_changes(), *sizing.notes, *([_PREDICTED] if sizing.alternatives else []))
        rework = (*built.rework, *lost, *self._own_motors(sizing))
        return replace(built, notes=tuple(dict.fromkeys(notes)), rework=rework)

    def _within_limits(self, wishes: Wishes) -> Wishes:
        kept, same_frame, alike = list(wishes.kept), list[str](), list[tuple[str, ...]]()
        for source, axes in self._gearboxes.items():
            names, labels = tuple(axis.drive.name for axis in axes), few(quoted(axis.label) for axis in axes)
            bound = [name for name in ("Ratio", "Size", "Series", "Edition") if quantities.expression_of(source, name)]
            is_kept = any(name in wishes.kept for axis in axes for name in (axis.label, axis.drive.name))
            if axes[1:]:
                alike.append(names)
                fate = "all are kept" if is_kept else "they get one choice that holds for all"
                self._limits.append(f"{labels} show the same gearbox, so {fate}.")
            if is_kept:
                kept += names
            elif is_frozen(source) or "Ratio" in bound:
                kept += names
                cause = "it is frozen" if is_frozen(source) else "an expression sets its Ratio"
                self._limits.append(f"{labels}: kept, as {cause}.")
            elif axes[0].instance.imported or bound:
                same_frame += names
                cause = f"an expression sets its {bound[0]}" if bound else "its geometry is imported"
                self._limits.append(f"{labels}: only the ratio can change, as {cause}.")
        return replace(wishes, kept=tuple(kept), same_frame=tuple(same_frame), alike=tuple(alike))

    def _about_changes(self) -> Iterator[str]:
        for source in (source for source, number in self._numbers.items() if part_number(source) != number):
            label, overrides = quoted(source.Label), "\n".join(source.DimensionOverrides)
            if source.Document is not self.document:
                yield (
                    f"{label} is in the file {quoted(source.Document.Label)}. The change belongs there, and reaches "
                    "every assembly that uses that file."
                )
            if overrides.strip() and not parse_overrides(overrides, "DimensionOverrides").covers(gearbox_of(source)):
                yield f"{label}: your dimensions are for another frame, and are not used."

    def _typed_masses(self, real: Evaluation) -> Iterator[str]:
        """Such a mass was typed for the former size, and would pass for that of the new one."""
        frames = {axis.drive.name: axis.drive.envelope.frame for axis in self.before.gearboxes}
        weighed = {part.name for part in real.machine.parts if part.body}
        for drive in real.machine.drives:
            if drive.housing in weighed and drive.envelope.frame != frames.get(drive.name):
                yield f"The mass that is typed for {quoted(drive.label)} was that of its former size. Correct it."

    def _own_motors(self, sizing: Sizing) -> Iterator[str]:
        before = {axis.drive.name: axis.drive.case.motor.name for axis in self.before.gearboxes}
        for axis in self.now.gearboxes:
            motor = (choice := sizing.choices.get(axis.drive.name)) and choice.motor
            if motor and motor.name != before[axis.drive.name] and any(map(own_part, motors_for(axis.instance))):
                yield f"{axis.label}: your own part stands for its motor. Redraw it as {quoted(motor.name)}."


def by_source(axes: Sequence[Verified]) -> dict[DocumentObject, list[Verified]]:
    found = defaultdict(list)
    for axis in axes:
        found[axis.instance.source].append(axis)
    return dict(found)


def put_in(axis: Verified, choice: Choice, adapter: str | None) -> None:
    """Imported geometry, and a motor on a flange of the designer's own, keep the adapter that they have."""
    gearbox, motors = axis.instance, motors_for(axis.instance)
    keeps_adapter = gearbox.imported or not all(motor.PicksAdapter for motor in motors)
    is_picked = motors and axis.drive.case.motor.gives_flange and not choice.motor  # by the motor itself
    code = None if keeps_adapter or is_picked else adapter or NO_ADAPTER
    if choice.gearbox != gearbox_of(gearbox.source) or code not in (None, gearbox.source.Adapter):
        set_designation(gearbox.source, choice.gearbox.designation, code, choice.gearbox.frame.edition.id)
    if choice.motor:
        if motors:
            set_figures(motor := motors[0], choice.motor)
        else:
            is_on_it = is_direct(axis.burden.topology.machine, axis.drive)
            unit = gearbox.source if gearbox.imported else users_own(gearbox.aliases)
            motor = add_motor(unit, choice.motor, picks_adapter=is_on_it)
        take_over(motor)


def for_sizing(evaluation: Evaluation, wishes: Wishes) -> Machine:
    """Leave out the fit of the parts as drawn, and make each motor the one part that the engine moves or replaces."""
    machine, tree = replace(evaluation.machine, fits=None), evaluation.scene.tree
    for axis in (axis for axis in evaluation.gearboxes if is_direct(machine, axis.drive)):
        drive, shown = axis.drive, fittings_on(tree, axis.instance, "Motor")
        own = (Motors(tree).part_at(axis.instance, at) for at in filter(None, (own_part(at.source) for at in shown)))
        names = {leaf.key for part in (*shown, *filter(None, own)) for leaf in part.leaves()}
        bodies = [part.body for part in machine.parts if part.name in names and not part.excluded]
        is_sure = bool(bodies) and None not in bodies and names.isdisjoint(at.part for at in machine.doubts)
        if wishes.motors and drive.name not in wishes.kept:
            machine = _without(machine, names)
        elif is_sure:
            machine, name = _without(machine, names), drive.motor_part
            part = Part(name, shown[0].label, combined(filter(None, bodies)))
            joint = Joint(name, part.label, "fixed", (name, drive.housing))
            machine = replace(machine, parts=(*machine.parts, part), joints=(*machine.joints, joint))
    return machine


def _without(machine: Machine, names: Collection[str]) -> Machine:
    parts = tuple(part for part in machine.parts if part.name not in names)
    return replace(machine, parts=parts, doubts=tuple(at for at in machine.doubts if at.part not in names))


def as_built(sizing: Sizing, real: Evaluation, wishes: Wishes) -> Sizing:
    """Return a set that has been swapped in, with the real document's results in place of the predicted ones."""
    predicted = {one.axis.drive.name: one for one in sizing.axes}
    axes = []
    for axis in real.gearboxes:
        one = replace(predicted.get(axis.drive.name) or SizedAxis(axis, None), axis=axis)
        if one.choice and not one.unmet and 0 <= margin_of(axis.tightest) < wishes.filters.margin - 1e-9:
            one = replace(one, unmet=(f"{quoted(axis.label)}: {_NO_MARGIN}",))
        axes.append(one)
    misfits = ((axis, at) for axis in real.gearboxes for at in axis.fits if at.status in ("fail", "consult"))
    rework = dict.fromkeys(f"{axis.label}: {finding.text}" for axis, finding in misfits)
    return replace(sizing, result=real, axes=tuple(axes), rework=tuple(rework))
