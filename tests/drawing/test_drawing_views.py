import math
from collections import Counter

import pytest

from cyclo_cad.drawing.end_view import end_view_marks
from cyclo_cad.drawing.section import cut_of, section_marks
from cyclo_cad.drawing.shapes import Arc, Polyline
from cyclo_cad.models.envelope import Holes, Prism, Solid
from cyclo_cad.models.outlines import Circle, Keyed, Rectangle


def solid(outside, inside=(), holes=()):
    return Solid("part", (0, 0, 0), False, tuple(outside), tuple(inside), tuple(holes))


def ring(diameter, circle, angles, front, back, seen_from="front"):
    return Holes("bolts", "M6", True, diameter, circle, angles, front, back, seen_from, "", "", "")


def area(loops):
    return (
        sum(x0 * y1 - x1 * y0 for loop in loops for (x0, y0), (x1, y1) in zip(loop, loop[1:] + loop[:1], strict=True))
        / 2
    )


def outline_arcs(solids, side):
    return [
        mark for mark in end_view_marks(solids, side, (0, 0), 1) if isinstance(mark, Arc) and mark.layer == "OUTLINE"
    ]


# A hub of 60 in front of a flange of 100, with a recess, blind holes from the front and a bore from the back.
HUB = solid(
    [Prism(Circle(60), 0, -10), Prism(Circle(100), -10, -30)],
    [Prism(Circle(20), 0, -4), Prism(Circle(12), -15, -30)],
    [ring(6, 40, (30, 150, 270), 0, -8), ring(8, 80, (10,), -10, -30, "both")],
)


def test_the_section_holds_the_material_and_nothing_else():
    assert area(cut_of(HUB).loops) == pytest.approx(600 + 2000 - 80 - 180 - 2 * 48 - 2 * 160)
    assert len(cut_of(HUB).loops) == 3  # the through holes cut off the rim, above and below


def test_rings_that_would_overlap_in_the_section_each_take_one_half():
    disc = solid([Prism(Circle(100), 0, -20)], holes=[ring(8, 60, (0,), 0, -10), ring(6, 54, (90,), 0, -5)])
    assert [(hole.low, hole.high) for hole in cut_of(disc).holes] == [(26, 34), (-30, -24)]


def test_a_keyway_shows_on_its_own_side_of_the_section():
    hub = solid([Prism(Circle(40), 0, -10)], [Prism(Keyed(20, 6, 12.8), 0, -10)])
    assert sorted({y for loop in cut_of(hub).loops for _, y in loop}) == [-20, -10, 12.8, 20]


def test_the_far_wall_of_a_keyway_shows_beside_the_key():
    shaft, key = solid([Prism(Keyed(20, 12, 6), 0, -30)]), solid([Prism(Rectangle(12, 6, 13), -5, -25)])
    lines = {mark.points for mark in section_marks([shaft, key], (0, 0), 1) if isinstance(mark, Polyline)}
    assert {points for points in lines if all(y == 8 for _, y in points)} == {((0, 8), (5, 8)), ((25, 8), (30, 8))}


def test_a_shaft_hides_the_rim_of_the_bore_around_it():
    sleeve, shaft = solid([Prism(Circle(40), 0, -10)], [Prism(Circle(20), 0, -10)]), solid([Prism(Circle(16), -5, -30)])
    marks = section_marks([sleeve, shaft], (0, 0), 1)
    rims = {mark.points for mark in marks if isinstance(mark, Polyline) and mark.layer == "OUTLINE" and not mark.closed}
    assert rims == {((0, -10), (0, 10)), ((10, -10), (10, -8)), ((10, 8), (10, 10))}


@pytest.mark.parametrize(
    ("side", "seen"), [("front", {100: 1, 60: 1, 20: 1, 6: 3, 8: 1}), ("back", {100: 1, 12: 1, 8: 1})]
)
def test_an_end_view_shows_only_what_is_seen_from_that_end(side, seen):
    assert Counter(2 * arc.radius for arc in outline_arcs([HUB], side)) == seen


def test_the_back_view_is_mirrored():
    (hole,) = (arc for arc in outline_arcs([HUB], "back") if arc.radius == 4)
    assert hole.centre == pytest.approx((-40 * math.cos(math.radians(10)), 40 * math.sin(math.radians(10))))


def test_a_square_plate_hides_part_of_the_circle_behind_it():
    parts = [solid([Prism(Circle(100), 0, -10)]), solid([Prism(Rectangle(80, -40, 40), -10, -20)])]
    assert sum(arc.sweep for arc in outline_arcs(parts, "back")) == pytest.approx(
        8 * math.degrees(math.acos(0.8)), abs=0.05
    )
