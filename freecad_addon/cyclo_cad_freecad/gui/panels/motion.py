"""Edits an axis: its moves with a plot, its range, its emergency stop, and the parts that it carries."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import FreeCAD
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, shown_by
from cyclo_cad_freecad.document.stored import Document, DocumentObject
from cyclo_cad_freecad.gui.fields import PERCENT, Field
from cyclo_cad_freecad.gui.panel import button_row, plain_label, with_button
from cyclo_cad_freecad.gui.panels.joint import edit_joint, selected_joint
from cyclo_cad_freecad.gui.panels.moving import MovingPanel
from cyclo_cad_freecad.gui.panels.part_mass import picked_parts
from cyclo_cad_freecad.gui.selection import chosen_gearbox
from cyclo_cad_freecad.objects.cycle import SEGMENTS, set_cycle
from cyclo_cad_freecad.objects.fittings import fittings_of
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.load_timing import rename_in_loads
from cyclo_cad_freecad.objects.motion import BY_TIME, MOVES, add_motion, motion_of, parts_of, set_parts
from cyclo_cad_freecad.objects.motor import KG_CM2
from cyclo_cad_freecad.reading.motions import checked_plan

_OF_MOTOR = {
    "BrakeTorque": (units.TORQUE, "Brake torque", ("Brake", "Both")),
    "MotorPeakTorque": (units.TORQUE, "Motor's peak torque", ("Drive", "Both")),
    "MotorInertiaKgCm2": (KG_CM2, "Motor's inertia", ("Brake", "Drive", "Both")),
}
_NO_MOTOR = "The command Motor takes these figures over, and checks the motor too."
_ABOUT_RANGE = (
    "Automatic checks where the moves go, or without moves a whole turn. Angles are those of the output against the "
    "housing."
)
_ABOUT_SHARE = "Where several gearboxes drive one axis: the most that this one can get. Together at least 100 %."
_ABOUT_FILE = {
    "AnglesColumn": ("Its column", ""),
    "AnglesUnit": ("Unit of angles", "as in the file, or deg, rad"),
    "AnglesTimeUnit": ("Unit of times", "as in the file, or s, ms"),
}


def edit_motion() -> None:
    if joint := selected_joint(FreeCAD.ActiveDocument):
        edit_joint(joint)
        return
    gearbox = chosen_gearbox()
    MotionPanel(FreeCAD.ActiveDocument, motion_of(gearbox) or gearbox).show()


class MotionPanel(MovingPanel):
    def __init__(self, document: Document, subject: DocumentObject | Reference) -> None:
        """`subject` is a stored motion, or the gearbox to make one for."""
        super().__init__(document, "Motion", "motion")
        self.obj = add_motion(subject) if isinstance(subject, tuple) else subject
        self.gearbox = shown_by(reference_of(self.obj, "Gearbox") or (self.obj, ""))
        self.parts = {name: _PartList(name, parts_of(self.obj, name)) for name in ("Carries", "Excludes")}
        self.layout.addRow(plain_label(self.obj.Label))
        if led := self._led_by():
            self.layout.addRow(plain_label(f"It has a motion without moves of its own. {led}", "LedBy"))
        self.add_tabs()
        self._add_moves(self.tab("Moves"))
        self.add_range(self.tab("Range"), ("RangeFromDeg", "RangeToDeg"), units.ANGLE, _ABOUT_RANGE)
        self._add_stop(self.tab("Stop"))
        self._add_parts(self.tab("Parts"))
        self._add_share(self.tab("Share"))

    def _led_by(self) -> str:
        status, gearbox = live.status_of(self.document), reference_of(self.obj, "Gearbox")
        for verified in status.latest.gearboxes if status and status.latest else ():
            course = verified.burden.topology.planned(verified.burden.index).plan.course
            if course and verified.instance.reference == gearbox:
                return f"{course.description}."
        return ""

    def _add_moves(self, form: QtWidgets.QFormLayout) -> None:
        self.add_move_table(form, MOVES, "Output speed in rpm")
        self.field(form, "StartAngleDeg", units.ANGLE, "Start angle")
        self.field(form, "FrictionTorque", units.TORQUE, "Friction")
        self.file = QtWidgets.QLineEdit(self.obj.AnglesFile, objectName="AnglesFile", placeholderText="CSV of angles")
        form.addRow("Or a file", with_button(self.file, "Browse", self._browse))
        self.texts = {"AnglesFile": self.file}
        for name, (title, hint) in _ABOUT_FILE.items():
            self.texts[name] = QtWidgets.QLineEdit(getattr(self.obj, name), objectName=name, placeholderText=hint)
            form.addRow(title, self.texts[name])
        self.choice(form, "Simulation", "Simulation")
        self.drop_cycle = QtWidgets.QCheckBox("Remove the cycle typed on the gearbox", objectName="DropCycle")
        if SEGMENTS.count(self.gearbox):
            form.addRow(self.drop_cycle)

    def _add_stop(self, form: QtWidgets.QFormLayout) -> None:
        self.choice(form, "StopBy", "Emergency stop by")
        fields: dict[Field, tuple[str, ...]] = {self.field(form, "StopTime", units.TIME, "Stopping time"): (BY_TIME,)}
        motors = self._motors()
        for name, (kind, title, stops) in _OF_MOTOR.items():
            if not motors or quantities.shown(self.obj, name):
                fields[self.field(form, name, kind, title)] = stops
        self.enable_for("StopBy", fields)
        text = f"Brake, peak torque and inertia are those of {motors[0].Label}." if motors else _NO_MOTOR
        form.addRow(plain_label(text, "motor"))

    def _motors(self) -> list[DocumentObject]:
        target, sub = reference_of(self.obj, "Gearbox") or (self.obj, "")
        holders = (target.getSubObject(sub, retType=1) or target, self.gearbox)
        return [motor for unit in holders for motor in fittings_of(unit, "Motor")]

    def _add_parts(self, form: QtWidgets.QFormLayout) -> None:
        form.addRow(plain_label("Parts that are jointed to the gearbox count without being listed."))
        for (name, parts), title in zip(self.parts.items(), ("Also carries", "Leaves out"), strict=True):
            form.addRow(plain_label(title))
            form.addRow(parts)
            form.addRow(button_row({"Add selected": self._adder(parts), "Remove": parts.remove_current}, f"{name} "))

    def _add_share(self, form: QtWidgets.QFormLayout) -> None:
        self.field(form, "SharePercent", PERCENT, "Share of the torque")
        form.addRow(plain_label(_ABOUT_SHARE))

    def _adder(self, parts: _PartList) -> Callable[[], object]:
        return self.slot(lambda: parts.add(picked_parts(self.document)))

    def _browse(self) -> None:
        folder = Path(self.document.FileName).parent
        name, _ = QtWidgets.QFileDialog.getOpenFileName(self.form, "Angles", str(folder), "Tables (*.csv *.txt *.tsv)")
        if name and self.document.FileName:
            with suppress(ValueError):  # on another drive
                name = Path(os.path.relpath(name, folder)).as_posix()
        self.file.setText(name or self.file.text())

    def apply(self) -> None:
        obj, moves = self.obj, self.store_moves()
        self.store_fields()
        for name, parts in self.parts.items():
            set_parts(obj, name, parts.references)
        for name, line in self.texts.items():
            setattr(obj, name, line.text().strip())
        checked_plan(obj, LoadCase())
        if (moves or obj.AnglesFile) and SEGMENTS.count(self.gearbox):
            if not self.drop_cycle.isChecked():
                raise InputError(
                    "The gearbox has a typed cycle too. Give the moves its process and friction torques and tick the "
                    "box that removes it, or give no moves."
                )
            set_cycle(self.gearbox, [], self.gearbox.SpeedAt)
        rename_in_loads(obj, self.table.new_names())


class _PartList(QtWidgets.QListWidget):
    def __init__(self, name: str, references: list[Reference]) -> None:
        super().__init__(objectName=name)
        self.setFixedHeight(90)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)
        self.references: list[Reference] = []
        self.add(references)

    def add(self, references: list[Reference]) -> None:
        for obj, sub in references:
            if (obj, sub) not in self.references:
                self.references.append((obj, sub))
                self.addItem((obj.getSubObject(sub, retType=1) or obj).Label)

    def remove_current(self) -> None:
        if (row := self.currentRow()) >= 0:
            del self.references[row]
            self.takeItem(row)
