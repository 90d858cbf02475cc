"""Adds to a joint or a stage what the user has stored for it, and names the settings that no joint uses."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from cyclo_cad.cases.input_stage import STEEPEST_DEG
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Coupling, Joint, Plan
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.joints import is_active
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.objects.joint_settings import (
    CLASSES,
    LEFT_HANDED,
    MOTIONS,
    Slide,
    all_joint_settings,
    class_for,
)
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import AS_DRAWN, AUTOMATIC, RANGE
from cyclo_cad_freecad.reading.joints import PlacedJoint, is_copy, read_joints
from cyclo_cad_freecad.reading.motions import error_in, fraction, read_moves, size_of, timed_stop

_ONLY_OF = {
    "pretension_n": ("pretension", ("belt",)),
    "pressure_angle": ("pressure angle", ("gear", "rack")),
    "helix_angle": ("helix angle", ("gear", "rack")),
}

_by_tree: WeakKeyDictionary[Tree, list[DocumentObject]] = WeakKeyDictionary()


def settings_of(tree: Tree, placed: PlacedJoint) -> DocumentObject | None:
    """Return the object that holds a joint's settings."""
    own = (obj for obj in _all_in(tree) if obj.Joint is placed.object)
    return next((obj for obj in own if _fits(obj) and not is_copy(obj.Joint)), None)


def original_of(tree: Tree, joint: DocumentObject) -> DocumentObject:
    """A flexible sub-assembly holds copies of its source's joints, and FreeCAD reuses them for others at will."""
    return next((placed.object for placed in read_joints(tree, []) if joint in placed.copies), joint)


def places_of(tree: Tree, joint: DocumentObject) -> list[PlacedJoint]:
    return [placed for placed in read_joints(tree, [], is_active(joint)) if placed.object is joint]


def simulation_choice(tree: Tree, placed: PlacedJoint) -> str:
    return str(getattr(settings_of(tree, placed), "Simulation", AUTOMATIC))


def with_settings(tree: Tree, placed: PlacedJoint, joint: Joint, faults: list[str]) -> Joint:
    """Positions count as `joint.drawn` does."""
    if (obj := settings_of(tree, placed)) is None or kind_of(obj) not in MOTIONS:
        return joint
    try:
        return moving(obj, joint)
    except InputError as error:
        if str(error) not in faults:
            faults.append(explained(str(error), Cause.UNUSABLE, obj.FullName))
        return joint


def with_stage_settings(tree: Tree, placed: PlacedJoint, coupling: Coupling, faults: list[str]) -> Coupling:
    if (obj := settings_of(tree, placed)) is None or kind_of(obj) != "Stage":
        return coupling
    try:
        stated = stated_stage(obj, tree, placed)
        for field, (words, kinds) in _ONLY_OF.items():
            if field in stated and coupling.kind not in kinds:
                raise error_in(obj, f"as its parts are drawn it is a {coupling.kind} stage, which has no {words}")
        return replace(coupling, **stated)
    except InputError as error:
        if str(error) not in faults:
            faults.append(explained(str(error), Cause.UNUSABLE, obj.FullName))
        return coupling


def unused_settings(tree: Tree) -> Iterator[str]:
    """Yield a fault for each object whose figures would be lost without a word."""
    first: dict[DocumentObject, DocumentObject] = {}
    for obj in _all_in(tree):
        if cause := why_unused(obj):
            yield f"{quoted(obj.Label)} cannot be used: {cause}."
        elif first.setdefault(obj.Joint, obj) is not obj:
            yield f"{quoted(obj.Label)} cannot be used: {quoted(first[obj.Joint].Label)} is for the same joint."


def why_unused(obj: DocumentObject) -> str:
    if (joint := obj.Joint) is None:
        return "its Joint is empty, or has been deleted. Give it its joint, or delete it too"
    if not _fits(obj):
        kinds = " or ".join(CLASSES[kind_of(obj)].JOINT_TYPES)
        return f"it is for a joint of the type {kinds}, which {quoted(joint.Label)} is not"
    if is_copy(joint):
        return f"{quoted(joint.Label)} is only a copy in a linked sub-assembly. Give it the sub-assembly's own joint"
    return "" if is_active(joint) else f"the joint {quoted(joint.Label)} is suppressed. Restore that, or delete this"


def moving(obj: DocumentObject, joint: Joint) -> Joint:
    kind = MOTIONS[kind_of(obj)]
    plan = replace(joint.plan or Plan(), slides=kind is Slide, friction_nm=size_of(obj, kind.FRICTION))
    if obj.Sweep == RANGE:
        low, high = sorted(quantities.read(obj, name) for name in kind.ENDS)
        plan = replace(plan, range_deg=(low, high))
    elif obj.Sweep == AS_DRAWN:
        plan = replace(plan, range_deg=None, held=True)
    if obj.Sweep == RANGE and plan.range and not plan.slides:
        joint = replace(joint, drawn=_turned_into(joint.drawn, *plan.range))
    if moves := read_moves(obj, kind.ROWS):
        start = plan.shown(joint.drawn) if obj.StartsAsDrawn else quantities.read(obj, kind.START)
        plan = replace(plan, moves=moves, move_names=kind.ROWS.names(obj), start_deg=start)
    stop = timed_stop(obj) if quantities.read(obj, "StopTime") else None
    says_how = bool(moves or plan.range_deg or plan.held or plan.friction_nm or stop)
    if says_how and obj.Joint.JointType not in ("Revolute", "Slider"):
        raise error_in(obj, "only a revolute or a slider joint has moves, a range, friction or a stop")
    if (takes_thrust := getattr(obj, "TakesThrust", False)) and obj.Joint.JointType == "Cylindrical":
        raise error_in(obj, "a cylindrical joint slides along its axis, so it takes no thrust. Make it revolute")
    return replace(joint, plan=plan if says_how else joint.plan, stop=stop, takes_thrust=takes_thrust)


def stated_stage(obj: DocumentObject, tree: Tree, placed: PlacedJoint) -> dict[str, Any]:
    """Return the fields of a coupling that are given."""
    pretension_n = size_of(obj, "Pretension")
    pressure, helix = (_angle(obj, name) for name in ("PressureAngleDeg", "HelixAngleDeg"))
    fields = {
        "efficiency": fraction(obj, "EfficiencyPercent"),
        "pretension_n": pretension_n or None,
        "pressure_angle": pressure or None,
        "helix_angle": (-helix if obj.Hand == LEFT_HANDED else helix) or None,
        "at_m": _teeth_m(obj, tree, placed),
    }
    return {name: value for name, value in fields.items() if value is not None}


def _all_in(tree: Tree) -> list[DocumentObject]:
    if tree not in _by_tree:
        _by_tree[tree] = [obj for document in tree.documents for obj in all_joint_settings(document)]
    return _by_tree[tree]


def _turned_into(drawn: float, low: float, high: float) -> float:
    """A drawing tells an angle only up to whole turns: in a range from 170 to 200 deg, -170 is 190."""
    nearest = drawn + math.tau * round(((low + high) / 2 - drawn) / math.tau)
    return nearest if high - low < math.tau and low - 1e-9 <= nearest <= high + 1e-9 else drawn


def _fits(obj: DocumentObject) -> bool:
    return class_for(obj.Joint) is CLASSES[kind_of(obj)]


def _angle(obj: DocumentObject, name: str) -> float:
    if not 0 <= (degrees := quantities.read(obj, name)) <= STEEPEST_DEG:
        raise error_in(obj, f"{name} must be from 0 to {STEEPEST_DEG} deg")
    return math.radians(degrees)


def _teeth_m(obj: DocumentObject, tree: Tree, placed: PlacedJoint) -> Array | None:
    if (teeth := reference_of(obj, "Teeth")) is None:
        if obj.HasTeeth:
            raise error_in(obj, "what marked its Teeth has been deleted. Pick their place again")
        return None
    sides = [reference_of(obj.Joint, f"Reference{side}") for side in (1, 2)]
    try:
        for _, (pick, *held) in tree.locate(teeth, *filter(None, sides)):
            if {at.instance for at in held} == {at.instance for at in placed.picks}:
                return anchor_of(pick).point_mm / 1000
    except InputError as error:
        raise error_in(obj, f"its Teeth cannot be placed: {error}") from None
    raise error_in(obj, "its Teeth are not in the assembly that holds its joint")
