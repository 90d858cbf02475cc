"""Lays out an A3 sheet: the front view, the section and the back view in a row, each with its dimensions."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cyclo_cad.drawing.dimensioning import (
    RING_LABEL_HEIGHT,
    Caption,
    Linear,
    caption,
    linear_dimensions,
    ring_dimension,
)
from cyclo_cad.drawing.end_view import Side, end_view_marks
from cyclo_cad.drawing.legend import Legend, gearbox_legend, legend_marks
from cyclo_cad.drawing.section import material_along, section_marks
from cyclo_cad.drawing.shapes import MARGIN, SHEET_HEIGHT, SHEET_WIDTH, Dimension, Polyline, Shape, Sheet, Text
from cyclo_cad.models.envelope import Callout, Envelope, Holes
from cyclo_cad.models.outlines import Point

_PITCH = 6.5  # between dimension lines
_FIRST_LINE = 9.0  # from the outline
_GAP = 7.0  # at least, beside each end view
_HEADING = 14.0
_REDUCTIONS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5)
_SIGNS = {"diameter": "Ø", "square": "□", "length": ""}


class _Stacks(NamedTuple):
    """The callouts on each side of the section and beside the back view, innermost first."""

    left: list[Callout]
    right: list[Callout]
    below: list[Callout]
    above: list[Callout]
    squares: list[Callout]


class _Layout(NamedTuple):
    reduction: float
    front: Point
    section: Point
    back: Point
    heading_y: float


def draw_sheet(envelope: Envelope, title: str, edition: str) -> Sheet:
    name, legend = f"{title} {envelope.adapter or ''}".strip(), gearbox_legend(envelope, title, edition)
    return draw_views(envelope, legend, name, ("FRONT (output side)", "BACK (input side)"))


def draw_views(envelope: Envelope, legend: Legend, name: str, ends: tuple[str, str]) -> Sheet:
    """`ends` are the headings of the front and the back view."""
    stacks = _stacks(envelope)
    layout = _layout(envelope, stacks, legend.height)
    scale = 1 / layout.reduction
    left, bottom, right, top = MARGIN, MARGIN, SHEET_WIDTH - MARGIN, SHEET_HEIGHT - MARGIN
    middle = layout.section[0] - (envelope.front + envelope.back) / 2 * scale
    headings = ((layout.front[0], ends[0]), (middle, "SECTION"), (layout.back[0], ends[1]))
    lettering: list[Shape] = [
        *(Text("SHEET", (x, layout.heading_y), heading, "middle", 3.2) for x, heading in headings),
        *_ring_callouts(envelope, "front", layout.front, scale),
        *_ring_callouts(envelope, "back", layout.back, scale),
    ]
    labels = (shape.label if isinstance(shape, Dimension) else shape for shape in lettering)
    taken = [label.box for label in labels if isinstance(label, Text)]
    shapes = (
        Polyline("SHEET", ((left, bottom), (right, bottom), (right, top), (left, top)), closed=True),
        *legend_marks(legend, layout.reduction),
        *end_view_marks(envelope.solids, "front", layout.front, scale),
        *section_marks(envelope.solids, layout.section, scale),
        *end_view_marks(envelope.solids, "back", layout.back, scale),
        *lettering,
        *linear_dimensions(list(_linears(envelope, stacks, layout)), taken),
    )
    return Sheet(name, layout.reduction, layout.section, shapes)


def _stacks(envelope: Envelope) -> _Stacks:
    def of_kind(kind: str) -> list[Callout]:
        return sorted((callout for callout in envelope.callouts if callout.kind == kind), key=_size)

    def is_nearer_the_front(callout: Callout) -> bool:
        """Extension lines take the way with less material on it, or else the shorter."""
        if twins := [other for other in of_kind("diameter") if other.across == callout.across and other != callout]:
            return callout.front > twins[0].front  # they would share their extension lines on one side
        ways = ((-envelope.front, -callout.front), (-callout.back, -envelope.back))
        costs = [3 * material_along(envelope.solids, callout.across / 2, *way) + way[1] - way[0] for way in ways]
        return costs[0] <= costs[1]

    left = [callout for callout in of_kind("diameter") if is_nearer_the_front(callout)]
    right = [callout for callout in of_kind("diameter") if callout not in left]
    lengths = of_kind("length")[::-1]
    return _Stacks(left, right, lengths[::2][::-1], lengths[1::2][::-1], of_kind("square"))


def _size(callout: Callout) -> float:
    return callout.front - callout.back if callout.kind == "length" else callout.across


def _depth(stack: Sequence[Callout]) -> float:
    return _FIRST_LINE + _PITCH * (len(stack) - 1) + 4 if stack else 0


def _layout(envelope: Envelope, stacks: _Stacks, legend_height: float) -> _Layout:
    """Take the largest scale at which all fits."""
    floor, ceiling = MARGIN + legend_height, SHEET_HEIGHT - MARGIN - _HEADING
    tiers = max((len(_rings(envelope, side)) + 1) // 2 for side in ("front", "back"))
    beyond = max(_depth(stacks.above), _depth(stacks.below), 5 + tiers * RING_LABEL_HEIGHT) + 1
    reduction = 0.0
    for reduction in (step * 10**power for power in itertools.count() for step in _REDUCTIONS):
        radius, length = envelope.max_radius / reduction, (envelope.front - envelope.back) / reduction
        used = 4 * radius + length + _depth(stacks.left) + _depth(stacks.right) + _depth(stacks.squares)
        gap = (SHEET_WIDTH - 2 * MARGIN - used) / 4
        if (gap >= _GAP and 2 * (radius + beyond) <= ceiling - floor) or radius + length < 20:
            break
    y = (floor + ceiling) / 2
    section_left = MARGIN + 2 * gap + 2 * radius + _depth(stacks.left)
    back = section_left + length + _depth(stacks.right) + gap + radius
    columns = (MARGIN + gap + radius, section_left + envelope.front / reduction, back)
    return _Layout(reduction, (columns[0], y), (columns[1], y), (columns[2], y), y + radius + beyond + 5)


def _linears(envelope: Envelope, stacks: _Stacks, layout: _Layout) -> Iterator[Linear]:
    scale, (x, y) = 1 / layout.reduction, layout.section
    radius = envelope.max_radius * scale

    def lines(stack: Sequence[Callout], edge: float, outward: int) -> Iterator[tuple[Callout, float, Caption]]:
        for at, callout in enumerate(stack):
            name = callout.dimension
            words = caption(envelope.dimensions[name], _SIGNS[callout.kind], envelope.fits.get(name, ""))
            yield callout, edge + outward * (_FIRST_LINE + at * _PITCH), words

    def upright(start: float, callout: Callout, level: float, words: Caption) -> Linear:
        half = callout.across / 2 * scale
        return Linear("vertical", ((start, y - half), (start, y + half)), level, words, callout.across)

    for callout, level, words in lines(stacks.left, x - envelope.front * scale, -1):
        yield upright(x - callout.front * scale, callout, level, words)
    for callout, level, words in lines(stacks.right, x - envelope.back * scale, 1):
        yield upright(x - callout.back * scale, callout, level, words)
    for callout, level, words in lines(stacks.squares, layout.back[0] + radius, 1):
        yield upright(layout.back[0], callout, level, words)
    for stack, outward in ((stacks.below, -1), (stacks.above, 1)):
        for callout, level, words in lines(stack, y + outward * radius, outward):
            start = y + outward * callout.across / 2 * scale
            ends = (x - callout.front * scale, start), (x - callout.back * scale, start)
            yield Linear("horizontal", ends, level, words, _size(callout))


def _rings(envelope: Envelope, side: Side) -> list[Holes]:
    """Holes that show from both ends are labelled once, in the front view."""
    rings = (ring for solid in envelope.solids for ring in solid.holes)
    return sorted(
        (ring for ring in rings if (ring.seen_from == "back") == (side == "back")), key=lambda ring: -ring.circle
    )


def _ring_callouts(envelope: Envelope, side: Side, centre: Point, scale: float) -> Iterator[Shape]:
    for slot, ring in enumerate(_rings(envelope, side)):
        circle = caption(envelope.dimensions[ring.circle_dimension], "Ø")
        circle = circle._replace(pattern=f"on {circle.pattern}")
        dimension = ring_dimension(
            centre, ring.circle / 2 * scale, slot, envelope.max_radius * scale, circle, ring.circle
        )
        size = caption(envelope.dimensions[ring.size_dimension], "" if ring.tapped else "Ø")
        if not ring.tapped:
            holes = f"{size.text(ring.diameter)} for {ring.thread}"
        elif ring.seen_from == "both":
            holes = f"{ring.thread} through"
        else:
            holes = f"{ring.thread}, {size.text(ring.front - ring.back)} deep"
        x, y = dimension.label.at
        yield dimension
        yield Text(size.layer, (x, y + 4.3), f"{len(ring.angles)} x {holes}", "end")
