"""The Assembly joints of a document, wherever they appear, and whether the parts really are where they demand."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import Part

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import HELD
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import each
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.anchors import datum_of
from cyclo_cad_freecad.document.instances import Instance, Pick, Tree, as_array
from cyclo_cad_freecad.document.joints import is_active, is_ground, is_joint
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.fittings import is_fitting

_GAP_MM = 0.01
_SAME_POINT_MM = 1e-7  # as FreeCAD has it
_TILT_DEG = 0.01


@dataclass(frozen=True, eq=False)
class PlacedJoint:
    object: DocumentObject
    kind: str  # the machine's name for it; a distance between two points is "points"
    picks: tuple[Pick, Pick]
    frames: tuple[Array, Array]  # global, in millimetres
    name: str  # in the machine. A joint of a sub-assembly has one for each place where that appears
    copies: tuple[DocumentObject, ...] = ()  # of it in a flexible sub-assembly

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
    def travel_mm(self) -> float:
        """How far its second side is along the Z axis of its first. FreeCAD's limits and motions count so."""
        return float((self.frames[1][:3, 3] - self.frames[0][:3, 3]) @ self.frames[0][:3, 2])

    @property
    def angle_deg(self) -> float:
        """How far its second side is turned. Of those that are whole turns apart, it is the nearest to its limits."""
        x, y, _ = self.frames[0][:3, :3].T @ self.frames[1][:3, 0]
        middle = sum(self.limits("Angle") or ()) / 2
        return middle + math.remainder(math.degrees(math.atan2(y, x)) - middle, 360)

    @property
    def position(self) -> float:
        """In metres for a slider, and else in radians."""
        return round(self.travel_mm / 1000 if self.kind == "slider" else math.radians(self.angle_deg), 12) + 0.0

    def limits(self, name: str) -> tuple[float, float] | None:
        """`name` is "Angle" or "Length". One limit alone leaves the joint free to go on the other way."""
        kinds, ends = ("revolute" if name == "Angle" else "slider", "cylindrical"), ("Min", "Max")
        if self.kind not in kinds or not all(getattr(self.object, f"Enable{name}{end}", False) for end in ends):
            return None
        low, high = sorted(getattr(self.object, f"{name}{end}").Value for end in ends)
        return low, high

    @property
    def is_checked(self) -> bool:
        return self.kind in (*HELD, "points")

    @property
    def is_twisted(self) -> bool:
        return bool(self.frames[0][:3, 0] @ self.frames[1][:3, 0] < math.cos(math.radians(_TILT_DEG)))

    def is_copy_of(self, other: PlacedJoint) -> bool:
        if other is self or is_copy(other.object) or not is_copy(self.object):
            return False
        return all(np.allclose(*pair, atol=1e-6) for pair in zip(self.frames, other.frames, strict=True))

    def fault(self) -> str | None:
        relative = np.linalg.inv(self.frames[0]) @ self.frames[1]
        gap, tilt = self._gap_mm(relative[:3, 3]), self._tilt_deg(relative[:3, :3])
        sizes = (gap, _GAP_MM, "mm"), (tilt, _TILT_DEG, "deg")
        errors = [f"{format_number(size)} {unit}" for size, most, unit in sizes if size > most]
        if not errors:
            return None
        text = f"The joint {quoted(self.label)} is not satisfied: its two sides are {' and '.join(errors)} apart."
        return explained(text, Cause.BROKEN_JOINT, self.name)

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
        return max(between_z if "X" in self.held else 0.0, between_x if "Z" in self.held else 0.0)


def read_joints(tree: Tree, faults: list[str], active: bool = True) -> list[PlacedJoint]:
    """A flexible sub-assembly holds a copy of each of its source's joints. The two are one, and it is the source's."""
    alike: dict[object, list[PlacedJoint]] = defaultdict(list)
    for placed in _every_joint(tree, faults, active):
        alike[placed.kind, *(pick.instance for pick in placed.picks)].append(placed)
    found = []
    for joints in alike.values():
        copies = [at for at in joints if any(map(at.is_copy_of, joints))]
        for placed in (at for at in joints if at not in copies):
            found.append(replace(placed, copies=tuple(at.object for at in copies if at.is_copy_of(placed))))
    return found


def _every_joint(tree: Tree, faults: list[str], active: bool) -> Iterator[PlacedJoint]:
    joints = (obj for document in tree.documents for obj in document.Objects if is_joint(obj))
    for obj in each([obj for obj in joints if is_active(obj) == active]):
        sides = (obj.Reference1, obj.Reference2)
        if not all(side and side[0] is not None for side in sides):
            continue  # the scene reports it
        try:
            places = tree.locate(*((target, subs[0] if subs else "") for target, subs in sides))
        except InputError as error:
            faults.append(
                explained(
                    f"The joint {quoted(obj.Label)} cannot be followed: {error}.", Cause.BROKEN_JOINT, obj.FullName
                )
            )
            continue
        file = "" if obj.Document is tree.document else f"{obj.Document.Name}#"
        for scope, (first, second) in places:
            frames = _frame(first, obj.Placement1), _frame(second, obj.Placement2)
            yield PlacedJoint(obj, _kind(obj, first, second), (first, second), frames, f"{scope.key}{file}{obj.Name}")


def read_grounds(tree: Tree) -> Iterator[tuple[Instance, Instance]]:
    """Yield each grounded part with the assembly that holds it still."""
    for obj in (obj for document in tree.documents for obj in document.findObjects("App::FeaturePython")):
        # A motor and screws follow their gearbox. FreeCAD 26.3 grounds them by itself, as their placement is locked.
        if is_ground(obj) and is_active(obj) and obj.ObjectToGround and not is_fitting(obj.ObjectToGround):
            for instance in tree.showing(obj.ObjectToGround):
                holder, assembly = instance.parent, obj.getParentGeoFeatureGroup()
                while holder and assembly not in holder.aliases and _is_sub_assembly(holder):
                    holder = holder.parent  # of a flexible sub-assembly, FreeCAD grounds a part
                if holder and assembly in holder.aliases:
                    yield instance, holder


def _is_sub_assembly(holder: Instance) -> bool:
    return bool(holder.parent and holder.object.isDerivedFrom("Assembly::AssemblyLink"))


def is_copy(obj: DocumentObject) -> bool:
    """Whether a flexible sub-assembly holds it in place of a joint of its source."""
    groups = (group for group in obj.InList if group.isDerivedFrom("Assembly::JointGroup"))
    return any(holder.isDerivedFrom("Assembly::AssemblyLink") for group in groups for holder in group.InList)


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
    if not all(isinstance(shape, Part.Vertex) for shape in shapes):
        return "distance"
    return "points" if abs(obj.Distance.Value) > _SAME_POINT_MM else "ball"
