"""A temporary folder for one job. Neither it nor the job's FreeCAD outlives us, even if we are killed."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from cyclo_cad.errors import InputError
from cyclo_cad.host import warden


class Workspace(NamedTuple):
    folder: Path
    to_warden: IO[bytes] | None

    def watch(self, leader: int | None) -> None:
        """Name the process that must not outlive us, or None once it has ended."""
        if self.to_warden:
            with suppress(OSError):  # the job can be done without a warden
                self.to_warden.write(f"{leader or ''}\n".encode())


@contextmanager
def workspace(parent: Path | None = None) -> Iterator[Workspace]:
    folder = Path(parent or tempfile.gettempdir(), f"cyclo-cad-{os.urandom(8).hex()}").absolute()
    with ExitStack() as stack:
        watching = _start_warden(folder)  # first, so that the folder is never without one
        if watching:
            stack.enter_context(watching)
            stack.callback(watching.kill)
        try:
            folder.mkdir(0o700, parents=True)
        except OSError as error:
            raise InputError(f"cannot make a folder for FreeCAD's job in {folder.parent}: {error.strerror}") from None
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        if sys.platform == "linux":
            with suppress(OSError):  # not every file system has pipes
                os.mkfifo(folder / "lifeline")  # see launcher.py
                stack.callback(os.close, os.open(folder / "lifeline", os.O_RDWR))
        yield Workspace(folder, watching.stdin if watching else None)


def _start_warden(folder: Path) -> subprocess.Popen[bytes] | None:
    """It is out of reach of what the terminal sends to us, and holds none of our output open."""
    if not Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        return None  # Python is embedded in another program
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    try:
        return subprocess.Popen(
            [sys.executable, "-I", "-S", warden.__file__, str(folder)], cwd=folder.anchor, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            start_new_session=True, creationflags=flags,
        )  # fmt: skip
    except OSError:
        return None
