"""Makes the machine of a document, with the doubts that only a FreeCAD document can raise."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import WORLD, Advice, AppliedLoad, Finding, Machine, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.objects.shape import side_of
from cyclo_cad_freecad.reading.loads import PlacedLoad, part_name
from cyclo_cad_freecad.reading.masses import typed_masses, weigh
from cyclo_cad_freecad.reading.scene import Scene
from cyclo_cad_freecad.reading.structure import Structure, assembly_of

_ADVICE = Advice(
    supported="OutputSupported",
    range="Under Motion, give the real range or the moves.",
    mass="Give each a material or a part mass, or exclude it.",
    unloaded="Add a force, torque or mass, joint a part to the side that turns, or list one.",
    idler="Joint it there, list it as carried, or exclude it.",
    loop="Exclude a part of the loop, and annotate the forces that it exerts.",
)


def machine_of(scene: Scene) -> Machine:
    return _Assembler(Structure(scene)).machine()


class _Assembler:
    """Weighing is slow, so it first finds what rides on a gearbox, and weighs only that."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.scene, self.drives = structure, structure.scene, structure.drives
        self.gearboxes = list(self.scene.gearboxes)
        self.parts = {
            leaf: Part(part_name(leaf), leaf.label, None, "not been weighed", leaf in structure.excluded)
            for leaf in structure.parts
        }
        self.unweighed = Machine(self.scene.gravity_ms2, tuple(self.parts.values()), structure.ties, self.drives)
        self.topology = Topology(self.unweighed)
        self.riders: dict[int | None, list[Instance]] = defaultdict(list)
        for leaf, part in self.parts.items():
            self.riders[self.topology.owner(part.name)].append(leaf)
        self.loose = [leaf for leaf in self.riders[None] if leaf not in structure.excluded]

    def machine(self) -> Machine:
        faults, names = list(self.structure.faults), tuple(drive.name for drive in self.drives)
        parts = tuple(self._weighed(faults))
        findings = (
            *(Finding("open", fault, names) for fault in faults),
            *(finding for index in range(len(self.drives)) for finding in self._findings(index)),
            *self._alone(),
            *(Finding("open", problem) for problem in self.scene.problems),
            *(Finding("note", note) for note in (*self._unchecked_joints(), *self.scene.notes)),
        )
        loads = tuple(map(self._load, self.scene.loads))
        return replace(self.unweighed, parts=parts, loads=loads, findings=findings, advice=_ADVICE)

    def _weighed(self, faults: list[str]) -> Iterator[Part]:
        typed = typed_masses(self.scene.tree, faults)
        for holder in typed:
            if len({self.topology.owner(part_name(leaf)) for leaf in holder.leaves()} - {None}) > 1:
                faults.append(f"{quoted(holder.label)} has one typed mass, but its parts move against each other.")
        for link, leaves in self.riders.items():
            counted = [] if link in (None, GROUND) else [leaf for leaf in leaves if not self.parts[leaf].excluded]
            yield from weigh(counted, typed)
            yield from (self.parts[leaf] for leaf in leaves if not counted or self.parts[leaf].excluded)

    def _load(self, placed: PlacedLoad) -> AppliedLoad:
        """A direction in the assembly is fixed in the container of part and gearbox, which may itself be carried."""
        load, index = placed.load, self.topology.indices[placed.load.drive]
        if load.turns_with == WORLD and len(carriers := self.topology.carriers(index)) > 1:
            shared = [at for at in self.gearboxes[index].lineage[:-1] if at in placed.part.lineage]
            if shared and self.topology.owner(shared[-1].key) in carriers[1:]:
                return replace(load, turns_with=shared[-1].key)
        return load

    def _findings(self, index: int) -> Iterator[Finding]:
        drive, topology = self.drives[index], self.topology
        own, carriers = (drive.name,), tuple(self.drives[other].name for other in topology.carriers(index)[1:])
        for fault in self._joint_faults(index):
            yield Finding("open", fault, own)
            yield from [Finding("open", f"On {quoted(drive.label)}: {fault}", carriers)] if carriers else []
        coupled = (*own, *(self.drives[other].name for other in topology.coupled(index)))
        yield from (Finding("open", fault, coupled) for fault in self._left_behind(index))
        if self.riders[index] and (adrift := [quoted(leaf.label) for leaf in self._adrift(index)]):
            fault = f"No joint says where these parts ride: {few(adrift)}. Joint, ground, list or exclude them."
            yield Finding("open", fault, own)

    def _joint_faults(self, index: int) -> Iterator[str]:
        gearbox = self.gearboxes[index]
        for joint in () if self.riders[index] else self.structure.joints:
            on_face = math.dist(gearbox.matrix[:3, 3], joint.frames[0][:3, 3]) < 0.01
            if on_face and all(pick.instance is not gearbox for pick in joint.picks):  # it may hold a datum
                yield (
                    f"The joint {quoted(joint.label)} lies on the output face but does not hold the gearbox, so "
                    "nothing rides on it. Joint to the face itself, or list the parts as carried."
                )
        if index in self.topology.flipped:  # FreeCAD grounds the first part inserted, which may be the one that turns
            side = "flange" if self.topology.housing_turns(index) else "housing"
            yield f"The joints hold the {side} still, and FixedMember says otherwise. Make the two agree."

    def _left_behind(self, index: int) -> Iterator[str]:
        """The solver leaves a revolute joint as it is, and turns a fixed one over if OutputAngle takes a large step."""
        gearbox, drive = self.gearboxes[index], self.drives[index]
        if (drive.plan.profile or drive.plan.range_deg) and round(math.degrees(drive.drawn_angle), 9) % 360:
            for joint in (joint for joint in self.structure.joints if joint.is_twisted):
                if any(at is gearbox and side_of(gearbox.source, sub) == "output" for at, sub in joint.picks):
                    yield (
                        f"The joint {quoted(joint.label)} has not followed the OutputAngle of {quoted(drive.label)}, "
                        "from which ranges and moves count. Set it to 0, or turn it in steps of less than 90 deg."
                    )

    def _adrift(self, index: int) -> list[Instance]:
        """Return what nothing ties down in the gearbox's jointed assembly: parts, and other machines' gearboxes."""
        own = assembly_of(self.gearboxes[index])
        if not own or all(assembly_of(joint.picks[0].instance) is not own for joint in self.structure.joints):
            return []
        root = self.topology.carriers(index)[-1]
        gearboxes = [self.gearboxes[other] for other in self.topology.floating if other != root]
        return [at for at in (*self.loose, *gearboxes) if at not in self.structure.excluded and assembly_of(at) is own]

    def _alone(self) -> Iterator[Finding]:
        """What is kept outside only to be linked to is no part of the machine."""
        if alone := [leaf.label for leaf in self.loose if len(self.scene.tree.showing(leaf.object)) == 1]:
            yield Finding("mass left out", f"parts that are neither jointed nor listed: {few(alone)}")

    def _unchecked_joints(self) -> Iterator[str]:
        if names := dict.fromkeys(quoted(joint.label) for joint in self.structure.joints if not joint.is_checked):
            yield f"Whether these joints are satisfied is not checked: {few(names)}."
