"""What FreeCAD's own joints do not store: how a hinge or a slide moves, and what a stage loses and pulls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import (
    MECHANISMS_FORMAT,
    Document,
    DocumentObject,
    Property,
    Stored,
    is_being_edited,
    kind_of,
)
from cyclo_cad_freecad.objects.load import set_reference
from cyclo_cad_freecad.objects.motion import MOVE_COLUMNS, MOVES, SIMULATION, SWEEPS, MoveRow
from cyclo_cad_freecad.objects.rows import Rows

RIGHT_HANDED, LEFT_HANDED = HANDS = ["Right", "Left"]

_CHOICE = "App::PropertyEnumeration"
_FLOAT = "App::PropertyFloat"
_DISTANCE = "App::PropertyDistance"
_FORCE = "App::PropertyForce"
_JOINT = Property("App::PropertyLinkHidden", "Joint", "Joint", "The assembly's joint that this is about")

SLIDE_MOVES = Rows(
    "Move",
    "Cycle",
    {
        "Name": MOVE_COLUMNS["Name"],
        "Distance": (_DISTANCE, "How far the joint's second part slides against its first, with its sign"),
        **{column: MOVE_COLUMNS[column] for column in ("Time", "Dwell", "Ramp", "Profile")},
        "ProcessForce": (_FORCE, "Resists the move"),
        "HoldingForce": (_FORCE, "Acts in the dwell, in the worse direction"),
    },
    MOVES.choices,
)


class JointSettings(Stored):
    FORMAT = MECHANISMS_FORMAT
    JOINT_TYPES: ClassVar[tuple[str, ...]]


class JointMotion(JointSettings):
    """A hinge and a slide differ only in units, and so in the names of these."""

    ROWS: ClassVar[Rows]
    START: ClassVar[str]
    FRICTION: ClassVar[str]
    ENDS: ClassVar[tuple[str, str]]


def _moving(position: str, load: str, start: str, friction: str, ends: tuple[str, str]) -> tuple[Property, ...]:
    return (
        _JOINT,
        Property("App::PropertyBool", "StartsAsDrawn", "Cycle", "The first move starts where the parts are", True),
        Property(position, start, "Cycle", "Or else here, counted as the joint's limits are"),
        Property(load, friction, "Cycle", "Resists whenever the joint moves"),
        SIMULATION,
        Property(_CHOICE, "Sweep", "Range", "Automatic: the joint's limits, or where the moves go", SWEEPS),
        Property(position, ends[0], "Range", "One end of the range, counted as the joint's limits are"),
        Property(position, ends[1], "Range", "Its other end"),
        Property("App::PropertyTime", "StopTime", "Emergency stop", "If no gearbox drives it. 0: not given"),
    )


class Hinge(JointMotion):
    KIND = "Hinge"
    JOINT_TYPES = ("Revolute", "Cylindrical", "Ball")  # all can be bearings; only the first has a position
    ROWS, START, FRICTION, ENDS = MOVES, "StartAngleDeg", "FrictionTorque", ("RangeFromDeg", "RangeToDeg")
    PROPERTIES = (
        *_moving(_FLOAT, "App::PropertyMoment", START, FRICTION, ENDS),
        Property("App::PropertyBool", "TakesThrust", "Joint", "On a gearbox's axis, it takes all the axial force"),
    )


class Slide(JointMotion):
    KIND = "Slide"
    JOINT_TYPES = ("Slider",)
    ROWS, START, FRICTION, ENDS = SLIDE_MOVES, "StartPosition", "FrictionForce", ("RangeFrom", "RangeTo")
    PROPERTIES = _moving(_DISTANCE, _FORCE, START, FRICTION, ENDS)


class Stage(JointSettings):
    KIND = "Stage"
    JOINT_TYPES = ("Gears", "Belt", "RackPinion", "Screw")
    PROPERTIES = (
        _JOINT,
        Property(_FLOAT, "EfficiencyPercent", "Stage", "It only ever raises a load. 0: not given"),
        Property(_FORCE, "Pretension", "Stage", "Of a belt: the pull in each strand at rest. 0: not given"),
        Property(_FLOAT, "PressureAngleDeg", "Stage", "Of teeth, in the normal section. 0: the usual one"),
        Property(_FLOAT, "HelixAngleDeg", "Stage", "0: straight teeth"),
        Property(_CHOICE, "Hand", "Stage", "Of the helix on the joint's first wheel, or on a rack's pinion", HANDS),
        Property("App::PropertyLinkSubHidden", "Teeth", "Stage", "In the middle of the width of the teeth or belt"),
        Property("App::PropertyBool", "HasTeeth", "Stage", "Teeth has been picked, so it is missed if it is empty"),
    )

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name == "Teeth" and obj.Teeth and is_being_edited(obj):
            obj.HasTeeth = True


CLASSES: dict[str, type[JointSettings]] = {kind.KIND: kind for kind in (Hinge, Slide, Stage)}
MOTIONS: dict[str, type[JointMotion]] = {kind.KIND: kind for kind in (Hinge, Slide)}


def class_for(joint: DocumentObject) -> type[JointSettings] | None:
    joint_type = joint.JointType if is_joint(joint) else ""
    return next((kind for kind in CLASSES.values() if joint_type in kind.JOINT_TYPES), None)


def add_joint_motion(joint: DocumentObject, moves: Sequence[MoveRow] = (), **properties: Any) -> DocumentObject:
    """Figures are in deg, Nm and s. A slide's are in mm and N, also those of its `MoveRow`s."""
    if (kind := class_for(joint)) is None or not issubclass(kind, JointMotion):
        raise InputError(f"{quoted(joint.Label)} is no revolute or slider joint.")
    obj = _added(kind, joint, "motion", {"StartsAsDrawn": kind.START not in properties} | properties)
    kind.ROWS.store(obj, moves)
    return obj


def add_stage(joint: DocumentObject, teeth: Reference | None = None, **properties: Any) -> DocumentObject:
    """Figures are in per cent, N and deg."""
    if class_for(joint) is not Stage:
        raise InputError(f"{quoted(joint.Label)} is no gears, belt, rack and pinion, or screw joint.")
    obj = _added(Stage, joint, "stage", properties)
    if teeth:
        set_reference(obj, "Teeth", teeth)
    return obj


def all_joint_settings(document: Document) -> list[DocumentObject]:
    return [obj for obj in document.findObjects("App::FeaturePython") if kind_of(obj) in CLASSES]


def settings_for(joint: DocumentObject) -> DocumentObject | None:
    return next((obj for obj in all_joint_settings(joint.Document) if obj.Joint is joint), None)


def _added(kind: type[JointSettings], joint: DocumentObject, noun: str, properties: dict[str, Any]) -> DocumentObject:
    obj = kind.create(joint.Document, f"Cyclo{kind.KIND}")
    obj.Label, obj.Joint = f"{joint.Label} {noun}", joint
    for name, value in properties.items():
        if isinstance(value, bool | str):
            setattr(obj, name, value)
        else:
            quantities.write(obj, name, value)
    return obj
