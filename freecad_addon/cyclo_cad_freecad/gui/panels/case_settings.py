"""A form for a gearbox's further settings, one topic at a time. What it does not show is named, and kept."""

from __future__ import annotations

import html
from copy import deepcopy
from typing import Any

from PySide import QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.yaml_text import Content, content_of, rewritten, set_aside, with_entry_set_aside
from cyclo_cad_freecad.gui.panel import Form, combo, plain_label, refill, with_button
from cyclo_cad_freecad.gui.panels.case_sheet import Sheet, put
from cyclo_cad_freecad.gui.panels.case_topics import TOPICS, Topic

_STORED = "CaseSettings"
_UNREADABLE = "Text that cannot be read"
_TAKEN_OVER = "Motor figures; see Motor"


class CaseSettings(QtWidgets.QWidget):
    def __init__(self, obj: DocumentObject) -> None:
        super().__init__(objectName=_STORED)
        self.obj, self._lines = obj, list(obj.CaseSettings)
        self.topics, self.others = combo("Topic", []), combo("OtherSettings", [])
        self._sheets: list[Sheet] = []
        self._holder = Form(holder := QtWidgets.QWidget())
        self.kept = QtWidgets.QWidget(toolTip="Set aside, it no longer counts, and stays in the document as a comment")
        kept = Form(self.kept)
        kept.addRow(plain_label("Also stored, and kept as it was typed:"))
        kept.addRow(with_button(self.others, "Set aside", self._set_aside))
        form = Form(self)
        for widget in (plain_label("Further settings"), self.topics, holder, self.kept):
            form.addRow(widget)
        self.topics.currentIndexChanged.connect(self._turn)
        self._read()

    def _read(self) -> None:
        try:
            self._content: Content | None = content_of(self._lines, _STORED)
        except InputError:
            self._content = None
        content = self._content or {}
        while self._holder.rowCount():
            self._holder.removeRow(0)
        self._sheets = [sheet for topic in TOPICS for sheet in _sheets(topic, content)]
        for sheet in self._sheets:
            self._holder.addRow(sheet)
        refill(self.topics, [sheet.title for sheet in self._sheets], "")
        self.topics.setEnabled(self._content is not None)
        self.topics.setCurrentIndex(next((at for at, sheet in enumerate(self._sheets) if sheet.count), 0))
        self._turn()
        self._other_keys = [key for key in content if not _is_shown(key, content[key], self._sheets)]
        titles = [_TAKEN_OVER if key == "motor" else quoted(key.replace("_", " ")) for key in self._other_keys]
        refill(self.others, [_UNREADABLE] if self._content is None else titles, "")
        stored = html.escape("\n".join(self._lines))
        self.others.setToolTip(f"<pre>{stored}</pre>" if self._content is None else "")
        self.kept.setVisible(bool(self.others.count()))

    def _turn(self, *_: object) -> None:
        for index, sheet in enumerate(self._sheets):
            sheet.setVisible(index == self.topics.currentIndex() and self._content is not None)
            self.topics.setItemText(index, f"{sheet.title} ({sheet.count} given)" if sheet.count else sheet.title)

    def _set_aside(self) -> None:
        if self._content is None:
            self._lines = set_aside(self._lines)
        else:
            key, content = self._other_keys[self.others.currentIndex()], self._entered()
            self._lines = rewritten(self._lines, content)
            if key in content:
                self._lines = with_entry_set_aside(self._lines, key)
        self._read()

    def _entered(self) -> Content:
        content = deepcopy(self._content or {})
        for topic in TOPICS:
            sheets = [sheet for sheet in self._sheets if sheet.topic is topic]
            if not any(sheet.is_changed for sheet in sheets):
                continue
            if not topic.key:
                sheets[0].write(content)
                continue
            entries = [*_entries(topic, content), {}]
            for sheet, entry in zip(sheets, entries, strict=False):
                sheet.write(entry)
            entries = [entry for entry in entries if entry]
            put(content, (topic.key,), entries[0] if len(entries) == 1 else entries)
        return content

    def store(self) -> None:
        """A refusal turns to the topic that it is about."""
        for index, sheet in enumerate(self._sheets):
            try:
                sheet.require_valid()
            except InputError:
                self.topics.setCurrentIndex(index)
                raise
        lines = self._lines if self._content is None else rewritten(self._lines, self._entered())
        if lines != self.obj.CaseSettings:
            self.obj.CaseSettings = lines


def _entries(topic: Topic, content: Content) -> list[Content]:
    stored = content.get(topic.key)
    entries: list[Any] = stored if topic.repeats and isinstance(stored, list) else [stored]
    return entries if all(isinstance(entry, dict) for entry in entries) else []


def _sheets(topic: Topic, content: Content) -> list[Sheet]:
    """A key that holds something else, such as a cycle of segments, gets no sheet that could overwrite it."""
    if not topic.key:
        return [Sheet(topic, topic.title, content)]
    entries = _entries(topic, content)
    if not entries and content.get(topic.key):
        return []
    if topic.repeats or not entries:
        entries = [*entries, {}]
    titles = (f"{topic.title}, no. {number}" if number > 1 else topic.title for number in range(1, len(entries) + 1))
    return [Sheet(topic, title, entry) for title, entry in zip(titles, entries, strict=True)]


def _is_shown(key: str, value: Any, sheets: list[Sheet]) -> bool:
    """Whether the sheets show all that a key holds."""
    paths = {(*filter(None, [sheet.topic.key]), *row.setting.path) for sheet in sheets for row in sheet.rows}

    def is_covered(path: tuple[str, ...], value: Any) -> bool:
        if isinstance(value, dict):
            return all(is_covered((*path, inner), value[inner]) for inner in value)
        if isinstance(value, list) and any(isinstance(entry, dict) for entry in value):
            return all(is_covered(path, entry) for entry in value)
        return path in paths

    return key == "format" or (bool(value) and is_covered((key,), value))
