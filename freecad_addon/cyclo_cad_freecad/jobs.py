"""What the command line asks of a FreeCAD without a display. Each job takes and returns plain JSON."""

from __future__ import annotations

import pkgutil
from pathlib import Path
from typing import Any

import FreeCAD

from cyclo_cad import files
from cyclo_cad.errors import InputError
from cyclo_cad.report.machine import machine_outputs
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document import restoring
from cyclo_cad_freecad.document.named_files import named_files
from cyclo_cad_freecad.document.stored import Document, kind_of
from cyclo_cad_freecad.export import bill_csv, report_page
from cyclo_cad_freecad.reading.evaluation import evaluate


def verify(
    path: str, strict: bool, report: bool, bill: bool = False, title_block: dict[str, str] | None = None
) -> dict[str, object]:
    evaluation = evaluate(document := _opened(path), strict)
    return machine_outputs(evaluation) | {
        "linked": _linked_files(document),
        "report": report_page(evaluation, title_block=title_block) if report else None,
        "bill": bill_csv(evaluation).decode() if bill else "",
    }


def size(path: str, wishes: dict[str, Any], output: str | None) -> dict[str, object]:
    """The gearboxes are swapped in memory, and nothing is saved."""
    from cyclo_cad.machine.sizing.choices import Wishes
    from cyclo_cad.machine.writer import machine_text
    from cyclo_cad.report.sizing import sizing_outputs
    from cyclo_cad_freecad.editing.resizing import Resizing

    sizing = Resizing(document := _opened(path), Wishes.from_json(wishes)).smallest()
    answer = sizing_outputs(sizing) | {"linked": _linked_files(document)}
    if output and sizing.holds:
        answer["sized"] = machine_text(sizing.result.machine, Path(output).parent)
    return answer


def capacity(path: str, strict: bool, report: bool, title_block: dict[str, str] | None = None) -> dict[str, object]:
    from cyclo_cad.report.capacity import capacity_outputs
    from cyclo_cad_freecad.capacity import capacity_in

    evaluation = evaluate(document := _opened(path), strict)
    found = capacity_in(evaluation, strict)
    page = report_page(evaluation, capacity=found, title_block=title_block) if report else None
    return capacity_outputs(found, page) | {"linked": _linked_files(document)}


def example(builder: str, name: str) -> dict[str, object]:
    """It is saved in the working folder."""
    from cyclo_cad_freecad.examples.appearance import save_with_appearance

    path = Path(f"{name}.FCStd").absolute()
    live.start()
    document = FreeCAD.newDocument("Example")
    with live.paused():
        pkgutil.resolve_name(builder)(document)
    document.recompute()
    if failed := [f"{obj.Label}: {obj.getStatusString()}" for obj in document.Objects if not obj.isValid()]:
        raise InputError(f"the example does not recompute in this FreeCAD: {'; '.join(failed)}")
    document.purgeTouched()
    try:
        save_with_appearance(document, path)
    except (OSError, RuntimeError) as error:
        raise InputError(f"FreeCAD cannot save the example: {error}") from None
    return {"path": str(path)}


def mod_folder() -> dict[str, object]:
    return {"folder": str(Path(FreeCAD.getUserAppDataDir(), "Mod"))}


def _opened(path: str) -> Document:
    """Return the document with all that it links to loaded, and recomputed."""
    try:
        document = FreeCAD.openDocument(path)
    except (OSError, RuntimeError) as error:
        raise InputError(f"FreeCAD cannot open the file: {error}") from None
    with live.paused():
        live.load_fully(document)
        files.note_inputs(named_files(document))
        for source in document.getDependentDocuments(False):
            restoring.audit(source)
        restoring.require_whole(document)
        _distrust(document)
        live.recompute_fully(document)
    return document


def _linked_files(document: Document) -> list[str]:
    return [source.FileName for source in document.getDependentDocuments(False) if source is not document]


def _distrust(document: Document) -> None:
    """Ask for everything that a figure can come from to be computed again."""
    for source in document.getDependentDocuments(False):
        for obj in source.Objects:
            if obj.TypeId == "Spreadsheet::Sheet":
                obj.touchCells("A1:ZZ1")
            if kind_of(obj) or obj.ExpressionEngine:
                obj.touch()
