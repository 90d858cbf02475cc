"""Finds FreeCAD: its console program, or the AppImage, Flatpak or Snap that holds one."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from cyclo_cad.errors import InputError
from cyclo_cad.host.bundles import FLATPAK_ID, SNAP_COMMAND, is_appimage

VARIABLE = "CYCLO_CAD_FREECAD"
CLONE_FOLDER = Path(__file__).resolve().parents[2] / ".freecad"  # where a clone's test script puts one
SNAP_FOLDERS = (Path("/snap/bin"), Path("/var/lib/snapd/snap/bin"))
OPTIONAL_SOFTWARE = Path("/opt")
HOW_TO_GET = (
    "Install FreeCAD 1.1 or later from https://www.freecad.org or with 'conda install -c conda-forge freecad'. "
    f"If it is in an unusual place, set {VARIABLE} to its freecadcmd or its AppImage."
)

_NAMES = ("freecadcmd", "FreeCADCmd", "freecadcmd.exe", "FreeCADCmd.exe", SNAP_COMMAND)
_INSIDE = ("", "bin", "Library/bin", "usr/bin", "Contents/Resources/bin", "Contents/MacOS")
_APPIMAGE_FOLDERS = ("Applications", "AppImages", ".local/bin", "bin", "Desktop", "Downloads", "")  # in the home
_FREECAD = "[Ff]ree[Cc][Aa][Dd]*"


def find_freecad(environment: Mapping[str, str] = os.environ, platform: str = sys.platform) -> Path:
    return next(every_freecad(environment, platform))


def every_freecad(environment: Mapping[str, str] = os.environ, platform: str = sys.platform) -> Iterator[Path]:
    """Yield each once, in the order of preference. Raise InputError if there is none."""
    if named := environment.get(VARIABLE, "").strip().strip('"'):
        if (program := _named(named, environment)) is None:
            raise InputError(f"{VARIABLE} names {named}, where there is no FreeCAD. {HOW_TO_GET}")
        yield program
        return
    found = set()
    for program in _in_usual_places(environment, platform):
        if program and (real := program.resolve()) not in found:
            found.add(real)
            yield program
    if not found:
        raise InputError(f"FreeCAD was not found. {HOW_TO_GET}")


def _named(name: str, environment: Mapping[str, str]) -> Path | None:
    if name.lower() in ("flatpak", FLATPAK_ID.lower()):
        return _flatpak(environment)
    if name.lower() == "snap":
        return _snap()
    given = Path(shutil.which(name, path=environment.get("PATH", "")) or name).expanduser().absolute()
    # People name the folder, or the program with the windows, as often as the right one.
    if not os.path.isfile(given):
        return _program_in(given) or next(iter(_appimages_in([given])), None)
    has_windows = given.stem.lower() == "freecad" and given.name != SNAP_COMMAND and not is_appimage(given)
    return _program_in(given.parent) if has_windows else given


def _in_usual_places(environment: Mapping[str, str], platform: str) -> Iterator[Path | None]:
    # Never a relative entry: the folder that holds a stranger's assembly is no place to look for a program.
    on_path = [Path(entry) for entry in environment.get("PATH", "").split(os.pathsep) if os.path.isabs(entry)]
    conda = [Path(prefix)] if (prefix := environment.get("CONDA_PREFIX")) else []
    yield from map(_program_in, [CLONE_FOLDER, *on_path, *conda])
    parents = _program_folders(environment, platform)
    installs = _newest_first(folder for parent in parents for folder in parent.glob(_FREECAD))
    yield from map(_program_in, installs)
    if platform == "linux":
        yield _flatpak(environment)
        yield _snap()
        yield from _appimages_in([*on_path, *_in_home(environment, *_APPIMAGE_FOLDERS), *parents, *installs])


def _program_folders(environment: Mapping[str, str], platform: str) -> list[Path]:
    if platform != "win32":
        shared = Path("/Applications") if platform == "darwin" else OPTIONAL_SOFTWARE
        return [*_in_home(environment, "Applications"), shared]
    folders = [Path(environment[name]) for name in ("ProgramW6432", "ProgramFiles") if name in environment]
    if "LOCALAPPDATA" in environment:
        folders.append(Path(environment["LOCALAPPDATA"], "Programs"))
    return folders


def _program_in(folder: Path) -> Path | None:
    program = _first_file(folder / inside / name for inside in _INSIDE for name in _NAMES)
    return program and _first_file([folder / "AppRun", program])  # an unpacked AppImage needs what that sets up


def _flatpak(environment: Mapping[str, str]) -> Path | None:
    data = [Path(own)] if (own := environment.get("XDG_DATA_HOME")) else _in_home(environment, ".local/share")
    users = [Path(own)] if (own := environment.get("FLATPAK_USER_DIR")) else [folder / "flatpak" for folder in data]
    system = Path(environment.get("FLATPAK_SYSTEM_DIR") or "/var/lib/flatpak")
    return _first_file(folder / "exports" / "bin" / FLATPAK_ID for folder in (*users, system))


def _snap() -> Path | None:
    return _first_file(folder / SNAP_COMMAND for folder in SNAP_FOLDERS)


def _appimages_in(folders: Iterable[Path]) -> list[Path]:
    """One that is not executable comes last, and only so that the user is told of it."""
    named = (path for folder in folders if os.path.isdir(folder) for path in folder.glob(_FREECAD))
    images = _newest_first(path for path in named if os.path.isfile(path) and is_appimage(path))
    return sorted(images, key=lambda path: not os.access(path, os.X_OK))


def _newest_first(paths: Iterable[Path]) -> list[Path]:
    """A weekly build is named after its date, and comes after the releases."""

    def rank(path: Path) -> tuple[bool, list[int]]:
        return "weekly" not in path.name.lower(), [int(number) for number in re.findall("[0-9]+", path.name)]

    return sorted(paths, key=rank, reverse=True)


def _in_home(environment: Mapping[str, str], *names: str) -> list[Path]:
    return [Path(environment["HOME"], name) for name in names] if environment.get("HOME") else []


def _first_file(paths: Iterable[Path]) -> Path | None:
    return next((path for path in paths if os.path.isfile(path)), None)
