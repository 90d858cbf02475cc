"""Edits what we store for one of FreeCAD's joints: the motion of a hinge or a slide, or the figures of a stage."""

from __future__ import annotations

import FreeCAD
import numpy as np
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Joint
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document.instances import Tree
from cyclo_cad_freecad.document.joints import is_joint
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of
from cyclo_cad_freecad.gui import selection
from cyclo_cad_freecad.gui.arrows import positive_way
from cyclo_cad_freecad.gui.fields import PERCENT, Field
from cyclo_cad_freecad.gui.overlay import Overlay
from cyclo_cad_freecad.gui.panel import Panel, button_row, combo, plain_label
from cyclo_cad_freecad.gui.panels.load import element_text, picked_element
from cyclo_cad_freecad.gui.panels.moving import MovingPanel
from cyclo_cad_freecad.objects.joint_settings import (
    CLASSES,
    HANDS,
    MOTIONS,
    Slide,
    Stage,
    add_joint_motion,
    add_stage,
    class_for,
    settings_for,
)
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.load_timing import rename_in_loads
from cyclo_cad_freecad.reading.joint_settings import moving, original_of, places_of, stated_stage, why_unused

_arrow = Overlay("CycloPositiveWay", lasting=True)


def selected_joint(document: Document) -> DocumentObject | None:
    """Return the selected joint, or the selected settings of one."""
    picked = (obj.getSubObject(sub, retType=1) or obj for obj, sub in selection.picked(document))
    return next((obj for obj in picked if is_joint(obj) or kind_of(obj) in CLASSES), None)


def edit_joint(subject: DocumentObject) -> None:
    """`subject` is a joint, or its settings."""
    if not kind_of(subject):
        joint = original_of(Tree(FreeCAD.ActiveDocument), subject)
        subject = settings_for(joint) or joint
    if (kind := CLASSES.get(kind_of(subject)) or class_for(subject)) is None:
        raise InputError(
            f"{quoted(subject.Label)} is a {subject.JointType} joint, which has no settings. Select a gearbox, a "
            "revolute or slider joint, or a gears, belt, rack and pinion or screw joint."
        )
    (StagePanel if kind is Stage else JointMotionPanel)(FreeCAD.ActiveDocument, subject).show()


class _OfJoint(Panel):
    obj: DocumentObject

    def add_heading(self) -> None:
        self.about = plain_label(name="AboutJoint")
        self.layout.addRow(plain_label(self.obj.Label))
        self.layout.addRow(self.about)
        if why_unused(self.obj):
            self.layout.addRow(button_row({"Use selected joint": self.slot(self._repick)}))
        self._describe()

    def description(self) -> str:
        raise NotImplementedError

    def require_joint(self) -> None:
        if self.obj.Joint is None or class_for(self.obj.Joint) is not CLASSES[kind_of(self.obj)]:
            raise InputError(self.about.text())

    def _describe(self) -> None:
        cause = why_unused(self.obj)
        self.about.setText(f"This is not used: {cause}." if cause else self.description())

    def _repick(self) -> None:
        joint, kind = selected_joint(self.document), CLASSES[kind_of(self.obj)]
        if joint is None or class_for(joint) is not kind or joint.Document is not self.obj.Document:
            raise InputError(f"Select a joint of the type {' or '.join(kind.JOINT_TYPES)}, in the same document.")
        if (other := settings_for(joint)) not in (None, self.obj):
            raise InputError(f"{quoted(other.Label)} is for that joint already.")
        self.obj.Joint = joint
        self._describe()


class JointMotionPanel(_OfJoint, MovingPanel):
    def __init__(self, document: Document, subject: DocumentObject) -> None:
        super().__init__(document, "Motion of a joint", "joint-motion")
        self.obj = obj = subject if kind_of(subject) else add_joint_motion(subject)
        self.kind = kind = MOTIONS[kind_of(obj)]
        position, load = (units.LENGTH, units.FORCE) if kind is Slide else (units.ANGLE, units.TORQUE)
        self.add_heading()
        self.add_tabs()
        form = self.tab("Moves")
        self.add_move_table(form, kind.ROWS, f"Speed in {'mm/s' if kind is Slide else 'rpm'}")
        self.start = self.field(form, kind.START, position, "Start at")
        self.start.setPlaceholderText("as drawn")
        self.start.setText("" if obj.StartsAsDrawn else self.start.text() or f"0 {position.unit}")
        self.field(form, kind.FRICTION, load, "Friction")
        self.choice(form, "Simulation", "Simulation")
        text = "Automatic takes the joint's limits, or else where the moves go. Positions count as its limits do."
        self.add_range(self.tab("Range"), kind.ENDS, position, text)
        form = self.tab("Stop")
        self.field(form, "StopTime", units.TIME, "Stopping time")
        form.addRow(plain_label("For a joint that something else drives. A gearbox's stop is under its own Motion."))
        self.thrust = QtWidgets.QCheckBox("It takes the thrust", objectName="TakesThrust")
        if kind is not Slide:
            self.thrust.setChecked(obj.TakesThrust)
            form = self.tab("Bearing")
            form.addRow(self.thrust)
            form.addRow(plain_label("For a further bearing on a gearbox's axis, if it alone holds the shaft along it."))
        if obj.Joint is not None and obj.Joint.JointType in ("Cylindrical", "Ball"):
            self.pages.turn_to("Bearing")

    def description(self) -> str:
        if not (places := places_of(Tree(self.document), self.obj.Joint)):
            return "Its joint has lost a side."
        placed, slides = places[0], self.kind is Slide
        first, second = (pick.instance.label for pick in placed.picks)
        if placed.kind not in ("revolute", "slider"):
            return f"Between {quoted(first)} and {quoted(second)}. Only a revolute or a slider joint can have moves."
        _arrow.show(self.document, positive_way([at.frames[0] for at in places], slides, f"+ {second}"))
        way = f"{'slides along' if slides else 'turns right-handed about'} {_axis_text(placed.frames[0][:3, 2])}"
        drawn = placed.travel_mm if slides else placed.angle_deg
        return (
            f"Positive, as the arrow shows: {quoted(second)} {way} against {quoted(first)}. As drawn it is at "
            f"{round(drawn, 2) + 0.0:g} {'mm' if slides else 'deg'}."
        )

    def closed(self) -> None:
        _arrow.hide()

    def apply(self) -> None:
        obj = self.obj
        self.require_joint()
        self.store_moves()
        self.store_fields()
        obj.StartsAsDrawn = not self.start.text().strip()
        if self.kind is not Slide:
            obj.TakesThrust = self.thrust.isChecked()
        moving(obj, Joint("", "", "", ("", "")))
        rename_in_loads(obj, self.table.new_names())


class StagePanel(_OfJoint):
    def __init__(self, document: Document, subject: DocumentObject) -> None:
        super().__init__(document, "Stage", "stage")
        self.obj = obj = subject if kind_of(subject) else add_stage(subject)
        self.add_heading()
        joint_type = obj.Joint.JointType if obj.Joint is not None and class_for(obj.Joint) is Stage else ""
        has_wheels = joint_type != "Screw"  # their shapes, and not the joint, tell gears from pulleys
        self.fields: list[Field] = []
        self._field("EfficiencyPercent", PERCENT, "Efficiency", "not given: no losses", True)
        self._field("Pretension", units.FORCE, "Belt's pretension", "in each strand", has_wheels)
        self._field("PressureAngleDeg", units.ANGLE, "Pressure angle", "20 deg", has_wheels)
        self.hand, self.teeth = combo("Hand", HANDS, obj.Hand), plain_label(name="Teeth")
        if self._field("HelixAngleDeg", units.ANGLE, "Helix angle", "straight teeth", has_wheels):
            self.layout.addRow(f"Hand of {self._first_wheel(joint_type)}", self.hand)
        if has_wheels or obj.HasTeeth:
            self.layout.addRow("Place of teeth or belt", self.teeth)
            actions = {"Use selection": self.slot(self._pick_teeth), "From the shapes": self.slot(self._drop_teeth)}
            self.layout.addRow("", button_row(actions))
            self._show_teeth()

    def _field(self, name: str, kind: units.Kind, title: str, if_empty: str, applies: bool) -> bool:
        """One that does not apply is shown if it has a value, so that this can be taken out."""
        field = Field(self.obj, name, kind, title, optional=True)
        if is_shown := bool(applies or field.text()):
            field.setPlaceholderText(if_empty)
            self.fields.append(field)
            self.layout.addRow(title, field)
        return is_shown

    def _first_wheel(self, joint_type: str) -> str:
        places = places_of(Tree(self.document), self.obj.Joint) if joint_type in ("Gears", "Belt") else []
        return quoted(places[0].picks[0].instance.label) if places else "the pinion"

    def description(self) -> str:
        joint = self.obj.Joint
        first, second = (f"{units.format_number(size.Value)} mm" for size in (joint.Distance, joint.Distance2))
        sizes = {
            "Screw": f"a lead of {first}",
            "RackPinion": f"a pitch radius of {first}. With a pretension, it is a belt that pulls the slide",
        }
        return f"{quoted(joint.Label)} gives {sizes.get(joint.JointType, f'pitch radii of {first} and {second}')}."

    def _pick_teeth(self) -> None:
        if (picked := picked_element(self.document))[0].Document is not self.obj.Document:
            raise InputError(f"Pick it in {quoted(self.obj.Document.Label)}, which holds the joint.")
        set_reference(self.obj, "Teeth", picked)
        self._show_teeth()

    def _drop_teeth(self) -> None:
        self.obj.Teeth, self.obj.HasTeeth = None, False
        self._show_teeth()

    def _show_teeth(self) -> None:
        picked = reference_of(self.obj, "Teeth")
        self.teeth.setText(element_text(picked) if picked or self.obj.HasTeeth else "as the shapes show")

    def apply(self) -> None:
        self.require_joint()
        for field in self.fields:
            field.store()
        self.obj.Hand = self.hand.currentText()
        tree = Tree(self.document)
        for placed in places_of(tree, self.obj.Joint):
            stated_stage(self.obj, tree, placed)


def _axis_text(axis: Array) -> str:
    nearest = int(np.abs(axis).argmax())
    if abs(axis[nearest]) > 1 - 1e-6:
        return f"{'+' if axis[nearest] > 0 else '-'}{'XYZ'[nearest]}"
    return f"({', '.join(f'{round(part, 2) + 0.0:g}' for part in axis)})"
