"""The two lists in which the user confirms an imported gearbox: the sides of its solids, and what it carries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import FreeCADGui
from PySide import QtCore, QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.editing.fitting import FaceKey, Fit
from cyclo_cad_freecad.editing.riders import Rider
from cyclo_cad_freecad.gui.panel import Slot, button_row, combo, plain_label
from cyclo_cad_freecad.gui.panels.table import Table, explain
from cyclo_cad_freecad.reading.matter import pieces_of
from cyclo_cad_freecad.reading.surveying import surveyed

_SIDES = ("output", "housing", "input")
_UNKNOWN, _MIXED = "unknown", "face by face"
_MOST_SHOWN_FACES = 500  # FreeCAD selects them one by one


class SideList(QtWidgets.QWidget):
    """A click on a row shows its faces in the 3D view."""

    def __init__(self, changed: Callable[[], object], slot: Slot) -> None:
        super().__init__()
        self.sides: dict[FaceKey, str] = {}
        self._changed, self._slot = changed, slot
        self._rows: list[list[FaceKey]] = []
        self.table = Table("Sides", ["Solid", "Side"])
        self.table.itemClicked.connect(self._show_faces)
        self.rest = QtWidgets.QPushButton("All unknown faces are the housing's", objectName="RestIsHousing")
        self.rest.clicked.connect(slot(lambda: self._assign(self._unknown(), "housing")))
        buttons = button_row({side.capitalize(): slot(partial(self._assign_selected, side)) for side in _SIDES})
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addWidget(plain_label("Give the faces selected in the 3D view a side:"))
        layout.addLayout(buttons)
        layout.addWidget(self.rest)

    def show_fit(self, whole: Instance, found: Fit) -> None:
        self.whole, self.sides = whole, dict(found.sides)
        self._solids: dict[int, list[FaceKey]] = defaultdict(list)
        for key, patch in surveyed(whole).faces.items():
            self._solids[patch.solid].append(key)
        self._fill()

    def _unknown(self) -> list[FaceKey]:
        return [key for keys in self._solids.values() for key in keys if key not in self.sides]

    def _fill(self) -> None:
        self.table.clear()
        self._rows, pieces = [], pieces_of(self.whole)
        for number, keys in self._solids.items():
            by_side: dict[str, list[FaceKey]] = defaultdict(list)
            for key in keys:
                by_side[self.sides.get(key, _UNKNOWN)].append(key)
            label = pieces[keys[0][0]].object.Label
            item = self._add(self.table, label if len(pieces) == len(self._solids) else f"{label} {number + 1}", keys)
            side = next(iter(by_side)) if len(by_side) == 1 else _MIXED
            box = combo(f"Side{number + 1}", list(dict.fromkeys((*_SIDES, _UNKNOWN, side))), side)
            box.currentTextChanged.connect(self._slot(partial(self._choose, keys, box)), QtCore.Qt.QueuedConnection)
            box.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
            self.table.setItemWidget(item, 1, box)
            if side == _MIXED:
                for name, some in by_side.items():
                    self._add(item, f"{len(some)} of its faces", some).setText(1, name)
        self.table.expandAll()
        self.table.fit()
        self.rest.setVisible(bool(self._unknown()))

    def _add(self, parent: QtCore.QObject, text: str, keys: list[FaceKey]) -> QtWidgets.QTreeWidgetItem:
        item = QtWidgets.QTreeWidgetItem(parent, [text])
        item.setData(0, QtCore.Qt.UserRole, len(self._rows))
        self._rows.append(keys)
        return item

    def _choose(self, keys: list[FaceKey], box: QtWidgets.QComboBox) -> None:
        self._assign(keys, box.currentText())

    def _assign_selected(self, side: str) -> None:
        if not (keys := selected_faces(self.whole)):
            raise InputError(f"Select faces of {quoted(self.whole.label)} in the 3D view first.")
        self._assign(keys, side)

    def _assign(self, keys: Iterable[FaceKey], side: str) -> None:
        self.sides = {key: at for key, at in (self.sides | dict.fromkeys(keys, side)).items() if at in _SIDES}
        self._fill()
        self._changed()

    def _show_faces(self, item: QtWidgets.QTreeWidgetItem) -> None:
        pieces, keys = pieces_of(self.whole), self._rows[item.data(0, QtCore.Qt.UserRole)]
        _select((pieces[index], f"Face{face + 1}") for index, face in keys[:_MOST_SHOWN_FACES])


class RiderList(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._offered: Sequence[Rider] = ()
        self._overruled: dict[str, bool] = {}  # by the part's key, so that a new proposal keeps the user's ticks
        self.table, self.remark = Table("Carried", ["Carried", "Why"], stretching=1), plain_label(name="carrying")
        self.table.header().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)  # a label may be long
        self.table.itemClicked.connect(lambda item: _select([(self._rider(item).part, "")]))
        self.table.itemChanged.connect(self._ticked)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addWidget(self.remark)

    @property
    def riders(self) -> list[Rider]:
        """As the user has ticked them."""
        return [at._replace(is_proposed=self._overruled.get(at.part.key, at.is_proposed)) for at in self._offered]

    def show_riders(self, riders: Sequence[Rider]) -> None:
        self._offered = riders
        with QtCore.QSignalBlocker(self.table):
            self.table.clear()
            for rider in self.riders:
                item = QtWidgets.QTreeWidgetItem(self.table, [rider.part.label, rider.why])
                explain(item, 0, rider.part.label)
                item.setCheckState(0, QtCore.Qt.Checked if rider.is_proposed else QtCore.Qt.Unchecked)
        self.table.setVisible(bool(riders))
        self.table.fit()
        self._describe()

    def _rider(self, item: QtWidgets.QTreeWidgetItem) -> Rider:
        return self._offered[int(self.table.indexOfTopLevelItem(item))]

    def _ticked(self, item: QtWidgets.QTreeWidgetItem) -> None:
        self._overruled[self._rider(item).part.key] = item.checkState(0) == QtCore.Qt.Checked
        self._describe()

    def _describe(self) -> None:
        riders = self.riders
        ticked = [rider for rider in riders if rider.is_proposed]
        unweighed, beyond = sum(bool(rider.unweighed) for rider in ticked), sum(rider.is_beyond for rider in ticked)
        keeping = len(ticked) - unweighed - beyond
        is_any_left = ticked != riders
        sentences = {
            "No part without a joint touches the side that turns.": not riders,
            "A part that you leave unticked is on no list, and stays in doubt if it touches what turns.": is_any_left,
            f"Ticked parts without a material: {unweighed}.": unweighed,
            f"Ticked parts that keep their own material or mass: {keeping}.": keeping,
            "A gearbox that is not checked yet gets no material here, nor does what hangs on it.": beyond,
        }
        self.remark.setText(" ".join(text for text, applies in sentences.items() if applies))


def selected_faces(whole: Instance) -> list[FaceKey]:
    """Return those of the geometry. A click on a body names its last feature too."""
    pieces, found = pieces_of(whole), []
    for entry in FreeCADGui.Selection.getSelectionEx(whole.root.Document.Name, 0):
        for path, _, name in (f"{entry.ObjectName}.{sub}".rpartition(".") for sub in entry.SubElementNames):
            within = (index for index, piece in enumerate(pieces) if f"{path}.".startswith(piece.key))
            found += [(index, int(name[4:]) - 1) for index in within if name.startswith("Face")]
    return found


def _select(elements: Iterable[tuple[Instance, str]]) -> None:
    FreeCADGui.Selection.clearSelection()
    for part, element in elements:
        FreeCADGui.Selection.addSelection(part.root.Document.Name, part.root.Name, part.path + element)
