"""The Assembly joints of a document, wherever they appear, and whether the parts really are where they demand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import Part

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import HELD
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.anchors import datum_of
from cyclo_cad_freecad.document.instances import Instance, Pick, Tree, as_array
from cyclo_cad_freecad.document.joints import is_active, is_ground, is_joint
from cyclo_cad_freecad.document.stored import DocumentObject

_GAP_MM = 0.01
_TILT_DEG = 0.01


@dataclass(frozen=True, eq=False)
class PlacedJoint:
    object: DocumentObject
    kind: str  # the machine's name for it; a distance between two points is "points"
    picks: tuple[Pick, Pick]
    frames: tuple[Array, Array]  # global, in millimetres
    name: str  # in the machine. A joint of a sub-assembly has one for each place where that appears

    @property
    def label(self) -> str:
        return str(self.object.Label)

    @property
    def held(self) -> str:
        return HELD.get(self.kind, "")

    @property
    def frame(self) -> Array:
        """The frame in which it holds. An angle between two axes is held about their normal."""
        frame = self.frames[0].copy()
        if self.kind == "angle":
            frame[:3, 2] = np.cross(frame[:3, 2], self.frames[1][:3, 2])
        return frame

    @property
    def is_checked(self) -> bool:
        return self.kind in (*HELD, "points")

    @property
    def is_twisted(self) -> bool:
        return bool(self.frames[0][:3, 0] @ self.frames[1][:3, 0] < math.cos(math.radians(_TILT_DEG)))

    def fault(self) -> str | None:
        relative = np.linalg.inv(self.frames[0]) @ self.frames[1]
        gap, tilt = self._gap_mm(relative[:3, 3]), self._tilt_deg(relative[:3, :3])
        errors = [f"{format_number(gap)} mm"][: gap > _GAP_MM] + [f"{format_number(tilt)} deg"][: tilt > _TILT_DEG]
        if not errors:
            return None
        return f"The joint {quoted(self.label)} is not satisfied: its two sides are {' and '.join(errors)} apart."

    def _gap_mm(self, offset: Array) -> float:
        if self.kind == "points":
            return abs(math.hypot(*offset) - abs(self.object.Distance.Value))
        if self.kind == "planar":
            return abs(abs(float(offset[2])) - abs(self.object.Distance.Value))
        return math.hypot(*offset[[letter in self.held for letter in "xyz"]])

    def _tilt_deg(self, turn: Array) -> float:
        """The solver accepts either side turned over, and so does this."""
        between_z = math.degrees(math.atan2(math.hypot(turn[0, 2], turn[1, 2]), abs(turn[2, 2])))
        if self.kind == "angle":
            wanted = self.object.Angle.Value if self.object.JointType == "Angle" else 90
            return abs(between_z - abs(math.remainder(wanted, 180)))
        between_x = math.degrees(math.atan2(math.hypot(turn[1, 0], turn[2, 0]), abs(turn[0, 0])))
        return max(between_z * ("X" in self.held), between_x * ("Z" in self.held))


def read_joints(tree: Tree, faults: list[str], active: bool = True) -> Iterator[PlacedJoint]:
    joints = (obj for document in tree.documents for obj in document.Objects if is_joint(obj))
    for obj in each([obj for obj in joints if is_active(obj) == active]):
        sides = (obj.Reference1, obj.Reference2)
        if not all(side and side[0] is not None for side in sides):
            continue  # the scene reports it
        try:
            places = tree.locate(*((target, subs[0] if subs else "") for target, subs in sides))
        except InputError as error:
            faults.append(f"The joint {quoted(obj.Label)} cannot be followed: {error}.")
            continue
        file = "" if obj.Document is tree.document else f"{obj.Document.Name}#"
        for scope, (first, second) in places:
            frames = _frame(first, obj.Placement1), _frame(second, obj.Placement2)
            yield PlacedJoint(obj, _kind(obj, first, second), (first, second), frames, f"{scope.key}{file}{obj.Name}")


def read_grounds(tree: Tree) -> Iterator[tuple[Instance, Instance]]:
    """Yield each grounded part with the assembly that holds it still."""
    for obj in (obj for document in tree.documents for obj in document.findObjects("App::FeaturePython")):
        if is_ground(obj) and is_active(obj):
            for instance in tree.showing(obj.ObjectToGround):
                if instance.parent and obj.getParentGeoFeatureGroup() in instance.parent.aliases:
                    yield instance, instance.parent


def _frame(pick: Pick, placement: DocumentObject) -> Array:
    _, matrix = datum_of(pick)
    frame = matrix @ as_array(placement.Matrix)
    frame[:3, :3] /= np.linalg.norm(frame[:3, :3], axis=0)
    return frame


def _kind(obj: DocumentObject, *picks: Pick) -> str:
    if obj.JointType != "Distance":
        return "angle" if obj.JointType == "Perpendicular" else str(obj.JointType).lower()
    shapes = [pick.drawn.instance.source.getSubObject(pick.drawn.element) for pick in picks]
    if all(isinstance(shape, Part.Face) and isinstance(shape.Surface, Part.Plane) for shape in shapes):
        return "planar"
    return "points" if all(isinstance(shape, Part.Vertex) for shape in shapes) else "distance"
