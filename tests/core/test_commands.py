import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cyclo_cad
from cyclo_cad import files
from cyclo_cad.cli.main import COMMANDS

EXAMPLE = Path(__file__).parents[2] / "examples/catalogue-example.yaml"
C25 = "F4C-C25-119"


def test_list(cli):
    frames = cli("list", "--json").json
    assert len(frames) == 62
    assert {"frame": "F4C-C25", "series": "C", "ratios": [59, 89, 119]}.items() <= next(
        frame for frame in frames if C25 in frame["designations"]
    ).items()
    assert [frame["frame"] for frame in cli("list", "--series", "da", "--json").json] == [
        f"F4CF-DA{size}" for size in (15, 25, 35, 40, 45, 50)
    ]
    assert "1620..2150" in cli("list", "--series", "DA").out


@pytest.mark.parametrize("edition", ["eu-2021", "f-jp", "c-jp", "f2c-c"])
def test_show_and_check_work_for_every_designation(cli, case_file, edition):
    case = case_file(EXAMPLE.read_text().replace("ratio: 119", ""))
    for frame in cli("list", "--edition", edition, "--json").json:
        for name in frame["designations"]:
            shown = cli("show", name, "--edition", edition, "--json").json
            assert (shown["designation"], shown["edition"]) == (name, edition)
            assert all(value["source"] for value in (shown["ratings"] | shown["dimensions"]).values())
            assert cli("check", name, case, "--edition", edition).status in (0, 1, 3)
        assert name in cli("show", name, "--edition", edition).out


def test_show_gives_sources_and_corrections(cli):
    shown = cli("show", C25, "--json").json
    assert (shown["frame"], shown["mass_kg"], shown["adapters"]) == ("F4C-C25", 12.5, [])
    assert {"value": 185, "unit": "mm", "provenance": "printed"}.items() <= shown["dimensions"][
        "outer_diameter"
    ].items()
    assert shown["dimensions"]["length"]["provenance"] == "estimated"
    assert "printed 1308; right is 13008" in " ".join(cli("show", "F2CF-C55-59", "--edition", "f2c-c").out.split())
    assert cli("show", "F2CF-T355-81", "--json").json["mass_kg"] is None


@pytest.mark.parametrize(
    ("typed", "designation", "edition"),
    [
        ("f4cf da25 119", "F4CF-DA25-119", "eu-2021"),
        (" F4CF–DA25—119\u00a0", "F4CF-DA25-119", "eu-2021"),
        ("F2C-T255-118,5", "F2C-T255-118.5", "eu-2021"),
        ("ecy10750", "ECY-107-50", "eu-2021"),
        ("FC-A35G-089", "FC-A35G-89", "eu-2021"),
        ("F2C-C25-119", "F2C-C25-119", "f2c-c"),
        ("F4CF-C45-59", "F4CF-C45-59", "c-jp"),
    ],
)
def test_designations_as_typed(cli, typed, designation, edition):
    shown = cli("show", typed, "--json").json
    assert (shown["designation"], shown["edition"]) == (designation, edition)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["F4CF-DA26-119"], "F4CF-DA25-119"),
        (["F4CF-DA25-120"], "no ratio '120'"),
        (["F4CF-DA25"], "F4CF-DA25-29"),
        (["F4CF-DA25-119", "--adapter", "H51G"], "H50G"),
        (["F2C-C25-119", "--edition", "eu-2021"], "f2c-c"),
        ([C25, "--edition", "eu"], "eu-2021"),
        ([""], "no gearbox"),
    ],
)
def test_wrong_designations_get_the_nearest(cli, words, expected):
    run = cli("show", *words)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert expected in run.err


@settings(max_examples=80)
@given(st.text("FCDAUTEY24579G-. ,\n") | st.text().map(lambda tail: "F4C-C25-" + tail))
def test_any_designation_gives_a_gearbox_or_a_message(text):
    try:
        assert cyclo_cad.show(text)["designation"] in cyclo_cad.designations()
    except cyclo_cad.InputError as error:
        assert "\n" not in str(error)


def test_check_prints_the_governing_check_first(cli):
    run = cli("check", C25, EXAMPLE)
    lines = run.out.splitlines()
    assert (run.status, lines[0]) == (0, "F4C-C25-119 (EU 2021): PASS (not requested: ambient_temperature).")
    assert lines[3].split() == [
        "emergency_torque",
        "pass",
        "1700",
        "2060",
        "Nm",
        "82.5",
        "%",
        "EU",
        "2021,",
        "Table",
        "C-2",
    ]


def test_exit_statuses(cli):
    assert cli("check", "F4CF-C15-119", EXAMPLE).status == 1
    assert cli("check", C25, EXAMPLE, "--strict").status == 3
    assert cli("check", C25).status == 2


def test_the_report_cannot_take_the_place_of_the_case(cli, case_file, tmp_path):
    path = case_file(EXAMPLE.read_text())
    assert (cli("check", C25, path, "--report", path).status, path.read_text()) == (2, EXAMPLE.read_text())
    assert "does not exist" in cli("check", C25, path, "--report", tmp_path / "no/report.html").err
    assert cli("check", C25, path, "--report", tmp_path / "report.html").status == 0
    assert C25 in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    run = cli(command, "--help")
    assert run.status == 0
    assert f"example:\n  cyclo-cad {command}" in run.out


def test_a_console_that_is_not_utf_8():
    words = [sys.executable, "-m", "cyclo_cad", "check", C25, EXAMPLE]
    done = subprocess.run(words, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (0, b"")


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "report.html"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), files.replacing(path) as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "old")
