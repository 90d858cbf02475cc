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
from cyclo_cad_freecad import opening, statuses, step_names
from cyclo_cad_freecad.document import restoring
from cyclo_cad_freecad.document.recomputing import load_fully as load_fully
from cyclo_cad_freecad.document.recomputing import recompute_fully as recompute_fully
from cyclo_cad_freecad.document.stored import Document, DocumentObject, is_frozen, repair
from cyclo_cad_freecad.opening import concerns_us as concerns_us
from cyclo_cad_freecad.statuses import Status, by_document

if TYPE_CHECKING:
    from cyclo_cad_freecad.reading.evaluation import Evaluation

_WITHOUT_EFFECT = frozenset(
    ("Verdict", "Governing", "Label2", "_GroupTouched", "_LinkTouched", "_ElementMapVersion", "_Part_ShapeCache")
)

listeners = statuses.listeners


class _Observer:
    started = False
    pauses = 0
    in_window: Callable[[Document, Status], None] | None = None

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        document = obj.Document
        if document.Restoring and not document.Importing:  # FreeCAD tells us of an opening in no other way
            opening.begin(document)
        statuses.note(document, lambda journal: journal.created(obj))

    def slotStartSaveDocument(self, document: Document, file_name: str) -> None:
        if restoring.has_lost_ours(document):
            FreeCAD.Console.PrintError(
                f"{document.Label} was read only in part, and is being saved without the rest. "
                "Keep the backup (.FCBak) that FreeCAD leaves beside it.\n"
            )

    def slotActivateDocument(self, document: Document) -> None:
        opening.audit(document, self.in_window is not None)
        if not document.Restoring and concerns_us(document):
            _repair(document)
        statuses.notify()

    def slotBeforeRecomputeDocument(self, document: Document) -> None:
        opening.audit(document, self.in_window is not None)
        if concerns_us(document):
            _repair(document)

    def slotRecomputedObject(self, obj: DocumentObject) -> None:
        for journal in statuses.journals(obj.Document):
            journal.recomputed(obj)

    def slotRecomputedDocument(self, document: Document) -> None:
        if statuses.board.is_publishing:
            return
        for name, status in statuses.watching(document).items():
            if status.stale and (self.pauses or name != document.Name):
                other = FreeCAD.getDocument(name)
                if self.pauses or _awaits_recompute(other) or not _revive(other, status):
                    statuses.publish(other)
        if not self.pauses and (document.Name in by_document or concerns_us(document)):
            statuses.board.upheavals += 1
            _follow_recompute(document)

    def slotBeforeChangeObject(self, obj: DocumentObject, name: str) -> None:
        if by_document and name not in _WITHOUT_EFFECT and not statuses.board.is_publishing:
            for journal in statuses.journals(obj.Document):
                journal.about_to_change(obj, name)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name == "CycloType":  # an object of ours is made or read, and may be exported
            step_names.start()
        if name not in _WITHOUT_EFFECT:
            opening.note_edit(obj.Document)
            statuses.note(obj.Document, lambda journal: journal.changed(obj, name))

    def slotAppendDynamicProperty(self, holder: object, name: str) -> None:
        """A property can make an object one of ours, a joint or an array. A spreadsheet has one for each cell."""
        if isinstance(holder, FreeCAD.DocumentObject) and holder.isAttachedToDocument() and name not in _WITHOUT_EFFECT:
            statuses.note(holder.Document, lambda journal: journal.created(holder))

    slotRemoveDynamicProperty = slotAppendDynamicProperty

    def slotChangePropertyEditor(self, holder: object, name: str) -> None:
        """Freezing makes each property read-only, and is told in no other way."""
        if isinstance(holder, FreeCAD.DocumentObject) and holder.isAttachedToDocument() and is_frozen(holder):
            statuses.note(holder.Document, lambda journal: journal.froze())

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        opening.note_edit(obj.Document)
        statuses.note(obj.Document, lambda journal: journal.spoil())

    def slotUndoDocument(self, document: Document) -> None:
        """It has also put back the verdicts that the gearboxes showed then."""
        statuses.note(document, lambda journal: journal.undone())
        for name in statuses.watching(document):
            statuses.publish(FreeCAD.getDocument(name))

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, document: Document) -> None:
        opening.forget(document)
        if evaluation := sys.modules.get("cyclo_cad_freecad.reading.evaluation"):  # it is slow to import
            evaluation.forget(document)
        statuses.board.upheavals += 1
        by_document.pop(document.Name, None)
        for status in statuses.watching(document).values():
            status.latest, status.journal, status.error = None, None, "A linked document was closed."
            status.stale, status.is_due = True, False
        statuses.notify()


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
        statuses.notify()  # the window's evaluations have waited too


def leave_to(window: Callable[[Document, Status], None]) -> None:
    """From now on a recompute only marks a result as due and calls this, which evaluates it at once or later."""
    _observer.in_window = window


def status_of(document: Document) -> Status | None:
    return by_document.get(document.Name)


def refresh(document: Document) -> Status:
    """Evaluate the document now. If a listener to its progress stops that, the result is out of date."""
    from cyclo_cad_freecad.changes.journal import Journal
    from cyclo_cad_freecad.reading.evaluation import evaluate

    statuses.board.upheavals += 1
    status, journal = _status(document), Journal(document)
    status.journal, status.watched, started = journal, statuses.sources_of(document), time.thread_time()
    try:
        with journal.reading():
            evaluation = evaluate(document)
    except Stopped:
        if status.journal is journal and status in by_document.values():
            statuses.outdate(document, status)
        raise
    except InputError as error:
        statuses.conclude(document, None, str(error))
    except Exception:
        statuses.conclude(document, None, "An internal fault stopped the verification.")
        raise
    else:
        journal.tree, status.seconds = evaluation.scene.tree, time.thread_time() - started
        statuses.conclude(document, evaluation, "")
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
        statuses.publish(document)
    elif not (status and _revive(document, status)):
        _status(document).is_due = True
        statuses.outdate(document, _status(document))
        refresh(document)


def current(document: Document) -> Evaluation:
    """Return an evaluation of the document as it is now, with all that it links to loaded and recomputed."""
    with paused():
        recompute_fully(document)
    status = refresh(document)
    if status.latest is None:
        raise InputError(status.error)
    return status.latest


def _status(document: Document) -> Status:
    status = statuses.kept_for(document)
    status.reword = lambda: refresh(document)
    return status


def _repair(document: Document) -> None:
    for source in document.getDependentDocuments(False):
        repair(source)


def _awaits_recompute(document: Document) -> bool:
    status = status_of(document)
    return status.journal.awaits_recompute() if status and status.journal else bool(document.mustExecute())


def _follow_recompute(document: Document) -> None:
    status = _status(document)
    if status.journal and status.journal.was_left_out():
        statuses.outdate(document, status)
    elif not _revive(document, status):
        if _observer.in_window:
            status.stale, status.is_due, status.is_halted = True, True, False
            _observer.in_window(document, status)
            statuses.publish(document)
            statuses.notify()
        else:
            refresh(document)


def _revive(document: Document, status: Status) -> bool:
    """Show the latest result again, if all that has happened since has made no difference to it."""
    if not (status.journal and status.journal.leaves_verdict()):
        return False
    was_stale, status.stale = status.stale, False
    statuses.publish(document)
    if was_stale:
        statuses.notify()
    return True
