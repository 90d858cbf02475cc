"""Each open document's latest result, and whether that still holds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import FreeCAD

from cyclo_cad_freecad.badges import write_bills, write_verdicts
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.objects.bill import bills_in

if TYPE_CHECKING:
    from cyclo_cad.spreadsheet import Cell
    from cyclo_cad_freecad.changes.journal import Effect, Journal
    from cyclo_cad_freecad.reading.evaluation import Evaluation


@dataclass(eq=False)
class Status:
    watched: frozenset[str]  # the names of the documents that it is read from
    reword: Callable[[], object] = lambda: None
    latest: Evaluation | None = None  # its texts may have labels from before a rename
    error: str = ""  # why there is no evaluation
    stale: bool = True
    shows_stale: bool = False  # the badges have been told
    is_due: bool = False  # the window is to evaluate it as soon as it can
    is_halted: bool = False  # the user has stopped that, and has changed nothing since
    looks: int = 0  # counts the changes, also of names and visibility
    seconds: float | None = None  # that the latest evaluation took
    journal: Journal | None = None
    bill: Sequence[Sequence[Cell]] | None = None  # its rows, if the document has one and they still hold

    @property
    def former_labels(self) -> set[str]:
        return self.journal.former_labels if self.journal else set()

    @property
    def evaluation(self) -> Evaluation | None:
        """A rename alters no verdict, so its texts are made again only for one who asks."""
        if self.former_labels and not self.stale:
            self.reword()
        return self.latest


@dataclass
class _Board:
    is_publishing: bool = False  # the changes that FreeCAD reports are our own
    upheavals: int = 0  # rises whenever an evaluation that is under way must be abandoned
    defers_bills: bool = False  # the window makes them, in turns with the user


board = _Board()
by_document: dict[str, Status] = {}
listeners: list[Callable[[], None]] = []  # called whenever a status changes


def sources_of(document: Document) -> frozenset[str]:
    return frozenset(source.Name for source in document.getDependentDocuments(False))


def kept_for(document: Document) -> Status:
    """Return its status, which also watches what has been linked since the last evaluation."""
    status = by_document.setdefault(document.Name, Status(frozenset()))
    status.watched |= sources_of(document)
    return status


def watching(document: Document) -> dict[str, Status]:
    name = document.Name
    return {own: status for own, status in by_document.items() if name in status.watched}


def journals(document: Document) -> list[Journal]:
    return [status.journal for status in watching(document).values() if status.journal]


def note(changed: Document, enter: Callable[[Journal], Effect]) -> None:
    """Enter a change in the journal of each result that is read from this document."""
    if not by_document or board.is_publishing:
        return
    from cyclo_cad_freecad.changes.journal import Effect

    concerned = watching(changed)
    is_quiet = bool(concerned)
    for name, status in concerned.items():
        try:
            effect = enter(status.journal) if status.journal else Effect.DOUBT
        except Exception:  # FreeCAD would only log it, and the old verdict would stand
            effect, status.journal = Effect.DOUBT, None
        if effect == Effect.NONE:
            continue
        is_quiet, status.looks = False, status.looks + 1
        board.upheavals += 1
        loses_bill = status.bill is not None and (effect == Effect.DOUBT or bool(status.former_labels))
        if loses_bill:  # it also holds what no verdict depends on
            status.bill = None
        if effect == Effect.DOUBT:
            status.stale, status.is_due, status.is_halted = True, False, False
        is_opening = changed.Restoring and not changed.Importing
        is_news = loses_bill or (effect == Effect.DOUBT and not status.shows_stale)
        if is_news and not (changed.Transacting or changed.Recomputing or is_opening):
            _show(FreeCAD.getDocument(name))
    if not is_quiet:
        notify()


def request(document: Document) -> None:
    """Have the window make a result's texts again, with today's labels."""
    if (status := by_document.get(document.Name)) and not (status.stale or status.is_due):
        status.is_due = True
        notify()


def halt(document: Document) -> None:
    if status := by_document.get(document.Name):
        status.is_due, status.is_halted = False, status.stale
        notify()


def outdate(document: Document, status: Status) -> None:
    status.stale = True
    publish(document)
    notify()


def conclude(document: Document, evaluation: Evaluation | None, error: str) -> None:
    status = kept_for(document)
    status.latest, status.error, status.stale, status.is_due, status.is_halted = evaluation, error, False, False, False
    status.bill = None
    publish(document)
    notify()


def lacks_bill(document: Document) -> bool:
    """Whether it has a bill of materials that is out of date, and a result to make that from."""
    status = by_document.get(document.Name)
    return bool(status and status.latest and not status.stale and status.bill is None and bills_in(document))


def make_bill(document: Document) -> None:
    from cyclo_cad_freecad.reading.bill import bill_rows

    status = by_document[document.Name]
    if (evaluation := status.evaluation) and status.bill is None:
        status.bill = bill_rows(evaluation)
    _show(document)


def publish(document: Document) -> None:
    _show(document)
    if not board.defers_bills and not document.Transacting and lacks_bill(document):
        make_bill(document)


def _show(document: Document) -> None:
    was_publishing, board.is_publishing = board.is_publishing, True
    try:
        write_verdicts(document, by_document)
        write_bills(document, by_document)
        if status := by_document.get(document.Name):
            status.shows_stale = status.stale
    finally:
        board.is_publishing = was_publishing


def notify() -> None:
    for listener in listeners:
        listener()
