"""Tells the Assembly workbench's joints from other objects."""

from cyclo_cad_freecad.document.stored import DocumentObject

_JOINT_PROPERTIES = {
    "JointType": "App::PropertyEnumeration",
    **dict.fromkeys(("Reference1", "Reference2"), "App::PropertyXLinkSub"),
    **dict.fromkeys(("Placement1", "Placement2"), "App::PropertyPlacement"),
}


def is_joint(obj: DocumentObject) -> bool:
    """Whether it is one of the Assembly workbench's. Other add-ons' objects have a JointType too."""
    if obj.TypeId != "App::FeaturePython" or not _JOINT_PROPERTIES.keys() <= set(obj.PropertiesList):
        return False
    return all(obj.getTypeIdOfProperty(name).startswith(kind) for name, kind in _JOINT_PROPERTIES.items())


def is_active(joint: DocumentObject) -> bool:
    return not getattr(joint, "Suppressed", False)
