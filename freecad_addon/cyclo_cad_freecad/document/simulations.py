"""Tells the Assembly workbench's simulations from other objects. Without a window they load without their class."""

from cyclo_cad_freecad.document.stored import DocumentObject, has_property


def is_simulation(obj: DocumentObject) -> bool:
    if obj.TypeId != "App::FeaturePython":
        return False
    return all(has_property(obj, name, "App::PropertyTime") for name in ("aTimeStart", "bTimeEnd"))


def is_joint_motion(obj: DocumentObject) -> bool:
    """Whether it is a simulation's formula for one joint."""
    return (
        obj.TypeId == "App::FeaturePython"
        and has_property(obj, "Formula", "App::PropertyString")
        and has_property(obj, "MotionType", "App::PropertyEnumeration")
        and has_property(obj, "Joint", "App::PropertyXLinkSubHidden", "App::PropertyXLinkSub")
    )


def motions_in(simulation: DocumentObject) -> list[DocumentObject]:
    return list(filter(is_joint_motion, getattr(simulation, "Group", ())))


def joint_of(motion: DocumentObject) -> DocumentObject | None:
    return motion.Joint[0] if isinstance(motion.Joint, tuple) else motion.Joint
