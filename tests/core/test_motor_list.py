from pathlib import Path

import pytest
from pytest import approx

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.cases.reader import read_case
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.motor_fit import fit_motor

DATA = Path(__file__).parents[1] / "data" / "motors"
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("name", ["format-1.csv", "format-1.yaml"])
def test_format_1_is_still_read(name):
    full, bare = read_motor_list(DATA / name).motors
    assert full == Motor(19, 40, 95, 115, 5, 15, 6, 5000, approx(4e-4), 12, "Made-up 100", 5.5, 100, 10, 190)
    assert bare == Motor(name="Made-up 60", rated_torque_nm=1.3)


SAVED = {
    "German Excel": "\ufeffsep=;\r\nName;Rated torque (Nm);Max. speed (1/min);Inertia (kg·cm²);Shaft Ø (mm)\r\n"
    "A;2,5;3.000;1,5;19\r\n;;;;\r\n",
    "units in cells": "model,rated_torque,max_speed,inertia,shaft diameter\nA,250 Ncm,3000 rpm,1500 g cm2,Ø19 mm\n",
    "a row of units": "Our motors\n\nMotor\tContinuous torque\tTop speed\tRotor inertia\tShaft\n"
    "\tN·m\tr/min\t×10⁻⁴ kg·m²\tmm\nServos\nA\t2.5\t3,000\t1.5\t19 h6\nTotal\t2.5\n",
    "bare units": "name,rated_torque_Nm,max speed in rpm,inertia / kgcm2,shaft_diameter mm,brake [Nm],mass [kg]\n"
    '"A","2,5",3000,"1,5",19,0,n/a\n',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", SAVED)
def test_a_table_is_read_as_people_save_it(case_file, form, encoding):
    (motor,) = read_motor_list(case_file(SAVED[form].encode(encoding), "list.csv")).motors
    assert motor == Motor(19, name="A", rated_torque_nm=2.5, max_speed_rpm=3000, inertia_kgm2=approx(1.5e-4))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "name;max speed [rpm]\nA;3.000\n", "line 2, column 'max speed [rpm]': '3.000' could mean 3 or 3000"),
        ("a.csv", "name,inertia\nA,4\n", "'4' has no unit"),
        ("a.csv", "name,rated torque [kg cm]\nA,4\n", "measures mass, not force"),
        ("a.csv", "name,mass [kg]\nA,2,5\n", "line 2: this row has more cells"),
        ("a.csv", "name,mass [kg]\nA,0\n", "above zero"),
        ("a.csv", "name,mass [kg],weight [kg]\nA,2,3\n", "both give the mass"),
        ("a.csv", "name,mass [kg]\n,g\nA,2\n", "another unit"),
        ("a.csv", "name,mass [kg]\nA,2\na,3\n", "line 3: 'a' is on line 2 too"),
        ("a.csv", "name,rated torque [Nm],peak torque [Nm]\nA,6,2\n", "rated torque of 6 Nm is more than the peak"),
        ("a.csv", "format,2\nname,mass [kg]\nA,2\n", "update cyclo-cad"),
        ("a.csv", "1,2\n3,4\n", "no row of headings"),
        ("a.yaml", "format: 2\nwindings: []\n", "update cyclo-cad"),
        ("a.yaml", "motors:\n- {mass: 2 kg}\n", "line 2, motors: 'name' is missing"),
    ],
)
def test_a_doubtful_list_is_refused_with_place_and_cause(case_file, name, text, cause):
    with pytest.raises(InputError) as refusal:
        read_motor_list(case_file(text, name))
    assert name in str(refusal.value) and cause in str(refusal.value)


def test_a_case_names_a_row_and_may_only_add_to_it(case_file):
    case_file("name,peak torque [Nm]\nA,6\n", "list.csv")
    motor = read_case(case_file("motor: {list: list.csv, name: a, mass: 2 kg}")).motor
    assert motor == Motor(name="A", peak_torque_nm=6, mass_kg=2)
    with pytest.raises(InputError, match="peak_torque: the list gives this too"):
        read_case(case_file("motor: {list: list.csv, name: A, peak_torque: 5 Nm}"))
    with pytest.raises(InputError, match="has no motor 'B'"):
        read_case(case_file("motor: {list: list.csv, name: B}"))


def test_the_command_checks_each_motor_on_a_gearbox(cli):
    words = ("motor", EXAMPLES / "index-moves.yaml", "--list", EXAMPLES / "motors.csv", "--gearbox", "F4CF-DA35-119")
    rows = {row["name"]: row for row in cli(*words, "--json").json["motors"]}
    assert (rows["Made-up 60"]["motor"]["status"], rows["Made-up 100"]["motor"]["status"]) == ("fail", "pass")
    assert rows["Made-up 100"]["adapters"][0]["fitting"][0]["code"] == "M35G"
    statuses = [cli(*words, "--name", f"Made-up {size}").status for size in (60, 100, 180)]
    assert statuses == [1, 0, 1]  # too weak; right; no adapter
    assert "give --gearbox" in cli(*words[:4]).err


def test_columns_that_are_not_read_are_named(cli, case_file):
    run = cli("motor", "--list", case_file("name,rated speed [rpm],spigot [mm]\nA,3000,80\n", "list.csv"))
    assert "not read: 'rated speed [rpm]'" in run.out


def test_the_nearest_adapter_takes_the_shaft():
    """H10G has this flange and a bore of 14 mm. Those for 19 mm differ in both spigot and bolt circle."""
    found = fit_motor(find_gearbox("F4CF-DA25-119"), Motor(19, 40, 50, 70))
    assert not found.fitting
    assert {fit.adapter.shaft_bore.value for fit in found.nearest} == {19}
    assert [miss.name for miss in found.nearest[0].misses] == ["spigot", "bolt circle"]


@pytest.mark.parametrize(("hole", "codes"), [(None, ["H10G", "H25G"]), (5.5, ["H25G", "H10G"]), (4.5, ["H10G"])])
def test_the_motors_holes_choose_between_two_threads(hole, codes):
    found = fit_motor(find_gearbox("F4CF-DA25-119"), Motor(14, 30, 50, 70, bolt_hole_mm=hole))
    assert [fit.adapter.code for fit in found.fitting] == codes
