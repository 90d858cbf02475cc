import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st


def load(radial=0, distance=0, axial=0):
    return {"radial": f"{radial} N", "distance": f"{distance} mm", "axial": f"{axial} N"}


def entered(gearbox, rpm=1450, **figures):
    return {"gearbox": gearbox, "input_speed": f"{rpm} rpm", **figures}


def term(check, symbol):
    return next(term for term in check.terms if term.symbol == symbol)


def test_the_printed_location_factor(run):
    check = run("6075-29", output_load=load(500, 18), ratings=entered("6075-29", radial_load="1000 N"))["output_radial"]
    assert term(check, "Lf2").number == pytest.approx(1.17, abs=0.005)
    assert (check.status, check.limit) == ("pass", pytest.approx(1000 / 1.174))
    assert term(check, "FR2max").origin == "user"


def test_the_printed_axial_limit(run):
    check = run("6180-11", 130, at="output", output_load={"axial": "-12000 N"})["output_axial"]
    assert (check.status, check.demand, check.limit) == ("pass", 12000, pytest.approx(12980))


def test_every_factor_lowers_the_limits(run):
    result = run(
        "6185-R2-29", 45, at="output", output_load=load(1000, 75, 10), factors={"coupling": "v-belt", "shock": 1.4}
    )
    assert result["output_radial"].limit == pytest.approx((51900 + 48500) / 2 / ((1.26 + 1.43) / 2 * 1.5 * 1.4))
    assert result["output_axial"].limit == pytest.approx(13700 / (1.5 * 1.4))


@pytest.mark.parametrize(("option", "limit"), [("R1", 14700), ("R2", 16500)])
def test_each_bearing_option_has_its_table(run, option, limit):
    for newtons, status in ((limit, "pass"), (limit + 1, "fail")):
        check = run(f"CHH-6135-{option}-29", output_load=load(newtons, 35))["output_radial"]
        assert (check.status, check.limit) == (status, pytest.approx(limit))
        assert "above 8.8" in check.note


def test_the_standard_radial_load_is_asked_for_by_name(run):
    result = run("6135-29", output_load=load(1, 35), ratings=entered("6135-29", rated_torque="500 Nm"))
    check = result["output_radial"]
    assert (result.verdict, check.status, check.limit) == ("inconclusive", "not_checked", None)
    assert "allowable radial load Pro of the slow speed shaft of 6135-29" in check.note
    assert "6135-R1-29 or 6135-R2-29" in check.note


@pytest.mark.parametrize(("axial", "status"), [(1400, "pass"), (1500, "fail")])
def test_radial_load_and_thrust_share_the_bearing(run, axial, status):
    ratings = entered("6135-29", radial_load="10000 N")
    result = run("6135-29", output_load=load(3700, 45, axial), ratings=ratings, factors={"shock": 1.2})
    assert result["output_radial"].status == result["output_axial"].status == "pass"
    combined = result["output_combined"]
    assert (combined.status, combined.demand) == (status, pytest.approx((3700 * 1.25 / 10000 + axial / 3920) * 1.2))


@pytest.mark.parametrize(
    ("designation", "more"),
    [
        ("CHH-6135-R2-29", {"output_load": load(1000, 35, 100)}),
        ("CHH-6135-R1-29", {"output_load": load(1000, 35, -100)}),
        ("CHH-6135-R2-29", {"output_load": [load(1000, 35), load(1000, 35, 100)]}),
        ("CVV-6135-R2-29", {"output_load": load(1000, 35)}),
        ("6135-R2-29", {"output_load": load(1000, 35), "gravity": [0, 0, 1]}),
    ],
)
def test_a_heavy_radial_load_type_with_thrust_or_upright_needs_the_maker(run, designation, more):
    assert run(designation, **more)["output_radial"].status == "consult"


def test_thrust_alone_on_such_a_type_needs_the_maker_too(run):
    assert run("CHH-6135-R2-29", output_load={"axial": "100 N"})["output_axial"].status == "consult"


def test_a_sprocket_pulls_with_the_peak_torque_over_its_radius(run):
    element = {"pitch_radius": "80 mm", "distance": "60 mm"}
    check = run("CHH-6135-R2-29", torque=400, peak_torque="640 Nm", output_element=element)["output_radial"]
    assert (check.status, check.demand, check.limit) == ("pass", pytest.approx(8000), pytest.approx(16500 / 1.63))


@pytest.mark.parametrize(
    ("radial", "distance", "status"),
    [
        (1000, 70, "pass"),
        (1000, 71, "not_checked"),
        (9000, 200, "fail"),
        (1000, 0, "pass"),
        (1000, -300, "not_checked"),
    ],
)
def test_nothing_passes_off_the_ends_of_the_location_table(run, radial, distance, status):
    assert run("CHH-6135-R2-29", output_load=load(radial, distance))["output_radial"].status == status


def test_a_couple_counts_as_a_longer_lever(run):
    check = run("CHH-6135-R2-29", output_load=load(2000, 35) | {"moment": "50 Nm"})["output_radial"]
    assert check.limit == pytest.approx(16500 / 1.63)


@pytest.mark.parametrize(
    ("rpm", "axial", "status"), [(50, 58900, "pass"), (51, 100, "not_checked"), (51, 59000, "fail")]
)
def test_nothing_passes_above_the_last_speed(run, rpm, axial, status):
    assert run("6275-29", rpm, at="output", output_load={"axial": f"{axial} N"})["output_axial"].status == status


def test_the_top_speed_decides_not_the_mean(run):
    result = run("6205-11", 110, max_input_speed="1100 rpm", output_load={"axial": "1 N"})
    assert result["output_axial"].limit == pytest.approx(13200)


def test_a_double_reduction_has_its_output_stage_s_slow_shaft_and_its_input_stage_s_fast_one(run):
    result = run("6215DA-165", 980, output_load={"axial": "1 N"}, input_load={"radial": "1 N", "distance": "30 mm"})
    assert result["output_axial"].limit == 27500
    assert result["input_radial"].limit == pytest.approx(1520 / 1.45)


@pytest.mark.parametrize(
    ("designation", "rpm", "distance", "limit"),
    [
        ("6125-17", 1450, 20, 690 / 1.14),
        ("6125-21", 1450, 20, 440 / 1.14),
        ("6125-21", 1600, 20, 490 / 1.14),
        ("6125-21", 300, 20, 880 / 1.14),
        ("6255-29", 980, 120, 10800 / 1.34),
    ],
)
def test_the_high_speed_shaft_by_ratio_and_speed(run, designation, rpm, distance, limit):
    check = run(designation, rpm, input_load={"radial": "100 N", "distance": f"{distance} mm"})["input_radial"]
    assert (check.status, check.limit) == ("pass", pytest.approx(limit))


@pytest.mark.parametrize(("side", "ratio"), [("input", 1), ("output", 21)])
def test_a_slower_segment_can_have_the_lower_limit(run, side, ratio):
    cycle = [{"time": "1 s", f"{side}_speed": f"{rpm / ratio} rpm", "torque": "9 Nm"} for rpm in (1750, -1450, 0)]
    check = run("6065-21", cycle=cycle, input_load={"radial": "40 N", "distance": "15 mm"})["input_radial"]
    assert (check.status, check.limit) == ("fail", pytest.approx(29.4 / 1.2))


@pytest.mark.parametrize(
    ("designation", "rpm"),
    [("6145-29", 1450), ("6175-6", 1450), ("610H-29", 1450), ("6235-29", 1450), ("6125-29", 3000), ("6235-29", 400)],
)
def test_a_high_speed_load_that_no_table_covers_is_not_checked(run, designation, rpm):
    assert (
        run(designation, rpm, input_load={"radial": "1 N", "distance": "25 mm"})["input_radial"].status == "not_checked"
    )


def test_the_user_can_fill_such_a_gap_but_not_raise_a_printed_limit(run):
    pull = {"radial": "1 N", "distance": "20 mm"}
    for designation, limit in (("6145-29", 5000), ("6145-25", 1130)):
        ratings = entered(designation, input_radial_load="5000 N")
        assert run(designation, input_load=pull, ratings=ratings)["input_radial"].limit == pytest.approx(limit)


def test_thrust_on_the_high_speed_shaft_has_no_limit(run):
    assert run("6125-29", input_load={"axial": "5 N"})["input_axial"].status == "not_checked"


def test_a_pulley_on_the_input(run):
    pulley = {"pitch_radius": "50 mm", "distance": "20 mm"}
    check = run("6135-29", torque=580, input_element=pulley, factors={"input_coupling": "v-belt"})["input_radial"]
    assert (check.demand, check.limit) == pytest.approx((580 / 29 / 0.8 / 0.05, 1280 / 1.5))


@pytest.mark.parametrize("given", [load(axial=5), load() | {"moment": "5 Nm"}])
def test_any_load_on_a_gearmotor_s_input_is_questioned(run, given):
    assert run("CNHM2-6115-29", input_load=[load(), given])["input_radial"].status == "not_checked"


def test_a_gearmotor_has_no_shaft_to_load(run):
    assert "input_radial" not in [check.id for check in run("CNHM2-6115-29").checks]
    assert run("CNHM2-6115-29", input_load=load(1, 10))["input_radial"].status == "not_checked"


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(1, 30000), st.integers(0, 90), st.integers(1, 320), st.sampled_from(range(3)), st.integers(1, 40))
def test_more_load_lever_or_speed_never_turns_into_a_pass(run, radial, distance, rpm, which, more):
    def passes(radial, distance, rpm):
        return (
            run("CHH-6135-R2-6", rpm, at="output", output_load=load(radial, distance))["output_radial"].status == "pass"
        )

    harder = [radial, distance, rpm]
    harder[which] += more
    assert passes(radial, distance, rpm) or not passes(*harder)
