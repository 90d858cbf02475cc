"""A small line plot as inline SVG. A long line is reduced to each pixel's extremes, so its peaks stay."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.report import svg
from cyclo_cad.report.markup import Content, Markup, tag

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 16, 24, 34
_LETTER_WIDTH = 0.53 * svg.FONT_SIZE


class Line(NamedTuple):
    xs: ArrayLike  # rising
    ys: ArrayLike
    label: str = ""


class Level(NamedTuple):
    """A dashed horizontal line. Levels with one label share a colour and an entry in the legend."""

    y: float
    label: str


class Point(NamedTuple):
    x: float
    y: float
    label: str


class _Axis(NamedTuple):
    low: float
    high: float
    step: float
    start_px: float
    end_px: float

    @property
    def ticks(self) -> list[float]:
        return [
            count * self.step for count in range(round(self.low / self.step), int(self.high / self.step + 1e-6) + 1)
        ]

    def at(self, values: ArrayLike) -> Array:
        return self.start_px + (np.asarray(values) - self.low) / (self.high - self.low) * (self.end_px - self.start_px)


def plot_svg(
    lines: Sequence[Line],
    x_label: str,
    y_label: str,
    levels: Sequence[Level] = (),
    points: Sequence[Point] = (),
    title: str = "",
    size: tuple[int, int] = (680, 190),
) -> Markup:
    """Return the plot. Both axes include zero; what is not finite is left out."""
    width, height = size
    curves = [reduced(line.xs, line.ys, width) for line in lines]
    levels = [level for level in levels if math.isfinite(level.y)]
    points = [point for point in points if math.isfinite(point.x + point.y)]
    all_xs = np.concatenate([*(xs for xs, _ in curves), [1.03 * point.x for point in points]])
    all_ys = np.concatenate([*(ys for _, ys in curves), [mark.y for mark in levels], [mark.y for mark in points]])
    x, y = axes_for(all_xs, all_ys, size)
    shapes: list[Content] = [grid(x, y, x_label, y_label)]
    entries: list[tuple[str, str, str | None]] = []
    for line, (xs, ys), colour in zip(lines, curves, cycle((svg.BLUE, svg.GREEN, svg.GREY))):
        shapes.append(svg.stroke([np.column_stack([x.at(xs), y.at(ys)])] if len(xs) else [], colour, 1.5))
        entries += [(line.label, colour, None)] if line.label else []
    styles = cycle(((svg.RED, "7 3"), (svg.AMBER, "2 2"), (svg.GREY, "8 2 2 2")))
    for label, (colour, dashes) in zip(dict.fromkeys(level.label for level in levels), styles, strict=False):
        heights = y.at([level.y for level in levels if level.label == label])
        shapes.append(svg.stroke([[(x.start_px, at), (x.end_px, at)] for at in heights], colour, 1.2, dashes))
        entries.append((label, colour, dashes))
    shapes += [_marker(point, x, y) for point in points]
    return svg.canvas(width, height, title or f"{y_label} against {x_label}", shapes, legend(entries))


def axes_for(xs: Array, ys: Array, size: tuple[int, int]) -> tuple[_Axis, _Axis]:
    width, height = size
    return _axis(xs, _LEFT, width - _RIGHT, 8), _axis(1.06 * ys, height - _BOTTOM, _TOP, 5)


def reduced(xs: ArrayLike, ys: ArrayLike, columns: int) -> tuple[Array, Array]:
    """Return the line with at most four points in each column: its first, lowest, highest and last."""
    x, y = np.asarray(xs, dtype=float), np.asarray(ys, dtype=float)
    if not (finite := np.isfinite(x) & np.isfinite(y)).all():
        x, y = x[finite], y[finite]
    if len(x) <= 4 * columns:
        return x, y
    firsts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], columns, endpoint=False)))
    kept = set()
    for first, end in zip(firsts, [*firsts[1:], len(x)], strict=True):
        kept |= {first, first + y[first:end].argmin(), first + y[first:end].argmax(), end - 1}
    return x[sorted(kept)], y[sorted(kept)]


def _axis(values: Array, start_px: float, end_px: float, most_steps: int) -> _Axis:
    low, high = float(values.min(initial=0)), float(values.max(initial=0))
    if high - low < 1e-12:
        low, high = 0, 1
    power = 10 ** math.floor(math.log10((high - low) / most_steps))
    step = next(size * power for size in (1, 2, 5, 10, 20) if size * power * most_steps >= high - low)
    # A little noise below zero is not worth a whole step.
    return _Axis(low, math.ceil(high / step - 1e-9) * step or high, step, start_px, end_px)


def grid(x: _Axis, y: _Axis, x_label: str, y_label: str) -> list[Content]:
    across = [(tick, float(x.at(tick))) for tick in x.ticks if tick >= x.low]
    up = [(tick, float(y.at(tick))) for tick in y.ticks if tick >= y.low]
    zero = float(y.at(0))
    return [
        svg.stroke([[(at, y.start_px), (at, y.end_px)] for _, at in across], svg.FAINT, 0.7),
        svg.stroke([[(x.start_px, at), (x.end_px, at)] for _, at in up], svg.FAINT, 0.7),
        svg.stroke([[(x.start_px, zero), (x.end_px, zero)], [(_LEFT, y.start_px), (_LEFT, y.end_px)]], svg.GREY),
        [svg.text(f"{tick:g}", at, y.start_px + 14, "middle", svg.GREY) for tick, at in across],
        [svg.text(f"{tick:g}", _LEFT - 5, at + 4, "end", svg.GREY) for tick, at in up],
        svg.text(x_label, (x.start_px + x.end_px) / 2, y.start_px + 29, "middle"),
        svg.text(y_label, -(y.start_px + y.end_px) / 2, 11, "middle", transform="rotate(-90)"),
    ]


def _marker(point: Point, x: _Axis, y: _Axis) -> list[Content]:
    across, up = float(x.at(point.x)), float(y.at(point.y))
    anchor, shift = ("end", -8) if across > (x.start_px + x.end_px) / 2 else ("start", 8)
    return [
        svg.stroke([[(x.start_px, up), (across, up), (across, y.start_px)]], svg.INK, 0.7, "2 3"),
        tag("circle", cx=across, cy=up, r=4, stroke="white"),
        svg.text(point.label, across + shift, up + (15 if up + 20 < y.start_px else -7), anchor, font_weight="bold"),
    ]


def legend(entries: Sequence[tuple[str, str, str | None]]) -> list[Content]:
    shapes: list[Content] = []
    left = float(_LEFT)
    for label, colour, dashes in entries:
        shapes += [svg.stroke([[(left, 10), (left + 20, 10)]], colour, 1.5, dashes), svg.text(label, left + 25, 14)]
        left += 42 + _LETTER_WIDTH * len(label)
    return shapes
