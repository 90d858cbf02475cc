"""The check `fit` on hand-drawn parts. The gearbox is a DA25 unless a test says otherwise."""

import math
from unittest import mock

import FreeCAD
import Part
from cyclo_test_imported import Jointed, baked, plate_shape, use
from cyclo_test_mating import axis_in_files
from cyclo_test_plates import add, drilled, motor, peg, ring, slab, stand, table
from cyclo_test_support import gearbox_with_cycle, link_to, placement, results
from FreeCAD import Vector

from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples import jointing
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.reading import assembling
from cyclo_cad_freecad.reading.contact import Boxes
from cyclo_cad_freecad.reading.evaluation import evaluate


class Rig:
    """A gearbox with loose parts, whose shapes a test exchanges."""

    def __init__(self, document, designation="F4CF-DA25-119", adapter=None, **shapes):
        self.document, self.gearbox = document, gearbox_with_cycle(document, designation, adapter=adapter)
        self.shapes = shapes or {"Stand": stand(), "Table": table()}

    def found(self, **shapes):
        """Finding what drilled plates touch is slow, and fit does not ask. Clashes have their own tests."""
        touching = mock.patch.object(Boxes, "are_within", return_value=True)
        with live.paused(), touching, mock.patch.object(assembling, "clashes", return_value=()):
            for obj in self.document.findObjects("Part::Feature"):
                if obj is not self.gearbox:
                    self.document.removeObject(obj.Name)
            for name, shape in (self.shapes | shapes).items():
                add(self.document, name, shape)
            self.document.recompute()
            (axis,) = evaluate(self.document).axes
        return axis

    def expect(self, status, words="", warning=None, **shapes):
        axis = self.found(**shapes)
        check, warnings = (
            axis.result["fit"],
            " ".join(at.text for at in axis.fits if at.status == "warning" and at.terms),
        )
        assert (check.status, words in check.note) == (status, True), (check.note, warnings)
        assert warning in warnings if warning else not warnings, warnings
        assert status != "fail" or axis.result.verdict == "fail"


def fit_of(document):
    (result,) = results(document).values()
    return result["fit"]


def test_a_pilot_that_contradicts_the_printed_one_fails(document):
    rig = Rig(document)
    rig.expect("pass", "'Stand' has a bore of 136 mm for the housing pilot of 136 mm (printed, EU 2021, Table DA-20)")
    rig.expect("pass", Stand=stand(136.02), Table=table(64.985))  # the middle of H7 and h7
    rig.expect(
        "fail", "'Stand' has a bore of 113 mm, too small for the housing pilot of 136 mm", Stand=stand(113, None)
    )
    rig.expect("fail", "135.8 mm, too small", Stand=stand(135.8))
    rig.expect("fail", "'Table' has a spigot of 66 mm, too large for the output pilot of 65 mm", Table=table(66))
    rig.expect("fail", "bore of 160 mm, as for F4CF-DA35", Stand=stand(160, None))
    rig.expect("fail", "spigot of 47 mm, as for F4CF-DA15", Table=table(47))
    rig.expect("fail", "no room for the screws on 148 ± 1.5 mm (derived)", Stand=stand(150, None))
    rig.expect("fail", "spigot of 100 mm, too large", Table=table(100, None))
    rig.gearbox.Detail = "Keep-out"
    rig.expect("fail", "too small for the housing pilot", Stand=stand(113, None))


def test_a_clearance_is_no_pilot_and_what_is_not_drawn_is_not_requested(document):
    rig = Rig(document)
    rig.expect("pass", warning="bore of 138 mm, which does not centre", Stand=stand(138))
    rig.expect("pass", warning="spigot of 60 mm, which does not centre", Table=table(60))
    rig.expect("not_requested", "No pilot or holes for the output", Table=table(0, None))
    rig.expect("not_requested", "No pilot or holes for the housing", Stand=stand(0, None))
    rig.expect("not_requested", warning="does not centre", Stand=stand(138, None))
    guard = drilled(peg(200, -70, -30), peg(186, -70, -30))  # as wide inside as the pilot of a DA45
    rig.expect("pass", Guard=guard)
    pot = drilled(slab(300, -80, -6), peg(136, -26, -6), peg(160, -80, -26))  # 160 mm is a DA35's pilot
    rig.expect("pass", "No holes for the housing found yet", Stand=pot)
    grid = [peg(9, 0, 15, x, y) for x in (-45, -15, 15, 45) for y in (-45, -15, 15, 45)]
    rig.expect("not_requested", warning="8 holes of 9 mm on a circle of 94.87 mm", Table=table(65, None, grid))
    fixtures = [*ring(4, 9, 280, 0, 15), *ring(8, 11, 200, 0, 15), peg(30, -3, 15), *ring(16, 11, 148, 0, 15)]
    rig.expect("pass", "spigot of 65 mm", Table=table(65, None, fixtures))
    rig.expect("pass", Stand=stand(136, None, ring(8, 9, 190, -26, -6)))  # those that hold the plate itself


def test_a_collar_may_go_around_the_turning_part_but_not_into_it(document):
    """The table is 320 mm across, and 15 mm thick."""

    def collared(inside):
        return stand().fuse(drilled(slab(400, -6, 30), peg(inside, -6, 30)))

    rig = Rig(document)
    for inside in (330, 320, 319.5):
        rig.expect("pass", Stand=collared(inside))
    rig.expect("consult", "'Stand' and 'Table' lie 15 mm inside each other", Stand=collared(310))


def test_a_hole_pattern_is_judged_by_circle_number_and_size(document):
    rig = Rig(document)
    for diameter in (4.917, 5, 6, 6.6):  # a thread's root, its drill, its nominal size, and a clearance hole
        rig.expect("pass", "16 x M6 on 148 ± 1.5 mm (derived)", Stand=stand(136, (16, diameter, 148)))
    rig.expect("pass", Stand=stand(136, (16, 5, 147), first=7))
    rig.expect("fail", "16 holes of 5 mm on a circle of 151 mm, which do not match", Stand=stand(136, (16, 5, 151)))
    rig.expect("fail", "8 holes of 5 mm on a circle of 148 mm, too few", Stand=stand(136, (8, 5, 148)))
    rig.expect("fail", "too small for the housing's 16 x M6", Stand=stand(136, (16, 4.2, 148)))
    rig.expect("fail", "too small for the output's 18 x M8", Table=table(65, (18, 6.8, 85)))
    rig.expect("fail", "as for F4CF-DA45", Table=table(0, (18, 11, 124)))
    rig.expect(
        "fail", "17 holes of 9 mm and 1 hole of 6 mm", Table=table(65, (18, 9, 85), skip=[0]).cut(peg(6, 0, 15, 42.5))
    )
    dowels = [*ring(2, 4, 148, -26, -6, first=11.25), *ring(2, 6, 148, -26, -6, first=101.25)]
    rig.expect("pass", Stand=stand(136, (16, 5, 148), dowels))
    rig.expect("pass", Stand=stand(136, (2, 6, 148)))  # only the dowels so far
    moved = stand(136, (16, 5, 148), peg(5, -26, -6, 72.6, 14.4), skip=[0])
    rig.expect("not_requested", "cannot be confirmed", "equal spacing that is assumed", Stand=moved)


def test_chamfers_counterbores_and_cylinders_split_by_step_change_nothing(document, tmp_path):
    def imported(shape):
        halves = [shape.common(Part.makeBox(400, 200, 99, Vector(-200, y, -40))) for y in (0, -200)]
        halves[0].fuse(halves[1]).exportStep(str(tmp_path / "part.step"))
        return Part.read(str(tmp_path / "part.step"))

    def plate(bore):
        return stand(bore, (16, 5, 148), Part.makeCone(bore / 2 + 2, bore / 2, 2, Vector(0, 0, -26)))

    rig, counterbored = Rig(document), table(65, (18, 9, 85), ring(18, 14, 85, 7, 15))
    rig.expect("pass", "18 holes of 9 mm", Stand=imported(plate(136)), Table=imported(counterbored))
    rig.expect("fail", "bore of 130 mm, too small", Stand=imported(plate(130)))
    halves = [stand(first=11.25).common(Part.makeBox(400, 200, 99, Vector(-200, y, -40))) for y in (0.5, -200.5)]
    rig.expect("pass", "8 holes of 5 mm", Stand=halves[0], Clamp=halves[1])
    # Past its pilot the bore may narrow, and before it there may be a relief.
    rig.expect("pass", Stand=stand(120, (16, 5, 148), peg(136, -26, -14), peg(138, -26, -24)))


def test_a_part_off_the_axis_fails(document):
    rig = Rig(document)
    rig.expect("fail", "bore of 136 mm that is 2 mm off the axis", Stand=stand().translated(Vector(0, 2, 0)))
    rig.expect("fail", "that is 3 mm off the axis of the output's", Table=table(0, x=3))
    rig.expect("fail", "leans by 0.2 deg", Table=table().rotated(Vector(0, 0, -1.5), Vector(1, 0, 0), 0.2))


def test_estimates_never_fail_a_part_and_never_confirm_one_that_differs(document):
    rig = Rig(document)
    rig.expect("pass", "rear pilot of 136 ± 7 mm (estimated)", Stand=stand(at=-68))
    rig.expect("not_requested", "cannot be confirmed", "too small for the rear pilot", Stand=stand(120, at=-68))
    rig.expect("fail", "too few", Stand=stand(136, (12, 5, 148), at=-68))
    for at in (-32, -20):  # where the maker's drawing has the flange
        rig.expect("pass", "16 holes", Stand=stand(at=at))
    cover = drilled(slab(200, -6, -2), peg(125, -6, -2))
    rig.expect("not_requested", warning="rests on an estimated length", Cover=cover)
    given = "dimensions: {rear_pilot_diameter: 135 mm, housing_bolt_circle: 147 mm}"
    rig.gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "source: drawing 7", given]
    rig.expect("fail", "too small for the rear pilot of 135 mm (user, drawing 7)", Stand=stand(134, None, at=-68))
    rig.expect("fail", "circle of 148 mm, which do not match")


def test_a_housing_in_a_recess_and_several_rings_of_screws(document):
    """F2C-T155: a pilot of 125 mm with 16 x M6 on 114 mm; 6 x M8 on 72, 3 x M8 on 66 and 6 x M6 on 45 mm."""

    def seat(recess):
        return drilled(slab(200, -8, 12), peg(recess, -8, -3), peg(104, -3, 12), ring(16, 5, 114, -3, 12))

    rings = [ring(6, 9, 72, 0, 15), ring(3, 9, 66, 0, 15, 30), ring(6, 6.6, 45, 0, 15)]
    hub = peg(100, 0, 15).fuse(peg(23.5, -4, 0))
    rig = Rig(document, "F2C-T155-81", Stand=seat(125), Hub=drilled(hub, *rings))
    rig.expect("pass", "spigot of 23.5 mm")
    rig.expect("fail", "no holes for the output's 3 x M8 on 66 mm (printed", Hub=drilled(hub, *rings[::2]))
    rig.expect("fail", "bore of 124 mm, too small", Stand=seat(124))
    rig.expect("fail", "as for F2C-T255", Stand=seat(155))


def test_an_adapter_on_the_rear_pilot_does_not_stand_for_the_part_that_holds_the_housing(document):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, "F2C-T155-81", assembly)
    shapes = {
        "HousingFace": drilled(slab(200, -3, 12), peg(104, -3, 12)),
        "RearFace": drilled(peg(140, -90, -65), peg(125, -70, -65), peg(50, -90, -70)),
        "OutputFace": peg(100, 0, 15).fuse(peg(23.5, -4, 0)),
    }
    document.recompute()
    jointing.ground(assembly, gearbox)
    for face, shape in shapes.items():
        jointing.bolt(assembly, gearbox, face, jointing.place_part(assembly, f"On {face}", shape, (1, 1, 1)))
    check = fit_of(document)
    assert (check.status, "for the rear pilot of 125 mm" in check.note) == ("not_requested", True)
    assert "No pilot or holes for the housing found on 'On HousingFace'" in check.note


def test_a_hub_on_a_shaft(document):
    gearbox = gearbox_with_cycle(document, "F3C-A35G-89")  # a shaft of 55 mm, Table A-35
    hub = add(document, "Hub", Part.Shape())
    add_motion(gearbox, Carries=[(hub, "")])
    for bore, status in ((55, "not_requested"), (45, "fail"), (70, "fail")):
        hub.Shape = drilled(peg(120, 5, 45), peg(bore, 5, 45), Part.makeBox(16, 32, 40, Vector(-8, 0, 5)))
        check = fit_of(document)
        assert (check.status, f"'Hub' has a bore of {bore} mm" in check.note) == (status, True), check.note


def test_a_part_for_another_size_that_rests_on_its_spigot_fails(document):
    gearbox = gearbox_with_cycle(document)
    disc = add(document, "Table", table(80, (16, 11, 100)).translated(Vector(0, 0, 5)).fuse(peg(80, 0, 5)))
    add_motion(gearbox, Carries=[disc])
    assert "16 holes of 11 mm on a circle of 100 mm, as for F4CF-DA35, which do not match" in fit_of(document).note


def test_the_flange_of_a_cyclo_6000_as_the_user_gives_it(document):
    sizes = {"outer_diameter": 260, "length": 300, "housing_setback": 5, "flange_offset": 10, "flange_thickness": 15}
    sizes |= {"housing_pilot_diameter": 200, "body_diameter": 190, "housing_bolt_circle": 230}
    sizes |= {"housing_bolt_hole": 11, "housing_bolt_thread": 10}
    given = [f"  {name}: {size} mm" for name, size in sizes.items()]
    given += ["  housing_bolt_angle: [30 deg, 90 deg, 150 deg, 210 deg, 270 deg, 330 deg]"]
    hub = drilled(peg(120, 20, 60), peg(50, 20, 60))
    rig = Rig(document, "CHV-6135-29", Stand=stand(200, (6, 8.5, 230), at=-10), Hub=hub)
    rig.gearbox.DimensionOverrides = ["format: 1", "frame: 6135", "source: drawing 7", "dimensions:", *given]
    rig.expect("pass", "6 x M10 on 230 mm (user, drawing 7)")
    rig.expect("fail", "do not have the angles that you gave", Stand=stand(200, (8, 8.5, 230), at=-10))
    rig.expect("not_requested", warning="does not centre on the output shaft", Hub=hub.cut(peg(60, 20, 60)))


def test_a_hand_drawn_motor_against_the_adapter(document):
    rig = Rig(document, adapter="H50G", Stand=stand(), Table=table(), Motor=motor())
    rig.expect("pass", "'Motor' has a shaft of 14 mm for the adapter's shaft bore of 14 mm")
    rig.expect("fail", "spigot of 95 mm, too small for the adapter's pilot of 110 mm", Motor=motor(spigot=95))
    rig.expect("fail", "spigot of 114.3 mm, too large", Motor=motor(spigot=114.3))
    rig.expect("fail", "shaft of 19 mm, too large", Motor=motor(shaft=19))
    rig.expect("fail", "shaft of 11 mm, too small", Motor=motor(shaft=11))
    rig.expect("fail", "shaft 80 mm long, but the adapter H50G takes", Motor=motor(length=80))
    body = motor().cut(peg(15, -230, -70))
    rig.expect("fail", "'Shaft' has a shaft 80 mm long", Motor=body, Shaft=peg(14, -200, -28))
    rig.expect("fail", "circle of 145 mm, which do not match the adapter's 4 x M8", Motor=motor(holes=(4, 9, 145)))
    rig.expect("fail", "too small for the adapter's 4 x M8", Motor=motor(holes=(4, 6.6, 130)))


def test_jointed_links_to_another_file_in_a_turned_assembly(document, tmp_path):
    library = FreeCAD.newDocument("Plates")
    blank, bore = add(library, "Blank", stand(0)), library.addObject("Part::Cylinder", "Bore")
    bore.Radius, bore.Height, bore.Placement = 68, 20, placement(z=-26)
    cut = library.addObject("Part::Cut", "Plate")
    cut.Base, cut.Tool = blank, bore
    library.recompute()
    library.saveAs(str(tmp_path / "Plates.FCStd"))
    document.saveAs(str(tmp_path / "Machine.FCStd"))
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    plate, disc = link_to(document, cut, "Stand", container=assembly), add(document, "Table", table(0, None), assembly)
    document.recompute()
    jointing.ground(assembly, plate)
    jointing.bolt(assembly, gearbox, "HousingFace", plate)
    jointing.bolt(assembly, gearbox, "OutputFace", disc)
    assembly.Placement = placement(100, -50, 7, (1, 2, 3), 71)
    check = fit_of(document)
    assert (check.status, "No pilot or holes for the output found on 'Table'" in check.note) == ("not_requested", True)
    assert "'Stand' has a bore of 136 mm" in check.note
    gearbox.Size = "F4CF-DA35"
    assert "136 mm, too small for the housing pilot of 160 mm" in fit_of(document).note


def test_an_imported_gearbox_is_judged_by_what_was_measured_on_it(document):
    rig = Jointed(document)
    use(rig.maker)
    assert "'Plate' has a bore of 160 mm for the housing pilot" in fit_of(document).note
    document.removeObject(rig.mount.Name)
    for circle, status in ((175, "not_requested"), (176, "fail")):  # within the uncertainty of our own figure
        rig.plate.Shape = baked(drilled(plate_shape(), ring(16, 6.8, circle, -31, -16)), rig.frame)
        check = fit_of(document)
        assert (check.status, f"16 holes of 6.8 mm on a circle of {circle} mm" in check.note) == (status, True)


def test_our_mating_features_fit_and_fail_once_they_are_edited_by_hand(tmp_path):
    document = axis_in_files(tmp_path)
    check = fit_of(document)
    assert (check.status, {136, 148, 65, 85} <= {term.value for term in check.terms}) == ("pass", True), check.note
    body = document.Stand.LinkedObject
    sleeve = body.newObject("PartDesign::AdditiveCylinder", "Sleeve")
    sleeve.Radius, sleeve.Height = 69, 20
    bore = body.newObject("PartDesign::SubtractiveCylinder", "Bore")
    bore.Radius, bore.Height = 65, 20
    body.Document.recompute()
    assert "'Stand' has a bore of 130 mm, too small" in fit_of(document).note


def test_what_may_be_no_part_of_the_machine_does_not_fail_it(document):
    rig = Rig(document)
    rig.expect("pass", Copy=rig.found().instance.source.Shape.copy())
    rig.found(Old=stand(113, None))
    document.Old.Visibility = False
    (result,) = results(document).values()
    assert result["fit"].status == "pass"
    assert any("'Old' has a bore of 113 mm" in text and "is hidden" in text for text in result.warnings)


def test_the_live_verdict_follows_a_standing_part_that_is_edited_or_moved_to_the_gearbox(document):
    assembly = add_assembly(document)
    gearbox, plate = gearbox_with_cycle(document, container=assembly), add(document, "Stand", stand(), assembly)
    disc = jointing.place_part(assembly, "Table", table(), (1, 1, 1))
    document.recompute()
    jointing.ground(assembly, gearbox)
    jointing.ground(assembly, plate)
    jointing.bolt(assembly, gearbox, "OutputFace", disc)

    def after(shape=None, x=0):
        plate.setPropertyStatus("Placement", "-ReadOnly")
        if shape:
            plate.Shape = shape
        plate.Placement = placement(x)
        document.recompute()
        return gearbox.Verdict, live.status_of(document).latest

    assert after()[0] == "pass"
    assert after(stand(120))[0] == "fail"
    verdict, far_away = after(x=2000)
    assert (verdict, after(x=3000)[1]) == ("pass", far_away)  # nothing was evaluated
    assert after(x=0)[0] == "fail"


def test_holes_that_no_screw_can_use_do_not_pass(document):
    rig = Rig(document)
    rig.expect("fail", "18 are blind or covered", Table=table(65, None, ring(18, 9, 85, 0, 10)))
    rig.expect("fail", "18 do not reach the face", Table=table(65, None, ring(18, 9, 85, 2, 15)))
    rib = Part.makeBox(200, 50, 30, Vector(-100, -25, 15))
    rig.expect("fail", "10 are blind or covered", Table=table().fuse(rib))  # four of them in part
    rig.expect("consult", "too wide for a thread", Stand=stand(136, None, ring(16, 6.6, 148, -26, -16)))
    rig.expect("pass", Stand=stand(136, None, ring(16, 5, 148, -26, -16)))
    rig.expect("pass", Table=Part.makeCompound([table(), *ring(18, 8, 85, -10, 15)]))  # it has its screws with it
    for count in (20, 24):
        rig.expect("consult", "too many to line up", Table=table(65, (count, 9, 85)))


def test_a_drilled_stand_needs_an_opening_of_any_shape(document):
    rig = Rig(document)
    rig.expect("fail", "no opening for the housing pilot of 136 mm", Stand=stand(0))
    corners = [Vector(70 * math.cos(at * math.pi / 12), 70 * math.sin(at * math.pi / 12), -30) for at in range(24)]
    opening = Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Vector(0, 0, 40))
    rig.expect("pass", "No pilot for the housing", Stand=stand(0).cut(opening))
