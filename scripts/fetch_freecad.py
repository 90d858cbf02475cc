"""Installs FreeCAD from conda-forge into the clone's .freecad folder, unless a recent enough one is found.

For the tests it also installs numpy 1.26, which FreeCAD's official builds have, into .numpy-1.26.
"""

import asyncio
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from rattler import VirtualPackage, install, solve

from cyclo_cad.errors import InputError
from cyclo_cad.host.bundles import is_bundle
from cyclo_cad.host.locate import VARIABLE, find_freecad
from cyclo_cad.host.process import freecad_environment

PREFIX = Path(__file__).resolve().parent.parent / ".freecad"
UNFINISHED = PREFIX.with_name(".freecad-unfinished")
OLD_NUMPY = PREFIX.with_name(".numpy-1.26")
OLDEST = (1, 1)


def has_freecad() -> bool:
    """The tests start FreeCAD's two programs themselves, so an AppImage, a Flatpak or a Snap will not do."""
    try:
        if is_bundle(program := find_freecad()):
            return False
        answer = subprocess.run([program, "--version"], capture_output=True, timeout=120).stdout
    except (InputError, OSError, subprocess.TimeoutExpired):
        return False
    version = re.search(rb"FreeCAD (\d+)\.(\d+)", answer)
    return version is not None and (int(version[1]), int(version[2])) >= OLDEST


async def fetch() -> None:
    packages = await solve(["conda-forge"], ["freecad 1.1.*"], virtual_packages=VirtualPackage.detect())
    await install(packages, target_prefix=PREFIX, show_progress=sys.stdout.isatty())


def install_freecad() -> None:
    if os.environ.get(VARIABLE):
        sys.exit(f"{VARIABLE} names no freecadcmd of FreeCAD 1.1 or later. Correct it, or unset it to fetch one.")
    print("Installing FreeCAD 1.1 from conda-forge into .freecad (about 4 GB) ...", flush=True)
    UNFINISHED.touch()
    asyncio.run(fetch())
    UNFINISHED.unlink()


def install_old_numpy() -> None:
    ask = [str(find_freecad()), "-c", "import sys; print('Python %d.%d' % sys.version_info[:2])"]
    said = subprocess.run(ask, stdin=subprocess.DEVNULL, capture_output=True, env=freecad_environment()).stdout
    python = re.search(r"Python (3\.\d+)", said.decode(errors="replace"))
    unfinished = OLD_NUMPY.with_name(f"{OLD_NUMPY.name}-unfinished")
    shutil.rmtree(unfinished, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-warn-conflicts"]
    pip += ["--only-binary=:all:", f"--target={unfinished}", "numpy==1.26.4"]
    if python and subprocess.call([*pip, f"--python-version={python[1]}"]) == 0:
        unfinished.rename(OLD_NUMPY)
    else:
        print("numpy 1.26 could not be installed for this FreeCAD's Python, so its tests will fail.", file=sys.stderr)


def main() -> None:
    if UNFINISHED.exists():
        shutil.rmtree(PREFIX, ignore_errors=True)
    if not has_freecad():
        install_freecad()
    if importlib.util.find_spec("pytest") and not OLD_NUMPY.is_dir():
        install_old_numpy()


if __name__ == "__main__":
    main()
