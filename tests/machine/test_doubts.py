"""A doubtful mass is checked at its least and at its most."""

from pathlib import Path

import pytest
from cyclo_test_rigs import (
    ACCELERATION,
    BACK,
    CUBE_KG,
    CYCLE,
    INERTIA,
    OUT,
    WEIGHT_NM,
    G,
    cube,
    hanging,
    mass,
    mm,
    move,
    open_items,
    peak,
    result_of,
    two_axes,
    upright,
    vector,
)

from cyclo_cad import InputError, check_machine, read_machine, size, yamlio
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.machine.writer import machine_text

PEAK_LIMIT_NM = 1029  # of an F4CF-DA25


def loose(*centre, kg, on="arm"):
    return {"fixed_to": "ground", "doubt": {"why": "is loose", "most": cube(*centre, kg=kg), "on": on}}


def swinging(**parts):
    machine = hanging(cycle=CYCLE, range=["-90 deg", "90 deg"])
    machine["parts"] |= parts
    return machine


def test_a_doubt_that_cannot_change_the_verdict_is_a_note():
    result = result_of(swinging(screw=loose(0, -500, 100, kg=0.02)))
    assert result.verdict == "pass" and "'screw' is loose (0 to 0.02 kg)" in " ".join(result.notes)
    assert result["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM)


def test_a_doubt_that_can_is_open_and_names_only_the_parts_that_matter():
    result = result_of(swinging(gripper=loose(0, -500, 100, kg=250), screw=loose(0, -500, 100, kg=0.02)))
    assert result.verdict == "inconclusive"
    assert "'gripper' is loose (0 to 250 kg)" in open_items(result) and "screw" not in open_items(result)


def test_a_case_with_a_doubt_can_be_saved():
    case = result_of(swinging(gripper=loose(0, -500, 100, kg=250))).case
    assert parse_case(case_text(case)).open_items == case.open_items != ()


def test_small_doubts_count_together():
    parts = {f"plate {number}": loose(0, -500, 100, kg=10) for number in range(25)}
    assert result_of(swinging(plate=parts["plate 0"])).verdict == "pass"
    assert result_of(swinging(**parts)).verdict == "inconclusive"


def test_a_machine_that_fails_either_way_fails():
    machine = swinging(screw=loose(0, -500, 100, kg=0.02), arm=cube(0, -500, 50, kg=250))
    assert result_of(machine).verdict == "fail" and peak(machine) == pytest.approx(100 + 250 * G * 0.5)


def test_a_doubtful_counterweight_leaves_a_failure_undecided():
    result = result_of(swinging(arm=cube(0, -500, 50, kg=200), counter=loose(0, 1000, 50, kg=100)))
    assert result.verdict == "inconclusive" and "At their least, the" in open_items(result)


def test_parts_that_balance_each_other_are_also_tried_alone():
    kg = 1.1 * PEAK_LIMIT_NM / G
    pair = {"left": loose(1000, 0, 50, kg=kg), "right": loose(-1000, 0, 50, kg=kg)}
    both = swinging(**{name: part["doubt"]["most"] | {"fixed_to": "arm"} for name, part in pair.items()})
    assert result_of(both).verdict == "pass"
    result = result_of(swinging(**pair))
    assert result.verdict == "inconclusive" and "With only" in open_items(result)


def test_a_doubt_reaches_the_axes_that_carry_it_and_no_others():
    machine = two_axes({"cycle": CYCLE}, {"cycle": CYCLE})
    machine["parts"]["tank"] = loose(900, 0, 50, kg=400)
    assert [result_of(machine, name).verdict for name in ("drive", "upper")] == ["inconclusive", "pass"]
    machine["parts"]["tank"]["doubt"]["on"] = "hand"
    assert [result_of(machine, name).verdict for name in ("drive", "upper")] == ["inconclusive"] * 2


def test_a_part_without_a_mass_passes_only_within_a_bound():
    machine = swinging(tool={"fixed_to": "arm"})
    assert "Some masses are unknown" in open_items(result_of(machine))
    machine["parts"]["tool"]["doubt"] = {"most": cube(0, -500, 100)}
    result = result_of(machine)
    assert result.verdict == "pass" and "The figures leave out 'tool'" in " ".join(result.notes)


def test_a_least_above_the_most_is_refused():
    with pytest.raises(InputError, match="less than the least"):
        check_machine(
            swinging(tool={"fixed_to": "arm", "doubt": {"least": cube(0, 0, 0), "most": cube(0, 0, 0, kg=1)}})
        )


def test_a_saved_machine_keeps_its_doubts():
    text = machine_text(read_machine(swinging(gripper=loose(0, -500, 100, kg=250))), Path())
    assert "'gripper' is loose (0 to 250 kg)" in open_items(result_of(yamlio.parse(text, "saved").plain()))


def test_the_ledger_has_every_part_once():
    machine = swinging(base=cube(0, 0, -200) | {"fixed_to": "ground"}, screw=loose(0, -500, 100, kg=0.02))
    entries = check_machine(machine).to_json()["ledger"]["parts"]
    assert [(entry["label"], entry["kind"], entry["mass_kg"]) for entry in entries] == [
        ("screw", "unaccounted", None),
        ("arm", "carried", CUBE_KG),
        ("base", "standing", None),
        ("drive", "standing", None),
    ]


def test_a_payload_with_inertia_has_it_only_while_it_is_there():
    beam = mass((0, 0, 100), 100, inertia=vector((1, 75, 75), "kg m2"), segments=["Back"])
    cycle = result_of(upright(beam, moves=[OUT, BACK])).case.cycle
    out, back = (abs(cycle.torques_nm[sign * cycle.output_rpm > 0]).max() for sign in (1, -1))
    assert (out, back) == pytest.approx((INERTIA * ACCELERATION, (INERTIA + 75) * ACCELERATION))


def test_a_payload_loads_a_chain_as_the_same_part_would():
    body = {"mass": "20 kg", "inertia": vector((3, 4, 5, 0.5, -0.7, 0.2), "kg m2")}
    plans = [{"moves": [OUT, BACK]}] * 2
    as_load = two_axes(*plans, body | {"part": "hand", "at": mm(300, 100, 400)}, axis=(0, 1, 1))
    as_part = two_axes(*plans, axis=(0, 1, 1))
    as_part["parts"]["box"] = body | {"centre": mm(300, 100, 400), "fixed_to": "hand"}
    for name, check in ((name, check) for name in ("drive", "upper") for check in ("peak_torque", "output_moment")):
        assert result_of(as_load, name)[check].demand == pytest.approx(result_of(as_part, name)[check].demand)


@pytest.mark.parametrize(
    ("pins", "is_rigid"),
    [
        ([(0, 0), (300, 0), (0, 200)], True),
        ([(0, 0), (300, 0), (300, 200), (0, 200)], False),
        ([(0, 0), (300, 0), (100, 0)], False),  # in a line, the middle pin can start to move
    ],
)
def test_bars_that_are_pinned_into_a_triangle_are_rigid(pins, is_rigid):
    machine, bars = upright(cycle=CYCLE), ["arm", *(f"bar {number}" for number in range(1, len(pins)))]
    machine["parts"] |= {name: cube(100, 100, 50) for name in bars[1:]}
    for number, pin in enumerate(pins):
        between = [bars[number - 1], bars[number]]
        machine["joints"][f"pin {number}"] = {"between": between, "at": mm(*pin, 50), "axis": [0, 0, 1]}
    result = result_of(machine)
    assert result.verdict == ("pass" if is_rigid else "inconclusive")
    assert result["output_axial"].demand == pytest.approx(len(pins) * CUBE_KG * G)


def test_a_doubtful_flywheel_does_not_soften_the_stop_of_a_doubtful_post():
    table = {"mass": "50 kg", "centre": mm(0, 0, 10), "inertia": vector((0.5, 0.5, 1), "kg m2")}
    machine = upright(arm=table, cycle=CYCLE, emergency_stop_torque="1500 Nm")
    machine["parts"]["post"] = loose(300, 0, 600, kg=25)
    assert result_of(machine).verdict == "inconclusive"
    ring = table | {"inertia": vector((10, 10, 20), "kg m2")}
    machine["parts"]["ring"] = {"fixed_to": "ground", "doubt": {"most": ring, "on": "arm"}}
    assert "With only 'post' at their most" in open_items(result_of(machine))


@pytest.mark.parametrize("is_sprung", [False, True])
def test_a_doubtful_flywheel_does_not_soften_the_stop_of_an_axis_that_rides_beside_it(is_sprung):
    """A spring brings a third gearbox into the same mechanism, which is listed first and carries no doubt."""
    slow = {"moves": [move(30, 0.6, 0.9), move(-30, 0.6, 0.9)]}
    turning = {"moves": move(180, 2, 1), "emergency_stop_torque": "1500 Nm", "gearbox": "F4CF-DA50-119"}
    machine = two_axes(turning, slow, at=(300, 0, 200), hand=(300, 0, 500))
    ring = {"mass": "50 kg", "centre": mm(0, 0, 10), "inertia": vector((10, 10, 20), "kg m2"), "fixed_to": "arm"}
    if is_sprung:
        lever = {"between": ["ground", "lever"], "at": mm(2000, 0, 0), "axis": [0, 0, 1], "gearbox": "F4CF-DA25-119"}
        machine["parts"]["lever"] = cube(2000, 0, 50)
        machine["joints"] = {"first": lever | slow} | machine["joints"]
        spring = {"between": ["lever", "arm"], "ends": [mm(1900, 0, 50), mm(100, 0, 50)], "force": "1 N"}
        machine["springs"] = {"tie": spring}
    assert result_of(machine, "upper")["stop_moment"].utilisation > 1
    machine["parts"]["ring"] = ring
    assert result_of(machine, "upper").verdict == "pass"
    machine["parts"]["ring"] = ring | {"doubt": {"most": {key: ring[key] for key in ("mass", "centre", "inertia")}}}
    result = result_of(machine, "upper")
    assert result.verdict == "inconclusive" and "'ring' is in doubt" in open_items(result)


def test_a_typed_start_and_stop_need_their_top_speed_where_it_matters():
    ramp, rest = ({"time": "2 s", "output_speed": f"{rpm} rpm", "torque": "50 Nm"} for rpm in (35, 0))
    machine = upright(arm=cube(800, 0, 300, kg=100), gearbox="F4CF-DA35-41", cycle=[ramp, ramp, rest, rest])
    assert "Give the top speed" in open_items(result_of(machine))
    machine["joints"]["drive"]["max_output_speed"] = "35 rpm"
    assert result_of(machine).verdict == "pass"


def with_gripper(least_kg, most_kg):
    ends = {"least": least_kg, "most": most_kg}
    doubt = {end: {"mass": f"{kg} kg", "centre": mm(0, -500, 100)} for end, kg in ends.items() if kg}
    return swinging(gripper={"fixed_to": "arm", "doubt": doubt})


def test_a_part_without_a_mass_counts_as_its_least():
    assert result_of(with_gripper(10, 11))["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM + 10 * G * 0.5)


def test_a_pass_says_how_much_of_its_margin_a_doubt_can_take():
    result = result_of(with_gripper(0, 20))
    heavy = result_of(swinging(gripper={"fixed_to": "arm", "mass": "20 kg", "centre": mm(0, -500, 100)}))
    assert result.verdict == "pass" and result["peak_torque"].demand == pytest.approx(100 + WEIGHT_NM)
    assert f"may be at {100 * heavy.governing.utilisation:.1f} %, more than the figures show" in result.warnings[0]
    assert not [text for text in result_of(with_gripper(0, 0.1)).warnings if "in doubt" in text]


def test_sizing_keeps_its_margin_with_a_doubt_at_its_most():
    heavy = swinging(gripper={"fixed_to": "arm", "mass": "40 kg", "centre": mm(0, -500, 100)})
    machines = (with_gripper(0, 40), heavy, swinging())
    doubted, weighed, bare = (size(machine, series="DA", margin=0.3)["gearboxes"][0] for machine in machines)
    assert doubted["designation"] == weighed["designation"] != bare["designation"]
    assert doubted["margin"] == pytest.approx(weighed["margin"]) and doubted["margin"] >= 0.3
