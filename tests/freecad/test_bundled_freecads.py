"""FreeCAD as an AppImage, a Flatpak and a Snap: scripts that take the same arguments, around the real program.

The sandboxes are simulated. While FreeCAD runs, the folder `outside` is moved away, with the temporary folder in it.
"""

import json
import shutil
import tempfile
from pathlib import Path

import pytest

from cyclo_cad.errors import InputError
from cyclo_cad.host import locate
from cyclo_cad.host.locate import every_freecad, find_freecad

FIXTURE = Path(__file__).parent / "data" / "format-1.FCStd"
POSITIONER = Path(__file__).parent / "data" / "format-4-positioner"
APP = "org.freecad.FreeCAD"

CONFINED = """
cp request.json "$HOME"
mv "$HOME/outside" "$HOME/unseen"
unset TMPDIR
{setting} "$REAL" "$@"
mv "$HOME/unseen" "$HOME/outside"
"""


def program(path, script=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def appimage(home, name="Applications/FreeCAD_1.1.3-Linux-x86_64-py311.AppImage"):
    return program(home / name, '[ "$1" = freecadcmd ] || exit 9; shift; exec "$REAL" "$@"')


def flatpak(home):
    wanted = f"run --die-with-parent --command=FreeCADCmd {APP}"
    run = CONFINED.format(setting=f'XDG_DATA_HOME="$HOME/.var/app/{APP}/data"')
    program(home / "tools" / "flatpak", f'[ "$1 $2 $3 $4" = "{wanted}" ] || exit 9; shift 4{run}')
    (home / ".var" / "app" / APP / "data").mkdir(parents=True)
    return program(home / ".local/share/flatpak/exports/bin" / APP, "exit 9")


def snap(home):
    program(home / "snap-bin" / "freecad", "exit 9")
    run = CONFINED.format(setting='FREECAD_USER_HOME="$HOME/snap/freecad/common"')
    return program(home / "snap-bin" / "freecad.cmd", run)


@pytest.fixture
def home(tmp_path, monkeypatch):
    """That of a user who has no FreeCAD yet."""
    home = tmp_path / "Jürgen Müller"
    (home / "outside").mkdir(parents=True)
    (home / "tools").mkdir()
    for tool in ("cp", "mv"):
        (home / "tools" / tool).symlink_to(shutil.which(tool))
    monkeypatch.setenv("REAL", str(find_freecad()))
    for name, path in {"HOME": home, "PATH": home / "tools", "FLATPAK_SYSTEM_DIR": home / "system"}.items():
        monkeypatch.setenv(name, str(path))
    for name in ("CYCLO_CAD_FREECAD", "FREECAD_USER_HOME", "CONDA_PREFIX", "XDG_DATA_HOME", "FLATPAK_USER_DIR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(locate, "CLONE_FOLDER", home / ".freecad")
    monkeypatch.setattr(locate, "SNAP_FOLDERS", [home / "snap-bin"])
    monkeypatch.setattr(locate, "OPTIONAL_SOFTWARE", home / "opt")
    monkeypatch.setattr(tempfile, "tempdir", str(home / "outside"))
    return home


def test_each_is_found_in_its_usual_places(home):
    expected = [
        flatpak(home),
        snap(home),
        appimage(home, "Downloads/FreeCAD_1.10.0.AppImage"),
        appimage(home, "opt/freecad/FreeCAD_1.2.0.AppImage"),
        appimage(home, "AppImages/freecad.appimage"),
        appimage(home, "FreeCAD_weekly-2026.09.16.AppImage"),
    ]
    (home / "Downloads" / "FreeCAD notes.txt").write_text("")
    assert list(every_freecad()) == expected
    expected[0].unlink()
    assert find_freecad({"FLATPAK_SYSTEM_DIR": str(home / "system")}) == expected[1]
    assert program(home / "system/exports/bin" / APP) == find_freecad()


def test_each_can_be_named(home, monkeypatch):
    image, exported, snapped = appimage(home, "cad/Mine.AppImage"), flatpak(home), snap(home)
    (renamed := program(home / "tools" / "freecad")).write_bytes(b"\x7fELF\2\1\1\0AI\2" + bytes(50))
    program(home / "squashfs-root/usr/bin/freecadcmd")
    unpacked = program(home / "squashfs-root" / "AppRun")
    for name, expected in {
        image: image,
        "freecad": renamed,
        unpacked.parent: unpacked,
        "flatpak": exported,
        APP: exported,
        exported: exported,
        "snap": snapped,
        snapped.with_name("freecad"): snapped,
    }.items():
        monkeypatch.setenv("CYCLO_CAD_FREECAD", str(name))
        assert list(every_freecad()) == [expected]
    snapped.unlink()
    with pytest.raises(InputError, match="names snap, where there is no FreeCAD"):
        find_freecad({"CYCLO_CAD_FREECAD": "snap"})


@pytest.mark.parametrize(
    ("bundle", "own"), [(appimage, ".local/share"), (flatpak, f".var/app/{APP}"), (snap, "snap/freecad/common")]
)
def test_each_runs_jobs_and_gets_the_add_on_in_its_own_folder(cli, home, bundle, own):
    bundle(home)
    run = cli("verify", shutil.copy(FIXTURE, home), "--json")
    assert (run.status, run.json["gearboxes"][0]["designation"]) == (0, "F4CF-DA25-119")
    assert cli("install-addon").status == 0
    (installed,) = home.rglob("Mod/cyclo-cad")
    assert installed.is_relative_to(home / own)
    assert not list(home.rglob("cyclo-cad-*"))
    if bundle is not appimage:
        packages = json.loads((home / "request.json").read_text())["packages"].values()
        assert [Path(folder).is_relative_to(home / own) for folder in packages] == [True, True]


def test_a_hidden_document_is_named_with_the_remedy(cli, home):
    flatpak(home)
    run = cli("verify", path := shutil.copy(FIXTURE, home / "outside"))
    assert (run.status, run.out) == (2, "")
    assert f"FreeCAD is a Flatpak, and its sandbox hides {path}. Move it" in run.err


def test_a_hidden_linked_document_gives_no_verdict(cli, home):
    snap(home)
    shutil.copytree(POSITIONER, folder := home / "project")
    (folder / "Workpiece.FCStd").symlink_to(shutil.move(folder / "Workpiece.FCStd", home / "outside"))
    run = cli("verify", folder / "Positioner.FCStd")
    assert (run.status, run.out) == (2, "")
    assert f"FreeCAD is a Snap, and its sandbox hides {folder / 'Workpiece.FCStd'}" in run.err


def test_an_appimage_that_cannot_start_gets_its_remedy(cli, home):
    image = program(home / "Downloads" / "FreeCAD.AppImage", "echo AppImages require FUSE to run.; exit 1")
    assert "--appimage-extract" in cli("install-addon").err
    image.chmod(0o644)
    assert f"chmod +x '{image}'" in cli("install-addon").err


def test_an_old_freecad_is_named_and_gives_way_to_a_later_one(cli, home):
    (home / "old" / "Mod" / "old").mkdir(parents=True)
    (home / "old" / "Mod" / "old" / "Init.py").write_text("FreeCAD.Version = lambda: ['0', '21', '2']")
    old = program(home / "tools" / "freecadcmd", 'FREECAD_USER_HOME="$HOME/old" exec "$REAL" "$@"')
    run = cli("install-addon")
    assert (run.status, f"{old}: cyclo-cad needs FreeCAD 1.1 or later, and this is 0.21." in run.err) == (2, True)
    appimage(home)
    assert f"in {home / '.local' / 'share'}" in cli("install-addon").out
