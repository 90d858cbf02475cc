"""Builds the machines of a document from its structure, and says what could not be counted."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.errors import quoted
from cyclo_cad.machine.mechanism import Annotation, Axis, Machine, Part, Plan
from cyclo_cad.mechanics.chain import GROUND, Load
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.objects.shape import element, side_of
from cyclo_cad_freecad.reading.loads import PlacedLoad
from cyclo_cad_freecad.reading.masses import Weighed, in_metres, typed_masses, weigh
from cyclo_cad_freecad.reading.motions import read_plan
from cyclo_cad_freecad.reading.structure import Structure, assembly_of

_TURNED_OVER = np.diag([1.0, -1.0, -1.0, 1.0])
_MOST_NAMES = 12
_MOTOR_SEATS = ("MotorFace", "MotorRim", "MotorPilot", "InputFace", "InputRim")


class Assembler:
    """Gearboxes are known by their index in the scene."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.scene, self.topology = structure, structure.scene, structure.topology
        self.faults = list(structure.faults)
        self.riders: dict[int | None, list[Instance]] = defaultdict(list)
        for leaf in structure.parts:
            self.riders[structure.link_of(leaf)].append(leaf)
        self._typed = typed_masses(self.scene.tree, self.faults)
        links = {holder: {structure.link_of(leaf) for leaf in holder.leaves()} - {None} for holder in self._typed}
        for holder in (holder for holder, found in links.items() if len(found) > 1):
            self.faults.append(f"{quoted(holder.label)} has one typed mass, but its parts move against each other.")

    def families(self) -> list[list[int]]:
        """Return the gearboxes that carry one another, where there is more to say than that nothing rides on one."""
        by_root: dict[int, list[int]] = defaultdict(list)
        for index in self.topology.parents:
            by_root[self.topology.carriers(index)[-1]].append(index)
        return [family for root, family in by_root.items() if len(family) > 1 or self._matters(root)]

    def _matters(self, index: int) -> bool:
        doubts = self.faults or any(self._joint_faults(index, index))
        return bool(doubts or self.riders[index] or index in self.structure.motions)

    def machine(self, family: list[int]) -> Machine:
        weighed = {index: self._weighed(index) for index in family}
        axes = tuple(self._axis(index, family, weighed) for index in family)
        parts = (
            Part(entry.instance.label, family.index(index), entry.body)
            for index in family
            for entry in weighed[index]
            if entry.body
        )
        notes = (self._annotation(load, index, family, axes) for index in family for load in self._loads(index))
        return Machine(axes, self.scene.gravity_ms2, tuple(parts), tuple(notes))

    def _weighed(self, index: int) -> list[Weighed]:
        counted = [leaf for leaf in self.riders[index] if leaf not in self.structure.excluded]
        return list(weigh(counted, self._typed, {placed.instance: placed for placed in self.scene.gearboxes}))

    def _loads(self, index: int) -> list[PlacedLoad]:
        return [load for load in self.scene.loads_on(self.scene.gearboxes[index]) if load.load.side == "output"]

    def _riding_on(self, part: Instance, index: int) -> int | None:
        """Return the link that takes a load on this part round, given the gearbox that the load is aimed at."""
        link = self.structure.link_of(part)
        if link is None or part is self.scene.gearboxes[index].instance:
            return index
        return link if index in self.topology.carriers(link) else None

    def _annotation(self, placed: PlacedLoad, index: int, family: list[int], axes: tuple[Axis, ...]) -> Annotation:
        load, riding_on = placed.load, self._riding_on(placed.part, index)
        link = index if riding_on is None else riding_on
        holder = link if placed.turns_with_part else self._holder_of_direction(placed, index)
        force = np.zeros(3) if load.kind == "mass" else load.force_n
        turns_with = GROUND if holder == GROUND else family.index(holder)
        vectors = Load(family.index(link), load.point_mm / 1000, force, load.couple_nm, turns_with, load.mass_kg)
        known = set(axes[family.index(index)].segment_names).issuperset(load.segments)
        return Annotation(load.label, vectors, family.index(index), load.segments if known else (), load.emergency)

    def _holder_of_direction(self, placed: PlacedLoad, index: int) -> int:
        """A direction in the assembly is fixed in the container of part and gearbox, which may itself be carried."""
        shared = [at for at in self.scene.gearboxes[index].instance.lineage[:-1] if at in placed.part.lineage]
        owner = self.topology.owner(shared[-1].key) if shared else None
        return owner if owner is not None and owner in self.topology.carriers(index)[1:] else GROUND

    def _axis(self, index: int, family: list[int], weighed: dict[int, list[Weighed]]) -> Axis:
        placed, parent = self.scene.gearboxes[index], self.topology.parents[index]
        turned_over = self.structure.housing_turns(index)
        plan, case = self._plans[index]
        names = plan.move_names if plan.profile else placed.segment_names
        carried = [other for other in family if index in self.topology.carriers(other)]
        entries = [entry for other in carried for entry in weighed[other]]
        open_items = (
            *self.faults,
            *(fault for other in carried for fault in self._joint_faults(other, index)),
            *self._of_others(index, family),
            *(fault for other in family if self._are_coupled(index, other) for fault in self._left_behind(other)),
            *self._mass_faults(index, carried, entries),
            *(fault for other in carried for fault in self._load_faults(other)),
        )
        case = replace(
            case,
            fixed="flange" if turned_over else "housing",
            open_items=(*case.open_items, *open_items),
            masses_left_out=(*case.masses_left_out, *self._left_out(index, carried, entries)),
            notes=(*case.notes, *_counted(entries), *self._unchecked_joints()),
            warnings=(*case.warnings, *self._warnings(index, carried)),
        )
        drawn = math.radians(quantities.shown(placed.object, "OutputAngle"))
        frame = in_metres(placed.matrix) @ (_TURNED_OVER if turned_over else np.eye(4))
        link = GROUND if parent == GROUND else family.index(parent)
        riders = tuple(leaf.key for leaf in self.riders[index])
        return Axis(placed.key, placed.label, placed.gearbox, case, plan, names, drawn, link, frame, riders)

    @cached_property
    def _plans(self) -> list[tuple[Plan, LoadCase]]:
        motions = self.structure.motions
        return [
            read_plan(motions[index], placed.case) if index in motions else (Plan(), placed.case)
            for index, placed in enumerate(self.scene.gearboxes)
        ]

    def _joint_faults(self, index: int, reader: int) -> Iterator[str]:
        """Yield what is in doubt about how a gearbox is held, in words for its own result or for a carrier's."""
        faults = [*self.topology.open_items[index], *self._misplaced_joints(index)]
        if index in self.topology.flipped:  # FreeCAD grounds the first part inserted, which may be the one that turns
            side = "flange" if self.structure.housing_turns(index) else "housing"
            faults.append(f"The joints hold the {side} still, and FixedMember says otherwise. Make the two agree.")
        label = quoted(self.scene.gearboxes[index].label)
        for fault in faults:
            yield fault if index == reader or fault in self.topology.open_items[reader] else f"On {label}: {fault}"

    def _are_coupled(self, first: int, second: int) -> bool:
        return first in self.topology.carriers(second) or second in self.topology.carriers(first)

    def _left_behind(self, index: int) -> Iterator[str]:
        """The solver leaves a revolute joint as it is, and turns a fixed one over if OutputAngle takes a large step."""
        placed, plan = self.scene.gearboxes[index], self._plans[index][0]
        if (plan.profile or plan.range_deg) and quantities.shown(placed.object, "OutputAngle") % 360:
            for joint in (joint for joint in self.structure.joints if joint.is_twisted):
                if any(at is placed.instance and side_of(placed.object, sub) == "output" for at, sub in joint.picks):
                    yield (
                        f"The joint {quoted(joint.label)} has not followed the OutputAngle of {quoted(placed.label)}, "
                        "from which ranges and moves count. Set it to 0, or turn it in steps of less than 90 deg."
                    )

    def _of_others(self, index: int, family: list[int]) -> Iterator[str]:
        """What is open on one axis of a chain, such as a lost load or unreadable moves, is open for the others too."""
        for other in family:
            if other != index and self._are_coupled(index, other):
                label, (_, case) = quoted(self.scene.gearboxes[other].label), self._plans[other]
                yield from (f"On {label}: {item}" for item in case.open_items)
                if index in self.topology.carriers(other) and (case.output_load or case.output_element):
                    yield f"{label} has a typed output load, which has no direction to pass on. Annotate it instead."

    def _misplaced_joints(self, index: int) -> Iterator[str]:
        """Yield a doubt for each joint on an empty output face that holds something else, such as a datum."""
        placed = self.scene.gearboxes[index]
        for joint in () if self.riders[index] else self.structure.joints:
            on_face = math.dist(placed.matrix[:3, 3], joint.frames[0][:3, 3]) < 0.01
            if on_face and all(pick.instance is not placed.instance for pick in joint.picks):
                yield (
                    f"The joint {quoted(joint.label)} lies on the output face but does not hold the gearbox, so "
                    "nothing rides on it. Joint to the face itself, or list the parts as carried."
                )

    def _mass_faults(self, index: int, carried: list[int], entries: list[Weighed]) -> Iterator[str]:
        placed = self.scene.gearboxes[index]
        if unknown := [f"{quoted(entry.instance.label)} has {entry.origin}" for entry in entries if not entry.body]:
            yield f"Some masses are unknown: {_few(unknown)}. Give each a material or a part mass, or exclude it."
        own = assembly_of(placed.instance)
        if own and self.riders[index] and any(assembly_of(j.picks[0].instance) is own for j in self.structure.joints):
            adrift = [quoted(leaf.label) for leaf in self._adrift(index) if assembly_of(leaf) is own]
            if adrift:
                yield f"No joint says where these parts ride: {_few(adrift)}. Joint, ground, list or exclude them."
        loaded = any(not load.load.is_zero for other in carried for load in self._loads(other))
        if not loaded and all(entry.instance is placed.instance for entry in entries):
            yield "Nothing rides on this gearbox. Joint a part to the side that turns, list one, or add a load."

    def _adrift(self, index: int) -> list[Instance]:
        """Return the parts that nothing ties down, and the gearboxes of other machines that nothing does."""
        root = self.topology.carriers(index)[-1]
        gearboxes = [self.scene.gearboxes[other].instance for other in self.topology.floating if other != root]
        return [leaf for leaf in (*self.riders[None], *gearboxes) if leaf not in self.structure.excluded]

    def _load_faults(self, index: int) -> Iterator[str]:
        plan, placed = self._plans[index][0], self.scene.gearboxes[index]
        for load in self._loads(index):
            name = quoted(load.load.label)
            for segment in sorted(
                set(load.load.segments) - set(plan.move_names if plan.profile else placed.segment_names)
            ):
                yield f"The load {name} acts in {quoted(segment)}, and there is no such move or segment."
            if self._riding_on(load.part, index) is None:
                yield f"The load {name} sits on {quoted(load.part.label)}, which {quoted(placed.label)} does not carry."

    def _left_out(self, index: int, carried: list[int], entries: list[Weighed]) -> Iterator[str]:
        excluded, tree = self.structure.excluded, self.scene.tree
        yield from (f"{entry.instance.label} (it has {entry.origin})" for entry in entries if not entry.body)
        riding = [leaf for other in carried for leaf in self.riders[other]]
        yield from (f"{leaf.label} (excluded)" for leaf in (*riding, *self.riders[None]) if leaf in excluded)
        for entry in entries:
            if entry.origin == "catalogue":
                placed = self.scene.gearboxes[self.structure.indices[entry.instance]]
                yield from [f"the motor adapter of {placed.label}"] if placed.envelope.adapter else []
                yield from (
                    []
                    if self._has_motor(entry.instance)
                    else [f"the motor of {placed.label}, unless it is among the parts counted"]
                )
        # What is kept outside only to be linked to is no part of the machine.
        alone = [leaf for leaf in self.riders[None] if leaf not in excluded and len(tree.showing(leaf.object)) == 1]
        if alone:
            yield f"parts that are neither jointed nor listed: {_few(leaf.label for leaf in alone)}"

    def _has_motor(self, gearbox: Instance) -> bool:
        seats = {element(gearbox.source, name) for name in _MOTOR_SEATS} - {""}
        picks = (pick for joint in self.structure.joints for pick in joint.picks if pick.instance is gearbox)
        return any(pick.element.rpartition(".")[2] in seats for pick in picks)

    def _warnings(self, index: int, carried: list[int]) -> Iterator[str]:
        loads = [load for other in carried for load in self._loads(other)]
        for placed in (self.scene.gearboxes[other] for other in carried if other != index):
            if any(load.load.side == "input" for load in self.scene.loads_on(placed)):
                yield f"Loads on the input of {quoted(placed.label)} are taken to react on the part that holds it."
        alike = Counter(_fingerprint(load) for load in loads)
        if twins := [quoted(load.load.label) for load in loads if alike[_fingerprint(load)] > 1]:
            yield f"The loads {_few(twins)} are alike and all count. A load reaches every gearbox that carries its own."
        weighed = {leaf for other in carried for leaf in self.riders[other]} - self.structure.excluded
        for load in loads:
            if load.load.kind == "mass" and load.part in weighed and not load.load.segments:
                yield f"The mass {quoted(load.load.label)} counts on top of the own mass of {quoted(load.part.label)}."

    def _unchecked_joints(self) -> Iterator[str]:
        if names := dict.fromkeys(quoted(joint.label) for joint in self.structure.joints if not joint.is_checked):
            yield f"Whether these joints are satisfied is not checked: {_few(names)}."


def _fingerprint(placed: PlacedLoad) -> tuple[object, ...]:
    load = placed.load
    figures = np.concatenate([load.point_mm, load.force_n, load.couple_nm]).round(3)
    return (*figures.tolist(), load.segments, load.emergency)


def _counted(entries: list[Weighed]) -> Iterator[str]:
    known = sorted(((e.body.mass_kg, e.instance.label, e.origin) for e in entries if e.body), reverse=True)
    if known:
        names = _few(f"{label} {format_number(mass)} kg ({origin})" for mass, label, origin in known)
        yield f"It carries {format_number(sum(mass for mass, _, _ in known))} kg: {names}."


def _few(names: Iterable[str]) -> str:
    listed = list(names)
    rest = len(listed) - _MOST_NAMES
    return ", ".join(listed[:_MOST_NAMES]) + (f" and {rest} more" if rest > 0 else "")
