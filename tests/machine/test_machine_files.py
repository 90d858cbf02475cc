"""A machine file through the command line and the API: figures, outputs, refusals and saving."""

import json
import math
import shutil
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pytest
import yaml
from cyclo_test_rigs import ACCELERATION, CUBE_KG, CYCLE, G, cube, deg, hanging, mm, open_items, result_of, upright
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import cyclo_cad
from cyclo_cad.machine.readers import yaml as reader
from cyclo_cad.machine.readers import yaml_joints, yaml_loads, yaml_stages
from cyclo_cad.machine.readers.yaml_shapes import SHAPE_KEYS
from cyclo_cad.machine.schema import machine_schema
from cyclo_cad.machine.writer import machine_text

EXAMPLE = Path(__file__).parents[2] / "examples/arm-machine.yaml"
FORMAT_1 = Path(__file__).parent / "data/format-1.yaml"
MECHANISMS = FORMAT_1.with_name("format-1-mechanisms.yaml")


def demands(answer):
    return {(box["label"], check["id"]): check["demand"] or 0 for box in answer["gearboxes"] for check in box["checks"]}


@pytest.fixture
def edited(tmp_path):
    def write(old, new):
        text = EXAMPLE.read_text(encoding="utf-8")
        assert old in text
        (path := tmp_path / "machine.yaml").write_text(text.replace(old, new, 1), encoding="utf-8")
        return path

    return write


def test_the_example_gives_the_figures_of_the_manual_without_freecad(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(tmp_path / "nowhere"))
    run = cli("verify", EXAMPLE, "--json")
    found = demands(run.json)
    assert (run.status, run.json["verdict"]) == (0, "pass")
    inertia = 0.5 + 12 * 0.3**2 + 6 * 0.7**2 + 20 * 0.8**2
    elbow = (12 * 0.3 + 6 * 0.7 + 20 * 0.8) * G + inertia * math.radians(40) / 1.0 / 0.5
    shoulder = (22 * 0.3 + (5 + 7.6) * 0.6 + 12 * 0.9 + 6 * 1.3 + 20 * 1.4) * G + 100 * 0.5
    assert (found["elbow", "peak_torque"], found["shoulder", "peak_torque"]) == approx((elbow, shoulder), rel=1e-4)
    assert cyclo_cad.verify(EXAMPLE) == run.json
    assert cyclo_cad.check_machine(cyclo_cad.read_machine(EXAMPLE)).to_json()["gearboxes"] == run.json["gearboxes"]


def test_a_file_of_format_1_gives_its_figures():
    result = cyclo_cad.check_machine(FORMAT_1)
    found = demands(result.to_json())
    assert [axis.result.verdict for axis in result.axes] == ["pass", "pass", "inconclusive"]
    assert ["through 120 deg, but its range spans only 30" in at for at in result.axes[2].result.case.open_items] == [
        True
    ]
    assert found["index", "peak_torque"] == approx((10 + 2 + 2) * ACCELERATION + 10 + 5, rel=1e-3)
    assert found["index", "output_axial"] == approx(1.2 * (1300 + 500))
    assert found["spin", "peak_torque"] == approx((2 + 2) * ACCELERATION, rel=1e-3)
    assert found["winch", "peak_torque"] == approx(100 + 40 * 10 * 0.2 * 0.5)  # at 30 deg the weights win
    assert found["winch", "emergency_torque"] == approx(300 + 40)
    assert found["winch", "input_radial"] == approx(150)
    assert "The drum is the prototype's." in result.axes[2].result.notes


def test_every_output_is_written_and_names_stay_text(cli, edited, tmp_path):
    path, name = edited("  elbow:", "  '=<b>elbow</b>':"), "=<b>elbow</b>"
    page, junit, parts = (tmp_path / f"out.{suffix}" for suffix in ("html", "xml", "csv"))
    run = cli("verify", path, "--report", page, "--junit", junit, "--csv", parts)
    assert run.status == 0 and f"{name}: F4CF-DA25-119" in run.out
    assert "&lt;b&gt;elbow" in page.read_text(encoding="utf-8") and name not in page.read_text(encoding="utf-8")
    assert f"{path}: {name}" in [suite.get("name") for suite in ElementTree.parse(junit).getroot()]
    assert f"'{name},F4CF-DA25-119" in parts.read_text(encoding="utf-8")


@pytest.mark.parametrize(("flags", "outcome"), [((), "skipped"), (("--strict",), "error")])
def test_junit_and_the_list_name_a_life_that_the_catalogue_cannot_answer(cli, edited, tmp_path, flags, outcome):
    path = edited("    range: [-60", "    required_life: 2000 h\n    range: [-60")
    cli("verify", path, "--junit", tmp_path / "out.xml", "--csv", tmp_path / "out.csv", *flags)
    assert [line.rpartition(",")[2] for line in (tmp_path / "out.csv").read_text("utf-8").splitlines()[1:]] == [
        "",
        "life",
    ]
    (case,) = ElementTree.parse(tmp_path / "out.xml").findall(".//testcase[@name='life']")
    assert (case.get("classname"), case[0].tag, case[0].get("type")) == (f"{path}: elbow", outcome, "unanswered")


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("mass: 20 kg", "mass: 120 kg", 1),
        ("mass: 20 kg, ", "", 3),
        ("loads:", "findings: [{kind: open, text: x}]\nloads:", 3),
    ],
)
def test_the_exit_status_is_the_verdict(cli, edited, old, new, status):
    assert cli("verify", edited(old, new)).status == status


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[0, 0, -1]", "[0, 0, -9.81]"),
        ("[0, 0, -1]", "[0 m/s², 0 m/s^2, -1 g]"),
        ("gravity: [0, 0, -1]", ""),
        ("mass: 20 kg, centre: [800 mm, -60 mm, 600 mm]", "mass: 0,02 t, centre: [0.8 m, −6 cm, 600mm]"),
        ("axis: [0, -1, 0]", "axis: [0, -25, 0]"),
        ("gearbox: F4CF-DA25-119", "gearbox: f4cf da25 119"),
    ],
)
def test_other_ways_to_write_it_give_the_same_figures(cli, edited, old, new):
    clean, other = (demands(cli("verify", path, "--json").json) for path in (EXAMPLE, edited(old, new)))
    assert other == approx(clean, abs=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("format: 1", "format: 2", 3, "reads format 1 and older"),
        ("[0, 0, -1]", "[0, 0, -1.62]", 4, "a direction or a size"),
        ("[0, 0, -1]", "[0, 0, 0]", 4, "a direction or a size"),
        ("[0, 0, -1]", "[0, -14, -14]", 4, "a direction or a size"),
        ("mass: 20 kg", "mass: 20", 11, "has no unit"),
        ("mass: 20 kg", "mass: 200 N", 11, "a unit of force"),
        ("mass: 20 kg", "mass: -20 kg", 11, "cannot be negative"),
        ("mass: 22 kg", "mass: 0 kg", 7, "a part with inertia has a mass"),
        ("mass: 20 kg", "weight: 20 kg", 11, "unknown key 'weight'"),
        ("centre: [800 mm, -60 mm, 600 mm], ", "", 11, "'centre' is missing"),
        ("[800 mm, -60 mm, 600 mm]", "[800 mm, 600 mm]", 11, "expected 3 values"),
        ("0.06 kg m2]", "0.06 kg m2, 5 kg m2, 0 kg m2, 0 kg m2]", 7, "no body has this inertia"),
        (", fixed_to: gripper", "", 11, "nothing joins this part to the ground"),
        ("fixed_to: gripper", "fixed_to: workpiece", 11, "nothing joins this part to the ground"),
        ("fixed_to: gripper", "fixed_to: griper", 11, "Did you mean gripper?"),
        ("  workpiece:", "  ground:", 11, "this name is taken"),
        ("  workpiece:", "  gripper:", 11, "given twice"),
        ("[ground, upper arm]", "[upper arm, upper arm]", 16, "two different parts"),
        ("[ground, upper arm]", "[workpiece, upper arm]", 15, "nothing joins either of its parts"),
        ("[ground, upper arm]", "[upper arm, ground]\n    fixed: housing", 17, "hold the other side still"),
        ("kind: revolute", "kind: slider", 19, "tie a slide to that by a coupling"),
        ("axis: [0, 1, 0]", "axis: [0, 0, 0]", 18, "cannot be [0, 0, 0]"),
        ("axis: [0, 1, 0]", "axis: [0, 1, 0]\n    x_axis: [0, 2, 0]", 19, "across the axis"),
        ("F4CF-DA35-119", "auto", 19, "give its type code"),
        ("F4CF-DA35-119", "F4CF-DA36-119", 19, "F4CF-DA35-119"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    ratio: 59", 20, "has ratio 119"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    adapter: Q1", 20, "Q1"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    load_inertia: 9 kg m2", 20, "inertia from the parts"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    angles: lost.csv", 20, "only one of"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    overrides: lost.yaml", 20, "cannot read the file"),
        ("F4CF-DA35-119", 'F4CF-DA35-119\n    overrides: "a\\0b"', 20, "no file can have this name"),
        ("F4CF-DA35-119", "F4CF-DA35-119\n    cycle: {moves: []}", 20, "directly under the joint"),
        ("    gearbox: F4CF-DA35-119\n", "", 37, "Is the 'gearbox' of 'shoulder' missing?"),
        ("[-30 deg, 90 deg]", "[330 deg, 90 deg]", 20, "or [-30 deg, 90 deg]"),
        ("[-30 deg, 90 deg]", "90 deg", 20, "the lowest and the highest"),
        ("angle: 40 deg, time: 2 s", "angle: 40 deg", 22, "'time' is missing"),
        ("part: upper arm", "part: ground", 38, "no gearbox turns this part"),
        ("part: upper arm", "part: upper arm, joint: elbow", 38, "does not carry 'upper arm'"),
        ("part: upper arm", "part: upper arm, turns_with: forearm", 38, "one that carries it"),
        ("part: upper arm", "part: upper arm, segments: [lift]", 38, "'shoulder' has no move or segment 'lift'"),
        ("at: [0 mm, 50 mm, 500 mm], ", "", 38, "'at' is missing"),
        ("-100 N", "-10 kg", 38, "measures mass, not force"),
        ("loads:", "markers: {a: {}}\nloads:", 37, "'part' is missing"),
        ("loads:", "load:", 38, "Did you mean loads"),
    ],
)
def test_a_slip_is_refused_with_its_line(cli, edited, old, new, line, message):
    run = cli("verify", path := edited(old, new))
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith(f"cyclo-cad: {path}, line {line}") and message in run.err


def test_a_load_case_is_told_from_a_machine(cli):
    assert "cyclo-cad check" in cli("verify", EXAMPLE.with_name("catalogue-example.yaml")).err


def test_a_chain_past_the_limit_is_refused():
    names = ["ground", *(f"link {number}" for number in range(reader.MAX_COUPLED + 1))]
    drive = upright()["joints"]["drive"]
    joints = {f"joint {at}": drive | {"between": names[at : at + 2]} for at in range(len(names) - 1)}
    with pytest.raises(cyclo_cad.InputError, match="carry one another"):
        cyclo_cad.read_machine({"parts": dict.fromkeys(names[1:]), "joints": joints})


def with_hinge(between, at, axis, **joint):
    machine = hanging(cycle=CYCLE, **joint)
    machine["parts"]["flap"] = cube(0, -600, 50) | ({} if "flap" in between else {"fixed_to": "arm"})
    machine["joints"]["hinge"] = {"between": between, "at": mm(*at), "axis": axis}
    return machine


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        (with_hinge(["arm", "flap"], (0, -550, 0), [1, 0, 0]), "No gearbox drives the joint 'hinge'"),
        (with_hinge(["ground", "flap"], (0, 0, 90), [0, 0, 1]), "nothing ties that part to the side that turns"),
        (with_hinge(["ground", "arm"], (50, 0, 900), [0, 0, 1], output_supported=True), "closes a loop"),
        (upright(arm=cube(0, 0, 50) | {"fixed_to": "ground"}, cycle=CYCLE), "closed loop"),
    ],
)
def test_what_the_engine_cannot_settle_is_open_and_stays_so_when_saved(machine, message, tmp_path):
    saved = yaml.safe_load(machine_text(cyclo_cad.read_machine(machine), tmp_path))
    for result in (result_of(machine), result_of(saved)):
        assert result.verdict == "inconclusive" and message in open_items(result)


def test_a_second_support_shares_the_load_and_does_so_when_saved(tmp_path):
    machine = with_hinge(["ground", "arm"], (0, 0, 900), [0, 0, 1], range="as drawn")
    machine["joints"]["drive"]["cycle"] = CYCLE[1:]
    near, far = 0.05, 0.85  # of a beam that is clamped at the gearbox and pinned at its other end
    radial_n = 2 * CUBE_KG * G * (1 - near**2 * (3 * far + 2 * near) / (2 * 0.9**3))
    for content in (machine, yaml.safe_load(machine_text(cyclo_cad.read_machine(machine), tmp_path))):
        result = result_of(content)
        assert not open_items(result) and result.case.output_load.radial_n.max() == approx(radial_n, rel=5e-3)


def test_a_declared_second_support_leaves_only_the_torque():
    result = result_of(with_hinge(["ground", "arm"], (0, 0, 900), [0, 0, 1], output_supported=True))
    assert (result.verdict, result["peak_torque"].demand) == ("pass", approx(100 + CUBE_KG * G * 1.1))


def test_parts_that_stand_still_or_weigh_nothing_are_named():
    machine = hanging(cycle=CYCLE)
    machine["parts"] |= {"base": cube(0, 0, -99) | {"fixed_to": "ground"}, "pin": {"mass": "0 kg", "fixed_to": "arm"}}
    result = result_of(machine)
    assert "stand still, and load no gearbox: base." in " ".join(result.notes)
    assert result.case.masses_left_out == ("pin (given as 0 kg)",)


@pytest.mark.parametrize("path", [EXAMPLE, FORMAT_1, MECHANISMS], ids=lambda path: path.name)
def test_a_saved_machine_gives_the_same_figures_and_fits_the_schema(path, tmp_path):
    shutil.copytree(path.parent, tmp_path / "first")
    machine = cyclo_cad.read_machine(tmp_path / "first" / path.name)
    (saved := tmp_path / "saved.yaml").write_text(machine_text(machine, tmp_path), encoding="utf-8")
    before, after = (cyclo_cad.check_machine(one).to_json() for one in (machine, saved))
    assert demands(after) == approx(demands(before), abs=1e-6)
    for key in ("verdict", "adapter", "unconfirmed_dimensions"):
        assert [box[key] for box in after["gearboxes"]] == [box[key] for box in before["gearboxes"]]
    for file in (path, saved):
        jsonschema.validate(yaml.safe_load(file.read_text(encoding="utf-8")), machine_schema())


def test_the_schema_has_the_keys_that_the_reader_takes():
    top = machine_schema()["properties"]
    joint_keys = (*yaml_joints.PLACE_KEYS, *yaml_joints.GEARBOX_KEYS, *yaml_joints.PLAN_KEYS, *yaml_joints.TYPED_KEYS)
    joint_keys += (*yaml_joints.SLIDE_PLAN_KEYS, *yaml_joints.BEARING_KEYS)
    stage_keys = (*yaml_stages.COUPLING_KEYS, *(key for keys in yaml_stages.KEYS_OF_KIND.values() for key in keys))
    assert set(top["couplings"]["additionalProperties"]["properties"]) == {*stage_keys, "frame"}
    assert set(top["springs"]["additionalProperties"]["properties"]) == {*yaml_stages.SPRING_KEYS, "frame"}
    assert set(top) == set(reader.MACHINE_KEYS)
    for name, keys in (
        ("parts", (*reader.PART_KEYS, *SHAPE_KEYS)),
        ("loads", yaml_loads.LOAD_KEYS),
        ("joints", joint_keys),
    ):
        assert set(top[name]["additionalProperties"]["properties"]) == {*keys, "frame"}


def test_the_starter_passes_and_fits_the_schema_beside_it(cli, tmp_path):
    path = tmp_path / "mine.yaml"
    assert cli("new-machine", "-o", path).status == 0
    schema = json.loads((tmp_path / "cyclo-cad-machine.schema.json").read_text(encoding="utf-8"))
    jsonschema.validate(content := yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    assert (cli("verify", path).status, cli("new-machine", "-o", path).status) == (0, 2)
    content["parts"]["arm"]["mass"] = 40
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(content, schema)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_turning_and_shifting_the_whole_machine_changes_no_figure(seed):
    random = np.random.default_rng(seed)
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    turn, shift = turn * np.linalg.det(turn), random.uniform(-3000, 3000, 3)
    joint = {"cycle": CYCLE, "range": deg(-20, 50)}
    moved = upright(
        arm=cube(*(turn @ (100, -500, 50) + shift)),
        gravity=(turn @ (0, -0.8, -0.6)).tolist(),
        **joint | {"at": mm(*shift), "axis": turn[:, 2].tolist()},
    )
    plain = upright(arm=cube(100, -500, 50), gravity=(0, -0.8, -0.6), **joint)
    before, after = (demands(cyclo_cad.check_machine(machine).to_json()) for machine in (plain, moved))
    assert after == approx(before, rel=1e-6, abs=1e-6)


def _places(content, path=()):
    inner = content.items() if isinstance(content, dict) else enumerate(content) if isinstance(content, list) else ()
    return [found for key, entry in inner for found in ((*path, key), *_places(entry, (*path, key)))]


@settings(max_examples=150)
@given(
    st.sampled_from(_places(yaml.safe_load(FORMAT_1.read_text(encoding="utf-8")))),
    st.sampled_from([None, "", "x", 0, -1, [], {}, [[]], {"a": 1}, "1e15 mm", "1e15 kg", "1e-300 s", "ground", "drum"]),
)
def test_any_value_in_any_place_gives_a_verdict_or_a_message(place, value):
    content = holder = yaml.safe_load(FORMAT_1.read_text(encoding="utf-8"))
    content["joints"]["spin"]["angles"]["file"] = str(FORMAT_1.with_name("angles.csv"))
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    try:
        answer = json.dumps(cyclo_cad.check_machine(content).to_json(), allow_nan=False)
    except cyclo_cad.InputError as error:
        assert str(error).startswith("machine, line ")
    else:
        assert '"verdict"' in answer
