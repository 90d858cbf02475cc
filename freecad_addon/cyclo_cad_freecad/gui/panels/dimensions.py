"""A gearbox's dimensions as a table, in which those of the maker's drawing are typed."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

from PySide import QtWidgets

from cyclo_cad import files, yamlio
from cyclo_cad.catalogue.designation import squeezed
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.describe import dimensions_of
from cyclo_cad.models.dimensions.overrides import FORMAT, parse_overrides
from cyclo_cad.models.dimensions.resolver import DimensionResolver
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.models.summary import label, size_text
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.yaml_text import Content, content_of, rewritten, set_aside
from cyclo_cad_freecad.gui.dialogs import ask_open
from cyclo_cad_freecad.gui.fields import line_edit, require_clear_point
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import Form, Slot, plain_label, with_button
from cyclo_cad_freecad.gui.panels.table import Table, explain
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, gearbox_of

_STORED = "DimensionOverrides"
_TYPED, _CORRECTED = "typed in FreeCAD", "; corrected by hand"
_ANGLES = "From +X, anticlockwise as seen on the output face. For uneven spacing, every hole: 10 deg; 30 deg; …"
_BETWEEN_ANGLES = re.compile(r"\s*(?:;|(?<![0-9]),)\s*")
_EDIT_PX = 76


class Dimensions(QtWidgets.QWidget):
    """The unconfirmed ones come first. An entry goes into the stored text, of which all else stays as it is."""

    def __init__(self, slot: Slot, apply: Callable[[], object]) -> None:
        """`apply` is the panel's, which calls `store` and `refresh`."""
        super().__init__()
        self.obj: DocumentObject = None
        self._apply, self._entered = apply, slot(apply)
        self._edits: dict[str, QtWidgets.QLineEdit] = {}
        self._shown: dict[str, str] = {}  # what each edit was given
        self._content: Content | None = None  # None: what is stored is for another frame, or cannot be read
        self.table = Table("dimensions", ["Dimension", "In the model", "Your figure"], most_px=200)
        self.source = line_edit("Source", "number and revision", "It is shown with each of your figures")
        self.source.editingFinished.connect(self._entered)
        self.remark, self.left_out = plain_label(name="unused"), plain_label(name="left out")
        self.clear = QtWidgets.QPushButton("Set the stored dimensions aside", objectName="SetAside")
        self.clear.setToolTip("They no longer count, and stay in the document as comments")
        self.clear.clicked.connect(slot(self._set_aside))
        form = Form(self)
        for widget in (self.remark, self.clear, self.table):
            form.addRow(widget)
        form.addRow("Drawing", with_button(self.source, "From file…", slot(self._load)))
        form.addRow(self.left_out)

    def refresh(self, obj: DocumentObject) -> None:
        self.obj, gearbox = obj, gearbox_of(obj)
        self._frame, self._adapter = gearbox.frame.name, None if obj.Adapter == NO_ADAPTER else obj.Adapter
        self._content, remark = _stored(obj, gearbox)
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))
        plain = model = dimensions_of(gearbox, self._adapter, None)
        is_usable, text = not any(obj.DimensionOverrides), "\n".join(obj.DimensionOverrides)
        with suppress(InputError):  # the panel says what is wrong
            model, is_usable = dimensions_of(gearbox, self._adapter, parse_overrides(text, _STORED)), True
        self.clear.setVisible(not is_usable)
        typed = {name: self._typed(name) for name in dimension_names()}
        names = [name for name in typed if name in model or name in model.absent or typed[name]]
        self._show_rows(sorted(names, key=lambda name: _rank(plain, name)), model)
        self._shown = {name: typed[name] for name in self._edits} | {"": _text((self._content or {}).get("source"))}
        for name, edit in (self._edits | {"": self.source}).items():
            if edit.text() != self._shown[name]:
                edit.setText(self._shown[name])
                edit.setCursorPosition(0)
        self.left_out.setText(in_words(" ".join(["Not in the model:", *model.left_out])) if model.left_out else "")

    def _show_rows(self, names: list[str], model: DimensionResolver) -> None:
        if names != list(self._edits):  # or the edit that has the focus would go
            for edit in self._edits.values():
                edit.blockSignals(True)
            self._edits = {}
            for name, item in zip(names, self.table.fill([[label(name)] for name in names]), strict=True):
                unit = fields()[name].unit
                self._edits[name] = edit = line_edit(label(name), f"… {unit}", _ANGLES if unit == "deg" else "")
                edit.setFixedWidth(_EDIT_PX)
                edit.setMinimumHeight(edit.sizeHint().height())
                edit.editingFinished.connect(self._entered)
                self.table.setItemWidget(item, 2, edit)
        for row, name in enumerate(names):
            item, size = self.table.topLevelItem(row), model.values.get(name)
            item.setText(1, f"{size_text(size)}\n{size.provenance}" if size else "left out")
            explain(item, 1, in_words(size.source) if size else "")
        self.table.fit()

    def _typed(self, name: str) -> str:
        section = self._content or {}
        if fields()[name].group == "Adapter" and not self._adapter:
            return ""
        for key in self._path(section, name):
            section = inner if isinstance(inner := section.get(key), dict) else {}
        return _text(section.get(name))

    def _path(self, content: Content, name: str) -> tuple[str, ...]:
        if fields()[name].group != "Adapter":
            return ("dimensions",)
        codes = content["adapters"] if isinstance(content.get("adapters"), dict) else ()
        return "adapters", next((code for code in codes if squeezed(code) == self._adapter), self._adapter or "")

    def store(self) -> None:
        """Write what has been typed since `refresh`, for the frame and adapter that it showed."""
        edits = self._edits | {"": self.source} if self._shown else {}
        changed = {name: edit.text().strip() for name, edit in edits.items() if edit.text() != self._shown[name]}
        if not changed:
            return
        lines = self.obj.DimensionOverrides if self._content is not None else set_aside(self.obj.DimensionOverrides)
        content = deepcopy(self._content) or self._head()
        source = changed.pop("", None)
        if source is None:
            source = _text(content.get("source"))
            if source.startswith("measured") and not source.endswith(_CORRECTED):
                source += _CORRECTED
        content["source"] = source or _TYPED
        for name, text in changed.items():
            require_clear_point(text, label(name))
            section = content
            for key in self._path(content, name):
                if not isinstance(section.get(key), dict):
                    section[key] = {}
                section = section[key]
            angles = _BETWEEN_ANGLES.split(text) if fields()[name].unit == "deg" else []
            section[name] = angles if len(angles) > 1 else text
            if not text:
                del section[name]
        self.obj.DimensionOverrides = rewritten(lines, content)
        self.refresh(self.obj)

    def _head(self) -> Content:
        return {"format": str(FORMAT), "frame": self._frame}

    def _set_aside(self) -> None:
        self._replace(rewritten([], self._head()))

    def _load(self) -> None:
        if name := ask_open("Dimensions from a drawing", "Override files (*.yaml *.yml)"):
            text, path = files.read_text(Path(name), yamlio.MAX_BYTES), Path(name)
            parse_overrides(text, path.name)
            content = content_of(text.splitlines(), path.name)
            self._replace(rewritten(text.splitlines(), content | {"source": content.get("source") or path.name}))

    def _replace(self, lines: list[str]) -> None:
        self.obj.DimensionOverrides = [*set_aside(self.obj.DimensionOverrides), *lines]
        self.refresh(self.obj)
        self._apply()


def _stored(obj: DocumentObject, gearbox: Gearbox) -> tuple[Content | None, str]:
    """Return the content if it is for this frame, and else why it is not shown."""
    try:
        if not (content := content_of(obj.DimensionOverrides, _STORED)):
            return content, ""
        head = rewritten([], {key: content[key] for key in ("format", "frame") if key in content})
        if parse_overrides("\n".join(head), _STORED).covers(gearbox):
            return content, ""
    except InputError:
        return None, "The stored dimensions cannot be read."
    return None, (
        f"Your figures are for {quoted(content['frame'])}, and are not used. Typing one for {gearbox.frame.name} "
        "sets them aside."
    )


def _rank(plain: DimensionResolver, name: str) -> int:
    """The user's figures play no part, so that a row stays in its place."""
    if name not in plain:
        return 1
    return 2 if plain.values[name].confirmed else 0


def _text(value: object) -> str:
    return "; ".join(map(str, value)) if isinstance(value, list) else str(value or "")
