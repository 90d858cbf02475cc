"""A mechanism's machine file: the figures of the stored one, and what saving keeps."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from cyclo_test_rigs import CYCLE, cube, hanging, mm, move, open_items, upright, vector
from pytest import approx

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.model import WORLD, Coupling, Joint, Part, Plan
from cyclo_cad.machine.writer import machine_text
from cyclo_cad.mechanics.mass import Body

STORED = Path(__file__).parent / "data/format-1-mechanisms.yaml"


def saved(machine):
    return yaml.safe_load(machine_text(machine, Path()))


def figures(result):
    return {(at.label, check.id, check.status): check.demand or 0 for at in result.axes for check in at.result.checks}


def said(result):
    cases = {at.label: at.result.case for at in result.axes}
    return {(label, text) for label, case in cases.items() for text in (*case.open_items, *case.warnings, *case.notes)}


def same_when_saved(machine):
    before, after = check_machine(machine), check_machine(content := saved(machine))
    assert figures(after) == approx(figures(before), rel=1e-6, abs=1e-6)
    assert said(before) <= said(after)
    return content, after.axes[0].result


def geared(**ring):
    machine = upright(arm=cube(0, 0, 30))
    machine["parts"]["table"] = cube(450, 0, 200, kg=300)
    machine["joints"]["ring"] = {"between": ["ground", "table"], "at": mm(450, 0, 30), "axis": [0, 0, 1], **ring}
    machine["couplings"] = {"mesh": {"kind": "gear", "joints": ["drive", "ring"], "radii": mm(50, 400)}}
    return read_machine(machine)


def test_the_stored_file_gives_its_figures():
    peaks = {axis.label: axis.result["peak_torque"].demand for axis in check_machine(STORED).axes}
    ring = math.pi / 2 / 8 / 4  # rad/s2
    assert peaks == approx(
        {
            "slew": (800 * ring + 200) / 8 / 0.9 + 0.01 * 8 * ring,
            "screw": (300 * (10 + 0.06 / 10 / 5) + 500 + 100) * 0.02 / math.tau / 0.4,
            "swing": 20 * 1 * 0.5,
            "left": 0.6 * 4000 * 0.03,
            "right": 0.5 * 4000 * 0.03,
            "press": (2000 + 100 - 500 * (0.5 - math.sqrt(0.4**2 - 0.1**2))) * 0.1,
            "feed": (1000 - 400) * 0.06,
            "wave": 10 * 0.2**2 * 1,
        },
        rel=1e-3,
    )


def test_every_key_survives_saving():
    content, _ = same_when_saved(read_machine(STORED))
    stored = yaml.safe_load(STORED.read_text(encoding="utf-8"))
    for name, joint in stored["joints"].items():
        assert joint.keys() <= content["joints"][name].keys()
    assert content["couplings"].keys() == stored["couplings"].keys()
    assert content["parts"]["input pulley"]["fixed_to"] == "slew.input"


def test_a_plain_machine_keeps_only_its_gearboxes():
    machine = hanging(cycle=CYCLE, output_supported=True)
    machine["joints"]["far"] = {"between": ["ground", "arm"], "at": mm(0, 0, 900), "axis": [0, 0, 1]}
    assert list(same_when_saved(read_machine(machine))[0]["joints"]) == ["drive"]


def test_what_the_files_own_joints_leave_open_is_not_written_down():
    machine = hanging(moves=[move(90, 3, 3)])
    twin = {"at": mm(0, 0, 400), "axis": [0, 0, -1], "between": ["ground", "arm"], "gearbox": "F4CF-DA25-119"}
    machine["joints"]["twin"] = twin
    content, result = same_when_saved(read_machine(machine))
    assert "how they share its torque is not known" in open_items(result)
    content["joints"]["twin"]["share"] = "50 %"
    assert check_machine(content).verdict == "pass"


def test_a_hinge_that_nothing_drives_is_merged_and_stays_open():
    machine = geared(moves=[move(20, 6, 6)])
    flap = Part("flap", "flap", Body.point(5.0))
    loose = Joint("loose", "loose", "revolute", ("table", "flap"))
    content, result = same_when_saved(replace(machine, parts=(*machine.parts, flap), joints=(*machine.joints, loose)))
    assert content["parts"]["flap"]["fixed_to"] == "table"
    assert "No gearbox drives the joint 'loose'" in open_items(result)


def test_joints_that_together_are_a_hinge_keep_their_moves_and_their_stage():
    machine = geared(moves=[move(20, 6, 6)])
    ring = machine.joints[-1]
    pair = (replace(ring, kind="cylindrical"), Joint("collar", "ring", "planar", ring.parts[::-1], ring.frame))
    content, result = same_when_saved(replace(machine, joints=(*machine.joints[:-1], *pair)))
    assert [joint["kind"] for joint in content["joints"].values()] == ["revolute", "revolute", "planar"]
    assert result["max_speed"].demand == approx(20 / 4 / 6 * 8 * 119)


def test_a_stage_may_name_the_joint_that_seats_its_pinion():
    machine = geared(moves=[move(20, 6, 6)])
    drive, joints = machine.drives[0], [joint for joint in machine.joints if "arm" not in joint.parts]
    seat = Joint("seat", "seat", "revolute", (drive.output, "arm"), drive.frame, Plan(friction_nm=7.0))
    stage = replace(machine.couplings[0], joints=("seat", "ring"))
    before = replace(machine, joints=(*joints, seat), couplings=(stage,))
    content = saved(before)
    assert content["couplings"]["mesh"]["joints"] == ["drive", "ring"]
    assert figures(check_machine(content)) == approx(figures(check_machine(before)), abs=1e-6)
    assert check_machine(content).axes[0].result["peak_torque"].demand > 7


@pytest.mark.parametrize(
    "stage",
    [
        Coupling("mesh", "mesh", "gear", ("drive", "lost"), (0.05, 0.4)),
        Coupling("mesh", "mesh", "rack", ("drive", "ring"), (0.05,)),
    ],
)
def test_a_stage_that_a_file_cannot_hold_stays_open(stage):
    machine = replace(geared(), couplings=(stage,))
    machine = replace(machine, drives=(replace(machine.drives[0], plan=Plan(held=True)),))
    assert "couplings" not in (content := saved(machine))
    assert f"{stage.kind} stage 'mesh'" in open_items(check_machine(content).axes[0].result)


def test_a_load_and_a_doubt_stay_on_the_link_beyond_a_stage():
    machine = upright(arm=cube(0, 0, 30))
    machine["parts"] |= {"table": cube(450, 0, 200), "clamp": {"fixed_to": "table", "doubt": {"most": cube(700, 0, 0)}}}
    place = {"between": ["ground", "table"], "at": mm(450, 0, 30), "axis": [0, 0, 1]}
    machine["joints"]["ring"] = place | {"moves": [move(20, 6, 6, name="cut"), move(-20, 6, 6, name="back")]}
    machine["couplings"] = {"mesh": {"kind": "gear", "joints": ["drive", "ring"], "radii": mm(50, 400)}}
    cutting = {"part": "table", "at": mm(650, 0, 0), "force": vector((0, 4000, 0), "N"), "turns_with": "table"}
    machine["loads"] = {"tool": cutting | {"segments": ["cut"]}}
    content, result = same_when_saved(read_machine(machine))
    assert content["loads"]["tool"]["segments"] == ["cut"] and content["parts"]["clamp"]["fixed_to"] == "table"
    assert result["peak_torque"].demand == approx(4000 * 0.2 / 8, rel=1e-3)


def test_a_gearbox_whose_sides_are_both_held_is_saved_beside_a_mechanism():
    machine = geared(moves=[move(20, 6, 6)])
    locked = replace(machine.drives[0], name="stuck", label="stuck", frame=machine.drives[0].frame + np.eye(4, k=3))
    joints = [Joint(side, side, "fixed", (WORLD, side)) for side in (locked.housing, locked.output)]
    content, _ = same_when_saved(replace(machine, drives=(*machine.drives, locked), joints=(*machine.joints, *joints)))
    assert "closed loop" in open_items(check_machine(content).axes[1].result)
