"""A gearbox's own mass properties, against those that OpenCascade finds for its solids."""

import math

import numpy as np
import pytest

import cyclo_cad
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.machine.own_mass import own_body
from cyclo_cad.models.describe import describe


@pytest.mark.parametrize(
    ("designation", "adapter"), [("F4CF-DA25-119", "H50G"), ("F3C-A35G-89", None), ("F2C-T255-118.5", None)]
)
def test_the_catalogue_s_mass_is_spread_over_the_model(designation, adapter):
    import cadquery as cq

    envelope = describe(find_gearbox(designation), adapter)
    turning = {solid.name for solid in envelope.solids if solid.turns_with_output}
    children = cyclo_cad.assembly(designation, adapter=adapter).children
    shape = cq.Compound.makeCompound(
        [child.obj.rotate((0, 0, 0), (0, 0, 1), 35 if child.name in turning else 0) for child in children]
    )
    body = own_body(envelope, math.radians(35))
    assert body.mass_kg == find_gearbox(designation).facts.number("mass_kg").value
    assert 1000 * body.centre_m == pytest.approx(cq.Shape.centerOfMass(shape).toTuple(), abs=1e-5)
    per_kg_mm2 = np.array(cq.Shape.matrixOfInertia(shape)) / shape.Volume()
    assert 1e6 * body.inertia_kgm2 / body.mass_kg == pytest.approx(per_kg_mm2, abs=1e-3)
