"""Verifies a machine file, or a FreeCAD document in a process of its own."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cyclo_cad.blocks import Block
from cyclo_cad.checks.result import Verdict
from cyclo_cad.errors import InputError
from cyclo_cad.host.answers import hashes_of, is_machine_file, of_document, sources_json, unchanged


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
    blocks: list[Block] = field(default_factory=list)  # the short form
    counts: str = ""  # of the parts in each class of the ledger
    weighed: str = ""  # the total of a URDF's masses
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
            **sources_json(self.path, self.sha256, self.linked),
        }


def verify_file(
    path: Path,
    strict: bool,
    report: bool,
    timeout_s: float,
    bill: bool = False,
    title_block: dict[str, str] | None = None,
) -> Verification:
    digest = None
    try:
        with unchanged(path, "verified") as digest:
            if is_machine_file(path):
                answer = _of_machine(path, digest, strict, report, bill, title_block or {})
            else:
                asked = {"strict": strict, "report": report, "bill": bill, "title_block": title_block}
                answer = of_document(path, "verify", asked, timeout_s)
    except InputError as error:
        return Verification(path, digest, str(error))
    return Verification(path, digest, **answer.pop("result"), **answer)


def _of_machine(
    path: Path, digest: str, strict: bool, report: bool, bill: bool, title_block: dict[str, str]
) -> dict[str, Any]:
    # Late, so that a document's verification starts quickly.
    from cyclo_cad.machine.bill import bill_of
    from cyclo_cad.machine.readers.yaml import read_machine
    from cyclo_cad.machine.result import check_machine
    from cyclo_cad.report.entry import SourceFile
    from cyclo_cad.report.machine import machine_outputs, machine_report
    from cyclo_cad.spreadsheet import csv_bytes

    result = check_machine(read_machine(path), strict)
    page = machine_report(result, SourceFile(path.name, digest, **title_block)) if report else None
    answer = machine_outputs(result) | {"report": page, "bill": csv_bytes(bill_of(result)).decode() if bill else ""}
    return answer | {"linked": hashes_of(result.machine.sources), "weighed": result.machine.weighed}
