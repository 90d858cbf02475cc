"""What a change of one property means to the reading of a document."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any

import FreeCAD

from cyclo_cad_freecad.document.joints import is_ground, is_joint, is_rigid_group
from cyclo_cad_freecad.document.simulations import is_joint_motion, is_simulation
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of

# The Assembly solver writes every placement again in each recompute, with new rounding.
_SAME_MM = 1e-7
_SAME_TURN = 1e-10

_STRUCTURAL_TYPES = ("Link", "Enumeration", "Mesh", "PythonObject")


class Meaning(Enum):
    LABEL = auto()
    VISIBILITY = auto()
    GEOMETRY = auto()  # of one part or container, which may not count
    PARAMETER = auto()  # it is not read, and acts only through what a recompute makes of it
    ANYTHING = auto()


_BY_NAME = {
    "Label": Meaning.LABEL,
    **dict.fromkeys(("Visibility", "VisibilityList"), Meaning.VISIBILITY),
    **dict.fromkeys(("Shape", "Placement", "LinkPlacement", "ShapeMaterial"), Meaning.GEOMETRY),
    "ExpressionEngine": Meaning.ANYTHING,
}


def meaning_of(obj: DocumentObject, name: str) -> Meaning:
    if is_passive(obj) and name not in ("Label", "Visibility", "ExpressionEngine"):
        return Meaning.PARAMETER
    if name in _BY_NAME:
        return _BY_NAME[name]
    if kind_of(obj) or _is_of_an_assembly(obj) or obj.hasExtension("App::LinkBaseExtension"):
        return Meaning.ANYTHING
    kind = obj.getTypeIdOfProperty(name)
    is_structural = any(word in kind for word in _STRUCTURAL_TYPES) or obj.isDerivedFrom("Assembly::AssemblyLink")
    return Meaning.ANYTHING if is_structural else Meaning.PARAMETER


def _is_of_an_assembly(obj: DocumentObject) -> bool:
    return is_joint(obj) or is_ground(obj) or is_rigid_group(obj) or is_simulation(obj) or is_joint_motion(obj)


def is_passive(obj: DocumentObject) -> bool:
    """Whether it can be no part, container, joint or load: a spreadsheet, a variable set, a drawing or a note."""
    holds_others = obj.hasExtension("App::LinkBaseExtension") or obj.hasExtension("App::GroupExtension")
    return not (holds_others or obj.isDerivedFrom("App::GeoFeature") or obj.TypeId == "App::FeaturePython")


def is_same_value(before: Any, now: Any) -> bool:
    """Values of a type that is not known here may have been changed in place, so they are never the same."""
    if type(before) is not type(now):
        return False
    if isinstance(now, FreeCAD.Placement):
        turns = zip(before.Rotation.toMatrix().A, now.Rotation.toMatrix().A, strict=True)
        return before.Base.distanceToPoint(now.Base) < _SAME_MM and all(abs(a - b) < _SAME_TURN for a, b in turns)
    if isinstance(now, list | tuple):
        return len(before) == len(now) and all(map(is_same_value, before, now))
    if isinstance(now, FreeCAD.Units.Quantity):
        return bool(before.Value == now.Value and before.Unit == now.Unit)
    if isinstance(now, FreeCAD.Vector):
        return tuple(before) == tuple(now)
    return (now is None or isinstance(now, str | int | float | FreeCAD.DocumentObject)) and bool(before == now)
