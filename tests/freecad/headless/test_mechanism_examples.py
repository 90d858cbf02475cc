"""The examples with mechanisms, each against point masses that are moved by formulas written out here.

`only_result` also compares each with its saved machine file.
"""

import math

import FreeCAD
import numpy as np
import pytest
from cyclo_test_clashes import clashes_in
from cyclo_test_motion import STEEL, by_label, particles
from cyclo_test_simulation import frames, simulate
from cyclo_test_support import G, only_result
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.examples.balanced_arm import build_balanced_arm
from cyclo_cad_freecad.examples.crank import build_crank
from cyclo_cad_freecad.examples.jointing import WORK_BLUE, block, fasten, place_part
from cyclo_cad_freecad.examples.slewing_ring import build_slewing_ring
from cyclo_cad_freecad.examples.trunnion import build_trunnion
from cyclo_cad_freecad.reading.evaluation import evaluate

X, Z, FRONT = Vector(1, 0, 0), Vector(0, 0, 1), Vector(0, -1, 0)
BEHIND_M = {"DA15": (119 - 23.9) / 1000, "DA25": (139 - 30.5) / 1000, "DA35": (163 - 37.8) / 1000}  # l1 - a
ALUMINIUM = 2700


def about(point, axis, angle):
    return Placement(Vector(), Rotation(axis, math.degrees(angle)), point)


def lift_height(angle):
    return 120 * math.sin(angle) + math.sqrt(400**2 - (120 * math.cos(angle)) ** 2)


def lift(angle):
    return Placement(Z * (lift_height(angle) - lift_height(0)), Rotation())


def link(angle):
    slant = math.asin(0.3 * math.cos(angle)) - math.asin(0.3)
    return lift(angle) * about(Z * (300 + lift_height(0)), FRONT, slant)


# Each part's displacement, by the gearbox's angle.
CRANK = {"Crank": lambda angle: about(Z * 300, FRONT, angle), "Link": link, "Carriage": lift, "Die": lift}
ARM = dict.fromkeys(("Arm", "Payload"), lambda angle: about(Z * 950, FRONT, angle))
CRADLE = dict.fromkeys(("Cradle", "Workpiece"), lambda angle: about(Z * 550, X, angle))
RING = dict.fromkeys(("Ring", "Table", "Load"), lambda angle: about(Vector(), Z, -angle / 6))
RING["Pinion"] = lambda angle: about(Vector(0, -560, 0), Z, angle)


def instants(start_deg, travel_deg, time):
    """Yield the angle, speed and acceleration in the three thirds of a move, from end to end of each."""
    third, rate = time / 3, 4.5 * math.radians(travel_deg) / time**2
    angle, speed = math.radians(start_deg), 0.0
    for acceleration in (rate, 0, -rate):
        for at in np.linspace(0, third, 41):
            yield angle + speed * at + acceleration * at**2 / 2, speed + acceleration * at, acceleration
        angle, speed = angle + speed * third + acceleration * third**2 / 2, speed + acceleration * third


def forces(body, moved, angle, speed, acceleration):
    """Return its points, their weights and inertia forces, and the torque that the gearbox gives for those."""
    (masses, points), step = body, 1e-4
    before, now, after = (np.array([moved(angle + by).multVec(at) for at in points]) / 1000 for by in (-step, 0, step))
    slopes, bends = (after - before) / (2 * step), (after - 2 * now + before) / step**2
    found = masses[:, None] * ([0, 0, -G] - slopes * acceleration - bends * speed**2)
    return now, found, -(found * slopes).sum()


def bodies_of(document, motions, density=STEEL, **typed):
    return {label: particles(by_label(document, label), typed.get(label), density) for label in motions}


def torque(bodies, motions, instant):
    return sum(forces(bodies[label], moved, *instant)[2] for label, moved in motions.items())


def passing(document):
    result = only_result(document)
    assert (result.verdict, result.case.basis, result.case.open_items) == ("pass", "dynamic", ())
    assert not result.case.masses_left_out
    assert {at.status for at in evaluate(document).machine.fits} <= {"pass", "not_requested"}
    return result


def test_the_crank_passes_although_weight_times_radius_is_over_its_rating(document):
    build_crank(document)
    result, bodies = passing(document), bodies_of(document, CRANK, Die=360)
    cycle = [*instants(-90, 180, 1.5), *instants(90, 180, 1.5)]
    torques, speeds = np.abs([torque(bodies, CRANK, at) for at in cycle]), np.array(cycle)[:, 1]
    weights = speeds * np.tile([0.5, *[1] * 39, 0.5], 6)
    assert result["peak_torque"].demand == pytest.approx(torques.max(), rel=1e-3)
    mean = np.average(torques**3, weights=weights) ** (1 / 3)
    assert result["mean_torque"].demand == pytest.approx(mean, rel=1e-3)
    assert (360 + bodies["Carriage"][0].sum()) * G * 0.12 > result["mean_torque"].limit


def test_the_arm_passes_with_its_spring_which_loads_the_bearing_and_fails_without(document):
    build_balanced_arm(document)
    result, bodies = passing(document), bodies_of(document, ARM, ALUMINIUM, Payload=90)
    at_rest = [(math.radians(end), 0, 0) for end in (-20, 60)]
    cycle, pivot = [*instants(-20, 80, 2), *instants(60, -80, 2), *at_rest], np.array([0, BEHIND_M["DA25"], 0.95])
    bare, helped, moments = [], [], []
    for instant in cycle:
        end = np.array([0.2 * math.cos(instant[0]), -0.08, 0.95 + 0.2 * math.sin(instant[0])])
        length = np.linalg.norm(along := end - [0, -0.08, 0.35])
        moment = np.cross(end - pivot, (5000 + 4000 * (0.78 - length)) * along / length)
        for points, found, _ in (forces(bodies[label], moved, *instant) for label, moved in ARM.items()):
            moment += np.cross(points - pivot, found).sum(axis=0)
        bare.append(abs(torque(bodies, ARM, instant)))
        helped.append(abs(moment[1]))
        moments.append(math.hypot(moment[0], moment[2]))
    assert result["peak_torque"].demand == pytest.approx(max(helped), rel=1e-3)
    assert result["output_moment"].demand == pytest.approx(max(moments), rel=1e-3)
    document.removeObject(by_label(document, "Gas spring").Name)
    result = only_result(document)
    assert (result["peak_torque"].status, result["peak_torque"].demand) == ("fail", pytest.approx(max(bare), rel=1e-3))


def test_the_trunnion_passes_as_a_propped_beam_and_fails_without_its_tailstock(document):
    build_trunnion(document)
    result, bodies = passing(document), bodies_of(document, CRADLE, Workpiece=400)
    cycle, span, behind = [*instants(0, 180, 3), *instants(180, -180, 3)], 1.26, BEHIND_M["DA35"]
    propped, free = [], []
    for instant in cycle:
        moments = np.zeros((2, 3))
        for points, found, _ in (forces(bodies[label], moved, *instant) for label, moved in CRADLE.items()):
            near, far = points[:, 0].mean(), span - points[:, 0].mean()
            clamped = near * far * (span + far) / (2 * span**2) + behind * far * (3 * span**2 - far**2) / (2 * span**3)
            moments += np.outer([clamped, near + behind], found.sum(axis=0))
        propped.append(np.linalg.norm(moments[0]))
        free.append(np.linalg.norm(moments[1]))
    peak = max(abs(torque(bodies, CRADLE, at)) for at in cycle)
    assert result["peak_torque"].demand == pytest.approx(peak, rel=1e-3)
    assert result["output_moment"].demand == pytest.approx(max(propped), rel=1e-3)
    by_label(document, "Tailstock on Cradle").Suppressed = True
    moment = only_result(document)["output_moment"]
    assert (moment.status, moment.demand) == ("fail", pytest.approx(max(free), rel=1e-3))


def test_the_ring_carries_its_load_and_the_gearbox_only_the_tooth_force(document):
    build_slewing_ring(document)
    result, bodies = passing(document), bodies_of(document, RING, Load=3000)
    start = next(instants(0, 6 * 180, 8))
    own = forces(bodies["Pinion"], RING["Pinion"], *start)[2]
    at_teeth = (torque(bodies, RING, start) - own + 600 / 6) / 0.95
    tooth_force = at_teeth / 0.08 / math.cos(math.radians(20))
    expected = {
        "peak_torque": at_teeth + own,
        "max_speed": 1.5 * 3 / 8 * 60 * 59,
        "output_axial": bodies["Pinion"][0].sum() * G,
        "output_moment": tooth_force * (0.045 + BEHIND_M["DA15"]),
    }
    assert {name: result[name].demand for name in expected} == pytest.approx(expected, rel=1e-4)


def test_freecads_solver_moves_each_example_as_it_is_meant_to():
    for build, motions in (
        (build_crank, CRANK),
        (build_balanced_arm, ARM),
        (build_trunnion, CRADLE),
        (build_slewing_ring, RING),
    ):
        build(document := FreeCAD.newDocument("Example"))
        document.recompute()
        assembly, parts = document.Assembly, {label: by_label(document, label) for label in motions}
        assert assembly.solve() == 0
        assert all(part.Placement.isSame(Placement(), 1e-6) for part in parts.values())
        (own,) = (at for at in assembly.Joints if at.JointType == "Revolute" and at.Reference1[0] is document.Gearbox)
        simulation = simulate(assembly, {own: "time"}, 4)
        for label, moved in motions.items():
            found = frames(assembly, simulation, parts[label])
            assert len(found) == 21
            assert all(np.allclose(at.Matrix.A, moved(time).Matrix.A, atol=1e-3) for time, at in found), label


def test_a_dog_under_the_ring_strikes_the_gearbox_only_if_the_moves_take_it_there(document):
    build_slewing_ring(document)
    assembly, table = document.Assembly, by_label(document, "Table")
    for side, statuses in ((1, []), (-1, ["consult"])):  # the ring turns from 0 to 180 deg, and the gearbox is at -Y
        dog = place_part(assembly, "Dog", block((-20, 20), (-20, 20), (-50, 100)), WORK_BLUE)
        dog.Placement.Base = Vector(560 * side, 0, 0)
        joint = fasten(assembly, table, dog)
        found = clashes_in(document)
        assert [at.status for at in found] == statuses
        document.removeObject(joint.Name)
        document.removeObject(dog.Name)
    ((_, pinion_deg),) = found[0].angles_deg
    assert abs(560 * np.exp(1j * math.radians(180 - pinion_deg / 6)) + 560j) < 100
