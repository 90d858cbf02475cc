"""The verdict of the whole document, and a row for each of its gearboxes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from PySide import QtCore, QtWidgets

from cyclo_cad.checks.display import left_open_counts
from cyclo_cad.checks.result import Result, Verdict
from cyclo_cad_freecad.gui.bars import WIDEST, bar_of, plate_of
from cyclo_cad_freecad.gui.tables import Table, set_bar
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

DOCUMENT = "."  # the key of the row for its problems, which no gearbox can have

_KEY = QtCore.Qt.UserRole
_LOWEST, _TALLEST = 5, 16  # lines; the most is for six gearboxes


class Overview(Table):
    def __init__(self) -> None:
        super().__init__(
            "gearboxes", ["Gearbox", "Verdict", "Governing check"], ["", "inconclusive ", WIDEST], _TALLEST
        )

    def take_height(self, height: int) -> None:
        """It gives way where the dock is low, as beside the timeline, or the window would outgrow the screen."""
        self.setMinimumHeight(min(height, _LOWEST * self.fontMetrics().height()))
        self.setMaximumHeight(height)

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(super().sizeHint().width(), self.maximumHeight())

    def fill(self, evaluation: Evaluation | None, is_stale: bool) -> None:
        with QtCore.QSignalBlocker(self):
            self.clear()
            if evaluation and evaluation.problems:
                count = _counted(len(evaluation.problems), "problem")
                self._add(DOCUMENT, "Whole document", "out of date" if is_stale else "inconclusive").setText(2, count)
            for verified in evaluation.gearboxes if evaluation else ():
                self._add_gearbox(verified, is_stale)
        self.setVisible(self.topLevelItemCount() > 0)
        self.fit()

    def _add_gearbox(self, verified: Verified, is_stale: bool) -> None:
        result = verified.result
        verdict = "out of date" if is_stale else result.verdict
        item = self._add(verified.drive.name, f"{verified.label}\n{result.designation}", verdict)
        if result.motor and not is_stale:
            item.setText(1, f"{verdict}\nmotor: {result.motor.status}")
        words, bar = bar_of(result.governing)
        item.setText(2, f"{words}\n{result.governing.title}")
        set_bar(item, 2, bar)

    def _add(self, key: str, title: str, verdict: str) -> QtWidgets.QTreeWidgetItem:
        item = QtWidgets.QTreeWidgetItem(self, [title, verdict])
        item.setData(0, _KEY, key)
        set_bar(item, 1, plate_of(verdict))
        return item

    @property
    def key(self) -> str | None:
        return item.data(0, _KEY) if (item := self.currentItem()) else None

    def mark(self, key: str | None) -> None:
        for item in map(self.topLevelItem, range(self.topLevelItemCount())):
            if item.data(0, _KEY) == key:
                with QtCore.QSignalBlocker(self):
                    self.setCurrentItem(item)
                self.scrollToItem(item)


def verdict_text(evaluation: Evaluation) -> str:
    """The first line has the verdict. The others say what it does not cover."""
    results = [verified.result for verified in evaluation.gearboxes]
    verdicts = Counter(result.verdict for result in results)
    motors = Counter(result.motor.status for result in results if result.motor)
    summary = results[0].designation if len(results) == 1 else f"{len(results)} gearboxes: {_tally(verdicts)}"
    if motors.keys() - {"pass"}:
        summary += f"; motors: {_tally(motors)}" if motors.total() > 1 else f"; motor: {next(iter(motors))}"
    if evaluation.problems:
        summary += f"; {_counted(len(evaluation.problems), 'problem')} of the document"
    return "\n".join((f"{evaluation.verdict.upper()}   {summary}", *_left_open(results)))


def _left_open(results: Sequence[Result]) -> Iterator[str]:
    for heading, titles_counted in left_open_counts(results).items():
        named = (at if n == len(results) else f"{at} ({n} of {len(results)})" for at, n in titles_counted.items())
        yield f"{heading}: {', '.join(named)}"


def _tally(verdicts: Counter[Verdict]) -> str:
    gravest_first: tuple[Verdict, ...] = ("fail", "inconclusive", "pass")
    return ", ".join(f"{verdicts[at]} {at}" for at in gravest_first if verdicts[at])


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
