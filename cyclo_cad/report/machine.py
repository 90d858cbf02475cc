"""A machine's result for people and for `cyclo-cad verify`, whichever reader the machine came from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cyclo_cad.machine.model import AppliedLoad
from cyclo_cad.machine.result import AxisResult, MachineResult
from cyclo_cad.report.entry import Arrow, Picture, ReportEntry, SourceFile, Vector
from cyclo_cad.report.ledger_wording import counts_text
from cyclo_cad.report.text import result_text

Outlines = Sequence[Sequence[Vector]]

_MAX_WEIGHTS = 6


def machine_outputs(result: MachineResult) -> dict[str, Any]:
    """Return plain JSON, which can come out of another process."""
    texts = [result_text(axis.result) for axis in result.axes]
    counts = counts_text(entry.kind for entry in result.ledger.parts) if result.axes else ""
    return {"result": result.to_json(), "texts": texts, "counts": counts, "csv": result.parts_csv().decode("utf-8")}


def machine_report(
    result: MachineResult, source: SourceFile, outlines: Sequence[Outlines] = (), png: bytes | None = None
) -> str:
    """`outlines` has the edges of the parts around each gearbox, in its frame. Without them, lines stand for levers."""
    from cyclo_cad.report.html import report_html

    entries = []
    for number, axis in enumerate(result.axes):
        arrows, envelope = _arrows(axis), axis.drive.envelope
        lines = outlines[number] if outlines else [[(0, 0, 0), arrow.point_mm] for arrow in arrows]
        entries.append(
            ReportEntry(axis.result, axis.label, Picture(png, lines, arrows), None, envelope.adapter, envelope)
        )
    return report_html(entries, source=source, problems=result.problems, ledger=result.ledger if result.axes else None)


def _arrows(axis: AxisResult) -> tuple[Arrow, ...]:
    """Return the applied loads and the weights of the heaviest parts, as drawn, in the gearbox's frame."""
    burden, drive = axis.burden, axis.drive
    weights = (
        AppliedLoad(part.label, "mass", drive.name, part.name, part.body.centre_m, mass_kg=part.body.mass_kg)
        for part in burden.parts
        if part.body and not burden.is_typed
    )
    loads = (*burden.loads, *burden.input_loads, *sorted(weights, key=lambda load: -load.mass_kg)[:_MAX_WEIGHTS])
    return tuple(
        Arrow(load.caption, tuple(1000 * load.point_m), tuple(vector), "torque" if load.kind == "torque" else "force")
        for load in (load.at_rest(burden.topology.machine.gravity_ms2, drive.frame) for load in loads)
        if (vector := load.force_n + load.couple_nm).any()
    )
