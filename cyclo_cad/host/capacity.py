"""Finds the capacity of a machine file, or of a FreeCAD document in a process of its own."""

from pathlib import Path
from typing import Any

from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.errors import InputError
from cyclo_cad.host.answers import is_machine_file
from cyclo_cad.host.documents import sha256_of
from cyclo_cad.version import __version__


def capacity_of_file(path: Path, strict: bool, report: bool, timeout_s: float) -> dict[str, Any]:
    """Return what `capacity_outputs` does, with the file named in its result."""
    try:
        digest = sha256_of(path)
        if not is_machine_file(path):
            raise InputError("give a machine file")
        answer = _of_machine(path, digest, strict, report)
        if sha256_of(path) != digest:
            raise InputError("the file changed while its capacity was being found; try again")
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None
    versions = {"catalogue_version": catalogue_version(), "cyclo_cad_version": __version__}
    answer["result"] |= {"file": str(path), "sha256": digest, **versions}
    return answer


def _of_machine(path: Path, digest: str, strict: bool, report: bool) -> dict[str, Any]:
    # Late, so that a document's job starts quickly.
    from cyclo_cad.machine.capacity.result import capacity_of
    from cyclo_cad.machine.readers.yaml import read_machine
    from cyclo_cad.report.capacity import capacity_outputs, capacity_report
    from cyclo_cad.report.entry import SourceFile

    capacity = capacity_of(read_machine(path), strict)
    return capacity_outputs(capacity, capacity_report(capacity, SourceFile(path.name, digest)) if report else None)
