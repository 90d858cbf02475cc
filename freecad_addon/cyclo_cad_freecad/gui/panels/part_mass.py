"""Types in the mass, centre of gravity and inertia of bought parts."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD
import numpy as np
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.stored import Document, DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.gui.fields import Field, VectorField, figure_text, parse_figure
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label
from cyclo_cad_freecad.gui.panels.inertia import InertiaFields
from cyclo_cad_freecad.gui.selection import picked
from cyclo_cad_freecad.objects.load import set_reference
from cyclo_cad_freecad.objects.motion import set_parts
from cyclo_cad_freecad.objects.part_mass import ALL_TOGETHER, MASS_OF, add_part_mass, weighed_by
from cyclo_cad_freecad.reading.masses import box_of, volume_of
from cyclo_cad_freecad.reading.matter import in_metres, is_shape
from cyclo_cad_freecad.reading.stock import Stock

_ABOUT = "The mass counts in place of the material's. What you do not give comes from the shape."


def picked_parts(document: Document) -> list[Reference]:
    """Return the selected parts and folders. A face stands for its part."""
    tree = Tree(document)
    found = [
        (obj, sub) if obj.isDerivedFrom("App::DocumentObjectGroup") else tree.pick((obj, sub)).instance.reference
        for obj, sub in picked(document)
        if kind_of(obj) in ("", "Gearbox")
    ]
    if not found:
        raise InputError("Select a part first, in the tree or in the 3D view.")
    return found


def edit_part_mass() -> None:
    document = FreeCAD.ActiveDocument
    parts = _parts_to_weigh(document)
    known = next((obj for obj in objects_of(document, "PartMass") if set(parts) <= set(weighed_by(obj))), None)
    if known is None:
        _require_unweighed(document, parts)
    MassPanel(document, known or parts).show()


class MassPanel(Panel):
    def __init__(self, document: Document, subject: DocumentObject | list[Reference]) -> None:
        """`subject` is a stored mass, or the parts to make one for."""
        super().__init__(document, "Part mass", "part-mass")
        self.obj = obj = add_part_mass(subject[0], 0, subject[1:]) if isinstance(subject, list) else subject
        self.shape: Body | None = None  # in the first part's axes
        self.spaces: list[tuple[str, Array]] = []  # where a centre is to be expected
        self.queried: tuple[float, ...] = ()  # the centre that OK has asked about
        self.parts, self.axes = plain_label(name="Parts"), plain_label(name="Axes")
        repick = QtWidgets.QPushButton("Use selection", objectName="Repick")
        self.mass = Field(obj, "Mass", units.MASS, "Mass")
        self.mass_of = combo("MassOf", MASS_OF, obj.MassOf)
        self.has_centre = QtWidgets.QCheckBox("Give the centre of gravity", objectName="HasCentre")
        self.has_centre.setChecked(obj.HasCentre or obj.Centre.Length > 0)
        self.centre = VectorField(obj, "Centre", units.LENGTH)
        self.inertia = InertiaFields(obj)
        self.has_inertia = QtWidgets.QCheckBox("Give the inertia about the centre of gravity", objectName="HasInertia")
        self.has_inertia.setChecked(self.inertia.is_given())

        for title, widget in (("Parts", self.parts), ("", repick), ("Mass", self.mass), ("Figures of", self.mass_of)):
            self.layout.addRow(title, widget)
        for widget in (self.axes, self.has_centre, self.centre, self.has_inertia, self.inertia, plain_label(_ABOUT)):
            self.layout.addRow(widget)
        self._measure()
        repick.clicked.connect(self.slot(self._repick))
        self.mass_of.currentIndexChanged.connect(self.slot(self._measure))
        for signal in (self.has_centre.toggled, self.has_inertia.toggled, self.mass.textChanged):
            signal.connect(self.slot(self._show_state))

    def _repick(self) -> None:
        first, *more = parts = _parts_to_weigh(self.document)
        _require_unweighed(self.document, parts, self.obj)
        set_reference(self.obj, "Part", first)
        set_parts(self.obj, "MoreParts", more)
        self._measure()

    def _measure(self) -> None:
        tree, parts, self.shape, self.spaces = Tree(self.document), [], None, []
        with suppress(InputError):  # OK says that they are lost
            parts = [tree.pick(reference).instance for reference in weighed_by(self.obj)]
        self.parts.setText(few(part.label for part in parts) or "lost")
        for widget in (self.mass_of, self.layout.labelForField(self.mass_of)):
            widget.setVisible(len(parts) > 1)
        if parts:
            is_each = len(parts) > 1 and self.mass_of.currentText() != ALL_TOGETHER
            stock = Stock(tree) if any(part.children for part in parts) else None
            for first, *more in [[part] for part in parts] if is_each else [parts]:
                if leaves := _shapes_in([first, *more], stock):
                    self.spaces.append((first.label, box_of(leaves, first)))
                    self.shape = _shape_of(leaves, first) if first is parts[0] else self.shape
            self.axes.setText(_axes_text(parts[0], is_each))
        self._show_state()

    def _show_state(self) -> None:
        has_centre, has_inertia = self.has_centre.isChecked(), self.has_inertia.isChecked()
        self.centre.setEnabled(has_centre)
        self.inertia.setVisible(has_inertia)
        if not has_centre:
            self._show_own_centre()
        even = None
        with suppress(InputError):  # still being typed
            if self.shape and (mass_kg := parse_figure(self.mass.text(), units.MASS, "Mass")) > 0:
                even = self.shape.with_mass(mass_kg).inertia_kgm2
        self.inertia.compare_with(even)

    def _show_own_centre(self) -> None:
        for axis, edit in enumerate(self.centre.edits.values()):
            edit.setText(figure_text(round(1000 * self.shape.centre_m[axis], 2), units.LENGTH) if self.shape else "")
            edit.setCursorPosition(0)

    def apply(self) -> None:
        obj = self.obj
        if not weighed_by(obj):
            raise InputError("Its part is lost. Select one, and press Use selection.")
        self.mass.store()
        if quantities.read(obj, "Mass") <= 0:
            raise InputError("Mass: it must be above 0 kg. If the real machine lacks it, exclude it under Motion.")
        obj.MassOf, obj.HasCentre = self.mass_of.currentText(), self.has_centre.isChecked()
        if obj.HasCentre:
            self.centre.store()
        else:
            self.centre.store_zero()
        if self.has_inertia.isChecked():
            self.inertia.store()
        else:
            self.inertia.store_none()
        if obj.HasCentre:
            self._query_centre()

    def _query_centre(self) -> None:
        """A data sheet measures from a flange, and a part's own axes may start far from that."""
        self.obj.recompute()
        centre = quantities.read_vector(self.obj, "Centre")
        if centre == self.queried:
            return
        for label, (low, high) in self.spaces:
            if (outside_mm := float(np.linalg.norm(centre - np.clip(centre, low, high)))) > 0.1:
                self.queried = centre
                raise InputError(
                    f"The centre of gravity lies {format_number(outside_mm)} mm outside {quoted(label)}. "
                    "Check where its axes start. To keep it there, press OK again."
                )


def _parts_to_weigh(document: Document) -> list[Reference]:
    parts = list(dict.fromkeys(picked_parts(document)))
    if any(obj.isDerivedFrom("App::DocumentObjectGroup") for obj, _ in parts):
        raise InputError("Select parts, or containers of parts. A folder has no place or axes of its own.")
    return parts


def _require_unweighed(document: Document, parts: list[Reference], own: DocumentObject = None) -> None:
    for other in objects_of(document, "PartMass"):
        if other is not own and (twice := [part for part in weighed_by(other) if part in parts]):
            label = Tree(document).pick(twice[0]).instance.label
            raise InputError(
                f"{quoted(label)} already has the part mass {quoted(other.Label)}. Leave it out of the selection, "
                "or open that part mass and give it all the parts with Use selection."
            )


def _shapes_in(parts: list[Instance], stock: Stock | None) -> list[Instance]:
    leaves = []
    for part in parts:
        shapes = [leaf for leaf in part.leaves() if is_shape(leaf.source) and volume_of(leaf).mass_kg]
        real = [leaf for leaf in shapes if leaf is part or (stock and stock.is_part(leaf))]
        leaves += real or [leaf for leaf in shapes if leaf.object.Visibility]  # it is only kept to be linked to
    return list(dict.fromkeys(leaves))


def _shape_of(leaves: list[Instance], part: Instance) -> Body:
    """Return what the leaves fill, in the part's axes."""
    return combined(map(volume_of, leaves)).placed(np.linalg.inv(in_metres(part.matrix)).astype(float))


def _axes_text(part: Instance, is_each: bool) -> str:
    name, matrix = quoted(part.label), part.matrix
    whose = f"each part's own axes. For {name}" if is_each else f"the own axes of {name}. In the assembly"
    origin = ", ".join(format_number(round(at, 2)) for at in matrix[:3, 3])
    x, y, z = map(_direction_text, matrix[:3, :3].T)
    return (
        f"Centre and inertia are in {whose}, they start at ({origin}) mm, with x along {x}, y along {y}, z along {z}."
    )


def _direction_text(vector: Array) -> str:
    unit = (vector / np.linalg.norm(vector)).round(3)
    if np.count_nonzero(unit) > 1:
        return f"({', '.join(map(format_number, unit))})"
    return f"{'+' if unit.sum() > 0 else '−'}{'XYZ'[int(abs(unit).argmax())]}"
