"""An evaluation as others take it: a calculation report with the parts' outlines, and a bill of materials."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import Part

from cyclo_cad.machine.capacity.figures import Capacity
from cyclo_cad.report.capacity import capacity_report
from cyclo_cad.report.entry import SourceFile
from cyclo_cad.report.machine import machine_report
from cyclo_cad.spreadsheet import csv_bytes
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.reading.bill import bill_rows
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.matter import shape_of
from cyclo_cad_freecad.reading.scene import Scene

_MAX_OUTLINES = 3000  # edges in one picture
_CURVE_POINTS = 25


def bill_csv(evaluation: Evaluation) -> bytes:
    return csv_bytes(bill_rows(evaluation))


def report_page(
    evaluation: Evaluation,
    unsaved: bool = False,
    png: bytes | None = None,
    capacity: Capacity | None = None,
    title_block: dict[str, str] | None = None,
) -> str:
    """What `title_block` gives of project, revision and author goes before the document's own."""
    document = evaluation.scene.document
    path = Path(document.FileName)
    named = _title_block(document) | (title_block or {})
    if path.is_file() and not unsaved:
        source = SourceFile.of(path, saved=document.LastModifiedDate, **named)
    else:
        source = SourceFile(path.name or document.Label, note="unsaved changes", **named)
    outlines = [_outlines(evaluation.scene, verified) for verified in evaluation.gearboxes]
    if capacity:
        return capacity_report(capacity, source, outlines, png)
    return machine_report(evaluation, source, outlines, png)


def _title_block(document: Document) -> dict[str, str]:
    """FreeCAD has no field for a project or a revision, so they are properties that the user adds, or in `Meta`."""
    found = {}
    for name in ("Project", "Revision", "Author"):
        value = getattr(document, name) if name in document.PropertiesList else ""  # an object may have that name
        found[name.lower()] = str(value).strip() or document.Meta.get(name, "").strip()
    return found | {"author": found["author"] or document.CreatedBy.strip()}


def _outlines(scene: Scene, verified: Verified) -> tuple[list[tuple[float, float, float]], ...]:
    """Return the edges of the parts that are carried or loaded, in the gearbox's frame."""
    burden = verified.burden
    names = {part.name for part in burden.riders} | {load.part for load in (*burden.loads, *burden.input_loads)}
    to_gearbox = np.linalg.inv(verified.instance.matrix)
    lines: list[list[tuple[float, float, float]]] = []
    for part in (at for at in scene.tree.instances if part_name(at) in names):
        shape = shape_of(part.source) if part.imported else part.source.getSubObject("", transform=False)
        if part is verified.instance or not isinstance(shape, Part.Shape) or not shape.Solids:
            continue
        matrix = to_gearbox @ part.matrix
        for edge in shape.Edges[: _MAX_OUTLINES - len(lines)]:
            if not edge.Degenerated:
                points = np.array(edge.discretize(2 if isinstance(edge.Curve, Part.Line) else _CURVE_POINTS))
                lines.append([(x, y, z) for x, y, z in (points @ matrix[:3, :3].T + matrix[:3, 3]).tolist()])
    return tuple(lines)
