import math
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.reader import parse_case, read_case
from cyclo_cad.cases.schema import case_schema
from cyclo_cad.cases.writer import case_text
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.selection import Filters, select

CONVEYOR = Path(__file__).parents[2] / "examples" / "conveyor.yaml"
RATED = {"gearbox": "CHHM5-6135-29", "input_speed": "1450 rpm", "rated_torque": "500 Nm"}


def test_without_a_rating_nothing_passes_and_the_figure_is_named(run):
    result = run("CNHM2-6115-29", torque=1, output_load={"axial": "1 N"})
    assert result.verdict == "inconclusive"
    assert (result["mean_torque"].status, result["mean_torque"].limit) == ("not_checked", None)
    assert "allowable output torque of 6115-29 at 1450 rpm" in result["mean_torque"].note
    assert result["peak_torque"].status == "not_checked"


@pytest.mark.parametrize(("torque", "verdict"), [(500, "pass"), (-500, "pass"), (501, "fail")])
def test_an_entered_rating_decides_and_shows_as_the_user_s(run, torque, verdict):
    result = run("6135-29", torque=torque, ratings=RATED | {"source": "page B-12"})
    limit = result["mean_torque"].terms[-1]
    assert (result.verdict, limit.value, limit.origin) == (verdict, 500, "user")
    assert "page B-12" in result["mean_torque"].source


@pytest.mark.parametrize(
    ("designation", "rpm"), [("6130-29", 1450), ("6135-35", 1450), ("6135-29", 1451), ("6165-29", 900)]
)
def test_a_rating_holds_for_no_other_frame_or_ratio_and_no_higher_speed(run, designation, rpm):
    assert run(designation, rpm, torque=1, ratings=RATED)["mean_torque"].status == "not_checked"


def test_the_slowest_entry_that_covers_the_top_speed_counts(run):
    ratings = [
        RATED | {"input_speed": f"{rpm} rpm", "rated_torque": f"{nm} Nm"}
        for rpm, nm in ((1750, 4), (980, 6), (1450, 5))
    ]
    assert run("6135-29", 700, max_input_speed="1000 rpm", ratings=ratings)["mean_torque"].limit == 5


@pytest.mark.parametrize(("shock", "service", "demand"), [(1.2, 1.5, 150), (1.6, 1.5, 160)])
def test_the_larger_of_shock_and_service_factor_counts(run, shock, service, demand):
    result = run("6135-29", factors={"shock": shock}, ratings=RATED | {"service_factor": service})
    assert (result["mean_torque"].demand, result["peak_torque"].demand) == pytest.approx((demand, 100))


@pytest.mark.parametrize(
    ("allowed", "verdict"),
    [({}, "inconclusive"), ({"peak_torque": "700 Nm"}, "pass"), ({"peak_torque": "699 Nm"}, "fail")],
)
def test_a_peak_above_the_rating_needs_a_figure_of_its_own(run, allowed, verdict):
    cycle = [{"time": f"{s} s", "input_speed": "1450 rpm", "torque": f"{nm} Nm"} for s, nm in ((1, 700), (99, 300))]
    result = run("6135-29", cycle=cycle, ratings=RATED | allowed)
    assert result["mean_torque"].demand == pytest.approx((0.01 * 700 ** (10 / 3) + 0.99 * 300 ** (10 / 3)) ** 0.3)
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("stop", "allowed", "status"),
    [(500, None, "pass"), (900, None, "not_checked"), (900, 900, "pass"), (901, 900, "fail")],
)
def test_an_emergency_stop(run, stop, allowed, status):
    ratings = RATED | {"peak_torque": "9000 Nm"} | ({"emergency_stop_torque": f"{allowed} Nm"} if allowed else {})
    assert run("6135-29", emergency_stop_torque=f"{stop} Nm", ratings=ratings)["emergency_torque"].status == status


@pytest.mark.parametrize(
    "asked",
    [
        {"fixed": "flange"},
        {"limits": {"windup": "3 arcmin"}},
        {"conditions": ["very frequent starts"]},
        {"emergency_stop": {"by": "brake"}},
        {"ambient_temperature": "45 °C"},
        {"ambient_temperature": "-5 °C"},
    ],
)
def test_what_the_catalogue_cannot_answer_does_not_pass(run, asked):
    assert run("6135-29", ratings=RATED, **asked).verdict == "inconclusive"


def test_an_inferred_ratio_is_said_to_be_so(run):
    assert "Confirm that 6215DA-165 is offered" in " ".join(run("CVVM20-6215DA-165").warnings)
    assert "Confirm" not in " ".join(run("6215-29").warnings)


def test_select_passes_only_gearboxes_whose_own_figures_are_entered():
    cycle = [{"time": "1 h", "input_speed": "1450 rpm", "torque": "400 Nm"}]
    ratings = [RATED, RATED | {"gearbox": "6125-29", "rated_torque": "399 Nm"}, RATED | {"gearbox": "6165-29"}]
    case = parse_case(yaml.safe_dump({"ratio": 29, "cycle": cycle, "ratings": ratings}))
    selection = select(case, Filters(series=("6000",)))
    assert list(dict.fromkeys(result.gearbox.frame.name for result in selection.passing)) == ["6135", "6165"]


@pytest.mark.parametrize(
    ("ratings", "cause"),
    [
        ({"rated_torque": "5 Nm", "input_speed": "1 rpm"}, "'gearbox' is missing"),
        ({"rated_torque": "5 Nm", "gearbox": "6135-29"}, "'input_speed' is missing"),
        (RATED | {"gearbox": "6135"}, "line 2, gearbox: .*ratio is missing"),
        (RATED | {"gearbox": "F4C-C25-119"}, "cannot be replaced"),
        (RATED | {"gearbox": "6135-R2-29", "radial_load": "9 kN"}, "for the standard bearings"),
        (RATED | {"rated_torque": "0 Nm"}, "above zero"),
        (RATED | {"rated_torque": "50 kg m"}, "measures mass"),
        (RATED | {"service_factor": 0.8}, "1 or more"),
        (RATED | {"source": "x" * 201}, "limit of 200"),
        ([RATED, RATED | {"gearbox": "6135-29"}], "given twice"),
    ],
)
def test_bad_ratings_are_refused(ratings, cause):
    with pytest.raises(InputError, match=cause):
        parse_case(yaml.safe_dump({"ratings": ratings}))


def test_the_example_fits_the_schema_and_survives_saving():
    jsonschema.validate(yaml.safe_load(CONVEYOR.read_text(encoding="utf-8")), case_schema())
    gearbox, case = find_gearbox("CHHM5-6135-R2-29"), read_case(CONVEYOR)
    result, again = (check_gearbox(gearbox, one) for one in (case, parse_case(case_text(case))))
    assert result.verdict == "pass"
    assert (result.checks, result.figures) == (again.checks, again.figures)


def test_check_writes_a_report(cli, tmp_path):
    done = cli("check", "CHHM5-6135-R2-29", CONVEYOR, "--json", "--report", tmp_path / "report.html")
    radial = next(check for check in done.json["checks"] if check["id"] == "output_radial")
    assert (done.status, radial["demand"], radial["limit"]) == (0, 9000, pytest.approx(16500 / 0.96 / 1.2))
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("CHHM5-6135-R2-29", "MADE UP", "oil bath", "ISO VG 100", "Starting time"))
    assert cli("check", "CHHM5-6135-29", CONVEYOR).status == 3


@pytest.mark.parametrize(("highest", "status"), [(416, "pass"), (420, "not_checked"), (-420, "not_checked")])
@pytest.mark.parametrize("side", ["output", "input"])
def test_a_torque_that_the_factor_lifts_over_the_rating_needs_a_peak_figure(run, highest, status, side):
    case = run("6135-29", factors={"shock": 1.2}, ratings=RATED).case
    torques = np.array([highest, 100, 480]) / (29 if side == "input" else 1)
    cycle = Cycle.of([1, 99, 10], [1450, 1450, 0], torques, "input", torque_side=side)
    result = check_gearbox(find_gearbox("6135-29"), replace(case, cycle=cycle))
    assert (result["mean_torque"].status, result["peak_torque"].status) == (status, "pass")


def test_a_computed_stop_is_held_against_its_rating(run):
    keys = {"emergency_stop": {"time": "0.01 s", "load_torque": "0 Nm"}, "load_inertia": "10 kg m2"}
    found = run("6135-29", ratings=RATED | {"emergency_stop_torque": "900 Nm"}, **keys)["emergency_torque"]
    assert (found.demand, found.status) == (pytest.approx(10 * 50 * math.tau / 60 / 0.01), "fail")


def test_without_motion_or_a_cycle_nothing_is_checked(run):
    assert run("6135-29", 0, ratings=RATED)["mean_torque"].status == "not_checked"
    case = parse_case("{output_load: {axial: 1 N}, input_load: {radial: 1 N, distance: 20 mm}}")
    result = check_gearbox(find_gearbox("6135-29"), case)
    asked = ("mean_torque", "peak_torque", "output_axial", "input_radial")
    assert {result[name].status for name in asked} == {"not_checked"}
