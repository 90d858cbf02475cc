"""Makes an imported solid or group the gearbox: which one it is, its sides, and what it carries."""

from __future__ import annotations

from dataclasses import replace

import FreeCAD
from PySide import QtWidgets

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.editing.adopting import adopt, default_label, replaceable, require_detached
from cyclo_cad_freecad.editing.candidates import Candidate, candidates
from cyclo_cad_freecad.editing.fitting import FaceKey, Fit, NoOutputFace, fit, stored_fit
from cyclo_cad_freecad.editing.riders import carry, propose
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label, refill
from cyclo_cad_freecad.gui.panels.dimensions import Dimensions
from cyclo_cad_freecad.gui.panels.gearbox import edition_titles
from cyclo_cad_freecad.gui.panels.imported_lists import RiderList, SideList, selected_faces
from cyclo_cad_freecad.gui.panels.pages import folded
from cyclo_cad_freecad.gui.selection import picked
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.reading.weights import materials

_TITLE = "Use as gearbox"
_ANY_EDITION, _NEW, _NO_MATERIAL = "The first that has it", "Nothing: it is a new gearbox", "Leave as they are"
_MEMBERS = ["Housing", "Flange"]


def use_as_gearbox() -> None:
    document = FreeCAD.ActiveDocument
    with waiting(_TITLE, document):
        tree = Tree(document)
        found = candidates(tree, picked(document))
    ImportedPanel(tree, found).show()


def edit_imported(gearbox: DocumentObject) -> None:
    tree = Tree(gearbox.Document)
    ImportedPanel(tree, candidates(tree, [(gearbox, "")])).show()


class ImportedPanel(Panel):
    """A trial gearbox stands for the geometry while the panel is open, since what it carries depends on its sides."""

    def __init__(self, tree: Tree, found: list[Candidate]) -> None:
        super().__init__(tree.document, _TITLE, "imported")
        self.tree, self.candidates = tree, found
        self.obj: DocumentObject = None
        self.fit: Fit | None = None
        self.geometry = combo("Geometry", [candidate.whole.label for candidate in found])
        self.code = QtWidgets.QLineEdit(objectName="Designation", placeholderText="Such as F4CF-DA35-119-N60G")
        self.edition = combo("Edition", [])
        self.former, self.fixed = combo("TakesOver", []), combo("FixedMember", _MEMBERS)
        self.label = QtWidgets.QLineEdit(objectName="Label")
        self.found = plain_label(name="found")
        self.pick = QtWidgets.QPushButton("Use Selected Face", objectName="OutputFace")
        self.sides, self.riders = SideList(self.slot(self._try), self.slot), RiderList()
        self.material = combo("Material", [_NO_MATERIAL, *materials()])
        self.material.setToolTip("For the ticked parts that have neither a material nor a part mass")
        rows = {"Geometry": self.geometry, "Type code": self.code, "Edition": self.edition, "Replaces": self.former}
        for title, widget in (rows | {"Label": self.label, "Stands still": self.fixed}).items():
            self.layout.addRow(title, widget)
        for row in (self.pick, self.found, self.sides, self.riders):
            self.layout.addRow(row)
        self.layout.addRow("Their material", self.material)
        self.dimensions = Dimensions(self.slot, self._store_dimensions)
        self.more = folded("Dimensions", self.dimensions)
        self.layout.addRow(self.more)
        self.more.hide()
        self.geometry.currentIndexChanged.connect(self.slot(self._begin))
        self.code.editingFinished.connect(self.slot(self._follow_code))
        self.edition.currentIndexChanged.connect(self.slot(self._follow_code))
        self.former.currentIndexChanged.connect(self.slot(self._follow_former))
        self.fixed.currentIndexChanged.connect(self.slot(self._try))
        self.pick.clicked.connect(self.slot(self._pick_face))
        self.attempt(self._begin)

    @property
    def candidate(self) -> Candidate:
        return self.candidates[int(self.geometry.currentIndex())]

    @property
    def whole(self) -> Instance:
        return self.candidate.whole

    @property
    def taken_over(self) -> DocumentObject:
        return [*self.formers, None][self.former.currentIndex()]

    @property
    def _has_own_dimensions(self) -> bool:
        """A new gearbox, or geometry that has just been measured, gets its dimensions only with OK."""
        return bool(self.candidate.gearbox and self.fit and not self.fit.overrides)

    def _store_dimensions(self) -> None:
        if self._has_own_dimensions:
            self.dimensions.store()
            envelope_of(self.obj)

    def _begin(self) -> None:
        self._drop_trial()
        self.obj, self.face = self.candidate.gearbox, list[FaceKey]()
        self._stood_on = self.obj.FixedMember if self.obj else ""
        self.formers = [] if self.obj else replaceable(self.whole, self.tree)
        self._had_overrides = {obj: any(obj.DimensionOverrides) for obj in filter(None, (self.obj, *self.formers))}
        refill(self.former, [*(obj.Label for obj in self.formers), _NEW], "")
        self.layout.setRowVisible(self.former, bool(self.formers))
        self.geometry.setEnabled(len(self.candidates) > 1 and not self.obj)
        self.code.setText(self.candidate.code)
        self.fit = stored_fit(self.obj, self.whole) if self.obj else None
        if self.fit:
            self.sides.show_fit(self.whole, self.fit)
        self._follow_former()

    def _drop_trial(self) -> None:
        if self.obj is not None and all(self.obj is not at.gearbox for at in self.candidates):
            self.document.removeObject(self.obj.Name)
        self.obj = None

    def _follow_former(self) -> None:
        known = self.candidate.gearbox or self.taken_over
        self.label.setText(known.Label if known else default_label(self.whole.object))
        refill(self.fixed, _MEMBERS, known.FixedMember if known else _MEMBERS[0])
        if known and not self.candidate.has_ratio and known.Size.startswith(self.candidate.code.rstrip("-")):
            self.code.setText(known.Designation)
        is_known = known and self.code.text().startswith(known.Size)
        refill(self.edition, {"": _ANY_EDITION} | edition_titles(), known.Edition if is_known else "")
        if not self._follow_code():
            self._try()

    def _pick_face(self) -> None:
        if len(faces := selected_faces(self.whole)) != 1:
            raise InputError(f"Select one flat face of {quoted(self.whole.label)}: the output's.")
        self.face, self.fit = faces, None
        self._follow_code()

    def _follow_code(self) -> bool:
        """Return whether anything has changed. Another ratio leaves the sides as the user has set them."""
        before, self.fit = self.fit, None
        try:
            self.fit = self._fitted(before)
        except NoOutputFace:
            self.face = []
            self.pick.show()
            raise
        finally:
            for widget in (self.found, self.sides, self.riders):
                widget.setVisible(self.fit is not None)
            self.layout.setRowVisible(self.material, bool(self.fit and self.riders.riders))
        self.pick.setVisible(bool(self.face))
        self.code.setText("-".join(filter(None, (self.fit.gearbox.designation, self.fit.adapter))))
        if before and before.frame is self.fit.frame:
            return False
        self.sides.show_fit(self.whole, self.fit)
        self._try()
        return True

    def _fitted(self, before: Fit | None) -> Fit:
        self.pick.setVisible(bool(self.face))
        if not self.code.text().strip():
            raise InputError("Give the type code, with its ratio.")
        gearbox, adapter = find_part(self.code.text(), None, self.edition.currentData() or None)
        if before and (before.gearbox.frame.name, before.adapter) == (gearbox.frame.name, adapter):
            return replace(before, gearbox=gearbox)
        with waiting(_TITLE, self.document):
            return fit(self.whole, gearbox, adapter, *self.face)

    def _try(self) -> None:
        if self.fit is None:
            return
        self.obj = self._adopt(self.fit, self.obj)
        known = self.candidate.gearbox or self.taken_over
        is_replacing = self.fit.overrides and self._had_overrides.get(known)
        replaced = ["They replace the dimensions that you had given it."] if is_replacing else []
        self.found.setText(in_words(" ".join([*self.fit.remarks, *replaced, *self.fit.notes])))
        self.more.setVisible(self._has_own_dimensions)
        if self._has_own_dimensions:
            self.dimensions.refresh(self.obj)
        with waiting(_TITLE, self.document):
            self.riders.show_riders(
                propose(self.obj, self.taken_over, keeps_list=self._stood_on in ("", self.obj.FixedMember))
            )
        self.layout.setRowVisible(self.material, bool(self.riders.riders))

    def _adopt(self, found: Fit, obj: DocumentObject) -> DocumentObject:
        obj = adopt(self.whole, replace(found, sides=self.sides.sides), obj)
        obj.FixedMember = self.fixed.currentText()
        obj.recompute()
        return obj

    def apply(self) -> None:
        had_fit = self.fit is not None
        if self._follow_code() or not had_fit or self.fit is None:
            raise InputError("Look over the sides and the carried parts, then press OK again.")
        if "output" not in self.sides.sides.values():
            raise InputError("No face is on the output's side. Choose it in the list.")
        self._store_dimensions()
        if former := self.taken_over:
            require_detached(former)
            self._drop_trial()
        self.obj = self._adopt(self.fit, former or self.obj)
        self.obj.Label = self.label.text().strip() or self.obj.Label
        material = self.material.currentText()
        carry(self.obj, self.riders.riders, "" if material == _NO_MATERIAL else material)
