"""Mating features in documents as they grow: containers, links, imports, later features and deletions."""

import FreeCAD
import Part
import pytest
from cyclo_test_imported import feature, fused, use
from cyclo_test_mating import (
    assert_assembled,
    axis_in_files,
    close_all,
    disc,
    level_face,
    mate,
    own_rounds,
    plate,
    plate_in_file,
    rounds,
)
from cyclo_test_support import gearbox_with_cycle, ground, link_to, only_result, open_items, placement, results
from FreeCAD import Vector
from pytest import approx

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.mating import Match, Site, matings_in
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.reading.evaluation import evaluate


def mate_at(pick, gearbox, side):
    site = Site(pick)
    screws = Match(site, site.tree, site.tree.pick(gearbox).instance, side).make()
    pick[0].Document.recompute()
    return screws


def new_assembly(name, folder):
    document = FreeCAD.newDocument(name)
    document.saveAs(str(folder / f"{name}.FCStd"))
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Type = "Assembly"
    return assembly


def riders(document, index=0):
    return sorted(part.label for part in evaluate(document).axes[index].burden.riders)


def test_a_moved_body_in_a_linked_container_mates_with_a_link_to_a_gearbox(tmp_path):
    body = plate_in_file(tmp_path, "Table", side=240)
    box = body.Document.addObject("App::Part", "Box")
    box.addObject(body)
    body.Placement, box.Placement = placement(5, 6, 7, (1, 1, 0), 40), placement(-80, 0, 9, (0, 1, 1), 70)
    body.Document.recompute()
    assembly = new_assembly("Axis", tmp_path)
    document = assembly.Document
    source = gearbox_with_cycle(document)
    source.Visibility, source.OutputAngle = False, 25
    gearbox = link_to(document, source, "Unit", placement(300, 0, 0, (1, 0, 0), 90), assembly)
    part = link_to(document, box, "Part", container=assembly)
    ground(assembly, gearbox)
    document.recompute()
    mate_at((part, f"{body.Name}.{level_face(body, 0)}"), (gearbox, ""), "output")
    for size, pilot in (("F4CF-DA25", 65), ("F4CF-DA40", 75)):
        source.Size = size
        document.recompute()
        assert (pilot, 0) in own_rounds(body)
        assert_assembled(gearbox, part)
        assert only_result(document).verdict == "pass"
    assert riders(document) == ["Part / Table", "Unit output screws"]
    close_all()


def test_the_screws_and_the_table_turn_with_the_output(tmp_path):
    document = axis_in_files(tmp_path)
    document.Gearbox.OutputAngle = 33
    document.recompute()
    assert_assembled(document.Gearbox, document.Table)
    screw = matings_in(document)[1].Shape.Solids[0]
    assert screw.common(Part.getShape(document.Table)).Volume < 1e-3
    close_all()


def test_a_sub_assembly_brings_its_screws_each_time(tmp_path):
    inner = axis_in_files(tmp_path)
    outer = new_assembly("Outer", tmp_path)
    for x in (0, 2000):
        sub = outer.newObject("Assembly::AssemblyLink", "Sub")
        sub.LinkedObject = inner.Assembly
        outer.Document.recompute()
        sub.Placement = placement(x)
        ground(outer, sub)
    assert [result.verdict for result in results(outer.Document).values()] == ["pass", "pass"]
    for index in (0, 1):
        assert ["screws" in label for label in riders(outer.Document, index)] == [True, False]
    inner.Gearbox.Size = "F4CF-DA35"
    assert live.current(outer.Document).verdict == "pass"
    assert (160, 0) in own_rounds(inner.Stand)

    own = plate(outer.Document, "Cover")
    own.Document.recompute()
    with pytest.raises(InputError, match="the two files would depend on each other"):
        mate_at((own, level_face(own, 0)), (sub, "Gearbox."), "motor")
    close_all()


def test_a_round_edge_gives_the_centre_and_later_features_outlast_a_change(document):
    gearbox, body = gearbox_with_cycle(document), plate(document, side=500)
    drilled = pocket(body, Vector(70, -30), 10)
    edges = enumerate(drilled.Shape.Edges, 1)
    rim = next(f"Edge{n}" for n, edge in edges if edge.Closed and approx(20) == edge.Vertexes[0].Z)
    mate_at((body, f"{drilled.Name}.{rim}"), (gearbox, ""), "housing")
    later = pocket(body, Vector(-200, 200), 30)
    document.Pad.Length = 24
    for designation in ("F4C-C25-119", "F4CF-DA35-119"):
        set_designation(gearbox, designation)
        document.recompute()
        assert body.Tip is later and body.isValid()
    assert rounds(body.Shape, centre=(70, -30, 0)).items() >= {((160, 0), 1), ((6.8, 175), 16)}
    holes = 16 * disc(6.8, 20 + 0.1 * 6.8)  # with the drill's point
    assert body.Shape.Volume == approx(500 * 500 * 24 - disc(160, 24) - disc(30, 24) - holes, abs=2)


def pocket(body, centre, diameter):
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.Circle(centre, Vector(0, 0, 1), diameter / 2))
    made = body.newObject("PartDesign::Pocket", "Pocket")
    made.Profile, made.Type, made.Reversed = sketch, "ThroughAll", True
    body.Document.recompute()
    return made


def test_an_imported_gearbox_gives_its_measured_holes_to_a_part_that_lies_on_it(document):
    where = placement(40, 50, 60, (1, 2, 3), 50)
    maker = feature(document, "Maker", fused(where))
    gearbox, table = use(maker), plate(document, "Table", side=240)
    table.Placement = where
    screws = mate(table, gearbox, "output")
    assert (80, 0) in own_rounds(table)
    assert table.Shape.common(maker.Shape).Volume < 1e-2
    assert screws.Shape.Solids[1].common(maker.Shape).Volume < 1e-2
    assert "estimate" not in screws.Screws[0]
    assert only_result(document).verdict == "pass" and riders(document) == sorted(["Table", screws.Label])


def test_what_is_deleted_or_suppressed_is_named(document):
    gearbox, table = gearbox_with_cycle(document), plate(document, "Table", side=240)
    screws = mate(table, gearbox, "output")
    document.SeatPattern.Suppressed = True
    assert "17 of the holes for the output side" in open_items(only_result(document))
    document.SeatPattern.Suppressed = False
    assert only_result(document).verdict == "pass"

    document.removeObject(screws.Name)
    screws = mate(table, gearbox, "output")  # the features are taken up again
    assert len(document.findObjects("PartDesign::Hole")) == 1 and only_result(document).verdict == "pass"

    table.removeObjectsFromDocument()
    document.removeObject(table.Name)
    result = only_result(document)
    assert result.verdict != "pass" and "has been deleted" in open_items(result)


def test_a_part_from_a_later_release_is_left_alone(tmp_path):
    document = axis_in_files(tmp_path)
    document.Stand.LinkedObject.Document.GearboxSeat.CycloMatingFormat = 2
    document.Gearbox.Size = "F4CF-DA15"
    document.recompute()
    assert (136, 0) in own_rounds(document.Stand)
    assert "saved by a later release" in open_items(evaluate(document).axes[0].result)
    close_all()
