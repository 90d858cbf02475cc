"""A belt or a pair of gears between the motor and a gearbox's input, against closed forms."""

import math
from pathlib import Path

import pytest
import yaml
from cyclo_test_rigs import (
    ACCELERATION,
    CYCLE,
    INERTIA,
    OUT,
    SPEED,
    G,
    cube,
    mm,
    open_items,
    result_of,
    upright,
    vector,
)
from pytest import approx

import cyclo_cad
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.machine.writer import machine_text
from cyclo_cad.report.formulas import worked

RATIO, U = 119, 2.5
ROTOR, NEAR, FAR = 3e-4, 0.4e-4, 12e-4  # kg m2: the motor, its wheel, and the wheel on the input
MOTOR = {
    "rated_torque": "3 Nm",
    "peak_torque": "9 Nm",
    "brake_torque": "2 Nm",
    "max_speed": "6000 rpm",
    "inertia": f"{ROTOR} kg m2",
}
DRIVE = cyclo_cad.read_machine(upright()).drives[0]
END_MM = DRIVE.envelope.input_face_z
GEAR, DRAG, ETA = (
    DRIVE.gearbox.facts.number(at).value for at in ("input_inertia_kgm2", "input_breakaway_nm", "efficiency")
)


def wheel(x, kg, kgm2):
    return {"mass": f"{kg} kg", "centre": mm(x, 0, END_MM - 15), "inertia": vector((kgm2, kgm2, kgm2), "kg m2")}


def staged(stage=None, x=200, **joint):
    machine = upright(**({"motor": MOTOR} | joint))
    machine["parts"] |= {"small": wheel(x, 0.2, NEAR), "large": wheel(0, 1, FAR) | {"fixed_to": "drive.input"}}
    machine["joints"]["motor"] = {"between": ["ground", "small"], "at": mm(x, 0, END_MM), "axis": [0, 0, 1]}
    belt = {"kind": "belt", "joints": ["motor", "drive.input"], "radii": mm(16, 40)}
    return machine | {"couplings": {"pre": belt | (stage or {})}}


def motor_check(result, name):
    return next(check for check in result.motor.checks if check.id == f"motor_{name}")


@pytest.mark.parametrize("efficiency", [1, 0.9])
def test_the_motor_feels_the_ratio_the_losses_and_both_wheels(efficiency):
    result = result_of(staged({"efficiency": efficiency}, moves=[OUT | {"holding_torque": "50 Nm"}]))
    spin_up, cruise = ACCELERATION * RATIO, DRAG / (efficiency * U)
    at_input = INERTIA * ACCELERATION / (ETA * RATIO) + (GEAR + FAR) * spin_up + DRAG
    ramp, held = at_input / (efficiency * U) + (ROTOR + NEAR) * U * spin_up, 50 / (RATIO * U)
    assert motor_check(result, "speed").demand == approx(SPEED * 30 / math.pi * RATIO * U)
    assert motor_check(result, "peak_torque").demand == approx(ramp, rel=1e-3)
    rms = math.sqrt((0.8 * ramp**2 + 0.4 * cruise**2 + 2 * held**2) / 3.2)
    assert motor_check(result, "rms_torque").demand == approx(rms, rel=5e-3)
    assert result["max_speed"].demand == approx(SPEED * 30 / math.pi * RATIO)
    assert "turns the input once in 2.5 turns of the motor" in " ".join(result.notes)


@pytest.mark.parametrize("efficiency", [1, 0.9])
@pytest.mark.parametrize("motion", [{"moves": [OUT]}, {"cycle": CYCLE}])
def test_the_brake_reaches_the_gear_through_the_stage_and_its_losses_raise_the_stop(efficiency, motion):
    result = result_of(staged({"efficiency": efficiency}, emergency_stop={"by": "brake"}, **motion))
    # The motor's shaft: 2 Nm + (ROTOR + NEAR) x its acceleration = what the belt passes on, less its losses.
    slowing = 2 * U * RATIO / efficiency / (INERTIA + RATIO**2 * ((ROTOR + NEAR) * U**2 / efficiency + GEAR + FAR))
    assert result["emergency_torque"].demand == approx(INERTIA * slowing, rel=1e-6)


def test_losses_do_not_help_a_brake_to_hold():
    load = {"by": "brake", "load_torque": f"{1.05 * 2 * U * RATIO} Nm"}
    check = result_of(staged({"efficiency": 0.8}, cycle=CYCLE, emergency_stop=load))["emergency_torque"]
    assert check.status != "pass" and "The motor's 2 Nm cannot stop" in check.note


PASSED_N = 100 / (ETA * RATIO) / 0.04


@pytest.mark.parametrize(
    ("stage", "x", "radial_n", "thrust_n"),
    [
        ({}, 200, PASSED_N, 0),
        ({"pretension": "5 N"}, 200, PASSED_N, 0),
        ({"pretension": "120 N"}, 200, 240, 0),
        ({"joints": ["drive.input", "motor"], "radii": mm(40, 16)}, 200, PASSED_N, 0),
        ({"kind": "gear"}, 56, PASSED_N / math.cos(math.radians(20)), 0),
        ({"kind": "gear", "pressure_angle": "25 deg"}, 24, PASSED_N / math.cos(math.radians(25)), 0),
        (
            {"kind": "gear", "helix_angle": "-30 deg"},
            56,
            PASSED_N * math.hypot(1, math.tan(math.radians(20)) / math.cos(math.pi / 6)),
            PASSED_N * math.tan(math.pi / 6),
        ),
    ],
)
def test_the_input_bearing_takes_the_pull_or_the_tooth_force_and_the_wheels_weight(stage, x, radial_n, thrust_n):
    result = result_of(staged(stage, x, cycle=CYCLE))
    assert (result["input_radial"].demand, result["input_axial"].demand) == approx((radial_n, thrust_n + G))
    assert result.case.input_element.distance_mm == approx(15)
    assert result.case.conditions == (("helical input gear",) if thrust_n else ())


def test_a_pass_that_hangs_on_the_coupling_factor_is_left_open():
    limit = result_of(staged(cycle=CYCLE))["input_radial"].limit
    tight = {"pretension": f"{limit / 2 / 1.1} N"}
    assert result_of(staged(tight, cycle=CYCLE, factors={"coupling": "direct"}))["input_radial"].status == "not_checked"
    assert result_of(staged(tight, cycle=CYCLE, factors={"input_coupling": 1}))["input_radial"].status == "pass"
    assert result_of(staged(tight, cycle=CYCLE, factors={"input_coupling": "gear"}))["input_radial"].status == "fail"
    assert "1.5 for a v-belt, it passes too" in result_of(staged(cycle=CYCLE))["input_radial"].note


def test_a_wheel_of_unknown_inertia_keeps_only_the_motor_from_passing():
    machine = staged(moves=[OUT])
    del machine["parts"]["large"]
    result = result_of(machine)
    assert (result.verdict, motor_check(result, "peak_torque").status) == ("pass", "not_checked")
    assert "the inertia of the wheel on the input of drive" in result.case.masses_left_out
    assert "does not say where along the input it acts" in " ".join(result.warnings)
    machine["loads"] = {"large": {"joint": "drive", "side": "input", "at": mm(0, 0, END_MM - 15), "mass": "1 kg"}}
    machine["loads"]["large"]["inertia"] = vector([FAR] * 3, "kg m2")
    assert result_of(machine).case.input_stage.input_side_kgm2 == approx(FAR)


def test_an_induction_motor_runs_up_through_the_stage():
    motor = MOTOR | {"starting_torque": "6 Nm"}
    result = result_of(staged({"efficiency": 0.9}, cycle=CYCLE, motor=motor, limits={"starting_time": "2 s"}))
    at_motor = ROTOR + NEAR + (GEAR + FAR + INERTIA / RATIO**2) / (0.9 * U**2)
    assert result["starting_time"].demand == approx(at_motor * 1500 * U / 9.55 / (0.8 * 7.5 - 3))


def test_the_printed_formulas_give_the_printed_figures():
    motor, limits = MOTOR | {"starting_torque": "6 Nm"}, {"starting_time": "2 s"}
    stage = {"kind": "gear", "efficiency": 0.9}
    result = result_of(staged(stage, 56, moves=[OUT], motor=motor, limits=limits, emergency_stop={"by": "both"}))
    done = set()
    for check in (*result.checks, *result.motor.checks):
        known = {}
        for term in check.terms:
            if term.symbol in ("T1max", "nM", "TB", "JM", "Fe", "TL", "ts") and (texts := worked(term.source, known)):
                numbers = texts[1].replace("×", "*").replace("^", "**")
                assert eval(numbers, {"sqrt": math.sqrt}) == approx(term.number, rel=2e-3)
                done.add(term.symbol)
            known[term.symbol] = term.value
    assert done == {"T1max", "nM", "TB", "JM", "Fe", "TL", "ts"}


def test_a_motor_beside_the_gearbox_need_not_fit_its_adapter():
    wrong = {"motor": MOTOR | {"shaft_diameter": "9 mm", "spigot": "40 mm"}, "adapter": "H50G", "cycle": CYCLE}
    assert result_of(upright(**wrong))["fit"].status == "fail"
    result = result_of(staged(**wrong))
    assert "fit" not in [check.id for check in result.checks]
    assert "has the motor adapter H50G, but its motor drives it through a stage" in " ".join(result.warnings)


def in_a_row(machine):
    machine["parts"]["first"] = wheel(400, 0.2, NEAR)
    machine["joints"]["far"] = {"between": ["ground", "first"], "at": mm(400, 0, END_MM), "axis": [0, 0, 1]}
    machine["couplings"]["other"] = {"kind": "belt", "joints": ["far", "motor"], "radii": mm(16, 40)}


def two_motors(machine):
    in_a_row(machine)
    machine["couplings"]["other"]["joints"] = ["far", "drive.input"]


def rack(machine):
    machine["joints"]["motor"] |= {"kind": "slider", "axis": [1, 0, 0]}
    machine["couplings"]["pre"] |= {"kind": "rack", "radii": mm(40)}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (in_a_row, "shares a shaft with the belt stage 'other'"),
        (two_motors, "shares it with the belt stage 'other'"),
        (rack, "Only a gear or a belt from a motor's hinge"),
        (lambda at: at["joints"]["motor"].update(moves=[OUT]), "'motor' has moves, a range or friction"),
        (lambda at: at["joints"]["motor"].update(gearbox="F4CF-DA15-119"), "A gearbox that drives another"),
        (lambda at: at["joints"]["motor"].update(axis=[1, 0, 0]), "axes that are not parallel"),
        (lambda at: at["joints"]["motor"].update(at=mm(50, 0, 0)), "pulleys that overlap"),
        (lambda at: at["joints"]["motor"].update(between=["arm", "small"]), "does not sit on the part that holds"),
        (lambda at: at["parts"]["small"].update(fixed_to="ground"), "other joints hold both parts of 'motor'"),
        (lambda at: at["parts"]["large"].pop("mass"), "What hangs on the input is not known"),
        (lambda at: at["joints"]["drive"].update(input_stage={"ratio": 2}), "is also typed"),
        (
            lambda at: at["joints"]["drive"].update(input_element={"pitch_radius": "40 mm", "distance": "9 mm"}),
            "is also typed",
        ),
        (
            lambda at: at["joints"]["drive"].update(
                cycle={"segments": [CYCLE[0] | {"torque": "1 Nm"}, CYCLE[1]], "torque_at": "input"}
            ),
            "The cycle's torques are a motor's",
        ),
    ],
)
def test_what_is_not_computed_is_open_and_stays_so_when_saved(edit, message):
    edit(machine := staged(cycle=CYCLE))
    for content in (machine, yaml.safe_load(machine_text(cyclo_cad.read_machine(machine), Path()))):
        result = result_of(content)
        assert result.verdict == "inconclusive" and message in result["loads"].note
        assert motor_check(result, "rms_torque").status != "pass"


def test_a_stage_on_a_carried_gearbox_weighs_on_the_carrier_once():
    machine = staged(cycle=CYCLE, between=["boom", "arm"])
    machine["parts"]["boom"] = cube(0, 0, -300)
    machine["joints"]["motor"]["between"] = ["boom", "small"]
    place = {"between": ["ground", "boom"], "at": mm(0, 0, -400), "axis": [0, 0, 1], "gearbox": "F4CF-DA45-119"}
    machine["joints"]["base"] = place | {"range": "as drawn", "cycle": [CYCLE[1]]}
    carried_kg = 2 * 7.9 + 0.2 + 1 + DRIVE.envelope.mass_kg.value
    assert result_of(machine, "base")["output_axial"].demand == approx(carried_kg * G)
    assert not open_items(result_of(machine))


def test_a_saved_case_and_a_saved_machine_keep_the_stage():
    machine = staged({"pretension": "120 N", "efficiency": 0.9}, moves=[OUT], emergency_stop={"by": "brake"})
    first = result_of(machine)
    again = result_of(yaml.safe_load(machine_text(cyclo_cad.read_machine(machine), Path())))
    as_case = check_gearbox(first.gearbox, parse_case(case_text(first.case)))
    own, *others = (
        {at.id: at.demand or 0 for at in (*one.checks, *one.motor.checks)} for one in (first, again, as_case)
    )
    assert others == [approx(own, rel=1e-3)] * 2


@pytest.mark.parametrize(
    ("stage", "message"),
    [
        ("{efficiency: 0.9}", "'ratio' is missing"),
        ("{ratio: 0}", "above zero"),
        ("{ratio: 2, efficiency: 90}", "from 0.01 to 1"),
        ("{ratio: 2, pressure_angle: 70 deg}", "up to 45 deg"),
        ("{ratio: 2, helix_angle: 7 deg}", "'pressure_angle' is missing"),
        ("{ratio: 2, pressure_angle: 20 deg, pretension: 9 N}", "give one of them"),
    ],
)
def test_a_slip_in_a_typed_stage_is_refused(stage, message):
    with pytest.raises(cyclo_cad.InputError, match=message):
        parse_case(f"input_stage: {stage}")


@pytest.mark.parametrize(("radii", "x", "more"), [((32, 80), 64, {}), ((30, 90), 60, {"at": mm(45, 0, END_MM - 15)})])
def test_diameters_for_radii_do_not_lower_the_tooth_force_on_the_input(radii, x, more):
    result = result_of(staged({"kind": "gear", "radii": mm(*radii)} | more, x, cycle=CYCLE))
    radius_m = x / 1000 * radii[1] / sum(radii)
    assert result["input_radial"].demand == approx(100 / (ETA * RATIO) / radius_m / math.cos(math.radians(20)))
