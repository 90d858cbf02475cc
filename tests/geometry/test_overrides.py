import json
import re
from itertools import combinations
from pathlib import Path

import cadquery as cq
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe, measured
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.dimensions.overrides import parse_overrides, read_overrides
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.template import template_text

SAVED = Path(__file__).parent / "data/overrides-format-1.yaml"
HEAD = "format: 1\nframe: F4CF-DA25\n"


def overridden(designation, adapter=None, detail="mounting", **sizes):
    gearbox = find_gearbox(designation)
    typed = {name: f"{size} {fields()[name].unit}" for name, size in sizes.items()}
    on_adapter = {name: typed.pop(name) for name in sizes if fields()[name].group == "Adapter"}
    document = {
        "format": 1,
        "frame": designation,
        "dimensions": typed,
        "adapters": {adapter: on_adapter} if adapter else None,
    }
    return describe(gearbox, adapter, detail, parse_overrides(json.dumps(document), "mine.yaml"))


def test_a_saved_file_reaches_the_solid_and_shows_as_the_users(cli, tmp_path, read_step, measure):
    path = tmp_path / "a.step"
    assert cli("step", "F4CF-DA25-59", "--adapter", "h50g", "--overrides", SAVED, "-o", path).status == 0
    parts = {child.name: child.obj for child in read_step(path.read_bytes()).children}
    assert parts["housing"].BoundingBox().zmin == pytest.approx(-81.5)
    assert measure(parts["housing"])[1] == {(6.6, 147): 16}
    assert not parts["adapter"].isInside((49.79, 41.78, -110))  # 40 degrees on a circle of 130
    assert parts["adapter"].isInside((45.96, 45.96, -110))
    assert "user length: 81.5 mm, from Drawing 1234, revision B" in path.read_text()
    assert "unconfirmed length" not in path.read_text()
    sizes = describe(find_gearbox("F4CF-DA25-59"), overrides=read_overrides([SAVED])).dimensions
    assert (sizes["length"].provenance, sizes["length"].uncertainty) == ("user", None)
    assert sizes["output_bolt_depth"].provenance == "estimated"


@pytest.mark.parametrize("frame", frames(), ids=lambda frame: frame.name)
def test_a_template_changes_nothing_until_it_is_filled_in_and_then_confirms_all(frame):
    gearbox = frame.gearboxes[0]
    adapter = (None, *adapters_of(gearbox))[-1]
    template, model = template_text(gearbox, adapter), describe(gearbox, adapter)
    assert len(template.splitlines()) < 40
    assert describe(gearbox, adapter, overrides=parse_overrides(template, "t")) == model
    filled = re.sub(r":\s+# .*; (?:estimated|derived) (\S+) \+/- \S+ (mm|deg)", r": \1 \2", template)
    confirmed = describe(gearbox, adapter, overrides=parse_overrides(filled, "t"))
    assert (confirmed.solids, confirmed.unconfirmed) == (model.solids, {})


def test_the_command_keeps_a_filled_in_file_and_carries_its_values_over(cli, tmp_path):
    path = tmp_path / "da25.yaml"
    assert [cli("overrides", "F4CF-DA25-119", "-o", path).status for _ in range(2)] == [0, 0]
    path.write_text(mine := path.read_text().replace("\n  length:", "\n  length: 3.25 in"))
    assert "exists" in cli("overrides", "F4CF-DA25-119", "-o", path).err
    assert path.read_text() == mine
    assert "length: 82.55 mm" in cli("overrides", "F4CF-DA25-119", "--adapter", "H50G", "--overrides", path).out


def test_a_missing_bolt_circle_adds_its_holes():
    envelope = overridden("F3C-A15G-59", housing_bolt_circle=125)
    [ring] = envelope.solids[0].holes
    assert (len(ring.angles), ring.thread, ring.circle) == (8, "M6", 125)
    assert not any("bolt pattern" in text for text in envelope.left_out)


def test_a_pilot_height_turns_the_recess_into_a_spigot():
    output = overridden("FC-A15G-59", output_pilot_height=4).solids[1]
    assert (output.front, output.outside[0].outline.diameter) == (4, 45)


def test_confirmed_lengths_shrink_the_keep_out_to_the_model():
    room = overridden("F4C-C25-59", detail="keep-out", length=70, input_protrusion=5)
    assert (room.front, room.back) == (0, -75)


def test_replacing_a_printed_dimension_is_noted():
    assert (
        overridden("F4CF-DA25-59", outer_diameter=160).dimensions["outer_diameter"].note == "The catalogue prints 159."
    )


def test_the_bare_inputs_dimensions_wait_while_an_adapter_is_fitted():
    assert "input_bore" not in overridden("F4CF-DA25-59", "H50G", input_bore=19).dimensions


@pytest.mark.parametrize(
    ("designation", "sizes", "clashing"),
    [
        ("F4CF-DA25-59", {"housing_bolt_circle": 140}, ("housing_bolt_circle", "housing_pilot_diameter")),
        ("F4CF-DA25-59", {"housing_bolt_circle": 155}, ("housing_bolt_circle", "outer_diameter")),
        ("F4CF-DA25-59", {"output_bolt_circle": 70}, ("output_bolt_circle", "output_pilot_diameter")),
        ("F4CF-DA25-59", {"flange_thickness": 60, "length": 70}, ("flange_thickness", "length")),
        ("F4CF-DA25-59", {"output_bolt_depth": 90}, ("output_bolt_depth", "length")),
        ("F4CF-DA25-59", {"output_diameter": 140}, ("output_diameter", "housing_pilot_diameter")),
        ("F4CF-DA25-59", {"motor_pilot_depth": 35}, ("length", "motor_pilot_depth")),
        ("F1C-A45G-59", {"output_pilot_depth": 40, "rear_pilot_length": 54}, ("output_pilot_depth", "length")),
        ("F4C-C25-59", {"input_bolt_circle": 51}, ("input_bolt_circle", "through_bore")),
        ("F2C-T255-81", {"output_bolt_angle_2": 0}, ("output_bolt_circle", "output_bolt_circle_2")),
        ("F3C-A15G-59", {"key_length": 50}, ("key_length", "shaft_length")),
    ],
)
def test_an_impossible_set_is_refused_with_the_two_dimensions_that_clash(designation, sizes, clashing):
    with pytest.raises(InputError, match=r"\b{} \(.*\) clashes with {} \(".format(*clashing)) as refusal:
        overridden(designation, "H50G" if "DA" in designation else None, **sizes)
    assert any(name in str(refusal.value) for name in sizes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format: 2\nframe: F4CF-DA25\nnew: 1", "line 1, format: this release reads format 1"),
        ("frame: F4CF-DA25", "'format' is missing"),
        ("format: 1\nframe: F4CF-DA26", "line 2, frame: there is no gearbox"),
        (HEAD + "dimensions: {length: 78}", "line 3, length: '78' has no unit"),
        (HEAD + "dimensions: {lenght: 78 mm}", "Did you mean length"),
        (HEAD + "dimensions: {length: -78 mm}", "not between 0.1 and 5000 mm"),
        (HEAD + "dimensions: {length: 78 m}", "not between 0.1 and 5000 mm"),
        (HEAD + "dimensions: {length: 78 mm, length: 79 mm}", "given twice"),
        (HEAD + "dimensions: {shaft_length: 78 mm}", "no place in the model of F4CF-DA25"),
        (HEAD + "dimensions: {clamp_diameter: 30 mm}", "belongs under 'adapters'"),
        (HEAD + "dimensions: {output_bolt_angle: [0 deg, 20 deg]}", "all 18 holes, not 2"),
        (HEAD + "dimensions: {output_bolt_angle: []}", "empty"),
        (HEAD + "adapters: {X1: {}}", "has no adapter 'X1'"),
        (HEAD + "adapters: {H50G: {clamp_diameter: 30 mm}, h50g: {clamp_diameter: 31 mm}}", "another value"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"^mine.yaml.*{re.escape(message)}"):
        describe(find_gearbox("F4CF-DA25-59"), overrides=parse_overrides(text, "mine.yaml"))


def test_files_are_joined_unless_they_disagree_or_are_all_for_other_frames(cli, tmp_path):
    other = tmp_path / "other.yaml"
    other.write_text(HEAD + "dimensions: {output_bolt_depth: '1,4 cm'}")
    sizes = describe(find_gearbox("F4CF-DA25-59"), overrides=read_overrides([SAVED, other])).dimensions
    assert (sizes["length"].value, sizes["output_bolt_depth"].value) == (81.5, 14)
    other.write_text(HEAD + "dimensions: {length: 80 mm}")
    with pytest.raises(InputError, match=r"other\.yaml.*overrides-format-1\.yaml, line 5"):
        read_overrides([SAVED, other])
    run = cli("step", "F4CF-DA35-59", "--overrides", SAVED, "-o", tmp_path / "a.step")
    assert run.status == 2
    assert "for F4CF-DA25, not F4CF-DA35" in run.err


MODELS = [
    *((name, None) for name in ("FC-A15G-59", "F1C-A45G-59", "F2CF-A15-59", "F3C-A15G-59", "F4CF-C15-59")),
    *((name, None) for name in ("F4C-C25-59", "F2C-T155-81", "ECY-103-50", "F4CF-DA15-59")),
    ("F4CF-DA25-59", "H50G"),
    ("F4CF-UA15-60", "C06G"),
]


@st.composite
def changed_models(draw):
    """Scales some of a model's dimensions, or makes them equal to others, which is where faces would coincide."""
    designation, adapter = draw(st.sampled_from(MODELS))
    sheet = measured(find_gearbox(designation), adapter, None)
    sizes = [size.value for size in sheet.values.values()]
    names = draw(st.sets(st.sampled_from([*sheet.values, *sheet.absent]), min_size=1, max_size=3))
    near = {name: sheet[name] if name in sheet else 0.7 * sheet["outer_diameter"] for name in sorted(names)}
    changes = {
        name: draw(
            st.sampled_from(sizes) | st.integers(0, 25).map(lambda tenths, size=size: round(size * tenths / 10, 1))
        )
        for name, size in near.items()
    }
    return designation, adapter, changes


@settings(max_examples=120)
@given(changed_models())
def test_any_overrides_are_refused_or_give_sound_solids(model):
    designation, adapter, sizes = model
    try:
        envelope = overridden(designation, adapter, **sizes)
    except InputError:
        reject()
    room = cq.Solid(build_solid(overridden(designation, adapter, "keep-out", **sizes).solids[0]))
    bodies = [cq.Solid(build_solid(solid)) for solid in envelope.solids]
    assert room.isValid()
    for solid, body in zip(envelope.solids, bodies, strict=True):
        assert body.isValid()
        assert body.Volume() == pytest.approx(solid.volume_mm3)
    assert not any(one.intersect(other).Solids() for one, other in combinations(bodies, 2))


scalars = st.text(max_size=8) | st.sampled_from(["5 mm", "1e9 mm", "0 mm", "30 deg", "F4CF-DA25", "H50G", None, 1])
keys = st.sampled_from(["format", "frame", "source", "dimensions", "adapters", "H50G", *dimension_names()])
trees = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3))


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(["format", "frame", "source", "dimensions", "adapters"]), trees))
def test_any_document_is_read_or_refused_with_its_name(entries):
    text = json.dumps({"format": 1, "frame": "F4CF-DA25"} | entries)
    try:
        envelope = describe(find_gearbox("F4CF-DA25-59"), "H50G", overrides=parse_overrides(text, "mine.yaml"))
    except InputError as refusal:
        assert str(refusal).startswith(("mine.yaml", "F4CF-DA25: "))
    else:
        assert envelope.volume_mm3 > 0
