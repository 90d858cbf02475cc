"""Lists the gearboxes that pass. Choosing one swaps it in and verifies everything again; Cancel takes it back."""

from __future__ import annotations

from PySide import QtWidgets

from cyclo_cad.checks.display import motor_reason
from cyclo_cad.checks.result import Result
from cyclo_cad.errors import InputError
from cyclo_cad.motor_fit import adapter_for
from cyclo_cad.selection import Selection, most_used
from cyclo_cad.units import format_number, percent
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.swap import candidates, swap
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import COLOURS, Panel, combo, plain_label
from cyclo_cad_freecad.gui.panels.adapters import adapter_text
from cyclo_cad_freecad.gui.panels.losses import Losses
from cyclo_cad_freecad.gui.panels.pages import side_by_side
from cyclo_cad_freecad.gui.panels.table import Table, explain
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.gui.selection import chosen_verified
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

_ALL = "All"
_TITLE = "Browse gearboxes"


def size_gearbox() -> None:
    SizePanel(chosen_verified()).show()


class SizePanel(Panel):
    def __init__(self, verified: Verified) -> None:
        super().__init__(verified.instance.root.Document, _TITLE, "browse")
        self.verified, self.offered, self.swapped = verified, list[Result](), False
        status = live.status_of(self.document)
        self.before = (
            {one.drive.name: one.result for one in status.latest.gearboxes} if status and status.latest else {}
        )
        frame = verified.drive.gearbox.frame
        self.series = combo("Series", [_ALL, *frame.edition.series], frame.series)
        self.same_ratio = QtWidgets.QCheckBox(f"Only ratio {verified.drive.gearbox.ratio:g}", objectName="SameRatio")
        self.list = Table("candidates", ["Gearbox", "kg", "Used", "Governs", "Motor"], stretching=3, most_px=150)
        self.list.setColumnHidden(4, verified.result.motor is None)
        self.remark, self.outcome = plain_label(name="remark"), plain_label(name="outcome")
        self.changes = plain_label(name="changes")
        self.losses = Losses(verified.instance.source)
        self.layout.addRow(plain_label(f"{verified.label} as it was: {_summary(verified.result)}"))
        self.layout.addRow("Series", side_by_side(self.series, self.same_ratio))
        for widget in (self.list, self.losses, self.outcome, self.changes, self.remark):
            self.layout.addRow(widget)
        self.series.currentTextChanged.connect(self._refill)
        self.same_ratio.toggled.connect(self._refill)
        self.list.itemSelectionChanged.connect(self.slot(self._try))
        self._refill()

    def _refill(self, *_: object) -> None:
        self.list.fill([])
        self.attempt(self._fill)

    def _fill(self) -> None:
        series = self.series.currentText()
        self.remark.clear()
        with waiting(_TITLE, self.document):
            found = candidates(self.verified, () if series == _ALL else (series,), self.same_ratio.isChecked())
        self.offered = list(found.passing or found.to_ask)
        for item, result in zip(self.list.fill(list(map(_row, self.offered))), self.offered, strict=True):
            explain(item, 4, _about_adapter(result))
        self.remark.setText(in_words(_remark(found)))

    def _try(self) -> None:
        if (index := self.list.chosen) is not None:
            self.swapped = False  # a choice whose verification is stopped cannot be confirmed
            self.outcome.clear()
            self.changes.clear()
            with waiting(_TITLE, self.document):
                evaluation = swap(self.verified, self.offered[index].gearbox)
                self.losses.refresh()
                if self.document.mustExecute():  # a joint that the last choice had lost is back
                    evaluation = live.current(self.document)
            self.swapped = True
            self.outcome.setText(f"With this swap the assembly's verdict is: {evaluation.verdict}.")
            self.changes.setText(in_words(self._changes(evaluation)))
            self.outcome.setStyleSheet(f"color: {COLOURS[evaluation.verdict]}; font-weight: bold")

    def _changes(self, evaluation: Evaluation) -> str:
        lines = list[str]()
        for one in evaluation.gearboxes:
            if one.drive.name == self.verified.drive.name and (adapter := _about_adapter(one.result)):
                lines.append(adapter)
            before, now = self.before.get(one.drive.name), _summary(one.result)
            if before is None or _summary(before) != now or one.result.verdict != "pass":
                lines += [f"{one.label}: {now}", *one.result.case.open_items[:1]]
                lines += [f"Work to do: {at.text}" for at in one.fits if at.status in ("fail", "consult")]
        return "\n".join([*lines, "Check that the mating parts' bores and bolt circles fit it."])

    def apply(self) -> None:
        if not self.swapped:
            raise InputError("Choose a gearbox from the list, or press Cancel.")
        self.losses.require_consent()
        show_results(self.verified.drive.name)


def _summary(result: Result) -> str:
    check = result.governing
    share = "" if check.utilisation is None else f" {percent(check.utilisation)}"
    motor = f"; motor {result.motor.status} ({motor_reason(result.motor)})" if result.motor else ""
    return f"{result.designation}, {result.verdict} ({check.title.lower()}{share}){motor}"


def _row(result: Result) -> list[str]:
    """The last column has the motor's status at this ratio, and the adapter that would take it."""
    mass, (share, check) = result.gearbox.facts.number("mass_kg"), most_used(result)
    motor: list[str] = [result.motor.status] if result.motor else []
    if fit := adapter_for(result.gearbox, result.case.motor):
        motor.append("no adapter" if fit.obstacles else fit.adapter.code)
    return [
        result.designation,
        format_number(mass.value) if mass else "-",
        percent(share),
        check.title,
        "\n".join(motor),
    ]


def _about_adapter(result: Result) -> str:
    if (fit := adapter_for(result.gearbox, result.case.motor)) is None:
        return ""
    which = "No adapter fits the motor. The nearest is" if fit.obstacles else "The motor takes the adapter"
    return f"{which} for {adapter_text(fit.adapter)}."


def _remark(found: Selection) -> str:
    if found.passing:
        return "These pass under the loads as they are. Choose one to verify the assembly with its mass and length."
    if found.to_ask:
        return f"None passes without the maker's word. For the first: {' '.join(found.shortfalls(found.to_ask[0]))}"
    nearest = (*found.undecided, *found.nearest_misses)
    if not nearest:
        return "No gearbox is left to try."
    return f"None passes. The nearest is {nearest[0].designation}. {' '.join(found.shortfalls(nearest[0]))}"
