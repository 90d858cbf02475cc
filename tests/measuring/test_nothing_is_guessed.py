"""Shapes that are not built as ours are: what is unclear stays blank, and what is named is right."""

import cadquery as cq
import pytest
from cyclo_test_shop import design, drill, plain, remeasured, revolved, somewhere, surveyed

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.measuring.override_file import blanks, overrides_text
from cyclo_cad.models.measuring.recognise import measure

DA25 = find_gearbox("F4CF-DA25-119")  # printed: dia. 159, pilots of 136 and 65, 16 x M6, 18 x M8
SIZES = {
    "length": 70,
    "housing_setback": 4,
    "flange_offset": 30,
    "flange_thickness": 15,
    "rear_pilot_diameter": 134,
    "output_diameter": 104,
    "output_pilot_depth": 6,
}
OUTSIDE = [
    (32.5, -6),
    (32.5, 0),
    (52, 0),
    (52, -4),
    (68, -4),
    (68, -30),
    (79.5, -30),
    (79.5, -45),
    (67, -45),
    (67, -70),
]
HUB = [(20, -70), (20, -85), (9.5, -85), (9.5, -55), (0, -55)]


def ring(count, diameter, circle, front, back, first=0):
    return [drill(diameter, circle, first + 360 * at / count, front, back) for at in range(count)]


HOUSING_BOLTS, OUTPUT_BOLTS = ring(16, 6.6, 147, -30, -45), ring(18, 8, 86, 0, -13, first=5)


def one_piece(outside=OUTSIDE, hub=HUB, holes=(*HOUSING_BOLTS, *OUTPUT_BOLTS)):
    """A DA25 as one solid, drawn without our generator."""
    body = revolved((0, -6), *outside, *hub)
    return body.cut(*holes) if holes else body


def measured(*solids, gearbox=DA25, adapter=None):
    return measure(surveyed(solids, somewhere(0)), gearbox, adapter)


def numbers(found):
    return {name: sizes[0] for name, sizes in found.values.items()}


def replaced(points, old, *new):
    return [point for at in points for point in (new if at == old else [at])]


TRUE = SIZES | {
    "housing_bolt_circle": 147,
    "housing_bolt_hole": 6.6,
    "housing_bolt_angle": 0,
    "output_bolt_circle": 86,
    "output_bolt_depth": 13,
    "output_bolt_angle": 0,  # the third housing bolt, at 45 deg, is in line with one
    "input_diameter": 40,
    "input_protrusion": 15,
    "input_bore": 19,
    "input_bore_depth": 30,
}


def without(*names):
    return {name: size for name, size in TRUE.items() if name not in names}


def test_one_solid_is_measured_and_each_face_has_its_side():
    body = one_piece()
    found = measured(body)
    assert numbers(found) == TRUE
    assert blanks(found) == [] and {"output", "housing"} <= set(found.sides)
    for face, side in zip(body.Faces(), found.sides, strict=True):
        reach, lowest = max(abs(complex(at.X, at.Y)) for at in face.Vertices()), face.BoundingBox().zmin
        assert side == ("housing" if reach > 52.1 else "output" if lowest > -20 else "input")


def test_fillets_relief_grooves_and_seal_grooves_change_nothing():
    outside = replaced(
        OUTSIDE, (68, -30), (68, -10), (66, -10), (66, -13), (68, -13), (68, -28), (67.5, -28.5), (67.5, -30)
    )
    body = one_piece(outside, holes=())
    rims = [at for at in body.Edges() if at.geomType() == "CIRCLE" and round(at.radius(), 3) in (79.5, 52, 32.5, 20)]
    assert numbers(measured(body.fillet(1, rims).cut(*HOUSING_BOLTS, *OUTPUT_BOLTS))) == TRUE


def test_a_thread_drawn_as_its_drill_gives_no_depth():
    found = measured(one_piece(holes=[*HOUSING_BOLTS, *ring(18, 6.8, 86, 0, -17, first=5)]))
    assert numbers(found) == without("output_bolt_depth")
    (line,) = (line for line in overrides_text(found, "a").splitlines() if "output_bolt_depth" in line)
    assert line.split("#")[0].strip() == "output_bolt_depth:"
    assert line.endswith("dia. 6.8 to 17 mm")
    assert remeasured(found).dimensions["output_bolt_depth"].provenance == "estimated"


def test_dowel_holes_that_look_like_bolt_holes_leave_the_ring_blank():
    found = measured(one_piece(holes=[*HOUSING_BOLTS, *ring(2, 6.6, 147, -30, -45, first=11.25), *OUTPUT_BOLTS]))
    assert numbers(found) == without("housing_bolt_circle", "housing_bolt_hole", "housing_bolt_angle")
    assert found.candidates["housing_bolt_circle"] == "18 x dia. 6.6 on 147 mm"


def test_two_rings_that_both_fit_leave_it_blank():
    found = measured(one_piece(holes=[*HOUSING_BOLTS, *OUTPUT_BOLTS, *ring(16, 6.6, 150, -30, -45, first=11.25)]))
    assert "housing_bolt_circle" in blanks(found)
    assert found.candidates["housing_bolt_circle"] == "16 x dia. 6.6 on 147 mm, 16 x dia. 6.6 on 150 mm"


def test_tapped_jacking_holes_and_the_gearboxs_own_screws_are_no_bolts():
    screws = ring(16, 6, 120, -5, -20)
    holes = [*HOUSING_BOLTS, *OUTPUT_BOLTS, *ring(16, 5, 147, -30, -45, first=11.25), *ring(16, 6.6, 120, -4, -70)]
    assert numbers(measured(one_piece(holes=holes), *screws)) == TRUE


def test_a_step_that_may_be_on_either_side_leaves_the_front_blank():
    found = measured(one_piece(replaced(OUTSIDE, (52, -4), (52, -2), (60, -2), (60, -4))))
    assert numbers(found) == without("output_diameter", "housing_setback")
    assert (found.candidates["output_diameter"], found.candidates["housing_setback"]) == ("104, 120 mm", "2, 4 mm")


def test_a_second_step_behind_the_flange_is_no_pilot():
    found = measured(one_piece(replaced(OUTSIDE, (67, -70), (67, -60), (55, -60), (55, -70))))
    assert numbers(found) == without("rear_pilot_diameter")


def test_a_nose_that_may_be_housing_or_shaft_leaves_the_length_blank():
    found = measured(one_piece(hub=replaced(HUB, (20, -70), (30, -70), (30, -78), (20, -78))))
    assert numbers(found) == without("length", "input_diameter", "input_protrusion")
    assert found.candidates["length"] == "45, 70, 78, 85 mm"


def test_a_conical_cover_leaves_the_length_blank():
    found = measured(one_piece(hub=replaced(HUB, (20, -70), (60, -70), (45, -76), (20, -76))))
    assert numbers(found) == without("length", "input_protrusion")


def test_a_motor_that_is_left_on_is_not_the_housing():
    motor = revolved((0, -85), (50, -85), (50, -220), (0, -220))
    found = measured(one_piece(), motor)
    assert numbers(found).items() <= TRUE.items()
    assert "length" in blanks(found)


def test_a_housing_ahead_of_the_face_is_said_and_not_written():
    outside = [*OUTSIDE[:3], (52, -3), (53, -3), (53, 2), (68, 2), *OUTSIDE[5:]]
    found = measured(one_piece(outside))
    assert numbers(found).items() <= TRUE.items()
    assert "housing_setback is measured as -2 mm" in overrides_text(found, "a")


def test_a_size_that_our_model_cannot_take_is_said_and_the_file_still_builds():
    found = measured(one_piece(holes=[*HOUSING_BOLTS, *ring(18, 8, 86, 0, -67, first=5)]))
    assert numbers(found) == without("output_bolt_depth")
    assert found.candidates["output_bolt_depth"].startswith("measured as 67 mm, but")
    assert remeasured(found).dimensions["length"].value == 70


def test_a_model_without_holes_gives_its_lengths():
    assert numbers(measured(one_piece(holes=()))) == {name: at for name, at in TRUE.items() if "bolt" not in name}


def test_a_shape_that_is_the_same_from_both_ends_gives_nothing():
    half = [(0, -6), *OUTSIDE[:7]]
    found = measured(revolved(*half, *((radius, -75 - z) for radius, z in reversed(half))))
    assert (found.values, found.placement) == ({}, None)
    assert "which end is the output" in found.notes[0]


def test_a_printed_length_that_differs_is_written_and_pointed_out():
    gearbox = find_gearbox("FC-A25G-59")
    found = measured(*plain(design(gearbox, housing_setback=19).envelope).values(), gearbox=gearbox)
    assert found.values["housing_setback"] == (19,)
    assert "the catalogue prints 21" in overrides_text(found, "a")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"holes": [*ring(12, 6.6, 147, -30, -45), *OUTPUT_BOLTS]},
            "housing has 12 x dia. 6.6 on 147 mm, where 16 x M6",
        ),
        ({"holes": [*ring(18, 6.6, 147, -30, -45), *OUTPUT_BOLTS]}, "housing has 18 x"),
        ({"holes": [*HOUSING_BOLTS, *ring(18, 10, 86, 0, -13)]}, "output has 18 x dia. 10 on 86 mm, where 18 x M8"),
        (
            {"outside": [(33 if r == 32.5 else r, z) for r, z in OUTSIDE]},
            "lacks the printed output pilot diameter of 65",
        ),
        ({"outside": [(80 if r == 79.5 else r, z) for r, z in OUTSIDE]}, "largest diameter is 160 mm, where 159"),
    ],
)
def test_a_shape_that_contradicts_a_printed_figure_is_refused(changes, cause):
    with pytest.raises(InputError, match=f"this is not F4CF-DA25: .*{cause}.* matches no frame"):
        measured(one_piece(**changes))


def test_a_printed_bolt_circle_must_be_met():
    gearbox = find_gearbox("ECY-107-50")
    with pytest.raises(InputError, match=r"16 x dia. 4 on 65 mm, where 16 x M4 on 63 mm is printed"):
        measured(*plain(design(gearbox, output_bolt_circle=65).envelope).values(), gearbox=gearbox)


def test_an_assembly_is_refused():
    body = one_piece()
    with pytest.raises(InputError, match="no one main axis"):
        measured(body, body.translate((300, 0, 0)))
    with pytest.raises(InputError, match="two housings"):
        measured(body, body.translate((0, 0, -200)))
    with pytest.raises(InputError, match="no cylinder"):
        measured(cq.Solid.makeBox(159, 159, 70))


def test_the_wrong_adapter_is_refused():
    with pytest.raises(InputError, match=r"does not have the adapter H50G\. It has none"):
        measured(one_piece(), adapter="H50G")
    with pytest.raises(InputError, match=r"does not have the adapter H50G\. It fits .*H35G"):
        measured(*plain(design(DA25, "H35G").envelope).values(), adapter="H50G")


@pytest.mark.parametrize("radius", [60, 67, 72])
@pytest.mark.parametrize("is_fused", [False, True])
def test_an_adapter_that_is_not_printed_is_neither_housing_nor_input(radius, is_fused):
    plate = revolved((25, -70), (radius, -70), (radius, -100), (41, -100), (41, -95), (25, -95))
    plate = plate.cut(*ring(4, 6, 101, -88, -100))
    found = measured(one_piece().fuse(plate).clean()) if is_fused else measured(one_piece(), plate)
    assert numbers(found).items() <= TRUE.items()
    assert "length" in blanks(found)


def tube(outside, inside, front, back):
    return revolved((inside / 2, front), (outside / 2, front), (outside / 2, back), (inside / 2, back))


def test_a_plate_on_the_output_is_not_the_output():
    with pytest.raises(InputError, match="another part is bolted onto its output"):
        measured(one_piece(), tube(104, 65, 10, 0).cut(*ring(18, 9, 86, 10, 0, first=5)))


@pytest.mark.parametrize(
    ("part", "unknown"),
    [
        (lambda: tube(159, 136, -20, -30).cut(*ring(16, 6.6, 147, -20, -30)), {"flange_offset", "flange_thickness"}),
        (lambda: tube(159, 134, -45, -50).cut(*ring(16, 6.6, 147, -45, -50)), {"flange_thickness"}),
        (lambda: tube(134, 44, -70, -95), {"length"}),
        (lambda: tube(40, 19, -85, -100), {"input_protrusion", "input_bore_depth"}),
        (lambda: revolved((0, -3), (32.5, -3), (32.5, -6), (0, -6)), {"output_pilot_depth"}),
    ],
    ids=["mounting ring", "spacer", "rear plate", "coupling", "lid"],
)
def test_a_part_that_lies_against_it_is_not_measured(part, unknown):
    found = measured(one_piece(), part())
    assert numbers(found).items() <= TRUE.items()
    assert unknown <= set(blanks(found))


def test_a_cover_that_enters_the_housing_is_measured_and_pointed_out():
    cover = tube(134, 44, -62, -70).fuse(tube(120, 44, -58, -62)).clean()
    housing, shaft = tube(200, 42, 0, -62).cut(cover), revolved((0, -50), (20, -50), *HUB[1:])
    found = measured(one_piece().intersect(housing.fuse(tube(100, 0, 0, -49))), cover, shaft)
    assert (numbers(found)["length"], "own cover" in " ".join(found.notes)) == (70, True)


def test_an_exploded_view_is_refused():
    with pytest.raises(InputError, match="its solids lie 30 mm apart"):
        measured(one_piece(hub=[(0, -70)]), tube(40, 19, -100, -140))


def test_a_lead_in_is_no_thread_and_a_centre_hole_no_bore():
    holes = [*HOUSING_BOLTS, *ring(18, 6.8, 86, 0, -17, first=5), *ring(18, 8, 86, 0, -2, first=5)]
    found = measured(one_piece(hub=[(20, -70), (20, -85), (3.4, -85), (3.4, -66), (0, -66)], holes=holes))
    assert {"output_bolt_depth", "input_bore"} <= set(blanks(found))


def test_what_stands_out_of_the_keep_out_is_said():
    nipple = cq.Solid.makeCylinder(1, 20, (67, 0, -58), (1, 0, 0))
    notes = " ".join(measured(one_piece(), tube(72, 65, 3, 0), nipple).notes)
    assert "3 mm out of our keep-out at the output end" in notes and "7.6 mm out of our keep-out to the side" in notes
    assert measured(one_piece()).notes == ()
