"""Installs FreeCAD from conda-forge into the clone's .freecad folder, unless a recent enough one is found."""

import asyncio
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from rattler import VirtualPackage, install, solve

from cyclo_cad.errors import InputError
from cyclo_cad.host.locate import VARIABLE, find_freecad

PREFIX = Path(__file__).resolve().parent.parent / ".freecad"
UNFINISHED = PREFIX.with_name(".freecad-unfinished")
OLDEST = (1, 1)


def has_freecad() -> bool:
    try:
        answer = subprocess.run([find_freecad(), "--version"], capture_output=True, timeout=120).stdout
    except (InputError, OSError, subprocess.TimeoutExpired):
        return False
    version = re.search(rb"FreeCAD (\d+)\.(\d+)", answer)
    return version is not None and (int(version[1]), int(version[2])) >= OLDEST


async def fetch() -> None:
    packages = await solve(["conda-forge"], ["freecad 1.1.*"], virtual_packages=VirtualPackage.detect())
    await install(packages, target_prefix=PREFIX, show_progress=sys.stdout.isatty())


def main() -> None:
    if UNFINISHED.exists():
        shutil.rmtree(PREFIX, ignore_errors=True)
    if has_freecad():
        return
    if os.environ.get(VARIABLE):
        sys.exit(f"{VARIABLE} does not name FreeCAD 1.1 or later. Correct it, or unset it to have FreeCAD fetched.")
    print("Installing FreeCAD 1.1 from conda-forge into .freecad (about 4 GB) ...", flush=True)
    UNFINISHED.touch()
    asyncio.run(fetch())
    UNFINISHED.unlink()


if __name__ == "__main__":
    main()
