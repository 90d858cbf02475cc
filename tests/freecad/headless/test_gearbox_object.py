"""The gearbox as a parametric part: its shape, its choices and the joints on it."""

import pytest
from cyclo_test_support import (
    add_joint,
    block_at,
    gearbox_with_cycle,
    ground,
    only_result,
    open_items,
    placement,
    wrench,
)
from FreeCAD import Vector

from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe
from cyclo_cad_freecad.editing.placement import seat, seat_of
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, set_designation
from cyclo_cad_freecad.objects.load import add_force, add_mass
from cyclo_cad_freecad.objects.shape import build_shape, element, side_of
from cyclo_cad_freecad.reading.evaluation import evaluate

OVERRIDES = ["format: 1", "frame: F4CF-DA25", "dimensions:", "  length: 80.5 mm"]


def test_every_frame_has_its_mating_faces_named():
    for frame in (frame for edition in editions() for frame in frames(edition=edition)):
        envelope = describe(frame.gearboxes[0])
        shape = build_shape(envelope)
        numbers = shape.ElementMap
        assert "Edge1" not in numbers.values(), frame.name
        for wanted in envelope.faces:
            face = shape.getElement(numbers[wanted.name])
            if wanted.kind == "plane":
                assert face.CenterOfMass.z == pytest.approx(wanted.z), (frame.name, wanted.name)
                assert face.Surface.Rotation.isSame(placement().Rotation, 1e-9), (frame.name, wanted.name)
            else:
                assert face.Surface.Radius == pytest.approx(wanted.diameter / 2), (frame.name, wanted.name)


def test_the_choices_follow_each_other(document):
    gearbox = add_gearbox(document, "f4cf da25 119", "h50g")
    gearbox.Size = "F4CF-DA35"
    document.recompute()
    assert (gearbox.Designation, gearbox.AdapterCode) == ("F4CF-DA35-119", "H50G")
    gearbox.Series = "C"
    gearbox.Size = "F4C-C25"
    document.recompute()
    assert (gearbox.Designation, gearbox.Adapter, gearbox.CatalogueMass) == ("F4C-C25-119", "None", "12.5 kg")
    assert gearbox.getEnumerationsOfProperty("Ratio") == ["59", "89", "119"]
    assert gearbox.Shape.optimalBoundingBox().XLength == pytest.approx(185)
    gearbox.Series = "ECY"
    assert gearbox.Ratio == "100"


def test_an_unknown_choice_leaves_the_document_alone(document):
    for designation, adapter in (("F4CF-DA25-120", None), ("F4CF-DA25-119", "Q99Q")):
        with pytest.raises(InputError):
            add_gearbox(document, designation, adapter)
    assert document.Objects == []


def test_undo_and_redo_bring_back_size_and_shape(document):
    gearbox = add_gearbox(document, "F4CF-DA25-119", "H50G")
    document.recompute()
    volume = gearbox.Shape.Volume
    document.openTransaction("Change")
    gearbox.Series = "C"
    document.recompute()
    document.commitTransaction()
    document.undo()
    document.recompute()
    assert (gearbox.Designation, gearbox.Size, gearbox.Adapter) == ("F4CF-DA25-119", "F4CF-DA25", "H50G")
    assert gearbox.Shape.Volume == pytest.approx(volume)
    document.redo()
    document.recompute()
    assert gearbox.Designation == "F4CF-C15-119"
    assert gearbox.Shape.Volume != pytest.approx(volume)


def test_the_size_can_come_from_a_spreadsheet(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "F4CF-DA40")
    gearbox = add_gearbox(document, "F4CF-DA25-119")
    gearbox.setExpression("Size", "Sheet.A1")
    document.recompute()
    assert gearbox.Designation == "F4CF-DA40-119"


def test_moving_a_gearbox_rebuilds_nothing(document, monkeypatch):
    gearbox = add_gearbox(document, "F4CF-DA25-119")
    document.recompute()
    monkeypatch.delattr("cyclo_cad_freecad.objects.gearbox.build_shape")
    gearbox.Placement = placement(100, 0, 0)
    document.recompute()
    assert gearbox.isValid()
    assert gearbox.Shape.optimalBoundingBox().Center.x == pytest.approx(100)


@pytest.mark.parametrize("name", ["OutputFace", "OutputRim", "HousingFace", "MotorFace"])
@pytest.mark.parametrize("on_rim", [False, True])
def test_a_joint_and_a_load_stay_on_their_face_when_the_size_changes(document, name, on_rim):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly, adapter="H50G")
    gearbox.Placement = placement(5, 6, 7)
    plate = block_at(document, 0, 0, 0, assembly)
    document.recompute()
    ground(assembly, gearbox)
    number = element(gearbox, name)
    second = "Edge1" if on_rim and "Face" in name else number  # a pick near a face's first circle
    joint = add_joint(assembly, "Fixed", [gearbox, [number, second]], [plate, ["Vertex2", "Vertex2"]])
    load = add_force(gearbox, (gearbox, number), 1000, (1, 0, 0))

    for size in ("F4CF-DA35", "F4CF-DA40", "F4CF-DA25"):
        gearbox.Size = size
        document.recompute()
        assembly.solve()
        z = next(face.z for face in envelope_of(gearbox).faces if face.name == name.replace("Rim", "Face"))
        assert joint.Reference1[1][0] == load.Reference[1][0] == element(gearbox, name)
        assert plate.Placement.Base.distanceToPoint(Vector(5, 6, 7 + z)) < 1e-6
        assert gearbox.Placement.Base == Vector(5, 6, 7)


def grounded_beside_a_block(document):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    block = block_at(document, 0, 0, 0, assembly)
    document.recompute()
    ground(assembly, gearbox)
    return assembly, gearbox, block


def test_what_stood_on_a_bolt_hole_is_reported_and_does_not_jump(document):
    assembly, gearbox, plate = grounded_beside_a_block(document)
    hole = next(f"Face{n}" for n, face in enumerate(gearbox.Shape.Faces, 1) if face.CenterOfMass.x > 60)
    add_force(gearbox, (gearbox, hole), 1000, (1, 0, 0), "On a hole")
    add_joint(assembly, "Fixed", [gearbox, [hole, hole]], [plate, ["Vertex2", "Vertex2"]])
    gearbox.Size = "F4CF-DA40"
    reasons = open_items(only_result(document))
    assert "'On a hole' cannot be placed" in reasons
    assert "The joint 'Joint' has lost a reference" in reasons


@pytest.mark.parametrize("degrees", [25, 90, 120, -180])
def test_the_output_turns_against_the_housing_and_takes_a_fixed_part_along(document, degrees):
    assembly, gearbox, arm = grounded_beside_a_block(document)
    face = element(gearbox, "OutputFace")
    add_joint(assembly, "Fixed", [gearbox, [face, face]], [arm, ["Vertex2", "Vertex2"]])
    tool = block_at(document, 0, 0, 0, assembly)
    document.recompute()
    add_joint(assembly, "Fixed", [arm, ["Vertex1", "Vertex1"]], [tool, ["Vertex2", "Vertex2"]])
    housing = [vertex.Point for vertex in gearbox.Shape.Solids[0].Vertexes]
    gearbox.OutputAngle = degrees
    document.recompute()
    assembly.solve()
    assert arm.Placement.Rotation.isSame(placement(degrees=degrees).Rotation, 1e-6)
    assert tool.Placement.Rotation.isSame(arm.Placement.Rotation, 1e-6)
    assert [vertex.Point for vertex in gearbox.Shape.Solids[0].Vertexes] == housing
    names = ("OutputFace", "OutputRim", "HousingFace", "InputFace", "MotorFace", face)
    assert [side_of(gearbox, name) for name in names] == ["output", "output", "housing", "input", None, "output"]


def test_with_the_flange_on_the_ground_the_housing_turns_the_other_way(document):
    assembly = add_assembly(document)
    gearbox = gearbox_with_cycle(document, container=assembly)
    base = block_at(document, 10, 10, 10, assembly)
    document.recompute()
    ground(assembly, base)
    face = element(gearbox, "OutputFace")
    add_joint(assembly, "Fixed", [base, ["Vertex2", "Vertex2"]], [gearbox, [face, face]])
    gearbox.OutputAngle = 120
    document.recompute()
    assert gearbox.Placement.Rotation.isSame(placement(degrees=-120).Rotation, 1e-6)
    assert base.Placement.isIdentity()


def test_overrides_are_stored_in_the_object_and_confirm_a_dimension(document):
    gearbox = add_gearbox(document, "F4CF-DA25-119")
    document.recompute()
    assert any("rear of the housing: " in line for line in gearbox.Unconfirmed)
    gearbox.DimensionOverrides = OVERRIDES
    document.recompute()
    assert not any("rear of the housing: " in line for line in gearbox.Unconfirmed)
    assert envelope_of(gearbox).dimensions["length"].provenance == "user"
    assert gearbox.Shape.Solids[0].BoundBox.ZMin == pytest.approx(-80.5)


def test_impossible_overrides_are_refused_and_nothing_passes(document):
    gearbox = gearbox_with_cycle(document)
    add_mass(gearbox, (block_at(document, 0, 0, 50), ""), 10)
    gearbox.DimensionOverrides = [*OVERRIDES[:3], "  housing_bolt_circle: 400 mm"]
    document.recompute()
    evaluation = evaluate(document)
    assert not gearbox.isValid()
    assert evaluation.verdict == gearbox.Verdict == "inconclusive"
    assert "housing_bolt_circle" in evaluation.problems[0]


def test_a_swap_keeps_placement_cycle_and_loads(document):
    gearbox = gearbox_with_cycle(document, adapter="H50G")
    gearbox.Placement = placement(0, 0, -100)
    add_force(gearbox, (block_at(document, 0, 0, 100), ""), 1000, (1, 0, 0))
    set_designation(gearbox, "F4CF-DA35-89")
    result = only_result(document)
    assert (result.designation, gearbox.Adapter) == ("F4CF-DA35-89", "H50G")
    assert wrench(result) == pytest.approx([1000, 0, 0, 0, 200])
    assert result["peak_torque"].demand == 100


@pytest.mark.parametrize("flipped", [False, True])
def test_seating_lays_the_face_against_the_plate(document, flipped):
    holder = document.addObject("App::Part", "Holder")
    holder.Placement = placement(100, 0, 0, (0, 1, 0), 90)
    plate = holder.newObject("Part::Cylinder", "Plate")  # its top is at x = 110, and faces +X
    gearbox = add_gearbox(document, "F4CF-DA25-119", container=holder)
    document.recompute()
    top = next(n for n, edge in enumerate(plate.Shape.Edges, 1) if edge.BoundBox.ZMin > 9)
    seat(gearbox, seat_of((holder, f"Plate.Edge{top}")), "HousingFace", flipped)
    document.recompute()
    face = holder.getSubObject(f"Gearbox.{element(gearbox, 'HousingFace')}")
    assert face.CenterOfMass.distanceToPoint(Vector(110, 0, 0)) < 1e-6
    assert face.normalAt(0, 0).x == pytest.approx(1 if flipped else -1)
    assert seat_of((block_at(document, 0, 0, 0), "Edge1")) is None
    assert seat_of((plate, "Vertex1")) is None
