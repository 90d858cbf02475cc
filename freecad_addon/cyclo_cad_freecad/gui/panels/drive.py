"""Gives a revolute joint its move, and seats the gearbox that is chosen for it. Cancel takes everything back."""

from __future__ import annotations

import FreeCAD
from PySide import QtCore, QtWidgets

from cyclo_cad import units
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.sizing.result import SizedAxis
from cyclo_cad.mechanics.profiles import Move
from cyclo_cad.selection import most_used
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.editing.driving import Driving, Proposal, Seated, Task, weakest_of
from cyclo_cad_freecad.editing.hinge_site import HingeSite
from cyclo_cad_freecad.editing.resizing import as_built
from cyclo_cad_freecad.editing.trying import start_over
from cyclo_cad_freecad.gui.arrows import positive_way
from cyclo_cad_freecad.gui.fields import figure_in, figure_text, line_edit
from cyclo_cad_freecad.gui.overlay import Overlay
from cyclo_cad_freecad.gui.panel import COLOURS, Panel, combo, plain_label
from cyclo_cad_freecad.gui.panels.joint import selected_joint
from cyclo_cad_freecad.gui.panels.pages import Pages, side_by_side
from cyclo_cad_freecad.gui.panels.sized import Findings, doubt_text, is_settled, is_weighed, margin_text, motor_text
from cyclo_cad_freecad.gui.panels.table import Table
from cyclo_cad_freecad.gui.panels.wishes import WishRows
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.objects.motion import MoveRow
from cyclo_cad_freecad.reading.weights import materials

_TITLE = "Drive this joint"
_MOVE, _OPTIONS, _PROPOSALS = "Move", "Options", "Sizes"
_NO_MATERIAL = "No material for them"
_NO_DWELL = (
    "Give the dwell, the pause after each move, such as 1 s. With 0 s, every series but ECY needs the maker's word."
)
_arrow = Overlay("CycloDrivenWay", lasting=True)


def drive_joint() -> None:
    document = FreeCAD.ActiveDocument
    selected = selected_joint(document)
    if (joint := selected.Joint if selected and kind_of(selected) else selected) is None:
        raise InputError("Select the revolute joint that is to get a gearbox. It is in the assembly's Joints folder.")
    with waiting(_TITLE, document):
        with live.paused():
            live.recompute_fully(document)
        site = HingeSite(document, joint)
    DrivePanel(site).show()


class DrivePanel(Panel):
    def __init__(self, site: HingeSite) -> None:
        super().__init__(site.document, _TITLE, "drive")
        self.site = site
        self.driving: Driving | None = None
        self.proposals: list[Proposal] = []
        self.seated: Seated | None = None  # and verified
        self.pages = Pages()
        move, options = self.pages.add(_MOVE), self.pages.add(_OPTIONS)
        self._add_move_rows(move)
        self.rows = WishRows(move, options, "Not chosen yet", self.slot)
        self._add_seat_rows(options)
        self._add_proposal_rows(self.pages.add(_PROPOSALS))
        self.pages.offer(_PROPOSALS, False)
        self.propose = QtWidgets.QPushButton("Propose", objectName="Propose")
        self.propose.clicked.connect(self.slot(self._propose))
        self.pages.bar.currentChanged.connect(self._follow_page)
        self.layout.addRow(self.pages)
        self.layout.addRow(self.propose)
        _arrow.show(self.document, positive_way([site.shown.frames[0]], False, f"+ {site.labels[1]}"))

    def _follow_page(self, *_: object) -> None:
        self.propose.setVisible(self.pages.current in (_MOVE, _OPTIONS))

    def _add_proposal_rows(self, form: QtWidgets.QFormLayout) -> None:
        self.findings = Findings(self.pages)
        self.unweighed = plain_label(name="unweighed")
        self.unweighed.setStyleSheet(f"color: {COLOURS['inconclusive']}; font-weight: bold")
        self.material = combo("Material", [_NO_MATERIAL, *materials()])
        self.material.currentIndexChanged.connect(self.slot(self._propose_again))
        self.table = Table("proposals", ["Gearbox", "Ø mm", "kg", "Margin", "Motor"], stretching=4)
        self.table.itemSelectionChanged.connect(self.slot(self._seat))
        self.about = plain_label(name="about")
        self.cuts = QtWidgets.QCheckBox("Cut pilots and holes into the two parts", objectName="Cuts")
        self.cuts.setToolTip("As Mating Features does. The parts must be PartDesign bodies")
        self.cuts.toggled.connect(self.slot(self._seat))
        for widget in (self.unweighed, self.material, self.table, self.cuts, self.findings.outcome, self.about):
            form.addRow(widget)
        self.unweighed.hide()
        self.material.hide()

    def _add_move_rows(self, form: QtWidgets.QFormLayout) -> None:
        site = self.site
        first, second = map(quoted, site.labels)
        drawn = figure_text(round(site.drawn_deg, 2), units.ANGLE)
        text = f"{site.label} turns {second} against {first}, positive as the arrow shows. As drawn it is at {drawn}."
        form.addRow(plain_label(text, "AboutJoint"))
        self.angle, self.time = line_edit("Angle", "90 deg", "From where it is drawn"), line_edit("Time", "2 s")
        self.dwell = line_edit("Dwell", "1 s", "The pause after each move")
        self.back = QtWidgets.QCheckBox("And back", objectName="Back", checked=True)
        form.addRow("Move by", side_by_side(self.angle, "in", self.time))
        form.addRow("Dwell", side_by_side(self.dwell, self.back))
        if site.has_moves:
            for widget in (self.angle, self.time, self.dwell, self.back):
                widget.setEnabled(False)
            form.addRow(plain_label("It keeps the moves that it has under Motion."))
        limits = [figure_text(end, units.ANGLE) for end in site.limits_deg or ()] or ["as it moves"] * 2
        tooltip = "The poses that are checked at rest, counted as the joint's limits are"
        self.ends = [line_edit(name, end, tooltip) for name, end in zip(("RangeFrom", "RangeTo"), limits, strict=True)]
        form.addRow("Range", side_by_side(self.ends[0], "to", self.ends[1]))

    def _add_seat_rows(self, form: QtWidgets.QFormLayout) -> None:
        site = self.site
        self.holder = combo("Holder", [site.labels[site.base], site.labels[1 - site.base]])
        self.flipped = QtWidgets.QCheckBox("Turn over", objectName="Flipped")
        self.makes_room = QtWidgets.QCheckBox("Move the parts apart as it needs", objectName="MakesRoom")
        self.makes_room.setChecked(not site.is_bridged)
        self.makes_room.setEnabled(not site.is_bridged)
        form.addRow("Housing on", self.holder)
        for box in (self.flipped, self.makes_room):
            form.addRow(box)
        for signal in (self.holder.currentIndexChanged, self.flipped.toggled, self.makes_room.toggled):
            signal.connect(self.slot(self._propose_again))

    def task(self) -> Task:
        low, high = (figure_in(edit, units.ANGLE, "Range") for edit in self.ends)
        if (low is None) != (high is None):
            raise InputError("Range: give both ends, or neither")
        return Task(
            () if self.site.has_moves else self._moves(),
            None if low is None or high is None else (low, high),
            self.rows.wishes(),
            housing_turns=self.holder.currentIndex() == 1,
            flipped=self.flipped.isChecked(),
            makes_room=self.makes_room.isChecked(),
            material=self.material.currentText() if self.material.currentIndex() else "",
        )

    def _moves(self) -> tuple[MoveRow, ...]:
        angle, time = figure_in(self.angle, units.ANGLE, "Move by"), figure_in(self.time, units.TIME, "Time")
        if not (angle and time):
            raise InputError("Give the move's angle and its time, such as 90 deg in 2 s.")
        if (dwell := figure_in(self.dwell, units.TIME, "Dwell")) is None:
            raise InputError(_NO_DWELL)
        try:
            Move(angle, time, dwell)
        except InputError as error:
            raise InputError(f"In the move, {error}.") from None
        there, back = MoveRow("Move", angle, time, dwell), MoveRow("Back", -angle, time, dwell)
        return (there, back) if self.back.isChecked() else (there,)

    def _propose_again(self) -> None:
        if self.driving:
            self._propose()

    def _propose(self) -> None:
        self.driving, self.proposals = Driving(self.site, self.task()), []
        self._forget()
        self.table.fill([])
        try:
            with waiting(_TITLE, self.document):
                self.proposals = self.driving.proposals()
        finally:
            if self.is_open and not self.proposals:
                self.pages.turn_to(_MOVE)
                self.pages.offer(_PROPOSALS, False)
                start_over(self.document)  # no gearbox that was only tried stays in view
        items = self.table.fill([_row(proposal.own) for proposal in self.proposals])
        self.pages.offer(_PROPOSALS, True)
        self.pages.turn_to(_PROPOSALS)
        with QtCore.QSignalBlocker(self.table):
            self.table.setCurrentItem(items[0])
        self.table.viewport().update()
        self._seat()

    def _forget(self) -> None:
        self.seated = None
        self.about.clear()
        self.findings.clear()

    def _seat(self) -> None:
        if self.driving is None or (index := self.table.chosen) is None:
            return
        self._forget()
        choice, sizing, _ = self.proposals[index]
        with waiting(_TITLE, self.document):
            self.seated = seated = self.driving.seat(choice, self.cuts.isChecked())
        sizing = as_built(sizing, seated.evaluation, self.driving.task.wishes)
        for column, text in enumerate(_row(own := weakest_of(sizing))):  # the cuts change the parts' masses
            self.table.topLevelItem(index).setText(column, text)
        self.table.fit()
        self.findings.show(sizing, seated.remarks)
        lacking = few(map(quoted, seated.unweighed))
        advice = "so these may be far too small. Choose a material, or use Part Mass afterwards:"
        self.unweighed.setText(f"No mass is known for {lacking}, {advice}" if lacking else "")
        self.unweighed.setVisible(bool(lacking))
        self.material.setVisible(bool(lacking or self.material.currentIndex()))
        governs = f"{most_used(own.axis.result)[1].title} governs." if is_settled(own) else ""
        motor = f"Motor: {motor_text(own)}." if motor_text(own) else ""
        self.about.setText(" ".join(filter(None, (governs, "" if lacking else doubt_text(own), motor))))

    def closed(self) -> None:
        _arrow.hide()

    def apply(self) -> None:
        task = self.task()
        if self.seated is None or self.driving is None:
            self.pages.turn_to(_MOVE)
            raise InputError("Press Propose, and choose a gearbox.")
        if task != self.driving.task:
            self.pages.turn_to(_MOVE)
            raise InputError("The entries have changed since these proposals. Press Propose again.")
        show_results(self.seated.axes[0].drive.name)


def _row(one: SizedAxis) -> list[str]:
    sizes = [f"{size:g}" if size else "-" for size in map(one.figure, ("outer_diameter_mm", "mass_kg"))]
    motor = one.axis.result.motor
    status = "-"
    if motor:
        status = motor.status if is_weighed(one) else "inconclusive"
        status += ", no adapter" if "no adapter" in motor_text(one) else ""
    return [one.axis.drive.gearbox.designation, *sizes, margin_text(one), status]
