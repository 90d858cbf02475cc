"""From a document to a result for each gearbox in it."""

from __future__ import annotations

from dataclasses import dataclass

from cyclo_cad.machine.model import Finding, Machine
from cyclo_cad.machine.result import AxisResult, MachineResult, Solved, check_machine
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.reading import matter
from cyclo_cad_freecad.reading.assembling import machine_of
from cyclo_cad_freecad.reading.scene import Scene, read_scene
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.strays import unchecked_gearboxes

NO_GEARBOX = "The document holds no gearbox that could be verified."

# By the document's name. An edit leaves the other mechanisms of its machine as they were.
_solved: dict[str, Solved] = {}


@dataclass(frozen=True, eq=False)
class Verified(AxisResult):
    """An axis's result, with the gearbox in the document that it is for."""

    instance: Instance


@dataclass(frozen=True, eq=False)
class Evaluation(MachineResult):
    axes: tuple[Verified, ...]
    scene: Scene

    @property
    def gearboxes(self) -> tuple[Verified, ...]:
        return self.axes


def evaluate(document: Document, strict: bool = False) -> Evaluation:
    """Verify the document as it stands, trusting no stored result and changing nothing."""
    scene = read_scene(document)
    if scene.gearboxes:
        machine = machine_of(scene)
    else:
        unchecked = (finding.text for finding in unchecked_gearboxes(Stock(scene.tree), (), ()))
        problems = (*scene.problems, *unchecked, NO_GEARBOX)
        machine = Machine(scene.gravity_ms2, findings=tuple(Finding("open", at) for at in problems))
    found = check_machine(machine, strict, _solved.setdefault(document.Name, {}))
    pairs = zip(found.axes, scene.gearboxes, strict=True)
    gearboxes = tuple(Verified(axis.burden, axis.loads, axis.result, instance) for axis, instance in pairs)
    return Evaluation(machine, gearboxes, found.problems, scene, searches=found.searches)


def forget(document: Document) -> None:
    """Drop all that is kept to make its next evaluation quick."""
    _solved.pop(document.Name, None)
    matter.forget(document.Name)
