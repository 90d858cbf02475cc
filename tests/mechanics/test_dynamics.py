"""Inverse dynamics against MuJoCo, and mass properties against closed forms."""

from dataclasses import replace

import mujoco
import numpy as np
import pytest

from cyclo_cad.mechanics.chain import Chain, Load
from cyclo_cad.mechanics.dynamics import TORQUE, axis_loads, inertia_column, own_inertias
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.mechanics.one_axis import at_rest, at_rest_and_turning, starting


def mujoco_model(chain):
    """Every body's frame is the world's, as drawn, so nothing here needs the chain's own transforms."""
    spec = mujoco.MjSpec()
    spec.option.gravity = chain.gravity_ms2
    bodies = {-1: spec.worldbody}
    for index, link in enumerate(chain.links):
        body = bodies[index] = bodies[link.parent].add_body(name=str(index), mass=link.body.mass_kg)
        # MuJoCo's own search for the principal axes stops at about 1e-6.
        body.inertia, axes = np.linalg.eigh(link.body.inertia_kgm2)
        mujoco.mju_mat2Quat(body.iquat, (axes * np.linalg.det(axes)).ravel())
        body.ipos, body.explicitinertial = link.body.centre_m, True
        body.add_joint(name=str(index), pos=link.frame[:3, 3], axis=link.frame[:3, 2])
    return spec.compile()


def mujoco_wrenches(model, chain, angles, speeds, accelerations):
    data = mujoco.MjData(model)
    for index in range(len(chain.links)):
        joint = data.joint(str(index))
        joint.qpos, joint.qvel, joint.qacc = angles[index], speeds[index], accelerations[index]
    mujoco.mj_inverse(model, data)
    for load in chain.loads:
        body = data.body(str(load.link))
        rotation = body.xmat.reshape(3, 3)
        holder = data.body(str(load.turns_with) if load.turns_with >= 0 else "world").xmat.reshape(3, 3)
        force, couple = holder @ load.force_n, holder @ load.couple_nm
        body.xfrc_applied += [*force, *(couple + np.cross(body.xpos + rotation @ load.point_m - body.xipos, force))]
    mujoco.mj_rnePostConstraint(model, data)
    for index, link in enumerate(chain.links):
        body = data.body(str(index))
        couple, force = np.split(-body.cfrc_int, 2)  # about the centre of mass of the whole tree
        arm = data.subtree_com[model.body_rootid[body.id]] - data.joint(str(index)).xanchor
        axes = body.xmat.reshape(3, 3) @ link.frame[:3, :3]
        yield [*(force @ axes), *((couple + np.cross(arm, force)) @ axes)]


@pytest.mark.parametrize("seed", range(40))
def test_all_six_components_on_every_axis_match_mujoco(random_chain, seed):
    rng = np.random.default_rng(seed)
    chain = random_chain(rng, links=1 + seed % 8, loads=seed % 5, tree=seed % 3 == 0)
    motion = rng.uniform(-4, 4, (3, len(chain.links), 5))
    model = mujoco_model(chain)
    expected = np.stack([list(mujoco_wrenches(model, chain, *motion[..., step])) for step in range(5)], axis=2)
    assert axis_loads(chain, *motion) == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_the_mass_matrix_and_the_pose_match_mujoco(random_chain):
    rng = np.random.default_rng(1)
    chain = random_chain(rng, links=4)
    model = mujoco_model(chain)
    data = mujoco.MjData(model)
    data.qpos = angles = rng.uniform(-3, 3, 4)
    mujoco.mj_forward(model, data)
    column = np.zeros(4)
    mujoco.mj_mulM(model, data, column, np.eye(4)[2])
    assert inertia_column(chain, angles[:, None], 2)[:, 0] == pytest.approx(column)
    assert chain.displacements(angles)[3][:3, 3] == pytest.approx(data.body("3").xpos)


@pytest.mark.parametrize("seed", range(12))
def test_the_shortcuts_for_one_axis_match_mujoco(random_chain, seed):
    rng = np.random.default_rng(seed)
    count = 1 + seed % 6
    chain, link = random_chain(rng, count, loads=seed % 4, tree=seed % 3 == 0), int(rng.integers(count))
    model, pose, none, unit = mujoco_model(chain), rng.uniform(-4, 4, (count, 1)), np.zeros(count), np.eye(count)[link]
    still, turning, started = (
        np.array(list(mujoco_wrenches(model, chain, pose[:, 0], *motion)))[link]
        for motion in ((none, none), (3 * unit, none), (none, unit))
    )
    both = at_rest_and_turning(chain, link, np.ones((len(chain.loads), 1)), 3)(pose)
    assert at_rest(chain, link)(pose)[:, 0] == pytest.approx(still, abs=1e-6)
    assert both[:, :, 0] == pytest.approx(np.column_stack([still, turning]), abs=1e-6)
    assert starting(chain, link)(pose)[:, 0] == pytest.approx(started - still, abs=1e-6)
    assert own_inertias(chain, pose)[link, 0] == pytest.approx((still - started)[TORQUE])


def test_numpys_settings_are_left_as_they_were(random_chain):
    usual = np.getbufsize()
    axis_loads(random_chain(np.random.default_rng(0), links=2), np.zeros((2, 1)))
    assert np.getbufsize() == usual


def test_a_long_motion_gives_what_its_instants_give_alone(random_chain):
    rng = np.random.default_rng(2)
    chain = random_chain(rng, links=3, loads=2)
    motion, on = rng.uniform(-4, 4, (3, 3, 5000)), np.arange(5000) % 2
    together = axis_loads(chain, *motion, load_scales=on)[:, TORQUE]
    unloaded = Chain(chain.links, chain.gravity_ms2)
    for step in (0, 1799, 1800, 4999):
        alone = axis_loads(chain if on[step] else unloaded, *motion[..., [step]])
        assert together[:, step] == pytest.approx(alone[:, TORQUE, 0])


def test_a_loads_mass_acts_as_part_of_its_link(random_chain):
    rng = np.random.default_rng(3)
    chain, point, none = random_chain(rng, links=3), rng.uniform(-1, 1, 3), np.zeros(3)
    last = replace(chain.links[2], body=combined([chain.links[2].body, Body.point(12, point)]))
    built_in = replace(chain, links=(*chain.links[:2], last))
    added = replace(chain, loads=(Load(2, point, none, none, mass_kg=12),))
    motion = rng.uniform(-4, 4, (3, 3, 5))
    assert axis_loads(added, *motion) == pytest.approx(axis_loads(built_in, *motion))
    assert inertia_column(added, motion[0], 1) == pytest.approx(inertia_column(built_in, motion[0], 1))
    assert own_inertias(added, motion[0]) == pytest.approx(own_inertias(built_in, motion[0]))
    assert starting(added, 1)(motion[0]) == pytest.approx(starting(built_in, 1)(motion[0]))
    assert at_rest(added, 1)(motion[0]) == pytest.approx(at_rest(built_in, 1)(motion[0]))
    assert at_rest(added, 1, np.zeros((1, 1)))(motion[0]) == pytest.approx(at_rest(chain, 1)(motion[0]))


def box(density, sides, centre):
    squares, mass = np.square(sides), density * np.prod(sides)
    return Body(mass, np.array(centre, dtype=float), mass / 12 * np.diag(squares.sum() - squares))


def figures(body):
    return [body.mass_kg, *body.centre_m, *body.inertia_kgm2.ravel()]


def test_two_parts_of_a_box_combine_to_the_box():
    parts = [box(7850, (0.1, 0.2, 0.5), (0.05, 1, 0)), box(7850, (0.3, 0.2, 0.5), (0.25, 1, 0))]
    assert figures(combined(parts)) == pytest.approx(figures(box(7850, (0.4, 0.2, 0.5), (0.2, 1, 0))))
    assert combined([]).mass_kg == 0


def test_a_scaled_mirrored_and_turned_box_keeps_its_density():
    matrix = np.array([[0, 2.0, 0, 1], [3, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    placed = box(2700, (0.1, 0.2, 0.5), (1, 0, 0)).placed(matrix)
    assert figures(placed) == pytest.approx(figures(box(2700, (0.4, 0.3, 0.5), (1, 3, 0))))
    assert figures(placed.with_mass(6)) == pytest.approx(figures(box(100, (0.4, 0.3, 0.5), (1, 3, 0))))
