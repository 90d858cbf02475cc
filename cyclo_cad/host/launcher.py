"""The script that freecadcmd runs. It is copied to a folder of its own, and may meet any version of FreeCAD.

freecadcmd exits with 0 after an exception, and runs a failing script twice. So the answer goes to a file, and the
script ends the process itself, which also keeps FreeCAD from rewriting the user's settings.
"""

from __future__ import annotations

import importlib.util
import json
import os
import signal
import sys
import traceback
from contextlib import suppress
from typing import Any

import FreeCAD


def hold_lifeline() -> None:
    """End with the command, which holds this pipe open, even behind a wrapper that its signals do not pass.

    Linux sends the signal itself. A thread of ours would get no turn during a long call of the CAD kernel.
    """
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):  # there is no pipe, or it is empty and still held
            pipe = os.open("lifeline", os.O_RDONLY | os.O_NONBLOCK)
            fcntl.fcntl(pipe, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_NONBLOCK | os.O_ASYNC)
            os.read(pipe, 1)
            os._exit(1)


def load_package(name: str, folder: str) -> None:
    """Import one package from the caller's environment, whose other packages may be for another Python."""
    for loaded in [module for module in sys.modules if module.partition(".")[0] == name]:
        del sys.modules[loaded]
    spec = importlib.util.spec_from_file_location(name, os.path.join(folder, "__init__.py"))
    assert spec and spec.loader
    sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])


def answer(request: dict[str, Any]) -> dict[str, Any]:
    for name, folder in request["packages"].items():
        load_package(name, folder)
    from cyclo_cad_freecad.startup import unfit_reason

    if reason := unfit_reason():  # first, as the rest may not load in an old Python
        return {"unfit": reason}
    from cyclo_cad import files
    from cyclo_cad.errors import InputError
    from cyclo_cad.host.sight import sight_of
    from cyclo_cad.progress import Step, reported_to
    from cyclo_cad_freecad import jobs

    def tell(step: Step | None) -> None:
        if step:
            print(json.dumps(step), file=steps, flush=True)

    with files.guarding() as inputs, open("steps.txt", "a", newline="\n") as steps, reported_to(tell):
        try:
            outcome = {"done": getattr(jobs, request["job"])(**request["arguments"])}
        except InputError as error:
            outcome = {"refused": str(error)}
        except Exception:  # its cause may be a file that a sandbox hides
            outcome = {"fault": traceback.format_exc()}
    return outcome | {"inputs": {path: sight_of(path) for path in (*request["must_see"], *sorted(map(str, inputs)))}}


def main() -> None:
    hold_lifeline()
    with open("request.json", encoding="utf-8") as file:
        request = json.load(file)
    answer_file = os.path.abspath("answer.json")  # opening a document may change the working folder
    try:
        text = json.dumps(answer(request), allow_nan=False)
    except BaseException:
        text = json.dumps({"fault": traceback.format_exc()})
    with open(answer_file, "w", encoding="utf-8") as file:
        file.write(text)
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)


if os.environ.get("CYCLO_CAD_JOB"):  # FreeCAD imports a script, so its name is not __main__
    try:
        main()
    finally:
        os._exit(0)
