"""Further bearings against the beam tables, and gearboxes that share an axis."""

import math

import pytest
from cyclo_test_mechanisms import BRAKE, GEARBOX_KG, Rig, X, Y, Z, radial, said, thrust, tilting, worst
from cyclo_test_rigs import G, move, open_items

from cyclo_cad.checks.load_measures import bearing_depth_mm, moment_nm

W = 100 * G
HELD = {"range": "as drawn"}
SWING = {"moves": [move(90, 3, 3), move(-90, 3, 3)]}


def shaft(at_mm, *bearings_mm, kg=100, gravity=-Y, bearing=None, **drive):
    rig = (
        Rig(gravity)
        .part("shaft", kg, (0, 0, at_mm), (kg / 5,) * 3)
        .gearbox("drive", "ground", "shaft", **drive or HELD)
    )
    for place in bearings_mm:
        rig.joint(f"bearing {place}", "ground", "shaft", (0, 0, place), **bearing or {})
    return rig


def felt(rig):
    """Return the radial force, the moment about the centre of the bearing, and how deep that lies."""
    axis = rig.axis()
    (state,) = axis.loads.worst.states
    depth = bearing_depth_mm(axis.loads.worst.axis.operating_point) / 1000
    return radial(state.wrench), float(moment_nm(state.wrench, 1000 * depth)), depth


@pytest.mark.parametrize("a", [0.1, 0.5, 0.9])
def test_a_load_within_the_span_is_that_of_a_propped_cantilever(a):
    force, moment, depth = felt(shaft(1000 * a, 1000))
    clamped_n, clamped_nm = W * (1 - a**2 * (3 - a) / 2), W * a * (1 - a) * (2 - a) / 2
    assert (force, moment) == pytest.approx((clamped_n, clamped_nm + depth * clamped_n))


def test_an_overhang_lifts_the_gearbox():
    """Clamped, it takes half of the overhang's moment."""
    force, moment, depth = felt(shaft(1400, 1000))
    assert (force, moment) == pytest.approx((1.5 * 0.4 * W, 0.2 * W + depth * 0.6 * W))


def test_a_bearing_behind_the_gearbox_raises_its_force_if_it_is_pinned_and_spares_nothing_if_it_is_clamped():
    force, moment, depth = felt(shaft(300, -600))
    assert (force, moment) == pytest.approx((1.5 * W, (0.3 + depth) * W))


def test_a_couple_at_the_far_bearing_comes_back_by_half():
    force, moment, depth = felt(shaft(0, 1000, kg=0).couple("bend", "shaft", 200 * X, at=1000 * Z))
    assert (force, moment) == pytest.approx((300, 100 + depth * 300))


def test_three_bearings_make_a_continuous_beam():
    """The load is in the middle of the first of two equal spans. Clamped, the moments are 9 / 56 and 3 / 56 W L."""
    force, moment, depth = felt(shaft(500, 1000, 2000))
    assert (force, moment) == pytest.approx((17 / 28 * W, (9 / 56 + depth * 17 / 28) * W))


def test_a_housing_that_turns_is_a_beam_too():
    """The housing's own weight lies so near the gearbox that it takes all but nothing of that."""
    rig = shaft(-500, -1000, kg=1e4)
    rig.joints["drive"]["between"].reverse()
    assert felt(rig)[0] == pytest.approx((11 / 16 * 1e4 + GEARBOX_KG) * G, rel=1e-4)


@pytest.mark.parametrize(("bearing", "expected"), [({}, W), ({"takes_thrust": True}, 0)])
def test_the_thrust_stays_with_the_gearbox_unless_a_bearing_is_said_to_take_it(bearing, expected):
    axis = shaft(500, 1000, gravity=-Z, bearing=bearing).axis()
    assert worst(axis, thrust) == pytest.approx(expected)
    assert "assumed to be aligned" in said(axis.result)


def test_a_bearings_friction_adds_to_the_torque():
    result = shaft(500, 1000, bearing={"friction_torque": "30 Nm"}, **SWING).result()
    assert result.verdict == "pass" and result["peak_torque"].demand == pytest.approx(30 + 20 * math.pi / 4)


def test_moves_on_a_bearing_are_not_dropped_silently():
    assert "The moves of the joint 'bearing 1000' are not used" in open_items(shaft(500, 1000, bearing=SWING).result())


def twins(first, second):
    rig = shaft(500, **SWING, **first)
    return rig.gearbox("twin", "ground", "shaft", (0, 0, 1000), -Z, **second)


@pytest.mark.parametrize(("shares", "expected"), [((0.5, None), (0.5, 0.5)), ((0.7, 0.6), (0.7, 0.6))])
def test_twins_take_their_shares_and_hold_each_other_as_bearings(shares, expected):
    rig = twins(*({"share": share} if share else {} for share in shares))
    for name, share in zip(("drive", "twin"), expected, strict=True):
        axis = rig.axis(name)
        assert axis.result.verdict == "pass"
        assert axis.result["peak_torque"].demand == pytest.approx(share * 20 * math.pi / 4)
        assert (worst(axis, radial), worst(axis, tilting)) == pytest.approx((11 / 16 * W, 3 / 16 * W))


def test_twins_with_like_brakes_stop_as_one():
    axis = twins({"share": 0.5, **BRAKE}, BRAKE).axis("twin")
    rotor_kgm2 = 119**2 * (0.002 + axis.loads.worst.axis.operating_point.input_inertia_kgm2)
    assert axis.result.verdict == "pass"
    assert axis.result["emergency_torque"].demand == pytest.approx(1190 * 20 / (20 + 2 * rotor_kgm2))


@pytest.mark.parametrize(
    ("first", "second", "text"),
    [
        ({}, {}, "how they share its torque is not known"),
        ({"share": 0.4}, {"share": 0.4}, "together at least 100 %"),
        ({"share": 0.5, **BRAKE}, {}, "not all have an emergency stop"),
        ({"share": 0.5, **BRAKE}, BRAKE | {"motor": BRAKE["motor"] | {"brake_torque": "3 Nm"}}, "their stops differ"),
        ({"share": 0.5, **BRAKE}, {"emergency_stop": {"time": "0.1 s"}}, "their stops differ"),
    ],
)
def test_twins_whose_shares_are_not_sure_stay_open(first, second, text):
    assert all(text in open_items(twins(first, second).result(name)) for name in ("drive", "twin"))


def test_two_pinions_of_different_sizes_share_the_rings_torque():
    rig = Rig().part("table", 900, (0, 0, 0), (500, 500, 800)).joint("ring", "ground", "table", (0, 0, 0), **SWING)
    for name, radius, side, more in (("drive", 100, 1, {"share": "60 %"}), ("twin", 200, -1, {})):
        rig.part(f"{name} pinion", 0).gearbox(name, "ground", f"{name} pinion", side * (400 + radius) * X, **more)
        rig.stage(f"{name} mesh", "gear", "ring", name, 400, radius, at=side * 400 * X + 30 * Z)
    tooth_n = 800 * math.pi / 4 / 0.4
    found = [rig.result(name)["peak_torque"].demand for name in ("drive", "twin")]
    assert found == pytest.approx([0.6 * tooth_n * 0.1, 0.4 * tooth_n * 0.2])
