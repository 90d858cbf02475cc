"""How the panels that choose gearboxes show them, and what is left to do."""

from __future__ import annotations

from collections.abc import Iterable

from cyclo_cad.checks.display import motor_reason
from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import Doubt
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing
from cyclo_cad.machine.variants import swings
from cyclo_cad.motor_fit import adapter_for
from cyclo_cad.report.sizing import about_rework, obstacles
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import COLOURS, plain_label
from cyclo_cad_freecad.gui.panels.adapters import adapter_text
from cyclo_cad_freecad.gui.panels.pages import Pages

_TO_DO, _NOTES = "To do", "Notes"


class Findings:
    """The verdict of the whole assembly, and pages for the work that is left and for remarks."""

    def __init__(self, pages: Pages) -> None:
        """The panel gives `outcome` its place."""
        self.pages, self.outcome = pages, plain_label(name="outcome")
        self.lists = {name: plain_label(name=name) for name in ("rework", "obstacles", "notes")}
        to_do = pages.add(_TO_DO)
        to_do.addRow(self.lists["rework"])
        to_do.addRow(self.lists["obstacles"])
        pages.add(_NOTES).addRow(self.lists["notes"])
        self.clear()

    def clear(self) -> None:
        for label in (self.outcome, *self.lists.values()):
            label.clear()
            label.hide()
        for title in (_TO_DO, _NOTES):
            self.pages.offer(title, False)

    def show(self, sizing: Sizing, remarks: Iterable[str] = ()) -> None:
        text, colour = _outcome(sizing)
        self.outcome.setText(text)
        self.outcome.setStyleSheet(f"color: {COLOURS[colour]}; font-weight: bold")
        self.outcome.show()
        to_do = self._list("rework", "Work to do:", sizing.rework)
        to_do += self._list("obstacles", "What keeps it from passing:", [*sizing.problems, *obstacles(sizing)])
        notes = self._list("notes", "", [*remarks, *sizing.notes])
        for title, count in ((_TO_DO, to_do), (_NOTES, notes)):
            self.pages.offer(title, bool(count), count)

    def _list(self, name: str, title: str, texts: Iterable[str]) -> int:
        """Return how many points it has."""
        lines = [f"• {in_words(text)}" for text in dict.fromkeys(texts)]
        self.lists[name].setText("\n".join([title, *lines]).strip() if lines else "")
        self.lists[name].setVisible(bool(lines))
        return len(lines)


def _outcome(sizing: Sizing) -> tuple[str, str]:
    verdict = f"The assembly's verdict is: {sizing.result.verdict}."
    if any(one.unmet for one in sizing.axes):
        return f"No gearbox was found that does what is asked. This is the nearest. {verdict}", "fail"
    if not sizing.holds:
        failing = (one.axis.label for one in sizing.axes if not one.choice and one.axis.result.verdict == "fail")
        return f"{verdict} Failing: {', '.join(failing) or f'see {_TO_DO}'}.", "fail"
    if text := about_rework(sizing):
        return f"{text} {verdict}", "inconclusive"
    return verdict, sizing.verdict


def is_weighed(one: SizedAxis) -> bool:
    """A motor's status says nothing while a carried part has no mass. It does allow for one that is in doubt."""
    return all(part.body or part.excluded for part in one.axis.burden.riders)


def is_settled(one: SizedAxis) -> bool:
    """Whether its figures count all that it may carry."""
    return is_weighed(one) and not _doubts(one)


def _doubts(one: SizedAxis) -> list[Doubt]:
    return [swing.doubt for swing in swings(one.axis.burden) if swing.doubt.range_kg]


def doubt_text(one: SizedAxis) -> str:
    causes = few((f"{quoted(doubt.label)} {doubt.cause}" for doubt in _doubts(one)), "; ")
    return f"The margin is open: {causes}." if causes else ""


def margin_text(one: SizedAxis) -> str:
    return f"{100 * one.margin:.0f} %" if one.margin is not None and is_settled(one) else "open"


def motor_text(one: SizedAxis) -> str:
    """Return its name, its status at this ratio, and the adapter that takes it."""
    drive, motor = one.axis.drive, one.axis.result.motor
    if not (motor or drive.case.motor.is_stated):
        return ""
    fit = adapter_for(drive.gearbox, drive.case.motor, drive.envelope.adapter or "")
    adapter = "no adapter"
    if fit:
        adapter = "no adapter fits" if fit.obstacles else f"adapter for {adapter_text(fit.adapter)}"
    status = f"{motor.status} ({motor_reason(motor)})" if motor and is_settled(one) else ""
    return ", ".join(filter(None, (drive.case.motor.name, status, adapter)))
