"""Parts mated to a tagged model by CadQuery's own solver. The lengths are given as overrides, so they are known."""

import math
import re
from itertools import combinations
from pathlib import Path

import cadquery as cq
import pytest

import cyclo_cad
from cyclo_cad import InputError


def mm(**sizes):
    return {name: f"{size} mm" for name, size in sizes.items()}


def polar(radius, degrees, z):
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees)), z


BODY = mm(outer_diameter=300, length=320, housing_setback=5)
UNEVEN = [f"{20 + 19 * at} deg" for at in range(16)]  # they move the flange's centroid off the axis
MODELS = {
    "flange": (
        "F4CF-DA25-119-H50G",  # the adapter is 30 mm wide, with holes on 130 mm
        mm(length=80, flange_offset=27, flange_thickness=20, housing_bolt_circle=148, output_bolt_circle=85)
        | mm(motor_shaft_recess=7)
        | {"housing_bolt_angle": UNEVEN, "output_bolt_angle": "10 deg", "motor_bolt_angle": "45 deg"},
    ),
    "hollow": (
        "F4C-C25-119",
        mm(length=76, housing_setback=4, input_protrusion=9, input_bolt_circle=54) | {"input_bolt_angle": "15 deg"},
    ),
    "shaft": ("F3C-A35G-89", mm(length=210, housing_setback=10, housing_pilot_length=90, input_protrusion=40)),
    "shaft end": ("6165-29", None),
    "feet": (
        "CHH-6165-29",
        BODY | mm(centre_height=160, foot_offset=30, foot_length=190, foot_width=400, foot_thickness=25),
    ),
    "6000 flange": (
        "CVV-6165-29",
        BODY
        | mm(housing_pilot_diameter=240, flange_offset=15, flange_thickness=20, body_diameter=230)
        | mm(housing_bolt_circle=270, housing_bolt_hole=11, housing_bolt_thread=10)
        | {"housing_bolt_angle": ["45 deg", "135 deg", "200 deg"]},
    ),
    "keep-out": ("F3C-A35G-89-keep-out", None),
}
OUT, IN, DOWN = (0, 0, 1), (0, 0, -1), (0, -1, 0)
TURN = 40
# Where a seat must end up in the gearbox's frame, and which way its part must stand off, with the output turned.
MATES = {
    "flange": {
        "output?OutputFace": ((0, 0, 0), OUT),
        "output?OutputPilot": ((0, 0, 0), OUT),
        "output?output_bolts": ((0, 0, 0), OUT),
        "output?output_bolts_hole2": (polar(42.5, 10 + 20 + TURN, 0), OUT),
        "housing?HousingFace": ((0, 0, -27), OUT),
        "housing?HousingPilot": ((0, 0, -27), OUT),
        "housing?housing_bolts": ((0, 0, -27), OUT),
        "housing?housing_bolts_hole16": (polar(74, 305, -27), OUT),
        "housing?housing_bolts_rear": ((0, 0, -47), IN),
        "housing?housing_bolts_rear_hole1": (polar(74, 20, -47), IN),
        "housing?RearFace": ((0, 0, -80), IN),
        "input?InputFace": ((0, 0, -103), IN),
        "adapter?MotorFace": ((0, 0, -110), IN),
        "adapter?MotorPilot": ((0, 0, -110), IN),
        "adapter?motor_bolts_hole2": (polar(65, 135, -110), IN),
    },
    "hollow": {
        "output?OutputPilot": ((0, 0, 0), OUT),
        "housing?HousingPilot": ((0, 0, -4), OUT),
        "input?input_bolts": ((0, 0, -85), IN),
        "input?input_bolts_hole1": (polar(27, 15, -85), IN),
    },
    "shaft": {
        "output?OutputFace": ((0, 0, 0), OUT),
        "output?OutputPilot": ((0, 0, 0), OUT),
        "housing?HousingFace": ((0, 0, -100), OUT),
        "input?InputFace": ((0, 0, -250), IN),
    },
    "shaft end": {"output?OutputFace": ((0, 0, 0), OUT), "output?OutputPilot": ((0, 0, 0), OUT)},
    "feet": {
        "housing?FootFace": ((0, -160, -125), DOWN),
        "housing_front?HousingFace": ((0, 0, -5), OUT),
        "housing_rear?RearFace": ((0, 0, -320), IN),
        "input?InputFace": ((0, 0, -320), IN),
    },
    "6000 flange": {
        "housing?HousingPilot": ((0, 0, -15), OUT),
        "housing?housing_bolts": ((0, 0, -15), OUT),
        "housing?housing_bolts_rear_hole3": (polar(135, 200, -35), IN),
    },
    "keep-out": {"keep_out?OutputFace": ((0, 0, 0), OUT)},
}
PLACE = cq.Location((100, -200, 50), (20, -35, 70))


@pytest.fixture(scope="module")
def models():
    return {
        kind: cyclo_cad.assembly(code, overrides=sizes, tagged=True, output_angle_deg=TURN * (kind != "keep-out"))
        for kind, (code, sizes) in MODELS.items()
    }


def plate():
    return cq.Workplane().rect(30, 20).extrude(10)


def seen_from(place, part, point):
    """Return where a point of a solved part lies in the frame `place`."""
    return (place.inverse * part.loc * cq.Location(point)).toTuple()[0]


@pytest.mark.parametrize("kind", MATES)
def test_a_plate_lands_on_each_tag_of_a_nested_gearbox(kind, models):
    gearbox = models[kind]
    whole = cq.Assembly().add(cq.Assembly(name="unit").add(gearbox, loc=PLACE))
    for at, query in enumerate(MATES[kind]):
        whole.add(plate(), name=f"plate{at}")
        whole.constrain(f"unit/{gearbox.name}/{query}", f"plate{at}@faces@<Z", "Plane")
    whole.solve()
    for at, (query, (seat, outwards)) in enumerate(MATES[kind].items()):
        top = [z + 10 * step for z, step in zip(seat, outwards, strict=True)]
        assert seen_from(PLACE, whole.objects[f"plate{at}"], (0, 0, 0)) == pytest.approx(seat, abs=1e-3), query
        assert seen_from(PLACE, whole.objects[f"plate{at}"], (0, 0, 10)) == pytest.approx(top, abs=1e-3), query


@pytest.mark.parametrize("kind", MODELS)
def test_every_tag_is_one_shape_and_no_datum_is_part_of_the_model(kind, models):
    gearbox = models[kind]
    assert set(MATES[kind]) <= set(gearbox.metadata["tags"])
    for part, _, tag in (query.partition("?") for query in gearbox.metadata["tags"]):
        (datum,) = gearbox.objects[part].obj.ctx.tags[tag].vals()
        assert datum.geomType() == ("LINE" if tag.endswith("Axis") else "PLANE")
    assert {tuple(shape.ShapeType() for shape in part.shapes) for part in gearbox.children} == {("Solid",)}


@pytest.mark.parametrize("kind", MODELS)
def test_the_tagged_parts_are_those_of_the_default(kind, models):
    code, sizes = MODELS[kind]
    for part in cyclo_cad.assembly(code, overrides=sizes).children:
        plain, fluent = (
            (len(solid.Faces()), solid.Volume(), solid.Area(), *solid.Center().toTuple())
            for solid in (part.obj, models[kind].objects[part.name].obj.val())
        )
        assert fluent == pytest.approx(plain, abs=1e-4), part.name


def test_a_hub_finds_the_turned_key_and_stands_off_the_shoulder(models):
    hub = plate()
    hub.newObject([cq.Edge.makeLine((0, 0, 0), (0, 1, 0))]).tag("keyway")
    whole = cq.Assembly().add(models["shaft"], name="gearbox", loc=PLACE).add(hub, name="hub")
    whole.constrain("gearbox/output?ZAxis", "hub@faces@<Z", "Axis")
    whole.constrain("gearbox/output?YAxis", "hub?keyway", "Axis", param=0)
    whole.constrain("hub@faces@<Z", "gearbox/output?ZAxis", "PointOnLine")
    whole.constrain("hub@faces@<Z", "gearbox/output?OutputFace", "PointInPlane", param=7).solve()
    assert seen_from(PLACE, whole.objects["hub"], (0, 30, 0)) == pytest.approx(polar(30, 90 + TURN, 7), abs=1e-3)


def test_parts_added_to_the_gearbox_do_not_pull_it_apart():
    gearbox = cyclo_cad.assembly("F3C-A35G-89", overrides=MODELS["shaft"][1], tagged=True)
    gearbox.add(plate(), name="front", loc=PLACE).add(plate(), name="rear")
    gearbox.constrain("front@faces@<Z", "output?OutputFace", "Point")
    gearbox.constrain("rear@faces@<Z", "housing?RearFace", "Plane").solve()
    expected = {"front": 0, "rear": -210, "output": 0, "housing": 0}
    for name, z in expected.items():
        assert gearbox.objects[name].loc.toTuple()[0] == pytest.approx((0, 0, z), abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "query"),
    [
        ("hollow", "output?HousingFace"),
        ("hollow", "housing?MotorFace"),
        ("flange", "output?output_bolts_hole19"),
        ("flange", "output?outputface"),
        ("shaft", "output?output_bolts"),
        ("keep-out", "keep_out?HousingFace"),
    ],
)
def test_a_tag_that_the_model_lacks_is_an_error(kind, query, models):
    whole = cq.Assembly().add(models[kind], name="gearbox").add(plate(), name="plate")
    with pytest.raises(ValueError, match="No Workplane object named"):
        whole.constrain(f"gearbox/{query}", "plate@faces@<Z", "Point")


def test_a_query_that_names_no_part_or_asks_a_line_of_a_pilot_is_an_error(models):
    whole = cq.Assembly().add(models["flange"], name="gearbox").add(plate(), name="plate")
    with pytest.raises(ValueError, match="Workplane or Shape required"):
        whole.constrain("gearbox?OutputFace", "plate@faces@<Z", "Point")
    with pytest.raises(ValueError, match="Unsupported entity"):
        whole.constrain("plate@faces@<Z", "gearbox/output?OutputPilot", "PointOnLine")


def test_the_default_is_plain_solids_in_place():
    gearbox = cyclo_cad.assembly("F3C-A35G-89")
    assert (gearbox.name, gearbox.constraints) == ("F3C-A35G-89", [])
    released = ["designation", "adapter", "mass_kg", "dimensions", "unconfirmed", "holes", "left_out"]
    assert list(gearbox.metadata) == released
    assert {(type(part.obj), part.loc.wrapped.IsIdentity()) for part in gearbox.children} == {(cq.Solid, True)}


def test_the_output_and_its_key_turn_and_nothing_else():
    gearbox = cyclo_cad.assembly("CHH-6165-29", overrides=MODELS["feet"][1], output_angle_deg=90)
    centres = {part.name: part.toCompound().Center().toTuple()[:2] for part in gearbox.children}
    assert centres["key"] == pytest.approx((-(60 / 2 - 7 + 11 / 2), 0))  # shaft, keyway and key, as printed
    assert centres["input_key"] == pytest.approx((0, 30 / 2 - 4 + 7 / 2))
    assert centres["output"][0] > 0.1


@pytest.mark.parametrize(
    ("code", "angle"),
    [("F4C-C25-119", "30 deg"), ("F4C-C25-119", math.nan), ("F4C-C25-119", None), ("F4C-C25-119-keep-out", 30)],
)
def test_an_angle_that_cannot_be_set_is_refused(code, angle):
    with pytest.raises(InputError, match="output_angle_deg: "):
        cyclo_cad.assembly(code, output_angle_deg=angle)


def test_the_manuals_example_exports_parts_that_sit_together_and_do_not_overlap(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs/cadquery.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    parts = {name.rpartition("/")[2]: shape.moved(place) for shape, name, place, _ in cq.Assembly.load("joint.step")}
    assert sorted(parts) == ["adapter", "arm", "bracket", "housing", "input", "output"]

    # The axis runs along -Y at this height. The bracket's seat is at y = 0, and the output face 28 mm ahead of it.
    height, boxes = (159 + 40) / 2 + 20, {name: part.BoundingBox() for name, part in parts.items()}
    assert (boxes["bracket"].zmin, boxes["bracket"].ymin) == pytest.approx((0, -20), abs=1e-3)
    assert (boxes["output"].center.x, boxes["output"].center.z) == pytest.approx((0, height), abs=1e-3)
    assert (boxes["output"].ymin, boxes["arm"].ymin) == pytest.approx((-28, -43), abs=1e-3)
    reach_x, reach_z, _ = polar(300, 30, 0)
    end_radius = boxes["output"].xlen / 2
    tip = (boxes["arm"].xmax - end_radius, boxes["arm"].zmax - end_radius)
    assert tip == pytest.approx((reach_x, height + reach_z), abs=1e-3)

    for one, other in combinations(parts, 2):
        assert parts[one].intersect(parts[other], tol=1e-3).Volume() < 1e-3, (one, other)
    # A bolt passes through each pair of parts.
    for names, radius, degrees, y in ((("arm", "output"), 42.5, 50, -43), (("bracket", "housing"), 74, 22.5, -20)):
        x, z, _ = polar(radius, degrees, 0)
        bolt = cq.Solid.makeCylinder(3.2, 26, (x, y, height + z), (0, 1, 0))
        assert not any(parts[name].intersect(bolt).Solids() for name in names)
