"""Missing is never zero: whatever figure a catalogue loses, nothing passes that needed it."""

import dataclasses
import math

import pytest

import cyclo_cad
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.checks.building import compare, supplied
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.rating import rating_curve

ALWAYS = "load_exponent peak_torque_nm emergency_torque_nm housing_bolt_torque_nm output_bearing ambient_max_c"
BY_SPEED = "rated_torque_nm rating_speed_rpm rating_floor_rpm"
PAIR = "moment_nm axial_pull_n axial_push_n bearing_span_mm bearing_overhang_mm output_bolt_torque_nm"
INPUT = "input_radial_n input_axial_n input_position_factor efficiency"
ROLLER = "moment_nm bearing_diameter_mm bearing_dynamic_rating_n bearing_static_rating_n"
NEEDED = {
    "F4C-C25-119": f"{BY_SPEED} {PAIR} {INPUT} mean_speed_half_duty_rpm housing_ratio_offset ambient_min_c",
    "F2C-T255-81": f"{BY_SPEED} {PAIR} max_output_speed_rpm",
    "F1C-A25-59": f"{ROLLER} {INPUT}",
    "F3C-A25G-59": "output_radial_n output_position_factor",
    "ECY-107-50": f"{ROLLER} radial_n axial_pull_n mean_torque_limit_nm rated_torque_nm rated_life_h "
    "rating_speed_rpm mean_speed_limit_rpm max_input_speed_rpm",
}


@pytest.fixture(scope="module")
def case_for(cycle):
    def build(designation):
        thrust = "0 N" if designation.startswith("F3C") else "-10 N"
        case = {
            "cycle": cycle((1, 600, 10), (1, 0, 0)),
            "fixed": "flange",
            "emergency_stop_torque": "20 Nm",
            "output_load": [{"radial": "10 N", "distance": "20 mm", "axial": axial} for axial in ("0 N", thrust)],
            "required_life": "100 h",
            "ambient_temperature": "20 °C",
        }
        if "-T" not in designation:
            case |= {"input_element": {"pitch_radius": "50 mm", "distance": "20 mm"}, "input_load": {"axial": "5 N"}}
        return cyclo_cad.read_case(case)

    return build


def without(gearbox, name):
    copy = dataclasses.replace(gearbox)
    kept = {field: value for field, value in gearbox.facts.values.items() if field != name}
    vars(copy)["facts"] = Facts(kept, gearbox.facts.fields)
    return copy


@pytest.mark.parametrize("designation", NEEDED)
def test_a_lost_figure_makes_the_result_inconclusive(case_for, designation):
    gearbox, case = find_gearbox(designation), case_for(designation)
    assert check_gearbox(gearbox, case).verdict == "pass"
    verdicts = {name: check_gearbox(without(gearbox, name), case).verdict for name in gearbox.facts.values}
    needed = f"{ALWAYS} {NEEDED[designation]}".split()
    assert {name: verdicts[name] for name in needed} == dict.fromkeys(needed, "inconclusive")


@pytest.mark.parametrize(("demand", "limit"), [(math.nan, 1), (1, math.nan), (math.inf, math.inf), (math.nan, None)])
def test_no_comparison_with_a_non_number_passes(demand, limit):
    found = compare("id", "Title", supplied("a", "", demand, ""), limit and supplied("b", "", limit, ""))
    assert found.status == ("fail" if demand == math.inf else "not_checked")


def test_a_sign_set_by_a_program_hides_no_torque(case_for):
    case = dataclasses.replace(case_for("F4C-C25-119"), peak_torque_nm=-5000.0, emergency_stop_torque_nm=-9000.0)
    result = cyclo_cad.check("F4C-C25-119", case)
    assert (result["peak_torque"].demand, result["emergency_torque"].demand) == (5000, 9000)


def test_each_number_says_where_it_came_from(check):
    load = {"radial": "100 N", "distance": "20 mm", "moment": "5 Nm"}
    typed = check("F4CF-DA25-119", output_load=load)["output_moment"]
    origins = {"FR2": "supplied", "x": "supplied", "l1": "printed", "M0": "supplied", "Cf2": "default", "Tk": "derived"}
    assert origins.items() <= {term.symbol: term.origin for term in typed.terms}.items()
    assert {term.symbol: term.value for term in typed.terms}["M0"] == pytest.approx(5)
    assert typed.source == "EU 2021, Table DA-18"
    assert any("figure that defines this series' lever is missing" in ruling for ruling in typed.rulings)
    computed = check("F4CF-DA25-119", output_load=load, basis="static")["output_moment"]
    assert computed.terms[0].origin == "derived"


@pytest.mark.parametrize(
    ("designation", "knee", "end"),
    [
        ("F4C-C25-119", (600, 568), (2900, 568 * (600 / 2900) ** 0.3)),
        ("F2C-T255-81", (405, 412 * 3**0.3), (4050, 412 * 0.3**0.3)),
        ("ECY-107-50", (0, 55), (2000, 55)),
    ],
)
def test_rating_curve(designation, knee, end):
    curve = rating_curve(find_gearbox(designation))
    assert (curve[0], dict(curve)[knee[0]], curve[-1]) == (
        (0, pytest.approx(knee[1])),
        pytest.approx(knee[1]),
        pytest.approx(end),
    )


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_one_bad_number_among_good_ones_makes_a_cycle_or_a_load_unsound(bad):
    assert not Cycle.of([1, 1], [600, 0], [10, bad], "input").is_sound
    assert not ShaftLoads.of([[1, 0, 0], [0, 0, bad]], [[0, 0], [0, 0]], 0).is_sound


@pytest.mark.parametrize("designation", ["F1C-A25-59", "ECY-107-50"])
def test_a_bearing_that_cannot_be_located_is_reported(case_for, designation):
    gearbox = without(without(find_gearbox(designation), "bearing_diameter_mm"), "bearing_offset_mm")
    assert check_gearbox(gearbox, case_for(designation))["output_bearing"].status == "not_checked"
