"""Finds FreeCAD's console program."""

import os
import re
import shutil
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from cyclo_cad.errors import InputError

VARIABLE = "CYCLO_CAD_FREECAD"
CLONE_FOLDER = Path(__file__).resolve().parents[2] / ".freecad"  # where a clone's test script puts one
HOW_TO_GET = (
    "Install FreeCAD 1.1 or later from https://www.freecad.org or with 'conda install -c conda-forge freecad'. "
    f"If it is in an unusual place, set {VARIABLE} to its freecadcmd."
)

_NAMES = ("freecadcmd", "FreeCADCmd", "freecad.cmd")  # the last is the snap's
_INSIDE = ("", "bin", "Library/bin", "usr/bin", "Contents/Resources/bin", "Contents/MacOS")


def find_freecad(environment: Mapping[str, str] = os.environ, platform: str = sys.platform) -> Path:
    if named := environment.get(VARIABLE, "").strip().strip('"'):
        given = Path(shutil.which(named, path=environment.get("PATH", "")) or named).expanduser().absolute()
        # People name the folder, or the program with the windows, as often as the right one.
        folder = (
            given.parent if given.stem.lower() == "freecad" and given.suffix != ".cmd" and given.is_file() else given
        )
        if found := (folder if folder.is_file() else _program_in(folder)):
            return found
        raise InputError(f"{VARIABLE} names {named}, where there is no freecadcmd. {HOW_TO_GET}")
    for folder in _usual_folders(environment, platform):
        if found := _program_in(folder):
            return found
    raise InputError(f"FreeCAD was not found. {HOW_TO_GET}")


def _program_in(folder: Path) -> Path | None:
    names = [*_NAMES, *(f"{name}.exe" for name in _NAMES)]
    candidates = (folder / inside / name for inside in _INSIDE for name in names)
    return next((path for path in candidates if os.path.isfile(path)), None)


def _usual_folders(environment: Mapping[str, str], platform: str) -> Iterator[Path]:
    yield CLONE_FOLDER
    # Never a relative entry: the folder that holds a stranger's assembly is no place to look for a program.
    yield from (Path(entry) for entry in environment.get("PATH", "").split(os.pathsep) if os.path.isabs(entry))
    if prefix := environment.get("CONDA_PREFIX"):
        yield Path(prefix)
    if platform == "win32":
        parents = [Path(environment[name]) for name in ("ProgramW6432", "ProgramFiles") if name in environment]
        parents += [Path(environment[name], "Programs") for name in ("LOCALAPPDATA",) if name in environment]
    else:
        home = [Path(environment["HOME"], "Applications")] if "HOME" in environment else []
        parents = [*home, Path("/Applications" if platform == "darwin" else "/opt")]
    installs = [folder for parent in parents for folder in parent.glob("[Ff]ree[Cc][Aa][Dd]*")]
    yield from sorted(installs, key=lambda folder: [int(n) for n in re.findall("[0-9]+", folder.name)], reverse=True)
