"""A model as a CadQuery assembly. This is the only module that imports CadQuery itself."""

import cadquery as cq

from cyclo_cad.models.brep import build_solid
from cyclo_cad.models.envelope import Envelope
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
