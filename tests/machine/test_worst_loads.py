"""The few instants that are kept must be as bad, for every check, as all of them."""

from dataclasses import replace

import numpy as np
import pytest

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.load_case import LoadCase, UserRatings
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.machine.mechanism import Axis, Mechanism, Scenario
from cyclo_cad.machine.model import Advice, Plan
from cyclo_cad.machine.worst_loads import Instants, WorstLoads

CASE = LoadCase(
    cycle=Cycle.of([1, 1], [600, 0], [10, 0], "input"),
    required_life_h=5000.0,
    ratings=(UserRatings("6135-29", 1450, radial_load_n=9000),),
)
RUNNING = Scenario("", np.zeros((0, 1)), {}, emergency=False)


def worst_of(gearbox, *batches):
    axis = Axis("Axis", CASE, Plan(), ("Run",), 0.0, gearbox, -1, np.eye(4))
    worst = WorstLoads(Mechanism((axis,), np.zeros(3), (), (), Advice()), 0)
    for scenario, wrenches in batches:
        motion = np.broadcast_to(wrenches[0] + wrenches[5], (3, 1, wrenches.shape[1]))  # tells the instants apart
        worst.offer(Instants(motion, np.zeros((0, wrenches.shape[1])), scenario, str), wrenches)
    return worst


def utilisations(gearbox, wrenches):
    result = check_gearbox(gearbox, replace(CASE, output_load=ShaftLoads.of(wrenches[:3].T, wrenches[3:5].T, 0)))
    return {check.id: check.utilisation for check in result.checks if check.utilisation}


@pytest.mark.parametrize(("thrust", "lever_m"), [(1, 0.1), (3, 0.02), (0.3, 0.3), (8, 0.1)])
@pytest.mark.parametrize("designation", ["F2C-A25-59", "F4C-C25-119", "F1C-A35-119", "ECY-107-100", "FC-A35G-89"])
def test_a_bearing_s_worst_instants_are_kept(designation, thrust, lever_m):
    gearbox = find_gearbox(designation)
    directions = np.random.default_rng(1).normal(size=(6, 4000))
    sizes = 100 * np.array([1, 1, thrust, lever_m, lever_m, 1])[:, None]
    wrenches = sizes * directions / np.linalg.norm(directions[:5], axis=0)
    worst = worst_of(gearbox, *((RUNNING, batch) for batch in np.split(wrenches, 4, axis=1)))
    kept = np.column_stack([state.wrench for state in worst.states])
    assert utilisations(gearbox, kept) == pytest.approx(utilisations(gearbox, wrenches))
    assert worst.peak_nm == np.abs(wrenches[5]).max()


@pytest.mark.parametrize("thrust", [0.3, -1, 3])
@pytest.mark.parametrize(
    ("designation", "edition", "longest_m"),
    [("F3C-A25G-59", None, 0.045), ("F1C-A25-119", "f-jp", 0.06), ("6135-29", None, 0.07)],
)
def test_a_shaft_s_worst_instants_are_kept(designation, edition, longest_m, thrust):
    gearbox, random = find_gearbox(designation, edition), np.random.default_rng(2)
    lever_m, tilt, around = random.uniform((0, -0.3, 0), (longest_m, np.pi / 2, 2 * np.pi), (4000, 3)).T
    size = 1000 / (1 + 0.8 * (lever_m / longest_m) ** 2)  # so that the worst lever is neither end of the shaft
    x, y, z = size * (np.cos(tilt) * np.cos(around), np.cos(tilt) * np.sin(around), thrust * np.sin(tilt))
    wrenches = np.array([x, y, z, -lever_m * y, lever_m * x, around])
    kept = np.column_stack([state.wrench for state in worst_of(gearbox, (RUNNING, wrenches)).states])
    assert utilisations(gearbox, kept) == pytest.approx(utilisations(gearbox, wrenches), rel=1e-3)


def test_a_stop_counts_for_the_bearing_but_not_for_the_running_torque():
    running, stopping = np.array([[[10.0, 0, 0, 0, 0, -30]], [[900.0, 0, 0, 0, 0, 700]]]).transpose(0, 2, 1)
    worst = worst_of(find_gearbox("F2C-A25-59"), (RUNNING, running), (RUNNING._replace(emergency=True), stopping))
    assert (worst.peak_nm, worst.segment_nm.tolist()) == (30, [30])
    assert max(state.wrench[0] for state in worst.states) == 900


def test_a_load_behind_the_bearings_is_kept_for_the_rear_one():
    gearbox = find_gearbox("F4C-C25-119")  # its load points lie 43.3 mm ahead of the flange and 118.7 mm behind
    forces_at = ((2000, 0.0), (1000, -0.3), (1500, 0.05))
    wrenches = np.array([[force, 0, 0, 0, force * lever_m, 0] for force, lever_m in forces_at]).T
    kept = np.column_stack([state.wrench for state in worst_of(gearbox, (RUNNING, wrenches)).states])
    assert utilisations(gearbox, kept)["output_moment_rear"] == pytest.approx(1000 * 0.3433 / 1850)
