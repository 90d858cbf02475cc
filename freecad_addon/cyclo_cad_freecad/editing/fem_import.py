"""Imports FEM force constraints as loads. They are only read: FreeCAD crashes if one is pointed at a link."""

from __future__ import annotations

import numpy as np
import Part

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import anchor_of, unit
from cyclo_cad_freecad.document.instances import Instance, Pick, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.load import add_force

FORCE_TYPE = "Fem::ConstraintForce"


def import_force(constraint: DocumentObject, gearbox: Reference) -> list[DocumentObject]:
    """Add a force for each element of the constraint, sharing its total by area or length as FEM does."""
    name = quoted(constraint.Label)
    references = [(obj, sub) for obj, subs in constraint.References for sub in subs]
    if not references:
        raise InputError(f"{name} acts on nothing.")
    total_n = quantities.read(constraint, "Force")
    home, tree = Tree(constraint.Document), Tree(gearbox[0].Document)
    picks = [home.pick(reference) for reference in references]
    direction = _direction(constraint, home, picks[0])
    parts = [_placed(pick.instance, tree, tree.pick(gearbox).instance, name) for pick in picks]
    sizes = [shape.Area or shape.Length or 1.0 for shape in (obj.getSubObject(sub) for obj, sub in references)]
    return [
        add_force(
            gearbox,
            (part.root, part.path + pick.element),
            total_n * size / sum(sizes),
            unit(direction @ pick.instance.matrix[:3, :3]).tolist(),
            constraint.Label + (f" {pick.element}" if len(picks) > 1 else " load"),
            DirectionIn="Part",
        )
        for pick, part, size in zip(picks, parts, sizes, strict=True)
    ]


def _direction(constraint: DocumentObject, home: Tree, first: Pick) -> Array:
    """Work it out afresh: the stored vector goes stale, and ignores containers."""
    if constraint.Direction:
        obj, subs = constraint.Direction
        sub = subs[0] if subs else ""
        axis = anchor_of(home.pick((obj, sub))).axis
        shape = obj.getSubObject(sub) if sub else None
        if axis is not None and isinstance(shape, Part.Face) and shape.Orientation == "Reversed":
            axis = -axis  # FEM takes the plane's own axis here
    elif isinstance(shape := first.instance.source.getSubObject(first.element, transform=False), Part.Face):
        u0, u1, v0, v1 = shape.ParameterRange
        axis = first.instance.matrix[:3, :3] @ shape.normalAt((u0 + u1) / 2, (v0 + v1) / 2)
    else:
        axis = np.array(constraint.NormalDirection)
    if axis is None:
        raise InputError(f"{quoted(constraint.Label)}: its direction could not be read.")
    return -axis if constraint.Reversed else axis


def _placed(source: Instance, tree: Tree, gearbox: Instance, name: str) -> Instance:
    """An assembly usually shows a link to the part that the constraint is on."""
    shown = tree.showing(source.object)
    beside = [instance for instance in shown if instance.root is gearbox.root] or shown
    if len(beside) != 1:
        raise InputError(
            f"{name} acts on {quoted(source.label)}, which the assembly shows {len(beside)} times. "
            "Pick the face there and add a force instead."
        )
    return beside[0]
