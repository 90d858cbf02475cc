"""Relations that the figures of one edition must keep among themselves."""

import re
from itertools import combinations, pairwise

import pytest

GROWING = """rated_torque_nm peak_torque_nm emergency_torque_nm mean_torque_limit_nm moment_nm axial_pull_n axial_push_n
    radial_n bearing_diameter_mm bearing_dynamic_rating_n bearing_static_rating_n moment_stiffness_nm_per_arcmin
    test_torque_nm lost_motion_torque_nm stiffness_low_nm_per_arcmin stiffness_nm_per_arcmin
    stiffness_high_nm_per_arcmin output_bolt_torque_nm housing_bolt_torque_nm input_bolt_torque_nm mass_kg
    outer_diameter_mm through_bore_mm input_inertia_kgm2 output_breakaway_nm input_radial_n input_axial_n
    output_radial_n"""
FALLING = """max_input_speed_rpm max_output_speed_rpm mean_speed_half_duty_rpm mean_speed_full_duty_rpm
    mean_speed_limit_rpm lost_motion_arcmin"""

STRESS_AREA_MM2 = {2: 2.07, 3: 5.03, 4: 8.78, 5: 14.2, 6: 20.1, 8: 36.6, 10: 58, 12: 84.3}
STRESS_AREA_MM2 |= {14: 115, 16: 157, 18: 192, 22: 303, 24: 353}
PROOF_STRESS_MPA = {"10.9": 940, "12.9": 1100}
FRICTION = 0.15


def having(units, *names):
    found = [unit for unit in units if all(name in unit for name in names)]
    assert found
    return found


def exceeds(first, second):
    if isinstance(first, dict):
        return any(first[x] > second[x] for x in first.keys() & second.keys())
    return first > second


def comparable(small, large):
    """Series C and UA change type as they grow, and no two sizes of UA share all ratios."""
    return (
        (small.edition, small.series) == (large.edition, large.series)
        and small.size < large.size
        and (small.type == large.type or small.series in ("C", "UA"))
        and (small.ratio == large.ratio or small.series == "UA")
    )


def test_larger_sizes_carry_more_and_turn_slower(units):
    exceptions = set()
    for small, large in (pair for pair in combinations(units, 2) if comparable(*pair)):
        for name in small.values.keys() & large.values.keys():
            if (name in GROWING.split() and exceeds(small[name], large[name])) or (
                name in FALLING.split() and exceeds(large[name], small[name])
            ):
                exceptions.add(
                    (small.edition, name, small.size, large.size, small.ratio if small.series == "DA" else 0)
                )
    assert exceptions == {
        ("eu-2021", "axial_pull_n", "C35", "C45", 0),  # the bearings change from type F4CF to F2CF
        ("eu-2021", "axial_push_n", "C35", "C45", 0),
        ("eu-2021", "moment_nm", "DA25", "DA35", 29),  # Table DA-18 lowers this ratio
        ("eu-2021", "input_radial_n", "DA35", "DA40", 41),  # and Table DA-12 this one
        ("eu-2021", "input_radial_n", "DA35", "DA45", 41),
    }


@pytest.mark.parametrize(
    "rising",
    [
        ("rated_torque_nm", "peak_torque_nm", "emergency_torque_nm"),
        ("rated_torque_nm", "mean_torque_limit_nm", "peak_torque_nm"),
        ("mean_speed_full_duty_rpm", "mean_speed_half_duty_rpm", "max_input_speed_rpm"),
        ("stiffness_low_nm_per_arcmin", "stiffness_nm_per_arcmin", "stiffness_high_nm_per_arcmin"),
        ("bearing_overhang_mm", "bearing_span_mm"),
        ("through_bore_mm", "outer_diameter_mm"),
        ("bearing_diameter_mm", "outer_diameter_mm"),
    ],
)
def test_figures_stand_in_their_natural_order(units, rising):
    for unit in having(units, *rising):
        assert all(unit[lower] < unit[higher] for lower, higher in pairwise(rising)), unit.frame


def test_stop_torque_is_twice_the_peak_torque_outside_series_a_and_ecy(units):
    for unit in units:
        if unit.series not in ("A", "ECY"):
            assert unit["emergency_torque_nm"] == pytest.approx(2 * unit["peak_torque_nm"], abs=1), unit.frame


def test_full_duty_halves_the_mean_speed(units):
    for unit in having(units, "mean_speed_full_duty_rpm"):
        assert unit["mean_speed_full_duty_rpm"] == pytest.approx(unit["mean_speed_half_duty_rpm"] / 2, abs=25)


def test_exact_ratios_round_to_their_names(units):
    assert all(abs(unit.exact_ratio - unit.ratio) <= 0.5 for unit in units)


def test_lost_motion_is_measured_at_three_percent_of_the_test_torque(units):
    for unit in having(units, "test_torque_nm"):
        assert unit["lost_motion_torque_nm"] == pytest.approx(0.03 * unit["test_torque_nm"], rel=0.01, abs=0.55)


def test_the_torque_column_of_table_da_5_is_three_percent_of_the_rating_at_15_output_rpm(units):
    for unit in (unit for unit in units if unit.series == "DA"):
        rating = unit["rated_torque_nm"] * (600 / (15 * unit.ratio)) ** 0.3
        assert unit["lost_motion_torque_nm"] == pytest.approx(0.03 * rating, rel=0.005)


def test_test_torques_are_ratings_at_their_stated_speeds(units):
    for unit in having(units, "test_torque_nm"):
        if unit["rating_method"] == "output_speed":
            assert unit["test_torque_nm"] == unit["rated_torque_nm"]
        elif unit.ratio != 29:
            rpm = 1500 if (unit.edition, unit.series) == ("eu-2021", "A") else 1750
            assert unit["test_torque_nm"] == pytest.approx(unit["rated_torque_nm"] * (600 / rpm) ** 0.3, rel=0.005)


def test_an_output_shaft_adds_one_compliance_to_all_stiffnesses_of_a_size(units, units_of):
    names = [f"stiffness{band}_nm_per_arcmin" for band in ("_low", "", "_high")]
    outliers = set()
    for shaft in (unit for unit in units if unit.type == "F3C"):
        [flange] = units_of("eu-2021", shaft.size, "FC", f"{shaft.ratio:g}")
        added = {name: 1 / shaft[name] - 1 / flange[name] for name in names}
        middle = sorted(added.values())[1]
        outliers |= {(shaft.size, shaft[name]) for name in names if not 0.7 < added[name] / middle < 1.3}
    assert outliers == {("A45", 225)}  # listed in the errata as probably 255


@pytest.mark.parametrize(
    ("size", "ratio", "angles_arcmin"),
    [
        ("103", 50, (1.2, 3.5, 8.5)),
        ("103", 80, (1.0, 3.0, 9.2)),
        ("103", 100, (1.0, 2.9, 10.7)),
        ("105", 50, (1.3, 4.6, 9.0)),
        ("105", 80, (1.1, 3.5, 9.3)),
        ("105", 100, (0.9, 3.1, 9.1)),
        ("107", 50, (1.4, 4.7, 8.9)),
        ("107", 80, (1.2, 3.9, 10.1)),
        ("107", 100, (1.3, 4.4, 11.3)),
    ],
)
def test_ecy_stiffness_bands_give_the_printed_angles(units_of, size, ratio, angles_arcmin):
    [unit] = units_of("eu-2021", size, ratios=str(ratio))
    start = angle = 0
    for (end, stiffness), printed in zip(unit["stiffness_by_torque"].items(), angles_arcmin, strict=True):
        angle, start = angle + (end - start) / stiffness, end
        assert angle == pytest.approx(printed, abs=0.06)
    assert start == unit["peak_torque_nm"]


def test_breakaway_at_the_input_follows_from_the_output_and_the_ratio(units):
    """This is what places the rows of Tables DA-8, UA-9 and T-9, whose labels have slipped."""
    share = {"DA": 2.5, "UA": 1, "T": 0.98}
    for unit in having(units, "input_breakaway_nm"):
        if unit.series in share:
            expected = share[unit.series] * unit["output_breakaway_nm"] / unit.ratio
            assert unit["input_breakaway_nm"] == pytest.approx(expected, abs=0.07, rel=0.01), (unit.frame, unit.ratio)


def test_input_load_formulas_give_their_tables(units):
    below, above = set(), set()
    for kind in ("radial", "axial"):
        for unit in having(units, f"input_{kind}_n", f"input_{kind}_exponent"):
            table, reference = unit[f"input_{kind}_n"], unit["input_load_speed_rpm"]
            for rpm, load in table.items():
                share = load / (table[reference] * (reference / rpm) ** unit[f"input_{kind}_exponent"])
                if abs(share - 1) > 0.035:
                    (below if share < 1 else above).add((kind, unit.size))
    assert below == {("radial", "C15")}  # here the formula alone would pass too much
    assert above == {("axial", size) for size in ("A35", "A45", "A65", "A75")}  # capped at 600 rpm


@pytest.mark.parametrize("name", ["input_radial_n", "input_axial_n", "output_radial_n"])
def test_allowed_loads_never_rise_with_speed(units, name):
    for unit in having(units, name):
        assert list(unit[name].values()) == sorted(unit[name].values(), reverse=True), unit.frame


def test_input_position_factors_rise_and_above_one_are_proportional_to_the_distance(units):
    for unit in having(units, "input_position_factor"):
        table = unit["input_position_factor"]
        assert all(near < far for near, far in pairwise(table.values())), unit.frame
        if unit.series != "ECY":
            unity_mm = unit.values.get("input_position_unity_mm") or round(max(table) / table[max(table)])
            assert all(f == pytest.approx(mm / unity_mm, abs=0.006) for mm, f in table.items() if f > 1), unit.frame


def test_output_position_factors_lie_on_straight_lines(units):
    for unit in having(units, "output_position_factor"):
        (near, first), *_, (far, last) = points = unit["output_position_factor"].items()
        for mm, factor in points:
            assert factor == pytest.approx(first + (last - first) * (mm - near) / (far - near), abs=0.021), unit.frame


def joints(units):
    """Yield each bolted joint with its rings as (count, thread, preload in N at 60 % of the proof stress)."""
    for joint in ("output", "housing", "input"):
        for unit in having(units, f"{joint}_bolts"):
            rings = [tuple(map(int, ring)) for ring in re.findall(r"(\d+) x M(\d+)", unit[f"{joint}_bolts"])]
            stress = 0.6 * PROOF_STRESS_MPA[unit["bolt_grade"]]
            yield unit, joint, [(count, thread, stress * STRESS_AREA_MM2[thread]) for count, thread in rings]


def test_tightening_torques_suit_thread_and_grade(units):
    exceptions = set()
    for unit, joint, rings in joints(units):
        torques = unit[f"{joint}_bolt_tightening"].split(" + ")
        for (_, thread, preload), torque in zip(rings, torques, strict=True):
            if not 0.185 < 1000 * float(torque) / (thread * preload) < 0.21:
                exceptions.add((unit.edition, unit.type, unit.series, joint))
    assert exceptions == {("f-jp", "F2C", "A", "housing")}  # listed in the errata: they suit grade 10.9


def test_transmitted_torques_imply_bolt_circles_that_fit_the_gearbox(units):
    """The 2021 edition keeps a further margin for series A and T, and gives one torque for both joints of A."""
    housing_share = {"DA": (0.9, 0.95), "C": (0.9, 0.95), "UA": (0.9, 0.95), "ECY": (0.78, 0.8), "T": (0.66, 0.78)}
    diameters = {(unit.type, unit.size): unit["outer_diameter_mm"] for unit in having(units, "outer_diameter_mm")}
    checked = 0
    for unit, joint, rings in joints(units):
        diameter = diameters.get((unit.type, unit.size)) or diameters.get(("F2C", unit.size))
        diameter = diameter or next(mm for (_, size), mm in diameters.items() if size == unit.size)
        circle_mm = 2000 * unit[f"{joint}_bolt_torque_nm"] / (FRICTION * sum(n * preload for n, _, preload in rings))
        least, most = {"output": (0.14, 0.65), "input": (0.27, 0.33), "housing": (0.2, 0.95)}[joint]
        if joint == "housing" and (unit.edition == "eu-2021" or unit.series == "C"):
            least, most = housing_share.get(unit.series, (least, most))
        assert least < circle_mm / diameter < most, (unit.edition, unit.frame, joint)
        checked += 1
    assert checked > 700


def test_these_frames_slip_at_their_bolts_before_the_stop_torque(units):
    latest = [unit for unit in units if unit.edition == "eu-2021"]
    weak = {
        unit.frame
        for unit, joint, _ in joints(latest)
        if joint != "input" and unit[f"{joint}_bolt_torque_nm"] < unit["emergency_torque_nm"]
    }
    series_a = {unit.frame for unit in latest if unit.series == "A"}
    assert weak == series_a - {"F2C-A45", "F2CF-A45"} | {"F2C-T355", "F2CF-T655"}
