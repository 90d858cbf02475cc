"""Tells which side of a gearbox each loose part belongs to, by what it touches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.reading.contact import Boxes
from cyclo_cad_freecad.reading.touching import TOUCH_MM

TURNS, HELD, BOTH = "turns", "held", "both"
_BEARS_MM = 0.05  # a part that lies on one side may clear the other by less than what counts as touching


class Node(NamedTuple):
    part: Instance  # an imported gearbox that is not yet checked is one part
    label: str
    side: str = ""  # of a place that is known
    is_sure: bool = True  # False for the gearbox's faces without a side, which count only where nothing else does
    is_unchecked_gearbox: bool = False


class Reach(NamedTuple):
    side: str
    why: str
    sources: tuple[int, ...]  # the nodes from which it was reached


def sides_reached(nodes: Sequence[Node], boxes: Boxes) -> dict[int, Reach]:
    """Return them for the loose nodes that are reached at all, the nearest first."""
    reached = _spread(nodes, boxes)
    for number in list(_bridges(nodes, boxes, reached)):
        if reached[number].side != BOTH:
            reached[number] = reached[number]._replace(side=BOTH, why="leads to both sides through other parts")
    return reached


def _spread(nodes: Sequence[Node], boxes: Boxes) -> dict[int, Reach]:
    """Each goes with what it reaches through the fewest others. What touches both sides spreads last."""
    sides = {number: node.side for number, node in enumerate(nodes) if node.side}
    reached: dict[int, Reach] = {}
    front, undecided = list(sides), list[int]()
    while front or undecided:
        if not front:
            front, undecided = undecided, []
        met: dict[int, list[int]] = {}
        for source in each(front, "Finding what the parts touch"):
            for other in (at for at in boxes.around(source, TOUCH_MM).tolist() if at not in sides):
                is_known = nodes[other].part is nodes[source].part  # the two sides of another gearbox
                if not (is_known and nodes[source].side) and boxes.are_within(source, other, TOUCH_MM):
                    met.setdefault(other, []).append(source)
        front = []
        for number, sources in met.items():
            sources = [at for at in sources if nodes[at].is_sure] or sources
            if len({sides[at] for at in sources}) > 1:
                sources = [at for at in sources if boxes.are_within(at, number, _BEARS_MM)] or sources
            side, why = _decided({sides[at]: nodes[at].label for at in reversed(sources)})
            reached[number] = Reach(side, why, tuple(sources))
            (undecided if side == BOTH else front).append(number)
        sides |= {number: reached[number].side for number in met}
    return reached


def _decided(touched: dict[str, str]) -> tuple[str, str]:
    if len(touched) > 1:
        return BOTH, f"touches both {' and '.join(touched[at] for at in (TURNS, HELD) if at in touched)}"
    ((side, label),) = touched.items()
    return side, f"hangs on {label}, which touches both sides" if side == BOTH else f"touches {label}"


def _bridges(nodes: Sequence[Node], boxes: Boxes, reached: dict[int, Reach]) -> Iterator[int]:
    """Where an arm rests on a stop, the count of parts does not tell which contact parts them.

    So all that hangs together with the place where the sides meet is undecided, up to what lies on a known place.
    """
    further = {number for number, reach in reached.items() if all(at in reached for at in reach.sources)}
    bridge = [number for number in reached if number in further and reached[number].side == BOTH]
    for number in each([number for number, reach in reached.items() if reach.side == TURNS]):
        for other in boxes.around(number, TOUCH_MM).tolist():
            is_across = other in reached and reached[other].side == HELD and nodes[other].part is not nodes[number].part
            if is_across and not further.isdisjoint((number, other)) and boxes.are_within(number, other, _BEARS_MM):
                bridge += further.intersection((number, other))
    further.difference_update(bridge)
    for number in bridge:  # it grows on the way
        yield number
        near = [at for at in boxes.around(number, TOUCH_MM).tolist() if at in further]
        bridge += (joined := [at for at in near if boxes.are_within(number, at, TOUCH_MM)])
        further.difference_update(joined)
