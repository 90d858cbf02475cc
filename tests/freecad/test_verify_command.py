"""`example` and `verify`, end to end in a real FreeCAD."""

import csv
import hashlib
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

import cyclo_cad
from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.cli.main import main
from cyclo_cad.errors import InputError

G = 9.80665
FIXTURE = Path(__file__).parent / "data" / "format-1.FCStd"


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Prüfstand 試験")
    for name in ("arm", "arm-overloaded"):
        assert main(["example", name, "-o", str(folder / f"{name}.FCStd")]) == 0
    assert sorted(path.name for path in folder.iterdir()) == ["arm-overloaded.FCStd", "arm.FCStd"]
    return folder


def moment_on_paper(reach_m):
    """Payload and arm on their levers, and the pull, which acts 275 mm above the flange (a = 30.5, l1 = 139)."""
    return 155 * G * reach_m + 20 * G * 0.5 + 500 * (275 - 30.5 + 139) / 1000


def checks(gearbox):
    return {check["id"]: check for check in gearbox["checks"]}


def rewritten(source, target, change):
    """Copy a document, passing each of its files through change(name, content); None leaves one out."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return target


def test_the_arm_passes_with_the_figures_on_paper_and_the_file_stays_as_it_was(cli, examples, monkeypatch):
    monkeypatch.chdir(examples)
    monkeypatch.setenv("LC_ALL", "C")
    before = {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in examples.iterdir()}
    run = cli("verify", "arm.FCStd", "--json")
    assert (run.status, run.err, run.json["verdict"]) == (0, "", "pass")
    (gearbox,) = run.json["gearboxes"]
    assert (gearbox["label"], gearbox["designation"], gearbox["verdict"]) == (
        "Slewing gearbox",
        "F4CF-DA25-119",
        "pass",
    )
    mean_torque = ((400 * 450**3 + 2400 * 60**3 + 400 * 350**3) / 3200) ** (1 / 3)  # weighted by time x speed
    expected = {
        "output_moment": (moment_on_paper(0.35), 1660),
        "output_axial": (175 * G, 5220),
        "mean_torque": (mean_torque, 571 * (600 / 1600) ** 0.3),
        "peak_torque": (450, 1029),
        "emergency_torque": (1200, 2058),
        "mean_speed": (1600, 4200),
    }
    assert {name: (checks(gearbox)[name]["demand"], checks(gearbox)[name]["limit"]) for name in expected} == {
        name: approx(pair) for name, pair in expected.items()
    }
    assert run.json["sha256"] == hashlib.sha256((examples / "arm.FCStd").read_bytes()).hexdigest()
    assert run.json["catalogue_version"] == catalogue_version()
    assert {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in examples.iterdir()} == before


def test_the_overloaded_arm_fails_on_the_moment_in_every_output(cli, examples, tmp_path):
    report, junit, parts = (tmp_path / name for name in ("report.html", "junit.xml", "parts.csv"))
    run = cli("verify", examples / "arm-overloaded.FCStd", "--report", report, "--junit", junit, "--csv", parts)
    moment = f"{moment_on_paper(1.0):.0f}"
    assert run.status == 1
    assert run.out.splitlines()[3].split()[:4] == ["output_moment", "fail", moment, "1660"]
    assert run.out.rstrip().endswith("FAIL (1 gearbox)")

    digest = hashlib.sha256((examples / "arm-overloaded.FCStd").read_bytes()).hexdigest()
    page = report.read_text("utf-8")
    assert [
        word for word in (moment, digest[:12], "Slewing gearbox", "Payload weight: 155 kg") if word not in page
    ] == []
    suites = ElementTree.parse(junit)
    assert suites.find(".//testcase[@name='output_moment']/failure").get("message").startswith(f"{moment} against 1660")
    assert suites.find(".//property[@name='sha256']").get("value") == digest
    assert suites.find(".//property[@name='catalogue_version']").get("value") == catalogue_version()
    assert (suites.getroot().get("failures"), suites.getroot().get("errors")) == ("1", "1")
    assert suites.find(".//testcase[@name='output_moment']/failure").text.startswith(f"{moment} against 1660 Nm")
    undecided = suites.find(".//testcase[@name='stop_moment']/error")
    assert undecided.text == undecided.get("message") != ""
    (row,) = csv.DictReader(parts.read_text("utf-8-sig").splitlines())
    assert list(row.values())[1:7] == [
        "F4CF-DA25-119", "Sumitomo Drive Technologies", "7.6", "H50G", "fail", "output_moment",
    ]  # fmt: skip


def test_several_files_give_the_worst_verdict(cli, examples, tmp_path):
    run = cli("verify", examples / "arm.FCStd", examples / "arm-overloaded.FCStd", "--json")
    assert (run.status, run.json["verdict"]) == (1, "fail")
    assert [one["verdict"] for one in run.json["files"]] == [one["verdict"] for one in run.json["gearboxes"]]
    assert [one["verdict"] for one in run.json["files"]] == ["pass", "fail"]

    run = cli("verify", examples / "arm.FCStd", tmp_path / "absent.FCStd", "--json", "--junit", tmp_path / "j.xml")
    assert (run.status, run.json["verdict"]) == (2, "inconclusive")
    assert "absent.FCStd: cannot read" in run.err
    assert ElementTree.parse(tmp_path / "j.xml").getroot().get("errors") == "1"
    assert "absent.FCStd: cannot read" in ElementTree.parse(tmp_path / "j.xml").findtext(".//error")


def test_strict_leaves_the_arm_undecided_and_labels_stay_text(cli, examples, tmp_path):
    def relabel(name, content):
        return content.replace(b"Slewing gearbox", "&lt;/testsuite&gt; &amp; ü&#10;x".encode())

    path = rewritten(examples / "arm.FCStd", tmp_path / "label.FCStd", relabel)
    run = cli("verify", path, "--strict", "--junit", tmp_path / "j.xml")
    assert run.status == 3
    assert run.out.startswith("</testsuite> & ü x: ")
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()[1]
    assert suite.get("name").endswith("</testsuite> & ü\nx")
    assert suite.find("testcase[@name='input_radial']/error") is not None


def test_stored_results_are_not_trusted(cli, examples, tmp_path):
    def forge(name, content):
        return content.replace(b'<String value="fail"/>', b'<String value="pass"/>')

    forged = rewritten(examples / "arm-overloaded.FCStd", tmp_path / "forged.FCStd", forge)
    assert b'"fail"' in zipfile.ZipFile(examples / "arm-overloaded.FCStd").read("Document.xml")
    assert cli("verify", forged).status == 1


def test_a_document_of_the_first_format_gives_the_same_figures(cli):
    run = cli("verify", FIXTURE, "--json")
    (gearbox,) = run.json["gearboxes"]
    assert (run.status, gearbox["designation"], gearbox["adapter"]) == (0, "F4CF-DA25-119", "H50G")
    assert checks(gearbox)["output_moment"]["demand"] == approx(moment_on_paper(0.35))  # the pull is a cell's
    assert checks(gearbox)["emergency_torque"]["demand"] == approx(1200 + 150)
    assert checks(gearbox)["input_radial"]["demand"] == approx(40)
    assert checks(gearbox)["ambient_temperature"]["status"] == "pass"
    assert not any("(length)" in line for line in gearbox["unconfirmed_dimensions"])


def test_a_cell_that_changed_after_the_last_recompute_counts(cli, tmp_path):
    def raise_the_pull(name, content):
        return content.replace(b'content="=500 N"', b'content="=5000 N"')

    run = cli("verify", rewritten(FIXTURE, tmp_path / "changed.FCStd", raise_the_pull), "--json")
    assert run.status == 1


def test_a_document_of_a_later_format_is_refused(cli, tmp_path):
    def renumber(name, content):
        before, mark, after = content.partition(b'name="CycloFormat"')
        return before + mark + after.replace(b'value="1"', b'value="7"', 1)

    run = cli("verify", rewritten(FIXTURE, tmp_path / "later.FCStd", renumber))
    assert run.status == 2
    assert "saved by a later release" in run.err


def test_no_gearbox_and_a_missing_or_damaged_linked_document_never_pass(cli, examples, run_script, tmp_path):
    shutil.copy(examples / "arm.FCStd", tmp_path / "unit.FCStd")
    run_script(f"""
FreeCAD.newDocument().saveAs({str(tmp_path / "empty.FCStd")!r})
unit = FreeCAD.openDocument({str(tmp_path / "unit.FCStd")!r})
outer = FreeCAD.newDocument()
outer.saveAs({str(tmp_path / "outer.FCStd")!r})
outer.addObject("App::Link", "Station").LinkedObject = unit.Assembly
outer.recompute()
outer.save()
""")
    run = cli("verify", tmp_path / "empty.FCStd")
    assert (run.status, "holds no gearbox" in run.out) == (3, True)

    run = cli("verify", tmp_path / "outer.FCStd", "--json")
    assert (run.status, run.json["gearboxes"][0]["label"]) == (0, "Station / Slewing gearbox")
    assert checks(run.json["gearboxes"][0])["output_moment"]["demand"] == approx(moment_on_paper(0.35))
    assert [Path(one["file"]).name for one in run.json["linked_files"]] == ["unit.FCStd"]

    whole = (tmp_path / "unit.FCStd").read_bytes()
    (tmp_path / "unit.FCStd").write_bytes(whole[:-3000])
    assert cli("verify", tmp_path / "outer.FCStd").status in (2, 3)
    (tmp_path / "unit.FCStd").unlink()
    run = cli("verify", tmp_path / "outer.FCStd", "--json")
    assert run.status == 3
    assert "'Station' is broken" in run.json["problems"][0]
    assert "unit.FCStd" in run.json["problems"][0]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda whole: b"", "is empty"),
        (lambda whole: whole[: len(whole) // 2], "cut short"),
        (lambda whole: whole[:-1000], "cut short"),
        (lambda whole: whole[:900] + b"\0" * 40 + whole[940:], "damaged"),
        (lambda whole: b"ISO-10303-21;", "not a FreeCAD document"),
        (lambda whole: b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ],
)
def test_a_spoilt_file_is_refused(cli, tmp_path, spoil, reason):
    path = tmp_path / "spoilt.FCStd"
    path.write_bytes(spoil(FIXTURE.read_bytes()))
    run = cli("verify", path, "--json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert reason in run.err


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda name, content: None if name == "Document.xml" else content, "no Document.xml"),
        (lambda name, content: None if name.startswith("Arm.") else content, "is missing from it"),
        (lambda name, content: content[:5000], "damaged"),
        (lambda name, content: b"<html/>", "lists no objects"),
        (lambda name, content: b'<!DOCTYPE a [<!ENTITY b "c">]><a/>', "declares entities"),
        (
            lambda name, content: content.replace(b'type="Part::Feature"', b'type="No::Such"'),
            "No::Such, which this FreeCAD does not know",
        ),
    ],
)
def test_an_archive_that_is_no_whole_document_is_refused(cli, tmp_path, change, reason):
    run = cli("verify", rewritten(FIXTURE, tmp_path / "odd.FCStd", change))
    assert run.status == 2
    assert reason in run.err


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["verify", "."], "not a file"),
        (["verify", FIXTURE, "--report", "a.FCStd"], "end the name"),
        (["verify", FIXTURE, FIXTURE, "--report", "a.html"], "one at a time"),
        (["verify", FIXTURE, "--timeout", "nan"], "--timeout"),
        (["example", "army", "-o", "a.FCStd"], "Did you mean arm"),
        (["example", "arm", "-o", "a.step"], "end the name with .FCStd"),
        (["example", "arm", "-o", "nowhere/a.FCStd"], "does not exist"),
    ],
)
def test_bad_usage_writes_nothing(cli, tmp_path, monkeypatch, words, reason):
    monkeypatch.chdir(tmp_path)
    run = cli(*words)
    assert (run.status, list(tmp_path.iterdir())) == (2, [])
    assert reason in run.err


def test_a_document_that_freecad_reads_in_part_is_refused(cli, call_in_freecad, tmp_path):
    call_in_freecad("cyclo_test_damage:save_spoilt", folder=str(tmp_path))
    for name, named in (("first", "'First'"), ("outer", "linked document 'unit': it stopped at 'Spare'")):
        run = cli("verify", tmp_path / f"{name}.FCStd")
        assert (run.status, run.out) == (2, "")
        assert [word for word in (named, "material card", "Do not save") if word not in run.err] == []
    with pytest.raises(InputError, match="'Spare', whose material card"):
        cyclo_cad.verify(tmp_path / "last.FCStd")
