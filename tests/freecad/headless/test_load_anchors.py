"""Where a load acts and points, for elements that are not flat or straight, and references that say too little."""

import Part
import pytest
from cyclo_test_support import block_at, gearbox_with_cycle, link_to, only_result, open_items, placed, placement
from FreeCAD import Vector

from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.load import add_force


def on_shape(document, shape, element, **properties):
    part = document.addObject("Part::Feature", "Part")
    part.Shape = shape
    return add_force(gearbox_with_cycle(document), (part, element), 100, **properties)


def test_an_arc_stands_for_its_centre_and_axis(document):
    on_shape(
        document, Part.makeCircle(30, Vector(100, 0, 50), Vector(0, 1, 0), 0, 90), "Edge1", DirectionIn="Reference"
    )
    assert placed(document) == pytest.approx([100, 0, 50, 0, 100, 0])


def test_a_cylinder_far_from_the_origin_stands_for_its_own_middle(document):
    on_shape(document, Part.makeCylinder(30, 40, Vector(100, 0, 500)), "Face1", DirectionIn="Reference")
    assert placed(document) == pytest.approx([100, 0, 520, 0, 0, 100])


@pytest.mark.parametrize(
    ("shape", "element"),
    [(Part.makeSphere(9), "Face1"), (Part.Ellipse().toShape(), "Edge1"), (Part.makeBox(9, 9, 9), "Vertex1")],
)
def test_an_element_without_a_direction_gives_none(document, shape, element):
    on_shape(document, shape, element, DirectionIn="Reference")
    assert "no normal or axis" in open_items(only_result(document))


def test_two_faces_or_a_whole_container_are_no_place(document):
    load = on_shape(document, Part.makeBox(9, 9, 9), "Face1")
    load.Reference = (document.Part, ["Face1", "Face2"])
    assert "names several elements" in open_items(only_result(document))
    holder = document.addObject("App::Part", "Holder")
    block_at(document, 0, 0, 0, holder)
    load.Reference = (holder, [""])
    assert "is a container" in open_items(only_result(document))


def test_a_scaled_link_moves_the_point_but_not_the_offset_or_the_force(document):
    link = link_to(document, block_at(document, 0, 0, 0), where=placement(100, degrees=90))
    link.ScaleVector = Vector(3, 2, 1)
    add_force(gearbox_with_cycle(document), (link, "Face2"), 100, (3, 4, 0), DirectionIn="Part", Offset=Vector(0, 5, 0))
    assert placed(document) == pytest.approx([100 - 20 - 5, 60, 10, -80, 60, 0])


def test_the_input_s_axes_are_the_gearbox_s_turned_over_about_x(document):
    gearbox = gearbox_with_cycle(document)
    pulley = block_at(document, 0, 0, envelope_of(gearbox).input_face_z)
    add_force(gearbox, (pulley, ""), 700, (2, 3, 6), ActsOn="Input")
    assert only_result(document).case.input_load.force_n[0] == pytest.approx([200, -300, -600])
