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
from cyclo_cad_freecad.gui.panel import Panel, button_row, combo, plain_label, refill
from cyclo_cad_freecad.gui.panels.sized import Findings, Table, margin_text, motor_text
from cyclo_cad_freecad.gui.panels.wishes import WishRows
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.gui.selection import gearbox_instances
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.objects.gearbox import part_number

_TITLE = "Size it for me"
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
        self.rows = WishRows(self.layout, "As they are", self.slot)
        self.table = Table("axes", ["Axis", "Gearbox", "Margin", "Keep"], stretching=0)
        self.items = dict(zip(self.was, self.table.fill([[at.label, "\n"] for at in instances]), strict=True))
        for item in self.items.values():
            item.setCheckState(_KEEP, QtCore.Qt.Unchecked)
            item.setToolTip(0, item.text(0))
        self.offered = combo("Set", [])
        self.rows.buttons.addLayout(button_row({"Size again": self.slot(self.size)}), 1)
        self.about = plain_label(name="about")
        self.accepted = QtWidgets.QCheckBox("Accept the lost joints and loads", objectName="AcceptLosses")
        self.findings = Findings(self.layout, self.accepted, self.offered, self.table, self.about)
        self.table.itemSelectionChanged.connect(self.slot(self._describe))
        self.offered.currentIndexChanged.connect(self.slot(self._take))
        self._show(None)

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

    def _take(self) -> None:
        assert self.resizing
        self._show(None)  # a set whose verification is stopped cannot be confirmed
        with waiting(_TITLE, self.document):
            taken = self.resizing.take(self.sets[self.offered.currentIndex()])
        self._show(taken)

    def _show(self, sizing: Sizing | None) -> None:
        self.shown = sizing
        for name, item in self.items.items():
            one = self._axis(name)
            now = one and "-".join(filter(None, (one.axis.result.designation, one.axis.drive.envelope.adapter)))
            fate = "" if one is None else f"→ {now}" if now != self.was[name] else "stays" if one.choice else "is kept"
            item.setText(1, f"{self.was[name]}\n{fate}")
            item.setText(2, margin_text(one) if one else "")
        self.accepted.setChecked(False)
        self.accepted.setVisible(bool(sizing and self.resizing and self.resizing.lost))
        if sizing:
            self.findings.show(sizing, sizing.notes)
        else:
            self.findings.clear()
        if self.table.chosen is None:
            self.table.setCurrentItem(self.table.topLevelItem(0))
        self._describe()

    def _axis(self, name: str) -> SizedAxis | None:
        return next((one for one in self.shown.axes if one.axis.drive.name == name), None) if self.shown else None

    def _describe(self) -> None:
        if (one := self._axis(list(self.items)[self.table.chosen or 0])) is None:
            self.about.clear()
            return
        label = one.axis.label
        lines = [f"{label}: {most_used(one.axis.result)[1].title.lower()} governs."]
        lines += [f"Motor: {text}." for text in [motor_text(one)] if text]
        lines += [f"Not the smaller {line.removeprefix(f'{label}, ')}" for line in why_not_smaller(one)]
        self.about.setText("\n".join(lines))

    def apply(self) -> None:
        if self.shown is None:
            raise InputError("No set has been verified. Press Size again, or Cancel.")
        if self.wishes() != self.asked:
            raise InputError("The choices have changed since this set was found. Press Size again.")
        if self.resizing and self.resizing.lost and not self.accepted.isChecked():
            raise InputError("This change loses what is named below. Tick the box to accept that, or press Cancel.")
        show_results()
