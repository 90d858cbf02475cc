"""Seeded machines of mixed kinds, read from a machine file's content, against MuJoCo and against their own energy."""

import math

import numpy as np
import pytest
from cyclo_test_mechanisms import BRAKE, demands, rotation
from cyclo_test_oracles import Simulated
from cyclo_test_random_machines import LOOPS, TREES, RandomMachine

import cyclo_cad
from cyclo_cad.mechanics.systems import axis_loads

DRIVEN = [kind for kind in (*TREES, *LOOPS) if kind not in ("hinge", "slide")]


def mixed(seed, first, others, most=4):
    """Each of the first kinds comes in turn, among others."""
    rng = np.random.default_rng(seed)
    kinds = [first[seed % len(first)], *rng.choice(others, rng.integers(most)), "direct"]
    return RandomMachine(seed, rng.permutation(kinds), springs=seed % 3)


def largest_error(machine):
    """Of each wrench's parts that are determinate, against the wrench's size."""
    simulated, errors, rig = Simulated(machine), [], machine.rig
    mechanisms = rig.restated(machine.rng).mechanisms()
    assert {at.label for one in mechanisms for at in one.gearboxes} == {at for at in rig.joints if "drive" in at}
    for _ in range(3):
        motion = machine.rng.uniform(-1, 1, (3, len(machine.inputs))) * [[0.5], [3], [9]]
        expected = simulated.wrenches(*motion)
        for mechanism in mechanisms:
            own = motion[:, [machine.inputs.index(axis.label) for axis in mechanism.axes], None]
            found = axis_loads(mechanism.chain, *own, np.zeros((len(mechanism.axes), 1)))
            for axis, wrench in zip(mechanism.gearboxes, found[:, :, 0], strict=False):
                wanted = (expected[axis.label] @ axis.frame[:3, :3]).ravel()
                rows = [0, 1, 5] if axis.label in machine.redundant else slice(None)
                errors.append(np.abs(wrench - wanted)[rows].max() / np.abs(wanted[rows]).max())
    return max(errors)


@pytest.mark.parametrize("seed", range(36))
def test_trees_with_stages_slides_and_springs_match_mujoco(seed):
    assert largest_error(mixed(seed, TREES, TREES)) < 1e-6


@pytest.mark.parametrize("seed", range(24))
def test_machines_with_loops_match_mujoco(seed):
    assert largest_error(mixed(seed, LOOPS, (*TREES, *LOOPS))) < 1e-4


@pytest.mark.parametrize("seed", range(len(DRIVEN)))
def test_over_a_cycle_the_gearboxes_do_the_work_of_the_friction_and_no_more(seed):
    """Each gearbox goes out and back against 5 Nm. All that masses and springs take, they give back."""
    rig = mixed(seed, DRIVEN, DRIVEN, most=2).rig
    drives = [at for at in rig.joints.values() if "gearbox" in at]
    for joint in drives:
        joint["friction_torque"] = "5 Nm"
    cycles = [axis.loads.worst.cycle for axis in cyclo_cad.check_machine(rig.content()).axes]
    works = np.concatenate([at.torques_nm * at.output_rpm * math.pi / 30 * at.durations_s for at in cycles])
    travel = sum(2 * math.radians(float(joint["moves"][0]["angle"].split()[0])) for joint in drives)
    assert works.sum() == pytest.approx(5 * travel, abs=1e-6 * np.abs(works).sum())


@pytest.mark.parametrize("seed", range(len(TREES) + len(LOOPS)))
def test_no_figure_depends_on_where_the_machine_is_or_how_it_is_stated(seed):
    machine = mixed(seed, (*TREES, *LOOPS), (*TREES, *LOOPS), most=2)
    for joint in (at for at in machine.rig.joints.values() if "gearbox" in at and seed % 2):
        joint |= BRAKE
    other = machine.rig.moved(rotation(machine.rng), machine.rng.uniform(-5000, 5000, 3)).restated(machine.rng)
    expected = demands(machine.rig)
    assert any(check == "output_moment" for _, check in expected)
    assert demands(other) == pytest.approx(expected, rel=1e-4, abs=1e-4)
