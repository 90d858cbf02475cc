"""No output takes the place of what a run reads, under whatever name."""

import os
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from cyclo_test_rigs import OUT, upright

import cyclo_cad
from cyclo_cad import files

ANGLES = "time [s],J1 [deg]\n" + "".join(f"{row / 10},{min(row, 40 - row)}\n" for row in range(41))
TRACE = "time [s],input_speed [rpm],torque [Nm]\n0,1000,100\n1,1000,100\n2,0,0\n4,0,0\n"
GEARBOX = "F4CF-DA25-119"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sub").mkdir()


@pytest.fixture
def refusal(cli):
    """Runs a command that must be refused with every file as it was, and returns the message."""

    def contents():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    def run(*words):
        before, done = contents(), cli(*words)
        assert (done.status, contents()) == (2, before)
        return done.err

    return run


def save(name, **joint):
    Path(name).write_text(yaml.safe_dump(upright(**joint)))


def same_name(real, name):
    os.rename(real, name)
    return name


def symbolic(real, name):
    os.symlink(real, name)
    return real


def hard(real, name):
    os.link(real, name)
    return real


@pytest.mark.parametrize("alias", [same_name, symbolic, hard])
@pytest.mark.parametrize(("option", "name"), [("--report", "out.html"), ("--junit", "out.xml"), ("--csv", "out.csv")])
@pytest.mark.parametrize("key", ["angles", "trace", "overrides"])
def test_verify_keeps_what_a_machine_file_names(cli, refusal, key, option, name, alias):
    Path("data").write_text({"angles": ANGLES, "trace": TRACE, "overrides": cli("overrides", GEARBOX).out}[key])
    named = alias("data", name)
    joint = {"angles": {"angles": named}, "trace": {"cycle": {"trace": named}}}.get(key)
    save("m.yaml", **(joint or {"overrides": named, "moves": [OUT]}))
    assert cli("verify", "m.yaml").status != 2
    outputs = {"--report": "r.html", "--junit": "j.xml", "--csv": "p.csv", option: f"sub/../{name}"}
    assert "an input" in refusal("verify", "m.yaml", *(word for pair in outputs.items() for word in pair))


def test_check_keeps_the_trace(refusal):
    Path("log.html").write_text(TRACE)
    Path("sub/case.yaml").write_text("cycle: {trace: ../log.html}")
    assert "log.html: this is an input" in refusal("check", GEARBOX, "sub/case.yaml", "--report", "log.html")


def test_an_input_that_is_missing_or_unreadable_is_not_taken_for_a_free_name(refusal):
    save("m.yaml", angles="log.xml")
    assert "this is an input" in refusal("verify", "m.yaml", "--junit", "log.xml")
    Path("log.xml").write_text("<log/>")
    assert "this is an input" in refusal("verify", "m.yaml", "--junit", "log.xml")


def test_a_run_that_ends_before_it_has_met_an_input_replaces_only_test_results(cli, refusal):
    save("m.yaml", angles="log.xml", gearbox="none such")
    Path("log.xml").write_text(ANGLES)
    message = refusal("verify", "m.yaml", "--junit", "log.xml")
    assert "line " in message and "left as it is" in message
    Path("other.xml").write_text('<?xml version="1.0"?>\n<testsuite tests="1"/>')
    assert cli("verify", "m.yaml", "--junit", "other.xml").status == 2
    assert ElementTree.parse("other.xml").getroot().get("errors") == "1"


def test_two_outputs_cannot_be_one_file(refusal):
    save("m.yaml", moves=[OUT])
    os.symlink("j.xml", "r.html")
    assert "are one file" in refusal("verify", "m.yaml", "--report", "r.html", "--junit", "j.xml")
    assert "are one file" in refusal("new-case", "-o", "cyclo-cad-case.schema.json")


def test_one_output_that_cannot_be_written_stops_the_others(refusal):
    save("m.yaml", moves=[OUT])
    for bad in (["--csv", "absent/p.csv"], ["--junit", "absent/j.xml"]):
        assert "does not exist" in refusal("verify", "m.yaml", "--report", "r.html", *bad)
    Path("cyclo-cad-machine.schema.json").mkdir()
    assert "it is a folder" in refusal("new-machine", "-o", "new.yaml")


@pytest.mark.parametrize(("command", "name"), [("step", "sizes.step"), ("drawing", "sizes.svg")])
def test_a_model_keeps_its_overrides(cli, refusal, command, name):
    assert cli("overrides", GEARBOX, "-o", name).status == 0
    assert "this is an input" in refusal(command, GEARBOX, "--overrides", name, "-o", name)


def test_so_does_the_api(cli):
    Path("sizes.step").write_text(text := cli("overrides", GEARBOX).out)
    with pytest.raises(cyclo_cad.InputError, match="this is an input"):
        cyclo_cad.export(GEARBOX, "sizes.step", overrides="sizes.step")
    assert Path("sizes.step").read_text() == text


def test_so_does_the_library(cli, refusal):
    Path("site").mkdir()
    Path("site/.cyclo-cad-library.jsonl").write_text(
        '{"format": 1, "inputs": ""}\n{"job": "pages", "key": "", "digests": {"index.html": ""}}\n'
    )
    Path("site/index.html").write_text(cli("overrides", "ECY-103-50").out)
    assert "this is an input" in refusal("library", "-o", "site", "--series", "ECY", "--overrides", "site/index.html")


def test_a_starter_keeps_a_changed_schema(cli):
    schema = Path("cyclo-cad-case.schema.json")
    assert ["backup" in cli("new-case", "-o", name).out for name in ("a.yaml", "b.yaml")] == [False, False]
    ours = schema.read_text()
    schema.write_text("mine")
    assert "cyclo-cad-case.schema.backup-1.json" in cli("new-case", "-o", "c.yaml").out
    assert (schema.read_text(), Path("cyclo-cad-case.schema.backup-1.json").read_text()) == (ours, "mine")


def test_a_file_that_is_read_while_its_successor_is_made_stays():
    (path := Path("a.txt")).write_text("mine")
    with pytest.raises(cyclo_cad.InputError, match="this is an input"), files.guarding(), files.replacing(path) as new:
        new.write_text(files.read_text(path, 100).upper())
    assert [(at.name, at.read_text()) for at in Path().glob("*.txt")] == [("a.txt", "mine")]
