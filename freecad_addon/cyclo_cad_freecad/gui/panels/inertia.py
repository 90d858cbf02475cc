"""An inertia tensor as a data sheet gives it, in either sign convention."""

from __future__ import annotations

import numpy as np
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import is_inertia, tensor
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.fields import Field, parse_entry
from cyclo_cad_freecad.gui.panel import combo, plain_label
from cyclo_cad_freecad.objects.part_mass import INERTIAS

_AS_TENSOR, _AS_PRODUCTS = _SIGNS = ["Tensor elements: Ixy = −∫xy dm", "Products: Ixy = +∫xy dm"]
_ROUNDING = 1.05  # of a data sheet with two digits
_UNITS = "Units may be kg m2, kg cm2, kg mm2 or lb in2."


class InertiaFields(QtWidgets.QWidget):
    def __init__(self, obj: DocumentObject) -> None:
        super().__init__(objectName="Inertia")
        self.obj = obj
        self.fields = [Field(obj, name, units.INERTIA, name[:3], optional=True) for name in INERTIAS]
        self.signs, self.hint = combo("Signs", _SIGNS, _AS_TENSOR), plain_label(_UNITS, "InertiaHint")
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for index, field in enumerate(self.fields):
            column, row = divmod(index, 3)
            field.setPlaceholderText("0" if column else "with its unit")
            field.setToolTip("")  # the property's own knows one sign convention only
            grid.addWidget(QtWidgets.QLabel(field.title), row, 2 * column)
            grid.addWidget(field, row, 2 * column + 1)
        grid.addWidget(self.signs, 3, 0, 1, 4)
        grid.addWidget(self.hint, 4, 0, 1, 4)

    def is_given(self) -> bool:
        return any(field.text() for field in self.fields)

    def compare_with(self, even_kgm2: Array | None) -> None:
        """The shape's own figures give a wrong unit or axis away."""
        if even_kgm2 is None:
            self.hint.setText(_UNITS)
        else:
            moments = ", ".join(map(units.format_number, even_kgm2.diagonal()))
            self.hint.setText(f"{_UNITS} Evenly filled, the shape has Ixx, Iyy, Izz = {moments} kg m2.")

    def store_none(self) -> None:
        for name in INERTIAS:
            quantities.enter(self.obj, name, 0.0)

    def store(self) -> None:
        for index, field in enumerate(self.fields):
            entry = parse_entry(field.text().strip() or "0", units.INERTIA, field.title)
            if index >= 3 and self.signs.currentText() == _AS_PRODUCTS:
                entry = f"-({entry})" if isinstance(entry, str) else 0.0 - entry
            quantities.enter(self.obj, field.name, entry)
        _require_possible([quantities.read(self.obj, name) for name in INERTIAS])


def _require_possible(figures: list[float]) -> None:
    for name, moment in zip(INERTIAS[:3], figures, strict=False):
        if moment <= 0:
            raise InputError(f"{name[:3]}: it must be above 0. Give all of Ixx, Iyy and Izz, or untick the inertia.")
    if 2 * max(figures[:3]) - sum(figures[:3]) > (_ROUNDING - 1) * max(figures[:3]):
        name = INERTIAS[int(np.argmax(figures[:3]))][:3]
        raise InputError(f"{name}: no body has more about one axis than about the other two together. Check the units.")
    if not is_inertia(tensor(*figures)):
        raise InputError("Ixy, Ixz and Iyz are too large for any body with these Ixx, Iyy and Izz. Check the units.")
