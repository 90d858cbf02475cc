"""The deflection at markers, against closed forms with the catalogue's figures."""

import json
import math

import numpy as np
import pytest
from cyclo_test_mechanisms import Rig, X, Y, Z
from cyclo_test_rigs import (
    ACCELERATION,
    BACK,
    CYCLE,
    OUT,
    G,
    cube,
    deg,
    force,
    hanging,
    mm,
    move,
    segment,
    two_axes,
    upright,
)

from cyclo_cad import check_machine, read_machine
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.machine import result as engine
from cyclo_cad.report.formulas import worked

ARCMIN = math.pi / 10800
HELD = {"range": "as drawn"}
# Tables DA-5, DA-14 and DA-19 at ratio 119: the torque of the lost motion, both stiffnesses, and l1 - a.
DA15, DA25, DA35 = (7.35, 49, 510, 119 - 23.9), (12.4, 73, 833, 139 - 30.5), (23.5, 135, 1127, 163 - 37.8)
DA25_KG = 7.6


def turn(torque_nm, size=DA25):
    """In radians, with half the lost motion of 1 arcmin."""
    return (0.5 + max(torque_nm - size[0], 0) / size[1]) * ARCMIN


def marked(machine, at, part="arm", limit=None):
    content = machine.content() if isinstance(machine, Rig) else machine
    return content | {"markers": {"tip": {"part": part, "at": mm(*at)} | ({"limit": f"{limit} mm"} if limit else {})}}


def deflection(machine, at, part="arm", limit=None):
    (found,) = check_machine(marked(machine, at, part, limit)).deflections
    assert sum(axis.share_mm for axis in found.axes) == pytest.approx(found.deflection_mm or 0, abs=1e-9)
    return found


def level(kg=40, z=-DA25[3], **joint):
    """The axis lies level. Its mass is 500 mm out, and unless it is moved, in the plane of the bearing's pivot."""
    return upright(arm=cube(500, 0, z, kg=kg), gravity=(0, -1, 0), **joint or HELD)


TIP = (1000, 0, -DA25[3])


def test_a_level_axis_winds_up_most_with_its_arm_level():
    found = deflection(hanging(kg=40, range=deg(-30, 120)), (0, -1000, -DA25[3]))
    (axis,) = found.axes
    assert found.pose == "at rest, drive at 90 deg" and found.status == "not_requested" and not found.missing
    assert axis.windup_mm == pytest.approx((20 * G - 12.4) / 73 * ARCMIN * 1000, rel=2e-3)
    assert deflection(level(), TIP).deflection_mm == pytest.approx(1000 * turn(20 * G))
    assert {term.source.split(", ")[1] for term in axis.figures} >= {"Table DA-5", "Table DA-14", "Table DA-19"}


def test_an_overhung_mass_tilts_the_output_about_its_pivot():
    tilt = 40 * G * (0.2 + DA25[3] / 1000) / 833 * ARCMIN
    (axis,) = deflection(level(z=200), (1000, 0, 200)).axes
    assert (axis.lost_motion_mm, axis.tilt_mm) == pytest.approx((500 * ARCMIN, tilt * (200 + DA25[3])))


def test_an_upright_axis_tilts_and_stands_anywhere_in_its_lost_motion():
    found = deflection(upright(arm=cube(500, 0, 50, kg=60), **HELD), (800, 0, 300))
    tilt = 30 * G / 833 * ARCMIN
    assert found.deflection_mm == pytest.approx(math.hypot(800 * tilt, (300 + DA25[3]) * tilt, 800 * turn(0)))
    assert found.axes[0].windup_mm == 0


def test_a_turning_housing_has_its_pivot_on_the_side_that_moves():
    machine = upright(arm=cube(500, 0, -300, kg=60), between=["arm", "ground"], **HELD)
    tilt = 30 * G / 833 * ARCMIN
    expected = math.hypot(800 * tilt, (400 - DA25[3]) * tilt, 800 * turn(0))
    assert deflection(machine, (800, 0, -400)).deflection_mm == pytest.approx(expected)


def test_factors_and_emergency_stops_do_not_count():
    machine = level(factors={"shock": 1.5, "coupling": 1.25}, emergency_stop_torque="900 Nm", **HELD)
    machine["loads"] = {"crash": force(TIP, (0, -900, 0), emergency=True)}
    assert deflection(machine, TIP).deflection_mm == pytest.approx(1000 * turn(20 * G))


def test_moves_add_their_inertia_and_friction():
    machine = upright(arm={"mass": "1 kg", "centre": mm(0, 0, -DA25[3]), "inertia": ["20 kg m2"] * 3})
    machine["joints"]["drive"] |= {"moves": [OUT, BACK], "friction_torque": "30 Nm"}
    found = deflection(machine, TIP)
    assert found.deflection_mm == pytest.approx(1000 * turn(20 * ACCELERATION + 30)) and "into the cycle" in found.pose


def test_a_load_counts_in_its_own_segments_with_their_typed_torque():
    machine = level(cycle=[segment("Run", 2, 0, 100), segment("Press", 3, 0, 10)], **HELD)
    machine["loads"] = {"press": force(TIP, (0, -300, 0), segments=["Press"])}
    found = deflection(machine, TIP)
    assert found.deflection_mm == pytest.approx(1000 * turn(20 * G + 310)) and "loads of 'Press'" in found.pose


def test_a_typed_cycle_adds_its_torque_and_its_centrifugal_force():
    found = deflection(upright(arm=cube(500, 0, 200, kg=60), cycle=CYCLE, **HELD), (800, 0, 0), limit=5)
    speed = 1500 / 119 * math.pi / 30
    tilt = (30 * G + 30 * speed**2 * (0.2 + DA25[3] / 1000)) / 833 * ARCMIN
    assert found.deflection_mm == pytest.approx(math.hypot(800 * tilt, DA25[3] * tilt, 800 * turn(100)))
    assert found.status == "pass"


def two_links(elbow_deg, kg=10):
    """Both pivots and all masses but the elbow's gearbox lie in one plane. The links are 600 and 400 mm long."""
    rig = Rig(-Y).part("arm", 20, (300, 0, 0)).part("hand", kg, (1000, 0, 0))
    rig.gearbox("shoulder", "ground", "arm", (0, 0, DA35[3]), **HELD)
    return rig.gearbox("elbow", "arm", "hand", (600, 0, DA25[3]), gearbox="F4CF-DA25-119", range=deg(*elbow_deg))


def test_the_turns_of_a_two_link_arm_add_as_vectors():
    for elbow in (0, 60, 150):
        out, up = 400 * math.cos(math.radians(elbow)), 400 * math.sin(math.radians(elbow))
        inner = turn(G * (20 * 0.3 + DA25_KG * 0.6 + 10 * (600 + out) / 1000), DA35)
        outer = math.copysign(turn(abs(G * out / 100)), out)
        found = deflection(two_links((elbow, elbow)), (1000, 0, 0), "hand")
        expected = math.hypot(inner * (600 + out) + outer * out, (inner + outer) * up)
        assert found.deflection_mm == pytest.approx(expected, rel=1e-4)


def test_lost_motion_acts_against_the_deflection_only_where_a_torque_takes_it_up():
    heavy, light = (deflection(two_links((0, 0), kg), (500, 0, 0), "hand").axes[1] for kg in (10, 3))
    assert (heavy.lost_motion_mm, light.lost_motion_mm) == pytest.approx((-50 * ARCMIN, 50 * ARCMIN))


def test_another_gearbox_is_estimated_in_the_same_pose():
    found = deflection(level(z=200), (1000, 0, 200))
    other = deflection(level(z=200, gearbox="F4CF-DA35-119", **HELD), (1000, 0, 200))
    assert found.share_with("drive", find_gearbox("F4CF-DA35-119")) == pytest.approx(other.deflection_mm)
    assert found.share_with("drive", find_gearbox("F4CF-DA25-119")) == found.share_of("drive")
    assert found.share_with("drive", find_gearbox("FC-A35G-89")) is None
    assert found.share_of("other") == 0


@pytest.mark.parametrize(
    ("joint", "kg", "arcmin"),
    [
        ({"gearbox": "FC-A25G-89"}, 50, 1 + (174.5 - 11) / 52 + (25 * G - 174.5) / 100),
        ({"gearbox": "FC-A25G-89", "low_lost_motion": True}, 10, 0.5 + (5 * G - 11) / 52),
        ({"gearbox": "ECY-105-50"}, 8, 0.5 + 7 / 5.3 + 18 / 5.5 + (4 * G - 25) / 7.1),
    ],
)
def test_the_bands_of_a_curve_count_and_outside_bearings_are_structure(joint, kg, arcmin):
    found = deflection(level(kg, output_supported=True, **joint, **HELD), TIP, limit=9)
    assert found.deflection_mm == pytest.approx(1000 * arcmin * ARCMIN) and found.status == "pass"
    assert "bearings of your own" in found.notes[0]


def geared(z, **more):
    rig = Rig(-Y).part("pinion", 0.001, (0, 0, -DA35[3])).part("arm", 80, (750, 0, 0))
    rig.gearbox("drive", "ground", "pinion", **HELD, **more).joint("hinge", "ground", "arm", (250, 0, 0))
    return rig.stage("mesh", "gear", "drive", "hinge", 50, 200, at=np.array([50, 0, z]))


@pytest.mark.parametrize("z", [-DA35[3], 60])
def test_a_gear_stage_reduces_the_turn_and_passes_on_the_pinions_tilt(z):
    tooth_n, lever_m = 40 * G / 0.2, (z + DA35[3]) / 1000
    shift_mm = tooth_n * lever_m / 1127 * ARCMIN * 1000 * lever_m / math.cos(math.radians(20)) ** 2
    found = deflection(geared(z), (1250, 0, 0))
    assert found.deflection_mm == pytest.approx(1000 * (turn(10 * G, DA35) / 4 + shift_mm / 200), rel=1e-5)
    assert not found.missing and "backlash" in found.notes[0]


def test_a_rack_moves_by_the_pinions_arc_and_a_spring_eases_it():
    rig = Rig(-Y).part("pinion", 0.001).part("car", 200, (100, 0, 0))
    rig.gearbox("drive", "ground", "pinion", output_supported=True, **HELD)
    rig.joint("track", "ground", "car", (100, 0, 0), Y, "slider").stage("rack", "rack", "drive", "track", 60, at=60 * X)
    assert deflection(rig, (0, 0, 0), "car").deflection_mm == pytest.approx(60 * turn(12 * G, DA35))
    rig.spring("lift", "ground", "car", [(100, 900, 0), (100, 0, 0)], 1000)
    assert deflection(rig, (0, 0, 0), "car").deflection_mm == pytest.approx(60 * turn(12 * G - 60, DA35))


def test_a_parallelogram_moves_its_platform_by_the_cranks_arc_and_leaves_the_tilt_out():
    rig = Rig(-Y).part("crank", 4, (200, 0, 0)).part("rod", 2, (200, 300, 0)).part("table", 50, (700, 100, 0))
    rig.gearbox("drive", "ground", "crank", range=deg(-40, 50)).joint("pin", "crank", "table", (400, 0, 0))
    rig.joint("pivot", "ground", "rod", (0, 300, 0)).joint("end", "rod", "table", (400, 300, 0))
    found = deflection(rig, (1500, 0, 0), "table", limit=1)
    assert found.deflection_mm == pytest.approx(400 * turn(G * (6 * 0.2 + 50 * 0.4), DA35))
    assert found.status == "not_checked" and found.axes[0].tilt_mm is None and "closed loop" in found.missing[0]
    rig.joints["drive"]["range"] = deg(0, 120)
    assert deflection(rig, (1500, 0, 0), "table", limit=1).amount == "not known"


def test_of_two_gearboxes_on_one_wheel_the_softer_counts():
    rig = geared(-DA35[3], share="50 %", output_supported=True).part("second", 0.001, (500, 0, 0))
    rig.gearbox("twin", "ground", "second", (500, 0, 0), gearbox="F4CF-DA15-119", share="50 %", output_supported=True)
    rig.stage("other mesh", "gear", "twin", "hinge", 50, 200, at=np.array([450, 0, 0]))
    found = deflection(rig, (1250, 0, 0))
    assert found.deflection_mm == pytest.approx(250 * turn(5 * G, DA15)) and found.axes[0].label == "twin"


def test_the_tilt_beside_a_further_support_is_bounded_and_fails_nothing():
    rig = Rig(-Y).part("arm", 300, (0, 0, 500)).gearbox("drive", "ground", "arm", **HELD)
    rig.joint("tailstock", "ground", "arm", (0, 0, 1000), Z)
    moment_nm = 300 * G * (3 / 16 + 11 / 16 * DA35[3] / 1000)  # of a propped cantilever
    most_mm = moment_nm / 1127 * ARCMIN * (500 + DA35[3])
    loose, tight = (deflection(rig, (0, 0, 500), limit=factor * most_mm) for factor in (1.01, 0.99))
    assert loose.deflection_mm == pytest.approx(most_mm)
    assert (loose.status, tight.status) == ("pass", "not_checked") and "further support" in tight.undecided


@pytest.mark.parametrize(
    ("machine", "said"),
    [
        (level(gearbox="F3C-A35G-89", **HELD), "prints no moment stiffness for 'drive'"),
        (level(gearbox="ECY-103-50", **HELD), "at so high a torque"),
        (level(output_load={"radial": "500 N", "distance": "50 mm"}, **HELD), "typed output load"),
        (level() | {"parts": level()["parts"] | {"tool": {"fixed_to": "arm"}}}, "masses are unknown"),
        (two_axes(HELD, {"cycle": CYCLE}), "typed torques and speeds of 'upper'"),
    ],
)
def test_what_is_missing_is_named_and_a_limit_can_fail_but_not_pass(machine, said):
    loose, tight = (check_machine(marked(machine, TIP, limit=limit)) for limit in (100, 0.01))
    (found,) = loose.deflections
    assert found.amount.startswith("at least") and said in " ".join(found.missing)
    assert loose.axes[0].result["deflection"].status == "not_checked" and loose.verdict != "pass"
    assert tight.axes[0].result["deflection"].status == tight.verdict == "fail"


def test_the_gearbox_that_lacks_a_figure_gets_the_check_and_none_at_all_is_not_zero():
    machine = two_axes(HELD, {"gearbox": "FC-A15G-89", **HELD})
    lower, upper = check_machine(marked(machine, (900, 0, 250), "hand", limit=9)).axes
    assert upper.result["deflection"].status == "not_checked" and "deflection" not in [
        at.id for at in lower.result.checks
    ]
    found = deflection(level(gearbox="CHH-6090-29", **HELD), TIP, limit=1)
    assert found.deflection_mm is None and found.to_json()["axes"][0]["windup_mm"] is None


def test_a_limit_that_hangs_on_a_doubt_is_undecided():
    machine = level()
    doubt = {"why": "is loose", "most": cube(500, 0, -DA25[3], kg=20), "on": "arm"}
    machine["parts"]["gripper"] = {"fixed_to": "ground", "doubt": doubt}
    least, most = 1000 * turn(20 * G), 1000 * turn(30 * G)
    found = [deflection(machine, TIP, limit=limit) for limit in (0.99 * least, 0.99 * most, 1.01 * most)]
    assert [at.status for at in found] == ["fail", "not_checked", "pass"] and "'gripper'" in found[1].undecided
    assert found[2].deflection_mm == pytest.approx(most)


def test_a_limit_that_fails_only_over_an_unstated_range_is_undecided():
    found = [deflection(hanging(kg=40), (0, -1000, 0), limit=limit) for limit in (0.1, 0.5, 1)]
    assert [at.status for at in found] == ["fail", "not_checked", "pass"] and "only as drawn" in found[1].undecided


def test_a_marker_that_no_gearbox_moves_is_said_to_be_so():
    result = check_machine(marked(level(cycle=CYCLE), TIP, "ground", limit=0.001))
    (found,) = result.deflections
    assert (found.deflection_mm, found.status, result.verdict) == (0, "pass", "pass")
    assert "No gearbox moves" in found.notes[0]


def moving_arm(*limits):
    moves = {"moves": [move(20, 2, 3), move(-20, 2, 3)]}
    machine = two_axes(moves, moves, axis=(0, 1, 0), hand=(500, 0, 200))
    markers = ({"part": "hand", "at": mm(400 * n, 0, 200), "limit": f"{at} mm"} for n, at in enumerate(limits, 1))
    return machine | {"markers": {f"<tip {n}>": marker for n, marker in enumerate(markers, 1)}}


def test_the_axis_with_the_largest_share_gets_the_worst_of_its_markers_and_its_terms_add_up():
    result = check_machine(moving_arm(1, 0.2, 5))
    lower, upper = (axis.result for axis in result.axes)
    check = upper.governing
    assert (check.id, check.limit, check.status, lower.verdict) == ("deflection", pytest.approx(0.2), "fail", "pass")
    assert check.demand == result.deflections[1].deflection_mm
    known, sums = {}, 0
    for term in check.terms:
        if steps := worked(term.source, known):
            numbers = steps[1].replace("×", "*").replace("max(|", "max(abs(").replace("|", ")")
            assert eval(numbers, {"pi": math.pi}) == pytest.approx(term.value, rel=1e-3, abs=1e-9)
            sums += 1
        known[term.symbol] = term.value
    assert sums == 7 and check_machine(moving_arm(1, 5)).verdict == "pass"


def test_an_unchanged_mechanism_is_not_searched_again(monkeypatch):
    searched, search, solved = [], engine.worst_of, {}
    monkeypatch.setattr(engine, "worst_of", lambda probe: searched.append(probe) or search(probe))
    verdicts = [engine.check_machine(read_machine(moving_arm(at)), solved=solved) for at in (1, 0.01)]
    assert [at.deflections[0].status for at in verdicts] == ["pass", "fail"] and len(searched) == 1
    heavier = moving_arm(1)
    heavier["parts"]["hand"]["mass"] = "20 kg"
    engine.check_machine(read_machine(heavier), solved=solved)
    assert len(searched) == 2


def test_verify_shows_markers_only_where_there_are_some(cli, tmp_path):
    path, page = tmp_path / "arm.yaml", tmp_path / "arm.html"
    path.write_text(json.dumps(moving_arm(0.01)))
    run = cli("verify", path, "--report", page)
    assert run.status == 1 and "Deflection at <tip 1>" in run.out and "taken as rigid" in run.out
    assert 'id="deflection"' in page.read_text() and "<tip" not in page.read_text()
    (marker,) = cli("verify", path, "--json").json["markers"]
    assert (marker["status"], [axis["label"] for axis in marker["axes"]]) == ("fail", ["drive", "upper"])
    path.write_text(json.dumps({key: at for key, at in moving_arm().items() if at}))
    assert "markers" not in cli("verify", path, "--json").json and "eflection at" not in cli("verify", path).out
