"""Names the loads and sizes that follow an axis's angle by an expression, and so hold only as drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Finding
from cyclo_cad.machine.topology import Topology
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.reading.expressions import Dependencies, Variable
from cyclo_cad_freecad.reading.loads import part_name

_POSITIONS = ("Placement", "LinkPlacement")
_TABLES = ("App::VarSet", "Spreadsheet::Sheet")  # what uses their figures is named
_ANGLES = ("OutputAngle", "StartAngleDeg", "RangeFromDeg", "RangeToDeg")  # it is their job to follow the pose


class Followers:
    """`gearboxes` are in the order of the machine's drives."""

    def __init__(self, tree: Tree, gearboxes: Sequence[Instance], topology: Topology) -> None:
        self.tree, self.topology, self._dependencies = tree, topology, Dependencies()
        self._angles: dict[Variable, set[int]] = defaultdict(set)  # also the cell that sets an OutputAngle
        for index, gearbox in enumerate(gearboxes):
            for variable in (
                (gearbox.source, "OutputAngle"),
                *self._dependencies.behind((gearbox.source, "OutputAngle")),
            ):
                self._angles[variable].add(index)
        bound = (obj for document in tree.documents for obj in document.Objects if obj.ExpressionEngine)
        self._bound = [obj for obj in bound if obj.TypeId not in _TABLES]

    def placed(self) -> Iterator[tuple[Instance, int]]:
        """Yield the shapes that an expression moves with an axis."""
        for obj in self._bound:
            for name, variable in self._dependencies.bound_to(obj, lambda at: bool(self._axes(at))):
                for instance in self.tree.showing(obj) if name in _POSITIONS else ():
                    yield from ((leaf, index) for leaf in instance.leaves() for index in self._axes(variable))

    def findings(self, felt_by: Mapping[DocumentObject, set[int]]) -> Iterator[Finding]:
        """`felt_by` has the drives on which each load, motion, joint, typed mass and part counts."""
        for obj in self._bound:
            for name, variable in self._dependencies.bound_to(obj, lambda at: any(map(self._turns, self._axes(at)))):
                if name in _ANGLES or (name in _POSITIONS and self.tree.showing(obj)):
                    continue
                users = (obj,) if kind_of(obj) or is_joint(obj) else (obj, *obj.InListRecursive)
                drives = self.topology.all_carriers(index for user in users for index in felt_by.get(user, ()))
                text = (
                    f"{quoted(obj.Label)}: {name} follows {variable[1]} of {quoted(variable[0].Label)}, so it changes "
                    "with the pose, and only its value as drawn is known. Give its worst value in place of the "
                    "expression, or verify with each value that may be the worst."
                )
                if drives:
                    yield Finding("open", text, self.topology.names(drives))

    def _axes(self, variable: Variable) -> set[int]:
        obj, name = variable
        if name not in _POSITIONS:
            return self._angles.get(variable, set())
        return self.topology.all_carriers(self.topology.owner(part_name(at)) for at in self.tree.showing(obj))

    def _turns(self, index: int) -> bool:
        plan = self.topology.drives[index].plan
        return bool(plan.profile) or not plan.held
