"""How long FreeCAD's real window goes without answering while a designer works on the big arm.

A timer beats every few milliseconds, and a gap is the CPU time between two beats. The 3D view is hidden: without a
graphics card, painting it would be all that is measured. The tree, the property editor and our panel are painted.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtWidgets

from benchmarks.big_arm_edits import edit, has_verdict
from cyclo_cad_freecad.document.stored import Document, repair

BEAT_MS, FRAME_MS, REST_MS, LONGEST_WAIT_S = 2, 16, 700, 600
Step = tuple[int, Callable[[], object]]  # the milliseconds before it, and what the designer does


class Session:
    """Steps come from a timer, as a user's events do, so they also arrive in the middle of an evaluation."""

    def __init__(self, document: Document, live_verdict: bool) -> None:
        self.is_done = partial(has_verdict, document) if live_verdict else lambda: True
        self.loop = QtCore.QEventLoop()
        self.heart = QtCore.QTimer(interval=BEAT_MS, timerType=QtCore.Qt.PreciseTimer)
        self.heart.timeout.connect(self._beat)

    def run(self, steps: Sequence[Step]) -> dict[str, float]:
        """Return the longest gap inside a step and the longest outside, until a while after the verdict is in."""
        self.gaps, self.place = {"inside": 0.0, "outside": 0.0}, "outside"
        self.steps, self.deadline = list(steps), time.monotonic() + LONGEST_WAIT_S
        self.fault: Exception | None = None
        self.last_beat = time.process_time()
        self.heart.start()
        self._go_on()
        self.loop.exec()
        self._beat()
        self.heart.stop()
        if self.fault:
            raise self.fault
        return self.gaps

    def _beat(self) -> None:
        now = time.process_time()
        self.gaps[self.place], self.last_beat = max(self.gaps[self.place], now - self.last_beat), now

    def _go_on(self) -> None:
        if self.steps:
            QtCore.QTimer.singleShot(self.steps[0][0], self._step)
        elif self.is_done():
            QtCore.QTimer.singleShot(REST_MS, self.loop.quit)  # the panel and the arrows follow the verdict
        elif time.monotonic() < self.deadline:
            QtCore.QTimer.singleShot(FRAME_MS, self._go_on)
        else:
            self.fault = RuntimeError("no verdict arrived")
            self.loop.quit()

    def _step(self) -> None:
        self._beat()
        self.place = "inside"
        try:
            self.steps.pop(0)[1]()
        except Exception as error:  # Qt would print it and go on
            self.fault, self.steps = error, []
        self._beat()
        self.place = "outside"
        self._go_on()


def measure(path: str, live_verdict: bool) -> dict[str, dict[str, float]]:
    window = FreeCADGui.getMainWindow()
    window.findChild(QtWidgets.QMdiArea).hide()
    document = FreeCAD.openDocument(path)
    repair(document)  # its joints were saved without a window, and with the live verdict off nothing else mends that
    session = Session(document, live_verdict)
    session.run([(REST_MS, document.recompute)])

    def in_the_panel(action: Callable[[], object]) -> Step:
        return REST_MS, action if live_verdict else lambda: None

    def choose(name: str, index: int) -> Step:
        return in_the_panel(lambda: window.findChild(QtWidgets.QWidget, name).setCurrentIndex(index))

    def show_third() -> None:
        overview = window.findChild(QtWidgets.QTreeWidget, "gearboxes")
        overview.setCurrentItem(overview.topLevelItem(2))

    def edits(name: str, *waits_ms: int) -> list[Step]:
        return [(wait, partial(edit, document, name, repeat)) for repeat, wait in enumerate(waits_ms)]

    select = partial(FreeCADGui.Selection.addSelection, document.Name, "Assembly", "Gearbox002.")
    phases = {
        "opening the results panel": [in_the_panel(_show_results)],
        "selecting a gearbox": [(0, select), in_the_panel(show_third), (REST_MS, FreeCADGui.Selection.clearSelection)],
        "opening the ledger": [choose("pages", 1), choose("pages", 0)],
        # The second edit comes while the first is being evaluated.
        "editing a carried part": edits("carried box", 0, 450),
        "hiding": edits("hiding", 0),
        "renaming": edits("rename", 0),
        "dragging": _drag(document),
    }
    return {name: session.run(steps) for name, steps in phases.items()}


def _show_results() -> None:
    from cyclo_cad_freecad.gui.result_panel import show_results

    show_results()


def _drag(document: Document) -> list[Step]:
    """Turn what the last axis carries, with two rests that are long enough for an evaluation to start."""
    joints = (obj for obj in document.Objects if hasattr(obj, "JointType") and obj.Reference1[0] is document.Arm6)
    starts = {obj: obj.Placement for obj in (document.Arm6, *(joint.Reference2[0] for joint in joints))}
    axis = document.Gearbox005.Placement

    def turn(degrees: float) -> None:
        about = axis * FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Rotation(degrees, 0, 0)) * axis.inverse()
        for obj, start in starts.items():
            obj.Placement = about * start
            obj.purgeTouched()  # as the Assembly workbench does while it drags

    frames: list[Step] = [(FRAME_MS if frame % 20 else 450, partial(turn, frame / 2)) for frame in range(1, 60)]
    return [*frames, (FRAME_MS, partial(turn, 0)), (0, document.recompute)]
