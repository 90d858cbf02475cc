"""A check's utilisation as a bar that is full at the limit, and a verdict as a plate of its colour."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from PySide import QtCore, QtGui

from cyclo_cad.checks.display import is_near_limit
from cyclo_cad.checks.result import Check
from cyclo_cad.units import percent
from cyclo_cad_freecad.gui.panel import COLOURS

WIDEST = "100.0 % near limit "

Kind = Literal["pass", "near limit", "fail", "undecided", "plate"]


class _Look(NamedTuple):
    fill: str
    outline: QtCore.Qt.PenStyle
    is_bold: bool


_TRACK = "#eceef1"
_LOOKS: dict[Kind, _Look] = {
    "pass": _Look("#93d197", QtCore.Qt.NoPen, False),
    "near limit": _Look("#d4e64a", QtCore.Qt.SolidLine, True),
    "fail": _Look(COLOURS["fail"], QtCore.Qt.NoPen, True),
    "undecided": _Look("#ffcf8a", QtCore.Qt.DashLine, False),
    "plate": _Look("", QtCore.Qt.NoPen, True),
}


@dataclass(frozen=True)
class Bar:
    kind: Kind
    share: float = 1.0
    colour: str = ""  # of a plate

    def paint(self, painter: QtGui.QPainter, box: QtCore.QRect, words: str, is_current: bool) -> None:
        look, is_solid = _LOOKS[self.kind], self.kind in ("fail", "plate")
        faded = COLOURS["out of date"] if is_solid else "#c4c8cf"
        painter.save()
        painter.fillRect(box, QtGui.QColor(_TRACK))
        filled = QtCore.QRect(box.left(), box.top(), round(self.share * box.width()), box.height())
        painter.fillRect(filled, QtGui.QColor((self.colour or look.fill) if is_current else faded))
        painter.setPen(QtGui.QPen(QtGui.QColor("black"), 1 + look.is_bold, look.outline))
        painter.drawRect(box.adjusted(look.is_bold, look.is_bold, -1, -1))
        font = painter.font()
        font.setBold(look.is_bold)
        painter.setFont(font)
        painter.setPen(QtGui.QColor("white" if is_solid else "black"))
        painter.drawText(box, QtCore.Qt.AlignCenter, words)
        painter.restore()


def bar_of(check: Check) -> tuple[str, Bar]:
    """Return its words too."""
    used, status = percent(check.utilisation), check.status.replace("_", " ")
    share = 0.0 if used == "-" else min(check.utilisation or 0.0, 1.0)
    if is_near_limit(check):
        return f"{used} near limit", Bar("near limit", share)
    if check.status == "pass":
        return status if used == "-" else used, Bar("pass", share)
    if check.status == "fail":
        return status if used == "-" else used, Bar("fail")
    return status, Bar("undecided", share)


def plate_of(verdict: str) -> Bar:
    return Bar("plate", colour=COLOURS[verdict])
