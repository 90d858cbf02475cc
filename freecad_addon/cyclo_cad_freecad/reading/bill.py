"""The user's own parts as lines of a bill. Unlike a verdict, this weighs what stands still too."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bill import Line, OwnParts, bill_of
from cyclo_cad.machine.findings import few
from cyclo_cad.progress import each
from cyclo_cad.spreadsheet import Cell
from cyclo_cad_freecad.document.imported import users_own
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import DocumentObject, has_property, kind_of
from cyclo_cad_freecad.objects.motor import own_part
from cyclo_cad_freecad.reading.evaluation import Evaluation
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.motors import Motors, motors_for
from cyclo_cad_freecad.reading.stock import is_assembly
from cyclo_cad_freecad.reading.structure import Structure
from cyclo_cad_freecad.reading.weights import Weight, kilograms


def bill_rows(evaluation: Evaluation) -> list[Sequence[Cell]]:
    """`evaluation` must still hold for its document."""
    reader = _Reader(evaluation)
    lines = sorted(reader.lines(), key=lambda line: line.description.casefold())
    return bill_of(evaluation, OwnParts(lines, dict(reader.gearboxes_kg()), dict(reader.motors_kg())))


class _Reader:
    def __init__(self, evaluation: Evaluation) -> None:
        self.document, self.structure = evaluation.scene.document, Structure(evaluation.scene)
        construction, stock = {part.name for part in evaluation.machine.construction}, self.structure.stock
        self.drives = {verified.instance: verified.drive for verified in evaluation.gearboxes}
        self.parts = dict.fromkeys(at for at in stock.parts if at.key not in construction and not _is_ours(at))
        self.motors = dict(self._motor_parts())
        self.masses = Masses(self.structure.typed, self.parts, stock.doubtful)

    def lines(self) -> Iterator[Line]:
        in_motors = {leaf for leaves in self.motors.values() for leaf in leaves}
        for leaf in each([at for at in self.parts if at not in in_motors], "Weighing the parts for the bill"):
            if not self.masses.is_shared(leaf) and (weight := self.masses.weight(leaf)):
                yield self._line(leaf, weight)

    def gearboxes_kg(self) -> Iterator[tuple[str, float]]:
        for gearbox, drive in self.drives.items():
            if (claim := self.structure.typed.claim_on(gearbox)) and claim.holders == (gearbox,):
                yield drive.name, claim.typed.mass_kg

    def motors_kg(self) -> Iterator[tuple[str, float]]:
        for name, leaves in self.motors.items():
            weights = list(filter(None, map(self.masses.weight, leaves)))
            if not any(map(_unknown, weights)):
                yield name, sum(kilograms(weight.body) for weight in weights)

    def _motor_parts(self) -> Iterator[tuple[str, list[Instance]]]:
        """Yield the shapes of the user's that stand for each drive's motor."""
        motors = Motors(self.structure.scene.tree)
        for gearbox, drive in self.drives.items():
            for reference in filter(None, map(own_part, motors_for(gearbox)[:1])):
                if part := motors.part_at(gearbox, reference):
                    # A mass that is typed for more than the motor keeps its own line.
                    claims = {None, *motors.claims_on(part)}
                    leaves = (leaf for leaf in part.leaves() if leaf in self.parts)
                    yield drive.name, [leaf for leaf in leaves if motors.typed.claim_on(leaf) in claims]

    def _line(self, leaf: Instance, weight: Weight) -> Line:
        claim = self.structure.typed.claim_on(leaf)
        leaves = self.masses.shares[claim] if claim else [leaf]
        remarks = [_unknown(weight), *self._doubts(leaves)]
        if claim and len({at.source for at in leaves}) > 1:
            wholes, quantity = [holder.source for holder in claim.holders], 1
            remarks.append(f"One mass is typed for all of {few(quoted(at.source.Label) for at in leaves)}.")
        else:
            wholes, quantity = [self._whole(leaf).source], len(leaves)
        if claim and (ours := [at for holder in claim.holders for at in holder.leaves() if kind_of(at.source)]):
            remarks.append(f"The typed mass also covers {few(quoted(at.source.Label) for at in ours)}.")
        mass_kg = weight.body.mass_kg / quantity if weight.body and not weight.doubt else None
        name = ", ".join(map(self._name, wholes))
        number = _part_number(wholes[0]) or _part_number(leaf.source) if len(wholes) == 1 else ""
        return Line(name, quantity, number, mass_kg, remarks=tuple(remarks), identity=tuple(wholes))

    def _doubts(self, leaves: list[Instance]) -> Iterator[str]:
        if all(leaf in self.structure.excluded for leaf in leaves):
            yield "It is excluded from the check."
        if cause := self.structure.stock.doubtful.get(leaves[0]):
            yield f"It {cause}."

    def _whole(self, leaf: Instance) -> Instance:
        """A Part container around a single body is what bears the part's name and number."""
        at = leaf
        while (around := at.parent) and around.parent and around.source.TypeId == "App::Part":
            others = (other for other in around.leaves() if other is not leaf)
            if is_assembly(around) or any(other in self.parts or kind_of(other.source) for other in others):
                break
            at = around
        return at

    def _name(self, obj: DocumentObject) -> str:
        """Many a file has a "Body"."""
        is_clear = obj.Document is self.document or obj.Label.casefold() == obj.Document.Label.casefold()
        return str(obj.Label) if is_clear else f"{obj.Label} ({obj.Document.Label})"


def _is_ours(leaf: Instance) -> bool:
    """Whether it has its line from the gearbox that it is, or belongs to. A link to a motor alone has not."""
    kind = kind_of(leaf.source)
    return kind == "Gearbox" or bool(kind and users_own(leaf.aliases) is leaf.source)


def _unknown(weight: Weight) -> str:
    if weight.body is None or weight.most is None:
        return f"The mass is not known: it has {weight.origin}."
    if weight.doubt:
        between = f"{kilograms(weight.least):.3g} to {weight.most.mass_kg:.3g} kg"
        return f"The mass is in doubt ({between}): it {weight.doubt}."
    return ""


def _part_number(obj: DocumentObject) -> str:
    stated = (getattr(obj, name) for name in ("PartNumber", "Id") if has_property(obj, name, "App::PropertyString"))
    return next(filter(None, stated), "")
