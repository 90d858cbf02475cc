"""An evaluation as others take it: JSON, a calculation report and a parts list."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import Part

from cyclo_cad.cases.resolution import PointLoad
from cyclo_cad.catalogue.gearbox import catalogue_version
from cyclo_cad.machine.mechanism import Axis
from cyclo_cad.models.summary import unconfirmed_lines
from cyclo_cad.report.entry import Arrow, Picture, ReportEntry, SourceFile
from cyclo_cad.spreadsheet import csv_bytes
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.gearbox import MAKER
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified
from cyclo_cad_freecad.reading.loads import PlacedLoad
from cyclo_cad_freecad.reading.scene import Scene

_MAX_OUTLINES = 3000  # edges in one picture
_CURVE_POINTS = 25
_MAX_WEIGHTS = 6
_PARTS_COLUMNS = (
    "label", "designation", "maker", "mass_kg", "adapter", "verdict", "governing_check", "utilisation",
    "not_requested", "edition", "catalogue_version",
)  # fmt: skip
_BILL_COLUMNS = ["Index", "Name", "Quantity", ".Designation", ".Maker", ".CatalogueMass", ".AdapterCode", ".Verdict"]


def evaluation_json(evaluation: Evaluation) -> dict[str, object]:
    return {
        "verdict": evaluation.verdict,
        "problems": list(evaluation.problems),
        "gearboxes": [
            {
                "label": verified.label,
                **verified.result.to_json(),
                "instance": verified.placed.key,
                "adapter": verified.placed.envelope.adapter,
                "unconfirmed_dimensions": unconfirmed_lines(verified.placed.envelope),
            }
            for verified in evaluation.gearboxes
        ],
    }


def parts_csv(evaluation: Evaluation) -> bytes:
    """One row for each instance. A fault of the document keeps every row from passing."""
    return csv_bytes([_PARTS_COLUMNS, *map(_parts_row, evaluation.gearboxes)])


def _parts_row(verified: Verified) -> tuple[str | float | None, ...]:
    result, envelope = verified.result, verified.placed.envelope
    share = result.governing.utilisation
    return (
        verified.label,
        result.designation,
        MAKER,
        envelope.mass_kg.value if envelope.mass_kg else None,
        envelope.adapter,
        result.verdict,
        result.governing.id,
        round(share, 4) if share is not None and np.isfinite(share) else None,
        " ".join(result.not_requested),
        result.gearbox.frame.edition.id,
        catalogue_version(),
    )


def add_bill_of_materials(assembly: DocumentObject) -> DocumentObject:
    """Add the Assembly workbench's own bill of materials, with our columns in it."""
    import UtilsAssembly

    bill = UtilsAssembly.getBomGroup(assembly).newObject("Assembly::BomObject", "Bill of Materials")
    bill.columnsNames = _BILL_COLUMNS
    return bill


def report_page(evaluation: Evaluation, unsaved: bool = False, png: bytes | None = None) -> str:
    from cyclo_cad.report.html import report_html

    document = evaluation.scene.document
    path = Path(document.FileName)
    if path.is_file() and not unsaved:
        source = SourceFile.of(path, revision=f"saved {document.LastModifiedDate}")
    else:
        source = SourceFile(path.name or document.Label, note="unsaved changes")
    entries = []
    for verified in evaluation.gearboxes:
        scene, placed = evaluation.scene, verified.placed
        picture = Picture(png, _outlines(scene, verified), _arrows(scene, verified))
        entries.append(
            ReportEntry(verified.result, placed.label, picture, None, placed.envelope.adapter, placed.envelope)
        )
    return report_html(entries, source=source, problems=evaluation.problems)


def _carried_axes(verified: Verified) -> dict[int, Axis]:
    """Return the gearbox's own axis and those that ride on it, if it is part of a machine."""
    if verified.extra is None:
        return {}
    machine = verified.extra.tally.machine
    return {link: machine.axes[link] for link in machine.chain.carried(verified.extra.tally.link)}


def _loads(scene: Scene, verified: Verified) -> list[PlacedLoad]:
    riding = {axis.key for axis in _carried_axes(verified).values()} - {verified.placed.key}
    passed_on = (load for load in scene.loads if load.gearbox_key in riding and load.load.side == "output")
    return [*scene.loads_on(verified.placed), *passed_on]


def _arrows(scene: Scene, verified: Verified) -> tuple[Arrow, ...]:
    """Return the annotated loads and the weights of the heaviest parts, as drawn, in the gearbox's frame."""
    parts, carried = verified.extra.tally.machine.parts if verified.extra else (), _carried_axes(verified)
    heaviest = sorted((part for part in parts if part.link in carried), key=lambda part: -part.body.mass_kg)
    weights = (
        PointLoad(label, "mass", 1000 * body.centre_m, body.mass_kg * scene.gravity_ms2, np.zeros(3), body.mass_kg)
        for label, _, body in heaviest[:_MAX_WEIGHTS]
    )
    loads = (*(placed.load for placed in _loads(scene, verified)), *weights)
    return tuple(
        Arrow(load.caption, tuple(load.point_mm), tuple(vector), "torque" if load.kind == "torque" else "force")
        for load in (load.seen_from(verified.placed.matrix) for load in loads)
        if (vector := load.force_n + load.couple_nm).any()
    )


def _outlines(scene: Scene, verified: Verified) -> tuple[list[tuple[float, float, float]], ...]:
    """Return the edges of the parts that are carried or loaded, in the gearbox's frame."""
    riders = {key for axis in _carried_axes(verified).values() for key in axis.riders}
    parts = [load.part for load in _loads(scene, verified)] + [at for at in scene.tree.leaves if at.key in riders]
    to_gearbox = np.linalg.inv(verified.placed.matrix)
    lines: list[list[tuple[float, float, float]]] = []
    for part in dict.fromkeys(parts):
        shape = part.source.getSubObject("", transform=False)
        if part is verified.placed.instance or not isinstance(shape, Part.Shape) or not shape.Solids:
            continue
        matrix = to_gearbox @ part.matrix
        for edge in shape.Edges[: _MAX_OUTLINES - len(lines)]:
            if not edge.Degenerated:
                points = np.array(edge.discretize(2 if isinstance(edge.Curve, Part.Line) else _CURVE_POINTS))
                lines.append([(x, y, z) for x, y, z in (points @ matrix[:3, :3].T + matrix[:3, 3]).tolist()])
    return tuple(lines)
