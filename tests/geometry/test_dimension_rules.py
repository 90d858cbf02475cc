"""The rules against the printed truth, as docs/dimensions.md reports it, and the data against its own redundancy."""

import json
import math
import pickle
from collections import defaultdict
from statistics import mean, median

import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.models.constructions import fine_cyclo_dimensions
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions import rules
from cyclo_cad.models.dimensions.adapters import adapters_of, find_adapter
from cyclo_cad.models.dimensions.resolver import read_rings
from cyclo_cad.models.summary import model_json

GEARBOXES = [frame.gearboxes[0] for frame in frames()]
ADAPTERS = [(gearbox, adapter) for gearbox in GEARBOXES for adapter in adapters_of(gearbox)]


def printed_joints(series, edition):
    """Yields the size, and the printed torque over what the rule gives on the printed circles at full proof load."""
    for frame in frames(series, edition):
        gearbox = frame.gearboxes[0]
        if frame.type == "FC":  # the same joints as F2C
            continue
        sizes = describe(gearbox).dimensions
        for joint in ("housing", "output", "input"):
            circle = sizes.get(f"{joint}_bolt_circle")
            disputed = (frame.size, joint) == ("T155", "output")  # its inner circle and its torque disagree
            if circle and circle.provenance == "printed" and not disputed:
                grade = gearbox.facts.text("bolt_grade").value
                torque_nm = sum(
                    sizes[ring.name("circle")].value / rules.bolt_circle_mm(1, ring.bolts, ring.thread_mm, grade, 1)
                    for ring in read_rings(joint, gearbox.facts.text(f"{joint}_bolts").value)
                )
                yield frame.size, circle.value, gearbox.facts.number(f"{joint}_bolt_torque_nm").value / torque_nm


def circle_errors(tested, fitted):
    """Returns the error on each outermost circle in mm and as a share, with the preload fitted to the other frames."""
    shares = [(circle, share / median(s for other, _, s in fitted if other != size)) for size, circle, share in tested]
    return [circle * abs(ratio - 1) for circle, ratio in shares], [abs(ratio - 1) for _, ratio in shares]


def test_the_bolt_circle_rule_finds_printed_circles_with_their_frame_left_out():
    joints = [*printed_joints("T", "f-jp"), *printed_joints("UA", "eu-2021")]
    millimetres, shares = circle_errors(joints, joints)
    assert (len(joints), round(mean(millimetres), 1), round(max(millimetres), 1)) == (20, 0.2, 0.7)
    assert median(share for *_, share in joints) == pytest.approx(rules.PRELOAD_SHARE, abs=0.002)
    assert 2 * max(shares) <= fine_cyclo_dimensions.CIRCLE_MARGIN
    failing, _ = circle_errors(list(printed_joints("ECY", "eu-2021")), joints)
    assert (len(failing), round(mean(failing)), round(max(failing))) == (9, 7, 13)  # so it is not used for ECY


def test_derived_housing_circles_lie_in_the_middle_of_their_flanges():
    offsets = [
        abs(
            sizes["housing_bolt_circle"].value
            - (sizes["outer_diameter"].value + sizes["housing_pilot_diameter"].value) / 2
        )
        for sizes in (describe(gearbox).dimensions for gearbox in GEARBOXES)
        if "flange_offset" in sizes and sizes["housing_bolt_circle"].provenance == "derived"
    ]
    assert len(offsets) == 18
    assert max(offsets) <= 1


def test_a_bolt_circle_on_paper():
    # 18 x M8 of grade 12.9: preload 0.6 x 1100 x 36.6 = 24156 N; 2000 x 2772 / (0.15 x 18 x 24156) = 85.0
    circle = describe(find_gearbox("F4CF-DA25-119")).dimensions["output_bolt_circle"]
    assert (circle.value, circle.provenance) == (85, "derived")


def test_flanged_t_circles_follow_from_their_torque_as_the_printed_ones_do():
    def per_torque(size, kind):
        gearbox = find_gearbox(f"{kind}-{size}-81")
        [ring] = read_rings("housing", gearbox.facts.text("housing_bolts").value)
        by_rule = rules.bolt_circle_mm(
            gearbox.facts.number("housing_bolt_torque_nm").value, ring.bolts, ring.thread_mm, "10.9"
        )
        return describe(gearbox).dimensions["housing_bolt_circle"].value / by_rule

    printed = {size: per_torque(size, "F2C") for size in ("T155", "T255", "T355", "T455", "T555", "T655", "T755")}
    errors = [
        abs(median(s for other, s in printed.items() if other != size) / scale - 1) for size, scale in printed.items()
    ]
    assert (round(100 * mean(errors), 1), round(100 * max(errors), 1)) == (0.7, 2.1)
    for size in printed.keys() - {"T555"}:  # whose torque repeats that of T655
        assert per_torque(size, "F2CF") == pytest.approx(median(printed.values()), rel=0.02)


def test_the_two_length_methods_agree_within_the_margin_of_the_weaker():
    fills = {}
    for gearbox in GEARBOXES:
        sizes, mass = describe(gearbox).dimensions, gearbox.facts.number("mass_kg")
        if mass and gearbox.facts.number("bearing_span_mm"):
            bore = sizes["through_bore"].value if "through_bore" in sizes else 0
            solid_mm = rules.mass_length_mm(mass.value, sizes["housing_pilot_diameter"].value, bore, fill=1)
            fills[gearbox] = solid_mm / sizes["length"].value
    errors = [
        abs(fill / mean(f for g, f in fills.items() if g.frame.size != left.frame.size) - 1)
        for left, fill in fills.items()
    ]
    assert (len(errors), round(100 * mean(errors)), round(100 * max(errors))) == (40, 8, 20)
    assert mean(fills.values()) == pytest.approx(rules.FILL, abs=0.02)
    assert max(errors) < fine_cyclo_dimensions.MASS_LENGTH_MARGIN


def test_standard_sizes_match_the_three_that_are_printed():
    assert [bore + rules.standard_key(bore).hub_depth_mm for bore in (11, 14)] == pytest.approx([12.8, 16.3])
    assert (
        rules.THREADS[8].clearance_hole_mm == describe(find_gearbox("F4C-C25-59")).dimensions["housing_bolt_hole"].value
    )


def test_every_dimension_is_honest_and_can_be_drawn():
    for gearbox, adapter in [*((gearbox, None) for gearbox in GEARBOXES), *ADAPTERS]:
        envelope = describe(gearbox, adapter)
        assert envelope.dimensions["length"].provenance == "estimated"
        assert envelope.dimensions["outer_diameter"].provenance == "printed"
        assert all(size.source and bool(size.uncertainty) != size.confirmed for size in envelope.dimensions.values())
        rings = [ring for solid in envelope.solids for ring in solid.holes]
        on_holes = {
            name for ring in rings for name in (ring.circle_dimension, ring.size_dimension, ring.angle_dimension)
        }
        assert {callout.dimension for callout in envelope.callouts} | on_holes == set(envelope.dimensions)
        for callout in (callout for callout in envelope.callouts if callout.kind != "note"):
            drawn = callout.front - callout.back if callout.kind == "length" else callout.across
            assert drawn == pytest.approx(envelope.dimensions[callout.dimension].value)


def test_all_ratios_of_a_frame_are_one_shape_that_can_be_sent_to_another_process():
    for frame in frames():
        [envelope] = {describe(gearbox) for gearbox in frame.gearboxes}
        assert pickle.loads(pickle.dumps(envelope)) == envelope


def test_another_edition_lends_a_dimension_under_its_own_name():
    sizes = describe(find_gearbox("F2C-T255-81", "f-jp")).dimensions
    assert (sizes["outer_diameter"].value, sizes["outer_diameter"].source[:7]) == (156, "EU 2021")


def test_json_for_show():
    gearbox = find_gearbox("F4CF-DA25-119")
    shown = json.loads(json.dumps(model_json(describe(gearbox, "H50G"))))
    assert (
        shown["dimensions"]["motor_pilot_diameter"].items()
        >= {"value": 110, "provenance": "printed", "fit": "F7"}.items()
    )
    assert {"name": "output_bolts", "count": 18, "thread": "M8", "tapped": True, "circle_mm": 85} in shown["holes"]
    row = find_adapter(gearbox, "h 50 g").to_json()
    assert row.pop("code") == "H50G"
    assert [cell["value"] for cell in row.values()] == [
        158,
        120,
        30,
        110,
        6,
        130,
        17,
        14,
        48.5,
        7.3,
        "F7",
        "M8",
        25,
        25,
        18,
    ]


def test_adapter_bores_follow_the_letter_and_reach_the_largest_shaft_of_the_overview():
    bores = dict(zip("DEFHJKMNZQRSTUW", (10, 11, 12, 14, 16, 17, 19, 22, 24, 28, 30, 32, 35, 38, 48), strict=True))
    largest = defaultdict(int)
    for gearbox, adapter in ADAPTERS:
        bore = adapter.shaft_bore.value if adapter.shaft_bore else None
        assert bore == bores.get(adapter.code[0])
        largest[gearbox.frame.size] = max(largest[gearbox.frame.size], bore or 0)
    assert list(largest.values()) == [19, 24, 32, 32, 38, 38, 24, 24, 38, 38, 38, 38, 48]


def test_a_codes_number_means_one_motor_flange_unless_a_note_says_otherwise():
    flanges = defaultdict(set)
    for _, adapter in ADAPTERS:
        flange = (adapter.spigot, adapter.bolt_circle, adapter.thread)
        if not any(value.note for value in flange):
            flanges[adapter.code[1:3]].add(tuple(value.value for value in flange))
    assert {number: found for number, found in flanges.items() if len(found) > 1} == {}


def test_every_adapters_flange_holds_its_spigot_and_bolts():
    for _, adapter in ADAPTERS:
        size = {name: value.value for name, value in adapter.values.items()}
        reach = size["motor_bolt_circle"] / 2, int(size["motor_thread"][1:]) / 2
        assert size["motor_pilot_diameter"] / 2 < reach[0] - reach[1] < sum(reach) < size["adapter_diameter"] / 2
        if square := size.get("adapter_square"):
            assert max(size["motor_pilot_diameter"] / 2, reach[0] / math.sqrt(2) + reach[1]) < square / 2
        assert size["motor_shaft_min_length"] < size["motor_shaft_max_length"]


def test_doubtful_adapter_cells_say_so():
    square = find_adapter(find_gearbox("F4CF-UA45-82"), "U80G").values["adapter_square"]
    assert (square.value, square.printed) == (186, "168")
    assert "motor_bolt_circle" in describe(find_gearbox("F4CF-UA15-60"), "Z45G").unconfirmed
    assert any("motor shaft's bore" in text for text in describe(find_gearbox("F4CF-UA15-60"), "C06G").left_out)
