"""Installation, service and mating parts, against the catalogues' text."""

import json
import re

import pytest

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.catalogue.installation import installation_notes

EVERY_FRAME = [frame for edition in editions() for frame in frames(edition=edition)]
A_SIZES = "A15 A25 A35 A45 A65 A75"
T_SIZES = "T155 T255 T355 T455 T555 T655 T755"
UA_SIZES = "UA15 UA25 UA35 UA45 UA55 UA65 UA80"


def facts_of(designation, edition=None):
    return find_gearbox(designation, edition).facts.values


def holders(units, name):
    return {(unit.edition, unit.series) for unit in units if name in unit}


def test_two_stages_turn_with_the_input_and_one_against_it():
    for frame in EVERY_FRAME:
        direction = frame.gearboxes[0].facts.text("output_direction")
        two_stages = frame.series in ("UA", "T") or bool(frame.gearboxes[0].stages)
        expected = ("with the input", "derived") if two_stages else ("against the input", "printed")
        assert (direction.value, direction.provenance) == expected, frame


def test_the_direction_agrees_with_the_ratio_of_a_turning_housing(units):
    pairs = {(unit["output_direction"], unit["housing_ratio_offset"]) for unit in units}
    assert pairs == {("against the input", 1), ("with the input", -1)}


def test_only_the_2021_edition_limits_the_housings_temperature(units):
    for unit in units:
        expected = (None, None) if unit.edition != "eu-2021" else (60, 40) if unit.series == "ECY" else (70, None)
        assert (unit.values.get("housing_max_c"), unit.values.get("housing_rise_max_k")) == expected, unit.frame


@pytest.mark.parametrize(
    ("edition", "types", "name", "sizes", "printed"),
    [
        ("eu-2021", "FC", "mating_bore_min_mm", A_SIZES, [89, 114, 139, 174, 214, 239]),
        ("eu-2021", "FC", "mating_bore_max_mm", A_SIZES, [90, 115, 144, 182, 226, 262]),
        ("eu-2021", "FC", "mating_spigot_max_mm", A_SIZES, [5, 6, 6, 8, 8, 8]),
        ("eu-2021", "FC", "mating_gap_mm", A_SIZES, [15.5, 21, 24, 27, 33, 38]),
        ("eu-2021", "FC", "mating_gap_tolerance_mm", A_SIZES, [None] * 6),
        ("eu-2021", "FC", "mating_coaxiality_mm", A_SIZES, [0.03] * 6),
        ("eu-2021", "FC", "mating_parallelism_mm", A_SIZES, [0.025, 0.035, 0.04, 0.05, 0.065, 0.07]),
        ("eu-2021", "F1C", "bearing_regrease_months", A_SIZES, [None, None, None, 6, 6, 6]),
        ("eu-2021", "", "grease_port_mm", "DA15 DA25 DA35 DA40 DA45 DA50", [20, 27, 34, 36, 39, 43]),
        ("eu-2021", "", "grease_port_mm", UA_SIZES, [29, 34, 39, 49, 54, 63, 71]),
        ("eu-2021", "", "grease_port_b_mm", UA_SIZES, [33, 34, 45, 50, 65, 74, 75]),
        ("eu-2021", "", "grease_port_mm", T_SIZES, [25, 31, 39, 47, 55, 63, 73]),
        ("eu-2021", "", "transmission_error_arcmin", "103 105 107", [0.75] * 3),
        ("f-jp", "FC", "mating_bore_min_mm", A_SIZES, [None] * 6),
        ("f-jp", "FC", "mating_bore_max_mm", A_SIZES, [90, 115, 144, 182, 226, 262]),
        ("f-jp", "FC", "mating_gap_mm", A_SIZES, [15.5, 21, 24, 27, 33, 38]),
        ("f-jp", "FC", "mating_gap_tolerance_mm", A_SIZES, [0.3] * 6),
        ("f-jp", "FC", "mating_parallelism_mm", A_SIZES, [0.025, 0.035, 0.04, 0.05, 0.065, 0.07]),
        ("f-jp", "FC", "mating_parallelism_over_mm", A_SIZES, [87, 112, 137, 172, 212, 237]),
        ("f-jp", "", "mating_coaxiality_mm", A_SIZES, [0.03] * 6),
        ("f-jp", "", "mating_coaxiality_mm", T_SIZES, [0.03] * 4 + [0.05] * 3),
        ("f-jp", "FC", "max_input_bore_mm", A_SIZES, [11, 19, 24, 32, 45, 50]),
        ("f-jp", "F1C", "max_input_bore_mm", "A15 A25 A35", [11, 19, 24]),
        ("f-jp", "F2C", "max_input_bore_mm", "A15 A25 A35 A45", [14, 19, 24, 32]),
        ("f-jp", "", "max_input_bore_mm", T_SIZES, [16, 16, 22, 28, 30, 35, 40]),
        ("f-jp", "", "grease_port_mm", T_SIZES, [25, 31, 39, 47, 55, 63, 72]),
        ("f-jp", "F1C", "bearing_size", "A15 A25 A35", ["80 x 120 x 16", "100 x 150 x 20", "120 x 180 x 25"]),
    ],
)
def test_figures_by_size(units_of, edition, types, name, sizes, printed):
    stored = [{unit.values.get(name) for unit in units_of(edition, size, types)} for size in sizes.split()]
    assert stored == [{figure} for figure in printed]


@pytest.mark.parametrize(
    ("designation", "provenance"),
    [("F1C-A25-59", "printed"), ("F2C-A25-59", "derived"), ("F2C-T555-81", "printed"), ("F2C-T455-81", "derived")],
)
def test_a_concentricity_without_its_heading_or_its_own_cell_is_not_called_printed(designation, provenance):
    assert facts_of(designation, "f-jp")["mating_coaxiality_mm"].provenance == provenance


def test_an_instruction_stands_only_in_the_editions_that_give_it(units):
    def latest(*series):
        return {("eu-2021", name) for name in series}

    f_series, c_series = {("f-jp", "A"), ("f-jp", "T")}, {("c-jp", "C"), ("f2c-c", "C")}
    assert holders(units, "sealant") == f_series | c_series
    assert holders(units, "joint_sealing") == latest("UA", "T", "ECY") | f_series | {("f2c-c", "C")}
    assert holders(units, "grease_leak") == {("f-jp", "A")}
    assert holders(units, "bolts_after_stop") == latest("A", "DA", "C", "UA", "T")
    assert holders(units, "runout_standard") == latest("A", "DA", "UA", "T")
    assert holders(units, "input_mounting") == holders(units, "bolt_requirement") == {("eu-2021", "T"), ("f-jp", "T")}
    assert {unit["sealant"] for unit in units if "sealant" in unit} == {"Three Bond 1215"}
    runouts = {
        (unit["runout_standard"], unit["precision_runout_percent"]) for unit in units if "runout_standard" in unit
    }
    assert runouts == {("EN 50347:2001", 50)}


def test_every_fine_cyclo_has_its_thread_locker_and_service_interval(units):
    for unit in units:
        assert ("Loctite 243" if unit.type == "F3C" else "Loctite 262") in unit["bolt_locking"]
        assert (unit["service_interval_h"], unit["service_interval_years"]) == (20000, "3 to 5")


def test_the_example_of_efficiency_leaves_the_assumed_one_alone(units):
    found = {
        (
            unit.edition,
            unit.size,
            unit.ratio,
            unit["efficiency"],
            unit[name],
            unit["example_half_load_efficiency_percent"],
        )
        for unit in units
        if (name := "example_efficiency_percent") in unit
    }
    assert found == {("f-jp", "T355", 119, 0.7, 81, 77)}


@pytest.mark.parametrize(
    ("designation", "printed"),
    [("6065-29", [7, 5.2, 2.6]), ("6085-29", [9, 6.2, 3.4]), ("6125DB-319", [11, 8.2, 3.6]), ("6135-29", [])],
)
def test_cyclo_6000s_centre_holes(designation, printed):
    assert [fact.value for name, fact in facts_of(designation).items() if name.startswith("centre_hole")] == printed


@pytest.mark.parametrize(("designation", "printed"), [("6275-29", [8, 5, 3]), ("6275DA-319", [16, 11.5, 3])])
def test_the_oil_pumps_pressures(designation, printed):
    names = ("oil_pump_pressure_50_hz", "oil_pump_pressure_60_hz", "oil_pump_relief_pressure")
    assert [facts_of(designation)[name].value for name in names] == printed


def test_the_cited_diagrams_are_those_that_each_edition_has(units):
    cited = {(unit.edition, unit.series, unit.values.get("combined_load_diagram")) for unit in units}
    assert {entry for entry in cited if entry[2]} == {
        ("eu-2021", "A", "Fig. A-8"),
        ("eu-2021", "DA", "Fig. DA-6"),
        ("eu-2021", "UA", "Fig. UA-5"),
        ("eu-2021", "ECY", "Fig. ECY-7"),
        ("f-jp", "A", "Fig. A-18"),
        ("f-jp", "T", "Fig. T-16"),
        ("c-jp", "C", "Fig. 11"),
        ("f2c-c", "C", "Fig. C-14"),
    }


def test_notes_are_few_and_each_ends_in_a_source_of_its_own_edition():
    for frame in EVERY_FRAME:
        notes = installation_notes(frame.gearboxes[0])
        assert len(notes) <= (6 if frame.series == "T" else 4), frame
        for note in notes:
            assert re.fullmatch(rf"[A-Z][^()]+ \((derived from )?{frame.edition.cite}, [^()]+\)\.", note)


@pytest.mark.parametrize(
    ("designation", "edition", "phrases"),
    [
        (
            "F2C-T355-81",
            None,
            [
                "no bearing.*keyed motor shaft with a tapped end.*oil seal",
                "every output bolt.*derived from",
                "liquid sealant",
                "gearbox comes without grease",
                "70 °C",
                "overhaul every 20000 h or 3 to 5 years",
            ],
        ),
        ("F2C-T355-81", "f-jp", ["keyed", "ring of three", "liquid sealant", "without grease", "3 to 5 years"]),
        ("F4CF-DA25-59", None, ["not sealed comes without grease", "70 °C", "overhaul"]),
        ("F1C-A45G-59", None, ["70 °C", "every 4000 h, and at least every 6 months", "overhaul every 20000 h"]),
        ("F2C-A25-59", "f-jp", ["liquid sealant", "Grease can leak", "overhaul"]),
        ("ECY-105-80", None, ["where needed", "60 °C, and at most 40 K", "change of grease every 20000 h"]),
        ("CNH-6095-29", None, ["20000 h or 4 to 5 years"]),
        ("CHH-6135-29", None, ["without oil"]),
        ("CHH-6135DA-319", None, []),
    ],
)
def test_what_the_notes_say(designation, edition, phrases):
    notes = installation_notes(find_gearbox(designation, edition))
    assert [note for note, phrase in zip(notes, phrases, strict=True) if not re.search(phrase, note)] == []


def test_show_gives_direction_installation_service_and_tolerances(cli):
    text = " ".join(cli("show", "FC-A45G-59").out.split())
    for line in (
        "the output turns: against the input (printed; EU 2021, Section 1.1)",
        "Or by the calendar after: 3 to 5 years (printed; EU 2021, Section 5.8)",
        "Parallelism of the mounting faces 0.05 mm printed EU 2021, Table A-27",
    ):
        assert line in text
    ratings = json.loads(cli("show", "F4CF-UA25-78", "--json").out)["ratings"]
    assert (ratings["output_direction"]["value"], ratings["housing_max_c"]["unit"]) == ("with the input", "°C")
