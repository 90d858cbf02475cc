"""Of several loads, the one that governs is the worst for that check, which need not be the largest."""

import pytest
from pytest import approx

SHAFT = "F3C-A25G-59"  # 31.8 kN at low speed; Lf 1.08 at 30 mm and 1.14 at 35


def load(radial=0, distance=0, axial=0, **more):
    return {"radial": f"{radial} N", "distance": f"{distance} mm", "axial": f"{axial} N"} | more


def test_moment_with_thrust_is_worst_where_neither_is(check):
    shares = ((0.7, 0.1), (0.6, 0.6), (0.1, 0.7))
    states = [load(axial=3920 * thrust, moment=f"{1030 * moment} Nm") for moment, thrust in shares]
    found = check("F2C-A25-59", output_load=states)["output_combined"]
    assert (found.demand, found.status) == (approx(1.2), "consult")


def test_a_light_state_with_both_is_found_beside_one_with_a_moment_alone(check):
    states = [load(moment="1000 Nm"), load(axial=392, moment="103 Nm")]
    assert check("F2C-A25-59", output_load=states)["output_combined"].demand == approx(0.2)


def test_a_large_force_near_the_shoulder_outweighs_a_small_one_further_out(check):
    found = check(SHAFT, output_load=[load(100, 35), load(30000, 30)])["output_radial"]
    assert (found.demand, found.limit, found.status) == (30000, approx(31800 / 1.08), "fail")


@pytest.mark.parametrize(
    ("states", "demand", "factor"),
    [
        ([load(1000, 5, 100), load(900, 55, 100)], 945, 1.1),
        ([load(10, 55, 10), load(1000, 5, 20000)], 0.67 * 21000, 0.69),
    ],
)
def test_thrust_that_counts_as_radial_load_is_weighed_by_its_position(check, states, demand, factor):
    found = check("F1C-A25-119", "f-jp", output_load=states)["output_axial"]
    assert (found.demand, found.limit) == approx((demand, 7838 / factor))


@pytest.mark.parametrize(("distance", "couple", "factor"), [(35, 33.25, 1.14), (30, 32.5, 1.11)])
def test_a_couple_moves_a_shaft_load_outward_but_never_inward(check, distance, couple, factor):
    given = {"force": ["1000 N", "0 N", "0 N"], "couple": ["0 Nm", f"{couple} Nm"], "distance": f"{distance} mm"}
    assert check(SHAFT, output_load=given)["output_radial"].limit == approx(31800 / factor)


def test_a_bearing_of_unprinted_depth_takes_the_larger_moment_of_both_ends(check):
    assert check("F1C-A25-59", output_load=load(1000, -100))["output_moment"].demand == approx(100)


def test_a_drive_element_counts_for_a_cross_roller_s_radial_limit(check):
    element = {"pitch_radius": "4 mm", "distance": "0 mm"}
    found = check("ECY-107-50", output_element=element)["output_radial"]
    assert (found.demand, found.status) == (approx(10 / 0.004), "fail")


def test_a_drive_element_behind_the_bearing_adds_to_the_moment(check):
    element = {"pitch_radius": "10 mm", "distance": "-218.7 mm"}
    result = check("F4C-C25-119", output_element=element, output_load=load(moment="300 Nm"))
    assert result["output_moment"].demand == approx(300 + 1000 * 0.1)


def test_a_drive_element_and_another_force_act_at_their_common_centre(check):
    element = {"pitch_radius": "10 mm", "distance": "50 mm"}
    balanced = {"force": ["3000 N", "0 N", "0 N"], "couple": ["0 Nm", "0 Nm"], "distance": "30 mm"}
    result = check(SHAFT, output_element=element, output_load=balanced)
    assert (result["output_radial"].demand, result["output_radial"].limit) == approx((4000, 31800 / 1.14))


def test_a_state_without_a_radial_force_does_not_hide_the_others(check):
    found = check("F1C-A25-119", "f-jp", output_load=[load(0, 0, 10), load(7000, 55, 1000)])["output_axial"]
    assert (found.demand, found.status) == (approx(7450), "fail")


def test_thrust_off_the_axis_counts_with_the_last_position_factor(check):
    centred, off_axis = (
        check("F1C-A25-119", "f-jp", output_load=load(axial=1000, axial_offset=f"{offset} mm"))["output_axial"]
        for offset in (0, 300)
    )
    assert centred.limit == approx(7838 / 0.69)
    assert off_axis.limit <= 7838 / 1.1


def test_a_load_on_no_bearing_is_without_bound(check):
    result = check("FC-A35G-89", output_load=load(axial=1))
    assert (result["output_axial"].utilisation, result["output_moment"].utilisation) == (float("inf"), 0)
