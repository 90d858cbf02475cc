"""Gives the picked face of a body its mating features, and brings such parts up to date."""

from __future__ import annotations

import FreeCAD
from FreeCAD import Vector
from PySide import QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.mating import SIDES, Mating, figure_text, sides_of
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree, shown_by
from cyclo_cad_freecad.document.stored import Document, kind_of
from cyclo_cad_freecad.editing.mating import Match, Site, matings_in
from cyclo_cad_freecad.gui import fields
from cyclo_cad_freecad.gui.command import transaction
from cyclo_cad_freecad.gui.dialogs import tell
from cyclo_cad_freecad.gui.key_names import in_words
from cyclo_cad_freecad.gui.panel import Panel, combo, plain_label, refill
from cyclo_cad_freecad.gui.panels.pages import side_by_side
from cyclo_cad_freecad.gui.selection import picked
from cyclo_cad_freecad.objects.fittings import fittings_of, unit_of
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.mating import HOLES, is_current, update
from cyclo_cad_freecad.objects.shape import side_of
from cyclo_cad_freecad.reading.scene import read_scene

_HOLES = dict(zip(("Tapped", "Through, with nuts"), HOLES, strict=True))


def add_mating_features() -> None:
    document = FreeCAD.ActiveDocument
    live.load_fully(document)
    picks = picked(document)
    on_gearbox = [pick for pick in picks if kind_of(shown_by(pick)) == "Gearbox"]
    if len(faces := [pick for pick in picks if pick not in on_gearbox]) != 1:
        raise InputError("Select one flat face of a PartDesign body, or a round edge on one. The gearbox may be added.")
    MatingPanel(Site(faces[0]), next(iter(on_gearbox), None)).show()


def update_mating_parts() -> None:
    document = FreeCAD.ActiveDocument
    live.load_fully(document)
    if not (matings := matings_in(document)):
        raise InputError("No gearbox here has a mating part yet. Select a face, and use Mating Features.")
    with transaction(document, "Update mating parts"):
        stale = [obj for obj in matings if not is_current(obj)]
        for obj in matings:
            update(obj)
    if shared := [obj for obj in matings if not is_current(obj)]:
        tell(f"{quoted(shared[0].Body.Label)} mates with gearboxes of different sizes. Give each a part of its own.")
    files = dict.fromkeys(obj.Body.Document.Label for obj in stale)
    FreeCAD.Console.PrintMessage(f"Save {', '.join(files)}.\n" if files else "All mating parts were up to date.\n")


class MatingPanel(Panel):
    def __init__(self, site: Site, picked_gearbox: Reference | None = None) -> None:
        self.site, self.offered = site, _gearboxes(site)
        super().__init__(site.tree.document, f"Mating features on {site.body.Label}", "mating")
        self.gearbox, self.side = combo("Gearbox", list(self.offered)), combo("Side", [])
        self.holes = combo("Holes", list(_HOLES))
        self.centre = {axis: QtWidgets.QLineEdit(objectName=f"Centre.{axis}") for axis in "xyz"}
        self.seat = QtWidgets.QCheckBox(objectName="Seat", checked=True)
        self.obstacle, self.about = plain_label(name="obstacle"), plain_label(name="about")
        self.layout.addRow("Gearbox", self.gearbox)
        self.layout.addRow("Its side", self.side)
        self.layout.addRow("Holes", self.holes)
        for edit in self.centre.values():
            edit.setToolTip("In the body's own axes. The point is laid onto the picked face")
        self.layout.addRow("Centre", side_by_side(*(entry for pair in self.centre.items() for entry in pair)))
        self.layout.addRow(self.seat)
        self.layout.addRow(self.obstacle)
        self.layout.addRow(self.about)
        self._suggest(picked_gearbox)
        self.gearbox.currentIndexChanged.connect(self.slot(self._refresh))
        self.side.currentIndexChanged.connect(self.slot(self._refresh))
        self.attempt(self._refresh)

    def _suggest(self, picked_gearbox: Reference | None) -> None:
        """Offer the side that was picked, or else the free one that is nearest to the face."""
        wanted = self.site.tree.pick(picked_gearbox) if picked_gearbox else None
        picked_side = wanted and not wanted.instance.imported and side_of(wanted.instance.source, wanted.element)
        ranked = []
        for label, (tree, gearbox) in self.offered.items():
            taken = {obj.Side.lower() for obj in fittings_of(unit_of(gearbox.reference), "Mating")}
            for side in sides_of(gearbox_of(gearbox.source), envelope_of(gearbox.source, "mounting")):
                match = Match(self.site, tree, gearbox, side)
                gap_mm, would_turn = match.gap_mm, match.bolting.holds_part_still and side != "housing"
                is_other = bool(wanted and wanted.instance is not gearbox)
                is_other_side = bool(picked_side and picked_side.replace("input", "motor") != side)
                nearness = (gap_mm is None or gap_mm > 50, gap_mm if gap_mm is not None and gap_mm <= 50 else 0)
                ranked.append(
                    ((is_other, side in taken, is_other_side, would_turn, nearness, SIDES.index(side)), label, side)
                )
        _, label, side = min(ranked, key=lambda entry: entry[0], default=((), self.gearbox.currentText(), SIDES[0]))
        self.gearbox.setCurrentText(label)
        refill(self.side, [name.capitalize() for name in SIDES], side.capitalize())

    def _match(self) -> Match:
        return Match(self.site, *self.offered[self.gearbox.currentText()], SIDES[self.side.currentIndex()])

    def _refresh(self) -> None:
        self.about.clear()
        match = self._match()
        for edit, value in zip(self.centre.values(), match.centre, strict=True):
            edit.setText(fields.figure_text(round(value, 6), units.LENGTH))
        self.holes.setEnabled(match.side == "housing")
        refill(self.holes, list(_HOLES) if match.side == "housing" else ["Through"], self.holes.currentText())
        bolting = match.bolting
        self.seat.setText(f"Move them together{', and joint them' if bolting.assembly else ''}")
        self.obstacle.setText(bolting.obstacle)
        self.obstacle.setVisible(bool(bolting.obstacle))
        self.seat.setEnabled(not bolting.obstacle)
        self.seat.setChecked(not bolting.obstacle)
        self.about.setText(in_words(_about(match.mating)))

    def apply(self) -> None:
        entries = self.centre.items()
        centre = Vector(*(fields.parse_figure(edit.text(), units.LENGTH, f"Centre {axis}") for axis, edit in entries))
        match = self._match()
        try:
            match.make(centre, _HOLES.get(self.holes.currentText(), HOLES[1]), self.seat.isChecked())
        except InputError:
            FreeCAD.closeActiveTransaction(True)  # the panel stays, and OK may be pressed again
            FreeCAD.setActiveTransaction(self.form.windowTitle(), True)
            raise
        if (holder := match.gearbox.root.Document) is not self.document:
            holder.recompute()


def _gearboxes(site: Site) -> dict[str, tuple[Tree, Instance]]:
    """Return those of the picked document by their labels, or if it has none, those of the other open ones."""
    own = site.tree.document
    others = [at for at in FreeCAD.listDocuments().values() if not at.Partial and live.concerns_us(at)]
    found: dict[str, tuple[Tree, Instance]] = {}
    for document in [own] if live.concerns_us(own) else others:
        tree = site.tree if document is own else Tree(document)
        found |= {_name(at, own): (tree, at) for at in _in(tree)}
    if not found:
        raise InputError("There is no gearbox in any open document. Insert one first.")
    return found


def _in(tree: Tree) -> list[Instance]:
    keys = {instance.key for instance in read_scene(tree.document).gearboxes}
    return [instance for instance in tree.instances if instance.key in keys]


def _name(gearbox: Instance, own: Document) -> str:
    document = gearbox.root.Document
    return gearbox.label if document is own else f"{gearbox.label} in {document.Label}"


def _about(mating: Mating) -> str:
    pilot = mating.pilot
    lines = [f"{pilot.kind.capitalize()} Ø{pilot.diameter.value:g} {pilot.fit.value}"] if pilot else []
    lines += [f"{ring.bolts} holes for {ring.thread} on Ø{ring.circle.value:g}" for ring in mating.rings if ring.circle]
    parts = {
        "Left out": mating.left_out,
        "Confirm before machining": mating.unconfirmed_lines,
        "The catalogue asks": [f"{label}: {figure_text(figure)}" for label, figure in mating.tolerances],
    }
    for title, entries in parts.items():
        if entries:
            lines += [f"{title}:", *(f"• {entry}" for entry in entries)]
    return "\n".join(lines)
