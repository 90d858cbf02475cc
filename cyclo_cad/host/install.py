"""Copies the add-on, with all that it imports, into FreeCAD's Mod folder."""

import os
import shutil
import tempfile
from pathlib import Path

import cyclo_cad
from cyclo_cad.errors import InputError
from cyclo_cad.host.process import PACKAGES, package_folder

ADDON_NAME = "cyclo-cad"
_MARKER = "installed-by-cyclo-cad.txt"
# FreeCAD runs these two at start-up. They are what a clone has in freecad_addon/.
INIT_FILES = {
    "Init.py": "from cyclo_cad_freecad import startup\n\nstartup.start()\n",
    "InitGui.py": "from cyclo_cad_freecad import startup\n\nstartup.start_gui()\n",
}


def install_addon(mod_folder: Path) -> Path:
    """Install, or replace an earlier install, whole or not at all. Anything else of that name is left alone."""
    target = mod_folder / ADDON_NAME
    if target.is_symlink() or (target.exists() and not (target / _MARKER).is_file()):
        raise InputError(
            f"{target} exists, and install-addon did not make it. If it is a clone or the Addon Manager's copy, the "
            "add-on is installed already; remove it first to install this one."
        )
    try:
        mod_folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".cyclo-cad-", dir=mod_folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            _copy_addon(new)
            try:
                if target.exists():
                    os.replace(target, old)
                os.replace(new, target)
            finally:
                if old.exists() and not target.exists():
                    os.replace(old, target)
    except OSError as error:
        raise InputError(f"{target}: cannot install here: {error.strerror or 'the copy failed'}") from None
    return target


def _copy_addon(target: Path) -> None:
    ignore = shutil.ignore_patterns("__pycache__")
    for name in PACKAGES:
        shutil.copytree(package_folder(name), target / name, ignore=ignore, copy_function=shutil.copyfile)
    for name in ("catalogs", "models"):  # a clone holds them beside the package
        if not (inner := target / "cyclo_cad" / name).exists():
            shutil.copytree(Path(cyclo_cad.__path__[-1], name), inner, ignore=ignore, copy_function=shutil.copyfile)
    for name, text in INIT_FILES.items():
        (target / name).write_text(text, encoding="utf-8")
    note = (
        f"cyclo-cad {cyclo_cad.__version__}. 'cyclo-cad install-addon' replaces this folder; delete it to uninstall.\n"
    )
    (target / _MARKER).write_text(note, encoding="utf-8")
