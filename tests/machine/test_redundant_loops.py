"""The bound on the bearing loads in a planar loop, against statics with joints of any stiffness."""

import copy

import numpy as np
import pytest
from cyclo_test_mechanisms import Rig, X, Y, Z, radial, said, thrust, tilting, worst
from cyclo_test_oracles import elastic_wrenches
from cyclo_test_rigs import CYCLE, G, deg, move

from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.mechanics.systems import axis_loads

HELD = {"range": "as drawn"}


def planar(rng, hinges, slides=()):
    """Each joint has a name, two parts and a place in the plane. All lie at random heights, with gravity askew."""
    gravity = rng.normal(size=3)
    rig = Rig(gravity / np.linalg.norm(gravity))
    for name, first, second, place, *way in (*hinges, *slides):
        for part in {first, second} - {"ground", *rig.parts}:
            rig.parts[part] = {}
        at = np.array([*place, 0]) + rng.uniform(-40, 40, 3)
        if "drive" in name:
            rig.gearbox(name, first, second, at, **HELD)
        else:
            rig.joint(name, first, second, at, *((way[0], "slider") if way else ()))
    for part in sorted(rig.parts):
        rig.part(part, 10 ** rng.uniform(0, 2), rng.uniform(-400, 700, 3))
    return rig


CRANK = [("drive", "ground", "crank", (0, 0)), ("pin", "crank", "rod", (30, 150))]
FOUR_BAR = [*CRANK, ("end", "rod", "rocker", (420, 330)), ("pivot", "ground", "rocker", (500, 0))]
CYLINDER = [("eye", "ground", "tube", (-400, -200)), ("head", "piston", "crank", (0, 250))]
BORE = [("bore", "tube", "piston", (-200, 0), X + Y)]
SECOND = [("pin 2", "rocker", "bar", (700, 200)), ("end 2", "bar", "flap", (1000, 400))]
KINDS = {
    "four-bar": (FOUR_BAR, ()),
    "five-bar": ([*FOUR_BAR[:3], ("drive 2", "ground", "arm", (600, -100)), ("eye", "arm", "rocker", (700, 100))], ()),
    "with a balancer": ([*FOUR_BAR, *CYLINDER], BORE),
    "six-bar": ([*FOUR_BAR, *SECOND, ("pivot 2", "ground", "flap", (1100, 0))], ()),
    "slider-crank": ([*CRANK, ("end", "rod", "ram", (500, 50))], [("guide", "ground", "ram", (600, 50), X)]),
}


PALLETISER = [
    ("drive", "ground", "upper", (0, 0)),
    ("drive 2", "ground", "crank", (0, 0)),
    ("elbow", "upper", "fore", (100, 900)),
    ("pin", "crank", "rod", (-300, 50)),
    ("end", "rod", "fore", (-200, 950)),
    ("foot", "ground", "stay", (-250, 200)),
    ("centre", "upper", "triangle", (100, 900)),
    ("head", "stay", "triangle", (-150, 1100)),
    ("corner", "triangle", "tie", (300, 1150)),
    ("wrist", "fore", "hand", (1100, 800)),
    ("top", "tie", "hand", (1300, 1050)),
]


def elastic_over_bound(joints, seed, tries=60):
    """Return for each gearbox the largest elastic moment, thrust and radial force, each over the engine's figure."""
    rng = np.random.default_rng(seed)
    rig, found = planar(rng, *joints), []
    samples = []
    for _ in range(tries):
        springs = {name: 10 ** rng.uniform(0, 5, 2) * [10, 1] for name in rig.joints}
        springs |= {name: [1e9, 1e8] for name in rig.joints if "drive" in name}
        springs |= {name: [springs[name][0], 1e7] for name, joint in rig.joints.items() if joint["kind"] == "slider"}
        samples.append(elastic_wrenches(rig, springs))
    (mechanism,) = rig.mechanisms()
    none = np.zeros((len(mechanism.axes), 1))
    for axis, bound in zip(mechanism.gearboxes, axis_loads(mechanism.chain, none, load_scales=none), strict=True):
        wrenches = [(at[axis.label].reshape(2, 3) @ axis.frame[:3, :3]).ravel() for at in samples]
        depth = bearing_depth_mm(axis.operating_point) / 1000

        def moment(wrench, depth=depth):
            return np.linalg.norm((wrench[3:] + np.cross(depth * Z, wrench[:3]))[:2])

        assert bound[5, 0] == pytest.approx(wrenches[0][5], rel=1e-4)
        found.append([max(map(size, wrenches)) / size(bound[:, 0]) for size in (moment, thrust, radial)])
    return np.array(found)


@pytest.mark.parametrize("kind", KINDS)
def test_no_stiffness_of_the_joints_gives_more_than_the_bound_and_some_come_near_it(kind):
    ratios = np.vstack([elastic_over_bound(KINDS[kind], seed) for seed in range(4)])
    assert ratios.max() < 1.001
    assert ratios[:, 2] == pytest.approx(1, rel=1e-4)
    assert np.median(ratios[:, :2], axis=0) == pytest.approx([1, 1], abs=0.6 if kind == "six-bar" else 0.3)


def test_the_three_loops_of_a_palletiser_get_a_sample_and_must_pass_with_three_times_that():
    assert np.vstack([elastic_over_bound((PALLETISER, ()), seed) for seed in range(3)]).max() < 3
    rig = planar(np.random.default_rng(0), PALLETISER)
    for name in ("drive", "drive 2"):
        rig.joints[name] |= {"gearbox": "F4CF-DA50-119", "moves": [move(10, 3, 5), move(-10, 3, 5)]}
        del rig.joints[name]["range"]
    share = rig.result()["output_moment"].utilisation
    for wanted, outcome in ((0.1, "its bearing loads, it passes too"), (0.5, "no strict bound. With three times")):
        scaled = copy.deepcopy(rig)
        for part in scaled.parts.values():
            part["kg"] *= wanted / share
        assert outcome in said(scaled.result())


def flat(kg, kinds=("revolute",) * 3, **drive):
    """A level four-bar, whose rocker's weight lies 600 mm beyond its pivot and 1100 mm from the gearbox."""
    rig = Rig().part("crank", 0).part("rod", 0).part("rocker", kg, (1100, 0, 0))
    rig.gearbox("drive", "ground", "crank", **drive).joint("pin", "crank", "rod", (0, 100, 0), kind=kinds[0])
    rig.joint("end", "rod", "rocker", (500, 400, 0), kind=kinds[1])
    return rig.joint("pivot", "ground", "rocker", (500, 0, 0), kind=kinds[2])


def test_rod_ends_leave_nothing_to_bound():
    axis = flat(100, ("ball", "ball", "revolute"), **HELD).axis()
    assert worst(axis, tilting) == pytest.approx(0, abs=1e-6) and "redundant" not in said(axis.result)


def test_a_bound_that_fails_is_undecided_where_the_kindest_way_passes():
    moves = {"moves": [move(10, 2, 5), move(-10, 2, 5)]}
    light, heavy = (flat(kg, **moves).axis() for kg in (20, 400))
    assert worst(light, tilting) > 0.999 * 20 * G * 1.1 and light.result.verdict == "pass"
    assert "The torque is exact, and the bearing loads are a bound" in said(light.result)
    assert heavy.result.verdict == "inconclusive"
    assert "those of the kindest way. In the worst, the output moment would fail" in said(heavy.result)


def test_a_loop_that_is_loaded_in_its_plane_gives_no_thrust():
    rig = Rig(-X).part("crank", 0).part("rod", 0).part("ram", 200, (500, 0, 40))
    rig.gearbox("drive", "ground", "crank", range=deg(0, 360), cycle=CYCLE).joint("pin", "crank", "rod", (100, 0, 40))
    rig.joint("end", "rod", "ram", (500, 0, 40)).joint("guide", "ground", "ram", (510, 0, 40), X, "slider")
    axis = rig.axis()
    assert worst(axis, thrust) < 0.01
    assert worst(axis, tilting) == pytest.approx(0.04 * worst(axis, radial), rel=1e-4)
