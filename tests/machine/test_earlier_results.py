"""A run that fails leaves no earlier run's results behind, and touches nothing else."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

from cyclo_cad.cli import check_command, verify_command

DOCUMENT = Path(__file__).parents[1] / "freecad" / "data" / "format-1.FCStd"
MACHINE = """
parts: {table: {mass: 20 kg, centre: [0 mm, 0 mm, 50 mm], inertia: [1 kg m2, 1 kg m2, 2 kg m2]}}
joints:
  axis: {between: [ground, table], at: [0 mm, 0 mm, 0 mm], axis: [0, 0, 1], gearbox: F4CF-DA25-119,
         moves: {angle: 90 deg, time: 1 s, dwell: 2 s}}
"""
OUTPUTS = ["--report", "r.html", "--junit=j.xml", "--csv", "p.csv"]


@pytest.fixture
def passed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.yaml").write_text(MACHINE)
    for _ in range(2):
        assert cli("verify", "m.yaml", *OUTPUTS).status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["j.xml", "m.yaml", "p.csv", "r.html"]


def assert_no_pass_is_left(junit):
    assert [Path(name).exists() for name in ("r.html", "p.csv", "j.xml")] == [False, False, junit]
    assert not junit or ElementTree.parse("j.xml").getroot().get("errors") == "1"


@pytest.mark.parametrize(
    ("words", "junit"),
    [
        (["absent.yaml"], True),
        ([DOCUMENT], True),
        (["m.yaml", "--timeout", "0"], False),
        (["m.yaml", "--timeout", "soon"], False),
        (["m.yaml", "--unknown"], False),
        (["m.yaml", "m.yaml"], False),
        ([], False),
    ],
)
def test_a_refused_run(cli, passed, monkeypatch, words, junit):
    monkeypatch.setenv("CYCLO_CAD_FREECAD", "absent")
    assert cli("verify", *words, *OUTPUTS).status == 2
    assert_no_pass_is_left(junit)


def raising(error):
    def stop(*_, **_keywords):
        raise error

    return stop


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (MemoryError, 2), (KeyError, 2)])
def test_a_run_that_is_stopped(cli, passed, monkeypatch, error, status):
    monkeypatch.delenv("CYCLO_CAD_DEBUG")
    monkeypatch.setattr(verify_command, "verify_file", raising(error))
    assert cli("verify", "m.yaml", *OUTPUTS).status == status
    assert_no_pass_is_left(junit=True)


def test_a_report_that_cannot_be_written_fails_the_junit_file(cli, passed):
    assert cli("verify", "m.yaml", "--report", "nowhere/r.html", "--junit", "j.xml").status == 2
    assert ElementTree.parse("j.xml").getroot().get("errors") == "1"


@pytest.mark.parametrize("designation", ["F4C-C25-119", "nonsense", None])
def test_a_check_that_fails(cli, passed, monkeypatch, designation):
    if designation is None:
        monkeypatch.setattr(check_command, "find_part", raising(KeyboardInterrupt))
    assert cli("check", designation, "absent.yaml", "--report", "r.html").status in (2, 130)
    assert not Path("r.html").exists()


def test_a_list_with_a_column_of_the_users_stays(cli, passed):
    heading, *rows = Path(OUTPUTS[OUTPUTS.index("--csv") + 1]).read_text("utf-8").splitlines()
    Path("priced.csv").write_text(text := "\n".join([f"{heading},price", *(f"{row},900" for row in rows)]), "utf-8")
    assert [cli("verify", name, "--csv", "priced.csv").status for name in ("absent.yaml", "m.yaml")] == [2, 2]
    assert Path("priced.csv").read_text("utf-8") == text


def test_other_files_stay(cli, passed):
    Path("angles.csv").write_text("time [s],J1 [deg]\n0,0\n")
    Path("index.html").write_text("<!DOCTYPE html><title>Mine</title>")
    Path("report.txt").write_bytes(Path("r.html").read_bytes())
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert "may be an input" in cli("verify", "m.yaml", "--csv", "angles.csv").err
    assert "this is an input" in cli("verify", "index.html", "--report", "./index.html").err
    assert cli("verify", "absent.yaml", "--report", "index.html").status == 2
    assert "end the name" in cli("verify", "m.yaml", "--report", "report.txt").err
    assert cli("verify", "--help", *OUTPUTS).status == 0
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
