"""Gives the document's shapes to the search for clashes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import cache

from cyclo_cad.errors import InputError
from cyclo_cad.machine.clashes.judging import findings_of
from cyclo_cad.machine.clashes.neighbours import Neighbourhood
from cyclo_cad.machine.clashes.shapes import Shape, StatedMotor
from cyclo_cad.machine.model import FitFinding, Machine
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.instances import Instance, matrix_of
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.objects.motor import model_of, own_part
from cyclo_cad_freecad.reading.imported import imported_shapes
from cyclo_cad_freecad.reading.matter import neighbour_of
from cyclo_cad_freecad.reading.motors import Motors
from cyclo_cad_freecad.reading.stock import is_assembly
from cyclo_cad_freecad.reading.structure import Structure

_OUTER_SIZES = ("flange size", "body length", "spacing")


def clashes(structure: Structure, machine: Machine) -> Iterable[FitFinding]:
    """Only the parts that come near a gearbox are noted as consulted. `Consulted.keeps_out` answers for the others."""
    counted = {part.name for part in machine.parts if not part.excluded}
    fittings = {at: kind_of(at.source) for at in structure.fittings}
    # Our screws are known by their figures, and a gearbox by its model.
    leaves = {at for at in structure.stock.parts if at.key in counted and fittings.get(at, "Motor") == "Motor"}
    shapes = _shapes(structure, [at for at in structure.stock.parts if at in leaves])
    around = Neighbourhood(machine, shapes, dict(_motors(structure)), _imported(structure))
    found = list(findings_of(around))
    notes().geometry.update(at for leaf in leaves if leaf.key in around.near for at in (leaf, leaf.source))

    def are_clear(moved: Collection[Instance]) -> bool:
        return not (parts := [at for at in moved if at in leaves]) or around.are_clear(_shapes(structure, parts))

    notes().keeps_out.append(are_clear)
    return found


def _shapes(structure: Structure, leaves: Collection[Instance]) -> list[Shape]:
    matter, found = cache(neighbour_of), []
    for leaf in each(leaves):
        if matter(leaf.source).box is not None:
            holder = leaf.parent
            is_one_part = holder and holder.parent and not (is_assembly(holder) or holder in structure.around_gearboxes)
            matrix = leaf.matrix if leaf in notes().geometry else matrix_of(leaf.root, leaf.path)
            container = holder.key if holder and is_one_part else ""
            found.append(Shape(leaf.key, leaf.label, matter(leaf.source), matrix, container))
    return found


def _motors(structure: Structure) -> Iterator[tuple[str, StatedMotor]]:
    for fitting, gearbox in structure.fittings.items():
        if kind_of(obj := fitting.source) == "Motor":
            with suppress(InputError):  # the reading names that
                model, reference = model_of(obj), own_part(obj)
                own = Motors(structure.scene.tree).part_at(gearbox, reference) if reference else None
                names = frozenset(leaf.key for leaf in (fitting, *(own.leaves() if own else ())))
                is_assumed = not own and any(size.startswith(_OUTER_SIZES) for size in model.assumed)
                yield structure.scene.gearboxes[gearbox].housing, StatedMotor(names, model.face_z, is_assumed)


def _imported(structure: Structure) -> dict[str, list[Shape]]:
    """Return the shapes by the name of their side. One whose side is not known goes with the housing."""
    found: dict[str, list[Shape]] = {}
    for gearbox, drive in ((at, drive) for at, drive in structure.scene.gearboxes.items() if at.imported):
        found |= {drive.housing: [], drive.output: []}
        for side, (matter, matrix) in imported_shapes(gearbox):
            name = drive.output if side == "output" else drive.housing
            if matter.box is not None:
                found[name].append(Shape(name, drive.label, matter, matrix))
    return found
