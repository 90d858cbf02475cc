"""The search for the worst pose of a linkage, against many random poses."""

import numpy as np
import pytest
from cyclo_test_mechanisms import Rig, Y
from cyclo_test_random_machines import RandomMachine
from cyclo_test_rigs import deg

from cyclo_cad.machine.worst_loads import WorstLoads
from cyclo_cad.mechanics.systems import axis_loads, worst_poses

KINDS = ("direct", "direct", "direct", "housing", "gear", "belt", "four-bar", "rod ends")


def with_near_springs(seed, axes):
    """In some pose, one end of each spring passes within a few millimetres of the other."""
    rng = np.random.default_rng(seed)
    machine = RandomMachine(seed, ["direct", *rng.choice(KINDS, axes - 1)])
    rig, ranges = machine.rig, np.sort(rng.uniform(0.3, 3, (axes, 2)) * [-1, 1])
    parts = [name for name in rig.parts if "ball" not in name]
    for number in range(2):
        rig.spring(f"spring {number}", "ground", str(rng.choice(parts)), rng.uniform(-500, 500, (2, 3)), 1)
    rig.spring("all", "ground", parts[0], rng.uniform(-500, 500, (2, 3)), 1)
    mechanism = rig.mechanisms()[0]
    ranges = ranges[: len(mechanism.axes)]
    for tension in mechanism.layout.tensions:
        spring, moved = rig.springs[tension.label], mechanism.displacements(rng.uniform(*ranges.T))[tension.links[1]]
        spring["ends"][0] = moved[:3, :3] @ spring["ends"][1] + 1000 * moved[:3, 3] + rng.normal(size=3) * 2
        spring["n"] = rng.uniform((-900, 0), (900, 2000))
    return rig.mechanisms()[0], ranges


def shortfall(seed, axes, poses=6000):
    """Return the most by which a random pose beats the search, as a share of the size."""
    mechanism, ranges = with_near_springs(seed, axes)
    rng, link, scales = np.random.default_rng(seed), seed % len(ranges), np.zeros((len(ranges), 1))
    measures = WorstLoads(mechanism, link).measures
    best = axis_loads(mechanism.chain, worst_poses(mechanism.chain, link, ranges, measures, scales), load_scales=scales)
    tried = ranges[:, :1] + np.diff(ranges) * rng.uniform(-0.1, 1.1, (len(ranges), poses)).clip(0, 1)
    wrenches = axis_loads(mechanism.chain, tried, load_scales=scales)[link]
    return max(
        (size(wrenches).max() - size(best[link])[at]) / max(np.abs(size(wrenches)).max(), 1e-6)
        for at, size in enumerate(measures)
    )


@pytest.mark.parametrize("seed", range(12))
def test_no_random_pose_beats_the_search(seed):
    assert shortfall(seed, 1 + seed % 6) < 1e-4


@pytest.mark.parametrize("gap_mm", [20, 2, 0.2])
def test_a_spring_that_all_but_meets_its_anchor_has_its_whole_lever_there(gap_mm):
    """Its end goes round at 200 mm, and the anchor is a little further out. The line touches the smaller circle."""
    anchor = (200 + gap_mm) * np.array([np.cos(1), 0, np.sin(1)])
    rig = Rig().part("arm", 0).gearbox("drive", "ground", "arm", axis=Y, range=deg(-170, 170))
    assert rig.spring("s", "ground", "arm", [anchor, (200, 0, 0)], 1000).axis().loads.worst.peak_nm == pytest.approx(
        200
    )
