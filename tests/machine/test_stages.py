"""Gears, racks, belts and screws against closed forms."""

import math
from dataclasses import replace

import pytest
from cyclo_test_mechanisms import BRAKE, GEARBOX_KG, Rig, X, Y, Z, radial, said, slide, thrust, tilting, worst
from cyclo_test_rigs import CYCLE, G, deg, mm, move, open_items, result_of

import cyclo_cad
from cyclo_cad.cases.emergency_stop import EmergencyStop

TAN = math.tan(math.radians(20))
INDEX = [move(90, 18, 20), move(-90, 18, 20)]
SPEED = math.pi / 2 / 12  # of INDEX, whose ramps take 6 s
ACCELERATION = SPEED / 6
TABLE_KGM2, PINION_KGM2 = 8000, 0.02


def ring(pinion=None, table=None, inside=False, kind="gear", radii=(50, 400), apart=None, **stage):
    """A table of 3000 kg on a bearing of its own. The teeth meet 30 mm from the gearbox's face."""
    apart = apart or (350 if inside else 450)
    rig = Rig().part("pinion", 3, (apart, 0, 30), [PINION_KGM2] * 3)
    rig.part("table", 3000, (0, 0, 200), (5000, 5000, TABLE_KGM2))
    rig.gearbox("drive", "ground", "pinion", (apart, 0, 0), **pinion or {})
    rig.joint("ring", "ground", "table", (0, 0, 0), **table or {})
    return rig.stage("mesh", kind, "drive", "ring", *radii, at=400 * X + 30 * Z, **stage)


def lift(kind, *radii, up=600, time=18, rides=False, track=None, drive=None, **stage):
    """A car of 300 kg goes up and down. A wheel's axis is Y, with its teeth 40 mm out, and a screw's is Z."""
    rig = Rig().part("car", 300, (100, 0, 500), (1, 1, 1)).part("wheel", 0)
    track = {"moves": [slide(up, time, 20), slide(-up, time, 20)]} | (track or {})
    rig.joint("track", "ground", "car", (200, 0, 300), Z, "slider", **track)
    rig.gearbox("drive", "car" if rides else "ground", "wheel", axis=Y if radii else Z, **drive or {})
    return rig.stage("stage", kind, "drive", "track", *radii, **stage, **{"at": 60 * X + 40 * Y + Z} if radii else {})


def peak(rig):
    return rig.result()["peak_torque"].demand


@pytest.mark.parametrize("inside", [False, True])
@pytest.mark.parametrize("at_the_load", [False, True])
def test_a_pinion_takes_the_inertia_and_the_tooth_force_of_its_ring_and_not_its_weight(inside, at_the_load):
    turns = {"moves": [move(720, 18, 20), move(-720, 18, 20)]}
    axis = (ring(table={"moves": INDEX}, inside=inside) if at_the_load else ring(turns, inside=inside)).axis()
    tooth_n = TABLE_KGM2 * ACCELERATION / 0.4
    assert axis.result.verdict == "pass"
    assert axis.result["peak_torque"].demand == pytest.approx(0.05 * tooth_n + PINION_KGM2 * 8 * ACCELERATION)
    assert axis.result["max_speed"].demand == pytest.approx(119 * 8 * SPEED * 30 / math.pi)
    assert worst(axis, radial) == pytest.approx(tooth_n * math.hypot(1, TAN))
    assert worst(axis, tilting) == pytest.approx(0.03 * tooth_n * math.hypot(1, TAN))
    assert worst(axis, thrust) == pytest.approx(3 * G)
    assert axis.result.case.load_inertia_kgm2 == pytest.approx(TABLE_KGM2 / 64 + PINION_KGM2)


@pytest.mark.parametrize(("inside", "sense"), [(False, -1), (True, 1)])
def test_an_external_gear_turns_the_other_way(inside, sense):
    worst_loads = ring(table={"moves": INDEX}, inside=inside).axis().loads.worst
    assert worst_loads.cycle.output_rpm[5] * sense > 0


def test_helical_teeth_add_thrust():
    axis = ring(table={"moves": INDEX}, helix_angle="15 deg", pressure_angle="25 deg").axis()
    tooth_n, helix = TABLE_KGM2 * ACCELERATION / 0.4, math.radians(15)
    assert worst(axis, thrust) == pytest.approx(3 * G + tooth_n * math.tan(helix))
    assert worst(axis, radial) == pytest.approx(tooth_n * math.hypot(1, math.tan(math.radians(25)) / math.cos(helix)))


def test_a_bevel_pinion_is_pressed_away_from_its_cones_tip():
    rig = Rig(-Y).part("pinion", 0).part("wheel", 0).couple("work", "wheel", 600 * X)
    rig.gearbox("drive", "ground", "pinion", range="as drawn").joint("axle", "ground", "wheel", (200, 0, 190), X)
    axis = rig.stage("mesh", "gear", "drive", "axle", 50, 150, at=50 * X + 40 * Z).axis()
    cone, (state,) = math.atan(1 / 3), axis.loads.worst.states
    assert abs(state.wrench[5]) == pytest.approx(200)
    assert radial(state.wrench) == pytest.approx(4000 * math.hypot(1, TAN * math.cos(cone)))
    assert state.wrench[2] == pytest.approx(-4000 * TAN * math.sin(cone))


def test_a_gearbox_that_rides_on_the_table_also_moves_its_own_mass():
    rig = ring(table={"moves": INDEX})
    rig.joints["drive"]["between"][0] = "table"
    rig.parts["pinion"] |= {"kg": 0, "inertia": 0 * rig.parts["pinion"]["inertia"]}
    axis = rig.axis()
    own_kgm2 = axis.drive.own_part.body.inertia_kgm2[2, 2] + GEARBOX_KG * 0.45**2
    assert axis.result["peak_torque"].demand == pytest.approx((TABLE_KGM2 + own_kgm2) * ACCELERATION / 8)
    assert worst(axis, radial) == pytest.approx((TABLE_KGM2 + own_kgm2) * ACCELERATION / 0.4 * math.hypot(1, TAN))


def test_two_stages_in_a_row_multiply_their_ratios_and_their_losses():
    rig = ring(table={"moves": INDEX, "friction_torque": "100 Nm"}, efficiency=0.9)
    rig.joint("drive", "ground", "pinion", (450, 0, 0)).part("first", 0)
    rig.gearbox("motor", "ground", "first", (450, 120, 0))
    axis = rig.stage("before", "gear", "drive", "motor", 80, 40, at=450 * X + 80 * Y + 60 * Z, efficiency=0.8).axis(
        "motor"
    )
    torque_nm = ((TABLE_KGM2 * ACCELERATION + 100) / 8 / 0.9 + PINION_KGM2 * 8 * ACCELERATION) / 2 / 0.8
    assert axis.result["peak_torque"].demand == pytest.approx(torque_nm)
    assert worst(axis, tilting) == pytest.approx(0.06 * torque_nm / 0.04 * math.hypot(1, TAN))


def test_a_ring_that_a_second_gearbox_carries_puts_its_tooth_force_on_that_one():
    rig = ring({"range": "as drawn"}).couple("work", "table", 800 * Z)
    rig.part("base", 0).gearbox("lower", "ground", "base", (0, 0, -100), range="as drawn")
    for name in ("drive", "ring"):
        rig.joints[name]["between"][0] = "base"
    lower = rig.axis("lower")
    assert worst(rig.axis(), radial) == pytest.approx(2000 * math.hypot(1, TAN))
    assert worst(lower, radial) == pytest.approx(0, abs=1e-6), "the tooth force stays within what it carries"
    assert lower.result["peak_torque"].demand == pytest.approx(800)
    assert worst(lower, thrust) == pytest.approx((3003 + GEARBOX_KG) * G)


def test_process_and_holding_torques_at_the_load_come_through_the_teeth():
    cutting = [move(90, 18, 20, process_torque="1600 Nm"), move(-90, 18, 20)]
    held = [move(90, 18, 20, holding_torque="4000 Nm"), move(-90, 18, 20)]
    accelerating_nm = TABLE_KGM2 * ACCELERATION / 8 + PINION_KGM2 * 8 * ACCELERATION
    assert peak(ring(table={"moves": cutting})) == pytest.approx(200 + accelerating_nm)
    axis = ring(table={"moves": held}).axis()
    assert axis.result["peak_torque"].demand == pytest.approx(500)
    assert worst(axis, radial) == pytest.approx(10000 * math.hypot(1, TAN))


def test_a_typed_cycle_loads_the_teeth():
    axis = ring({"cycle": CYCLE}).axis()
    assert axis.result["peak_torque"].demand == pytest.approx(100)
    assert worst(axis, radial) == pytest.approx(2000 * math.hypot(1, TAN))


def test_a_range_at_the_load_is_swept():
    """500 N act 0.2 m from the axis, along their lever as drawn."""
    rig = ring(table={"range": deg(-10, 30)}).force("push", "table", (200, 0, 0), 500 * X)
    assert peak(rig) == pytest.approx(100 * math.sin(math.radians(30)) / 8)
    assert "drive from -240 to 80 deg" in said(rig.result())


def test_without_a_range_the_ring_goes_right_round():
    assert peak(ring().force("push", "table", (200, 0, 0), 500 * X)) == pytest.approx(100 / 8)


@pytest.mark.parametrize("tight_n", [0, 100, 2000])
def test_a_belt_pulls_with_its_pretension_or_with_the_force_if_that_is_more(tight_n):
    axis = ring(table={"moves": INDEX}, kind="belt", apart=1250, pretension=f"{tight_n} N").axis()
    force_n, sine = TABLE_KGM2 * ACCELERATION / 0.4, 350 / 1250
    assert axis.result["peak_torque"].demand == pytest.approx(0.05 * force_n + PINION_KGM2 * 8 * ACCELERATION)
    assert worst(axis, radial) == pytest.approx(math.hypot(max(force_n, 2 * tight_n) * 0.96, force_n * sine))
    assert axis.loads.worst.cycle.output_rpm[5] > 0


@pytest.mark.parametrize("rides", [False, True])
def test_a_rack_lifts_the_car_and_the_gearbox_if_that_rides_on_it(rides):
    axis = lift("rack", 60, rides=rides).axis()
    force_n = (300 + rides * GEARBOX_KG) * (G + 0.6 / 12 / 6)
    assert axis.result["peak_torque"].demand == pytest.approx(0.06 * force_n)
    assert axis.result["max_speed"].demand == pytest.approx(119 * 0.05 / 0.06 * 30 / math.pi)
    assert worst(axis, tilting) == pytest.approx(0.04 * force_n * math.hypot(1, TAN))


def test_a_belt_lifts_a_slide_against_friction_and_a_process_force():
    track = {"moves": [slide(600, 18, 20, process_force="500 N"), slide(-600, 18, 20)], "friction_force": "200 N"}
    axis = lift("belt", 60, track=track, pretension="3000 N").axis()
    assert axis.result["peak_torque"].demand == pytest.approx(0.06 * (300 * (G + 0.6 / 72) + 700))
    assert worst(axis, radial) == pytest.approx(6000)


@pytest.mark.parametrize("lead", [20, -20])
def test_a_screws_loss_raises_its_torque_and_not_its_thrust(lead):
    axis = lift("screw", up=60, lead=f"{lead} mm", efficiency=0.4).axis()
    force_n = 300 * (G + 0.06 / 72)
    assert axis.result["peak_torque"].demand == pytest.approx(force_n * 0.02 / math.tau / 0.4)
    assert worst(axis, thrust) == pytest.approx(force_n)
    assert axis.loads.worst.cycle.output_rpm[5] * lead < 0, "a right-handed screw draws its nut in"


@pytest.mark.parametrize(("efficiency", "lowering"), [(1, 1), (0.9, 1), (0.4, 1), (0.2, 3)])
def test_an_efficiency_never_lowers_a_load_and_a_jamming_screw_is_driven_down(efficiency, lowering):
    cycle = lift("screw", up=60, lead="20 mm", efficiency=efficiency).axis().loads.worst.cycle
    fast = abs(cycle.output_rpm) > 0.999999 * abs(cycle.output_rpm).max()
    rising, falling = (abs(cycle.torques_nm[fast & (cycle.output_rpm * way > 0)]).mean() for way in (-1, 1))
    weight_nm = 300 * G * 0.02 / math.tau
    assert (rising, falling) == pytest.approx((weight_nm / efficiency, weight_nm * lowering), rel=1e-4)


def rotor_kgm2(axis):
    return 119**2 * (0.002 + axis.loads.worst.axis.operating_point.input_inertia_kgm2)


def test_a_brake_stop_goes_through_a_gear():
    axis = ring(BRAKE, {"moves": INDEX}).axis()
    load_kgm2 = TABLE_KGM2 / 64 + PINION_KGM2
    slowing = 1190 / (load_kgm2 + rotor_kgm2(axis))
    assert axis.result["emergency_torque"].demand == pytest.approx(load_kgm2 * slowing)
    found = max(radial(state.wrench) for state in axis.loads.worst.stop_bearing_states)
    assert found == pytest.approx(TABLE_KGM2 * slowing / 8 / 0.4 * math.hypot(1, TAN))


@pytest.mark.parametrize(
    ("rig", "radius_m"),
    [
        (lift("rack", 60, drive=BRAKE), 0.06),
        (lift("belt", 60, drive=BRAKE), 0.06),
        (lift("screw", lead="200 mm", drive=BRAKE, efficiency=0.5), 0.2 / math.tau),
    ],
)
def test_a_brake_stops_a_falling_car(rig, radius_m):
    axis, weight_nm, load_kgm2 = rig.axis(), 300 * G * radius_m, 300 * radius_m**2
    expected = weight_nm + (1190 - weight_nm) * load_kgm2 / (load_kgm2 + rotor_kgm2(axis))
    assert axis.result["emergency_torque"].demand == pytest.approx(expected)


def test_each_part_and_the_friction_have_their_share_of_the_torque():
    axis = ring(table={"moves": INDEX, "friction_torque": "80 Nm"}).axis()
    shares = {at.label: at.size for at in axis.loads.contributions(axis.result["peak_torque"])}
    expected = {"table": 1000 * ACCELERATION, "Friction of ring": 10, "pinion": PINION_KGM2 * 8 * ACCELERATION}
    assert shares == pytest.approx(expected)
    assert "'ring' has a friction of 80 Nm" in said(axis.result) and "friction 0 Nm" not in said(axis.result)


@pytest.mark.parametrize(("most_kg", "verdict"), [(10, "pass"), (3000, "inconclusive")])
def test_a_doubt_beyond_a_stage_is_tried_at_both_ends(most_kg, verdict):
    most = {"mass": f"{most_kg} kg", "centre": mm(0, 0, 0)}
    result = lift("rack", 60).part("crate", 0, fixed_to="car", doubt={"most": most}).result()
    assert result.verdict == verdict and "crate" in said(result)


def test_doubts_that_balance_each_other_through_stages_are_tried_apart():
    """A counterweight goes down as the car goes up. With both or with neither, the gearbox holds only the car."""
    rig = lift("rack", 60).part("cage", 0).joint("guide", "ground", "cage", (-200, 0, 300), Z, "slider")
    rig.stage("back", "rack", "drive", "guide", 60, at=-60 * X + 40 * Y).couplings["stage"]["at"] = 60 * X + 40 * Y
    rig.joints["drive"]["output_supported"] = True
    for name, place in (("crate", "car"), ("ballast", "cage")):
        rig.part(name, 0, fixed_to=place, doubt={"most": {"mass": "3000 kg", "centre": mm(0, 0, 0)}})
    assert rig.result().verdict == "inconclusive"
    rig.parts["ballast"] = rig.parts["crate"] | {"fixed_to": "cage", "kg": 3000}
    rig.parts["crate"]["kg"] = 3000
    del rig.parts["ballast"]["doubt"], rig.parts["crate"]["doubt"]
    assert rig.result().verdict == "pass"


@pytest.mark.parametrize(
    ("rig", "text"),
    [
        (ring({"moves": INDEX}, {"moves": INDEX}), "each has a motion of its own"),
        (ring(table={"moves": INDEX}).stage("again", "gear", "drive", "ring", 50, 400), "tied already"),
        (ring(table={"moves": INDEX}).stage("other", "gear", "drive", "ring", 150, 300), "lock the gearbox"),
        (lift("rack", 60, track={"moves": [slide(600, 18, 20)], "friction_force": "9 N"}), "do not lead back"),
        (ring(table={"moves": INDEX}).joint("ring", "ground", "table", (0, 0, 0), Y, moves=INDEX), "crossed axes"),
    ],
)
def test_what_is_not_computed_is_named(rig, text):
    result = rig.result()
    assert result.verdict == "inconclusive" and text in open_items(result)


def test_a_stop_on_the_ring_is_not_dropped_silently():
    """A machine file refuses it at once, but another reader may not."""
    machine = cyclo_cad.read_machine(ring(table={"moves": INDEX}).content())
    joints = (replace(at, stop=EmergencyStop(time_s=0.1)) if at.name == "ring" else at for at in machine.joints)
    assert "stop of the joint 'ring' is not used" in open_items(result_of(replace(machine, joints=tuple(joints))))
