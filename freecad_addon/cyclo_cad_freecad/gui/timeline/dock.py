"""The timeline's dock. It edits a draft, which OK stores as one step of Undo."""

from __future__ import annotations

from collections.abc import Callable

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.timeline.lengths import cycle_of, shortfalls
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.editing.timeline_draft import Draft
from cyclo_cad_freecad.gui import background, waiting
from cyclo_cad_freecad.gui.command import run_and_tell
from cyclo_cad_freecad.gui.panel import COLOURS, plain_label
from cyclo_cad_freecad.gui.timeline import stand_in
from cyclo_cad_freecad.gui.timeline.lanes import Choice, Lane, Lanes
from cyclo_cad_freecad.gui.timeline.move_form import MoveForm
from cyclo_cad_freecad.gui.timeline.player import Player
from cyclo_cad_freecad.gui.timeline.remarks import remarks_on
from cyclo_cad_freecad.objects.motion import MOVES
from cyclo_cad_freecad.reading.evaluation import Evaluation

DOCK_NAME = "CycloTimeline"
_MOST_ROWS_AT_FIRST = 6
_CHANGED = "The document has changed. The timeline follows as soon as that is verified; Verify does it now."


def show_timeline() -> None:
    document, window = FreeCAD.ActiveDocument, FreeCADGui.getMainWindow()
    if dock := window.findChild(TimelineDock, DOCK_NAME):
        if dock.document_name == document.Name:
            dock.show()
            dock.raise_()
            return
        if dock.draft.changed:
            raise InputError("The timeline has edits for another document. Press its OK or Cancel first.")
        dock.finish()
    status = live.status_of(document)
    evaluation = (status.evaluation if status and not status.stale else None) or waiting.current(document)
    if not evaluation.gearboxes:
        raise InputError(" ".join(evaluation.problems))
    dock = TimelineDock(document, evaluation)
    window.addDockWidget(QtCore.Qt.BottomDockWidgetArea, dock)
    dock.show()
    window.resizeDocks([dock], [dock.sizeHint().height()], QtCore.Qt.Vertical)
    dock.make_room()


class _Scroll(QtWidgets.QScrollArea):
    def sizeHint(self) -> QtCore.QSize:
        lanes = self.widget()
        return QtCore.QSize(600, round(lanes.top_of(min(len(lanes.lanes), _MOST_ROWS_AT_FIRST))) + 8)


class TimelineDock(QtWidgets.QDockWidget):
    def __init__(self, document: Document, evaluation: Evaluation) -> None:
        draft = Draft(evaluation)
        super().__init__(f"Timeline of {document.Label}", FreeCADGui.getMainWindow(), objectName=DOCK_NAME)
        self.setFeatures(QtWidgets.QDockWidget.DockWidgetMovable | QtWidgets.QDockWidget.DockWidgetFloatable)
        self.document_name, self.draft, self._evaluation = str(document.Name), draft, evaluation
        self._looks, self._is_open = _looks(document), True
        self._stand_in: stand_in.StandIn | None = None
        self._evened: list[str] = []
        self._loss = ""  # it stays on show until a block is chosen again
        self.lanes, self.form = Lanes(), MoveForm()
        self.player = Player(lambda time_s: self._attempt(lambda: self._show_at(time_s)), stand_in.hide)
        self.message, self.state = plain_label(name="message"), plain_label(name="state")
        self.message.setStyleSheet(f"color: {COLOURS['fail']}; font-weight: bold")
        self.message.hide()
        self._lay_out()
        self.lanes.picked.connect(lambda choice: self._edit(lambda: self._choose(choice)))
        self.lanes.stretched.connect(lambda duration_s: self._edit(lambda: self._stretch(duration_s)))
        self.lanes.scrubbed.connect(self._scrub)
        self.lanes.removal_asked.connect(self.buttons["Remove"].click)
        self.form.edited.connect(lambda: self._edit(lambda: None))
        self._later = QtCore.QTimer(self, interval=0, singleShot=True)  # never inside a change
        self._later.timeout.connect(lambda: run_and_tell(self._follow_document))
        live.listeners.append(self._notice)
        stand_in.when_hidden.append(self.player.pause)
        self._refresh()

    def _lay_out(self) -> None:
        actions: dict[str, tuple[Callable[[], object], str]] = {
            "Add move": (lambda: self._edit(lambda: self._add(False)), "After the chosen block, or at the row's end"),
            "Add dwell": (lambda: self._edit(lambda: self._add(True)), "After the chosen block, or at the row's end"),
            "Remove": (lambda: self._attempt(self._remove), "The chosen dwell, or the chosen move with its dwell"),
            "Even lengths": (lambda: self._edit(self._even), "Adds dwell to each axis that is short of its cycle"),
            "OK": (lambda: self._edit(self._store), "Stores all edits as one step of Undo"),
            "Cancel": (self.finish, "Closes the timeline, and leaves the document as it is"),
        }
        top, self.buttons = QtWidgets.QHBoxLayout(), {}
        top.addWidget(self.player)
        for text, (action, about) in actions.items():
            button = self.buttons[text] = QtWidgets.QPushButton(text, objectName=text, toolTip=about)
            button.clicked.connect(lambda _=False, action=action: action())
            if text in ("Add move", "OK"):
                top.addStretch()
            top.addWidget(button)
        scroll = _Scroll(widgetResizable=True)
        scroll.setWidget(self.lanes)
        self.setWidget(body := QtWidgets.QWidget())
        layout = QtWidgets.QVBoxLayout(body)
        layout.setContentsMargins(6, 2, 6, 2)
        layout.setSpacing(3)
        layout.addLayout(top)
        layout.addWidget(scroll, 1)
        for widget in (self.form, self.message, self.state):
            layout.addWidget(widget)

    def finish(self) -> None:
        if self._is_open:
            self._is_open = False
            stand_in.hide()
            stand_in.when_hidden.remove(self.player.pause)
            self.player.pause()
            self.setObjectName("")
            self.hide()
            QtCore.QTimer.singleShot(0, self._leave)  # the listeners may be being called just now

    def _leave(self) -> None:
        live.listeners.remove(self._notice)
        self.deleteLater()

    @property
    def _document(self) -> Document:
        return FreeCAD.listDocuments().get(self.document_name)

    @property
    def _is_current(self) -> bool:
        """Otherwise the draft may hold objects that have been deleted."""
        status = live.status_of(document) if (document := self._document) else None
        return bool(status and not status.stale and status.latest is self._evaluation and status.looks == self._looks)

    def _notice(self) -> None:
        if self._document is None or live.status_of(self._document) is None:  # it is being closed
            self.finish()
        elif self._is_open:
            self._later.start()

    def _follow_document(self) -> None:
        if not self._is_open or (self._is_current and self.lanes.isEnabled()):
            return
        stand_in.hide()
        self.player.pause()
        if background.is_busy():
            self._later.start(background.SETTLE_MS)
            return
        self._later.setInterval(0)
        status = live.status_of(self._document)
        if status and not status.stale and (evaluation := status.evaluation) and evaluation.gearboxes:
            self._evaluation, self._looks, self._stand_in = evaluation, status.looks, None
            self._go_on_with(Draft(evaluation))
        else:
            self._enable(False)
            self.state.setText(status.error if status and status.error and not status.stale else _CHANGED)

    def _go_on_with(self, draft: Draft) -> None:
        """Keep the edits, and what is still being typed, as far as the document's own moves are the same."""
        earlier, self.draft, unfinished = self.draft, draft, self.form.unfinished()
        lost = draft.take_over(earlier)
        if unfinished and (choice := self.lanes.choice) and (track := earlier.track(choice.name)):
            now = draft.lists.get(choice.name)
            if now is None or now.rows != earlier.lists[choice.name].rows:
                lost = list(dict.fromkeys([*lost, track.label]))
        if lost:
            self._evened, self.lanes.choice, unfinished = [], None, {}
            self._loss = f"A change in the document has replaced your edits of {few(map(quoted, lost))}."
        self._refresh()
        for field, text in unfinished.items():
            self.form.lines[field].setText(text)
        if lost:
            self._say("")

    def _attempt(self, action: Callable[[], object]) -> bool:
        """Run the action, and show its refusal in place."""
        succeeded = False

        def run() -> None:
            nonlocal succeeded
            try:
                action()
            except InputError as error:
                self._say(str(error))
            else:
                succeeded = True

        if self._is_open and self._is_current:
            run_and_tell(run)
        return succeeded

    def _edit(self, action: Callable[[], object]) -> None:
        """What is typed in the form counts first, so that nothing moves on from a figure that is refused."""

        def after_the_form() -> None:
            choice, figures = self.lanes.choice, self.form.typed()
            if choice and choice.number is not None and figures:
                self.draft.edit(choice.name, choice.number, figures)
                self._refresh()
            self._say("")
            action()

        self._attempt(after_the_form)

    def _say(self, refusal: str) -> None:
        self.message.setText(refusal or self._loss)
        self.message.setVisible(bool(refusal or self._loss))
        self.make_room()

    def make_room(self) -> None:
        """A dock does not grow with a text that wraps, which would then cover the rows."""
        body = self.widget()
        if self.isVisible() and (lack_px := body.layout().totalHeightForWidth(body.width()) - body.height()) > 0:
            self.parent().resizeDocks([self], [self.height() + lack_px], QtCore.Qt.Vertical)

    def _choose(self, choice: Choice) -> None:
        self.lanes.choice, self._loss = choice, ""
        self._say("")
        self._refresh()

    def _add(self, is_dwell: bool) -> None:
        if choice := self.lanes.choice:
            number = len(self.draft.lists[choice.name].rows) if choice.number is None else choice.number + 1
            (self.draft.add_dwell if is_dwell else self.draft.add_move)(choice.name, number)
            self._choose(Choice(choice.name, number, is_dwell))
            line = self.form.lines["dwell_s" if is_dwell else "angle_deg"]
            line.setFocus()
            line.selectAll()

    def _remove(self) -> None:
        if (choice := self.lanes.choice) and choice.number is not None:
            self.draft.remove(choice.name, choice.number, choice.is_dwell)
            self._say("")
            self._choose(Choice(choice.name))

    def _stretch(self, duration_s: float) -> None:
        if (choice := self.lanes.choice) and choice.number is not None:
            self.draft.stretch(choice.name, choice.number, choice.is_dwell, duration_s)
            self._refresh()

    def _even(self) -> None:
        self._evened += self.draft.even()
        self._refresh()

    def _store(self) -> None:
        if not self.draft.changed:
            self.finish()
            return
        if FreeCADGui.Control.activeDialog():
            raise InputError("Another dialog is open, and its Cancel would take these edits back. Close it first.")
        document = self._document
        stand_in.hide()
        FreeCAD.setActiveTransaction("Timeline", True)
        try:
            for source in dict.fromkeys([*(obj.Document for obj in self.draft.store()), document]):
                source.recompute()
        except BaseException:
            FreeCAD.closeActiveTransaction(True)
            document.recompute()
            raise
        FreeCAD.closeActiveTransaction()
        self.finish()

    def _scrub(self, time_s: float) -> None:
        self.player.pause()
        if self.player.total_s:
            self._attempt(lambda: self._show_at(time_s))

    def _show_at(self, time_s: float) -> None:
        if self._stand_in is None:
            with waiting.waiting("Timeline", self._document):
                self._stand_in = stand_in.StandIn(self._evaluation)
        self.player.set_time(time_s)
        self.lanes.time_s = self.player.time_s
        self.lanes.update()
        self._stand_in.show(self._document, self.draft.timeline.pose_at(self.player.time_s))

    def _refresh(self) -> None:
        draft, timeline = self.draft, self.draft.timeline
        short = {at.track for at in shortfalls(timeline)}
        lanes = [Lane(at, draft.why_locked(at), cycle_of(timeline, at), at in short) for at in timeline.tracks]
        self.lanes.show_lanes(lanes, timeline.total_s or max(at.length_s for at in timeline.tracks))
        self.player.set_total(timeline.total_s)
        self.lanes.time_s = self.player.time_s
        choice = self.lanes.choice
        lane = next((at for at in lanes if choice and at.track.name == choice.name), None)
        is_editable = bool(lane and not lane.why_locked)
        if choice and is_editable and choice.number in range(len(draft.lists[choice.name].rows)):
            self.form.show_move(draft.lists[choice.name].table, draft.figures(choice.name, choice.number or 0))
        else:
            self.lanes.choice = Choice(lane.track.name) if lane else None
            self.form.show_move(MOVES, None)
        has_block = bool(self.lanes.choice and self.lanes.choice.number is not None)
        self._enable(True)
        self.form.setEnabled(has_block)
        self.buttons["Remove"].setEnabled(has_block)
        self.buttons["Add move"].setEnabled(is_editable)
        self.buttons["Add dwell"].setEnabled(is_editable)
        self.buttons["Even lengths"].setEnabled(any(at.is_short and not at.why_locked for at in lanes))
        self.state.setText(remarks_on(draft, lane.track if lane else None, self._evened))
        self.make_room()
        if stand_in.is_shown():
            self._attempt(lambda: self._show_at(self.player.time_s))

    def _enable(self, is_enabled: bool) -> None:
        widgets: list[QtWidgets.QWidget] = [self.lanes, self.form, self.player, *self.buttons.values()]
        for widget in widgets:
            widget.setEnabled(is_enabled or widget is self.buttons["Cancel"])


def _looks(document: Document) -> int:
    return status.looks if (status := live.status_of(document)) else 0
