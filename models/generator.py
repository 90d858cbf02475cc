"""A model in CadQuery. This is the only module that imports CadQuery itself."""

import cadquery as cq

from cyclo_cad.models.envelope import Envelope, Prism, Solid
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.outlines import Circle
from cyclo_cad.models.summary import model_json, title


def build_assembly(envelope: Envelope, designation: str) -> cq.Assembly:
    """Return one named, coloured child for each solid. `metadata` holds the dimensions with their provenance."""
    mass_kg = envelope.mass_kg.value if envelope.mass_kg else None
    about = {"designation": designation, "adapter": envelope.adapter, "mass_kg": mass_kg} | model_json(envelope)
    assembly = cq.Assembly(name=title(envelope, designation), metadata=about)
    for solid in envelope.solids:
        assembly.add(
            cq.Solid(build_solid(solid)),
            name=solid.name,
            color=cq.Color(*solid.colour),
            metadata={"turns_with_output": solid.turns_with_output},
        )
    return assembly


def plain_solid(solid: Solid) -> cq.Workplane:
    """Extrude and fuse the outside, cut the inside, and drill each ring of holes in one go.

    This is the construction that the fast builder must agree with.
    """
    body = _extruded(solid.outside[0])
    for prism in solid.outside[1:]:
        body = body.union(_extruded(prism))
    for prism in solid.inside:
        body = body.cut(_extruded(prism))
    for ring in solid.holes:
        drill = body.copyWorkplane(cq.Workplane("XY").workplane(offset=ring.front))
        body = drill.pushPoints(ring.centres).hole(ring.diameter, ring.front - ring.back)
    return body


def _extruded(prism: Prism) -> cq.Workplane:
    sketch = cq.Workplane("XY").workplane(offset=prism.back)
    if isinstance(prism.outline, Circle):
        return sketch.circle(prism.outline.diameter / 2).extrude(prism.front - prism.back)
    sketch = sketch.moveTo(*prism.outline.segments[0].start)
    for side in prism.outline.segments:
        sketch = sketch.threePointArc(side.middle, side.end) if side.radius else sketch.lineTo(*side.end)
    return sketch.close().extrude(prism.front - prism.back)
