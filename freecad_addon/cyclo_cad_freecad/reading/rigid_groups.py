"""The Rigid Groups of later FreeCADs, which tie whole components together without a joint."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.instances import Instance, Tree, as_array
from cyclo_cad_freecad.document.joints import is_active, is_rigid_group
from cyclo_cad_freecad.document.stored import DocumentObject

_GAP_MM = 0.01
_TURN = 2e-4  # 0.01 deg, as for a joint


@dataclass(frozen=True, eq=False)
class RigidGroup:
    object: DocumentObject
    members: tuple[Instance, ...]

    def faults(self, moves_within: Callable[[Instance], bool]) -> Iterator[str]:
        """A group holds components as a whole, so it does not say which side of one that moves within itself."""
        name = f"The rigid group {quoted(self.object.Label)}"
        for member in filter(moves_within, self.members):
            yield (
                f"{name} does not say which side of {quoted(member.label)} it holds. Take that out of the group, and "
                "give it a fixed joint to one of the others."
            )
        if moved := next(self._out_of_place(), None):
            yield (
                f"{name} is not satisfied: {quoted(moved.label)} is not where the group holds it beside "
                f"{quoted(self.members[0].label)}. Put it back, or make the group again."
            )

    def _out_of_place(self) -> Iterator[Instance]:
        """FreeCAD 1.1 opens such a document, but its solver leaves the members behind."""
        stored = [as_array(at.Matrix) for at in getattr(self.object, "RigidPlacements", ())]
        if len(stored) != len(self.members):
            return
        placed = [as_array(at.object.Placement.Matrix) for at in self.members]
        for member, due, now in zip(self.members, stored, placed, strict=True):
            error = np.abs(np.linalg.inv(placed[0]) @ now - due)
            if error[:3, 3].max() > _GAP_MM or error[:3, :3].max() > _TURN:
                yield member


def read_rigid_groups(tree: Tree, faults: list[str]) -> Iterator[RigidGroup]:
    """Yield each once for every place where its assembly appears."""
    for obj in (obj for document in tree.documents for obj in document.findObjects("App::FeaturePython")):
        if is_rigid_group(obj) and is_active(obj) and len(obj.ObjectsToRigidGroup) > 1:
            try:
                places = tree.locate(*((member, "") for member in obj.ObjectsToRigidGroup))
            except InputError as error:
                faults.append(f"The rigid group {quoted(obj.Label)} cannot be followed: {error}.")
                continue
            yield from (RigidGroup(obj, tuple(pick.instance for pick in place.picks)) for place in places)
