"""The three examples, each against a calculation that uses none of the product's mechanics."""

import math

import numpy as np
import pytest
from cyclo_test_motion import STEEL, by_label, particle_load, particles, stored_state
from cyclo_test_support import G, only_result, placement, results
from FreeCAD import Vector

from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.swap import candidates, swap
from cyclo_cad_freecad.examples.index_table import build_index_table
from cyclo_cad_freecad.examples.positioner import build_positioner
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.objects.motion import MOVES, MoveRow, motion_of
from cyclo_cad_freecad.objects.settings import set_gravity
from cyclo_cad_freecad.reading.evaluation import evaluate

BEHIND_MM = {"DA25": 139 - 30.5, "DA35": 163 - 37.8, "DA50": 206 - 52.4}  # l1 - a


def demands(result):
    return {check.id: check.demand for check in result.checks if check.demand is not None}


def test_the_index_table_passes_with_the_figures_of_its_closed_forms(document):
    build_index_table(document)
    result = only_result(document)
    disc, fixture = STEEL * math.pi * 0.6**2 * 0.025, STEEL * 0.16**2 * 0.1
    inertia = disc * 0.6**2 / 2 + 4 * fixture * (0.48**2 + 0.16**2 / 6)
    speed = math.pi / 2 / 0.8
    start, stop = inertia * speed / 0.4 + 40, inertia * speed / 0.4 - 40
    power = result.gearbox.facts.number("load_exponent").value
    expected = {
        "peak_torque": start,
        "mean_torque": (start**power / 4 + 40**power / 2 + stop**power / 4) ** (1 / power),
        "max_speed": 18.75 * 119,
        "mean_speed": 12.5 * 119,
        "output_axial": (disc + 4 * fixture) * G + 800,
        "output_moment": 800 * 0.48,
        "emergency_torque": 13 * 119 * inertia / (inertia + 119**2 * (12e-4 + 6.73e-4)),
    }
    assert {name: result[name].demand for name in expected} == pytest.approx(expected, rel=1e-7)
    assert (result.verdict, result.case.basis, result.case.masses_left_out) == ("pass", "dynamic", ())


def positioner_loads(document):
    weights = {
        "Cradle": (0, None),
        "Turn": (0, 11.8),
        "Turn motor": (0, 5),
        "Faceplate": (1, None),
        "Workpiece": (1, 200),
    }
    bodies = [(link, *particles(by_label(document, label), mass)) for label, (link, mass) in weights.items()]
    frames = [by_label(document, label).Placement for label in ("Tilt", "Turn")]
    behind = BEHIND_MM["DA25"], BEHIND_MM["DA35"]
    return bodies, lambda axis, *pose: np.abs(particle_load(frames, bodies, lambda _: pose, 0, axis, behind[axis]))


def test_the_positioner_fails_at_its_worst_pose(document):
    build_positioner(document)
    tilt, turn = (results(document)[label] for label in ("Tilt", "Turn"))
    bodies, load_at = positioner_loads(document)
    above_kgm = sum(masses @ [point.z for point in points] for _, masses, points in bodies) / 1e3
    assert tilt["peak_torque"].demand == pytest.approx(30 + G * math.hypot(above_kgm, 200 * 0.04), rel=1e-7)
    assert turn["peak_torque"].demand == pytest.approx(30 + G * 200 * 0.04, rel=1e-7)
    for axis, result in enumerate((tilt, turn)):
        grid = max(load_at(axis, a, b)[1] for a in range(-110, 111, 5) for b in range(-180, 180, 30))
        assert grid * (1 - 1e-9) <= result["output_moment"].demand <= grid * 1.003
    assert (tilt.verdict, tilt["peak_torque"].status, tilt.case.basis, turn.verdict) == (
        "fail",
        "fail",
        "swept",
        "pass",
    )

    verified = evaluate(document).gearboxes[0]
    pose = np.degrees(verified.loads.state_of(verified.result["peak_torque"]).motion[0])
    assert load_at(0, *pose)[0] + 30 == pytest.approx(tilt["peak_torque"].demand)


def test_the_positioner_would_pass_as_drawn(document):
    build_positioner(document)
    for label in ("Tilt", "Turn"):
        motion_of(by_label(document, label)).Sweep = "As drawn"
    found = results(document)
    assert {(result.verdict, result.case.basis) for result in found.values()} == {("pass", "static")}
    assert found["Tilt"]["peak_torque"].demand == pytest.approx(30)
    assert found["Tilt"]["output_moment"].demand == pytest.approx(positioner_loads(document)[1](0, 0, 0)[1])


def share_done(time, total, ramp, smooth):
    """The share of a move's angle: speed rises in a line, or in two parabolas."""

    def rising(t):
        u = min(max(t / ramp, 0), 1)
        within = (2 * u**3 / 3 if u < 0.5 else u - 0.5 + 2 * (1 - u) ** 3 / 3) if smooth else u**2 / 2
        return ramp * within + max(t - ramp, 0)

    return (rising(time) - rising(time - (total - ramp))) / (total - ramp)


def robot_degrees(time):
    moves = ((90, 0.7, 0.1, False), (-20, 0.9, 0.3, True), (25, 0.9, 0.3, True))
    return [angle * (share_done(time, *rest) - share_done(time - 2, *rest)) for angle, *rest in moves]


def robot_loads(document, axis, times, degrees_at=robot_degrees):
    weights = {"Turret": (0, None), "Axis 2": (0, 11.8), "Axis 2 motor": (0, 7), "Upper arm": (1, None)}
    weights |= {"Axis 3": (1, 7.6), "Axis 3 motor": (1, 4), "Gripper": (2, 33)}
    bodies = [(link, *particles(by_label(document, label), mass)) for label, (link, mass) in weights.items()]
    bodies.append((2, *particles(by_label(document, "Forearm"), density=2700)))
    frames = [by_label(document, f"Axis {number}").Placement for number in (1, 2, 3)]
    behind = BEHIND_MM[("DA50", "DA35", "DA25")[axis]]
    return np.abs([particle_load(frames, bodies, degrees_at, time, axis, behind) for time in times])


def test_the_robots_second_axis_fails_while_the_first_swings(document):
    build_robot(document)
    found = results(document)
    middles = [start + (step + 0.5) / 100 for start in (0, 2) for step in range(90)]
    edges = [start + step / 20 + side for start in (0, 2) for step in range(19) for side in (-2e-5, 2e-5)]
    for axis, result in enumerate(found[f"Axis {number}"] for number in (1, 2, 3)):
        loads = robot_loads(document, axis, middles + edges)
        peaks = [result[name].demand for name in ("peak_torque", "output_moment", "output_axial")]
        assert peaks == pytest.approx(loads.max(axis=0), rel=1e-3)
        travel = [abs(robot_degrees(time + 0.005)[axis] - robot_degrees(time - 0.005)[axis]) for time in middles]
        power = result.gearbox.facts.number("load_exponent").value
        mean = np.average(loads[: len(middles), 0] ** power, weights=travel) ** (1 / power)
        assert result["mean_torque"].demand == pytest.approx(mean, rel=1e-3)
    assert [result.verdict for result in found.values()] == ["pass", "fail", "pass"]
    assert [check.id for check in found["Axis 2"].checks if check.status == "fail"] == ["output_moment"]


def test_the_robots_second_axis_passes_while_the_first_is_at_rest(document):
    build_robot(document)
    MOVES.store(motion_of(by_label(document, "Axis 1")), [MoveRow("Stand", dwell_s=4)])
    result = results(document)["Axis 2"]
    loads = robot_loads(document, 1, np.arange(0, 4, 0.01), lambda time: [0, *robot_degrees(time)[1:]])
    assert result["output_moment"].demand == pytest.approx(loads[:, 1].max(), rel=2e-3)
    assert result.verdict == "pass"


@pytest.mark.parametrize("build", [build_index_table, build_positioner, build_robot])
def test_verifying_changes_nothing_and_the_saved_case_gives_the_same(document, build):
    with live.paused():
        build(document)
        document.recompute()
    before = stored_state(document)
    evaluation = evaluate(document)
    assert stored_state(document) == before
    for result in (verified.result for verified in evaluation.gearboxes):
        again = check_gearbox(result.gearbox, parse_case(case_text(result.case), "saved"))
        assert (again.verdict, demands(again)) == (result.verdict, pytest.approx(demands(result)))


@pytest.mark.parametrize("build", [build_index_table, build_positioner, build_robot])
def test_moving_the_assembly_together_with_gravity_changes_no_figure(document, build):
    build(document)
    before = results(document)
    document.Assembly.Placement = moved = placement(4000, -2500, 900, (1, -2, 0.5), 77)
    set_gravity(document, tuple(moved.Rotation.multVec(Vector(0, 0, -G))))
    for label, result in results(document).items():
        assert result.verdict == before[label].verdict
        assert demands(result) == pytest.approx(demands(before[label]), rel=1e-6, abs=1e-6)


def test_sizing_swaps_a_passing_gearbox_in_and_verifies_the_chain_with_its_mass_and_length(document):
    build_robot(document)
    base, shoulder, _ = live.current(document).gearboxes
    arm_before = by_label(document, "Upper arm").Shape.BoundBox.YMax
    passing = candidates(shoulder, ("DA",), same_ratio=True).passing
    assert [result.designation for result in passing] == ["F4CF-DA45-119", "F4CF-DA50-119"]
    evaluation = swap(shoulder, find_gearbox("F4CF-DA50-119"))
    left = [
        [at.id for at in one.result.checks if at.status not in ("pass", "not_requested")] for one in evaluation.axes
    ]
    assert left == [[], ["fit"], []]
    assert "'Turret' has a bore of 160 mm, too small" in evaluation.gearboxes[1].result["fit"].note
    assert by_label(document, "Upper arm").Shape.BoundBox.YMax == pytest.approx(arm_before - (33 - 28))
    added_n = evaluation.gearboxes[0].result["output_axial"].demand - base.result["output_axial"].demand
    assert added_n == pytest.approx((22.3 - 11.8) * G)


def test_sizing_keeps_the_ratio_of_a_cycle_typed_at_the_input(document):
    build_positioner(document)
    by_label(document, "Tilt").SpeedAt = "Input"
    passing = candidates(live.current(document).gearboxes[0]).passing
    assert passing and {result.gearbox.ratio for result in passing} == {119}
