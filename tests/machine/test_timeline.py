"""All axes on one time scale. Points are complex millimetres in the XY plane.

A trapezoid with ramps of a third has done a quarter of its travel after a third of its time, and half after half.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from cyclo_test_rigs import CYCLE, cube, deg, mm, move, open_items, result_of, two_axes

from cyclo_cad import read_machine
from cyclo_cad.errors import InputError
from cyclo_cad.machine.timeline.lengths import left_alone, shortfalls, without_motion
from cyclo_cad.machine.timeline.playback import Timeline
from cyclo_cad.machine.timeline.tracks import Moves, with_moves

GEARBOX = "F4CF-DA35-119"


def joint(first, second, at, axis=(0, 0, 1), kind="revolute", **more):
    return {"kind": kind, "between": [first, second], "at": mm(*at), "axis": list(axis), **more}


def timeline(joints, **more):
    parts = {name for at in joints.values() for name in at["between"]} - {"ground"}
    return Timeline(read_machine({"parts": {name: cube(50, 0, 40) for name in parts}, "joints": joints, **more}))


def place(found, time_s, part, point):
    return complex(*(found.pose_at(time_s).parts()[part] @ [point.real, point.imag, 0, 1])[:2])


def turn(degrees):
    return np.exp(1j * math.radians(degrees))


def swing(degrees, time, dwell):
    return {"moves": [move(degrees, time, dwell), move(-degrees, time, dwell)]}


def arm(lower, upper):
    return read_machine(two_axes(lower, upper, at=(300, 0, 200)))


def test_an_arm_is_where_its_two_moves_put_it_and_the_shorter_cycle_repeats():
    found = Timeline(arm(swing(80, 3, 1), swing(-40, 1.5, 0.5)))
    assert found.total_s == 8
    assert [(at.start_s, at.end_s, at.travel) for at in found.tracks[0].blocks] == [
        (0, 3, 80), (3, 4, None), (4, 7, -80), (7, 8, None),
    ]  # fmt: skip
    for time_s, lower, upper in ((0, 0, 0), (1, 20, -30), (1.5, 40, -40), (3.7, 80, 0), (5, 60, -30), (8, 0, 0)):
        assert place(found, time_s, "hand", 500) == pytest.approx(turn(lower) * (300 + 200 * turn(upper)))


def test_an_index_goes_on_in_each_repeat_and_an_axis_without_moves_stands_within_its_range():
    found = Timeline(arm({"moves": [move(0, 0, 6)]}, {"moves": [move(60, 1, 1)]}))
    assert [place(found, at, "hand", 500) for at in (1.5, 4.5, 6)] == pytest.approx(
        [300 + 200 * turn(degrees) for degrees in (60, 150, 180)]
    )
    found = Timeline(arm(swing(80, 3, 1), {"range": deg(30, 90)}))
    assert place(found, 0, "hand", 500) == pytest.approx(300 + 200 * turn(30))
    assert [at.label for at in without_motion(found)] == ["upper"]


def test_a_pinion_follows_the_moves_of_its_ring_on_a_carriage_that_something_else_drives():
    joints = {
        "track": joint("ground", "car", (0, 0, 0), (1, 0, 0), "slider", moves=[{"distance": "800 mm", "time": "6 s"}]),
        "drive": joint("car", "pinion", (450, 0, 0), gearbox=GEARBOX),
        "ring": joint("car", "table", (0, 0, 30), moves=[move(20, 3, 3)]),
    }
    found = timeline(joints, couplings={"mesh": {"kind": "gear", "joints": ["drive", "ring"], "radii": mm(50, 400)}})
    assert [(at.label, at.leader) for at in found.tracks] == [("drive", "ring"), ("track", ""), ("ring", "")]
    assert place(found, 2, "table", 400) == pytest.approx(200 + 400 * turn(15))
    assert place(found, 2, "pinion", 500) == pytest.approx(650 + 50 * turn(-120))


def crank(rod_mm, moves_of):
    joints = {
        "drive": joint("ground", "crank", (0, 0, 0), gearbox=GEARBOX),
        "pin": joint("crank", "rod", (300, 0, 40)),
        "wrist": joint("rod", "ram", (300 + rod_mm, 0, 40)),
        "guide": joint("ground", "ram", (300 + rod_mm, 0, 40), (1, 0, 0), "slider"),
    }
    return timeline({name: at | moves_of.get(name, {}) for name, at in joints.items()})


def test_a_ram_follows_its_crank_and_one_that_cannot_says_so():
    found = crank(500, {"drive": {"moves": [move(360, 3, 3)]}})
    assert [place(found, at, "ram", 800) for at in (1, 1.5, 2, 3)] == pytest.approx([400, 200, 400, 800])
    assert place(found, 1, "rod", 300) == pytest.approx(300j) and not list(found.gaps())
    with pytest.raises(InputError, match=r"At 1\.00 s the linkage"):
        crank(200, {"drive": {"moves": [move(360, 3, 3)]}}).pose_at(1)
    (gap,) = crank(500, {"guide": {"moves": [{"distance": "900 mm", "time": "1 s"}]}}).gaps()
    assert gap.startswith("'guide' is not played.")


@pytest.mark.parametrize(("dwell", "missing_s"), [(2.5, 1), (1, None), (3, None), (0.5, 5), (1.0001, 3.9998)])
def test_an_axis_is_short_exactly_where_the_check_says_so_and_its_dwell_ends_that(dwell, missing_s):
    machine = arm(swing(80, 3, 1), swing(40, 1, dwell))
    short = list(shortfalls(Timeline(machine)))
    assert [(at.track.label, at.missing_s) for at in short] == ([("upper", missing_s)] if missing_s else [])
    assert ("differ in length" in open_items(result_of(machine))) == bool(missing_s)
    first, last = (plan := machine.drives[1].plan).moves
    evened = Moves((first, replace(last, dwell_s=dwell + (missing_s or 0))), plan.move_names, 0.0)
    assert "differ in length" not in open_items(result_of(with_moves(machine, {"upper": evened})))


def test_no_dwell_is_asked_for_where_it_would_only_lower_the_load():
    found = timeline(
        {
            "long": joint("ground", "arm", (0, 0, 0), gearbox=GEARBOX, **swing(80, 3, 1)),
            "twice": joint("arm", "hand", (300, 0, 0), gearbox=GEARBOX, **swing(80, 1, 1)),
            "apart": joint("ground", "table", (900, 0, 0), gearbox=GEARBOX, **swing(80, 1, 1.5)),
            "typed": joint("ground", "belt", (-900, 0, 0), gearbox=GEARBOX, cycle=CYCLE),
        }
    )
    assert not list(shortfalls(found))
    assert list(left_alone(found)) == [
        "'twice' runs 2 times in 8 s.",
        "'apart' bears on no slower axis, so it keeps its own cycle of 5 s.",
    ]
    assert [(at.name, at.end_s, at.is_dwell) for at in found.tracks[3].blocks] == [("Run", 2, False), ("Rest", 5, True)]
    assert place(found, 1, "belt", 7j) == pytest.approx(7j)
