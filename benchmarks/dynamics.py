"""Inverse dynamics of 6 axes over 10,000 steps, on one thread, beside MuJoCo and Pinocchio.

Goals: at most the time of MuJoCo called from Python, and 0.7 of that of Pinocchio's batched call. They give only the
joint torques, while cyclo-cad also gives every axis's forces and moments.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")  # before numpy loads

import importlib.util
import sys
from collections.abc import Callable

import mujoco
import numpy as np
from timing import seconds_in_turns  # type: ignore[import-not-found]

from cyclo_cad.mechanics.chain import Chain, Link
from cyclo_cad.mechanics.dynamics import TORQUE, axis_loads
from cyclo_cad.mechanics.mass import Body

AXES, STEPS, REPEATS = 6, 10_000, 21

Torques = Callable[[], np.ndarray]


def make_arm(rng: np.random.Generator) -> Chain:
    links = []
    for index in range(AXES):
        rotation, _ = np.linalg.qr(rng.normal(size=(3, 3)))
        frame = np.eye(4)
        frame[:3] = np.column_stack([rotation * np.linalg.det(rotation), rng.uniform(-1, 1, 3)])
        mass, centre, inertia = rng.uniform(1, 50), rng.uniform(-1, 1, 3), rng.uniform(1, 2, 3)
        links.append(Link(index - 1, frame, Body(mass, centre, np.diag(inertia))))
    return Chain(tuple(links), np.array([0, 0, -9.81]))


def in_mujoco(chain: Chain, motion: np.ndarray) -> tuple[str, Torques]:
    spec = mujoco.MjSpec()
    spec.option.gravity, parent = chain.gravity_ms2, spec.worldbody
    for link in chain.links:
        mass, centre, inertia = link.body.mass_kg, link.body.centre_m, link.body.inertia_kgm2.diagonal()
        parent = parent.add_body(mass=mass, ipos=centre, inertia=inertia, explicitinertial=True)
        parent.add_joint(pos=link.frame[:3, 3], axis=link.frame[:3, 2])
    model, by_step = spec.compile(), motion.transpose(0, 2, 1).copy()

    def run() -> np.ndarray:
        data, torques = mujoco.MjData(model), np.empty((STEPS, AXES))
        angles, speeds, accelerations = data.qpos, data.qvel, data.qacc
        for torque, angles[:], speeds[:], accelerations[:] in zip(torques, *by_step, strict=True):
            mujoco.mj_kinematics(model, data)
            mujoco.mj_comPos(model, data)
            mujoco.mj_comVel(model, data)
            mujoco.mj_rne(model, data, 1, torque)
        return torques.T

    return f"MuJoCo {mujoco.__version__}", run


def in_pinocchio(chain: Chain, motion: np.ndarray) -> tuple[str, Torques]:
    import pinocchio

    model, joint = pinocchio.Model(), 0
    model.gravity.linear = chain.gravity_ms2
    for index, (link, mount, to_link) in enumerate(zip(chain.links, chain.mounts, chain.to_links, strict=True)):
        joint = model.addJoint(joint, pinocchio.JointModelRZ(), pinocchio.SE3(mount), str(index))
        inertia = pinocchio.Inertia(link.body.mass_kg, link.body.centre_m, link.body.inertia_kgm2)
        model.appendBodyToJoint(joint, inertia, pinocchio.SE3(to_link))
    pool, columns = pinocchio.ModelPool(model, 1), [np.asfortranarray(rows) for rows in motion]  # its own layout
    return f"Pinocchio {pinocchio.__version__}", lambda: pinocchio.rneaInParallel(1, pool, *columns)


def meets(goal: float, ours: Torques, name: str, theirs: Torques) -> bool:
    error = np.abs(ours() - theirs()).max() / np.abs(theirs()).max()
    ours_ms, theirs_ms = (1000 * seconds for seconds in seconds_in_turns([ours, theirs], REPEATS))
    print(f"cyclo-cad {ours_ms:.1f} ms, {name} {theirs_ms:.1f} ms")
    print(f"  ratio {ours_ms / theirs_ms:.2f} (goal: at most {goal:g}); largest relative difference {error:.0e}")
    return bool(ours_ms <= goal * theirs_ms and error < 1e-6)


def main() -> int:
    rng = np.random.default_rng(0)
    chain, motion = make_arm(rng), rng.uniform(-3, 3, (3, AXES, STEPS))

    def ours() -> np.ndarray:
        return -axis_loads(chain, *motion)[:, TORQUE]

    print(f"{AXES} axes, {STEPS} steps, median CPU time of {REPEATS} runs")
    met = [meets(1, ours, *in_mujoco(chain, motion))]
    if importlib.util.find_spec("pinocchio"):
        met.append(meets(0.7, ours, *in_pinocchio(chain, motion)))
    else:
        print('Pinocchio is not installed, so it is left out. To add it (440 MB): pip install -e ".[pinocchio]"')
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
