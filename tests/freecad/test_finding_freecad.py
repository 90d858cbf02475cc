"""A FreeCAD that is somewhere else, absent, or misbehaves."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cyclo_cad.errors import InputError
from cyclo_cad.host import locate
from cyclo_cad.host.locate import find_freecad

FIXTURE = Path(__file__).parent / "data" / "format-1.FCStd"


def program(path, script=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@pytest.fixture(autouse=True)
def no_freecad_in_the_clone(monkeypatch, tmp_path):
    monkeypatch.setattr(locate, "CLONE_FOLDER", tmp_path / ".freecad")


def test_the_newest_of_the_usual_places_on_windows(tmp_path):
    program(tmp_path / "Program Files" / "FreeCAD 0.21" / "bin" / "FreeCADCmd.exe")
    program(tmp_path / "Program Files" / "FreeCAD 1.2" / "bin" / "freecadcmd.exe")
    newest = program(tmp_path / "Jürgen" / "Programs" / "FreeCAD 1.10" / "bin" / "freecadcmd.exe")
    environment = {"ProgramFiles": str(tmp_path / "Program Files"), "LOCALAPPDATA": str(tmp_path / "Jürgen")}
    assert find_freecad(environment, "win32") == newest


def test_the_application_bundle_on_macos(tmp_path):
    bundle = tmp_path / "Applications" / "FreeCAD 99.app"
    inside = program(bundle / "Contents" / "Resources" / "bin" / "freecadcmd")
    assert find_freecad({"HOME": str(tmp_path)}, "darwin") == inside
    assert find_freecad({"CYCLO_CAD_FREECAD": str(bundle)}, "darwin") == inside


def test_the_path_and_the_variable(tmp_path):
    console, windowed = (program(tmp_path / "bin" / name) for name in ("freecadcmd", "freecad"))
    assert find_freecad({"PATH": str(console.parent)}) == console
    for named in (console, windowed, tmp_path, f'"{console}"'):
        assert find_freecad({"CYCLO_CAD_FREECAD": str(named)}) == console


def test_without_freecad_the_message_says_how_to_get_it(cli, tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"was not found.*freecad\.org"):
        find_freecad({}, "win32")
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(tmp_path / "absent"))
    for words in (["verify", FIXTURE, FIXTURE], ["example", "arm", "-o", tmp_path / "a.FCStd"], ["install-addon"]):
        run = cli(*words)
        assert (run.status, run.err.count("\n")) == (2, 1)
        assert "freecad.org" in run.err


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("kill -SEGV $$", "crashed (signal 11)"),
        ("echo no libGL; exit 0", "status 0 and no answer. Its last words: 'no libGL'"),
        ('echo {\\"done > answer.json', "no answer"),
    ],
)
def test_a_freecad_that_gives_no_answer_leaves_existing_files_whole(cli, tmp_path, monkeypatch, script, reason):
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(program(tmp_path / "bin" / "freecadcmd", script)))
    kept = {tmp_path / "old.FCStd": "mine", tmp_path / "old.html": "mine too"}
    for path, text in kept.items():
        path.write_text(text)
    for words in (
        ["verify", FIXTURE, "--report", tmp_path / "old.html"],
        ["example", "arm", "-o", tmp_path / "old.FCStd"],
    ):
        run = cli(*words)
        assert run.status == 2
        assert reason in run.err
    assert {path: path.read_text() for path in tmp_path.iterdir() if path.is_file()} == kept


@pytest.fixture
def hanging(tmp_path, monkeypatch):
    """A launcher whose child hangs. It holds a pipe open, so reading that ends only when the child has."""
    os.mkfifo(pipe := tmp_path / "pipe")
    monkeypatch.setenv("CYCLO_CAD_FREECAD", str(program(tmp_path / "freecadcmd", f"sleep 600 > '{pipe}' & wait")))
    return pipe


def start(*words):
    command = [sys.executable, "-m", "cyclo_cad", *map(str, words)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def test_a_freecad_that_hangs_is_stopped_with_its_children(hanging):
    with start("verify", FIXTURE, "--timeout", "3") as process:
        assert hanging.read_bytes() == b""
        assert "did not finish in 3 s" in process.stderr.read()
    assert process.returncode == 2


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_or_a_cancelled_job_stops_freecad_and_leaves_the_old_file(hanging, tmp_path, sent):
    target = tmp_path / "out" / "arm.FCStd"
    target.parent.mkdir()
    target.write_text("mine")
    with start("example", "arm", "-o", target) as process, hanging.open("rb") as child:
        time.sleep(0.5)
        process.send_signal(sent)
        assert child.read() == b""
        assert process.stderr.read() == "cyclo-cad: interrupted\n"
    assert process.returncode == 130
    assert [(path.name, path.read_text()) for path in target.parent.iterdir()] == [("arm.FCStd", "mine")]
