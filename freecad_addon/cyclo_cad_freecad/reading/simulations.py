"""Reads the Assembly's simulations. Their formulas are worked out by us, as the solver would move the parts."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cyclo_cad.cases.recording import Formula
from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Drive, Finding, Machine
from cyclo_cad.machine.rehearsals import Rehearsals
from cyclo_cad.machine.simulated_axes import Axis
from cyclo_cad.machine.simulations import JointMotion, Simulated, Simulation
from cyclo_cad.machine.topology import Topology
from cyclo_cad_freecad.document.joints import is_active
from cyclo_cad_freecad.document.simulations import is_simulation, joint_of, motions_in
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.motion import AUTOMATIC, USE
from cyclo_cad_freecad.reading.imported import side_at
from cyclo_cad_freecad.reading.joint_settings import simulation_choice
from cyclo_cad_freecad.reading.joints import PlacedJoint
from cyclo_cad_freecad.reading.structure import Structure


class Simulations:
    """`drives` and `joints` have the plans that simulations give them, and `findings` what must be said."""

    def __init__(self, structure: Structure, topology: Topology) -> None:
        self.findings: list[Finding] = []
        self.drives, self.joints = tuple(structure.drives), tuple(structure.stated)
        self._simulated = simulated = _simulated(structure, topology, self.findings)
        if simulated:
            self.drives = tuple(map(simulated.applied_to, self.drives))
            self.joints = tuple(map(simulated.applied_to, self.joints))
            self.findings = [*simulated.findings, *self.findings]

    def rehearsals(self, machine: Machine) -> list[Finding]:
        """Return what the finished machine would do in the simulations that are not its motion."""
        return list(Rehearsals(self._simulated, machine).findings()) if self._simulated else []


def _simulated(structure: Structure, topology: Topology, idle: list[Finding]) -> Simulated | None:
    tree = structure.scene.tree
    objects = (obj for document in tree.documents for obj in document.findObjects("App::FeaturePython"))
    simulations = [
        Simulation(obj.Label, tuple(_motions(structure, obj, idle)))
        for obj in filter(is_simulation, objects)
        if (assembly := _assembly_of(obj)) is None or tree.showing(assembly)
    ]
    said: dict[Axis, str] = {
        structure.drives[index]: getattr(obj, "Simulation", AUTOMATIC) for index, obj in structure.motions.items()
    }
    for placed, joint in zip(structure.joints, structure.stated, strict=True):
        said[joint] = simulation_choice(tree, placed)
    choices = {axis: choice == USE for axis, choice in said.items() if choice != AUTOMATIC}
    return Simulated(topology, simulations, choices) if simulations or any(choices.values()) else None


def _assembly_of(simulation: DocumentObject) -> DocumentObject | None:
    holders = (holder for parent in simulation.InList for holder in (parent, *parent.InList))
    return next((holder for holder in holders if holder.isDerivedFrom("Assembly::AssemblyObject")), None)


def _motions(structure: Structure, simulation: DocumentObject, idle: list[Finding]) -> Iterator[JointMotion]:
    for motion in motions_in(simulation):
        obj, slides = joint_of(motion), motion.MotionType == "Linear"
        joints = zip(structure.joints, structure.stated, strict=True)
        pairs = [(placed, joint) for placed, joint in joints if obj in (placed.object, *placed.copies)]
        if not (pairs and motion.Formula):
            lack = "it has no hinge or slide" if obj is None or is_active(obj) else "its joint is suppressed"
            text = f"{quoted(motion.Label)} of the simulation {quoted(simulation.Label)} moves nothing"
            idle.append(Finding("warning", f"{text}: {'it has no formula' if pairs else lack}."))
            continue
        formula = Formula(motion.Formula, simulation.aTimeStart.Value, simulation.bTimeEnd.Value)
        for placed, joint in pairs:
            drawn = placed.travel_mm if slides else math.radians(placed.angle_deg)
            yield JointMotion(joint, slides, formula, drawn, _input_held(structure, placed))


def _input_held(structure: Structure, placed: PlacedJoint) -> Drive | None:
    picks = (pick for pick in placed.picks if pick.instance in structure.indices and pick.element)
    return next((structure.drives[structure.indices[at.instance]] for at in picks if side_at(at) == "input"), None)
