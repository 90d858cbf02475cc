"""Sizes the whole machine and swaps the gearboxes in. Cancel takes everything back."""

from __future__ import annotations

from dataclasses import replace

import FreeCAD
from PySide import QtCore, QtWidgets

from cyclo_cad.errors import InputError
from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing
from cyclo_cad.report.sizing import why_not_smaller
from cyclo_cad.selection import most_used
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.editing.resizing import Resizing
from cyclo_cad_freecad.editing.trying import start_over
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label, refill
from cyclo_cad_freecad.gui.panels.losses import NEEDS_CONSENT
from cyclo_cad_freecad.gui.panels.pages import Pages
from cyclo_cad_freecad.gui.panels.sized import Findings, doubt_text, margin_text, motor_text
from cyclo_cad_freecad.gui.panels.table import Table, explain
from cyclo_cad_freecad.gui.panels.wishes import WishRows
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.gui.selection import gearbox_instances
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.objects.gearbox import part_number

_TITLE = "Size it for me"
_SET, _OPTIONS, _WHY = "Sizes", "Options", "Why"
_KEEP = 3  # the column


def size_all() -> None:
    panel = SizeAllPanel(FreeCAD.ActiveDocument).show()
    panel.attempt(panel.size)


class SizeAllPanel(Panel):
    def __init__(self, document: Document) -> None:
        instances = gearbox_instances(document)
        super().__init__(document, _TITLE, "size")
        self.was = {instance.key: part_number(instance.source) for instance in instances}
        self.resizing: Resizing | None = None
        self.sets: list[Sizing] = []
        self.shown: Sizing | None = None  # the set that is swapped in and verified
        self.asked: Wishes | None = None
        self.pages = Pages()
        form, options = self.pages.add(_SET), self.pages.add(_OPTIONS)
        self.rows = WishRows(options, options, "As they are", self.slot)
        self.table = Table("axes", ["Axis", "Gearbox", "Margin", "Keep"], most_px=165)
        self.items = dict(zip(self.was, self.table.fill([[at.label] for at in instances]), strict=True))
        for item in self.items.values():
            item.setCheckState(_KEEP, QtCore.Qt.Unchecked)
            explain(item, 0, item.text(0))
        self.offered = combo("Set", [])
        self.offered.currentIndexChanged.connect(self.slot(self._take))
        self.about = plain_label(name="about")
        self.pages.add(_WHY).addRow(self.about)
        self.accepted = QtWidgets.QCheckBox("Accept the lost joints and loads, see To do", objectName="AcceptLosses")
        self.findings = Findings(self.pages)
        for widget in (self.findings.outcome, self.accepted, self.offered, self.table):
            form.addRow(widget)
        self.again = QtWidgets.QPushButton("Size again", objectName="Size again")
        self.again.clicked.connect(self.slot(self.size))
        self.pages.bar.currentChanged.connect(self._follow_page)
        self.layout.addRow(self.pages)
        self.layout.addRow(self.again)
        self._show(None)

    def _follow_page(self, *_: object) -> None:
        self.again.setVisible(self.pages.current in (_SET, _OPTIONS))

    def wishes(self) -> Wishes:
        kept = tuple(name for name, item in self.items.items() if item.checkState(_KEEP) == QtCore.Qt.Checked)
        return replace(self.rows.wishes(), kept=kept)

    def size(self) -> None:
        """It starts from the document as the panel found it, so that a kept gearbox is the designer's own."""
        wishes, self.sets = self.wishes(), []
        refill(self.offered, [], "")
        self._show(None)
        with waiting(_TITLE, self.document):
            if self.resizing:
                start_over(self.document)
            self.resizing = Resizing(self.document, wishes)
            smallest = self.resizing.smallest()
        kinds = {"smallest": smallest, **smallest.alternatives}
        titles = []
        for sizing in kinds.values():
            if all(sizing.choices != other.choices for other in self.sets):
                self.sets.append(sizing)
                words = ", ".join(kind for kind, other in kinds.items() if other.choices == sizing.choices)
                titles.append(words.capitalize() + (f": {format_number(sizing.mass_kg)} kg" if sizing.mass_kg else ""))
        refill(self.offered, titles, titles[0])
        self.asked = wishes
        self._show(smallest)
        self.pages.turn_to(_SET)

    def _take(self) -> None:
        assert self.resizing
        self._show(None)  # a set whose verification is stopped cannot be confirmed
        with waiting(_TITLE, self.document):
            taken = self.resizing.take(self.sets[self.offered.currentIndex()])
        self._show(taken)

    def _show(self, sizing: Sizing | None) -> None:
        self.shown = sizing
        axes = {one.axis.drive.name: one for one in sizing.axes} if sizing else {}
        for name, item in self.items.items():
            one = axes.get(name)
            item.setText(1, f"{self.was[name]}\n{_fate(one, self.was[name]) if one else ''}")
            item.setText(2, margin_text(one) if one else "")
        self.table.fit()
        self.accepted.setChecked(False)
        self.accepted.setVisible(bool(sizing and self.resizing and self.resizing.lost))
        self.about.setText("\n\n".join(map(_reasons, axes.values())))
        if sizing:
            self.findings.show(sizing)
        else:
            self.findings.clear()

    def apply(self) -> None:
        self.pages.turn_to(_SET)  # it has the button and the box that a refusal names
        if self.shown is None:
            raise InputError("No set has been verified. Press Size again, or Cancel.")
        if self.wishes() != self.asked:
            raise InputError("The choices have changed since this set was found. Press Size again.")
        if self.resizing and self.resizing.lost and not self.accepted.isChecked():
            raise InputError(NEEDS_CONSENT)
        show_results()


def _fate(one: SizedAxis, was: str) -> str:
    now = "-".join(filter(None, (one.axis.result.designation, one.axis.drive.envelope.adapter)))
    if now != was:
        return f"→ {now}"
    return "stays" if one.choice else "is kept"


def _reasons(one: SizedAxis) -> str:
    label, motor = one.axis.label, motor_text(one)
    lines = [f"{label}: {most_used(one.axis.tightest)[1].title.lower()} governs.", doubt_text(one)]
    lines.append(f"Motor: {motor}." if motor else "")
    lines += [f"Not the smaller {in_words(line.removeprefix(f'{label}, '))}" for line in why_not_smaller(one)]
    return "\n".join(filter(None, lines))
