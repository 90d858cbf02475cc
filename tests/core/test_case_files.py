import dataclasses
import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclo_cad
from cyclo_cad.cases.reader import CASE_KEYS, parse_case
from cyclo_cad.cases.schema import case_schema
from cyclo_cad.cases.writer import case_text

ROOT = Path(__file__).parents[2]
EVERY_KEY = ROOT / "tests/data/cases/format-1.yaml"
CLEAN = (ROOT / "examples/catalogue-example.yaml").read_text(encoding="utf-8")
C25 = "F4C-C25-119"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        (CLEAN + "# 20 °C\n").encode("cp1252"),
        CLEAN.replace("0.3 s", "0,3 s").replace("3.6 s", "3,6s"),
        CLEAN.replace("0 rpm", "0\u00a0r/min"),
        CLEAN.replace("ratio: 119", "ratio: 0119"),
        CLEAN.replace("ratio: 119", "ratio: '1.19e2'"),
        f"---\n{CLEAN}...\n",
        json.dumps(yaml.safe_load(CLEAN), indent="\t"),
        CLEAN.replace(
            "- {time: 0.3 s, input_speed: 1250 rpm, torque: 600",
            "- &ramp {time: 0.3 s, input_speed: 1250 rpm, torque: 600",
        ).replace("{time: 0.3 s, input_speed: 1250 rpm, torque: 400", "{<<: *ramp, torque: 400"),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it_gives_the_clean_result(cli, case_file, content):
    assert cli("check", C25, case_file(content), "--json").json == cli("check", C25, case_file(CLEAN), "--json").json


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("600 Nm", "600", 5, "has no unit"),
        ("600 Nm", "1,500 Nm", 5, "could mean 1500 or 1.500"),
        ("600 Nm", ".nan", 5, "not a number"),
        ("600 Nm", "yes", 5, "not a number"),
        ("600 Nm", "", 5, "missing"),
        (", torque: 0 Nm", "", 8, "'torque' is missing"),
        ("3.0 s", "-3 s", 6, "negative"),
        ("3.0 s", "0 s", 6, "longer than 0 s"),
        ("input_speed: 0 rpm", "input_speed: 0 rpm, output_speed: 0 rpm", 8, "either"),
        ("ratio: 119", "ratio: 1:59", 3, "not a plain number"),
        ("ratio: 119", "ratio: 119\nratio: 59", 4, "given twice, first on line 3"),
        ("max_input_speed", "max_imput_speed", 9, "Did you mean max_input_speed"),
        ("radial: 4116 N", "radial:4116 N", 11, "space after the colon"),
        ("4116 N", "420 kg", 11, "mass, not force"),
        (", distance: 55 mm", "", 11, "'distance' is missing"),
        ("radial: 4116 N, ", "", 11, "not its force, 'radial'"),
        ("shock: uniform", "shock: 0.8", 13, "1 or more"),
        ("coupling: gear", "coupling: rope", 13, "Choose from direct"),
        ("format: 1", "format: 2\nnovelty: 1", 2, "update cyclo-cad"),
        ("  - {time: 3.0", "\t- {time: 3.0", 6, "not tabs"),
        ("max_input_speed", "---\nmax_input_speed", 10, "second document"),
    ],
)
def test_bad_input_gets_one_message_with_its_place(cli, case_file, old, new, line, words):
    path = case_file(CLEAN.replace(old, new, 1))
    run = cli("check", C25, path, "--json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert f"{path}, line {line}" in run.err
    assert words in run.err


BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("just some words", "key: value"),
        (b"PK\x03\x04\x00\x00\x81\x8d", "not a text file"),
        ("name: \x07", "control characters"),
        ("cycle: []", "no segment"),
        ("cycle: &loop [*loop]", "no anchor"),
        (BOMB, "over the limit"),
        ("cycle: " + "[" * 100_000, "nest"),
        ("cycle: " + "[" * 21 + "]" * 21, "nested deeper"),
        ("#" * 8_000_001, "larger than the limit"),
        ("output_load: [{axial: 1 N}, {radial: 1 N, distance: 1 mm}]", "in every load state or in none"),
    ],
    ids=range(11),
)
def test_files_that_are_no_case(cli, case_file, content, words):
    run = cli("check", C25, case_file(content))
    assert run.status == 2
    assert words in run.err


def test_a_missing_file_or_a_folder(cli, tmp_path):
    assert "No such file" in cli("check", C25, tmp_path / "none.yaml").err
    assert "not a file" in cli("check", C25, tmp_path).err


PIECES = [*"[]{}:,-&*!|>'\"#%? \t\n", "1e3", "0", "-1", "~", "1e-320", "9e14", " kNm", "\ud800", "<<", "---\n", "\x85"]


@pytest.mark.filterwarnings("error")
@settings(max_examples=400)
@given(st.data())
def test_a_mangled_case_gives_a_result_or_a_message(data):
    text = EVERY_KEY.read_text(encoding="utf-8")
    at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 6))
    mangled = text[:at] + "".join(data.draw(st.lists(st.sampled_from(PIECES), max_size=3))) + text[at + cut :]
    try:
        result = cyclo_cad.check(C25, parse_case(mangled))
    except cyclo_cad.InputError as error:
        assert "\n" not in str(error)
    else:
        json.dumps(result.to_json(), allow_nan=False)


def test_a_case_of_format_1_keeps_its_meaning():
    result = cyclo_cad.check(C25, EVERY_KEY)
    assert result.verdict == "inconclusive"
    assert result["mean_torque"].demand == pytest.approx(1.2 * ((1200 * 300**3 + 2400 * 100**3) / 3600) ** (1 / 3))
    assert result["max_speed"].demand == pytest.approx(2400)
    assert result["output_moment"].demand == pytest.approx(1.5 * (200 + 10 + 350 / 0.25 * 0.2))
    assert result["emergency_torque"].demand == 900


def test_every_key_survives_saving():
    case = cyclo_cad.read_case(EVERY_KEY)
    again = parse_case(case_text(case))
    assert cyclo_cad.check(C25, again).to_json() == cyclo_cad.check(C25, case).to_json()
    for field in dataclasses.fields(case):
        if field.name not in ("cycle", "output_load", "input_load"):
            assert getattr(again, field.name) == getattr(case, field.name)


def test_the_schema_knows_what_the_reader_knows():
    schema = case_schema()
    assert set(schema["properties"]) == set(CASE_KEYS)
    for path in (EVERY_KEY, ROOT / "examples/catalogue-example.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    for wrong in (CLEAN.replace("600 Nm", "600"), CLEAN.replace("radial", "radiel")):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(yaml.safe_load(wrong), schema)


def test_the_starting_case_works_and_overwrites_nothing(cli, tmp_path):
    path = tmp_path / "Achse 2 ü.yaml"
    assert cli("new-case", "-o", path).status == 0
    assert cli("check", C25, path).status == 0
    schema = json.loads(path.with_name("cyclo-cad-case.schema.json").read_text())
    jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    path.write_text("mine")
    assert (cli("new-case", "-o", path).status, path.read_text()) == (2, "mine")


@pytest.mark.parametrize(
    ("load", "complaint"),
    [
        ("[]", "the list is empty"),
        ("{name: idle}", "give 'radial'"),
        ("{force: [1 N, 2 N], couple: [0 Nm, 0 Nm], distance: 0 mm}", "expected 3 values"),
        ("{force: [1 N, 2 N, 3 N], couple: [0 Nm, 0 Nm]}", "distance"),
        ("{force: [1 N, 2 N, 3 N], couple: [0 Nm, 0 Nm], distance: 0 mm, axial: 9 kN}", "axial"),
    ],
)
def test_a_load_that_is_only_partly_given_is_refused(load, complaint):
    with pytest.raises(cyclo_cad.InputError, match=complaint):
        parse_case(f"output_load: {load}")


@pytest.mark.parametrize("load", ["{axial: -4000 N, axial_direction: unknown}", "{radial: 9000 N, distance: 80 mm}"])
def test_a_saved_load_of_one_force_fails_as_it_did(load):
    saved = parse_case(case_text(parse_case(f"output_load: {load}")))
    assert cyclo_cad.check("F2C-A25-59", saved).verdict == "fail"
