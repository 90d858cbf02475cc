"""Evaluates documents while the user works on.

FreeCAD's documents may be read only in the window's own thread. So the evaluation runs there, hands over to the window
every few milliseconds, and is abandoned if the document has changed meanwhile.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache

import FreeCAD
from PySide import QtCore, QtWidgets

from cyclo_cad.progress import Step, Stopped, reported_to
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.statuses import Status, board

SETTLE_MS = 350  # a drag has come to rest
_SOON_MS = 30  # after a recompute; the window is drawn first
_TURN_S = 0.015
_QUICK_S = 0.1  # less than a user notices
_FEW_OBJECTS = 100
_FIRST_S = 1.0  # the first evaluation also loads code and catalogues

watchers: list[Callable[[Step | None], None]] = []  # told how far the evaluation is; None: there is none


class Turns:
    """A listener to progress that lets the window take turns with the work."""

    def __init__(self) -> None:
        self.step = Step("Reading the document", 0, 0)
        self.count = 0
        self._since = time.monotonic()

    def __call__(self, step: Step | None) -> None:
        self.step = step or self.step
        if time.monotonic() - self._since >= _TURN_S:
            before = board.upheavals
            self.hand_over()
            self.count, self._since = self.count + 1, time.monotonic()
            if board.upheavals != before:
                raise Stopped

    def hand_over(self) -> None:
        _tell(self.step)
        QtWidgets.QApplication.processEvents()


class _Scheduler:
    def __init__(self) -> None:
        self.timer = QtCore.QTimer(singleShot=True)
        self.timer.timeout.connect(self._tick)
        self.holds = 0
        self._running: Turns | None = None
        self._seen: tuple[Turns, int] | None = None

    def wake(self) -> None:
        self.timer.start(_SOON_MS if _due() and not self._running else SETTLE_MS)

    def _tick(self) -> None:
        if self.holds or is_busy() or self._is_advancing():
            self.timer.start(SETTLE_MS)
            return
        active = FreeCAD.ActiveDocument
        for document in _due()[:1] or ([active] if active and live.concerns_us(active) else []):
            self._run(document)

    def _is_advancing(self) -> bool:
        """A dialog or a macro that began in the window's turn holds the evaluation up. Then another takes over."""
        seen, self._seen = self._seen, (self._running, self._running.count) if self._running else None
        return self._seen is not None and self._seen != seen

    def _run(self, document: Document) -> None:
        self._running = turns = Turns()
        before = board.upheavals
        self.timer.start(SETTLE_MS)
        try:
            with suppress(Stopped), reported_to(turns):
                live.settle(document)
        finally:
            if self._running is turns:
                self._running = None
                _tell(None)
                self.timer.stop()
                if board.upheavals != before:
                    self.wake()


@cache
def _scheduler() -> _Scheduler:
    return _Scheduler()


@cache
def start() -> None:
    live.leave_to(_try_at_once)
    live.listeners.append(_scheduler().wake)


@contextmanager
def held() -> Iterator[None]:
    """Start no evaluation while a command does its own."""
    _scheduler().holds += 1
    try:
        yield
    finally:
        _scheduler().holds -= 1


def is_held() -> bool:
    return bool(_scheduler().holds)


def is_busy() -> bool:
    """FreeCAD handles events while it opens files and while it recomputes."""
    documents = FreeCAD.listDocuments().values()
    return bool(FreeCAD.isRestoring() or any(at.Restoring or at.Recomputing or at.Transacting for at in documents))


def _try_at_once(document: Document, status: Status) -> None:
    """What is quick is done within the recompute, so that the badge of a small machine does not blink."""

    def stop_if_late(step: Step | None) -> None:
        if time.thread_time() > deadline:
            status.seconds = limit_s
            raise Stopped

    is_first = status.seconds is None
    is_small = sum(len(at.Objects) for at in document.getDependentDocuments(False)) <= _FEW_OBJECTS
    if is_small and (status.seconds or 0) < _QUICK_S:
        deadline = time.thread_time() + (limit_s := _FIRST_S if is_first else 2 * _QUICK_S)
        with suppress(Stopped), reported_to(stop_if_late):
            live.refresh(document)
            status.seconds = 0 if is_first else status.seconds


def _due() -> list[Document]:
    found = (at for at in FreeCAD.listDocuments().values() if (status := live.status_of(at)) and status.is_due)
    return sorted(found, key=lambda document: document is not FreeCAD.ActiveDocument)


def _tell(step: Step | None) -> None:
    for watcher in watchers:
        watcher(step)
