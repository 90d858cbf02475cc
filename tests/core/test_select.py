from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import cyclo_cad
from cyclo_cad import Check
from cyclo_cad.selection import shortfalls

EXAMPLE = Path(__file__).parents[2] / "examples/catalogue-example.yaml"


@pytest.fixture
def at_output(cycle, case_file):
    def write(torque=600, **keys):
        case = {"cycle": cycle((1, 20, torque), (1, 0, 0), side="output")} | keys
        return case_file(yaml.safe_dump(case))

    return write


def names(results):
    return [result["designation"] for result in results]


def test_select_agrees_with_check_on_every_gearbox(cli, at_output):
    path = at_output(output_load={"radial": "3000 N", "distance": "40 mm", "axial": "0 N"})
    case = cyclo_cad.read_case(path)
    passing = {name for name in cyclo_cad.designations() if cyclo_cad.check(name, case).verdict == "pass"}
    run = cli("select", path, "--json")
    assert (run.status, set(names(run.json["passing"]))) == (0, passing)
    diameters = [cyclo_cad.show(name)["ratings"]["outer_diameter_mm"]["value"] for name in names(run.json["passing"])]
    assert diameters == sorted(diameters)


def test_the_next_smaller_frame_is_explained(cli):
    found = cli("select", EXAMPLE, "--series", "c", "--json").json
    assert names(found["passing"]) == ["F4C-C25-119"]
    assert found["passing"][0]["margin"] == pytest.approx(1 - 1700 / 2060)
    assert found["next_smaller"]["designation"] == "F4CF-C15-119"
    assert (
        "Emergency stop torque: 1700 Nm would have to fall to 1080 Nm, by 36.5 %."
        in found["next_smaller"]["shortfalls"]
    )
    text = cli("select", EXAMPLE, "--series", "c").out
    assert "emergency_torque  17.5 %" in text
    assert "The next smaller, F4CF-C15-119" in text


def test_input_speeds_need_their_ratio(cli, case_file):
    run = cli("select", case_file(EXAMPLE.read_text().replace("ratio: 119", "")))
    assert run.status == 2
    assert "ratio: 119" in run.err
    refused = cli("check", "F4C-C25-59", EXAMPLE)
    assert refused.status == 2
    assert "assume ratio 119" in refused.err
    assert cli("check", "F2C-T255-118.5", EXAMPLE).status == 2


@pytest.mark.parametrize("keys", [{"motor": {"max_speed": "1200 rpm"}}, {"max_input_speed": "1200 rpm"}])
def test_ratios_are_tried_up_to_the_motors_speed(cli, at_output, keys):
    found = cli("select", at_output(**keys), "--series", "DA", "--json").json
    assert {name.rpartition("-")[2] for name in names(found["passing"])} == {"29", "41", "59"}
    assert found["left_out"] == {"too fast for the motor": 12}


@pytest.mark.parametrize(
    ("flags", "frames"),
    [
        (["--series", "DA", "--max-diameter", "19.8 cm"], {"F4CF-DA35", "F4CF-DA40"}),
        (["--series", "DA,C", "--max-mass", "12"], {"F4CF-DA35"}),
        (["--min-bore", "92"], {"F2CF-C55", "F2CF-C65"}),
        (["--min-ratio", "241", "--max-ratio", "249"], {"F4CF-UA55", "F2CF-UA65"}),
        (["--series", "DA", "--max-diameter", "198", "--margin", "45"], {"F4CF-DA40"}),
    ],
)
def test_filters(cli, at_output, flags, frames):
    found = cli("select", at_output(), *flags, "--json").json
    assert {name.rpartition("-")[0] for name in names(found["passing"])} == frames


def test_a_mass_that_is_not_printed_meets_no_filter(cli, at_output):
    found = cli("select", at_output(), "--series", "T", "--max-mass", "1000", "--json").json
    assert found["left_out"] == {"mass not printed": 3}


def test_when_nothing_passes_the_nearest_misses_say_what_to_change(cli, at_output):
    run = cli("select", at_output(2500), "--series", "DA", "--json")
    assert (run.status, run.json["passing"]) == (1, [])
    nearest = run.json["nearest_misses"][0]
    limit = 2206 * (600 / 820) ** 0.3
    assert nearest["designation"] == "F4CF-DA50-41"
    assert nearest["shortfalls"] == [f"Mean torque: 2500 Nm would have to fall to {limit:.0f} Nm, by 19.7 %."]
    assert "Near miss: F4CF-DA50-41" in cli("select", at_output(2500), "--series", "DA").out


def test_undecided_is_never_passing(cli, at_output):
    run = cli("select", at_output(ambient_temperature="60 °C"), "--json")
    assert (run.status, run.json["passing"]) == (1, [])
    assert "Ask the maker" in run.json["undecided"][0]["shortfalls"][0]


@pytest.mark.parametrize("flags", [["--margin", "0.2"], ["--margin", "100"], ["--series", "Z"], ["--max-mass", "nan"]])
def test_bad_filters(cli, flags):
    assert cli("select", EXAMPLE, *flags).status == 2


def test_an_older_edition_is_ranked_by_strength(cli, at_output):
    found = cli("select", at_output(), "--edition", "f2c-c", "--json").json
    assert (names(found["passing"])[0], found["next_smaller"]["designation"]) == ("F2CF-C35-59", "F2C-C25-59")


class TestMotor:
    FLANGE = ("--shaft-diameter", "14", "--spigot", "110", "--bolt-circle", "130")

    def frame(self, run, name="F4CF-DA15"):
        return next(frame for frame in run.json if frame["frame"] == name)

    def test_a_fit(self, cli):
        run = cli("motor", *self.FLANGE, "--shaft-length", "30 mm", "--json")
        assert self.frame(run)["fitting"] == [{"code": "H50G", "obstacles": [], "to_confirm": []}]

    def test_what_is_not_given_is_to_be_confirmed(self, cli):
        assert "may fit, with M8 screws; confirm a shaft length of 25 to 48.5 mm" in cli("motor", *self.FLANGE).out

    def test_the_dimension_that_prevents_it(self, cli):
        run = cli("motor", *self.FLANGE, "--shaft-length", "200", "--json")
        assert run.status == 1
        assert self.frame(run)["nearest"][0]["obstacles"] == ["the shaft length must be 25 to 48.5 mm, not 200 mm"]

    def test_select_names_the_adapter_for_the_cases_motor(self, cli, at_output):
        motor = {"shaft_diameter": "14 mm", "spigot": "110 mm", "bolt_circle": "130 mm", "shaft_length": "30 mm"}
        path = at_output(200, motor=motor)
        assert "adapter H50G" in cli("select", path, "--series", "DA").out
        assert self.frame(cli("motor", path, "--json"))["fitting"][0]["code"] == "H50G"

    @pytest.mark.parametrize("flags", [(), ("--spigot", "110", "--series", "C")])
    def test_refusals(self, cli, flags):
        assert cli("motor", *flags).status == 2


def test_a_failure_without_figures_is_a_shortfall(check):
    result = check("F4C-C25-119")
    unfit = Check("fit", "Fit", "fail", note="The pilot is too small.")
    assert shortfalls(replace(result, checks=(unfit, *result.checks)), 0.0) == ["Fit: The pilot is too small."]
