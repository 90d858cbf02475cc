"""What must be said about a machine before any load is computed: what is unknown, in doubt or not counted."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.causes import Cause, Point, explained, itemised, prefixed
from cyclo_cad.machine.example_moves import is_example
from cyclo_cad.machine.model import FROM_CATALOGUE, IN_OTHER_PARTS, AppliedLoad, Drive, Finding, Joint, Part, Payload
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.units import format_number

_MOST_NAMES = 12
_NOTHING = 1e-9  # in SI units
_UNWEIGHED = "All but the annotated ones: no part is joined to the output or listed on it."
_OWN_HOUSING = "The gearbox's own housing and motor, which turn."


def few(names: Iterable[str], separator: str = ", ") -> str:
    listed = list(names)
    rest = len(listed) - _MOST_NAMES
    return separator.join(listed[:_MOST_NAMES]) + (f" and {rest} more" if rest > 0 else "")


class Burden:
    """All that one drive carries, directly or through the drives that ride on it."""

    def __init__(self, topology: Topology, index: int) -> None:
        self.topology, self.index, self.drive = topology, index, topology.planned(index)
        self.carried = topology.carried(index)
        self.riders = [part for other in self.carried for part in topology.riders[other]]
        self.parts = [part for part in self.riders if not part.excluded]
        self.loads = [load for other in self.carried for load in topology.loads[other] if load.side == "output"]
        self.input_loads = [load for load in topology.loads[index] if load.side == "input"]

    @cached_property
    def is_bare(self) -> bool:
        """Whether no part rides on it but its own housing."""
        absent = {doubt.part for doubt in self.topology.machine.doubts if not doubt.is_held}
        return all(
            part.name == self.drive.housing or (not part.body.mass_kg if part.body else part.name in absent)
            for part in self.parts
        )

    @property
    def is_idle(self) -> bool:
        ends = (self.topology.owner(part) for spring in self.topology.machine.springs for part in spring.parts)
        return self.is_bare and all(load.is_zero for load in self.loads) and {*self.carried}.isdisjoint(ends)

    @property
    def is_typed(self) -> bool:
        """Whether the typed case is all that there is to check."""
        return self.is_idle and not self.drive.plan.profile

    def structure_findings(self) -> Iterator[Finding]:
        """Yield what follows from how the parts are joined, and is lost when they are merged into links."""
        own, name = self.topology.open_items[self.index], (self.drive.name,)
        for other in self.carried:
            label = quoted(self.topology.drives[other].label)
            for fault in self.topology.open_items[other]:
                yield Finding("open", fault if fault in own else prefixed(f"On {label}: ", fault), name)
        yield from (Finding("open", fault, name) for fault in self._support_faults())
        loads = (*self.loads, *self.input_loads)
        yield from (Finding("open", fault, name) for load in loads for fault in self._load_faults(load))
        excluded = [part.label for part in (*self.riders, *self.topology.riders[None]) if part.excluded]
        lines = excluded if len(excluded) <= _MOST_NAMES else [few(excluded)]
        yield from (Finding("mass left out", f"{line} (excluded)", name) for line in lines)
        if all(part.name == self.drive.housing for part in self.riders):
            yield Finding("mass left out", _UNWEIGHED, name)

    def findings(self) -> Iterator[Finding]:
        name = (self.drive.name,)
        yield from self.structure_findings()
        yield from self.topology.remarks[self.index]
        yield from (Finding("open", text, name) for text in (*self._of_others(), *self._faults()))
        yield from (Finding("mass left out", text, name) for text in self._left_out())
        yield from (Finding("note", text, name) for text in self._counted())
        yield from (Finding("warning", text, name) for text in self._warnings())

    def _of_others(self) -> Iterator[str]:
        """What is open on one axis of a chain, such as a lost load or unreadable moves, is open for the others too."""
        for other in self.topology.coupled(self.index):
            drive = self.topology.drives[other]
            yield from (prefixed(f"On {quoted(drive.label)}: ", item) for item in drive.open_items)
            if other in self.carried and (drive.case.output_load or drive.case.output_element):
                yield (
                    f"{quoted(drive.label)} has a typed output load, which has no direction to pass on. "
                    "Give it as a load on a part instead."
                )

    def _support_faults(self) -> Iterator[str]:
        """What the outside bearings cannot take stays with the gearbox, whatever is declared."""
        topology = self.topology
        if not (self.drive.case.output_supported and (joints := topology.supports.get(self.index))):
            return
        slides, tilts = topology.play_in_supports(self.index)
        if tilts or (slides and self._may_have_thrust()):
            yield (
                f"{topology.machine.advice.supported} is set, but {few(quoted(joint.label) for joint in joints)} "
                f"cannot take {'both radial force and tilting moment' if tilts else 'the thrust'}, which leaves a "
                "load on the gearbox unchecked. Give each bearing the kind of joint that it really is."
            )

    def _may_have_thrust(self) -> bool:
        axis, typed = self.drive.frame[:3, 2], self.drive.case.output_load
        forces = (self.topology.machine.gravity_ms2, *(load.force_n for load in self.loads))
        is_along = any(abs(force @ axis) > SLACK * np.linalg.norm(force) for force in forces)
        return bool(is_along or self.topology.coupled(self.index) or (typed and typed.axial_n.any()))

    def _load_faults(self, load: AppliedLoad) -> Iterator[str]:
        drive = self.topology.planned(self.topology.indices[load.drive])
        for segment in sorted(set(load.segments) - set(drive.segment_names)):
            lack = "and there is no such move" if drive.plan.profile else "which the cycle does not have"
            yield f"The load {quoted(load.label)} acts in the segment {quoted(segment)}, {lack}."
        if load.side == "output" and self.topology.link_of(load) is None:
            labels = (part.label for part in self.topology.machine.every_part if part.name == load.part)
            part = quoted(label) if (label := next(labels, "")) else "a part"
            yield explained(
                f"The load {quoted(load.label)} sits on {part}, which {quoted(drive.label)} does not carry.",
                Cause.LOST_LOAD,
                load.part,
            )

    def _faults(self) -> Iterator[str]:
        advice, case = self.topology.machine.advice, self.drive.case
        bounded = {doubt.part for doubt in self.topology.machine.doubts}
        unbounded = (part for part in self.parts if not part.body and part.name not in bounded)
        if unknown := {part.name: f"{quoted(part.label)} has {part.mass_origin}" for part in unbounded}:
            points = tuple(Point(Cause.NO_MASS, f"{text}.", (name,)) for name, text in unknown.items())
            yield itemised(f"Some masses are unknown: {few(unknown.values())}. {advice.mass}", points, advice.mass)
        has_reason = self.topology.open_items[self.index] or (
            self.is_typed and (case.output_load or case.output_element)
        )
        if self.is_idle and not has_reason:
            yield explained(
                f"No load acts on the output. Nothing rides on this gearbox. {advice.unloaded}",
                Cause.NO_LOAD,
                self.drive.name,
            )
        if self.input_loads and not self.drive.envelope.input_face_z:
            yield "A load acts on the input, but the model has no input shaft from which to measure where."

    def _left_out(self) -> Iterator[str]:
        if self.is_typed:
            if self.topology.housing_turns(self.index):
                yield _OWN_HOUSING
            return
        unknown = [f"{part.label} (it has {part.mass_origin})" for part in self.parts if not part.body]
        yield from unknown if len(unknown) <= _MOST_NAMES else [few(unknown)]
        gearboxes = {part.name for part in self.parts if part.mass_origin == FROM_CATALOGUE}
        for drive in (self.topology.drives[other] for other in self.carried):
            if drive.housing in gearboxes and drive.envelope.adapter:
                yield f"the motor adapter of {drive.label}"
            if drive.housing in gearboxes and not drive.has_motor:
                yield f"the motor of {drive.label}, unless it is among the parts counted"

    def _counted(self) -> Iterator[str]:
        known = sorted(((kg, p.label, p.mass_origin) for p in self.parts if (kg := _mass_kg(p))), reverse=True)
        if known and not self.is_typed:
            names = few(f"{label} {format_number(mass)} kg ({origin})" for mass, label, origin in known)
            verb = "moves" if self.topology.is_linked(self.index) else "carries"
            yield f"It {verb} {format_number(sum(mass for mass, _, _ in known))} kg: {names}."
        if drives := [quoted(drive.label) for drive in self._included]:
            yield (
                f"The gearbox and motor of {few(drives)} are taken to be in those masses, so nothing is added for "
                "them, whichever are chosen."
            )

    @cached_property
    def _included(self) -> list[Drive]:
        """The drives on it whose mass is counted in other parts."""
        housings = {part.name for part in self.parts if part.mass_origin == IN_OTHER_PARTS}
        return [drive for drive in self.topology.drives if drive.housing in housings]

    def _assumptions(self) -> Iterator[str]:
        """What a new machine file for a robot has in the place of the user's figures."""
        machine, bearing = self.topology.machine, sorted((self.index, *self.topology.coupled(self.index)))
        movers: list[Drive | Joint] = [*(self.topology.drives[index] for index in bearing), *machine.joints]
        if examples := [quoted(at.label) for at in movers if at.plan and is_example(at.plan)]:
            yield f"The moves of {few(examples)} are assumed: they are still the example's. Put in your own."
        if not (payload := machine.payload) or payload.loads:
            return
        bodies = [part.body for part in self.parts if part.name in payload.parts]
        if not bodies or not all(bodies):
            return
        if not (whole := combined(filter(None, bodies))).mass_kg:
            yield f"The payload {quoted(payload.label)} has no mass, so the figures are those of the empty machine."
        elif whole.inertia_kgm2.trace() < _NOTHING and _is_on_flange(whole, payload):
            yield (
                f"The payload {quoted(payload.label)} is taken as a point on the flange, which understates the "
                "loads on the last axes. Give its real centre and inertia."
            )

    def _too_heavy_to_be_included(self) -> Iterator[str]:
        topology = self.topology
        for drive in self._included:
            sides = (topology.riders[topology.owner(side)] for side in (drive.housing, drive.output))
            link_kg = max(sum(map(_mass_kg, parts)) for parts in sides)
            if (own := drive.envelope.mass_kg) and own.value > link_kg > 0:
                yield (
                    f"The gearbox of {quoted(drive.label)} weighs {own.value:g} kg, which cannot be within the "
                    f"{format_number(link_kg)} kg of its heavier link, so the loads are too low. Give that link its "
                    "real mass, or have the gearboxes added with 'includes_drives: false'."
                )

    def _warnings(self) -> Iterator[str]:
        yield from self._assumptions()
        yield from self._too_heavy_to_be_included()
        for other in self.carried[1:]:
            if any(load.side == "input" and load.kind != "mass" for load in self.topology.loads[other]):
                label = quoted(self.topology.drives[other].label)
                yield f"Loads on the input of {label} are taken to react on the part that holds it."
        prints = [_fingerprint(load) for load in self.loads]
        alike = Counter(prints)
        if twins := [quoted(load.label) for load, found in zip(self.loads, prints, strict=True) if alike[found] > 1]:
            yield f"The loads {few(twins)} are alike and all count. A load reaches every gearbox that carries its own."
        weighed = {part.name: part.label for part in self.parts if _mass_kg(part)}
        for load in self.loads:
            is_payload = load.segments and load.inertia_kgm2 is None  # held by the part, and not the part itself
            if load.kind == "mass" and load.part in weighed and not is_payload:
                yield f"The mass {quoted(load.label)} counts on top of the own mass of {quoted(weighed[load.part])}."


def _is_on_flange(body: Body, payload: Payload) -> bool:
    return payload.flange is not None and math.dist(body.centre_m, payload.flange[:3, 3]) < _NOTHING


def _mass_kg(part: Part) -> float:
    return part.body.mass_kg if part.body else 0.0


def _fingerprint(load: AppliedLoad) -> tuple[object, ...]:
    figures = np.concatenate([1000 * load.point_m, load.force_n, load.couple_nm, [load.mass_kg]]).round(3)
    return (*figures.tolist(), load.segments, load.emergency)
