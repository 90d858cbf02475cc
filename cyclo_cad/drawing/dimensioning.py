"""Dimension lines, and a place for each label that nothing else crosses."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from cyclo_cad.drawing.shapes import ARROW_LENGTH, Arrowhead, Box, Dimension, Layer, Mark, Text, line, text_width
from cyclo_cad.models.outlines import Point
from cyclo_cad.provenance import Value

RING_LABEL_HEIGHT = 11.0

_MARKS = {"derived": "der.", "estimated": "est."}
_LIFT = 1.1  # of a label's baseline above its line
_CLEARANCE = 0.25


class Caption(NamedTuple):
    layer: Layer
    pattern: str  # with <> for the size

    def text(self, size: float) -> str:
        return self.pattern.replace("<>", f"{round(size, 3):g}")


class Linear(NamedTuple):
    """A dimension between two points on the paper, whose line runs at `level`: a y if horizontal, else an x."""

    kind: Literal["horizontal", "vertical"]
    ends: tuple[Point, Point]
    level: float
    caption: Caption
    size: float

    def point(self, along: float, across: float) -> Point:
        return (along, across) if self.kind == "horizontal" else (across, along)

    @property
    def stretch(self) -> list[float]:
        return sorted(self.point(*end)[0] for end in self.ends)

    @property
    def is_tight(self) -> bool:
        """There is no room for the arrows between the extension lines."""
        return self.stretch[1] - self.stretch[0] < 2.6 * ARROW_LENGTH

    def extension_lines(self) -> Iterator[tuple[Point, Point]]:
        for along, across in (self.point(*end) for end in self.ends):
            outward = math.copysign(1, self.level - across)
            yield self.point(along, across + 0.6 * outward), self.point(along, self.level + 0.8 * outward)


def caption(value: Value[float], sign: str = "", fit: str = "") -> Caption:
    """An unconfirmed size gets its own layer and colour, and brackets and a mark for a black-and-white print."""
    size = f"{sign}<>" if value.confirmed else f"({sign}<> {_MARKS[value.provenance]})"
    is_sure = value.confirmed and not fit.startswith("(")
    return Caption("DIMENSIONS" if is_sure else "UNCONFIRMED", f"{size} {fit}".strip())


def fit_caption(fit: Value[str]) -> str:
    return fit.value if fit.confirmed else f"({fit.value} {_MARKS[fit.provenance]})"


def linear_dimensions(wanted: Sequence[Linear], taken: Sequence[Box]) -> list[Dimension]:
    """Draw each dimension, with its label as near its middle as is free of lines, labels and the `taken` boxes."""
    obstacles = [*taken, *(_box(*ends) for linear in wanted for ends in linear.extension_lines())]
    dimensions = []
    for linear in wanted:
        label = next(label for label in _label_places(linear) if _is_free(label.box, obstacles))
        obstacles.append(label.box)
        dimensions.append(_linear_dimension(linear, label))
    return dimensions


def ring_dimension(
    centre: Point, radius: float, slot: int, view_radius: float, label: Caption, size: float
) -> Dimension:
    """Dimension a bolt circle. Even slots lie above the view and odd ones below, each beyond the one before."""
    tier, upward = slot // 2, -1 if slot % 2 else 1
    rise = view_radius + 7 + tier * RING_LABEL_HEIGHT + (0 if upward > 0 else 6)
    text = label.text(size)
    run = max(0.3 * rise, 14) + 7 * tier
    along = (run / math.hypot(run, rise), upward * rise / math.hypot(run, rise))
    near, far = ((centre[0] + way * radius * along[0], centre[1] + way * radius * along[1]) for way in (1, -1))
    knee = (centre[0] + run, centre[1] + upward * rise)
    marks = (
        line(label.layer, far, knee, (knee[0] - text_width(text) - 4, knee[1])),
        _arrowhead(label.layer, near, along),
        _arrowhead(label.layer, far, (-along[0], -along[1])),
    )
    words = Text(label.layer, (knee[0] - 4 - tier, knee[1] + _LIFT), text, "end")
    return Dimension(label.layer, "diameter", (far, near), near, label.pattern, words, marks)


def _label_places(linear: Linear) -> Iterator[Text]:
    text, upright = linear.caption.text(linear.size), linear.kind == "vertical"
    middle = sum(linear.stretch) / 2
    for step in itertools.count():
        for along in (middle + step, middle - step):
            at = linear.point(along, linear.level + (-_LIFT if upright else _LIFT))
            yield Text(linear.caption.layer, at, text, "middle", upright=upright)


def _linear_dimension(linear: Linear, label: Text) -> Dimension:
    layer, (low, high) = linear.caption.layer, linear.stretch
    inward = -1 if linear.is_tight else 1
    tail = 1.6 * ARROW_LENGTH if linear.is_tight else 0
    label_low, label_high = linear.point(*label.box[:2])[0], linear.point(*label.box[2:])[0]
    marks: tuple[Mark, ...] = (
        *(line(layer, *ends) for ends in linear.extension_lines()),
        line(
            layer,
            *(linear.point(end, linear.level) for end in (min(low - tail, label_low), max(high + tail, label_high))),
        ),
        _arrowhead(layer, linear.point(low, linear.level), linear.point(-inward, 0)),
        _arrowhead(layer, linear.point(high, linear.level), linear.point(inward, 0)),
    )
    line_at = linear.point(linear.point(*linear.ends[1])[0], linear.level)
    return Dimension(layer, linear.kind, linear.ends, line_at, linear.caption.pattern, label, marks)


def _arrowhead(layer: Layer, tip: Point, direction: Point) -> Arrowhead:
    x, y = direction[0] * ARROW_LENGTH, direction[1] * ARROW_LENGTH
    return Arrowhead(layer, (tip, (tip[0] - x - y / 6, tip[1] - y + x / 6), (tip[0] - x + y / 6, tip[1] - y - x / 6)))


def _box(first: Point, second: Point) -> Box:
    return min(first[0], second[0]), min(first[1], second[1]), max(first[0], second[0]), max(first[1], second[1])


def _is_free(box: Box, obstacles: Sequence[Box]) -> bool:
    left, bottom, right, top = box[0] - _CLEARANCE, box[1] - _CLEARANCE, box[2] + _CLEARANCE, box[3] + _CLEARANCE
    return not any(left < other[2] and other[0] < right and bottom < other[3] and other[1] < top for other in obstacles)
