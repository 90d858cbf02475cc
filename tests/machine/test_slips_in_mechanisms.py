"""What is typed beside a mechanism reaches its figures, or is named."""

import math

import numpy as np
import pytest
from cyclo_test_mechanisms import Rig, X, Y, Z, slide
from cyclo_test_rigs import G, deg, move, open_items

import cyclo_cad

TOOTH = 1 / math.cos(math.radians(20))
UP_AND_DOWN = [slide(300, 3, 4), slide(-300, 3, 4)]
SWING = [move(-30, 2, 3), move(30, 2, 3)]


def lift(slider=None, radius=100, **drive):
    """A weightless pinion of 100 mm lifts 100 kg."""
    rig = Rig().part("pinion", 0).part("car", 100, (200, 30, 0)).gearbox("drive", "ground", "pinion", axis=Y, **drive)
    rig.joint("lift", "ground", "car", (100, 30, 0), Z, "slider", **slider or {})
    return rig.stage("rack", "rack", "drive", "lift", radius, at=np.array([100, 30, 0]))


def cradle(first, second, kg=120):
    rig = Rig().part("cradle", kg, (500, 500, 0), (10, 10, 10)).gearbox("drive", "ground", "cradle", axis=Y, **first)
    return rig.gearbox("other", "ground", "cradle", (0, 1000, 0), -Y, **second)


@pytest.mark.parametrize("at_the_load", [True, False])
def test_a_typed_peak_beside_moves_loads_the_teeth(at_the_load):
    moves = {"slider": {"moves": UP_AND_DOWN}} if at_the_load else {"moves": SWING}
    result = lift(peak_torque="600 Nm", **moves).result()
    peak_nm = result["peak_torque"].demand
    assert peak_nm > 600 + 100 * G * 0.1
    assert result.case.output_load.radial_n.max() == pytest.approx(peak_nm / 0.1 * TOOTH, rel=1e-6)


def test_the_load_torque_of_a_stop_loads_the_teeth():
    plain = lift({"moves": UP_AND_DOWN}).result()
    lever_m = plain["output_moment"].demand / (plain["peak_torque"].demand / 0.1 * TOOTH)
    result = lift({"moves": UP_AND_DOWN}, emergency_stop={"time": "0.05 s", "load_torque": "500 Nm"}).result()
    force_n = 100 * (G + 0.15 / 0.05) + 500 / 0.1
    assert result["emergency_torque"].demand == pytest.approx(force_n * 0.1, rel=1e-3)
    assert result["stop_moment"].demand == pytest.approx(force_n * TOOTH * lever_m, rel=1e-3)


def test_a_typed_inertia_is_not_dropped_for_moves_at_the_load():
    assert "Give it to a part" in open_items(lift({"moves": UP_AND_DOWN}, load_inertia="500 kg m2").result())


def test_a_rack_whose_radius_contradicts_its_place_gets_a_warning():
    assert "is said to act 100 mm" in " ".join(lift({"moves": UP_AND_DOWN}, radius=50).result().case.warnings)
    assert "is said to act" not in " ".join(lift({"moves": UP_AND_DOWN}).result().case.warnings)


@pytest.mark.parametrize(("radii", "more"), [((100, 800), {}), ((225, 675), {"at": np.array([337.5, 0, 30])})])
def test_diameters_for_radii_do_not_lower_the_tooth_force(radii, more):
    rig = Rig().part("pinion", 0).part("table", 500, (0, 0, 0), (40, 40, 80))
    rig.gearbox("drive", "ground", "pinion", (450, 0, 0)).joint("ring", "ground", "table", (0, 0, 30), moves=SWING)
    result = rig.stage("mesh", "gear", "drive", "ring", *radii, **more).result()
    radius_m = 0.45 * radii[0] / sum(radii)
    assert result.case.output_load.radial_n.max() == pytest.approx(result["peak_torque"].demand / radius_m * TOOTH)


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_stages_on_one_shaft_the_higher_coupling_factor_counts(order):
    rig = Rig().part("wheels", 0).gearbox("drive", "ground", "wheels", moves=SWING)
    for kind, x in (("belt", 400), ("gear", -150))[::order]:
        rig.part(f"{kind} wheel", 5, (x, 0, 30), (1, 1, 1)).joint(f"{kind} pin", "ground", f"{kind} wheel", (x, 0, 30))
        rig.stage(kind, kind, "drive", f"{kind} pin", 50, 100)
    assert "With the catalogue's 1.5 for the belt stage" in " ".join(rig.result().case.notes)


def test_a_range_on_a_tailstock_is_not_dropped():
    rig = Rig().part("cradle", 250, (0, 500, -500)).gearbox("drive", "ground", "cradle", axis=Y, moves=SWING)
    result = rig.joint("tail", "ground", "cradle", (0, 1000, 0), Y, range=deg(-90, 90)).result()
    assert result.verdict == "inconclusive"
    assert "range of the joint 'tail'" in open_items(result)


def test_two_gearboxes_share_the_friction_of_their_moves():
    first = {"moves": SWING, "share": "60 %"}
    smooth, rough = (cradle(first | more, {}, kg=0.001).result("other") for more in ({}, {"friction_torque": "900 Nm"}))
    assert rough["peak_torque"].demand - smooth["peak_torque"].demand == pytest.approx(0.4 * 900, rel=1e-3)


@pytest.mark.parametrize(("brake_nm", "verdict"), [(8, "pass"), (40, "inconclusive")])
def test_a_small_share_must_hold_the_stop_of_its_own_brake(brake_nm, verdict):
    brake = {"emergency_stop": {"by": "brake"}, "motor": {"brake_torque": f"{brake_nm} Nm", "inertia": "2 kg cm2"}}
    rig = cradle(brake | {"moves": SWING, "share": "90 %"}, brake | {"gearbox": "F4CF-DA35-119"})
    rig.part("cradle", 60, (0, 500, 0), (60, 60, 60))
    result = rig.result("other")
    assert result.verdict == verdict
    assert "up to 5 times its share" in " ".join((*result.case.notes, *result.case.open_items))


def test_a_slanted_rod_between_two_balls_drives_a_ram():
    rig = Rig(-X).part("crank", 0).part("rod", 0).part("ram", 50, (400, 30, 0))
    rig.gearbox("drive", "ground", "crank", axis=Y, moves=[{"dwell": "1 s"}])
    rig.joint("pin", "crank", "rod", (0, 30, 100), kind="ball").joint("eye", "rod", "ram", (400, 30, 0), kind="ball")
    result = rig.joint("guide", "ground", "ram", (400, 30, 0), X, "slider").result()
    assert (open_items(result), result["peak_torque"].demand) == ("", pytest.approx(50 * G * 0.1))


def test_a_process_force_needs_its_place():
    rig = Rig().part("arm", 40, (500, 50, 0)).part("quill", 10, (600, 50, 0))
    rig.gearbox("drive", "ground", "arm", axis=Y, moves=[{"dwell": "10 s"}])
    feed = [slide(100, 1, 4, process_force="5 kN"), slide(-100, 1, 4)]
    content = rig.joint("feed", "arm", "quill", (600, 50, 0), -Z, "slider", moves=feed).content()
    assert rig.result()["peak_torque"].demand == pytest.approx(0.6 * (5000 - 10 * G + 10 * 0.45) - 20 * G)
    del content["joints"]["feed"]["at"]
    with pytest.raises(cyclo_cad.InputError, match="'at' is missing"):
        cyclo_cad.read_machine(content)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("resists", ["process_force", "holding_force"])
def test_a_process_at_the_end_of_a_loop_counts_however_the_loop_is_stated(seed, resists):
    """With the crank square to the slide, the torque is the force times its radius."""
    rig = Rig().part("crank", 0).part("rod", 0).part("ram", 0.001, (400, 0, 30)).gearbox("drive", "ground", "crank")
    rig.joint("pin", "crank", "rod", (0, 100, 30)).joint("eye", "rod", "ram", (400, 100, 30))
    feed = [slide(0.5, 1, 4, **{resists: "5 kN"}), slide(-0.5, 1, 4)]
    rig.joint("guide", "ground", "ram", (400, 100, 30), X, "slider", moves=feed)
    assert rig.restated(np.random.default_rng(seed)).result()["peak_torque"].demand == pytest.approx(500, rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("moved", ["pin", "eye", "pivot"])
def test_a_process_at_any_pin_of_a_parallelogram_is_the_gearboxs_torque(seed, moved):
    rig = Rig().part("crank", 0).part("rod", 0.001).part("rocker", 0).gearbox("drive", "ground", "crank")
    rig.joint("pin", "crank", "rod", (0, 100, 30)).joint("eye", "rod", "rocker", (400, 100, 30))
    rig.joint("pivot", "ground", "rocker", (400, 0, 30))
    rig.joints[moved]["moves"] = [move(20, 2, 3, process_torque="300 Nm"), move(-20, 2, 3)]
    assert rig.restated(np.random.default_rng(seed)).result()["peak_torque"].demand == pytest.approx(300, rel=1e-3)


def test_a_spring_between_parts_that_are_fixed_together_is_named():
    rig = Rig().part("arm", 20, (500, 50, 0)).part("hand", 5, (600, 50, 0), fixed_to="arm")
    rig.gearbox("drive", "ground", "arm", axis=Y, moves=SWING).spring("strut", "arm", "hand", [100 * X, 600 * X], 900)
    assert "'strut' does nothing" in " ".join(rig.result().case.warnings)


def test_a_belt_without_its_pretension_gets_a_warning():
    rig = lift({"moves": UP_AND_DOWN})
    rig.couplings["rack"]["kind"] = "belt"
    assert "no pretension given" in " ".join(rig.result().case.warnings)
