"""Peak cycles, life, stops, named shocks, drive elements, levers, pins and options, against the printed figures."""

import json
from dataclasses import replace

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import cyclo_cad
from cyclo_cad.cases.peaks import sampled_peaks
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.report.html import report_html
from cyclo_cad.report.text import result_text

C25, ECY = "F4C-C25-119", "ECY-107-50"
PRINTED = ((0.3, 1250, 600), (3, 2500, 250), (0.3, 1250, 400), (3.6, 0, 0))  # rated 380 Nm: two peaks in 7.2 s


def figure(result, symbol):
    return next((term.value for term in result.figures if term.symbol == symbol), None)


def shock(check):
    return next(term for term in check.terms if term.symbol[:2] == "Bf")


def saved(result):
    return cyclo_cad.check(result.designation, parse_case(case_text(result.case)), edition=result.to_json()["edition"])


class TestPeakCycles:
    @pytest.mark.parametrize(("hours", "status"), [(20000, "pass"), (20001, "consult")])
    def test_peaks_are_counted_over_the_required_life(self, check, cycle, hours, status):
        peaks = check(C25, cycle=cycle(*PRINTED), required_life=f"{hours} h")["peak_cycles"]
        assert (peaks.demand, peaks.limit, peaks.status) == (pytest.approx(hours * 1000), 2e7, status)

    def test_without_a_life_the_hours_are_given(self, check, cycle):
        result = check(C25, cycle=cycle(*PRINTED))
        assert figure(result, "LN") == pytest.approx(20000)
        assert "peak_cycles" not in [one.id for one in result.checks]

    @pytest.mark.parametrize(
        ("rows", "count"),
        [
            ([(1, 600, 560), (1, 0, 0)], 0),  # rated 568 Nm at 600 rpm
            ([(0.1, 600, 600), (0.1, 600, 600), (5, 600, 10), (1, 0, 0)], 1),
            ([(0.1, 600, 600), (5, 600, 10), (1, 0, 0), (0.1, 600, 600)], 1),
            ([(0.1, 600, 700), (0.1, 600, 600), (5, 600, 10), (1, 0, 0)], 2),
            ([(0.1, 600, 600), (0.1, 600, -600), (5, 600, 10), (1, 0, 0)], 2),
            ([(5, 600, 10), (1, 0, 600)], 1),
            ([(0.1, 600, 600), (5, 600, 10), (3600, 0, 0)], 1),
        ],
    )
    def test_what_is_one_peak(self, check, cycle, rows, count):
        peaks = check(C25, cycle=cycle(*rows), required_life="1000 h")["peak_cycles"]
        assert peaks.demand == pytest.approx(count * 3.6e6 / sum(row[0] for row in rows))

    def test_a_noisy_trace_of_the_motors_torque_has_the_peaks_of_its_segments(self, check, tmp_path):
        _, speeds, torques = np.repeat(PRINTED, [round(1000 * row[0]) for row in PRINTED], axis=0).T
        torques = torques * np.random.default_rng(1).uniform(0.93, 1.07, len(torques)) / 119
        rows = np.column_stack([np.arange(len(speeds)) / 1000, speeds, torques])
        np.savetxt(
            tmp_path / "t.csv", rows, delimiter=",", header="time [s],input_speed [rpm],motor torque [Nm]", comments=""
        )
        result = check(C25, cycle={"trace": str(tmp_path / "t.csv")}, ratio=119, required_life="1000 h")
        assert result["peak_cycles"].demand == pytest.approx(1e6, rel=1e-3)

    @given(st.lists(st.integers(-30, 30), min_size=1, max_size=25, unique=True))
    def test_sampled_peaks_are_those_found_by_walking_from_each_sample(self, torques):
        def stands_alone(at):
            sizes = np.roll(np.sign(torques[at]) * np.array(torques), -at)
            for way in (sizes[1:], sizes[:0:-1]):
                if next((size > sizes[0] for size in way if not 0.8 * sizes[0] < size < sizes[0]), False):
                    return False
            return True

        expected = sorted(abs(torque) for at, torque in enumerate(torques) if torque and stands_alone(at))
        assert sorted(sampled_peaks(np.array(torques, dtype=float))) == expected

    def test_a_peak_outside_the_cycle_is_said_not_to_be_counted(self, check):
        assert "not counted" in check(C25, peak_torque="900 Nm", required_life="1000 h")["peak_cycles"].note

    def test_only_the_edition_that_prints_the_limit_has_it(self, check, cycle):
        result = check(C25, "c-jp", cycle=cycle(*PRINTED), required_life="90000 h")
        assert "peak_cycles" not in [one.id for one in result.checks]
        assert result.unanswered == ("life",)


class TestLife:
    ALL = {  # noqa: RUF012
        "emergency_stop_torque": "20 Nm",
        "output_load": {"radial": "10 N", "distance": "10 mm", "axial": "0 N"},
        "input_load": {"radial": "0 N", "distance": "10 mm", "axial": "0 N"},
        "ambient_temperature": "20 °C",
    }

    def test_without_a_method_it_stands_beside_the_verdict(self, cli, cycle, case_file):
        case = self.ALL | {"cycle": cycle((1, 5, 10), (1, 0, 0), side="output")}
        assert cli("check", C25, case_file(yaml.safe_dump(case)), "--strict").status == 0
        path = case_file(yaml.safe_dump(case | {"required_life": "7000 h"}))
        plain, strict = cli("check", C25, path), cli("check", C25, path, "--strict", "--json")
        assert (plain.status, strict.status, strict.json["unanswered"]) == (0, 3, ["life"])
        assert "PASS (unanswered: life)" in plain.out.splitlines()[0]
        assert "Unanswered, so not checked: required life" in report_html(cyclo_cad.check(C25, path))
        assert "life unanswered" in cli("select", path, "--series", "C").out
        ranked = cli("select", path, "--series", "C", "--strict", "--json").json["to_ask"]
        assert "required life is not checked" in ranked[0]["questions"][0]

    @pytest.mark.parametrize("designation", [ECY, "F1C-A25-59"])
    def test_with_a_method_it_is_answered(self, check, designation):
        result = check(designation, strict=True, required_life="7000 h", **self.ALL)
        assert (result.verdict, result.unanswered) == ("pass", ())

    def test_a_long_pause_earns_no_life_beyond_10_minutes(self, check, cycle):
        long, short = (check(ECY, cycle=cycle((60, 2000, 40), (s, 0, 0)), required_life="1 h") for s in (6000, 540))
        assert long["life"].limit == pytest.approx(short["life"].limit)


class TestStops:
    def test_the_result_says_how_many_and_to_renew_the_bolts(self, check):
        said = " ".join(check(C25, emergency_stop_torque="1700 Nm").rulings)
        assert "1000 stops" in said
        assert "renew the bolts" in said

    def test_ecy_counts_deflections(self, check):
        keys = {"max_input_speed": "3000 rpm", "load_inertia": "0.1 kg m2"}
        assert figure(check(ECY, emergency_stop={"time": "0.2 s"}, **keys), "NS") == pytest.approx(500)
        assert figure(check(ECY, emergency_stop_torque="100 Nm", **keys), "tS") == pytest.approx(100)


class TestNamedShocks:
    LOADS = dict.fromkeys(("output_load", "input_load"), {"radial": "50 N", "distance": "10 mm"})  # noqa: RUF024

    @pytest.mark.parametrize(
        ("name", "ecy", "usual"), [("uniform", 1.2, 1), ("Light", 1.5, 1.2), ("severe", 3, 1.6), (1.6, 1.6, 1.6)]
    )
    def test_each_series_has_the_top_of_its_own_range(self, check, name, ecy, usual):
        result = check(ECY, factors={"shock": name}, **self.LOADS)
        assert result["output_radial"].demand == pytest.approx(50 * ecy)
        assert shock(result["input_radial"]).value == usual
        assert shock(check(C25, factors={"shock": name}, **self.LOADS)["output_moment"]).value == usual
        assert saved(result).to_json() == result.to_json()

    def test_a_figure_that_a_program_puts_in_outranks_the_name(self, check):
        case = check(ECY, factors={"shock": "uniform"}, **self.LOADS).case
        result = cyclo_cad.check(ECY, replace(case, factors=replace(case.factors, shock=2.0)))
        assert result["output_radial"].demand == pytest.approx(100)


@pytest.mark.parametrize(("designation", "side"), [(C25, "input"), ("F3C-A25G-59", "output")])
@pytest.mark.parametrize(("share", "status"), [(0.62, "pass"), (0.63, "consult"), (0.99, "consult"), (1.01, "fail")])
def test_a_drive_element_that_fails_only_by_the_printed_equation(check, designation, side, share, status):
    def radial(radius_mm):
        element = {f"{side}_element": {"pitch_radius": f"{radius_mm} mm", "distance": "25 mm"}}
        return check(designation, factors={"shock": 1.6}, **element)[f"{side}_radial"]

    found = radial(100 * radial(100).utilisation / share)  # the printed equation gives 1.6 times this share
    assert (found.utilisation, found.status) == (pytest.approx(share), status)
    assert any("counts once" in ruling for ruling in found.rulings)


def test_an_edition_whose_equation_has_the_shock_once_asks_nothing(check):
    element = {"pitch_radius": "0.33 mm", "distance": "25 mm"}
    found = check(C25, "c-jp", factors={"shock": 1.6}, input_element=element)["input_radial"]
    assert 1 / 1.6 < found.utilisation < 1
    assert found.status == "pass"


@pytest.mark.parametrize(
    ("load", "status"),
    [
        ({"distance": "600 mm"}, "consult"),  # l1 is 162 mm and a is 43.3 mm, so the lever allows 529.3 mm
        ({"distance": "0 mm", "moment": "600 Nm"}, "consult"),
        ({"distance": "0 mm", "moment": "529 Nm"}, "pass"),
        ({"distance": "0 mm", "moment": "600 Nm", "axial": "500 N"}, "consult"),
        ({"distance": "0 mm", "axial": "500 N", "axial_offset": "1200 mm"}, "pass"),
        ({"distance": "0 mm", "moment": "600 Nm", "axial": "1200 N"}, "pass"),
        ({"radial": "0 N", "moment": "600 Nm"}, "pass"),
    ],
)
def test_a_long_lever_is_one_however_it_is_typed(check, load, status):
    result = check(C25, output_load={"radial": "1000 N"} | load)
    assert result["output_moment"].status == saved(result)["output_moment"].status == status
    assert saved(result)["output_moment"].demand == pytest.approx(result["output_moment"].demand)


@pytest.mark.parametrize(
    ("designation", "edition", "cited"),
    [(C25, None, None), ("F2C-T255-81", None, None), (C25, "c-jp", "Fig. 11"), ("F2C-A25-59", None, "Fig. A-8")],
)
def test_only_a_diagram_that_the_edition_has_is_cited(check, designation, edition, cited):
    ratings = cyclo_cad.show(designation, edition=edition)["ratings"]
    load = {
        "moment": f"{0.8 * ratings['moment_nm']['value']} Nm",
        "axial": f"{0.8 * ratings['axial_pull_n']['value']} N",
    }
    combined = check(designation, edition, output_load=load)["output_combined"]
    assert combined.status == "consult"
    assert cited in combined.note if cited else "diagram" not in json.dumps(combined.to_json())


class TestDowelPins:
    @pytest.mark.parametrize(("torque", "status"), [(1933, "pass"), (1934, "fail")])
    def test_with_them_fc_a_carries_its_stop_rating(self, check, torque, status):
        result = check("FC-A25-59", "f-jp", emergency_stop_torque=f"{torque} Nm", dowel_pins=True)
        assert {(result[f"{at}_bolts"].limit, result[f"{at}_bolts"].status) for at in ("output", "housing")} == {
            (1933, status)
        }
        assert "6 x M6 and 2 pins of 8 mm" in result["housing_bolts"].note
        assert saved(result).verdict == status

    def test_without_them_the_failure_names_them(self, check):
        bolts = check("FC-A25-59", "f-jp", emergency_stop_torque="1800 Nm")["output_bolts"]
        assert (bolts.status, bolts.limit) == ("fail", 1030)
        assert "10 x M6 and 2 pins of 8 mm" in bolts.note

    @pytest.mark.parametrize(("designation", "edition"), [("FC-A25G-59", None), ("F2C-A25-59", None)])
    def test_pins_that_the_edition_does_not_rate_never_pass(self, check, designation, edition):
        result = check(designation, edition, emergency_stop_torque="1800 Nm", dowel_pins=True)
        assert (result["output_bolts"].status, result.verdict) == ("consult", "inconclusive")


def test_series_a_with_lower_lost_motion_winds_up_half_an_arcmin_less(check, cycle):
    keys = {"cycle": cycle((1, 600, 200), (1, 0, 0))}
    standard = figure(check("F2C-A25-59", **keys), "φ")
    keys["limits"] = {"windup": f"{standard - 0.4} arcmin"}
    assert "set low_lost_motion" in check("F2C-A25-59", **keys)["windup"].note
    result = check("F2C-A25-59", low_lost_motion=True, **keys)
    assert (result["windup"].demand, result.verdict) == (pytest.approx(standard - 0.5), "pass")
    assert any("Name it in the order" in warning for warning in result.warnings)
    other = check(C25, low_lost_motion=True, **keys)
    assert other["windup"].demand == check(C25, **keys)["windup"].demand
    assert any("no option" in warning for warning in other.warnings)


@pytest.mark.parametrize(
    ("designation", "fixed", "said"),
    [
        (C25, "housing", "The output turns against the input"),
        (C25, "flange", "the housing turns with the input"),
        ("F2C-T255-81", "housing", "The output turns with the input"),
        ("F2C-T255-81", "flange", "the housing turns against the input"),
    ],
)
def test_the_result_says_which_way_it_turns(check, designation, fixed, said):
    assert said in check(designation, fixed=fixed).to_json()["installation"][0]


def test_series_t_names_what_its_input_needs(check):
    result = check("F2C-T255-81", input_load={"radial": "100 N", "distance": "10 mm"})
    assert result["input_radial"].status == "not_checked"
    assert "has no bearing" in result["input_radial"].note
    text = " ".join(result_text(result).split())
    assert all(part in text for part in ("keyed motor shaft", "oil seal", "liquid sealant", "3 to 5 years"))


class TestLoadsThatTheMeanHides:
    def test_a_drive_element_pulls_with_the_stops_torque(self, check):
        element = {"pitch_radius": "100 mm", "distance": "30 mm"}
        result = check(C25, output_element=element, emergency_stop_torque="1800 Nm")
        ordinary, stop = result["output_moment"], result["stop_moment"]
        assert (ordinary.status, stop.status, stop.limit) == ("pass", "consult", 1850)
        assert stop.demand == pytest.approx(ordinary.demand * 1800 / 10)
        assert check(C25, output_element=element, emergency_stop_torque="900 Nm").verdict == "pass"

    def test_a_held_pull_over_a_shafts_limit_is_named(self, check, cycle):
        keys = {"output_element": {"pitch_radius": "25 mm", "distance": "45 mm"}}
        radial = check("F3C-A25G-119", cycle=cycle((1, 600, 50), (60, 0, 700)), **keys)["output_radial"]
        assert radial.status == "pass" and f"takes this to {100 * 28000 / radial.limit:.1f} %" in radial.note
        assert check("F3C-A25G-119", cycle=cycle((1, 600, 50), (60, 0, 70)), **keys)["output_radial"].note == ""

    def test_a_supported_output_names_the_pull_that_is_not_checked(self, check):
        result = check(C25, output_element={"pitch_radius": "20 mm", "distance": "30 mm"}, output_supported=True)
        assert any("pull of up to 500 N" in warning for warning in result.warnings)

    @pytest.mark.parametrize(("rpm", "is_warned"), [(0.001, True), (0, False), (100, False)])
    def test_a_crawl_that_may_be_a_pause_gets_a_warning(self, check, cycle, rpm, is_warned):
        result = check(C25, cycle=cycle((10, 3400, 200), (30, rpm, 0), (1, 0, 0)))
        assert any("30 s at under 0.5 %" in warning for warning in result.warnings) == is_warned


def test_a_saved_cycle_keeps_its_repeats(check, cycle):
    segments = cycle(*[(200, 2000, 100), (300, 0, 0)] * 2)
    assert check(C25, cycle=segments).verdict == "fail"  # 400 s in 10 minutes, for which 1450 rpm are allowed
    assert saved(check(C25, cycle={"segments": segments, "repeats": 2})).verdict == "pass"
    with pytest.raises(cyclo_cad.InputError, match="a whole number from 1 to 4"):
        check(C25, cycle={"segments": segments, "repeats": 5})


@pytest.mark.parametrize("dwell_s", [595, 895])
def test_the_duty_of_an_axis_is_that_of_its_own_cycle(dwell_s):
    def joint(between, gearbox, degrees, time_s, dwell_s):
        moves = [{"angle": f"{way * degrees} deg", "time": f"{time_s} s", "dwell": f"{dwell_s} s"} for way in (1, -1)]
        return {"between": between, "at": ["0 mm"] * 3, "axis": [0, 0, 1], "gearbox": gearbox, "moves": moves}

    part = {"mass": "10 kg", "centre": ["100 mm", "0 mm", "0 mm"]}
    joints = {"slow": joint(["ground", "a"], C25, 90, 5, dwell_s), "fast": joint(["a", "b"], "F4CF-C15-119", 200, 2, 3)}
    slow, fast = (
        axis.result for axis in cyclo_cad.check_machine({"parts": {"a": part, "b": part}, "joints": joints}).axes
    )
    assert (fast.verdict, fast["mean_speed"].limit) == ("pass", 3200)
    duties = [next(term.value for term in one["mean_speed"].terms if term.symbol == "ED") for one in (slow, fast)]
    assert duties == pytest.approx([100 * 10 / 600, 40])
