"""Keeps each open document's verdict current, or marked as out of date. FreeCAD imports this when it starts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import FreeCAD

from cyclo_cad.errors import InputError
from cyclo_cad.units import percent
from cyclo_cad_freecad.document import restoring
from cyclo_cad_freecad.document.joints import is_active, is_joint, is_stale
from cyclo_cad_freecad.document.stored import Document, DocumentObject, has_property, kind_of, repair

if TYPE_CHECKING:
    from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

OUT_OF_DATE = "out of date"
_WITHOUT_EFFECT = frozenset(("Verdict", "Governing", "Label2", "_GroupTouched"))


@dataclass
class Status:
    evaluation: Evaluation | None
    error: str  # why there is no evaluation
    watched: frozenset[str]  # the names of the documents that it was read from
    stale: bool = False


listeners: list[Callable[[], None]] = []  # called whenever a status changes
_statuses: dict[str, Status] = {}
_as_opened: set[str] = set()  # the documents that can still be compared with their files


class _Observer:
    started = False
    pauses = 0
    publishing = False

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        document = obj.Document
        if document.Restoring and not document.Importing:  # FreeCAD tells us of an opening in no other way
            restoring.forget(document)
            _as_opened.add(document.Name)

    def slotStartSaveDocument(self, document: Document, file_name: str) -> None:
        if restoring.has_lost_ours(document):
            FreeCAD.Console.PrintError(
                f"{document.Label} was read only in part, and is being saved without the rest. "
                "Keep the backup (.FCBak) that FreeCAD leaves beside it.\n"
            )

    def slotActivateDocument(self, document: Document) -> None:
        _audit_opened(document)
        if not document.Restoring and concerns_us(document):
            _repair(document)
        _notify()

    def slotBeforeRecomputeDocument(self, document: Document) -> None:
        _audit_opened(document)
        if concerns_us(document):
            _repair(document)

    def slotRecomputedDocument(self, document: Document) -> None:
        if not self.pauses and not self.publishing and (document.Name in _statuses or concerns_us(document)):
            refresh(document)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name not in _WITHOUT_EFFECT:
            self.slotDeletedObject(obj)

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if _as_opened and not (obj.Document.Restoring or FreeCAD.isRestoring()):
            _as_opened.discard(obj.Document.Name)
        if _statuses and not self.publishing:
            _outdate(obj.Document)

    def slotUndoDocument(self, document: Document) -> None:
        _outdate(document)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, document: Document) -> None:
        restoring.forget(document)
        _as_opened.discard(document.Name)
        _statuses.pop(document.Name, None)
        for status in _statuses.values():
            if document.Name in status.watched:
                status.evaluation, status.error, status.stale = None, "A linked document was closed.", True
        _notify()


_observer = _Observer()


def start() -> None:
    if not _observer.started:
        _observer.started = True
        FreeCAD.addDocumentObserver(_observer)


@contextmanager
def paused() -> Iterator[None]:
    """Let recomputes pass without a new evaluation. Results are still marked as out of date."""
    _observer.pauses += 1
    try:
        yield
    finally:
        _observer.pauses -= 1


def concerns_us(document: Document) -> bool:
    sources = document.getDependentDocuments(False)
    return any(map(restoring.has_lost_ours, sources)) or any(
        kind_of(obj)
        for source in sources
        for type_id in ("Part::FeaturePython", "App::FeaturePython")
        for obj in source.findObjects(type_id)
    )


def status_of(document: Document) -> Status | None:
    return _statuses.get(document.Name)


def refresh(document: Document) -> Status:
    from cyclo_cad_freecad.reading.evaluation import evaluate

    _statuses[document.Name] = status = Status(None, "An internal fault stopped the verification.", _watched(document))
    try:
        restoring.require_whole(document)
        status.evaluation, status.error = evaluate(document), ""
    except InputError as error:
        status.error = str(error)
    finally:
        _publish(document)
        _notify()
    return status


def settle(document: Document) -> None:
    """Evaluate after a change that no recompute will follow. If one is due, the result stays out of date."""
    status = status_of(document)
    if _observer.pauses or document.Recomputing or document.Restoring or (status and not status.stale):
        return
    if not document.mustExecute():
        refresh(document)
        return
    _statuses.setdefault(document.Name, Status(None, "", _watched(document), stale=True))
    _publish(document)


def current(document: Document) -> Evaluation:
    """Return an evaluation of the document as it is now, with all that it links to loaded and recomputed."""
    with paused():
        recompute_fully(document)
    status = refresh(document)
    if status.evaluation is None:
        raise InputError(status.error)
    return status.evaluation


def recompute_fully(document: Document) -> None:
    load_fully(document)
    for source in document.getDependentDocuments(True):
        repair(source)
        source.recompute(None, True)
        if stale := [obj for obj in source.Objects if is_joint(obj) and is_active(obj) and is_stale(obj)]:
            for joint in stale:
                joint.touch()
            source.recompute(None, True)


def load_fully(document: Document) -> None:
    """FreeCAD loads of a linked document only what the links need, and no link needs a load."""
    tried: set[str] = set()
    while partial := {source.FileName for source in document.getDependentDocuments(False) if source.Partial} - tried:
        tried.add(file_name := partial.pop())
        FreeCAD.openDocument(file_name, hidden=True)
        FreeCAD.setActiveDocument(document.Name)


def summary(obj: DocumentObject) -> tuple[str, str]:
    """Return a gearbox's verdict and governing check: the worst of its instances, in the outermost open document."""
    from cyclo_cad.checks.result import worst_verdict

    own = obj.Document.Name
    holding = {name: status for name, status in _statuses.items() if own in status.watched}
    if not holding or any(status.stale for status in holding.values()):
        return OUT_OF_DATE, ""
    instances = {name: _instances_of(obj, status) for name, status in holding.items()}
    found = [verified for name in instances if name != own for verified in instances[name]] or instances.get(own)
    if not found or any(status.evaluation is None for status in holding.values()):
        return "inconclusive", ""
    verdict = worst_verdict(verified.result.verdict for verified in found)
    checks = (verified.result.governing for verified in found if verified.result.verdict == verdict)
    check = max(checks, key=lambda check: check.utilisation or 0)
    return verdict, check.title + ("" if check.utilisation is None else f": {percent(check.utilisation)}")


def _audit_opened(document: Document) -> None:
    """A document that was read in part must not go on showing the verdicts that were stored in it."""
    opened = [at for at in document.getDependentDocuments(False) if at.Name in _as_opened and not at.Restoring]
    if not opened or not (restoring.refusal(document) or concerns_us(document)):
        return
    for source in opened:
        _as_opened.discard(source.Name)
        restoring.audit(source)
    if concerns_us(document) and (reason := restoring.refusal(document)):
        FreeCAD.Console.PrintError(f"{document.Label}: {reason}\n")
        _statuses[document.Name] = Status(None, reason, _watched(document))
        _publish(document)


def _watched(document: Document) -> frozenset[str]:
    return frozenset(source.Name for source in document.getDependentDocuments(False))


def _instances_of(obj: DocumentObject, status: Status) -> list[Verified]:
    return [
        found for found in (status.evaluation.gearboxes if status.evaluation else ()) if found.instance.source is obj
    ]


def _repair(document: Document) -> None:
    for source in document.getDependentDocuments(False):
        repair(source)


def _outdate(changed: Document) -> None:
    for name, status in _statuses.items():
        if changed.Name in status.watched and not status.stale:
            status.stale = True
            if not (changed.Transacting or changed.Recomputing or changed.Restoring):
                _publish(FreeCAD.getDocument(name))
    _notify()


def _publish(document: Document) -> None:
    """Write the verdicts where the property editor and a bill of materials find them."""
    _observer.publishing = True
    try:
        changed = False
        for source in document.getDependentDocuments(False):
            for obj in source.findObjects("Part::FeaturePython"):
                if _shows_verdict(obj) and (found := summary(obj)) != (obj.Verdict, obj.Governing):
                    obj.Verdict, obj.Governing = found
                    changed = True
        if changed and not _statuses[document.Name].stale:
            for bill in (obj for obj in document.Objects if obj.TypeId == "Assembly::BomObject"):
                bill.recompute()
    finally:
        _observer.publishing = False


def _shows_verdict(obj: DocumentObject) -> bool:
    """A gearbox that was read in part may lack the properties."""
    return kind_of(obj) == "Gearbox" and has_property(obj, "Verdict", "App::PropertyString")


def _notify() -> None:
    for listener in listeners:
        listener()
