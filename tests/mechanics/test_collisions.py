"""The search for clashes against points that are spread densely over the triangles and the poses."""

import itertools
import math

import numpy as np
import pytest

from cyclo_cad.mechanics.blocks import FAR, Block, grown, rows_of, surface_of, triangles_reach, with_runs
from cyclo_cad.mechanics.collisions import SURE_MM, TOUCH_MM, Cells, Path, Surface, boxes_of, spheres_may_meet, suspects
from cyclo_cad.mechanics.revolving import is_clear_revolved

WORK = 10**7
TUBE = Block(-40, 0, 20, 50)
SQUARE = Block(-90, -40, -FAR, 45, -35, 35, -35, 35)
HEAD = Block(0, 8, -FAR, 6.5, x=40, y=10)


def depth(block, points):
    x, y, z = np.moveaxis(points - [block.x, block.y, 0], -1, 0)
    radius = np.hypot(x, y)
    walls = [z - block.back, block.front - z, radius - block.inner, block.outer - radius]
    return np.min([*walls, x - block.left, block.right - x, y - block.low, block.high - y], axis=0)


def spread_over(triangles, steps):
    weights = [(a, b, steps - a - b) for a in range(steps + 1) for b in range(steps + 1 - a)]
    return np.array(weights) / steps @ triangles


def posed(points, axes, pose):
    for line, angle in zip(axes[::-1], pose[::-1], strict=True):
        origin, unit = np.array(line[:3]), np.array(line[3:])
        arms = points - origin
        along = (arms @ unit)[..., None] * unit
        points = origin + along + (arms - along) * math.cos(angle) + np.cross(unit, arms) * math.sin(angle)
    return points


def between(*ranges_deg):
    ends = np.radians(ranges_deg)
    return Cells(ends.mean(axis=1)[None], np.ptp(ends, axis=1)[None] / 2, np.zeros((1, len(ends))))


@pytest.mark.parametrize("block", [TUBE, SQUARE, HEAD])
def test_a_triangle_reaches_a_block_if_one_of_its_points_does(block):
    random = np.random.default_rng(1)
    middle = [block.x, block.y, (block.back + block.front) / 2]
    triangles = middle + block.outer * (random.normal(size=(400, 1, 3)) + 0.8 * random.normal(size=(400, 3, 3)))
    triangles[::4, :, 2] = triangles[::4, :1, 2]
    deepest = depth(block, spread_over(triangles, 60)).max(axis=1)
    spacing = np.linalg.norm(triangles - np.roll(triangles, 1, axis=1), axis=2).max(axis=1) / 60
    found = triangles_reach(rows_of([block] * 400), triangles)
    assert found[deepest > 0].all()
    assert not found[deepest < -spacing].any()
    assert 60 < found.sum() < 340


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_search_finds_what_a_grid_of_poses_does_and_nothing_unreal(count):
    blocks, outcomes = [TUBE, SQUARE, HEAD], []
    for seed in range(30):
        random = np.random.default_rng([count, seed])
        units = np.eye(3)[random.integers(3, size=count)] if seed % 2 else random.normal(size=(count, 3))
        origins = 60 * random.normal(size=(count, 3)) * (np.arange(count) + seed % 3 > 0)[:, None]
        axes = tuple(map(tuple, np.hstack([origins, units / np.linalg.norm(units, axis=1)[:, None]]).tolist()))
        ranges = np.sort(random.uniform(-150, 150, (count, 2)))
        triangles = 55 * random.normal(size=3) + 12 * random.normal(size=(12, 3, 3))
        hit, _, is_complete = Surface(triangles).search(rows_of(blocks), Path(axes), between(*ranges), WORK)
        assert is_complete
        outcomes.append(hit is not None)
        if hit:
            assert (np.abs(np.degrees(hit.pose) - ranges.mean(axis=1)) <= np.ptp(ranges, axis=1) / 2 + 1e-6).all()
            points = posed(spread_over(triangles, 100), axes, hit.pose)
            assert hit.depth_mm >= 0.99 * TOUCH_MM
            assert max(depth(block, points).max() for block in blocks) == pytest.approx(hit.depth_mm, abs=0.5)
            assert depth(blocks[hit.block], hit.point) == pytest.approx(hit.depth_mm, abs=0.1)
            assert np.linalg.norm(points - hit.point, axis=2).min() < 0.5
            box = boxes_of(np.array([[triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))]]), np.eye(4))
            assert suspects(rows_of(blocks), Path(axes), between(*ranges), box, WORK)[0].all()
        else:
            points = spread_over(triangles, 4)
            grid = itertools.product(*(np.radians(np.linspace(*ends, round(400 ** (1 / count)))) for ends in ranges))
            everywhere = np.array([posed(points, axes, pose) for pose in grid])
            assert max(depth(block, everywhere).max() for block in blocks) < SURE_MM
    assert 5 < sum(outcomes) < 25


def test_spheres_meet_if_a_grid_of_poses_brings_them_together():
    random = np.random.default_rng(5)
    units = random.normal(size=(4, 3))
    axes = tuple(
        map(tuple, np.hstack([200 * random.normal(size=(4, 3)), units / np.linalg.norm(units, axis=1)[:, None]]))
    )
    own, spheres = np.array([10, 20, 30, 60]), np.column_stack([250 * random.normal(size=(80, 3)), np.full(80, 40)])
    grid = itertools.product(np.radians(np.linspace(-20, 40, 7)), repeat=4)
    gaps = np.min([np.linalg.norm(posed(spheres[:, :3], axes, at) - own[:3], axis=1) for at in grid], axis=0) - 100
    found = spheres_may_meet(own, Path(axes), between(*[(-20, 40)] * 4), spheres, 20_000)
    assert found[gaps < 0].all() and not found[gaps > 60].any()
    assert (gaps < 0).sum() > 5 and (gaps > 60).sum() > 5


@pytest.mark.parametrize("is_own", [False, True])
def test_what_is_clear_when_revolved_is_clear(is_own):
    rows, answers = rows_of([TUBE, SQUARE, HEAD]), []
    for seed in range(25):
        random = np.random.default_rng(seed)
        units, origins = random.normal(size=(2, 3)), 70 * random.normal(size=(2, 3))
        axes = np.hstack([origins, units / np.linalg.norm(units, axis=1)[:, None]])
        axes[0] = (0, 0, 5, 0, 0, -1) if is_own else axes[0]
        path, cells = (
            Path(tuple(map(tuple, axes[: 1 + seed % 2].tolist()))),
            between(*[(-180, 180), (-20, 20)][: 1 + seed % 2][::-1]),
        )
        faces = list(70 * random.normal(size=3) + 8 * random.normal(size=(3, 2, 3, 3)))
        answers.append(is_clear_revolved(rows, faces, path, cells, WORK)[0])
        assert not (answers[-1] and Surface(np.concatenate(faces)).search(rows, path, cells, WORK, SURE_MM).hit)
    assert 4 < sum(answers) < 21


def test_a_block_within_the_ring_of_a_wide_blade_is_not_clear():
    blade = np.array([[[0, 10, -99], [0, 200, -99], [0, 10, 99]], [[0, 200, 99], [0, 200, -99], [0, 10, 99.0]]])
    assert not is_clear_revolved(rows_of([HEAD]), [blade], Path(((-9, 0, 0, 0, 0, 1),)), between((-180, 180)), WORK)[0]


def test_a_wire_does_not_slip_past_a_small_head_on_a_long_arm():
    head, angle = Block(0, 3, -FAR, 1, x=2000), math.radians(123.456)
    wire = posed(np.array([[[2000, 0, -9], [2000.01, 0, -9], [2000, 0, 9.0]]]), [(0, 0, 0, 0, 0, 1)], [-angle])
    hit = Surface(wire).search(rows_of([head]), Path(((0, 0, 0, 0, 0, 1),)), between((-180, 180)), WORK).hit
    assert hit.pose[0] == pytest.approx(angle, abs=1 / 2000)


def test_sliding_on_a_face_is_no_clash_and_takes_little_work():
    floor = np.array([[[-900, -900, 0], [900, -900, 0], [0, 900, 0.0]]])
    path, cells = Path(((200, 0, 0, 0, 0, 1), (400, 0, 0, 0, 0, 1))), between((-180, 180), (-180, 180))
    assert Surface(floor).search(rows_of([TUBE]), path, cells, 5000)[::2] == (None, True)
    assert Surface(floor).search(grown(rows_of([TUBE]), 0, SURE_MM + 0.01), path, cells, 5000).hit


def test_a_search_that_runs_out_of_work_says_so():
    wall = np.array([[[50, -900, -900], [50, 900, -900], [50, 0, 900.0]]])
    arguments = rows_of([TUBE]), Path(((0, 0, 300, 1, 0, 0),)), between((-30, 30))
    assert Surface(wall).search(*arguments, 1000)[::2] == (None, False)
    assert Surface(wall).search(*arguments, WORK)[::2] == (None, True)


def test_runs_of_layers_leave_no_seam():
    layers = [Block(-10, 0, -FAR, 30), Block(-20, -10, -FAR, 50), Block(-30, -20, 10, 30)]
    assert set(with_runs(layers)) == {Block(-20, 0, -FAR, 30), Block(-30, 0, 10, 30), layers[1]}


@pytest.mark.parametrize(("block", "area"), [(TUBE, math.pi * 2100), (Block(0, 5, -FAR, 99, -9, 9, -4, 4), 144)])
def test_a_blocks_surface_is_closed_around_it(block, area):
    volume = abs(np.linalg.det(surface_of(block) + np.array([7, 8, 9])).sum()) / 6
    assert volume == pytest.approx(area * (block.front - block.back), rel=0.005)
