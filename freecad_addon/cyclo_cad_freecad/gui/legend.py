"""A legend of colours in a corner of the 3D view. It is part of the scene, so a saved picture has it too."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from pivy import coin
from PySide import QtCore, QtGui

from cyclo_cad_freecad.gui.overlay import in_corner

_WIDEST = 26  # a line of text, in its own heights


class Swatch(NamedTuple):
    colour: str
    text: str
    is_striped: bool = False


def legend_node(swatches: Sequence[Swatch], footnote: str) -> Any:
    picture = _picture(swatches, footnote).mirrored()  # OpenGL's rows go upwards
    image = coin.SoImage()
    image.image.setValue(coin.SbVec2s(picture.width(), picture.height()), 4, bytes(picture.constBits()))
    return in_corner(-0.98, -0.97, image)


def draw_swatch(painter: QtGui.QPainter, box: QtCore.QRect, colour: str, is_striped: bool) -> None:
    painter.fillRect(box, QtGui.QColor(colour))
    if is_striped:
        painter.fillRect(box, QtGui.QBrush(QtGui.QColor("black"), QtCore.Qt.BDiagPattern))
    painter.setPen(QtGui.QColor("black"))
    painter.drawRect(box)


def _picture(swatches: Sequence[Swatch], footnote: str) -> QtGui.QImage:
    texts: dict[tuple[str, bool], list[str]] = defaultdict(list)  # with very many axes, a colour comes again
    for swatch in swatches:
        texts[swatch.colour, swatch.is_striped].append(swatch.text)
    font = QtGui.QGuiApplication.font()
    metrics = QtGui.QFontMetrics(font)
    size, step = metrics.height(), metrics.height() + 5
    lines = ["; ".join(found) for found in texts.values()] + ([footnote] if footnote else [])
    lines = [metrics.elidedText(line, QtCore.Qt.ElideMiddle, _WIDEST * size) for line in lines]
    width = max(map(metrics.horizontalAdvance, lines), default=0) + size + 24
    picture = QtGui.QImage(width, len(lines) * step + 11, QtGui.QImage.Format_RGBA8888)
    picture.fill(QtGui.QColor("#f4f5f7"))
    painter = QtGui.QPainter(picture)
    painter.setFont(font)
    for row, (colour, is_striped) in enumerate(texts):
        draw_swatch(painter, QtCore.QRect(8, 8 + row * step, size, size - 1), colour, is_striped)
    for row, line in enumerate(lines):
        painter.drawText(size + 16, 8 + row * step + metrics.ascent(), line)
    painter.end()
    return picture
