"""`verify`, `example` and `install-addon` among the user's own files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ANGLES = "time [s],J1 [deg]\n" + "".join(f"{row / 10},{min(row, 40 - row)}\n" for row in range(41))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def built(call_in_freecad, tmp_path_factory):
    folder = tmp_path_factory.mktemp("documents")
    call_in_freecad("cyclo_test_named_files:save_documents", folder=str(folder))
    return folder


@pytest.fixture
def work(built, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(built, tmp_path / "work"))
    Path("units/axis.csv").write_text(ANGLES)
    return Path()


@pytest.mark.parametrize("document", ["units/angles", "units/angles_and_cycle", "units/trace", "units/typo", "outer"])
def test_verify_keeps_what_a_document_names_whether_it_reads_it_or_not(cli, work, document):
    os.symlink("units/axis.csv", "r.html")
    before = contents(work)
    for outputs in (["--csv", "units/axis.csv"], ["--report", "r.html", "--junit", "j.xml", "--csv", "p.csv"]):
        run = cli("verify", f"{document}.FCStd", *outputs)
        assert (run.status, "an input" in run.err, "remove" in run.err, contents(work)) == (2, True, False, before)


def test_the_list_does_not_take_the_name_of_missing_angles(cli, work):
    Path("units/axis.csv").unlink()
    assert "this is an input" in cli("verify", "outer.FCStd", "--csv", "units/axis.csv").err
    assert not Path("units/axis.csv").exists()


@pytest.mark.parametrize("is_damaged", [False, True])
def test_verify_keeps_a_linked_document(cli, work, is_damaged):
    if is_damaged:
        Path("units/angles.FCStd").write_bytes(Path("units/angles.FCStd").read_bytes()[:200])
    os.symlink("units/angles.FCStd", "r.html")
    before = contents(work)
    run = cli("verify", "outer.FCStd", "--report", "r.html")
    assert (run.status, "this is an input" in run.err, contents(work)) == (2, True, before)


def test_example_replaces_an_untouched_example_and_keeps_all_else(cli, run_script, tmp_path):
    (folder := tmp_path / "out").mkdir()
    path = folder / "my.FCStd"
    for name in ("index-table", "arm"):
        assert "backup" not in cli("example", name, "-o", path).out
    assert list(contents(folder)) == ["my.FCStd"]

    run_script(f"document = FreeCAD.openDocument({str(path)!r}); document.Arm.Label = 'Mine'; document.save()")
    edited = path.read_bytes()
    assert f"backup {folder / 'my.backup-1.FCStd'}" in cli("example", "arm", "-o", path).out

    whole = path.read_bytes()
    path.write_bytes(one_bit_off := whole[:500] + bytes([whole[500] ^ 1]) + whole[501:])
    assert "my.backup-2.FCStd" in cli("example", "arm", "-o", path).out
    assert [(folder / f"my.backup-{number}.FCStd").read_bytes() for number in (1, 2)] == [edited, one_bit_off]
    assert cli("verify", path, folder / "my.backup-1.FCStd").status == 0


KILLED_INSTALL = """
import os, shutil, signal, sys
from cyclo_cad.cli.main import main

def killed(*words, real=getattr({module}, "{function}"), calls=[], **options):
    calls.append(words)
    return real(*words, **options) if len(calls) < {call} else os.kill(os.getpid(), signal.SIGKILL)

{module}.{function} = killed
main(["install-addon", "--mod-dir", sys.argv[1]])
"""


@pytest.mark.parametrize(
    ("module", "function", "call"),
    [("shutil", "copyfile", 30), ("os", "replace", 2), ("os", "unlink", 30)],
    ids=["copying", "swapping", "tidying"],
)
def test_install_addon_clears_what_a_killed_one_left(cli, tmp_path, module, function, call):
    assert cli("install-addon", "--mod-dir", tmp_path).status == 0
    before = contents(tmp_path)
    script = KILLED_INSTALL.format(module=module, function=function, call=call)
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == -9
    assert len(list(tmp_path.glob(".cyclo-cad-*"))) == 1
    assert cli("install-addon", "--mod-dir", tmp_path).status == 0
    assert (os.listdir(tmp_path), contents(tmp_path)) == (["cyclo-cad"], before)


def test_install_addon_clears_nothing_else(cli, tmp_path):
    theirs = [
        ".cyclo-cad-settings/mine.txt",
        ".cyclo-cad-20240101/old/mine.txt",
        ".cyclo-cad-old/new/Init.py",
        ".cyclo-cad-abcd1234",
        "elsewhere/new/Init.py",
    ]
    for name in theirs:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("mine")
    (tmp_path / ".cyclo-cad-linkedto").symlink_to(tmp_path / "elsewhere")
    assert cli("install-addon", "--mod-dir", tmp_path).status == 0
    assert [(tmp_path / name).read_text() for name in (*theirs, ".cyclo-cad-linkedto/new/Init.py")] == ["mine"] * 6


def test_installs_at_the_same_time_leave_one_whole_add_on(cli, tmp_path):
    assert cli("install-addon", "--mod-dir", tmp_path).status == 0
    before, command = contents(tmp_path), [sys.executable, "-m", "cyclo_cad", "install-addon", "--mod-dir", tmp_path]
    processes = [subprocess.Popen(command) for _ in range(3)]
    assert ([process.wait() for process in processes], contents(tmp_path)) == ([0, 0, 0], before)
