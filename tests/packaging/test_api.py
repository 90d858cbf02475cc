"""The public surface. What stands here has been released, and may grow but not change."""

import inspect
from pathlib import Path

import pytest

import cyclo_cad

EXAMPLE = Path(__file__).parents[2] / "examples/catalogue-example.yaml"
MODEL = "adapter=None detail='mounting' overrides=None edition=None"
RELEASED = {
    "designations": "series=None * edition=None",
    "show": "designation * adapter=None overrides=None edition=None",
    "read_case": "case",
    "read_machine": "machine",
    "capacity": "machine * strict=False",
    "check_machine": "machine * strict=False",
    "check": "designation case * edition=None strict=False",
    "select": "case * series=() min_ratio=None max_ratio=None max_outer_diameter_mm=None min_through_bore_mm=None "
    "max_mass_kg=None margin=0.0 edition=None strict=False",
    "size": "machine * keep=() motors=None series=() min_ratio=None max_ratio=None max_outer_diameter_mm=None "
    "min_through_bore_mm=None max_mass_kg=None margin=0.0 edition=None strict=False",
    "assembly": f"designation * {MODEL} tagged=False output_angle_deg=0.0",
    "cutters": "designation side * thickness_mm=None holes=None adapter=None overrides=None edition=None",
    "export": f"designation path * {MODEL}",
    "verify": "document * strict=False",
}


def test_the_public_names():
    assert set(cyclo_cad.__all__) == {*RELEASED, "Check", "InputError", "LoadCase", "Result"}
    assert all(getattr(cyclo_cad, name).__doc__ for name in cyclo_cad.__all__)


@pytest.mark.parametrize("name", RELEASED)
def test_signatures(name):
    signature = inspect.signature(getattr(cyclo_cad, name))
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    assert str(inspect.Signature(bare))[1:-1].replace(",", "") == RELEASED[name]


def test_the_api_gives_what_the_commands_print(cli):
    assert cyclo_cad.check("F4C-C25-119", EXAMPLE).to_json() == cli("check", "F4C-C25-119", EXAMPLE, "--json").json
    chosen = [result["designation"] for result in cli("select", EXAMPLE, "--max-mass", "13", "--json").json["passing"]]
    assert [result.designation for result in cyclo_cad.select(str(EXAMPLE), max_mass_kg=13)] == chosen
    assert cyclo_cad.show("F4CF-DA25-119") == cli("show", "F4CF-DA25-119", "--json").json


def test_a_designation_gives_a_cadquery_assembly():
    model = cyclo_cad.assembly("F4C-C25-119")
    assert {"housing", "output"} <= {child.name for child in model.children}
    box = model.toCompound().BoundingBox()
    assert (box.xlen, box.zmax) == pytest.approx((185, 0), abs=1e-3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cyclo_cad.assembly("F4C-C25-119", detail="fine"),
        lambda: cyclo_cad.assembly("F4C-C25-119", adapter="H50G"),
        lambda: cyclo_cad.check("F4C-C25-119", {"cycle": [{"time": 1, "input_speed": 1, "torque": 1}]}),
        lambda: cyclo_cad.check("F4C-C25-119", {"ratio": object()}),
        lambda: cyclo_cad.select(EXAMPLE, margin=20),
        lambda: cyclo_cad.verify(EXAMPLE),
    ],
)
def test_bad_input_raises_the_one_error(call):
    with pytest.raises(cyclo_cad.InputError):
        call()
