"""What the data files hold, and what they must leave absent."""

import re
from collections import Counter

import pytest

from cyclo_cad import yamlio
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, fields, frames
from cyclo_cad.catalogue.tables import DATA_FOLDER, matching, read_rows

EVERY_GEARBOX = """rating_method output_bearing load_exponent housing_ratio_offset efficiency rated_torque_nm
    rating_speed_rpm peak_torque_nm emergency_torque_nm lost_motion_arcmin bolt_grade housing_bolts
    housing_bolt_tightening housing_bolt_torque_nm mass_kg input_inertia_kgm2 output_breakaway_nm ambient_min_c
    ambient_max_c grease grease_state grease_interval_h"""
INPUT_SHAFT = "input_radial_n input_axial_n input_position_factor input_load_speed_rpm input_radial_exponent"
BY_METHOD = {
    "input_speed": f"""rating_floor_rpm max_input_speed_rpm mean_speed_half_duty_rpm mean_speed_full_duty_rpm
        lost_motion_torque_nm {INPUT_SHAFT}""",
    "output_speed": "rating_floor_rpm max_output_speed_rpm lost_motion_torque_nm",
    "life": f"mean_torque_limit_nm rated_life_h max_input_speed_rpm mean_speed_limit_rpm {INPUT_SHAFT}",
    "none": "",
    "pair": "moment_nm axial_pull_n axial_push_n bearing_span_mm bearing_overhang_mm moment_stiffness_nm_per_arcmin",
    "cross_roller": "moment_nm bearing_diameter_mm bearing_dynamic_rating_n bearing_static_rating_n",
    "rated_cross_roller": """moment_nm radial_n axial_pull_n axial_push_n bearing_diameter_mm bearing_offset_mm
        bearing_dynamic_rating_n bearing_static_rating_n""",
    "shaft": "output_radial_n output_position_factor",
}


def all_gearboxes():
    return [gearbox for edition in editions() for frame in frames(edition=edition) for gearbox in frame.gearboxes]


def test_the_editions_hold_their_frames(units):
    found = Counter((edition, series) for edition, series, _ in {(u.edition, u.series, u.frame) for u in units})
    latest = {"A": 26, "DA": 6, "C": 6, "UA": 7, "T": 14, "ECY": 3}
    older = {("f-jp", "A"): 13, ("f-jp", "T"): 14, ("c-jp", "C"): 6, ("f2c-c", "C"): 5}
    assert found == {("eu-2021", series): count for series, count in latest.items()} | older
    assert sum(latest.values()) == 62


@pytest.mark.parametrize(
    ("edition", "names"),
    [
        ("eu-2021", "F4CF-C15 F4C-C25 F4CF-C35 F2CF-C45 F2CF-C55 F2CF-C65"),
        ("c-jp", "F4CF-C15 F4C-C25 F4CF-C35 F4CF-C45 F2CF-C55 F2CF-C65"),
        ("f2c-c", "F2C-C25 F2CF-C35 F2CF-C45 F2CF-C55 F2CF-C65"),
    ],
)
def test_series_c_has_the_types_of_its_drawings(edition, names):
    assert [frame.name for frame in frames("C", edition)] == names.split()


def test_every_designation_of_every_edition_names_its_own_gearbox():
    for gearbox in all_gearboxes():
        assert find_gearbox(gearbox.designation, gearbox.frame.edition.id) is gearbox


@pytest.mark.parametrize(
    ("designation", "edition"), [("F2C-C25-119", "f2c-c"), ("F4CF-C45-59", "c-jp"), ("F2CF-C45-59", "eu-2021")]
)
def test_a_frame_comes_from_the_first_edition_that_has_it(designation, edition):
    assert find_gearbox(designation).frame.edition.id == edition


def test_every_value_cites_its_own_edition_and_says_why_it_is_not_as_printed():
    for gearbox in all_gearboxes():
        for name, fact in gearbox.facts.values.items():
            assert fact.source.startswith(f"{gearbox.frame.edition.cite}, "), (gearbox, name)
            assert fact.note or (fact.provenance == "printed" and not fact.printed), (gearbox, name)


def test_every_field_is_used():
    coded = find_gearbox("CHHM5-6135-R2-29")
    assert {name for gearbox in (*all_gearboxes(), coded) for name in gearbox.facts.values} == fields().keys()


def test_every_key_of_every_row_picks_a_gearbox(units):
    """A slip in a key cell would otherwise make a value vanish."""
    for edition, series in {(unit.edition, unit.series) for unit in units}:
        keys = [gearbox.keys for frame in frames(series, edition) for gearbox in frame.gearboxes]
        data = yamlio.load(DATA_FOLDER / edition / f"{series}.yaml").mapping()
        for row in read_rows(data["tables"], fields(), edition):
            picked = [key for key in keys if matching([row], key)]
            for column, wanted in row.keys.items():  # one table may span types that lack its largest sizes
                assert wanted <= {key[column] for key in (keys if column == "type" else picked)}, row.place
        sizes = {size.text() for entry in data["errata"].items() for size in erratum_sizes(entry)}
        assert sizes <= {key["size"] for key in keys}


def erratum_sizes(entry):
    return entry.mapping()["sizes"].one_or_more() if "sizes" in entry.mapping() else []


def test_no_figure_is_zero_or_negative_in_place_of_a_missing_one(units):
    signed = ("housing_ratio_offset", "ambient_min_c", "ambient_consult_below_c")
    for unit in units:
        for name, value in unit.values.items():
            figures = [*value, *value.values()] if isinstance(value, dict) else [value]
            assert isinstance(value, str) or name in signed or min(figures) > 0, (unit.frame, name)


def test_bolts_are_written_in_one_form(units):
    patterns = {value for unit in units for name, value in unit.values.items() if name.endswith("_bolts")}
    assert [text for text in patterns if not re.fullmatch(r"\d+ x M\d+( \+ \d+ x M\d+)*", text)] == []


def expected_fields(unit):
    names = f"{EVERY_GEARBOX} {BY_METHOD[unit['rating_method']]} {BY_METHOD[unit['output_bearing']]}".split()
    if unit.type != "F3C":
        names += ["output_bolts", "output_bolt_tightening", "output_bolt_torque_nm"]
    if unit.edition == "eu-2021":
        names += ["outer_diameter_mm", *(["input_breakaway_nm"] if unit.series != "ECY" else [])]
    if unit.series != "ECY":
        names.append("stiffness_nm_per_arcmin" if unit.edition == "eu-2021" else "stiffness_high_nm_per_arcmin")
    return names


def test_exactly_these_values_are_absent(units):
    def of(edition, name, *patterns):
        codes = [f"{unit.frame}-{unit.ratio:g}" for unit in units if unit.edition == edition]
        return {(edition, name, code) for code in codes if any(re.search(pattern, code) for pattern in patterns)}

    absent = {
        (unit.edition, name, f"{unit.frame}-{unit.ratio:g}")
        for unit in units
        for name in expected_fields(unit)
        if name not in unit
    }
    assert absent == (
        of("eu-2021", "max_input_speed_rpm", "DA25")
        | of("eu-2021", "input_radial_n", "DA45-29")
        | of("eu-2021", "input_axial_n", "DA45-29")
        | of("eu-2021", "stiffness_nm_per_arcmin", "UA")
        | of("eu-2021", "input_inertia_kgm2", "UA")
        | of("eu-2021", "input_breakaway_nm", "UA80-(190|239|283)")
        | of("eu-2021", "mass_kg", "F2CF-T355")
        | of("f-jp", "mass_kg", "FC-A15", "FC-A75", "F1C-A25", "FC-T")
        | of("f-jp", "input_inertia_kgm2", "T[123]55-141", "T555")
    )
