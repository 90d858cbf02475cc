"""A legend of colours in a corner of the 3D view. It is part of the scene, so a saved picture has it too."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from pivy import coin
from PySide import QtCore, QtGui

from cyclo_cad_freecad.gui.overlay import in_corner
from cyclo_cad_freecad.gui.tables import breakable

_WIDEST = 22  # a line of text, in its own heights


class Swatch(NamedTuple):
    colour: str
    text: str
    is_striped: bool = False


def legend_node(swatches: Sequence[Swatch], footnote: str) -> Any:
    return in_corner(-0.98, -0.97, _image(_picture(swatches, [footnote] if footnote else [])))


def caption_node(heading: Swatch, lines: Sequence[str]) -> Any:
    image = _image(_picture([heading], lines))
    image.vertAlignment = coin.SoImage.TOP
    return in_corner(-0.98, 0.97, image)


def _image(picture: QtGui.QImage) -> Any:
    image, upwards = coin.SoImage(), picture.mirrored()  # as OpenGL's rows go
    image.image.setValue(coin.SbVec2s(picture.width(), picture.height()), 4, bytes(upwards.constBits()))
    return image


def draw_swatch(painter: QtGui.QPainter, box: QtCore.QRect, colour: str, is_striped: bool) -> None:
    painter.fillRect(box, QtGui.QColor(colour))
    if is_striped:
        painter.fillRect(box, QtGui.QBrush(QtGui.QColor("black"), QtCore.Qt.BDiagPattern))
    painter.setPen(QtGui.QColor("black"))
    painter.drawRect(box)


def _picture(swatches: Sequence[Swatch], notes: Sequence[str]) -> QtGui.QImage:
    texts: dict[tuple[str, bool], list[str]] = defaultdict(list)  # with very many axes, a colour comes again
    for swatch in swatches:
        texts[swatch.colour, swatch.is_striped].append(swatch.text)
    font = QtGui.QGuiApplication.font()
    metrics = QtGui.QFontMetrics(font)
    size, top, boxes = metrics.height(), 6, []
    lines = [breakable(line) for line in (*map("; ".join, texts.values()), *notes)]
    for line in lines:
        boxes.append(metrics.boundingRect(size + 16, top, _WIDEST * size, 0, QtCore.Qt.TextWordWrap, line))
        top += boxes[-1].height() + 3
    width = max((box.right() for box in boxes), default=0) + 10
    picture = QtGui.QImage(width, top + 4, QtGui.QImage.Format_RGBA8888)
    picture.fill(QtGui.QColor("#f4f5f7"))
    with QtGui.QPainter(picture) as painter:
        painter.setFont(font)
        for box, (colour, is_striped) in zip(boxes, texts, strict=False):
            draw_swatch(painter, QtCore.QRect(8, box.top(), size, size - 1), colour, is_striped)
        for box, line in zip(boxes, lines, strict=True):
            painter.drawText(box.adjusted(0, 0, 2, 0), QtCore.Qt.TextWordWrap, line)
    return picture
