"""Expected values are the catalogue's figures, put through its formulas here."""

import math

import pytest
from pytest import approx

from cyclo_cad.errors import InputError

C25 = "F4C-C25-119"


@pytest.mark.parametrize(
    ("designation", "rpm", "limit"),
    [
        (C25, 100, 568),  # no credit below 600 rpm
        (C25, 1200, 568 * 0.5**0.3),
        ("F4CF-DA25-29", 435, 567),  # one table goes on rising to 625
        ("F4CF-UA25-88", 965 / 11 * 30, 500 * 0.5**0.3),
        ("F4CF-UA25-88", 965 / 11 * 2, 500 * 3**0.3),  # no credit below 5 rpm at the output
        ("F2C-T255-118.5", 118.5 * 15, 412),
        ("F2C-A45-179", 300, 1623),  # capped by the table of output speeds
        ("F2C-A45-179", 1790, 1830 * (600 / 1790) ** 0.3),
        ("ECY-107-50", 3000, 55),
    ],
)
def test_rating(check, cycle, designation, rpm, limit):
    assert check(designation, cycle=cycle((1, rpm, 5), (1, 0, 0)))["mean_torque"].limit == approx(limit)


@pytest.mark.parametrize(("torque", "status"), [(568, "pass"), (568.001, "fail"), (-568.001, "fail")])
def test_a_demand_may_reach_its_limit_but_not_pass_it(check, cycle, torque, status):
    result = check(C25, cycle=cycle((1, 600, torque), (1, 0, 0)))
    assert (result["mean_torque"].status, result.verdict) == (status, status)


def test_reversing_counts_by_size(check, cycle):
    result = check(C25, cycle=cycle((1, 1000, 400), (2, -2000, -200), (3, 0, 0)))
    assert result["mean_torque"].demand == approx(((1000 * 400**3 + 4000 * 200**3) / 5000) ** (1 / 3))
    assert (result["mean_speed"].demand, result["max_speed"].demand) == approx((5000 / 3, 2000))


def test_segments_may_mix_input_and_output_speeds(check, cycle):
    result = check(C25, cycle=cycle((1, 595, 400)) + cycle((2, -10, 200), (3, 0, 0), side="output"))
    assert result["mean_torque"].demand == approx(((595 * 400**3 + 2380 * 200**3) / 2975) ** (1 / 3))
    assert (result["mean_speed"].demand, result["max_speed"].demand) == approx((2975 / 3, 1190))


def test_motor_torque_is_multiplied_by_the_ratio(check, cycle):
    result = check(C25, cycle={"torque_at": "input", "segments": cycle((1, 600, 2), (1, 0, 3))})
    assert (result["mean_torque"].demand, result["peak_torque"].demand) == approx((238, 357))


def test_holding_torque_counts_for_the_peak_alone(check, cycle):
    result = check(C25, cycle=cycle((1, 600, 100), (1, 0, -1100)))
    assert (result["mean_torque"].demand, result["peak_torque"].demand) == approx((100, 1100))
    assert (result.verdict, result.governing.id) == ("fail", "peak_torque")


@pytest.mark.parametrize(("stated", "demand"), [("-1100 Nm", 1100), ("5 Nm", 10)])
def test_a_stated_peak_can_only_raise_the_cycles(check, stated, demand):
    assert check(C25, peak_torque=stated)["peak_torque"].demand == demand


def test_shock_raises_the_mean_but_not_peak_or_stop_nor_ecy(check):
    keys = {"factors": {"shock": "severe", "coupling": "v-belt"}, "emergency_stop_torque": "50 Nm"}
    result = check(C25, **keys)
    assert [result[name].demand for name in ("mean_torque", "peak_torque", "emergency_torque")] == approx([16, 10, 50])
    assert check("ECY-107-50", **keys)["mean_torque"].demand == approx(10)


def test_no_motion_and_no_cycle_never_pass(check, cycle):
    still = check(C25, cycle=cycle((1, 0, 100)))
    assert (still.verdict, still["mean_torque"].status, still["mean_speed"].status) == (
        "inconclusive",
        "not_checked",
        "not_checked",
    )
    empty = check(C25, cycle=None, emergency_stop_torque="10 Nm")
    assert empty.verdict == "inconclusive"
    assert {empty[name].status for name in ("mean_torque", "peak_torque", "max_speed", "loads")} == {"not_checked"}
    assert check(C25, cycle=None, emergency_stop_torque="9000 Nm").verdict == "fail"
    assert check(C25, cycle=None)["output_bolts"].status == "not_checked"


@pytest.mark.parametrize(("pause", "limit", "status"), [(1, 2900, "pass"), (0.999, 1450, "fail")])
def test_duty_picks_the_speed_limit(check, cycle, pause, limit, status):
    found = check(C25, cycle=cycle((1, 2000, 10), (pause, 0, 0)))["mean_speed"]
    assert (found.demand, found.limit, found.status) == (2000, limit, status)


def test_ecy_counts_its_pauses(check, cycle):
    found = check("ECY-107-50", cycle=cycle((1, 6000, 5), (1, 0, 0)))["mean_speed"]
    assert (found.demand, found.limit, found.status) == (3000, 2000, "fail")


@pytest.mark.parametrize(
    ("designation", "rows", "status"),
    [
        (C25, [(1, 600, 10)], "consult"),
        (C25, [(1, 2000, 10)], "fail"),
        (C25, [(99, 600, 10), (1, 0, 0)], "pass"),
        (C25, [(99.1, 600, 10), (0.9, 0, 0)], "consult"),
        (C25, [(1, 600, 10), (86400, 0, 0)], "pass"),
        (C25, [(600, 600, 10), (3000, 0, 0)], "pass"),
        (C25, [(601, 600, 10), (3000, 0, 0)], "consult"),
        (C25, [(300, 2000, 10), (3000, 0, 0)], "pass"),
        (C25, [(301, 2000, 10), (3000, 0, 0)], "fail"),
        ("ECY-107-50", [(1, 600, 10)], "pass"),
        ("ECY-107-50", [(601, 600, 10)], "consult"),
        ("ECY-107-50", [(300, 4000, 10), (3000, 0, 0)], "pass"),
        ("ECY-107-50", [(300, 4001, 10), (3000, 0, 0)], "fail"),
        ("F4CF-UA25-88", [(300, 600, 10), (3000, 0, 0)], "pass"),
        ("F4CF-UA25-88", [(301, 600, 10), (3000, 0, 0)], "consult"),
        ("F2C-T255-81", [(9, 600, 10)], "consult"),
        ("F4CF-UA25-88", [(1, 600, 10), (1, 0, 0)], "pass"),
        ("F4CF-UA25-88", [(1, 600, 10), (0.99, 0, 0)], "consult"),
        ("F2C-T255-81", [(9, 4050, 10), (1, 0, 0)], "pass"),
        ("F2C-T255-81", [(9, 4051, 10), (1, 0, 0)], "fail"),
    ],
)
def test_duties_that_the_maker_must_be_asked_about(check, cycle, designation, rows, status):
    result = check(designation, cycle=cycle(*rows))
    assert result["mean_speed"].status == status
    assert result.verdict == {"consult": "inconclusive"}.get(status, status)


@pytest.mark.parametrize(
    ("keys", "demand"),
    [
        ({"max_input_speed": "3600 rpm"}, 3600),
        ({"max_output_speed": "30 rpm"}, 3570),
        ({"max_output_speed": "30 rpm", "max_input_speed": "700 rpm"}, 3570),
        ({"max_input_speed": "100 rpm"}, 600),
    ],
)
def test_the_highest_speed_stated_or_implied_counts(check, keys, demand):
    found = check(C25, **keys)["max_speed"]
    assert (found.demand, found.status) == (approx(demand), "fail" if demand > 3500 else "pass")


def test_two_stage_top_speed_uses_the_exact_ratio(check):
    assert check("F4CF-UA25-88")["max_speed"].limit == approx(50 * 965 / 11)


@pytest.mark.parametrize(("rpm", "status"), [(4200, "pass"), (4201, "not_checked")])
def test_da25_top_speed_is_lost(check, rpm, status):
    assert check("F4CF-DA25-119", max_input_speed=f"{rpm} rpm")["max_speed"].status == status


@pytest.mark.parametrize(("designation", "ratio"), [(C25, 120), ("ECY-107-50", 51), ("F2C-T255-81", 80)])
def test_housing_turning_changes_the_ratio(check, cycle, designation, ratio):
    result = check(designation, cycle=cycle((1, 10, 5), (1, 0, 0), side="output"), fixed="flange")
    assert result["max_speed"].demand == approx(10 * ratio)
    assert any("housing turns" in warning for warning in result.warnings)


def test_bolts_weaker_than_the_gear_fail_on_their_own(check):
    result = check("F2C-A25-59", emergency_stop_torque="1600 Nm")
    assert (result["emergency_torque"].status, result["emergency_torque"].limit) == ("pass", 1930)
    assert (result["output_bolts"].status, result["output_bolts"].limit) == ("fail", 1500)
    assert "pins" in result["output_bolts"].note


def test_each_joint_has_its_own_limit_and_carries_the_peak_too(check):
    result = check("F4CF-DA25-59", peak_torque="2400 Nm", emergency_stop_torque="100 Nm")
    assert [(result[name].demand, result[name].limit) for name in ("output_bolts", "housing_bolts")] == [
        (2400, 2772),
        (2400, 2356),
    ]
    assert check("F3C-A25G-59").verdict == "pass"  # a shaft has no output bolts to miss


def test_stop_torque_from_a_stopping_time(check):
    keys = {"emergency_stop": {"time": "0.01 s"}, "load_inertia": "50 kg m2", "max_output_speed": "1 rad/s"}
    assert check(C25, **keys)["emergency_torque"].demand == approx(5000)
    assert check(C25, **keys, emergency_stop_torque="10 Nm")["emergency_torque"].demand == approx(5000)
    assert check(C25, **keys, emergency_stop_torque="6000 Nm")["emergency_torque"].demand == 6000


def test_stop_torque_that_cannot_be_computed_is_open(check):
    for stated in (None, "10 Nm"):
        result = check(C25, emergency_stop={"by": "brake"}, emergency_stop_torque=stated)
        assert (result.verdict, result["emergency_torque"].status) == ("inconclusive", "not_checked")
    motor = {"inertia": "1 kg cm2", "brake_torque": "1 Nm"}
    weak = check(C25, emergency_stop={"by": "brake", "load_torque": "200 Nm"}, load_inertia="1 kg m2", motor=motor)
    assert weak["emergency_torque"].status == "consult"


@pytest.mark.parametrize(
    ("rows", "stated", "status"),
    [
        ([(1, 1.6, 10), (1, -1.6, 10), (2, 0, 0)], None, "consult"),  # 9.6 degrees
        ([(1, 1.7, 10), (1, -1.7, 10), (2, 0, 0)], None, "pass"),
        ([(1, 1, 10), (1, 0, 0), (1, 1, 10), (2, -1, 10), (4, 0, 0)], None, "pass"),  # a pause does not end a stroke
        ([(1, 10, 10), (1, -10, 10), (2, 0, 0)], "9 deg", "consult"),
        ([(1, 1, 10), (1, -1, 10), (2, 0, 0)], "90 deg", "consult"),
        ([(1, 1, 10), (1, 0, 0)], "10 deg", "pass"),
    ],
)
def test_short_strokes(check, cycle, rows, stated, status):
    assert check(C25, cycle=cycle(*rows, side="output"), stroke=stated)["stroke"].status == status


def test_stroke_from_input_speeds(check, cycle):
    assert check(C25, cycle=cycle((1, 119, 10), (1, -119, 10), (2, 0, 0)))["stroke"].limit == approx(6)


@pytest.mark.parametrize(
    ("designation", "ambient", "status"),
    [
        (C25, ["-10 °C", "104 °F"], "pass"),
        (C25, "40.5 °C", "consult"),
        (C25, ["20 °C", "-10.5 °C"], "consult"),
        (C25, ["41 °C", "20 °C"], "consult"),
        ("ECY-107-50", "-0.5 °C", "consult"),
    ],
)
def test_ambient_temperature(check, designation, ambient, status):
    assert check(designation, ambient_temperature=ambient)["ambient_temperature"].status == status


def test_conditions_of_service_are_for_the_maker(check):
    result = check(C25, conditions=["Helical input gear"])
    assert (result.verdict, result.governing.id, result.governing.status) == ("inconclusive", "conditions", "consult")


def test_gear_life(check, cycle):
    keys = {"cycle": cycle((1, 2000, 50), (1, 0, 0))}
    life = 7000 * (39 / 50) ** (10 / 3) * 2
    assert check("ECY-107-50", **keys, required_life="6200 h")["life"].status == "fail"
    assert check("ECY-107-50", **keys, required_life="6100 h")["life"].limit == approx(life)
    assert check("ECY-107-50", **keys)["life"].status == "not_requested"
    assert check("ECY-107-50", cycle=cycle((1, 0, 5)), required_life="1 h")["life"].status == "not_checked"
    assert check("ECY-107-50", cycle=cycle((1, 9, 0), (1, 0, 0)), required_life="1 h")["life"].status == "pass"


def test_life_without_a_method_is_said_to_be_unchecked(check):
    result = check(C25, required_life="7000 h")
    assert result.verdict == "pass"
    assert any("life is not checked" in warning for warning in result.warnings)


def test_strict_makes_what_was_not_requested_undecided(check):
    assert set(check(C25).not_requested) == {
        "emergency_torque",
        "output_moment",
        "output_axial",
        "input_radial",
        "input_axial",
        "ambient_temperature",
    }
    assert (check(C25).verdict, check(C25, strict=True).verdict) == ("pass", "inconclusive")
    nothing = {"radial": "0 N", "axial": "0 N"}
    keys = {"output_load": nothing, "input_load": nothing, "emergency_stop_torque": "20 Nm"}
    assert check(C25, strict=True, **keys, ambient_temperature="20 °C").verdict == "pass"


def test_open_items_keep_a_case_from_passing(check):
    result = check(C25, open_items=["The payload has no mass."])
    assert (result.verdict, result.governing.note) == ("inconclusive", "The payload has no mass.")


@pytest.mark.parametrize(
    ("designation", "torque", "arcmin"),
    [
        ("F2C-A25-59", 100, 1 + 89 / 52),
        ("F2C-A25-59", 600, 1 + (174.5 - 11) / 52 + (600 - 174.5) / 100),
        ("F4CF-DA25-119", 600, 0.5 + (600 - 12.4) / 73),
        ("ECY-107-50", 30, 14 / 10.1 + 16 / 10.3),
        ("ECY-107-50", 98, 14 / 10.1 + 34 / 10.3 + 50 / 12),
    ],
)
def test_windup(check, designation, torque, arcmin):
    found = check(designation, peak_torque=f"{torque} Nm", limits={"windup": "3 arcmin"})["windup"]
    assert (found.demand, found.status) == (approx(arcmin), "pass" if arcmin < 3 else "fail")


@pytest.mark.parametrize(("designation", "torque"), [("F4CF-UA25-88", 100), ("ECY-107-50", 99)])
def test_windup_without_printed_stiffness_is_not_checked(check, designation, torque):
    result = check(designation, peak_torque=f"{torque} Nm", limits={"windup": "300 arcmin"})
    assert result["windup"].status == "not_checked"


def test_tilt(check):
    load = [{"radial": "10 N", "distance": "0 mm"}, {"radial": "4116 N", "distance": "55 mm"}]
    found = check(C25, output_load=load, limits={"tilt": "0.6 arcmin"})["tilt"]
    assert (found.demand, found.status) == (approx(4116 * 0.1737 / 1150), "fail")
    for missing in (None, {"axial": "5 N"}):
        assert check(C25, output_load=missing, limits={"tilt": "0.6 arcmin"})["tilt"].status == "not_checked"


@pytest.mark.parametrize(("designation", "stiffness"), [("F2C-A25-59", 52), ("ECY-107-50", 10.1)])
def test_torsional_frequency_takes_the_softest_stiffness(check, designation, stiffness):
    found = check(designation, load_inertia="12 kg m2", limits={"frequency": "20 Hz"})["torsional_frequency"]
    assert (found.limit, found.status) == (approx((stiffness * 3437.7468 / 12) ** 0.5 / 6.2831853), "fail")
    assert check(designation, limits={"frequency": "20 Hz"})["torsional_frequency"].status == "not_checked"


def test_a_computed_stop_is_compared_with_a_typed_one_by_its_torque(check):
    keys = {"emergency_stop": {"time": "0.01 s"}, "load_inertia": "100 kg m2", "max_output_speed": "30 rpm"}
    found = check(C25, emergency_stop_torque="500 Nm", **keys)["emergency_torque"]
    assert (found.demand, found.status) == (approx(100 * math.pi / 0.01), "fail")


def test_a_brake_that_stops_the_load_passes_with_the_gearbox_s_own_inertia_counted(check):
    motor = {"inertia": "1 kg cm2", "brake_torque": "1 Nm"}
    found = check(C25, emergency_stop={"by": "brake"}, load_inertia="1 kg m2", motor=motor)["emergency_torque"]
    own = next(term.number for term in found.terms if term.symbol == "JG")
    assert (found.demand, found.status) == (approx(119 / (1 + 119**2 * (1e-4 + own))), "pass")


def test_an_output_that_counts_as_a_shaft_still_has_its_bolts(check):
    found = check("F1C-A25-119", "f-jp", emergency_stop_torque="2100 Nm")["output_bolts"]
    assert (found.limit, found.status) == (2090, "fail")


@pytest.mark.parametrize("sign", [1, -1])
def test_a_reversal_is_found_whichever_way_and_side_the_speeds_are_given(check, cycle, sign):
    steps = [*cycle((1, sign * 119, 10)), *cycle((1, -sign, 10), (2, 0, 0), side="output")]
    found = check(C25, cycle=steps)["stroke"]
    assert (found.limit, found.status) == (approx(6), "consult")


def test_windup_counts_a_small_step_into_the_next_band(check):
    found = check("ECY-107-50", peak_torque="14.5 Nm", limits={"windup": "3 arcmin"})["windup"]
    assert found.demand == approx(14 / 10.1 + 0.5 / 10.3)


@pytest.mark.parametrize("ratio", [89, 118.9, 119.1, 121])
def test_a_case_for_another_ratio_is_refused(check, ratio):
    with pytest.raises(InputError, match="assume ratio"):
        check(C25, ratio=ratio)


@pytest.mark.parametrize(
    ("designation", "side", "name"),
    [(C25, "input", "input_radial"), ("F3C-A25G-59", "output", "output_radial")],
)
def test_a_shaft_load_is_not_checked_without_a_speed(check, designation, side, name):
    result = check(designation, cycle=None, **{f"{side}_load": {"radial": "10 N", "distance": "20 mm"}})
    assert result[name].status == "not_checked"
