"""Where a pick seats a gearbox, and which way round. A DA25's mounting face is 26 mm behind its output's."""

import Part
import pytest
from cyclo_test_support import block_at, ground, link_to, placement
from FreeCAD import Vector

from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad_freecad.editing.neighbours import suggest
from cyclo_cad_freecad.editing.placement import seat, seat_of
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of

WHERE = placement(100, -40, 70, (1, 2, 3), 50)  # of the assembly
DOWN_FROM_THE_TOP, UP_FROM_BELOW = (20 - 26, -1), (26, 1)


def plate(bore=136):
    return Part.makeBox(300, 300, 20, Vector(-150, -150, 0)).cut(Part.makeCylinder(bore / 2, 20)).Solids[0]


@pytest.fixture
def assembly(document):
    made = document.addObject("Assembly::AssemblyObject", "Assembly")
    made.Type, made.Placement = "Assembly", WHERE
    return made


def add(assembly, shape, name="Plate"):
    part = assembly.newObject("Part::Feature", name)
    part.Shape = shape
    return part


def nearest(shape, kind, *point):
    parts = enumerate(getattr(shape, f"{kind}s"), 1)
    return f"{kind}{min(parts, key=lambda entry: entry[1].distToShape(Part.Vertex(*point))[0])[0]}"


def seated(assembly, sub, designation="F4CF-DA25-119"):
    """Return the level of the output's face with the way that it looks, in the assembly's axes, and the reason."""
    on = seat_of((assembly, sub))
    gearbox = add_gearbox(assembly.Document, designation, container=assembly)
    gearbox.recompute()
    face, flipped, reason = suggest(on, envelope_of(gearbox))
    seat(gearbox, on, face, flipped)
    (x, y, z), axis = gearbox.Placement.Base, gearbox.Placement.Rotation.multVec(Vector(0, 0, 1))
    assert (x, y) == pytest.approx((0, 0), abs=1e-6)
    assembly.Document.removeObject(gearbox.Name)
    return pytest.approx((z, axis.z), abs=1e-6), reason


def test_with_no_neighbour_the_housing_lies_on_the_picked_side(assembly):
    shape = add(assembly, plate()).Shape
    for kind, point, expected in (
        ("Edge", (0, 68, 20), DOWN_FROM_THE_TOP),
        ("Edge", (0, 68, 0), UP_FROM_BELOW),
        ("Face", (100, 100, 20), DOWN_FROM_THE_TOP),
        ("Face", (100, 100, 0), UP_FROM_BELOW),
    ):
        assert seated(assembly, f"Plate.{nearest(shape, kind, *point)}") == (expected, "")


def test_a_chamfer_s_edges_and_face_stand_for_the_flat_beside_them(assembly):
    shape = plate()
    shape = add(assembly, shape.makeChamfer(2, [shape.getElement(nearest(shape, "Edge", 0, 68, 20))])).Shape
    for kind, point in (("Edge", (0, 70, 20)), ("Edge", (0, 68, 18)), ("Face", (0, 69, 19))):
        assert seated(assembly, f"Plate.{nearest(shape, kind, *point)}")[0] == DOWN_FROM_THE_TOP


@pytest.mark.parametrize(("kind", "z"), [("Edge", 20), ("Edge", 0), ("Face", 10)])
@pytest.mark.parametrize(("table_z", "reason"), [(26, "would run into 'Table'"), (150, "output faces 'Table'")])
def test_the_output_faces_the_part_beyond_the_bore_whichever_end_is_picked(assembly, kind, z, table_z, reason):
    shape = add(assembly, plate()).Shape
    add(assembly, Part.makeCylinder(120, 20, Vector(0, 0, table_z)), "Table")
    where, said = seated(assembly, f"Plate.{nearest(shape, kind, 0, 68, z)}")
    assert where == UP_FROM_BELOW
    assert reason in said


def test_neither_the_ground_nor_a_link_s_source_nor_a_part_beside_the_axis_draws_the_output(assembly, document):
    shape = add(assembly, plate()).Shape
    ground(assembly, add(assembly, Part.makeCylinder(300, 20, Vector(0, 0, 200)), "Ceiling"))
    source = document.addObject("Part::Cylinder", "Stock")
    source.Radius, source.Placement = 100, WHERE * placement(z=30)
    link_to(document, source, where=placement(400, 0, 30), container=assembly)
    document.recompute()
    assert seated(assembly, f"Plate.{nearest(shape, 'Edge', 0, 68, 20)}") == (DOWN_FROM_THE_TOP, "")


def test_the_housing_keeps_clear_of_the_seat_s_own_part(assembly):
    fork = plate().fuse(
        [Part.makeBox(20, 300, 40, Vector(130, -150, 20)), Part.makeBox(300, 300, 9, Vector(-150, -150, 60))]
    )
    shape = add(assembly, fork.removeSplitter()).Shape
    assert seated(assembly, f"Plate.{nearest(shape, 'Edge', 0, 68, 20)}")[0] == UP_FROM_BELOW


@pytest.mark.parametrize("z", [20, 24])
def test_a_spigot_that_fits_the_output_s_pilot_takes_the_output(assembly, z):
    table = Part.makeCylinder(150, 20).fuse(Part.makeCylinder(32.5, 4, Vector(0, 0, 20))).removeSplitter()
    shape = add(assembly, table).Shape
    assert seated(assembly, f"Plate.{nearest(shape, 'Edge', 0, 32.5, z)}")[0] == (20, -1)


def test_a_model_without_a_housing_is_seated_by_its_shaft_s_shoulder(assembly):
    shape = add(assembly, plate(38)).Shape
    designation = next(iter(frames(edition="cyclo-6000"))).gearboxes[0].designation
    assert seated(assembly, f"Plate.{nearest(shape, 'Edge', 0, 19, 20)}", designation)[0] == (20, -1)


def test_turned_over_it_goes_into_the_bore_from_the_other_end(assembly, document):
    shape = add(assembly, plate()).Shape
    gearbox = add_gearbox(document, "F4CF-DA25-119", container=assembly)
    gearbox.recompute()
    seat(gearbox, seat_of((assembly, f"Plate.{nearest(shape, 'Edge', 0, 68, 20)}")), "HousingFace", flipped=True)
    assert gearbox.Placement.Base.z == pytest.approx(26)
    assert gearbox.Shape.common(shape).Volume == pytest.approx(0, abs=1e-3)


def test_a_sketch_s_circle_and_a_datum_are_seats(assembly, document):
    sketch = assembly.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 68))
    datum = assembly.newObject("Part::LocalCoordinateSystem", "Datum")
    sketch.Placement = datum.Placement = placement(z=20)
    document.recompute()
    assert [seated(assembly, sub)[0] for sub in ("Sketch.Edge1", "Datum.")] == [DOWN_FROM_THE_TOP] * 2


def test_what_names_no_one_axis_is_no_seat(assembly, document):
    holes = [Part.makeCylinder(5, 20, Vector(x, 50, 0)) for x in (20, 80)]
    shape = add(assembly, Part.makeBox(100, 100, 20).cut(holes)).Shape
    add(assembly, Part.makeSphere(10), "Ball")
    block_at(document, 0, 0, 0, assembly)
    folder = assembly.newObject("App::DocumentObjectGroup", "Folder")
    document.recompute()
    subs = [f"Plate.{nearest(shape, 'Face', 50, 50, 20)}", "Ball.Face1", "Ball.Edge1", "Block.Face1", "Block.", ""]
    assert [seat_of((assembly, sub)) for sub in subs] == [None] * 6
    assert seat_of((folder, "")) is None
