"""One form for a gearbox's motor, filled by hand or from the user's own list."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

import FreeCAD
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.motor_list import MotorList, read_motor_list
from cyclo_cad.checks.display import motor_reason
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.motor_fit import adapter_in, fit_adapter
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.editing.motors import Earlier, earlier_figures, earlier_mass, in_settings, take_over
from cyclo_cad_freecad.gui.dialogs import ask_open
from cyclo_cad_freecad.gui.fields import Field, figure_text
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import COLOURS, Panel, combo, plain_label, refill, with_button
from cyclo_cad_freecad.gui.panels.adapters import adapter_text
from cyclo_cad_freecad.gui.panels.losses import Losses
from cyclo_cad_freecad.gui.panels.pages import Pages
from cyclo_cad_freecad.gui.panels.part_mass import picked_parts
from cyclo_cad_freecad.gui.panels.wishes import MOTOR_LISTS
from cyclo_cad_freecad.gui.selection import chosen_instance, picked
from cyclo_cad_freecad.objects.fittings import fittings_of, gearbox_for, unit_of
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.load import set_reference
from cyclo_cad_freecad.objects.motor import (
    BODY,
    FIGURES,
    FLANGE,
    RATINGS,
    add_motor,
    figures_of,
    filling,
    own_part,
)
from cyclo_cad_freecad.reading.motors import Motors, motors_for

_DRAWN = "Drawn for me"
_TYPED = "As typed below"


def edit_motor() -> None:
    document = FreeCAD.ActiveDocument
    selected = (obj.getSubObject(sub, retType=1) for obj, sub in picked(document))
    motor = next((obj for obj in selected if obj and kind_of(obj) == "Motor"), None)
    MotorPanel(document, motor or chosen_instance()).show()


class MotorPanel(Panel):
    """Each entry goes straight to the object, so the 3D view is the preview."""

    last_list: ClassVar[Path | None] = None  # the next axis is likely to take its motor from it too

    def __init__(self, document: Document, subject: DocumentObject | Instance) -> None:
        """`subject` is a stored motor, or a gearbox."""
        if not isinstance(subject, Instance):
            gearbox_for(subject)
        unit = unit_of(subject.reference) if isinstance(subject, Instance) else subject.Gearbox
        self.tree = Tree(unit.Document)
        self.gearbox = self.tree.pick((unit, "")).instance
        self.source, self.shown_in = self.gearbox.source, (document, getattr(subject, "key", self.gearbox.key))
        earlier, inherited = list(earlier_figures(self.gearbox)), motors_for(self.gearbox)
        stored = fittings_of(unit, "Motor")[:1] if isinstance(subject, Instance) else [subject]
        start = figures_of(inherited[0]) if inherited and not stored else None
        super().__init__(document, "Motor", "motor")
        self.losses = Losses(self.source)
        self.obj = stored[0] if stored else add_motor(unit, start)
        self.listed: MotorList | None = None
        self.undecided: dict[str, str] = {}
        self._add_rows()
        self.model.setText(self.obj.Model or in_settings(self.source).name)
        for found in earlier:
            self._start_from(found)
        self._offer_parts(is_new=not stored)
        with suppress(InputError):  # it has been moved or spoilt since
            if self.last_list:
                self._open(self.last_list)
        self.attempt(self.apply)

    def _add_rows(self) -> None:
        obj = self.obj
        self.layout.addRow(plain_label(f"The motor of {self.gearbox.label}"))
        self.rows = combo("Listed", [_TYPED])
        self.rows.currentIndexChanged.connect(self.slot(self._take_row))
        self.layout.addRow("From a list", with_button(self.rows, "Open…", self.slot(self._browse)))
        self.model = QtWidgets.QLineEdit(objectName="Model", placeholderText="its type code")
        self.layout.addRow("Model", self.model)
        self.fields = {at.name: Field(obj, at.name, at.kind, at.title, optional=True) for at in FIGURES}
        self.fields["Spacing"] = Field(obj, "Spacing", units.LENGTH, "Own flange", optional=True)
        groups = {at.name: at.group for at in FIGURES} | {"Spacing": FLANGE}
        pages = Pages()
        forms = {group: pages.add(group) for group in (RATINGS, FLANGE, BODY)}
        for name, field in self.fields.items():
            field.editingFinished.connect(self.slot(self.apply))
            forms[groups[name]].addRow(field.title, field)
        self.layout.addRow(pages)
        self.solid = combo("Solid", [_DRAWN])
        self.solid.currentIndexChanged.connect(self.slot(self._take_part))
        self.layout.addRow("Solid", with_button(self.solid, "Use selected", self.slot(self._use_selected)))
        self.picks = QtWidgets.QCheckBox("Pick the adapter, also after a change of size", objectName="PicksAdapter")
        self.picks.setChecked(obj.PicksAdapter)
        self.picks.setEnabled(not is_imported(self.source))
        self.picks.toggled.connect(self.slot(self.apply))
        forms[FLANGE].addRow(self.picks)
        self.said = {name: plain_label(name=name) for name in ("adapter", "outcome", "solid", "earlier", "list")}
        for name, label in self.said.items():
            (forms[BODY] if name == "solid" else self.layout).addRow(label)
            label.hide()
        self.layout.addRow(self.losses)

    def _say(self, name: str, text: str, verdict: str = "") -> None:
        label = self.said[name]
        label.setText(in_words(text))
        label.setVisible(bool(text))
        label.setStyleSheet(f"color: {COLOURS[verdict]}; font-weight: bold" if verdict else "")

    def _start_from(self, earlier: Earlier) -> None:
        """Of two figures that disagree, neither is taken."""
        field = self.fields[earlier.name]
        text = figure_text(earlier.value, field.kind)
        with suppress(InputError):
            field.store()
        if (own := quantities.shown(self.obj, field.name)) and not math.isclose(own, earlier.value, rel_tol=1e-6):
            both = f"{field.title} is given as {figure_text(own, field.kind)}, and as {text} in {earlier.place}."
            self.undecided[field.name] = f"{both} Enter the right one."
            field.clear()
        elif not own and field.name not in self.undecided:
            field.setText(f"={earlier.expression}" if earlier.expression else text)
        lines = [*self.said["earlier"].text().splitlines(), f"{field.title} was {text} in {earlier.place}."]
        self._say("earlier", "\n".join(dict.fromkeys(["OK makes this form the one place for the motor.", *lines])))

    def _offer_parts(self, is_new: bool) -> None:
        motors, reference = Motors(self.tree), own_part(self.obj)
        own = motors.part_at(self.gearbox, reference) if reference else None
        self.parts = list(dict.fromkeys(filter(None, (own, *motors.likely_parts(self.gearbox)))))
        self._show_parts(own or (self.parts[0] if is_new and self.parts else None))

    def _show_parts(self, chosen: Instance | None) -> None:
        titles = [_DRAWN, *(f"Your part {quoted(part.label)}" for part in self.parts)]
        refill(self.solid, titles, titles[self.parts.index(chosen) + 1] if chosen else _DRAWN)
        self._start_from_part()

    @property
    def part(self) -> Instance | None:
        return [None, *self.parts][self.solid.currentIndex()]

    def _start_from_part(self) -> None:
        earlier = earlier_mass(self.tree, self.part) if self.part else None
        if earlier and earlier.expression != f"{self.obj.Name}.Mass":
            self._start_from(earlier)

    def _take_part(self) -> None:
        self._start_from_part()
        self.apply()

    def _use_selected(self) -> None:
        part = self.tree.pick(picked_parts(self.tree.document)[0]).instance
        if any(kind_of(leaf.source) for leaf in part.leaves()):
            raise InputError("Select the part that is the motor, without the gearbox.")
        self.parts = list(dict.fromkeys([*self.parts, part]))
        self._show_parts(part)
        self.apply()

    def _browse(self) -> None:
        if name := ask_open("Your list of motors", MOTOR_LISTS):
            self._open(Path(name))

    def _open(self, path: Path) -> None:
        self.listed, MotorPanel.last_list = read_motor_list(path), path
        refill(self.rows, [_TYPED, *(motor.name for motor in self.listed.motors)], _TYPED)
        self._say("list", self.listed.remark)

    def _take_row(self) -> None:
        """What the row lacks is emptied: it would be another motor's."""
        if not (self.listed and (index := self.rows.currentIndex())):
            return
        motor = self.listed.motors[index - 1]
        self.model.setText(motor.name)
        for figure in FIGURES:
            self.fields[figure.name].setText(figure_text(figure.of(motor), figure.kind) if figure.of(motor) else "")
        self.apply()

    def apply(self) -> None:
        obj = self.obj
        with filling(obj):
            obj.Model, obj.PicksAdapter = self.model.text().strip(), self.picks.isChecked()
            for field in self.fields.values():
                field.store()
            if self.part:
                set_reference(obj, "Part", self.part.reference)
            else:
                obj.Part = None
        motor = figures_of(obj)
        for built in (self.source, obj):
            built.recompute()
            if not built.isValid():
                raise InputError(built.getStatusString())
        self.losses.refresh()
        self._say("adapter", *self._about_adapter(motor))
        self._say("outcome", *self._outcome(motor))
        assumed = f"Assumed for the solid: {', '.join(obj.Assumed)}." if obj.Assumed else ""
        self._say("solid", "\n".join(filter(None, (obj.Screws, assumed))))
        if open_texts := [text for name, text in self.undecided.items() if not self.fields[name].text().strip()]:
            raise InputError("\n".join(open_texts))

    def confirm(self) -> None:
        self.apply()
        self.losses.require_consent()
        take_over(self.obj)

    def _about_adapter(self, motor: Motor) -> tuple[str, str]:
        gearbox = gearbox_of(self.source)
        if not adapters_of(gearbox):
            return f"The catalogue lists no adapter for {gearbox.frame.name}; the flange is yours to design.", ""
        if not motor.gives_flange:
            return "Give its shaft, spigot and bolt circle to find the adapter.", ""
        if (adapter := adapter_in(gearbox, envelope_of(self.source, "mounting"))) is None:
            return "The gearbox has no adapter; the flange is yours to design.", ""
        fit, named = fit_adapter(adapter, motor), f"for {adapter_text(adapter)}"
        if fit.obstacles:
            is_picked = self.picks.isChecked() and self.picks.isEnabled()
            which = f"No adapter fits. The nearest is {named}" if is_picked else f"The adapter {named} does not take it"
            return f"{which}: {'; '.join(fit.obstacles)}.", "fail"
        if fit.to_confirm:
            return f"The adapter {named} may fit. Confirm {' and '.join(fit.to_confirm)}.", "inconclusive"
        return f"The adapter {named} fits.", "pass"

    def _outcome(self, motor: Motor) -> tuple[str, str]:
        """The loads are those of the latest verdict, which a heavier motor on a carried axis does not change."""
        document, key = self.shown_in
        latest = status.latest if (status := live.status_of(document)) else None
        for axis in (axis for axis in (latest.axes if latest else ()) if axis.drive.name == key):
            if result := check_gearbox(axis.result.gearbox, replace(axis.result.case, motor=motor)).motor:
                note = "" if result.status == "pass" else result.governing.note
                return f"Under the latest loads: {result.status} ({motor_reason(result)}). {note}", result.status
        return "", ""
