"""One topic of a gearbox's further settings, as rows that read and write plain content."""

from __future__ import annotations

import re
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

from PySide import QtWidgets

from cyclo_cad import yamlio
from cyclo_cad.cases.reader import case_from
from cyclo_cad.errors import InputError
from cyclo_cad_freecad.editing.yaml_text import Content, rewritten
from cyclo_cad_freecad.gui.fields import line_edit, require_clear_point
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import Form, combo, plain_label
from cyclo_cad_freecad.gui.panels.case_topics import Setting, Topic
from cyclo_cad_freecad.gui.panels.pages import side_by_side

_NOT_GIVEN = "not given"


class Sheet(QtWidgets.QWidget):
    """The settings of a topic, or of one of its entries."""

    def __init__(self, topic: Topic, title: str, stored: Content) -> None:
        super().__init__()
        self.topic, self.title, self._stored = topic, title, stored
        self.rows = [
            _Row(setting, f"{title}: {setting.title}", _at(stored, setting.path)) for setting in topic.settings
        ]
        form = Form(self)
        for row in self.rows:
            row.add_to(form)
        if topic.about:
            form.addRow(plain_label(topic.about))

    @property
    def count(self) -> int:
        return sum(bool(row.value) for row in self.rows)

    @property
    def is_changed(self) -> bool:
        return any(row.is_changed for row in self.rows)

    def write(self, entry: Content) -> None:
        for row in self.rows:
            if row.is_changed:
                put(entry, row.setting.path, row.value)

    def require_valid(self) -> None:
        for row in self.rows:
            row.require_valid()
        self.write(entry := deepcopy(self._stored))
        if entry and self.topic.key not in ("", "cycle"):  # a trace is read with the motor, by the panel
            try:
                case_from(yamlio.parse("\n".join(rewritten([], {self.topic.key: entry})), ""), Path(), "")
            except InputError as error:
                titles = {row.setting.path[-1]: f"“{row.setting.title}”" for row in self.rows}
                cause = re.sub(r"'(\w+)'", lambda key: titles.get(key[1], key[0]), str(error).partition(": ")[2])
                raise InputError(f"{self.title}: {in_words(cause)}") from None


class _Row:
    def __init__(self, setting: Setting, name: str, stored: Any) -> None:
        self.setting, self.name = setting, name
        texts = [str(text) for text in (stored if isinstance(stored, list) else [stored]) if text is not None]
        if setting.form == "flag":
            self.widgets = [QtWidgets.QCheckBox(setting.title, objectName=name, checked=_is_on(texts))]
        elif setting.form == "ticks":
            ticked = [_spelt(text, setting) for text in texts]
            choices = dict.fromkeys((*setting.choices, *ticked))
            self.widgets = [QtWidgets.QCheckBox(at, objectName=at, checked=at in ticked) for at in choices]
        elif setting.form == "choice":
            chosen = _spelt(", ".join(texts), setting) or _NOT_GIVEN
            self.widgets = [combo(name, list(dict.fromkeys((_NOT_GIVEN, *setting.choices, chosen))), chosen)]
        else:
            key = setting.key
            unit = f"; … {key.unit or key.kind.unit}" if key and key.kind else ""
            self.widgets = [line_edit(name, _NOT_GIVEN + unit)]
            if setting.form == "range":
                self.widgets.append(line_edit(f"{name} to", _NOT_GIVEN + unit))
                self.widgets[1].setText(", ".join(texts[1:]))
                texts = texts[:1]
            self.widgets[0].setText(", ".join(texts))
        for widget in self.widgets:
            widget.setToolTip(setting.hint)
        self._at_first = self.value

    def add_to(self, form: QtWidgets.QFormLayout) -> None:
        if self.setting.form == "flag":
            form.addRow(self.widgets[0])
        elif self.setting.form == "ticks":
            grid = QtWidgets.QGridLayout()
            for index, box in enumerate(self.widgets):
                grid.addWidget(box, *divmod(index, 2))
            form.addRow(grid)
        elif self.setting.form == "range":
            form.addRow(self.setting.title, side_by_side(self.widgets[0], "to", self.widgets[1]))
        else:
            form.addRow(self.setting.title, self.widgets[0])

    @property
    def value(self) -> str | list[str]:
        """As it is stored; empty if it is not given."""
        first, form = self.widgets[0], self.setting.form
        if form == "flag":
            return "true" if first.isChecked() else ""
        if form == "ticks":
            return [box.objectName() for box in self.widgets if box.isChecked()]
        if form == "choice":
            return str(first.currentText()) if first.currentIndex() else ""
        texts = self._texts()
        return texts if len(texts) > 1 else "".join(texts)

    @property
    def is_changed(self) -> bool:
        return self.value != self._at_first

    def _texts(self) -> list[str]:
        return [text for edit in self.widgets if (text := edit.text().strip())]

    def require_valid(self) -> None:
        if key := self.setting.key:
            for text in self._texts():
                if self.is_changed:
                    require_clear_point(text, self.name)
                try:
                    key.read(yamlio.Node(text, "", 0, ""))
                except InputError as error:
                    raise InputError(f"{self.name}: {str(error).partition(': ')[2]}") from None


def _at(content: Any, path: tuple[str, ...]) -> Any:
    for key in path:
        content = content.get(key) if isinstance(content, dict) else None
    return content


def put(content: Content, path: tuple[str, ...], value: Any) -> None:
    """An empty value takes its key away, and any mapping that this leaves empty."""
    key, *rest = path
    if rest:
        inner = content[key] if isinstance(content.get(key), dict) else {}
        put(inner, tuple(rest), value)
        value = inner
    if value:
        content[key] = value
    else:
        content.pop(key, None)


def _spelt(text: str, setting: Setting) -> str:
    """Return the choice that a text stands for; one that is not known stays as it is."""
    with suppress(InputError):
        return str(yamlio.Node(text, "", 0, "").choice(setting.choices))
    return text


def _is_on(texts: list[str]) -> bool:
    with suppress(InputError):
        return yamlio.Node("".join(texts), "", 0, "").flag()
    return False
