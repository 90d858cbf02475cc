"""Building blocks of the examples."""

from __future__ import annotations

import Part

from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.examples.appearance import set_colour
from cyclo_cad_freecad.reading.weights import materials


def add_assembly(document: Document, name: str = "Assembly") -> DocumentObject:
    assembly = document.addObject("Assembly::AssemblyObject", name)
    assembly.Type = "Assembly"
    assembly.newObject("Assembly::JointGroup", "Joints")
    return assembly


def add_part(
    container: DocumentObject,
    name: str,
    shape: Part.Shape,
    colour: tuple[float, float, float] = (0.75, 0.77, 0.8),
    material: str | None = "Steel-Generic",
) -> DocumentObject:
    part = container.newObject("Part::Feature", name)
    part.Shape = shape
    if material:
        part.ShapeMaterial = materials()[material]
    set_colour(part, colour)
    return part
