"""What the user has picked, and which gearbox a command is meant for."""

from __future__ import annotations

import FreeCAD
import FreeCADGui
from PySide import QtWidgets

from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.anchors import anchor_of
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree, normalised
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.gui import waiting
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.reading.evaluation import Verified
from cyclo_cad_freecad.reading.scene import read_scene

_UNRESOLVED = 0  # keep the whole path, which tells one instance from another


def picked(document: Document) -> list[Reference]:
    selection = FreeCADGui.Selection.getSelectionEx(document.Name, _UNRESOLVED)
    return [normalised((entry.Object, sub)) for entry in selection for sub in entry.SubElementNames or ("",)]


def picked_elements(document: Document, count: int, refusal: str) -> list[Reference]:
    """Return exactly so many selected elements, each of which stands for a point."""
    tree, references = Tree(document), picked(document)
    try:
        picks = list(map(tree.pick, references))
    except InputError:
        raise InputError(refusal) from None
    if len(picks) != count:
        raise InputError(refusal)
    for pick in picks:
        anchor_of(pick)
    return references


def gearbox_instances(document: Document) -> list[Instance]:
    if found := list(read_scene(document).gearboxes):
        return found
    raise InputError("There is no gearbox in this document yet. Insert one first.")


def selected_instance(document: Document, instances: list[Instance]) -> Instance | None:
    """Return the gearbox that is selected, or that a selected load acts on."""
    by_key, tree = {instance.key: instance for instance in instances}, Tree(document)
    for obj, sub in picked(document):
        reference = reference_of(obj, "Gearbox") if kind_of(obj) and hasattr(obj, "Gearbox") else (obj, sub)
        try:
            if reference and (key := tree.pick(reference).instance.key) in by_key:
                return by_key[key]
        except InputError:
            continue  # a folder, or a lost reference
    return None


def chosen_instance() -> Instance:
    """Return the selected gearbox, or the only one, or ask."""
    document = FreeCAD.ActiveDocument
    instances = gearbox_instances(document)
    if found := selected_instance(document, instances) or (instances[0] if len(instances) == 1 else None):
        return found
    labels = [instance.label for instance in instances]
    label, chosen = QtWidgets.QInputDialog.getItem(FreeCADGui.getMainWindow(), "Cyclo", "Gearbox:", labels, 0, False)
    if not chosen:
        raise InputError("No gearbox was chosen.")
    return instances[labels.index(label)]


def chosen_gearbox() -> Reference:
    return chosen_instance().reference


def chosen_verified() -> Verified:
    evaluation = waiting.current(FreeCAD.ActiveDocument)
    key = chosen_instance().key
    return next(verified for verified in evaluation.gearboxes if verified.drive.name == key)


def active_container(document: Document) -> DocumentObject:
    """Return where a new gearbox belongs: the active assembly or part, or else the document's only assembly."""
    view = FreeCADGui.getDocument(document.Name).ActiveView
    for role in ("assembly", "part") if hasattr(view, "getActiveObject") else ():
        if (active := view.getActiveObject(role)) and active.Document is document:
            return active
    assemblies = [obj for obj in document.Objects if obj.TypeId == "Assembly::AssemblyObject"]
    return assemblies[0] if len(assemblies) == 1 else None
