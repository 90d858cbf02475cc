"""Figures as typed in a dialog. They are read as case files are, whatever FreeCAD's unit schema is."""

from __future__ import annotations

import re

from FreeCAD import Vector
from PySide import QtCore, QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.key_names import in_words

HINT = "Type a figure with its unit, or = and an expression such as =Spreadsheet.force"
HOURS = units.Kind("time", "h", {unit: seconds / 3600 for unit, seconds in units.TIME.factors.items()})
PERCENT = units.Kind("percentage", "%", {"%": 1.0})
_POINT_EITHER_WAY = re.compile(r"\s*[+-]?[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,eE])")


def figure_text(value: float, kind: units.Kind | None) -> str:
    text = f"{value + 0.0:.12g}"
    if _writes_commas():
        text = (f"{text}0" if _POINT_EITHER_WAY.match(text) else text).replace(".", ",")  # 1,125 would be ambiguous
    return f"{text} {kind.unit}" if kind else text


def property_text(obj: DocumentObject, name: str, kind: units.Kind | None) -> str:
    if expression := quantities.expression_of(obj, name):
        return f"={expression}"
    if quantities.is_doubted(obj, name):  # shown as it was probably typed, so that OK asks for its unit
        return figure_text(float(getattr(obj, name)), None)
    return figure_text(quantities.shown(obj, name), kind)


def require_clear_point(text: str, place: str) -> None:
    if _writes_commas() and _POINT_EITHER_WAY.match(text):
        cause = f"the point in {quoted(text)} could mark thousands or decimals; leave it out or use a comma"
        raise InputError(f"{place}: {cause}")


def parse_figure(text: str, kind: units.Kind | None, place: str) -> float:
    require_clear_point(text, place)
    try:
        if text.strip() == "0":
            return 0.0
        return units.parse_quantity(text, kind) if kind else units.parse_number(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def parse_entry(text: str, kind: units.Kind | None, place: str) -> float | str:
    """Return a figure, or the expression that follows an equals sign."""
    text = text.strip()
    if text == "=":
        raise InputError(f"{place}: the expression is missing")
    return text[1:].strip() if text.startswith("=") else parse_figure(text, kind, place)


def line_edit(name: str, placeholder: str, tooltip: str = "") -> QtWidgets.QLineEdit:
    return QtWidgets.QLineEdit(objectName=name, placeholderText=placeholder, toolTip=tooltip)


def figure_in(edit: QtWidgets.QLineEdit, kind: units.Kind | None, title: str) -> float | None:
    return parse_figure(edit.text(), kind, title) if edit.text().strip() else None


def _writes_commas() -> bool:
    return bool(QtCore.QLocale().decimalPoint() == ",")


class Field(QtWidgets.QLineEdit):
    """Edits one property. An optional one is empty where it is not given."""

    def __init__(
        self, obj: DocumentObject, name: str, kind: units.Kind | None, title: str, optional: bool = False
    ) -> None:
        about = in_words(obj.getDocumentationOfProperty(name)).removesuffix(". 0: not given")  # here it is left empty
        super().__init__(objectName=name, toolTip=f"{about}\n{HINT}")
        self.obj, self.name, self.kind, self.title, self.optional = obj, name, kind, title, optional
        if quantities.shown(obj, name) or quantities.expression_of(obj, name):
            self.setText(property_text(obj, name, kind))
        self.setPlaceholderText("not given" if optional else f"such as 100 {kind.unit}" if kind else "")

    def store(self) -> None:
        if not self.text().strip() and not self.optional:
            raise InputError(f"{self.title}: the value is missing")
        quantities.enter(self.obj, self.name, parse_entry(self.text().strip() or "0", self.kind, self.title))


class VectorField(QtWidgets.QWidget):
    def __init__(self, obj: DocumentObject, name: str, kind: units.Kind | None) -> None:
        super().__init__(objectName=name, toolTip=in_words(obj.getDocumentationOfProperty(name)))
        self.obj, self.name, self.kind = obj, name, kind
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.edits = {}
        for axis, part in zip("xyz", getattr(obj, name), strict=True):
            expression = quantities.expression_of(obj, f"{name}.{axis}")
            text = f"={expression}" if expression else figure_text(round(part, 7), kind)  # a computed one has noise
            self.edits[axis] = QtWidgets.QLineEdit(text, objectName=f"{name}.{axis}")
            layout.addWidget(QtWidgets.QLabel(axis))
            layout.addWidget(self.edits[axis])

    def store(self) -> None:
        entries = {f"{self.name}.{axis}": edit.text() for axis, edit in self.edits.items()}
        parsed = {path: parse_entry(text, self.kind, path.replace(".", " ")) for path, text in entries.items()}
        for path, entry in parsed.items():
            quantities.bind(self.obj, path, entry if isinstance(entry, str) else None)
        setattr(self.obj, self.name, Vector(*(0 if isinstance(entry, str) else entry for entry in parsed.values())))

    def store_zero(self) -> None:
        for axis in self.edits:
            quantities.bind(self.obj, f"{self.name}.{axis}", None)
        setattr(self.obj, self.name, Vector())
