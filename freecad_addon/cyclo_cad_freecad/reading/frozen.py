"""Names the loads and sizes that follow an axis's angle by an expression, and so hold only as drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Finding
from cyclo_cad.mechanics.linkage.layout import ancestry
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.reading.expressions import Dependencies, Variable
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.places import Places

_POSITIONS = ("Placement", "LinkPlacement")
_TABLES = ("App::VarSet", "Spreadsheet::Sheet")  # what uses their figures is named
# It is their job to follow the pose.
_ANGLES = ("OutputAngle", "StartAngleDeg", "RangeFromDeg", "RangeToDeg", "StartPosition", "RangeFrom", "RangeTo")


class Followers:
    """`gearboxes` are in the order of the machine's drives."""

    def __init__(self, tree: Tree, gearboxes: Sequence[Instance], places: Places) -> None:
        self.tree, self.places, self.topology, self._dependencies = tree, places, places.topology, Dependencies()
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
        """Yield the shapes that an expression moves with a place."""
        for obj in self._bound:
            for name, variable in self._dependencies.bound_to(obj, lambda at: bool(self._axes(at))):
                for instance in self.tree.showing(obj) if name in _POSITIONS else ():
                    yield from ((leaf, index) for leaf in instance.leaves() for index in self._axes(variable))

    def findings(self, felt_by: Mapping[DocumentObject, set[int]]) -> Iterator[Finding]:
        """`felt_by` has the drives on which each load, motion, joint, typed mass and part counts."""
        for obj in self._bound:
            for name, variable in self._dependencies.bound_to(obj, self._changes):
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
        places = (self.places.of(part_name(at)) for at in self.tree.showing(obj))
        return {carrier for place in places if place is not None for carrier in self.places.carriers(place)}

    def _changes(self, variable: Variable) -> bool:
        """Also what something else drives changes its place."""
        if any(map(self._turns, self.places.feeling(self._axes(variable)))):
            return True
        skeleton, shown = self.topology.skeleton, self.tree.showing(variable[0]) if variable[1] in _POSITIONS else ()
        links = {link for at in shown for link in ancestry(skeleton.members, skeleton.link_of(part_name(at)))}
        return any(at.link in links and at.joint.plan and not at.joint.plan.held for at in self.topology.gearing.stated)

    def _turns(self, index: int) -> bool:
        plan = self.topology.planned(index).plan
        return bool(plan.profile) or not plan.held
