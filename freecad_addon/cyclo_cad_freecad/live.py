"""Keeps each open document's verdict current, or marked as out of date. FreeCAD imports this when it starts."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import FreeCAD

from cyclo_cad.errors import InputError
from cyclo_cad.progress import Stopped
from cyclo_cad_freecad.document import restoring
from cyclo_cad_freecad.document.joints import is_active, is_joint, is_stale
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, repair
from cyclo_cad_freecad.statuses import Status, by_document, write_verdicts

if TYPE_CHECKING:
    from cyclo_cad_freecad.changes.journal import Effect, Journal
    from cyclo_cad_freecad.reading.evaluation import Evaluation

_WITHOUT_EFFECT = frozenset(
    ("Verdict", "Governing", "Label2", "_GroupTouched", "_LinkTouched", "_ElementMapVersion", "_Part_ShapeCache")
)

listeners: list[Callable[[], None]] = []  # called whenever a status changes
_as_opened: set[str] = set()  # the documents that can still be compared with their files


class _Observer:
    started = False
    pauses = 0
    publishing = False
    in_window: Callable[[Document, Status], None] | None = None
    upheavals = 0

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        document = obj.Document
        if document.Restoring and not document.Importing:  # FreeCAD tells us of an opening in no other way
            restoring.forget(document)
            _as_opened.add(document.Name)
        _note(document, lambda journal: journal.created(obj))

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

    def slotRecomputedObject(self, obj: DocumentObject) -> None:
        for journal in _journals(obj.Document):
            journal.recomputed(obj)

    def slotRecomputedDocument(self, document: Document) -> None:
        if self.pauses or self.publishing:
            return
        for name, status in _watching(document).items():
            if name != document.Name and status.stale and not _awaits_recompute(outer := FreeCAD.getDocument(name)):
                _revive(outer, status)
        if document.Name in by_document or concerns_us(document):
            self.upheavals += 1
            _follow_recompute(document)

    def slotBeforeChangeObject(self, obj: DocumentObject, name: str) -> None:
        if by_document and name not in _WITHOUT_EFFECT and not self.publishing:
            for journal in _journals(obj.Document):
                journal.about_to_change(obj, name)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name not in _WITHOUT_EFFECT:
            _note_edit(obj.Document, lambda journal: journal.changed(obj, name))

    def slotAppendDynamicProperty(self, holder: object, name: str) -> None:
        """A property can make an object one of ours, a joint or an array. A spreadsheet has one for each cell."""
        if isinstance(holder, FreeCAD.DocumentObject) and holder.isAttachedToDocument() and name not in _WITHOUT_EFFECT:
            _note(holder.Document, lambda journal: journal.created(holder))

    slotRemoveDynamicProperty = slotAppendDynamicProperty

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        _note_edit(obj.Document, lambda journal: journal.spoil())

    def slotUndoDocument(self, document: Document) -> None:
        """It has also put back the verdicts that the gearboxes showed then."""
        for name in _watching(document):
            _publish(FreeCAD.getDocument(name))

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, document: Document) -> None:
        restoring.forget(document)
        _as_opened.discard(document.Name)
        if evaluation := sys.modules.get("cyclo_cad_freecad.reading.evaluation"):  # it is slow to import
            evaluation.forget(document)
        self.upheavals += 1
        by_document.pop(document.Name, None)
        for status in _watching(document).values():
            status.latest, status.journal, status.error = None, None, "A linked document was closed."
            status.stale, status.is_due = True, False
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
        _notify()  # the window's evaluations have waited too


def concerns_us(document: Document) -> bool:
    sources = document.getDependentDocuments(False)
    return any(map(restoring.has_lost_ours, sources)) or any(
        kind_of(obj)
        for source in sources
        for type_id in ("Part::FeaturePython", "App::FeaturePython")
        for obj in source.findObjects(type_id)
    )


def leave_to(window: Callable[[Document, Status], None]) -> None:
    """From now on a recompute only marks a result as due and calls this, which evaluates it at once or later."""
    _observer.in_window = window


def upheavals() -> int:
    """Return a count that rises whenever an evaluation that is under way must be abandoned."""
    return _observer.upheavals


def status_of(document: Document) -> Status | None:
    return by_document.get(document.Name)


def refresh(document: Document) -> Status:
    """Evaluate the document now. If a listener to its progress stops that, the result is out of date."""
    from cyclo_cad_freecad.changes.journal import Journal
    from cyclo_cad_freecad.reading.evaluation import evaluate

    _observer.upheavals += 1
    status, journal = _status(document), Journal(document)
    status.journal, status.watched, started = journal, _watched(document), time.thread_time()
    try:
        with journal.reading():
            evaluation = evaluate(document)
    except Stopped:
        if status.journal is journal and status in by_document.values():
            _outdate(document, status)
        raise
    except InputError as error:
        _conclude(document, None, str(error))
    except Exception:
        _conclude(document, None, "An internal fault stopped the verification.")
        raise
    else:
        journal.tree, status.seconds = evaluation.scene.tree, time.thread_time() - started
        _conclude(document, evaluation, "")
    return status


def settle(document: Document) -> None:
    """Evaluate what is due, or has changed with no recompute to follow. If one must, the result stays out of date."""
    status = status_of(document)
    if _observer.pauses or document.Recomputing or document.Restoring:
        return
    if status and (status.is_halted or not (status.stale or status.is_due)):
        return
    if status and status.is_due:
        refresh(document)
    elif _awaits_recompute(document):
        _status(document)
        _publish(document)
    elif not (status and _revive(document, status)):
        _status(document).is_due = True
        _outdate(document, _status(document))
        refresh(document)


def request(document: Document) -> None:
    """Have the window make a result's texts again, with today's labels."""
    if (status := status_of(document)) and not (status.stale or status.is_due):
        status.is_due = True
        _notify()


def halt(document: Document) -> None:
    if status := status_of(document):
        status.is_due, status.is_halted = False, status.stale
        _notify()


def current(document: Document) -> Evaluation:
    """Return an evaluation of the document as it is now, with all that it links to loaded and recomputed."""
    with paused():
        recompute_fully(document)
    status = refresh(document)
    if status.latest is None:
        raise InputError(status.error)
    return status.latest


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


def _audit_opened(document: Document) -> None:
    """A stored verdict goes on showing only for a script, in a document that is whole and needs no other file."""
    opened = [at for at in document.getDependentDocuments(False) if at.Name in _as_opened and not at.Restoring]
    if not opened or not (restoring.refusal(document) or concerns_us(document)):
        return
    for source in opened:
        _as_opened.discard(source.Name)
        restoring.audit(source)
    if concerns_us(document) and (reason := restoring.refusal(document)):
        FreeCAD.Console.PrintError(f"{document.Label}: {reason}\n")
        _status(document).journal = None
        _conclude(document, None, reason)
    elif _observer.in_window or _reads_other_files(document):
        _publish(document)


def _reads_other_files(document: Document) -> bool:
    """They may have changed since the verdicts were stored."""
    return len(_watched(document)) > 1 or any(
        any(getattr(obj, "AnglesFile", "").strip() or "trace" in line for line in getattr(obj, "CaseSettings", [""]))
        for obj in document.Objects
        if kind_of(obj)
    )


def _watched(document: Document) -> frozenset[str]:
    return frozenset(source.Name for source in document.getDependentDocuments(False))


def _watching(document: Document) -> dict[str, Status]:
    name = document.Name
    return {own: status for own, status in by_document.items() if name in status.watched}


def _journals(document: Document) -> list[Journal]:
    return [status.journal for status in _watching(document).values() if status.journal]


def _status(document: Document) -> Status:
    if document.Name not in by_document:
        by_document[document.Name] = Status(_watched(document), lambda: refresh(document))
    return by_document[document.Name]


def _repair(document: Document) -> None:
    for source in document.getDependentDocuments(False):
        repair(source)


def _note_edit(document: Document, enter: Callable[[Journal], Effect]) -> None:
    if _as_opened and not (document.Restoring or FreeCAD.isRestoring()):
        _as_opened.discard(document.Name)
    _note(document, enter)


def _note(changed: Document, enter: Callable[[Journal], Effect]) -> None:
    """Enter a change in the journal of each result that is read from this document."""
    if not by_document or _observer.publishing:
        return
    from cyclo_cad_freecad.changes.journal import Effect

    watching = _watching(changed)
    is_quiet = bool(watching)
    for name, status in watching.items():
        try:
            effect = enter(status.journal) if status.journal else Effect.DOUBT
        except Exception:  # FreeCAD would only log it, and the old verdict would stand
            effect, status.journal = Effect.DOUBT, None
        if effect == Effect.NONE:
            continue
        is_quiet, status.looks = False, status.looks + 1
        _observer.upheavals += 1
        if effect == Effect.DOUBT:
            was_stale, status.stale, status.is_due, status.is_halted = status.stale, True, False, False
            if not (was_stale or changed.Transacting or changed.Recomputing or changed.Restoring):
                _publish(FreeCAD.getDocument(name))
    if not is_quiet:
        _notify()


def _awaits_recompute(document: Document) -> bool:
    status = status_of(document)
    return status.journal.awaits_recompute() if status and status.journal else bool(document.mustExecute())


def _follow_recompute(document: Document) -> None:
    status = _status(document)
    if status.journal and status.journal.was_left_out():
        _outdate(document, status)
    elif not _revive(document, status):
        if _observer.in_window:
            status.stale, status.is_due, status.is_halted = True, True, False
            _observer.in_window(document, status)
            _publish(document)
            _notify()
        else:
            refresh(document)


def _revive(document: Document, status: Status) -> bool:
    """Show the latest result again, if all that has happened since has made no difference to it."""
    if not (status.journal and status.journal.leaves_verdict()):
        return False
    was_stale, status.stale = status.stale, False
    _publish(document)
    if was_stale:
        _notify()
    return True


def _outdate(document: Document, status: Status) -> None:
    status.stale = True
    _publish(document)
    _notify()


def _conclude(document: Document, evaluation: Evaluation | None, error: str) -> None:
    status = _status(document)
    status.latest, status.error, status.stale, status.is_due, status.is_halted = evaluation, error, False, False, False
    _publish(document)
    _notify()


def _publish(document: Document) -> None:
    was_publishing, _observer.publishing = _observer.publishing, True
    try:
        write_verdicts(document)
    finally:
        _observer.publishing = was_publishing


def _notify() -> None:
    for listener in listeners:
        listener()
