"""No pose may be worse than the one that the sweep finds."""

import math

import numpy as np
import pytest

from cyclo_cad.mechanics.chain import GROUND, Chain, Link
from cyclo_cad.mechanics.dynamics import axis_loads, inertia_column
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.sweep import largest_inertia, worst_poses

MEASURES = [
    lambda wrench: np.abs(wrench[5]),
    lambda wrench: np.hypot(wrench[3], wrench[4]),
    lambda wrench: wrench[2],
    lambda wrench: np.hypot(wrench[3], wrench[4]) + 0.5 * np.abs(wrench[2]),
]
GRAVITY = np.array([0, -10.0, 0])


def pendulum(drawn_deg):
    centre = 0.5 * np.array([math.cos(math.radians(drawn_deg)), math.sin(math.radians(drawn_deg)), 0])
    return Chain((Link(GROUND, np.eye(4), Body.point(20, centre)),), GRAVITY)


@pytest.mark.parametrize(
    ("low", "high", "worst", "torque"),
    [
        (-10, 100, 73.37, 100),
        (-10, 43.37, 43.37, 50 * math.sqrt(3)),
        (13.37, 13.37, 13.37, 50),
        (400, 500, 433.37, 100),
    ],
)
def test_the_worst_angle_is_found_between_any_grid_points_and_within_the_range(low, high, worst, torque):
    chain = pendulum(-73.37)
    pose = worst_poses(chain, 0, np.radians([[low, high]]), MEASURES[:1])
    assert math.degrees(pose.item()) == pytest.approx(worst, abs=5e-3)
    assert abs(axis_loads(chain, pose)[0, 5, 0]) == pytest.approx(torque, rel=1e-9)


def test_an_axis_that_makes_no_difference_stays_as_drawn():
    upright = np.array([[0, 1.0, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0], [0, 0, 0, 1]])
    arm = pendulum(-60).links[0]
    chain = Chain((Link(GROUND, upright, Body.point(5)), Link(0, arm.frame, arm.body)), GRAVITY)
    pose = worst_poses(chain, 1, np.radians([[-170, 170], [0, 90]]), MEASURES[:1])
    assert np.degrees(pose[:, 0]) == pytest.approx([0, 60], abs=1e-3)


@pytest.mark.parametrize("seed", range(18))
def test_no_pose_of_a_dense_search_is_worse(random_chain, seed):
    rng = np.random.default_rng(seed)
    count = 1 + seed % 6
    chain, link = random_chain(rng, count, loads=3, tree=seed % 5 == 0), int(rng.integers(count))
    low = rng.uniform(-4, 1, count)
    ranges = np.column_stack([low, low + rng.uniform(0.5, 7, count)])
    poses = worst_poses(chain, link, ranges, MEASURES)
    assert ((ranges[:, :1] <= poses) & (poses <= ranges[:, 1:] + 1e-12)).all()
    anywhere = rng.uniform(ranges[:, :1] - 0.5, ranges[:, 1:] + 0.5, (count, 60_000))
    nearby = np.repeat(poses, 500, axis=1) + rng.normal(0, 0.01, (count, 2000))
    tried = axis_loads(chain, np.hstack([anywhere, nearby]).clip(ranges[:, :1], ranges[:, 1:]))[link]
    found = axis_loads(chain, poses)[link]
    for index, measure in enumerate(MEASURES):
        assert measure(found)[index] >= measure(tried).max() - 1e-6


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_largest_inertia_is_that_of_a_dense_search(random_chain, count):
    rng = np.random.default_rng(count)
    chain, ranges = random_chain(rng, count), np.tile([-3.0, 2.0], (count, 1))
    dense = inertia_column(chain, rng.uniform(-3.2, 2.2, (count, 100_000)).clip(-3, 2), 0)[0].max()
    assert dense * (1 - 1e-9) <= largest_inertia(chain, 0, ranges) <= dense * 1.001
