"""Verifies a machine file, or a FreeCAD document in a process of its own."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.checks.result import Verdict
from cyclo_cad.errors import InputError
from cyclo_cad.host.documents import require_sound, sha256_of
from cyclo_cad.host.process import run_job
from cyclo_cad.version import __version__


@dataclass(frozen=True)
class Verification:
    path: Path
    sha256: str | None
    error: str = ""  # why the file could not be verified
    verdict: Verdict = "inconclusive"
    problems: list[str] = field(default_factory=list)
    gearboxes: list[dict[str, Any]] = field(default_factory=list)
    ledger: dict[str, Any] = field(default_factory=dict)
    markers: list[dict[str, Any]] = field(default_factory=list)
    linked: dict[str, str] = field(default_factory=dict)  # the other documents that were read, with their hashes
    texts: list[str] = field(default_factory=list)  # one for each gearbox
    marker_text: str = ""
    counts: str = ""  # of the parts in each class of the ledger
    csv: str = ""
    report: str | None = None
    bill: str = ""  # as CSV, if it was asked for

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "gearboxes": self.gearboxes,
            "problems": [self.error] if self.error else self.problems,
            "ledger": self.ledger,
            **({"markers": self.markers} if self.markers else {}),
            "file": str(self.path),
            "sha256": self.sha256,
            "linked_files": [{"file": name, "sha256": digest} for name, digest in self.linked.items()],
            "catalogue_version": catalogue_version(),
            "cyclo_cad_version": __version__,
        }


def is_machine_file(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml", ".json")


def verify_file(path: Path, strict: bool, report: bool, timeout_s: float, bill: bool = False) -> Verification:
    digest = None
    try:
        digest = sha256_of(path)
        answer = (
            _of_machine(path, digest, strict, report, bill)
            if is_machine_file(path)
            else _of_document(path, strict, report, bill, timeout_s)
        )
        if sha256_of(path) != digest:
            raise InputError("the file changed while it was being verified; try again")
    except InputError as error:
        return Verification(path, digest, str(error) if str(error).startswith(str(path)) else f"{path}: {error}")
    return Verification(path, digest, **answer.pop("result"), **answer)


def _of_machine(path: Path, digest: str, strict: bool, report: bool, bill: bool) -> dict[str, Any]:
    # Late, so that a document's verification starts quickly.
    from cyclo_cad.machine.bill import bill_of
    from cyclo_cad.machine.readers.yaml import read_machine
    from cyclo_cad.machine.result import check_machine
    from cyclo_cad.report.entry import SourceFile
    from cyclo_cad.report.machine import machine_outputs, machine_report
    from cyclo_cad.spreadsheet import csv_bytes

    result = check_machine(read_machine(path), strict)
    page = machine_report(result, SourceFile(path.name, digest)) if report else None
    return machine_outputs(result) | {"report": page, "bill": csv_bytes(bill_of(result)).decode() if bill else ""}


def _of_document(path: Path, strict: bool, report: bool, bill: bool, timeout_s: float) -> dict[str, Any]:
    require_sound(path)
    arguments = {"path": str(path.absolute()), "strict": strict, "report": report, "bill": bill}
    answer: dict[str, Any] = run_job("verify", arguments, timeout_s)
    return answer | {"linked": {name: _whole_link(Path(name)) for name in sorted(answer["linked"])}}


def _whole_link(path: Path) -> str:
    try:
        require_sound(path)
        return sha256_of(path)
    except (InputError, OSError) as error:
        raise InputError(f"its linked document {path}: {error}") from None
