"""FreeCAD's Gears, Belt, RackPinion and Screw joints, against closed forms."""

import math

import FreeCAD
import Part
import pytest
from cyclo_test_mechanisms import (
    PINION_KG,
    PINION_KGM2,
    RING_KGM2,
    TAN_20,
    Shop,
    X,
    Y,
    Z,
    acceleration,
    demand,
    disc,
    disc_kg,
    disc_kgm2,
    said,
    slewing_ring,
)
from cyclo_test_motion import LYING, STEEL
from cyclo_test_simulation import frames, simulate
from cyclo_test_support import G, add_joint, link_to, only_result, open_items, placement, results
from FreeCAD import Vector

from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad_freecad.editing.swap import swap
from cyclo_cad_freecad.examples.jointing import block, bolt, ground
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.joint_settings import add_stage
from cyclo_cad_freecad.reading.evaluation import evaluate
from cyclo_cad_freecad.reading.weights import materials

ALPHA = acceleration(math.radians(360))


def coupling(document):
    document.recompute()
    (found,) = evaluate(document).machine.couplings
    return found


def radial_n(result):
    return max(math.hypot(x, y) for x, y, _ in result.case.output_load.force_n)


@pytest.mark.parametrize(
    ("seat", "sizes", "kind"),
    [
        ("Fixed", (50, 400), "Gears"),
        ("Revolute", (1, 8), "Gears"),
        ("Frame", (100, 800), "Gears"),  # tooth counts, which would look like a ring around the pinion
        ("Fixed", (20, 160), "Belt"),  # FreeCAD's box "Reverse rotation" makes that of Gears
    ],
)
def test_a_pinion_turns_a_ring_however_it_is_seated_and_sized(document, seat, sizes, kind):
    slewing_ring(document, sizes, seat, kind).moves(360)
    result, tooth_nm = only_result(document), RING_KGM2 * ALPHA / 64
    assert result.verdict == "pass", said(result)
    assert result["peak_torque"].demand == pytest.approx(tooth_nm + PINION_KGM2 * ALPHA)
    assert result["output_axial"].demand == pytest.approx(PINION_KG * G, rel=1e-3)
    assert radial_n(result) == pytest.approx(tooth_nm / 0.05 * math.hypot(1, TAN_20))
    assert coupling(document).at_m == pytest.approx([0.05, 0, 0.055])
    assert ("taken as a ratio" in said(result)) == (sizes != (50, 400))
    assert ("taken to be driven and borne by it" in said(result)) == (seat == "Frame")
    assert ("In FreeCAD they turn the same way" in said(result)) == (kind == "Belt")
    assert "guess" not in said(result)


@pytest.mark.parametrize("sizes", [(50, 400), (1, 8)])
def test_a_ring_with_its_teeth_inside_is_told_by_its_solid(document, sizes):
    ring = disc(440, (40, 100), 350, bore=400)
    slewing_ring(document, sizes, kind="Belt", ring=ring, x=350, frame=placement(70, -20, 5, Z, 40)).moves(360)
    result, tooth_nm = only_result(document), disc_kgm2(440, 60, 400) * ALPHA / 64
    assert radial_n(result) == pytest.approx(tooth_nm / 0.05 * math.hypot(1, TAN_20))
    assert (result.verdict, coupling(document).kind) == ("pass", "gear")


def test_real_teeth_show_where_they_meet(document):
    made = slewing_ring(document, (20, 160), pinion=disc(25, (0, 60)))
    corners = [
        Vector(radius * math.cos(angle), radius * math.sin(angle), 60)
        for tooth in range(20)
        for radius, share in ((43.75, 0), (55, 0.3), (55, 0.5), (43.75, 0.8))
        for angle in [math.tau * (tooth + share) / 20]
    ]
    teeth = Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Vector(0, 0, 30))
    made.part("Teeth", teeth, on=made.pinion)
    found = coupling(document)
    assert (*found.radii_m, *found.at_m) == pytest.approx((0.05, 0.4, 0.05, 0, 0.075))


def test_a_ratio_that_the_wheels_contradict_is_open(document):
    slewing_ring(document, (1, 1)).moves(360)
    assert "its parts show no such pair of wheels" in open_items(only_result(document))


@pytest.mark.parametrize("sizes", [(50, 800), (100, 400), (400, 50)])  # a diameter for either radius, and swapped
@pytest.mark.parametrize("has_flange", [False, True])  # which meets the pinion's hub as the ratio of 16 would
def test_radii_that_are_not_those_of_the_drawn_mesh_are_open(document, sizes, has_flange):
    ring = disc(400, (40, 100), 450).fuse(disc(424, (10, 25), 450)) if has_flange else None
    slewing_ring(document, sizes, ring=ring).moves(360)
    assert "its parts show no such pair of wheels" in open_items(only_result(document))


def test_a_diameter_for_the_radius_of_a_pulley_is_open(document):
    made = slewing_ring(document, (50, 400), kind="Belt", ring=disc(200, (30, 70), 900), x=900)
    made.moves(360)
    assert "its parts show no such pair of wheels" in open_items(only_result(document))


def test_a_mark_that_is_not_in_the_middle_of_the_teeth_is_named(document):
    made = slewing_ring(document)  # the teeth meet from 40 to 70 mm
    made.moves(360)
    mark = made.part("Mark", block((-1, 1), (-1, 1), (54, 56)), on=made.pinion)
    stage = add_stage(made.mesh, (mark, ""))
    assert only_result(document).verdict == "pass" and "mark" not in said(only_result(document))
    stage.Teeth = (made.ring, ["Face3"])
    assert "is 15 mm from the middle of the 30 mm" in " ".join(only_result(document).warnings)
    assert coupling(document).at_m == pytest.approx([0.05, 0, 0.04])
    stage.Teeth = (made.gearbox, [made.face()[1]])
    assert "is 55 mm from the middle of the 30 mm" in open_items(only_result(document))
    assert coupling(document).at_m == pytest.approx([0.05, 0, 0.055])


def test_a_stage_without_a_radius_or_a_hinge_is_named(document):
    made = slewing_ring(document)
    made.moves(360)
    made.mesh.Suppressed = True
    made.slew.JointType = "Fixed"
    made.mesh.Suppressed = False
    assert "'Gears' needs two hinges or gearboxes" in open_items(only_result(document))
    made.mesh.Distance = 0
    assert "'Gears' has no radius" in open_items(only_result(document))


def test_an_excluded_ring_needs_a_load_in_its_place(document):
    made = slewing_ring(document)
    made.moves(360, Excludes=[made.ring])
    assert "no load stands in" in open_items(only_result(document))


def test_a_gearbox_on_a_turntable_walks_round_a_fixed_ring(document):
    made = Shop(document, is_mounted=False)
    table = made.part("Table", disc(300, (-300, -280), 450))
    made.joint("Revolute", made.base, table, (450, 0, -300))
    bolt(made.assembly, made.gearbox, "HousingFace", table)
    pinion = made.part("Pinion", disc(50, (0, 40)), on=made.face())
    ring = made.part("Ring", disc(400, (0, 40), 450), on=made.base)
    made.stage("Gears", ring, pinion, ((450, 0, 0), (0, 0, 0)), (400, 50))
    made.moves(360)
    document.recompute()
    own = evaluate(document).machine.drives[0].own_part.body
    # The table turns an eighth as fast as the output, and the pinion nine times as fast as the table.
    about_table = disc_kgm2(300, 20) + own.inertia_kgm2[2, 2] + (own.mass_kg + disc_kg(50, 40)) * 0.45**2
    assert demand(document) == pytest.approx((about_table + 81 * disc_kgm2(50, 40)) * ALPHA / 64, rel=1e-4)


@pytest.mark.parametrize("sizes", [(40, 320), (50, 400), (1, 8)])
def test_a_belt_has_the_size_of_its_pulleys(document, sizes):
    made = Shop(document)
    shape = disc(40, (20, 60)).fuse([disc(48, (17, 20)), disc(48, (60, 63)), disc(70, (0, 10)), disc(20, (10, 17))])
    pulley = made.part("Pulley", shape, on=made.face())
    wheel = made.part("Wheel", disc(320, (10, 70), 700))
    made.joint("Revolute", made.base, wheel, (700, 0, 0))
    made.stage("Belt", pulley, wheel, ((0, 0, 0), (700, 0, 0)), sizes)
    made.moves(360)
    found = coupling(document)
    assert (found.kind, *found.radii_m, found.at_m[2]) == ("belt", *map(pytest.approx, (0.04, 0.32, 0.04)))
    assert radial_n(only_result(document)) >= 0.999 * disc_kgm2(320, 60) * ALPHA / 64 / 0.04


def test_pulleys_that_stand_close_are_no_gears(document):
    made = Shop(document)
    pulley, wheel = made.part("Pulley", disc(50, (0, 30)), on=made.face()), made.part("Wheel", disc(50, (0, 30), 120))
    made.joint("Revolute", made.base, wheel, (120, 0, 0))
    made.stage("Belt", pulley, wheel, ((0, 0, 0), (120, 0, 0)), (1, 1))
    found = coupling(document)
    assert (found.kind, found.radii_m) == ("belt", pytest.approx((0.05, 0.05)))


def test_two_stages_follow_each_other(document):
    made = slewing_ring(document, (1, 2), ring=disc(100, (40, 70), 150).fuse(disc(40, (70, 120), 150)), x=150)
    wheel = made.part("Wheel", disc(200, (80, 120), 150, 240))
    made.joint("Revolute", made.base, wheel, (150, 240, 80))
    made.stage("Gears", wheel, made.ring, ((150, 240, 80), (150, 0, 80)), (100, 20))
    made.moves(360)
    inertia = PINION_KGM2 + (disc_kgm2(100, 30) + disc_kgm2(40, 50)) / 4 + disc_kgm2(200, 40) / 100
    assert demand(document) == pytest.approx(inertia * ALPHA)


def test_a_pinion_on_the_frame_far_from_the_gearbox_is_not_taken_as_driven(document):
    made = slewing_ring(document, seat="Frame", pinion=disc(50, (50, 90)))
    made.part("Flange", disc(60, (0, 10)), on=made.face())
    made.moves(360)
    assert "'Pinion' turns on the axis of 'Drive', but nothing ties it" in open_items(only_result(document))


def lift(document, side=1, radius=60, rides=False, pinion=None):
    """The gearbox lies, and its Y is up. The rack is a part of its own."""
    made = Shop(document, LYING, is_mounted=not rides)
    made.carriage = made.part("Carriage", block((200, 400), (-100, 100), (-300, -100)))
    made.slide = made.joint("Slider", made.base, made.carriage, (300, 0, -380), Y)
    if rides:
        bolt(made.assembly, made.gearbox, "HousingFace", made.carriage)
    pinion = made.part("Pinion", pinion or disc(60, (0, 50)), on=made.face())
    holder = made.base if rides else made.carriage
    made.rack = made.part("Rack", block(sorted((60 * side, 80 * side)), (-500, 500), (20, 50)), on=holder)
    made.stage("RackPinion", holder, pinion, ((300, 0, -380), (0, 0, 0)), [radius], (Y, Z))
    return made


CARRIAGE_KG, RACK_KG = STEEL * 0.2**3, STEEL * 0.02 * 0.03


@pytest.mark.parametrize("side", [1, -1])
def test_a_rack_lifts_a_carriage_on_the_side_where_it_is_drawn(document, side):
    lift(document, side).moves(360)
    result, force = only_result(document), (CARRIAGE_KG + RACK_KG) * (G + 0.06 * ALPHA)
    assert result.verdict == "pass", said(result)
    assert result["peak_torque"].demand == pytest.approx(force * 0.06 + disc_kgm2(60, 50) * ALPHA)
    assert radial_n(result) == pytest.approx(math.hypot(force + disc_kg(60, 50) * G, force * TAN_20))
    assert coupling(document).at_m == pytest.approx([0.06 * side, -0.035, 0])


def test_a_gearbox_that_rides_on_the_carriage_lifts_itself(document):
    lift(document, rides=True).moves(360)
    document.recompute()
    kg = CARRIAGE_KG + disc_kg(60, 50) + evaluate(document).machine.drives[0].own_part.body.mass_kg
    assert demand(document) == pytest.approx(kg * (G + 0.06 * ALPHA) * 0.06 + disc_kgm2(60, 50) * ALPHA)


@pytest.mark.parametrize("radius", [1, 10, 25, 120])  # FreeCAD's default, the bore, the hub and the diameter
def test_a_pitch_radius_that_is_not_the_pinions_is_open(document, radius):
    pinion = disc(60, (20, 50), bore=10).fuse(disc(25, (0, 20)))
    lift(document, radius=radius, pinion=pinion).moves(360)
    assert "its parts show no such pinion" in open_items(only_result(document))


def test_a_rack_that_is_not_drawn_is_said_to_be_a_guess(document):
    lift(document, side=4).moves(360)
    assert "shows no rack at its pinion, so where it acts is a guess" in " ".join(only_result(document).warnings)


@pytest.mark.parametrize("lead", [20, -20])
def test_a_screw_lifts_its_nut(document, lead):
    made = Shop(document)
    screw = made.part("Screw", disc(20, (0, 600)), on=made.face())
    nut = made.part("Nut", block((20, 220), (-100, 100), (200, 400)))
    made.joint("Slider", made.base, nut, (0, 0, 200))
    made.stage("Screw", nut, screw, ((0, 0, 200), (0, 0, 0)), [lead])
    made.moves(360)
    result, rate = only_result(document), 0.02 / math.tau
    assert result["peak_torque"].demand == pytest.approx(
        CARRIAGE_KG * (G + rate * ALPHA) * rate + disc_kgm2(20, 600) * ALPHA
    )
    assert result["output_axial"].demand == pytest.approx(CARRIAGE_KG * (G + rate * ALPHA) + disc_kg(20, 600) * G)
    assert coupling(document).lead_m == lead / 1000


def test_bevel_gears_act_in_the_middle_of_their_cones(document):
    made = Shop(document)
    pinion = made.part("Pinion", Part.makeCone(60, 40, 40), on=made.face())  # its apex is 120 mm out
    wheel = made.part("Wheel", Part.makeCone(120, 80, 20, Vector(60, 0, 120), Vector(-1, 0, 0)))
    made.joint("Revolute", made.base, wheel, (60, 0, 120), X)
    made.stage("Gears", pinion, wheel, ((0, 0, 0), (60, 0, 120)), (15, 30), (Z, X))
    found = coupling(document)
    assert (*found.radii_m, *found.at_m) == pytest.approx((0.05, 0.1, 0.05, 0, 0.02))


@pytest.mark.parametrize(("seat", "shaft"), [("Fixed", "Revolute"), ("Revolute", "Fixed")])
def test_a_belt_behind_the_gearbox_is_on_its_input(document, seat, shaft):
    made = Shop(document)
    made.part("Arm", block((-50, 500), (-50, 50), (0, 30)), on=made.face())
    z = envelope_of(made.gearbox).input_face_z
    pulley, small = made.part("Pulley", disc(60, (z - 30, z))), made.part("Small", disc(30, (z - 30, z), 300))
    made.joint(seat, made.face("InputFace"), pulley, (0, 0, z))
    made.joint(shaft, made.base, small, (300, 0, z))
    made.stage("Belt", small, pulley, ((300, 0, z), (0, 0, z)), (1, 2))
    made.moves(90)
    found, result = coupling(document), only_result(document)
    assert found.joints[1] == evaluate(document).machine.drives[0].input
    assert (*found.radii_m, found.at_m[2]) == pytest.approx((0.03, 0.06, (z - 15) / 1000))
    stage = result.case.input_stage
    assert (stage.ratio, result.case.input_element.distance_mm) == pytest.approx((2, 15))
    assert not result.case.open_items and "unknown" not in said(result)
    weighed = {part.label: part.body.mass_kg for part in evaluate(document).machine.parts if part.body}
    assert (weighed["Pulley"], weighed["Small"]) == pytest.approx((disc_kg(60, 30), disc_kg(30, 30)))


def test_a_belt_to_a_loose_pulley_behind_the_gearbox_is_not_ignored(document):
    made = Shop(document)
    made.part("Arm", block((-50, 500), (-50, 50), (0, 30)), on=made.face())
    pulley, small = made.part("Pulley", disc(60, (-200, -170))), made.part("Small", disc(30, (-200, -170), 300))
    made.joint("Revolute", made.base, small, (300, 0, -200))
    made.stage("Belt", small, pulley, ((300, 0, -200), (0, 0, -200)), (30, 60))
    made.moves(90)
    assert "'Belt' ties a part that has no hinge or slide" in open_items(only_result(document))


@pytest.mark.parametrize("is_rigid", [True, False])
def test_a_sub_assembly_that_is_linked_twice_has_two_stages(document, is_rigid):
    made = slewing_ring(document)
    made.moves(360)
    document.recompute()
    plant = add_assembly(document, "Plant")
    for number in (1, 2):
        link = plant.newObject("Assembly::AssemblyLink", f"Station{number}")
        link.LinkedObject, link.Placement = made.assembly, placement(y=2000 * number)
        link.Rigid = is_rigid
        document.recompute()
        ground(plant, link if is_rigid else next(at for at in link.Group if at.getLinkedObject() is made.base))
    made.assembly.Visibility = False
    found = results(document)
    assert [at.verdict for at in found.values()] == ["pass"] * 2, [said(at) for at in found.values()]
    for result in found.values():
        assert result["peak_torque"].demand == pytest.approx((RING_KGM2 / 64 + PINION_KGM2) * ALPHA)


def body(document, name, radius, height):
    made = document.addObject("PartDesign::Body", name)
    made.newObject("PartDesign::AdditiveCylinder", "Disc")
    made.Tip.Radius, made.Tip.Height = radius, height
    made.ShapeMaterial = materials()["Steel-Generic"]
    return made


def test_bodies_from_another_file_that_freecads_own_joints_put_in_place(document, tmp_path):
    parts = FreeCAD.newDocument("Parts")
    bodies = [body(parts, *at) for at in (("Pinion", 50, 40), ("Ring", 400, 30), ("Post", 20, 10))]
    parts.recompute()
    parts.saveAs(str(tmp_path / "parts.FCStd"))
    document.saveAs(str(tmp_path / "machine.FCStd"))
    made = Shop(document)
    pinion, ring, post = (link_to(document, at, at.Name, placement(x=450), made.assembly) for at in bodies)
    ground(made.assembly, post)
    document.recompute()
    below = ["Edge3", "Edge3"]
    add_joint(made.assembly, "Revolute", [made.gearbox, [made.face()[1]] * 2], [pinion, below])
    add_joint(made.assembly, "Revolute", [post, ["Edge1", "Edge1"]], [ring, below])
    mesh = add_joint(made.assembly, "Gears", [pinion, below], [ring, below])
    mesh.Distance, mesh.Distance2 = 25, 200
    made.moves(360)
    torque = (disc_kgm2(400, 30) / 64 + disc_kgm2(50, 40)) * ALPHA
    assert (only_result(document).verdict, demand(document)) == ("pass", pytest.approx(torque))
    boxes = [at.Shape.BoundBox for at in (pinion, ring)]
    middle = (max(box.ZMin for box in boxes) + min(box.ZMax for box in boxes)) / 2000
    assert coupling(document).at_m == pytest.approx([0.05, 0, middle]), boxes
    (verified,) = evaluate(document).gearboxes
    (swapped,) = swap(verified, find_part("F4CF-DA25-119", None, None)[0]).gearboxes
    assert (swapped.result.verdict, swapped.result["peak_torque"].demand) == ("pass", pytest.approx(torque))


@pytest.mark.parametrize("size", [20, -20])
@pytest.mark.parametrize(("kind", "axis"), [("Screw", Z), ("RackPinion", Y)])
def test_a_slide_goes_the_way_that_freecads_solver_moves_it(document, kind, axis, size):
    made = Shop(document)
    wheel, nut = made.part("Wheel", disc(20, (0, 50))), made.part("Nut", block((100, 200), (-50, 50), (0, 50)))
    seat = made.joint("Revolute", made.face(), wheel)
    slide = made.joint("Slider", nut, made.base, axis=axis)
    made.stage(kind, nut, wheel, ((0, 0, 0), (0, 0, 0)), [size], (axis, Z))
    document.recompute()
    simulation = simulate(made.assembly, {seat: "time"}, 0.5)
    travel = frames(made.assembly, simulation, nut)[-1][1].Base.dot(Vector(*axis))
    simulation.Group = []
    assert abs(travel) == pytest.approx(0.5 * 20 / (math.tau if kind == "Screw" else 1))
    slide.EnableLengthMin = slide.EnableLengthMax = True
    slide.LengthMin, slide.LengthMax = sorted((0, -travel))  # of the base against the nut
    document.recompute()
    assert evaluate(document).machine.drives[0].plan.range_deg == pytest.approx((0, math.degrees(0.5)))
