"""Output bearings and shaft ends. Expected values are the catalogue's figures, put through its formulas here."""

import pytest
from pytest import approx

C25 = "F4C-C25-119"  # l1 162, a 43.3, 1850 Nm, 7848 N
A25 = "F2C-A25-59"  # l1 80.4, a 8.7, 1030 Nm, 3920 N pulling and 5400 N pushing
ROUGH = {"coupling": 1.25, "shock": 1.6}  # together 2


def load(radial=0, distance=0, axial=0, **more):
    return {"radial": f"{radial} N", "distance": f"{distance} mm", "axial": f"{axial} N"} | more


def vectors(force, couple, distance=0):
    return {"force": [f"{f} N" for f in force], "couple": [f"{c} Nm" for c in couple], "distance": f"{distance} mm"}


def outcome(check):
    return check.demand, check.limit, check.status


def test_moment_takes_lever_couples_and_factors(check):
    given = load(1000, 81.3, -500, axial_offset="100 mm", moment="30 Nm")
    result = check(C25, output_load=given, factors=ROUGH)
    assert outcome(result["output_moment"]) == (approx(2 * (200 + 50 + 30)), 1850, "pass")
    assert outcome(result["output_axial"]) == (1000, 7848, "pass")


@pytest.mark.parametrize(
    ("force", "couple", "moment"),
    [
        ((1000, 0, 0), (0, 81.3), 200),
        ((0, 1000, 0), (-81.3, 0), 200),
        ((0, -1000, 0), (81.3, 150), 250),
        ((600, 800, 0), (-65.04, 48.78), 200),
    ],
)
def test_couples_add_as_vectors(check, force, couple, moment):
    assert check(C25, output_load=vectors(force, couple, 81.3))["output_moment"].demand == approx(moment)


def test_the_worst_state_governs_each_check(check):
    states = [load(100, 50, 7000, name="pull"), load(9000, 100, 0, name="swing"), load(10, 0, 10, name="rest")]
    result = check(C25, output_load=states)
    assert (result["output_moment"].demand, result["output_axial"].demand) == approx((9000 * 0.2187, 7000))
    assert (result["output_moment"].state, result["output_axial"].state) == (1, 0)
    assert "swing" in result["output_moment"].note


@pytest.mark.parametrize(
    ("radial", "distance", "status"),
    [(100, 529, "pass"), (100, 530, "consult"), (0.01, 530, "consult"), (5000, 530, "fail"), (100, -767, "consult")],
)
def test_a_lever_over_four_spans_is_for_the_maker(check, radial, distance, status):
    states = [load(50, 10), load(radial, distance), load(0, 9000)]
    assert check(C25, output_load=states)["output_moment"].status == status


def test_a_load_at_the_far_load_point_does_not_vanish(check):
    result = check(C25, output_load=load(20000, -118.7))
    assert result["output_moment"].demand == approx(0, abs=1e-6)
    assert outcome(result["output_moment_rear"]) == (approx(20000 * 0.162), 1850, "consult")
    assert check(C25, output_load=load(12000, -111))["output_moment_rear"].status == "consult"
    assert check(C25, output_load=load(49300, -37.9))["output_moment_rear"].demand == approx(49300 * 0.0812)


@pytest.mark.parametrize(
    ("given", "limit", "status"),
    [
        (load(axial=4000), 3920, "fail"),
        (load(axial=-4000), 5400, "pass"),
        (load(axial=0.5), 3920, "pass"),
        (load(axial=-4000, axial_direction="unknown"), 3920, "fail"),
        ([load(axial=-5000), load(axial=3950)], 3920, "fail"),
        ([load(axial=3800), load(axial=-5500)], 5400, "fail"),
        ([load(axial=1), load(axial=-4000, axial_direction="unknown")], 3920, "fail"),
    ],
)
def test_axial_direction(check, given, limit, status):
    assert outcome(check(A25, output_load=given)["output_axial"])[1:] == (limit, status)


@pytest.mark.parametrize(("axial", "status"), [(980, "pass"), (990, "consult"), (-1350, "pass"), (-1360, "consult")])
def test_moment_with_thrust(check, axial, status):
    result = check(A25, output_load=[load(5, 0, 5), load(axial=axial, moment="257.5 Nm")], factors=ROUGH)
    assert result["output_combined"].status == status
    assert result["output_combined"].demand == approx(0.5 + 2 * abs(axial) / (3920 if axial > 0 else 5400))
    assert status == "pass" or (result.verdict == "inconclusive" and "Fig. A-8" in result.governing.note)


def test_moment_and_thrust_at_different_times_do_not_add(check):
    result = check(A25, output_load=[load(moment="1000 Nm"), load(axial=3900)])
    assert result.verdict == "pass"
    assert "output_combined" not in [found.id for found in result.checks]
    assert check(A25, output_load=[load(), load(axial=3900, moment="1000 Nm")]).verdict == "inconclusive"


def test_an_overload_is_governed_by_its_own_check(check):
    result = check(A25, output_load=load(10, 50, 100, moment="1100 Nm"))
    assert [found.id for found in result.checks if found.status not in ("pass", "not_requested")] == ["output_moment"]
    assert "output_moment_rear" not in [found.id for found in result.checks]


def test_what_a_load_leaves_out_is_not_requested(check):
    assert "output_axial" in check(C25, output_load={"radial": "5 N", "distance": "5 mm"}).not_requested
    thrust_alone = check(C25, output_load={"axial": "8000 N"})
    assert ("output_moment" in thrust_alone.not_requested, thrust_alone.verdict) == (True, "fail")
    assert check(C25, output_load={"moment": "1900 Nm"}).verdict == "fail"
    off_axis = check(C25, output_load={"axial": "5000 N", "axial_offset": "400 mm"})
    assert outcome(off_axis["output_moment"]) == (2000, 1850, "fail")
    assert "input_axial" in check(C25, input_load={"radial": "5 N", "distance": "5 mm"}).not_requested
    assert "input_radial" in check(C25, input_load={"axial": "5 N"}).not_requested


@pytest.mark.parametrize("given", [load(0.01, 0), load(axial=-0.01), load(moment="0.01 Nm")])
def test_fc_takes_nothing_but_torque(check, given):
    assert check("FC-A35G-89", output_load=[load(), given]).verdict == "fail"
    assert check("FC-A35G-89", output_load=given, output_supported=True).verdict == "pass"
    assert check("FC-A35G-89", output_load=load()).verdict == "pass"


def test_an_output_element_pulls_with_the_peak_torque(check, cycle):
    keys = {
        "cycle": cycle((1, 600, 100), (1, 0, 400)),
        "output_element": {"pitch_radius": "80 mm", "distance": "81.3 mm"},
    }
    assert check(C25, **keys)["output_moment"].demand == approx(5000 * 0.2)
    assert "output_axial" in check(C25, **keys).not_requested
    assert check(C25, **keys, output_load=load(1000, -218.7))["output_moment"].demand == approx(1000 + 100)
    far = keys | {"output_element": {"pitch_radius": "800 mm", "distance": "600 mm"}}
    assert check(C25, **far, output_load=load(10, 0))["output_moment"].status == "consult"


class TestF1C:  # A25: 770 Nm, dk 123, C 29600, C0 31000
    NAME = "F1C-A25-59"

    @pytest.mark.parametrize(
        ("radial", "status"), [(5880, "pass"), (5900, "consult"), (7699, "consult"), (7701, "fail")]
    )
    def test_moment_is_decided_only_where_the_unprinted_depth_does_not_matter(self, check, radial, status):
        found = check(self.NAME, output_load=load(radial, 100))["output_moment"]
        assert (found.demand, found.status) == (approx(radial * (100 + 123 / 4) / 1000), status)
        assert any(term.origin == "estimated" for term in found.terms)

    @pytest.mark.parametrize(("axial", "x", "y"), [(-1000, 1, 0.45), (-9000, 0.67, 0.67)])
    def test_life(self, check, cycle, axial, x, y):
        keys = {"cycle": cycle((1, 590, 10), (3, 0, 0)), "required_life": "2e6 h", "factors": ROUGH}
        result = check(self.NAME, **keys, output_load=[load(1, 1, 1), load(1000, 30.75, axial)])
        equivalent = 2 * (x * (1000 + 2000 * 61.5 / 123) + y * -axial)
        assert outcome(result["life"]) == (2e6, approx(1e6 / 600 * (29600 / equivalent) ** (10 / 3)), "fail")

    def test_thrust_needs_a_required_life(self, check):
        assert check(self.NAME, output_load=load(axial=-100))["output_axial"].status == "not_checked"
        assert check(self.NAME, output_load=load(axial=-100), required_life="100 h").verdict == "pass"

    def test_life_needs_motion_a_load_and_a_requirement(self, check, cycle):
        assert "life" in check(self.NAME, required_life="100 h").not_requested
        assert "life" in check(self.NAME, output_load=load(5, 5)).not_requested
        result = check(self.NAME, cycle=cycle((1, 0, 1)), output_load=load(5, 5), required_life="100 h")
        assert result["life"].status == "not_checked"

    def test_a_crushing_load_fails_however_slowly_it_turns(self, check, cycle):
        keys = {"cycle": cycle((1, 0.001, 10), (1, 0, 0)), "required_life": "1 h", "factors": {"coupling": 1.25}}
        result = check(self.NAME, **keys, output_load=[load(axial=5), load(axial=-40000)])
        assert outcome(result["output_axial"]) == (50000, approx(31000 / 0.44 / 1.5), "fail")
        assert outcome(result["static_safety"]) == (1.5, approx(31000 / 22000), "fail")


class TestECY:  # 107: 219 Nm, 2050 N radial, 3000 N axial, dp 72, offset 19.45, C0 30400
    NAME = "ECY-107-50"

    def test_limits(self, check):
        result = check(self.NAME, output_load=[load(1, 1, 1), load(1100, 30.55, -1600)], factors=ROUGH)
        assert outcome(result["output_radial"]) == (2200, 2050, "fail")
        assert outcome(result["output_axial"]) == (3200, 3000, "fail")
        assert outcome(result["output_moment"]) == (approx(110), 219, "pass")
        assert result["static_safety"].limit == approx(30400 / 1.25 / (1100 + 2000 * 55 / 72 + 0.44 * 1600))

    def test_radial_load_with_thrust(self, check):
        found = check(self.NAME, output_load=load(615, -19.45, 750), factors=ROUGH)["output_combined"]
        assert outcome(found) == (approx(0.6 + 0.5), 1, "consult")

    @pytest.mark.parametrize(
        ("shock", "own", "required"), [(1.2, None, 1.5), (1.21, None, 2), (1, 3, 3), (1.6, 1.6, 2), (1, 1.1, 1.5)]
    )
    def test_required_static_safety(self, check, shock, own, required):
        keys = {"factors": {"shock": shock}, "limits": own and {"static_safety": own}}
        assert check(self.NAME, output_load=load(100, 10), **keys)["static_safety"].demand == required


class TestOutputShaft:
    NAME = "F3C-A25G-59"  # 29.8 kN at 30 rpm, 28.4 at 35; Lf 1.08 at 30 mm, 1.14 at 35, to 45 mm

    def test_radial_limit_by_speed_position_and_factors(self, check, cycle):
        keys = {"cycle": cycle((1, 31, 10), (1, 0, 0), side="output"), "factors": ROUGH}
        found = check(self.NAME, **keys, output_load=[load(13500, 10), load(13000, 32.5)])["output_radial"]
        assert outcome(found) == (13000, approx(28400 / 1.11 / 2), "fail")

    @pytest.mark.parametrize(
        ("given", "status"),
        [
            (load(100, 45), "pass"),
            (load(100, 45.5), "not_checked"),
            ([load(20000, 10), load(100, 46)], "not_checked"),
            (load(30000, 46), "fail"),
            (load(100, 40, moment="1 Nm"), "not_checked"),
            (load(moment="1 Nm"), "not_checked"),
            (load(0, 500), "pass"),
            (load(100, 0), "pass"),
            ([load(200, 10), load(100, -500)], "not_checked"),
        ],
    )
    def test_beyond_the_position_table(self, check, given, status):
        assert check(self.NAME, output_load=given)["output_radial"].status == status

    def test_beyond_the_speed_table(self, check, cycle):
        fast = cycle((1, 81, 10), (1, 0, 0), side="output")
        assert check("F3C-A25G-29", cycle=fast, output_load=load(100, 20))["output_radial"].status == "not_checked"
        assert check("F3C-A25G-29", cycle=fast, output_load=load(23000, 25))["output_radial"].status == "fail"

    def test_a_couple_moves_the_load_outward(self, check):
        found = check(self.NAME, output_load=load(1000, 20, moment="15 Nm"))["output_radial"]
        assert found.limit == approx(31800 / 1.14)

    def test_thrust_has_no_printed_limit(self, check):
        assert check(self.NAME, output_load=load(axial=-1))["output_axial"].status == "not_checked"

    def test_an_element_pulls_with_the_mean_torque(self, check, cycle):
        keys = {"cycle": cycle((1, 600, 100), (1, 0, 400)), "factors": ROUGH}
        element = {"pitch_radius": "50 mm", "distance": "35 mm"}
        found = check(self.NAME, **keys, output_element=element, output_load=load(2000, 25))["output_radial"]
        assert (found.demand, found.limit) == approx((4000, 31800 / 1.08 / 2))

    @pytest.mark.parametrize(("axial", "equivalent"), [(-1000, 1000 + 450), (12000, 0.67 * 13000)])
    def test_the_older_f1c_takes_thrust_as_radial_load(self, check, axial, equivalent):
        states = [load(1200, 5, 1), load(1000, 55, axial), load(5000, 5, 0)]
        found = check("F1C-A25-119", "f-jp", output_load=states)["output_axial"]
        assert outcome(found) == (approx(equivalent), approx(7838 / 1.1), "pass" if axial < 0 else "fail")

    def test_the_older_f1c_with_thrust_beyond_the_position_table(self, check):
        result = check("F1C-A25-119", "f-jp", output_load={"axial": "1000 N", "axial_offset": "300 mm"})
        assert result.verdict == "inconclusive"


class TestInputShaft:
    @pytest.mark.parametrize(
        ("designation", "rpm", "radial", "axial"),
        [
            (C25, 100, 841, 1040),  # no credit below 600 rpm
            (C25, 1200, 841 * 0.5 ** (1 / 3), 1040 * 0.5**0.47),
            ("F4CF-C15-59", 2500, 384, 832 * 0.24**0.47),  # the radial table lies well below its formula
            ("F4CF-C15-59", 3125, 384 * 384 / 453, 832 * 0.192**0.47),  # and goes on falling past its end
            ("ECY-107-50", 8000, 238, 300 * 283 / 300 * 0.5**0.44),
        ],
    )
    def test_limits_by_speed(self, check, cycle, designation, rpm, radial, axial):
        unity = {C25: 20.625, "F4CF-C15-59": 20, "ECY-107-50": 6.5}[designation]
        result = check(designation, cycle=cycle((1, rpm, 10), (1, 0, 0)), input_load=load(1, unity, -1))
        assert (result["input_radial"].limit, result["input_axial"].limit) == approx((radial, axial), rel=0.001)

    def test_factors_are_the_general_ones_unless_it_has_its_own(self, check):
        given = [load(1, 1, 1), load(400, 30, -600)]
        result = check(C25, input_load=given, factors=ROUGH)
        assert outcome(result["input_radial"]) == (400, approx(841 / 1.36 / 2), "fail")
        assert outcome(result["input_axial"]) == (600, approx(520), "fail")
        own = check(C25, input_load=given, factors=ROUGH | {"input_coupling": 1.5, "input_shock": 1.2})
        assert own["input_axial"].limit == approx(1040 / 1.8)

    def test_radial_with_thrust(self, check):
        result = check(C25, input_load=[load(230, 30, 0), load(200, 30, -200), load(0, 0, 250)], factors=ROUGH)
        assert outcome(result["input_combined"]) == (approx((200 * 1.36 / 841 + 200 / 1040) * 2), 1, "fail")

    def test_da_prints_a_rule_beyond_its_position_table(self, check):
        found = check("F4CF-DA25-119", input_load=load(100, 100))["input_radial"]
        assert outcome(found) == (100, approx(628 / 5), "pass")
        couple = check("F4CF-DA25-119", input_load=[load(100, 10), load(moment="500 Nm")])
        assert couple["input_radial"].status == "not_checked"

    @pytest.mark.parametrize("designation", ["F4CF-UA25-88", "F4CF-DA45-29"])
    def test_without_a_table_only_no_load_passes(self, check, designation):
        for given in (load(1, 10), load(axial=1), load(moment="1 Nm")):
            assert check(designation, input_load=given).verdict == "inconclusive"
        assert check(designation, input_load=load()).verdict == "pass"

    def test_a_table_without_a_formula_ends_where_it_ends(self, check, cycle):
        keys = {"input_load": load(axial=10)}
        inside = check("F2C-C25-119", cycle=cycle((1, 2500, 10), (1, 0, 0)), **keys)["input_axial"]
        assert outcome(inside) == (10, approx(540), "pass")
        beyond = check("F2C-C25-119", cycle=cycle((1, 2501, 10), (1, 0, 0)), **keys)["input_axial"]
        assert beyond.status == "not_checked"

    def test_a_pulley_pulls_with_the_mean_torque_and_the_losses(self, check, cycle):
        keys = {"cycle": cycle((1, 600, 300), (1, 0, 900)), "factors": ROUGH}
        result = check(C25, **keys, input_element={"pitch_radius": "20 mm", "distance": "30 mm"})
        assert outcome(result["input_radial"]) == (approx(300 / 0.7 / 119 / 0.02), approx(841 / 1.36 / 2), "pass")
