"""Copies the add-on, with all that it imports, into FreeCAD's Mod folder."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import cyclo_cad
from cyclo_cad.errors import InputError
from cyclo_cad.host.packages import PACKAGES, copy_packages

ADDON_NAME = "cyclo-cad"
_MARKER = "installed-by-cyclo-cad.txt"
# FreeCAD runs these two at start-up. They are what a clone has in freecad_addon/.
INIT_FILES = {
    "Init.py": "from cyclo_cad_freecad import startup\n\nstartup.start()\n",
    "InitGui.py": "from cyclo_cad_freecad import startup\n\nstartup.start_gui()\n",
}
_SCRATCH_PREFIX = ".cyclo-cad-"
_SCRATCH_NAME = re.compile(re.escape(_SCRATCH_PREFIX) + "[a-z0-9_]{8}")  # as tempfile names it


def install_addon(mod_folder: Path) -> Path:
    """Install, or replace an earlier install, whole or not at all. Anything else of that name is left alone."""
    target = mod_folder / ADDON_NAME
    if target.is_symlink() or (target.exists() and not (target / _MARKER).is_file()):
        raise InputError(
            f"{target} exists, and install-addon did not make it. If it is a clone or the Addon Manager's copy, the "
            "add-on is installed already; to install this one, move that out of the folder first."
        )
    try:
        mod_folder.mkdir(parents=True, exist_ok=True)
        with _alone_in(mod_folder), tempfile.TemporaryDirectory(prefix=_SCRATCH_PREFIX, dir=mod_folder) as scratch:
            for path in list(mod_folder.iterdir()):
                if path.name != Path(scratch).name and _is_leftover(path):
                    shutil.rmtree(path, ignore_errors=True)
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


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Wait for another install, whose work would look like a leftover. The lock ends with its process."""
    if sys.platform == "win32":
        import msvcrt

        lock = os.open(folder / f"{_SCRATCH_PREFIX}install.lock", os.O_RDWR | os.O_CREAT | os.O_TEMPORARY)
    else:
        import fcntl

        lock = os.open(folder, os.O_RDONLY)
    try:
        if sys.platform == "win32":
            msvcrt.locking(lock, msvcrt.LK_LOCK, 1)
        else:
            with suppress(OSError):  # a network drive may have no locks
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield
    finally:
        os.close(lock)


def _is_leftover(path: Path) -> bool:
    """Whether it is the scratch folder of an install that was killed, and holds nothing else."""
    with suppress(OSError):
        if _SCRATCH_NAME.fullmatch(path.name) and not path.is_symlink():
            return all(inner.name in ("new", "old") and _is_our_copy(inner) for inner in path.iterdir())
    return False


def _is_our_copy(folder: Path) -> bool:
    """One that is half made, or half removed, may lack the marker."""
    names = set(os.listdir(folder))
    return not folder.is_symlink() and (_MARKER in names or names <= {*PACKAGES, *INIT_FILES, "__pycache__"})


def _copy_addon(target: Path) -> None:
    copy_packages(target)
    for name, text in INIT_FILES.items():
        (target / name).write_text(text, encoding="utf-8")
    note = (
        f"cyclo-cad {cyclo_cad.__version__}. 'cyclo-cad install-addon' replaces this folder; delete it to uninstall.\n"
    )
    (target / _MARKER).write_text(note, encoding="utf-8")
