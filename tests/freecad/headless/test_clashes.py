"""Clashes of a gearbox, its motor and its screws: which are found, how sure each is, and what they cost."""

import math
import re
import shutil
from pathlib import Path
from unittest import mock

import FreeCAD
import Mesh
import numpy as np
import Part
import pytest
from cyclo_test_clashes import Positioner, Z, clashes_in, limit, measure, overlap, rod, turned
from cyclo_test_counting import counted
from cyclo_test_imported import Jointed, baked, use
from cyclo_test_mating import axis_in_files, close_all
from cyclo_test_support import link_to, placement, results
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.machine.clashes import judging
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import (
    add_joint,
    block,
    bolt,
    fasten,
    ground,
    in_frame_of,
    place_gearbox,
    seat_plate,
)
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion, set_parts
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.shape import element

# Where the motor's far edge, 310 mm from the tilt axis and 50 mm to the side, meets a wall 200 mm away.
TOUCHES_DEG = math.degrees(math.asin(200 / math.hypot(310, 50)) - math.atan2(50, 310))


def only(document):
    found = clashes_in(document)
    assert len(found) == 1, [finding.text for finding in found]
    return found[0]


def swing(gearbox, angle, start=0.0):
    set_cycle(gearbox, [])
    add_motion(gearbox, [MoveRow("Out", angle, 4, 4), MoveRow("Back", -angle, 4, 4)], StartAngleDeg=start)


def depth_of(finding):
    return float(re.search(r"([\d.]+) mm into", finding.text)[1])


def test_a_motor_that_swings_into_a_wall_keeps_the_gearbox_from_passing(document):
    rig = Positioner(document)
    rig.wall(200)
    motion = limit(rig.tilt, -60, TOUCHES_DEG)
    assert clashes_in(document) == []
    assert results(document)["Turn"]["fit"].status != "consult"

    motion.RangeToDeg = end = TOUCHES_DEG + 1
    finding, far = only(document), math.radians(end)
    assert (finding.status, finding.drive) == ("consult", "Assembly.Gearbox001.")
    assert re.match(r"'Wall' reaches [\d.]+ mm into the motor of 'Turn', with 'Tilt' at 31.4 deg", finding.text)
    assert finding.angles_deg == (("Assembly.Gearbox.", pytest.approx(end)),)
    beyond = 310 * math.sin(far) + 50 * math.cos(far) - 200
    assert depth_of(finding) == pytest.approx(beyond / (math.sin(far) + math.cos(far)), abs=0.1)
    assert finding.point_m[1] == pytest.approx(0.2)
    assert results(document)["Turn"]["fit"].status == "consult"


def test_a_clash_in_a_turn_that_nobody_stated_is_a_warning(document):
    Positioner(document).wall(200)
    finding = only(document)
    assert finding.status == "warning"
    assert "No range is stated for 'Tilt'" in finding.text


@pytest.mark.parametrize(("gap", "status"), [(-3, "warning"), (-45, "consult")])
def test_an_estimated_length_makes_a_clash_certain_only_beyond_its_uncertainty(document, gap, status):
    rig = Positioner(document, is_measured=False)
    limit(rig.tilt, 0, 90)
    y = 200 - rig.face_z + gap
    rig.standing("Bar", block((100, 400), (y, y + 2), (-5, 5)))
    finding = only(document)
    assert (finding.status, "estimated" in finding.text) == (status, status == "warning")


def test_an_estimate_in_the_carrying_gearbox_counts_too(document):
    rig = Positioner(document)
    limit(rig.tilt, 0, 90)
    rig.standing("Post", block((297, 400), (200, 220), (-20, 20)))
    assert only(document).status == "consult"
    rig.tilt.DimensionOverrides = [line for line in rig.tilt.DimensionOverrides if "flange_offset" not in line]
    with live.paused():
        document.recompute()
    document.Post.Placement.Base.x = rig.turn.Placement.Base.x - 250
    assert only(document).status == "warning"


@pytest.mark.parametrize("way", ["moves", "limits", "drawn angle"])
def test_each_way_to_state_a_range_counts(document, way):
    rig = Positioner(document)
    rig.wall(200)
    if way == "moves":
        swing(rig.tilt, 40)
    elif way == "limits":
        joint = next(at for at in rig.assembly.Joints if at.Label == "Cradle on Tilt")
        joint.JointType, joint.AngleMin, joint.AngleMax = "Revolute", -40, 40
        joint.EnableAngleMin = joint.EnableAngleMax = True
    else:
        limit(rig.tilt, 0, 40)
        rig.tilt.OutputAngle = 20
    finding = only(document)
    assert finding.status == "consult"
    assert TOUCHES_DEG < finding.angles_deg[0][1] <= 40 + 1e-6


@pytest.mark.parametrize(("start", "angle", "status"), [(0.0, -30, "consult"), (-30.0, 80, "warning")])
def test_axes_with_moves_take_only_the_poses_that_they_pass_together(document, start, angle, status):
    rig = Positioner(document)
    finger = rig.part("Finger", block((245, 255), (90, 400), (15, 25)))
    fasten(rig.assembly, rig.table, finger)
    tip = turned(Part.Vertex(250, 380, 20), (rig.tilt, 60), (rig.turn, -30)).Point
    other = place_gearbox(rig.assembly, "F4CF-DA25-119", "Other", Placement(tip + Z * 40, Rotation()))
    measure(other)
    ground(rig.assembly, other)
    swing(rig.tilt, 60)
    swing(rig.turn, angle, start)
    finding = only(document)
    assert (finding.status, "do not pass through" in finding.text) == (status, status == "warning")
    pose = dict(finding.angles_deg)
    there = turned(finger.Shape, (rig.tilt, pose["Assembly.Gearbox."]), (rig.turn, pose["Assembly.Gearbox001."]))
    assert overlap(there, other.Shape) > 0


def test_what_mates_fills_a_hole_or_is_no_part_does_not_clash(document):
    rig = Positioner(document)
    limit(rig.tilt, -90, 90)
    pins = [rod(8, -11, 0, 42.5 * math.cos(at), 42.5 * math.sin(at)) for at in np.radians(range(0, 360, 20))]
    rig.table.Shape = in_frame_of(rig.turn, rod(200, 0, 15).fuse([rod(65, -6, 0), *pins]).removeSplitter())
    fasten(rig.assembly, rig.cradle, rig.part("Dowel", in_frame_of(rig.turn, rod(6, -40, -10, 0, 78))))
    excluded, cutter = rig.wall(200), rig.part("Cutter", block((100, 400), (-210, -200), (-500, 500)))
    add_motion(rig.turn, Excludes=[excluded])
    cut = rig.assembly.newObject("Part::Cut", "Cut")
    cut.Base, cut.Tool, cutter.Visibility = rig.part("Blank", block((0, 500), (-600, -205), (450, 600))), cutter, False
    ground(rig.assembly, cut)
    assert clashes_in(document) == []


def test_a_plate_without_its_pilot_is_one_warning(document):
    rig = Positioner(document)
    document.Stand.Shape = in_frame_of(rig.tilt, block((-120, 120), (-120, 120), (-26, -6)))
    finding = only(document)
    assert (finding.status, "no pilot" in finding.text) == ("warning", True)


def test_a_copy_in_the_gearboxs_place_is_one_warning_but_a_hub_that_rubs_is_a_clash(document):
    rig = Positioner(document)
    hub = rig.part("Hub", in_frame_of(rig.turn, rod(130, -6, 15).cut(rod(102, -6, 0))))
    motion = add_motion(rig.turn, Carries=[hub])
    assert (only(document).status, depth_of(only(document))) == ("consult", 2)
    set_parts(motion, "Excludes", [(hub, "")])
    for solid in rig.tilt.Shape.Solids:
        rig.standing("Copy", solid.copy())
    assert (only(document).status, "Use as Gearbox" in only(document).text) == ("warning", True)


def test_a_rib_through_the_motor_is_certain_as_drawn(document):
    rig = Positioner(document)
    fasten(rig.assembly, rig.cradle, rig.part("Rib", block((20, 207), (-5, 5), (-200, -150))))
    finding = only(document)
    assert (finding.status, finding.angles_deg, depth_of(finding)) == ("consult", (), 7)
    assert "the motor of 'Turn', as drawn" in finding.text


def test_a_gearbox_within_a_solid_block_is_found(document):
    rig = Positioner(document, motor=False)
    add_motion(rig.tilt, Sweep="As drawn")
    rig.standing("Casing", block((120, 400), (-200, 200), (-300, 200)))
    assert "'Casing' is solid all around" in only(document).text


@pytest.mark.parametrize(("x", "found"), [(250, ["consult"]), (275, ["warning"])])
def test_a_connector_on_a_drawn_motor_counts_by_its_true_shape(document, x, found):
    rig = Positioner(document, motor=[block((-10, 10), (50, 90), (-190, -160))])
    limit(rig.tilt, 0, 10)
    rig.standing("Pin", turned(block((x - 2, x + 2), (85, 87), (-290, -280)), (rig.tilt, 10)))
    assert [finding.status for finding in clashes_in(document)] == found


@pytest.mark.parametrize(("length_mm", "status"), [(200, "consult"), (None, "warning")])
def test_our_motor_is_as_certain_as_its_sizes(document, length_mm, status):
    rig = Positioner(document, motor=False)
    sizes = {"shaft_diameter_mm": 22, "shaft_length_mm": 50, "spigot_diameter_mm": 110, "bolt_circle_mm": 145}
    add_motor(rig.turn, Motor(mass_kg=8, flange_size_mm=130, body_length_mm=length_mm, **sizes))
    limit(rig.tilt, 0, 90)
    assert clashes_in(document) == []
    rig.wall(200)
    finding = only(document)
    assert (finding.status, "into the motor of 'Turn'" in finding.text) == (status, True)
    assert ("assumed sizes of the motor" in finding.text) == (status == "warning")


def test_our_screws_pass_through_their_plates_and_their_heads_need_room(tmp_path):
    document = axis_in_files(tmp_path)
    gearbox, assembly = document.Gearbox, document.Assembly
    limit(gearbox, -10, 10)
    assert clashes_in(document) == []
    # The heads are M8's, on the table's 20 mm and on a circle of 85 mm.
    ground(assembly, lid := add_part(assembly, "Lid", in_frame_of(gearbox, rod(400, 28.1, 40))))
    assert clashes_in(document) == []
    lid.Shape = in_frame_of(gearbox, rod(400, 25, 40))
    finding = only(document)
    assert finding.text.startswith("'Lid' reaches 3 mm into the output screws of")
    close_all()


@pytest.mark.parametrize("form", ["compound", "fused"])
def test_imported_geometry_is_certain_and_its_own_mates_are_clear(document, form):
    rig = Jointed(document, form)
    gearbox = use(rig.maker, face=None)
    motion = next(iter(document.getObjectsByLabel(f"{gearbox.Label} motion")), None) or add_motion(gearbox)
    motion.Sweep, motion.RangeFromDeg, motion.RangeToDeg = "Range", -30, 30
    assert clashes_in(document) == []
    post = add_part(rig.assembly, "Post", baked(block((77, 200), (-10, 10), (-80, -70)), rig.frame))
    ground(rig.assembly, post)
    finding = only(document)
    assert (finding.status, depth_of(finding)) == ("consult", 3)


def test_two_gearboxes_that_meet_are_both_told(document):
    rig = Positioner(document)
    limit(rig.tilt, 0, 100)
    other = place_gearbox(rig.assembly, "F4CF-DA25-119", "Other", placement(250, 340, 40))
    ground(rig.assembly, other)
    texts = sorted(finding.text for finding in clashes_in(document) if finding.status == "consult")
    assert [re.sub(r" reaches.* mm", "", text).partition(",")[0] for text in texts] == [
        "'Motor' into the housing of 'Other'",
        "'Other' into the motor of 'Turn'",
    ]


def test_a_round_table_that_passes_close_to_the_screws_is_cleared_within_the_limit(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "data" / "format-4-positioner", tmp_path / "own")
    assert clashes_in(FreeCAD.openDocument(str(tmp_path / "own" / "Positioner.FCStd"))) == []
    close_all()


def test_a_turning_housing_goes_against_the_outputs_angle(document):
    assembly = add_assembly(document)
    gearbox = place_gearbox(assembly, "F4CF-DA25-119", "Hub", placement())
    measure(gearbox)
    gearbox.FixedMember = "Flange"
    ground(assembly, base := add_part(assembly, "Base", rod(90, 0, 20)))
    bolt(assembly, gearbox, "OutputFace", base)
    bolt(assembly, gearbox, "HousingFace", add_part(assembly, "Arm", seat_plate(gearbox, (-90, 400), (-90, 90))))
    ground(assembly, other := place_gearbox(assembly, "F4CF-DA25-119", "Other", placement(0, -350, 20)))
    measure(other)
    motion = limit(gearbox, -100, 0)
    assert clashes_in(document) == []
    motion.RangeToDeg = 100
    assert (only(document).status, 55 < only(document).angles_deg[0][1] <= 100) == ("consult", True)


@pytest.mark.parametrize("kind", ["mesh", "surface", "stretched link", "moved assembly"])
def test_any_kind_of_shape_is_a_neighbour_wherever_the_machine_stands(document, kind):
    rig = Positioner(document)
    limit(rig.tilt, 0, 33)
    wall = block((100, 400), (200, 202), (-500, 500))
    if kind == "mesh":
        ground(rig.assembly, mesh := rig.assembly.newObject("Mesh::Feature", "Wall"))
        mesh.Mesh = Mesh.Mesh(wall.tessellate(1))
    elif kind == "stretched link":
        source = document.addObject("Part::Feature", "Source")
        source.Shape, source.Visibility = block((100, 400), (100, 101), (-50, 50)), False
        ground(rig.assembly, link := link_to(document, source, "Wall", container=rig.assembly))
        link.ScaleVector = Vector(1, 2, 10)
    else:
        rig.wall(200).Shape = wall.Faces[2] if kind == "surface" else wall
    if kind == "moved assembly":
        rig.assembly.Placement = placement(700, -300, 90, (1, 2, 3), 50)
    finding = only(document)
    assert (finding.status, depth_of(finding)) == ("consult", 7.8)
    assert rig.assembly.Placement.inverse().multVec(Vector(*finding.point_m) * 1000).y == pytest.approx(200, abs=1e-3)


@pytest.mark.parametrize("is_stated", [False, True])
def test_a_drawn_motor_may_be_a_container_of_several_solids(document, is_stated):
    rig = Positioner(document, motor=False)
    bought = rig.assembly.newObject("App::Part", "Bought")
    shapes = {"Body": rod(100, -250, -110).fuse(rod(22, -110, -60)), "Encoder": rod(60, -300, -250)}
    body, _ = (add_part(bought, name, in_frame_of(rig.turn, shape)) for name, shape in shapes.items())
    document.recompute()
    add_joint(rig.assembly, "Fixed", (rig.turn, element(rig.turn, "MotorFace")), (bought, f"{body.Name}.Face2"))
    if is_stated:
        add_motor(rig.turn, Motor(), bought, picks_adapter=False)
    limit(rig.tilt, 0, 90)
    rig.standing("Bar", block((100, 400), (290, 292), (-5, 5)))
    assert (only(document).status, "into the motor of 'Turn'" in only(document).text) == ("consult", True)


def test_a_search_that_is_cut_short_says_so(document):
    rig = Positioner(document)
    rig.wall(200)
    limit(rig.tilt, 0, 90)
    with mock.patch.object(judging, "MOST_WORK", 1):
        assert any("'Wall'" in at.text and "not fully checked" in at.text for at in clashes_in(document))


def test_a_clash_that_the_search_cannot_put_down_to_an_estimate_does_not_pass(document):
    rig = Positioner(document, is_measured=False)
    limit(rig.tilt, 0, 90)
    rig.standing("Bar", block((100, 400), (197 - rig.face_z, 199 - rig.face_z), (-5, 5)))
    with mock.patch.object(judging, "is_clash_of_all", return_value=(None, 0)):
        assert (only(document).status, "limit on work" in only(document).text) == ("consult", True)


def test_only_a_standing_part_within_reach_starts_an_evaluation(document):
    rig = Positioner(document)
    wall = rig.wall(200)
    limit(rig.tilt, -20, 20)
    wall.Placement.Base.y = 300
    document.recompute()
    for y, evaluations, is_clash in ((400, 0, False), (-100, 1, True), (400, 1, False)):
        with counted() as work:
            wall.Placement.Base.y = y
            document.recompute()
        texts = [finding.text for finding in live.status_of(document).evaluation.machine.fits]
        assert (work.evaluations, any("'Wall'" in text for text in texts)) == (evaluations, is_clash)


@pytest.mark.parametrize("seed", range(3))
def test_seeded_obstacles_agree_with_freecads_booleans(document, seed):
    random = np.random.default_rng(seed)
    rig = Positioner(document)
    tilts = random.uniform(20, 120, 2) * [-1, 1]
    limit(rig.tilt, *tilts)
    limit(rig.turn, -180, 180)
    thing, outcomes = rig.standing("Thing", rod(1, 900, 901)), set()
    real = Part.makeCompound([*rig.turn.Shape.Solids, *rig.motor.Shape.Solids])
    # All that is 0.6 mm within the housing's flange, its rear and the motor.
    cores = [rod(157.8, -45.4, -26.6), rod(134.8, -79.4, -46), block((-49.4, 49.4), (-49.4, 49.4), (-309.4, -110.6))]
    core = in_frame_of(rig.turn, Part.makeCompound(cores))
    for number in range(8):
        sides = random.uniform(0.3, [3, 60, 200])
        shape = rod(sides[0], 0, sides[2]) if number % 2 else Part.makeBox(*sides)
        where = Vector(random.uniform(170, 330), *random.uniform(-300, 300, 2))
        thing.Shape = shape.transformed(Placement(where, Rotation(*random.normal(size=4))).Matrix, True)
        thing.Placement = Placement()
        found = [at for at in clashes_in(document) if at.part == "Assembly.Thing." and "'Turn'" in at.text]
        outcomes.add(bool(found))
        if found:
            angle = dict(found[0].angles_deg).get("Assembly.Gearbox.", 0)
            there, point = turned(real, (rig.tilt, angle)), Part.Vertex(*1000 * np.array(found[0].point_m))
            assert tilts[0] - 1e-6 <= angle <= tilts[1] + 1e-6
            assert overlap(there, thing.Shape) > 0
            assert max(point.distToShape(at)[0] for at in (thing.Shape, there)) < 0.15 or any(
                solid.isInside(point.Point, 0.1, True) for solid in there.Solids
            )
        else:
            assert not any(overlap(turned(core, (rig.tilt, at)), thing.Shape) for at in np.linspace(*tilts, 40))
    assert outcomes == {True, False}


def test_part_design_bodies_in_other_files_and_an_array_of_links(document, tmp_path):
    def body(name, outline, length):
        own = FreeCAD.newDocument(name)
        made = own.addObject("PartDesign::Body", name)
        sketch, pad = made.newObject("Sketcher::SketchObject", "Sketch"), made.newObject("PartDesign::Pad", "Pad")
        sketch.addGeometry([Part.Circle(Vector(x, 0, 0), Z, radius) for x, radius in outline])
        pad.Profile, pad.Length = sketch, length
        own.recompute()
        own.saveAs(str(tmp_path / f"{name}.FCStd"))
        return made

    document.saveAs(str(tmp_path / "Machine.FCStd"))
    rig = Positioner(document)
    limit(rig.tilt, -180, 180)
    guard = body("Guard", [(0, 340), (0, 320)], 100)
    ground(rig.assembly, link_to(document, guard, "Guard", placement(200, 0, 0, (0, 1, 0), 90), rig.assembly))
    posts = link_to(document, body("Post", [(0, 4)], 300), "Posts", container=rig.assembly)
    posts.ShowElement, posts.ElementCount = False, 2
    posts.PlacementList = [placement(100, y, 0, (0, 1, 0), 90) for y in (400, -400)]
    ground(rig.assembly, posts)
    assert clashes_in(document) == []

    posts.PlacementList = [placement(100, y, 0, (0, 1, 0), 90) for y in (400, -250)]
    assert only(document).text.startswith("'Posts [2]' reaches")
    posts.ElementCount = 1
    guard.Document.Sketch.Geometry = [Part.Circle(Vector(), Z, radius) for radius in (340, 312)]
    guard.Document.recompute()
    assert (only(document).status, only(document).text[:7]) == ("consult", "'Guard'")
