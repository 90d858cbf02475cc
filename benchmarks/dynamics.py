"""Inverse dynamics of 6 axes over 10,000 steps, beside MuJoCo called from Python. Goal: a ratio of at most 1.

MuJoCo makes only the calls that joint torques need, while cyclo-cad also gives every axis's forces and moments.
"""

import statistics
import sys
import time
from collections.abc import Callable

import mujoco
import numpy as np

from cyclo_cad.mechanics.chain import Chain, Link
from cyclo_cad.mechanics.dynamics import TORQUE, axis_loads
from cyclo_cad.mechanics.mass import Body

AXES, STEPS, REPEATS = 6, 10_000, 11


def make_arm(rng: np.random.Generator) -> tuple[Chain, mujoco.MjModel]:
    spec = mujoco.MjSpec()
    body, links = spec.worldbody, []
    for index in range(AXES):
        rotation, _ = np.linalg.qr(rng.normal(size=(3, 3)))
        frame = np.eye(4)
        frame[:3] = np.column_stack([rotation * np.linalg.det(rotation), rng.uniform(-1, 1, 3)])
        mass, centre, inertia = rng.uniform(1, 50), rng.uniform(-1, 1, 3), rng.uniform(1, 2, 3)
        links.append(Link(index - 1, frame, Body(mass, centre, np.diag(inertia))))
        body = body.add_body(mass=mass, ipos=centre, inertia=inertia, explicitinertial=True)
        body.add_joint(pos=frame[:3, 3], axis=frame[:3, 2])
    return Chain(tuple(links), np.array(spec.option.gravity)), spec.compile()


def mujoco_torques(model: mujoco.MjModel, motion: np.ndarray) -> np.ndarray:
    data, torques = mujoco.MjData(model), np.empty((STEPS, AXES))
    angles, speeds, accelerations = data.qpos, data.qvel, data.qacc
    for torque, angles[:], speeds[:], accelerations[:] in zip(torques, *motion, strict=True):
        mujoco.mj_kinematics(model, data)
        mujoco.mj_comPos(model, data)
        mujoco.mj_comVel(model, data)
        mujoco.mj_rne(model, data, 1, torque)
    return torques.T


def cpu_ms(run: Callable[[], np.ndarray]) -> float:
    start = time.process_time()
    run()
    return 1000 * (time.process_time() - start)


def main() -> int:
    rng = np.random.default_rng(0)
    chain, model = make_arm(rng)
    by_axis = rng.uniform(-3, 3, (3, AXES, STEPS))
    by_step = by_axis.transpose(0, 2, 1).copy()
    runs = (lambda: -axis_loads(chain, *by_axis)[:, TORQUE], lambda: mujoco_torques(model, by_step))
    ours, theirs = (run() for run in runs)
    error = np.abs(ours - theirs).max() / np.abs(theirs).max()
    times = [[cpu_ms(run) for run in runs] for _ in range(REPEATS)]
    ours_ms, theirs_ms = (statistics.median(column) for column in zip(*times, strict=True))
    print(f"{AXES} axes, {STEPS} steps, median CPU time of {REPEATS} runs")
    print(f"cyclo-cad {ours_ms:.1f} ms, MuJoCo {mujoco.__version__} {theirs_ms:.1f} ms")
    print(f"ratio {ours_ms / theirs_ms:.2f} (goal: at most 1); largest relative difference {error:.0e}")
    return 0 if ours_ms <= theirs_ms and error < 1e-6 else 1


if __name__ == "__main__":
    sys.exit(main())
