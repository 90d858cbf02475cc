"""Mechanisms that are too large end in a named limit, and awkward ones in the right figure."""

import numpy as np
import pytest
from cyclo_test_mechanisms import Rig, X, Y, Z, demands, slide
from cyclo_test_rigs import deg, move, open_items

FAR = [move(1e7, 1e5, 1), move(-1e7, 1e5, 1)]


def crank(**drive):
    return Rig(-Y).part("0", 9, (0, 100, 30)).gearbox("drive", "ground", "0", **drive or {"range": deg(-10, 10)})


def ladder(rungs, from_the_crank=False, pivot=None, **drive):
    """Each rocker is linked to the one before it, or to the crank."""
    rig = crank(**drive)
    for number in range(1, rungs + 1):
        name, before, x = str(number), 0 if from_the_crank else number - 1, 400 * number
        rig.part(name, 9, (x, 100, 0)).part(f"rod {name}", 1, (x - 100, 200, 0))
        rig.joint(f"pivot {name}", "ground", name, (x, -100, 0), **pivot or {})
        rig.joint(f"pin {name}", str(before), f"rod {name}", (400 * before, 200 if before else 50, 0))
        rig.joint(f"end {name}", f"rod {name}", name, (x, 200, 0))
    return rig


def necklace(links, **joint):
    rig = crank()
    for number in range(1, links):
        rig.part(str(number), 1, (100 * number, 100, 0))
        rig.joint(f"pin {number}", str(number - 1), str(number), (100 * number, 77 * (number % 3), 0), **joint)
    return rig


def train(stages, own, other, **drive):
    rig, joint = crank(**drive), "drive"
    for name, x in ((str(at), (own + other) * at) for at in range(1, stages + 1)):
        rig.part(name, 1, (x + 50, 0, 0)).joint(f"axle {name}", "ground", name, x * X)
        rig.stage(f"mesh {name}", "gear", joint, joint := f"axle {name}", own, other)
    return rig


@pytest.mark.parametrize(
    ("build", "limit"),
    [
        (lambda: ladder(70), "limit of 8 loops"),
        (lambda: ladder(5), "limit of 4 redundant loops"),
        (lambda: ladder(6, from_the_crank=True), "limit of 6000 ways"),
        (lambda: necklace(210).joint("last", "209", "ground", (21000, -50, 0)), "limit of 64 freedoms"),
        (lambda: necklace(40, range=deg(-5, 5)), "limit of 16 axes"),
        (lambda: train(40, 50, 50), "limit of 16 stages"),
        (lambda: train(5, 1, 1000), "limit of 1e+07"),
        (lambda: train(6, 100, 10, moves=[move(90, 2, 2)]), "limit of 500000 samples"),
        (lambda: ladder(1, moves=FAR), "limit of 500000 samples"),
        (lambda: ladder(1, moves=[move(1000.3, 9, 1)]), "limit of 500000 instants"),
        (lambda: ladder(1, pivot={"moves": FAR}), "25 turns of a link"),
    ],
)
def test_what_is_too_large_is_inconclusive_and_names_its_limit(build, limit):
    result = build().result()
    assert result.verdict == "inconclusive" and limit in open_items(result)


def test_a_ratio_of_a_million_is_computed():
    rig = train(6, 10, 100, range="as drawn").couple("work", "6", 1e8 * Z)
    rig.gravity = -Z
    assert rig.result()["peak_torque"].demand == pytest.approx(100)


def test_a_range_of_thousands_of_turns_is_that_of_one():
    assert demands(ladder(1, range=deg(-1e6, 1e6))) == pytest.approx(demands(ladder(1, range=deg(0, 360))), rel=1e-6)


def test_axes_that_are_a_hair_from_parallel_make_no_difference():
    straight, askew = (ladder(1, moves=[move(360, 9, 9)]) for _ in range(2))
    askew.joints["end 1"]["axis"] = np.array([1e-5, -2e-5, 1])
    expected, found = demands(straight), demands(askew)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3, abs=0.02)


def test_a_housing_turns_on_a_track_that_holds_its_output():
    """The arm and the housing are lifted at 1 m/s2."""
    rig = Rig().part("car", 9).part("arm", 20, (500, 0, 0))
    rig.joint("track", "ground", "car", (0, 0, 0), Z, "slider", moves=[slide(2000, 3, 1), slide(-2000, 3, 1)])
    result = rig.gearbox("drive", "arm", "car", axis=Y, moves=[{"dwell": "8 s"}]).result()
    assert result.case.fixed == "flange" and result["peak_torque"].demand == pytest.approx(10 * 10.80665)
