"""No pose may be worse than the one that the sweep finds."""

import math

import numpy as np
import pytest

from cyclo_cad.mechanics.chain import GROUND, Chain, Link
from cyclo_cad.mechanics.dynamics import axis_loads, inertia_column
from cyclo_cad.mechanics.landscape import Tabled, wrapped
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.sweep import largest_inertia, worst_poses, worst_turning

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


def folded_arm(rng, count):
    """Return a flat arm that is drawn in a random pose, and each mass with its reach when the arm is stretched out."""
    lengths, masses, headings = rng.uniform(0.05, 1, count), rng.uniform(1, 50, count), rng.uniform(-3, 3, count)
    tips = np.cumsum(lengths[:, None] * np.column_stack([np.cos(headings), np.sin(headings), 0 * headings]), axis=0)
    frames = np.tile(np.eye(4), (count, 1, 1))
    frames[1:, :3, 3] = tips[:-1]
    links = (Link(at - 1, frames[at], Body.point(masses[at], tips[at])) for at in range(count))
    return Chain(tuple(links), GRAVITY), masses, np.cumsum(lengths)


@pytest.mark.parametrize("count", range(2, 9))
def test_over_whole_turns_an_arm_is_stretched_out_to_the_last_digits(count):
    chain, masses, reaches = folded_arm(np.random.default_rng(count), count)
    ranges = np.tile([-math.pi, math.pi], (count, 1))
    pose = worst_poses(chain, 0, ranges, MEASURES[:1])
    assert abs(axis_loads(chain, pose)[0, 5, 0]) == pytest.approx(10 * masses @ reaches, rel=1e-9)
    assert largest_inertia(chain, 0, ranges) == pytest.approx(masses @ reaches**2, rel=1e-9)
    assert (worst_poses(chain, 0, ranges, MEASURES[:1]) == pose).all()

    poses, speeds = worst_turning(chain, 0, ranges, [lambda wrench: np.hypot(*wrench[:2])], np.zeros((0, 1)), 2.0)
    hanging_n = 10 * masses.sum() + 2.0**2 * masses @ reaches
    assert np.hypot(*axis_loads(chain, poses, speeds)[0, :2]).max() == pytest.approx(hanging_n, rel=1e-9)


def test_a_summit_on_a_sharp_ridge_is_found():
    chain, masses, reaches = folded_arm(np.random.default_rng(0), 3)
    half_nm = 5 * masses @ reaches
    pose = worst_poses(chain, 0, np.tile([-3.0, 3.0], (3, 1)), [lambda wrench: -np.abs(wrench[5] - half_nm)])
    assert axis_loads(chain, pose)[0, 5, 0] == pytest.approx(half_nm, rel=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_the_highest_ripple_of_a_table_is_found(seed):
    chain, masses, reaches = folded_arm(np.random.default_rng(seed), 2)
    torques_nm, sizes = 10 * masses @ reaches * np.array([-1, 0.3, 0.4, 0.5, 1]), [0, 0.3, 1.1, 0.5, 1]
    table = Tabled(lambda wrench: np.interp(wrench[5], torques_nm, sizes), lambda wrench: wrench[5] > torques_nm[0])
    doubled = wrapped(table, lambda measure: lambda wrench: 2 * measure(wrench))
    pose = worst_poses(chain, 0, np.tile([-math.pi, math.pi], (2, 1)), [doubled])
    assert isinstance(doubled, Tabled)
    assert table(axis_loads(chain, pose)[0]) == pytest.approx(1.1, rel=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_no_pose_of_a_dense_search_is_worse_while_the_axis_turns(random_chain, seed):
    rng = np.random.default_rng(seed)
    count, scales = 2 + seed % 3, np.array([[1.0], [0.0]])
    chain, link, ranges = random_chain(rng, count, loads=2), seed % 2, np.tile([-2.0, 2.5], (count, 1))
    found = axis_loads(chain, *worst_turning(chain, link, ranges, MEASURES, scales, 3.0), load_scales=scales)[link]
    speeds = np.eye(count)[:, [link]] * rng.uniform(-1, 4, 60_000).clip(0, 3)
    tried = axis_loads(chain, rng.uniform(-2.5, 3, speeds.shape).clip(-2, 2.5), speeds, load_scales=scales)[link]
    for measure in MEASURES:
        assert measure(found).max() >= measure(tried).max() - 1e-6
