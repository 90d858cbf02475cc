"""Slides, linkages, springs and second supports with FreeCAD's own joints, against closed forms."""

import math

import numpy as np
import Part
import pytest
from cyclo_test_mechanisms import (
    PINION_KGM2,
    RING_KGM2,
    Shop,
    X,
    Y,
    acceleration,
    demand,
    disc,
    disc_kg,
    disc_kgm2,
    said,
    slewing_ring,
    there_and_back,
)
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, LYING
from cyclo_test_support import CYCLE, G, only_result, open_items, placement, results
from FreeCAD import Vector

from cyclo_cad.errors import InputError
from cyclo_cad_freecad.editing.covering import cover_the_rest
from cyclo_cad_freecad.editing.riders import propose
from cyclo_cad_freecad.examples.jointing import block, bolt, ground, place_gearbox
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.joint_settings import add_joint_motion, add_stage
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.spring import TENSION, add_spring
from cyclo_cad_freecad.reading.evaluation import evaluate

ALPHA = acceleration(math.radians(360))
HOLD = [MoveRow("Hold", dwell_s=20)]
RING_NM = (RING_KGM2 / 64 + PINION_KGM2) * ALPHA


def cube(x, y, z):
    return block((x - 50, x + 50), (y - 50, y + 50), (z - 50, z + 50))


def limited(name, low, high):
    return {f"Enable{name}Min": True, f"Enable{name}Max": True, f"{name}Min": low, f"{name}Max": high}


def gearbox_range(document):
    document.recompute()
    return evaluate(document).gearboxes[0].burden.drive.plan.range_deg


def telescope(document, kind="Slider", **properties):
    """A cube on a slide along a lying arm. It is drawn 500 mm from the axis, where FreeCAD's joint counts 200 mm."""
    made = Shop(document, LYING)
    hub, made.cube = made.part("Hub", disc(50, (0, 20)), on=made.face()), made.part("Cube", cube(500, 0, 50))
    made.slide = made.joint(kind, hub, made.cube, (300, 0, 50), X, ((500, 0, 50), X), **properties)
    made.hub = hub
    set_cycle(made.gearbox, CYCLE)
    return made


def test_the_limits_of_a_slide_are_its_range(document):
    made = telescope(document, **limited("Length", 0, 600))
    result = only_result(document)
    assert result.verdict == "pass" and "limits of the joint 'Cube on Hub': 0 to 600 mm" in said(result)
    assert result["peak_torque"].demand == pytest.approx(100 + CUBE_KG * G * 0.9)
    add_joint_motion(made.slide, Sweep="Range", RangeFrom=100, RangeTo=400)
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(100 + CUBE_KG * G * 0.7)
    assert "more than the range that is stated" in " ".join(result.warnings)


def test_two_round_rails_are_one_slide_with_the_limits_of_either(document):
    made = telescope(document, "Cylindrical")
    made.joint("Cylindrical", made.cube, made.hub, (500, 30, 50), X, ((400, 30, 50), X), **limited("Length", -400, 0))
    assert demand(document) == pytest.approx(100 + CUBE_KG * G * 0.8)


def test_the_limits_of_a_hinge_are_its_range(document):
    made = Shop(document, LYING)
    arm, flap = made.part("Arm", cube(0, 0, 50), on=made.face()), made.part("Flap", cube(300, 200, 50))
    made.joint("Revolute", arm, flap, (300, 0, 50), **limited("Angle", -60, 10))
    set_cycle(made.gearbox, CYCLE)
    lever = math.hypot(0.3 + 0.2 * math.sin(math.radians(60)), 0.2 * math.cos(math.radians(60)))
    assert demand(document) == pytest.approx(100 + CUBE_KG * G * lever)


def test_a_range_that_is_typed_on_the_gearboxs_own_joint_is_the_gearboxs(document):
    made = Shop(document, LYING)
    seat = made.joint("Revolute", made.face(), made.part("Arm", cube(0, 500, 50)), **limited("Angle", -90, 90))
    made.moves(10)
    add_joint_motion(seat, Sweep="Range", RangeFromDeg=-20, RangeToDeg=60)
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx(CUBE_KG * G * 0.5 * math.sin(math.radians(60)))
    assert "is not used" not in said(result)


def on_a_track(document):
    made = Shop(document, is_mounted=False)
    made.carriage = made.part("Carriage", block((-400, 400), (-400, 400), (-300, -280)))
    made.track = made.joint("Slider", made.base, made.carriage, (0, 0, -300), X)
    bolt(made.assembly, made.gearbox, "HousingFace", made.carriage)
    made.part("Arm", cube(0, 500, 50), on=made.face())
    add_motion(made.gearbox, [MoveRow("Turn", angle_deg=1, time_s=10, dwell_s=10)], Sweep="As drawn")
    return made


def test_the_moves_of_a_track_load_what_rides_on_it_and_not_what_lies_on_the_carriage(document):
    made = on_a_track(document)
    assert "rides on the joint 'Carriage on Base'" in open_items(only_result(document))
    add_joint_motion(made.track, there_and_back(6000))
    add_part_mass(made.part("Cabinet", cube(-340, -340, -230)), 2000)
    result = only_result(document)
    assert not result.case.open_items
    assert result["peak_torque"].demand == pytest.approx(CUBE_KG * acceleration(6) * 0.5, rel=2e-3)


def test_a_load_that_follows_a_carriage_by_an_expression_is_open(document):
    made = on_a_track(document)
    add_joint_motion(made.track, there_and_back(6000))
    force = add_force(made.gearbox, (document.Arm, "Face6"), 100)
    force.setExpression("Force", "100 N + Carriage.Placement.Base.x * 1 N / 1 mm")
    assert "changes with the pose" in open_items(only_result(document))


def test_moves_and_friction_may_be_given_at_the_ring(document):
    made = slewing_ring(document)
    add_joint_motion(made.slew, there_and_back(45), FrictionTorque=400)
    add_stage(made.mesh, EfficiencyPercent=80)
    assert demand(document) == pytest.approx((RING_KGM2 * ALPHA / 8 + 400) / 8 / 0.8 + PINION_KGM2 * ALPHA)


def test_a_picked_place_of_the_teeth_keeps_the_side_that_the_solids_show(document):
    made = slewing_ring(document)
    end = max(range(len(made.pinion.Shape.Faces)), key=lambda at: made.pinion.Shape.Faces[at].CenterOfMass.z)
    add_stage(made.mesh, teeth=(made.pinion, f"Face{end + 1}"))
    document.recompute()
    assert evaluate(document).machine.couplings[0].at_m == pytest.approx([0.05, 0, 0.07])


def test_the_limits_of_the_ring_and_of_the_pinion_both_hold(document):
    made = slewing_ring(document, seat="Revolute")
    for name, value in limited("Angle", -10, 30).items():
        setattr(made.slew, name, value)
    assert gearbox_range(document) == pytest.approx((-240, 80))
    for name, value in limited("Angle", -100, 170).items():
        setattr(made.seat, name, value)
    assert gearbox_range(document) == pytest.approx((-100, 80))
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=-20, RangeToDeg=20)
    assert gearbox_range(document) == pytest.approx((-20, 20))
    assert "more than the range that is stated" in " ".join(only_result(document).warnings)


def test_a_loose_part_rides_on_the_ring_that_it_lies_on(document):
    made = slewing_ring(document)
    made.moves(360)
    crate = made.part("Crate", cube(650, 0, 150))
    result = only_result(document)
    assert result.verdict == "pass"
    assert result["peak_torque"].demand == pytest.approx(RING_NM + (CUBE_KG * 0.04 + CUBE_KGM2) * ALPHA / 64)
    assert not [rider for rider in propose(made.gearbox) if rider.is_proposed]
    add_force(made.gearbox, (crate, "Face6"), 50_000)  # the ring's bearing takes it
    assert demand(document, "output_axial") < 100


def test_a_part_that_is_listed_on_the_pinion_but_lies_on_the_ring_is_in_doubt(document):
    made = slewing_ring(document)
    made.moves(360, Carries=[made.part("Crate", cube(650, 0, 150))])
    assert "'Crate' touches only 'Ring', and has no joint to it" in said(only_result(document))


def test_a_load_on_a_part_that_may_be_anywhere_in_a_mechanism_is_open(document):
    made = slewing_ring(document)
    made.moves(360)
    add_force(made.gearbox, (made.part("Tool", cube(650, 0, 900)), "Face6"), 100)
    assert "nothing says which part of the mechanism carries that" in open_items(only_result(document))


def test_annotations_cannot_cover_a_body_of_the_mechanism(document):
    made = slewing_ring(document)
    made.ring.ShapeMaterial = made.gearbox.ShapeMaterial  # which has no density
    made.moves(360)
    add_force(made.gearbox, (made.pinion, "Face1"), 100)
    document.recompute()
    evaluation = evaluate(document)
    with pytest.raises(InputError, match="would take 'Ring on Base' out of the mechanism"):
        cover_the_rest(evaluation, evaluation.gearboxes[0])


def parallelogram(document, kinds):
    """The rod only shifts, so it weighs on the crank's pin. The rocker is balanced."""
    made = Shop(document, LYING)
    made.crank = made.part("Crank", disc(250, (0, 10)), on=made.face())
    made.rocker = made.part("Rocker", disc(250, (0, 10), 600))
    made.pivot = made.joint("Revolute", made.base, made.rocker, (600, 0, 0))
    if kinds:
        rod = made.part("Rod", cube(300, 200, 60))
        made.joint(kinds[0], made.crank, rod, (0, 200, 60))
        made.joint(kinds[1], rod, made.rocker, (600, 200, 60))
    return made


@pytest.mark.parametrize("kinds", [("Revolute", "Revolute"), ("Cylindrical", "Ball"), ("Ball", "Ball")])
def test_a_four_bar_is_computed_within_the_limits_of_its_rocker(document, kinds):
    made = parallelogram(document, kinds)
    for name, value in limited("Angle", -30, 50).items():
        setattr(made.pivot, name, value)
    add_motion(made.gearbox, [MoveRow("Creep", angle_deg=at, time_s=60, dwell_s=60) for at in (12, -12)])
    result = only_result(document)
    assert result.verdict == "pass", said(result)
    assert result["peak_torque"].demand == pytest.approx(CUBE_KG * G * 0.2 * math.sin(math.radians(50)), rel=1e-4)


def test_a_distance_between_two_points_is_a_rod(document):
    made = parallelogram(document, ())
    pins = [
        made.part("Pin", Part.makeBox(1, 1, 1, Vector(x, 200, 10)), on=at)
        for x, at in ((0, made.crank), (600, made.rocker))
    ]
    made.joint(
        "Distance",
        (pins[0], "Vertex2"),
        (pins[1], "Vertex2"),
        (0, 200, 10),
        other=((600, 200, 10), (0, 0, 1)),
        Distance=600,
    )
    made.moves(40)
    assert demand(document) == pytest.approx(2 * disc_kgm2(250, 10) * acceleration(math.radians(40)), rel=1e-3)


def test_a_slider_crank_lifts_its_piston(document):
    made = Shop(document, LYING)
    crank = made.part("Crank", disc(150, (0, 10)), on=made.face())
    rod, piston = made.part("Rod", disc(1, (20, 21), 0, 300)), made.part("Piston", cube(0, 500, 80))
    add_part_mass(piston, 200)
    made.joint("Revolute", crank, rod, (0, 100, 20))
    made.joint("Revolute", rod, piston, (0, 500, 20))
    made.joint("Slider", made.base, piston, (0, 500, 20), Y)
    add_motion(made.gearbox, [MoveRow("Creep", angle_deg=360, time_s=200, dwell_s=200)])
    angles = np.linspace(0, math.pi, 2000)
    rates = 0.1 * np.sin(angles) * (1 + 0.25 * np.cos(angles) / np.sqrt(1 - (0.25 * np.sin(angles)) ** 2))
    assert demand(document) == pytest.approx(200 * G * rates.max(), rel=1e-3)


def test_a_spring_balances_an_arm_in_every_pose_and_needs_a_place_for_both_ends(document):
    made = Shop(document, LYING)
    made.part("Arm", cube(500, 0, 50), on=made.face())
    eye = made.part("Eye", Part.makeSphere(0.1, Vector(200, 0, 50)), on=document.Arm)
    post = made.part("Post", Part.makeSphere(0.1, Vector(0, 400, 50)))
    set_cycle(made.gearbox, CYCLE)
    document.recompute()
    rate = CUBE_KG * G * 0.5 / (0.2 * 0.4)  # N/m, for no free length
    add_spring((post, ""), (eye, ""), TENSION, rate * math.hypot(0.2, 0.4), rate / 1000)
    assert "ends on 'Post', which no joint holds" in open_items(only_result(document))
    made.part("Stay", block((-10, 10), (400, 420), (-380, 60)), on=made.base)  # now the post touches what stands
    assert demand(document) == pytest.approx(100, abs=1e-3)
    ground(made.assembly, post)
    assert demand(document) == pytest.approx(100, abs=1e-3)


def cradle(document):
    made = Shop(document, LYING)
    made.cradle = made.part("Cradle", disc(100, (0, 1000)), on=made.face())
    return made


def test_a_tailstock_takes_its_share_of_a_cradle(document):
    made = cradle(document)
    made.joint("Cylindrical", made.base, made.cradle, (0, 0, 1000))
    made.moves(90)
    result, weight = only_result(document), disc_kg(100, 1000) * G
    loads = result.case.output_load
    assert result.verdict == "pass"
    # The clamped end of a propped cantilever, with the weight in its middle.
    assert np.hypot(*loads.force_n.T[:2]).max() == pytest.approx(11 / 16 * weight)
    assert np.hypot(*loads.couple_nm.T[:2]).max() == pytest.approx(3 / 16 * weight)


@pytest.mark.parametrize(("kind", "limits"), [("Ball", {}), ("Revolute", limited("Length", -50, 50))])
def test_a_tailstock_on_a_slide_is_a_second_support_unless_it_is_pushed_or_takes_thrust(document, kind, limits):
    made = cradle(document)
    tailstock = made.part("Tailstock", disc(150, (1000, 1100)))
    made.joint("Slider", made.base, tailstock, (0, -150, 1000), **limits)
    bearing = made.joint(kind, tailstock, made.cradle, (0, 0, 1000))
    made.moves(90)
    result = only_result(document)
    assert result.verdict == "pass", said(result)
    assert np.hypot(*result.case.output_load.force_n.T[:2]).max() == pytest.approx(11 / 16 * disc_kg(100, 1000) * G)
    settings = add_joint_motion(bearing, TakesThrust=True)
    assert only_result(document).verdict != "pass"
    settings.TakesThrust = False
    add_spring((made.base, "Face1"), (tailstock, ""), TENSION, 500)
    assert only_result(document).verdict != "pass"


def test_two_gearboxes_share_a_cradle_as_stated(document):
    made = cradle(document)
    second = place_gearbox(made.assembly, "F4CF-DA35-119", "Second", LYING * placement(z=1000, axis=X, degrees=180))
    bolt(made.assembly, second, "HousingFace", made.base)
    bolt(made.assembly, second, "OutputFace", made.cradle)
    made.moves(90, SharePercent=70)
    add_motion(second, SharePercent=50)
    torque, found = disc_kgm2(100, 1000) * acceleration(math.pi / 2), results(document)
    assert [at.verdict for at in found.values()] == ["pass", "pass"]
    assert [at["peak_torque"].demand for at in found.values()] == pytest.approx([0.7 * torque, 0.5 * torque])


def test_two_pinions_share_a_ring_that_carries_a_third_gearbox(document):
    made = slewing_ring(document)
    second = place_gearbox(made.assembly, "F4CF-DA35-119", "Second", placement(x=900))
    bolt(made.assembly, second, "HousingFace", made.base)
    pinion = made.part("Other pinion", disc(50, (0, 70), 900))
    bolt(made.assembly, second, "OutputFace", pinion)
    made.stage("Gears", made.ring, pinion, ((450, 0, 40), (900, 0, 0)), (8, 1))
    upper = place_gearbox(made.assembly, "F4CF-DA25-119", "Upper", placement(x=450, z=300))
    bolt(made.assembly, upper, "HousingFace", made.ring)
    bolt(made.assembly, upper, "OutputFace", made.part("Hand", cube(450, 0, 350)))
    add_joint_motion(made.slew, there_and_back(45))
    for gearbox in (made.gearbox, second):
        add_motion(gearbox, SharePercent=50)
    add_motion(upper, [MoveRow("Creep", angle_deg=20, time_s=10, dwell_s=10)])
    found = results(document)
    assert not any(at.case.open_items for at in found.values()), list(map(said, found.values()))
    own = evaluate(document).machine.drives[2].own_part.body.inertia_kgm2[2, 2]
    whole = (RING_KGM2 + own + CUBE_KGM2) / 64 + PINION_KGM2 + disc_kgm2(50, 70)
    assert [found[at]["peak_torque"].demand for at in ("Drive", "Second")] == pytest.approx(
        [whole * ALPHA / 2] * 2, rel=1e-3
    )


def test_a_gear_may_sit_on_a_housing_that_turns(document):
    made = Shop(document, is_mounted=False)
    made.gearbox.FixedMember = "Flange"
    bolt(made.assembly, made.gearbox, "OutputFace", made.base)
    rim, wheel = made.part("Rim", disc(200, (-100, -60), bore=150)), made.part("Wheel", disc(400, (-100, -60), 600))
    bolt(made.assembly, made.gearbox, "HousingFace", rim)
    made.joint("Revolute", made.base, wheel, (600, 0, -100))
    made.stage("Gears", rim, wheel, ((0, 0, -100), (600, 0, -100)), (1, 2))
    made.moves(360)
    document.recompute()
    own = evaluate(document).machine.drives[0].own_part.body.inertia_kgm2[2, 2]
    assert demand(document) == pytest.approx((own + disc_kgm2(200, 40, 150) + disc_kgm2(400, 40) / 4) * ALPHA)


def test_a_rack_with_a_pretension_is_a_belt_that_pulls_a_slide(document):
    made = Shop(document)
    pulley, carriage = made.part("Pulley", disc(40, (0, 30)), on=made.face()), made.part("Carriage", cube(500, 90, 15))
    made.joint("Slider", made.base, carriage, (500, 90, 15), X)
    add_stage(
        made.stage("RackPinion", carriage, pulley, ((500, 90, 15), (0, 0, 0)), [40], (X, (0, 0, 1))), Pretension=600
    )
    made.moves(360)
    result = only_result(document)
    assert result["peak_torque"].demand == pytest.approx((CUBE_KG * 0.04**2 + disc_kgm2(40, 30)) * ALPHA)
    assert np.hypot(*result.case.output_load.force_n.T[:2]).max() == pytest.approx(1200)


@pytest.mark.parametrize("seats", [("Revolute", "Revolute"), ("Fixed", "Cylindrical"), ("Revolute", "Fixed")])
def test_a_cradle_that_is_seated_on_two_outputs_is_turned_by_both(document, seats):
    made = Shop(document, LYING)
    shaft = made.part("Cradle", disc(100, (0, 1000)))
    second = place_gearbox(made.assembly, "F4CF-DA35-119", "Second", LYING * placement(z=1000, axis=X, degrees=180))
    bolt(made.assembly, second, "HousingFace", made.base)
    for gearbox, kind in zip((made.gearbox, second), seats, strict=True):
        bolt(made.assembly, gearbox, "OutputFace", shaft, kind)
    made.moves(90, SharePercent=70)
    add_motion(second, SharePercent=50)
    torque, found = disc_kgm2(100, 1000) * acceleration(math.pi / 2), results(document)
    assert [at.verdict for at in found.values()] == ["pass", "pass"]
    assert [at["peak_torque"].demand for at in found.values()] == pytest.approx([0.7 * torque, 0.5 * torque])
    document.Motion.Excludes = [second]
    assert "shared with 'Second', which is excluded" in open_items(results(document)["Drive"])


@pytest.mark.parametrize("first", ["Fixed", "Revolute"])
def test_the_friction_of_the_second_seat_is_not_lost(document, first):
    made = Shop(document, LYING)
    shaft = made.part("Cradle", disc(100, (0, 1000)))
    second = place_gearbox(made.assembly, "F4CF-DA35-119", "Second", LYING * placement(z=1000, axis=X, degrees=180))
    bolt(made.assembly, second, "HousingFace", made.base)
    made.joint(first, made.face(), shaft)
    add_joint_motion(bolt(made.assembly, second, "OutputFace", shaft, "Revolute"), FrictionTorque=100)
    made.moves(90, SharePercent=100)
    add_motion(second, SharePercent=100)
    result = results(document)["Second"]
    assert result.verdict == "pass", said(result)
    assert result["peak_torque"].demand == pytest.approx(100 + disc_kgm2(100, 1000) * acceleration(math.pi / 2))


@pytest.mark.parametrize("first", ["Fixed", "Revolute"])
def test_the_limits_of_the_second_seat_count_about_its_own_axis(document, first):
    made = Shop(document, LYING)
    shaft = made.part("Arm", cube(500, 0, 500))
    second = place_gearbox(made.assembly, "F4CF-DA35-119", "Second", LYING * placement(z=1000, axis=X, degrees=180))
    bolt(made.assembly, second, "HousingFace", made.base)
    made.joint(first, made.face(), shaft)
    face = second, made.face()[1]
    made.joint("Revolute", face, shaft, (0, 0, 1000), (0, 0, -1), **limited("Angle", -10, 60))
    for gearbox in (made.gearbox, second):
        set_cycle(gearbox, CYCLE)
        add_motion(gearbox, SharePercent=50)
    assert gearbox_range(document) == pytest.approx((-60, 10))


def test_a_bearing_does_not_rely_on_an_excluded_part_unless_that_is_shown_to_be_there(document):
    made = cradle(document)
    post = made.part("Post", block((-50, 50), (-400, -150), (1000, 1100)), on=made.base)
    tailstock = made.part("Tailstock", disc(150, (1000, 1100)), on=post)
    made.joint("Cylindrical", tailstock, made.cradle, (0, 0, 1000))
    motion = made.moves(90)
    for part in (tailstock, post, made.cradle):
        motion.Excludes = [part, made.base]
        if part is made.cradle:
            made.part("Work", cube(0, 150, 500), on=made.cradle)
        assert f"relies on '{part.Label}', which is excluded" in open_items(only_result(document))
    add_mass(made.gearbox, (made.cradle, ""), 200)
    result = only_result(document)
    assert result.verdict == "pass", said(result)
    assert np.hypot(*result.case.output_load.force_n.T[:2]).max() == pytest.approx(
        11 / 16 * (200 + CUBE_KG) * G, rel=0.01
    )


def test_a_stage_does_not_rely_on_an_excluded_part(document):
    made = slewing_ring(document)
    made.part("Load", cube(450, 0, 150), on=made.ring)
    motion = made.moves(360, Excludes=[made.ring])
    assert "'Gears' relies on 'Ring'" in open_items(only_result(document))
    motion.Excludes = [made.base]
    assert (only_result(document).verdict, demand(document)) == (
        "pass",
        pytest.approx(RING_NM + CUBE_KGM2 / 64 * ALPHA),
    )


def sprung_arm(document):
    made = Shop(document, LYING)
    arm, made.post = (
        made.part("Arm", cube(500, 0, 50), on=made.face()),
        made.part("Post", cube(500, 400, 50), on=made.base),
    )
    made.motion = made.moves(10)
    document.recompute()
    made.spring = add_spring((made.post, ""), (arm, ""), TENSION, 50, 0.1, label="Strut")
    assert only_result(document).verdict == "pass"
    return made


def test_a_spring_that_is_excluded_or_on_an_excluded_part_is_open(document):
    made = sprung_arm(document)
    for part, text in ((made.post, "'Strut' relies on 'Post'"), (made.spring, "'Strut' is excluded, but still acts")):
        made.motion.Excludes = [part]
        assert text in open_items(only_result(document))


def test_a_length_of_a_spring_in_another_unit_is_open(document):
    made = sprung_arm(document)
    made.spring.AtLength = 0.4
    assert "its AtLength is 0.4 mm, but as drawn it is 400 mm long" in open_items(only_result(document))


def test_a_link_to_a_spring_or_to_a_joints_settings_is_open(document):
    made = sprung_arm(document)
    flap = made.joint("Revolute", made.base, made.part("Flap", cube(800, 0, -330)), (800, 0, -380))
    link = made.assembly.newObject("App::Link", "Twin")
    for source in (made.spring, add_joint_motion(flap, FrictionTorque=5), made.spring.getParentGroup()):
        link.LinkedObject = source
        assert "a link does not make that act twice" in open_items(only_result(document))
    link.LinkedObject, link.ShowElement, link.ElementCount = made.spring, False, 2
    assert "is a link to 'Strut'" in open_items(only_result(document))
