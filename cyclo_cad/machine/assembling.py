"""From a family of drives and all that they carry to its mechanisms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.input_loads import unconfirmed_input_end
from cyclo_cad.machine.input_stages import InputSide
from cyclo_cad.machine.layouts import layout_of
from cyclo_cad.machine.mechanism import Axis, LinkLoad, LinkPart, Mechanism, Mover
from cyclo_cad.machine.model import TURNED_OVER, AppliedLoad, Joint, Plan
from cyclo_cad.mechanics.chain import GROUND, Load


def mechanisms_of(burdens: Sequence[Burden]) -> Iterator[tuple[Mechanism, list[int]]]:
    """`burdens` are those of one family, each after its carrier's. Yield each mechanism with its drives.

    There is one, unless gearboxes share an axis: then each of those leads in a mechanism of its own.
    """
    teams = burdens[0].topology.teams
    for turn in range(max(len(teams[burden.index].drives) for burden in burdens)):
        leaders = {at.index: (drives := teams[at.index].drives)[turn % len(drives)] for at in burdens}
        assembler = _Assembler(burdens, leaders)
        yield assembler.mechanism(), assembler.drives


class _Assembler:
    def __init__(self, burdens: Sequence[Burden], leaders: dict[int, int]) -> None:
        self.burdens, self.topology = burdens, burdens[0].topology
        self.drives = [burden.index for burden in burdens if leaders[burden.index] == burden.index]
        self.axes = {GROUND: GROUND} | {index: self.drives.index(leader) for index, leader in leaders.items()}
        self.layout, self.foreign = layout_of(self.topology, self.drives)

    def mechanism(self) -> Mechanism:
        topology, machine = self.topology, self.topology.machine
        parts = (
            LinkPart(part.label, self._link(part.name, burden.index), part.body)
            for burden in self.burdens
            for part in topology.riders[burden.index]
            if part.body and part.body.mass_kg and not part.excluded
        )
        loads = map(self._load, dict.fromkeys(load for burden in self.burdens for load in burden.loads))
        pulleys = (at for burden in self.burdens for at in self._masses_on_input(burden))
        axes = (self._axis(burden) for burden in self.burdens if burden.index in self.drives)
        others = tuple(_mover(at.joint) for at in self.foreign)
        return Mechanism(
            tuple(axes), machine.gravity_ms2, tuple(parts), (*loads, *pulleys), machine.advice, others, self.layout
        )

    def _link(self, node: str, drive: int) -> int:
        """Return the link of a place that counts on this drive."""
        if self.layout is None:
            return self.axes[drive]
        skeleton = self.topology.skeleton
        if drive == GROUND:
            link = skeleton.link_of(node)
            return link if link in self.layout.members and self.topology.owner(node) == GROUND else GROUND
        return skeleton.link_of(node) if self.topology.owner(node) == drive else skeleton.drive_link(drive)

    def _load(self, load: AppliedLoad) -> LinkLoad:
        seat, holder = self.topology.seat_of(load)
        link, turns_with = self._link(load.part, seat), self._link(load.turns_with, holder)
        vectors = Load(link, load.point_m, load.force_n, load.couple_nm, turns_with, load.mass_kg, load.inertia_kgm2)
        index = self.topology.indices[load.drive]
        return LinkLoad(
            load.label, vectors, self.axes[index], self.topology.planned(index).timing(load), load.emergency
        )

    def _masses_on_input(self, burden: Burden) -> Iterator[LinkLoad]:
        """A pulley rides where the housing does."""
        drive, none = burden.drive, np.zeros(3)
        for load in (load for load in burden.input_loads if load.mass_kg):
            if (holder := self.topology.owner(drive.housing)) is not None and holder != GROUND:
                weight = Load(self._link(drive.housing, holder), load.point_m, none, none, GROUND, load.mass_kg)
                yield LinkLoad(load.label, weight, self.axes[burden.index], drive.timing(load), load.emergency)

    def _axis(self, burden: Burden) -> Axis:
        drive, topology, before = burden.drive, self.topology, InputSide(self.topology, burden.index)
        case, on_input = before.added_to(_case(burden, before)), [*burden.input_loads, *before.weights()]
        idles = case.cycle and not OperatingPoint(drive.gearbox, case).motion
        at_rest = (
            replace(at.at_rest(topology.machine.gravity_ms2, drive.input_frame), segments=drive.timing(at))
            for at in on_input
        )
        return Axis(
            drive.label,
            case,
            replace(drive.plan, held=True) if idles and drive.plan.is_silent else drive.plan,
            drive.segment_names,
            drive.drawn_angle,
            drive.gearbox,
            self.axes[topology.parents[burden.index]],
            drive.frame @ TURNED_OVER if case.fixed == "flange" else drive.frame,
            tuple(at_rest),
            unconfirmed_input_end(drive.envelope) if on_input else "",
            topology.gearing.factors.get(topology.skeleton.drive_link(burden.index)),
            topology.teams[burden.index].crank_of(burden.index),
            topology.teams[burden.index].braking_excess(burden.index),
            is_typed=burden.is_typed or topology.skeleton.drive_link(burden.index) in topology.gearing.past_a_limit,
            is_bare=burden.is_bare,
            name=drive.name,
        )


def _mover(joint: Joint) -> Mover:
    plan = joint.plan or Plan()
    return Mover(joint.label, LoadCase(emergency_stop=joint.stop), plan, plan.move_names, joint.drawn, name=joint.name)


def _case(burden: Burden, before: InputSide) -> LoadCase:
    drive, machine = burden.drive, burden.topology.machine
    stated = (finding for finding in machine.findings if drive.name in finding.drives or not finding.drives)
    findings = [*burden.findings(), *before.findings(), *stated]

    def said(kind: str, *typed: str) -> tuple[str, ...]:
        return (*typed, *(finding.text for finding in findings if finding.kind == kind))

    down = machine.gravity_ms2 @ drive.frame[:3, :3]
    x, y, z = (down / (np.linalg.norm(down) or 1)).tolist()
    case, recording = drive.case, drive.plan.recording
    return replace(
        case,
        name=drive.label,
        fixed="flange" if burden.topology.housing_turns(burden.index) else "housing",
        gravity=(x, y, z) if down.any() else None,
        open_items=said("open", *drive.open_items),
        masses_left_out=said("mass left out", *case.masses_left_out),
        notes=said("note", *case.notes, *(recording.notes if recording else ())),
        warnings=said("warning", *case.warnings, *(recording.warnings if recording else ())),
    )
