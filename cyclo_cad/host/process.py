"""Runs one job in a FreeCAD of its own, and accepts nothing but a complete answer."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.host.locate import HOW_TO_GET, find_freecad
from cyclo_cad.host.warden import end_with_children
from cyclo_cad.host.workspace import Workspace, workspace
from cyclo_cad.progress import Step, pulse

DEFAULT_TIMEOUT_S = 300.0
PACKAGES = ("cyclo_cad", "cyclo_cad_freecad")

_LOOK_S = 0.1


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise InputError(f"the package {name} is missing; install cyclo-cad again")
    return Path(spec.origin).parent


def run_job(job: str, arguments: Mapping[str, object], timeout_s: float = DEFAULT_TIMEOUT_S) -> dict[str, Any]:
    """Call a function of `cyclo_cad_freecad.jobs`. Paths among the arguments must be absolute."""
    with workspace() as place:
        return run_job_in(place, job, arguments, timeout_s)


def run_job_in(
    place: Workspace, job: str, arguments: Mapping[str, object], timeout_s: float = DEFAULT_TIMEOUT_S
) -> dict[str, Any]:
    program, folder = find_freecad(), place.folder
    packages = {name: str(package_folder(name) / "__init__.py") for name in PACKAGES}
    shutil.copyfile(Path(__file__).with_name("launcher.py"), folder / "cyclo_cad_job.py")
    (folder / "request.json").write_text(json.dumps({"job": job, "arguments": arguments, "packages": packages}))
    environment = freecad_environment() | {"CYCLO_CAD_JOB": "1", "FREECAD_USER_TEMP": str(folder)}
    (folder / "steps.txt").touch()
    with open(folder / "steps.txt", "rb") as steps:
        command = [str(program), "cyclo_cad_job.py"]
        status = run_process(command, folder, environment, timeout_s, place.watch, lambda: _pass_on(steps))
    try:
        answer = json.loads((folder / "answer.json").read_bytes())
    except (OSError, ValueError):
        raise InputError(_no_answer(program, status, folder / "log.txt")) from None
    files.note_inputs(map(Path, answer.get("inputs", ())))
    if "fault" in answer:
        trace = answer["fault"].strip()
        raise RuntimeError(f"in FreeCAD: {trace if os.environ.get('CYCLO_CAD_DEBUG') else trace.splitlines()[-1]}")
    if "refused" in answer:
        raise InputError(answer["refused"])
    return dict(answer["done"])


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


def _pass_on(steps: BinaryIO) -> None:
    """Report the job's progress as our own. A line that is still being written is left out."""
    for line in steps.readlines():
        if line.startswith(b'["') and line.endswith(b"]\n"):
            pulse(Step(*json.loads(line)))


def _no_answer(program: Path, status: int, log: Path) -> str:
    how = f"crashed (signal {-status})" if status < 0 else f"ended with status {status} and no answer"
    lines = [line.strip() for line in log.read_bytes()[-2000:].decode("utf-8", "replace").splitlines() if line.strip()]
    return f"FreeCAD ({program}) {how}" + (f". Its last words: {quoted(lines[-1], 200)}" if lines else "")
