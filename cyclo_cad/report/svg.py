"""The few shapes that plots and pictures are made of. They carry their own style, so they work in any page."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from cyclo_cad.report.markup import Content, Markup, tag

INK, GREY, FAINT = "#1c2430", "#5d6875", "#dde2e8"
BLUE, RED, GREEN, AMBER = "#17558f", "#b3261e", "#1d6b3a", "#a35a00"
FONT_SIZE = 11


def canvas(width: float, height: float, title: str, *shapes: Content) -> Markup:
    return tag(
        "svg",
        shapes,
        viewBox=f"0 0 {width} {height}",
        role="img",
        aria_label=title,
        font_size=FONT_SIZE,
        fill=INK,
        stroke_linejoin="round",
    )


def stroke(lines: Iterable[ArrayLike], colour: str = INK, width: float = 1, dashes: str | None = None) -> Markup:
    """Return polylines, each an array of (x, y)."""
    return tag("path", d=_path(lines), fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes)


def shape(outline: ArrayLike, fill: str, edge: str = INK) -> Markup:
    return tag("path", d=_path([outline]) + "Z", fill=fill, stroke=edge, stroke_width=0.8)


def text(words: str, x: float, y: float, anchor: str = "start", colour: str | None = None, **more: str) -> Markup:
    return tag("text", words, x=x, y=y, text_anchor=anchor, fill=colour, **more)


def arrow(points: ArrayLike, colour: str, width: float = 2) -> list[Markup]:
    """Return a line through the points with a head at the last one."""
    line = np.array(points, dtype=float)
    tip, heading = line[-1].copy(), line[-1] - line[-2]
    along = heading / (math.hypot(*heading) or 1) * (4 + 3 * width)
    across = np.array([-along[1], along[0]]) * 0.35
    line[-1] -= along / 2
    return [stroke([line], colour, width), shape([tip, tip - along + across, tip - along - across], colour, colour)]


def _path(lines: Iterable[ArrayLike]) -> str:
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(line).tolist()) for line in lines)
