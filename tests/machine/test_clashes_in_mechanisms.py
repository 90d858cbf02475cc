"""Clashes through stages, slides and loops. Each part's true motion is written out here, and sampled densely."""

import math

import numpy as np
import pytest
import yaml
from cyclo_test_rigs import CYCLE, cube, deg, mm, move

from cyclo_cad import read_machine
from cyclo_cad.machine.clashes.judging import findings_of
from cyclo_cad.machine.clashes.neighbours import Neighbourhood
from cyclo_cad.machine.clashes.shapes import Blocks, Shape
from cyclo_cad.mechanics.blocks import FAR, Block, depths_at, rows_of

X, Y, Z = np.eye(3)
GEARBOX = "F4CF-DA35-119"  # 85 mm is well within its housing's radius, 40 mm behind the output face
HALF = 3.0  # of the cube that stands for a part
CUBE = Blocks((Block(-HALF, HALF, -FAR, 2 * HALF, -HALF, HALF, -HALF, HALF),))
POST = Blocks((CUBE.blocks[0]._replace(back=-80, front=80),))  # no estimate of a gearbox between lifts it clear


def joint(first, second, at, axis=Z, kind="revolute", **more):
    return {"kind": kind, "between": [first, second], "at": mm(*at), "axis": axis.tolist(), **more}


def machine(joints, **more):
    parts = {name for at in joints.values() for name in at["between"]} - {"ground"}
    return {"parts": {name: cube(0, 0, 0) for name in sorted(parts)}, "joints": joints, **more}


def ring(pinion=None, table=None, radii=(50, 400)):
    joints = {
        "drive": joint("ground", "pinion", (0, 0, 0), gearbox=GEARBOX, **pinion or {}),
        "ring": joint("ground", "part", (sum(radii), 0, 30), **table or {}),
    }
    return machine(joints, couplings={"mesh": {"kind": "gear", "joints": ["drive", "ring"], "radii": mm(*radii)}})


def carriage(**slide):
    """It carries its own gearbox, whose pinion runs on a rack of the ground's."""
    joints = {
        "track": joint("part", "car", (0, 60, 30), X, "slider", **slide),
        "drive": joint("car", "pinion", (0, 0, 0), gearbox=GEARBOX),
        "floor": {"kind": "fixed", "between": ["ground", "part"]},
    }
    return machine(joints, couplings={"rack": {"kind": "rack", "joints": ["drive", "track"], "radii": mm(60)}})


def track(plan):
    joints = {
        "track": joint("ground", "part", (0, 0, 0), X, "slider", **plan),
        "drive": joint("ground", "arm", (0, 0, 0), gearbox=GEARBOX, cycle=CYCLE),
    }
    return machine(joints)


def slider_crank(radius=100, length=400, **plan):
    """Drawn with the crank along Y."""
    pin, end = (0, radius, 40), (math.sqrt(length**2 - radius**2), 0, 40)
    joints = {
        "drive": joint("ground", "crank", (0, 0, 0), gearbox=GEARBOX, **plan),
        "pin": joint("crank", "part", pin),
        "wrist": joint("part", "ram", end),
        "guide": joint("ground", "ram", end, X, "slider"),
    }
    return machine(joints)


def turned(point, centre, angles):
    at = (complex(*point[:2]) - centre) * np.exp(1j * angles) + centre
    return np.column_stack([at.real, at.imag, np.full(len(angles), point[2])])


def on_ring(point, degrees):
    return turned(point, 450, -np.radians(degrees) / 8)


def on_rod(point, degrees):
    pins = 100j * np.exp(1j * np.radians(degrees))
    slopes = -np.arcsin(pins.imag / 400) + math.asin(100 / 400)
    return turned(point, 100j, slopes) + np.column_stack([pins.real, pins.imag - 100, 0 * slopes])


@pytest.fixture
def around(tmp_path):
    def build(content, point, geometry=CUBE):
        (path := tmp_path / "machine.yaml").write_text(yaml.safe_dump(content, sort_keys=False))
        matrix = np.eye(4)
        matrix[:3, 3] = point
        return Neighbourhood(read_machine(path), [Shape("part", "part", geometry, matrix)], {}, {})

    return build


def only(around):
    (found,) = findings_of(around)
    return found


CASES = {
    "ring": (ring({"range": deg(-200, 900)}), on_ring, (-200, 900), 300),
    "track": (track({"range": mm(-900, 300)}), lambda at, by: at + np.outer(by, X), (-900, 300), 300),
    "carriage": (
        carriage(range=mm(-200, 700)),
        lambda at, degrees: at - np.outer(60 * np.radians(degrees), X),
        np.degrees([-200 / 60, 700 / 60]),
        300,
    ),
    "rod": (slider_crank(range=deg(-150, 60)), on_rod, (-150, 60), 170),
}


@pytest.mark.parametrize("kind", CASES)
def test_a_small_part_is_found_exactly_where_its_true_path_meets_the_gearbox(around, kind):
    content, moved, ends, spread = CASES[kind]
    random, outcomes = np.random.default_rng(1), []
    for _ in range(16):
        far = random.uniform(*(2 * np.array(ends)), 1) * (kind != "rod")
        point = moved(random.uniform((-spread, -spread, -70), (spread, spread, -10)) * (1, 0.7, 1), -far)[0]
        found = list(findings_of(near := around(content, point)))
        rows = rows_of([block for room in near.rooms for block in room.blocks(False)])

        def depth(positions, point=point, rows=rows):
            return max(depths_at(row[None], moved(point, positions)).max() for row in rows)

        assert not any("checked" in at.text for at in found)
        if (deepest := depth(np.linspace(*ends, 4000))) > 0 or deepest < -2 * HALF:
            assert bool(found) == (deepest > 0), point
            outcomes.append(bool(found))
        for at in found:
            position = np.array([at.angles_deg[0][1] if at.angles_deg else 0.0])
            assert ends[0] - 1e-6 <= position[0] <= ends[1] + 1e-6 and depth(position) > -2 * HALF
    assert 2 <= sum(outcomes) <= len(outcomes) - 2


def test_a_ring_turns_about_its_own_axis_within_the_range_that_it_has(around):
    dog = (450, 450, -40)  # it passes the gearbox's axis when the ring has turned 90 degrees
    assert not list(findings_of(around(ring(table={"range": deg(-180, 60)}), dog)))
    found = only(around(ring(table={"moves": [move(80, 4, 1), move(-80, 4, 1)]}), dog))
    assert found.status == "consult" and -640 - 1e-6 <= dict(found.angles_deg)["drive"] < -560
    beside = (0, 200, -40)  # about the pinion's axis it would never come nearer
    assert only(around(ring(table={"range": deg(0, 30)}), beside)).status == "consult"


def test_a_ring_that_indexes_or_has_no_range_goes_right_round(around):
    opposite = (900, 0, -40)
    assert only(around(ring({"moves": [move(360, 4, 1)]}), opposite)).status == "consult"
    found = only(around(ring({"cycle": CYCLE}), opposite))
    assert found.status == "warning" and "No range is stated for 'drive'" in found.text


def test_a_track_and_a_gearbox_with_moves_take_only_the_poses_that_they_pass_together(around):
    def swinging(swing_first):
        out, wait = move(90, 2, 0), {"dwell": "2 s"}
        slides = [{"distance": f"{by} mm", "time": "2 s"} for by in (1000, -1000)]
        turns = [out, move(-90, 2, 0), wait, wait] if swing_first else [out, wait, wait, move(-90, 2, 0)]
        joints = {
            "track": joint("ground", "car", (0, 0, 0), X, "slider", moves=[wait, *slides, wait]),
            "swing": joint("car", "arm", (0, 0, 0), gearbox=GEARBOX, moves=turns),
            "wrist": joint("arm", "hand", (800, 0, 0), gearbox=GEARBOX, cycle=CYCLE),
            "floor": {"kind": "fixed", "between": ["ground", "part"]},
        }
        return only(around(machine(joints), (1000, 800, -40), POST))

    met, missed = swinging(False), swinging(True)
    assert met.status == "consult" and "'track' at" in met.text and dict(met.angles_deg)["track"] > 850
    assert missed.status == "warning" and "do not pass through that pose" in missed.text


def test_what_is_bolted_to_two_gearboxes_turns_once_and_rests_on_both_outputs(around):
    plan = {"range": deg(0, 90), "share": 0.5}
    joints = {
        "drive": joint("ground", "part", (0, 0, 0), gearbox=GEARBOX, **plan),
        "twin": joint("ground", "part", (0, 0, 1000), -Z, gearbox=GEARBOX),
        "other": joint("ground", "arm", (0, 500, 540), gearbox=GEARBOX, cycle=CYCLE),
    }
    found = only(around(machine(joints), (500, 0, 500), POST))
    assert (found.status, found.drive) == ("consult", "other")
    assert not list(findings_of(around(machine(joints), (-500, 0, 500), POST)))
    assert not list(findings_of(around(machine(joints), (0, 60, 1000 - HALF))))


def test_a_forearm_that_two_gearboxes_move_is_followed_through_both_ranges(around):
    """A parallelogram: the forearm keeps the crank's angle, and goes where the upper arm's end does."""
    joints = {
        "upper": joint("ground", "arm", (0, 0, 0), gearbox=GEARBOX, range=deg(-40, 0)),
        "lower": joint("ground", "crank", (0, 0, -300), gearbox=GEARBOX, range=deg(-45, 0)),
        "elbow": joint("arm", "part", (0, 1000, 40)),
        "pin": joint("crank", "rod", (-300, 0, 40)),
        "end": joint("rod", "part", (-300, 1000, 40)),
    }
    hand = 1000j * np.exp(-1j * math.radians(38)) + 1500 * np.exp(-1j * math.radians(43))
    for place, is_met in ((hand, True), (hand - 400j, False)):
        joints["other"] = joint("ground", "table", (place.real, place.imag, 0), gearbox=GEARBOX, cycle=CYCLE)
        found = list(findings_of(around(machine(joints), (1500, 1000, -40), POST)))
        assert [(at.status, at.drive) for at in found] == [("consult", "other")] * is_met
        for angles in (np.radians([dict(at.angles_deg)[name] for name in ("upper", "lower")]) for at in found):
            assert abs(np.array([1000j, 1500]) @ np.exp(1j * angles) - place) < 115


def test_a_linkage_that_locks_is_followed_so_far_and_says_so(around):
    content = slider_crank(300, 400, moves=[move(360, 4, 1)])
    content["joints"]["guide"]["at"] = content["joints"]["wrist"]["at"] = mm(400, 300, 40)
    found = only(around(content, (400, 300, 40)))
    locks = math.degrees(math.acos(-100 / 300))  # the pin is then the rod's length from the guide
    assert found.status == "warning" and "checked only with 'drive' from 0 deg to " in found.text
    assert 0.9 * locks < float(found.text.split(" to ")[1].split()[0]) < locks


def test_a_slide_without_a_range_is_named(around):
    content = carriage()
    content["joints"]["drive"]["cycle"] = CYCLE
    found = only(around(content, (500, 0, -40)))
    assert found.status == "warning" and "checked only with 'drive' as drawn" in found.text


def test_a_part_of_a_linkage_that_is_not_computed_gives_no_certain_clash(around):
    content = slider_crank(range=deg(0, 360))
    content["joints"]["guide"]["axis"] = [0, 0, 1]  # it locks the crank
    content["joints"]["other"] = joint("ground", "table", (-300, 0, 0), gearbox=GEARBOX, cycle=CYCLE)
    found = list(findings_of(around(machine(content["joints"]), (300, 0, -40), POST)))
    assert {at.status for at in found} == {"warning"}
    assert {at.drive for at in found if "not known how these move: 'part'" in at.text} == {"drive", "other"}
