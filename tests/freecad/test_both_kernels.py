"""FreeCAD shows the shape that CadQuery builds, and both have the volume that arithmetic gives."""

import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.generator import build_assembly

ONE_OF_EACH_BUILD = {(frame.series, frame.type): frame for frame in frames()}.values()
FRAMES = dict.fromkeys([*frames("DA"), *frames("C"), *ONE_OF_EACH_BUILD])


def measured(gearbox, adapter, detail="mounting"):
    envelope = describe(gearbox, adapter, detail)
    built = {child.name: child.obj for child in build_assembly(envelope, gearbox.designation).children}
    return [
        {
            "analytic_volume": solid.volume_mm3,
            "volume": shape.Volume(),
            "area": shape.Area(),
            "centre": shape.Center().toTuple(),
            "box": [getattr(shape.BoundingBox(), f"{axis}{end}") for axis in "xyz" for end in ("min", "max")],
            "holes": [(x, y, (ring.front + ring.back) / 2) for ring in solid.holes for x, y in ring.centres],
        }
        for solid in envelope.solids
        for shape in [built[solid.name]]
    ]


@pytest.mark.parametrize("frame", FRAMES, ids=lambda frame: frame.name)
def test_the_add_on_shows_what_cadquery_builds(call_in_freecad, frame):
    gearbox = frame.gearboxes[0]
    adapter = next((adapter.code for adapter in adapters_of(gearbox)), None)
    for detail in ("Mounting", "Keep-out"):
        expected = measured(gearbox, adapter, detail.lower())
        arguments = {"designation": gearbox.designation, "adapter": adapter, "detail": detail, "expected": expected}
        call_in_freecad("cyclo_test_kernels:assert_same_shape", **arguments)


@pytest.mark.parametrize("merge", [True, False])
def test_freecad_reads_the_step_file_as_one_named_part(cli, call_in_freecad, tmp_path, merge):
    path = tmp_path / "model.step"
    assert cli("step", "F4CF-DA25-119", "--adapter", "H50G", "-o", path).status == 0
    expected = measured(find_gearbox("F4CF-DA25-119"), "H50G")
    arguments = {"path": str(path), "merge": merge, "title": "F4CF-DA25-119-H50G", "expected": expected}
    call_in_freecad("cyclo_test_kernels:assert_step_imports", **arguments)
