"""A stop's torque and moment against a forward simulation in MuJoCo: never below it, and not far above.

Run as a script, it prints the ratios of a large sample, as docs/accuracy.md has them.
"""

import numpy as np
import pytest
from cyclo_test_stops import GEARBOX, RATIO, machine_of, random_axes, simulated

import cyclo_cad

STEP_ERROR = 0.001  # of the simulation itself


def demands(results):
    return np.array([[result[name].demand for result in results] for name in ("emergency_torque", "stop_moment")])


@pytest.mark.parametrize("seed", range(12))
def test_a_stop_is_never_below_a_simulation_nor_far_above(seed):
    axes = random_axes(seed, 1 + seed // 2)
    results = [axis.result for axis in cyclo_cad.check_machine(machine_of(axes)).axes]
    ratios = demands(results) / simulated(axes)
    assert ratios.min() >= 1 - STEP_ERROR and ratios.max() <= 1.25
    assert not any("cannot" in result["emergency_torque"].note for result in results)


def test_a_brake_that_slips_while_the_others_stop_still_stops_its_axis():
    column, arm = random_axes(2, 2)
    upright = {"along": np.array([0.0, 0, 1]), "angle": 2.0, "time_s": 1.0, "ramp_s": 0.3}
    axes = [column._replace(by="time", stop_s=0.02, **upright), arm._replace(by="brake", brake_nm=0.5, **upright)]
    results = [axis.result for axis in cyclo_cad.check_machine(machine_of(axes)).axes]
    ratios = demands(results) / simulated(axes)
    assert results[1]["emergency_torque"].demand > 2 * 0.5 * RATIO  # far more than its brake holds
    assert results[1]["emergency_torque"].status == "pass"
    assert ratios.min() >= 1 - STEP_ERROR and ratios.max() <= 1.25


def test_a_range_beyond_the_moves_does_not_raise_a_simulated_stop():
    axes = random_axes(4, 3)
    machine = machine_of(axes)
    for joint in machine["joints"].values():
        joint["range"] = ["-180 deg", "180 deg"]
    results = [axis.result for axis in cyclo_cad.check_machine(machine).axes]
    assert results[0].designation == GEARBOX
    assert (demands(results) / simulated(axes)).max() <= 1.25


if __name__ == "__main__":
    for count in range(1, 7):
        arms = [random_axes(seed, count) for seed in range(240) if 1 + seed // 2 % 6 == count]
        found = [demands([axis.result for axis in cyclo_cad.check_machine(machine_of(arm)).axes]) for arm in arms]
        shares = np.hstack(found) / np.hstack([simulated(arm, 300, 2.5e-4) for arm in arms])
        print(count, shares.shape[1], *np.percentile(shares, [0, 50, 100], axis=1).T.round(2))
