"""Finds the capacity of a machine file, or of a FreeCAD document in a process of its own."""

from pathlib import Path
from typing import Any

from cyclo_cad.host.answers import hashes_of, is_machine_file, of_document, sources_json, unchanged


def capacity_of_file(
    path: Path, strict: bool, report: bool, timeout_s: float, title_block: dict[str, str] | None = None
) -> dict[str, Any]:
    """Return what `capacity_outputs` does, with the files that it rests on named in its result."""
    with unchanged(path, "examined") as digest:
        if is_machine_file(path):
            answer = _of_machine(path, digest, strict, report, title_block or {})
        else:
            asked = {"strict": strict, "report": report, "title_block": title_block}
            answer = of_document(path, "capacity", asked, timeout_s)
    answer["result"] |= sources_json(path, digest, answer.get("linked", {}))
    return answer


def _of_machine(path: Path, digest: str, strict: bool, report: bool, title_block: dict[str, str]) -> dict[str, Any]:
    # Late, so that a document's job starts quickly.
    from cyclo_cad.machine.capacity.result import capacity_of
    from cyclo_cad.machine.readers.yaml import read_machine
    from cyclo_cad.report.capacity import capacity_outputs, capacity_report
    from cyclo_cad.report.entry import SourceFile

    capacity = capacity_of(machine := read_machine(path), strict)
    page = capacity_report(capacity, SourceFile(path.name, digest, **title_block)) if report else None
    return capacity_outputs(capacity, page) | {"linked": hashes_of(machine.sources)}
