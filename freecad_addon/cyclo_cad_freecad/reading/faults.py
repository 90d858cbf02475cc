"""What is wrong with the document itself, so that a gearbox or a load may not be where it seems."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.features import operands_of
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.joints import has_lost_a_side, is_active, is_joint, is_stale
from cyclo_cad_freecad.document.stored import DocumentObject, has_property, kind_of
from cyclo_cad_freecad.objects.joint_settings import CLASSES
from cyclo_cad_freecad.reading.loads import PlacedLoad
from cyclo_cad_freecad.reading.solids import is_rigid

_COPYING = ("Part::Compound", "Part::Mirroring", "Part::MultiFuse", "Part::Fuse")
_NOT_BY_LINK = ("Spring", "Load", "Marker", *CLASSES)
_ADDED = 21  # the status of a property that the object's type does not have by itself
_OUR_NAMES = re.compile(
    r"(Gearbox|Force|Torque|Mass|Motion|PartMass|Spring|Cyclo(Settings|Hinge|Slide|Stage|Marker|Payload))[0-9]*"
)


def document_faults(tree: Tree) -> Iterator[str]:
    for document in tree.documents:
        if document.Partial:
            yield f"{quoted(document.Label)} is only partly loaded, so its loads are unknown. Verify loads it."
    for obj in dict.fromkeys(instance.source for instance in tree.instances):
        if _is_dangling(obj):
            cause = f" ({_status(obj)})" if not obj.isValid() else ""
            yield explained(
                f"The link {quoted(obj.Label)} is broken{cause}, so what it holds could not be verified.",
                Cause.BROKEN_LINK,
                obj.FullName,
            )
    for instance in filter(_is_idle_link, tree.instances):
        text = (
            f"{quoted(instance.label)} is a link to {quoted(instance.source.Label)}, and a link does not make that act "
            "twice. Delete the link. For a second one, add one of its own, or link a container that holds its parts."
        )
        yield explained(text, None, instance.key)
    for obj in each([obj for document in tree.documents for obj in document.Objects]):
        if is_joint(obj) and is_active(obj) and has_lost_a_side(obj):
            yield explained(
                f"The joint {quoted(obj.Label)} has lost a reference, so parts may not be where they belong.",
                Cause.BROKEN_JOINT,
                obj.FullName,
            )
        elif is_joint(obj) and is_active(obj) and is_stale(obj):
            yield explained(
                f"The joint {quoted(obj.Label)} has not followed a change of its parts. Press Verify.",
                Cause.STALE_JOINT,
                obj.FullName,
            )
        if _is_emptied(obj):
            yield (
                f"{quoted(obj.Label)} is empty: the file was saved by a FreeCAD that could read only part of it. "
                "Go back to an earlier copy, such as the .FCBak beside it."
            )


def instance_faults(
    tree: Tree, gearboxes: Sequence[Instance], loads: Sequence[PlacedLoad]
) -> Iterator[tuple[str, str]]:
    """Yield the key of a gearbox, and a fault of it."""
    for instance in gearboxes:
        if not is_rigid(instance.matrix):
            yield instance.key, "The gearbox is scaled or mirrored, which no real one can be."
        for user in dict.fromkeys(user for at in instance.lineage for user in at.object.InList):
            if user.TypeId in _COPYING or _is_plain_array(user) or (instance.imported and _is_made_of(user, instance)):
                yield (
                    instance.key,
                    explained(
                        f"{quoted(user.Label)} copies the gearbox's shape, which cannot be verified. Use links.",
                        None,
                        user.FullName,
                    ),
                )

    positioned = [(at.key, at) for at in gearboxes] + [(load.load.drive, load.part) for load in loads]
    for failed, fault in _failures(tree):
        # A container depends on all that it holds, and is not moved by their faults.
        spoilt = {failed, *(user for user in failed.InListRecursive if not user.getSubObjects())}
        keys = {key for key, instance in positioned if any(spoilt.intersection(at.aliases) for at in instance.lineage)}
        if kind_of(failed) != "Load":  # a load's own faults are named where it is read
            keys |= {load.load.drive for load in loads if load.object in spoilt}
        for key in keys:
            yield key, fault


def failed_shapes(tree: Tree) -> Iterator[tuple[DocumentObject, str]]:
    """Yield the parts that still have the shape from before a failed recompute."""
    for failed, fault in _failures(tree):
        for obj in (failed, *failed.InListRecursive):
            if obj.isDerivedFrom("Part::Feature"):
                yield obj, fault


def _failures(tree: Tree) -> Iterator[tuple[DocumentObject, str]]:
    for obj in (obj for document in tree.documents for obj in document.Objects if not obj.isValid()):
        yield (
            obj,
            explained(f"{quoted(obj.Label)} failed to recompute ({_status(obj)}).", Cause.NOT_RECOMPUTED, obj.FullName),
        )


def _is_dangling(source: DocumentObject) -> bool:
    if source.isDerivedFrom("Assembly::AssemblyLink"):
        return True
    is_link = source.isDerivedFrom("App::Link") or source.isDerivedFrom("App::LinkElement")
    return bool(is_link and not source.LinkedObject)


def _is_idle_link(instance: Instance) -> bool:
    """A sub-assembly makes links of its own to its members, and those count."""
    if kind_of(instance.source) not in _NOT_BY_LINK or instance.children:
        return False
    holder = instance.parent if instance.parent and instance.parent.parent else None
    if holder and holder.source.isDerivedFrom("App::DocumentObjectGroup"):
        return True
    is_inserted = holder is not None and holder.object.isDerivedFrom("Assembly::AssemblyLink")
    return instance.is_link and not is_inserted


def _is_made_of(feature: DocumentObject, gearbox: Instance) -> bool:
    """FreeCAD scales or reworks an imported solid by making a new one, and hides the one that we check."""
    return any(obj is gearbox.object and role.is_replaced and role.gives_matter for obj, role in operands_of(feature))


def _is_plain_array(obj: DocumentObject) -> bool:
    """Draft's arrays come as links, which we follow, or as one shape."""
    is_array = obj.isDerivedFrom("Part::Feature") and has_property(obj, "ArrayType", "App::PropertyEnumeration")
    return is_array and not obj.getSubObjects()


def _is_emptied(obj: DocumentObject) -> bool:
    """Of an object that FreeCAD did not get to, only the name and the type are left."""
    if obj.TypeId not in ("App::FeaturePython", "Part::FeaturePython") or not _OUR_NAMES.fullmatch(obj.Name):
        return False
    return obj.Proxy is None and not any(_ADDED in obj.getPropertyStatus(name) for name in obj.PropertiesList)


def _status(obj: DocumentObject) -> str:
    return " ".join(obj.getStatusString().split()).rstrip(".")
