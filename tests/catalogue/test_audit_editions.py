"""The overview against the detailed tables, and one edition against another."""

from itertools import combinations

import pytest

# Figures that the 2021 edition revised, as {series: fields}. All else must agree within rounding.
REVISED = {
    "A": """load_exponent axial_push_n output_bolt_torque_nm housing_bolt_torque_nm input_inertia_kgm2 test_torque_nm
        lost_motion_arcmin lost_motion_torque_nm stiffness_high_nm_per_arcmin moment_stiffness_nm_per_arcmin
        output_breakaway_nm""",
    "T": "load_exponent axial_push_n output_bolt_torque_nm housing_bolt_torque_nm output_breakaway_nm",
    "C": "load_exponent input_inertia_kgm2 moment_stiffness_nm_per_arcmin output_breakaway_nm",
}
SAME_HARDWARE = ("output_bolts", "housing_bolts", "input_bolts", "bolt_grade", "rating_method", "grease_state")


def test_the_overview_offers_the_stored_ratios(csv_rows, units_of):
    offered = {}
    for row in csv_rows("printed/overview.csv"):
        for unit in units_of("eu-2021", row["size"], row["types"]):
            ratios = offered.setdefault((row["section"], unit.frame, unit.ratios), set())
            ratios |= {float(ratio) for ratio in row["ratios"].split()}
    assert len(offered) == 2 * 62
    differing = {(section, frame) for (section, frame, stored), ratios in offered.items() if ratios != set(stored)}
    assert differing == {("3.4", "F3C-A75G"), ("3.4", "F2CF-UA65"), ("3.5", "F4CF-DA15")}  # all in the errata


def test_the_overview_gives_the_stored_limits_but_hides_those_that_depend_on_the_ratio(csv_rows, units_of):
    lower = set()
    for row in csv_rows("printed/overview.csv"):
        printed = {name: float(figure) for name, figure in list(row.items())[4:] if figure}
        for unit in units_of("eu-2021", row["size"], ratios=row["ratios"]):
            assert all(unit[name] <= figure for name, figure in printed.items()), unit.frame
            lower |= {(unit.size, unit.ratio, name) for name, figure in printed.items() if unit[name] < figure}
    torques, speeds = (
        ("peak_torque_nm", "emergency_torque_nm"),
        ("mean_speed_half_duty_rpm", "mean_speed_full_duty_rpm"),
    )
    assert lower == (
        {(size, 29, name) for size in ("DA25", "DA35", "DA45") for name in speeds}
        | {(size, 29, name) for size in ("DA35", "DA45") for name in torques}
        | {(size, ratio, name) for size in ("103", "105", "107") for ratio in (50, 80) for name in torques}
        | {("C65", ratio, "emergency_torque_nm") for ratio in (59, 89, 119)}  # corrected
    )


@pytest.mark.parametrize(
    ("series", "rating_nm", "peak_nm", "input_rpm"),
    [("A", 5140, 7610, 6150), ("C", 4328, 6278, None), ("UA", 6952, 12500, 10271), ("T", 6140, 11000, 8460)],
)
def test_each_series_reaches_the_figures_on_its_title_page(units, series, rating_nm, peak_nm, input_rpm):
    chosen = [unit for unit in units if (unit.edition, unit.series) == ("eu-2021", series)]
    ratings = [
        unit["rated_torque_nm"] * (unit["rating_speed_rpm"] / unit["rating_floor_rpm"]) ** 0.3 for unit in chosen
    ]
    speeds = [
        unit.values.get("max_input_speed_rpm") or unit["max_output_speed_rpm"] * unit.exact_ratio for unit in chosen
    ]
    assert max(ratings) == pytest.approx(rating_nm, rel=0.002)
    assert max(unit["peak_torque_nm"] for unit in chosen) == peak_nm
    assert input_rpm in (None, round(max(speeds)))


def agree(name, first, second):
    if isinstance(first, str):
        return first == second or name not in SAME_HARDWARE
    if isinstance(first, dict):
        return all(agree(name, first[x], second[x]) for x in first.keys() & second.keys())
    return first == pytest.approx(second, rel=0.025)


def test_editions_agree_on_the_same_gearbox_but_for_what_the_2021_edition_revised(units):
    differing, pairs = set(), 0
    for first, second in combinations(units, 2):
        if (first.type, first.size, first.exact_ratio) == (second.type, second.size, second.exact_ratio):
            pairs += 1
            shared = first.values.keys() & second.values.keys()
            differing |= {(first.edition, first.series, n) for n in shared if not agree(n, first[n], second[n])}
    assert differing == {("eu-2021", series, name) for series, names in REVISED.items() for name in names.split()}
    assert pairs == 101


def test_a_change_of_bearing_type_between_editions_leaves_the_gear_alone(units):
    gear = ("rated_torque_nm", "peak_torque_nm", "emergency_torque_nm", "max_input_speed_rpm", "mass_kg")
    seen = {}
    for unit in (unit for unit in units if unit.series == "C"):
        figures = [unit[name] for name in (*gear, "output_bolt_torque_nm", "housing_bolt_torque_nm")]
        assert seen.setdefault((unit.size, unit.ratio), figures) == figures, (unit.edition, unit.frame)
    assert len(seen) == 19
