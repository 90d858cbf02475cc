"""What a mating part needs, against the catalogue's tables; and screws, against their joints."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.mating import mating_of
from cyclo_cad.models.screws import Plate, screws_for
from cyclo_cad.provenance import Value

ISO_4762_LENGTHS = {8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 110, 120, 130, 140, 150}


def side(designation, name, adapter=None):
    gearbox = find_gearbox(designation)
    return mating_of(gearbox, describe(gearbox, adapter), name)


def plate(thickness, **kind):
    return Plate(Value(thickness, "mm", "user", "test"), **kind)


@pytest.mark.parametrize(
    ("designation", "name", "kind", "diameter", "fit", "provenance"),
    [
        ("F4CF-DA25-119", "housing", "bore", 136, "H7", "estimated"),
        ("F4CF-DA25-119", "output", "spigot", 65, "h7", "estimated"),
        ("FC-A15G-59", "housing", "recess", 115, "H7", "printed"),
        ("F4C-C25-119", "output", "recess", 133, "H7", "printed"),
        ("F4CF-C15-59", "output", "spigot", 71, "h7", "printed"),
        ("F2C-T155-81", "output", "spigot", 23.5, "h7", "printed"),
    ],
)
def test_a_fit_is_printed_only_where_the_customers_is(designation, name, kind, diameter, fit, provenance):
    pilot = side(designation, name).pilot
    assert (pilot.kind, pilot.diameter.value, pilot.fit.value, pilot.fit.provenance) == (
        kind,
        diameter,
        fit,
        provenance,
    )


def test_a_length_of_our_choice_is_never_called_printed():
    spigot = side("F4CF-DA25-119", "motor", "N60G").pilot
    assert (spigot.diameter.provenance, spigot.length.provenance) == ("printed", "derived")


def test_each_ring_has_its_own_tightening_torque():
    rings = side("F2C-T155-81", "output").rings
    assert [(at.bolts, at.thread, at.tightening_nm.value) for at in rings] == [
        (6, "M8", 33),
        (3, "M8", 33),
        (6, "M6", 14),
    ]


def test_the_housing_of_an_fc_a_has_the_printed_bore_and_tolerances():
    housing = side("FC-A35G-59", "housing")  # Table A-27
    tolerances = {label: figure.value for label, figure in housing.tolerances}
    assert (housing.opening.value, housing.seat_z) == (139, -24)
    assert (tolerances["Coaxiality of the pilots"], tolerances["Parallelism of the mounting faces"]) == (0.03, 0.04)


def test_a_side_of_which_nothing_is_printed_is_refused():
    with pytest.raises(InputError, match="no pilot or bolts for the housing side"):
        side("6105-11", "housing")


def test_a_cyclo_6000_has_the_housing_side_that_the_user_gives():
    sizes = {
        "outer_diameter": 300, "length": 320, "housing_setback": 5, "housing_pilot_diameter": 240, "flange_offset": 15,
        "flange_thickness": 20, "body_diameter": 230, "housing_bolt_circle": 270, "housing_bolt_hole": 11,
        "housing_bolt_thread": 10,
    }  # fmt: skip
    typed = ", ".join(f"{name}: {size} mm" for name, size in sizes.items())
    text = f"format: 1\nframe: '6165'\ndimensions: {{{typed}, housing_bolt_angle: [45 deg, 135 deg, 225 deg, 315 deg]}}"
    gearbox = find_gearbox("6165-11")
    envelope = describe(gearbox, overrides=parse_overrides(text, "sizes"))
    housing = mating_of(gearbox, envelope, "housing")
    screws = screws_for(housing, housing.rings[0], plate(20, is_tapped=True))
    assert (housing.pilot.diameter.value, screws.text) == (
        240,
        "4 x ISO 4762 M10 x 40, no tightening torque is printed.",
    )
    with pytest.raises(InputError, match="for the motor side"):
        mating_of(gearbox, envelope, "motor")


@given(st.floats(3, 100), st.sampled_from(["F4CF-DA25-119", "F4CF-DA50-119", "F4CF-C15-59", "F4CF-UA15-60"]))
def test_an_output_screw_never_reaches_the_bottom_and_is_sound_only_with_a_diameter_of_thread(thickness, designation):
    output = side(designation, "output")
    ring = output.rings[0]
    screws = screws_for(output, ring, plate(thickness))
    engaged = screws.length.value - thickness if screws.length else 0
    assert engaged < ring.in_gearbox.value
    assert screws.is_sound == (engaged >= ring.thread_mm - 1e-6)
    assert screws.is_sound or "thickness" in screws.text
    if screws.length:
        assert screws.length.value in ISO_4762_LENGTHS and "rests on an estimate" in screws.text


@given(st.floats(3, 60), st.booleans())
def test_a_housing_screw_ends_within_a_tapped_plate_and_beyond_a_nut(thickness, is_blind):
    housing = side("F4CF-DA25-119", "housing")  # M6 through 22 mm
    tapped = screws_for(housing, housing.rings[0], plate(thickness, is_tapped=True, is_blind=is_blind))
    assert tapped.length is None or tapped.length.value <= 22 + thickness - is_blind + 1e-6
    assert screws_for(housing, housing.rings[0], plate(thickness)).length.value >= 22 + thickness + 5.2 + 2 - 1e-6


def test_a_length_from_printed_sizes_is_no_estimate():
    motor = side("F4CF-DA25-119", "motor", "N60G")
    screws = screws_for(motor, motor.rings[0], plate(12))
    assert screws.length.provenance == "derived" and "estimate" not in screws.text
