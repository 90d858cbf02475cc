"""Sizes a machine file, or a FreeCAD document in a process of its own. Neither is changed."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from cyclo_cad.host.answers import hashes_of, is_machine_file, of_document, sources_json, unchanged
from cyclo_cad.machine.sizing.choices import Wishes


def size_file(path: Path, wishes: Wishes, output: Path | None, timeout_s: float) -> dict[str, Any]:
    """Return what `sizing_outputs` does. With `output`, `sized` has the text of that machine file, unless it fails."""
    with unchanged(path, "sized") as digest:
        if is_machine_file(path):
            answer = _of_machine(path, wishes, output)
        else:
            arguments = {"wishes": asdict(wishes), "output": output and str(output.absolute())}
            answer = of_document(path, "size", arguments, timeout_s)
    answer["result"] |= sources_json(path, digest, answer.get("linked", {}))
    return answer


def _of_machine(path: Path, wishes: Wishes, output: Path | None) -> dict[str, Any]:
    from cyclo_cad.machine.readers.yaml import read_machine
    from cyclo_cad.machine.sizing.result import size_machine
    from cyclo_cad.report.sizing import sizing_outputs

    sizing = size_machine(machine := read_machine(path), wishes)
    answer = sizing_outputs(sizing) | {"linked": hashes_of(machine.sources)}
    if not output or sizing.verdict == "fail":
        return answer
    from cyclo_cad.host.sized_file import sized_text

    return answer | {"sized": sized_text(path, machine, sizing, output)}
