"""Finds the gearbox objects that have no shape of their own, and stand for an imported solid or group."""

from __future__ import annotations

from collections.abc import Sequence

from cyclo_cad_freecad.document.stored import Document, DocumentObject, has_property, kind_of


def is_imported(obj: DocumentObject) -> bool:
    """Whether it is such a gearbox, even if what it stood for has been deleted."""
    if kind_of(obj) != "Gearbox" or not has_property(obj, "ImportedPieces", "App::PropertyStringList"):
        return False
    return bool(obj.ImportedPieces)


def gearboxes_by_import(document: Document) -> dict[DocumentObject, DocumentObject]:
    """Of several that name the same object, as a pasted copy does, the first has it."""
    found = (obj for obj in reversed(document.findObjects("Part::FeaturePython")) if is_imported(obj))
    return {obj.Imported: obj for obj in found if obj.Imported is not None}


def import_of(obj: DocumentObject) -> DocumentObject | None:
    """Return what a gearbox stands for. Any other object stands for nothing."""
    is_in_use = is_imported(obj) and gearboxes_by_import(obj.Document).get(obj.Imported) is obj
    return obj.Imported if is_in_use else None


def users_own(aliases: Sequence[DocumentObject]) -> DocumentObject:
    """Return the first of a chain of links that FreeCAD did not make by itself, as it does in a sub-assembly."""
    for alias in aliases[:-1]:
        container = alias.getParentGeoFeatureGroup()
        if container is None or not container.isDerivedFrom("Assembly::AssemblyLink"):
            return alias
    return aliases[-1]
