"""Runs FreeCAD as a child process, which does not outlive the wait for it."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from cyclo_cad.errors import InputError
from cyclo_cad.host.locate import HOW_TO_GET
from cyclo_cad.host.warden import end_with_children

DEFAULT_TIMEOUT_S = 300.0

_LOOK_S = 0.1


def freecad_environment() -> dict[str, str]:
    """Return our environment without what would point FreeCAD's Python at ours."""
    foreign = ("PYTHONHOME", "PYTHONPATH", "PYTHONSTARTUP", "VIRTUAL_ENV")
    environment = {name: value for name, value in os.environ.items() if name not in foreign}
    if home := environment.get("FREECAD_USER_HOME"):
        environment["FREECAD_USER_HOME"] = os.path.abspath(home)
    if sys.platform.startswith("linux"):
        environment["LC_ALL"] = "C.UTF-8"  # or FreeCAD cannot open a path with other letters than ASCII's
    return environment | {"PYTHONUTF8": "1"}


def run_process(
    command: Sequence[str],
    folder: Path,
    environment: Mapping[str, str],
    timeout_s: float,
    watch: Callable[[int | None], None] = lambda _: None,
    meanwhile: Callable[[], None] = lambda: None,
) -> int:
    """Run a program with its output in `log.txt`. Whatever stops the wait also ends the program and its children."""
    with open(folder / "log.txt", "wb") as log:
        try:
            process = subprocess.Popen(
                command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                start_new_session=True,
            )  # fmt: skip
        except OSError as error:
            raise InputError(f"cannot start {command[0]}: {error.strerror}. {HOW_TO_GET}") from None
    try:
        watch(process.pid)
        deadline = time.monotonic() + timeout_s
        while process.returncode is None:
            if (left_s := deadline - time.monotonic()) <= 0:
                raise InputError(f"FreeCAD did not finish in {timeout_s:g} s, and was stopped")
            with suppress(subprocess.TimeoutExpired):
                process.wait(min(left_s, _LOOK_S))
            meanwhile()
        return process.returncode
    finally:
        if process.poll() is None:
            end_with_children(process.pid)
            process.kill()
            process.wait()
        watch(None)
