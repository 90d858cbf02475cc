"""Loads, their units, and all that must keep a gearbox from passing."""

import FreeCAD
import Part
import pytest
from cyclo_test_support import (
    SPIN,
    G,
    block_at,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placed,
    placement,
    reopened,
    wrench,
)
from FreeCAD import Vector

from cyclo_cad.checks.result import worst_verdict
from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.fem_import import import_force
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.load import add_force, add_mass, add_torque
from cyclo_cad_freecad.objects.motion import RANGE, add_motion
from cyclo_cad_freecad.objects.settings import Settings, set_gravity
from cyclo_cad_freecad.reading.evaluation import evaluate


@pytest.fixture
def gearbox(document):
    return gearbox_with_cycle(document)


@pytest.fixture
def force(document, gearbox):
    load = add_force(gearbox, (block_at(document, 0, 0, 100), ""), 1000, (1, 0, 0))
    assert only_result(document).verdict == "pass"
    return load


def refusal(document):
    result = only_result(document)
    assert result.verdict == "inconclusive"
    return open_items(result)


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        ("Face2", [110, 200, 300, 100, 0, 0]),
        ("Face1", [90, 200, 300, -100, 0, 0]),
        ("Edge1", [90, 190, 300, 0, 0, 100]),
    ],
)
def test_a_face_or_edge_gives_point_and_direction(document, gearbox, element, expected):
    add_force(gearbox, (block_at(document, 100, 200, 300), element), 100, DirectionIn="Reference")
    assert placed(document) == pytest.approx(expected)


def test_half_a_bore_stands_for_a_point_on_its_axis(document, gearbox):
    part = document.addObject("Part::Feature", "Half")
    part.Shape = Part.makeCylinder(30, 40, Vector(100, 0, 0), Vector(0, 0, 1), 180)
    add_force(gearbox, (part, "Face1"), 100, DirectionIn="Reference", Reversed=True)
    assert placed(document) == pytest.approx([100, 0, 20, 0, 0, -100])


@pytest.mark.parametrize(("axes", "expected"), [("Part", [0, 100, 0]), ("Assembly", [100, 0, 0])])
def test_offset_and_direction_follow_the_part(document, gearbox, axes, expected):
    block = block_at(document, 0, 0, 0)
    block.Placement = placement(200, 0, 0, degrees=90)
    add_force(gearbox, (block, "Vertex2"), 100, (2, 0, 0), DirectionIn=axes, Offset=Vector(50, 0, 0))
    assert placed(document) == pytest.approx([200, 50, 0, *expected])


@pytest.mark.parametrize(
    "kind",
    ["PartDesign::Plane", "PartDesign::Line", "PartDesign::CoordinateSystem", "Part::DatumPlane", "Part::DatumLine",
     "Part::LocalCoordinateSystem"],
)  # fmt: skip
def test_a_datum_in_a_linked_body(document, gearbox, kind):
    body = document.addObject("PartDesign::Body", "Body")
    datum = body.newObject(kind, "Datum")
    datum.Placement = placement(10, 0, 0, (1, 0, 0), 90)
    body.Placement = placement(0, 0, 999)
    add_force(gearbox, (link_to(document, body, where=placement(100)), "Datum."), 100, DirectionIn="Reference")
    assert placed(document) == pytest.approx([110, 0, 0, 0, -100, 0])


def test_an_axis_of_a_container_and_a_feature_in_a_body(document, gearbox):
    holder = document.addObject("App::Part", "Holder")
    holder.Placement = placement(100, 0, 0, degrees=90)
    load = add_force(gearbox, (holder.Origin.OriginFeatures[0], ""), 100, DirectionIn="Reference")
    assert placed(document) == pytest.approx([100, 0, 0, 0, 100, 0])
    body = holder.newObject("PartDesign::Body", "Body")
    body.Placement = placement(0, 0, 50)
    load.Reference = (body.newObject("PartDesign::AdditiveBox", "Box"), ["Face2"])
    assert placed(document) == pytest.approx([95, 10, 55, 0, 100, 0])


def test_gravity_is_the_documents(document, gearbox):
    add_mass(gearbox, (block_at(document, 0, 0, 100), ""), 10)
    set_gravity(document, (0, 1.62, 0))
    assert wrench(only_result(document)) == pytest.approx([0, 16.2, 0, -1.62, 0])
    Settings.create(document, "Second")
    assert "two gravity settings" in refusal(document)
    document.removeObject("Second")
    document.removeObject("CycloSettings")
    result = only_result(document)
    assert wrench(result)[2] == pytest.approx(-10 * G)
    assert "standard gravity along -Z is the default" in " ".join(result.case.notes)


def test_a_load_on_the_input_is_measured_outward_from_its_face(document, gearbox, force):
    pulley = block_at(document, 0, 0, envelope_of(gearbox).input_face_z - 25)
    add_force(gearbox, (pulley, ""), 500, (3, 0, -4), ActsOn="Input")
    result = only_result(document)
    loads = result.case.input_load
    assert (loads.radial_n[0], loads.axial_n[0], loads.distance_mm[0]) == pytest.approx((300, 400, 25))
    assert wrench(result)[0] == 1000


@pytest.mark.parametrize("schema", ["Internal", "MKS", "ImperialDecimal"])
def test_values_survive_any_unit_schema(document, gearbox, force, tmp_path, schema):
    before = FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(FreeCAD.Units.listSchemas().index(schema))
    try:
        force.Force = "1 kN"
        add_torque(gearbox, (document.Block, ""), 1).Torque = "250 N*m"
        result = only_result(reopened(document, tmp_path / "units.FCStd"))
    finally:
        FreeCAD.Units.setSchema(before)
    assert wrench(result)[0] == pytest.approx(1000)
    assert (result["peak_torque"].demand, result["peak_torque"].unit) == (pytest.approx(350), "Nm")


def test_a_bare_number_is_caught(document, gearbox, force):
    force.Force = 20000
    assert "Force is 20 N, which is how FreeCAD reads a bare 20000" in refusal(document)
    force.Force = "2 kN"
    gearbox.Segment1Torque = 600
    assert "reads a bare 600" in refusal(document)


def test_a_small_force_that_is_meant_passes_until_it_is_overwritten(document, gearbox):
    load = add_force(gearbox, (block_at(document, 0, 0, 100), ""), 5)
    assert only_result(document).verdict == "pass"
    load.Force = 6000
    assert "bare 6000" in refusal(document)


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=2 kN", None), ("2000", "a bare number"), ("=3 kg", "wrong unit"), ("words", "Sheet.A1"), ("=1/0", "Sheet.A1")],
)
def test_a_spreadsheet_cell_needs_the_right_dimension(document, force, cell, message):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=1 kN")
    force.setExpression("Force", "Sheet.A1")
    document.recompute()
    sheet.set("A1", cell)
    if message:
        assert message in refusal(document)
    else:
        assert wrench(only_result(document))[0] == pytest.approx(2000)


@pytest.mark.parametrize(
    ("owner", "name", "expression"),
    [("Gearbox", "Segment1SpeedRpm", "25 Hz"), ("Gearbox", "Segment1Time", "2 mm"), ("Force", "Offset.x", "3 kg"),
     ("CycloSettings", "Gravity", "9.81")],
)  # fmt: skip
def test_every_kind_of_figure_has_its_dimension_checked(document, force, owner, name, expression):
    document.getObject(owner).setExpression(name, expression)
    assert f"{name} = " in refusal(document)


def test_the_cycle_takes_expressions(document, gearbox, force):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=300 Nm")
    document.recompute()
    set_cycle(gearbox, [Segment("Run", "1 min / 120", 10, "Sheet.A1 / 2"), Segment("Rest", 1, 0, 0)], "Output")
    sheet.set("A1", "=500 Nm")
    result = only_result(document)
    assert (result["peak_torque"].demand, result["max_speed"].demand) == pytest.approx((250, 1190))
    with pytest.raises(InputError, match="wrong unit"):
        set_cycle(gearbox, [Segment("Run", 1, 10, "5 N")])


def test_numbers_that_are_none_are_caught(document, gearbox, force):
    force.Force = float("nan")
    assert "is not a number" in refusal(document)
    force.Force, force.Direction = "1 kN", Vector()
    assert "Direction is zero" in refusal(document)
    force.Direction = Vector(1, 0, 0)
    add_mass(gearbox, (document.Block, ""), -5)
    assert "Mass is negative" in refusal(document)


def test_a_deleted_part_or_vanished_face_is_reported(document, gearbox, force):
    part = document.addObject("Part::Feature", "Part")
    part.Shape = Part.makeBox(5, 5, 5)
    add_force(gearbox, (part, "Face6"), 100, label="Second")
    part.Shape = Part.makeSphere(3)
    assert "'Second' cannot be placed" in refusal(document)
    document.removeObject("Part")
    assert "'Second' cannot be placed: its Reference is empty" in refusal(document)


def test_a_part_that_fails_to_recompute_is_reported(document, force):
    document.Block.Length = 0
    assert "'Block' failed to recompute" in refusal(document)


def test_a_load_of_no_gearbox_keeps_every_gearbox_from_passing(document, gearbox, force):
    other = gearbox_with_cycle(document)
    orphan = add_mass(other, (document.Block, ""), 5, "Orphan")
    document.removeObject(other.Name)
    assert "'Orphan' belongs to no gearbox" in refusal(document)
    orphan.Gearbox = document.Block
    assert "'Block' is none" in refusal(document)


def test_no_loads_no_cycle_or_no_gearbox_never_pass(document, gearbox, force):
    force.Force = "0 N"
    assert "No load acts" in refusal(document)
    force.Force = "1 kN"
    set_cycle(gearbox, [])
    assert "no cycle" in only_result(document)["loads"].note
    assert gearbox.Verdict == "inconclusive"
    assert evaluate(FreeCAD.newDocument("Empty")).verdict == "inconclusive"


def test_a_load_in_no_segment_of_the_cycle_is_reported(document, force):
    force.When = "Some segments"
    assert "Segments names none" in refusal(document)
    force.Segments = ["Lift"]
    assert "'Lift', which the cycle does not have" in refusal(document)


def test_a_pose_that_hides_the_weight_does_not_pass_until_the_range_is_stated(document, gearbox):
    set_gravity(document, (0, -10, 0))
    weight = add_mass(gearbox, (block_at(document, 0, 1000, 50), ""), 10)  # straight above the axis
    result = only_result(document)
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(200))
    weight.Mass = "60 kg"
    assert "over a whole turn the mean torque would fail: 700 against" in refusal(document)
    add_motion(gearbox, Sweep=RANGE, RangeFromDeg=-10, RangeToDeg=10)
    assert "its range spans only 20 deg" in refusal(document)
    set_cycle(gearbox, [Segment("Run", 0.25, 1500, 100), Segment("Rest", 3, 0, 0)])
    result = only_result(document)
    assert (result.verdict, result["peak_torque"].demand) == ("pass", pytest.approx(100 + 600 * 0.173648, rel=1e-4))


def test_case_settings_carry_any_key_of_a_case(document, gearbox, force):
    gearbox.CaseSettings = ["# in the foundry", "ambient_temperature: 90 °C"]
    assert only_result(document)["ambient_temperature"].status == "consult"
    gearbox.CaseSettings = ["", "ambient_temprature: 20 °C"]
    assert "CaseSettings, line 2: unknown key" in refusal(document)
    force.When, force.Segments = "Some segments", ["Run"]
    assert only_result(document)["peak_torque"].status == "not_checked"
    gearbox.CaseSettings, gearbox.ShockFactor = ["factors: {shock: 1.6}"], 1.2
    assert "gives this too" in refusal(document)
    gearbox.CaseSettings = ["ratio: 59"]
    assert "assume ratio 59" in refusal(document)
    gearbox.CaseSettings, gearbox.ShockFactor = [], 0.5
    assert "'Gearbox', ShockFactor: a factor is 1 or more" in refusal(document)


def test_the_largest_loads_of_a_check_come_first(document, gearbox, force):
    add_mass(gearbox, (block_at(document, 900, 0, 0, name="Far"), ""), 40, "Far mass")
    add_torque(gearbox, (document.Block, ""), 70, label="Twist")
    document.recompute()
    (verified,) = evaluate(document).gearboxes
    shares = {name: verified.loads.contributions(verified.result[name]) for name in ("output_moment", "peak_torque")}
    far_nm = 36 * (G + SPIN * 0.1085)
    assert shares["output_moment"] == [
        ("Far mass", pytest.approx(far_nm), "Nm"),
        ("Force", pytest.approx(208.5), "Nm"),
    ]
    assert shares["peak_torque"] == [("Twist", 70, "Nm")]


def fem_force(document, references, newtons):
    constraint = document.addObject("Fem::ConstraintForce", "Push")
    document.recompute()
    constraint.References, constraint.Force = references, newtons
    document.recompute()
    return constraint


def test_a_fem_force_is_shared_by_area_and_put_on_the_link_that_the_assembly_shows(document):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    box = document.addObject("Part::Box", "Box")
    box.Length = 30  # Face2 has 100 mm2, and Face6 300
    link_to(document, box, where=placement(0, 0, 100, degrees=90), container=assembly)
    import_force(fem_force(document, [(box, ("Face2", "Face6"))], "400 N"), (gearbox, ""))
    document.recompute()
    loads = [[*1000 * load.point_m, *load.force_n] for load in evaluate(document).machine.loads]
    assert loads == [pytest.approx([-5, 30, 105, 0, 100, 0]), pytest.approx([-5, 15, 110, 0, 300, 0])]


@pytest.mark.parametrize("direction", [None, "Edge1", "Edge2", "Face1", "Face6"])
@pytest.mark.parametrize("backwards", [False, True])
def test_an_imported_force_points_the_way_that_fem_shows(document, gearbox, direction, backwards):
    box = block_at(document, 0, 0, 100)
    box.Placement.Rotation = placement(axis=(1, 2, 3), degrees=40).Rotation
    constraint = fem_force(document, [(box, "Face3")], "400 N")
    constraint.Direction, constraint.Reversed = direction and (box, [direction]), backwards
    document.recompute()
    import_force(constraint, (gearbox, ""))
    assert placed(document)[3:] == pytest.approx(list(constraint.DirectionVector * 400), abs=1e-6)


def test_a_fem_force_with_a_bare_number_is_refused(document, gearbox):
    with pytest.raises(InputError, match="bare 400"):
        import_force(fem_force(document, [(block_at(document, 0, 0, 0), "Face1")], 400), (gearbox, ""))


def test_segments_left_from_an_earlier_choice_do_not_limit_a_load(document, gearbox, force):
    torque = add_torque(gearbox, (document.Block, ""), 70, Segments=["Rest"])
    torque.When = "Whole cycle"
    assert only_result(document)["mean_torque"].demand == pytest.approx(170)


def test_a_small_negative_mass_is_refused_too(document, gearbox, force):
    add_mass(gearbox, (document.Block, ""), -0.5)
    assert "Mass is negative" in refusal(document)


@pytest.mark.parametrize(("axes", "verdict"), [("Assembly", "inconclusive"), ("Part", "pass")])
def test_only_a_force_fixed_in_space_gains_torque_as_the_output_turns(document, gearbox, axes, verdict):
    add_force(gearbox, (block_at(document, 500, 0, 0), ""), 2000, (1, 0, 0), DirectionIn=axes)
    assert only_result(document).verdict == verdict


def test_a_weight_stays_vertical_whatever_its_axes_say(document, gearbox):
    set_gravity(document, (0, -10, 0))
    add_mass(gearbox, (block_at(document, 0, 1000, 50), ""), 60).DirectionIn = "Part"
    assert "over a whole turn" in refusal(document)


def test_the_worst_gearbox_gives_the_document_s_verdict(document, gearbox, force):
    other = gearbox_with_cycle(document)
    document.recompute()
    assert evaluate(document).verdict == "inconclusive"
    add_torque(other, (document.Block, ""), 5000)
    document.recompute()
    assert evaluate(document).verdict == "fail"
    assert worst_verdict([]) == "inconclusive"


def test_a_gearbox_that_cannot_be_built_keeps_the_others_from_passing(document, gearbox, force):
    gearbox_with_cycle(document).DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "dimensions: {lenght: 9 mm}"]
    with live.paused():
        assert "unknown key" in " ".join(evaluate(document).problems)
