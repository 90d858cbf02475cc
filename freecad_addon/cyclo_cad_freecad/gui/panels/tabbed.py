"""A dialog with tabs of fields, whose refusals call each field by its title."""

from __future__ import annotations

import re
from collections.abc import Callable

from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.gui.fields import Field
from cyclo_cad_freecad.gui.panel import Panel, combo
from cyclo_cad_freecad.gui.panels.pages import Pages

_QUOTED_OR_NAME = re.compile(r"(?<!\w)'[^']*'|\b(?:[A-Z][a-z]+[0-9]*){2,}\b")
_IN_A_ROW = re.compile(r"(?:Move|Segment)([0-9]+)([A-Z][a-z]+)?.*")


class TabbedPanel(Panel):
    obj: DocumentObject

    def add_tabs(self) -> None:
        self.fields: list[Field] = []
        self.choices: dict[str, QtWidgets.QComboBox] = {}
        self.titles: dict[str, str] = {}  # by property
        self.pages = Pages()
        self.layout.addRow(self.pages)

    def tab(self, title: str) -> QtWidgets.QFormLayout:
        return self.pages.add(title)

    def field(self, form: QtWidgets.QFormLayout, name: str, kind: units.Kind | None, title: str) -> Field:
        self.fields.append(field := Field(self.obj, name, kind, title, optional=True))
        self.titles[name] = title
        if kind and kind in (units.ANGLE, units.LENGTH):
            field.setPlaceholderText(f"0 {kind.unit}")
        form.addRow(title, field)
        return field

    def choice(self, form: QtWidgets.QFormLayout, name: str, title: str) -> None:
        self.choices[name] = box = combo(name, self.obj.getEnumerationsOfProperty(name), getattr(self.obj, name))
        self.titles[name] = title
        box.setToolTip(self.obj.getDocumentationOfProperty(name))
        form.addRow(title, box)

    def store_fields(self) -> None:
        for field in self.fields:
            field.store()
        for name, box in self.choices.items():
            setattr(self.obj, name, box.currentText())

    def attempt(self, action: Callable[[], object]) -> bool:
        def with_titles() -> None:
            try:
                action()
            except InputError as error:
                raise InputError(_QUOTED_OR_NAME.sub(lambda found: self._title(found[0]), str(error))) from None

        return super().attempt(with_titles)

    def _title(self, name: str) -> str:
        if cell := _IN_A_ROW.fullmatch(name):
            return f"{cell[2]} in row {cell[1]}"
        return self.titles.get(name, name)
