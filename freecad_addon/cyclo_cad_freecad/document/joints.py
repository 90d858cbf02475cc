"""Tells the Assembly workbench's joints from other objects. Other add-ons use the same names for their properties."""

from cyclo_cad_freecad.document.stored import DocumentObject, has_property

_JOINT_PROPERTIES = {
    "JointType": "App::PropertyEnumeration",
    **dict.fromkeys(("Reference1", "Reference2"), "App::PropertyXLinkSub"),
    **dict.fromkeys(("Placement1", "Placement2"), "App::PropertyPlacement"),
}
_SAME_FRAME = 1e-6


def is_joint(obj: DocumentObject) -> bool:
    if obj.TypeId != "App::FeaturePython":
        return False
    return all(has_property(obj, name, kind, f"{kind}Hidden") for name, kind in _JOINT_PROPERTIES.items())


def is_ground(obj: DocumentObject) -> bool:
    """Whether it holds its `ObjectToGround` still."""
    kinds = ("App::PropertyLinkGlobal", "App::PropertyLink")
    return obj.TypeId == "App::FeaturePython" and has_property(obj, "ObjectToGround", *kinds)


def is_rigid_group(obj: DocumentObject) -> bool:
    """Whether it ties its `ObjectsToRigidGroup` together. FreeCAD 1.1 cannot make one, but may open one."""
    kinds = ("App::PropertyLinkList", "App::PropertyLinkListGlobal")
    return obj.TypeId == "App::FeaturePython" and has_property(obj, "ObjectsToRigidGroup", *kinds)


def is_active(joint: DocumentObject) -> bool:
    return not (has_property(joint, "Suppressed", "App::PropertyBool") and joint.Suppressed)


def has_lost_a_side(joint: DocumentObject) -> bool:
    sides = (joint.Reference1, joint.Reference2)
    return not joint.isValid() or any(not side or side[0] is None or "?" in "".join(side[1]) for side in sides)


def is_stale(joint: DocumentObject) -> bool:
    """Whether a stored frame is no longer where its face or edge is. Solver and checks go by the stored one."""
    if has_lost_a_side(joint) or type(joint.Proxy).__module__ != "JointObject":
        return False
    for side in (1, 2):
        if not getattr(joint, f"Detach{side}"):
            try:
                due = joint.Proxy.findPlacement(joint, getattr(joint, f"Reference{side}"), side - 1)
            except Exception:  # of many types, for an element that is gone. Its recompute then names the fault
                return True
            stored = getattr(joint, f"Placement{side}")
            if max(abs(a - b) for a, b in zip(due.Matrix.A, stored.Matrix.A, strict=True)) > _SAME_FRAME:
                return True
    return False
