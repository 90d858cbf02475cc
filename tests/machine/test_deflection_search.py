"""The worst pose of a marker against grids of poses, and its levers against linkages that are really moved."""

import itertools
import math

import numpy as np
import pytest
from cyclo_test_mechanisms import GEARBOX_KG, Rig, rotation
from cyclo_test_random_machines import LOOPS, TREES, RandomMachine
from cyclo_test_rigs import G, deg, mm

from cyclo_cad import check_machine, read_machine
from cyclo_cad.machine.deflection.result import deflection_of
from cyclo_cad.machine.deflection.search import furthest, worst_of
from cyclo_cad.machine.topology import Topology

ARCMIN = math.pi / 10800
KNEE_NM, STIFFNESS, MOMENT_STIFFNESS, DEPTH_M = 23.5, 135, 1127, 0.163 - 0.0378  # of an F4CF-DA35-119


def turned(vectors, axis, angles):
    along, cos, sin = (vectors * axis).sum(axis=-1, keepdims=True) * axis, np.cos(angles), np.sin(angles)
    return along + (vectors - along) * cos[:, None] + np.cross(axis, vectors) * sin[:, None]


def on_a_grid(joints, masses, marker, ranges, steps):
    """Return the largest deflection in mm of a serial arm. `masses` are (link, kg, point), and lengths metres."""
    angles = np.array(list(itertools.product(*(np.linspace(*ends, steps) for ends in ranges)))).T

    def posed(point, link):
        point = np.tile(point, (angles.shape[1], 1))
        for (at, axis), angle in list(zip(joints, angles, strict=True))[: link + 1][::-1]:
            point = at + turned(point - at, axis, angle)
        return point

    tip, moved, plays = posed(marker, len(joints) - 1), 0, []
    for link, (at, axis) in enumerate(joints):
        pivot = posed(at - DEPTH_M * axis, link)
        along = (posed(at, link) - pivot) / DEPTH_M
        moment = sum(np.cross(posed(point, on) - pivot, [0, 0, -G * kg]) for on, kg, point in masses if on >= link)
        torque = (moment * along).sum(axis=1, keepdims=True)
        beyond = np.abs(torque) - KNEE_NM
        turn = np.where(beyond > 0, np.sign(torque) * (0.5 + beyond / STIFFNESS), 0)
        moved += np.cross(turn * along + (moment - torque * along) / MOMENT_STIFFNESS, tip - pivot)
        plays.append(np.where(beyond > 0, 0, 0.5) * np.cross(along, tip - pivot))
    mixes = (moved + np.tensordot(signs, plays, 1) for signs in itertools.product((1, -1), repeat=len(joints)))
    return 1000 * ARCMIN * max(np.linalg.norm(mix, axis=1).max() for mix in mixes)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_finds_the_worst_of_a_grid_on_random_arms(seed):
    rng, count = np.random.default_rng(seed), 2 + seed % 2
    joints = [(rng.uniform(-0.5, 0.5, 3), rotation(rng)[0]) for _ in range(count)]
    masses = [(link, rng.uniform(1, 40 if seed % 3 else 5), rng.uniform(-0.6, 0.6, 3)) for link in range(count)]
    ranges, marker = rng.uniform((-170, 20), (-20, 170), (count, 2)), rng.uniform(-1, 1, 3)
    rig, names = Rig(), ["ground", *(f"link {link}" for link in range(count))]
    for (at, axis), (link, kg, centre), ends in zip(joints, masses, ranges, strict=True):
        rig.part(names[link + 1], kg, 1000 * centre)
        rig.gearbox(f"joint {link}", *names[link : link + 2], 1000 * at, axis, range=deg(*ends))
    machine = read_machine(rig.content() | {"markers": {"tip": {"part": names[-1], "at": mm(*1000 * marker)}}})
    masses += [(link, GEARBOX_KG, drive.own_part.body.centre_m) for link, drive in enumerate(machine.drives[1:])]
    grid_mm = on_a_grid(joints, masses, marker, np.radians(ranges), 200 if count == 2 else 36)
    assert grid_mm * (1 - 1e-4) <= check_machine(machine).deflections[0].deflection_mm <= grid_mm * 1.01


def searched(rig, part, at):
    """Return a marker's deflection, and the probe and the instant that it came from."""
    machine, found = read_machine(rig.content() | {"markers": {"tip": {"part": part, "at": mm(*at)}}}), []

    def search(probe):
        found.append((probe, worst_of(probe)))
        return found[-1][1]

    return deflection_of(Topology(machine), machine.markers[0], search), *found[0]


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(TREES + LOOPS)))
def test_in_random_linkages_the_levers_are_the_markers_real_travel(seed, kind):
    random = RandomMachine(seed, ["direct", kind], springs=seed % 2)
    part = next(
        name for name in ("wheel 1", "car 1", "ram 1", "rocker 1", "arm 1", "crank 1") if name in random.rig.parts
    )
    if kind in ("hinge", "slide"):
        next(at for name, at in random.rig.joints.items() if name.endswith(" 1"))["between"][0] = "arm 0"
    found, probe, worst = searched(random.rig, part, (300, -200, 400))
    assert sum(axis.share_mm for axis in found.axes) == pytest.approx(found.deflection_mm) and found.deflection_mm > 0
    for axis, strain in worst.strains.items():
        step = 1e-5 * np.eye(len(worst.angles))[axis]
        ahead, behind = (probe.mechanism.displacements(worst.angles + way * step)[probe.link] for way in (1, -1))
        assert strain.levers[:, 5] == pytest.approx((ahead - behind)[:3] @ [0.3, -0.2, 0.4, 1] / 2e-5, abs=1e-5)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(("gear", "belt", "climb", "rod ends", "cylinder"))))
def test_no_pose_of_a_random_linkage_beats_the_search(seed, kind):
    rig = RandomMachine(seed, [kind], springs=1).rig
    part = next(name for name in ("wheel 0", "car 0", "rocker 0", "crank 0") if name in rig.parts)
    del rig.joints["drive 0"]["moves"]

    def within(low, high):
        rig.joints["drive 0"]["range"] = deg(low, high)
        return searched(rig, part, (300, -200, 400))[0].deflection_mm

    grid_mm = max(within(angle, angle) for angle in np.linspace(-100, 140, 21))
    assert grid_mm * (1 - 1e-6) <= within(-100, 140) <= grid_mm * 1.02


@pytest.mark.parametrize("room", [(1, 1, 1), (1, 1, 0), (0, 1, 0)])
def test_the_worst_signs_of_many_plays_are_found(room):
    rng = np.random.default_rng(0)
    centre, plays = rng.normal(size=(3, 50)), rng.normal(size=(11, 3, 50)) * np.array(room)[:, None]
    sums = centre + np.tensordot(list(itertools.product((1, -1), repeat=11)), plays, 1)
    longest = np.linalg.norm(sums, axis=1).max(axis=0)
    assert np.linalg.norm(furthest(centre, plays), axis=0) == pytest.approx(longest)
