"""A sheet as SVG, at its size on paper."""

import math
from collections.abc import Iterable
from html import escape

from cyclo_cad.drawing import shapes
from cyclo_cad.drawing.shapes import (
    PENS,
    SHEET_HEIGHT,
    SHEET_WIDTH,
    Arc,
    Dimension,
    Hatch,
    Polyline,
    Shape,
    Sheet,
    Text,
)
from cyclo_cad.models.outlines import Point


def svg_bytes(sheet: Sheet) -> bytes:
    size = f'width="{SHEET_WIDTH}mm" height="{SHEET_HEIGHT}mm" viewBox="0 0 {SHEET_WIDTH} {SHEET_HEIGHT}"'
    angles = sorted({shape.angle for shape in sheet.shapes if isinstance(shape, Hatch)})
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Arial, Helvetica, Liberation Sans, sans-serif">',
        f"<title>{escape(sheet.title)}</title>",
        f"<defs>{''.join(map(_pattern, angles))}</defs>",
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    for layer, pen in PENS.items():
        dashes = f' stroke-dasharray="{" ".join(map(str, shapes.CENTRE_DASHES))}"' if layer == "CENTRE" else ""
        stroke = f'stroke="{pen.colour}" stroke-width="{pen.width}" stroke-linecap="round" stroke-linejoin="round"'
        lines.append(f'<g id="{layer.lower()}" fill="none" {stroke}{dashes}>')
        lines += [*(_element(shape) for shape in sheet.shapes if shape.layer == layer), "</g>"]
    return "\n".join([*lines, "</svg>\n"]).encode()


def _pattern(angle: int) -> str:
    step, pen = shapes.HATCH_SPACING, PENS["HATCH"]
    return (
        f'<pattern id="hatch{angle}" width="{step}" height="{step}" patternUnits="userSpaceOnUse" '
        f'patternTransform="rotate({-angle})"><path d="M0 {step / 2}H{step}" stroke="{pen.colour}" '
        f'stroke-width="{pen.width}"/></pattern>'
    )


def _element(shape: Shape) -> str:
    if isinstance(shape, Polyline):
        return f'<path d="{_path(shape.points)}{"Z" if shape.closed else ""}"/>'
    if isinstance(shape, Arc):
        return _arc(shape)
    if isinstance(shape, Text):
        return _text(shape)
    if isinstance(shape, Dimension):
        return f'<g class="dimension">{"".join(map(_element, (*shape.marks, shape.label)))}</g>'
    if isinstance(shape, Hatch):
        outline = "".join(f"{_path(loop)}Z" for loop in shape.loops)
        return f'<path d="{outline}" fill="url(#hatch{shape.angle})" fill-rule="evenodd" stroke="none"/>'
    return f'<path d="{_path(shape.points)}Z" fill="{PENS[shape.layer].colour}" stroke="none"/>'


def _path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.2f} {SHEET_HEIGHT - y:.2f}" for x, y in points)


def _arc(arc: Arc) -> str:
    (x, y), radius = arc.centre, arc.radius
    if arc.sweep >= 360:
        return f'<circle cx="{x:.2f}" cy="{SHEET_HEIGHT - y:.2f}" r="{radius:.2f}"/>'
    # In two halves: the ends of a nearly full arc, once rounded, would not fix its centre.
    turns = (math.radians(arc.start + share * arc.sweep) for share in (0, 0.5, 1))
    points = (f"{x + radius * math.cos(turn):.3f} {SHEET_HEIGHT - y - radius * math.sin(turn):.3f}" for turn in turns)
    return f'<path d="M{f"A{radius:.3f} {radius:.3f} 0 0 0 ".join(points)}"/>'


def _text(text: Text) -> str:
    x, y = text.at[0], SHEET_HEIGHT - text.at[1]
    place = f'transform="translate({x:.2f} {y:.2f})rotate(-90)"' if text.upright else f'x="{x:.2f}" y="{y:.2f}"'
    return (
        f'<text {place} font-size="{text.height / shapes.CAPITAL_HEIGHT:.2f}" text-anchor="{text.align}" '
        f'fill="{PENS[text.layer].colour}" stroke="none">{escape(text.text)}</text>'
    )
