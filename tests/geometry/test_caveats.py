"""What a model says of the features that it cannot show."""

import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.models.describe import describe


def left_out(designation, adapter=None, detail="mounting"):
    return " ".join(describe(find_gearbox(designation), adapter, detail).left_out)


@pytest.mark.parametrize("detail", ["mounting", "keep-out"])
def test_a_part_that_may_stand_out_is_named_at_every_level_of_detail(detail):
    assert "stands proud of the output face" in left_out("F2C-A25-59", detail=detail)
    assert "raised output pilot" in left_out("FC-A25G-59", detail=detail)
    assert "proud" not in left_out("F2C-A35-59", detail=detail)


@pytest.mark.parametrize("edition", ["eu-2021", "f-jp"])
def test_every_t_has_the_ring_of_three_and_says_what_it_holds(edition):
    for frame in frames("T", edition):
        model = describe(frame.gearboxes[0])
        assert [len(ring.angles) for solid in model.solids if solid.name == "output" for ring in solid.holes] == [
            6,
            3,
            6,
        ]
        assert "three output bolts screws into: they also hold the gearbox together" in " ".join(model.left_out)


def test_the_lids_place_is_given_as_far_as_it_is_printed():
    assert "lies at y1 = 18.5 mm and y2 = 16.5 mm, but" in left_out("F4CF-DA15-59", "D30G")
    assert "lies at y1 = 17 mm, but" in left_out("F4CF-UA15-60", "C06G")


@pytest.mark.parametrize(
    ("designation", "edition", "bore", "cite"),
    [
        ("F2C-A25-59", "f-jp", 19, "F-Series JP"),
        ("F2C-A25-59", "eu-2021", 22, "EU 2021"),
        ("F2C-T755-81", "f-jp", 40, "F-Series JP"),
        ("F2C-T755-81", "eu-2021", 35, "EU 2021"),
        ("F3C-A25G-59", "eu-2021", 22, "other types"),
    ],
)
def test_a_bore_made_to_order_is_the_largest_of_its_own_edition(designation, edition, bore, cite):
    size = describe(find_gearbox(designation, edition)).dimensions["input_bore"]
    assert (size.value, size.provenance, cite in size.source) == (bore, "estimated", True)
