"""How to start a FreeCAD that came as an AppImage, a Flatpak or a Snap."""

import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from cyclo_cad.errors import InputError

FLATPAK_ID = "org.freecad.FreeCAD"
SNAP_COMMAND = "freecad.cmd"


class Sandbox(NamedTuple):
    """It sees neither the system's temporary folder nor all of the user's files."""

    name: str
    own_folder: Path  # always seen, and under the same path on both sides
    remedy: str  # for a file that it does not see


def console_command(program: Path) -> list[str]:
    """Return the command that starts this FreeCAD without a window."""
    if program.name == FLATPAK_ID:
        if (flatpak := shutil.which("flatpak")) is None:
            raise InputError(f"FreeCAD is installed as a Flatpak ({program}), but 'flatpak' is not on PATH")
        return [flatpak, "run", "--die-with-parent", "--command=FreeCADCmd", FLATPAK_ID]
    if is_appimage(program):
        if not os.access(program, os.X_OK):
            raise InputError(f"FreeCAD's AppImage is not executable. If you trust it, run: chmod +x '{program}'")
        return [str(program), "freecadcmd"]
    return [str(program)]


def sandbox_of(program: Path) -> Sandbox | None:
    if program.name == FLATPAK_ID:
        return Sandbox(
            "Flatpak",
            Path.home() / ".var" / "app" / FLATPAK_ID / "cache",
            "Move it into your home folder, or allow its folder with: "
            f"flatpak override --user --filesystem=FOLDER {FLATPAK_ID}",
        )
    if program.name == SNAP_COMMAND and sys.platform == "linux":
        return Sandbox(
            "Snap",
            Path.home() / "snap" / "freecad" / "common",
            "Move it into your home folder, but not into a hidden folder there. For /media and /mnt, run: "
            "snap connect freecad:removable-media",
        )
    return None


def is_appimage(program: Path) -> bool:
    """An unpacked one is started by its AppRun. A renamed one is known by its mark."""
    if program.suffix.lower() == ".appimage" or program.name == "AppRun":
        return True
    try:
        with program.open("rb") as file:
            start = file.read(11)
    except OSError:
        return False
    return start.startswith(b"\x7fELF") and start.endswith(b"AI\x02")


def is_bundle(program: Path) -> bool:
    return is_appimage(program) or sandbox_of(program) is not None
