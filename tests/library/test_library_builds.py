import errno
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from cyclo_cad.library import build as building
from cyclo_cad.library import pages, products
from cyclo_cad.library.folder import LEDGER_NAME

SAVED = Path(__file__).parent / "format-1"
STEP = "models/ECY/ECY-103.step"


def contents(root):
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def stamps(root):
    return {name: ((root / name).stat().st_ino, (root / name).stat().st_mtime_ns) for name in contents(root)}


@pytest.fixture
def root(tmp_path):
    return tmp_path / "intranet" / "site"


@pytest.fixture
def build(cli, root):
    return lambda *words, series="ECY", into=root: cli("library", "-o", into, "--jobs", 1, "--series", series, *words)


@pytest.fixture
def made(monkeypatch):
    """The names of the models that are built from here on."""
    names, real = [], products.model_files
    monkeypatch.setattr(products, "model_files", lambda model: names.append(model.name) or real(model))
    return names


def override_file(folder, text):
    path = folder / "confirmed.yaml"
    path.write_text(f"format: 1\n{text}\n", encoding="utf-8")
    return path


def test_a_second_build_touches_nothing(build, root, made):
    first = build()
    before = stamps(root)
    assert "Models: 3 of 3" in first.err
    assert "0 written" in build().out
    assert (stamps(root), made) == (before, ["ECY-103", "ECY-105", "ECY-107"])


def test_two_builds_give_the_same_bytes_whatever_the_workers_and_the_history(build, root, site, tmp_path):
    build(series="T,C")
    build(series="ecy, c")
    build("--series", "ECY", series="C", into=tmp_path / "fresh")
    assert contents(root) == contents(tmp_path / "fresh")
    shared = {name: content for name, content in contents(root).items() if "/" in name}
    assert shared == {name: (site / name).read_bytes() for name in shared}


def test_no_model_depends_on_the_order_of_a_set():
    code = (
        "from cyclo_cad.catalogue.gearbox import frames; from cyclo_cad.models.describe import describe;"
        "print(ascii([describe(frame.gearboxes[0], None, 'keep-out') for frame in frames()]))"
    )
    printed = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(printed) == 1


def test_an_override_rebuilds_its_own_frame_only(build, root, made, tmp_path):
    build()
    before = stamps(root)
    made.clear()
    assert build("--overrides", override_file(tmp_path, "frame: ECY-105\ndimensions: {length: 41.5 mm}")).status == 0
    touched = {name for name, stamp in stamps(root).items() if stamp != before[name]}
    assert made == ["ECY-105"]
    assert {
        "models/ECY/ECY-105.step",
        "models/ECY/ECY-105.dxf",
        "archives/cyclo-cad-ECY.zip",
        "manifest.csv",
    } <= touched
    assert not [name for name in touched if "103" in name or "107" in name or "assets" in name]
    parts = json.loads((root / "manifest.json").read_bytes())["parts"]
    open_lengths = {part["frame"] for part in parts if "length" in part["unconfirmed_dimensions"].split()}
    assert open_lengths == {"ECY-103", "ECY-107"}
    assert b">41.5<" in (root / "models/ECY/ECY-105.svg").read_bytes()


def test_an_override_for_a_frame_that_is_left_out_is_named(build, tmp_path):
    run = build("--overrides", override_file(tmp_path, "frame: F4C-C25\ndimensions: {length: 80 mm}"))
    assert run.status == 0 and "not used: F4C-C25" in run.err


def test_a_damaged_or_deleted_file_is_restored(build, root, made):
    build()
    before = contents(root)
    made.clear()
    (root / STEP).write_bytes(before[STEP].replace(b"37.", b"38."))
    (root / "index.html").unlink()
    assert "2 written" in build().out
    assert (contents(root), made) == (before, ["ECY-103"])


def test_it_deletes_only_what_it_wrote_and_nobody_edited(build, root):
    build(series="ECY,C")
    theirs = {"notes.txt": b"mine", "models/C/bracket.step": b"mine too", "models/C/F4C-C25.dxf": b"edited"}
    for name, content in theirs.items():
        (root / name).write_bytes(content)
    build()
    left = contents(root)
    assert {name: left[name] for name in left if "models/C/" in name or name == "notes.txt"} == theirs
    assert "frames/F4C-C25.html" not in left and "archives/cyclo-cad-C.zip" not in left


@pytest.mark.parametrize("name", ["index.html", STEP])
def test_it_refuses_to_overwrite_a_file_that_it_did_not_write(build, root, name):
    (root / name).parent.mkdir(parents=True)
    (root / name).write_bytes(b"mine")
    run = build()
    assert run.status == 2 and Path(name).name in run.err
    assert contents(root) == {name: b"mine"}


def test_a_new_release_refreshes_the_pages_and_scripts_even_in_a_cache(build, root, tmp_path, monkeypatch):
    old_assets = pages.asset_files() | {"assets/catalogue.js": b"old", "assets/retired.js": b"old"}
    with monkeypatch.context() as patch:
        patch.setattr(building, "_program_version", lambda: "an earlier release")
        patch.setattr(pages, "asset_files", lambda: old_assets)
        build()
    old_page = (root / "index.html").read_bytes()
    build()
    build(into=tmp_path / "fresh")
    assert contents(root) == contents(tmp_path / "fresh")
    (address,) = re.findall(rb'src="(assets/catalogue.js[^"]*)"', (root / "index.html").read_bytes())
    assert address not in old_page


def test_a_ledger_of_format_1_is_understood(build, root):
    (root / "frames").mkdir(parents=True)
    shutil.copy(SAVED / "ledger.jsonl", root / LEDGER_NAME)
    for name in ("index.html", "frames/retired.html"):
        (root / name).write_bytes(b"old")
    assert "1 removed" in build().out
    assert not (root / "frames/retired.html").exists() and (root / "index.html").read_bytes() != b"old"


@pytest.mark.parametrize(
    ("ledger", "cause"),
    [
        ('{"format": 2}\n', "later release"),
        ("", "damaged"),
        ("[1]\n", "damaged"),
        ('{"format": 1}\n', "damaged"),
        ('{"format": 1, "inputs": ""}\n{"job": "a", "key": "", "digests": {"../other.txt": ""}}\n', "damaged"),
    ],
)
def test_a_ledger_that_cannot_be_trusted_is_refused(build, root, ledger, cause):
    root.mkdir(parents=True)
    (root / LEDGER_NAME).write_bytes(ledger.encode())
    run = build()
    assert run.status == 2 and cause in run.err
    assert contents(root) == {LEDGER_NAME: ledger.encode()}


def test_bad_input_is_refused_before_anything_is_written(build, root, tmp_path, monkeypatch):
    clash = override_file(tmp_path, "frame: ECY-105\ndimensions: {output_diameter: 300 mm}")
    assert "output_diameter" in build("--overrides", clash).err
    assert "no series 'XY'" in build(series="ECY,XY").err
    assert "no series ''" in build(series=",").err
    assert "at least 1" in build("--jobs", 0).err
    assert "a file has that name" in build(into=clash).err
    monkeypatch.setattr(pages, "VIEWER_DISTRIBUTION", "absent-viewer")
    assert "pip install absent-viewer" in build().err
    assert not root.exists()


def test_a_full_disk_leaves_no_broken_file_and_the_next_build_goes_on(build, root, made, tmp_path, monkeypatch):
    build(into=tmp_path / "whole")
    whole, real = contents(tmp_path / "whole"), Path.write_bytes

    def until_full(path, data):
        if path.suffix == ".dxf" and b"ECY-105" in data:
            real(path, data[:100])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", until_full)
        run = build()
    assert run.status == 2 and "ECY-105.dxf" in run.err
    assert all(whole[name] == content for name, content in contents(root).items() if name != LEDGER_NAME)
    # As after a power cut: a record cut short, and a temporary file.
    with (root / LEDGER_NAME).open("ab") as ledger:
        ledger.write(b'{"digests": {"mod')
    (root / "models/ECY/.cyclo-cad-0123456789ab.dxf").write_bytes(b"half")
    made.clear()
    build()
    assert (contents(root), made) == (whole, ["ECY-105", "ECY-107"])


@pytest.mark.parametrize("stop", ["ctrl-c", "kill"])
def test_a_stopped_build_goes_on_where_it_stopped(build, root, site, made, stop):
    command = [sys.executable, "-m", "cyclo_cad", "library", "-o", root, "--series", "A,T", "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        next(line for line in process.stderr if line.startswith("Models: 4 of 40"))
        if stop == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does, to the workers too
        else:
            process.kill()
        rest = process.communicate(timeout=60)[1]  # ends only when the workers have closed the pipe too
    if stop == "ctrl-c":
        assert (process.returncode, rest.splitlines()[-1], "Traceback" in rest) == (
            130,
            "cyclo-cad: interrupted",
            False,
        )
    written = [name for name in contents(root) if not Path(name).name.startswith(".")]
    assert "index.html" not in written
    assert all((root / name).read_bytes() == (site / name).read_bytes() for name in written)
    assert build(series="A,T").status == 0
    assert 0 < len(made) <= 36
    assert not list(root.rglob(".cyclo-cad-????????????.*"))
