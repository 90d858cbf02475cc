"""Every command and function that takes a series takes several, however they are typed."""

from pathlib import Path

import pytest

import cyclo_cad

EXAMPLES = Path(__file__).parents[2] / "examples"
CASE = EXAMPLES / "catalogue-example.yaml"
MOTOR = ["motor", "--shaft-diameter", "14", "--spigot", "110"]


@pytest.mark.parametrize("words", [["list"], ["select", CASE], MOTOR])
def test_commas_repeats_and_any_case(cli, words):
    plain = cli(*words, "--series", "DA,UA", "--json").json
    assert cli(*words, "--series", "da", "--series", " Ua, DA,", "--json").json == plain
    assert cli(*words, "--series", "UA", "--json").json != plain


@pytest.mark.parametrize("wrong", ["DA,Q", ""])
@pytest.mark.parametrize("words", [["list"], ["select", CASE], MOTOR, ["size", EXAMPLES / "arm-machine.yaml"]])
def test_a_wrong_series_gets_the_right_ones(cli, words, wrong):
    run = cli(*words, "--series", wrong)
    assert run.status == 2 and "Choose from A, DA, C, UA, T, ECY" in run.err and "6000" in run.err


def test_a_list_of_two_catalogues_names_each(cli):
    text = cli("list", "--series", "ecy,6000").out
    assert text.index("Fine Cyclo") < text.index("ECY-103") < text.index("Cyclo 6000") < text.index("6060")


def test_the_api_takes_them_too():
    both = cyclo_cad.designations("ECY") + cyclo_cad.designations("C")
    assert cyclo_cad.designations("ecy, c") == cyclo_cad.designations(["ECY,c", "C"]) == both
    assert cyclo_cad.designations(6000) == cyclo_cad.designations("6000")
    assert {result.gearbox.frame.series for result in cyclo_cad.select(CASE, series="da,c")} == {"DA", "C"}
    with pytest.raises(cyclo_cad.InputError, match="there is no series 'Q'"):
        cyclo_cad.size(EXAMPLES / "arm-machine.yaml", series="DA,q")
