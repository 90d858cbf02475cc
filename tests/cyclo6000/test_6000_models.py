import math

import cadquery as cq
import ezdxf
import pytest
import yaml

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.formats.brep import build_solid

BODY = {"outer_diameter": 300, "length": 320, "housing_setback": 5}
FOOT = BODY | {"centre_height": 160, "foot_offset": 30, "foot_length": 190, "foot_width": 400, "foot_thickness": 25}
FLANGE = BODY | {"housing_pilot_diameter": 240, "flange_offset": 15, "flange_thickness": 20, "body_diameter": 230}
BOLTS = {"housing_bolt_circle": 270, "housing_bolt_hole": 11, "housing_bolt_thread": 10}
FOUR = {"housing_bolt_angle": [f"{angle} deg" for angle in (45, 135, 225, 315)]}

# ISO 773: up to this shaft diameter, the key's width and height and the keyway's depth
KEYS = {12: (4, 4, 2.5), 17: (5, 5, 3), 22: (6, 6, 3.5), 30: (8, 7, 4), 38: (10, 8, 5), 44: (12, 8, 5),
        50: (14, 9, 5.5), 58: (16, 10, 6), 65: (18, 11, 7), 75: (20, 12, 7.5), 85: (22, 14, 9), 95: (25, 14, 9),
        110: (28, 16, 10), 130: (32, 18, 11), 150: (36, 20, 12), 170: (40, 22, 13), 200: (45, 25, 15)}  # fmt: skip


def override_text(sizes, frame="6165"):
    dimensions = {name: size if isinstance(size, list) else f"{size} mm" for name, size in sizes.items()}
    return yaml.safe_dump({"format": 1, "frame": frame, "dimensions": dimensions})


def model(designation, sizes, detail="mounting"):
    gearbox = find_gearbox(designation)
    return describe(gearbox, None, detail, parse_overrides(override_text(sizes, gearbox.frame.name), "sizes.yaml"))


def sizes_of(designation):
    return {name: size.value for name, size in describe(find_gearbox(designation)).dimensions.items()}


@pytest.mark.parametrize(("side", "factors"), [("", "output_position_factor"), ("input_", "input_position_factor")])
def test_every_shaft_end_has_its_standard_key_and_the_factor_1_at_its_middle(side, factors):
    """Both shafts' tables and both tables of factors were realigned, each without the other."""
    for frame in frames("6000"):
        gearbox = frame.gearboxes[0]
        sizes = {
            name.removeprefix(side): size
            for name, size in sizes_of(gearbox.designation).items()
            if name.startswith(side)
        }
        key = next(key for diameter, key in KEYS.items() if sizes["shaft_diameter"] <= diameter)
        assert (sizes["key_width"], sizes["key_height"], sizes["keyway_depth"]) == key, frame.name
        middle = sizes["shaft_length"] / 2
        for distance, factor in gearbox.facts.curve(factors).value:
            assert factor <= 1 if distance < middle else factor >= 1, (frame.name, distance)


@pytest.mark.parametrize(
    ("designation", "diameter", "length", "thread", "depth"),
    [
        ("6065-29", 14, 25, 5, 16),
        ("CNHM2-6115-29", 32, 45, 8, 20),
        ("CHH-6135-29", 50, 70, 10, 18),
        ("CVV-6135-29", 50, 61, 10, 18),
        ("CVVM20-6215DA-165", 110, 165, 20, 34),
        ("CVV-6275-29", 180, 320, 30, 52),
    ],
)
def test_without_overrides_the_model_is_the_shaft_end_and_says_so(
    cli, tmp_path, designation, diameter, length, thread, depth
):
    done = cli("step", designation, "-o", tmp_path / "shaft.step")
    assert "shaft's end alone" in " ".join(done.out.split())
    key, shaft = sorted(cq.importers.importStep(str(tmp_path / "shaft.step")).solids().vals(), key=cq.Shape.Volume)
    box = shaft.BoundingBox()
    assert (box.xlen, box.zmin, box.zmax) == pytest.approx((diameter, 0, length), abs=1e-3)
    assert key.BoundingBox().ymax > diameter / 2
    probes = [
        (thread / 2 - 0.1, 0, length - depth + 0.1),
        (thread / 2 + 0.1, 0, length - 1),
        (0, 0, length - depth - 0.1),
    ]
    assert [shaft.isInside(probe) for probe in probes] == [False, True, True]


def test_every_frame_builds_and_nothing_in_it_is_estimated():
    envelopes = [describe(frame.gearboxes[0]) for frame in frames("6000")]
    assert not [envelope.frame for envelope in envelopes if envelope.unconfirmed]
    for solid in {solid for envelope in envelopes for solid in envelope.solids}:
        built = cq.Solid(build_solid(solid))
        assert built.isValid()
        assert built.Volume() == pytest.approx(solid.volume_mm3)


def test_a_double_reduction_has_the_high_speed_shaft_of_its_input_stage():
    assert (sizes_of("6135DA-165")["input_shaft_diameter"], sizes_of("6135-11")["input_shaft_diameter"]) == (12, 22)


@pytest.mark.parametrize(
    ("designation", "tapped"), [("CVV-6165-29", True), ("CHH-6165-29", False), ("CVV-6165DC-165", False)]
)
def test_only_a_vertical_single_reduction_has_a_thread_in_its_high_speed_shaft(designation, tapped):
    assert ("input_shaft_thread" in sizes_of(designation)) == tapped


def read_back(cli, tmp_path, designation, sizes):
    (tmp_path / "sizes.yaml").write_text(override_text(sizes), encoding="utf-8")
    assert cli("step", designation, "--overrides", tmp_path / "sizes.yaml", "-o", tmp_path / "unit.step").status == 0
    solids = cq.importers.importStep(str(tmp_path / "unit.step")).solids().vals()
    assert all(solid.isValid() for solid in solids)
    return solids, cq.Compound.makeCompound(solids).BoundingBox()


def test_a_foot_housing(cli, tmp_path):
    solids, box = read_back(cli, tmp_path, "CHH-6165-29", FOOT)
    assert (box.xlen, box.ymin, box.ymax, box.zmin, box.zmax) == pytest.approx((400, -160, 150, -365, 90), abs=1e-3)
    stand = (math.pi * 150**2 / 2 + 300 * 135 + 400 * 25) * 190
    assert max(solid.Volume() for solid in solids) == pytest.approx(stand)
    assert model("CHH-6165-29", FOOT).input_face_z == -320  # the shoulder, from which loads are measured


def test_a_flange_housing_on_a_gearmotor(cli, tmp_path):
    solids, box = read_back(cli, tmp_path, "CVVM10-6165-29", FLANGE | BOLTS | FOUR)
    assert (len(solids), box.xlen, box.zmin, box.zmax) == pytest.approx((3, 300, -320, 80), abs=1e-3)
    housing = math.pi / 4 * (240**2 * 10 + (300**2 - 4 * 11**2) * 20 + 230**2 * 285)
    assert max(solid.Volume() for solid in solids) == pytest.approx(housing)


def test_a_bare_frame_takes_the_housing_that_the_overrides_describe():
    for sizes in (FOOT, FLANGE):
        dimensions = model("6165-29", sizes).dimensions
        assert {name for name, size in dimensions.items() if size.provenance == "user"} == sizes.keys()


@pytest.mark.parametrize(
    ("designation", "sizes", "cause"),
    [
        ("CHH-6165-29", {"length": 300}, "give outer_diameter, housing_setback, centre_height"),
        ("CHH-6165-29", FLANGE, "belongs to a flange, and CHH-6165-29 has a foot"),
        ("CHH-6165-29", FOOT | BOLTS, "has no place in the model"),
        ("6165-29", BODY, "either of a foot"),
        ("6165-29", FOOT | FLANGE, "either of a foot"),
        ("6165-29", FOOT | {"centre_height": 100}, "clashes"),
        ("6165-29", FOOT | {"foot_length": 400}, "no room along the axis"),
        ("6165-29", FLANGE | BOLTS, "give housing_bolt_angle too"),
        ("6165-29", FLANGE | BOLTS | {"housing_bolt_angle": ["45 deg"]}, "list the angle of every hole"),
        ("6165-29", FLANGE | BOLTS | FOUR | {"housing_bolt_circle": 245}, "cut into"),
        ("6165-29", {"shaft_thread": 55}, "no wall"),
        ("6165-29", {"shaft_thread_depth": 95}, "clashes"),
    ],
)
def test_a_housing_that_cannot_be_built_is_refused_with_its_place(designation, sizes, cause):
    with pytest.raises(InputError, match=rf"sizes\.yaml, line .*{cause}"):
        model(designation, sizes)


def test_a_keep_out_needs_the_housing():
    with pytest.raises(InputError, match="no keep-out until"):
        describe(find_gearbox("6165-29"), None, "keep-out")
    assert model("6165-29", FOOT, "keep-out").max_radius == pytest.approx(math.hypot(200, 160), abs=1e-3)


def test_the_template_asks_for_the_housing_and_works_once_filled_in(cli, tmp_path):
    template = yaml.safe_load(cli("overrides", "CHH-6165-29").out)
    assert template["dimensions"] == dict.fromkeys(FOOT)
    (tmp_path / "sizes.yaml").write_text(override_text(FOOT, template["frame"]), encoding="utf-8")
    shown = cli("show", "CHH-6165-29", "--overrides", tmp_path / "sizes.yaml", "--json").json
    assert (shown["mass_kg"], shown["dimensions"]["length"]["provenance"]) == (None, "user")
    assert cli("drawing", "CHH-6165-29", "--overrides", tmp_path / "sizes.yaml", "-o", tmp_path / "a.dxf").status == 0
    measured = {round(entity.get_measurement()) for entity in ezdxf.readfile(tmp_path / "a.dxf").query("DIMENSION")}
    assert measured >= {60, 90, 320, 190}
