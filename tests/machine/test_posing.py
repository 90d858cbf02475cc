"""Where the pictures put each part and spring. Points are in millimetres, in the plane across the gearbox's axis."""

import math

import numpy as np
import pytest
from cyclo_test_rigs import CYCLE, axis_of, cube, deg, mm, move

from cyclo_cad.machine.model import FitFinding
from cyclo_cad.machine.posing import in_clash, in_pose

GEARBOX = "F4CF-DA35-119"


def joint(first, second, at, axis=(0, 0, 1), kind="revolute", **more):
    return {"kind": kind, "between": [first, second], "at": mm(*at), "axis": list(axis), **more}


def machine(joints, **more):
    parts = {name for at in joints.values() for name in at["between"]} - {"ground"}
    return {"parts": {name: cube(50, 0, 40) for name in sorted(parts)}, "joints": joints, **more}


def posed(axis, *positions):
    return in_pose(axis.burden, axis.loads.worst.mechanism, np.array(positions))


def place(displacement, point):
    return complex(*(displacement @ [point.real, point.imag, 0, 1])[:2])


def test_a_ring_and_a_second_pinion_turn_about_their_own_axes_whichever_gearbox_is_shown():
    joints = {
        "drive": joint("ground", "pinion", (450, 0, 0), gearbox=GEARBOX, share=0.5),
        "twin": joint("ground", "other", (-450, 0, 0), gearbox=GEARBOX),
        "ring": joint("ground", "table", (0, 0, 30), moves=[move(90, 6, 4), move(-90, 6, 4)]),
    }
    meshes = {f"{at} mesh": {"kind": "gear", "joints": [at, "ring"], "radii": mm(50, 400)} for at in ("drive", "twin")}
    for name in ("drive", "twin"):
        parts = posed(axis_of(machine(joints, couplings=meshes), name), 2.0).parts()
        assert parts.keys() == {"pinion", "other", "table"}
        assert place(parts["table"], 400) == pytest.approx(400 * np.exp(-0.25j))
        assert place(parts["pinion"], 500) == pytest.approx(450 + 50 * np.exp(2j))
        assert place(parts["other"], -400) == pytest.approx(-450 + 50 * np.exp(2j))


def test_a_track_takes_its_carriage_both_gearboxes_and_a_spring_along():
    joints = {
        "track": joint("ground", "car", (0, 0, 0), (1, 0, 0), "slider", range=mm(0, 2000)),
        "drive": joint("car", "arm", (0, 0, 0), gearbox=GEARBOX, cycle=CYCLE, range=deg(0, 90)),
        "beside": joint("car", "flap", (0, -500, 0), gearbox=GEARBOX, cycle=CYCLE),
    }
    spring = {"between": ["car", "arm"], "ends": [mm(-300, 0, 40), mm(400, 0, 40)], "force": "900 N", "rate": "2 N/mm"}
    axis = axis_of(machine(joints, springs={"spring": spring}))
    clash = FitFinding("consult", "drive", "wall", "", angles_deg=(("drive", 90.0), ("track", 1500.0)))
    clashing, words = in_clash(axis.burden.topology, clash)
    assert words == ["drive at 90 deg", "track at 1500 mm"]
    for pose in (posed(axis, math.pi / 2, 1.5), clashing):
        parts, (stretched,) = pose.parts(), pose.springs()
        assert place(parts.pop("arm"), 400) == pytest.approx(1500 + 400j)
        assert {name: place(at, 7j) for name, at in parts.items()} == pytest.approx(
            dict.fromkeys(("car", "flap", "drive.housing", "beside.housing"), 1500 + 7j)
        )
        assert stretched.ends_m == pytest.approx(np.array([[1.2, 0, 0.04], [1.5, 0.4, 0.04]]))
        assert stretched.force_n == pytest.approx(900 - 2 * 200)


def test_a_link_stays_between_its_crank_and_its_ram():
    joints = {
        "drive": joint("ground", "crank", (0, 0, 0), gearbox=GEARBOX, moves=[move(360, 3, 3)]),
        "pin": joint("crank", "rod", (300, 0, 40)),
        "wrist": joint("rod", "ram", (800, 0, 40)),
        "guide": joint("ground", "ram", (800, 0, 40), (1, 0, 0), "slider"),
    }
    axis = axis_of(machine(joints))
    clash = FitFinding("consult", "drive", "rod", "", angles_deg=(("drive", 90.0),))
    for pose in (posed(axis, math.pi / 2), in_clash(axis.burden.topology, clash)[0]):
        ends = (("crank", 300), ("rod", 300), ("rod", 800), ("ram", 800))
        assert [place(pose.parts()[name], at) for name, at in ends] == pytest.approx([300j, 300j, 400, 400])
