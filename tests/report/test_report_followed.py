"""A checker who has only the report's pages comes to its figures."""

import math
from pathlib import Path

import numpy as np
import pytest
from cyclo_test_arms import random_arm
from cyclo_test_checker import Drawn, gearboxes, having, numbers, parsed, rows, terms, words
from cyclo_test_mechanisms import Rig
from cyclo_test_rigs import BACK, CYCLE, OUT, G, cube, force, hanging, mass, upright
from pytest import approx

import cyclo_cad
from cyclo_cad.report.entry import SourceFile
from cyclo_cad.report.html import report_html
from cyclo_cad.report.machine import machine_report

ROOT = Path(__file__).parents[2]
IN_RUNNING = {"output_moment", "output_axial", "peak_torque"}
IN_A_STOP = {"emergency_torque", "stop_moment"}
MOTOR = {"inertia": "8 kg cm2", "brake_torque": "6 Nm"}


def page_of(machine):
    return parsed(machine_report(cyclo_cad.check_machine(machine), SourceFile("machine.yaml")))


def only_gearbox(machine):
    (gearbox,) = gearboxes(page_of(machine))
    return gearbox


def of_case(designation="F4C-C25-119", **case):
    cycle = [{key: value for key, value in segment.items() if key != "name"} for segment in CYCLE]
    (gearbox,) = gearboxes(parsed(report_html(cyclo_cad.check(designation, {"cycle": cycle, **case}))))
    gearbox.follow()
    return gearbox


def unexplained(check):
    """Return the derived numbers that have no formula."""
    derived = (row for row in check.iter("tr") if words(row[3]) == "derived" and not having(row, "worked"))
    return {words(row[0]) for row in derived}


def test_a_typed_moment_and_the_thrusts_offset_are_printed_and_add_in_full():
    load = {"radial": "2000 N", "distance": "80 mm", "axial": "-900 N", "axial_offset": "200 mm", "moment": "70 Nm"}
    gearbox = of_case(output_load=load)
    ((_, printed),) = rows(gearbox.section, "loads-given")
    radial, distance, axial, offset, moment = map(float, list(printed.values())[:5])
    given = terms(gearbox.checks["output_moment"])
    expected = radial * (distance - given["a"] + given["l1"]) / 1000 + abs(axial) * offset / 1000 + moment
    assert given["Tk"] == approx(expected, rel=1e-4) == 2000 * (0.08 - 0.0433 + 0.162) + 180 + 70
    assert unexplained(gearbox.checks["output_moment"]) == set()
    assert unexplained(gearbox.checks["output_combined"]) == {"1"}


@pytest.mark.parametrize("designation", ["F4C-C25-119", "ECY-107-50", "FC-A35G-89", "F3C-A35G-89"])
def test_a_force_and_a_couple_that_point_different_ways_add_as_vectors(designation):
    load = {"force": ["300 N", "-400 N", "0 N"], "couple": ["90 Nm", "-20 Nm"], "distance": "10 mm"}
    gearbox = of_case(designation, output_load=load)
    check = gearbox.checks.get("output_moment", gearbox.checks.get("output_radial"))
    given = terms(check)
    depth_m = (given["l1"] - given["a"] if "a" in given else given.get("R", 0)) / 1000
    assert given["Tk"] == approx(math.hypot(90 + 400 * depth_m, -20 + 300 * depth_m), rel=1e-4)
    assert unexplained(check) & {"Tk", "FR2", "L", "M0"} == set()


def test_a_drive_element_and_another_force_each_have_their_own_lever():
    element = {"pitch_radius": "100 mm", "distance": "30 mm"}
    check = of_case(output_load={"radial": "500 N", "distance": "-200 mm"}, output_element=element).checks[
        "output_moment"
    ]
    assert terms(check)["Tk"] == approx(500 * abs(-0.2 + 0.1187) + 1000 * (0.03 + 0.1187), rel=1e-4)
    assert unexplained(check) == {"T2A"}


def test_an_input_shafts_distance_and_sum_are_worked_out():
    element = {"pitch_radius": "30 mm", "distance": "15 mm"}
    for load in ({"radial": "80 N", "distance": "30 mm"}, {"radial": "80 N", "distance": "10 mm", "moment": "1 Nm"}):
        gearbox = of_case(input_load=load | {"axial": "50 N"}, input_element=element)
        for name in ("input_radial", "input_combined"):
            assert "L" in terms(gearbox.checks[name])
            assert unexplained(gearbox.checks[name]) & {"L", "Tk", "FR1", "uR", "uA"} == set()


@pytest.mark.parametrize("extras", [("stop",), ("stop", "turned", "range")], ids=" ".join)
def test_an_arms_loads_follow_from_its_masses_as_drawn_and_the_printed_motion(extras):
    machine = random_arm(3, 3, extras)
    for joint in machine["joints"].values():
        joint["gearbox"] = "F4CF-DA35-119"
    machine["joints"]["axis 1"] |= {"emergency_stop": {"by": "brake"}, "motor": MOTOR}
    page = page_of(machine)
    drawn = Drawn(page)
    for gearbox in gearboxes(page):
        assert gearbox.follow() >= IN_RUNNING | IN_A_STOP
        for state in gearbox.states.values():
            printed = np.concatenate([state.totals[0][1][column] for column in "FM"])
            assert drawn.wrench(gearbox.label, state) == approx(printed, abs=5e-4 * np.abs(printed).max())
    assert ("On the fixed flange" in words(page)) == ("turned" in extras)


@pytest.mark.parametrize("name", ["examples/arm-machine.yaml", "examples/slewing-machine.yaml"])
def test_the_examples_with_moves_stops_a_spring_and_stages(name):
    page = page_of(ROOT / name)
    for gearbox in gearboxes(page):
        assert gearbox.follow() >= {"output_moment", "peak_torque", "stop_moment"} | IN_A_STOP & gearbox.checks.keys()
        given = terms(stop := gearbox.checks["stop_moment"])
        own = dict(rows(gearbox.state_of("stop_moment").element, "motion"))[gearbox.label]
        if "α" in given:
            assert "α" not in unexplained(stop)
            assert abs(numbers(own["Acceleration"])[0]) == approx(abs(given["α"]), rel=1e-4)
    assert "Allowance: " not in words(page)


def test_a_stages_tooth_force_follows_from_what_lies_beyond_it():
    slew, luff = gearboxes(page_of(ROOT / "examples/slewing-machine.yaml"))
    state = slew.state_of("peak_torque")
    beyond = dict(state.moved)
    assert {"platform", "jib", "Friction of ring", "Losses of the stages, by their efficiency"} <= set(beyond)
    assert abs(beyond["platform"]["w"][2]) == approx(50 / 400)
    assert state.torque() == approx(abs(state.wrench()[5]), rel=1e-3)
    assert state.labels == ["pinion", "Force of the stage mesh"]
    assert slew.state_of("input_radial").labels == ["input pulley: 0.6 kg"]
    assert luff.state_of("peak_torque").labels == ["jib", "balancer"]


def test_slides_screws_loops_twins_and_further_supports():
    page = page_of(ROOT / "tests/machine/data/format-1-mechanisms.yaml")
    assert all("peak_torque" in gearbox.follow() for gearbox in gearboxes(page))
    for row in ("closes the loop", "Taken by the further supports", "the other gearboxes", "Force of the stage thread"):
        assert row in words(page)


def test_a_load_that_can_be_shared_in_several_ways_names_its_allowance():
    rig = Rig(np.array([0, -1, 0])).part("drum", 100, (0, 0, 300)).gearbox("drive", "ground", "drum", moves=[OUT, BACK])
    rig.joint("far", "ground", "drum", (0, 0, -600))
    gearbox = only_gearbox(rig.content())
    assert "output_moment" in gearbox.follow()
    assert gearbox.state_of("output_moment").labels[-1].startswith("Allowance: the worst of all ways")


def test_friction_and_a_process_torque_have_rows():
    moves = [OUT | {"process_torque": "40 Nm"}, BACK]
    gearbox = only_gearbox(hanging(moves=moves, friction_torque="15 Nm", emergency_stop={"time": "0.1 s"}))
    assert gearbox.follow() >= {"peak_torque", "emergency_torque"}
    assert gearbox.state_of("peak_torque").labels == ["arm", "Process torque of drive", "Friction of this axis"]


def test_a_typed_inertia_beyond_that_of_the_parts_has_a_row_in_a_stop():
    stop = {"emergency_stop": {"by": "brake"}, "motor": MOTOR, "load_inertia": "9 kg m2"}
    gearbox = only_gearbox(hanging(cycle=CYCLE, **stop))
    assert gearbox.follow() >= IN_A_STOP
    assert gearbox.state_of("stop_moment").inertia() == approx(9) == terms(gearbox.checks["stop_moment"])["JL"]


def test_what_is_typed_and_what_the_machine_adds_stand_side_by_side():
    gearbox = only_gearbox(hanging(cycle=CYCLE, range=["0 deg", "90 deg"], emergency_stop_torque="500 Nm"))
    assert gearbox.follow() >= {"peak_torque", "emergency_torque"}
    weight_nm = 7.9 * G * 0.5
    for label, typed in (("Run", 100), ("Rest", 0), ("Emergency stop torque", 500)):
        assert gearbox.added[label] == approx([typed, weight_nm, typed + weight_nm], rel=1e-4)


def test_no_part_is_dropped_from_a_table():
    machine = upright(mass((0, 300, 20), 2), force((100, 0, 0), (0, 50, 0)), gravity=(0, -1, 0), moves=[OUT, BACK])
    machine["parts"] |= {
        f"bolt {at}": cube(10 * at, 40, 5 * at, kg=0.1 * at) | {"fixed_to": "arm"} for at in range(1, 41)
    }
    page = page_of(machine)
    (gearbox,), total_kg = gearboxes(page), 7.9 + 2 + 82
    assert "output_moment" in gearbox.follow()
    state = gearbox.state_of("output_moment")
    assert "The other 25 parts on drive, together" in state.labels
    assert sum(row["m"][0] for _, row in state.items if "m" in row) == approx(total_kg, rel=1e-4)
    arrows = {row["Load"]: numbers(row["Along x, y, z"]) for _, row in rows(page, "arrows")}
    assert any(label.startswith("The other 31 parts, together") for label in arrows)
    assert sum(arrows.values()) == approx([0, 50 - total_kg * G, 0], rel=1e-4)
    assert len(rows(page, "masses")) == 42
