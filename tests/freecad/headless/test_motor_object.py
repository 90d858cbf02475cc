"""The Motor object: its solid, its mass, its adapter, and the places that held its figures before."""

from dataclasses import replace
from pathlib import Path

import FreeCAD
import Part
import pytest
from cyclo_test_imported import Jointed, use
from cyclo_test_motion import GREY, LYING, Rig, two_axes
from cyclo_test_support import G, gearbox_with_cycle, link_to, only_result, open_items, placement, reopened, results
from FreeCAD import Vector
from pytest import approx

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.writer import case_text
from cyclo_cad.errors import InputError
from cyclo_cad.machine.writer import machine_text
from cyclo_cad_freecad.editing.motors import take_over
from cyclo_cad_freecad.examples.jointing import bolt, in_frame_of, place_part
from cyclo_cad_freecad.objects.gearbox import envelope_of, set_designation
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.reading.evaluation import evaluate

SERVO = Motor(19, 40, 95, 115, 5, 15, 6, 5000, 4e-4, None, "Made-up 100", 5.5, 100, 10, 190, 9)
SMALL = Motor(14, 30, 50, 70, name="Made-up 60", mass_kg=1.6)
SWING = [MoveRow("Out", 90, 1.5, 1), MoveRow("Back", -90, 1.5, 1)]
SCREWS_KG = 0.06  # 4 x M8 x 25


def face_z(gearbox):
    return next(face.z for face in envelope_of(gearbox).faces if face.name == "MotorFace")


def carried(document):
    """The upper gearbox points up, 400 mm beside the lower one's level axis."""
    made = two_axes(document, placement(400, 0, 300), (0, 0, 50))
    add_motion(made.gearbox, [MoveRow("Wait", dwell_s=5)])
    add_motion(made.upper, SWING)
    made.upper.Adapter = "M35G"
    document.recompute()
    return made


def moment_of(document):
    return results(document)["Drive"]["output_axial"].demand


def own_motor(made, kilograms):
    shape = Part.makeCylinder(50, 190, Vector(0, 0, face_z(made.upper) - 190))
    part = place_part(made.assembly, "Bought", in_frame_of(made.upper, shape), GREY, None)
    bolt(made.assembly, made.upper, "MotorFace", part)
    return part, kilograms and add_part_mass(part, kilograms)


def test_it_picks_the_adapter_and_sits_on_it_with_four_screws(document):
    made = Rig(document, LYING)
    add_motion(made.gearbox, SWING, StopBy="Brake")
    motor = add_motor(made.gearbox, SERVO)
    result = only_result(document)
    assert (made.gearbox.Adapter, motor.Assumed, result.case.motor) == ("M35G", [], SERVO)
    assert (result.verdict, result.motor.status, result["emergency_torque"].status) == ("pass",) * 3

    shape = motor.Shape.transformed(LYING.inverse().Matrix)
    box, z = shape.Solids[0].BoundBox, face_z(made.gearbox)
    assert (box.XLength, box.ZMin, box.ZMax, len(shape.Solids)) == approx((100, z - 190, z + 40, 5))
    assert motor.Shape.common(made.gearbox.Shape).Volume == approx(0, abs=1e-3)
    assert all(screw.common(shape.Solids[0]).Volume < 1e-3 for screw in shape.Solids[1:])
    machine = evaluate(document).machine
    (screws,) = machine.drives[0].screws
    assert (screws.side, screws.designation) == ("motor", "ISO 4762 M8 x 25")
    assert parse_case(case_text(result.case)).motor == SERVO
    assert "Made-up 100" in machine_text(machine, Path())


def test_its_mass_reaches_the_gearbox_that_carries_it_and_unknown_is_not_zero(document):
    made = carried(document)
    before, own_before = moment_of(document), results(document)["Upper"]["output_axial"].demand
    motor = add_motor(made.upper, SERVO)
    found = results(document)
    assert found["Drive"]["output_axial"].demand - before == approx((5.5 + SCREWS_KG) * G, abs=0.1)
    assert found["Upper"]["output_axial"].demand == approx(own_before)
    assert not any("the motor of" in text for text in found["Drive"].case.masses_left_out)

    motor.Mass, motor.BodyLength = 0, 0
    notes = " ".join(results(document)["Upper"].case.notes)
    assert "assumed: body length 250 mm" in notes and "is not given" in notes
    (doubt,) = evaluate(document).machine.doubts
    assert (doubt.label, doubt.least) == (motor.Label, None) and doubt.most.mass_kg > 15


def test_the_adapter_follows_the_size_and_the_motor_in_one_step_of_undo(document):
    gearbox = gearbox_with_cycle(document)
    motor = add_motor(gearbox, SMALL)
    assert gearbox.Adapter == "H10G"
    document.recompute()
    for change, adapter in (
        (lambda: setattr(gearbox, "Size", "F4CF-DA35"), "H35G"),  # none fits, and this one takes the shaft
        (lambda: set_designation(gearbox, "F4C-C25-119"), "None"),
        (lambda: setattr(motor, "BoltHole", 5.5), "H25G"),
    ):
        document.openTransaction("Change")
        change()
        document.recompute()
        document.commitTransaction()
        assert (gearbox.Adapter, motor.isValid()) == (adapter, True)
        assert bool(motor.Screws) == (adapter == "H25G")
        document.undo()
        document.recompute()
        assert (gearbox.Size, gearbox.Adapter, len(motor.Shape.Solids)) == ("F4CF-DA25", "H10G", 5)

    gearbox.Adapter = "M35G"  # the user's own choice stays, and fails
    gearbox.Ratio = "89"
    assert (gearbox.Adapter, only_result(document)["fit"].status) == ("M35G", "fail")
    gearbox.Adapter = "None"
    assert "no adapter for" in open_items(only_result(document))
    motor.PicksAdapter, motor.Spacing = False, 25
    assert "no adapter for" not in open_items(only_result(document))
    assert not any("spacing" in size for size in motor.Assumed)
    assert "is mounted and coupled is not checked" in " ".join(only_result(document).warnings)
    gearbox.Adapter = "H10G"
    assert "stands 25 mm off the adapter" in open_items(only_result(document))


def test_a_bare_motor_on_any_gearbox_has_a_solid_that_says_it_is_assumed(document):
    for designation in ("F4CF-UA25-88", "F4C-C25-119", "FC-A25G-89", "CHH-6135-29"):
        gearbox = gearbox_with_cycle(document, designation)
        motor = add_motor(gearbox)
        result = results(document)[gearbox.Label]
        assert motor.Shape.isValid() and motor.Shape.common(gearbox.Shape).Volume == approx(0, abs=1e-3)
        assert result.motor.status == "inconclusive" and "spacing behind the gearbox" in " ".join(result.case.notes)


def test_an_imported_gearbox_keeps_its_adapter(document):
    made = Jointed(document)
    gearbox = use(made.maker)
    motor = add_motor(gearbox, SERVO)
    result = only_result(document)
    assert (gearbox.Adapter, result.motor.name, open_items(result)) == ("None", "Made-up 100", "")
    assert motor.Placement.multVec(Vector(0, 0, 100)).isEqual(made.frame.multVec(Vector(0, 0, 100)), 1e-6)


def test_the_designers_own_solid_counts_once(document):
    made = carried(document)
    before = moment_of(document)
    part, typed = own_motor(made, 5)
    motor = add_motor(made.upper, SERVO)
    assert "'Bought' lies where" in " ".join(results(document)["Upper"].warnings)

    motor.Part = part
    assert "weighs 5.5 kg, but 'Bought mass' gives it 5 kg" in open_items(results(document)["Drive"])
    take_over(motor)
    motor.Mass = 7
    assert moment_of(document) - before == approx((7 + SCREWS_KG) * G, abs=0.1)
    assert (len(motor.Shape.Solids), open_items(results(document)["Drive"])) == (4, "")

    document.removeObject(typed.Name)
    assert "lacks its mass" in open_items(results(document)["Upper"])
    take_over(motor)
    assert moment_of(document) - before == approx((7 + SCREWS_KG) * G, abs=0.1)

    motor.PicksAdapter, motor.BoltHole = False, 2  # without screws, it has no shape at all
    assert moment_of(document) - before == approx(7 * G)
    assert open_items(results(document)["Drive"]) == "" and not evaluate(document).machine.doubts

    document.removeObject(motor.Name)
    assert (moment_of(document) - before, open_items(results(document)["Drive"])) == (approx(7 * G), "")


def test_an_adapter_that_fits_by_the_users_own_dimensions_stays(document):
    gearbox = gearbox_with_cycle(document, adapter="M35G")
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "adapters: {M35G: {motor_bolt_circle: 118 mm}}"]
    motor = add_motor(gearbox, replace(SERVO, bolt_circle_mm=118))
    assert only_result(document)["fit"].status != "fail" and (gearbox.Adapter, len(motor.Shape.Solids)) == ("M35G", 5)


def test_earlier_places_must_agree_and_are_cleared(document):
    made = Rig(document)
    made.gearbox.CaseSettings = ["# ours", "motor:", "  rated_torque: 4 Nm", "dowel_pins: true  # two"]
    motion = add_motion(made.gearbox, SWING, StopBy="Brake", BrakeTorque=8, MotorInertiaKgCm2=4)
    motor = add_motor(made.gearbox, SERVO)
    assert "its rated_torque is 4.0 Nm, but that of 'Made-up 100' is 5.0 Nm" in open_items(only_result(document))
    motor.RatedTorque = "4 N*m"
    assert "its BrakeTorque is not that of 'Made-up 100'" in open_items(only_result(document))
    take_over(motor)
    result = only_result(document)
    assert (result.verdict, result.case.motor) == ("pass", replace(SERVO, rated_torque_nm=4))
    assert (made.gearbox.CaseSettings, motion.MotorInertiaKgCm2) == (["# ours", "dowel_pins: true  # two"], 0)


def test_a_trace_in_per_cent_takes_the_motors_rated_torque(document, tmp_path):
    (tmp_path / "log.csv").write_text(
        "time [s],motor speed [rpm],motor torque [%]\n0,1000,50\n1,1000,50\n2,0,0\n3,0,0\n"
    )
    made = Rig(document)
    made.gearbox.CaseSettings = ["cycle: {trace: log.csv}"]
    add_motor(made.gearbox, SERVO)
    document.recompute()
    document.saveAs(str(tmp_path / "Rig.FCStd"))
    assert evaluate(document).axes[0].result.motor["motor_peak_torque"].demand == approx(2.5)


def test_links_copies_and_a_deleted_gearbox(document):
    unit = document.addObject("App::Part", "Unit")
    gearbox = gearbox_with_cycle(document, container=unit, label="Drive")
    motor = add_motor(gearbox, SERVO)
    link_to(document, unit, "Whole", placement(500))
    bare = link_to(document, gearbox, "Bare", placement(1000))
    found = results(document)
    assert {result.motor.name for result in found.values()} == {"Made-up 100"}
    assert [label for label, result in found.items() if "not beside it" in open_items(result)] == ["Bare"]

    own = add_motor(bare, replace(SERVO, name="Stronger", peak_torque_nm=20))
    found = results(document)
    assert (found["Bare"].motor.name, found["Drive"].motor.name) == ("Stronger", "Made-up 100")
    assert own.Placement.Base.x == 1000 and "not beside it" not in open_items(found["Bare"])

    with pytest.raises(InputError, match="has the motor"):
        add_motor(gearbox)
    twin = document.copyObject(motor)
    assert "two motors" in open_items(results(document)["Drive"])
    document.removeObject(twin.Name)
    document.removeObject(bare.Name)
    document.recompute()
    assert "has lost its gearbox" in " ".join(evaluate(document).problems)


def test_figures_that_no_motor_has_are_named(document):
    motor = add_motor(gearbox_with_cycle(document), SERVO)
    for name, wrong, said in (
        ("Mass", -1, "cannot be negative"),
        ("RatedTorque", 5, "a bare 5"),
        ("Spigot", 950, "950"),
    ):
        right = getattr(motor, name)
        setattr(motor, name, wrong)
        result = only_result(document)
        assert said in open_items(result) and result.motor.status == "inconclusive"
        setattr(motor, name, right)


def test_format_4_is_still_read_and_follows_a_change_of_size(tmp_path):
    document = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "format-4-motor.FCStd"))
    document = reopened(document, tmp_path / "Copy.FCStd")
    result = only_result(document)
    assert (result.verdict, result.motor.status, result.case.motor) == ("pass", "pass", SERVO)
    set_designation(document.Gearbox, "F4C-C25-119")
    set_designation(document.Gearbox, "F4CF-DA35-119")
    assert document.Gearbox.Adapter == "M35G"


def test_a_motor_on_a_link_into_another_file_follows_its_size(document, tmp_path):
    other = FreeCAD.newDocument("Unit")
    gearbox = gearbox_with_cycle(other)
    other.recompute()
    other.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Main.FCStd"))
    motor = add_motor(link_to(document, gearbox, "Drive", placement(200)), SERVO)
    for designation, adapter in (("F4C-C25-119", "None"), ("F4CF-DA35-119", "M35G")):
        set_designation(gearbox, designation)
        assert (only_result(document).motor.name, gearbox.Adapter) == ("Made-up 100", adapter)
    assert motor.Shape.BoundBox.ZMin == approx(face_z(gearbox) - 190)
    assert motor.Shape.BoundBox.Center.x == approx(200)


def test_deleting_a_motor_and_undoing_that_keeps_its_part_bound(document):
    made = carried(document)
    part, typed = own_motor(made, 5)
    take_over(motor := add_motor(made.upper, SERVO, part))
    document.recompute()
    document.openTransaction("Delete")
    document.removeObject(name := motor.Name)
    document.commitTransaction()
    document.undo()
    document.getObject(name).Mass = 8
    assert (open_items(results(document)["Drive"]), typed.Mass.Value) == ("", 8)


def test_assumed_sizes_give_way_to_a_flange_that_is_smaller_than_the_adapter(document):
    gearbox = gearbox_with_cycle(document, adapter="M35G")
    for side in (40, 56, 60):
        motor = add_motor(gearbox, Motor(flange_size_mm=side))
        document.recompute()
        assert motor.isValid() and motor.Shape.Solids[0].BoundBox.XLength == approx(side)
        document.removeObject(motor.Name)
