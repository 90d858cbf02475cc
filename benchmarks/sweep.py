"""The worst-pose search for all six axes of an arm, on one thread, beside the inverse dynamics of 100,000 poses.

Each axis is searched for every measure of its gearbox and for its largest inertia, as a verdict needs.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")  # before numpy loads

import sys
from functools import partial

import numpy as np
from timing import seconds_in_turns  # type: ignore[import-not-found]

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.load_measures import bearing_measures
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.machine.worst_loads import torque_size
from cyclo_cad.mechanics.chain import Chain, Link
from cyclo_cad.mechanics.dynamics import axis_loads
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.sweep import largest_inertia, worst_poses, worst_turning

AXES, POSES, REPEATS = 6, 100_000, 7
MEASURES = [torque_size, *bearing_measures(OperatingPoint(find_gearbox("F4CF-DA25-119"), LoadCase()))]

# The reach in degrees, the speed in rad/s, and the goal. A search along one axis after another alone, with the full
# dynamics for each pose, scores 28.6, 25.2 and 40.3. The goals are a fifth of that.
SWEEPS = {
    "whole turns": (180, 0.0, 5.7),
    "120 degrees each way": (120, 0.0, 5.0),
    "whole turns at a typed speed": (180, 2.0, 8.0),
}


def make_arm(rng: np.random.Generator) -> Chain:
    """Each axis stands square to the one before, and each link is a little lopsided."""
    frame, links = np.eye(4), []
    for index in range(AXES):
        centre = frame[:3] @ [*rng.normal([0.1, 0, 0.05], 0.02), 1]
        links.append(Link(index - 1, frame, Body(60 / (1 + index), centre, np.diag(rng.uniform(0.1, 0.2, 3)))))
        side = (-1) ** index
        frame = frame @ [[1, 0, 0, 0.17], [0, 0, -side, 0], [0, side, 0, 0.12], [0, 0, 0, 1]]
    return Chain(tuple(links), np.array([0, 0, -9.81]))


def search(chain: Chain, reach_deg: float, speed: float) -> None:
    ranges = np.tile(np.radians([-reach_deg, reach_deg]), (AXES, 1))
    for link in range(AXES):
        largest_inertia(chain, link, ranges)
        if speed:
            worst_turning(chain, link, ranges, MEASURES, np.zeros((0, 1)), speed)
        else:
            worst_poses(chain, link, ranges, MEASURES)


def main() -> int:
    rng = np.random.default_rng(0)
    chain, met = make_arm(rng), []
    yardstick = partial(axis_loads, chain, rng.uniform(-3, 3, (AXES, POSES)))
    print(f"{AXES} axes, median CPU time of {REPEATS} runs")
    for name, (reach_deg, speed, goal) in SWEEPS.items():
        times = seconds_in_turns([partial(search, chain, reach_deg, speed), yardstick], REPEATS)
        search_ms, poses_ms = (1000 * seconds for seconds in times)
        print(f"{name}: {search_ms:.0f} ms; {POSES} poses: {poses_ms:.0f} ms")
        print(f"  ratio {search_ms / poses_ms:.1f} (goal: at most {goal:g})")
        met.append(search_ms <= goal * poses_ms)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
