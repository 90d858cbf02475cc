"""Runs one job in a FreeCAD of its own, and accepts nothing but a complete answer."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.host.bundles import console_command, is_appimage, sandbox_of
from cyclo_cad.host.documents import with_linked
from cyclo_cad.host.locate import HOW_TO_GET, VARIABLE, every_freecad
from cyclo_cad.host.packages import PACKAGES, copy_packages, package_folder
from cyclo_cad.host.process import DEFAULT_TIMEOUT_S, freecad_environment, run_process
from cyclo_cad.host.sight import require_seen
from cyclo_cad.host.workspace import Workspace, workspace
from cyclo_cad.progress import Step, pulse


def run_job(
    job: str, arguments: Mapping[str, object], timeout_s: float = DEFAULT_TIMEOUT_S, document: Path | None = None
) -> dict[str, Any]:
    """Call a function of `cyclo_cad_freecad.jobs`, which may open `document`. All paths must be absolute."""
    with finished_job(job, arguments, timeout_s, document) as outcome:
        return outcome


@contextmanager
def finished_job(
    job: str, arguments: Mapping[str, object], timeout_s: float = DEFAULT_TIMEOUT_S, document: Path | None = None
) -> Iterator[dict[str, Any]]:
    """As `run_job`, but what the job has left in its working folder is still there.

    A distribution's old FreeCAD is often installed beside a new one, so one that is unfit gives way to the next.
    """
    unfit = []
    for program in every_freecad():
        sandbox = sandbox_of(program)
        must_see = with_linked(document) if sandbox and document else []
        request = {"job": job, "arguments": arguments, "must_see": list(map(str, must_see))}
        with workspace(sandbox.own_folder if sandbox else None) as place:
            answer = _answer(program, place, request, timeout_s)
            if "unfit" in answer:
                unfit.append(f"{program}: {answer['unfit']}")
                continue
            files.note_inputs(map(Path, answer.get("inputs", ())))
            if sandbox:
                require_seen(sandbox, answer.get("inputs", {}))
            yield _outcome(answer)
            return
    raise InputError(f"{' '.join(unfit)} {HOW_TO_GET}")


def _answer(program: Path, place: Workspace, request: dict[str, Any], timeout_s: float) -> dict[str, Any]:
    folder, command = place.folder, [*console_command(program), "cyclo_cad_job.py"]
    environment = freecad_environment() | {"CYCLO_CAD_JOB": "1", "FREECAD_USER_TEMP": str(folder)}
    is_confined = sandbox_of(program) is not None
    packages = {name: folder / "packages" / name if is_confined else package_folder(name) for name in PACKAGES}
    try:
        if is_confined:
            copy_packages(folder / "packages")
            environment["PYTHONDONTWRITEBYTECODE"] = "1"  # the Snap would keep each copy's for ever
        shutil.copyfile(Path(__file__).with_name("launcher.py"), folder / "cyclo_cad_job.py")
        (folder / "request.json").write_text(json.dumps(request | {"packages": packages}, default=str))
        (folder / "steps.txt").touch()
    except OSError as error:
        raise InputError(f"cannot write FreeCAD's job to {folder}: {error.strerror or 'the copy failed'}") from None
    with open(folder / "steps.txt", "rb") as steps:
        status = run_process(command, folder, environment, timeout_s, place.watch, lambda: _pass_on(steps))
    try:
        return dict(json.loads((folder / "answer.json").read_bytes()))
    except (OSError, ValueError):
        raise InputError(_no_answer(program, status, folder / "log.txt")) from None


def _outcome(answer: dict[str, Any]) -> dict[str, Any]:
    if "fault" in answer:
        trace = answer["fault"].strip()
        raise RuntimeError(f"in FreeCAD: {trace if os.environ.get('CYCLO_CAD_DEBUG') else trace.splitlines()[-1]}")
    if "refused" in answer:
        raise InputError(answer["refused"])
    return dict(answer["done"])


def _pass_on(steps: BinaryIO) -> None:
    """Report the job's progress as our own. A line that is still being written is left out."""
    for line in steps.readlines():
        if line.startswith(b'["') and line.endswith(b"]\n"):
            pulse(Step(*json.loads(line)))


def _no_answer(program: Path, status: int, log: Path) -> str:
    said = log.read_bytes()[-2000:].decode("utf-8", "replace")
    if is_appimage(program) and "FUSE" in said:
        return (
            f"FreeCAD's AppImage ({program}) cannot be mounted without FUSE. Install that, or unpack the AppImage by "
            f"running it with --appimage-extract, and set {VARIABLE} to the folder that this makes"
        )
    how = f"crashed (signal {-status})" if status < 0 else f"ended with status {status} and no answer"
    lines = [line.strip() for line in said.splitlines() if line.strip()]
    return f"FreeCAD ({program}) {how}" + (f". Its last words: {quoted(lines[-1], 200)}" if lines else "")
