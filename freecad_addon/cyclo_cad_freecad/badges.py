"""What gearboxes and bills of materials show, from the results of all open documents that hold them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from string import ascii_uppercase, digits
from typing import TYPE_CHECKING

import FreeCAD

from cyclo_cad.units import percent
from cyclo_cad_freecad.document.stored import Document, DocumentObject, has_property, is_frozen, kind_of
from cyclo_cad_freecad.document.windowless import has_window, unmodified
from cyclo_cad_freecad.objects.bill import bills_in, mark_rows, show_rows

if TYPE_CHECKING:
    from cyclo_cad_freecad.reading.evaluation import Verified
    from cyclo_cad_freecad.statuses import Status

OUT_OF_DATE = "out of date"

Instances = dict[str, dict[DocumentObject, list["Verified"]]]  # by the document's name, then by gearbox


def write_verdicts(document: Document, by_document: Mapping[str, Status]) -> None:
    """Write them where the property editor and the Assembly workbench's bills of materials find them."""
    changed, instances, sources = False, _instances(by_document), document.getDependentDocuments(False)
    for source in sources:
        for obj in source.findObjects("Part::FeaturePython"):
            if _shows_verdict(obj) and (found := _summary(obj, by_document, instances)) != (obj.Verdict, obj.Governing):
                with _unnoticed(source):
                    obj.Verdict, obj.Governing = found
                if is_frozen(obj) and _is_shown(source):  # its view hears of no change
                    obj.ViewObject.signalChangeIcon()
                changed = True
    if not changed:
        return
    is_current = document.Name in by_document and not by_document[document.Name].stale
    for bill in (obj for at in sources for obj in at.Objects if obj.TypeId == "Assembly::BomObject"):
        was_touched = "Touched" in bill.State
        with _unnoticed(bill.Document):
            if is_current:
                bill.recompute()
            else:
                _outdate(bill)
        if not was_touched:
            bill.purgeTouched()


def write_bills(document: Document, by_document: Mapping[str, Status]) -> None:
    """A linked document's bill is that of its own result, without which it may have missed a change."""
    for source in document.getDependentDocuments(False):
        status = by_document.get(source.Name)
        for sheet in bills_in(source):
            with _unnoticed(source):
                if status and status.bill and not status.stale:
                    show_rows(sheet, status.bill)
                else:
                    mark_rows(sheet, OUT_OF_DATE)


def _outdate(bill: DocumentObject) -> None:
    """Its own recompute would walk an assembly that is in the middle of a change."""
    columns = [letter for letter, name in zip(ascii_uppercase, bill.columnsNames, strict=False) if name == ".Verdict"]
    for cell in (cell for cell in bill.getNonEmptyCells() if cell.rstrip(digits) in columns):
        if bill.getContents(cell).lstrip("'") in ("pass", "fail", "inconclusive"):
            bill.set(cell, OUT_OF_DATE)
            bill.recomputeCells(cell)


def _unnoticed(document: Document) -> AbstractContextManager[object]:
    """A verdict may come long after a save, and is no reason for another."""
    return unmodified(document) if _is_shown(document) else nullcontext()


def _is_shown(document: Document) -> bool:
    return bool(FreeCAD.GuiUp) and has_window(document)


def _summary(obj: DocumentObject, by_document: Mapping[str, Status], instances: Instances) -> tuple[str, str]:
    """Return a gearbox's verdict and governing check: the worst of its instances, in the outermost open document."""
    own = obj.Document.Name
    holding = {name: status for name, status in by_document.items() if own in status.watched}
    if found := [verified for name in holding if name != own for verified in instances[name][obj]]:
        holding.pop(own, None)
    elif own in holding:
        found = instances[own][obj]
    if not holding or any(status.stale for status in holding.values()):
        return OUT_OF_DATE, ""
    if not found or any(status.latest is None for status in holding.values()):
        return "inconclusive", ""

    from cyclo_cad.checks.result import worst_verdict

    verdict = worst_verdict(verified.result.verdict for verified in found)
    checks = (verified.result.governing for verified in found if verified.result.verdict == verdict)
    check = max(checks, key=lambda check: check.utilisation or 0)
    return verdict, check.title + ("" if check.utilisation is None else f": {percent(check.utilisation)}")


def _instances(by_document: Mapping[str, Status]) -> Instances:
    found: Instances = {name: defaultdict(list) for name in by_document}
    for name, status in by_document.items():
        for verified in status.latest.gearboxes if status.latest else ():
            found[name][verified.instance.source].append(verified)
    return found


def _shows_verdict(obj: DocumentObject) -> bool:
    """A gearbox that was read in part may lack the properties."""
    return kind_of(obj) == "Gearbox" and has_property(obj, "Verdict", "App::PropertyString")
