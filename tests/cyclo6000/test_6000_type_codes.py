import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.catalogue.type_code import built_like, stronger_variants
from cyclo_cad.errors import InputError


def said(designation, name):
    fact = find_gearbox(designation).facts.values.get(name)
    return fact and fact.value


@pytest.mark.parametrize(
    ("typed", "designation", "frame", "ratio"),
    [
        ("CNHM2-6115-29", "CNHM2-6115-29", "6115", 29),
        ("cvvm20 – 6215da – 165", "CVVM20-6215DA-165", "6215DA", 165),
        ("6115-29", "6115-29", "6115", 29),
        ("610h 119", "610H-119", "610H", 119),
        ("CHHM5-6135-B-R2-29", "CHHM5-6135-R2-B-29", "6135", 29),
        ("6120DB-104", "6120DB-104", "6120DB", 104),
        ("CHHM1H-6120DA-B-104", "CHHM1H-6120DA-B-104", "6120DA", 104),
        ("CHHM60-6065-11", "CHHM60-6065-11", "6065", 11),
        ("CHHM60-6060-6", "CHHM60-6060-6", "6060", 6),
        ("CHHM606-6255-29", "CHHM606-6255-29", "6255", 29),
        ("CHHM-6255-29", "CHHM-6255-29", "6255", 29),
    ],
)
def test_a_type_code_is_read_as_people_type_it(typed, designation, frame, ratio):
    gearbox = find_gearbox(typed)
    assert (gearbox.designation, gearbox.frame.name, gearbox.ratio) == (designation, frame, ratio)
    assert find_gearbox(designation, "cyclo-6000") is gearbox


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("CHHM5-6135-R2", "the ratio is missing"),
        ("6205-13", "6205 has no ratio 13.*11, 15, 21"),
        ("6115-165", "no ratio 165"),
        ("6155-29", "no frame 6155. Did you mean"),
        ("6115DA-165", "no frame 6115DA"),
        ("6115-R2-29", "no type R2 of 6115"),
        ("6145-R2-29", "no type R2 of 6145"),
        ("6205-R1-29", "no type R1 of 6205"),
        ("6135-R1-R2-29", "suffix"),
        ("6135-R3-29", "suffix"),
        ("CHHJ-6135-29", "no type CHHJ"),
        ("CHH5-6135-29", "must end in M"),
        ("CHH-6135-B-29", "must end in M"),
        ("CHHM7-6135-29", "no motor '7'"),
        ("CHHM5", "no Cyclo 6000 type code"),
    ],
)
def test_a_wrong_code_is_told_why(typed, cause):
    with pytest.raises(InputError, match=cause):
        find_gearbox(typed)


def test_editions_are_not_mixed():
    with pytest.raises(InputError, match="in the edition cyclo-6000, not in eu-2021"):
        find_gearbox("6115-29", "eu-2021")
    with pytest.raises(InputError, match="in the edition eu-2021, not in cyclo-6000"):
        find_gearbox("F4C-C25-119", "cyclo-6000")


@pytest.mark.parametrize("typed", ["C25-119", "F4C-C26-119"])
def test_a_mistyped_fine_cyclo_gets_fine_cyclo_suggestions(typed):
    with pytest.raises(InputError, match=r"Nearest: .*F4C-C25-119"):
        find_gearbox(typed)


@given(st.lists(st.sampled_from([*"CHVNMFB0126-", "CHHM", "6135", "6215DA", "R2", "AV", "29", "165", "٢"]), max_size=8))
def test_any_code_gives_a_gearbox_that_reads_back_or_a_message(parts):
    try:
        gearbox = find_gearbox("".join(parts))
    except InputError as error:
        assert "".join(parts) in str(error)
    else:
        assert find_gearbox(gearbox.designation) is gearbox


def test_the_printed_inertia_examples():
    assert said("CNHM2-6115-29", "unit_inertia_kgm2") == pytest.approx(0.002188)
    assert said("CVVM20-6215DA-165", "input_inertia_kgm2") == pytest.approx(4.33e-4 + 216e-4 / 11**2)
    assert said("CVVM20-6215DA-165", "unit_inertia_kgm2") == pytest.approx(0.0904, abs=5e-5)


def test_a_reducer_has_the_other_table_and_its_second_stage_no_fan():
    assert said("CNH-6115-29", "input_inertia_kgm2") == 0.64e-4
    assert said("6215DA-165", "input_inertia_kgm2") == pytest.approx(4.95e-4 + (340 - 105) * 1e-4 / 11**2)


@pytest.mark.parametrize(("suffix", "inertia"), [("", 0.00848), ("B", 0.00958), ("AV", 0.0114), ("AV-B", 0.0125)])
def test_the_suffix_picks_the_motor(suffix, inertia):
    assert said(f"CHHM5-6135-{suffix}-29", "motor_inertia_kgm2") == inertia


@pytest.mark.parametrize(
    ("designation", "name"),
    [
        ("CHH-6275-29", "input_inertia_kgm2"),
        ("CHHM5-614H-29", "unit_inertia_kgm2"),
        ("CHHM75-6255-B-29", "motor_inertia_kgm2"),
        ("6275DA-319", "input_inertia_kgm2"),
    ],
)
def test_an_inertia_that_is_not_printed_is_absent(designation, name):
    assert said(designation, name) is None


def test_a_type_code_can_move_to_another_size():
    old = find_gearbox("CHHM5-6135-R2-B-29")
    assert built_like(old, find_gearbox("6165DA-165")).designation == "CHHM5-6165DA-R2-B-165"
    assert built_like(old, find_gearbox("6175-R1-11")).designation == "CHHM5-6175-R1-B-11"
    assert built_like(old, find_gearbox("F4C-C25-59")).designation == "F4C-C25-59"
    with pytest.raises(InputError, match="no type R2 of 6145"):
        built_like(old, find_gearbox("6145-29"))


@pytest.mark.parametrize(
    ("designation", "variants"),
    [("CHHM5-6135-B-29", "CHHM5-6135-R1-B-29 CHHM5-6135-R2-B-29"), ("6205-11", "6205-R2-11"), ("F4C-C25-59", "")],
)
def test_stronger_variants(designation, variants):
    assert [variant.designation for variant in stronger_variants(find_gearbox(designation))] == variants.split()


def test_list_shows_the_series_only_when_asked(cli):
    listed = cli("list", "--series", "6000", "--json").json
    assert {entry["frame"] for entry in listed} == {frame.name for frame in frames("6000")} >= {"6060", "6275DA"}
    assert "6000" not in {entry["series"] for entry in cli("list", "--json").json}


def test_checking_a_fine_cyclo_loads_none_of_this():
    program = """
import sys
opened = []
sys.addaudithook(lambda event, args: event == "open" and opened.append(str(args[0])))
from cyclo_cad.cli.main import main
main(["check", "F4C-C25-119", sys.argv[1]])
print(*(name for name in opened if name.endswith(".yaml")), *sys.modules)
"""
    case = Path(__file__).parents[2] / "examples" / "catalogue-example.yaml"
    read = subprocess.run([sys.executable, "-c", program, case], capture_output=True, text=True, check=True).stdout
    assert "C.yaml" in read
    assert not [name for name in ("6000.yaml", "cyclo_6000", "type_code") if name in read]
