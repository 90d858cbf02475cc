"""The selection examples that the catalogues print, number by number."""

import pytest
from pytest import approx


@pytest.fixture
def printed(cycle):
    return {
        "cycle": cycle((0.3, 1250, 600), (3.0, 2500, 250), (0.3, 1250, 400), (3.6, 0, 0)),
        "max_input_speed": "2500 rpm",
        "emergency_stop_torque": "1700 Nm",
        "input_load": {"radial": "196 N", "distance": "25 mm"},
        "output_load": {"radial": "4116 N", "distance": "55 mm", "axial": "0 N"},
        "factors": {"coupling": 1.25, "shock": 1.0, "input_shock": 1.2},
    }


def figures(check):
    return round(check.demand), round(check.limit)


def term(check, symbol):
    return next(term.value for term in check.terms if term.symbol == symbol)


def test_f4c_c25_119_of_2021(check, printed):
    result = check("F4C-C25-119", **printed)
    assert result.verdict == "pass"
    assert figures(result["mean_torque"]) == (300, 380)
    assert figures(result["max_speed"]) == (2500, 3500)
    assert figures(result["mean_speed"]) == (2292, 2900)
    assert term(result["mean_speed"], "ED") == approx(50)
    assert figures(result["peak_torque"]) == (600, 1030)
    assert figures(result["emergency_torque"]) == (1700, 2060)
    assert figures(result["input_radial"]) == (196, 315)
    assert round(term(result["input_radial"], "FR1max")) == 538
    assert term(result["input_radial"], "Lf1") == 1.14
    # The example prints 173.8 mm with a = 43.2 where its table has 43.3, and 891 Nm for a product of 894.
    assert term(result["output_moment"], "lr") == approx(173.7)
    assert figures(result["output_moment"]) == (894, 1850)


def test_ecy_107_50(check, cycle):
    result = check(
        "ECY-107-50",
        cycle=cycle((0.3, 25, 80), (3.0, 50, 30), (0.3, 25, 60), (3.6, 0, 0), side="output"),
        emergency_stop_torque="160 Nm",
        input_load={"radial": "100 N", "distance": "6.6 mm"},
        output_load={"radial": "500 N", "distance": "280.55 mm", "axial": "0 N"},  # 150 Nm at the bearing
        factors={"coupling": 1, "shock": 1.2, "input_shock": 1},
        required_life="10000 h",
    )
    assert result.verdict == "pass"
    assert figures(result["mean_torque"]) == (40, 55)
    assert figures(result["max_speed"]) == (2500, 6500)
    assert (result["mean_speed"].demand, result["mean_speed"].limit) == (approx(1145, abs=1), 2000)
    assert figures(result["peak_torque"]) == (80, 98)
    assert figures(result["emergency_torque"]) == (160, 186)
    assert round(result["input_radial"].limit) == approx(361, abs=1)
    assert (term(result["output_moment"], "Tk"), result["output_moment"].limit) == (approx(150), 219)
    assert (term(result["output_radial"], "FR2"), result["output_radial"].limit) == (500, 2050)
    assert (result["life"].demand, result["life"].limit) == (10000, approx(11433, rel=0.002))
    assert result["bearing_life"].limit == approx(36334, rel=0.002)
    assert (result["static_safety"].demand, round(result["static_safety"].limit, 1)) == (1.5, 6.5)


def test_f1c_a25_119_of_the_f_series(check, printed):
    printed |= {"emergency_stop_torque": "1800 Nm", "output_load": {"radial": "3433 N", "distance": "55 mm"}}
    result = check("F1C-A25-119", "f-jp", **printed)
    assert result.verdict == "pass"
    assert figures(result["mean_torque"]) == (306, 308)
    assert figures(result["max_speed"]) == (2500, 5050)
    assert figures(result["mean_speed"]) == (2292, 4200)
    assert figures(result["peak_torque"]) == (600, 721)
    assert figures(result["emergency_torque"]) == (1800, 1933)
    assert figures(result["input_radial"]) == (196, 214)
    # The example takes a shock factor of 1 for the torque and 1.2 for the bearing.
    shaken = check("F1C-A25-119", "f-jp", **printed | {"factors": {"coupling": 1.25, "shock": 1.2}})
    assert figures(shaken["output_radial"]) == (3433, 3739)


def test_f2c_t255_119_of_the_f_series(check, cycle):
    result = check(
        "F2C-T255-119",
        "f-jp",
        cycle=cycle((0.3, 10.5, 600), (3.0, 21.1, 250), (0.3, 10.5, 400), (3.6, 0, 0), side="output"),
        emergency_stop_torque="1600 Nm",
        output_load={"radial": "1000 N", "distance": "263.3 mm", "axial": "200 N", "axial_offset": "50 mm"},
    )
    assert result.verdict == "pass"
    assert figures(result["mean_torque"]) == (306, 382)
    assert figures(result["output_moment"]) == (360, 1177)
    assert figures(result["output_axial"]) == (200, 3924)
    assert (result["max_speed"].demand, result["max_speed"].limit) == approx((21.1 * 118.5, 50 * 118.5))
    assert figures(result["peak_torque"]) == (600, 1030)
    assert figures(result["emergency_torque"]) == (1600, 2060)


@pytest.mark.parametrize(
    ("designation", "edition", "lever", "moment"),
    [("F4C-C25-119", "c-jp", 173.7, (1072, 1850)), ("F2C-C25-119", "f2c-c", 143.5, (886, 1619))],
)
def test_c25_of_the_older_editions(check, printed, designation, edition, lever, moment):
    result = check(designation, edition, **printed)
    assert figures(result["mean_torque"]) == (306, 380)
    assert result["input_radial"].limit == approx(315, abs=0.6)  # one example takes Lf = 1.08; its table has 1.14
    shaken = check(designation, edition, **printed | {"factors": {"coupling": 1.25, "shock": 1.2}})
    assert term(shaken["output_moment"], "lr") == approx(lever)
    assert figures(shaken["output_moment"]) == moment


@pytest.mark.parametrize(
    ("designation", "edition", "torque", "arcmin", "digits"),
    [
        ("FC-A35-59", "f-jp", "1.5 kgf m", 0.385, 3),  # printed 0.38
        ("FC-A35-59", "f-jp", "60 kgf m", 3.3, 1),
        ("F2C-T355-81", "f-jp", "15 Nm", 0.16, 2),
        ("F2C-T355-81", "f-jp", "600 Nm", 3.0, 1),
        ("F2CF-C35-59", "f2c-c", "15 Nm", 0.32, 2),
        ("F2CF-C35-59", "f2c-c", "600 Nm", 2.5, 1),
        ("F4CF-C35-59", "c-jp", "15 Nm", 0.32, 2),
        ("F4CF-C35-59", "c-jp", "600 Nm", 2.5, 1),
    ],
)
def test_twist(check, designation, edition, torque, arcmin, digits):
    result = check(designation, edition, peak_torque=torque, limits={"windup": "10 arcmin"})
    assert round(result["windup"].demand, digits) == arcmin
